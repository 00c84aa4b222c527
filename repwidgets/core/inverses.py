"""Power turned round: the sample size, or the interim result, that gives a stated power."""

from typing import Any

import numpy as np
from scipy.special import ndtri

from . import search
from .broadcast import Values, evaluate
from .formula import Belief, direction, setting
from .methods import Method, at_interim, at_start


def relative_sample_size(
    t_o: Values,
    power: Values = 0.8,
    method: str | Method = "PP",
    *,
    alpha: Values = 0.05,
    shrinkage: Values = 0.0,
    heterogeneity: Values = 0.0,
) -> Values:
    """The relative sample size `c` that gives the target `power`.

    This is the first `c` at which the curve rises through the target; else 0 if it is never below
    the target; else `inf`. `plan` turns it into participants.

    >>> round(relative_sample_size(2.5, 0.8, "CP"), 4), round(relative_sample_size(2.5, 0.8), 4)
    (1.2558, 1.8209)
    >>> relative_sample_size(2.5, 0.9, shrinkage=0.5)
    inf
    """
    chosen = at_start(method)

    def gap(c: Any, power: Any, **study: Any) -> Any:
        return setting(chosen, **study).start_probit(c) - ndtri(power)

    def solved(power: Any, **study: Any) -> Any:
        applied = setting(chosen, **study)
        return size_for_threshold(applied.prior, applied.threshold(1.0), power)

    options = {"alpha": alpha, "shrinkage": shrinkage, "heterogeneity": heterogeneity}
    if chosen.criterion == "significance":
        return evaluate(solved, t_o=t_o, power=power, **options)
    return evaluate(
        lambda **rows: search.first_rise(gap, rows), search.BLOCK, t_o=t_o, power=power, **options
    )


def size_for_threshold(prior: Belief, v: Any, power: Any) -> Any:
    """The c that solves (√c m - v)/√(1 + Vc) = Φ⁻¹(power), for a fixed threshold v > 0."""
    m, V = prior
    z = ndtri(power)
    root = z * np.sqrt(m * m + V * (v * v - z * z))
    room = m * m - V * z * z
    c = np.where(room > 0, np.square((m * v + root) / room), np.inf)
    if np.any(z < 0):  # the same root of the quadratic, in the form that is stable below 50%
        low = np.where(z <= -v, 0, np.square((v * v - z * z) / (m * v - root)))
        c = np.where(z < 0, low, c)
    return c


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
) -> Values:
    """The sample still to collect, over the original's size, for a target interim power.

    It counts from the interim look, so the new total is `c * f` plus the result. 0 and `inf` mean
    what they do in `relative_sample_size`. Resizing on unblinded data inflates the type I error.

    >>> round(further_sample_size(t_o=2.5, t_i=1, c=2, f=0.4, power=0.8), 2)
    2.51
    """
    chosen = at_interim(method)

    def gap(c_j: Any, t_i: Any, c: Any, f: Any, power: Any, **study: Any) -> Any:
        return setting(chosen, **study).onward_probit(t_i, c * f, c_j) - ndtri(power)

    def formula(**rows: Any) -> Any:
        return search.first_rise(gap, rows)

    options = {"alpha": alpha, "shrinkage": shrinkage, "heterogeneity": heterogeneity}
    return evaluate(formula, search.BLOCK, t_o=t_o, t_i=t_i, c=c, f=f, power=power, **options)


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
) -> Values:
    """The interim z-value at which the interim power equals `threshold`.

    It has its own sign, like `t_i`: stop below it if the original is positive, and above it if the
    original is negative. It is infinite where no interim result changes the decision.

    >>> round(futility_boundary(t_o=2.5, c=2, f=0.4), 4)
    0.2439
    """
    chosen = at_interim(method)

    def formula(c: Any, f: Any, threshold: Any, **study: Any) -> Any:
        applied = setting(chosen, **study)
        t_i = applied.prior.boundary(c, f, applied.threshold(c), threshold)
        return direction(applied.t_o) * t_i

    options = {"alpha": alpha, "shrinkage": shrinkage, "heterogeneity": heterogeneity}
    return evaluate(formula, t_o=t_o, c=c, f=f, threshold=threshold, **options)
