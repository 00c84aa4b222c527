"""The base of every plot."""

from collections.abc import Callable
from functools import partial
from os import PathLike
from pathlib import Path

from ipywidgets import Widget

from ...core.arrays import Array
from ...figures.figure import Figure
from ...figures.layout import WIDTH
from ...figures.svg import svg
from ..browser import Browser
from ..chart import Chart
from ..parts import button, mark_stale
from ..state.model import ReplicationModel
from ..view import ModelView

_PROJECTED = 1.4  # as in theme.css


class Plot(ModelView):
    """A view that draws what `_describe` returns. `figure` is its bqplot Figure."""

    def __init__(self, model: ReplicationModel | None, /, **values: object) -> None:
        super().__init__(model, **values)
        self._chart, self._browser = Chart(), Browser()
        self._browser.observe(lambda change: self._redraw(), ["projected", "width"])
        self.figure = self._chart.figure
        self.add_class("rw-plot")

    def to_svg(self) -> str:
        """The plot as the text of an SVG file. It needs no browser.

        >>> import repwidgets as rw
        >>> model = rw.ReplicationModel()
        >>> rw.PowerCurves(model).to_svg()[:4]
        '<svg'
        >>> model.close()
        """
        return svg(self._describe())

    def write_svg(self, filename: str | PathLike[str]) -> None:
        """Write `to_svg()` to a file, on the machine that runs the kernel."""
        Path(filename).write_text(self.to_svg(), encoding="utf-8")

    def _describe(self) -> Figure:
        raise NotImplementedError

    def _draw(self) -> None:
        zoom = _PROJECTED if self._browser.projected else 1.0
        self._chart.draw(self._describe(), self._browser.width or WIDTH, zoom)
        mark_stale(self.figure, self._problem())

    def _download(self, filename: str) -> None:
        self._browser.download(filename, self.to_svg().encode())

    def _save_buttons(self, stem: str) -> list[Widget]:
        return [
            button(
                form, f"Save the plot as {form}.", partial(self._download, f"{stem}.{form.lower()}")
            )
            for form in ("SVG", "PNG")
        ]

    def _show(self, *children: Widget) -> None:
        super()._show(*(children or [self.figure]), self._browser)

    def _on_drag(self, layer: int, handle: Callable[[Array], None]) -> None:
        """Let the markers of a layer be dragged sideways. `handle` gets their x."""
        mark = self._chart.layers[layer]
        mark.enable_move = mark.restrict_x = mark.update_on_move = True
        self._on_edit(mark, "x", lambda change: handle(change.new))
        self.figure.add_class("rw-draggable")

    def _on_click(self, layer: int, handle: Callable[[int], None]) -> None:
        """Call `handle` with the position of a marker of a layer that is clicked."""
        mark = self._chart.layers[layer]
        mark.on_element_click(lambda mark, event: handle(event["data"]["index"]))
        self.figure.add_class("rw-clickable")
