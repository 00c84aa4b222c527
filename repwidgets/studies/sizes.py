"""Between the relative sample size c and numbers of participants."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

SMALLEST_N = 10  # no plan goes below this


@dataclass(frozen=True)
class SizeScale:
    """n = k offset + c (n_o - offset), where the offset is 3 on Fisher's scale and 0 elsewhere.

    k is the number of `sites` that each give an estimate of their own.
    """

    n_o: Any
    offset: Any
    sites: Any = 1

    def n(self, c: Any) -> Any:
        return self.sites * self.offset + c * (self.n_o - self.offset)

    def c(self, n: Any) -> Any:
        return (n - self.sites * self.offset) / (self.n_o - self.offset)

    def f(self, n_i: Any, n: Any) -> Any:
        return (n_i - self.offset) / (n - self.offset)

    def needed(self, c: Any, groups: Any = 1, sites: int = 1) -> Any:
        """The size in equal `groups` at each site that gives `c`, and is not below the minimum."""
        step = groups * sites
        least = np.maximum(smallest(groups), 2 * groups * self.sites)
        return step * round_up(np.maximum(self.n(c), least) / step)


def smallest(groups: Any) -> Any:
    """The smallest sample that is planned: `SMALLEST_N`, and two for each group."""
    return np.maximum(SMALLEST_N, 2 * groups)


def round_up(n: Any) -> Any:
    """The next whole number, not counting the last bits of a float."""
    return np.ceil(n - 1e-9)


def split(n: float, shares: tuple[int, ...], *, down: bool = False) -> tuple[int, ...]:
    """The whole groups that make up at least `n`, or with `down` at most `n`."""
    exact = (n * share / sum(shares) for share in shares)
    return tuple(math.floor(size + 1e-9) if down else int(round_up(size)) for size in exact)
