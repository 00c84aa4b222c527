"""Where a stated power can be off by more than 2 points. `make bench ARGS=accuracy` measures it."""

import math

from ..core import student
from ..core.criteria import CRITERIA
from ..studies.comparison import effect_ruler
from ..studies.effects import CountsRuler
from .assumptions import Assumptions
from .cautions import Caution, raised
from .judging import Finding
from .sizing import Sizing
from .terms import assumed_rates, in_standard_errors

SMALL_N = 30
MODEST_N = 100
SMALL_GROUP = 10


def about_plan(
    sizing: Sizing, assumed: Assumptions, sizes: tuple[int, ...] | None
) -> list[Caution]:
    """The cautions on the power of a replication with groups of `sizes`."""
    if sizes is None:
        return []
    study = sizing.study
    checks = {
        Caution.SMALL_SAMPLE: study.t is None and min(study.n or 0, sum(sizes)) < SMALL_N,
        Caution.SMALL_WELCH: study.test == "welch" and min(sizes) < SMALL_GROUP,
        Caution.SMALL_SITES: bool(sizing.sites) and sum(sizes) < SMALL_N * (sizing.sites or 1),
        Caution.STANDARDISED_SITES: _cost_of_standardising(sizing, assumed, sizes) > 0.04,
        Caution.UNEVEN_COUNTS: _has_uneven_counts(sizing, assumed, sizes),
        Caution.COVARIATES: _error_from_covariates(sizing, assumed, sizes) > 0.018,
        Caution.REALLOCATED: abs(sizing.cost - 1) > 0.05,
    }
    return raised(checks)


def about_look(finding: Finding, c_i: float) -> list[Caution]:
    """The cautions on interim power after a sample of relative size `c_i`."""
    original, n_i = finding.original, finding.replication.n or 0
    if effect_ruler(original).scale in ("log", "plain") and not 0.6 < finding.c / c_i < 1 / 0.6:
        return [Caution.OTHER_PRECISION]
    n_o = min(original.n or 0, (original.df or math.inf) + 2)
    if min(n_o, n_i) < SMALL_N:
        return [Caution.SMALL_SAMPLE]
    return [Caution.MODEST_SAMPLE] if n_o < MODEST_N else []


def _cost_of_standardising(sizing: Sizing, assumed: Assumptions, sizes: tuple[int, ...]) -> float:
    """The share that is added to the variance if each site divides by its own deviation."""
    study, scale = sizing.study, effect_ruler(sizing.study)
    if not sizing.sites or scale.scale != "standardised":
        return 0.0
    c, effect = sizing.c_of(sizes), sizing.assumed_effect(assumed) / scale.se
    return effect**2 / (2 * (study.n or 1)) * sizing.information(c, assumed) / c


def _has_uneven_counts(sizing: Sizing, assumed: Assumptions, sizes: tuple[int, ...]) -> bool:
    """Whether a cell is small, or the statistic varies otherwise than the plan takes it to."""
    study, method = sizing.study, assumed.method
    rates = assumed_rates(study, assumed)
    if rates is None or not isinstance(study.ruler, CountsRuler):
        return False
    planned = CountsRuler.expected(rates, sizes)
    if min(planned.cells) < SMALL_GROUP * (sizing.sites or 1):
        return True
    if method.prior == "zero":
        by_original = CRITERIA[method.criterion].is_bayesian and _is_uneven(study.ruler)
        return by_original or _drift_of_error(planned) > 0.015
    if method.criterion != "significance" and (assumed.effect is not None or method.margin):
        return True
    as_original = CountsRuler.expected(rates, study.ruler.sizes)
    if abs(as_original.se / planned.se / math.sqrt(sizing.c_of(sizes)) - 1) > 0.015:
        return True  # another ratio of groups has moved the pooled rate
    certain = assumed.effect is not None and method.prior == "point"
    return _is_uneven(planned) or (not certain and _is_uneven(study.ruler))


def _drift_of_error(table: CountsRuler) -> float:
    """How much the standard error of the log odds ratio moves with its estimate."""
    a, b, c, d = table.cells
    first, second = ((y - x) / (y + x) * (1 / x + 1 / y) ** 2 for x, y in ((a, b), (c, d)))
    return abs(first - second) / (2 * table.woolf.se**3)


def _is_uneven(table: CountsRuler) -> bool:
    a, b, c, d = table.cells
    se = math.sqrt(a * b / (a + b) ** 3 + c * d / (c + d) ** 3)
    return min(table.cells) < SMALL_GROUP or abs(se / table.se - 1) > 0.06


def _error_from_covariates(sizing: Sizing, assumed: Assumptions, sizes: tuple[int, ...]) -> float:
    """How far the power moves if the degrees of freedom that are missing went to covariates.

    The plan lets them grow with the sample. Covariates do not, and their chance imbalance also
    costs precision.
    """
    study, test, k = sizing.study, sizing.test, len(sizes)
    if test is None or study.n is None or study.test != "student" or study.doubts or sizing.sites:
        return 0.0
    lost, n = study.n - k - test.df, sum(sizes)
    if lost <= 0 or not test.df.is_integer() or sizing.reallocated:
        return 0.0
    if n - k - lost < 1:
        return 1.0
    c = sizing.c_of(sizes)
    c_left = c * (1 - lost / (n - k + 1)) / (1 - lost / (study.n - k + 1))
    fixed = test._replace(df_same=(n - lost) / c_left - k)
    assumed = in_standard_errors(study, assumed)
    power = student.power(fixed, c_left, assumed.method, **assumed.options)
    return float(abs(power - sizing.power(c, assumed)))
