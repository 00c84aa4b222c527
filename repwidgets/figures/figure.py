"""The description of a plot. bqplot draws it live, and `svg` draws it without a browser."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..core.arrays import Array
from ..core.methods import Power
from .pens import GREY, Pen, pen, plain_names
from .ranges import Range, ticks

Piece = tuple[float, float, float, float]
"""A straight piece of a line: x0, y0, x1, y1."""

Shape = Literal["circle", "square", "diamond", "triangle-up"]
SYMBOLS = {"circle": "●", "square": "■", "diamond": "◆", "triangle-up": "▲"}


class Axis(NamedTuple):
    label: str
    span: Range
    percent: bool = False
    visible: bool = True


@dataclass(frozen=True, eq=False)
class Lines:
    """A line for each pen and each row of `y`, with a gap at NaN. `x` has one row, or as many."""

    x: Array
    y: Array
    pens: Sequence[Pen]
    names: Sequence[str] = ()


@dataclass(frozen=True, eq=False)
class Areas:
    """A closed, lightly filled outline for each row."""

    x: Array
    y: Array
    colours: Sequence[str]
    opacity: float = 0.22


@dataclass(frozen=True, eq=False)
class Markers:
    """Points, which take the `colours` in turn. `size` is an area in pixels."""

    x: Array
    y: Array
    colours: Sequence[str]
    shape: Shape = "circle"
    size: int = 170
    outlined: bool = True
    opacity: float = 1.0
    names: Sequence[str] | None = None  # tooltips


@dataclass(frozen=True)
class Ticks:
    """Texts in the place of the x axis, centred below their points."""

    x: Sequence[float]
    y: Sequence[float]
    texts: Sequence[str]


Layer = Lines | Areas | Markers | Ticks


class Key(NamedTuple):
    """The name of the line that has this pen, which is written beside that line.

    With a `shape`, it names markers of the pen's colour, and stands above the plot.
    """

    name: str
    pen: Pen
    shape: Shape | None = None
    guide: bool = False  # a reference line, whose name yields to those of the data


class Note(NamedTuple):
    """A text that stands as near to a point as the lines and the other texts allow."""

    text: str
    x: float
    y: float
    colour: str = GREY
    side: int = 0  # -1 or 1 if it belongs to the left or the right


@dataclass(frozen=True, eq=False)
class Figure:
    """A plot. A plot's layers keep their kinds and their order from one state to the next."""

    x: Axis
    y: Axis
    layers: Sequence[Layer]
    legend: Sequence[Key] = ()
    height: int = 330
    notes: Sequence[Note] = ()
    names_at_end: bool = False  # lines are named in the right margin, if there is room

    @property
    def description(self) -> str:
        """What the plot shows, for someone who cannot see it."""
        axes = " against ".join(axis.label for axis in (self.y, self.x) if axis.label)
        names = "; ".join(key.name for key in self.legend if not key.guide)
        return f"A plot of {axes}. It shows: {names}." if names else f"A plot of {axes}."


def method_keys(kinds: Iterable[Power]) -> list[Key]:
    """The names of the lines of `kinds`."""
    listed = list(kinds)
    return list(map(Key, plain_names(listed), (pen(kind.method) for kind in listed)))


def x_ticks(span: Range) -> list[float]:
    return ticks(*span, 7 if span[1] < 1e4 else 4)


def with_room(span: Range) -> Range:
    """A vertical range with room for a line along its edge to be drawn whole."""
    room = 0.015 * (span[1] - span[0])
    return span[0] - room, span[1] + room


def lines(x: ArrayLike, y: ArrayLike, pens: Sequence[Pen], names: Sequence[str] = ()) -> Lines:
    """`Lines`, with a gap wherever a value is not finite. Without pens there are none."""
    if not pens:
        return Lines(np.empty(0), np.empty(0), ())
    xs, ys = np.asarray(x, dtype=float), np.asarray(y, dtype=float)
    gapped = np.where(np.isfinite(xs) & np.isfinite(ys), ys, np.nan)
    return Lines(np.where(np.isfinite(xs), xs, 0), gapped, pens, names)


def bands(spans: Sequence[tuple[Range, str]]) -> Areas:
    """Shading from bottom to top of a plot of shares, for each range of x and its colour."""
    x = np.reshape([(low, low, high, high) for (low, high), _ in spans], (-1, 4))
    y = np.tile([0.0, 1, 1, 0], (len(spans), 1))
    return Areas(x, y, [colour for _, colour in spans], 0.12)


def segments(rows: Sequence[Sequence[Piece]], width: int = 3) -> tuple[Array, Array]:
    """x and y for `lines`, at least `width` long, from a row of straight pieces for each line."""
    longest = max((3 * len(pieces) for pieces in rows), default=0)
    x, y = np.full((2, len(rows), max(width, longest)), np.nan)
    for row, pieces in enumerate(rows):
        for at, (x0, y0, x1, y1) in enumerate(pieces):
            ends = slice(3 * at, 3 * at + 2)  # the third point stays NaN, as a gap
            x[row, ends], y[row, ends] = (x0, x1), (y0, y1)
    return x, y
