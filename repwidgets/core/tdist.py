"""Student's t: the z-value with the same p-value, and quadrature over an estimated deviation."""

import math
from functools import cache, lru_cache

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammainccinv, gammaincinv, nctdtrinc, ndtr, ndtri, stdtr, stdtrit

from .arrays import Array

# Beyond these limits the tail underflows, or t is all but normal: z² = (ν - ½) ln(1 + t²/ν) serves.
_FAR_Z, _MANY_DF = 37.0, 1e6
_DEGREE = 30
_GRID = np.linspace(-5.5, 5.5, 89)  # normal deviates


def t_to_z(t: ArrayLike, df: ArrayLike) -> Array:
    """The z-value with the p-value and the sign of `t`.

    >>> t_to_z(2.5, 38).round(3).item()
    2.39
    """
    size, nu = np.abs(t), np.asarray(df)
    z = -ndtri(stdtr(nu, -size))
    if (far := z > _FAR_Z).any():
        z = np.where(far, np.sqrt((nu - 0.5) * 2 * np.log(np.hypot(1, size / np.sqrt(nu)))), z)
    return np.asarray(np.copysign(z, t))


def one_t_to_z(t: float, df: float) -> float:
    """`t_to_z` for one value, without the cost of arrays."""
    z = -float(ndtri(stdtr(df, -abs(t))))
    return math.copysign(z, t) if z <= _FAR_Z else float(t_to_z(t, df))


def z_to_t(z: ArrayLike, df: ArrayLike) -> Array:
    """The t-value with the p-value and the sign of `z`.

    >>> z_to_t(1.96, 38).round(3).item()
    2.024
    """
    size, nu = np.abs(z), np.asarray(df)
    with np.errstate(over="ignore"):
        far = np.sqrt(nu * np.expm1(np.square(size) / (nu - 0.5)))
    near = -stdtrit(np.minimum(nu, _MANY_DF), ndtr(-np.minimum(size, _FAR_Z)))
    t = np.where((size <= _FAR_Z) & (nu <= _MANY_DF) & (near > 0) & (near < 1e50), near, far)
    return np.asarray(np.copysign(t, z))


def t_to_r(t: float, df: float) -> float:
    """The correlation whose test gives `t`."""
    return t / math.hypot(t, math.sqrt(df))


def noncentrality_interval(t: float, df: float, level: float = 0.95) -> tuple[float, float]:
    """The confidence interval for the noncentrality behind an observed `t`."""
    size, tail = abs(t), (1 - level) / 2
    if size < 30 and df < _MANY_DF:
        low, high = (float(nctdtrinc(df, share, size)) for share in (1 - tail, tail))
    else:  # where SciPy's inverse is unreliable
        deviations = np.sqrt(gammaincinv(df / 2, [tail, 1 - tail]) * 2 / df)
        down, up = np.hypot(ndtri(1 - tail), size * (deviations - 1)).tolist()
        low, high = size - down, size + up
    return (low, high) if t >= 0 else (-high, -low)


def deviation_nodes(df: ArrayLike) -> tuple[Array, Array]:
    """Nodes, along a new last axis, and weights for a mean over √(χ²/ν) on `df` ≥ 1."""
    coefficients, weights = _fitted_nodes()
    x = 2 / np.sqrt(df) - 1
    basis = np.polynomial.chebyshev.chebvander(x, _DEGREE).reshape(*np.shape(x), _DEGREE + 1)
    return np.exp(basis @ coefficients), weights


def fine_deviation_nodes(df: ArrayLike) -> tuple[Array, Array]:
    """The same on a grid, for the steep integrands that a few degrees of freedom give."""
    weights = np.exp(-np.square(_GRID) / 2)
    nodes = [_quantiles_on_grid(each) for each in np.ravel(df).tolist()]
    return np.reshape(nodes, (*np.shape(df), _GRID.size)), weights / weights.sum()


@lru_cache(maxsize=512)
def _quantiles_on_grid(df: float) -> Array:
    return np.asarray(np.sqrt(gammaincinv(df / 2, ndtr(_GRID)) * 2 / df))


@cache
def _fitted_nodes() -> tuple[Array, Array]:
    """Gauss-Hermite nodes, taken to the quantiles of χ², as a polynomial in 1/√ν.

    The polynomial is as exact as the quadrature, and far faster than the quantile function.
    """
    normal, weights = np.polynomial.hermite_e.hermegauss(24)
    kept = weights > 1e-9
    normal, weights = normal[kept], weights[kept] / weights[kept].sum()
    x = np.polynomial.chebyshev.chebpts1(_DEGREE + 1)
    half_df, tail = 2 / np.square(x[:, None] + 1), ndtr(-np.abs(normal))
    quantiles = np.where(normal < 0, gammaincinv(half_df, tail), gammainccinv(half_df, tail))
    fitted = np.polynomial.chebyshev.chebfit(x, np.log(quantiles / half_df) / 2, _DEGREE)
    return np.asarray(fitted, dtype=float), weights


@cache
def legendre(count: int) -> tuple[Array, Array]:
    """Gauss-Legendre nodes and weights on (-1, 1)."""
    return np.polynomial.legendre.leggauss(count)
