"""A sequential design's bounds at each look, with simulated studies."""

from collections.abc import Sequence

import numpy as np

from ..core.arrays import Array
from ..core.beliefs import direction
from ..core.sequential import SequentialDesign
from .figure import Axis, Figure, Key, Lines, Markers, lines, segments
from .pens import BLUE, FUTILITY, GREEN, GREY, GUIDES, RED, SUCCESS, Pen

HANDLES = 4  # the layer of the markers that the looks are dragged by
_PATH_COUNT = 40
_Z_RANGE = (-3.0, 5.0)


def boundaries_figure(
    looks: Sequence[float], design: SequentialDesign | None, paths: str | None
) -> Figure:
    """The bounds of `design`, and studies simulated under the prior `paths`.

    Without a design the handles stay, since moving a look may be the cure.
    """
    at = np.array(looks)
    bounds = np.full((2, len(at)), np.nan) if design is None else _bounds(design)
    seen = (_Z_RANGE[0] <= bounds) & (bounds <= _Z_RANGE[1])
    seen[1, -1] = False
    side, look = np.nonzero(seen)
    uprights = [(x, _Z_RANGE[0], x, _Z_RANGE[1]) for x in looks]
    return Figure(
        Axis("Fraction of the sample (drag a ▲)", (0, 1)),
        Axis("z, in the original's direction", _Z_RANGE),
        [
            lines(*segments([uprights]), [GUIDES["setting"]]),
            _paths(design, paths, bounds[0]) if design and paths else lines([], [], []),
            lines(at, bounds, [SUCCESS, FUTILITY] if design else []),
            Markers(at[look], bounds[seen], [RED if each else GREEN for each in side], size=60),
            Markers(at[:-1], np.full(len(at) - 1, _Z_RANGE[0] + 0.15), [BLUE], "triangle-up"),
        ],
        [Key("success above", SUCCESS), Key("futile below", FUTILITY)],
        height=320,
    )


def _bounds(design: SequentialDesign) -> Array:
    """The efficacy and the futility bounds, which meet at the end."""
    last = np.nan if design.futility is None else design.efficacy_bounds[-1]
    bounds = np.array([design.efficacy_bounds, [*design.futility_bounds, last]])
    return np.asarray(direction(design.t_o) * bounds)


def _paths(design: SequentialDesign, prior: str, efficacy: Array) -> Lines:
    z = direction(design.t_o) * design.simulate(_PATH_COUNT, prior, seed=1)
    won, ended = (z >= efficacy).any(axis=1), np.isfinite(z[:, -1])
    colours = np.where(won, GREEN, np.where(ended, GREY, RED)).tolist()
    pens = [Pen(colour, width=1, opacity=0.3) for colour in colours]
    return lines(np.append(0, design.looks), np.pad(z, ((0, 0), (1, 0))), pens)
