"""Where a stated power can be off by more than 2 points. `make bench ARGS=accuracy` measures it."""

import math

from ..core import student
from ..studies.effects import CountsRuler
from ..studies.study import Study
from .assumptions import Assumptions
from .cautions import Caution, raised
from .sizing import Sizing
from .terms import in_standard_errors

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
        Caution.UNEVEN_COUNTS: _has_uneven_counts(study),
        Caution.COVARIATES: _error_from_covariates(sizing, assumed, sizes) > 0.018,
        Caution.REALLOCATED: abs(sizing.cost - 1) > 0.05,
    }
    return raised(checks)


def about_look(original: Study, n_i: int) -> list[Caution]:
    """The cautions on interim power after `n_i` participants."""
    n_o = min(original.n or 0, (original.df or math.inf) + 2)
    if min(n_o, n_i) < SMALL_N:
        return [Caution.SMALL_SAMPLE]
    return [Caution.MODEST_SAMPLE] if n_o < MODEST_N else []


def _has_uneven_counts(study: Study) -> bool:
    """Whether a cell is small, or the difference varies otherwise than it would with no effect."""
    if not isinstance(study.ruler, CountsRuler):
        return False
    a, b, c, d = study.ruler.cells
    se = math.sqrt(a * b / (a + b) ** 3 + c * d / (c + d) ** 3)
    return min(a, b, c, d) < SMALL_GROUP or abs(se / study.ruler.se - 1) > 0.06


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
