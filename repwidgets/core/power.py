"""Power at the start and at an interim look, and the ceiling of each."""

# mypy: disable-error-code="overload-overlap"

from __future__ import annotations

from typing import overload

from .arrays import Array, Floats, Number, Numbers, Result, Series, Values
from .broadcast import evaluate, given
from .methods import Method, at_interim, at_start
from .parameters import ENDLESS
from .problem import Problem


# fmt: off
@overload
def power(t_o: Number, c: Number, method: str | Method = ..., *, alpha: Number = ...,
    shrinkage: Number = ..., heterogeneity: Number = ...,
    sites: Number | None = ...) -> float: ...
@overload
def power(t_o: Numbers, c: Numbers, method: str | Method = ..., *, alpha: Numbers = ...,
    shrinkage: Numbers = ..., heterogeneity: Numbers = ...,
    sites: Numbers | None = ...) -> Array: ...
@overload
def power(t_o: Values, c: Values, method: str | Method = ..., *, alpha: Values = ...,
    shrinkage: Values = ..., heterogeneity: Values = ...,
    sites: Values | None = ...) -> Series: ...
# fmt: on
def power(
    t_o: Values,
    c: Values,
    method: str | Method = "PP",
    *,
    alpha: Values = 0.05,
    shrinkage: Values = 0.0,
    heterogeneity: Values = 0.0,
    sites: Values | None = None,
) -> Result:
    """The chance that a replication succeeds, before any of its data are in.

    Arguments broadcast: numbers give a float, arrays an array and Series a Series. NaN gives NaN.

    Parameters
    ----------
    t_o
        The original's z-value (not Student's t), of either sign.
    c
        The replication's sample size over the original's, at least 0.
    method
        "CP" is Φ[√c t_o - 1.96], "PP" is Φ[(√c t_o - 1.96)/√(1 + c)], and "CBP" and "FBP" are
        their counterparts for a pooled analysis. Or any `Method`.
    alpha
        The two-sided level, at most 0.5. Success counts only in the original's direction.
    shrinkage
        The share of the original effect to write off, from 0 to 1.
    heterogeneity
        The between-study variance over the original's variance, at least 0.
    sites
        The number of equal sites that share `c`, in an analysis that allows for the heterogeneity.
        None is one site whose analysis ignores it.

    Returns
    -------
    The power, from 0 to 1.

    Examples
    --------
    >>> round(power(2.5, 1, "CP"), 4), round(power(2.5, 1, "PP"), 4)
    (0.7054, 0.6487)
    >>> power(2.5, [1, 2]).round(2)
    array([0.65, 0.82])
    """
    chosen = at_start(method)

    def formula(c: Floats, **study: Floats) -> Floats:
        return Problem.of(chosen, **study).power(c)

    return evaluate(formula, t_o=t_o, c=c, **given(alpha, shrinkage, heterogeneity, sites))


# fmt: off
@overload
def interim_power(t_o: Number, t_i: Number, c: Number, f: Number, method: str | Method = ..., *,
    alpha: Number = ..., shrinkage: Number = ..., heterogeneity: Number = ...,
    sites: Number | None = ...) -> float: ...
@overload
def interim_power(t_o: Numbers, t_i: Numbers, c: Numbers, f: Numbers, method: str | Method = ..., *,
    alpha: Numbers = ..., shrinkage: Numbers = ..., heterogeneity: Numbers = ...,
    sites: Numbers | None = ...) -> Array: ...
@overload
def interim_power(t_o: Values, t_i: Values, c: Values, f: Values, method: str | Method = ..., *,
    alpha: Values = ..., shrinkage: Values = ..., heterogeneity: Values = ...,
    sites: Values | None = ...) -> Series: ...
# fmt: on
def interim_power(
    t_o: Values,
    t_i: Values,
    c: Values,
    f: Values,
    method: str | Method = "IPPi",
    *,
    alpha: Values = 0.05,
    shrinkage: Values = 0.0,
    heterogeneity: Values = 0.0,
    sites: Values | None = None,
) -> Result:
    """The chance that a replication succeeds, given its data so far.

    `t_i` is the interim z-value with its own sign, and `f` the fraction of the planned sample
    that is in, from 0 to 1. `method` is "CPi" (the original estimate is the truth), "IPPi" (both
    results inform the effect), "PPi" (the interim result alone does) or any `Method`. The other
    arguments are those of `power`. Returns the power, from 0 to 1, in the form of the arguments.

    >>> round(interim_power(t_o=2.5, t_i=1, c=2, f=0.4), 4)
    0.6074
    """
    chosen = at_interim(method)

    def formula(t_i: Floats, c: Floats, f: Floats, **study: Floats) -> Floats:
        return Problem.of(chosen, **study).interim_power(t_i, c, f)

    options = given(alpha, shrinkage, heterogeneity, sites)
    return evaluate(formula, t_o=t_o, t_i=t_i, c=c, f=f, **options)


# fmt: off
@overload
def power_limit(t_o: Number, method: str | Method = ..., *, alpha: Number = ...,
    shrinkage: Number = ..., heterogeneity: Number = ...,
    sites: Number | None = ...) -> float: ...
@overload
def power_limit(t_o: Numbers, method: str | Method = ..., *, alpha: Numbers = ...,
    shrinkage: Numbers = ..., heterogeneity: Numbers = ...,
    sites: Numbers | None = ...) -> Array: ...
@overload
def power_limit(t_o: Values, method: str | Method = ..., *, alpha: Values = ...,
    shrinkage: Values = ..., heterogeneity: Values = ...,
    sites: Values | None = ...) -> Series: ...
# fmt: on
def power_limit(
    t_o: Values,
    method: str | Method = "PP",
    *,
    alpha: Values = 0.05,
    shrinkage: Values = 0.0,
    heterogeneity: Values = 0.0,
    sites: Values | None = None,
) -> Result:
    """The power as `c` grows without bound: 1 - p_o/2 for PP and FBP.

    Takes the arguments of `power` without `c`, and returns a power in their form. Under a
    sceptical criterion the curve can peak above this limit and fall back to it.

    >>> round(power_limit(2.5, shrinkage=0.5), 4)
    0.8944
    """
    return power(t_o, ENDLESS, method, **given(alpha, shrinkage, heterogeneity, sites))


# fmt: off
@overload
def interim_power_limit(t_o: Number, t_i: Number, c: Number, f: Number, method: str | Method = ...,
    *, alpha: Number = ..., shrinkage: Number = ..., heterogeneity: Number = ...,
    sites: Number | None = ...) -> float: ...
@overload
def interim_power_limit(t_o: Numbers, t_i: Numbers, c: Numbers, f: Numbers,
    method: str | Method = ..., *, alpha: Numbers = ..., shrinkage: Numbers = ...,
    heterogeneity: Numbers = ..., sites: Numbers | None = ...) -> Array: ...
@overload
def interim_power_limit(t_o: Values, t_i: Values, c: Values, f: Values, method: str | Method = ...,
    *, alpha: Values = ..., shrinkage: Values = ..., heterogeneity: Values = ...,
    sites: Values | None = ...) -> Series: ...
# fmt: on
def interim_power_limit(
    t_o: Values,
    t_i: Values,
    c: Values,
    f: Values,
    method: str | Method = "IPPi",
    *,
    alpha: Values = 0.05,
    shrinkage: Values = 0.0,
    heterogeneity: Values = 0.0,
    sites: Values | None = None,
) -> Result:
    """The interim power as the sample still to collect grows without bound: Φ(t_i) for PPi.

    Takes the arguments of `interim_power`, and returns a power in their form. `c` and `f` matter
    only through their product, the sample already collected.

    >>> round(interim_power_limit(2.8, 0.6745, c=2, f=0.5, method="PPi"), 2)
    0.75
    """
    chosen = at_interim(method)

    def formula(t_i: Floats, c: Floats, f: Floats, **study: Floats) -> Floats:
        return Problem.of(chosen, **study).interim_limit(t_i, c * f)

    options = given(alpha, shrinkage, heterogeneity, sites)
    return evaluate(formula, t_o=t_o, t_i=t_i, c=c, f=f, **options)
