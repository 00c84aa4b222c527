"""Power curves."""

from contextlib import suppress
from typing import TYPE_CHECKING

import numpy as np

from ...core.arrays import Array
from ...core.methods import Power
from ...figures.curves import Curves, scenario_figure, swept
from ...figures.figure import Figure
from ...figures.ranges import Range, settled
from ...figures.scenario import SWEEPS
from ..controls.fields import Menu
from ..parts import row
from ..state.model import Methods, ReplicationModel, methods_setting, scenario_of, shown_kinds
from ..state.settings import Setting, SettingError, option
from .plot import Plot

if TYPE_CHECKING:
    import pandas as pd

_POINT = 1  # its layer


class PowerCurves(Plot):
    """Power against `x`, with a point for the model's setting that can be dragged.

    Parameters
    ----------
    x
        "c", "t_o", "p_o" or "shrinkage"; or, for interim power, "t_i", "f" or "c_j" (the sample
        still to collect, over the original's size).
    methods
        Paper names or `Method`s. Without them, the curves follow the model's priors.
    interim
        Whether a `Method`, or the model's priors, mean interim power whatever `x` is.

    All three are traits and can be changed later. `figure` is the bqplot Figure.

    Examples
    --------
    >>> curves = PowerCurves(ReplicationModel(t_o=2.8), x="c", methods=("CP", "PP"))
    >>> list(curves.to_frame().columns)
    ['c', 'CP', 'PP']
    >>> curves.close()
    """

    methods = methods_setting()
    interim = Setting(False, bool)
    x = option("x", SWEEPS, "c", "What runs along the horizontal axis.")
    _movable = True
    _offered: tuple[str, ...] = ()  # the values of `x` in a menu below the plot

    def __init__(
        self,
        model: ReplicationModel,
        x: str = "c",
        methods: Methods = None,
        *,
        interim: bool = False,
    ) -> None:
        super().__init__(model, x=x, methods=methods, interim=interim)
        self._spans: dict[tuple[str, Range], Range] = {}  # the range on show, by its axis
        self._dragging = False
        tools = self._chart.save_buttons("power")
        if self._offered:
            labels = {name: SWEEPS[name].label for name in self._offered}
            tools.insert(0, Menu(self, "x", "Against", labels))
        self._show(self.figure, row(*tools))
        if self._movable:
            self._on_drag(_POINT, self._drag)

    def to_frame(self) -> "pd.DataFrame":
        """The curves as drawn: a column for `x`, then one for each method."""
        import pandas as pd

        x, powers = self._curves()
        return pd.DataFrame({self.x: x, **{kind.name: curve for kind, curve in powers.items()}})

    def save_svg(self, filename: str = "power.svg") -> None:
        """Have the browser download the plot as SVG. Off screen, use `write_svg`."""
        self.figure.save_svg(filename)

    def save_png(self, filename: str = "power.png") -> None:
        """Have the browser download the plot as PNG. The plot must be on screen."""
        self.figure.save_png(filename, scale=3)

    def _kinds(self) -> tuple[tuple[Power, ...], Power]:
        return shown_kinds(self.model, self.methods, self.interim or SWEEPS[self.x].interim)

    def _priors(self) -> set[str]:
        return {kind.method.prior for kind in self._kinds()[0]}

    def _span(self) -> Range:
        sweep = SWEEPS[self.x]
        return self._steady_span(sweep.usual, sweep.position(scenario_of(self.model)))

    def _steady_span(self, usual: Range, position: float) -> Range:
        """A range that holds `position`, and holds still while the point is dragged."""
        axis = self.x, usual
        if not (self._dragging and axis in self._spans):
            self._spans = {axis: settled(self._spans.get(axis), usual, position)}
        return self._spans[axis]

    def _curves(self) -> Curves:
        return swept(scenario_of(self.model), self._kinds()[0], SWEEPS[self.x], self._span())

    def _describe(self) -> Figure:
        return scenario_figure(
            scenario_of(self.model), *self._kinds(), SWEEPS[self.x], self._span()
        )

    def _move(self, x: float) -> None:
        sweep = SWEEPS[self.x]
        self.model.update(**sweep.inputs(scenario_of(self.model), sweep.rounded(x)))

    def _drag(self, x: Array) -> None:
        self._dragging, self._drawn = True, None  # the point goes back on its curve in any case
        try:
            with suppress(SettingError):  # past the largest value that the model takes
                self._move(float(np.clip(x[0], *self._span())))
            self._refresh()
        finally:
            self._dragging = False


class StartCurves(PowerCurves):
    """The curves of `PowerExplorer`."""

    _offered = ("c", "t_o", "p_o", "shrinkage")


class InterimCurves(PowerCurves):
    """The curves of `InterimExplorer`."""

    _offered = ("t_i", "c_j", "f", "c", "t_o", "p_o", "shrinkage")
