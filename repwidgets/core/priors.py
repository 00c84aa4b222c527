"""Design priors: what we believe about the true effect, in units of the original standard error."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from scipy.special import ndtri

from .arrays import Floats
from .beliefs import NO_EFFECT, Belief, Normal
from .noncentral import bias_corrected
from .tdist import t_to_z

OWN_DEFAULTS = {"gamma": 0.1, "assurance": 0.8, "published_below": 0.05}
_EXAMPLE_Z = 3.5


Moments = tuple[Floats, Floats] | list[tuple[Floats, Floats, Floats]]
"""A normal prior's mean and variance, or a list of components as (weight, mean, variance)."""


@dataclass(frozen=True)
class Prior:
    """A belief about the effect, given an original z-value that is not negative.

    What the rest of the package asks of a prior follows from these fields, and never from its name.
    """

    name: str
    label: str
    power: str  # what power is called under this prior
    help: str
    moments: Callable[..., Moments]  # (t_o, s, h), and its own `parameters` by name
    uses: tuple[str, ...] = ()  # which of shrinkage and heterogeneity move it
    needs_interim: bool = False
    linear: bool = True  # m is proportional to t_o, and V does not depend on it
    parameters: tuple[str, ...] = ()  # the fields of `Method` that belong to it
    # (t, df, s, h) for an original t-test. Without it, the means of `moments` are scaled by t/z.
    moments_for_t: Callable[..., Moments] | None = None
    for_sizing: bool = True  # the screens offer to size a study by it

    @property
    def is_uncertain(self) -> bool:
        """Whether it allows for a range of effects, so that power has a ceiling."""
        return self.is_mixture or bool(self._example.components[0].V > 0)

    @property
    def is_mixture(self) -> bool:
        return self._example.only is None

    @property
    def is_null(self) -> bool:
        """Whether it is certain that there is no effect."""
        return self._example == NO_EFFECT

    @property
    def is_conditional(self) -> bool:
        """Whether it takes the original estimate, less any shrinkage, as the truth."""
        return self._example.only == (_EXAMPLE_Z, 0)

    @property
    def is_predictive(self) -> bool:
        """Whether it lies around that estimate, with the estimate's uncertainty."""
        return self._example.only == (_EXAMPLE_Z, 1)

    @cached_property
    def _example(self) -> Belief:
        own = {name: OWN_DEFAULTS[name] for name in self.parameters}
        return belief_from(self.moments(np.float64(_EXAMPLE_Z), 0.0, 0.0, **own))


def belief_from(moments: Moments) -> Belief:
    if isinstance(moments, tuple):
        return Belief.normal(*moments)
    return Belief(tuple(Normal(m, V) for _, m, V in moments), tuple(w for w, _, _ in moments))


def _empirical_bayes(t_o: Floats, s: Floats, h: Floats) -> tuple[Floats, Floats]:
    g = np.maximum(1 - (1 + h) / np.square(t_o), 0)
    return g * t_o, g * (1 + h) + h


def _track_record(t_o: Floats, s: Floats, h: Floats) -> Moments:
    """No effect, or about two thirds of the estimate. `docs/track-record.md` has the fit."""
    absent = 9 / (np.power(t_o, 3) + 9)
    return [(absent, 0.0, 0.0), (1 - absent, 2 * t_o / 3, np.square(0.58 * t_o))]


_remembered = lru_cache(maxsize=256)(bias_corrected)  # a curve asks for the same root many times


def _corrected_mean(
    t: Floats, df: Floats | None, assurance: float, published_below: float
) -> Floats:
    """The mean of the prior "bias_corrected", for a z-value or a t-value on `df`."""
    if np.size(t) != 1 or (df is not None and np.size(df) != 1):
        return bias_corrected(t, df, assurance, published_below)
    one_df = None if df is None else np.asarray(df).item()
    return float(_remembered(np.asarray(t).item(), one_df, assurance, published_below))


PRIORS = {
    prior.name: prior
    for prior in (
        Prior(
            "point",
            "Point (conditional)",
            "conditional power",
            "takes the original estimate as the truth",
            lambda t_o, s, h: ((1 - s) * t_o, 0.0),
            uses=("shrinkage",),
        ),
        Prior(
            "normal",
            "Normal (predictive)",
            "predictive power",
            "allows for the uncertainty of the original estimate",
            lambda t_o, s, h: ((1 - s) * t_o, 1 + 2 * h),
            uses=("shrinkage", "heterogeneity"),
        ),
        Prior(
            "flat",
            "Flat (interim data only)",
            "power from the interim data alone",
            "ignores the original and relies on the interim data",
            lambda t_o, s, h: (0.0, math.inf),
            needs_interim=True,
        ),
        Prior(
            "empirical_bayes",
            "Empirical Bayes",
            "empirical Bayes power",
            "shrinks a weak original more than a strong one",
            _empirical_bayes,
            uses=("heterogeneity",),
            linear=False,
        ),
        Prior(
            "safeguard",
            "Safeguard",
            "safeguard power",
            "takes the lower limit of the original's 60% interval as the truth",
            lambda t_o, s, h: (np.maximum(t_o - ndtri(0.8), 0), 0.0),
            linear=False,
        ),
        Prior(
            "bias_corrected",
            "Bias-corrected",
            "bias-corrected power",
            "corrects the estimate for publication bias and for its uncertainty",
            lambda t_o, s, h, **own: (_corrected_mean(t_o, None, **own), 0.0),
            linear=False,
            parameters=("assurance", "published_below"),
            moments_for_t=lambda t, df, s, h, **own: (_corrected_mean(t, df, **own), 0.0),
        ),
        Prior(
            "zero",
            "Zero (no effect)",
            "power given no effect",
            "takes the true effect to be zero",
            lambda t_o, s, h: (0.0, 0.0),
        ),
        Prior(
            "track_record",
            "Track record",
            "track-record power",
            "follows past replications, by a model of repwidgets that is not peer-reviewed",
            _track_record,
            linear=False,
            moments_for_t=lambda t, df, s, h: _track_record(t_to_z(t, df)[()], s, h),
            for_sizing=False,
        ),
    )
}
