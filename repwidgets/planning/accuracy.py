"""Where a stated power can be off by more than 2 points. `make bench ARGS=accuracy` measures it."""

import math

from ..core.student import TTest
from ..studies.comparison import wald_scale
from ..studies.effects import CountsScale
from .cautions import Caution, raised
from .findings import Finding
from .power_analysis import PowerAnalysis
from .scales import assumed_rates

SMALL_N = 30
MODEST_N = 100
SMALL_GROUP = 10


def about_plan(analysis: PowerAnalysis, sizes: tuple[int, ...]) -> list[Caution]:
    """The cautions on the power of a replication with groups of `sizes`."""
    study = analysis.study
    checks = {
        Caution.SMALL_SAMPLE: study.t is None and min(study.n or 0, sum(sizes)) < SMALL_N,
        Caution.SMALL_WELCH: study.test == "welch" and min(sizes) < SMALL_GROUP,
        Caution.SMALL_SITES: bool(analysis.tested_sites)
        and sum(sizes) < SMALL_N * (analysis.tested_sites or 1),
        Caution.STANDARDISED_SITES: _cost_of_standardising(analysis, sizes) > 0.04,
        Caution.UNEVEN_COUNTS: _has_uneven_counts(analysis, sizes),
        Caution.COVARIATES: _error_from_covariates(analysis, sizes) > 0.018,
        Caution.REALLOCATED: abs(analysis.cost - 1) > 0.05,
    }
    return raised(checks)


def about_look(finding: Finding, c_i: float) -> list[Caution]:
    """The cautions on interim power after a sample of relative size `c_i`."""
    original, n_i = finding.original, finding.replication.n or 0
    if wald_scale(original).kind in ("log", "plain") and not 0.6 < finding.c / c_i < 1 / 0.6:
        return [Caution.OTHER_PRECISION]
    n_o = min(original.n or 0, (original.df or math.inf) + 2)
    if min(n_o, n_i) < SMALL_N:
        return [Caution.SMALL_SAMPLE]
    return [Caution.MODEST_SAMPLE] if n_o < MODEST_N else []


def _cost_of_standardising(analysis: PowerAnalysis, sizes: tuple[int, ...]) -> float:
    """The share that is added to the variance if each site divides by its own deviation."""
    study, scale = analysis.study, wald_scale(analysis.study)
    if not analysis.tested_sites or scale.kind != "standardised":
        return 0.0
    c, effect = analysis.c_of(sizes), analysis.assumed_effect / scale.se
    return effect**2 / (2 * (study.n or 1)) * analysis.information(c) / c


def _has_uneven_counts(analysis: PowerAnalysis, sizes: tuple[int, ...]) -> bool:
    """Whether a cell is small, or the statistic varies otherwise than the plan takes it to."""
    study, assumed, method = analysis.study, analysis.assumed, analysis.assumed.method
    rates = assumed_rates(study, assumed)
    if rates is None or not isinstance(study.ruler, CountsScale):
        return False
    planned = CountsScale.expected(rates, sizes)
    if min(planned.cells) < SMALL_GROUP * (analysis.tested_sites or 1):
        return True
    if assumed.prior.is_null:
        by_original = assumed.criterion.is_bayesian and _is_uneven(study.ruler)
        return by_original or _drift_of_error(planned) > 0.015
    if method.criterion != "significance" and (assumed.effect is not None or method.margin):
        return True
    as_original = CountsScale.expected(rates, study.ruler.sizes)
    if abs(as_original.se / planned.se / math.sqrt(analysis.c_of(sizes)) - 1) > 0.015:
        return True  # another ratio of groups has moved the pooled rate
    certain = assumed.effect is not None and not assumed.prior.is_uncertain
    return _is_uneven(planned) or (not certain and _is_uneven(study.ruler))


def _drift_of_error(table: CountsScale) -> float:
    """How much the standard error of the log odds ratio moves with its estimate."""
    a, b, c, d = table.cells
    first, second = ((y - x) / (y + x) * (1 / x + 1 / y) ** 2 for x, y in ((a, b), (c, d)))
    return abs(first - second) / (2 * table.woolf.se**3)


def _is_uneven(table: CountsScale) -> bool:
    a, b, c, d = table.cells
    se = math.sqrt(a * b / (a + b) ** 3 + c * d / (c + d) ** 3)
    return min(table.cells) < SMALL_GROUP or abs(se / table.se - 1) > 0.06


def _error_from_covariates(analysis: PowerAnalysis, sizes: tuple[int, ...]) -> float:
    """How far the power moves if the degrees of freedom that are missing went to covariates.

    The plan lets them grow with the sample. Covariates do not, and their chance imbalance also
    costs precision.
    """
    study, test, k = analysis.study, analysis.test, len(sizes)
    if not isinstance(test, TTest) or study.n is None or analysis.tested_sites:
        return 0.0
    if study.test != "student" or study.doubts:
        return 0.0
    lost, n = study.n - k - test.df, sum(sizes)
    if lost <= 0 or not test.df.is_integer() or analysis.reallocated:
        return 0.0
    if n - k - lost < 1:
        return 1.0
    c = analysis.c_of(sizes)
    c_left = c * (1 - lost / (n - k + 1)) / (1 - lost / (study.n - k + 1))
    fixed = test._replace(df_same=(n - lost) / c_left - k)
    return abs(float(fixed.power(analysis.problem, c_left)) - analysis.power(c))
