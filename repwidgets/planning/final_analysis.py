"""From a finished replication to its verdicts, and the evidence for its conclusion."""

from ..core.assessment import Verdict
from ..core.beliefs import direction
from ..core.methods import TELESCOPES
from ..studies.checks import Groups, check_groups
from ..studies.study import Study
from . import cautions
from .cautions import Caution
from .findings import CARRIED_BY_ORIGINAL, Finding, Levels, finding_of, margin_in_errors
from .pairing import paired_up
from .results import Evidence, OutcomeResult, tested_level
from .spec import Assumptions, Entry


def judge(
    original: Study,
    entry: Entry,
    assumed: Assumptions,
    groups: Groups | None,
    levels: Levels | None = None,
) -> OutcomeResult:
    """The outcome under `assumed`, at the `levels` that any interim looks have left."""
    analysis, replication = paired_up(original, entry.study, groups, "replication", assumed)
    original = analysis.study
    analysis.under(assumed.refuting or assumed).problem  # noqa: B018 (which checks the margin)
    finding = finding_of(analysis, replication, entry.direction)
    verdicts, refutations = finding.verdicts(assumed), finding.refutations(assumed)
    if levels is not None:
        verdicts, refutations = levels.applied_to(verdicts), levels.applied_to(refutations)
    opposite, criterion = bool(direction(original.z) * finding.t_r < 0), assumed.confirming
    by_criterion = verdicts[criterion].success and criterion not in CARRIED_BY_ORIGINAL
    shown = verdicts["significance"].success or (by_criterion and not opposite)
    return OutcomeResult(
        success=verdicts[assumed.method.criterion].success,
        p=replication.p,
        opposite=opposite,
        effect=finding.effect(),
        prediction=finding.prediction,
        q_p=finding.q_p,
        cautions=(
            *cautions.about_original(original, assumed),
            *([Caution.NOT_COMPARED] if finding.mismatch else []),
            *cautions.about_result(finding),
        ),
        t_r=finding.t_r,
        c=finding.c,
        verdicts=verdicts,
        refutations=refutations,
        original=original,
        replication=replication,
        assumptions=assumed,
        direction=entry.direction,
        groups=None if groups is None else check_groups(groups),
        evidence=_evidence(finding, assumed, shown, next(iter(refutations.values()))),
    )


def _evidence(
    finding: Finding, assumed: Assumptions, shown: bool, refutation: Verdict[float, bool]
) -> Evidence:
    method = assumed.refuting.method if assumed.refuting else TELESCOPES
    planned, margin, capped = margin_in_errors(finding.original, method), None, False
    if planned is not None:
        size, capped = min(planned, finding.claimed), planned > finding.claimed
        test = method.criterion if method.margin is None else "inferiority"
        refutation, margin = finding.against(test, size, refutation.level), finding.effect_at(size)
    lower = finding.found < finding.claimed
    tested = finding.effect(tested_level(refutation))
    return Evidence(
        shown, lower, refutation, margin, capped, finding.mismatch, finding.turned, tested
    )
