"""Conversions between p-values, z-values and confidence intervals."""

# mypy: disable-error-code="overload-overlap"

from __future__ import annotations

from typing import overload

import numpy as np

from ..core.arrays import Array, Floats, Number, Numbers, Result, Series, Values
from ..core.broadcast import evaluate
from ..core.pvalues import critical, p_to_z, z_to_p
from .arguments import TAILS, flag, option


# fmt: off
@overload
def p2z(p: Number, alternative: str = ...) -> float: ...
@overload
def p2z(p: Numbers, alternative: str = ...) -> Array: ...
@overload
def p2z(p: Values, alternative: str = ...) -> Series: ...
# fmt: on
def p2z(p: Values, alternative: str = "two.sided") -> Result:
    """The z-value of the p-value `p`, in the form of `p`.

    `alternative` is "two.sided", "one.sided", "greater" or "less".

    >>> round(p2z(0.05), 2), round(p2z(0.05, "less"), 2)
    (1.96, -1.64)
    """
    sides, sign = option("alternative", alternative, TAILS)
    return sign * p_to_z(p, sides=sides)


# fmt: off
@overload
def z2p(z: Number, alternative: str = ...) -> float: ...
@overload
def z2p(z: Numbers, alternative: str = ...) -> Array: ...
@overload
def z2p(z: Values, alternative: str = ...) -> Series: ...
# fmt: on
def z2p(z: Values, alternative: str = "two.sided") -> Result:
    """The p-value of the z-value `z`, in the form of `z`.

    `alternative` is "two.sided", "one.sided", "greater" or "less".

    >>> round(z2p(1.96), 3), round(z2p(1.96, "less"), 3)
    (0.05, 0.975)
    """
    sides, sign = option("alternative", alternative, TAILS)

    def formula(z: Floats) -> Floats:
        return z_to_p(sign * z, sides=sides)

    return evaluate(formula, z=z)


# fmt: off
@overload
def ci2se(lower: Number, upper: Number, conf_level: Number = ..., ratio: bool = ...) -> float: ...
@overload
def ci2se(lower: Numbers, upper: Numbers, conf_level: Numbers = ...,
    ratio: bool = ...) -> Array: ...
@overload
def ci2se(lower: Values, upper: Values, conf_level: Values = ..., ratio: bool = ...) -> Series: ...
# fmt: on
def ci2se(lower: Values, upper: Values, conf_level: Values = 0.95, ratio: bool = False) -> Result:
    """The standard error behind the confidence interval from `lower` to `upper`.

    With `ratio`, the limits are those of a ratio, and the standard error is that of its logarithm.

    >>> round(ci2se(0.1, 0.9), 4)
    0.2041
    """

    def formula(lower: Floats, upper: Floats, conf_level: Floats) -> Floats:
        return _standard_error(*_limits(lower, upper, ratio), conf_level)

    return evaluate(formula, lower=lower, upper=upper, conf_level=conf_level)


# fmt: off
@overload
def ci2z(lower: Number, upper: Number, conf_level: Number = ..., ratio: bool = ...) -> float: ...
@overload
def ci2z(lower: Numbers, upper: Numbers, conf_level: Numbers = ..., ratio: bool = ...) -> Array: ...
@overload
def ci2z(lower: Values, upper: Values, conf_level: Values = ..., ratio: bool = ...) -> Series: ...
# fmt: on
def ci2z(lower: Values, upper: Values, conf_level: Values = 0.95, ratio: bool = False) -> Result:
    """The z-value behind a confidence interval. The arguments are those of `ci2se`.

    >>> round(ci2z(0.1, 0.9), 2), round(ci2z(0.5, 0.9, ratio=True), 2)
    (2.45, -2.66)
    """

    def formula(lower: Floats, upper: Floats, conf_level: Floats) -> Floats:
        lower, upper = _limits(lower, upper, ratio)
        return (lower + upper) / 2 / _standard_error(lower, upper, conf_level)

    return evaluate(formula, lower=lower, upper=upper, conf_level=conf_level)


# fmt: off
@overload
def ci2p(lower: Number, upper: Number, conf_level: Number = ..., ratio: bool = ...,
    alternative: str = ...) -> float: ...
@overload
def ci2p(lower: Numbers, upper: Numbers, conf_level: Numbers = ..., ratio: bool = ...,
    alternative: str = ...) -> Array: ...
@overload
def ci2p(lower: Values, upper: Values, conf_level: Values = ..., ratio: bool = ...,
    alternative: str = ...) -> Series: ...
# fmt: on
def ci2p(
    lower: Values,
    upper: Values,
    conf_level: Values = 0.95,
    ratio: bool = False,
    alternative: str = "two.sided",
) -> Result:
    """The p-value behind a confidence interval: `z2p` of `ci2z`.

    >>> round(ci2p(0.1, 0.9), 4)
    0.0143
    """
    return z2p(ci2z(lower, upper, conf_level, ratio), alternative)


# fmt: off
@overload
def ci2estimate(lower: Number, upper: Number, ratio: bool = ..., antilog: bool = ...) -> float: ...
@overload
def ci2estimate(lower: Numbers, upper: Numbers, ratio: bool = ...,
    antilog: bool = ...) -> Array: ...
@overload
def ci2estimate(lower: Values, upper: Values, ratio: bool = ..., antilog: bool = ...) -> Series: ...
# fmt: on
def ci2estimate(lower: Values, upper: Values, ratio: bool = False, antilog: bool = False) -> Result:
    """The estimate at the middle of a confidence interval.

    With `ratio` it is the logarithm of the ratio, and with `antilog` as well the ratio itself.

    >>> ci2estimate(1, 4), round(ci2estimate(1, 4, ratio=True, antilog=True), 4)
    (2.5, 2.0)
    """
    as_ratio = flag("antilog", antilog) and flag("ratio", ratio)

    def formula(lower: Floats, upper: Floats) -> Floats:
        lower, upper = _limits(lower, upper, ratio)
        middle = (lower + upper) / 2
        return np.exp(middle) if as_ratio else middle

    return evaluate(formula, lower=lower, upper=upper)


def finite_z(p: Floats, alternative: str) -> Floats:
    """`p2z` for use in a formula: a one-sided p of 1 gives a z-value beyond that of any other."""
    return np.clip(p2z(p, alternative), -40, 40)


def _limits(lower: Floats, upper: Floats, ratio: bool) -> tuple[Floats, Floats]:
    """The checked limits, on the scale where the estimate is normal."""
    lower, upper = np.broadcast_arrays(lower, upper)
    backwards = lower >= upper
    if backwards.any():
        found = f"{lower[backwards][0]:g} and {upper[backwards][0]:g}"
        raise ValueError(f"lower must be below upper, but got {found}.")
    if not flag("ratio", ratio):
        return lower, upper
    if np.any(lower <= 0):
        raise ValueError(f"For a ratio, lower must be above 0, but got {np.nanmin(lower):g}.")
    return np.log(lower), np.log(upper)


def _standard_error(lower: Floats, upper: Floats, confidence: Floats) -> Floats:
    """The standard error behind a normal confidence interval."""
    return (upper - lower) / (2 * critical(1 - confidence))
