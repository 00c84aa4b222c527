"""A sequential design in words."""

import math
from dataclasses import fields

from ...core.alpha_spending import EFFICACY
from ...core.beliefs import direction
from ...core.methods import kind_of
from ...figures.boundaries import boundaries_figure
from ...figures.numbers import chosen_percent, number, percent
from ...reports.blocks import Picture, Report, report_of, sections
from ..design_summary import DesignSummary
from . import code, common
from .curves import Answer

COUNTING = (
    "Participants are counted as c times the original's. Chances are by the normal approximation. "
    "Hold a t-test against the bound's p or t, not its z."
)


def headline(summary: DesignSummary) -> str:
    """The design's size and power, in one sentence."""
    return (
        f"With at most {summary.n(summary.design.c):,} participants in total, "
        f"{kind_of(summary.assumptions.method).title} is {percent(summary.expected.success)} "
        f"and {summary.n(summary.expected.expected_c):,} are used on average."
    )


def answer(summary: DesignSummary) -> Answer:
    """The same for a screen."""
    power = f"{percent(summary.expected.success, 0)} {kind_of(summary.assumptions.method).title}"
    most, average = summary.n(summary.design.c), summary.n(summary.expected.expected_c)
    return Answer(
        "", f"{power} from at most {most:,} participants", [f"{average:,} are used on average."]
    )


def comparison(summary: DesignSummary) -> list[tuple[str, str, str]]:
    """Rows of (what, this design, the fixed design)."""
    design, expected, null = summary.design, summary.expected, summary.null
    level, most = percent(design.alpha / 2, 2), f"{summary.n(design.c):,}"

    def sized(c: float | None) -> str:
        if c is None:
            return "no valid design"
        return f"{summary.n(c):,} (c = {number(c)})" if math.isfinite(c) else "out of reach"

    power = f"Power ({kind_of(summary.assumptions.method).name})"
    size = f"Size to plan for {chosen_percent(summary.target)} power"
    return [
        (power, percent(expected.success), percent(summary.fixed_power)),
        ("Expected participants", f"{summary.n(expected.expected_c):,}", most),
        ("Expected participants, if no effect", f"{summary.n(null.expected_c):,}", most),
        ("Type I error, futility obeyed", percent(null.success, 2), level),
        ("Type I error, futility ignored", percent(summary.error_ignoring_futility, 2), level),
        (size, sized(summary.restored_c), sized(summary.fixed_c)),
    ]


def warnings(summary: DesignSummary) -> list[str]:
    """The reasons to be careful with the design."""
    design = summary.design
    found = [
        sentence
        for caution in summary.cautions
        for sentence in common.warnings(caution, summary.original, summary.assumptions)
    ]
    if design.efficacy == "unadjusted" and len(design.looks) > 1:
        level, error = chosen_percent(design.alpha / 2), summary.error_ignoring_futility
        found.append(
            "Unadjusted looks inflate the one-sided type I error from "
            f"{level} to {percent(error, 2)}."
        )
    return found


def document(summary: DesignSummary) -> Report:
    """The design's report."""
    design, futility = summary.design, "never."
    if design.futility is not None:
        name = kind_of(design.futility_method, interim=True).name
        futility = f"when {name} is below {chosen_percent(design.futility)}; it is not binding."
    lists = {
        "Inputs": [
            f"Original: z = {design.t_o:g}, with {summary.n_o:,} participants in total.",
            f"Largest relative sample size: c = {design.c:g}.",
            f"Stop for futility: {futility}",
            f"Rule for stopping with a success: {EFFICACY[design.efficacy].label}.",
        ],
        "Assumptions": [*common.assumptions(summary.assumptions, other_priors=True), COUNTING],
        "Looks": _looks(summary),
        "Result": [
            f"{what}: {own} (fixed design: {fixed})." for what, own, fixed in comparison(summary)
        ],
        "Warnings": warnings(summary),
    }
    arguments = {field.name: getattr(design, field.name) for field in fields(design)}
    never = ["futility=None"] if design.futility is None else []
    source = (
        f"design = {code.call('SequentialDesign', *never, **arguments)}\n"
        f"print(design.bounds(n={summary.looks[-1].n}, groups={summary.groups}))\n"
        f"print(design.characteristics(rw.{summary.assumptions.method!r}))"
    )
    picture = Picture(boundaries_figure(design.looks, design, None), "The bounds at each look.")
    blocks = [picture, *sections(lists)]
    return report_of("Sequential replication design", headline(summary), blocks, source)


def _looks(summary: DesignSummary) -> list[str]:
    sign, expected = direction(summary.design.t_o), summary.expected
    better, worse = ("above", "below") if sign > 0 else ("below", "above")
    lines = []
    chances = zip(expected.efficacy, (*expected.futility, 0.0), strict=True)
    for look, (wins, futile) in zip(summary.looks, chances, strict=True):
        rules = [
            (f"a success {better}", look.efficacy, wins),
            (f"futility {worse}", look.futility, futile),
        ]
        stops = [
            f"{rule} {common.bound_in_words(bound, sign * bound.z < 0)}, chance {percent(chance)}"
            for rule, bound, chance in rules
            if bound
        ]
        lines.append(f"At {look.n:,} participants: {'; '.join(stops) or 'no stop'}.")
    return lines
