"""From an interim result to a decision to stop or continue."""

import math
from dataclasses import replace

from scipy.special import ndtr

from ..core.methods import Power
from ..core.parameters import PARAMETERS
from ..core.sequential import Bound
from ..core.student import TTest
from ..studies.checks import Groups, check_groups, check_size
from ..studies.comparison import Mismatch, wald_scale
from ..studies.sizes import round_up
from ..studies.study import Study, size_of
from . import accuracy, cautions
from .cautions import Caution
from .findings import Finding, finding_of
from .pairing import paired_up
from .power_analysis import PowerAnalysis, bound_on, correlation_bound
from .results import DecisionResult, Stop
from .scales import effect_scale_of
from .spec import Assumptions, Entry

_CONFLICT = 0.05  # the level of the Q-test


def decide_at(
    original: Study,
    entry: Entry,
    n: int,
    assumed: Assumptions,
    groups: Groups | None,
    threshold: float,
    target: float | None = None,
) -> DecisionResult:
    """The decision on a replication of `n` in total. A `target` asks for advice on resizing."""
    analysis, interim = paired_up(original, entry.study, groups, "interim result", assumed)
    n_i, n = size_of("interim result", interim), check_size("n", n)
    if n_i > n:
        raise ValueError(f"The interim sample ({n_i:,}) is larger than the planned total ({n:,}).")
    threshold = PARAMETERS["threshold"].check_one(threshold)
    finding, finished = finding_of(analysis, interim, entry.direction), n_i == n
    t_i, c, f = finding.t_r, max(analysis.size_scale.c(n), 1e-9), analysis.size_scale.f(n_i, n)
    own_z = math.copysign(interim.test_z, t_i) if assumed.criterion.name == "significance" else t_i
    ahead = bool(analysis.normal_problem.interim_power(own_z, c * f, 1.0) == 1)
    if finished and assumed.criterion.parameter:
        ahead = finding.verdict(assumed).success
    # The normal theory is far off for a t-test on few sites.
    no_advice = bool(analysis.tested_sites) and not finished

    def power_under(each: Assumptions) -> float:
        if finished or no_advice:
            return float(ahead) if finished else math.nan
        return float(analysis.under(each).normal_problem.interim_power(t_i, c, f))

    powers = {Power(each.method, True).name: power_under(each) for each in assumed.compared()}
    refuting_power = None
    if assumed.refute and not (finished or no_advice):
        refuting_power = power_under(assumed.for_refuting(assumed.refute))
    stop = (
        powers[Power(assumed.method, True).name] < threshold and (refuting_power or 0) < threshold
    )
    conflict, effect = _conflict_p(finding, c * f), finding.effect()
    decision = DecisionResult(
        t_i=t_i,
        c=c,
        f=f,
        powers=powers,
        boundary=math.nan,
        stop=stop,
        reason=Stop.FUTILITY if stop else None,
        further=None,
        success=ahead if finished else None,
        cautions=_cautions(finding, c * f, conflict, finished),
        bound=None,
        ahead=ahead,
        limit=None,
        futility_cost=None,
        conflict_p=conflict,
        original=analysis.study,
        interim=interim,
        n=n,
        assumptions=assumed,
        direction=entry.direction,
        threshold=threshold,
        target=target,
        groups=None if groups is None else check_groups(groups),
        refuting_power=refuting_power,
        effect=None if math.isnan(effect.value) else effect,
    )
    return decision if finished or no_advice else _with_outlook(decision, analysis, threshold)


def analysis_at_look(decision: DecisionResult) -> PowerAnalysis:
    return PowerAnalysis.of(decision.original, decision.groups, decision.assumptions)


def bound_at_look(decision: DecisionResult, z: float) -> Bound | None:
    """The bound `z` in the terms of the interim result's test; None if it is infinite."""
    if math.isinf(z):
        return None
    analysis, interim, c_i = analysis_at_look(decision), decision.interim, decision.c * decision.f
    scale, original_scale = effect_scale_of(interim), effect_scale_of(decision.original)
    df = interim.df
    if decision.assumptions.sites is not None:  # the sites' differences are part of the test
        return bound_on(original_scale, z, df, analysis.information(c_i))
    if interim.on_fishers_scale and df is not None:
        return correlation_bound(z, scale.at(z), df)
    if df is None and interim.test == "z" and isinstance(analysis.test, TTest):
        df = round(float(analysis.test.df_at(c_i)), 1)
    if scale.kind == "fisher" and original_scale.kind != "fisher":  # a z or p has no own scale
        return bound_on(original_scale, z, df, c_i)
    return bound_on(scale, z, df)


def _with_outlook(
    decision: DecisionResult, analysis: PowerAnalysis, threshold: float
) -> DecisionResult:
    """`decision`, with what lies ahead of a study that is still running."""
    assumed, problem, scale = analysis.assumed, analysis.normal_problem, analysis.size_scale
    t_i, c, f = decision.t_i, decision.c, decision.f
    (c_j,) = problem.further_size(t_i, c * f, decision.target or 0.8)
    further = None if math.isinf(c_j) else int(round_up(scale.n(c_j) - scale.offset))
    decision = replace(decision, further=further, limit=float(problem.interim_limit(t_i, c * f)))
    if assumed.refute or not problem.has_one_boundary(c):
        return decision
    boundary = float(problem.boundary(c, f, threshold))
    if assumed.prior.needs_interim:  # which says nothing at the start
        problem = analysis.under(replace(assumed.under("normal"), effect=None)).normal_problem
    cost = problem.power_lost(c, f, boundary)
    bound = bound_at_look(decision, boundary)
    return replace(decision, boundary=boundary, bound=bound, futility_cost=cost)


def _conflict_p(finding: Finding, c_i: float) -> float:
    """The p-value of Cochran's Q for the original and an interim sample of relative size `c_i`.

    It is by the results' own standard errors, unless those follow from the sizes or are not known.
    """
    original, analysis = finding.original, finding.analysis
    if finding.mismatch in (Mismatch.BOUND, Mismatch.DESIGN, Mismatch.SITES):
        return math.nan
    if finding.mismatch is None and wald_scale(original).kind in ("log", "plain"):
        return finding.q_p
    # With sites, the interim test allows for the replication's share of the heterogeneity.
    c_i, studies = analysis.information(c_i), 2 if analysis.assumed.sites is None else 1
    sd = math.sqrt(1 + c_i * (1 + studies * analysis.heterogeneity))
    return float(2 * ndtr(-abs(finding.t_r - math.sqrt(c_i) * original.z) / sd))


def _cautions(finding: Finding, c_i: float, conflict: float, finished: bool) -> tuple[Caution, ...]:
    analysis = finding.analysis
    first = {
        Caution.HOPELESS: analysis.normal_problem.is_hopeless,
        Caution.CONFLICT: conflict < _CONFLICT,
    }
    found = [
        *cautions.raised(first),
        *cautions.about_original(analysis.study, analysis.assumed),
        *(each for each in cautions.about_result(finding) if each != Caution.OTHER_UNITS),
    ]
    if analysis.tested_sites and not finished:
        found.append(Caution.NO_ADVICE)
    elif not finished:
        found += accuracy.about_look(finding, c_i)
        found += [*cautions.about_options(analysis.assumed), Caution.TYPE_ONE_ERROR]
    return tuple(found)
