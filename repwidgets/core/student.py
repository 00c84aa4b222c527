"""The test that a replication will be analysed by: z, or Student's t on people or on sites.

For a t-test, let ν and ν_r be the two studies' degrees of freedom, U = √(χ²/ν_r), and t* the
t-value with the p-value of the criterion's z*. Then

    power = E Φ[(√c m - t* U) / √(1 + cV)].

Under a predictive prior m is multiplied by W = √(χ²/ν), as the original's deviation is an estimate.
For a criterion with an upper end too, power is the difference of this at the two ends.
"""

# mypy: disable-error-code="overload-overlap"

from typing import TYPE_CHECKING, Generic, NamedTuple, TypeVar, overload

import numpy as np
from scipy.special import ndtr, ndtri, stdtr

from . import noncentral, search
from .arrays import Array, Floats, Number, Numbers, Result, quietly
from .broadcast import evaluate
from .criteria import CRITERIA
from .methods import Method, prior_of
from .problem import Problem
from .pvalues import critical
from .tdist import deviation_nodes, fine_deviation_nodes, t_to_z, z_to_t

if TYPE_CHECKING:  # a plain TTest is one test; typing's own TypeVar has no default before 3.13
    import typing_extensions

    _Field = typing_extensions.TypeVar("_Field", bound=Floats, covariant=True, default=float)
else:
    _Field = TypeVar("_Field")

NORMAL_DF = 1e9  # which makes a t-test of an original z-test
_BLOCK = 512  # values at a time: each takes about 300 of the normal distribution function
# With this many degrees of freedom, the normal theory's probit is off by at most _PROBIT_SLACK.
_FEW_DF, _PROBIT_SLACK = 10, 0.3


class ZTest(NamedTuple):
    """An original z-test. It has the methods of `TTest`, and leaves them to the normal theory."""

    z: float

    def normal_problem(self, method: Method, **options: Floats) -> Problem:
        return Problem.of(method, self.z, **options)

    def problem(self, method: Method, **options: Floats) -> Problem:
        return self.normal_problem(method, **options)

    def limits(self, problem: Problem, c: Floats) -> tuple[Floats, Floats | None]:
        return problem.limits(c)

    def power(self, problem: Problem, c: Floats) -> Floats:
        return problem.power(c)

    def size(self, problem: Problem, target: Floats) -> Floats:
        return problem.size(target)


class TTest(NamedTuple, Generic[_Field]):
    """An original t-test, or many of them.

    `groups` counts the groups or cells. `df_same` is the replication's degrees of freedom at c = 1:
    the original's, unless the allocation changes. If `df_sites` is above 0, the replication is a
    t-test on its sites' estimates, with that many degrees of freedom at any size.
    """

    t: _Field
    df: _Field
    groups: _Field
    df_same: _Field
    df_sites: _Field = 0.0  # type: ignore[assignment]

    def df_at(self: "TTest[Floats]", c: Floats) -> Floats:
        """ν_r. No test has less than 1."""
        on_people = np.maximum(c * (self.df_same + self.groups) - self.groups, 1)
        return np.where(self.df_sites, self.df_sites, on_people) if self.on_sites else on_people

    @property
    def on_sites(self: "TTest[Floats]") -> bool:
        return bool(np.any(self.df_sites))

    def normal_problem(self, method: Method, **options: Floats) -> Problem:
        """`method` for the z-value with the test's p-value, as interim looks take it."""
        return Problem.of(method, t_to_z(self.t, self.df)[()], **options, t=self.t, df=self.df)

    @quietly
    def problem(self, method: Method, **options: Floats) -> Problem:
        """The same, with the prior's means on the scale of t."""
        problem = self.normal_problem(method, **options)
        if prior_of(method).moments_for_t:
            return problem
        ratio = np.where(problem.t_o == 0, 1, self.t / problem.t_o)[()]
        return problem._replace(prior=problem.prior.mapped(lambda m, V: (m * ratio, V)))

    @quietly
    def limits(self: "TTest[Floats]", problem: Problem, c: Floats) -> tuple[Floats, Floats | None]:
        """The replication's t-values that succeed, in the original's direction."""
        df_r, criterion, margin = self.df_at(c), problem.criterion, problem.parameter
        if criterion.parameter == "detectable" and margin is not None and not self.on_sites:
            effect = np.sqrt(problem.information(c)) * margin
            return -np.inf, noncentral.quantile(problem.alpha / 2, df_r, effect)
        if criterion.has_margin:  # a shifted t-test, by the level whose z is the critical t
            level = 2 * ndtr(-z_to_t(critical(problem.alpha), df_r))
            return problem._replace(t_o=self.t, alpha=level).limits(c)
        lower, upper = problem.limits(c)
        return z_to_t(lower, df_r), None if upper is None else z_to_t(upper, df_r)

    @quietly
    def power(self: "TTest[Floats]", problem: Problem, c: Floats) -> Floats:
        """The power at the start."""
        on_sites = self.on_sites
        u, weights = (
            fine_deviation_nodes(self.df_sites) if on_sites else deviation_nodes(self.df_at(c))
        )
        ends = [_along_nodes(end) * u for end in self.limits(problem, c) if end is not None]
        if on_sites and problem.criterion.has_margin:
            # U scales only the critical value here, as the sites' spread is no part of the margin.
            shifts = problem._replace(t_o=self.t, alpha=1.0).limits(c)
            ends = [
                end + np.nan_to_num(_along_nodes(shift), neginf=0) * (1 - u)
                for end, shift in zip(ends, shifts, strict=False)
            ]
        above = [self._chance_above(problem, c, end) for end in ends]
        return np.asarray(np.minimum(np.maximum(above[0] - sum(above[1:]), 0) @ weights, 1))

    @quietly
    def size(self: "TTest[Floats]", problem: Problem, target: Floats) -> Floats:
        """The c that gives the `target` power, with 0 and `inf` as in `Problem.size`."""

        def gap(c: Floats, test: TTest[Floats], problem: Problem, target: Floats) -> Floats:
            probit: Floats = ndtri(np.clip(test.power(problem, c), 1e-15, 1 - 1e-15))
            return probit - ndtri(target)

        rough = self._rough_size(problem, target)
        guess = np.atleast_1d(np.clip(rough, 1e-9, 1e6))
        c = search.size_near(lambda c: gap(c, self, problem, target), guess)
        found = (rough > 0) & np.isfinite(rough) & (c > 0) & np.isfinite(c)
        if problem.criterion.parameter == "detectable":
            return np.maximum(c, 1)  # as the author of small telescopes defines it
        if (problem.criterion.name == "significance" and problem.prior.only) or found.all():
            return c
        # Other curves can dip or peak. A scan is costly, so it is kept for the close calls.
        easier, harder = (
            self._rough_size(problem, ndtr(ndtri(target) + shift))
            for shift in (-_PROBIT_SLACK, _PROBIT_SLACK)
        )
        clear = (np.isinf(easier) | (harder == 0)) & (self.df >= _FEW_DF) & (self.df_sites == 0)
        c = np.where(clear, rough, c)
        for row in np.flatnonzero(~(clear | found | np.isnan(self.t + self.df))):
            c[row] = search.first_rise(gap, *search.select((self, problem, target), row))[0]
        return c

    def _chance_above(self: "TTest[Floats]", problem: Problem, c: Floats, t_r: Array) -> Array:
        """The chance of a t-value above `t_r`, which has a value for each node of U."""
        information, chance = problem.information(c), np.zeros(())
        for weight, (m, V) in problem.prior.weighted():
            spread = _along_nodes(np.sqrt(1 + information * V))
            drift, needed = _along_nodes(np.sqrt(information) * m) / spread, t_r / spread
            if problem.standardised:
                w, w_weights = deviation_nodes(self.df)
                own = ndtr((drift * w)[..., None, :] - needed[..., None]) @ w_weights
            else:
                own = ndtr(drift - needed)
            chance = chance + _along_nodes(weight) * own
        return chance

    def _rough_size(self: "TTest[Floats]", problem: Problem, target: Floats) -> Floats:
        """Where to start looking: the normal theory's size, with the variance of W in the prior."""
        prior, df = problem.prior, self.df
        if problem.standardised:
            prior = prior.mapped(lambda m, V: (m * (1 - 1 / (4 * df)), V + m * m / (2 * df)))
        size = problem._replace(prior=prior).size(target)
        if problem.criterion.name != "significance":
            return size
        return size + np.square(critical(problem.alpha)) / 2 / (self.df_same + self.groups)


def _along_nodes(value: Floats | None) -> Array:
    """`value` with a new last axis, for the nodes of a quadrature."""
    return np.asarray(value)[..., None]


@overload
def power(test: TTest, c: Number, method: Method, **options: Number) -> float: ...
@overload
def power(test: TTest[Floats], c: Numbers, method: Method, **options: Numbers) -> Array: ...
def power(test: TTest[Floats], c: Numbers, method: Method, **options: Numbers) -> Result:
    """The chance that a replication of relative size `c` succeeds. `options` are `rw.power`'s."""

    def formula(c: Floats, **rows: Floats) -> Floats:
        test, problem = _from_rows(method, rows)
        return test.power(problem, c)

    return evaluate(formula, _BLOCK, c=c, **test._asdict(), **options)


@overload
def relative_sample_size(
    test: TTest, target: Number, method: Method, **options: Number
) -> float: ...
@overload
def relative_sample_size(
    test: TTest[Floats], target: Numbers, method: Method, **options: Numbers
) -> Array: ...
def relative_sample_size(
    test: TTest[Floats], target: Numbers, method: Method, **options: Numbers
) -> Result:
    """The `c` that gives the `target` power, with 0 and `inf` as in `rw.relative_sample_size`."""

    def formula(target: Floats, **rows: Floats) -> Floats:
        test, problem = _from_rows(method, rows)
        return test.size(problem, target)

    return evaluate(formula, _BLOCK, target=target, **test._asdict(), **options)


def margin_p(
    criterion: str, t_o: float, t_r: float, df: float | None, c: float, margin: float
) -> float:
    """The one-sided p-value of a criterion with a margin, for a t-value on `df` or a z-value."""
    p = CRITERIA[criterion].p_value(t_o, t_r, c, margin)
    if df is None:
        return float(p)
    if CRITERIA[criterion].parameter == "detectable":
        return float(noncentral.below(t_r, df, np.sqrt(c) * margin))
    return float(stdtr(df, float(ndtri(p))))


def _from_rows(method: Method, rows: dict[str, Floats]) -> tuple["TTest[Floats]", Problem]:
    test: TTest[Floats] = TTest(*(rows.pop(name) for name in TTest._fields))
    return test, test.problem(method, **rows)
