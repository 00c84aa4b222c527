"""The labelled figures of one result, from a text or a row, and what they report together."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from ..design import Sample
from ..forms import RATIOS, PrintedEstimate, Reported
from .effect_sizes import EffectSize, effect_quantity
from .estimates import Estimate, estimate_quantity
from .groups import Means, counts_quantity, means_quantity, percentages_quantity
from .pvalues import PValue, p_quantities
from .quantity import NoResultError, Quantity, Role, SeveralError, with_remarks
from .reconcile import reconcile
from .statistics import Found, correlation_quantity, statistic_quantity
from .text import Printed

FORMS = (
    "t(38) = 2.5; F(1, 38) = 6.3; χ²(1) = 5.6; z = 2.4; r = .30; p = .02; d = 0.5; "
    "b = 0.3, SE = 0.1; OR = 1.5, 95% CI [1.1, 2.0]; 30/50 vs 18/50"
)
Obstacles = list[tuple[str, ValueError]]
"""The kinds of quantities that gave no z, and why."""


@dataclass
class Findings:
    """What was printed about one result."""

    sample: Sample
    test: Found | None = None
    kind_of_test: str = "student"
    equivalent_z: Found | None = None  # beside a test with its df
    correlation: Found | None = None
    df: float | None = None  # of an estimate's t-test, where no statistic has them
    p_values: Sequence[PValue] = ()
    starred: bool = False
    effect_sizes: Sequence[EffectSize] = ()
    estimates: Sequence[Estimate] = ()
    means: Means | None = None
    counts: tuple[int, int, int, int] | None = None
    adjusted: bool = False  # the test is not that of the counts
    percentages: tuple[Printed, ...] = ()


def result_of(found: Findings, *, strict: bool = False) -> tuple[Quantity, Reported]:
    """The quantity that decides, and what is reported. `strict` is as in `reconcile`."""
    notes = []
    if _is_paired(found):
        found = replace(found, sample=replace(found.sample, groups=1, implied=False))
        notes.append("d is t/√(df + 1), which shows a paired or one-sample test.")
    quantities, obstacles = _quantities(found)
    tested = any(each.role == Role.TEST for each in quantities)
    alone = all(each.role == Role.LOOSE for each in quantities)
    try:
        quantities += p_quantities(found.p_values, found.sample, alone, found.starred)
    except ValueError as error:
        if strict or not tested:
            raise
        obstacles.append(("p", error))
    if not tested:
        _check_obstacles(quantities, obstacles, bool(found.p_values))
    best, reported = reconcile(quantities, strict)
    doubts, n = [], found.sample.n
    if tested and any(kind in ("p", "estimate") for kind, _ in obstacles):
        doubts.append("A p-value or an estimate beside the statistic is not valid: check it.")
    if reported.form == "z" and n and best.reading.z**2 > 9 * n:
        doubts.append(f"z is implausibly large for n = {n:,}: check that it is a test statistic.")
    if found.estimates and not obstacles:
        reported = replace(reported, printed=_printed_estimate(found))
    return best, with_remarks(reported, notes, doubts)


def _is_paired(found: Findings) -> bool:
    """Whether d is that of pairs, and not that of two groups, where no design is given."""
    test, sample = found.test, found.sample
    d = next((each.value for each in found.effect_sizes if each.name == "d"), None)
    if not (d and test and test.name == "t" and test.df and test.df[0].is_integer()):
        return False
    t, df = test.values[0], test.df[0]
    slack = (d.high - d.low) / 2 + (t.high - t.low) / math.sqrt(df + 1)
    paired, two = (
        abs(abs(d.value) - abs(t.value) * se) for se in ((df + 1) ** -0.5, 2 * (df + 2) ** -0.5)
    )
    is_open = sample.groups is None and found.kind_of_test == "student"
    return is_open and sample.n in (None, df + 1) and paired <= slack < two


def _definitions(found: Findings) -> Iterator[tuple[str, Callable[[], Quantity | None]]]:
    """The kind of each quantity beside the test, and the way to its z-value."""
    sample, df = found.sample, found.test.error_df if found.test else None
    if found.correlation:
        yield "r", partial(correlation_quantity, found.correlation, sample, found.test)
    for estimate in found.estimates:
        yield (
            "estimate",
            partial(estimate_quantity, estimate, found.estimates, sample, df or found.df),
        )
    for effect in found.effect_sizes:
        yield "effect", partial(effect_quantity, effect, sample, df)
    if found.means and not df:
        yield "groups", partial(means_quantity, found.means, sample)
    if found.counts:
        role = Role.LOOSE if found.adjusted or df else Role.CHECK if found.estimates else Role.FIRM
        yield "groups", partial(counts_quantity, found.counts, sample, role)
    elif found.percentages:
        yield "groups", partial(percentages_quantity, found.percentages, sample)


def _quantities(found: Findings) -> tuple[list[Quantity], Obstacles]:
    tests = filter(None, (found.test, found.equivalent_z))
    quantities = [
        statistic_quantity(each, found.sample, found.kind_of_test).checked() for each in tests
    ]
    obstacles: Obstacles = []
    for kind, define in _definitions(found):
        try:
            if quantity := define():
                quantities.append(quantity.checked())
        except ValueError as error:
            obstacles.append((kind, error))
    return quantities, obstacles


def _check_obstacles(quantities: list[Quantity], obstacles: Obstacles, has_p: bool) -> None:
    """Without a test statistic, raise the reason why a better quantity gave no z."""
    firm = [each for each in quantities if each.role == Role.FIRM]
    for kind, error in obstacles:
        if kind == "estimate" or (kind == "r" and all(each.kind == "p" for each in firm)):
            raise error
    usable = [each for each in quantities if each.role != Role.CHECK or each.question]
    if not usable or (not firm and obstacles and not has_p):
        if obstacles:
            raise obstacles[0][1]
        raise NoResultError(f"it holds none of the forms that are read: {FORMS}.")
    seen: dict[str, Quantity] = {}
    for each in quantities:
        first = seen.setdefault(each.kind, each)
        if first.reading.numbers != each.reading.numbers:
            raise SeveralError("estimate", first.label, each.label)


def _printed_estimate(found: Findings) -> PrintedEstimate | None:
    """The estimate, if there is just one."""
    own = [each for each in found.estimates if each.value and each.kind != "index"]
    values = {each.value.value for each in own if each.value}
    errors = [each.se.value for each in own if each.se and each.spread in ("se", "column")]
    interval = next((each for each in own if each.limits), None)
    if len(values) != 1 or not (errors or interval):
        return None
    (value,) = values
    names = [each.name for each in found.effect_sizes if each.value.value == value]
    names = [name for name in (own[0].kind, *names) if name in ("d", "dz", "g", *RATIOS)]
    limits = sorted(limit.value for limit in interval.limits or ()) if interval else ()
    printed = PrintedEstimate(
        (*names, "estimate")[0], value, errors[0] if errors else None, *limits
    )
    return replace(printed, level=interval.level) if interval and interval.level else printed
