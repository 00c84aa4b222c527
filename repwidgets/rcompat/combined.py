"""Edgington's sum of p-values, and the harmonic mean test."""

# mypy: disable-error-code="overload-overlap"

from __future__ import annotations

from collections.abc import Sequence
from typing import overload

import numpy as np
from scipy.special import ndtr, ndtri

from ..core import search
from ..core.arrays import Array, Floats, Number, Numbers, Result, Series, Values
from ..core.beliefs import Normal, direction
from ..core.broadcast import evaluate
from ..core.criteria import edgington_p, edgington_threshold
from ..core.parameters import PARAMETERS, Parameter
from ..core.problem import belief
from .arguments import START_PRIORS, one_of, option, required, two_sided
from .conversions import finite_z

_WEIGHTS = Parameter("w", "Weights", "The weight of each study.", low=0)
_SIGNS = {"greater": (1,), "less": (-1,), "two.sided": (1, -1), "none": ()}


# fmt: off
@overload
def pEdgington(zo: Number | None = ..., zr: Number | None = ..., po: Number | None = ...,
    pr: Number | None = ..., r: Number = ...) -> float: ...
@overload
def pEdgington(zo: Numbers | None = ..., zr: Numbers | None = ..., po: Numbers | None = ...,
    pr: Numbers | None = ..., r: Numbers = ...) -> Array: ...
@overload
def pEdgington(zo: Values | None = ..., zr: Values | None = ..., po: Values | None = ...,
    pr: Values | None = ..., r: Values = ...) -> Series: ...
# fmt: on
def pEdgington(
    zo: Values | None = None,
    zr: Values | None = None,
    po: Values | None = None,
    pr: Values | None = None,
    r: Values = 1,
) -> Result:
    """The p-value of `po + r * pr`, to compare with a squared level such as 0.025².

    Give the z-values `zo` and `zr`, or the p-values `po` and `pr`, which are one-sided in the
    original's direction. `r`, the replication's weight over the original's, is at least 1.

    >>> round(pEdgington(po=0.026, pr=0.001), 7)
    0.0003645
    """

    def from_z(zo: Floats, zr: Floats, r: Floats) -> Floats:
        return edgington_p(ndtr(-np.abs(zo)), ndtr(-direction(zo) * zr), r)

    def from_p(po: Floats, pr: Floats, r: Floats) -> Floats:
        return edgington_p(po, pr, r)

    studies = one_of(zo=zo, po=po) | one_of(zr=zr, pr=pr)
    if ("zo" in studies) != ("zr" in studies):
        raise ValueError(f"Give zo and zr, or po and pr, but got {' and '.join(studies)}.")
    return evaluate(from_z if "zo" in studies else from_p, **studies, r=r)


# fmt: off
@overload
def powerEdgington(zo: Number | None = ..., po: Number | None = ..., r: Number = ...,
    c: Number = ..., level: Number = ..., designPrior: str = ...,
    shrinkage: Number = ...) -> float: ...
@overload
def powerEdgington(zo: Numbers | None = ..., po: Numbers | None = ..., r: Numbers = ...,
    c: Numbers = ..., level: Numbers = ..., designPrior: str = ...,
    shrinkage: Numbers = ...) -> Array: ...
@overload
def powerEdgington(zo: Values | None = ..., po: Values | None = ..., r: Values = ...,
    c: Values = ..., level: Values = ..., designPrior: str = ...,
    shrinkage: Values = ...) -> Series: ...
# fmt: on
def powerEdgington(
    zo: Values | None = None,
    po: Values | None = None,
    r: Values = 1,
    c: Values = 1,
    level: Values = 0.025,
    designPrior: str = "conditional",
    shrinkage: Values = 0,
) -> Result:
    """The chance that `pEdgington` is at most the square of the one-sided `level`.

    Give the original's z-value `zo` or its one-sided p-value `po`. `r` is as in `pEdgington`, and
    the other arguments and the result are as in `powerSignificance`.

    >>> round(powerEdgington(zo=2.9173), 4)
    0.8614
    """
    prior = option("designPrior", designPrior, START_PRIORS)

    def formula(c: Floats, **study: Floats) -> Floats:
        return ndtr(_probit(prior, c, **study))

    return evaluate(formula, **one_of(zo=zo, po=po), r=r, c=c, level=level, shrinkage=shrinkage)


# fmt: off
@overload
def sampleSizeEdgington(zo: Number | None = ..., po: Number | None = ..., r: Number = ...,
    power: Number | None = ..., level: Number = ..., designPrior: str = ...,
    shrinkage: Number = ...) -> float: ...
@overload
def sampleSizeEdgington(zo: Numbers | None = ..., po: Numbers | None = ..., r: Numbers = ...,
    power: Numbers | None = ..., level: Numbers = ..., designPrior: str = ...,
    shrinkage: Numbers = ...) -> Array: ...
@overload
def sampleSizeEdgington(zo: Values | None = ..., po: Values | None = ..., r: Values = ...,
    power: Values | None = ..., level: Values = ..., designPrior: str = ...,
    shrinkage: Values = ...) -> Series: ...
# fmt: on
def sampleSizeEdgington(
    zo: Values | None = None,
    po: Values | None = None,
    r: Values = 1,
    power: Values | None = None,
    level: Values = 0.025,
    designPrior: str = "conditional",
    shrinkage: Values = 0,
) -> Result:
    """The relative sample size at which `powerEdgington` reaches `power`, which must be given.

    Returns `c` in the form of the arguments, with `inf` where no sample size is enough.

    >>> round(sampleSizeEdgington(zo=2.0229, power=0.8, level=0.05), 4)
    1.5207
    """
    prior = option("designPrior", designPrior, START_PRIORS)

    def gap(c: Floats, power: Floats, study: dict[str, Floats]) -> Floats:
        return _probit(prior, c, **study) - ndtri(power)

    def formula(power: Floats, **study: Floats) -> Floats:
        return search.first_rise(gap, power, study)

    given = one_of(zo=zo, po=po) | {"power": required("power", power)}
    return evaluate(formula, search.BLOCK, **given, r=r, level=level, shrinkage=shrinkage)


# fmt: off
@overload
def hMeanChiSq(z: Number | Sequence[Number] | Series, w: Sequence[Number] | Series | None = ...,
    alternative: str = ...) -> float: ...
@overload
def hMeanChiSq(z: Values, w: Values | None = ..., alternative: str = ...) -> Floats: ...
# fmt: on
def hMeanChiSq(z: Values, w: Values | None = None, alternative: str = "greater") -> Floats:
    """The p-value of the harmonic mean χ² test of the z-values `z`, with the weights `w`.

    `alternative` is "greater", "less", "two.sided" (all in one direction) or "none" (any signs).
    Returns NaN if the signs are not as it says: then only a lower bound for the p-value is known.
    The studies lie along the last axis, so a table gives an array with a p-value for each row.

    >>> round(hMeanChiSq([1.062, 1.377, 2.003]), 4), hMeanChiSq([2, -1])
    (0.0025, nan)
    """
    signs = option("alternative", alternative, _SIGNS)
    z, w = _studies(z, w)
    p = _harmonic_p(z, w)
    if signs:
        agree = np.any([np.all(sign * z >= 0, axis=-1) for sign in signs], axis=0)
        p = np.where(agree, p * len(signs) * 0.5 ** z.shape[-1], np.nan)
    return p if p.ndim else float(p)


def _probit(
    prior: str, c: Floats, r: Floats, level: Floats, shrinkage: Floats, **original: Floats
) -> Floats:
    """Φ⁻¹ of the power. A `po` above 1/2 is an original that points away from the hypothesis."""
    t_o = np.abs(original["zo"]) if "zo" in original else finite_z(original["po"], "one.sided")
    ((m, V),) = belief(prior, t_o, shrinkage, 0.0).components
    z = edgington_threshold(ndtr(-t_o), r, two_sided(level, 1) / 2)
    return Normal(direction(t_o) * m, V).start_probit(c, z)


def _studies(z: Values, w: Values | None) -> tuple[Array, Array]:
    """The checked z-values, and a weight for each."""
    values = np.atleast_1d(PARAMETERS["z"].check(z)[0])
    if not values.shape[-1]:
        raise ValueError("z must hold at least one z-value, but is empty.")
    if w is None:
        return values, np.ones_like(values)
    weights = np.atleast_1d(_WEIGHTS.check(w)[0])
    if weights.shape not in (values.shape, values.shape[-1:]):
        shapes = f"z has shape {values.shape} and w has shape {weights.shape}"
        raise ValueError(f"w must hold one weight for each z-value, but {shapes}.")
    return values, weights


def _harmonic_p(z: Array, weights: Array) -> Array:
    """The p-value of the harmonic mean χ² test along the last axis, whatever the signs."""
    with np.errstate(divide="ignore", over="ignore"):
        statistic = np.sqrt(weights).sum(-1) / np.sqrt((weights / np.square(z)).sum(-1))
    return np.asarray(2 * ndtr(-statistic))
