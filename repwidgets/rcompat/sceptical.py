"""The sceptical p-value, its level, and its error and power over both studies."""

# mypy: disable-error-code="overload-overlap"

from __future__ import annotations

from typing import overload

import numpy as np
from scipy.special import ndtr, ndtri

from ..core import sceptical
from ..core.arrays import Array, Floats, Number, Numbers, Result, Series, Values
from ..core.beliefs import direction
from ..core.broadcast import evaluate
from ..core.criteria import CRITERIA
from ..core.pvalues import critical
from ..core.sceptical import project_power, sceptical_level
from .arguments import SIDES, TYPES, option, two_sided

_BLOCK = 256  # values at a time, since each becomes a row of quadrature nodes


# fmt: off
@overload
def zSceptical(zo: Number, zr: Number, c: Number) -> float: ...
@overload
def zSceptical(zo: Numbers, zr: Numbers, c: Numbers) -> Array: ...
@overload
def zSceptical(zo: Values, zr: Values, c: Values) -> Series: ...
# fmt: on
def zSceptical(zo: Values, zr: Values, c: Values) -> Result:
    """The sceptical z-value, which has no sign.

    `zo` and `zr` are the z-values of the original and the replication, and `c` is the original's
    variance over the replication's. Returns the z-value, in the form of the arguments.

    >>> round(zSceptical(zo=3, zr=-4, c=1), 4)
    2.4
    """

    def formula(zo: Floats, zr: Floats, c: Floats) -> Floats:
        return sceptical.z_value(zo, np.abs(zr), c)

    return evaluate(formula, zo=zo, zr=zr, c=c)


# fmt: off
@overload
def pSceptical(zo: Number, zr: Number, c: Number, alternative: str = ...,
    type: str = ...) -> float: ...
@overload
def pSceptical(zo: Numbers, zr: Numbers, c: Numbers, alternative: str = ...,
    type: str = ...) -> Array: ...
@overload
def pSceptical(zo: Values, zr: Values, c: Values, alternative: str = ...,
    type: str = ...) -> Series: ...
# fmt: on
def pSceptical(
    zo: Values, zr: Values, c: Values, alternative: str = "one.sided", type: str = "golden"
) -> Result:
    """The sceptical p-value, to compare with an ordinary level such as a one-sided 0.025.

    `zo`, `zr` and `c` are as in `zSceptical`. `type` is "golden", "nominal" or "controlled". A
    "one.sided" p-value is above 1/2 if the signs differ, and a "two.sided" one ignores them.

    >>> round(pSceptical(zo=3, zr=4, c=1, type="nominal"), 4)
    0.0082
    """
    sides = option("alternative", alternative, SIDES)
    criterion = CRITERIA[option("type", type, TYPES)]

    def formula(zo: Floats, zr: Floats, c: Floats) -> Floats:
        t_r = direction(zo) * zr if sides == 1 else np.abs(zr)
        return np.minimum(sides * criterion.p_value(np.abs(zo), t_r, c), 1)

    return evaluate(formula, zo=zo, zr=zr, c=c)


# fmt: off
@overload
def levelSceptical(level: Number, c: Number | None = ..., alternative: str = ...,
    type: str = ...) -> float: ...
@overload
def levelSceptical(level: Numbers, c: Numbers | None = ..., alternative: str = ...,
    type: str = ...) -> Array: ...
@overload
def levelSceptical(level: Values, c: Values | None = ..., alternative: str = ...,
    type: str = ...) -> Series: ...
# fmt: on
def levelSceptical(
    level: Values, c: Values | None = None, alternative: str = "one.sided", type: str = "golden"
) -> Result:
    """The level for the nominal sceptical p-value that stands for `level` under this `type`.

    Only the "controlled" type needs `c`. The other arguments are as in `pSceptical`.

    >>> round(levelSceptical(0.025), 4), round(levelSceptical(0.025, c=1, type="controlled"), 4)
    (0.0617, 0.0653)
    """
    sides = option("alternative", alternative, SIDES)
    criterion = option("type", type, TYPES)
    if c is None and criterion == TYPES["controlled"]:
        raise ValueError("The controlled level depends on c, so c must be given.")

    def formula(level: Floats, c: Floats) -> Floats:
        return sides * ndtr(-sceptical_level(criterion, c, two_sided(level, sides)))

    return evaluate(formula, level=level, c=1 if c is None else c)


# fmt: off
@overload
def T1EpSceptical(level: Number, c: Number, alternative: str = ..., type: str = ...) -> float: ...
@overload
def T1EpSceptical(level: Numbers, c: Numbers, alternative: str = ..., type: str = ...) -> Array: ...
@overload
def T1EpSceptical(level: Values, c: Values, alternative: str = ..., type: str = ...) -> Series: ...
# fmt: on
def T1EpSceptical(
    level: Values, c: Values, alternative: str = "one.sided", type: str = "golden"
) -> Result:
    """The overall type I error: the chance of success when neither study has an effect.

    A "one.sided" success has both estimates positive, and a "two.sided" one has any signs. The
    other arguments are as in `levelSceptical`. The "controlled" type gives `level` squared.

    >>> round(T1EpSceptical(level=0.025, c=1), 6)
    0.000515
    """
    sides = option("alternative", alternative, SIDES)
    criterion = option("type", type, TYPES)

    def formula(level: Floats, c: Floats) -> Floats:
        k = sceptical_level(criterion, c, two_sided(level, sides))
        return sides**2 * sceptical.overall_error(k, c)

    return evaluate(formula, level=level, c=c)


# fmt: off
@overload
def PPpSceptical(level: Number, c: Number, alpha: Number, power: Number, alternative: str = ...,
    type: str = ...) -> float: ...
@overload
def PPpSceptical(level: Numbers, c: Numbers, alpha: Numbers, power: Numbers, alternative: str = ...,
    type: str = ...) -> Array: ...
@overload
def PPpSceptical(level: Values, c: Values, alpha: Values, power: Values, alternative: str = ...,
    type: str = ...) -> Series: ...
# fmt: on
def PPpSceptical(
    level: Values,
    c: Values,
    alpha: Values,
    power: Values,
    alternative: str = "one.sided",
    type: str = "golden",
) -> Result:
    """The project power: the chance of success before either study is run.

    Both studies have the effect that gives the original its `power` at the level `alpha`.
    `alternative` applies to `alpha` as it does to `level`. The rest is as in `T1EpSceptical`.

    >>> round(PPpSceptical(level=0.025, c=2, alpha=0.025, power=0.8), 2)
    0.81
    """
    sides = option("alternative", alternative, SIDES)
    criterion = option("type", type, TYPES)
    signs = (1,) if sides == 1 else (1, -1)

    def formula(level: Floats, c: Floats, alpha: Floats, power: Floats) -> Floats:
        k = sceptical_level(criterion, c, two_sided(level, sides))
        mean_o = critical(2 * alpha / sides) + ndtri(power)
        mean_r = np.sqrt(c) * mean_o
        quadrants = [project_power(a * mean_o, b * mean_r, c, k) for a in signs for b in signs]
        return np.minimum(sum(quadrants), 1)

    return evaluate(formula, _BLOCK, level=level, c=c, alpha=alpha, power=power)
