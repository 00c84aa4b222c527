"""What an original study says by itself about its replication."""

# mypy: disable-error-code="overload-overlap"

from __future__ import annotations

from typing import overload

import numpy as np
from scipy.special import ndtr

from ..core.arrays import Array, Floats, Number, Numbers, Result, Series, Values
from ..core.broadcast import evaluate
from ..core.methods import choose
from ..core.sceptical import ROOT_GOLDEN
from .arguments import TAILS, one_of, option, required
from .conversions import finite_z, p2z, z2p

_FACTORS = {"Held": 2**0.5, "Matthews": ROOT_GOLDEN}


# fmt: off
@overload
def pIntrinsic(p: Number | None = ..., z: Number | None = ..., alternative: str = ...,
    type: str = ...) -> float: ...
@overload
def pIntrinsic(p: Numbers | None = ..., z: Numbers | None = ..., alternative: str = ...,
    type: str = ...) -> Array: ...
@overload
def pIntrinsic(p: Values | None = ..., z: Values | None = ..., alternative: str = ...,
    type: str = ...) -> Series: ...
# fmt: on
def pIntrinsic(
    p: Values | None = None,
    z: Values | None = None,
    alternative: str = "two.sided",
    type: str = "Held",
) -> Result:
    """The p-value for intrinsic credibility, from a study's p-value `p` or its z-value `z`.

    `type` is "Held" or "Matthews". `alternative` is as in `z2p`, for both `p` and the result.

    >>> round(pIntrinsic(0.005), 3)
    0.047
    """
    factor = option("type", type, _FACTORS)

    def formula(**study: Floats) -> Floats:
        z = study["z"] if "z" in study else finite_z(study["p"], alternative)
        return z2p(z / factor, alternative)

    return evaluate(formula, **one_of(p=p, z=z))


# fmt: off
@overload
def thresholdIntrinsic(alpha: Number, alternative: str = ..., type: str = ...) -> float: ...
@overload
def thresholdIntrinsic(alpha: Numbers, alternative: str = ..., type: str = ...) -> Array: ...
@overload
def thresholdIntrinsic(alpha: Values, alternative: str = ..., type: str = ...) -> Series: ...
# fmt: on
def thresholdIntrinsic(alpha: Values, alternative: str = "two.sided", type: str = "Held") -> Result:
    """The ordinary p-value at which `pIntrinsic` is `alpha`. The options are those it takes.

    >>> round(thresholdIntrinsic(0.05), 4), round(thresholdIntrinsic(0.05, type="Matthews"), 4)
    (0.0056, 0.0127)
    """
    factor = option("type", type, _FACTORS)

    def formula(alpha: Floats) -> Floats:
        return z2p(factor * p2z(alpha, alternative), alternative)

    return evaluate(formula, alpha=alpha)


# fmt: off
@overload
def pReplicate(po: Number | None = ..., zo: Number | None = ..., c: Number | None = ...,
    alternative: str = ...) -> float: ...
@overload
def pReplicate(po: Numbers | None = ..., zo: Numbers | None = ..., c: Numbers | None = ...,
    alternative: str = ...) -> Array: ...
@overload
def pReplicate(po: Values | None = ..., zo: Values | None = ..., c: Values | None = ...,
    alternative: str = ...) -> Series: ...
# fmt: on
def pReplicate(
    po: Values | None = None,
    zo: Values | None = None,
    c: Values | None = None,
    alternative: str = "two.sided",
) -> Result:
    """The predictive chance that the replication's estimate is positive.

    Give the original's p-value `po`, with `alternative` as in `p2z`, or its z-value `zo`, whose
    sign counts. The relative sample size `c` must be given.

    >>> round(pReplicate(po=0.05, c=1), 3)
    0.917
    """
    alternative = choose("alternative", alternative, TAILS)

    def formula(c: Floats, **original: Floats) -> Floats:
        zo = original["zo"] if "zo" in original else finite_z(original["po"], alternative)
        return _chance_positive(zo, c)

    return evaluate(formula, **one_of(po=po, zo=zo), c=required("c", c))


def _chance_positive(t_o: Floats, c: Floats) -> Floats:
    """The predictive chance that the replication's estimate is above 0."""
    return ndtr(t_o / np.sqrt(1 + 1 / c))
