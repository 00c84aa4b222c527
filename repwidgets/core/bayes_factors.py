"""Bayes factors, null over original, and the replication z-values that take them to a level γ."""

import numpy as np

from .arrays import Array, Floats, Limits
from .search import root_between

_LARGEST_LOG = 700


def replication(t_o: Floats, t_r: Floats, c: Floats, gamma: Floats) -> Floats:
    """The replication Bayes factor: no effect, over the effect as the original estimated it."""
    return np.exp(np.minimum(_log_against_original(t_o, t_r, c, 0.0), _LARGEST_LOG))


def for_original(t_o: Floats, c: Floats, alpha: Floats, gamma: Floats) -> Floats:
    """From where the replication Bayes factor is at most γ, in the original's direction."""
    K = np.square(t_o) + np.log1p(c) - 2 * np.log(gamma)
    threshold: Floats = (np.sqrt(K * (1 + c)) - t_o) / np.sqrt(c)
    return threshold


def for_null(t_o: Floats, c: Floats, alpha: Floats, gamma: Floats) -> Limits:
    """Where the replication Bayes factor is at least 1/γ."""
    K = np.square(t_o) + np.log1p(c) + 2 * np.log(gamma)
    half_width = np.sqrt(K * (1 + c))
    return _unless_empty(K > 0, (-t_o - half_width) / np.sqrt(c), (half_width - t_o) / np.sqrt(c))


def sceptical(t_o: Floats, t_r: Floats, c: Floats, gamma: Floats) -> Floats:
    """The smallest level at which the replication convinces a sceptic; NaN if there is none."""

    def gap(s: Floats) -> Floats:
        return _log_against_original(t_o, t_r, c, s) - _log_against_sceptic(t_o, s)

    most = np.maximum(np.square(t_o) - 1, 0)
    convinced = gap(most) <= 0
    s = np.where(convinced, most, root_between(gap, 0.0, most))
    return np.where(convinced | (gap(0.0) <= 0), np.exp(_log_against_sceptic(t_o, s)), np.nan)


def for_sceptic(t_o: Floats, c: Floats, alpha: Floats, gamma: Floats) -> Limits:
    """Where the sceptical Bayes factor is at most γ."""
    s = _sceptic(t_o, gamma)
    q, b = c * (1 - s) / (1 + c * s), np.sqrt(c) * t_o
    e = np.square(b) + (1 + c) * (np.log1p(c) - np.log1p(c * s) - 2 * np.log(gamma))
    R = np.sqrt(np.square(b) + q * e)
    return _unless_empty(R >= 0, e / (b + R), np.where(q < 0, -(b + R) / q, np.inf))


def _sceptic(t_o: Floats, gamma: Floats) -> Array:
    """The variance s at which the original's Bayes factor is γ; NaN if it never is.

    With x = t_o²/(1 + s), that is x - ln x = 1 + u. Newton's method starts above the root.
    """
    u = np.square(t_o) - 2 * np.log(t_o) + 2 * np.log(gamma) - 1
    x = 1 + np.sqrt(2 * u) + u
    for _ in range(6):
        x = np.where(x > 1, x - (x - np.log(x) - 1 - u) / (1 - 1 / x), x)
    return np.where(t_o > 1, np.square(t_o) / x - 1, np.nan)


def _log_against_sceptic(t_o: Floats, s: Floats) -> Floats:
    """From the original's data: no effect, over the sceptic's N(0, s)."""
    log: Floats = (np.log1p(s) - np.square(t_o) * s / (1 + s)) / 2
    return log


def _log_against_original(t_o: Floats, t_r: Floats, c: Floats, s: Floats) -> Floats:
    """From the replication's data: the sceptic's N(0, s), over the original's estimate."""
    misfit = np.square(t_r) / (1 + c * s) - np.square(t_r - np.sqrt(c) * t_o) / (1 + c)
    log: Floats = (np.log1p(c) - np.log1p(c * s) - misfit) / 2
    return log


def _unless_empty(exists: object, lower: Floats, upper: Floats) -> Limits:
    return np.where(np.asarray(exists), lower, np.inf), np.where(np.asarray(exists), upper, np.inf)
