"""Whether a replication's estimate fits the original's."""

# mypy: disable-error-code="overload-overlap"

from __future__ import annotations

from typing import Generic, NamedTuple, overload

import numpy as np
from scipy.special import ndtr

from ..core.arrays import Array, Floats, Form, Number, Numbers, Result, Series, Values
from ..core.beliefs import direction
from ..core.broadcast import evaluate
from ..core.problem import belief
from ..core.pvalues import critical
from .arguments import START_PRIORS, option


class PredictionInterval(NamedTuple, Generic[Form]):
    """Where the replication's estimate is expected, on the original's scale."""

    lower: Form
    mean: Form
    upper: Form


# fmt: off
@overload
def predictionInterval(thetao: Number, seo: Number, ser: Number, tau: Number = ...,
    conf_level: Number = ..., designPrior: str = ...) -> PredictionInterval[float]: ...
@overload
def predictionInterval(thetao: Numbers, seo: Numbers, ser: Numbers, tau: Numbers = ...,
    conf_level: Numbers = ..., designPrior: str = ...) -> PredictionInterval[Array]: ...
@overload
def predictionInterval(thetao: Values, seo: Values, ser: Values, tau: Values = ...,
    conf_level: Values = ..., designPrior: str = ...) -> PredictionInterval[Series]: ...
# fmt: on
def predictionInterval(
    thetao: Values,
    seo: Values,
    ser: Values,
    tau: Values = 0,
    conf_level: Values = 0.95,
    designPrior: str = "predictive",
) -> PredictionInterval[Result]:
    """The prediction interval for the replication's estimate.

    `thetao` is the original's estimate, `seo` and `ser` are the two standard errors, and `tau` is
    the standard deviation between studies. `designPrior` is "predictive", "conditional", which
    ignores `tau`, or "EB". Returns `lower`, `mean` and `upper`, in the form of the arguments.

    >>> interval = predictionInterval(thetao=0.5, seo=0.2, ser=0.15)
    >>> round(interval.lower, 2), round(interval.mean, 2), round(interval.upper, 2)
    (0.01, 0.5, 0.99)
    """
    prior = option("designPrior", designPrior, START_PRIORS)

    def formula(
        thetao: Floats, seo: Floats, ser: Floats, tau: Floats, conf_level: Floats
    ) -> tuple[Floats, ...]:
        return _prediction_interval(prior, thetao, seo, ser, tau, conf_level)

    fields = evaluate(formula, thetao=thetao, seo=seo, ser=ser, tau=tau, conf_level=conf_level)
    return PredictionInterval(*fields)


# fmt: off
@overload
def Qtest(thetao: Number, thetar: Number, seo: Number, ser: Number) -> float: ...
@overload
def Qtest(thetao: Numbers, thetar: Numbers, seo: Numbers, ser: Numbers) -> Array: ...
@overload
def Qtest(thetao: Values, thetar: Values, seo: Values, ser: Values) -> Series: ...
# fmt: on
def Qtest(thetao: Values, thetar: Values, seo: Values, ser: Values) -> Result:
    """The p-value of the Q-test that two estimates, with these standard errors, share one effect.

    >>> round(Qtest(thetao=0.5, thetar=0.01, seo=0.2, ser=0.15), 3)
    0.05
    """

    def formula(thetao: Floats, thetar: Floats, seo: Floats, ser: Floats) -> Floats:
        return _difference_p(thetao - thetar, seo, ser)

    return evaluate(formula, thetao=thetao, thetar=thetar, seo=seo, ser=ser)


def _prediction_interval(
    prior: str, estimate: Floats, se_o: Floats, se_r: Floats, tau: Floats, confidence: Floats
) -> tuple[Floats, Floats, Floats]:
    """The lower limit, the mean and the upper limit for the replication's estimate."""
    ((m, V),) = belief(prior, estimate / se_o, 0.0, np.square(tau / se_o)).components
    mean = direction(estimate) * se_o * m
    half_width = critical(1 - confidence) * np.hypot(se_o * np.sqrt(V), se_r)
    return mean - half_width, mean, mean + half_width


def _difference_p(difference: Floats, se_o: Floats, se_r: Floats) -> Floats:
    """The two-sided p-value of the difference between two estimates, which is Cochran's Q-test."""
    return 2 * ndtr(-np.abs(difference) / np.hypot(se_o, se_r))
