"""How a study's sample is divided, and what its degrees of freedom say about that."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from .checks import Groups, check_groups, check_size, check_unit, count_of

PARTICIPANTS = "participants"
EVENTS = "give its number of events as n, with the unit “events”."
TESTS = ("student", "welch", "mixed")

Basis = Literal["known", "implied", "assumed"]


@dataclass(frozen=True)
class Design:
    """A study's groups.

    Attributes
    ----------
    groups
        The number of groups or cells; 1 for pairs or one group.
    sizes
        Their sizes, where those were given. Otherwise they are taken to be equal.
    basis
        "known"; "implied" by a hint such as “2 × 2”; or "assumed" for want of any. `groups=`
        settles the last two.
    weights
        Those of a contrast of the groups' means, whose positive ones add up to 1.
    """

    groups: int
    sizes: tuple[int, ...] | None = None
    basis: Basis = "known"
    weights: tuple[float, ...] | None = field(default=None, repr=False)

    @property
    def shares(self) -> tuple[int, ...]:
        """The groups' relative sizes."""
        return self.sizes or (1,) * self.groups


@dataclass(frozen=True)
class Sample:
    """What was said of a sample. None stands for what was not."""

    n: int | None = None
    groups: Groups | None = None
    unit: str = PARTICIPANTS
    implied: bool = False  # `groups` comes from a hint

    def __post_init__(self) -> None:
        n = None if self.n is None else check_size("n", self.n)
        groups = None if self.groups is None else check_groups(self.groups)
        if isinstance(groups, tuple):
            if n not in (None, sum(groups)):
                raise ValueError(f"The groups add up to {sum(groups)}, but n = {n} was given.")
            n = check_size("n", sum(groups))
        if n and groups and n <= count_of(groups):
            raise ValueError(f"n = {n} is too few for {count_of(groups)} groups: give the total.")
        for name, value in (("n", n), ("groups", groups), ("unit", check_unit(self.unit))):
            object.__setattr__(self, name, value)

    @property
    def design(self) -> Design | None:
        if self.groups is None:
            return None
        sizes = self.groups if isinstance(self.groups, tuple) else None
        return Design(count_of(self.groups), sizes, "implied" if self.implied else "known")


class Settled(NamedTuple):
    """The sample behind a t-test, with what had to be assumed and what is in doubt."""

    n: int | None
    design: Design
    note: str = ""
    doubt: str = ""


def settle(df: float, sample: Sample, test: str) -> Settled:
    """The size and the design of a t-test with `df` degrees of freedom."""
    n, design = sample.n, sample.design or _likely_design(df, sample.n, test)
    adjusted = test != "student" or not df.is_integer()
    if n is None and adjusted:
        return Settled(None, design)
    if n is None:
        n = check_size("df plus the number of groups", df + design.groups)
        groups = {1: "pairs or one group", 2: "two groups"}.get(design.groups)
        groups = groups or f"{design.groups} cells"
        note = f"No n was given, so n = df + {design.groups} = {n} was taken, as for {groups}."
        return Settled(n, design, note)
    if df >= n and design.groups == 1 and (design.basis == "known" or test == "mixed"):
        note = "The degrees of freedom count repeated measures: keep as many of those for each."
        return Settled(n, design, note)
    return Settled(n, design, doubt=_misfit(df, n, design.groups, adjusted, test))


def _likely_design(df: float, n: int | None, test: str) -> Design:
    if test == "welch":
        return Design(2)
    if n is not None and n == df + 1:
        return Design(1)
    if test == "mixed" or (n is not None and df >= n and 2 * n != df + 2):
        return Design(1, basis="assumed")
    return Design(2, basis="assumed")


def _misfit(df: float, n: int, groups: int, adjusted: bool, test: str) -> str:
    start = f"n = {n:,} does not fit {df:g} degrees of freedom"
    if groups > 1 and groups * n == df + groups:
        return f"{start}: it looks like the size of one group. Give the total, {groups * n:,}."
    if df > n - groups and test != "mixed":
        return (
            f"{start}, unless the test counted repeated measures. Check that n is the total, "
            "and say how many groups there were."
        )
    if df < (0.25 if adjusted else 0.8) * n - groups - 1:
        return (
            f"{start}. If the test counted clusters or a subgroup, give the number of those as n: "
            "adding participants to the same clusters does not give the planned power."
        )
    return ""


def variance_per_unit(shares: tuple[int, ...], design: Design | None = None) -> float:
    """n times the variance of the contrast of a `design`, in groups of these relative sizes.

    Without weights, it is a contrast of all groups: 1 for one group, and 4 for two equal ones.

    >>> variance_per_unit((1,)), variance_per_unit((1, 1)), variance_per_unit((20, 80))
    (1.0, 4.0, 6.25)
    """
    total, weights = sum(shares), (design and design.weights) or (1,) * len(shares)
    return sum(total * weight**2 / share for weight, share in zip(weights, shares, strict=True))


def trend_weights(groups: int) -> list[float]:
    """The weights of a linear trend over equally spaced groups.

    >>> trend_weights(3), trend_weights(4)
    ([-1.0, 0.0, 1.0], [-3.0, -1.0, 1.0, 3.0])
    """
    return [(2 * at + 1 - groups) / (1 + groups % 2) for at in range(groups)]


def weights_of_pair(pair: Sequence[float], groups: int) -> list[float]:
    """The weights of the first group of `pair` minus the second. Groups count from 1."""
    places = range(1, groups + 1)
    if len(pair) != 2 or len(set(pair) & set(places)) != 2:
        raise ValueError(f"Name two different groups from 1 to {groups}, such as {groups}; 1.")
    return [(place == pair[0]) - (place == pair[1]) for place in places]
