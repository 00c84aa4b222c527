"""A sequential design beside the fixed one, in participants."""

import math
from dataclasses import dataclass

import numpy as np

from ..core.methods import Method
from ..core.problem import Problem
from ..core.sequential import Characteristics, Look, SequentialDesign
from ..studies.sizes import SMALLEST_N, round_up
from ..studies.study import Study
from . import cautions
from .accuracy import SMALL_N
from .cautions import Caution
from .spec import Assumptions


@dataclass(frozen=True)
class DesignSummary:
    """A design under a prior, for an original of `n_o` participants in `groups`; n = c n_o.

    `restored_c` and `fixed_c` give the `target` power with and without looks. The first is None
    where the bounds would cross at that size.
    """

    design: SequentialDesign
    assumptions: Assumptions
    target: float
    n_o: int
    groups: int
    expected: Characteristics
    null: Characteristics
    error_ignoring_futility: float
    fixed_power: float
    fixed_c: float
    restored_c: float | None

    def n(self, c: float) -> int:
        """The participants, in total, at the relative size `c`."""
        return int(round_up(c * self.n_o))

    @property
    def original(self) -> Study:
        return Study(self.design.t_o, self.n_o)

    @property
    def looks(self) -> tuple[Look, ...]:
        return self.design.bounds(max(self.n(self.design.c), 1), self.groups)

    @property
    def cautions(self) -> list[Caution]:
        found = cautions.about_original(self.original, self.assumptions)
        if min(self.n_o, self.looks[0].n) < SMALL_N:
            found.append(Caution.SMALL_SAMPLE)
        return found


def summarise(
    design: SequentialDesign, method: Method, target: float, n_o: int, groups: int
) -> DesignSummary:
    """Work out how `design` behaves under the prior of `method`, and with no effect."""
    s, h = design.shrinkage, design.heterogeneity
    assumed = Assumptions(method, alpha=design.alpha, shrinkage=s, heterogeneity=h)
    problem = Problem.of(method, design.t_o, design.alpha, s, h)
    least = SMALLEST_N / n_o
    try:
        restored = max(design.relative_sample_size(target, method), least)
    except ValueError:
        restored = math.nan
    fixed = np.asarray(problem.size(target)).item()
    return DesignSummary(
        design,
        assumed,
        target,
        n_o,
        groups,
        expected=design.characteristics(method),
        null=design.characteristics("null"),
        error_ignoring_futility=design.type_one_error(futility_obeyed=False),
        fixed_power=float(problem.power(design.c)),
        fixed_c=max(fixed, least),
        restored_c=None if math.isnan(restored) else restored,
    )
