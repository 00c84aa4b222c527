"""The figures of a plan, a decision and an outcome."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..core.arrays import Array
from ..core.methods import TRACK_RECORD, Power, prior_of, refutes, with_prior
from ..core.problem import Problem
from ..figures.curves import Curve, Curves, named, power_figure, stop_regions, useful_sizes
from ..figures.effects import Estimate, Margin, effects_figure
from ..figures.figure import Axis, Figure, Key
from ..figures.guides import ceiling, chosen_level
from ..figures.pens import pen
from ..figures.ranges import Range, round_up, widened
from ..figures.scenario import SWEEPS
from ..figures.sites import sites_figure
from ..studies.effects import Effect
from ..studies.result import effect_of
from ..studies.sizes import SMALLEST_N
from ..studies.study import Study
from .alternatives import SiteOption, SiteOptions
from .cautions import Caution
from .forecast import reason_for_none
from .interim_analysis import analysis_at_look
from .results import (
    Conclusion,
    DecisionResult,
    OutcomeResult,
    PlanResult,
    analysis_of,
    kind_at_look,
    tested_level,
)
from .spec import Assumptions
from .wording.common import beyond, effect_value

_IN_A_REPORT = 300  # pixels of height


def usual_span(plan: PlanResult) -> Range:
    """The sizes that a plot shows, unless the plan's own is larger."""
    c = 6 if plan.assumptions.criterion.refutes else useful_sizes(plan.study.z)[1]
    return 0, round_up(max(c * (plan.study.n or 0), 5 * SMALLEST_N))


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
    plan: PlanResult, kinds: Sequence[Power] | None, target: float | None, span: Range
) -> Figure:
    """The curves of `kinds`, with the target and the plan's own size.

    Without `kinds`, they are the plan's own, between the power as reported and the track record.
    """
    analysis, assumed = analysis_of(plan), plan.assumptions
    lead, at = Power(assumed.method, interim=False), position(plan)
    found = plan_curves(plan, kinds or [Power(aim.method, False) for aim in assumed.aims], span)

    def value_of(y: Array) -> float:
        return float(np.interp(at, found.x, y))

    own = math.nan if plan.power is None else plan.power
    values = [own if kind == lead else value_of(y) for kind, y in found.powers.items()]
    curves, c = named(found, values, lead), analysis.size_scale.c(found.x)
    as_reported = replace(assumed.under("point"), shrinkage=0.0, effect=None, refute=None)
    if not (kinds or assumed.criterion.refutes) and as_reported != replace(assumed, refute=None):
        y, line = analysis.under(as_reported).powers(c), pen(as_reported.method)._replace(width=2)
        curves.insert(0, Curve(Key("Power as reported", line), "as reported", y, value_of(y)))
    if not (kinds or reason_for_none(plan)) and assumed.prior.for_sizing:
        y = np.asarray(Problem.of(TRACK_RECORD, plan.study.z, assumed.two_sided_alpha).power(c))
        key = Key("Past replications", pen(TRACK_RECORD)._replace(width=2))
        curves.append(Curve(key, "track record", y, math.nan if plan.schedule else value_of(y)))
    guides = [chosen_level("target", target or 0, span)]
    guides.append(ceiling(lead, analysis.limit if analysis.limit < 0.95 else 1, span))
    axis = Axis(f"{plan.study.unit.capitalize()} to analyse, in total", span)
    return power_figure(axis, found.x, curves, guides, (at, own, lead))


def plan_picture(plan: PlanResult) -> Figure:
    """The plan's figure for a report."""
    span = widened(usual_span(plan), 1.2 * position(plan))
    return replace(plan_figure(plan, None, plan.target, span), height=_IN_A_REPORT)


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
    span, lead, t_o = decision_span(decision), kind_at_look(decision), decision.original.z
    threshold = 0.0 if decision.assumptions.refute else decision.threshold or 0.0  # not its alone
    curves, efficacy = decision_curves(decision, span), decision.efficacy_bound
    return power_figure(
        Axis(SWEEPS["t_i"].label, span),
        curves.x,
        named(curves, [decision.powers[kind.name] for kind in curves.powers], lead),
        [chosen_level("futility", threshold, span)],
        (decision.t_i, decision.powers[lead.name], lead),
        stop_regions(t_o, decision.boundary, efficacy.z if efficacy else math.nan),
    )


def decision_picture(decision: DecisionResult) -> Figure | None:
    """The decision's figure for a report."""
    figure = decision_figure(decision)
    return figure and replace(figure, height=_IN_A_REPORT)


def outcome_figure(outcome: OutcomeResult) -> Figure | None:
    """Both effects, and what is ruled out; None if they share no scale."""
    facts, first, name = outcome.evidence, outcome.original.effect, outcome.effect.name
    if facts.mismatch or first is None or facts.tested is None:
        return None
    level = tested_level(facts.ruling_out)

    def estimate(who: str, study: Study, wide: Effect, narrow: Effect) -> Estimate:
        words = f"{who}: {effect_value(name, wide.value)} (n = {study.n:,})"
        return Estimate(words, wide.value, (wide.lower, wide.upper), (narrow.lower, narrow.upper))

    margin = None
    if facts.margin is not None:
        ruled_out = facts.ruling_out.success
        words = f"{'Ruled out' if ruled_out else 'Not ruled out'}: {beyond(first, facts.margin)}"
        margin = Margin(words, facts.margin, ruled_out)
    by_prediction = outcome.conclusion == Conclusion.SMALLER and not facts.ruling_out.success
    scale = f"Effect size {name}" if len(name) < 3 else name.capitalize()
    return effects_figure(
        f"{scale}, with {level:.0%} (thick) and 95% intervals",
        float(first.is_ratio),
        (
            estimate("Original", outcome.original, first, effect_of(outcome.original, level)),
            estimate("Replication", outcome.replication, outcome.effect, facts.tested),
        ),
        margin,
        outcome.prediction if by_prediction else None,
    )
