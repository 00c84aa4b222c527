"""Success as a significant replication: power, sample size and the smallest effect."""

# mypy: disable-error-code="overload-overlap"

from __future__ import annotations

from typing import overload

import numpy as np
from scipy.special import ndtr

from ..core.arrays import Array, Floats, Number, Numbers, Result, Series, Values
from ..core.beliefs import direction
from ..core.broadcast import evaluate
from ..core.criteria import pooled_threshold
from ..core.problem import belief, size_for_threshold
from ..core.pvalues import critical
from .arguments import SIDES, START_PRIORS, option

_INTERIM_PRIORS = {"conditional": "point", "informed predictive": "normal", "predictive": "flat"}


# fmt: off
@overload
def powerSignificance(zo: Number, c: Number = ..., level: Number = ..., designPrior: str = ...,
    alternative: str = ..., h: Number = ..., shrinkage: Number = ...,
    strict: bool = ...) -> float: ...
@overload
def powerSignificance(zo: Numbers, c: Numbers = ..., level: Numbers = ..., designPrior: str = ...,
    alternative: str = ..., h: Numbers = ..., shrinkage: Numbers = ...,
    strict: bool = ...) -> Array: ...
@overload
def powerSignificance(zo: Values, c: Values = ..., level: Values = ..., designPrior: str = ...,
    alternative: str = ..., h: Values = ..., shrinkage: Values = ...,
    strict: bool = ...) -> Series: ...
# fmt: on
def powerSignificance(
    zo: Values,
    c: Values = 1,
    level: Values = 0.025,
    designPrior: str = "conditional",
    alternative: str = "one.sided",
    h: Values = 0,
    shrinkage: Values = 0,
    strict: bool = False,
) -> Result:
    """Power at the start. A two-sided test with `strict` also counts the opposite direction.

    `zo` is the original's z-value, `c` the relative sample size and `h` the heterogeneity.
    `designPrior` is "conditional", "predictive" or "EB". `alternative` says whether `level` is
    "one.sided" or "two.sided". Returns the power, in the form of the arguments.

    >>> round(powerSignificance(zo=2.5, c=1, designPrior="predictive"), 4)
    0.6487
    """
    prior = option("designPrior", designPrior, START_PRIORS)
    sides = option("alternative", alternative, SIDES)

    def formula(zo: Floats, c: Floats, level: Floats, h: Floats, shrinkage: Floats) -> Floats:
        effect, v = belief(prior, zo, shrinkage, h), critical(2 * level / sides)
        opposite = ndtr(-effect.start_probit(c, -v)) if strict and sides == 2 else 0
        return ndtr(effect.start_probit(c, v)) + opposite

    return evaluate(formula, zo=zo, c=c, level=level, h=h, shrinkage=shrinkage)


# fmt: off
@overload
def powerSignificanceInterim(zo: Number, zi: Number, c: Number = ..., f: Number = ...,
    level: Number = ..., designPrior: str = ..., analysisPrior: str = ..., alternative: str = ...,
    shrinkage: Number = ...) -> float: ...
@overload
def powerSignificanceInterim(zo: Numbers, zi: Numbers, c: Numbers = ..., f: Numbers = ...,
    level: Numbers = ..., designPrior: str = ..., analysisPrior: str = ..., alternative: str = ...,
    shrinkage: Numbers = ...) -> Array: ...
@overload
def powerSignificanceInterim(zo: Values, zi: Values, c: Values = ..., f: Values = ...,
    level: Values = ..., designPrior: str = ..., analysisPrior: str = ..., alternative: str = ...,
    shrinkage: Values = ...) -> Series: ...
# fmt: on
def powerSignificanceInterim(
    zo: Values,
    zi: Values,
    c: Values = 1,
    f: Values = 1 / 2,
    level: Values = 0.025,
    designPrior: str = "conditional",
    analysisPrior: str = "flat",
    alternative: str = "one.sided",
    shrinkage: Values = 0,
) -> Result:
    """Interim power, from the interim z-value `zi` with the fraction `f` of the sample in.

    `designPrior` is "conditional", "informed predictive" or "predictive", and `analysisPrior` is
    "flat" or "original". The other arguments and the result are as in `powerSignificance`.

    With `analysisPrior="original"`, `level` is the level of the pooled analysis itself, and
    `shrinkage` applies to `zo` in that analysis too.

    >>> round(powerSignificanceInterim(2.5, 1, c=2, f=0.4, designPrior="informed predictive"), 4)
    0.6074
    """
    prior = option("designPrior", designPrior, _INTERIM_PRIORS)
    pooled = option("analysisPrior", analysisPrior, {"flat": False, "original": True})
    sides = option("alternative", alternative, SIDES)

    def formula(
        zo: Floats, zi: Floats, c: Floats, f: Floats, level: Floats, shrinkage: Floats
    ) -> Floats:
        v = critical(2 * level / sides)
        z = pooled_threshold((1 - shrinkage) * np.abs(zo), c, v) if pooled else v
        return ndtr(belief(prior, zo, shrinkage, 0.0).probit(direction(zo) * zi, c, f, z))

    return evaluate(formula, zo=zo, zi=zi, c=c, f=f, level=level, shrinkage=shrinkage)


# fmt: off
@overload
def sampleSizeSignificance(zo: Number, power: Number, level: Number = ..., alternative: str = ...,
    designPrior: str = ..., h: Number = ..., shrinkage: Number = ...) -> float: ...
@overload
def sampleSizeSignificance(zo: Numbers, power: Numbers, level: Numbers = ...,
    alternative: str = ..., designPrior: str = ..., h: Numbers = ...,
    shrinkage: Numbers = ...) -> Array: ...
@overload
def sampleSizeSignificance(zo: Values, power: Values, level: Values = ..., alternative: str = ...,
    designPrior: str = ..., h: Values = ..., shrinkage: Values = ...) -> Series: ...
# fmt: on
def sampleSizeSignificance(
    zo: Values,
    power: Values,
    level: Values = 0.025,
    alternative: str = "one.sided",
    designPrior: str = "conditional",
    h: Values = 0,
    shrinkage: Values = 0,
) -> Result:
    """The relative sample size for a target power.

    `power` lies between 0 and 1, and the other arguments are those of `powerSignificance`. Returns
    `c` in the form of the arguments, with `inf` where no sample size is enough.

    >>> round(sampleSizeSignificance(zo=2.5, power=0.8), 4)
    1.2558
    """
    prior = option("designPrior", designPrior, START_PRIORS)
    sides = option("alternative", alternative, SIDES)

    def formula(zo: Floats, power: Floats, level: Floats, h: Floats, shrinkage: Floats) -> Floats:
        if np.any(level >= sides / 2):
            raise ValueError(f"A one-sided level must be below 0.5, but got {np.nanmax(level):g}.")
        (effect,) = belief(prior, zo, shrinkage, h).components
        return size_for_threshold(effect, critical(2 * level / sides), power)

    return evaluate(formula, zo=zo, power=power, level=level, h=h, shrinkage=shrinkage)


# fmt: off
@overload
def effectSizeSignificance(zo: Number, c: Number = ..., level: Number = ...,
    alternative: str = ...) -> float: ...
@overload
def effectSizeSignificance(zo: Numbers, c: Numbers = ..., level: Numbers = ...,
    alternative: str = ...) -> Array: ...
@overload
def effectSizeSignificance(zo: Values, c: Values = ..., level: Values = ...,
    alternative: str = ...) -> Series: ...
# fmt: on
def effectSizeSignificance(
    zo: Values, c: Values = 1, level: Values = 0.025, alternative: str = "one.sided"
) -> Result:
    """The smallest replication estimate, over the original's, that is significant.

    The arguments are those of `powerSignificance`. Returns the ratio, in their form.

    >>> round(effectSizeSignificance(zo=2.5, c=2), 4)
    0.5544
    """
    sides = option("alternative", alternative, SIDES)

    def formula(zo: Floats, c: Floats, level: Floats) -> Floats:
        ratio: Floats = critical(2 * level / sides) / (np.sqrt(c) * np.abs(zo))
        return ratio

    return evaluate(formula, zo=zo, c=c, level=level)
