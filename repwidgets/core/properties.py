"""Landmarks of the power curves: where they cross, how low they dip, and what they weigh."""

# mypy: disable-error-code="overload-overlap"

from __future__ import annotations

from dataclasses import dataclass
from typing import Generic, overload

import numpy as np
from scipy.special import ndtr

from . import search
from .arrays import Array, Floats, Form, Number, Numbers, Result, Series, Values
from .broadcast import evaluate
from .inverses import relative_sample_size
from .methods import Method, at_interim, at_start, prior_of
from .parameters import ENDLESS
from .problem import Problem, belief


@dataclass(frozen=True)
class Minimum(Generic[Form]):
    """The lowest `power` on a curve, at the total relative size `c` with the fraction `f` in."""

    power: Form
    c: Form
    f: Form


@dataclass(frozen=True)
class Weights(Generic[Form]):
    """Interim power is Φ[original t_o + interim t_i - level Φ⁻¹(1 - alpha/2)]."""

    original: Form
    interim: Form
    level: Form


# fmt: off
@overload
def crossing_point(t_o: Number, method: str | Method = ..., *, alpha: Number = ...,
    shrinkage: Number = ..., heterogeneity: Number = ...) -> float: ...
@overload
def crossing_point(t_o: Numbers, method: str | Method = ..., *, alpha: Numbers = ...,
    shrinkage: Numbers = ..., heterogeneity: Numbers = ...) -> Array: ...
@overload
def crossing_point(t_o: Values, method: str | Method = ..., *, alpha: Values = ...,
    shrinkage: Values = ..., heterogeneity: Values = ...) -> Series: ...
# fmt: on
def crossing_point(
    t_o: Values,
    method: str | Method = "PP",
    *,
    alpha: Values = 0.05,
    shrinkage: Values = 0.0,
    heterogeneity: Values = 0.0,
) -> Result:
    """The `c` at which power is 50%, where the conditional and predictive curves cross.

    Takes the arguments of `power` without `c`, and returns a relative sample size in their form.
    It is 1.96²/t_o² for CP and PP, and 3.23²/t_o² - 1 for CBP and FBP. Where the curves do not
    cross it is 0 (they stay above 50%) or `inf` (they stay below).

    >>> round(crossing_point(2.83), 2)
    0.48
    """
    return relative_sample_size(
        t_o, 0.5, method, alpha=alpha, shrinkage=shrinkage, heterogeneity=heterogeneity
    )


# fmt: off
@overload
def minimum_power(t_o: Number, method: str | Method = ..., *, alpha: Number = ...,
    shrinkage: Number = ..., heterogeneity: Number = ...) -> Minimum[float]: ...
@overload
def minimum_power(t_o: Numbers, method: str | Method = ..., *, alpha: Numbers = ...,
    shrinkage: Numbers = ..., heterogeneity: Numbers = ...) -> Minimum[Array]: ...
@overload
def minimum_power(t_o: Values, method: str | Method = ..., *, alpha: Values = ...,
    shrinkage: Values = ..., heterogeneity: Values = ...) -> Minimum[Series]: ...
# fmt: on
def minimum_power(
    t_o: Values,
    method: str | Method = "FBP",
    *,
    alpha: Values = 0.05,
    shrinkage: Values = 0.0,
    heterogeneity: Values = 0.0,
) -> Minimum[Result]:
    """The lowest power at any `c`, and where it lies. A curve that only rises is lowest at 0.

    Takes the arguments of `power` without `c`. Returns a `Minimum`, whose `power`, `c` and `f`
    (always 0) have the form of the arguments.

    FBP and CBP dip when the original alone passes the pooled level.

    >>> dip = minimum_power(3.5, "FBP")
    >>> round(dip.power, 4), round(dip.c, 3)
    (0.9122, 0.176)
    """
    chosen = at_start(method)

    def curve(c: Floats, problem: Problem) -> Floats:
        return problem.start_probit(np.minimum(c, ENDLESS))

    def formula(**study: Floats) -> tuple[Floats, Floats, Floats]:
        problem = Problem.of(chosen, **study)
        c = search.lowest(curve, problem)
        return ndtr(curve(c, problem)), c, 0.0

    options = {"alpha": alpha, "shrinkage": shrinkage, "heterogeneity": heterogeneity}
    return Minimum(*evaluate(formula, search.BLOCK, t_o=t_o, **options))


# fmt: off
@overload
def minimum_interim_power(t_o: Number, t_i: Number, c: Number, f: Number,
    method: str | Method = ..., *, alpha: Number = ..., shrinkage: Number = ...,
    heterogeneity: Number = ...) -> Minimum[float]: ...
@overload
def minimum_interim_power(t_o: Numbers, t_i: Numbers, c: Numbers, f: Numbers,
    method: str | Method = ..., *, alpha: Numbers = ..., shrinkage: Numbers = ...,
    heterogeneity: Numbers = ...) -> Minimum[Array]: ...
@overload
def minimum_interim_power(t_o: Values, t_i: Values, c: Values, f: Values,
    method: str | Method = ..., *, alpha: Values = ..., shrinkage: Values = ...,
    heterogeneity: Values = ...) -> Minimum[Series]: ...
# fmt: on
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
) -> Minimum[Result]:
    """The lowest interim power at any further sample size, and where it lies.

    Takes the arguments of `interim_power`. Returns a `Minimum`, with the lowest `power`, the total
    relative size `c` at which it lies, and the fraction `f` of that size that is already in.

    After a significant interim result, more data first lower the power: PPi falls to
    Φ[√(t_i² - 1.96²)]. `c` and `f` matter only through their product, the sample collected.

    >>> round(minimum_interim_power(2.8, 2.054, c=2, f=0.5).power, 2)
    0.73
    """
    chosen = at_interim(method)

    def curve(c_j: Floats, problem: Problem, t_i: Floats, c_i: Floats) -> Floats:
        return problem.onward_probit(t_i, c_i, np.minimum(c_j, ENDLESS))

    def formula(t_i: Floats, c: Floats, f: Floats, **study: Floats) -> tuple[Floats, ...]:
        problem, c_i = Problem.of(chosen, **study), c * f
        c_j = search.lowest(curve, problem, t_i, c_i)
        total = c_i + c_j
        return ndtr(curve(c_j, problem, t_i, c_i)), total, np.where(c_i == 0, 0, c_i / total)

    options = {"alpha": alpha, "shrinkage": shrinkage, "heterogeneity": heterogeneity}
    return Minimum(*evaluate(formula, search.BLOCK, t_o=t_o, t_i=t_i, c=c, f=f, **options))


# fmt: off
@overload
def interim_weights(c: Number, f: Number, method: str | Method = ..., *, shrinkage: Number = ...,
    heterogeneity: Number = ...) -> Weights[float]: ...
@overload
def interim_weights(c: Numbers, f: Numbers, method: str | Method = ..., *, shrinkage: Numbers = ...,
    heterogeneity: Numbers = ...) -> Weights[Array]: ...
@overload
def interim_weights(c: Values, f: Values, method: str | Method = ..., *, shrinkage: Values = ...,
    heterogeneity: Values = ...) -> Weights[Series]: ...
# fmt: on
def interim_weights(
    c: Values,
    f: Values,
    method: str | Method = "IPPi",
    *,
    shrinkage: Values = 0.0,
    heterogeneity: Values = 0.0,
) -> Weights[Result]:
    """The weights that CPi, IPPi or PPi gives to the original, the interim result and the level.

    The arguments are those of `interim_power`, and broadcast. Returns `Weights`, with which the
    interim power is Φ[original t_o + interim t_i - level Φ⁻¹(1 - alpha/2)].

    >>> weights = interim_weights(c=2, f=0.4)
    >>> round(weights.original, 2), round(weights.interim, 2)
    (0.47, 1.05)
    """
    prior = _weighted_prior(method)

    def formula(c: Floats, f: Floats, **options: Floats) -> tuple[Floats, Floats, Floats]:
        (unit,) = belief(prior, 1.0, **options).components
        pull, q, spread = unit.terms(c, f)
        original = np.where(pull == 0, 0, pull * unit.m / spread)
        return original, np.where(q == 0, 1, np.sqrt(f) / spread), np.sqrt(q / (1 - f))

    return Weights(*evaluate(formula, c=c, f=f, shrinkage=shrinkage, heterogeneity=heterogeneity))


def original_share(c: Floats, f: Floats, method: str, **options: float) -> Floats:
    """The original's part of the weight that goes to the two results."""
    weights = interim_weights(c, f, method, **options)
    share: Floats = weights.original / np.maximum(weights.original + weights.interim, 1e-300)
    return share


# fmt: off
@overload
def weight_crossover(c: Number, method: str | Method = ..., *, shrinkage: Number = ...,
    heterogeneity: Number = ...) -> float: ...
@overload
def weight_crossover(c: Numbers, method: str | Method = ..., *, shrinkage: Numbers = ...,
    heterogeneity: Numbers = ...) -> Array: ...
@overload
def weight_crossover(c: Values, method: str | Method = ..., *, shrinkage: Values = ...,
    heterogeneity: Values = ...) -> Series: ...
# fmt: on
def weight_crossover(
    c: Values,
    method: str | Method = "IPPi",
    *,
    shrinkage: Values = 0.0,
    heterogeneity: Values = 0.0,
) -> Result:
    """The largest `f` at which the original result outweighs the interim result.

    Takes the arguments of `interim_weights` without `f`, and returns a fraction in their form.

    >>> round(weight_crossover(2, "CPi"), 2), round(weight_crossover(2, "IPPi"), 2)
    (0.5, 0.16)
    """
    prior = _weighted_prior(method)

    def formula(c: Floats, **options: Floats) -> Floats:
        (unit,) = belief(prior, 1.0, **options).components
        pull, _, _ = unit.terms(c, 0.0)
        a = pull * unit.m  # the weights are equal at a(1 - f) = √f
        root_f: Floats = 2 * a / (1 + np.sqrt(1 + 4 * a * a))
        return np.square(root_f)

    return evaluate(formula, c=c, shrinkage=shrinkage, heterogeneity=heterogeneity)


def _weighted_prior(method: str | Method) -> str:
    chosen = at_interim(method)
    prior = prior_of(chosen)
    if chosen.criterion != "significance" or not prior.linear or prior.is_mixture:
        raise ValueError(
            f"method {method!r} has no fixed weights on t_o and t_i: use 'CPi', 'IPPi' or 'PPi'."
        )
    return chosen.prior
