"""From an interim result to a decision to stop or continue."""

import math
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

import numpy as np

from ..core.assessment import Verdict
from ..core.bounds import Bound
from ..core.criteria import CRITERIA
from ..core.formula import setting
from ..core.futility import conflict_p, power_lost
from ..core.inverses import further_sample_size, futility_boundary
from ..core.methods import Method, Power, at_interim, with_prior
from ..core.outlook import has_one_boundary
from ..core.parameters import PARAMETERS
from ..core.power import interim_power, interim_power_limit
from ..core.priors import PRIORS
from ..core.pvalues import z_to_p
from ..core.tdist import one_t_to_z, z_to_t
from ..reports.blocks import Block, Paragraph, Report
from ..reports.reportable import Reportable
from ..studies.checks import Groups, check_groups, check_size
from ..studies.comparison import Mismatch, designs_differ, effect_ruler
from ..studies.direction import is_overruled
from ..studies.effects import Effect
from ..studies.scale import round_up
from ..studies.study import Study, size_of
from . import accuracy, cautions
from .assumptions import Assumptions, refuting_method
from .cautions import Caution
from .judging import Finding, finding_of
from .pairing import check_participants, paired_up
from .schedule import Stop
from .sizing import Sizing
from .terms import in_standard_errors, tested_sites
from .wording import decision as wording

if TYPE_CHECKING:
    from .replication import Replication

_CONFLICT = 0.05  # the level of the Q-test


class _Default(float):
    """A default, which can be told from the same number when a caller gives it."""


_USUAL_TARGET = _Default(0.8)


@dataclass(frozen=True)
class Decision(Reportable):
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

    t_i: float
    c: float
    f: float
    powers: dict[str, float]
    boundary: float
    stop: bool
    further: int | None
    success: bool | None
    cautions: tuple[Caution, ...]
    bound: Bound | None = field(repr=False)
    ahead: bool = field(repr=False)
    limit: float | None = field(repr=False)
    futility_cost: float | None = field(repr=False)
    conflict_p: float = field(repr=False)
    original: Study = field(repr=False)
    interim: Study = field(repr=False)
    n: int = field(repr=False)
    assumptions: Assumptions = field(repr=False)
    direction: str | None = field(repr=False)
    threshold: float | None = field(repr=False)
    target: float | None = field(repr=False)
    groups: Groups | None = field(repr=False)
    refuting_power: float | None = field(default=None, repr=False)
    efficacy_bound: Bound | None = field(default=None, repr=False)
    ruling_out: Verdict[float, bool] | None = field(default=None, repr=False, kw_only=True)
    effect: Effect | None = field(default=None, repr=False, kw_only=True)
    reason: Stop | None = field(default=None, repr=False, kw_only=True)
    source: "Replication | None" = field(default=None, repr=False, compare=False)

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(wording.warnings(self))

    @property
    def text(self) -> str:
        return " ".join((wording.headline(self), *wording.details(self), *self.warnings))

    def _document(self) -> Report:
        return wording.document(self)

    def _overview(self) -> list[Block]:
        return [Paragraph(self.text)]


def monitor(
    original: Study,
    interim: Study,
    n: int,
    method: str | Method = "IPPi",
    *,
    direction: str | None = None,
    threshold: float = 0.3,
    power: float = _USUAL_TARGET,
    alpha: float = 0.05,
    sides: int = 2,
    shrinkage: float = 0.0,
    heterogeneity: float = 0.0,
    groups: Groups | None = None,
    effect: float | None = None,
    refute: str | Method | None = None,
    sites: int | None = None,
    tau: float | None = None,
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
    options = alpha, sides, shrinkage, heterogeneity, effect, tau, sites, refuting_method(refute)
    assumed = Assumptions(at_interim(method), *options)
    decision = decide_at(original, interim, n, assumed, direction, threshold, power, groups)
    check_participants(decision.original, interim, assumed)
    return decision


def decide_at(
    original: Study,
    interim: Study,
    n: int,
    assumed: Assumptions,
    direction: str | None,
    threshold: float,
    power: float = _USUAL_TARGET,
    groups: Groups | None = None,
) -> Decision:
    """The decision under `assumed`."""
    sizing, interim = paired_up(original, interim, groups, "interim result", assumed)
    original, n_i, n = sizing.study, size_of("interim result", interim), check_size("n", n)
    if n_i > n:
        raise ValueError(f"The interim sample ({n_i:,}) is larger than the planned total ({n:,}).")
    threshold = PARAMETERS["threshold"].check_one(threshold)
    target = PARAMETERS["power"].check_one(power)
    finding = finding_of(sizing, interim, direction, assumed)
    t_i = finding.t_r
    c, f = max(sizing.scale.c(n), 1e-9), sizing.scale.f(n_i, n)
    own_z = (
        math.copysign(interim.test_z, t_i) if assumed.method.criterion == "significance" else t_i
    )
    finished = n_i == n
    ahead = power_at_look(original, own_z, c * f, 1, assumed) == 1
    if finished and CRITERIA[assumed.method.criterion].parameter:
        ahead = finding.verdict(assumed).success
    powers = {
        Power(each.method, interim=True).name: (
            float(ahead) if finished else power_at_look(original, t_i, c, f, each)
        )
        for each in assumed.compared()
    }
    refuting_power = None
    if assumed.refute and not finished:
        refuting_power = power_at_look(original, t_i, c, f, assumed.for_refuting(assumed.refute))
    no_advice = bool(sizing.sites) and not finished  # the normal theory is far off for few df
    if no_advice:
        powers, refuting_power = dict.fromkeys(powers, math.nan), None
    conflict = _conflict_p(finding, c * f, assumed)
    own_power = powers[Power(assumed.method, interim=True).name]
    stop = own_power < threshold and (refuting_power or 0) < threshold
    decision = Decision(
        t_i=t_i,
        c=c,
        f=f,
        powers=powers,
        boundary=math.nan,
        stop=stop,
        reason=Stop.FUTILITY if stop else None,
        further=None,
        success=ahead if finished else None,
        cautions=_cautions(finding, assumed, c * f, conflict, finished),
        bound=None,
        ahead=ahead,
        limit=None,
        futility_cost=None,
        conflict_p=conflict,
        original=original,
        interim=interim,
        n=n,
        assumptions=assumed,
        direction=direction,
        threshold=threshold,
        target=None if power is _USUAL_TARGET else target,
        groups=None if groups is None else check_groups(groups),
        refuting_power=refuting_power,
        effect=None if math.isnan(finding.effect.value) else finding.effect,
    )
    return decision if finished or no_advice else _with_outlook(decision, sizing, threshold, target)


def power_at_look(original: Study, t_i: float, c: float, f: float, assumed: Assumptions) -> float:
    assumed = in_standard_errors(original, assumed)
    return interim_power(original.z, t_i, c, f, assumed.method, **assumed.options)


def _conflict_p(finding: Finding, c_i: float, assumed: Assumptions) -> float:
    """By the results' own standard errors, unless those follow from the sizes or are not known."""
    original, mismatch = finding.original, finding.mismatch
    if mismatch in (Mismatch.BOUND, Mismatch.DESIGN, Mismatch.SITES):
        return math.nan
    if mismatch is None and effect_ruler(original).scale in ("log", "plain"):
        return finding.q_p(assumed)
    h = in_standard_errors(original, assumed).heterogeneity
    return conflict_p(original.z, finding.t_r, c_i, h, assumed.sites)


def _with_outlook(decision: Decision, sizing: Sizing, threshold: float, target: float) -> Decision:
    """`decision`, with what lies ahead of a study that is still running."""
    assumed = in_standard_errors(decision.original, decision.assumptions)
    t_o, method, options = decision.original.z, assumed.method, assumed.options
    look = t_o, decision.t_i, decision.c, decision.f
    c_j = further_sample_size(*look, target, method, **options)
    further = None if math.isinf(c_j) else int(round_up(sizing.scale.n(c_j) - sizing.scale.offset))
    decision = replace(
        decision, further=further, limit=interim_power_limit(*look, method, **options)
    )
    information = sizing.information(decision.c, assumed)
    if decision.assumptions.refute or not has_one_boundary(
        t_o, information, method, options["alpha"]
    ):
        return decision
    boundary = futility_boundary(t_o, decision.c, decision.f, threshold, method, **options)
    from_start = with_prior(method, "normal") if PRIORS[method.prior].needs_interim else method
    with np.errstate(all="ignore"):
        cost = power_lost(setting(from_start, t_o, **options), decision.c, decision.f, boundary)
    return replace(
        decision, boundary=boundary, bound=bound_at_look(decision, boundary), futility_cost=cost
    )


def bound_at_look(decision: Decision, z: float) -> Bound | None:
    """The bound `z` in the terms of the interim result's test; None if it is infinite."""
    if math.isinf(z):
        return None
    sizing = Sizing.of(decision.original, decision.groups)
    interim, c_i = decision.interim, decision.c * decision.f
    ruler, original_ruler = interim.ruler, decision.original.ruler
    assert ruler is not None
    assert original_ruler is not None
    if interim.on_fishers_scale and interim.df is not None and not decision.assumptions.sites:
        r = ruler.at(z)
        t = r * math.sqrt(interim.df / max(1 - r * r, 1e-300))
        return Bound(z, z_to_p(one_t_to_z(t, interim.df)), t, interim.df, "r", r)
    df = interim.df
    if decision.assumptions.sites is not None:  # the sites' differences are part of the test
        c_i = sizing.information(c_i, decision.assumptions)
        statistic = z if df is None else float(z_to_t(z, df))
        effect = original_ruler.at(statistic, c_i)
        return Bound(
            z, z_to_p(z), None if df is None else statistic, df, original_ruler.name, effect
        )
    if df is None and interim.test == "z" and sizing.test is not None:
        df = round(float(sizing.test.df_at(c_i)), 1)
    statistic = z if df is None else float(z_to_t(z, df))
    if ruler.scale == "fisher" and original_ruler.scale != "fisher":  # a z or p has no own scale
        name, effect = original_ruler.name, original_ruler.at(statistic, c_i)
    else:
        name, effect = ruler.name, ruler.at(statistic)
    return Bound(z, z_to_p(z), None if df is None else statistic, df, name, effect)


def _cautions(
    finding: Finding, assumed: Assumptions, c_i: float, conflict: float, finished: bool
) -> tuple[Caution, ...]:
    original, interim = finding.original, finding.replication
    sites = tested_sites(original, assumed)
    first = {
        Caution.HOPELESS: Caution.HOPELESS in cautions.about_criterion(original, assumed),
        Caution.CONFLICT: conflict < _CONFLICT,
    }
    later = {
        Caution.LATER_DOUBTFUL: bool(interim.doubts),
        Caution.LATER_BOUND: interim.bound,
        Caution.DESIGNS_DIFFER: designs_differ(original, interim),
        Caution.OVERRULED: is_overruled(original, interim, finding.t_r),
        Caution.TEST_ON_PEOPLE: bool(sites) and not finding.on_sites,
        Caution.SITES_ANALYSIS: cautions.about_sites(original, assumed) == [Caution.FEW_SITES],
    }
    found = [
        *cautions.raised(first),
        *cautions.about_original(original, assumed),
        *cautions.raised(later),
    ]
    if sites and not finished:
        found.append(Caution.NO_ADVICE)
    elif not finished:
        found += accuracy.about_look(finding, c_i)
        found += [*cautions.about_options(assumed), Caution.TYPE_ONE_ERROR]
    return tuple(found)
