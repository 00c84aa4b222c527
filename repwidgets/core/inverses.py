"""The sample size, the number of sites or the interim result that gives a stated power."""

# mypy: disable-error-code="overload-overlap"

from __future__ import annotations

import math
from typing import NamedTuple, overload

from . import search
from .arrays import Array, Floats, Number, Numbers, Result, Series, Values
from .broadcast import BLOCK, evaluate, given
from .methods import Method, at_interim, at_start, prior_of
from .parameters import ENDLESS, PARAMETERS
from .problem import Problem


# fmt: off
@overload
def relative_sample_size(t_o: Number, power: Number = ..., method: str | Method = ..., *,
    alpha: Number = ..., shrinkage: Number = ..., heterogeneity: Number = ...,
    sites: Number | None = ...) -> float: ...
@overload
def relative_sample_size(t_o: Numbers, power: Numbers = ..., method: str | Method = ..., *,
    alpha: Numbers = ..., shrinkage: Numbers = ..., heterogeneity: Numbers = ...,
    sites: Numbers | None = ...) -> Array: ...
@overload
def relative_sample_size(t_o: Values, power: Values = ..., method: str | Method = ..., *,
    alpha: Values = ..., shrinkage: Values = ..., heterogeneity: Values = ...,
    sites: Values | None = ...) -> Series: ...
# fmt: on
def relative_sample_size(
    t_o: Values,
    power: Values = 0.8,
    method: str | Method = "PP",
    *,
    alpha: Values = 0.05,
    shrinkage: Values = 0.0,
    heterogeneity: Values = 0.0,
    sites: Values | None = None,
) -> Result:
    """The relative sample size `c` that gives the target `power`.

    `t_o` is the original's z-value, and `power` lies between 0 and 1. The other arguments are those
    of the function `power`, and broadcast as they do there.

    Returns the first `c` at which the curve rises through the target; else 0 if it is never below
    the target; else `inf`. `plan` turns it into participants.

    >>> round(relative_sample_size(2.5, 0.8, "CP"), 4), round(relative_sample_size(2.5, 0.8), 4)
    (1.2558, 1.8209)
    >>> relative_sample_size(2.5, 0.9, shrinkage=0.5)
    inf
    """
    chosen = at_start(method)

    def formula(power: Floats, **study: Floats) -> Floats:
        return Problem.of(chosen, **study).size(power)

    closed_form = chosen.criterion == "significance" and not prior_of(chosen).is_mixture
    options = given(alpha, shrinkage, heterogeneity, sites)
    return evaluate(
        formula, BLOCK if closed_form else search.BLOCK, t_o=t_o, power=power, **options
    )


# fmt: off
@overload
def further_sample_size(t_o: Number, t_i: Number, c: Number, f: Number, power: Number = ...,
    method: str | Method = ..., *, alpha: Number = ..., shrinkage: Number = ...,
    heterogeneity: Number = ..., sites: Number | None = ...) -> float: ...
@overload
def further_sample_size(t_o: Numbers, t_i: Numbers, c: Numbers, f: Numbers, power: Numbers = ...,
    method: str | Method = ..., *, alpha: Numbers = ..., shrinkage: Numbers = ...,
    heterogeneity: Numbers = ..., sites: Numbers | None = ...) -> Array: ...
@overload
def further_sample_size(t_o: Values, t_i: Values, c: Values, f: Values, power: Values = ...,
    method: str | Method = ..., *, alpha: Values = ..., shrinkage: Values = ...,
    heterogeneity: Values = ..., sites: Values | None = ...) -> Series: ...
# fmt: on
def further_sample_size(
    t_o: Values,
    t_i: Values,
    c: Values,
    f: Values,
    power: Values = 0.8,
    method: str | Method = "IPPi",
    *,
    alpha: Values = 0.05,
    shrinkage: Values = 0.0,
    heterogeneity: Values = 0.0,
    sites: Values | None = None,
) -> Result:
    """The sample still to collect, over the original's size, for a target interim power.

    `power` is the target, between 0 and 1. The other arguments are those of `interim_power`.

    Returns a size, in the form of the arguments, that counts from the interim look: the new total
    is `c * f` plus the result. 0 and `inf` mean what they do in `relative_sample_size`. Resizing
    on unblinded data inflates the type I error.

    >>> round(further_sample_size(t_o=2.5, t_i=1, c=2, f=0.4, power=0.8), 2)
    2.51
    """
    chosen = at_interim(method)

    def formula(t_i: Floats, c: Floats, f: Floats, power: Floats, **study: Floats) -> Floats:
        return Problem.of(chosen, **study).further_size(t_i, c * f, power)

    options = given(alpha, shrinkage, heterogeneity, sites)
    return evaluate(formula, search.BLOCK, t_o=t_o, t_i=t_i, c=c, f=f, power=power, **options)


# fmt: off
@overload
def futility_boundary(t_o: Number, c: Number, f: Number, threshold: Number = ...,
    method: str | Method = ..., *, alpha: Number = ..., shrinkage: Number = ...,
    heterogeneity: Number = ..., sites: Number | None = ...) -> float: ...
@overload
def futility_boundary(t_o: Numbers, c: Numbers, f: Numbers, threshold: Numbers = ...,
    method: str | Method = ..., *, alpha: Numbers = ..., shrinkage: Numbers = ...,
    heterogeneity: Numbers = ..., sites: Numbers | None = ...) -> Array: ...
@overload
def futility_boundary(t_o: Values, c: Values, f: Values, threshold: Values = ...,
    method: str | Method = ..., *, alpha: Values = ..., shrinkage: Values = ...,
    heterogeneity: Values = ..., sites: Values | None = ...) -> Series: ...
# fmt: on
def futility_boundary(
    t_o: Values,
    c: Values,
    f: Values,
    threshold: Values = 0.3,
    method: str | Method = "IPPi",
    *,
    alpha: Values = 0.05,
    shrinkage: Values = 0.0,
    heterogeneity: Values = 0.0,
    sites: Values | None = None,
) -> Result:
    """The interim z-value at which the interim power equals `threshold`.

    `threshold` is a power, between 0 and 1. The other arguments are those of `interim_power`.

    Returns a z-value, in the form of the arguments. It has its own sign, like `t_i`: stop below it
    if the original is positive, and above it if the original is negative. It is infinite where no
    interim result changes the decision. A criterion whose interval has an upper end is refused.

    >>> round(futility_boundary(t_o=2.5, c=2, f=0.4), 4)
    0.2439
    """
    chosen = at_interim(method)

    def formula(c: Floats, f: Floats, threshold: Floats, **study: Floats) -> Floats:
        problem = Problem.of(chosen, **study)
        if not problem.has_one_boundary(c):
            raise ValueError(
                f"The criterion {chosen.criterion!r} has no single futility boundary: a larger "
                "interim result can lower its power. Hold interim_power against the threshold."
            )
        return problem.boundary(c, f, threshold)

    options = given(alpha, shrinkage, heterogeneity, sites)
    return evaluate(formula, t_o=t_o, c=c, f=f, threshold=threshold, **options)


class Sites(NamedTuple):
    """A number of `sites`, their total relative size `c`, and the `cost` of both together."""

    sites: int | None
    c: float
    cost: float


def best_sites(
    t_o: float,
    site_cost: float,
    power: float = 0.8,
    method: str | Method = "PP",
    *,
    alpha: float = 0.05,
    shrinkage: float = 0.0,
    heterogeneity: float = 0.0,
) -> Sites:
    """The number of equal sites that reaches the target `power` at the lowest cost.

    `site_cost` is the cost of opening a site, over that of the original's participants. The other
    arguments are those of `relative_sample_size`, as single numbers. The heterogeneity is taken as
    known, so this asks for fewer sites than an analysis that estimates it: `plan` allows for that.

    Returns the `sites`, their total `c` and the `cost`, which is `c + sites * site_cost`. They are
    None, `inf` and `inf` if no number of sites reaches the target.

    >>> best = best_sites(3.5, site_cost=0.1, heterogeneity=0.5)
    >>> best.sites, round(best.c, 2)
    (2, 1.08)
    """
    given = {"t_o": t_o, "site_cost": site_cost, "power": power, "heterogeneity": heterogeneity}
    t_o, site_cost, power, h = (PARAMETERS[name].check_one(value) for name, value in given.items())
    alpha, shrinkage = (
        PARAMETERS["alpha"].check_one(alpha),
        PARAMETERS["shrinkage"].check_one(shrinkage),
    )
    c_e = relative_sample_size(
        t_o, power, method, alpha=alpha, shrinkage=shrinkage, heterogeneity=h, sites=ENDLESS
    )
    if math.isinf(c_e):
        return Sites(None, math.inf, math.inf)
    fewest, ideal = math.floor(h * c_e) + 1, c_e * (h + math.sqrt(h / site_cost))
    options = []
    for rounded in (math.floor(ideal), math.ceil(ideal)):
        k = max(rounded, fewest)
        c = c_e / (1 - c_e * h / k)
        options.append(Sites(k, c, c + k * site_cost))
    return min(options, key=lambda option: option.cost)
