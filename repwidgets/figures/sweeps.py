"""What can run along the x axis of a plot of power."""

import math

import numpy as np

from ..core.arrays import Array, Floats
from ..core.parameters import PARAMETERS
from ..core.pvalues import p_to_z, z_to_p
from .ranges import Range
from .scenario import Scenario

POINTS = 161


class Sweep:
    """One of a scenario's own numbers."""

    def __init__(self, name: str, interim: bool = False) -> None:
        self.name, self.interim = name, interim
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
        Sweep("c"),
        Sweep("t_o"),
        _PValue("p_o"),
        Sweep("shrinkage"),
        Sweep("t_i", interim=True),
        Sweep("f", interim=True),
        _StillToCollect("c_j", interim=True),
    )
}
