"""From a study's own scale to the standard errors that the formulas work in, and back."""

import math
from dataclasses import replace

import numpy as np

from ..core.criteria import CRITERIA
from ..core.formula import belief, direction, own_value
from ..core.methods import Tailored
from ..core.priors import corrected_mean
from ..core.student import detectable
from ..studies.effects import CountsRuler, Ruler
from ..studies.study import Study
from .assumptions import Assumptions

_LARGEST = 1e6  # standard errors


def in_standard_errors(study: Study, assumed: Assumptions) -> Assumptions:
    """`assumed`, as the formulas take it for this original. Its `refute` is left out."""
    method = assumed.method
    if isinstance(method, Tailored):
        return assumed
    own, ruler = vars(method).copy(), ruler_for(study, assumed)
    if method.margin is not None:
        own["margin"] = size_of_effect(study, "margin", method.margin, ruler)
        if not own["margin"]:
            raise ValueError(
                f"A margin of {method.margin:g} is no effect at all: give a wider one."
            )
    if study.t is not None and study.df is not None:
        if method.criterion == "small_telescopes":
            own["detectable"] = detectable(study.df)
        if method.assurance and method.published_below:
            with np.errstate(all="ignore"):
                selection = method.assurance, method.published_below
                own["mean"] = corrected_mean(study.t, study.df, *selection)
    if assumed.effect is not None:
        own["mean"] = size_of_effect(study, "effect", assumed.effect, ruler)
    if isinstance(study.ruler, CountsRuler) and ruler.reported is not None:
        own["mean"] = size_of_effect(study, "effect", ruler.reported, ruler)
        if method.criterion == "small_telescopes":
            own["detectable"] = (own_value(method) or 0) * study.ruler.woolf.se / ruler.se
    h = assumed.heterogeneity
    if assumed.tau is not None:
        h = size_of_effect(study, "tau", check_tau(study, assumed.tau), ruler) ** 2
    return replace(
        assumed, method=Tailored(**own), heterogeneity=h, effect=None, tau=None, refute=None
    )


def tested_sites(study: Study, assumed: Assumptions) -> int | None:
    """The number of sites, if the analysis is a t-test on their estimates."""
    if assumed.sites is None or assumed.sites < 2:
        return None
    return assumed.sites if in_standard_errors(study, assumed).heterogeneity else None


def assumed_rates(study: Study, assumed: Assumptions) -> tuple[float, float] | None:
    """For counts, the two groups' rates at the mean of the design prior."""
    if not isinstance(study.ruler, CountsRuler):
        return None
    if assumed.effect is not None:
        return study.ruler.rates_with(oriented(study, "effect", assumed.effect))
    if assumed.method.prior == "zero":
        return study.ruler.rates_with(1.0)
    with np.errstate(all="ignore"):
        mean = belief(assumed.method, study.z, assumed.shrinkage, assumed.heterogeneity).m
    return study.ruler.rates_at(direction(study.z) * float(mean))


def ruler_for(study: Study, assumed: Assumptions) -> Ruler:
    """The scale of the test that is planned. For counts, its standard error follows the rates."""
    has_margin = CRITERIA[assumed.method.criterion].parameter in ("margin", "detectable")
    if not isinstance(study.ruler, CountsRuler) or not (has_margin or assumed.effect is not None):
        return ruler_of(study)
    rates = assumed_rates(study, assumed)
    assert rates is not None
    table = CountsRuler.expected(rates, study.ruler.sizes)
    return table.woolf if has_margin else table


def check_tau(study: Study, tau: float) -> float:
    if ruler_of(study).is_ratio and tau < 1:
        hint = f" For {tau:g} on the log scale, write {math.exp(tau):.3g}." if tau >= 0 else ""
        raise ValueError(f"tau is a ratio here, so it must be at least 1, but got {tau:g}.{hint}")
    if tau < 0:
        raise ValueError(f"tau must be at least 0, but got {tau:g}.")
    return tau


def size_of_effect(study: Study, name: str, value: float, ruler: Ruler | None = None) -> float:
    """How many of the original's standard errors an effect of either direction is from none."""
    size = abs((ruler or ruler_of(study)).statistic_of(name, oriented(study, name, value)))
    if size > _LARGEST:
        raise ValueError(f"{name} = {value:g} is far too large for the original's scale.")
    return size


def oriented(study: Study, name: str, value: float) -> float:
    """An effect of the size of `value`, in the original's direction."""
    sign, ruler = direction(study.z), ruler_of(study)
    if not ruler.is_ratio:
        return sign * abs(value)
    if value <= 0:
        raise ValueError(f"{name} is a ratio here ({ruler.name}), so it must be above 0.")
    return value if (value >= 1) == (sign > 0) else 1 / value


def effect_at(study: Study, assumed: Assumptions, statistic: float, c: float = 1.0) -> float:
    """The effect, in the original's direction, behind a statistic at the relative size `c`."""
    return ruler_for(study, assumed).at(direction(study.z) * statistic, c)


def margin_of(study: Study, assumed: Assumptions) -> float | None:
    """The criterion's margin as an effect in the original's direction, if it has one."""
    if assumed.method.margin is not None:
        return oriented(study, "margin", assumed.method.margin)
    if assumed.method.criterion != "small_telescopes":
        return None
    return effect_at(study, assumed, own_value(in_standard_errors(study, assumed).method) or 0)


def ruler_of(study: Study) -> Ruler:
    assert study.ruler is not None  # as it has a size
    return study.ruler
