"""A plan's interim looks in words."""

from ...core.alpha_spending import EFFICACY
from ...core.methods import Power, refutes
from ...core.sequential import Bound
from ...figures.numbers import chosen_percent, level_in_words
from ...reports.blocks import Table
from ..results import Schedule
from ..spec import Assumptions
from . import common


def summary(schedule: Schedule, unit: str) -> str:
    """What the looks cost and save."""
    if not schedule.looks:
        if schedule.fixed_n is None:
            return "Interim looks cannot raise that."
        return (
            f"Without interim looks, {common.counted(schedule.fixed_n, unit)} would do: lower the "
            "futility threshold, or look later."
        )
    sentence = f"With {_when(schedule, unit)}, {schedule.expected_n:,} are used on average"
    if schedule.fixed_n is None:
        return f"{sentence}."
    return f"{sentence}; with none, you would need {schedule.fixed_n:,}."


def promise(schedule: Schedule, unit: str, assumed: Assumptions) -> list[str]:
    """The sentences for a preregistration."""
    rules = schedule.rules
    lines = [f"We will take {_when(schedule, unit)}.", *_stops(schedule, assumed)]
    if schedule.refuting_levels:
        levels = ", ".join(map(level_in_words, schedule.refuting_levels))
        lines.append(
            "The test against the margin spends its level over the looks by Pocock's function "
            f"(Lan & DeMets, 1983), which gives one-sided levels of {levels}."
        )
    aim = "on showing the effect" if refutes(assumed.method) else "for success"
    if rules.efficacy == "none":
        return [*lines, f"We will not stop early {aim}."]
    if rules.efficacy == "unadjusted":
        return [*lines, f"We will stop {aim} at any look that is significant, unadjusted."]
    spending = f"{EFFICACY[rules.efficacy].label} bounds (Lan & DeMets, 1983)"
    return [*lines, f"We will stop early {aim} by {spending}."]


def _stops(schedule: Schedule, assumed: Assumptions) -> list[str]:
    """The stops for futility, and for ruling out the margin."""
    rules = schedule.rules
    ruled_out = ["We will stop once the margin is ruled out."] if schedule.refuting_levels else []
    if rules.futility is None:
        return ruled_out
    below = f"is below {chosen_percent(rules.futility)}"
    if refutes(assumed.method):
        return [*ruled_out, f"We will stop for futility if the interim power to refute {below}."]
    futile = f"{Power(rules.futility_method, interim=True).title} {below}"
    if assumed.refute:
        either = "either the margin is ruled out or " if ruled_out else ""
        return [f"We will stop if {futile} and {either}the interim power to refute {below} too."]
    bounds = [look.futility for look in schedule.looks[:-1]]
    if len(bounds) == 1 and bounds[0]:
        futile += f", that is, if the result falls short of {common.statistic_at(bounds[0])}"
    return [f"We will stop for futility if {futile}."]


def table(schedule: Schedule, unit: str, sign: float, assumed: Assumptions) -> Table:
    """Each look's bounds. `sign` is that of the original."""

    def cell(bound: Bound | None) -> str:
        if bound is None:
            return "–"
        return common.bound_as_tested(bound, opposite=sign * bound.z < 0)

    better, worse = ("above", "below") if sign > 0 else ("below", "above")
    columns = {unit.capitalize(): [f"{look.n:,}" for look in schedule.looks]}
    if schedule.refuting_levels:
        levels = [f"one-sided p ≤ {level_in_words(level)}" for level in schedule.refuting_levels]
        columns["Margin ruled out at"] = levels
    if not assumed.refuting:
        columns[f"Stop for futility {worse}"] = [cell(look.futility) for look in schedule.looks]
    aim = "Effect shown" if refutes(assumed.method) else "Success"
    columns[f"{aim} {better}"] = [cell(look.efficacy) for look in schedule.looks]
    return Table(tuple(columns), list(zip(*columns.values(), strict=True)))


def _when(schedule: Schedule, unit: str) -> str:
    sizes = [f"{look.n:,}" for look in schedule.looks[:-1]]
    if len(sizes) == 1:
        return f"an interim look after {sizes[0]} {unit} in total"
    return f"interim looks after {', '.join(sizes[:-1])} and {sizes[-1]} {unit} in total"
