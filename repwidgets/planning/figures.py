"""The figures of a plan, a decision and an outcome."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..core.methods import Power, prior_of, refutes, with_prior
from ..figures.curves import Curves, power_figure
from ..figures.effects import Interval, effects_figure
from ..figures.figure import Axis, Figure
from ..figures.guides import across, ceiling, futility_guide
from ..figures.ranges import Range, round_up, widened
from ..figures.scenario import SWEEPS
from ..figures.sites import sites_figure
from ..studies.sizes import SMALLEST_N
from .alternatives import SiteOption, SiteOptions
from .cautions import Caution
from .interim_analysis import analysis_at_look
from .results import DecisionResult, OutcomeResult, PlanResult, analysis_of, kind_at_look
from .spec import Assumptions


def usual_span(plan: PlanResult) -> Range:
    """The sizes that a plot shows, unless the plan's own is larger."""
    return 0, round_up(5 * max(plan.study.n or 0, SMALLEST_N))


def position(plan: PlanResult) -> float:
    return math.nan if plan.n is None else plan.n


def plan_curves(plan: PlanResult, kinds: Sequence[Power], span: Range) -> Curves:
    """The power of each of `kinds`, by the plan's test and with its options."""
    analysis = analysis_of(plan)
    n = SWEEPS["c"].grid((analysis.size_scale.n(0), max(span[1], analysis.size_scale.n(0))))
    c = analysis.size_scale.c(n)
    return Curves(n, {kind: analysis.under(_assumed_for(plan, kind)).powers(c) for kind in kinds})


def plan_kinds(plan: PlanResult) -> list[Power]:
    """The plan's own power, after conditional power if that compares, and before its other aim."""
    assumed = plan.assumptions
    methods = [assumed.method, *filter(None, [assumed.refute])]
    if not refutes(assumed.method) and assumed.effect is None:
        methods.insert(0, with_prior(assumed.method, "point"))
    return [Power(method, interim=False) for method in dict.fromkeys(methods)]


def _assumed_for(plan: PlanResult, kind: Power) -> Assumptions:
    assumed = plan.assumptions
    if refutes(kind.method) and not refutes(assumed.method):
        return assumed.for_refuting(kind.method)
    effect = (
        None
        if prior_of(kind.method).is_null or prior_of(kind.method).is_mixture
        else assumed.effect
    )
    return replace(assumed, method=kind.method, effect=effect, refute=None)


def plan_figure(
    plan: PlanResult, kinds: Sequence[Power], target: float | None, span: Range
) -> Figure:
    """Those curves with the target, their ceilings and the plan's own size."""
    analysis = analysis_of(plan)
    guides = [across("target", [target], span)] if target else []
    for kind in reversed(kinds):
        if kind.uncertain or plan.assumptions.sites:
            limit = analysis.under(_assumed_for(plan, kind)).limit
            if kind.uncertain or limit < 0.99:
                guides.append(ceiling(kind, limit, span))
    return power_figure(
        Axis(f"{plan.study.unit.capitalize()} to analyse, in total", span),
        plan_curves(plan, kinds, span),
        guides,
        Power(plan.assumptions.method, interim=False),
        None if plan.n is None or plan.power is None else (plan.n, plan.power),
    )


def plan_picture(plan: PlanResult) -> Figure:
    """The plan's figure for a report."""
    span = widened(usual_span(plan), 1.2 * position(plan))
    return plan_figure(plan, plan_kinds(plan), plan.target, span)


def site_options_figure(plan: PlanResult, found: SiteOptions) -> Figure:
    """The size of a site against their number, with the plan and the cheapest way."""

    def point(option: SiteOption) -> tuple[float, float]:
        return option.sites, option.n / option.sites

    sites = plan.assumptions.sites
    own = (sites, plan.per_site) if sites and plan.per_site else None
    best = point(found.cheapest) if found.cheapest else None
    return sites_figure(plan.study.unit, list(map(point, found.options)), own, best)


def has_curves(decision: DecisionResult) -> bool:
    """Whether the study is still running, and its interim power is known."""
    return decision.f < 1 and Caution.NO_ADVICE not in decision.cautions


def decision_curves(decision: DecisionResult, span: Range) -> Curves:
    """The decision's interim powers, had the interim z-value been another."""
    analysis, t_i = analysis_at_look(decision), SWEEPS["t_i"].grid(span)
    powers = {}
    for each in decision.assumptions.compared():
        curve = analysis.under(each).normal_problem.interim_power(t_i, decision.c, decision.f)
        powers[Power(each.method, interim=True)] = np.asarray(curve)
    return Curves(t_i, powers)


def decision_span(decision: DecisionResult) -> Range:
    return widened(SWEEPS["t_i"].usual if decision.original.z >= 0 else (-4, 3), decision.t_i)


def decision_figure(decision: DecisionResult) -> Figure | None:
    """The interim powers against the interim z-value, with the result; None if there are none."""
    if not has_curves(decision):
        return None
    span, lead = decision_span(decision), kind_at_look(decision)
    threshold = 0.0 if decision.assumptions.refute else decision.threshold or 0.0  # not its alone
    return power_figure(
        Axis(SWEEPS["t_i"].label, span),
        decision_curves(decision, span),
        [futility_guide(threshold, decision.boundary, span)],
        lead,
        (decision.t_i, decision.powers[lead.name]),
    )


def outcome_figure(outcome: OutcomeResult) -> Figure | None:
    """Both effects, and the prediction interval; None if they share no scale."""
    if outcome.evidence.mismatch:
        return None
    first, second = outcome.original.effect, outcome.effect
    assert first is not None
    label = f"Effect size {first.name}" if len(first.name) < 3 else first.name.capitalize()
    original, replication = (Interval(e.value, e.lower, e.upper) for e in (first, second))
    return effects_figure(label, float(first.is_ratio), original, replication, outcome.prediction)
