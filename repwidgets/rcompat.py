"""The power functions of the R package ReplicationSuccess, under R's names and defaults.

Unlike the rest of repwidgets, `level` is one-sided by default and the default prior is the
conditional one. Where R stops because no sample size is enough, the result is `inf`.
"""

from typing import Any

import numpy as np
from scipy.special import ndtr

from .core.broadcast import Values, evaluate
from .core.criteria import pooled_threshold
from .core.formula import belief, direction
from .core.inverses import size_for_threshold
from .core.methods import choose
from .core.pvalues import critical, p_to_z, z_to_p

__all__ = ["p2z", "powerSignificance", "powerSignificanceInterim", "sampleSizeSignificance", "z2p"]

_START_PRIORS = {"conditional": "point", "predictive": "normal", "EB": "empirical_bayes"}
_INTERIM_PRIORS = {"conditional": "point", "informed predictive": "normal", "predictive": "flat"}
_SIDES = {"one.sided": 1, "two.sided": 2}
_TAILS = {"two.sided": (2, 1), "one.sided": (1, 1), "greater": (1, 1), "less": (1, -1)}


def powerSignificance(
    zo: Values,
    c: Values = 1,
    level: Values = 0.025,
    designPrior: str = "conditional",
    alternative: str = "one.sided",
    h: Values = 0,
    shrinkage: Values = 0,
    strict: bool = False,
) -> Values:
    """Power at the start. A two-sided test with `strict` also counts the opposite direction.

    >>> round(powerSignificance(zo=2.5, c=1, designPrior="predictive"), 4)
    0.6487
    """
    prior = _option("designPrior", designPrior, _START_PRIORS)
    sides = _option("alternative", alternative, _SIDES)

    def formula(zo: Any, c: Any, level: Any, h: Any, shrinkage: Any) -> Any:
        effect, v = belief(prior, zo, shrinkage, h), critical(2 * level / sides)
        opposite = ndtr(-effect.start_probit(c, -v)) if strict and sides == 2 else 0
        return ndtr(effect.start_probit(c, v)) + opposite

    return evaluate(formula, zo=zo, c=c, level=level, h=h, shrinkage=shrinkage)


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
) -> Values:
    """Interim power.

    With `analysisPrior="original"`, `level` is the level of the pooled analysis itself, and
    `shrinkage` applies to `zo` in that analysis too.

    >>> round(powerSignificanceInterim(2.5, 1, c=2, f=0.4, designPrior="informed predictive"), 4)
    0.6074
    """
    prior = _option("designPrior", designPrior, _INTERIM_PRIORS)
    pooled = _option("analysisPrior", analysisPrior, {"flat": False, "original": True})
    sides = _option("alternative", alternative, _SIDES)

    def formula(zo: Any, zi: Any, c: Any, f: Any, level: Any, shrinkage: Any) -> Any:
        v = critical(2 * level / sides)
        z = pooled_threshold((1 - shrinkage) * np.abs(zo), c, v) if pooled else v
        return ndtr(belief(prior, zo, shrinkage, 0.0).probit(direction(zo) * zi, c, f, z))

    return evaluate(formula, zo=zo, zi=zi, c=c, f=f, level=level, shrinkage=shrinkage)


def sampleSizeSignificance(
    zo: Values,
    power: Values,
    level: Values = 0.025,
    alternative: str = "one.sided",
    designPrior: str = "conditional",
    h: Values = 0,
    shrinkage: Values = 0,
) -> Values:
    """The relative sample size for a target power.

    >>> round(sampleSizeSignificance(zo=2.5, power=0.8), 4)
    1.2558
    """
    prior = _option("designPrior", designPrior, _START_PRIORS)
    sides = _option("alternative", alternative, _SIDES)

    def formula(zo: Any, power: Any, level: Any, h: Any, shrinkage: Any) -> Any:
        if np.any(level >= sides / 2):
            raise ValueError(f"A one-sided level must be below 0.5, but got {np.nanmax(level):g}.")
        effect = belief(prior, zo, shrinkage, h)
        return size_for_threshold(effect, critical(2 * level / sides), power)

    return evaluate(formula, zo=zo, power=power, level=level, h=h, shrinkage=shrinkage)


def p2z(p: Values, alternative: str = "two.sided") -> Values:
    """The z-value of a p-value: "two.sided", "one.sided", "greater" or "less"."""
    sides, sign = _option("alternative", alternative, _TAILS)
    return sign * p_to_z(p, sides=sides)


def z2p(z: Values, alternative: str = "two.sided") -> Values:
    """The p-value of a z-value: "two.sided", "one.sided", "greater" or "less"."""
    sides, sign = _option("alternative", alternative, _TAILS)
    return evaluate(lambda z: z_to_p(sign * z, sides=sides), z=z)


def _option(argument: str, value: str, meanings: dict[str, Any]) -> Any:
    return meanings[choose(argument, value, meanings)]
