"""The public functions that plan, monitor and judge a replication, and what they return."""

from functools import cached_property
from types import ModuleType
from typing import Unpack, cast

from ..core.methods import Method, at_interim, at_start, with_prior
from ..core.parameters import PARAMETERS
from ..reports.blocks import Block, Report
from ..reports.files import Reportable
from ..studies.checks import Groups, check_size
from ..studies.study import Study
from .final_analysis import judge
from .forecast import Forecast, forecast_of, reason_for_none
from .interim_analysis import decide_at
from .pairing import check_participants
from .results import DecisionResult, OutcomeResult, PlanResult
from .sample_size import fixed_plan
from .scheduling import with_looks
from .spec import (
    AnalysisOptions,
    Assumptions,
    Entry,
    PlanOptions,
    PlanSpec,
    assumptions_from,
    with_options,
)
from .wording import decision as decision_wording
from .wording import outcome as outcome_wording
from .wording import plan as plan_wording


class _DefaultMethod(str):
    """A default, which can be told from the same name when a caller gives it."""


class _DefaultTarget(float):
    """Likewise, for a number."""


USUAL_METHOD, _USUAL_TARGET = _DefaultMethod("PP"), _DefaultTarget(0.8)


class _Worded(Reportable):
    """A result with the words of its `_wording` module."""

    _wording: ModuleType

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(self._wording.warnings(self))

    @property
    def text(self) -> str:
        return str(self._wording.text(self))

    def _document(self) -> Report:
        return cast(Report, self._wording.document(self))

    def _overview(self) -> list[Block]:
        return list(self._wording.overview(self))


class Plan(PlanResult, _Worded):
    """A replication's size and power, with all that they came from.

    Attributes
    ----------
    c
        The relative sample size before rounding; `inf` if the target is out of reach.
    n
        The participants, or other units, to analyse in total; None if the target is out of reach.
    per_group
        `n` by group; None unless there are known to be several groups.
    recruit
        The participants to recruit, in total, allowing for dropout.
    power, limit
        The power with `n` participants, and with ever more.
    forecast, no_forecast
        The shares of replications like this one that have `found` the effect, shown it to be
        `smaller` or absent, and are `unclear`, judging by past ones. Where their record does not
        apply, it is None, and `no_forecast` says why.
    power_if_halved
        The power of `n` with a shrinkage of 0.5.
    assumed_effect, smallest_effect
        The effect that is planned for, and the smallest estimate that would be a success, on the
        scale of `study.effect`.
    ruled_out
        The effect that `n` has an 80% chance to rule out, at one-sided 5%, if there is none.
    refuting_power, margin
        If refuting the effect is an aim: the chance of that, and the effect that it rules out.
    per_site
        With several sites, the share of `n` that each has.
    lower_target, conditional
        Near or past the ceiling: the `power` and `n` of a lower target, and of the same target if
        the assumed effect is taken as certain. Otherwise None.
    cautions, warnings
        The reasons to be careful, as codes and as sentences.
    text
        The result in words, ending with the `warnings`.
    study, assumptions, target, budget, groups, dropout
        The inputs. `study` has its design settled, and `sizes` is `n` as it was rounded.
    schedule, superseded
        For the plan of a `Replication`: its interim `looks` with their bounds, and what this
        version would compute if the saved numbers differ. Otherwise None.

    Examples
    --------
    >>> base = plan(Study.parse("t(50) = 2.34"), groups=2, shrinkage=0.25)
    >>> base.per_group, round(base.assumed_effect, 2), round(base.smallest_effect, 2)
    ((149, 149), 0.49, 0.23)
    """

    _wording = plan_wording

    @cached_property
    def forecast(self) -> Forecast | None:
        return forecast_of(self)

    @property
    def no_forecast(self) -> str:
        return reason_for_none(self)


class Decision(DecisionResult, _Worded):
    """What an interim look says, or the verdict if all the data are in.

    Attributes
    ----------
    t_i, c, f
        The arguments of `interim_power`. `t_i` has the original's sign if it points the same way.
    powers
        The interim power under the point, normal and flat priors and the chosen one, by name.
        They are NaN, and there is no advice, for a t-test on several sites' estimates.
    boundary, bound
        The interim z-value at the futility threshold, signed like `t_i`, and the same as `p`, `t`
        and an `effect`. They are NaN and None for a finished study, and where there is no single
        boundary.
    stop
        Whether the chosen power, and the `refuting_power` if there is one, is below the threshold.
        A planned look also stops once the margin is ruled out and a success is out of reach.
    further
        The participants still needed, in total, for the target power; None if that is out of
        reach or the study is finished. `limit` is the power with ever more of them.
    success
        A finished study's verdict, by its own test; otherwise None. In a `Replication` it is also
        True where the result passes the `efficacy_bound`, or rules out the margin of a plan that
        only refutes.
    ahead
        Whether the data so far would be a success.
    futility_cost
        The power that the futility rule takes away, as seen from the start.
    conflict_p
        The p-value of the difference between the original and the interim result; NaN if
        they cannot be compared.
    cautions, warnings
        The reasons to be careful, as codes and as sentences.
    text
        The recommendation, the boundary and the `warnings`, in words.
    original, interim, n, assumptions, direction, threshold, target, groups
        The inputs. `target` is None unless advice on resizing was asked for.

    Examples
    --------
    >>> decision = monitor(Study.parse("t(38) = 2.5"), Study.parse("t(48) = 0.3"), n=100)
    >>> round(decision.bound.t, 2), round(decision.bound.p, 2), round(decision.futility_cost, 3)
    (0.6, 0.55, 0.011)
    """

    _wording = decision_wording


class Outcome(OutcomeResult, _Worded):
    """What a finished replication shows.

    Attributes
    ----------
    success
        The verdict under the chosen criterion.
    conclusion
        "confirmed", "smaller than claimed", "refuted" or "inconclusive".
    p
        The two-sided p-value of the replication's own test.
    opposite
        Whether its effect points the other way.
    effect
        Its effect size with the 95% interval, on the scale and in the sign of the original's.
        Where the sizes cannot be compared, it is under its own name, or NaN if it has none.
    prediction, q_p
        The interval in which the original leads one to expect that effect, and the p-value of the
        difference between the two. They are NaN where the sizes cannot be compared.
    t_r, c, verdicts, refutations
        The arguments of `assess` and its verdicts.
    cautions, warnings, text
        As in a `Plan`.
    original, replication, assumptions, direction, groups
        The inputs. An outcome of a `Replication` also has its `planned_n`.

    Examples
    --------
    >>> outcome = compare(Study.parse("t(50) = 2.34"), Study.parse("t(248) = 2.1"))
    >>> outcome.success, round(outcome.effect.value, 2), outcome.verdicts["sceptical"].success
    (True, 0.27, False)
    """

    _wording = outcome_wording


@with_options
def plan(
    study: Study,
    power: float = 0.8,
    method: str | Method = USUAL_METHOD,
    *,
    groups: Groups | None = None,
    dropout: float = 0.0,
    **options: Unpack[PlanOptions],
) -> Plan:
    """The `Plan` for a replication of `study` with the target `power`, by the original's test.

    Sizes are rounded up to whole groups, and are never below 10. `effect`, `tau` and a method's
    margin are on the scale of `study.effect`, and only their size counts.

    Parameters
    ----------
    sides
        With 1, `alpha` is one-sided.
    groups
        A number of equal groups or cells, or a ratio such as (1, 2). It also settles an original
        whose design was assumed. Without it, the original's groups are kept.
    dropout
        The share of recruits expected to be lost.
    effect
        The smallest effect of interest, which takes the place of the estimate. Unless a `method`
        is given, the power is then conditional.
    refute
        "small_telescopes", "null_bf", or a `Method` with a refuting criterion. The size then also
        has the target power to refute the effect, at one-sided 5%, if there is none.
    sites, tau
        The number of equal sites, and the standard deviation of the effect between them. `tau`
        takes the place of `heterogeneity`. The plan is then for a t-test on the sites' estimates.

    The other options are those of `power`.

    Examples
    --------
    >>> plan(Study.from_correlation(0.3, 50), method="CP").n
    85
    >>> plan(Study.parse("t(38) = 2.5"), groups=2).per_group
    (40, 40)
    >>> plan(Study.parse("t(38) = 2.5"), groups=2, effect=0.5).per_group
    (64, 64)
    """
    assumed = planning_assumptions(method, options)
    return plan_of(PlanSpec(Entry(study), assumed, power, groups=groups, dropout=dropout))


@with_options
def plan_for_budget(
    study: Study,
    n: int,
    method: str | Method = USUAL_METHOD,
    *,
    groups: Groups | None = None,
    dropout: float = 0.0,
    **options: Unpack[PlanOptions],
) -> Plan:
    """The `Plan` for a replication of `study` that can recruit `n` participants in total.

    Dropout comes off `n`, which is then rounded down to whole groups. Options are as in `plan`.

    >>> round(plan_for_budget(Study.parse("t(38) = 2.5"), 100).power, 3)
    0.844
    """
    budget, assumed = check_size("n", n), planning_assumptions(method, options)
    return plan_of(PlanSpec(Entry(study), assumed, budget=budget, groups=groups, dropout=dropout))


@with_options
def monitor(
    original: Study,
    interim: Study,
    n: int,
    method: str | Method = "IPPi",
    *,
    direction: str | None = None,
    threshold: float = 0.3,
    power: float = _USUAL_TARGET,
    groups: Groups | None = None,
    **options: Unpack[PlanOptions],
) -> Decision:
    """The `Decision` whether to stop a replication, planned for `n` in total, for futility.

    `direction` is "same" or "opposite": where the interim effect points, relative to the original.
    It is needed if either result has no sign (F, χ² or p), and otherwise overrides the signs.
    `power` is the target for `further`; give it to have advice on resizing in the text. The other
    options are those of `plan`. With `refute`, the study stops only if neither aim is in reach.

    >>> decision = monitor(Study.parse("t(38) = 2.5"), Study.parse("t(48) = 0.3"), n=100)
    >>> decision.stop, round(decision.powers["IPPi"], 2)
    (True, 0.18)
    """
    assumed = assumptions_from(at_interim(method), options)
    target = None if power is _USUAL_TARGET else PARAMETERS["power"].check_one(power)
    decision = decide_at(original, Entry(interim, direction), n, assumed, groups, threshold, target)
    check_participants(decision.original, interim, assumed)
    return Decision(**vars(decision))


@with_options
def compare(
    original: Study,
    replication: Study,
    criterion: str | Method = "significance",
    *,
    direction: str | None = None,
    groups: Groups | None = None,
    **options: Unpack[AnalysisOptions],
) -> Outcome:
    """The `Outcome` of a finished `replication` under a success `criterion`.

    A criterion that needs a margin comes in a `Method`, whose prior plays no part. `refute` is the
    test behind the `conclusion`; without it, that is small telescopes. `heterogeneity` or `tau`
    widens the prediction interval. The other options are those of `monitor`.

    >>> outcome = compare(Study.parse("t(50) = 2.34"), Study.parse("t(62) = 1.85", n=80))
    >>> outcome.success, round(outcome.p, 3)
    (False, 0.069)
    """
    chosen = criterion if isinstance(criterion, Method) else Method(criterion=criterion)
    assumed = assumptions_from(with_prior(chosen, "normal"), options)
    outcome = judge(original, Entry(replication, direction), assumed, groups)
    check_participants(outcome.original, replication, assumed)
    return Outcome(**vars(outcome))


def plan_of(spec: PlanSpec) -> Plan:
    """The plan that this version computes for `spec`."""
    return Plan(**vars(with_looks(fixed_plan(spec), spec.rules)))


def planning_assumptions(method: str | Method, options: PlanOptions) -> Assumptions:
    """An effect of interest has no uncertainty, unless a method is given that adds it."""
    certain = method is USUAL_METHOD and options.get("effect") is not None
    return assumptions_from(at_start("CP" if certain else method), options)
