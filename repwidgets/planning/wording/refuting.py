"""Showing that an effect is too small, in words."""

from ...figures.numbers import chosen_percent, level_in_words, percent
from ...studies.study import Study
from ..power_analysis import PowerAnalysis
from ..results import PlanResult
from ..scales import effect_scale_of
from ..spec import Assumptions
from . import common


def aim(study: Study, assumed: Assumptions) -> str:
    """What a success under a refuting criterion does, after “to”."""
    margin, scale = PowerAnalysis.of(study, None, assumed).margin, effect_scale_of(study)
    if margin is None:
        odds = 1 / (assumed.method.gamma or 1)
        return f"favour no effect over the original's by {odds:.3g} to 1"
    effect = common.effect_in_words(scale.name, margin)
    if assumed.method.criterion != "equivalence":
        return f"rule out an effect as large as {effect}"
    if scale.is_ratio:
        return f"rule out effects beyond {effect} and {common.effect_value(scale.name, 1 / margin)}"
    return f"rule out effects beyond {common.effect_in_words(scale.name, abs(margin))} either way"


def name_of_test(assumed: Assumptions, level: float | None = None) -> str:
    """The test, for a bracket. `level` is the one that interim looks have left it."""
    names = {
        "small_telescopes": "small telescopes; Simonsohn, 2015",
        "inferiority": "a test against that margin",
        "equivalence": "two one-sided tests; Lakens et al., 2018",
    }
    if assumed.method.criterion not in names:
        return "replication Bayes factor"
    level = assumed.two_sided_alpha / 2 if level is None else level
    return f"{names[assumed.method.criterion]}; one-sided α = {level_in_words(level)}"


def chance(plan: PlanResult, digits: int = 1) -> str:
    """The plan's chance of refuting, and what it rests on."""
    assumed = plan.assumptions.refuting
    assert assumed is not None
    assert plan.refuting_power is not None
    words = common.article(f"{percent(plan.refuting_power, digits)} chance")
    truth = "there is no effect"
    if not assumed.prior.is_null:
        effect = common.effect_in_words(effect_scale_of(plan.study).name, plan.assumed_effect)
        truth = f"the effect is about {effect}"
    return f"{words} to {aim(plan.study, assumed)}, if {truth}"


def remarks(plan: PlanResult) -> list[str]:
    """Where the margin and the level come from."""
    assumed, lines = plan.assumptions.refuting, []
    if assumed is None:
        return []
    if assumed.method.criterion == "small_telescopes" and plan.margin is not None:
        effect = common.effect_in_words(effect_scale_of(plan.study).name, plan.margin)
        lines.append(
            f"The original had one-third power to detect {effect}. The well-known 2.5 times its "
            "sample is only a rule of thumb."
        )
    if assumed.method.gamma is None:
        level = chosen_percent(assumed.two_sided_alpha / 2)
        custom = ", where the custom is 5%" if assumed.two_sided_alpha != 0.1 else ""
        spread = " over all the looks" if plan.schedule else ""
        lines.append(f"The test that refutes is one-sided at {level}{spread}{custom}.")
    return lines


def null_result(plan: PlanResult) -> list[str]:
    """What a plan that only aims to confirm could rule out."""
    if plan.ruled_out is None or plan.margin is not None:
        return []
    effect = common.effect_in_words(effect_scale_of(plan.study).name, plan.ruled_out)
    design = "this plan, with its stops," if plan.schedule else "this size"
    return [f"If there is no effect, {design} has an 80% chance to rule out {effect} or beyond."]
