"""Power curves."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
from ipywidgets import Widget

from ...core.arrays import Array
from ...core.methods import Power, refutes
from ...figures.curves import HEIGHT, Curves, scenario_figure, swept, useful_sizes, with_pins
from ...figures.figure import Figure
from ...figures.numbers import number
from ...figures.ranges import Range, settled
from ...figures.scenario import SWEEPS, Scenario
from ..controls.fields import Menu
from ..parts import button, row, set_shown
from ..state.model import Methods, ReplicationModel, methods_setting, scenario_of, shown_kinds
from ..state.settings import Setting, SettingError, option
from .plot import Plot

if TYPE_CHECKING:
    import pandas as pd

_POINT = 1  # its layer
_MOST_PINS = 3
_SYMBOLS = {"t_o": "tₒ", "t_i": "tᵢ", "shrinkage": "s", "heterogeneity": "h", "alpha": "α"}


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
    _movable, _height = True, HEIGHT

    def __init__(
        self,
        model: ReplicationModel,
        x: str = "c",
        methods: Methods = None,
        *,
        interim: bool = False,
    ) -> None:
        super().__init__(model, x=x, methods=methods, interim=interim)
        self._spans: dict[tuple[str, float], Range] = {}  # the range on show, by its axis
        self._dragging = False
        self._pins: list[tuple[Callable[[], str], Callable[[Range], Curves]]] = []
        self._unpin = button("Unpin", "Remove the pinned curves.", self.unpin)
        self._spare.append(self._unpin)
        self._show(self.figure, row(*self._tools(), kind="tools"))
        if self._movable:
            self._on_drag(_POINT, self._drag)

    def pin(self, label: str | None = None) -> None:
        """Keep the present curves as faint ones, to compare with. The last three pins are kept.

        Without a `label`, they are named by the settings that have changed since.

        >>> curves = PowerCurves(ReplicationModel(t_o=2.8))
        >>> curves.pin()
        >>> curves.model.t_o = 2.3
        >>> "pinned: tₒ = 2.8" in curves.to_svg()
        True
        >>> curves.close()
        """
        then = scenario_of(self.model)

        def name() -> str:
            return str(label)[:40] if label else _pin_name(then, scenario_of(self.model), self.x)

        self._pins = [*self._pins, (name, self._frozen())][-_MOST_PINS:]
        self._redraw()

    def unpin(self) -> None:
        """Remove the pinned curves."""
        self._pins = []
        self._redraw()

    def to_frame(self) -> "pd.DataFrame":
        """The curves as drawn: a column for `x`, then one for each method."""
        import pandas as pd

        x, powers = self._frozen()(self._span())
        return pd.DataFrame({self.x: x, **{kind.name: curve for kind, curve in powers.items()}})

    def save_svg(self, filename: str = "power.svg") -> None:
        """Have the browser download the plot as SVG. Off screen, use `write_svg`."""
        self._download(filename)

    def save_png(self, filename: str = "power.png") -> None:
        """Have the browser download the plot as PNG. The plot must be on screen."""
        self._download(filename.removesuffix(".png") + ".png")

    def _kinds(self) -> tuple[tuple[Power, ...], Power]:
        return shown_kinds(self.model, self.methods, self.interim or SWEEPS[self.x].interim)

    def _priors(self) -> set[str]:
        return {kind.method.prior for kind in self._kinds()[0]}

    def _tools(self) -> list[Widget]:
        interim = self._kinds()[1].interim
        axes = {name: each.words for name, each in SWEEPS.items() if interim or not each.interim}
        pin = button("Pin to compare", "Keep these curves in view as you move on.", self.pin)
        return [Menu(self, "x", "Against", axes), self._unpin, pin, *self._save_buttons("power")]

    def _span(self) -> Range:
        sweep, scenario, lead = SWEEPS[self.x], scenario_of(self.model), self._kinds()[1]
        usual = sweep.usual
        if self.x == "c" and not (lead.interim or refutes(lead.method)):
            usual = useful_sizes(scenario.t_o * (1 - scenario.shrinkage / 2))
        elif self.x == "t_i" and scenario.t_o < 0:
            usual = -usual[1], -usual[0]
        return self._steady_span(usual, sweep.position(scenario))

    def _steady_span(self, usual: Range, position: float) -> Range:
        """A range that holds `position`, and holds still while the point is dragged."""
        axis = self.x, usual[0]
        if not (self._dragging and axis in self._spans):
            self._spans = {axis: settled(self._spans.get(axis), usual, position)}
        return self._spans[axis]

    def _frozen(self) -> Callable[[Range], Curves]:
        """The curves of the present settings, over any range of whatever `x` then is."""
        scenario, kinds = scenario_of(self.model), self._kinds()[0]
        return lambda span: swept(scenario, kinds, SWEEPS[self.x], span)

    def _figure(self) -> Figure:
        scenario = scenario_of(self.model)
        return scenario_figure(scenario, *self._kinds(), SWEEPS[self.x], self._span())

    def _describe(self) -> Figure:
        figure = replace(self._figure(), height=self._height)
        return with_pins(figure, [(name(), curves(figure.x.span)) for name, curves in self._pins])

    def _draw(self) -> None:
        set_shown(self._unpin, bool(self._pins))
        super()._draw()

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


def _pin_name(then: Scenario, now: Scenario, x: str) -> str:
    """The first of the settings that shaped the pinned curves and are now different."""
    for name in ("t_o", "shrinkage", "heterogeneity", "alpha", "f", "c", "t_i"):
        if name != x and getattr(then, name) != getattr(now, name):
            return f"pinned: {_SYMBOLS.get(name, name)} = {number(getattr(then, name))}"
    return "pinned"
