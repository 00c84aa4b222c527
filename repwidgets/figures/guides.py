"""The paper's reference lines for a plot of power."""

from collections.abc import Sequence
from typing import NamedTuple

from ..core.methods import Power, prior_of, with_prior
from ..core.power import interim_power_limit, power_limit
from ..core.properties import crossing_point, minimum_interim_power, minimum_power
from .figure import Piece
from .numbers import chosen_percent, percent
from .pens import GUIDES, Pen, ceiling_pen
from .ranges import Range
from .scenario import Scenario


class Guide(NamedTuple):
    """Straight pieces under one name."""

    name: str
    pen: Pen
    pieces: list[Piece]


def across(name: str, heights: Sequence[float], span: Range) -> Guide:
    """Level lines, without those on the plot's edges."""
    inside = sorted({y for y in heights if 0.001 < y < 0.995})
    words = f"{name} {percent(inside[0])}" if len(inside) == 1 else name
    return Guide(words, GUIDES[name], [(span[0], y, span[1], y) for y in inside])


def chosen_level(name: str, height: float, span: Range) -> Guide:
    """The line of the "target" or of the "futility" threshold."""
    pieces = [(span[0], height, span[1], height)]
    return Guide(f"{name} {chosen_percent(height)}", GUIDES[name], pieces if height else [])


def ceiling(kind: Power, limit: float, span: Range) -> Guide:
    return across("ceiling", [limit], span)._replace(pen=ceiling_pen(kind.method))


def guides(
    scenario: Scenario, kinds: Sequence[Power], lead: Power, x: str, span: Range
) -> list[Guide]:
    """The guides for `kinds` against `x`."""
    if lead.interim:
        level = chosen_level("futility", scenario.futility, span)
    else:
        level = chosen_level("target", scenario.target, span)
    if x == "c_j" and all(kind.interim for kind in kinds):
        return [level, *_onward(scenario, kinds, span)]
    if x == "c" and not any(kind.interim for kind in kinds):
        return [level, *_from_the_start(scenario, kinds, span)]
    return [level]


def _onward(scenario: Scenario, kinds: Sequence[Power], span: Range) -> list[Guide]:
    look, options = (scenario.t_o, scenario.t_i, scenario.c, scenario.f), scenario.options
    found = [
        ceiling(kind, interim_power_limit(*look, kind.method, **options), span)
        for kind in kinds
        if kind.uncertain
    ]
    for kind in kinds:
        if prior_of(kind.method).needs_interim:
            dip = minimum_interim_power(*look, kind.method, **options)
            found.append(across("minimum", [dip.power] if 0 < dip.f < 1 else [], span))
    return found


def _from_the_start(scenario: Scenario, kinds: Sequence[Power], span: Range) -> list[Guide]:
    t_o, options = scenario.t_o, scenario.options
    found = [
        ceiling(kind, power_limit(t_o, kind.method, **options), span)
        for kind in reversed(kinds)
        if kind.uncertain
    ]
    if paired := [k for k in kinds if prior_of(k.method).is_predictive and _partner(k) in kinds]:
        sizes = [crossing_point(t_o, kind.method, **options) for kind in paired]
        pieces = [piece for c in sizes if c for piece in _upright(c, 0.5, span)]
        found.append(Guide("both 50%", GUIDES["crossing"], pieces))
    if pooled := [kind for kind in kinds if kind.method.criterion == "pooled"]:
        dips = [minimum_power(t_o, kind.method, **options).power for kind in pooled]
        found.append(across("minimum", dips, span))
    return found


def _upright(x: float, top: float, span: Range) -> list[Piece]:
    return [(x, 0, x, top)] if span[0] < x < span[1] else []


def _partner(kind: Power) -> Power:
    return Power(with_prior(kind.method, "point"), kind.interim)
