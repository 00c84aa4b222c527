"""Adding interim looks to a plan."""

import math
from dataclasses import replace

from ..core.beliefs import direction
from ..core.methods import refutes
from ..core.sequential import LARGEST_C, Look
from ..studies.sizes import split
from .cautions import about_rules
from .power_analysis import PowerAnalysis
from .results import PlanResult, Schedule, analysis_of
from .sample_size import with_sizes
from .spec import Assumptions, Rules
from .stopping import Stopping, refuting_levels


def with_looks(fixed: PlanResult, rules: Rules) -> PlanResult:
    """The plan that has the target or the budget of `fixed`, and looks by `rules`."""
    if len(rules.looks) == 1:
        return fixed
    assumed, analysis = fixed.assumptions, analysis_of(fixed)
    if not can_look(assumed):
        raise ValueError(
            "Interim looks can be planned only under the criterion “Significance” or one that "
            "refutes, and at one site. Any other plan can still take an unplanned look."
        )
    sizes = fixed.sizes
    if sizes and fixed.target:
        sizes = _sizes_with_looks(analysis, fixed.target, rules, sizes)
    plan = replace(with_sizes(fixed, sizes), lower_target=None, conditional=None)
    if sizes is None:
        plan = replace(plan, c=math.inf, power=None, power_if_halved=None, refuting_power=None)
        schedule = Schedule(rules, (), None, fixed.n)
        return replace(plan, smallest_effect=None, ruled_out=None, schedule=schedule)
    stopping = Stopping(analysis, analysis.c_of(sizes), rules)
    schedule = _schedule(stopping, sum(sizes), fixed.n if fixed.target else None)
    confirms, final = not assumed.criterion.refutes, schedule.looks[-1].efficacy
    return replace(
        plan,
        c=stopping.c,
        power=stopping.power(assumed),
        power_if_halved=stopping.power(assumed.halved()) if confirms else None,
        refuting_power=stopping.power(assumed.refuting) if assumed.refuting else None,
        smallest_effect=final.effect if final and confirms else None,
        ruled_out=stopping.ruled_out(),
        cautions=fixed.cautions + about_rules(rules),
        schedule=schedule,
    )


def can_look(assumed: Assumptions) -> bool:
    """Whether a plan with these assumptions can have planned looks."""
    method = assumed.method
    return (method.criterion == "significance" or refutes(method)) and not assumed.sites


def _sizes_with_looks(
    analysis: PowerAnalysis, target: float, rules: Rules, fixed: tuple[int, ...]
) -> tuple[int, ...] | None:
    """The smallest groups, from those of the `fixed` design up, that reach `target`."""

    def reaches(n: int) -> bool:
        stopping = Stopping(analysis, analysis.c_of(split(n, analysis.shares)), rules)
        return all(stopping.power(aim) >= target for aim in analysis.assumed.aims)

    short, enough = sum(fixed) - 1, sum(fixed)
    while analysis.size_scale.c(enough) <= LARGEST_C / 2:
        if reaches(enough):
            break
        short, enough = enough, math.ceil(1.3 * enough)
    else:
        return None
    while enough - short > 1:
        middle = (short + enough) // 2
        short, enough = (short, middle) if reaches(middle) else (middle, enough)
    return fixed if enough == sum(fixed) else split(enough, analysis.shares)


def _schedule(stopping: Stopping, n: int, fixed_n: int | None) -> Schedule:
    """The looks of a design whose largest size is `n`."""
    analysis, rules, aim = stopping.analysis, stopping.rules, stopping.assumed.refuting
    totals = [sum(split(look * n, analysis.shares)) for look in rules.looks[:-1]] + [n]
    if totals[0] < max(4, 2 * len(analysis.shares)) or len(set(totals)) < len(totals):
        listed = ", ".join(map(str, totals))
        raise ValueError(
            f"The looks would come after {listed} {analysis.study.unit}: move them later."
        )
    sign = direction(analysis.study.z)
    looks = tuple(
        Look(
            total,
            analysis.bound(sign * each.efficacy, total),
            None if aim else analysis.bound(sign * each.futility, total),
        )
        for total, each in zip(totals, stopping.boundaries, strict=True)
    )
    levels = refuting_levels(rules.looks, aim) if aim else ()
    return Schedule(rules, looks, round(stopping.expected_share() * n), fixed_n, levels)
