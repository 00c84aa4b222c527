"""An interim decision in words."""

import math
from collections.abc import Sequence

from scipy.special import ndtr

from ...core.beliefs import direction
from ...core.methods import Power, refutes
from ...figures.numbers import capital, chosen_percent, level_in_words, p_in_words, percent
from ...reports.blocks import Block, Paragraph, Picture, Report, report_of, sections
from ..cautions import Caution
from ..figures import decision_picture, has_curves
from ..results import DecisionResult, Stop, kind_at_look
from . import apa, code, common
from .common import counted
from .curves import NO_BOUNDARY, Answer, chance_from_here, finished, out_of_reach


def headline(decision: DecisionResult) -> str:
    """The recommendation, or a finished study's verdict."""
    if decision.success is not None and decision.f == 1:
        return finished(decision.success, decision.assumptions.method)
    if Caution.NO_ADVICE in decision.cautions:
        return "There is no advice on stopping for this design."
    if ground := ground_for_stop(decision):
        action = "Stop for futility" if decision.reason == Stop.FUTILITY else "Stop"
        return f"{'Stop with a success' if decision.success else action}: {ground}."
    kind = kind_at_look(decision)
    if decision.threshold is None:
        power = percent(decision.powers[kind.name])
        return f"Continue: the plan has no stop for futility, and {kind.title} is {power}."
    action, side = ("Stop for futility", "below") if decision.stop else ("Continue", "not below")
    if decision.refuting_power is not None:
        return f"{action}: {_both_aims(decision, decision.threshold)}."
    if not decision.stop and decision.powers[kind.name] < decision.threshold:
        return "Continue: the result is not short of the plan's futility bound."
    return (
        f"{action}: {kind.title} is {percent(decision.powers[kind.name])}, {side} the threshold "
        f"of {chosen_percent(decision.threshold)}."
    )


def answer(decision: DecisionResult) -> Answer:
    """For a screen: the verdict, and the chance of success."""
    said = headline(decision)
    if not has_curves(decision):
        return Answer("", said.rstrip("."), details(decision))
    verdict = "Success" if decision.success else "Stop" if decision.stop else "Continue"
    kind = kind_at_look(decision)
    chance = chance_from_here(kind, decision.powers[kind.name], decision.threshold or 0)
    if decision.reason in (Stop.EFFICACY, Stop.RULED_OUT):
        chance = "The study can end here"
    lead, _, reason = said.partition(": ")
    return Answer(
        verdict, chance, [capital(reason) if lead == verdict else said, *details(decision)]
    )


def ground_for_stop(decision: DecisionResult) -> str:
    """What a planned bound says, where that and not the interim power stops the study."""
    kind, threshold = kind_at_look(decision), decision.threshold
    power = decision.powers[kind.name]
    if decision.reason == Stop.EFFICACY:
        return "the result is beyond the plan's bound for this look"
    if decision.reason == Stop.RULED_OUT:
        ruled_out = "the data rule out the margin, at the level that this look has"
        if threshold is None or decision.success:
            return ruled_out
        return f"{ruled_out}, and {kind.title} is only {percent(power)}"
    if decision.stop and threshold is not None and power >= threshold:
        return "the result is short of the plan's futility bound"
    return ""


def _both_aims(decision: DecisionResult, threshold: float) -> str:
    kind = kind_at_look(decision)
    verdict = "both are below" if decision.stop else "at least one reaches"
    return (
        f"{kind.title} is {percent(decision.powers[kind.name])}, and the power to refute is "
        f"{percent(decision.refuting_power or 0)} if there is no effect; {verdict} the threshold "
        f"of {chosen_percent(threshold)}"
    )


def text(decision: DecisionResult) -> str:
    return " ".join((headline(decision), *details(decision), *warnings(decision)))


def overview(decision: DecisionResult) -> list[Block]:
    return [Paragraph(text(decision))]


def details(decision: DecisionResult) -> list[str]:
    """What follows the headline."""
    if decision.success is not None or Caution.NO_ADVICE in decision.cautions:
        p = common.p_of(decision.interim)
        return [
            f"Its own test gives two-sided {p}, in {_direction(decision)} direction.",
            *_efficacy(decision),
            *_ruling_out(decision),
        ]
    lines = [
        *_boundary(decision),
        *_efficacy(decision),
        *_ruling_out(decision),
        *_resizing(decision),
    ]
    can_end = decision.efficacy_bound or (
        decision.ruling_out and refutes(kind_at_look(decision).method)
    )
    if decision.ahead and not can_end and decision.target is None:
        lines.append("The data so far meet the criterion, but only the full sample counts.")
    return lines


def warnings(decision: DecisionResult, cautions: Sequence[Caution] | None = None) -> list[str]:
    """A sentence for each of the decision's cautions, or for those in `cautions`."""
    found = []
    for caution in decision.cautions if cautions is None else cautions:
        if caution == Caution.CONFLICT:
            found.append(_conflict(decision))
        elif caution == Caution.LATER_DOUBTFUL:
            found += decision.interim.doubts
        else:
            found += common.warnings(caution, decision.original, decision.assumptions)
    return found


def paragraph(decision: DecisionResult) -> str:
    """A paragraph for a progress report."""
    interim, unit = decision.interim, decision.original.unit
    turned = interim.signed and decision.t_i != interim.z
    found = apa.result(interim, None if turned else decision.effect)
    if turned or not interim.signed:
        found += f", in {_direction(decision)} direction"
    look = f"After {interim.n:,} of the planned {counted(decision.n, unit)}, we found {found}."
    return " ".join(
        (apa.original(decision.original), look, _conclusion(decision), *details(decision))
    )


def _conclusion(decision: DecisionResult) -> str:
    if decision.f == 1 or Caution.NO_ADVICE in decision.cautions:
        return headline(decision)
    if ground := ground_for_stop(decision):
        return f"{capital(ground)}, so we stop{' with a success' if decision.success else ''}."
    kind = kind_at_look(decision)
    if (
        not decision.stop
        and decision.powers[kind.name] < (decision.threshold or 0)
        and decision.bound
    ):
        return "The result is not short of the plan's futility bound, so we continue."
    power = (
        f"{capital(kind.title)} (Micheloud & Held, 2022) is {percent(decision.powers[kind.name])}"
    )
    if decision.threshold is None:
        return f"{power}, and we continue as planned."
    if decision.refuting_power is not None:
        action = "stop for futility" if decision.stop else "continue"
        return f"{capital(_both_aims(decision, decision.threshold))}, so we {action}."
    side, action = ("below", "stop for futility") if decision.stop else ("not below", "continue")
    return f"{power}, {side} the threshold of {chosen_percent(decision.threshold)}, so we {action}."


def body(decision: DecisionResult) -> list[Block]:
    """What a report adds to the decision's paragraph."""
    notes = common.other_notes(decision.original, decision.interim)
    basis = "Interim power is by the normal approximation, on z-values with the tests' p-values."
    assumed = [*notes, *common.assumptions(decision.assumptions, other_priors=True), basis]
    figure, blocks = decision_picture(decision), sections({"Assumptions": assumed})
    if figure is None:
        return blocks
    kinds = (Power(each.method, interim=True) for each in decision.assumptions.compared())
    others = (
        f"{kind.title} ({kind.name}) is {percent(decision.powers[kind.name])}"
        for kind in kinds
        if kind != kind_at_look(decision)
    )
    caption = f"Interim power by the interim z-value. At the result, {', and '.join(others)}."
    return [Picture(figure, caption), *blocks]


def document(decision: DecisionResult) -> Report:
    """The decision's report."""
    if decision.source is not None:
        source = f"{code.replication(decision.source)}\ndecision = rep.decision"
    else:
        source = "decision = " + code.call(
            "monitor",
            code.constructor(decision.original),
            code.constructor(decision.interim),
            n=decision.n,
            direction=decision.direction,
            threshold=decision.threshold,
            power=decision.target,
            groups=decision.groups,
            **code.keywords(decision.assumptions, interim=True),
        )
    blocks = [*sections({"Warnings": warnings(decision)}), *body(decision)]
    source += "\nprint(decision.text)"
    return report_of("Interim decision", paragraph(decision), blocks, source)


def _direction(decision: DecisionResult) -> str:
    same = direction(decision.original.z) * decision.t_i >= 0
    return "the original's" if same else "the opposite"


def _boundary(decision: DecisionResult) -> list[str]:
    if Caution.HOPELESS in decision.cautions or decision.threshold is None:
        return []
    if math.isnan(decision.boundary):
        return [NO_BOUNDARY]
    if decision.bound is None or decision.futility_cost is None:
        return ["At this planned size, no interim result would change that."]
    sign = direction(decision.original.z)
    bound = common.bound_in_words(decision.bound, opposite=sign * decision.boundary < 0)
    points = 100 * decision.futility_cost
    cost = "less than 0.1" if points < 0.1 else f"{points:.1f}"
    left = counted(decision.n - (decision.interim.n or 0), decision.original.unit)
    stops = percent(float(ndtr(sign * decision.boundary)), 0)
    return [
        f"The futility boundary is {bound}: stop {'below' if sign > 0 else 'above'} it.",
        f"A stop here saves {left}, and comes in {stops} of studies that have no effect.",
        f"Seen from the start, this rule costs {cost} points of power.",
    ]


def _efficacy(decision: DecisionResult) -> list[str]:
    if decision.efficacy_bound is None:
        return []
    aim = "showing the effect" if refutes(decision.assumptions.method) else "a success"
    return [f"The bound for {aim} is {common.bound_in_words(decision.efficacy_bound)}."]


def _ruling_out(decision: DecisionResult) -> list[str]:
    test = decision.ruling_out
    if test is None:
        return []
    if math.isnan(test.p):
        return ["The result is not on the original's scale, so it cannot rule out the margin."]
    return [
        f"Against the margin, one-sided {p_in_words(test.p)}, where this look has a level "
        f"of {level_in_words(test.level)}: the margin is {'' if test.success else 'not '}ruled out."
    ]


def _resizing(decision: DecisionResult) -> list[str]:
    if decision.target is None or decision.limit is None:
        return []
    target, n_i = chosen_percent(decision.target), decision.interim.n or 0
    if decision.further is None:
        return [
            out_of_reach(kind_at_look(decision), decision.target, decision.limit, decision.ahead)
        ]
    if not decision.further:
        return [f"It stays above {target} with any further sample."]
    takes = (
        f"{target} takes {counted(decision.further, decision.original.unit)} beyond the {n_i:,} "
        f"so far, {n_i + decision.further:,} in total."
    )
    if decision.ahead:
        dip = "More data first lower the power, because the data so far would be a success."
        return [dip, f"Getting back to {takes}"]
    return [f"Reaching {takes}"]


def _conflict(decision: DecisionResult) -> str:
    differ = f"they differ by more than chance explains ({p_in_words(decision.conflict_p)})"
    if decision.success is not None or Caution.NO_ADVICE in decision.cautions:
        return f"The result conflicts with the original: {differ}."
    alone = Power(decision.assumptions.under("flat").method, interim=True).name
    return (
        f"The interim result conflicts with the original: {differ}. By the interim data alone "
        f"({alone}), the power is {percent(decision.powers[alone])}."
    )
