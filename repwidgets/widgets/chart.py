"""A `Figure`, drawn live by bqplot. Its marks are made once and then updated.

All the lines of a layer are one mark, which keeps a redraw to one message. A mark has a single
dash pattern and width, so each chart has a small style sheet that gives its lines their own.
"""

import json
from collections.abc import Sequence
from typing import Any

import bqplot as bq
import numpy as np
from ipywidgets import HTML, Layout
from markupsafe import Markup
from numpy.typing import ArrayLike

from ..figures.figure import (
    Areas,
    Figure,
    Layer,
    Lines,
    Markers,
    lines,
    segments,
    with_room,
    x_ticks,
)
from ..figures.layout import FONT_SIZE, WIDTH
from ..figures.layout import Layout as FigureLayout
from ..figures.pens import Pen
from ..figures.ranges import Range, ticks
from .parts import set_traits, text
from .versions import TEXT_COLOUR

__all__ = ["Chart", "ChartFigure", "segments", "trace"]

_NUMBERS = ",~g"


class ChartFigure(bq.Figure):
    """A bqplot Figure, which draws what is `described`. A view shows its `sheet` beside it."""

    sheet: HTML
    described: Figure | None = None


class Chart:
    """Axes with fixed ranges. `draw` shows a `Figure` on them."""

    def __init__(
        self, y_label: str = "", y_format: str = ".0%", y_range: Range = (0, 1), height: int = 310
    ) -> None:
        self.scales = {axis: bq.LinearScale(allow_padding=False) for axis in "xy"}
        self.x_axis = bq.Axis(scale=self.scales["x"], label_offset="36px", grid_lines="none")
        self.y_axis = bq.Axis(
            scale=self.scales["y"], side="left", label=y_label, label_offset="46px"
        )
        self.figure = ChartFigure(
            axes=[self.x_axis, self.y_axis],
            fig_margin={"top": 10, "bottom": 44, "left": 62, "right": 16},
            layout=Layout(width="auto", min_width="0", height=f"{height}px", margin="0"),
            padding_y=0,
            background_style={"fill": "transparent"},
        )
        self.figure.sheet = text("style")
        self._class = f"rw-chart-{self.figure.model_id}"
        self.figure.add_class(self._class)
        if self.figure.has_trait("display_toolbar"):
            self.figure.display_toolbar = False
        self.layers: list[bq.Mark] = []  # a mark for each layer of the figure
        self._texts: bq.Label | None = None
        self._pens: dict[int, Sequence[Pen]] = {}  # by the mark's position
        self.set_y(*y_range, y_format)

    def draw(self, figure: Figure, width: int = WIDTH, zoom: float = 1.0) -> None:
        """Show `figure` in a box of `width` pixels, sending only what differs from the last one.

        With a `zoom`, the style sheet has made its texts that much larger.
        """
        self.figure.described = figure
        self.figure.layout.height = f"{round(zoom * figure.height)}px"
        self.set_x(*figure.x.span, figure.x.label)
        self.set_y(*figure.y.span, ".0%" if figure.y.percent else "~g")
        set_traits(self.y_axis, label=figure.y.label, visible=figure.y.visible)
        self.x_axis.visible = figure.x.visible
        if not self.layers:
            self.layers = [self._mark_for(layer) for layer in figure.layers]
        for mark, layer in zip(self.layers, figure.layers, strict=True):
            self._fill(mark, layer)
        layout = FigureLayout(figure, round(width / zoom))
        self._write(layout)
        self.figure.fig_margin = {k: round(zoom * v) for k, v in layout.margins._asdict().items()}
        self.update_sheet()

    def add(self, kind: type[bq.Mark], **traits: Any) -> bq.Mark:
        """A new mark, above the earlier ones."""
        mark = kind(**{"scales": self.scales} | traits)
        mark.chart = self
        self.figure.marks = [*self.figure.marks, mark]
        return mark

    def set_x(self, low: float, high: float, label: str, tick_format: str = _NUMBERS) -> None:
        set_traits(self.scales["x"], min=low, max=high)
        values = np.array(x_ticks((low, high)))
        set_traits(self.x_axis, label=label, tick_values=values, tick_format=tick_format)

    def set_y(self, low: float, high: float, tick_format: str) -> None:
        bottom, top = with_room((low, high))
        set_traits(self.scales["y"], min=bottom, max=top)
        set_traits(self.y_axis, tick_values=np.array(ticks(low, high)), tick_format=tick_format)

    def draw_lines(self, mark: bq.Lines, layer: Lines) -> None:
        """Show `layer` on one of this chart's marks."""
        style: dict[str, object] = {}
        if layer.pens:
            style["colors"] = [pen.colour for pen in layer.pens]
            style["opacities"] = [pen.opacity for pen in layer.pens]
            style["stroke_width"] = layer.pens[0].width
        if layer.names:
            style["labels"] = list(layer.names)
        set_traits(mark, x=layer.x, y=layer.y, **style)
        self._pens[self.figure.marks.index(mark)] = layer.pens

    def update_sheet(self) -> None:
        self.figure.sheet.value = self._sheet()

    def _sheet(self) -> str:
        """The lines' dashes, and what `browser.js` needs for screen readers and for hovering."""
        rules = [
            f".{self._class} g:nth-child({mark + 1}) > .curve:nth-child({line + 1}) > .line"
            f"{{stroke-dasharray:{pen.dashes}!important;stroke-width:{pen.width}px!important"
            f"{';stroke-linecap:round' * pen.rounded}}}"
            for mark, pens in self._pens.items()
            for line, pen in enumerate(pens)
            if pen.dashes != "none" or pen.width != pens[0].width
        ]
        figure = self.figure.described
        hover: dict[str, object] = {}
        if figure and isinstance(curves := figure.layers[0], Lines) and curves.names:
            names = [key.name for key in figure.legend[: len(curves.names)]]
            spans = {"x": figure.x.span, "y": with_room(figure.y.span)}
            hover = {"label": figure.x.label, "names": names, **spans}
        note = Markup('<span data-rw-chart="{}" data-rw-hover="{}">{}</span>').format(
            self._class, json.dumps(hover), figure.description if figure else "A plot."
        )
        return f"<style>{''.join(rules)}</style>{note}"

    def _mark_for(self, layer: Layer) -> bq.Mark:
        if isinstance(layer, Lines):
            return self.add(bq.Lines)
        if isinstance(layer, Areas):
            return self.add(bq.Lines, fill="inside", stroke_width=0)
        if isinstance(layer, Markers):
            return self.add(
                bq.Scatter,
                marker=layer.shape,
                default_size=layer.size,
                opacities=[layer.opacity],
                stroke="white" if layer.outlined else None,
                apply_clip=False,
                display_names=False,
                tooltip=None
                if layer.names is None
                else bq.Tooltip(fields=["name"], show_labels=False),
            )
        placing = {"default_size": 13, "align": "middle", "y_offset": 20, "apply_clip": False}
        return self.add(bq.Label, colors=[TEXT_COLOUR], **placing)

    def _fill(self, mark: bq.Mark, layer: Layer) -> None:
        if isinstance(layer, Lines):
            self.draw_lines(mark, layer)
        elif isinstance(layer, Areas):
            opacities = [layer.opacity] * len(layer.colours)
            fills = list(layer.colours)
            x, y = (each if each.size else np.empty(0) for each in (layer.x, layer.y))
            set_traits(mark, x=x, y=y, fill_colors=fills, fill_opacities=opacities)
        elif isinstance(layer, Markers):
            names = {} if layer.names is None else {"names": np.array(layer.names, dtype=str)}
            set_traits(
                mark, x=layer.x, y=layer.y, colors=list(layer.colours) or [TEXT_COLOUR], **names
            )
        else:
            x, y = np.array([layer.x, layer.y], dtype=float)
            set_traits(mark, x=x, y=y, text=list(layer.texts))

    def _write(self, layout: FigureLayout) -> None:
        """All the names and values, as one mark whose scales run from 0 to 1 over the axes."""
        if self._texts is None:
            own = {"x": self.figure.scale_x, "y": self.figure.scale_y}
            self._texts = self.add(bq.Label, default_size=FONT_SIZE, scales=own, apply_clip=False)
        room, height = layout.margins, layout.figure.height
        x, y = np.reshape([(each.x, each.y) for each in layout.texts], (-1, 2)).T
        set_traits(
            self._texts,
            x=(x - room.left) / (layout.width - room.left - room.right),
            y=(height - room.bottom - y) / (height - room.top - room.bottom),
            text=np.array([each.words for each in layout.texts], dtype=str),
            colors=[each.colour or TEXT_COLOUR for each in layout.texts] or [TEXT_COLOUR],
        )


def trace(
    mark: bq.Lines, x: ArrayLike, y: ArrayLike, pens: Sequence[Pen], **traits: object
) -> None:
    """Draw a line for each row of `y` on a mark from `Chart.add`."""
    with mark.hold_sync():
        mark.chart.draw_lines(mark, lines(x, y, pens))
        set_traits(mark, **traits)
    mark.chart.update_sheet()
