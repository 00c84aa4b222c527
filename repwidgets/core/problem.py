"""A design prior and a success criterion, applied to an original study in its standard errors."""

from typing import NamedTuple

import numpy as np
from scipy.special import ndtr, ndtri

from . import search
from .arrays import Array, Flags, Floats, quietly
from .beliefs import Belief, Normal, direction
from .criteria import Criterion
from .methods import Method, criterion_of, prior_of, prior_parameters
from .noncentral import detectable
from .parameters import ENDLESS
from .priors import belief_from
from .tdist import legendre

_SOME_SIZES = np.append(np.geomspace(1e-2, 1e6, 33), ENDLESS)


def belief(prior: str | Method, t_o: Floats, shrinkage: Floats, heterogeneity: Floats) -> Belief:
    """The design prior, named or that of a method, for an original of either sign."""
    method = prior if isinstance(prior, Method) else Method(prior)
    moments, own = prior_of(method).moments, prior_parameters(method)
    return belief_from(moments(np.abs(t_o), shrinkage, heterogeneity, **own))


class Problem(NamedTuple):
    """Power, sample size and boundaries by the normal theory. Its numbers may be arrays.

    `parameter` is the value of the criterion's parameter. `site_variance` is h/k for k sites, whose
    analysis allows for it. `standardised` says that the prior's mean is the original's estimate
    over an estimated standard deviation, which matters to a t-test.
    """

    prior: Belief
    criterion: Criterion
    t_o: Floats
    alpha: Floats
    parameter: Floats | None = None
    site_variance: Floats | None = None
    standardised: bool = False

    def __hash__(self) -> int:
        """A problem of single numbers can be the key of a cache."""
        return hash(tuple(self))

    @classmethod
    @quietly
    def of(
        cls,
        method: Method,
        t_o: Floats,
        alpha: Floats,
        shrinkage: Floats = 0.0,
        heterogeneity: Floats = 0.0,
        sites: Floats | None = None,
        t: Floats | None = None,
        df: Floats | None = None,
    ) -> "Problem":
        """`method` for the original z-value `t_o`. If that is from a t-test, give `t` and `df`."""
        declared, criterion = prior_of(method), criterion_of(method)
        if t is not None and declared.moments_for_t:
            given = np.abs(t), df, shrinkage, heterogeneity
            prior = belief_from(declared.moments_for_t(*given, **prior_parameters(method)))
        else:
            prior = belief(method, t_o, shrinkage, heterogeneity)
        if sites is not None and "heterogeneity" in declared.uses:
            # The replication's share of the heterogeneity moves to its sites.
            prior = prior.mapped(lambda m, V: (m, np.maximum(V - heterogeneity, 0)))
        name = criterion.parameter or ""
        parameter = detectable(df) if name == "detectable" else vars(method).get(name)
        site_variance = None if sites is None else heterogeneity / sites
        return cls(prior, criterion, t_o, alpha, parameter, site_variance, declared.is_predictive)

    def information(self, c: Floats) -> Floats:
        """The size of one site without heterogeneity that is as precise as `c`."""
        return c if self.site_variance is None else c / (1 + c * self.site_variance)

    def size_for(self, information: Floats) -> Floats:
        """The inverse of `information`: `inf` where the sites are too few."""
        if self.site_variance is None:
            return information
        room = 1 - information * self.site_variance
        return np.where(room > 0, information / room, np.inf)

    @quietly
    def limits(self, c: Floats) -> tuple[Floats, Floats | None]:
        """The final z-values that succeed, in the original's direction. None is no upper end."""
        own = () if self.parameter is None else (self.parameter,)
        information = self.information(_as_floats(c))
        found = self.criterion.threshold(np.abs(self.t_o), information, self.alpha, *own)
        return found if isinstance(found, tuple) else (found, None)

    def interval(self, c: float) -> tuple[float, float]:
        """The `limits` of a single problem, as two numbers."""
        lower, upper = self.limits(c)
        return float(lower), np.inf if upper is None else float(upper)

    def start_probit(self, c: Floats) -> Floats:
        """Φ⁻¹ of the power at the start."""
        return self.prior.start_probit(self.information(c), *self.limits(c))

    def probit(self, t_i: Floats, c: Floats, f: Floats) -> Floats:
        """Φ⁻¹ of the interim power, for a `t_i` with its own sign."""
        return self.prior.probit(direction(self.t_o) * t_i, *self._at_look(c, f), *self.limits(c))

    def onward_probit(self, t_i: Floats, c_i: Floats, c_j: Floats) -> Floats:
        """`probit` with `c_i` collected and `c_j` to come."""
        return self.probit(t_i, c_i + c_j, np.where(c_i == 0, 0, c_i / (c_i + c_j)))

    @quietly
    def power(self, c: Floats) -> Floats:
        return ndtr(self.start_probit(_as_floats(c)))

    @quietly
    def interim_power(self, t_i: Floats, c: Floats, f: Floats) -> Floats:
        return ndtr(self.probit(t_i, _as_floats(c), _as_floats(f)))

    @quietly
    def interim_limit(self, t_i: Floats, c_i: Floats) -> Floats:
        """The interim power after the sample `c_i`, as the sample still to come grows."""
        return ndtr(self.onward_probit(t_i, _as_floats(c_i), ENDLESS * (1 + c_i)))

    @quietly
    def size(self, power: Floats) -> Floats:
        """The first c at which power rises through `power`; else 0 if never below; else `inf`."""
        if self.criterion.name == "significance" and self.prior.only:
            return self.size_for(size_for_threshold(self.prior.only, self.limits(1.0)[0], power))

        def gap(c: Floats, problem: Problem, power: Floats) -> Floats:
            return problem.start_probit(c) - ndtri(power)

        return search.first_rise(gap, self, power)

    @quietly
    def further_size(self, t_i: Floats, c_i: Floats, power: Floats) -> Array:
        """Like `size`, for the sample that is still to collect after `c_i`."""

        def gap(c_j: Floats, problem: Problem, t_i: Floats, c_i: Floats, power: Floats) -> Floats:
            return problem.onward_probit(t_i, c_i, c_j) - ndtri(power)

        return search.first_rise(gap, self, t_i, c_i, power)

    def has_one_boundary(self, c: Floats) -> bool:
        """Whether interim power only rises with the interim result."""
        upper = self.limits(c)[1]
        return upper is None or not np.any(upper < np.inf)

    @quietly
    def boundary(self, c: Floats, f: Floats, threshold: Floats) -> Floats:
        """The interim z-value, with its own sign, at which interim power is `threshold`."""
        t_i = self.prior.boundary(*self._at_look(c, _as_floats(f)), self.limits(c)[0], threshold)
        return direction(self.t_o) * t_i

    @quietly
    def power_lost(self, c: float, f: float, boundary: float) -> float:
        """The chance, seen from the start, of stopping at `boundary` a study that would succeed."""
        sign, lost = direction(self.t_o), 0.0
        nodes, weights = legendre(96)
        for weight, component in self.prior.weighted():
            mean, sd = component.predict(0.0, self.information(c * f), 0.0)
            stopped = ndtr((sign * boundary - mean) / sd)
            t_i = mean + sd * ndtri(np.maximum(stopped * (nodes + 1) / 2, 1e-300))
            lost += float(weight * stopped * weights @ self.interim_power(sign * t_i, c, f)) / 2
        return lost

    def simulate_successes(self, seed: int, count: int, c: float) -> Flags:
        """Whether each of `count` simulated replications succeeds."""
        lower, upper = self.interval(c)
        z = self.prior.simulate(np.random.default_rng(seed), count, c, [1.0])[:, 0]
        return (z >= lower) & (z <= upper)

    @property
    def is_already_met(self) -> bool:
        """Whether the original meets the criterion with no replication at all."""
        return self.interval(0.0) == (-np.inf, np.inf)

    @property
    def is_hopeless(self) -> bool:
        """Whether no replication of this original can meet the criterion, at however many sites."""
        lower, upper = self._replace(site_variance=None).limits(_SOME_SIZES)
        return not np.any(lower < (np.inf if upper is None else upper))

    def _at_look(self, c: Floats, f: Floats) -> tuple[Floats, Floats]:
        """The information, and its fraction when every site has the fraction `f` of its data."""
        if self.site_variance is None:
            return c, f
        between = c * self.site_variance
        return self.information(c), f * (1 + between) / (1 + f * between)


def size_for_threshold(prior: Normal, v: Floats, power: Floats) -> Floats:
    """The c that solves (√c m - v)/√(1 + Vc) = Φ⁻¹(power), for a fixed threshold v > 0."""
    m, V = prior
    z = ndtri(power)
    root = z * np.sqrt(m * m + V * (v * v - z * z))
    room = m * m - V * z * z
    c = np.where(room > 0, np.square((m * v + root) / room), np.inf)
    if np.any(z < 0):  # the same root of the quadratic, in the form that is stable below 50%
        low = np.where(z <= -v, 0, np.square((v * v - z * z) / (m * v - root)))
        c = np.where(z < 0, low, c)
    return c


def _as_floats(value: Floats) -> Floats:
    """`value` in NumPy's floats, which divide by zero without an error."""
    return np.asarray(value, dtype=float)[()]
