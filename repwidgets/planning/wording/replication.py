"""A whole replication in words: its plan, and its results as far as they go."""

from ...reports.blocks import Block, Heading, Paragraph, Report, closing
from ..results import DecisionResult, OutcomeResult, PlanResult
from ..spec import ReplicationInputs
from . import code, decision, outcome, plan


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
    """One report that opens with the latest stage's paragraph, and then has every stage."""
    if not (made or found):
        return plan.document(planned)
    stages = [("Plan", "plan", plan.paragraph(planned), plan.body(planned))]
    if made:
        stages.append(("Interim look", "decision", decision.paragraph(made), decision.body(made)))
    if found:
        stages.append(("Result", "outcome", outcome.paragraph(found), outcome.body(found)))
    blocks: list[Block] = []
    for title, _, paragraph, body in stages:
        blocks += [Heading(title), Paragraph(paragraph)]
        blocks += [b._replace(level=3) if isinstance(b, Heading) else b for b in body]
    prints = [f"print(rep.{name}.text)" for _, name, _, _ in stages]
    blocks += closing("\n".join([code.replication(inputs), *prints]), plan.references(planned))
    return Report("Replication report", stages[-1][2], blocks)
