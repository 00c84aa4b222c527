"""The true effects that a two-sided test points to, for a z-test or a t-test on `df`."""

from functools import lru_cache

import numpy as np
from scipy.special import nctdtr, ndtr, ndtri

from .arrays import Array, Floats
from .pvalues import critical
from .search import root_between
from .tdist import deviation_nodes, z_to_t

_LARGE_T, _MANY_DF = 30.0, 1e5  # beyond these, SciPy's noncentral t is unreliable
_FAR_TAIL = 1e-4  # and below this chance it loses digits
_ANY_P = 0.999  # stands for 1, as in BUCSS


def below(t: Floats, df: Floats, effect: Floats) -> Array:
    """The chance that a t-value on `df` is below `t`, at the noncentrality `effect`."""
    usual = (np.abs(t) < _LARGE_T) & (np.abs(effect) < _LARGE_T) & (df < _MANY_DF)
    exact: Array = np.asarray(nctdtr(df, np.where(usual, effect, np.nan), t), dtype=float)
    reliable = exact > _FAR_TAIL  # which NaN is not
    if reliable.all():
        return exact
    return np.where(reliable, exact, _below_by_quadrature(t, deviation_nodes(df), effect))


def quantile(chance: Floats, df: Floats, effect: Floats) -> Array:
    """The t-value that `below` takes to `chance`, for an `effect` that is small beside √df."""
    z = ndtri(chance)
    slope = np.sqrt(1 + np.square(effect) / (2 * df))
    rough = effect + z_to_t(z, df) * slope

    nodes = deviation_nodes(df)

    def gap(t: Array) -> Floats:
        probit: Floats = ndtri(np.clip(_below_by_quadrature(t, nodes, effect), 1e-300, 1 - 1e-16))
        return probit - z

    half_width = slope + np.abs(rough - effect)
    half_width = np.where(df < 10 * _MANY_DF, half_width, 0)  # with more, the rough value is exact
    return root_between(gap, rough - half_width, rough + half_width)


def detectable(df: Floats | None) -> Floats:
    """The effect that gives a two-sided test at the 5% level one-third power."""
    if isinstance(df, np.ndarray) and df.ndim:
        return _detectable(df)
    return _one_detectable(None if df is None else float(df))


@lru_cache(maxsize=64)
def _one_detectable(df: float | None) -> float:
    return float(_detectable(df))


def _detectable(df: Floats | None) -> Array:
    needed = _critical(0.05, df)
    return root_between(lambda effect: _beyond(needed, df, effect) - 1 / 3, 1.0, needed)


def bias_corrected(t: Floats, df: Floats | None, assurance: float, published_below: float) -> Array:
    """The effect under which a share `assurance` of the published results is smaller than `t`."""
    size, needed = np.abs(t), _critical(min(published_below, _ANY_P), df)

    def gap(effect: Array) -> Floats:
        larger = _beyond(size, df, effect) / _beyond(needed, df, effect)
        return larger - (1 - assurance)

    far = size + 10 + (0 if df is None else 6 * size / np.sqrt(df))
    return root_between(gap, 0.0, far)


def _critical(alpha: float, df: Floats | None) -> Floats:
    return critical(alpha) if df is None else z_to_t(critical(alpha), df)


def _beyond(size: Floats, df: Floats | None, effect: Floats) -> Floats:
    """The chance of a statistic beyond ±`size`."""
    if df is None:
        return ndtr(effect - size) + ndtr(-effect - size)
    return below(-size, df, -effect) + below(-size, df, effect)


def _below_by_quadrature(t: Floats, nodes: tuple[Array, Array], effect: Floats) -> Array:
    deviations, weights = nodes
    shortfall = np.asarray(t)[..., None] * deviations - np.asarray(effect)[..., None]
    return np.asarray(ndtr(shortfall) @ weights)
