"""A finished replication in words."""

import math

from ...core.assessment import VERDICT_HEADER
from ...core.criteria import CRITERIA
from ...core.methods import parameters_of
from ...figures.numbers import capital, level_in_words
from ...reports.blocks import Block, Heading, Paragraph, Picture, Report, Table, report_of, sections
from ...studies.comparison import Mismatch
from ..cautions import Caution
from ..figures import outcome_figure
from ..pairing import lacks_participants
from ..power_analysis import PowerAnalysis
from ..results import Conclusion, OutcomeResult, is_reversed
from ..spec import AnalysisOptions
from . import apa, code, common, monitoring
from .conclusion import conclusion, not_compared, prediction
from .curves import Answer, evidence_in_words

_CAPTION = "Both effects. What is ruled out is shaded."


def headline(outcome: OutcomeResult) -> str:
    """The verdict under the chosen criterion."""
    criterion = outcome.assumptions.criterion
    verdict = "succeeded" if outcome.success else "did not succeed"
    if criterion.refutes:
        verb = "meets" if outcome.success else "does not meet"
        return f"The replication {verb} the criterion “{criterion.label}”, for too small an effect."
    if outcome.success and outcome.opposite:
        return (
            f"The replication meets the criterion “{criterion.label}”, but its own effect has the "
            "opposite sign: it does not support the original."
        )
    if outcome.success and not outcome.evidence.shown:
        return (
            f"The replication meets the criterion “{criterion.label}” only because of the "
            "original: its own data do not show the effect."
        )
    if criterion.name != "significance":
        return f"The replication {verdict} under the criterion “{criterion.label}”."
    if outcome.success:
        return "The replication succeeded: it is significant in the original's direction."
    failed = "The replication did not succeed"
    if outcome.p > outcome.assumptions.two_sided_alpha:
        return f"{failed}: it is not significant in the original's direction."
    if outcome.opposite:
        return f"{failed}: it is significant in the opposite direction."
    if not outcome.verdicts["significance"].level:
        return f"{failed}: it ended early, and its plan allows no early success."
    return f"{failed}: it is not significant at the level that its looks left."


def answer(outcome: OutcomeResult) -> Answer:
    """For a screen: what was shown in one sentence, and the few facts that go under it."""
    facts, verdict = outcome.evidence, outcome.conclusion
    significant = outcome.p <= outcome.assumptions.two_sided_alpha
    said = "The effect was found" if facts.shown else "No effect was found"
    if significant and not (facts.shown or outcome.opposite):
        said = "The effect is short of the level that the looks left"
    by_margin = facts.ruling_out.success and verdict in (Conclusion.REFUTED, Conclusion.SMALLER)
    lines = [f"{capital(verdict.value)}, with two-sided {common.p_of(outcome.replication)}."]
    if is_reversed(outcome):
        said = "The effect is significant in the opposite direction"
    elif by_margin and facts.margin is not None:
        ruled_out = common.beyond(outcome.effect, facts.margin)
        said += f", {'but' if facts.shown else 'and'} {ruled_out} is ruled out"
        lines += [] if facts.shown else ["A smaller effect is still possible."]
        if facts.capped or not outcome.assumptions.refuting:
            lines.append("Ruling that out was not in your plan, so report it as exploratory.")
    elif verdict == Conclusion.REFUTED:
        said += ", and the data favour none"
    elif verdict == Conclusion.SMALLER:
        said += (
            ", but it is smaller than claimed" if facts.shown else ", and any is below the claim"
        )
        lines.append("It falls short of what the original predicts, in an exploratory check.")
    elif verdict == Conclusion.INCONCLUSIVE:
        said += ", but misses your criterion" if facts.shown else ", but the claim is not ruled out"
    if outcome.assumptions.criterion.name != "significance":
        lines.append(headline(outcome))
    lines += [not_compared(facts.mismatch), *_effects(outcome)] if facts.mismatch else []
    return Answer("", said, [*lines, *monitoring.ending(outcome)])


def text(outcome: OutcomeResult) -> str:
    return " ".join((headline(outcome), *details(outcome), *warnings(outcome)))


def details(outcome: OutcomeResult) -> list[str]:
    """The test, the two effects and the prediction interval."""
    p = common.p_of(outcome.replication)
    test = f"The replication's own test gives two-sided {p}"
    if outcome.opposite:
        test += ", in the opposite direction"
    if level := _adjusted_level(outcome):
        test += f"; the interim looks left a two-sided level of {level_in_words(level)}"
    ending = monitoring.ending(outcome)
    return [conclusion(outcome), *ending, f"{test}.", *_effects(outcome), *prediction(outcome)]


def _effects(outcome: OutcomeResult) -> list[str]:
    own, first = outcome.effect, outcome.original.effect
    if first is None or math.isnan(own.value):
        return []
    found = f"It found {common.effect_with_interval(own)}"
    if outcome.evidence.mismatch:
        return [f"{found}."]
    return [f"{found}, where the original had {common.effect_in_words(first.name, first.value)}."]


def warnings(outcome: OutcomeResult) -> list[str]:
    """A sentence for each of the outcome's cautions."""
    found: list[str] = []
    for caution in outcome.cautions:
        if caution == Caution.LATER_DOUBTFUL:
            found += outcome.replication.doubts
        elif caution == Caution.NOT_COMPARED:
            found.append(_significance_alone(outcome))
        elif caution == Caution.OTHER_UNITS:
            found.append("Check the units: give the replication's estimate in the original's.")
        elif caution == Caution.FAR_FROM_PLAN and outcome.monitoring.short:
            found.append(
                f"The sample of {outcome.replication.n:,} is short of the planned "
                f"{outcome.planned_n:,}: say why when you report it."
            )
        elif caution == Caution.FAR_FROM_PLAN:
            found.append(
                f"The sample of {outcome.replication.n:,} is far from the planned "
                f"{outcome.planned_n:,}. If the data decided its size, p is not valid."
            )
        else:
            found += common.warnings(caution, outcome.original, outcome.assumptions)
    return found


def _significance_alone(outcome: OutcomeResult) -> str:
    assert outcome.original.effect is not None
    name = outcome.original.effect.name
    remedy = ""
    if outcome.evidence.mismatch == Mismatch.SCALE:
        remedy = f" To compare them, give the replication's {name}, as the original did."
    return (
        "As the sizes cannot be compared, no margin can be ruled out, and the criteria other than "
        f"significance weigh the two studies by their sample sizes alone.{remedy}"
    )


def verdict_table(outcome: OutcomeResult) -> Table:
    """Every criterion's verdict, the planned ones first."""
    verdicts, rows = outcome.verdicts | outcome.refutations, []
    methods = outcome.assumptions.method, outcome.assumptions.refute
    planned = [method.criterion for method in methods if method]
    for name in dict.fromkeys([*planned, *verdicts]):
        criterion, yes = CRITERIA[name], "yes"
        if criterion.refutes:
            yes = "yes: too small an effect"
        elif outcome.opposite:
            yes = "yes, but with the opposite sign"
        met = yes if verdicts[name].success else "no"
        label = criterion.label if name in planned else f"{criterion.label} (exploratory)"
        if outcome.monitoring.closing and name != "significance" and not criterion.refutes:
            met = "not judged: the study ended early"
        rows.append((label, *evidence_in_words(verdicts[name]), met))
    return Table(VERDICT_HEADER, rows)


def other_criteria(outcome: OutcomeResult) -> list[Block]:
    note = "A criterion that the plan did not name is exploratory, and does not decide success."
    return [Paragraph(note), verdict_table(outcome)]


def paragraph(outcome: OutcomeResult) -> str:
    """A paragraph for a results section."""
    planned = "" if outcome.planned_n is None else f" ({outcome.planned_n:,} in total were planned)"
    found = f"The replication, {_sample(outcome)}{planned}, {_quoted(outcome)}."
    remarks = monitoring.ending(outcome)
    if level := _adjusted_level(outcome):
        remarks.append(f"The interim looks left a two-sided level of {level_in_words(level)}.")
    if Caution.TEST_ON_PEOPLE in outcome.cautions:
        remarks.append("This is not the planned test on the sites' estimates.")
    verdict = headline(outcome), conclusion(outcome), *prediction(outcome)
    looks = monitoring.looks(outcome)
    return " ".join((apa.original(outcome.original), *looks, found, *remarks, *verdict))


def _sample(outcome: OutcomeResult) -> str:
    study, sites = outcome.replication, outcome.assumptions.sites or 1
    if sites > 1 and lacks_participants(study, sites):
        return f"at {sites} sites"
    equal = (
        len(set(PowerAnalysis.of(outcome.original, outcome.groups, outcome.assumptions).shares))
        == 1
    )
    return f"with {apa.sample(study, equal=equal)}" + f" at {sites} sites" * (sites > 1)


def _quoted(outcome: OutcomeResult) -> str:
    """The replication as it was given. A sign that had to be turned is said in words."""
    study, effect, turned = outcome.replication, outcome.effect, outcome.evidence.turned
    if study.signed and not (turned or outcome.direction):
        return f"found {apa.result(study, effect, interval=True)}"
    direction = f"in {'the opposite' if outcome.opposite else 'the original'} direction"
    if not (study.signed and turned) or outcome.evidence.mismatch:
        return f"found {apa.result(study, effect, interval=True)}, {direction}"
    coded = common.effect_with_interval(effect)
    return f"found {apa.result(study)}, {direction}: coded as the original was, that is {coded}"


def overview(outcome: OutcomeResult) -> list[Block]:
    return [Paragraph(text(outcome)), *_picture(outcome)]


def _picture(outcome: OutcomeResult) -> list[Block]:
    figure = outcome_figure(outcome)
    return [Picture(figure, _CAPTION)] if figure else []


def body(outcome: OutcomeResult) -> list[Block]:
    """What a report adds to the outcome's paragraph."""
    notes = common.other_notes(outcome.original, outcome.replication)
    assumed = sections({"Assumptions": [*notes, common.success_means(outcome.assumptions)]})
    return [*_picture(outcome), *assumed, Heading("Other criteria"), *other_criteria(outcome)]


def document(outcome: OutcomeResult) -> Report:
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
            direction=outcome.direction,
            groups=outcome.groups,
            **code.options(assumed, AnalysisOptions.__annotations__),
        )
    blocks = [*sections({"Warnings": warnings(outcome)}), *body(outcome)]
    source += "\nprint(outcome.text)"
    return report_of("Replication result", paragraph(outcome), blocks, source)


def _adjusted_level(outcome: OutcomeResult) -> float | None:
    """The two-sided level of the final test, if the looks have changed it."""
    level = 2 * outcome.verdicts["significance"].level
    return level if level < 0.999 * outcome.assumptions.two_sided_alpha else None
