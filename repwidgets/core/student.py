"""Power at the start when the replication will be analysed by Student's t.

With ν and ν_r the two studies' degrees of freedom, U = √(χ²/ν_r), and t* the t-value with the
p-value of the criterion's z*,

    power = E Φ[(√c m - t* U) / √(1 + cV)].

Under the normal prior m is multiplied by W = √(χ²/ν), as the original's deviation is an estimate.
For a criterion with an upper end too, power is the difference of this at the two ends.
"""

# mypy: disable-error-code="overload-overlap"

from functools import lru_cache
from typing import TYPE_CHECKING, Generic, NamedTuple, TypeVar, overload

import numpy as np
from scipy.special import ndtr, ndtri, stdtr

from . import noncentral, search
from .arrays import Array, Floats, Number, Numbers, Result
from .broadcast import evaluate
from .criteria import CRITERIA
from .formula import Belief, Setting, setting
from .inverses import size_for_threshold
from .methods import Method, Tailored
from .priors import corrected_mean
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

    def setting(self, method: Method, **options: Floats) -> Setting:
        """`method` applied to the test's z-value, with the prior's mean on the scale of t."""
        z = t_to_z(self.t, self.df)
        applied = setting(method, z, **options)
        m, V = applied.prior
        if isinstance(method, Tailored):  # whose mean and margin are on the scale of t already
            if method.mean is not None:
                return applied
        elif method.criterion == "small_telescopes":
            applied = applied._replace(own=noncentral.detectable(self.df))
        if method.assurance and method.published_below:
            m = corrected_mean(self.t, self.df, method.assurance, method.published_below)
        else:
            m = m * np.where(z == 0, 1, self.t / z)
        return applied._replace(prior=Belief(m, V))

    def limits(self: "TTest[Floats]", applied: Setting, c: Floats) -> tuple[Floats, Floats | None]:
        """The replication's t-values that succeed, in the original's direction."""
        df_r, parameter = self.df_at(c), CRITERIA[applied.criterion].parameter
        if parameter == "detectable" and applied.own is not None and not self.on_sites:
            effect = np.sqrt(applied.information(c)) * applied.own
            return -np.inf, noncentral.quantile(applied.alpha / 2, df_r, effect)
        if parameter in (
            "margin",
            "detectable",
        ):  # shifted t-tests: the level whose z is the critical t
            level = 2 * ndtr(-z_to_t(critical(applied.alpha), df_r))
            return applied._replace(t_o=self.t, alpha=level).limits(c)
        lower, upper = applied.limits(c)
        return z_to_t(lower, df_r), None if upper is None else z_to_t(upper, df_r)


@overload
def power(test: TTest, c: Number, method: Method, **options: Number) -> float: ...
@overload
def power(test: TTest[Floats], c: Numbers, method: Method, **options: Numbers) -> Array: ...
def power(test: TTest[Floats], c: Numbers, method: Method, **options: Numbers) -> Result:
    """The chance that a replication of relative size `c` succeeds. `options` are `rw.power`'s."""

    def formula(**rows: Floats) -> Floats:
        return _power(method=method, **rows)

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

    def gap(c: Floats, target: Floats, **rows: Floats) -> Floats:
        reached = np.clip(_power(c, method, **rows), 1e-15, 1 - 1e-15)
        probit: Floats = ndtri(reached)
        return probit - ndtri(target)

    def formula(**rows: Floats) -> Floats:
        rough = _rough_size(method, **rows)
        c = search.rise_near(gap, rows, np.clip(rough, 1e-9, 1e6))
        found = (rough > 0) & np.isfinite(rough) & (c > 0) & np.isfinite(c)
        if method.criterion == "small_telescopes":
            return np.maximum(c, 1)  # as its author defines it
        if method.criterion == "significance" or found.all():
            return c
        # Other curves can dip or peak. A scan is costly, so it is kept for the close calls.
        easier, harder = (
            _rough_size(method, **rows | {"target": ndtr(ndtri(rows["target"]) + shift)})
            for shift in (-_PROBIT_SLACK, _PROBIT_SLACK)
        )
        clear = (
            (np.isinf(easier) | (harder == 0)) & (rows["df"] >= _FEW_DF) & (rows["df_sites"] == 0)
        )
        c = np.where(clear, rough, c)
        for row in np.flatnonzero(~(clear | found | np.isnan(rows["t"] + rows["df"]))):
            c[row] = search.first_rise(gap, search.select(rows, row), search.close_in)[0]
        return c

    return evaluate(formula, _BLOCK, target=target, **test._asdict(), **options)


@lru_cache(maxsize=64)
def detectable(df: float) -> float:
    """The noncentrality that gives a t-test on `df` one-third power."""
    return float(noncentral.detectable(df))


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


def _power(c: Floats, method: Method, **rows: Floats) -> Floats:
    test, options = _split(rows)
    applied = test.setting(method, **options)
    information = applied.information(c)
    spread = np.sqrt(1 + information * applied.prior.V)
    drift = np.asarray(np.sqrt(information) * applied.prior.m / spread)[..., None]
    if test.on_sites:
        u, weights = fine_deviation_nodes(test.df_sites)
    else:
        u, weights = deviation_nodes(test.df_at(c))

    def chance_above(t_r: Array) -> Array:
        """At each node of U."""
        needed = t_r / np.asarray(spread)[..., None]
        if method.prior != "normal":
            return np.asarray(ndtr(drift - needed))
        w, w_weights = deviation_nodes(test.df)
        return np.asarray(ndtr((drift * w)[..., None, :] - needed[..., None]) @ w_weights)

    lower, upper = test.limits(applied, c)
    ends = [np.asarray(end)[..., None] * u for end in (lower, np.inf if upper is None else upper)]
    if test.on_sites and CRITERIA[method.criterion].parameter in ("margin", "detectable"):
        # U scales only the critical value here, as the sites' spread is no part of the margin.
        for at, shift in enumerate(applied._replace(t_o=test.t, alpha=1.0).limits(c)):
            ends[at] = ends[at] + np.nan_to_num(np.asarray(shift), neginf=0)[..., None] * (1 - u)
    inside = chance_above(ends[0]) - (0 if upper is None else chance_above(ends[1]))
    return np.asarray(np.minimum(np.maximum(inside, 0) @ weights, 1))


def _split(rows: dict[str, Floats]) -> tuple["TTest[Floats]", dict[str, Floats]]:
    """The test in `rows`, and the options."""
    options = {name: value for name, value in rows.items() if name not in TTest._fields}
    return TTest(*(rows[name] for name in TTest._fields)), options


def _rough_size(method: Method, target: Floats, **rows: Floats) -> Floats:
    """Where to start looking: the normal theory's size, with the variance of W in the prior."""
    test, options = _split(rows)
    applied, df = test.setting(method, **options), test.df
    m, V = applied.prior
    if method.prior == "normal":
        m, V = m * (1 - 1 / (4 * df)), V + m * m / (2 * df)
    if method.criterion == "significance":
        v = applied.threshold(1.0)
        size = applied.size_for(size_for_threshold(Belief(m, V), v, target))
        return size + v * v / 2 / (test.df_same + test.groups)

    def gap(c: Floats, m: Floats, V: Floats, target: Floats, **rest: Floats) -> Floats:
        return Setting(Belief(m, V), method.criterion, **rest).start_probit(c) - ndtri(target)

    names = "t_o", "alpha", "own", "site_variance"
    rest = {name: value for name in names if (value := getattr(applied, name)) is not None}
    return search.first_rise(gap, {"m": m, "V": V, "target": target, **rest})
