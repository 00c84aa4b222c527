"""An original's and a replication's effect with their intervals, and what is ruled out."""

from typing import NamedTuple

import numpy as np

from .figure import Axis, Figure, Key, Markers, Note, Piece, bands, lines, segments
from .pens import BLUE, GREY, GUIDES, Pen
from .ranges import Range

_ROWS = (0.66, 0.3)  # the heights of the original and the replication


class Estimate(NamedTuple):
    """An effect under its study's `name`, with a `thin` interval and a narrower `thick` one."""

    name: str
    value: float
    thin: Range
    thick: Range


class Margin(NamedTuple):
    """The effect that a replication is held against, with the `words` on how that went."""

    words: str
    value: float
    ruled_out: bool


def effects_figure(
    label: str,
    null: float,
    estimates: tuple[Estimate, Estimate],
    margin: Margin | None,
    predicted: Range | None,
) -> Figure:
    """Both effects on an axis named `label`, on which `null` means no effect."""
    ends = [null, *(limit for each in estimates for limit in each.thin), *(predicted or ())]
    ends += [margin.value] if margin else []
    room = 0.08 * (max(ends) - min(ends))
    span = min(ends) - room, max(ends) + room
    edge = margin.value if margin else np.nan
    low, high = predicted or (np.nan, np.nan)
    pieces: list[list[Piece]] = [
        [(null, 0, null, 1)],
        [(edge, 0, edge, 1)],
        [(low, 0.1, high, 0.1)],
    ]
    pens = [GUIDES["target"], GUIDES["setting"], GUIDES["likelihood"]]
    notes = [Note("no effect", null, 1.0)]
    notes += [Note(margin.words, edge, 0.9, side=1 if edge > null else -1)] if margin else []
    for each, y, colour in zip(estimates, _ROWS, (GREY, BLUE), strict=True):
        pieces += [[(start, y, end, y)] for start, end in (each.thin, each.thick)]
        pens += [Pen(colour, width=1.5), Pen(colour, width=5)]
        notes.append(Note(each.name, each.value, y + 0.03, colour, side=1))
    beyond = (edge, span[1]) if edge > null else (span[0], edge)
    values = np.array([each.value for each in estimates])
    return Figure(
        Axis(label, span),
        Axis("", (0, 1), visible=False),
        [
            bands([(beyond, GREY)] if margin and margin.ruled_out else []),
            lines(*segments(pieces), pens),
            Markers(values, np.array(_ROWS), [GREY, BLUE], size=220),
        ],
        [Key("expected from the original", pens[2], guide=True)],
        300,
        notes,
    )
