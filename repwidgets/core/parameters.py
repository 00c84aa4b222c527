"""Each parameter, declared once. Validation, sliders, axes and messages read these declarations."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TypedDict, overload

import numpy as np

from .arrays import Array, Flags, Floats

ENDLESS = 1e100
"""A relative sample size at which every curve has reached its limit, to the last digit."""


class Options(TypedDict):
    """The keywords that every power takes."""

    alpha: float
    shrinkage: float
    heterogeneity: float


def _no_hint(value: float) -> str:
    return ""


def _percent_hint(value: float) -> str:
    return f" For {value:g}%, write {value / 100:g}." if 1 < value < 100 else ""


def _alpha_hint(value: float) -> str:
    level = value / 100 if 50 < value < 100 else value
    if 0.5 < level < 1:
        return f" For {level * 100:g}% confidence, write {1 - level:g}."
    return f" For {value:g}%, write {value / 100:g}." if 1 <= value <= 50 else ""


def _gamma_hint(value: float) -> str:
    return f" For {value:g}-to-one evidence, write {1 / value:.3g}." if value > 1 else ""


def _p_hint(value: float) -> str:
    if value == 0:
        return " A p-value of 0 has been rounded: give the test statistic instead."
    return ""


@dataclass(frozen=True)
class Parameter:
    """A number that users set: its names, its domain and its usual range."""

    name: str
    label: str
    help: str
    low: float = -math.inf
    high: float = math.inf
    ends: str = "()"  # as in interval notation: a square bracket includes its end
    usual: tuple[float, float] = (0.0, 1.0)
    step: float = 0.01
    hint: Callable[[float], str] = _no_hint
    whole: bool = False

    @property
    def domain(self) -> str:
        """The allowed values, in words."""
        limits = ["a whole number"] if self.whole else []
        if math.isfinite(self.low):
            limits.append(f"{'at least' if self.ends[0] == '[' else 'above'} {self.low:g}")
        if math.isfinite(self.high):
            limits.append(f"{'at most' if self.ends[1] == ']' else 'below'} {self.high:g}")
        elif self.ends[1] == ")":
            limits.append("finite")
        return " and ".join(limits)

    @overload
    def outside(self, value: float) -> bool: ...
    @overload
    def outside(self, value: Array) -> Flags: ...
    def outside(self, value: Floats) -> bool | Flags:
        """Where values lie outside the domain. NaN does not."""
        below = value < self.low if self.ends[0] == "[" else value <= self.low
        above = value > self.high if self.ends[1] == "]" else value >= self.high
        return below | above

    def complaint(self, value: float) -> str:
        """The message for a value outside the domain."""
        return f"{self.name} must be {self.domain}, but got {value:.12g}.{self.hint(value)}"

    def check(self, value: object) -> tuple[Array, bool]:
        """The values as an array inside the domain, and whether any of them is NaN."""
        array = self._as_array(value)
        if array.size == 0:
            return array, False
        if array.ndim:
            least, most = array.min(), array.max()
        else:
            least = most = float(array)
        has_nan = math.isnan(least)
        if has_nan or self.outside(least) or self.outside(most):
            bad = array[self.outside(array)]
            if bad.size:
                raise ValueError(self.complaint(float(bad[0])))
        if self.whole and (broken := array[array > np.floor(array)]).size:
            raise ValueError(self.complaint(float(broken[0])))
        if not self.outside(math.inf) and not most <= ENDLESS:
            array = np.asarray(np.minimum(array, ENDLESS))  # so that no formula meets inf
        return array, has_nan

    def check_one(self, value: object) -> float:
        """A single number inside the domain, for the places where NaN has no meaning."""
        array, has_nan = self.check(value)
        if array.ndim or has_nan:
            raise ValueError(f"{self.name} must be one number, {self.domain}, but got {value!r}.")
        return float(array)

    def _as_array(self, value: object) -> Array:
        try:
            if hasattr(value, "to_numpy") and np.asarray(value).dtype.kind == "O":
                value = value.to_numpy(dtype=object, na_value=np.nan)
            array = np.asarray(value)
            kind = array.dtype.kind
            has_text = kind == "O" and any(isinstance(item, str) for item in array.flat)
            if value is not None and kind in "fiuO" and not has_text:
                return array.astype(np.float64, copy=False)
        except (TypeError, ValueError, OverflowError):
            pass
        raise ValueError(f"{self.name} must be a number or numbers, but got {value!r:.80}.")


_T_O = Parameter(
    "t_o",
    "Original z-value tₒ",
    "The original estimate over its standard error. 1.96 is p = 0.05.",
    usual=(0.0, 6.0),
)
_C = Parameter(
    "c",
    "Relative sample size c",
    "The replication's planned size over the original's: 2 is twice as many participants.",
    low=0,
    ends="[]",
    usual=(0.0, 10.0),
    step=0.05,
)
_P = Parameter("p", "p-value", "A p-value.", 0, 1, "(]", hint=_p_hint)
_DF = Parameter("df", "Degrees of freedom", "The degrees of freedom of t.", low=1, ends="[)")
_THRESHOLD = Parameter(
    "threshold",
    "Futility threshold",
    "Stop when the interim power falls below this. The paper uses 0.3.",
    0,
    1,
    usual=(0.01, 0.6),
    hint=_percent_hint,
)
_POWER = Parameter(
    "power",
    "Target power",
    "The chance of success that the study should have: 0.8 is 80%.",
    0,
    1,
    usual=(0.5, 0.99),
    hint=_percent_hint,
)

PARAMETERS = {
    parameter.name: parameter
    for parameter in (
        _T_O,
        Parameter(
            "t_i",
            "Interim z-value tᵢ",
            "The z-value of the data so far. With the opposite sign to tₒ it points the other way.",
            usual=(-3.0, 4.0),
        ),
        Parameter(
            "t_r",
            "Replication z-value tᵣ",
            "The z-value of the finished replication.",
            usual=(-3.0, 6.0),
        ),
        _C,
        replace(
            _C,
            name="c_j",
            usual=(0.0, 5.0),
            label="Still to collect (× original size)",
            help="The participants still to come, over the original's sample size.",
        ),
        Parameter(
            "f",
            "Fraction completed f",
            "The share of the replication's planned sample that is in: 0.4 is 40%.",
            0,
            1,
            "[]",
            hint=_percent_hint,
        ),
        Parameter(
            "alpha",
            "Two-sided level α",
            "The two-sided significance level. 0.05 is one-sided 0.025.",
            0,
            0.5,
            "(]",
            usual=(0.001, 0.1),
            step=0.001,
            hint=_alpha_hint,
        ),
        Parameter(
            "shrinkage",
            "Shrinkage s",
            "The share of the original effect written off as exaggeration: 0.25 keeps 75%.",
            0,
            1,
            "[]",
            hint=_percent_hint,
        ),
        Parameter(
            "heterogeneity",
            "Heterogeneity h",
            "The variance of true effects between studies, over the original's variance.",
            low=0,
            ends="[)",
            usual=(0.0, 2.0),
        ),
        Parameter(
            "dropout",
            "Dropout",
            "The share of recruits expected to give no usable data: 0.1 is 10%.",
            0,
            1,
            "[)",
            usual=(0.0, 0.5),
            hint=_percent_hint,
        ),
        Parameter(
            "margin",
            "Margin Δ, in standard errors",
            "The smallest effect that matters, in standard errors of the original.",
            low=0,
            usual=(0.1, 4.0),
        ),
        Parameter(
            "gamma",
            "Bayes factor level γ",
            "The strength of evidence that is asked for: 0.1 is ten to one.",
            0,
            1,
            usual=(0.01, 0.5),
            hint=_gamma_hint,
        ),
        Parameter(
            "assurance",
            "Assurance",
            "The chance that the power is as high as planned. 0.5 corrects for bias alone.",
            0,
            1,
            usual=(0.5, 0.99),
            hint=_percent_hint,
        ),
        Parameter(
            "published_below",
            "Published only if p is below",
            "The two-sided p-value that the original needed to be published. 1 is no selection.",
            0,
            1,
            "(]",
            usual=(0.01, 0.2),
            hint=_percent_hint,
        ),
        Parameter(
            "sites",
            "Sites",
            "The number of labs that share the sample equally.",
            low=1,
            ends="[)",
            whole=True,
        ),
        Parameter("site_cost", "Cost of a site", "The cost of opening one more site.", low=0),
        _POWER,
        replace(_POWER, name="target"),
        _THRESHOLD,
        replace(_THRESHOLD, name="futility"),
        replace(_T_O, name="z", label="z-value", help="An estimate over its standard error."),
        _P,
        replace(_P, name="p_o", label="Original p-value pₒ (two-sided)", usual=(0.0, 0.1)),
        replace(_P, name="p_i", label="Interim p-value pᵢ (two-sided)"),
        Parameter("t", "t-value", "Student's t."),
        _DF,
        replace(_DF, name="df_same", low=-math.inf),
        replace(_DF, name="df_sites", low=0),
        Parameter("groups", "Groups", "The number of groups or cells.", low=1, ends="[)"),
        Parameter("level", "Level", "A significance level.", 0, 1, hint=_percent_hint),
    )
}

# R's names, for `rcompat`.
_ESTIMATE = Parameter("thetao", "Estimate", "An effect on the study's own scale.")
_ERROR = Parameter("seo", "Standard error", "The standard error of an estimate.", low=0)
_IN_R = (
    *(replace(_T_O, name=name) for name in ("zo", "zi", "zr")),
    *(replace(_P, name=name) for name in ("po", "pr")),
    *(replace(_ESTIMATE, name=name) for name in ("thetao", "thetar", "lower", "upper")),
    *(replace(_ERROR, name=name) for name in ("seo", "ser")),
    replace(PARAMETERS["heterogeneity"], name="h"),
    replace(PARAMETERS["level"], name="conf_level", help="A confidence level."),
    Parameter("r", "Weight", "The replication's weight over the original's.", low=1, ends="[)"),
    Parameter("tau", "Heterogeneity τ", "The spread of true effects.", low=0, ends="[)"),
)
PARAMETERS.update({each.name: each for each in _IN_R})
