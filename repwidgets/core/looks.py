"""Numerical integration over the looks of a sequential study, in the original's direction.

Under a normal prior the z-values at the looks are a Markov chain, and the step from one look to
the next is the interim formula with that next look as the end. The studies that are still running
are carried from look to look as masses on Gauss-Legendre nodes.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr, ndtri

from .arrays import Array
from .formula import Belief
from .pvalues import critical

NO_EFFECT = Belief(0.0, 0.0)

Interval = tuple[float, float]

_TAIL_SDS = 7.5  # standard deviations, beyond which lies less than 1e-13 of the mass
_PANEL_SDS = 3.0  # standard deviations of the narrowest step that one set of eight nodes covers
_MOST_PANELS = 500
_FAR = 1e9  # the z-value that stands for the studies that are far beyond every bound


class Efficacy(NamedTuple):
    """A rule for stopping early with a success."""

    label: str
    spent: Callable[[Array, float], Array] | None = None  # (f, one-sided level) -> level used by f


EFFICACY = {
    "none": Efficacy("None"),
    "obrien_fleming": Efficacy(
        "O'Brien–Fleming", lambda f, level: 2 * ndtr(-critical(level) / np.sqrt(f))
    ),
    "pocock": Efficacy("Pocock", lambda f, level: level * np.log1p((math.e - 1) * f)),
    "unadjusted": Efficacy("Unadjusted (as in the SSRP)"),
}


class Running(NamedTuple):
    """The studies that reach a look: a mixture of normal distributions for their z-value there."""

    mass: Array
    mean: Array
    sd: float

    def above(self, z: float) -> float:
        return float(self.mass @ ndtr((self.mean - z) / self.sd))

    def below(self, z: float) -> float:
        return float(self.mass @ ndtr((z - self.mean) / self.sd))

    def between(self, low: float, high: float) -> float:
        return self.above(low) - self.above(high) if low < high else 0.0


def follow(
    prior: Belief,
    c: float,
    looks: Sequence[float],
    going_on: Sequence[Sequence[Interval]],
    bounds: Iterable[float],
) -> list[Running]:
    """The studies that reach each look, if those in the intervals `going_on` pass an interim one.

    The results hold for z-values within the range of the finite `bounds`.
    """
    finite = [0.0, *filter(math.isfinite, bounds)]
    far = min(finite) - _TAIL_SDS - float(prior.m) * math.sqrt(c), max(finite) + _TAIL_SDS
    found = [_first(prior, c * looks[0])]
    for now, then, intervals in zip(looks, looks[1:], going_on, strict=False):
        limits = (score / math.sqrt(now) for score in far)
        found.append(_next(found[-1], prior, c * now, now / then, intervals, *limits))
    return found


def stopping_chances(
    prior: Belief, c: float, looks: Sequence[float], lower: Array, upper: Array
) -> tuple[Array, Array]:
    """The chances of ending above `upper` at each look, and below `lower` at each interim one."""
    going_on = [[interval] for interval in zip(lower, upper, strict=False)]
    running = follow(prior, c, looks, going_on, [*lower, *upper])
    success = [each.above(high) for each, high in zip(running, upper, strict=True)]
    futile = [each.below(low) for each, low in zip(running, lower, strict=False)]
    return np.array(success), np.array(futile)


@lru_cache(maxsize=64)
def efficacy_bounds(efficacy: str, looks: tuple[float, ...], alpha: float) -> tuple[float, ...]:
    """The z-value that is a success at each look. Futility stops are not counted on."""
    rule, v = EFFICACY[efficacy].spent, float(critical(alpha))
    if rule is None or len(looks) == 1:
        early = math.inf if efficacy == "none" else v
        return (*(early for _ in looks[:-1]), v)
    return _bounds_that_spend(looks, rule(np.array(looks), alpha / 2))


@lru_cache(maxsize=256)
def bounds_as_reached(
    efficacy: str,
    planned: tuple[tuple[float, float], ...],
    reached: tuple[float, ...],
    complete: bool,
) -> tuple[float, ...]:
    """The bounds at the fractions that were `reached`, from the `planned` (fraction, bound) pairs.

    A planned look spends what its bound does, and the rule's function fills in between them. The
    last analysis of a `complete` study gets all that is left.
    """
    looks, bounds = zip(*planned, strict=True)
    rule = EFFICACY[efficacy].spent
    if rule is None:
        early = math.inf if efficacy == "none" else bounds[-1]
        return (*(early for _ in reached[:-1]), bounds[-1] if complete else early)
    never = np.full(len(looks) - 1, -np.inf)
    crossed = stopping_chances(NO_EFFECT, 1.0, looks, never, np.array(bounds))[0].cumsum()
    level = float(crossed[-1])
    nominal = rule(np.array(looks), level)
    spent = np.interp(rule(np.array(reached), level), [0, *nominal], [0, *crossed])
    return _bounds_that_spend(reached, np.append(spent[:-1], level) if complete else spent)


def _bounds_that_spend(looks: Sequence[float], spent: Array) -> tuple[float, ...]:
    """The bounds that, given no effect, have been crossed by each look with the chance `spent`."""
    running, bounds = _first(NO_EFFECT, looks[0]), [float(-ndtri(spent[0]))]
    for now, then, total, share in zip(looks, looks[1:], spent[1:], np.diff(spent), strict=False):
        running = _next(running, NO_EFFECT, now, now / then, [(-math.inf, bounds[-1])])
        low, high = -ndtri(total), -ndtri(max(share, 0))  # as if earlier looks stopped none, or all
        while math.isfinite(high) and high - low > 1e-9:
            middle = (low + high) / 2
            low, high = (middle, high) if running.above(middle) > share else (low, middle)
        bounds.append(float(high))
    return tuple(bounds)


def _first(prior: Belief, c: float) -> Running:
    mean, sd = prior.forecast(np.zeros(1), c, 0.0)
    return Running(np.ones(1), np.asarray(mean), float(sd))


def _next(
    running: Running,
    prior: Belief,
    c: float,
    f: float,
    intervals: Sequence[Interval],
    far_below: float = -math.inf,
    far_above: float = math.inf,
) -> Running:
    """The studies in `intervals` at the size `c`, which is the fraction `f` of the next look's."""
    centre, spread = prior.forecast(0.0, c, 0.0)
    least = max(far_below, float(centre - _TAIL_SDS * spread))
    most = min(far_above, float(centre + _TAIL_SDS * spread))
    means, step = prior.forecast(np.arange(2.0), c / f, f)
    at_zero, at_one = np.asarray(means)  # the next mean is linear in this look's z-value
    slope = at_one - at_zero
    scale = min(running.sd, float(step / slope))
    parts = [_nodes(max(low, least), min(high, most), scale) for low, high in intervals]
    z, weights = (np.concatenate(each) for each in zip(*parts, strict=True))
    distance = (z[:, None] - running.mean) / running.sd
    density = np.exp(-0.5 * np.minimum(distance * distance, 200)) @ running.mass
    mass = weights * density / (running.sd * math.sqrt(2 * math.pi))
    # A study far beyond every bound never comes back, so it needs no nodes.
    far = [
        sum(running.between(low, min(high, far_below)) for low, high in intervals),
        sum(running.between(max(low, far_above), high) for low, high in intervals),
    ]
    return Running(np.append(mass, far), np.append(at_zero + slope * z, [-_FAR, _FAR]), float(step))


def _nodes(low: float, high: float, scale: float) -> tuple[Array, Array]:
    if high <= low:
        return np.empty(0), np.empty(0)
    panels = math.ceil((high - low) / (_PANEL_SDS * scale))
    if panels > _MOST_PANELS:
        raise ValueError(
            "This design is too extreme to integrate: move the looks further apart, or lower c."
        )
    x, weights = _legendre()
    width = (high - low) / panels
    z = low + width * (np.arange(panels)[:, None] + (x + 1) / 2)
    return z.ravel(), np.tile(weights * width / 2, panels)


@cache
def _legendre() -> tuple[Array, Array]:
    return np.polynomial.legendre.leggauss(8)
