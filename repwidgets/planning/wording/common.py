"""Phrases that plans, decisions and designs share. None holds text that was pasted."""

import math

from ...core.methods import Method
from ...core.sequential import Bound
from ...figures.numbers import chosen_percent, level_in_words, number, p_in_words, without_zero
from ...studies.comparison import OVERRULED
from ...studies.design import EVENTS, PARTICIPANTS
from ...studies.effects import Effect
from ...studies.sizes import SMALLEST_N
from ...studies.study import Study
from ..accuracy import MODEST_N, SMALL_GROUP, SMALL_N
from ..cautions import Caution
from ..spec import Assumptions
from .curves import ALREADY_MET, hopeless, nothing_left

_SYMBOLS = ("d", "dz", "f", "r", "φ")
_TESTS = {
    "student": "t-test",
    "welch": "Welch t-test",
    "mixed": "t-test in the original's mixed model",
    "correlation": "test of the correlation",
    "chi2": "Pearson χ² test",
    "z": "z-test",
}


def article(words: str) -> str:
    """`words` after "a" or "an"."""
    return f"{'an' if words.startswith(('a', 'e', 'i', 'o', '8', '11%', '18%')) else 'a'} {words}"


def counted(n: int, unit: str) -> str:
    return f"{n:,} {unit}"


def sizes_in_words(sizes: tuple[int, ...], unit: str = PARTICIPANTS) -> str:
    """A sample size that cannot be mistaken for one per group.

    >>> sizes_in_words((26, 26)), sizes_in_words((24,), "pairs")
    ('26 per group, 52 in total', '24 pairs in total')
    >>> sizes_in_words((20, 20), "clusters")
    '20 per group, 40 clusters in total'
    """
    if len(sizes) == 1:
        return f"{counted(sizes[0], unit)} in total"
    total = f"{sum(sizes):,}" if unit == PARTICIPANTS else counted(sum(sizes), unit)
    return f"{per_group(sizes)}, {total} in total"


def per_group(sizes: tuple[int, ...]) -> str:
    each = " and ".join(f"{size:,}" for size in (sizes[:1] if len(set(sizes)) == 1 else sizes))
    return f"{each} per {'group' if len(sizes) == 2 else 'cell'}"


def effect_in_words(name: str, value: float) -> str:
    """An effect size, to stand inside a sentence.

    >>> effect_in_words("d", 0.649), effect_in_words("odds ratio", 1.5)
    ('d = 0.65', 'an odds ratio of 1.5')
    """
    return (
        f"{name} = {effect_value(name, value)}"
        if name in _SYMBOLS
        else f"{article(name)} of {effect_value(name, value)}"
    )


def effect_value(name: str, value: float) -> str:
    if name not in _SYMBOLS:
        return number(value)
    digits = f"{value:.2f}" if abs(value) >= 0.095 or not value else number(value, 2)
    return without_zero(digits) if name in ("r", "φ") else digits


def beyond(effect: Effect, margin: float) -> str:
    """The effects from `margin` outwards, such as "d ≥ 0.40"."""
    sign = "≥" if margin > effect.is_ratio else "≤"
    return f"{effect.name} {sign} {effect_value(effect.name, margin)}"


def effect_with_interval(effect: Effect) -> str:
    limits = " to ".join(effect_value(effect.name, each) for each in (effect.lower, effect.upper))
    return f"{effect_in_words(effect.name, effect.value)} (95% CI {limits})"


def name_of_test(study: Study) -> str:
    """The test that a replication of `study` is planned for."""
    if study.design and study.design.weights:
        return "t-test of the contrast"
    if study.test == "student" and study.statistic and study.statistic.name == "F":
        return "F-test"
    if study.test == "student" and study.design and study.design.groups == 1:
        return "paired t-test" if study.unit == "pairs" else "t-test"
    return _TESTS[study.test]


def other_notes(*studies: Study) -> list[str]:
    """The notes on how results were read, without those that stand among the warnings."""
    return [note for study in studies for note in study.notes if note not in study.doubts]


def p_of(study: Study) -> str:
    return f"p < {level_in_words(study.p)}" if study.bound else p_in_words(study.p)


def reading(study: Study, effect: Effect | None) -> str:
    """How a result was read, in one sentence, with the `effect` that it is taken to show.

    >>> study = Study.parse("t(58) = 3.1", groups=2)
    >>> reading(study, study.effect)
    'A t-test with 30 per group, 60 in total: d = 0.80 (95% CI 0.27 to 1.32), two-sided p = .003.'
    """
    name, design = name_of_test(study), study.design
    if name == "z-test" and study.reported and study.reported.form == "p":
        name = "test"  # a p-value does not show which
    said = f"An {name}" if name == "F-test" else f"A {name}"
    if study.n is not None:
        groups = design.groups if design and design.basis != "assumed" else 1
        equal = (study.n // groups,) * groups if study.n % groups == 0 else (study.n,)
        said += f" with {sizes_in_words((design and design.sizes) or equal, study.unit)}"
    found = [f"two-sided {p_of(study)}"]
    if effect and not (study.bound or math.isnan(effect.value)):
        found.insert(0, effect_with_interval(effect))
    return f"{said}: {', '.join(found)}."


def bound_in_words(bound: Bound, opposite: bool = False) -> str:
    """A bound as z, p, t and an effect size."""
    p = f"two-sided {p_in_words(bound.p)}" + (" in the opposite direction" if opposite else "")
    parts = [p] if bound.t is None else [p, f"t({bound.df:g}) = {bound.t:.2f}"]
    parts.append(effect_in_words(bound.effect_name, bound.effect))
    return f"z = {bound.z:.2f} ({'; '.join(parts)})"


def bound_as_tested(bound: Bound, opposite: bool) -> str:
    """A bound for a table, led by the statistic that will be held against it."""
    p = f"p = {level_in_words(bound.p)}" + (", opposite direction" if opposite else "")
    return f"{statistic_at(bound)} ({p}; {effect_in_words(bound.effect_name, bound.effect)})"


def statistic_at(bound: Bound) -> str:
    return f"z = {bound.z:.2f}" if bound.t is None else f"t({bound.df:g}) = {bound.t:.2f}"


def success_means(assumed: Assumptions) -> str:
    return f"Success means that {assumed.criterion.help}, with a {standard(assumed)}."


def standard(assumed: Assumptions) -> str:
    """The level or the Bayes factor that the criterion asks for, and its margin."""
    method = assumed.method
    if method.gamma is not None:
        return f"Bayes factor of {1 / method.gamma:.3g} to 1"
    margin = "" if method.margin is None else f" and a margin of {method.margin:g}"
    return level(assumed) + margin


def heterogeneity(assumed: Assumptions) -> str:
    return f"h = {assumed.heterogeneity:g}" if assumed.tau is None else f"τ = {assumed.tau:g}"


def level(assumed: Assumptions) -> str:
    return f"{'one' if assumed.sides == 1 else 'two'}-sided α of {level_in_words(assumed.alpha)}"


def assumptions(assumed: Assumptions, *, other_priors: bool = False) -> list[str]:
    """What a power rests on, a sentence each. With `other_priors`, those are reported too."""
    prior = assumed.prior
    lines = [
        success_means(assumed),
        f"The design prior {prior.help}.",
    ]
    if assumed.effect is not None:
        lines[1] = "The effect of interest takes the place of the original estimate."
    else:
        lines += selection(assumed.method)
    if assumed.tau is not None and ("heterogeneity" in prior.uses or assumed.sites):
        lines.append(f"True effects vary with a standard deviation of τ = {assumed.tau:g}.")
    if assumed.sites is not None:
        lines.append(
            f"The sample is shared equally among {assumed.sites:,} site{'s' * (assumed.sites > 1)}."
        )
    uses = {*prior.uses, *(["heterogeneity"] if assumed.sites else [])}
    if assumed.effect is not None:
        uses.discard("shrinkage")
    adjustments = {
        "shrinkage": f"The original effect is shrunk by {chosen_percent(assumed.shrinkage)}",
        "heterogeneity": f"True effects vary with h = {assumed.heterogeneity:g}",
    }
    for name, words in adjustments.items():
        if getattr(assumed, name) and name in uses:
            lines.append(f"{words}.")
        elif getattr(assumed, name) and other_priors:
            lines.append(f"{words}, for the interim powers whose priors use that.")
    return lines


def selection(method: Method) -> list[str]:
    """What a correction for publication bias takes for granted."""
    if method.assurance is None or method.published_below is None:
        return []
    return [
        f"The assurance is {chosen_percent(method.assurance)}, and publication is taken to have "
        f"needed p < {level_in_words(method.published_below)}."
    ]


def warnings(caution: Caution, study: Study, assumed: Assumptions) -> list[str]:
    """The sentences for a caution about the original `study` or the options."""
    prior = assumed.prior.label.partition(" (")[0]
    match caution:
        case Caution.DOUBTFUL:
            return list(study.doubts)
        case Caution.HOPELESS:
            return [hopeless(assumed.method.criterion)]
        case Caution.NOT_SIGNIFICANT:
            verb = "may not be" if study.bound else "is not"
            p = f"two-sided {p_in_words(study.p)}"
            return [f"The original {verb} significant at a {level(assumed)} ({p})."]
        case Caution.NOTHING_LEFT:
            return [nothing_left(study.p, assumed.method)]
        case Caution.SHRINKAGE_IGNORED if assumed.effect is not None:
            return ["The shrinkage has no effect: the effect of interest is taken as it is."]
        case Caution.SHRINKAGE_IGNORED:
            return [f"The shrinkage has no effect: the {prior} prior ignores it."]
        case Caution.HETEROGENEITY_IGNORED:
            return [f"The heterogeneity has no effect: the {prior} prior ignores it."]
    return [_FIXED[caution]]


_FIXED = {
    Caution.ALREADY_MET: ALREADY_MET,
    Caution.MINIMUM: f"The formula asks for fewer than the minimum of {SMALLEST_N}.",
    Caution.BOUND: (
        "The original's p-value is only a bound, so its power is understated, and no result can be "
        "compared with it in size or rule out a margin. Give its test statistic if you can."
    ),
    Caution.NEEDS_EVENTS: (
        "A hazard ratio's precision comes from events, so this holds only if the same share of "
        f"patients has one. To plan in events, {EVENTS}"
    ),
    Caution.SMALL_SAMPLE: (
        f"With a sample below {SMALL_N}, the normal approximation is poor: the power can be off "
        "by more than 2 points."
    ),
    Caution.MODEST_SAMPLE: (
        f"The original had a sample below {MODEST_N}, so interim power can be off by 5 points."
    ),
    Caution.SMALL_WELCH: (
        f"With a group below {SMALL_GROUP}, the power of Welch's test can be off by 3 points."
    ),
    Caution.UNEVEN_COUNTS: (
        "With few or very uneven counts, the power can be off by more than 2 points. Fisher's "
        "exact test and Yates' correction need a larger sample."
    ),
    Caution.COVARIATES: (
        "The test has fewer degrees of freedom than its n and groups give. If covariates took "
        "them, the power can be off by more than 2 points, and is too high for a replication "
        "that is smaller than the original."
    ),
    Caution.REALLOCATED: (
        "The groups' ratio differs from the original's. This holds if the outcome varies about "
        "as much in each group."
    ),
    Caution.REFUTING_A_TRUE_EFFECT: (
        "This prior believes the original. For the chance of refuting an effect that is not "
        "there, use the prior “zero”."
    ),
    Caution.WIDE_MARGIN: (
        "The margin is larger than the original's own effect, so ruling it out does not contradict "
        "the original. Check that it is on the original's scale."
    ),
    Caution.SITES_ALIKE: "Without a τ, the number of sites has no effect on the power.",
    Caution.FEW_SITES: (
        "One site cannot estimate τ. This power is for a test that takes τ as known, which an "
        "ordinary test does not."
    ),
    Caution.SMALL_SITES: (
        f"With fewer than {SMALL_N} at each site, the power can be off by more than 2 points."
    ),
    Caution.STANDARDISED_SITES: (
        "This is for the sites' raw differences. If each site divides by its own standard "
        "deviation, the power can be off by more than 2 points for an effect this large."
    ),
    Caution.TEST_ON_PEOPLE: (
        "The plan is for a t-test on the sites' estimates, and this result does not look like one. "
        "A test on people ignores the differences between sites, so its p-value is too small. "
        "Give the mean of the sites' estimates with its standard error."
    ),
    Caution.OTHER_PRECISION: (
        "The interim result's standard error is far from what its size and the original suggest, "
        "as when the outcome is rarer. The powers that use the original can be off by more than 2 "
        "points: go by the interim data alone (PPi)."
    ),
    Caution.NO_ADVICE: (
        "Interim power is not known for a t-test on the sites' estimates: the normal formula can "
        "be off by more than 50 points with few sites."
    ),
    Caution.SITES_ANALYSIS: (
        "The result is taken to come from an analysis that allows for differences between sites. "
        "If it does not, these numbers do not hold."
    ),
    Caution.PASSED_A_STOP: (
        "An interim result met the rule to stop, and the study went on. The test stays valid, but "
        "say so when you report it."
    ),
    Caution.PASSED_A_BOUND: (
        "An interim result was a success, and the study went on, so the final test decides. Report "
        "both results."
    ),
    Caution.SUCCESS_WITHHELD: (
        "A success is withheld, because ending early on a good result raises the type I error. If "
        "the study ended for a reason that has nothing to do with its data, such as dropout, it "
        "gets the whole remaining level: say so under “Why it ended early”, or give with_final "
        "unrelated_end=True."
    ),
    Caution.END_NOT_DECLARED: (
        "The study ended short of its planned size, and keeps the level that version 0.2 gave it. "
        "That is valid only if the data played no part in ending it. If they did, enter the final "
        "result again."
    ),
    Caution.REJUDGED: (
        "Version 0.2 saved this result, and judged it by other rules. Its verdict, its conclusion "
        "or its effect may have been different: check what you have reported."
    ),
    Caution.UNADJUSTED: "Unadjusted looks inflate the type I error.",
    Caution.UNPLANNED_LOOK: "This look was not in the plan: say so when you report the study.",
    Caution.LATER_BOUND: "The replication's p-value is only a bound: give the test statistic.",
    Caution.DESIGNS_DIFFER: (
        "The two results have different numbers of groups: check the design of each."
    ),
    Caution.OVERRULED: OVERRULED,
    Caution.TYPE_ONE_ERROR: (
        "Stopping for futility adds no false positives. Any other change of size on unblinded "
        "data inflates the type I error."
    ),
}
