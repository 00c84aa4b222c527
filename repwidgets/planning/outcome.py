"""From a finished replication to its verdict."""

import math
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from ..core.assessment import Verdict
from ..core.formula import direction as sign_of
from ..core.methods import Method, refutes, with_prior
from ..reports.blocks import Block, Report
from ..reports.reportable import Reportable
from ..studies.checks import Groups, check_groups
from ..studies.comparison import Mismatch, designs_differ
from ..studies.direction import is_overruled
from ..studies.effects import Effect
from ..studies.study import Study
from . import cautions
from .assumptions import Assumptions, refuting_method
from .cautions import Caution
from .decision import Decision
from .judging import CARRIED_BY_ORIGINAL, TELESCOPES, Conclusion, Finding, Levels, finding_of
from .pairing import check_participants, paired_up
from .terms import in_standard_errors
from .wording import outcome as wording

if TYPE_CHECKING:
    from .replication import Replication


class Evidence(NamedTuple):
    """What a conclusion rests on.

    `shown` says that the replication's own data show the effect, and `lower` that its estimate is
    below the original's. `ruling_out` is the one-sided test against `margin`, or with no margin
    the Bayes factor for no effect. The margin is `capped` if the original's estimate replaced it.
    """

    shown: bool = False
    lower: bool = False
    ruling_out: Verdict[float, bool] = Verdict(False, math.nan, 0.0)
    margin: float | None = None
    capped: bool = False
    mismatch: Mismatch | None = None
    turned: bool = False


class Monitoring(NamedTuple):
    """What happened at a replication's looks.

    The study went on after the decisions that it `passed`, and after the planned looks of the sizes
    that are `missing` a result. If it ended `short` of its planned size, `closing` is the decision
    on its final result as a look, unless it had an `unrelated_end`.
    """

    passed: tuple[Decision, ...] = ()
    missing: tuple[int, ...] = ()
    closing: Decision | None = None
    short: bool = False
    unrelated_end: bool = False


@dataclass(frozen=True)
class Outcome(Reportable):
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

    success: bool
    p: float
    opposite: bool
    effect: Effect
    prediction: tuple[float, float]
    q_p: float
    cautions: tuple[Caution, ...]
    t_r: float = field(repr=False)
    c: float = field(repr=False)
    verdicts: dict[str, Verdict[float, bool]] = field(repr=False)
    refutations: dict[str, Verdict[float, bool]] = field(repr=False)
    original: Study = field(repr=False)
    replication: Study = field(repr=False)
    assumptions: Assumptions = field(repr=False)
    direction: str | None = field(repr=False)
    groups: Groups | None = field(repr=False)
    evidence: Evidence = field(default=Evidence(), repr=False, kw_only=True)
    planned_n: int | None = field(default=None, repr=False)
    monitoring: Monitoring = field(default=Monitoring(), repr=False, kw_only=True)
    source: "Replication | None" = field(default=None, repr=False, compare=False)

    @property
    def conclusion(self) -> Conclusion:
        evidence, confirming = self.evidence, self.verdicts[_confirming(self.assumptions)]
        ruled_out = evidence.ruling_out.success and not evidence.mismatch
        below_prediction = evidence.lower and self.q_p < 0.05
        if evidence.shown:
            if evidence.lower and (ruled_out or below_prediction):
                return Conclusion.SMALLER
            return Conclusion.CONFIRMED if confirming.success else Conclusion.INCONCLUSIVE
        if ruled_out or (self.opposite and self.p <= self.assumptions.two_sided_alpha):
            return Conclusion.REFUTED
        return Conclusion.SMALLER if below_prediction else Conclusion.INCONCLUSIVE

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(wording.warnings(self))

    @property
    def text(self) -> str:
        return " ".join((wording.headline(self), *wording.details(self), *self.warnings))

    def _document(self) -> Report:
        return wording.document(self)

    def _overview(self) -> list[Block]:
        return wording.overview(self)


def compare(
    original: Study,
    replication: Study,
    criterion: str | Method = "significance",
    *,
    direction: str | None = None,
    alpha: float = 0.05,
    sides: int = 2,
    heterogeneity: float = 0.0,
    groups: Groups | None = None,
    refute: str | Method | None = None,
    sites: int | None = None,
    tau: float | None = None,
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
    options = alpha, sides, 0.0, heterogeneity, None, tau, sites, refuting_method(refute)
    assumed = Assumptions(with_prior(chosen, "normal"), *options)
    outcome = judge(original, replication, assumed, direction, groups)
    check_participants(outcome.original, replication, assumed)
    return outcome


def judge(
    original: Study,
    replication: Study,
    assumed: Assumptions,
    direction: str | None,
    groups: Groups | None,
    levels: Levels | None = None,
) -> Outcome:
    """The outcome under `assumed`, at the `levels` that any interim looks have left."""
    sizing, replication = paired_up(original, replication, groups, "replication", assumed)
    original = sizing.study
    in_standard_errors(original, assumed.refuting or assumed)  # which checks the margin
    finding = finding_of(sizing, replication, direction, assumed)
    verdicts, refutations = finding.verdicts(assumed), finding.refutations(assumed)
    if levels is not None:
        verdicts, refutations = levels.applied_to(verdicts), levels.applied_to(refutations)
    opposite, criterion = bool(sign_of(original.z) * finding.t_r < 0), _confirming(assumed)
    by_criterion = verdicts[criterion].success and criterion not in CARRIED_BY_ORIGINAL
    shown = verdicts["significance"].success or (by_criterion and not opposite)
    later = {
        Caution.NOT_COMPARED: finding.mismatch is not None,
        Caution.LATER_DOUBTFUL: bool(replication.doubts),
        Caution.LATER_BOUND: replication.bound,
        Caution.DESIGNS_DIFFER: designs_differ(original, replication) and not finding.on_sites,
        Caution.OTHER_UNITS: finding.mismatch == Mismatch.UNITS,
        Caution.OVERRULED: is_overruled(original, replication, finding.t_r),
        Caution.TEST_ON_PEOPLE: bool(sizing.sites) and not finding.on_sites,
        Caution.SITES_ANALYSIS: cautions.about_sites(original, assumed) == [Caution.FEW_SITES],
    }
    return Outcome(
        success=verdicts[assumed.method.criterion].success,
        p=replication.p,
        opposite=opposite,
        effect=finding.effect,
        prediction=finding.prediction(assumed),
        q_p=finding.q_p(assumed),
        cautions=(*cautions.about_original(original, assumed), *cautions.raised(later)),
        t_r=finding.t_r,
        c=finding.c,
        verdicts=verdicts,
        refutations=refutations,
        original=original,
        replication=replication,
        assumptions=assumed,
        direction=direction,
        groups=None if groups is None else check_groups(groups),
        evidence=_evidence(finding, assumed, shown, next(iter(refutations.values()))),
    )


def _confirming(assumed: Assumptions) -> str:
    """The criterion that confirms, or significance if the plan only refutes."""
    return "significance" if refutes(assumed.method) else assumed.method.criterion


def _evidence(
    finding: Finding, assumed: Assumptions, shown: bool, refutation: Verdict[float, bool]
) -> Evidence:
    method = assumed.refuting.method if assumed.refuting else TELESCOPES
    planned, margin, capped = finding.margin(method), None, False
    if planned is not None:
        size, capped = min(planned, finding.claimed), planned > finding.claimed
        test = method.criterion if method.margin is None else "inferiority"
        refutation, margin = finding.against(test, size, refutation.level), finding.effect_at(size)
    lower = finding.found < finding.claimed
    return Evidence(shown, lower, refutation, margin, capped, finding.mismatch, finding.turned)
