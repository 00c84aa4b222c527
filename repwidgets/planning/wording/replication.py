"""A whole replication in words: its plan, and its results as far as they go."""

from ...reports.blocks import Block, Heading, Paragraph, Report, report_of, sections
from ..forecast import reason_for_none
from ..results import DecisionResult, OutcomeResult, PlanResult
from ..spec import ReplicationInputs
from . import apa, code, decision, outcome, plan


def overview(
    planned: PlanResult, made: DecisionResult | None, found: OutcomeResult | None
) -> list[Block]:
    blocks = plan.overview(planned)
    if made:
        blocks.append(Paragraph(f"At the interim look: {decision.text(made)}"))
    return blocks + (outcome.overview(found) if found else [])


def document(
    inputs: ReplicationInputs,
    planned: PlanResult,
    made: DecisionResult | None,
    found: OutcomeResult | None,
) -> Report:
    """One report that opens with the latest stage's paragraph, which tells of the looks too."""
    if found:
        summary, blocks, warned = (
            outcome.paragraph(found),
            outcome.body(found),
            outcome.warnings(found),
        )
    elif made:
        summary, blocks, warned = (
            decision.paragraph(made),
            decision.body(made),
            decision.warnings(made),
        )
    else:
        return plan.document(planned)
    warnings = sections({"Warnings": list(dict.fromkeys([*warned, *plan.warnings(planned)]))})
    as_planned = plan.paragraph(planned).removeprefix(apa.original(planned.study)).strip()
    blocks += [Heading("The plan"), Paragraph(as_planned), *plan.bounds(planned)]
    blocks.append(Paragraph(" ".join(plan.forecast(planned)) or reason_for_none(planned)))
    source = f"{code.replication(inputs)}\nprint(rep.{'outcome' if found else 'decision'}.text)"
    return report_of("Replication report", summary, [*warnings, *blocks], source)
