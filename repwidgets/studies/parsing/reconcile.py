"""From all the quantities of a text or a row to one result, or to the reason why there is none."""

import math
from dataclasses import replace
from itertools import combinations

from ...core.pvalues import critical
from ...core.tdist import t_to_r, z_to_t
from ..forms import Reported, Value
from ..numerals import quote
from .quantity import ConflictError, Quantity, Reading, Role, gap, with_remarks

_CONFLICT = 2.5  # times the gap that the choice of test explains; a smaller one is a warning
_PRECISE = 0.06  # a range of z that is narrow enough for no other quantity to improve on it


def reconcile(quantities: list[Quantity], strict: bool) -> tuple[Quantity, Reported]:
    """The quantity that decides, and what is reported by it.

    With `strict`, the figures of the test itself must agree, as they do in a program's output.
    """
    settled = [_settled(each, quantities) for each in quantities]
    for one, other in combinations(settled, 2) if strict else ():
        if {one.kind, other.kind} <= {"statistic", "p", "se", "r"} and _gap(one, other) > 1:
            raise ConflictError(_contrasted(one, other))
    tests = [each for each in settled if each.role == Role.TEST]
    if tests:
        others = [each for each in settled if each is not tests[0] and each.role != Role.LOOSE]
        doubts = [_disagreement(tests[0], each) for each in others if _gap(tests[0], each) > 1]
        return tests[0], with_remarks(tests[0].reading.reported, [], doubts)
    candidates = _candidates(settled)
    checks = [each for each in settled if each.role in (Role.BOUND, Role.CHECK)]
    doubts = _check_agreement([*candidates, *(each for each in checks if each not in candidates)])
    best = candidates[0]
    if len(candidates) > 1:
        best = _most_precise(candidates)
    elif best.alone:
        doubts.append(best.alone)
    return best, _reported(best, candidates, checks, doubts)


def _gap(one: Quantity, other: Quantity) -> float:
    return min(gap(a, b) for a in one.readings for b in other.readings)


def _settled(quantity: Quantity, everything: list[Quantity]) -> Quantity:
    """`quantity` with the one reading that the others allow."""
    if len(quantity.readings) == 1:
        return quantity
    others = [each for each in everything if each is not quantity and each.role != Role.LOOSE]
    fitting = tuple(
        reading
        for reading in quantity.readings
        if all(_gap(replace(quantity, readings=(reading,)), other) <= 1 for other in others)
    )
    if len(fitting) > 1 and quantity.kind == "statistic":  # p = .001 may be a program's floor
        exact = [other.reading.printed_range for other in others if other.role == Role.FIRM]
        if exact:
            fitting = tuple(each for each in fitting if each.z < exact[0][1] + 1) or fitting
    if len(fitting) == 1:
        return replace(quantity, readings=fitting)
    if any(other.role == Role.TEST for other in others):
        return quantity
    if quantity.guess is not None:
        doubts = tuple(filter(None, (*quantity.doubts, quantity.guess)))
        return replace(quantity, readings=quantity.readings[:1], doubts=doubts)
    if fitting and quantity.kind != "statistic" and any(o.role == Role.FIRM for o in others):
        return replace(quantity, readings=fitting, role=Role.CHECK)  # either way, it is explained
    raise ValueError(quantity.question)


def _candidates(quantities: list[Quantity]) -> list[Quantity]:
    """The quantities of the most trusted role that the text has."""
    by_role = {role: [each for each in quantities if each.role == role] for role in Role}
    if by_role[Role.FIRM]:
        firm = by_role[Role.FIRM]
        fitting = [
            each for each in by_role[Role.LOOSE] if each.kind == "r2" and _gap(each, firm[0]) <= 1
        ]
        return [*firm, *by_role[Role.SUPPORTED], *fitting]
    if len(by_role[Role.SUPPORTED]) > 1 and _gap(*by_role[Role.SUPPORTED][:2]) <= 1:
        return by_role[Role.SUPPORTED]
    if by_role[Role.SUPPORTED]:
        raise ValueError(by_role[Role.SUPPORTED][0].question)
    checks = by_role[Role.BOUND] + by_role[Role.CHECK]
    loose = [each for each in by_role[Role.LOOSE] if all(_gap(each, c) <= 1 for c in checks)]
    if found := loose[:1] or by_role[Role.BOUND]:
        return found
    raise ValueError(
        next((each.question for each in checks if each.question), "it holds no result.")
    )


def _check_agreement(quantities: list[Quantity]) -> list[str]:
    """An error if two quantities conflict, and a warning for each pair that is a little apart."""
    doubts = []
    for one, other in combinations(quantities, 2):
        apart = _gap(one, other)
        outranks = one.kind == "statistic" and other.role in (Role.BOUND, Role.CHECK)
        if apart > _CONFLICT and not (outranks and one.reading.z < 9):
            raise ConflictError(_conflict(one, other))
        if apart > 1:
            doubts.append(_disagreement(one, other))
    return doubts


def _says(quantity: Quantity) -> str:
    low, high = quantity.reading.printed_range
    if math.isinf(high):
        return f"z > {low:.2f}"
    return (
        f"z < {high:.2f}" if quantity.kind == "p" and not low else f"z = {quantity.reading.z:.2f}"
    )


def _contrasted(one: Quantity, other: Quantity) -> str:
    return f"{quote(one.label)} gives {_says(one)}, but {quote(other.label)} gives {_says(other)}."


def _conflict(one: Quantity, other: Quantity) -> str:
    start = _contrasted(one, other)
    for each in (one, other):
        if each.role == Role.SUPPORTED:
            return f"{start} To be read, {each.question}"
        if each.kind in ("d", "g", "means") and each.reading.reported.sample.groups != 1:
            return f"{start} If the test was paired or n is per group, say so. Or keep only one."
    return f"{start} Keep only the one that is right for the effect."


_NAMES = {"p": "stated p-value", "se": "standard error", "eta": "η²", "statistic": "test statistic"}


def _disagreement(one: Quantity, other: Quantity) -> str:
    """A warning. It holds none of the text, since it goes into reports."""
    first, second = (_NAMES.get(each.kind, each.kind) for each in (one, other))
    if first == second:
        second = "z-value"
    hint = " If the test was paired, say so." if other.kind in ("d", "g", "means") else ""
    return (
        f"The {second} gives {_says(other)}, but the {first} gives {_says(one)}: check the "
        f"figures.{hint}"
    )


def _most_precise(candidates: list[Quantity]) -> Quantity:
    """The narrowest range wins, but a p-value has to be clearly narrower than the rest."""

    def width(quantity: Quantity) -> float:
        reading = quantity.reading
        if quantity.kind != "p":
            return math.inf if quantity.role == Role.SUPPORTED else max(reading.width, 0.001)
        rest = (each.reading.range[0] for each in candidates if each is not quantity)
        if reading.widen and max(rest) > reading.printed_range[1]:
            return math.inf
        return max(2 * reading.width, _PRECISE)

    best = min(candidates, key=width)
    p = next((each for each in candidates if each.kind == "p"), None)
    # Only the p-value knows whether a quotient was t or z, and whether groups were equal.
    is_quotient = best.kind in ("se", "interval") and best.reading.result.t is None
    if p and (is_quotient or best.kind in ("d", "g")):
        (low, high), (least, most) = p.reading.range, best.reading.printed_range
        if most < low - 0.02 or least > high + 0.02:
            return p
    return best


def _reported(
    best: Quantity, candidates: list[Quantity], checks: list[Quantity], doubts: list[str]
) -> Reported:
    """`best`, in the form of a quantity that also has a sign and a scale, where there is one."""
    reading, notes = best.reading, []
    reported = reading.reported
    doubts += best.doubts
    refits = (_refit(each.reading, reading.z) for each in _richer(best, candidates))
    if refitted := next(filter(None, refits), None):
        reported, name = refitted, _NAMES.get(best.kind, best.kind)
        notes.append(f"The {name} is the most precise figure, so the others were fitted to it.")
    elif reading.numbers and best.kind != "statistic":
        least = max((each.reading.range[0] for each in checks if each.kind == "p"), default=0.0)
        if least > reading.z + 0.05 and (refitted := _refit(reading, least)):
            reported = refitted
            doubts.append(
                f"The figures are rounded, so z = {least:.2f} is taken from the bound on p."
            )
        elif best.kind == "se" and reading.printed_range[1] > 2 * reading.printed_range[0] + 1:
            low, high = reading.printed_range
            doubts.append(
                f"So few digits leave z anywhere from {low:.1f} to {high:.1f}: give t or p."
            )
    return with_remarks(reported, notes, doubts)


def _richer(best: Quantity, candidates: list[Quantity]) -> list[Quantity]:
    """The candidates whose form says more than that of `best`, the richest first."""
    others = [each for each in candidates if each is not best]
    standardised = [each for each in others if each.kind in ("d", "dz", "g")]
    if not best.reading.result.signed:
        rest = [each for each in others if each.kind not in ("d", "dz", "g")]
        return standardised + sorted(rest, key=lambda each: each.kind == "statistic")
    if best.kind == "statistic":
        return [each for each in others if each.kind.endswith("ratio")]
    return standardised if best.kind == "interval" else []


def _refit(reading: Reading, z: float) -> Reported | None:
    """What `reading` reports, with its precision set so that it has the z-value `z`."""
    reported, result = reading.reported, reading.result
    if not result.signed or not result.z or not z:
        return None
    size = z if result.df is None else float(z_to_t(z, result.df))
    statistic = math.copysign(size, result.z)
    value = result.effect.value if result.effect else math.nan  # a bare statistic has no effect
    changes: dict[str, Value]
    if reported.form == "estimate":
        changes = {"se": value / statistic}
    elif reported.form == "ci":
        ratio = bool(reported.values["ratio"])
        middle = math.log(value) if ratio else value
        reach = float(critical(0.05) if result.df is None else z_to_t(critical(0.05), result.df))
        limits = [middle + side * reach * middle / statistic for side in (-1, 1)]
        if middle * statistic <= 0 or (ratio and max(map(abs, limits)) > 700):
            return None
        lower, upper = map(math.exp, limits) if ratio else limits
        changes = {"lower": lower, "upper": upper, "level": 0.95, "estimate": value}
    elif reported.form == "correlation":
        changes = {"r": t_to_r(statistic, result.df or 1)}
    elif reported.form == "cohens_d" and result.t:
        changes = {"d": value * statistic / result.t}
    elif result.df is not None:
        sample = reported.sample
        if result.design and result.design.sizes:
            sample = replace(sample, n=None, groups=result.design.sizes)
        return Reported("t", {"t": statistic, "df": result.df}, sample, reported.notes)
    else:
        return Reported("z", {"z": statistic}, reported.sample)
    return replace(reported, values={**reported.values, **changes})
