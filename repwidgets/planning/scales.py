"""From a study's own scale to its standard errors, in which the formulas work."""

import math

from ..core.arrays import quietly
from ..core.beliefs import direction
from ..core.problem import belief
from ..studies.effects import CountsScale, EffectScale
from ..studies.study import Study
from .spec import Assumptions

_LARGEST = 1e6  # standard errors


def effect_scale_of(study: Study) -> EffectScale:
    assert study.ruler is not None  # as it has a size
    return study.ruler


def oriented(study: Study, name: str, value: float) -> float:
    """An effect of the size of `value`, in the original's direction."""
    sign, scale = direction(study.z), effect_scale_of(study)
    if not scale.is_ratio:
        return sign * abs(value)
    if value <= 0:
        raise ValueError(f"{name} is a ratio here ({scale.name}), so it must be above 0.")
    return value if (value >= 1) == (sign > 0) else 1 / value


def size_of_effect(
    study: Study, name: str, value: float, scale: EffectScale | None = None
) -> float:
    """How many of the original's standard errors an effect of either direction is from none."""
    size = abs((scale or effect_scale_of(study)).statistic_of(name, oriented(study, name, value)))
    if size > _LARGEST:
        raise ValueError(f"{name} = {value:g} is far too large for the original's scale.")
    return size


def heterogeneity_of(study: Study, assumed: Assumptions, scale: EffectScale) -> float:
    """h, from `tau` if that was given."""
    tau = assumed.tau
    if tau is None:
        return assumed.heterogeneity
    if scale.is_ratio and tau < 1:
        hint = f" For {tau:g} on the log scale, write {math.exp(tau):.3g}." if tau >= 0 else ""
        raise ValueError(f"tau is a ratio here, so it must be at least 1, but got {tau:g}.{hint}")
    if tau < 0:
        raise ValueError(f"tau must be at least 0, but got {tau:g}.")
    return size_of_effect(study, "tau", tau, scale) ** 2


@quietly
def assumed_rates(study: Study, assumed: Assumptions) -> tuple[float, float] | None:
    """For counts, the two groups' rates at the mean of the design prior."""
    if not isinstance(study.ruler, CountsScale):
        return None
    if assumed.effect is not None:
        return study.ruler.rates_with(oriented(study, "effect", assumed.effect))
    if assumed.prior.is_null:
        return study.ruler.rates_with(1.0)
    mean = belief(assumed.method, study.z, assumed.shrinkage, assumed.heterogeneity).mean
    return study.ruler.rates_at(direction(study.z) * float(mean))


def scale_of_test(study: Study, assumed: Assumptions) -> EffectScale:
    """The scale of the test that is planned. For counts, its standard error follows the rates."""
    has_margin = assumed.criterion.has_margin
    rates = assumed_rates(study, assumed) if has_margin or assumed.effect is not None else None
    if rates is None or not isinstance(study.ruler, CountsScale):
        return effect_scale_of(study)
    table = CountsScale.expected(rates, study.ruler.sizes)
    return table.woolf if has_margin else table
