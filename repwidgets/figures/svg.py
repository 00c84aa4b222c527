"""A `Figure` as a self-contained SVG file."""

import base64
import math
from collections.abc import Iterator
from itertools import cycle
from xml.sax.saxutils import escape

import numpy as np

from ..core.arrays import Array
from .figure import Areas, Axis, Figure, Layer, Lines, Markers, Ticks, x_ticks
from .layout import FONT_SIZE, WIDTH, Layout
from .pens import Pen
from .ranges import ticks

_INK, _SOFT, _GRID = "#333", "#5f6368", "#e6e6e6"
_FONTS = "Arial, Helvetica, Liberation Sans, DejaVu Sans, sans-serif"
_CORNERS = {  # of a marker whose area is 1
    "square": [(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)],
    "diamond": [(0, -0.93), (0.54, 0), (0, 0.93), (-0.54, 0)],
    "triangle-up": [(0, -0.66), (0.76, 0.66), (-0.76, 0.66)],
}


def svg(figure: Figure, width: int = WIDTH) -> str:
    """`figure` on a white ground, `width` pixels wide."""
    canvas = _Canvas(figure, width)
    drawn = [part for layer in figure.layers for part in canvas.layer(layer)]
    body = "\n".join([*canvas.axes(), *drawn, *canvas.texts()])
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{figure.height}" '
        f'viewBox="0 0 {width} {figure.height}" font-family="{_FONTS}" font-size="12">\n'
        f"<desc>{escape(figure.description)}</desc>\n"
        f'<rect width="100%" height="100%" fill="white"/>\n{body}\n</svg>\n'
    )


def data_uri(figure: Figure) -> str:
    """`figure` as the address of an image that needs no file."""
    return "data:image/svg+xml;base64," + base64.b64encode(svg(figure).encode()).decode()


def tick_label(value: float, axis: Axis) -> str:
    """A tick's value as the live plot writes it."""
    if axis.percent:
        return f"{100 * value:.0f}%"
    return f"{value + 0.0:,.0f}" if abs(value) >= 1000 else f"{value + 0.0:.6g}"


class _Canvas:
    """Turns a figure's values into pixels."""

    def __init__(self, figure: Figure, width: int) -> None:
        self.figure, self.layout = figure, Layout(figure, width)
        room = self.layout.margins
        self.left, self.right = room.left, width - room.right
        self.top, self.bottom = room.top, figure.height - room.bottom

    def x(self, value: float) -> float:
        return float(self.layout.x(value))

    def y(self, value: float) -> float:
        return float(self.layout.y(value))

    def axes(self) -> Iterator[str]:
        across, up, edge = self.figure.x, self.figure.y, Pen(_SOFT, width=1)
        if up.visible:
            for value in ticks(*up.span):
                y = self.y(value)
                yield _stroke(f"M{self.left} {y:.1f}H{self.right}", Pen(_GRID, width=1))
                yield _text(self.left - 8, y, tick_label(value, up), 'text-anchor="end"')
            middle = (self.top + self.bottom) / 2
            turned = f'text-anchor="middle" font-size="13" transform="rotate(-90 12 {middle})"'
            yield _text(12, middle, up.label, turned)
        if across.visible:
            for value in x_ticks(across.span):
                x = self.x(value)
                yield _stroke(f"M{x:.1f} {self.bottom}v5", edge)
                yield _text(x, self.bottom + 14, tick_label(value, across), 'text-anchor="middle"')
            yield _stroke(f"M{self.left} {self.bottom}H{self.right}", edge)
            centred = 'text-anchor="middle" font-size="13"'
            yield _text((self.left + self.right) / 2, self.bottom + 33, across.label, centred)

    def texts(self) -> Iterator[str]:
        for words, x, y, colour in self.layout.texts:
            yield _text(x, y, words, f'font-size="{FONT_SIZE}" font-weight="bold"', colour or _SOFT)

    def layer(self, layer: Layer) -> list[str]:
        if isinstance(layer, Lines):
            rows = zip(self._paths(layer.x, layer.y), cycle(layer.pens))
            return self._clipped([_stroke(path, pen) for path, pen in rows if path])
        if isinstance(layer, Areas):
            fills = zip(self._paths(layer.x, layer.y), layer.colours, strict=True)
            style = f'fill-opacity="{layer.opacity}"'
            return self._clipped(
                [f'<path d="{d}Z" fill="{fill}" {style}/>' for d, fill in fills if d]
            )
        return list(self._markers(layer) if isinstance(layer, Markers) else self._ticks(layer))

    def _clipped(self, parts: list[str]) -> list[str]:
        x, y, width, height = self.left, self.top, self.right - self.left, self.bottom - self.top
        frame = f'x="{x}" y="{y}" width="{width}" height="{height}"'
        return [f'<svg {frame} viewBox="{x} {y} {width} {height}">', *parts, "</svg>"]

    def _paths(self, x: Array, y: Array) -> list[str]:
        if not y.size:
            return []
        rows, paths = np.atleast_2d(y), []
        for xs, ys in zip(np.broadcast_to(x, rows.shape), rows, strict=True):
            path, command = [], "M"
            for point_x, point_y in zip(self.layout.x(xs), self.layout.y(ys), strict=True):
                if math.isnan(point_y):
                    command = "M"
                else:
                    path.append(f"{command}{point_x:.1f} {point_y:.1f}")
                    command = "L"
            paths.append("".join(path))
        return paths

    def _markers(self, markers: Markers) -> Iterator[str]:
        side = math.sqrt(markers.size)
        outline = ' stroke="white"' if markers.outlined else ""
        for value_x, value_y, colour in zip(markers.x, markers.y, cycle(markers.colours)):
            x, y = self.x(value_x), self.y(value_y)
            if not math.isfinite(x + y):
                continue
            style = f'fill="{colour}" opacity="{markers.opacity:g}"{outline}'
            if markers.shape == "circle":
                radius = side / math.sqrt(math.pi)
                yield f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{radius:.1f}" {style}/>'
            else:
                corners = _CORNERS[markers.shape]
                points = " ".join(f"{x + side * dx:.1f},{y + side * dy:.1f}" for dx, dy in corners)
                yield f'<polygon points="{points}" {style}/>'

    def _ticks(self, ticks: Ticks) -> Iterator[str]:
        for x, y, words in zip(ticks.x, ticks.y, ticks.texts, strict=True):
            yield _text(self.x(x), self.y(y) + 20, words, 'font-weight="bold" text-anchor="middle"')


def _stroke(path: str, pen: Pen) -> str:
    dashes = "" if pen.dashes == "none" else f' stroke-dasharray="{pen.dashes}"'
    faint = "" if pen.opacity == 1 else f' opacity="{pen.opacity:g}"'
    stroke = f'stroke="{pen.colour}" stroke-width="{pen.width:g}"{dashes}{faint}'
    stroke += ' stroke-linecap="round"' * pen.rounded
    return f'<path d="{path}" fill="none" {stroke}/>'


def _text(x: float, y: float, words: str, style: str = "", colour: str = _INK) -> str:
    return f'<text x="{x:.1f}" y="{y + 4:.1f}" fill="{colour}" {style}>{escape(words)}</text>'
