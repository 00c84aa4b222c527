"""The figures of a plan, a decision and an outcome."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from ..core.methods import Power, refutes, with_prior
from ..figures.curves import Curves, power_figure, scenario_figure
from ..figures.effects import Interval, effects_figure
from ..figures.figure import Axis, Figure
from ..figures.guides import across, ceiling
from ..figures.ranges import Range, round_up, widened
from ..figures.scenario import Scenario
from ..figures.sites import sites_figure
from ..figures.sweeps import SWEEPS
from ..studies.scale import SMALLEST_N
from .assumptions import Assumptions
from .cautions import Caution
from .sizing import Sizing
from .terms import in_standard_errors

if TYPE_CHECKING:
    from .decision import Decision
    from .outcome import Outcome
    from .plan import Plan
    from .sites import Spread, Trade


def usual_span(plan: "Plan") -> Range:
    """The sizes that a plot shows, unless the plan's own is larger."""
    return 0, round_up(5 * max(plan.study.n or 0, SMALLEST_N))


def position(plan: "Plan") -> float:
    return math.nan if plan.n is None else plan.n


def plan_curves(plan: "Plan", kinds: Sequence[Power], span: Range) -> Curves:
    """The power of each of `kinds`, by the plan's test and with its options."""
    sizing = Sizing.of(plan.study, plan.groups).under(plan.assumptions)
    n = SWEEPS["c"].grid((sizing.scale.n(0), max(span[1], sizing.scale.n(0))))
    c = sizing.scale.c(n)
    return Curves(n, {kind: sizing.power(c, _assumed_for(plan, kind)) for kind in kinds})


def plan_kinds(plan: "Plan") -> list[Power]:
    """The plan's own power, after conditional power if that compares, and before its other aim."""
    assumed = plan.assumptions
    methods = [assumed.method, *filter(None, [assumed.refute])]
    if not refutes(assumed.method) and assumed.effect is None:
        methods.insert(0, with_prior(assumed.method, "point"))
    return [Power(method, interim=False) for method in dict.fromkeys(methods)]


def _assumed_for(plan: "Plan", kind: Power) -> Assumptions:
    assumed = plan.assumptions
    if refutes(kind.method) and not refutes(assumed.method):
        return assumed.for_refuting(kind.method)
    effect = None if kind.method.prior == "zero" else assumed.effect
    return replace(assumed, method=kind.method, effect=effect, refute=None)


def plan_figure(plan: "Plan", kinds: Sequence[Power], target: float | None, span: Range) -> Figure:
    """Those curves with the target, their ceilings and the plan's own size."""
    sizing = Sizing.of(plan.study, plan.groups).under(plan.assumptions)
    guides = [across("target", [target], span)] if target else []
    for kind in reversed(kinds):
        if kind.uncertain or plan.assumptions.sites:
            limit = sizing.limit(_assumed_for(plan, kind))
            if kind.uncertain or limit < 0.99:
                guides.append(ceiling(kind, limit, span))
    return power_figure(
        Axis(f"{plan.study.unit.capitalize()} to analyse, in total", span),
        plan_curves(plan, kinds, span),
        guides,
        Power(plan.assumptions.method, interim=False),
        None if plan.n is None or plan.power is None else (plan.n, plan.power),
    )


def plan_picture(plan: "Plan") -> Figure:
    """The plan's figure for a report."""
    span = widened(usual_span(plan), 1.2 * position(plan))
    return plan_figure(plan, plan_kinds(plan), plan.target, span)


def trade_figure(plan: "Plan", trade: "Trade") -> Figure:
    """The size of a site against their number, with the plan and the cheapest way."""

    def point(spread: "Spread") -> tuple[float, float]:
        return spread.sites, spread.n / spread.sites

    sites = plan.assumptions.sites
    own = (sites, plan.per_site) if sites and plan.per_site else None
    best = point(trade.cheapest) if trade.cheapest else None
    return sites_figure(plan.study.unit, list(map(point, trade.spreads)), own, best)


def decision_figure(decision: "Decision") -> Figure | None:
    """The interim powers against the interim z-value, with the result; None if there are none."""
    if Caution.NO_ADVICE in decision.cautions:
        return None
    original, sweep = decision.original, SWEEPS["t_i"]
    assumed = in_standard_errors(original, decision.assumptions)
    look = decision.original.z, decision.t_i, decision.c, decision.f
    threshold = 0.0 if decision.assumptions.refute else decision.threshold or 0.0  # not its alone
    scenario = Scenario(*look, **assumed.options, target=0.8, futility=threshold)
    compared = (in_standard_errors(original, each) for each in decision.assumptions.compared())
    kinds = [Power(each.method, interim=True) for each in compared]
    span = widened(sweep.usual if decision.original.z >= 0 else (-4, 3), decision.t_i)
    return scenario_figure(scenario, kinds, Power(assumed.method, interim=True), sweep, span)


def outcome_figure(outcome: "Outcome") -> Figure | None:
    """Both effects, and the prediction interval; None if they share no scale."""
    if outcome.evidence.mismatch:
        return None
    first, second = outcome.original.effect, outcome.effect
    assert first is not None
    label = f"Effect size {first.name}" if len(first.name) < 3 else first.name.capitalize()
    original, replication = (Interval(e.value, e.lower, e.upper) for e in (first, second))
    return effects_figure(label, float(first.is_ratio), original, replication, outcome.prediction)
