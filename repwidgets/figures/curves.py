"""Power curves, with their guides and their values at the present setting."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..core.arrays import Array
from ..core.beliefs import direction
from ..core.methods import Power
from .figure import (
    Axis,
    Figure,
    Key,
    Lines,
    Markers,
    Note,
    Piece,
    bands,
    lines,
    method_keys,
    segments,
)
from .guides import Guide, guides
from .numbers import percent
from .pens import GREEN, GUIDES, RED, Pen, pen
from .ranges import Range, round_up
from .scenario import Scenario, Sweep

HEIGHT = 490  # pixels, which leaves the axes more than 420


class Curves(NamedTuple):
    """Each kind's power at the values `x`."""

    x: Array
    powers: Mapping[Power, Array]


class Curve(NamedTuple):
    """One line of a plot of power, and its `value` at the present setting."""

    key: Key
    name: str  # for code, such as "PP"
    y: Array
    value: float


class Region(NamedTuple):
    """The x values on one `side` (-1 or 1) of `edge`, where a study stops."""

    words: str
    edge: float
    side: float
    colour: str = RED


def swept(scenario: Scenario, kinds: Sequence[Power], sweep: Sweep, span: Range) -> Curves:
    """The scenario's powers along `sweep`."""
    x = sweep.grid(span)
    inputs = sweep.inputs(scenario, x)
    return Curves(
        x, {kind: np.broadcast_to(scenario.powers(kind, inputs), x.shape) for kind in kinds}
    )


def useful_sizes(t_o: float) -> Range:
    """The relative sizes over which the powers for this original rise and part."""
    return 0, round_up(min(36 / max(t_o * t_o, 1e-9), 30))


def named(curves: Curves, values: Sequence[float], lead: Power) -> list[Curve]:
    """`curves` with their names and pens. That of `lead` is the heaviest."""
    found = []
    for (kind, y), key, value in zip(
        curves.powers.items(), method_keys(curves.powers), values, strict=True
    ):
        line = key.pen._replace(width=3.5 if kind == lead else 2.2)
        found.append(Curve(key._replace(pen=line), kind.name, y, value))
    return found


def stop_regions(t_o: float, futility: float, efficacy: float = math.nan) -> list[Region]:
    """The interim z-values that stop a study, from its two bounds with their own signs."""
    sign = direction(t_o)
    worse, better = ("below", "above") if sign > 0 else ("above", "below")
    return [
        Region(f"■ Stop {worse} {futility:.2f}", futility, -sign),
        Region(f"★ Success {better} {efficacy:.2f}", efficacy, sign, GREEN),
    ]


def scenario_figure(
    scenario: Scenario, kinds: Sequence[Power], lead: Power, sweep: Sweep, span: Range
) -> Figure:
    """The scenario's powers along `sweep`, with the scenario itself on the curve of `lead`."""
    curves, by_result = swept(scenario, kinds, sweep, span), sweep.name == "t_i" and lead.interim
    values = {kind: scenario.power(kind) for kind in kinds}
    figure = power_figure(
        Axis(sweep.label, span),
        curves.x,
        named(curves, list(values.values()), lead),
        guides(scenario, kinds, lead, sweep.name, span),
        (sweep.position(scenario), values[lead], lead),
        stop_regions(scenario.t_o, scenario.boundary(lead)) if by_result else (),
    )
    return replace(figure, names_at_end=sweep.name not in ("t_i", "t_o", "f"))


def power_figure(
    axis: Axis,
    x: Array,
    curves: Sequence[Curve],
    extras: Sequence[Guide],
    point: tuple[float, float, Power],
    regions: Sequence[Region] = (),
) -> Figure:
    """All the lines as one layer, so that a redraw is one message; the point; and the regions.

    `point` is the present setting with the power that leads there. NaN stands for none.
    """
    (at, power, lead), (low, high) = point, axis.span
    marked = math.isfinite(at + power)
    rows: list[list[Piece]] = [*(guide.pieces for guide in extras), [(at, 0, at, 1)]]
    rows += [[(at, curve.value, at, curve.value)] for curve in curves]
    dots = [Pen(curve.key.pen.colour, width=8, rounded=True) for curve in curves]
    guide_x, guide_y = segments(rows, len(x))
    drawn = lines(
        np.vstack([np.tile(x, (len(curves), 1)), guide_x]),
        np.vstack([*(curve.y for curve in curves), guide_y]),
        [*(each.key.pen for each in curves), *(g.pen for g in extras), GUIDES["setting"], *dots],
        [curve.name for curve in curves],
    )
    notes = [
        Note(percent(curve.value, 0), at, curve.value, curve.key.pen.colour)
        for curve in sorted(curves, key=lambda curve: -curve.key.pen.width)
    ]
    shaded = []
    for words, edge, side, colour in regions:
        inside = min(max(edge, low), high)
        ends = (low, inside) if side < 0 else (inside, high)
        if not math.isnan(edge) and ends[0] < ends[1]:
            shaded.append((ends, colour))
            height = 0.95 if colour == RED else 0.05  # where the curves are not
            words = words if math.isfinite(edge) else words.rsplit(maxsplit=2)[0]
            notes.append(Note(words, low if side < 0 else high, height, colour))
    dot = Markers(
        np.array([at] * marked), np.array([power] * marked), [pen(lead.method).colour], size=260
    )
    return Figure(
        axis,
        Axis("Interim power" if lead.interim else "Power", (0, 1), percent=True),
        [drawn, dot, bands(shaded)],
        [*(each.key for each in curves), *(Key(g.name, g.pen, guide=True) for g in extras)],
        HEIGHT,
        notes,
        names_at_end=not regions,
    )


def with_pins(figure: Figure, pins: Sequence[tuple[str, Curves]]) -> Figure:
    """A plot of power with earlier curves too, faint and under their names."""
    drawn, *others = figure.layers
    assert isinstance(drawn, Lines)
    x, y, keys = [drawn.x], [drawn.y], []
    for name, curves in pins:
        for kind, powers in curves.powers.items():
            x, y = [*x, curves.x], [*y, powers]
            keys.append(Key(name, pen(kind.method)._replace(width=1.8, opacity=0.35), guide=True))
    pens = [*drawn.pens, *(key.pen for key in keys)]
    layers = [lines(np.vstack(x), np.vstack(y), pens, drawn.names), *others]
    return replace(figure, layers=layers, legend=[*figure.legend, *keys])
