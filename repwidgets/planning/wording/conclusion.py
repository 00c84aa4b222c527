"""A replication's conclusion in words, with the tests behind it."""

from ...core.assessment import Verdict, evidence
from ...core.criteria import CRITERIA
from ...core.methods import TELESCOPES, refutes
from ...figures.numbers import capital, level_in_words, p_in_words
from ...studies.comparison import Mismatch
from ..findings import CARRIED_BY_ORIGINAL
from ..results import Conclusion, OutcomeResult, is_reversed
from ..scales import effect_scale_of
from . import common, refuting

_MISMATCHES = {
    Mismatch.BOUND: "a p-value that is only a bound gives no size",
    Mismatch.DESIGN: "the two studies have different designs",
    Mismatch.SCALE: "they are on different scales",
    Mismatch.UNITS: "their standard errors suggest that they are in different units",
    Mismatch.SITES: "the replication gives no estimate with a standard error across its sites",
}


def conclusion(outcome: OutcomeResult) -> str:
    """What the replication says of the effect, and why."""
    facts = outcome.evidence
    sentences = [f"{capital(outcome.conclusion.value)}: {_reason(outcome)}."]
    if facts.mismatch:
        sentences.append(not_compared(facts.mismatch))
    elif outcome.conclusion == Conclusion.REFUTED and not is_reversed(outcome):
        sentences.append("A smaller effect remains possible.")
    planned = outcome.assumptions.refuting
    if (
        planned
        and not facts.mismatch
        and (facts.capped or planned.method.criterion == "equivalence")
    ):
        verdict = outcome.refutations[planned.method.criterion]
        sentences.append(
            f"In the planned test, the data {'' if verdict.success else 'do not '}"
            f"{refuting.aim(outcome.original, planned)} "
            f"({refuting.name_of_test(planned, verdict.level)}; {_found(verdict)})."
        )
    return " ".join(sentences)


def not_compared(mismatch: Mismatch) -> str:
    return f"The sizes of the two effects cannot be compared, as {_MISMATCHES[mismatch]}."


def prediction(outcome: OutcomeResult) -> list[str]:
    """Where the effect lies in the prediction interval, if there is one."""
    if outcome.evidence.mismatch:
        return []
    name, assumed = outcome.effect.name, outcome.assumptions
    limits = " to ".join(common.effect_value(name, limit) for limit in outcome.prediction)
    where = "inside" if outcome.q_p >= 0.05 else "outside"
    sentence = (
        f"In an exploratory check, the replication's effect is {where} the original's 95% "
        f"prediction interval, {limits} ({p_in_words(outcome.q_p)})"
    )
    if assumed.heterogeneity or assumed.tau:
        sentence += f", which allows for heterogeneity ({common.heterogeneity(assumed)})"
    if where == "inside" and outcome.conclusion in (Conclusion.REFUTED, Conclusion.SMALLER):
        sentence += ": the original was too imprecise for the two to conflict"
    units = ["This takes both estimates to be in the same units."] if name == "estimate" else []
    return [f"{sentence}.", *units]


def _reason(outcome: OutcomeResult) -> str:
    facts, assumed = outcome.evidence, outcome.assumptions
    if outcome.conclusion == Conclusion.REFUTED and is_reversed(outcome):
        return "the effect is significant in the opposite direction"
    start = "the data show the effect" if facts.shown else "the data do not show the effect"
    criterion = assumed.method.criterion
    unplanned = refutes(assumed.method) or not outcome.success or criterion in CARRIED_BY_ORIGINAL
    if facts.shown and unplanned:
        start += " in an exploratory test of significance"
    elif not facts.shown and not outcome.opposite and outcome.p <= assumed.two_sided_alpha:
        start += " at the level that the looks left"
    if facts.shown and outcome.conclusion == Conclusion.INCONCLUSIVE:
        return f"{start}, but do not meet the criterion “{CRITERIA[criterion].label}”"
    if facts.mismatch:
        return start
    aim = _ruling_out(outcome)
    if outcome.conclusion == Conclusion.CONFIRMED and not facts.lower:
        return f"{start}, and its estimate is at least as large as the original's"
    if facts.ruling_out.success:
        return f"{start}, {'but' if facts.shown else 'and'} they {aim}"
    if outcome.conclusion != Conclusion.SMALLER:
        return f"{start}, and they do not {aim}"
    short = "the estimate falls short of the original's prediction interval (an exploratory check)"
    return (
        f"{start}, but {short}" if facts.shown else f"{start}, and {short}, but they do not {aim}"
    )


def _ruling_out(outcome: OutcomeResult) -> str:
    """What the test behind the conclusion can do, with its grounds in brackets."""
    facts, planned = outcome.evidence, outcome.assumptions.refuting
    verdict, against = facts.ruling_out, planned or outcome.assumptions.for_refuting(TELESCOPES)
    test, aim = (
        refuting.name_of_test(against, verdict.level),
        refuting.aim(outcome.original, against),
    )
    if facts.margin is not None:
        effect = common.effect_in_words(effect_scale_of(outcome.original).name, facts.margin)
        aim, level = f"rule out an effect as large as {effect}", level_in_words(verdict.level)
        if facts.capped:
            test = f"an exploratory test against the original's estimate; one-sided α = {level}"
        elif against.method.criterion == "equivalence":
            test = f"one of the two one-sided tests; α = {level}"
        elif planned is None:
            test = f"an exploratory test by {test}"
    return f"{aim} ({test}; {_found(verdict)})"


def _found(verdict: Verdict[float, bool]) -> str:
    return p_in_words(verdict.p) if verdict.bayes_factor is None else evidence(verdict)[0]
