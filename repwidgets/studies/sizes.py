"""Between the relative sample size c and numbers of participants."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from .study import FISHER_OFFSET, Study, check_size, check_study

SMALLEST_N = 10  # no plan goes below this
SMALL_N = 30  # below this, the normal approximation is poor


@dataclass(frozen=True)
class Scale:
    """n = offset + c (n_o - offset), where the offset is 3 on Fisher's scale and 0 elsewhere."""

    n_o: Any
    offset: Any

    @classmethod
    def of(cls, study: Study) -> "Scale":
        return cls(check_study("original study", study), 0 if study.r is None else FISHER_OFFSET)

    def n(self, c: Any) -> Any:
        return self.offset + c * (self.n_o - self.offset)

    def c(self, n: Any) -> Any:
        return (n - self.offset) / (self.n_o - self.offset)

    def f(self, n_i: Any, n: Any) -> Any:
        return (n_i - self.offset) / (n - self.offset)

    def needed(self, c: Any) -> Any:
        """The whole participants that give at least `c`, and never fewer than `SMALLEST_N`."""
        return np.maximum(round_up(self.n(c)), SMALLEST_N)


def round_up(n: Any) -> Any:
    """The next whole number, not counting the last bits of a float."""
    return np.ceil(n - 1e-9)


def allocation(study: Study, groups: int | None) -> tuple[int, ...] | None:
    """The groups' relative sizes: `groups` equal ones, or else the original's if it is known."""
    if groups is None:
        return study._groups
    if check_size("groups", groups, least=1) > 100:
        raise ValueError(f"groups must be at most 100, but got {groups}.")
    known = 1 if study._paired else len(study._groups or ())
    if (study._paired or known > 1) and groups != known:
        design = "is paired or has one group" if study._paired else f"has {known} groups"
        raise ValueError(
            f"The original {design}, and its effect size does not carry over to another design: "
            "leave the groups as in the original."
        )
    return (1,) * int(groups)


def split(n: float, shares: tuple[int, ...] | None, *, down: bool = False) -> tuple[int, ...]:
    """The whole groups that make up at least `n`, or with `down` at most `n`."""
    shares = shares or (1,)
    exact = (n * share / sum(shares) for share in shares)
    return tuple(math.floor(size + 1e-9) if down else int(round_up(size)) for size in exact)


def in_words(sizes: tuple[int, ...]) -> str:
    """A sample size that cannot be mistaken for one per group.

    >>> in_words((26, 26)), in_words((85,))
    ('26 per group, 52 in total', '85 participants in total')
    """
    if len(sizes) == 1:
        return f"{sizes[0]:,} participants in total"
    each = " and ".join(f"{size:,}" for size in (sizes[:1] if len(set(sizes)) == 1 else sizes))
    return f"{each} per group, {sum(sizes):,} in total"
