"""Adding interim looks to a plan."""

import math
from dataclasses import replace

from ..core.bounds import Look
from ..core.formula import direction
from ..core.methods import refutes
from ..core.sequential import LARGEST_C
from ..studies.scale import round_up
from .assumptions import Assumptions
from .cautions import Caution
from .plan import Plan, halved
from .schedule import Rules, Schedule
from .sizing import Sizing, split
from .stopping import Stopping, refuting_levels


def with_looks(fixed: Plan, rules: Rules) -> Plan:
    """The plan that has the target or the budget of `fixed`, and looks by `rules`."""
    if len(rules.looks) == 1:
        return fixed
    assumed, sizing = fixed.assumptions, Sizing.of(fixed.study, fixed.groups)
    if not can_look(assumed):
        raise ValueError(
            "Interim looks can be planned only under the criterion “Significance” or one that "
            "refutes, and at one site. Any other plan can still take an unplanned look."
        )
    sizes = fixed.sizes
    if sizes and fixed.target:
        sizes = _sizes_with_looks(sizing, fixed.target, rules, assumed, sizes)
    plain = replace(fixed, lower_target=None, conditional=None)  # which are for no looks
    if sizes is None:
        plain = replace(plain, n=None, sizes=None, per_group=None, recruit=None, c=math.inf)
        plain = replace(plain, power=None, power_if_halved=None, refuting_power=None)
        schedule = Schedule(rules, (), None, fixed.n)
        return replace(plain, smallest_effect=None, ruled_out=None, schedule=schedule)
    stopping = Stopping(sizing, sizing.c_of(sizes), rules, assumed)
    schedule = _schedule(stopping, sum(sizes), fixed.n if fixed.target else None)
    confirms, final = not refutes(assumed.method), schedule.looks[-1].efficacy
    return replace(
        plain,
        c=stopping.c,
        n=sum(sizes),
        sizes=sizes,
        per_group=sizes if fixed.per_group else None,
        recruit=fixed.budget or sum(int(round_up(size / (1 - fixed.dropout))) for size in sizes),
        power=stopping.power(assumed),
        power_if_halved=stopping.power(halved(assumed)) if confirms else None,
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


def about_rules(rules: Rules) -> tuple[Caution, ...]:
    return (Caution.UNADJUSTED,) if rules.efficacy == "unadjusted" and len(rules.looks) > 1 else ()


def _sizes_with_looks(
    sizing: Sizing, target: float, rules: Rules, assumed: Assumptions, fixed: tuple[int, ...]
) -> tuple[int, ...] | None:
    """The smallest groups, from those of the `fixed` design up, that reach `target`."""
    aims = {assumed, assumed.refuting or assumed}

    def reaches(n: int) -> bool:
        stopping = Stopping(sizing, sizing.c_of(split(n, sizing.shares)), rules, assumed)
        return all(stopping.power(aim) >= target for aim in aims)

    short, enough = sum(fixed) - 1, sum(fixed)
    while not reaches(enough):
        short, enough = enough, math.ceil(1.3 * enough)
        if sizing.scale.c(enough) > LARGEST_C / 2:
            return None
    while enough - short > 1:
        middle = (short + enough) // 2
        short, enough = (short, middle) if reaches(middle) else (middle, enough)
    return fixed if enough == sum(fixed) else split(enough, sizing.shares)


def _schedule(stopping: Stopping, n: int, fixed_n: int | None) -> Schedule:
    """The looks of a design whose largest size is `n`."""
    sizing, rules, aim = stopping.sizing, stopping.rules, stopping.assumed.refuting
    totals = [sum(split(look * n, sizing.shares)) for look in rules.looks[:-1]] + [n]
    if totals[0] < max(4, 2 * len(sizing.shares)) or len(set(totals)) < len(totals):
        listed = ", ".join(map(str, totals))
        raise ValueError(
            f"The looks would come after {listed} {sizing.study.unit}: move them later."
        )
    sign = direction(sizing.study.z)
    looks = tuple(
        Look(
            total,
            sizing.bound(sign * each.efficacy, total, stopping.assumed),
            None if aim else sizing.bound(sign * each.futility, total, stopping.assumed),
        )
        for total, each in zip(totals, stopping.boundaries, strict=True)
    )
    levels = refuting_levels(rules.looks, aim) if aim else ()
    return Schedule(rules, looks, round(stopping.expected_share() * n), fixed_n, levels)
