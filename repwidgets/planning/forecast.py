"""How a plan is likely to end, judging by the track record of real replications."""

import math
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from ..core import noncentral
from ..core.alpha_spending import efficacy_bounds
from ..core.arrays import Array, quietly
from ..core.beliefs import direction
from ..core.crossing import Interval
from ..core.methods import TELESCOPES, TRACK_RECORD
from ..core.problem import belief
from ..core.pvalues import critical
from ..core.student import TTest
from ..core.tdist import t_to_z, z_to_t
from ..studies.checks import FISHER_OFFSET
from ..studies.comparison import wald, wald_scale
from ..studies.sizes import SizeScale
from .findings import margin_in_errors, spread_of
from .power_analysis import PowerAnalysis
from .results import PlanResult, analysis_of
from .sample_size import fixed_plan
from .spec import RECOMMENDED_POWER, REFUTING_ALPHA, Entry, PlanSpec
from .stopping import Boundaries, Stopping, endings, follow_looks


class Forecast(NamedTuple):
    """The shares of replications like a planned one that end in each way.

    `found` is significant in the original's direction. `smaller` is not, but shows the effect to be
    smaller than claimed, or absent. `unclear` is inconclusive.
    """

    found: float
    smaller: float
    unclear: float


def reason_for_none(plan: PlanResult) -> str:
    """Why the track record says nothing about `plan`, or "" if it does."""
    study, assumed = plan.study, plan.assumptions
    reasons = {
        "the original is known only by a bound": study.bound,
        "the track record holds only originals with p < .05": study.p > 0.05 * (1 + 1e-9),
        "the track record was checked only for the criterion “Significance”": (
            assumed.criterion.name != "significance"
        ),
        "the track record was not checked for plans with sites": bool(assumed.sites)
        and (assumed.sites != 1 or analysis_of(plan).heterogeneity > 0),
        "the plan has no sample size": plan.sizes is None,
    }
    return next((f"There is no forecast, as {why}." for why, holds in reasons.items() if holds), "")


@quietly
def forecast_of(plan: PlanResult) -> Forecast | None:
    """The forecast for `plan`. A study that stops at a look is classed there."""
    if plan.sizes is None or reason_for_none(plan):
        return None
    analysis = analysis_of(plan)
    c, looks = analysis.c_of(plan.sizes), plan.schedule.rules.looks if plan.schedule else (1.0,)
    boundaries = _boundaries(plan, analysis, c)
    running = follow_looks(c, looks, boundaries, belief(TRACK_RECORD, plan.study.z, 0.0, 0.0))

    def share(intervals: list[Interval]) -> float:
        return min(max(sum(endings(boundaries, running, intervals)), 0.0), 1.0)

    needed = np.array([each.efficacy for each in boundaries])
    below = np.minimum(_bounds_for_smaller(analysis, c, looks), needed).tolist()
    found = share([(z, math.inf) for z in needed.tolist()])
    smaller = share([(-math.inf, z) for z in below])
    aim = plan.assumptions.refuting
    if aim and aim.criterion.is_bayesian:  # which rules out in an interval, and only at the end
        low, high = analysis.under(aim).normal_problem.interval(c)
        smaller += running[-1].between(max(low, below[-1]), min(high, needed[-1]))
    return Forecast(found, smaller, max(1 - found - smaller, 0.0))


def recommended_plan(plan: PlanResult) -> PlanResult:
    """The recommended plan for the same study, groups and level."""
    assumed = plan.assumptions.recommended()
    return fixed_plan(PlanSpec(Entry(plan.study), assumed, RECOMMENDED_POWER, groups=plan.groups))


def _boundaries(plan: PlanResult, analysis: PowerAnalysis, c: float) -> list[Boundaries]:
    """The plan's bounds, as it printed them where it has one for futility."""
    if plan.schedule is None:
        return [Boundaries(float(critical(plan.assumptions.two_sided_alpha)), math.inf)]
    if plan.assumptions.refuting:
        return Stopping(analysis, c, plan.schedule.rules).boundaries
    sign, looks = direction(plan.study.z), plan.schedule.looks
    upper = [abs(look.efficacy.z) if look.efficacy else math.inf for look in looks]
    lower = [sign * look.futility.z if look.futility else -math.inf for look in looks[:-1]]
    return list(map(Boundaries, upper, [*lower, math.inf]))


def _bounds_for_smaller(analysis: PowerAnalysis, c: float, looks: tuple[float, ...]) -> Array:
    """At each look, the z-value below which a result that is no success is not inconclusive.

    It is then significant the other way, short of the prediction interval, or rules out the margin.
    """
    study, assumed, test = analysis.study, analysis.assumed, analysis.test
    sizes, claimed = c * np.array(looks), abs(wald(study))
    if wald_scale(study).kind == "fisher" and not study.on_fishers_scale and study.n:
        # A bare z or p is compared as a correlation, whose precision grows with n - 3.
        sizes = np.maximum(SizeScale(study.n, FISHER_OFFSET).c(sizes * study.n), 1e-9)
    df = np.asarray(test.df_at(sizes)) if isinstance(test, TTest) else None
    standardised = wald_scale(study).kind == "standardised"
    dfs = df.tolist() if df is not None and standardised else [None] * len(looks)
    spreads = np.array(list(map(partial(spread_of, analysis), sizes.tolist(), dfs)))
    statistic = np.sqrt(sizes) * (claimed - critical(0.05) * spreads)
    method = assumed.refute or TELESCOPES
    if (margin := margin_in_errors(study, method)) is not None:
        drift = np.sqrt(sizes) * min(margin, claimed)
        needed = np.array(efficacy_bounds("pocock", looks, 2 * REFUTING_ALPHA))
        if df is not None and standardised and method.margin is None:
            ruled_out = noncentral.quantile(ndtr(-needed), df, drift)
        else:
            ruled_out = drift - (needed if df is None else z_to_t(needed, df))
        statistic = np.maximum(statistic, ruled_out)
    z = statistic if df is None else t_to_z(statistic, df)
    return np.asarray(np.maximum(z, -critical(assumed.two_sided_alpha)))
