"""What happened at a replication's looks, for its results section."""

from ...figures.numbers import chosen_percent, percent
from ..cautions import Caution
from ..results import DecisionResult, OutcomeResult, Stop, kind_at_look
from . import apa, common
from .decision import ground_for_stop


def looks(outcome: OutcomeResult) -> list[str]:
    """A sentence or two for each look that the study passed, in order."""
    monitoring, unit = outcome.monitoring, outcome.original.unit
    said = {each.interim.n or 0: _passed(each) for each in monitoring.passed}
    for size in monitoring.missing:
        said[size] = (
            f"No result was recorded for the planned look after {common.counted(size, unit)}."
        )
    return [said[size] for size in sorted(said)]


def ending(outcome: OutcomeResult) -> list[str]:
    """Why a study ended before its planned size, if it did."""
    closing = outcome.monitoring.closing
    if outcome.monitoring.unrelated_end:
        return ["The study ended early, for a reason that was unrelated to its data."]
    if Caution.END_NOT_DECLARED in outcome.cautions:
        return ["The study ended before its planned size."]
    if closing is None:
        return []
    if closing.reason is None:
        return [
            "The study ended before its planned size, although no rule said to stop, so its result "
            "is judged as an interim look."
        ]
    if Caution.UNPLANNED_LOOK in closing.cautions:
        return [f"The study ended early, at a look that was not planned: {_ground(closing)}."]
    return [f"The study ended as planned, at an interim look: {_ground(closing)}."]


def _passed(decision: DecisionResult) -> str:
    interim = decision.interim
    kind = "an unplanned" if Caution.UNPLANNED_LOOK in decision.cautions else "a planned"
    found = apa.result(interim)
    if not interim.signed or decision.t_i != interim.z:
        same = (decision.t_i < 0) == (decision.original.z < 0)
        found += f", in {'the original' if same else 'the opposite'} direction"
    size = common.counted(interim.n or 0, decision.original.unit)
    look = f"At {kind} look after {size}, we found {found}"
    if decision.reason is None:
        return f"{look}, and continued."
    consequence = ", so the final test decides" if decision.success else ""
    return (
        f"{look}. This met the rule to stop, as {_ground(decision)}, but data collection went "
        f"on{consequence}."
    )


def _ground(decision: DecisionResult) -> str:
    if decision.reason == Stop.EFFICACY and decision.efficacy_bound:
        return f"the result was beyond its bound of {common.statistic_at(decision.efficacy_bound)}"
    if decision.reason == Stop.RULED_OUT:
        return "the data ruled out the margin"
    if ground_for_stop(decision):
        return "the result was short of the futility bound"
    kind, threshold = kind_at_look(decision), decision.threshold or 0
    return (
        f"{kind.title} was {percent(decision.powers[kind.name], 0)}, below the futility threshold "
        f"of {chosen_percent(threshold)} (Micheloud & Held, 2022)"
    )
