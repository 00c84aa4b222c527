"""A later result beside the original: the two effects, and the verdict of each test."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

from scipy.special import ndtr

from ..core import student
from ..core.assessment import Verdict, assess
from ..core.beliefs import direction
from ..core.criteria import CRITERIA
from ..core.methods import TELESCOPES, Method, criterion_of
from ..core.noncentral import detectable
from ..core.pvalues import critical
from ..studies.comparison import (
    Mismatch,
    across_sites,
    form_of,
    in_other_units,
    on_scale_of,
    signed_z,
    wald,
    wald_scale,
)
from ..studies.effects import Effect
from ..studies.result import effect_of
from ..studies.study import Study, size_of
from .pairing import is_on_sites
from .power_analysis import PowerAnalysis
from .scales import heterogeneity_of, size_of_effect
from .spec import Assumptions

Verdicts = dict[str, Verdict[float, bool]]
# The criteria that can be met without an effect in the new data.
CARRIED_BY_ORIGINAL = ("meta", "pooled", "agreement")


class Levels(NamedTuple):
    """The one-sided levels that interim looks leave to a final result.

    `for_margin` takes the level of a test against a margin to what is left of it. The criteria that
    spend no level need a `complete` study.
    """

    significance: float
    for_margin: Callable[[float], float]
    complete: bool

    def applied_to(self, verdicts: Verdicts) -> Verdicts:
        left = {}
        for name, verdict in verdicts.items():
            if name == "significance":
                left[name] = at_level(verdict, self.significance)
            elif CRITERIA[name].refutes and verdict.bayes_factor is None:
                left[name] = at_level(verdict, self.for_margin(verdict.level))
            else:
                left[name] = replace(verdict, success=verdict.success and self.complete)
        return left


@dataclass(frozen=True)
class Finding:
    """A replication with the signed z-value `t_r`, whose precision is `c` times the original's.

    `scaled` is the replication on the original's scale, or the reason why it has no such form.
    """

    analysis: PowerAnalysis
    replication: Study
    scaled: Study | Mismatch
    t_r: float
    c: float
    on_sites: bool

    @property
    def original(self) -> Study:
        return self.analysis.study

    @property
    def mismatch(self) -> Mismatch | None:
        return self.scaled if isinstance(self.scaled, Mismatch) else None

    @property
    def turned(self) -> bool:
        """Whether the replication's sign must change to mean what the original's does."""
        return self.t_r * self.replication.z < 0

    @property
    def claimed(self) -> float:
        """The size of the original's effect, in its standard errors."""
        return abs(wald(self.original))

    @property
    def found(self) -> float:
        """The replication's effect in those units and the original's direction; NaN if unknown."""
        if isinstance(self.scaled, Mismatch):
            return math.nan
        sign = direction(self.original.z) * (-1 if self.turned else 1)
        return sign * wald(self.scaled) / math.sqrt(self.c)

    def effect(self, level: float = 0.95) -> Effect:
        """The replication's effect, on the original's scale if it can be. NaN if it has none."""
        study = self.replication if isinstance(self.scaled, Mismatch) else self.scaled
        own = effect_of(study, level)
        bare = self.on_sites if study.t is not None else form_of(study) in ("z", "p")
        if self.mismatch and (study.bound or (bare and own.name != "estimate")):
            return Effect(own.name, math.nan, math.nan, math.nan)
        if not self.turned or (self.mismatch and study.signed):
            return own
        if own.is_ratio:
            return replace(own, value=1 / own.value, lower=1 / own.upper, upper=1 / own.lower)
        return replace(own, value=-own.value, lower=-own.upper, upper=-own.lower)

    def effect_at(self, size: float) -> float:
        """The effect that lies `size` standard errors from none, in the original's direction."""
        return wald_scale(self.original).at(direction(self.original.z) * size)

    @property
    def spread(self) -> float:
        """The standard deviation of `found - claimed`, if the two studies have one effect."""
        if isinstance(self.scaled, Mismatch):
            return math.nan
        standardised = wald_scale(self.scaled).kind == "standardised"
        df = self.scaled.df if standardised else None
        return spread_of(self.analysis, self.c, df, on_sites=self.on_sites)

    @property
    def prediction(self) -> tuple[float, float]:
        """The 95% prediction interval for the replication's effect."""
        if self.mismatch:
            return math.nan, math.nan
        half_width = float(critical(0.05)) * self.spread
        low, high = sorted(self.effect_at(self.claimed + k) for k in (-half_width, half_width))
        return low, high

    @property
    def q_p(self) -> float:
        """The p-value of the difference between the two effects."""
        if self.mismatch:
            return math.nan
        return float(2 * ndtr(-abs(self.found - self.claimed) / self.spread))

    def verdicts(self, assumed: Assumptions) -> Verdicts:
        """Under each criterion that confirms, and under the chosen one."""
        found = assess(self.original.z, self.t_r, self.c, alpha=assumed.two_sided_alpha).verdicts
        significance = Assumptions(alpha=assumed.alpha, sides=assumed.sides)
        own = {each.method.criterion: self.verdict(each) for each in (significance, assumed)}
        return found | own

    def refutations(self, assumed: Assumptions) -> Verdicts:
        """Under the planned way to refute, or else small telescopes; then under the others."""
        others = [assumed.for_refuting(each) for each in (TELESCOPES, Method("zero", "null_bf"))]
        found: Verdicts = {}
        for each in filter(None, [assumed.refuting, *others]):
            found.setdefault(each.method.criterion, self.verdict(each))
        return found

    def verdict(self, assumed: Assumptions) -> Verdict[float, bool]:
        """Under the criterion of `assumed`, at its level."""
        method, alpha = assumed.method, assumed.two_sided_alpha
        criterion, t_r = CRITERIA[method.criterion], self.t_r
        if (margin := margin_in_errors(self.original, method)) is not None:
            return self.against(criterion.name, margin, alpha / 2)
        if criterion.name == "significance":
            p = float(
                ndtr(-direction(self.original.z) * math.copysign(self.replication.test_z, t_r))
            )
            return at_level(Verdict(False, p, alpha / 2), alpha / 2)
        found = assess(self.original.z, t_r, self.c, alpha=alpha, gamma=method.gamma or 0.1)
        verdict = (found.verdicts | found.refutations)[criterion.name]
        if criterion.refutes and self.mismatch == Mismatch.BOUND:
            return replace(verdict, success=False)
        return verdict

    def against(self, criterion: str, margin: float, level: float) -> Verdict[float, bool]:
        """The test of a criterion with this `margin`, at the one-sided `level`."""
        if isinstance(self.scaled, Mismatch):
            return Verdict(False, math.nan, level)
        if criterion == "small_telescopes" and wald_scale(self.scaled).kind != "standardised":
            criterion = "inferiority"  # only a standardised effect has a noncentral t
        t_r, df = self.found * math.sqrt(self.c), None if self.scaled.t is None else self.scaled.df
        p = student.margin_p(criterion, self.claimed, t_r, df, self.c, margin)
        return at_level(Verdict(False, p, level), level)


def spread_of(
    analysis: PowerAnalysis, c: float, df_r: float | None, *, on_sites: bool = False
) -> float:
    """The standard deviation of the difference of the two effects, if they share a true one.

    It is in the original's standard errors. `df_r` is that of a standardised replication.
    """
    original, scale = analysis.study, wald_scale(analysis.study)
    h = heterogeneity_of(original, analysis.assumed, scale)
    variance = 1 + 1 / c + (h if on_sites else 2 * h)  # on sites, c has its own h
    for df in (original.df if scale.kind == "standardised" else None, df_r):
        if df:  # the effect's standard deviation is an estimate
            variance += wald(original) ** 2 / (2 * df)
    return math.sqrt(variance)


def margin_in_errors(original: Study, method: Method) -> float | None:
    """The method's margin in the standard errors of the original's effect, if it has one."""
    if method.margin is not None:
        return size_of_effect(original, "margin", method.margin, wald_scale(original))
    if not criterion_of(method).has_margin:
        return None
    return float(detectable(None if original.t is None else original.df))


def at_level(verdict: Verdict[float, bool], level: float) -> Verdict[float, bool]:
    """`verdict` at another one-sided level. "p < .05" passes at .05, whatever the last bit says."""
    return replace(verdict, success=level > 0 and verdict.p <= level * (1 + 1e-12), level=level)


def finding_of(analysis: PowerAnalysis, replication: Study, direction: str | None) -> Finding:
    """`c` comes from the two standard errors where they compare, and otherwise from the sizes."""
    original = analysis.study
    c = analysis.information(max(analysis.size_scale.c(size_of("replication", replication)), 1e-9))
    scaled, on_sites = on_scale_of(original, replication, analysis.shares), False
    if analysis.tested_sites:
        on_sites = is_on_sites(replication, analysis.tested_sites)
        scaled = across_sites(original, replication) if on_sites else Mismatch.SITES
    if isinstance(scaled, Study):
        raw = wald_scale(scaled).name == "estimate" or (on_sites and scaled.df is not None)
        if raw and in_other_units(original, scaled, c):
            scaled = Mismatch.UNITS
        else:
            c = (wald_scale(original).se / wald_scale(scaled).se) ** 2
    return Finding(
        analysis, replication, scaled, signed_z(original, replication, direction), c, on_sites
    )
