"""Landmarks of the power curves: where they cross, how low they dip, and what they weigh."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import ndtr

from . import search
from .broadcast import Values, evaluate
from .formula import belief, setting
from .inverses import relative_sample_size
from .methods import Method, at_interim, at_start
from .parameters import ENDLESS
from .priors import PRIORS


@dataclass(frozen=True)
class Minimum:
    """The lowest `power` on a curve, at the total relative size `c` with the fraction `f` in."""

    power: Values
    c: Values
    f: Values


@dataclass(frozen=True)
class Weights:
    """Interim power is Φ[original t_o + interim t_i - level Φ⁻¹(1 - alpha/2)]."""

    original: Values
    interim: Values
    level: Values


def crossing_point(
    t_o: Values,
    method: str | Method = "PP",
    *,
    alpha: Values = 0.05,
    shrinkage: Values = 0.0,
    heterogeneity: Values = 0.0,
) -> Values:
    """The `c` at which power is 50%, where the conditional and predictive curves cross.

    It is 1.96²/t_o² for CP and PP, and 3.23²/t_o² - 1 for CBP and FBP. Where the curves do not
    cross it is 0 (they stay above 50%) or `inf` (they stay below).

    >>> round(crossing_point(2.83), 2)
    0.48
    """
    return relative_sample_size(
        t_o, 0.5, method, alpha=alpha, shrinkage=shrinkage, heterogeneity=heterogeneity
    )


def minimum_power(
    t_o: Values,
    method: str | Method = "FBP",
    *,
    alpha: Values = 0.05,
    shrinkage: Values = 0.0,
    heterogeneity: Values = 0.0,
) -> Minimum:
    """The lowest power at any `c`, and where it lies. A curve that only rises is lowest at 0.

    FBP and CBP dip when the original alone passes the pooled level.

    >>> dip = minimum_power(3.5, "FBP")
    >>> round(dip.power, 4), round(dip.c, 3)
    (0.9122, 0.176)
    """
    chosen = at_start(method)

    def curve(c: Any, **study: Any) -> Any:
        return setting(chosen, **study).start_probit(np.minimum(c, ENDLESS))

    def formula(**rows: Any) -> Any:
        c = search.lowest(curve, rows)
        return ndtr(curve(c, **rows)), c, 0.0

    options = {"alpha": alpha, "shrinkage": shrinkage, "heterogeneity": heterogeneity}
    return Minimum(*evaluate(formula, search.BLOCK, t_o=t_o, **options))


def minimum_interim_power(
    t_o: Values,
    t_i: Values,
    c: Values,
    f: Values,
    method: str | Method = "PPi",
    *,
    alpha: Values = 0.05,
    shrinkage: Values = 0.0,
    heterogeneity: Values = 0.0,
) -> Minimum:
    """The lowest interim power at any further sample size, and where it lies.

    After a significant interim result, more data first lower the power: PPi falls to
    Φ[√(t_i² - 1.96²)]. `c` and `f` matter only through their product, the sample collected.

    >>> round(minimum_interim_power(2.8, 2.054, c=2, f=0.5).power, 2)
    0.73
    """
    chosen = at_interim(method)

    def curve(c_j: Any, t_i: Any, c_i: Any, **study: Any) -> Any:
        return setting(chosen, **study).onward_probit(t_i, c_i, np.minimum(c_j, ENDLESS))

    def formula(c: Any, f: Any, **rows: Any) -> Any:
        c_i = rows["c_i"] = c * f
        c_j = search.lowest(curve, rows)
        return ndtr(curve(c_j, **rows)), c_i + c_j, np.where(c_i == 0, 0, c_i / (c_i + c_j))

    options = {"alpha": alpha, "shrinkage": shrinkage, "heterogeneity": heterogeneity}
    return Minimum(*evaluate(formula, search.BLOCK, t_o=t_o, t_i=t_i, c=c, f=f, **options))


def interim_weights(
    c: Values,
    f: Values,
    method: str | Method = "IPPi",
    *,
    shrinkage: Values = 0.0,
    heterogeneity: Values = 0.0,
) -> Weights:
    """The weights that CPi, IPPi or PPi gives to the original, the interim result and the level.

    >>> weights = interim_weights(c=2, f=0.4)
    >>> round(weights.original, 2), round(weights.interim, 2)
    (0.47, 1.05)
    """
    prior = _weighted_prior(method)

    def formula(c: Any, f: Any, **options: Any) -> Any:
        unit = belief(prior, 1.0, **options)
        pull, q, spread = unit.terms(c, f)
        original = np.where(pull == 0, 0, pull * unit.m / spread)
        return original, np.where(q == 0, 1, np.sqrt(f) / spread), np.sqrt(q / (1 - f))

    return Weights(*evaluate(formula, c=c, f=f, shrinkage=shrinkage, heterogeneity=heterogeneity))


def original_share(c: Values, f: Values, method: str, **options: Values) -> Values:
    """The original's part of the weight that goes to the two results."""
    weights = interim_weights(c, f, method, **options)
    return weights.original / np.maximum(weights.original + weights.interim, 1e-300)


def weight_crossover(
    c: Values,
    method: str | Method = "IPPi",
    *,
    shrinkage: Values = 0.0,
    heterogeneity: Values = 0.0,
) -> Values:
    """The largest `f` at which the original result outweighs the interim result.

    >>> round(weight_crossover(2, "CPi"), 2), round(weight_crossover(2, "IPPi"), 2)
    (0.5, 0.16)
    """
    prior = _weighted_prior(method)

    def formula(c: Any, **options: Any) -> Any:
        unit = belief(prior, 1.0, **options)
        a = unit.terms(c, 0.0)[0] * unit.m  # the weights are equal at a(1 - f) = √f
        return np.square(2 * a / (1 + np.sqrt(1 + 4 * a * a)))

    return evaluate(formula, c=c, shrinkage=shrinkage, heterogeneity=heterogeneity)


def _weighted_prior(method: str | Method) -> str:
    chosen = at_interim(method)
    if chosen.criterion != "significance" or not PRIORS[chosen.prior].linear:
        raise ValueError(
            f"method {method!r} has no fixed weights on t_o and t_i: use 'CPi', 'IPPi' or 'PPi'."
        )
    return chosen.prior
