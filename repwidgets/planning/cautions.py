"""The reasons to be careful with a number, as codes."""

from enum import StrEnum, auto

import numpy as np

from ..core.formula import belief
from ..core.methods import refutes
from ..core.outlook import is_already_met, is_hopeless
from ..core.priors import PRIORS
from ..studies.study import Study, lacks_events
from .assumptions import Assumptions
from .terms import in_standard_errors, size_of_effect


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


def about_criterion(study: Study, assumed: Assumptions) -> list[Caution]:
    """Whether `study` alone decides the criterion, one way or the other."""
    method = in_standard_errors(study, assumed).method
    criterion = study.z, method, assumed.two_sided_alpha
    with np.errstate(all="ignore"):
        corrected = method.prior == "bias_corrected" and assumed.effect is None
        nothing_left = corrected and belief(method, study.z, 0.0, 0.0).m == 0
    checks = {
        Caution.HOPELESS: is_hopeless(*criterion),
        Caution.ALREADY_MET: is_already_met(*criterion),
        Caution.NOTHING_LEFT: bool(nothing_left),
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
    uses = PRIORS[assumed.method.prior].uses
    shrinks = "shrinkage" in uses and assumed.effect is None
    varies = "heterogeneity" in uses or assumed.sites is not None
    as_published = assumed.method.prior != "zero" and not (assumed.shrinkage or assumed.effect)
    checks = {
        Caution.SHRINKAGE_IGNORED: assumed.shrinkage > 0 and not shrinks,
        Caution.HETEROGENEITY_IGNORED: bool(assumed.heterogeneity or assumed.tau) and not varies,
        Caution.REFUTING_A_TRUE_EFFECT: refutes(assumed.method) and as_published,
    }
    return raised(checks)


def about_sites(study: Study, assumed: Assumptions) -> list[Caution]:
    """The cautions on a plan for several sites."""
    if assumed.sites is None:
        return []
    if not in_standard_errors(study, assumed).heterogeneity:
        return [Caution.SITES_ALIKE]
    return [Caution.FEW_SITES] if assumed.sites == 1 else []


def raised(checks: dict[Caution, bool]) -> list[Caution]:
    """The cautions whose check is true."""
    return [caution for caution, holds in checks.items() if holds]
