"""The numbers that a plot is drawn for, and which of them can run along its x axis."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ..core.arrays import Array, Floats
from ..core.methods import Power
from ..core.parameters import PARAMETERS, Options
from ..core.problem import Problem
from ..core.pvalues import p_to_z, z_to_p
from .ranges import Range

POINTS = 161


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


class Sweep:
    """One of a scenario's own numbers."""

    def __init__(self, name: str, words: str, interim: bool = False) -> None:
        self.name, self.words, self.interim = name, words, interim
        parameter = PARAMETERS[name]
        self.label, self.usual, self.step = parameter.label, parameter.usual, parameter.step

    def position(self, scenario: Scenario) -> float:
        """Where the scenario stands on the axis."""
        return float(getattr(scenario, self.name))

    def inputs(self, scenario: Scenario, x: Floats) -> dict[str, Floats]:
        """The scenario's numbers that differ at `x`."""
        return {self.name: x}

    def grid(self, span: Range) -> Array:
        """The x values to draw, close together where power changes fast."""
        even = np.linspace(0, 1, POINTS)
        spaced = {"c": even**2, "c_j": even**2, "f": np.sin(even * np.pi / 2) ** 2}
        return np.asarray(np.interp(spaced.get(self.name, even), (0, 1), span))

    def rounded(self, x: float) -> float:
        """Where a point that is dragged to `x` comes to rest."""
        return round(round(x / self.step) * self.step, 12)


class _PValue(Sweep):
    def position(self, scenario: Scenario) -> float:
        return float(z_to_p(scenario.t_o))

    def inputs(self, scenario: Scenario, x: Floats) -> dict[str, Floats]:
        return {"t_o": math.copysign(1, scenario.t_o + 0.0) * p_to_z(x)}

    def grid(self, span: Range) -> Array:
        return span[1] * np.linspace(0.001, 1, POINTS) ** 3

    def rounded(self, x: float) -> float:
        return float(f"{max(x, 1e-5):.2g}")


class _StillToCollect(Sweep):
    def position(self, scenario: Scenario) -> float:
        return scenario.c * (1 - scenario.f)

    def inputs(self, scenario: Scenario, x: Floats) -> dict[str, Floats]:
        collected = scenario.c * scenario.f
        return {"c": collected + x, "f": collected / (collected + x) if collected else 0.0}


SWEEPS = {
    sweep.name: sweep
    for sweep in (
        Sweep("c", "sample size"),
        Sweep("t_o", "original z-value"),
        _PValue("p_o", "original p-value"),
        Sweep("shrinkage", "shrinkage"),
        Sweep("t_i", "interim z-value", interim=True),
        Sweep("f", "fraction completed", interim=True),
        _StillToCollect("c_j", "sample still to collect", interim=True),
    )
}
