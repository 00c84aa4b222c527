"""A finished replication in words."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from ...core.assessment import VERDICT_HEADER, evidence
from ...core.criteria import CRITERIA
from ...core.methods import parameters_of
from ...reports.blocks import (
    Block,
    Heading,
    Paragraph,
    Picture,
    Report,
    Table,
    closing,
    sections,
)
from ...reports.text import capital, number
from ..cautions import Caution
from ..figures import outcome_figure
from ..judging import TELESCOPES, Conclusion
from . import apa, code, common, refuting

if TYPE_CHECKING:
    from ..outcome import Outcome

_CAPTION = "Both effects with their 95% intervals. The band is the 95% prediction interval."


def headline(outcome: Outcome) -> str:
    """The verdict under the chosen criterion."""
    criterion = CRITERIA[outcome.assumptions.method.criterion]
    verdict = "succeeded" if outcome.success else "did not succeed"
    if criterion.refutes:
        verb = "meets" if outcome.success else "does not meet"
        return f"The replication {verb} the criterion “{criterion.label}”, for too small an effect."
    if outcome.success and outcome.opposite:
        return (
            f"The replication meets the criterion “{criterion.label}”, but its own effect has the "
            "opposite sign: it does not support the original."
        )
    if criterion.name != "significance":
        return f"The replication {verdict} under the criterion “{criterion.label}”."
    if outcome.success:
        return "The replication succeeded: it is significant in the original's direction."
    if outcome.opposite and outcome.p <= outcome.assumptions.two_sided_alpha:
        return "The replication did not succeed: it is significant in the opposite direction."
    return "The replication did not succeed: it is not significant in the original's direction."


def conclusion(outcome: Outcome, write_p: Callable[[float], str] = common.p_in_words) -> str:
    """What the replication says of the effect, and why."""
    assumed = outcome.assumptions
    against = assumed.refuting or assumed.for_refuting(TELESCOPES)
    verdict, aim = (
        outcome.refutations[against.method.criterion],
        refuting.aim(outcome.original, against),
    )
    found = write_p(verdict.p) if verdict.bayes_factor is None else evidence(verdict)[0]
    grounds = f"{refuting.test(against)}; {found}"
    too_small = f"the data {aim} ({grounds})"
    match outcome.conclusion, verdict.success:
        case Conclusion.CONFIRMED, _:
            reason = f"the effect is there, and the data do not {aim} ({grounds})"
        case Conclusion.SMALLER, True:
            reason = f"the effect is there, but {too_small}"
        case Conclusion.SMALLER, False:
            reason = "the effect is there, but it falls short of the prediction interval"
        case Conclusion.REFUTED, True:
            reason = too_small
        case Conclusion.REFUTED, False:
            reason = "the effect is significant in the opposite direction"
        case _:
            reason = f"the data neither show the effect nor {aim} ({grounds})"
    return f"{capital(outcome.conclusion.value)}: {reason}."


def details(outcome: Outcome) -> list[str]:
    """The test, the two effects and the prediction interval."""
    p = common.p_in_words(outcome.p, "<" if outcome.replication.bound else "=")
    test = f"The replication's own test gives two-sided {p}"
    if outcome.opposite:
        test += ", in the opposite direction"
    if level := _adjusted_level(outcome):
        test += f"; the interim looks left a two-sided level of {number(level)}"
    assert outcome.original.effect is not None
    own, first = outcome.effect, outcome.original.effect
    effects = (
        f"It found {common.effect_with_interval(own)}, where the original had "
        f"{common.effect_in_words(first.name, first.value)}."
    )
    return [conclusion(outcome), f"{test}.", effects, _prediction(outcome)]


def warnings(outcome: Outcome) -> list[str]:
    """A sentence for each of the outcome's cautions."""
    found: list[str] = []
    for caution in outcome.cautions:
        if caution == Caution.LATER_DOUBTFUL:
            found += outcome.replication.doubts
        elif caution == Caution.FAR_FROM_PLAN:
            found.append(
                f"The sample of {outcome.replication.n:,} is far from the planned "
                f"{outcome.planned_n:,}. If the data decided its size, p is not valid."
            )
        else:
            found += common.warnings(caution, outcome.original, outcome.assumptions)
    return found


def verdict_table(outcome: Outcome) -> Table:
    """Every criterion's verdict, the chosen one first."""
    verdicts, rows = outcome.verdicts | outcome.refutations, []
    for name in dict.fromkeys([outcome.assumptions.method.criterion, *verdicts]):
        criterion, yes = CRITERIA[name], "yes"
        if criterion.refutes:
            yes = "yes: too small an effect"
        elif outcome.opposite:
            yes = "yes, but with the opposite sign"
        met = yes if verdicts[name].success else "no"
        rows.append((criterion.label, *evidence(verdicts[name]), met))
    return Table(VERDICT_HEADER, rows)


def other_criteria(outcome: Outcome) -> list[Block]:
    note = "The first was chosen. The others are for information only."
    return [Paragraph(note), verdict_table(outcome)]


def paragraph(outcome: Outcome) -> str:
    """A paragraph for a results section."""
    planned = "" if outcome.planned_n is None else f" ({outcome.planned_n:,} in total were planned)"
    found = (
        f"The replication, with {apa.sample(outcome.replication)}{planned}, found "
        f"{apa.result(outcome.replication, outcome.effect, interval=True)}."
    )
    level = _adjusted_level(outcome)
    looks = [f"The interim looks left a two-sided level of {apa.level(level)}."] if level else []
    if taken := outcome.source and len(outcome.source.interims):
        looks.insert(
            0, f"We took {'one interim look' if taken == 1 else f'{taken} interim looks'}."
        )
    if Caution.PASSED_A_STOP in outcome.cautions:
        looks.append("The rule to stop for futility was met, but data collection went on.")
    verdict = headline(outcome), conclusion(outcome, apa.p_value), _prediction(outcome, apa.p_value)
    return " ".join((apa.original(outcome.original), found, *looks, *verdict))


def overview(outcome: Outcome) -> list[Block]:
    return [Paragraph(outcome.text), Picture(outcome_figure(outcome), _CAPTION)]


def body(outcome: Outcome) -> list[Block]:
    """The report between its summary and its code."""
    assumed = outcome.assumptions
    lists = {
        "Inputs": [
            f"Original: {common.reading(outcome.original)}",
            f"Replication: {common.reading(outcome.replication)}",
        ],
        "Assumptions": [
            *outcome.original.notes,
            *outcome.replication.notes,
            common.success_means(assumed),
        ],
        "Result": [headline(outcome), *details(outcome)],
        "Warnings": warnings(outcome),
    }
    return [
        Picture(outcome_figure(outcome), _CAPTION),
        *sections(lists),
        Heading("Other criteria"),
        *other_criteria(outcome),
    ]


def document(outcome: Outcome) -> Report:
    """The outcome's report."""
    assumed = outcome.assumptions
    if outcome.source is not None:
        source = f"{code.replication(outcome.source)}\noutcome = rep.outcome"
    else:
        source = "outcome = " + code.call(
            "compare",
            code.constructor(outcome.original),
            code.constructor(outcome.replication),
            criterion=assumed.method
            if parameters_of("normal", assumed.method.criterion)
            else assumed.method.criterion,
            **assumed.compare_keywords(outcome.direction, outcome.groups),
        )
    blocks = [*body(outcome), *closing(f"{source}\nprint(outcome.text)")]
    return Report("Replication result", paragraph(outcome), blocks)


def _adjusted_level(outcome: Outcome) -> float | None:
    """The two-sided level of the final test, if the looks have changed it."""
    level = 2 * outcome.verdicts["significance"].level
    return level if level < 0.999 * outcome.assumptions.two_sided_alpha else None


def _prediction(outcome: Outcome, write_p: Callable[[float], str] = common.p_in_words) -> str:
    name, assumed = outcome.effect.name, outcome.assumptions
    limits = " to ".join(common.effect_value(name, limit) for limit in outcome.prediction)
    where, differ = ("inside", "do not differ") if outcome.q_p >= 0.05 else ("outside", "differ")
    allowing = ""
    if assumed.heterogeneity or assumed.tau:
        allowing = f", which allows for heterogeneity ({common.heterogeneity(assumed)})"
    return capital(
        f"its effect is {where} the 95% prediction interval, {limits}{allowing}: the two effects "
        f"{differ} by more than chance explains ({write_p(outcome.q_p)})."
    )
