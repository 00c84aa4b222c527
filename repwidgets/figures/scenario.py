"""The numbers that a plot is drawn for."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from ..core.arrays import Floats
from ..core.methods import Power
from ..core.parameters import Options
from ..core.problem import Problem


@dataclass(frozen=True)
class Scenario:
    """A replication in z units, with the `target` power and the `futility` threshold."""

    t_o: float
    t_i: float
    c: float
    f: float
    alpha: float
    shrinkage: float
    heterogeneity: float
    target: float
    futility: float

    @property
    def options(self) -> Options:
        """The keywords of the formulas."""
        return {
            "alpha": self.alpha,
            "shrinkage": self.shrinkage,
            "heterogeneity": self.heterogeneity,
        }

    def power(self, kind: Power) -> float:
        """The power of this scenario."""
        return float(self.powers(kind, {}))

    def problem(self, kind: Power) -> Problem:
        return Problem.of(kind.method, self.t_o, **self.options)

    def boundary(self, kind: Power) -> float:
        """The interim z-value at the futility threshold; NaN if there is no single one."""
        problem = self.problem(kind)
        if not problem.has_one_boundary(self.c):
            return math.nan
        return float(problem.boundary(self.c, self.f, self.futility))

    def powers(self, kind: Power, changes: Mapping[str, Floats]) -> Floats:
        """The power with `changes`, which may be arrays, in place of some of its numbers."""
        own: dict[str, Floats] = vars(self) | dict(changes)
        problem = Problem.of(kind.method, own["t_o"], *(own[name] for name in self.options))
        if kind.interim:
            return problem.interim_power(own["t_i"], own["c"], own["f"])
        return problem.power(own["c"])
