"""The reasons to be careful with a number, as codes."""

from enum import StrEnum, auto

from ..core.methods import refutes
from ..studies.comparison import Mismatch, designs_differ, is_overruled
from ..studies.study import Study, lacks_events
from .findings import Finding
from .power_analysis import PowerAnalysis
from .scales import size_of_effect
from .spec import Assumptions, Rules


class Caution(StrEnum):
    """A warning's code. Each equals its name in lower case."""

    HOPELESS = auto()
    ALREADY_MET = auto()
    MINIMUM = auto()
    DOUBTFUL = auto()
    BOUND = auto()
    NOT_SIGNIFICANT = auto()
    NEEDS_EVENTS = auto()
    SMALL_SAMPLE = auto()
    MODEST_SAMPLE = auto()
    SMALL_WELCH = auto()
    UNEVEN_COUNTS = auto()
    COVARIATES = auto()
    REALLOCATED = auto()
    SHRINKAGE_IGNORED = auto()
    HETEROGENEITY_IGNORED = auto()
    CONFLICT = auto()
    LATER_DOUBTFUL = auto()
    LATER_BOUND = auto()
    DESIGNS_DIFFER = auto()
    OVERRULED = auto()
    TYPE_ONE_ERROR = auto()
    UNADJUSTED = auto()
    UNPLANNED_LOOK = auto()
    FAR_FROM_PLAN = auto()
    OTHER_UNITS = auto()
    NOT_COMPARED = auto()
    SUPERSEDED = auto()
    PASSED_A_STOP = auto()
    PASSED_A_BOUND = auto()
    SUCCESS_WITHHELD = auto()
    END_NOT_DECLARED = auto()
    REJUDGED = auto()
    NOTHING_LEFT = auto()
    REFUTING_A_TRUE_EFFECT = auto()
    WIDE_MARGIN = auto()
    SITES_ALIKE = auto()
    FEW_SITES = auto()
    SITES_ANALYSIS = auto()
    SMALL_SITES = auto()
    STANDARDISED_SITES = auto()
    TEST_ON_PEOPLE = auto()
    NO_ADVICE = auto()
    OTHER_PRECISION = auto()


def about_criterion(analysis: PowerAnalysis) -> list[Caution]:
    """Whether the original alone decides the criterion, one way or the other."""
    problem, assumed = analysis.normal_problem, analysis.assumed
    corrected = assumed.method.assurance is not None and assumed.effect is None
    checks = {
        Caution.HOPELESS: problem.is_hopeless,
        Caution.ALREADY_MET: problem.is_already_met,
        Caution.NOTHING_LEFT: corrected and bool(problem.prior.mean == 0),
    }
    return raised(checks)


def about_original(study: Study, assumed: Assumptions) -> list[Caution]:
    """The cautions that hold for any calculation from `study`."""
    checks = {
        Caution.DOUBTFUL: bool(study.doubts),
        Caution.BOUND: study.bound,
        Caution.NOT_SIGNIFICANT: study.p > assumed.two_sided_alpha * (1 + 1e-9),
        Caution.NEEDS_EVENTS: lacks_events(study),
        Caution.WIDE_MARGIN: _has_wide_margin(study, assumed),
    }
    return raised(checks)


def _has_wide_margin(study: Study, assumed: Assumptions) -> bool:
    """Whether the effect to be ruled out is larger than the one that the original found."""
    margin = assumed.refuting.method.margin if assumed.refuting else None
    return margin is not None and size_of_effect(study, "margin", margin) > abs(study.t or study.z)


def about_options(assumed: Assumptions) -> list[Caution]:
    """The options that were set, and that the chosen prior does not use."""
    uses = assumed.prior.uses
    shrinks = "shrinkage" in uses and assumed.effect is None
    varies = "heterogeneity" in uses or assumed.sites is not None
    as_published = not (assumed.prior.is_null or assumed.shrinkage or assumed.effect)
    checks = {
        Caution.SHRINKAGE_IGNORED: assumed.shrinkage > 0 and not shrinks,
        Caution.HETEROGENEITY_IGNORED: bool(assumed.heterogeneity or assumed.tau) and not varies,
        Caution.REFUTING_A_TRUE_EFFECT: refutes(assumed.method) and as_published,
    }
    return raised(checks)


def about_sites(analysis: PowerAnalysis) -> list[Caution]:
    """The cautions on a plan for several sites."""
    if analysis.assumed.sites is None:
        return []
    if not analysis.heterogeneity:
        return [Caution.SITES_ALIKE]
    return [Caution.FEW_SITES] if analysis.assumed.sites == 1 else []


def about_result(finding: Finding) -> list[Caution]:
    """The cautions on an interim or a final result."""
    original, replication = finding.original, finding.replication
    checks = {
        Caution.LATER_DOUBTFUL: bool(replication.doubts),
        Caution.LATER_BOUND: replication.bound,
        Caution.DESIGNS_DIFFER: designs_differ(original, replication) and not finding.on_sites,
        Caution.OTHER_UNITS: finding.mismatch == Mismatch.UNITS,
        Caution.OVERRULED: is_overruled(original, replication, finding.t_r),
        Caution.TEST_ON_PEOPLE: bool(finding.analysis.tested_sites) and not finding.on_sites,
        Caution.SITES_ANALYSIS: about_sites(finding.analysis) == [Caution.FEW_SITES],
    }
    return raised(checks)


def raised(checks: dict[Caution, bool]) -> list[Caution]:
    """The cautions whose check is true."""
    return [caution for caution, holds in checks.items() if holds]


def about_rules(rules: Rules) -> tuple[Caution, ...]:
    return (Caution.UNADJUSTED,) if rules.efficacy == "unadjusted" and len(rules.looks) > 1 else ()
