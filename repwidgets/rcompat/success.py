"""Success by the sceptical p-value: power, sample size and the smallest effect."""

# mypy: disable-error-code="overload-overlap"

from __future__ import annotations

from typing import overload

import numpy as np
from scipy.special import ndtr

from ..core import sceptical
from ..core.arrays import Array, Floats, Number, Numbers, Result, Series, Values
from ..core.broadcast import evaluate
from ..core.inverses import relative_sample_size
from ..core.methods import Method
from ..core.problem import belief
from ..core.sceptical import sceptical_level
from .arguments import SIDES, START_PRIORS, TYPES, flag, option, two_sided


# fmt: off
@overload
def powerReplicationSuccess(zo: Number, c: Number = ..., level: Number = ...,
    designPrior: str = ..., alternative: str = ..., type: str = ..., shrinkage: Number = ...,
    h: Number = ..., strict: bool = ...) -> float: ...
@overload
def powerReplicationSuccess(zo: Numbers, c: Numbers = ..., level: Numbers = ...,
    designPrior: str = ..., alternative: str = ..., type: str = ..., shrinkage: Numbers = ...,
    h: Numbers = ..., strict: bool = ...) -> Array: ...
@overload
def powerReplicationSuccess(zo: Values, c: Values = ..., level: Values = ...,
    designPrior: str = ..., alternative: str = ..., type: str = ..., shrinkage: Values = ...,
    h: Values = ..., strict: bool = ...) -> Series: ...
# fmt: on
def powerReplicationSuccess(
    zo: Values,
    c: Values = 1,
    level: Values = 0.025,
    designPrior: str = "conditional",
    alternative: str = "one.sided",
    type: str = "golden",
    shrinkage: Values = 0,
    h: Values = 0,
    strict: bool = False,
) -> Result:
    """The chance that the sceptical p-value is at most `level`.

    `type` is "golden", "nominal" or "controlled". The other arguments and the result are as in
    `powerSignificance`. The power is 0 if the original is too weak for any replication to succeed.

    >>> round(powerReplicationSuccess(zo=2.5, c=2), 4)
    0.892
    """
    prior = option("designPrior", designPrior, START_PRIORS)
    sides = option("alternative", alternative, SIDES)
    criterion = option("type", type, TYPES)
    both_ways = flag("strict", strict) and sides == 2

    def formula(zo: Floats, c: Floats, level: Floats, shrinkage: Floats, h: Floats) -> Floats:
        effect = belief(prior, zo, shrinkage, h)
        k = sceptical_level(criterion, c, two_sided(level, sides))
        z = sceptical.threshold(np.abs(zo), c, k)
        opposite = ndtr(-effect.start_probit(c, -z)) if both_ways else 0
        return ndtr(effect.start_probit(c, z)) + opposite

    return evaluate(formula, zo=zo, c=c, level=level, shrinkage=shrinkage, h=h)


# fmt: off
@overload
def sampleSizeReplicationSuccess(zo: Number, power: Number, level: Number = ...,
    alternative: str = ..., type: str = ..., designPrior: str = ..., shrinkage: Number = ...,
    h: Number = ...) -> float: ...
@overload
def sampleSizeReplicationSuccess(zo: Numbers, power: Numbers, level: Numbers = ...,
    alternative: str = ..., type: str = ..., designPrior: str = ..., shrinkage: Numbers = ...,
    h: Numbers = ...) -> Array: ...
@overload
def sampleSizeReplicationSuccess(zo: Values, power: Values, level: Values = ...,
    alternative: str = ..., type: str = ..., designPrior: str = ..., shrinkage: Values = ...,
    h: Values = ...) -> Series: ...
# fmt: on
def sampleSizeReplicationSuccess(
    zo: Values,
    power: Values,
    level: Values = 0.025,
    alternative: str = "one.sided",
    type: str = "golden",
    designPrior: str = "conditional",
    shrinkage: Values = 0,
    h: Values = 0,
) -> Result:
    """The relative sample size at which `powerReplicationSuccess` reaches `power`.

    Returns `c` in the form of the arguments, with `inf` where no sample size is enough.

    >>> round(sampleSizeReplicationSuccess(zo=2.5, power=0.8), 2)
    1.38
    """
    sides = option("alternative", alternative, SIDES)
    method = Method(option("designPrior", designPrior, START_PRIORS), option("type", type, TYPES))

    def formula(zo: Floats, power: Floats, level: Floats, shrinkage: Floats, h: Floats) -> Floats:
        alpha = two_sided(level, sides)
        return relative_sample_size(
            zo, power, method, alpha=alpha, shrinkage=shrinkage, heterogeneity=h
        )

    return evaluate(formula, zo=zo, power=power, level=level, shrinkage=shrinkage, h=h)


# fmt: off
@overload
def effectSizeReplicationSuccess(zo: Number, c: Number = ..., level: Number = ...,
    alternative: str = ..., type: str = ...) -> float: ...
@overload
def effectSizeReplicationSuccess(zo: Numbers, c: Numbers = ..., level: Numbers = ...,
    alternative: str = ..., type: str = ...) -> Array: ...
@overload
def effectSizeReplicationSuccess(zo: Values, c: Values = ..., level: Values = ...,
    alternative: str = ..., type: str = ...) -> Series: ...
# fmt: on
def effectSizeReplicationSuccess(
    zo: Values,
    c: Values = 1,
    level: Values = 0.025,
    alternative: str = "one.sided",
    type: str = "golden",
) -> Result:
    """The smallest replication estimate, over the original's, that is a success.

    The arguments are those of `powerReplicationSuccess`. Returns the ratio in their form, with NaN
    where the original is too weak for any replication to succeed.

    >>> round(effectSizeReplicationSuccess(zo=2.5, c=2), 2)
    0.65
    """
    sides = option("alternative", alternative, SIDES)
    criterion = option("type", type, TYPES)

    def formula(zo: Floats, c: Floats, level: Floats) -> Floats:
        t_o, k = np.abs(zo), sceptical_level(criterion, c, two_sided(level, sides))
        return np.where(t_o < k, np.nan, sceptical.threshold(t_o, c, k) / (np.sqrt(c) * t_o))

    return evaluate(formula, zo=zo, c=c, level=level)
