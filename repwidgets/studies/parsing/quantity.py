"""A quantity in a text, and the range of z-values that its printed digits allow."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property
from itertools import product

from ...core.tdist import one_t_to_z
from ..design import Sample
from ..forms import Reported, Value, convert
from ..numerals import quote
from ..result import Result
from .text import Printed

Range = tuple[float, float]
CONTRAST_FORM = "Three or more groups"
_FEWEST_DF = 10  # what a t-test is allowed where nothing says how large it was


class OmnibusError(ValueError):
    """The test compares three or more groups at once."""

    def __init__(self, sign: str) -> None:
        super().__init__(
            f"{sign}, so it is an omnibus test. It says only that the groups differ somehow, and a "
            "replication needs a direction. Give the contrast that the claim rests on: its t or "
            f"F(1, df), or the groups' means, in the form “{CONTRAST_FORM}” or Study.from_contrast."
        )


class SeveralError(ValueError):
    """There is more than one result."""

    def __init__(self, what: str, one: str, other: str) -> None:
        super().__init__(
            f"it holds more than one {what}, {quote(one)} and {quote(other)}. Keep only the result "
            "to replicate."
        )


class NoResultError(ValueError):
    """There are figures, but none is a test of an effect."""


class ConflictError(ValueError):
    """Two quantities cannot be of the same test."""


class Role(Enum):
    """How much a quantity counts."""

    TEST = auto()  # a test statistic with its df: it stands as printed
    FIRM = auto()  # it must agree with the others, and the most precise wins
    SUPPORTED = auto()  # the same, but it means nothing unless a firm one bears it out
    LOOSE = auto()  # it may describe something else, so it serves only for want of a firm one
    BOUND = auto()  # p < ...
    CHECK = auto()  # it can contradict the others, but is no result itself


@dataclass(frozen=True)
class Reading:
    """One way to read a quantity: `make` turns its `numbers` into what was reported.

    `allows` replaces the range that the digits give, and `widen` extends it to the other tests
    that may stand behind the same numbers.
    """

    make: Callable[..., Reported]
    numbers: tuple[Printed, ...] = ()
    allows: Range | None = None
    widen: Callable[[Range, Result], Range] | None = None

    @cached_property
    def reported(self) -> Reported:
        return self.make(*(number.value for number in self.numbers))

    @cached_property
    def result(self) -> Result:
        return convert(self.reported)

    @property
    def z(self) -> float:
        """The size of the z-value with the quantity's own p-value."""
        return abs(self.result.test_z)

    @cached_property
    def printed_range(self) -> Range:
        if self.allows:
            return self.allows
        found = [self.result.test_z]
        for corner in product(*((number.low, number.high) for number in self.numbers)):
            try:
                found.append(convert(self.make(*corner)).test_z)
            except (ValueError, ArithmeticError):  # a corner outside the quantity's domain
                continue
        sizes = [abs(z) for z in found]
        return 0.0 if min(found) < 0 < max(found) else min(sizes), max(sizes)

    @property
    def range(self) -> Range:
        return self.widen(self.printed_range, self.result) if self.widen else self.printed_range

    @property
    def width(self) -> float:
        return self.printed_range[1] - self.printed_range[0]


@dataclass(frozen=True)
class Quantity:
    """Something printed that says how large z is.

    With several `readings`, the other quantities must settle which is meant. `question` is the
    error if they do not, or if a quantity that needs support has none. With a `guess`, the first
    reading is taken instead, and that is any warning. `alone` is a warning for when nothing bears
    the quantity out.
    """

    kind: str
    label: str
    readings: tuple[Reading, ...]
    role: Role = Role.FIRM
    question: str = ""
    guess: str | None = None
    alone: str = ""
    doubts: tuple[str, ...] = ()

    @property
    def reading(self) -> Reading:
        return self.readings[0]

    def checked(self) -> "Quantity":
        """This quantity, or the ValueError that says why it has no z-value."""
        if math.isnan(self.reading.z):
            raise ValueError(f"{quote(self.label)} gives no z-value.")
        return self


def maker(
    form: str, sample: Sample, *names: str, notes: tuple[str, ...] = (), **fixed: Value
) -> Callable[..., Reported]:
    """A `Reading.make` that gives its numbers the `names`."""

    def make(*numbers: float) -> Reported:
        values: Mapping[str, Value] = {**dict(zip(names, numbers, strict=True)), **fixed}
        return Reported(form, values, sample, notes)

    return make


def or_students(span: Range, result: Result) -> Range:
    """A quotient that was taken as z may have been a t-value."""
    if result.t is not None:
        return span[0], max(span[1], abs(result.t))
    return one_t_to_z(span[0], fewest_df(result)), span[1]


def fewest_df(result: Result) -> float:
    return max(result.n - 2, 2) if result.n else _FEWEST_DF


def gap(one: Reading, other: Reading) -> float:
    """How far apart two readings are, as a share of what the choice of test can explain."""
    if not (one.allows or other.allows) and abs(one.z - other.z) < 0.05:
        return 0.0
    if other.allows and not one.allows and other.allows[0] <= one.z <= other.allows[1]:
        return 0.0
    (low, high), (other_low, other_high) = one.range, other.range
    nearer = min(high, other_high)
    apart = max(low, other_low) - nearer
    if apart <= 0 or math.isinf(nearer):
        return 0.0
    return apart / (0.03 + 0.03 * nearer + 0.004 * max(nearer - 3, 0) ** 3)


def with_remarks(reported: Reported, notes: list[str], doubts: list[str]) -> Reported:
    if not (notes or doubts):
        return reported
    return replace(reported, notes=(*reported.notes, *notes), doubts=(*reported.doubts, *doubts))
