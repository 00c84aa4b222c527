"""Success criteria. Each is an interval for the replication's final z-value."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass

import numpy as np
from scipy.special import ndtr, ndtri

from . import bayes_factors, sceptical
from .arrays import Floats, Limits
from .pvalues import critical
from .sceptical import ROOT_GOLDEN


@dataclass(frozen=True)
class Criterion:
    """A definition of success, for an original z-value that is not negative.

    If it has a `parameter`, both functions get its value as one more argument.
    """

    name: str
    label: str
    help: str
    # (t_o, c, alpha) -> the interval, or only its lower end z*, which is inf if none can succeed
    threshold: Callable[..., Floats | Limits]
    p_value: Callable[..., Floats]  # (t_o, t_r, c) -> one-sided p, or the Bayes factor
    combined: bool = False  # the p-value speaks for both studies, so its level is squared
    _: KW_ONLY
    parameter: str | None = None  # "margin", "gamma" for a Bayes factor, or "detectable"
    refutes: bool = False  # its success speaks against the original
    rare: bool = False  # it stays out of the first menu
    short: str = ""  # its name inside a sentence, if that is not plain from `name`

    @property
    def is_bayesian(self) -> bool:
        return self.parameter == "gamma"

    @property
    def has_margin(self) -> bool:
        return self.parameter in ("margin", "detectable")

    def level(self, alpha: Floats) -> Floats:
        """The largest one-sided p-value that counts as a success."""
        return (alpha / 2) ** 2 if self.combined else alpha / 2


def pooled_threshold(t_o: Floats, c: Floats, v: Floats) -> Floats:
    """The replication z-value at which the pooled z-value reaches `v`."""
    gap = v * np.sqrt(1 + c) - t_o
    return np.where(gap == 0, 0, gap / np.sqrt(c))


def _controlled_p(t_o: Floats, t_r: Floats, c: Floats) -> Floats:
    p = np.sqrt(sceptical.overall_error(sceptical.z_value(t_o, t_r, c), c))
    return np.where(t_r < 0, 1 - p, p)


def _pooled_p(t_o: Floats, t_r: Floats, c: Floats) -> Floats:
    return ndtr(-(t_o + np.sqrt(c) * t_r) / np.sqrt(1 + c))


def _harmonic_threshold(t_o: Floats, c: Floats, alpha: Floats) -> Floats:
    x = 4 / np.square(critical(alpha**2)) - 1 / np.square(t_o)
    return np.where(x > 0, 1 / np.sqrt(x), np.inf)


def _harmonic_p(t_o: Floats, t_r: Floats, c: Floats) -> Floats:
    p = ndtr(-2 / np.sqrt(1 / np.square(t_o) + 1 / np.square(t_r))) / 2
    return np.where(t_r < 0, 1 - p, p)


def edgington_p(p_o: Floats, p_r: Floats, weight: Floats) -> Floats:
    """The p-value of `p_o + weight * p_r`, whose density, given no effect, is a trapezium."""
    total = p_o + weight * p_r
    rising = np.square(total) / (2 * weight)
    falling = 1 - np.square(1 + weight - total) / (2 * weight)
    return np.select([total <= 1, total <= weight], [rising, (total - 0.5) / weight], falling)


def edgington_threshold(p_o: Floats, weight: Floats, level: Floats) -> Floats:
    """The replication z-value at which `edgington_p` is `level`², for a level up to 1/2."""
    rising = np.sqrt(2 * weight) * level
    budget = np.where(rising <= 1, rising, weight * np.square(level) + 0.5)
    z: Floats = -ndtri(np.maximum(budget - p_o, 0) / weight)
    return z


def _edgington(name: str, label: str, summed: str, w: int) -> Criterion:
    def threshold(t_o: Floats, c: Floats, alpha: Floats) -> Floats:
        return edgington_threshold(ndtr(-t_o), w, alpha / 2)

    def p_value(t_o: Floats, t_r: Floats, c: Floats) -> Floats:
        return edgington_p(ndtr(-t_o), ndtr(-t_r), w)

    return Criterion(name, label, f"{summed} is small enough", threshold, p_value, combined=True)


def _inferiority(t_o: Floats, c: Floats, alpha: Floats, margin: Floats) -> Limits:
    return -np.inf, np.sqrt(c) * margin - critical(alpha)


def _inferiority_p(t_o: Floats, t_r: Floats, c: Floats, margin: Floats) -> Floats:
    return ndtr(t_r - np.sqrt(c) * margin)


def _equivalence(t_o: Floats, c: Floats, alpha: Floats, margin: Floats) -> Limits:
    half_width = np.sqrt(c) * margin - critical(alpha)
    return -half_width, half_width


def _equivalence_p(t_o: Floats, t_r: Floats, c: Floats, margin: Floats) -> Floats:
    return _inferiority_p(t_o, np.abs(t_r), c, margin)


def _agreement(t_o: Floats, c: Floats, alpha: Floats, margin: Floats) -> Limits:
    half_width = np.sqrt(c) * margin - critical(alpha) * np.sqrt(1 + c)
    return np.sqrt(c) * t_o - half_width, np.sqrt(c) * t_o + half_width


def _agreement_p(t_o: Floats, t_r: Floats, c: Floats, margin: Floats) -> Floats:
    return ndtr((np.abs(t_r - np.sqrt(c) * t_o) - np.sqrt(c) * margin) / np.sqrt(1 + c))


CRITERIA = {
    criterion.name: criterion
    for criterion in (
        Criterion(
            "significance",
            "Significance",
            "the replication is significant in the original's direction",
            lambda t_o, c, alpha: critical(alpha),
            lambda t_o, t_r, c: ndtr(-t_r),
        ),
        Criterion(
            "pooled",
            "Pooled analysis",
            "both studies pooled are significant at the stricter level α²/2",
            lambda t_o, c, alpha: pooled_threshold(t_o, c, critical(alpha**2 / 2)),
            _pooled_p,
            combined=True,
        ),
        Criterion(
            "sceptical",
            "Sceptical p (golden)",
            "the replication would convince a sceptic of the original, at the golden level",
            lambda t_o, c, alpha: sceptical.threshold(t_o, c, critical(alpha) / ROOT_GOLDEN),
            lambda t_o, t_r, c: ndtr(-ROOT_GOLDEN * sceptical.z_value(t_o, t_r, c)),
        ),
        Criterion(
            "sceptical_nominal",
            "Sceptical p (nominal)",
            "the replication would convince a sceptic of the original, at the strict nominal level",
            lambda t_o, c, alpha: sceptical.threshold(t_o, c, critical(alpha)),
            lambda t_o, t_r, c: ndtr(-sceptical.z_value(t_o, t_r, c)),
        ),
        Criterion(
            "sceptical_controlled",
            "Sceptical p (controlled)",
            "the replication would convince a sceptic, at a level with exact error control",
            lambda t_o, c, alpha: sceptical.threshold(t_o, c, sceptical.controlled_level(c, alpha)),
            _controlled_p,
        ),
        _edgington("edgington", "Edgington", "the sum of the two p-values", 1),
        _edgington(
            "edgington_weighted",
            "Edgington (weighted)",
            "the original's p-value plus twice the replication's",
            2,
        ),
        Criterion(
            "replication_bf",
            "Replication Bayes factor",
            "the replication favours the original's effect over no effect",
            bayes_factors.for_original,
            bayes_factors.replication,
            parameter="gamma",
            short="Bayes factor",
        ),
        Criterion(
            "meta",
            "Meta-analysis",
            "both studies pooled are significant at α itself",
            lambda t_o, c, alpha: pooled_threshold(t_o, c, critical(alpha)),
            _pooled_p,
            short="meta-analysis",
        ),
        Criterion(
            "sceptical_bf",
            "Sceptical Bayes factor",
            "the replication favours the original's effect over a sceptic's belief",
            bayes_factors.for_sceptic,
            bayes_factors.sceptical,
            parameter="gamma",
            rare=True,
            short="sceptical Bayes factor",
        ),
        Criterion(
            "harmonic",
            "Harmonic mean",
            "the harmonic mean of the two squared z-values is large enough",
            _harmonic_threshold,
            _harmonic_p,
            combined=True,
            rare=True,
        ),
        Criterion(
            "agreement",
            "Agreement",
            "the two effects are shown to be within the margin of each other",
            _agreement,
            _agreement_p,
            parameter="margin",
            rare=True,
        ),
        Criterion(
            "small_telescopes",
            "Small telescopes",
            "the effect is shown to be too small for the original to have detected",
            _inferiority,
            _inferiority_p,
            parameter="detectable",
            refutes=True,
            short="small telescopes",
        ),
        Criterion(
            "inferiority",
            "Below a margin",
            "the effect is shown to be below the margin",
            _inferiority,
            _inferiority_p,
            parameter="margin",
            refutes=True,
        ),
        Criterion(
            "equivalence",
            "Equivalence (TOST)",
            "the effect is shown to be within the margin, on both sides",
            _equivalence,
            _equivalence_p,
            parameter="margin",
            refutes=True,
        ),
        Criterion(
            "null_bf",
            "Bayes factor for no effect",
            "the replication favours no effect over the original's effect",
            bayes_factors.for_null,
            bayes_factors.replication,
            parameter="gamma",
            refutes=True,
            short="Bayes factor for no effect",
        ),
    )
}


def usual_criteria(*, refuting: bool, chosen: str | None = None) -> list[str]:
    """The names of the criteria that refute, or that confirm, without rare ones but `chosen`."""
    return [
        name
        for name, each in CRITERIA.items()
        if each.refutes == refuting and (not each.rare or name == chosen)
    ]
