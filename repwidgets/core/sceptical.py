"""The sceptical z-value, the levels that it is held to, and its error rate and project power."""

from functools import cache

import numpy as np
from scipy.special import ndtr, ndtri

from .arrays import Array, Floats
from .pvalues import critical
from .tdist import legendre

ROOT_GOLDEN = ((1 + 5**0.5) / 2) ** 0.5
_TAIL_SDS = 9  # standard deviations, beyond which a normal density adds nothing


def threshold(t_o: Floats, c: Floats, k: Floats) -> Floats:
    """The replication z-value at which the sceptical z-value reaches `k`."""
    return np.where(t_o > k, k * np.sqrt(1 + c / (np.square(t_o / k) - 1)), np.inf)


def z_value(t_o: Floats, t_r: Floats, c: Floats) -> Floats:
    """The k that solves (t_o²/k² - 1)(t_r²/k² - 1) = c, with the sign of `t_r`."""
    a, b = np.square(t_o), np.square(t_r)
    squared = 2 * a * b / (a + b + np.sqrt(np.square(a - b) + 4 * c * a * b))
    return np.sign(t_r) * np.sqrt(np.where(a * b == 0, 0, squared))


def overall_error(k: Floats, c: Floats) -> Floats:
    """The chance, given no effect, that both studies are positive with a sceptical z above k."""
    rates, weights = _rates(c)
    return np.exp(-np.square(k)[..., None] * rates) @ weights


def controlled_level(c: Floats, alpha: Floats) -> Floats:
    """The k at which `overall_error` is (alpha/2)²."""
    rates, weights = _rates(c)
    lowest = rates[..., -1]
    excess = rates - lowest[..., None]
    goal = 2 * np.log(alpha / 2)
    # The logarithm of the error is convex and nearly straight in k², so Newton's method needs
    # few steps. The start is exact at c = 0.
    k2 = np.square(ndtri(alpha / 2)) / lowest
    for _ in range(5):
        terms = np.exp(-k2[..., None] * excess)
        total = terms @ weights
        k2 = k2 + (np.log(total) - k2 * lowest - goal) * total / ((terms * rates) @ weights)
    return np.sqrt(k2)


def _rates(c: Floats) -> tuple[Array, Array]:
    """Quadrature for the overall error, (1/2π) ∫ exp(-k² rate(ψ)) dψ over 0 < ψ < π/2.

    In polar coordinates the squared sceptical z-value is ρ²/(2 rate), where ψ is twice the angle,
    and given no effect ρ² is exponential. That leaves one smooth integral.
    """
    sin2, weights = _nodes()
    return (1 + np.sqrt(1 + (np.asarray(c)[..., None] - 1) * sin2)) / sin2, weights


@cache
def _nodes() -> tuple[Array, Array]:
    x, weights = legendre(48)
    return np.sin((x + 1) * np.pi / 4) ** 2, weights / 8


def sceptical_level(criterion: str, c: Floats, alpha: Floats) -> Floats:
    """The k of "sceptical", "sceptical_nominal" or "sceptical_controlled"."""
    if criterion == "sceptical_controlled":
        return controlled_level(c, alpha)
    return critical(alpha) / (ROOT_GOLDEN if criterion == "sceptical" else 1)


def project_power(mean_o: Floats, mean_r: Floats, c: Floats, k: Floats) -> Floats:
    """The chance that two z-values with these means are positive, with a sceptical z above `k`.

    Success is symmetric in the two z-values, so either can be integrated out. Taking that of the
    larger study keeps the integrand smooth.
    """
    outer, inner = np.where(c > 1, mean_r, mean_o), np.where(c > 1, mean_o, mean_r)
    outer, inner, c, k = (np.asarray(each)[..., None] for each in (outer, inner, c, k))
    low, high = np.maximum(k - outer, -_TAIL_SDS), np.maximum(k - outer, 0) + _TAIL_SDS
    places, weights = _crowded_nodes()
    noise = low + (high - low) * places
    density = np.exp(-np.square(noise) / 2) / np.sqrt(2 * np.pi)
    chance = ndtr(inner - threshold(outer + noise, c, k))
    return np.asarray(((high - low) * density * chance) @ weights)


@cache
def _crowded_nodes() -> tuple[Array, Array]:
    """Quadrature on (0, 1), crowded towards 0, where the threshold comes down from infinity."""
    x, weights = legendre(128)
    u = (x + 1) / 2
    return u**3, 1.5 * u**2 * weights
