"""Power curves, with their guides and a point on one of them."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ..core.arrays import Array
from ..core.methods import Power
from .figure import Axis, Figure, Key, Markers, lines, method_keys, segments
from .guides import Guide, guides
from .pens import pen
from .ranges import Range
from .scenario import Scenario, Sweep


class Curves(NamedTuple):
    """Each kind's power at the values `x`."""

    x: Array
    powers: Mapping[Power, Array]


def swept(scenario: Scenario, kinds: Sequence[Power], sweep: Sweep, span: Range) -> Curves:
    """The scenario's powers along `sweep`."""
    x = sweep.grid(span)
    inputs = sweep.inputs(scenario, x)
    return Curves(
        x, {kind: np.broadcast_to(scenario.powers(kind, inputs), x.shape) for kind in kinds}
    )


def scenario_figure(
    scenario: Scenario, kinds: Sequence[Power], lead: Power, sweep: Sweep, span: Range
) -> Figure:
    """The scenario's powers along `sweep`, with the scenario itself on the curve of `lead`."""
    return power_figure(
        Axis(sweep.label, span),
        swept(scenario, kinds, sweep, span),
        guides(scenario, kinds, lead, sweep.name, span),
        lead,
        (sweep.position(scenario), scenario.power(lead)),
    )


def power_figure(
    axis: Axis,
    curves: Curves,
    extras: Sequence[Guide],
    lead: Power,
    point: tuple[float, float] | None,
) -> Figure:
    """`curves` and guides as one layer, so that a redraw is one message, and then the point."""
    keys = method_keys(curves.powers)
    guide_x, guide_y = segments([guide.pieces for guide in extras], len(curves.x))
    drawn = lines(
        np.vstack([np.tile(curves.x, (len(keys), 1)), guide_x]),
        np.vstack([*curves.powers.values(), guide_y]),
        [*(key.pen for key in keys), *(guide.pen for guide in extras)],
        [kind.name for kind in curves.powers],
    )
    x, y = np.reshape(point or (), (2, -1))
    guide_keys: dict[str, Key] = {}
    for guide in extras:
        guide_keys.setdefault(guide.name, Key(guide.name, guide.pen, guide=True))
    return Figure(
        axis,
        Axis("Interim power" if lead.interim else "Power", (0, 1), percent=True),
        [drawn, Markers(x, y, [pen(lead.method).colour])],
        [*keys, *guide_keys.values()],
    )
