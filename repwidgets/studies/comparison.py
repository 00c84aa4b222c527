"""A later result on the scale of the original's effect, where that conversion is exact."""

import math
from dataclasses import replace
from enum import Enum, auto

from scipy.special import fdtri

from ..core.beliefs import direction as sign_of
from ..core.methods import choose
from ..core.tdist import t_to_r, z_to_t
from .design import variance_per_unit
from .effects import CountsScale, EffectScale
from .study import Study

_UNITS_RATIO = 3  # raw variances that differ by more, and not by chance, suggest other units
_BARE = ("t", "f", "z", "p")


OVERRULED = "The direction that was given overrides the signs of the results, which say otherwise."


class Mismatch(Enum):
    """Why the sizes of two effects cannot be compared."""

    BOUND = auto()
    DESIGN = auto()
    SCALE = auto()
    UNITS = auto()
    SITES = auto()


def wald_scale(study: Study) -> EffectScale:
    """The scale on which a study is compared. For counts that is the log odds ratio."""
    assert study.ruler is not None  # as it has a size
    return study.ruler.woolf if isinstance(study.ruler, CountsScale) else study.ruler


def wald(study: Study) -> float:
    """The effect over its standard error, on the scale of `wald_scale`."""
    ruler = wald_scale(study)
    if ruler.reported is not None:
        return ruler.statistic_of("the estimate", ruler.reported)
    return study.z if study.t is None else study.t


def form_of(study: Study) -> str:
    if study.reported is None:
        return "correlation" if study.on_fishers_scale else "z"
    return study.reported.form


def is_open(study: Study) -> bool:
    """Whether nothing speaks for one design."""
    return study.design is None or study.design.basis == "assumed" or study.on_fishers_scale


def needs_design(study: Study) -> bool:
    """Whether its effect size or the split of its sample depends on a design that was not given."""
    if study.design is None or study.on_fishers_scale:
        return study.r is None and not (study.effect and study.effect.is_ratio)
    return study.design.basis != "known"


def designs_differ(original: Study, later: Study) -> bool:
    """Whether `later` names a design that the original was not read as."""
    if is_open(later) or original.design is None or later.design is None:
        return False
    if original.on_fishers_scale and original.design.basis != "known":
        return False
    weights = original.design.weights, later.design.weights
    return original.design.groups != later.design.groups or (
        all(weights) and weights[0] != weights[1]
    )


def on_scale_of(original: Study, later: Study, shares: tuple[int, ...]) -> Study | Mismatch:
    """`later`, with its effect on the original's scale. `shares` are the planned groups."""
    if original.bound or later.bound:
        return Mismatch.BOUND
    if designs_differ(original, later):
        return Mismatch.DESIGN
    one, other = wald_scale(original), wald_scale(later)
    if one.kind == "standardised":
        return _standardised(original, later, shares)
    if one.kind == "fisher":
        return _correlation(original, later)
    if one.name == "φ" and (later.test == "chi2" or form_of(later) in ("z", "p")):
        return replace(later, t=None, ruler=EffectScale("φ", 1 / math.sqrt(later.n or 1)))
    if one.name == "risk ratio" and isinstance(later.ruler, CountsScale):
        return replace(later, ruler=later.ruler.risk_ratio)
    if one.name == "estimate" and other.name != "estimate":
        return _printed_estimate(later)
    return later if one.name == other.name else Mismatch.SCALE


def across_sites(original: Study, later: Study) -> Study | Mismatch:
    """The same for a test on the sites' estimates, which has an effect only if one was given."""
    one, other = wald_scale(original), wald_scale(later)
    if original.bound or later.bound:
        return Mismatch.BOUND
    if other.is_ratio:
        return later if one.name == other.name else Mismatch.SCALE
    printed = later.reported.printed if later.reported else None
    if other.name == "estimate" and later.effect:
        value, se = later.effect.value, other.se
    elif printed and printed.value and later.t:
        value, se = printed.value, abs(printed.value / later.t)
    else:
        return Mismatch.SITES
    if one.is_ratio or (one.kind == "fisher" and abs(value) >= 1):
        return Mismatch.SCALE
    if one.kind == "fisher":
        se *= math.atanh(value) / value if value else 1
    scale = one.kind if one.kind == "fisher" else "plain"
    return replace(later, ruler=EffectScale(one.name, se, scale, math.copysign(value, later.z)))


def in_other_units(original: Study, later: Study, c: float) -> bool:
    """Whether the standard errors differ far more than the relative size `c` and chance explain."""
    ratio = c * (wald_scale(later).se / wald_scale(original).se) ** 2
    df_o, df_r = (study.df or study.n or 1 for study in (original, later))
    least, most = fdtri(df_r, df_o, [0.001, 0.999])
    return not min(least, 1 / _UNITS_RATIO) < ratio < max(most, _UNITS_RATIO)


def _standardised(original: Study, later: Study, shares: tuple[int, ...]) -> Study | Mismatch:
    if form_of(later) not in (*_BARE, "cohens_d", "means", "contrast"):
        return Mismatch.SCALE
    assert original.design and original.n and later.n  # noqa: PT018
    if later.design and later.design.sizes:
        shares = later.design.sizes
    elif form_of(later) == "cohens_d":  # whose t was worked out for equal groups
        shares = (1,) * len(shares)
    variance = variance_per_unit(shares, original.design) / later.n
    c = variance_per_unit(original.design.shares, original.design) / original.n / variance
    one = wald_scale(original)
    ruler = EffectScale(one.name, one.se / math.sqrt(c), "standardised")
    if later.t is not None:
        return replace(later, ruler=ruler)
    df = max(later.n - len(shares), 1)
    return replace(later, t=float(z_to_t(later.z, df)), df=df, ruler=ruler)


def _correlation(original: Study, later: Study) -> Study | Mismatch:
    """The original is a correlation, or a z-value or p-value that names no test."""
    form, n = form_of(later), later.n or 0
    unnamed = not original.on_fishers_scale
    if form in ("correlation", "z") or (unnamed and form == "p" and later.t is None):
        return later
    in_groups = original.design is not None and original.design.basis == "known"
    if later.t is not None and form in (*_BARE, "cohens_d", "means"):
        if not (unnamed or in_groups or is_open(later)):
            return Mismatch.DESIGN
        r = later.r or 0.0
    elif form == "p":
        r = t_to_r(float(z_to_t(later.z, n - 2)), n - 2)
    elif unnamed and later.test == "chi2":
        r = later.z / math.sqrt(n)
    else:
        return Mismatch.SCALE
    return Study.from_correlation(r, n) if abs(r) < 1 else Mismatch.SCALE


def _printed_estimate(later: Study) -> Study | Mismatch:
    """A t or F has a raw effect only if its text gave one."""
    printed = later.reported and later.reported.printed
    if not printed or printed.name != "estimate" or not (printed.value and later.t):
        return Mismatch.SCALE
    return replace(later, ruler=EffectScale("estimate", abs(printed.value / later.t)))


def check_direction(direction: str | None) -> str | None:
    return None if direction is None else choose("direction", direction, ("same", "opposite"))


def signed_z(original: Study, later: Study, direction: str | None) -> float:
    """The z-value of a later result, with the original's sign if it points the same way."""
    if direction is not None:
        same = check_direction(direction) == "same"
        return math.copysign(later.z, sign_of(original.z) * (1 if same else -1))
    if later.z and not (original.signed and later.signed):
        raise ValueError(
            "F, χ² and p-values have no sign, so give the direction of the replication's effect: "
            "the same as the original's, or opposite."
        )
    return later.z


def is_overruled(original: Study, later: Study, z: float) -> bool:
    """Whether the direction that gave `z` goes against the signs of both results."""
    return original.signed and later.signed and z != later.z
