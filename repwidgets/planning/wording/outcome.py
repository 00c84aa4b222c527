"""A finished replication in words."""

import math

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
from ...reports.text import number
from ...studies.comparison import Mismatch
from ..cautions import Caution
from ..figures import outcome_figure
from ..pairing import lacks_participants
from ..power_analysis import PowerAnalysis
from ..results import OutcomeResult
from ..spec import AnalysisOptions
from . import apa, code, common, monitoring
from .conclusion import conclusion, prediction

_CAPTION = "Both effects with their 95% intervals. The band is the 95% prediction interval."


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


def text(outcome: OutcomeResult) -> str:
    return " ".join((headline(outcome), *details(outcome), *warnings(outcome)))


def details(outcome: OutcomeResult) -> list[str]:
    """The test, the two effects and the prediction interval."""
    p = common.p_in_words(outcome.p, "<" if outcome.replication.bound else "=")
    test = f"The replication's own test gives two-sided {p}"
    if outcome.opposite:
        test += ", in the opposite direction"
    if level := _adjusted_level(outcome):
        test += f"; the interim looks left a two-sided level of {number(level)}"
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
        rows.append((label, *evidence(verdicts[name]), met))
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
        remarks.append(f"The interim looks left a two-sided level of {apa.level(level)}.")
    if Caution.TEST_ON_PEOPLE in outcome.cautions:
        remarks.append("This is not the planned test on the sites' estimates.")
    verdict = headline(outcome), conclusion(outcome, apa.p_value), *prediction(outcome, apa.p_value)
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
    """The report between its summary and its code."""
    assumed = outcome.assumptions
    lists = {
        "Inputs": [
            f"Original: {common.reading(outcome.original, outcome.original.effect)}",
            f"Replication: {common.reading(outcome.replication, outcome.effect)}",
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
        *_picture(outcome),
        *sections(lists),
        Heading("Other criteria"),
        *other_criteria(outcome),
    ]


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
    blocks = [*body(outcome), *closing(f"{source}\nprint(outcome.text)")]
    return Report("Replication result", paragraph(outcome), blocks)


def _adjusted_level(outcome: OutcomeResult) -> float | None:
    """The two-sided level of the final test, if the looks have changed it."""
    level = 2 * outcome.verdicts["significance"].level
    return level if level < 0.999 * outcome.assumptions.two_sided_alpha else None
