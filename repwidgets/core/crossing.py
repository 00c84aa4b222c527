"""The chances that a sequential study crosses its bounds, by numerical integration.

Under a normal prior the z-values at the looks are a Markov chain, and the step from one look to
the next is the interim formula with that next look as the end. The studies that are still running
are carried from look to look as masses on Gauss-Legendre nodes.
"""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from .arrays import Array, Floats
from .beliefs import Belief, Normal
from .tdist import legendre

Interval = tuple[float, float]

_TAIL_SDS = 7.5  # standard deviations, beyond which lies less than 1e-13 of the mass
_PANEL_SDS = 3.0  # standard deviations of the narrowest step that one set of eight nodes covers
_MOST_PANELS = 500
_FAR = 1e9  # the z-value that stands for the studies that are far beyond every bound


class Running(NamedTuple):
    """The studies that reach a look: a mixture of normal distributions for their z-value there."""

    mass: Array
    mean: Array
    sd: Floats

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
    finite, chains = [0.0, *filter(math.isfinite, bounds)], []
    for component in prior.components:
        far = min(finite) - _TAIL_SDS - float(component.m) * math.sqrt(c), max(finite) + _TAIL_SDS
        chain = [first_look(component, c * looks[0])]
        for now, then, intervals in zip(looks, looks[1:], going_on, strict=False):
            limits = (score / math.sqrt(now) for score in far)
            chain.append(next_look(chain[-1], component, c * now, now / then, intervals, *limits))
        chains.append(chain)
    return [_mixture(prior.weights, at_look) for at_look in zip(*chains, strict=True)]


def _mixture(weights: Sequence[Floats], parts: Sequence[Running]) -> Running:
    if len(parts) == 1:
        return parts[0]
    mass = np.concatenate([w * each.mass for w, each in zip(weights, parts, strict=True)])
    sd = np.concatenate([np.full(each.mean.shape, each.sd) for each in parts])
    return Running(mass, np.concatenate([each.mean for each in parts]), sd)


def stopping_chances(
    prior: Belief, c: float, looks: Sequence[float], lower: Array, upper: Array
) -> tuple[Array, Array]:
    """The chances of ending above `upper` at each look, and below `lower` at each interim one."""
    going_on = [[interval] for interval in zip(lower, upper, strict=False)]
    running = follow(prior, c, looks, going_on, [*lower, *upper])
    success = [each.above(high) for each, high in zip(running, upper, strict=True)]
    futile = [each.below(low) for each, low in zip(running, lower, strict=False)]
    return np.array(success), np.array(futile)


def first_look(prior: Normal, c: float) -> Running:
    """All the studies, at a first look of relative size `c`."""
    mean, sd = prior.predict(np.zeros(1), c, 0.0)
    return Running(np.ones(1), np.asarray(mean), float(sd))


def next_look(
    running: Running,
    prior: Normal,
    c: float,
    f: float,
    intervals: Sequence[Interval],
    far_below: float = -math.inf,
    far_above: float = math.inf,
) -> Running:
    """The studies in `intervals` at the size `c`, which is the fraction `f` of the next look's."""
    centre, spread = prior.predict(0.0, c, 0.0)
    least = max(far_below, float(centre - _TAIL_SDS * spread))
    most = min(far_above, float(centre + _TAIL_SDS * spread))
    means, step = prior.predict(np.arange(2.0), c / f, f)
    at_zero, at_one = np.asarray(means)  # the next mean is linear in this look's z-value
    slope = at_one - at_zero
    scale = min(float(running.sd), float(step / slope))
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
    x, weights = legendre(8)
    width = (high - low) / panels
    z = low + width * (np.arange(panels)[:, None] + (x + 1) / 2)
    return z.ravel(), np.tile(weights * width / 2, panels)
