"""Where a plot's texts go at a given width: on no other text and, where possible, on no line."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..core.arrays import Array, Floats
from .figure import SYMBOLS, Figure, Key, Lines, Markers, with_room
from .pens import GREYS, Pen

FONT_SIZE = 13
WIDTH = 680  # pixels, of a file and of a live plot until the browser has measured it
_ROW = 17  # pixels
_WIDE = 520  # the pixels from which there is room for names in the right margin
_CELL = 3  # the pixels of a square in the map of where there is ink
_PLACES_ALONG = 16  # the points of a line at which its name is tried
# Where a text is tried around a point: to its right or left, and rows above or below it.
_SIDES, _RISES = np.array(
    [(side, rise) for far in range(8) for rise in (-0.8 - far, 0.8 + far) for side in (-1, 1)]
).T


class Margins(NamedTuple):
    """Pixels around the axes."""

    top: int
    bottom: int
    left: int
    right: int


class Text(NamedTuple):
    """A text with the pixels of its left end and its middle. A `colour` of None is plain ink."""

    words: str
    x: float
    y: float
    colour: str | None


def text_width(words: str) -> float:
    """The pixels of bold text in a wide font, so that it fits in any."""
    narrow, wide = (sum(map(words.count, letters)) for letters in (" ,.:;()'fijlrt", "%<=>MWmw"))
    return FONT_SIZE * (0.69 * len(words) - 0.28 * narrow + 0.3 * wide)


class Layout:
    """The `margins` and the `texts` of a figure that is `width` pixels wide."""

    def __init__(self, figure: Figure, width: int) -> None:
        self.figure, self.width = figure, width
        self.texts: list[Text] = []
        left = 58 if figure.y.visible else 16
        top = self._place_marker_keys(left)
        named = sorted(self._named_lines(), key=lambda each: each[0].guide)
        in_margin = figure.names_at_end and width >= _WIDE
        longest = max((text_width(key.name) for key, _, _ in named if not key.guide), default=0)
        right = max(16, 4 * len(f"{figure.x.span[1]:,.0f}") + 2)
        if in_margin:  # in steps, so that the axes hold still
            right = min(max(150, 30 * int(longest / 30 + 1.4)), width // 3)
        self.margins = Margins(top, 44 if figure.x.visible else 30, left, right)
        self._ink = self._map_of_ink()
        for note in figure.notes:
            x, y = self.x(np.array([note.x])), self.y(note.y)
            self._place_near(note.text, note.colour, x, y, note.side)
        ending = [line for line in named if in_margin and self._fits_in_margin(*line)]
        self._stack_in_margin([(key, float(self.y(y[-1]))) for key, _, y in ending])
        for key, x, y in named:
            if not any(key is other for other, _, _ in ending):
                self._place_near(key.name, key.pen.colour, *self._places_along(key, x, y))

    def x(self, value: Floats) -> Array:
        (low, high), room = self.figure.x.span, self.margins
        across = self.width - room.left - room.right
        return np.asarray(room.left + (value - low) / (high - low) * across)

    def y(self, value: Floats) -> Array:
        (low, high), room = with_room(self.figure.y.span), self.margins
        up = self.figure.height - room.top - room.bottom
        return np.asarray(room.top + (high - value) / (high - low) * up)

    def _place_marker_keys(self, left: int) -> int:
        """Write the keys of markers in rows above the plot. Returns the top margin."""
        x, y, top = float(left), 10, 18
        for key in self.figure.legend:
            if key.shape:
                words = f"{SYMBOLS[key.shape]} {key.name}"
                if x > left and x + text_width(words) > self.width:
                    x, y = left, y + _ROW
                self._write(words, x, y, key.pen.colour)
                x, top = x + text_width(words) + 14, y + _ROW
        return top

    def _rows(self) -> Iterator[tuple[Pen, Array, Array]]:
        for layer in self.figure.layers:
            if isinstance(layer, Lines) and layer.y.size:
                y = np.atleast_2d(layer.y)
                yield from zip(layer.pens, np.broadcast_to(layer.x, y.shape), y, strict=False)

    def _named_lines(self) -> Iterator[tuple[Key, Array, Array]]:
        """Each key with the visible points of its line. Of equal pens, the very same one counts."""
        rows, (low, high) = list(self._rows()), with_room(self.figure.y.span)
        for key in self.figure.legend:
            own = [row for row in rows if row[0] is key.pen] or [r for r in rows if r[0] == key.pen]
            if own and not key.shape:
                _, x, y = own[0]
                if (seen := (low <= y) & (y <= high)).any():
                    yield key, x[seen], y[seen]

    def _map_of_ink(self) -> Array:
        """The running sums, down and across, of the squares that lines and markers touch."""
        x, y = [np.empty(0)], [np.empty(0)]
        for pen, xs, ys in self._rows():
            if pen.opacity > 0.3 or pen.width > 1:  # text may stand on a crowd of faint lines
                x, y = [*x, xs, np.array([np.nan])], [*y, ys, np.array([np.nan])]
        across, down = _filled_in(self.x(np.concatenate(x)), self.y(np.concatenate(y)))
        for layer in self.figure.layers:
            if isinstance(layer, Markers):
                across = np.append(across, self.x(layer.x)[:, None] + [-5, -5, 5, 5])
                down = np.append(down, self.y(layer.y)[:, None] + [-5, 5, -5, 5])
        ink = np.zeros((self.figure.height // _CELL + 2, self.width // _CELL + 2), dtype=np.int32)
        seen = (down >= 0) & (down < self.figure.height) & (across >= 0) & (across < self.width)
        ink[down[seen].astype(int) // _CELL + 1, across[seen].astype(int) // _CELL + 1] = 1
        return np.asarray(ink.cumsum(axis=0, dtype=np.int32).cumsum(axis=1, dtype=np.int32))

    def _fits_in_margin(self, key: Key, x: Array, y: Array) -> bool:
        low, high = self.figure.x.span
        return x[-1] > high - 0.02 * (high - low) and text_width(key.name) < self.margins.right

    def _stack_in_margin(self, ends: list[tuple[Key, float]]) -> None:
        """Write each name at the height of its line's end, or as near as the others allow."""
        ends = sorted(ends, key=lambda end: end[1])
        steps = _ROW * np.arange(len(ends))
        heights = np.array([y for _, y in ends]) - steps
        lowest = self.figure.height - self.margins.bottom - _ROW * (len(ends) - 0.5)
        down, up = np.maximum.accumulate(heights), np.minimum.accumulate(heights[::-1])[::-1]
        for (key, _), y in zip(ends, np.clip((down + up) / 2, 9, lowest) + steps, strict=True):
            self._write(key.name, self.width - self.margins.right + 10, y, key.pen.colour)

    def _places_along(self, key: Key, x: Array, y: Array) -> tuple[Array, Array]:
        """Points of a line, best first: from its end, or for data from the middle of the plot."""
        x, y = self.x(x), self.y(y)
        length = np.append(0, np.hypot(np.diff(x), np.diff(y)).cumsum())
        at = np.linspace(length[-1], 0, _PLACES_ALONG)
        x, y = np.interp(at, length, x), np.interp(at, length, y)
        if self.figure.y.visible and (key.guide or self.figure.names_at_end):
            return x, y
        best = self.figure.height * 0.45 if self.figure.y.visible else 0  # a density's peak
        order = np.argsort(np.abs(y - best).round(), kind="stable")
        return x[order], y[order]

    def _place_near(self, words: str, colour: str, x: Array, y: Array, side: int = 0) -> None:
        """Write `words` at the best free place around one of the points, the earlier the better."""
        if not np.isfinite(x + y).all():
            return
        room, width = self.margins, text_width(words)
        wanted = x[:, None] + np.where(_SIDES > 0, 7, -7 - width)
        lefts = np.clip(wanted, room.left + 3, max(self.width - room.right - width, room.left + 3))
        middles = np.atleast_1d(y)[:, None] + _RISES * (_ROW - 2)
        cost = np.abs(lefts - wanted) / 8 + 6 * np.abs(_RISES) + np.arange(len(x))[:, None]
        cost += 30 * (side * _SIDES < 0)
        cost += 1e4 * ((middles < 8) | (middles > self.figure.height - room.bottom - 8))
        rows, columns = self._ink.shape
        top, bottom = (np.clip((middles + dy) // _CELL, 0, rows - 1).astype(int) for dy in (-7, 10))
        start, end = (
            np.clip((lefts + dx) // _CELL, 0, columns - 1).astype(int) for dx in (0, width + 3)
        )
        ink = self._ink
        cost += 12 * (ink[bottom, end] - ink[top, end] - ink[bottom, start] + ink[top, start])
        for other in self.texts:
            beside = (lefts + width + 4 < other.x) | (lefts > other.x + text_width(other.words) + 4)
            cost += 1e6 * (~beside & (np.abs(middles - other.y) < _ROW))
        if cost.flat[best := cost.argmin()] < 1e4:
            self._write(words, lefts.flat[best], middles.flat[best], colour)

    def _write(self, words: str, x: float, y: float, colour: str) -> None:
        self.texts.append(Text(words, float(x), float(y), None if colour in GREYS else colour))


def _filled_in(x: Array, y: Array) -> tuple[Array, Array]:
    """Points at most a square apart along lines that have gaps at NaN."""
    joined = np.flatnonzero(np.isfinite(np.diff(x) + np.diff(y)))
    dx, dy = np.diff(x)[joined], np.diff(y)[joined]
    counts = np.minimum(np.hypot(dx, dy) // _CELL + 1, 1000).astype(int)
    piece = np.repeat(np.arange(len(joined)), counts)
    share = (np.arange(counts.sum()) - (counts.cumsum() - counts)[piece]) / counts[piece]
    return x[joined][piece] + share * dx[piece], y[joined][piece] + share * dy[piece]
