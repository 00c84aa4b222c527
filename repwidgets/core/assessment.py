"""The verdict on a finished replication, under every criterion."""

# mypy: disable-error-code="overload-overlap"

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial
from html import escape
from typing import Any, Generic, TypeVar, overload

import numpy as np
from scipy.special import ndtr

from .arrays import Array, Flags, FlagSeries, Floats, Form, Number, Numbers, Result, Series, Values
from .beliefs import NO_EFFECT, direction
from .broadcast import evaluate
from .criteria import CRITERIA, Criterion
from .noncentral import detectable
from .problem import Problem
from .pvalues import critical

Success = TypeVar("Success", bound=bool | Flags | FlagSeries, covariant=True)

VERDICT_HEADER = ("Criterion", "One-sided p, or Bayes factor", "Needed", "Met")


@dataclass(frozen=True)
class Verdict(Generic[Form, Success]):
    """One criterion's one-sided p-value, which is a success at or below `level`.

    A Bayesian criterion has NaN for `p`. Its `bayes_factor` is for no effect over the original's
    effect, and `level` is the factor that it must pass.
    """

    success: Success
    p: Form
    level: Form
    bayes_factor: Form | None = None


@dataclass(frozen=True)
class Assessment(Generic[Form, Success]):
    """What `assess` returns.

    `verdicts` has a `Verdict` for each criterion that confirms the original, by name, and
    `refutations` for each that refutes it. `lower` and `upper` bound the prediction interval for
    the replication's z-value, and `q_p` is the p-value of Cochran's `q`. The z-value is outside
    the interval exactly when `q_p` is below alpha.
    """

    verdicts: dict[str, Verdict[Form, Success]]
    lower: Form
    upper: Form
    q: Form
    q_p: Form
    refutations: dict[str, Verdict[Form, Success]] = field(default_factory=dict)

    def _repr_html_(self) -> str | None:
        if not isinstance(self.q_p, float):
            return None  # many replications have no short summary
        rows = [
            (CRITERIA[name].label, *evidence(verdict), "yes" if verdict.success else "no")
            for name, verdict in (self.verdicts | self.refutations).items()
        ]
        caption = (
            f"Prediction interval for z: {self.lower:.2f} to {self.upper:.2f}; "
            f"Q-test p = {self.q_p:.2g}"
        )
        return html_table(caption, VERDICT_HEADER, rows)


# fmt: off
@overload
def assess(t_o: Number, t_r: Number, c: Number, *,
    alpha: Number = ..., margin: Number | None = ...,
    gamma: Number = ...) -> Assessment[float, bool]: ...
@overload
def assess(t_o: Numbers, t_r: Numbers, c: Numbers, *,
    alpha: Numbers = ..., margin: Numbers | None = ...,
    gamma: Numbers = ...) -> Assessment[Array, Flags]: ...
@overload
def assess(t_o: Values, t_r: Values, c: Values, *,
    alpha: Values = ..., margin: Values | None = ...,
    gamma: Values = ...) -> Assessment[Series, FlagSeries]: ...
# fmt: on
def assess(
    t_o: Values,
    t_r: Values,
    c: Values,
    *,
    alpha: Values = 0.05,
    margin: Values | None = None,
    gamma: Values = 0.1,
) -> Assessment[Result, bool | Flags | FlagSeries]:
    """Judge a finished replication with z-value `t_r` and relative sample size `c`.

    `t_o` is the original's z-value and `alpha` the two-sided level. Arguments broadcast as in
    `power`. `margin` and `gamma` are as in `Method`; without a margin, the criteria that need one
    are left out.

    Returns an `Assessment`. Its `verdicts` and `refutations` hold each criterion's `success`,
    `level`, and `p` or `bayes_factor`. `lower` and `upper` bound the prediction interval, and `q_p`
    is the p-value of `q`.

    A replication with a missing value has NaN for its p-values and is no success.

    >>> result = assess(t_o=2.8, t_r=1.9, c=1)
    >>> result.verdicts["significance"].success, result.verdicts["sceptical"].success
    (False, True)
    >>> round(result.lower, 2), round(result.upper, 2), round(result.q_p, 2)
    (0.03, 5.57, 0.52)
    """
    studies = {"t_o": t_o, "t_r": t_r, "c": c, "alpha": alpha}
    own = {"margin": margin, "gamma": gamma, "detectable": detectable(None)}
    confirming: dict[str, Verdict[Result, bool | Flags | FlagSeries]] = {}
    refuting = confirming.copy()
    for name, criterion in CRITERIA.items():
        value = own.get(criterion.parameter or "")
        if criterion.parameter and value is None:
            continue
        found = refuting if criterion.refutes else confirming
        found[name] = _verdict(criterion, studies, value)
    lower, upper, q, q_p = evaluate(_compatibility, **studies)
    return Assessment(confirming, lower, upper, q, q_p, refuting)


def evidence(verdict: Verdict[Any, Any]) -> tuple[str, str]:
    """One replication's p-value or Bayes factor, and the value that it needs, for a table."""
    if verdict.bayes_factor is None:
        found = "not tested" if np.isnan(verdict.p) else f"p = {verdict.p:.2g}"
        return found, f"≤ {verdict.level:.3g}"
    factor = "none" if np.isnan(verdict.bayes_factor) else f"= {verdict.bayes_factor:.3g}"
    return f"BF₀₁ {factor}", f"{'≥' if verdict.level > 1 else '≤'} {verdict.level:.3g}"


def _verdict(
    criterion: Criterion, studies: dict[str, Values], value: Values | None
) -> Verdict[Result, bool | Flags | FlagSeries]:
    if criterion.is_bayesian and value is not None:
        inside, factor, level = evaluate(partial(_bayes_verdict, criterion), **studies, gamma=value)
        return Verdict(inside == 1, level * np.nan, level, factor)
    own = {} if value is None else {"margin": value}
    p, level = evaluate(partial(_p_and_level, criterion), **studies, **own)
    return Verdict(p <= level, p, level)


def _p_and_level(
    criterion: Criterion, t_o: Floats, t_r: Floats, c: Floats, alpha: Floats, **own: Floats
) -> tuple[Floats, Floats]:
    p = criterion.p_value(np.abs(t_o), direction(t_o) * t_r, c, *own.values())
    return np.clip(p, 0, 1), criterion.level(alpha)


def _bayes_verdict(
    criterion: Criterion, t_o: Floats, t_r: Floats, c: Floats, alpha: Floats, gamma: Floats
) -> tuple[Floats, Floats, Floats]:
    """1 inside the criterion's interval and 0 outside it, the Bayes factor, and its level."""
    lower, upper = Problem(NO_EFFECT, criterion, t_o, alpha, gamma).limits(c)
    t_r = direction(t_o) * t_r
    inside = (t_r >= lower) & (t_r <= (np.inf if upper is None else upper))
    factor = criterion.p_value(np.abs(t_o), t_r, c, gamma)
    return np.where(inside, 1.0, 0.0), factor, 1 / gamma if criterion.refutes else gamma


def _compatibility(
    t_o: Floats, t_r: Floats, c: Floats, alpha: Floats
) -> tuple[Floats, Floats, Floats, Floats]:
    mean, sd = np.sqrt(c) * t_o, np.sqrt(1 + c)
    distance = np.abs(t_r - mean) / sd
    half_width = critical(alpha) * sd
    return mean - half_width, mean + half_width, np.square(distance), 2 * ndtr(-distance)


def html_table(caption: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """The table as HTML, with floats to three digits."""
    lines = [_row("th", header), *(_row("td", row) for row in rows)]
    return f"<table><caption>{escape(caption)}</caption>{''.join(lines)}</table>"


def _row(tag: str, cells: Sequence[object]) -> str:
    texts = (f"{cell:.3g}" if isinstance(cell, float) else str(cell) for cell in cells)
    return "<tr>" + "".join(f"<{tag}>{escape(text)}</{tag}>" for text in texts) + "</tr>"
