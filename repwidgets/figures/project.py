"""Many studies in one plot."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ..core.arrays import Array
from ..core.methods import Power
from .figure import Axis, Figure, Key, Markers, Shape, Ticks, lines, segments
from .pens import BLUE, GREEN, GREY, GUIDES, RED, Pen, pen

FIRST_GROUP = 2  # the layer of the first group in `effects_figure`
POWERS = 2  # the layer of the markers in `start_figure`
_LOOKS: list[tuple[str, Shape]] = [
    (GREEN, "triangle-up"),
    (BLUE, "circle"),
    (RED, "square"),
    (GREY, "diamond"),
]


class Effects(NamedTuple):
    """Some studies' original and replication effects, with their names."""

    original: Array
    replication: Array
    names: Sequence[str]


def effects_figure(groups: Mapping[str, Effects], selected: Effects) -> Figure:
    """Original against replication effects, in four named groups. `selected` gets a ring."""
    ring = Markers(*selected[:2], [GREY], size=420, outlined=False, opacity=0.4)
    dots, keys = [], []
    for (name, group), (colour, shape) in zip(groups.items(), _LOOKS, strict=True):
        dots.append(Markers(*group[:2], [colour], shape, 80, outlined=False, names=group.names))
        if len(group.names):
            keys.append(Key(name, Pen(colour), shape))
    reversed_far = any((group.replication < -0.2).any() for group in groups.values())
    return Figure(
        Axis("Original effect r", (0, 1)),
        Axis("Replication effect r", (-1 if reversed_far else -0.2, 1)),
        [lines(*segments([[(0, 0, 1, 1), (0, 0, 1, 0)]]), [GUIDES["target"]]), ring, *dots],
        keys,
        height=380,
    )


def start_figure(
    kinds: Sequence[Power], powers: Array, names: Sequence[str], selected: Array
) -> Figure:
    """A line for each row of `powers` across the `kinds`, and a heavy one for `selected`."""
    x, count = np.arange(float(len(kinds))), len(powers)
    bottom = 0.5 if count and powers.min() > 0.5 else 0.0
    tips = [f"{name}: {kind.name}" for name in names for kind in kinds]
    colours = [pen(kind.method).colour for kind in kinds]
    return Figure(
        Axis("", (-0.4, len(kinds) - 0.6), visible=False),
        Axis("Power at the start", (bottom, 1), percent=True),
        [
            lines(x, powers, [Pen(GREY, width=1, opacity=0.4)] * count),
            lines(x, selected, [Pen(GREY, width=4)] * len(selected)),
            Markers(
                np.tile(x, count), powers.ravel(), colours, size=50, outlined=False, names=tips
            ),
            Ticks(x.tolist(), [bottom] * len(kinds), [kind.name for kind in kinds]),
        ],
        [Key(f"{kind.name}: {kind.title}", pen(kind.method), "circle") for kind in kinds],
        height=380,
    )
