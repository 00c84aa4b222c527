"""Beliefs about the effect, and the formula behind every power. No argument is checked here.

With a normal design prior of mean m and variance V, let u = 1/(1 + Vc) and q = f + (1 - f)u. Then

    power = Φ[(√f t_i + (1 - f) u √c m - q z*) / √((1 - f) q)].

This is the prior updated with the interim data and carried forward to the final z-value, written
so that the flat prior (u = 0) and the start (f = 0) need no formula of their own. A prior with
several normal components gives the weighted sum of their powers.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, overload

import numpy as np
from scipy.special import ndtr, ndtri, softmax

from .arrays import Array, Floats
from .search import root_between

_FAR_Z = 1e3  # an interim z-value beyond every boundary that matters


@overload
def direction(t_o: float) -> float: ...
@overload
def direction(t_o: Array) -> Floats: ...
def direction(t_o: Floats) -> Floats:
    """-1 for a negative original and 1 for any other."""
    negative = np.less(t_o, 0)
    return 1.0 - 2.0 * negative if negative.any() else 1.0  # faster than np.where


class Normal(NamedTuple):
    """A normal distribution for the effect, in the original's direction."""

    m: Floats
    V: Floats

    @property
    def mirrored(self) -> "Normal":
        return Normal(-self.m, self.V)

    def share(self, c: Floats) -> Floats:
        """u: the share of the final z-value's variance that is sampling noise."""
        if np.ndim(self.V) == 0 and self.V in (0, np.inf):
            return 1.0 if self.V == 0 else 0.0
        return 1 / (1 + self.V * c)

    def terms(self, c: Floats, f: Floats) -> tuple[Floats, Floats, Floats]:
        """The formula's (1 - f) u √c, its q and its denominator."""
        rest = 1 - f
        noise = rest * self.share(c)
        q = f + noise
        return noise * np.sqrt(c), q, np.sqrt(rest * q)

    def predict(self, t_i: Floats, c: Floats, f: Floats) -> tuple[Floats, Floats]:
        """The mean and standard deviation of the final z-value, given the interim one."""
        pull, q, spread = self.terms(c, f)
        return (np.sqrt(f) * t_i + pull * self.m) / q, spread / q

    def start_probit(self, c: Floats, z: Floats) -> Floats:
        """Φ⁻¹ of the chance that the final z-value reaches `z`: `probit` at f = 0, but faster."""
        return (np.sqrt(c) * self.m - z) * np.sqrt(self.share(c))

    def probit(self, t_i: Floats, c: Floats, f: Floats, z: Floats) -> Floats:
        """Φ⁻¹ of the chance that the final z-value reaches `z`, given the interim one."""
        pull, q, spread = self.terms(c, f)
        x = (np.sqrt(f) * t_i + pull * self.m - q * z) / spread
        undefined = np.isnan(x)
        if undefined.any():  # 0/0: a finished study exactly at z, or a flat prior at f = 0
            limit = np.where(np.isinf(z), -z, np.where(f == 1, np.inf, t_i))
            x = np.where(undefined, limit, x)
        return x

    def boundary(self, c: Floats, f: Floats, z: Floats, power: Floats) -> Floats:
        """The interim z-value at which the chance of reaching `z` is `power`."""
        pull, q, spread = self.terms(c, f)
        shortfall = ndtri(power) * spread + q * z - pull * self.m
        t_i = np.where(q == 0, ndtri(power), shortfall / np.sqrt(f))
        return np.where(np.isinf(z), z, np.where(np.isnan(t_i), -np.inf, t_i))


class Belief(NamedTuple):
    """A distribution of normal `components` with `weights` that sum to 1.

    A probit here is Φ⁻¹ of the chance that the final z-value lies from `lower` to `upper`, where
    None is no upper end.
    """

    components: tuple[Normal, ...]
    weights: tuple[Floats, ...] = (1.0,)

    @classmethod
    def normal(cls, m: Floats, V: Floats) -> "Belief":
        return cls((Normal(m, V),))

    @property
    def only(self) -> Normal | None:
        """The component, if there is just one."""
        return self.components[0] if len(self.components) == 1 else None

    @property
    def mean(self) -> Floats:
        return sum(weight * each.m for weight, each in self.weighted())

    def weighted(self) -> Iterator[tuple[Floats, Normal]]:
        return zip(self.weights, self.components, strict=True)

    def mapped(self, change: Callable[[Floats, Floats], tuple[Floats, Floats]]) -> "Belief":
        """This belief with `change(m, V)` as each component's mean and variance."""
        return self._replace(components=tuple(Normal(*change(*each)) for each in self.components))

    def start_probit(self, c: Floats, lower: Floats, upper: Floats | None = None) -> Floats:
        """The probit before any data are in."""
        probits = [each.start_probit(c, lower) for each in self.components]
        if upper is not None:
            below = [each.mirrored.start_probit(c, -upper) for each in self.components]
            probits = list(map(_inside, probits, below))
        return _mixed(self.weights, probits)

    def probit(
        self, t_i: Floats, c: Floats, f: Floats, lower: Floats, upper: Floats | None = None
    ) -> Floats:
        """The probit, given the interim z-value."""
        probits = [each.probit(t_i, c, f, lower) for each in self.components]
        if upper is not None:
            below = [each.mirrored.probit(-t_i, c, f, -upper) for each in self.components]
            probits = list(map(_inside, probits, below))
        return _mixed(self._posterior_weights(t_i, c, f), probits)

    def boundary(self, c: Floats, f: Floats, z: Floats, power: Floats) -> Floats:
        """The interim z-value at which the chance of reaching `z` is `power`."""
        if self.only:
            return self.only.boundary(c, f, z, power)
        own = np.broadcast_arrays(*(each.boundary(c, f, z, power) for each in self.components))
        low, high = np.min(own, axis=0), np.max(own, axis=0)  # the mixture's lies between these
        ends = np.clip([low, high], -_FAR_Z, _FAR_Z)
        root = root_between(lambda t_i: self.probit(t_i, c, f, z) - ndtri(power), *ends)
        return np.where(root == ends[0], low, np.where(root == ends[1], high, root))

    def final_estimate(self, t_i: Floats, c: Floats, f: Floats) -> "Belief":
        """The predictive distribution of the replication's estimate, given the interim z-value."""
        predicted = (each.predict(t_i, c, f) for each in self.components)
        components = tuple(Normal(mean / np.sqrt(c), sd * sd / c) for mean, sd in predicted)
        return Belief(components, self._posterior_weights(t_i, c, f))

    def simulate(
        self, rng: np.random.Generator, count: int, c: float, looks: Sequence[float]
    ) -> Array:
        """The z-values of simulated studies: a row for each study, a column for each look."""
        drawn = 0 if self.only else rng.choice(len(self.weights), count, p=np.array(self.weights))
        m, V = np.array(self.components)[drawn].T
        effect, gaps = rng.normal(m, np.sqrt(V), count)[:, None], np.diff(looks, prepend=0)
        steps = effect * np.sqrt(c) * gaps + rng.normal(size=(count, len(gaps))) * np.sqrt(gaps)
        return np.asarray(np.cumsum(steps, axis=1) / np.sqrt(looks))

    def _posterior_weights(self, t_i: Floats, c: Floats, f: Floats) -> tuple[Floats, ...]:
        if self.only:
            return self.weights
        logs = []
        for weight, (m, V) in self.weighted():
            variance = 1 + f * c * V
            misfit = np.square(t_i - np.sqrt(f * c) * m) / variance
            logs.append(np.log(weight) - (np.log(variance) + misfit) / 2)
        return tuple(softmax(np.broadcast_arrays(*logs), axis=0))


NO_EFFECT = Belief.normal(0.0, 0.0)


def _inside(above: Floats, below: Floats) -> Floats:
    """The probit of lying inside an interval, from those of being on the right side of each end."""
    harder, easier = np.minimum(above, below), np.maximum(above, below)
    inside = ndtri(np.clip(ndtr(harder) - ndtr(-easier), 0, 1))
    return np.where(np.isposinf(easier), harder, np.minimum(inside, harder))


def _mixed(weights: Sequence[Floats], probits: Sequence[Floats]) -> Floats:
    """The probit of a weighted sum of chances, from its smaller tail so as to keep every digit."""
    if len(probits) == 1:
        return probits[0]
    chance, rest = (
        sum(weight * ndtr(sign * x) for weight, x in zip(weights, probits, strict=True))
        for sign in (1, -1)
    )
    return np.where(chance < rest, ndtri(chance), -ndtri(rest))
