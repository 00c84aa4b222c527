"""Two groups' own figures in a text: counts, percentages, and means with their spread."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..design import Sample
from ..forms import Reported
from ..numerals import read_number
from ..result import Result
from .quantity import NoResultError, Quantity, Range, Reading, Role, maker
from .text import NUMBER, START, Printed, Text

_COUNT = r"\d{1,3}(?:[, ]\d{3})+|\d+"
_PERCENT = r"(?: ?[(\[][\d.,]+ ?%[)\]])?"
_SHARE = re.compile(
    rf"(?<![\w./])(?<!\d,)({_COUNT})(?: [a-z]+)?{_PERCENT}"
    rf"(?: ?/ ?| (?:out )?of (?:the )?)({_COUNT})"
    r"(?![.,]?\d|/| ?%)"
)
_VERSUS = r"(?:vs\.?|versus|v\.?|compared (?:with|to)|against)"
_PERCENTAGES = re.compile(
    rf"(?<![\w.,-])(\d[\d.,]{{0,6}}) ?%[^\d%]{{0,60}}?{_VERSUS} [^\d%]{{0,20}}(\d[\d.,]{{0,6}}) ?%"
)
_SD = r"(?:s\.? ?d\.?|standard deviation)(?:_?[a-z12]{1,12}(?= ?=))?"
_MEAN_SD = re.compile(
    rf"(?<![\w.,])(?P<mean>{NUMBER})(?: ?%| [a-z/]{{1,12}})?"
    rf"[ ,;(\[±]{{1,4}}{_SD}[ =:,]{{0,3}}(?P<sd>{NUMBER})"
)
_MEAN_SPREAD = re.compile(
    rf"{START}(?<![.,])(?P<mean>{NUMBER}) ?(?:%? ?± ?|\((?=[\d.]+\)))(?P<sd>{NUMBER})"
)

_LIST = rf"{NUMBER}(?:, {NUMBER})*"
_CONTRAST = re.compile(
    rf"contrast: m = (?P<means>{_LIST}); sd = (?P<sds>{_LIST}); n = (?P<ns>{_LIST}); "
    rf"weights = (?P<weights>{_LIST})$"
)
_BEFORE = re.compile(
    r"\b(?:pre(?:\b|test|treat|interv|op)|before|baseline"
    r"|t(?:ime ?)?[01]\b|at (?:intake|admission))"
)
_AFTER = re.compile(
    r"\b(?:post|after|follow-? ?up|later|t(?:ime ?)?2\b|discharge|to (?:week|month|day))"
)


@dataclass(frozen=True)
class Means:
    """Two means, each with a spread. `sure` says that those are standard deviations."""

    label: str
    numbers: tuple[Printed, ...]
    sure: bool = True
    repeated: bool = False  # they are of one group at two times


def take_counts(text: Text) -> tuple[int, int, int, int] | None:
    """Take "a of n₁ versus c of n₂" out of `text`."""
    shares = list(_SHARE.finditer(text.rest))
    counts = [int(re.sub("[, ]", "", digits)) for share in shares for digits in share.groups()]
    if len(shares) != 2 or counts[0] > counts[1] or counts[2] > counts[3]:
        return None
    for share in shares:
        text.remove(*share.span())
    a, n_1, c, n_2 = counts
    return a, n_1, c, n_2


def counts_quantity(counts: tuple[int, int, int, int], sample: Sample, role: Role) -> Quantity:
    """What two groups' counts say about z."""
    a, n_1, c, n_2 = counts
    label = f"{a}/{n_1} vs {c}/{n_2}"
    if sample.groups == 1:
        raise ValueError(f"the counts {label} are of pairs: give McNemar's χ² or its p-value.")
    if sample.n not in (None, n_1 + n_2):
        raise ValueError(f"its groups add up to {n_1 + n_2}, but n = {sample.n} was given.")
    make = maker("counts", Sample(unit=sample.unit), a=a, b=n_1 - a, c=c, d=n_2 - c)

    def or_corrected(span: Range, result: Result) -> Range:
        """Fisher's and Yates' tests give less."""
        gap = abs(a / n_1 - c / n_2)
        kept = max(1 - (1 / n_1 + 1 / n_2) / 2 / gap, 0) if gap else 0
        if role == Role.CHECK:  # beside an estimate, which may allow for strata or centres
            return 0.8 * span[0] * kept, 1.2 * span[1]
        return span[0] * kept, span[1]

    return Quantity("counts", label, (Reading(make, widen=or_corrected),), role)


def find_percentages(text: Text) -> tuple[Printed, ...]:
    """The two shares of "37% vs 23%", or none."""
    found = list(_PERCENTAGES.finditer(text.rest)) if "%" in text.rest else []
    return (
        tuple(Printed.of(each, text.mark) for each in found[0].groups()) if len(found) == 1 else ()
    )


def percentages_quantity(shares: tuple[Printed, ...], sample: Sample) -> Quantity | None:
    """What two percentages say about z."""
    if sample.groups == 1:
        return None
    label = f"{shares[0].value:g}% vs {shares[1].value:g}%"
    n_1, n_2 = _two_sizes(sample, label)

    def make(first: float, second: float) -> Reported:
        a, c = round(first / 100 * n_1), round(second / 100 * n_2)
        cells = {"a": a, "b": n_1 - a, "c": c, "d": n_2 - c}
        return Reported("counts", cells, Sample(unit=sample.unit))

    doubt = f"The percentages were taken as shares of groups of {n_1} and {n_2}."
    return Quantity("percentages", label, (Reading(make, shares),), Role.LOOSE, doubts=(doubt,))


def take_means(text: Text) -> Means | None:
    """Take two means with their spreads out of `text`."""
    found, sure = list(text.take(_MEAN_SD)), True
    if not found:
        found = list(_MEAN_SPREAD.finditer(text.rest))
        sure = bool(re.search(rf"{START}{_SD}(?![a-z])", text.whole))
    if len(found) != 2:
        return None
    numbers = tuple(
        Printed.of(match[name], text.mark) for match in found for name in ("mean", "sd")
    )
    repeated = bool(_BEFORE.search(text.whole) and _AFTER.search(text.whole))
    return Means(" and ".join(match[0] for match in found), numbers, sure, repeated)


def contrast_text(*lists: Sequence[float]) -> str:
    """The text of a contrast, from its means, SDs, sizes and weights."""
    written = (", ".join(f"{number:.12g}" for number in numbers) for numbers in lists)
    return "contrast: M = {}; SD = {}; n = {}; weights = {}".format(*written)


def contrast_in(text: Text, unit: str) -> Reported | None:
    """What "contrast: M = 4, 5, 7; SD = …; n = …; weights = -1, 0, 1" reports."""
    match = _CONTRAST.search(text.whole)
    if match is None:
        return None
    lists = {name: listed.split(", ") for name, listed in match.groupdict().items()}
    values = {name: tuple(read_number(each, text.mark) for each in lists[name]) for name in lists}
    return Reported("contrast", values, Sample(unit=unit))


def means_quantity(means: Means, sample: Sample) -> Quantity | None:
    """What two independent groups' means say about z."""
    m1, sd1, m2, sd2 = (f"{number.value:g}" for number in means.numbers)
    written = f"M = {m1} (SD = {sd1}) vs M = {m2} (SD = {sd2})"
    if means.repeated or sample.groups == 1:
        raise NoResultError("paired means and their SDs do not give the test: give its t, p or dz.")
    if sample.design and sample.design.groups != 2:
        return None
    if not means.sure:
        raise ValueError(
            f"it is unclear if {sd1} and {sd2} are standard deviations. If so, write {written}."
        )
    n1, n2 = _two_sizes(sample, written)
    notes = (
        () if sample.design else ("The means were taken to be of two independent, equal groups.",)
    )
    plain = replace(sample, n=None, groups=None)
    make = maker("means", plain, "m1", "sd1", "m2", "sd2", notes=notes, n1=n1, n2=n2)
    return Quantity("means", means.label, (Reading(make, means.numbers),))


def _two_sizes(sample: Sample, written: str) -> tuple[int, int]:
    if isinstance(sample.groups, tuple) and len(sample.groups) == 2:
        return sample.groups[0], sample.groups[1]
    if sample.n is None:
        raise ValueError(f"it needs the groups' sizes, as in {written}, n1 = 20, n2 = 20.")
    return math.ceil(sample.n / 2), sample.n // 2
