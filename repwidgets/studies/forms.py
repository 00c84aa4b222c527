"""From each form in which a result is reported to its z-value, its test and its effect size."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ..core.methods import choose
from ..core.parameters import PARAMETERS
from ..core.pvalues import critical, p_to_z
from ..core.tdist import one_t_to_z, t_to_r, z_to_t
from ..figures.numbers import number
from .checks import FISHER_OFFSET, check_real, check_size
from .design import TESTS, Design, Sample, settle
from .effects import CountsScale, EffectScale, standardised
from .result import Result, Statistic

RATIOS = ("ratio", "odds ratio", "risk ratio", "rate ratio", "hazard ratio")

Value = float | str | bool | tuple[float, ...] | None


@dataclass(frozen=True)
class PrintedEstimate:
    """An estimate as it was printed, with any standard error or interval.

    `name` is "estimate", "d", "dz", "g", "r" or a ratio's name.
    """

    name: str
    value: float
    se: float | None = None
    lower: float | None = None
    upper: float | None = None
    level: float = 0.95


@dataclass(frozen=True)
class Reported:
    """A result as it was given.

    `values` are the arguments of the constructor `Study.from_<form>`. `notes` and `doubts` come
    from the text around them. So does `printed`, an estimate that `values` may lack, or may hold
    only as fitted to a more precise p-value.
    """

    form: str
    values: Mapping[str, Value]
    sample: Sample = field(default_factory=Sample)
    notes: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()
    printed: PrintedEstimate | None = None
    label: str = field(default="", compare=False)  # by which its text names it


def convert(reported: Reported) -> Result:
    """The result that was `reported`, or a ValueError that names the value at fault."""
    result = FORMS[reported.form](reported.sample, **reported.values)
    if not (reported.notes or reported.doubts):
        return result
    notes = (*result.notes, *reported.notes, *reported.doubts)
    return replace(result, notes=notes, doubts=(*result.doubts, *reported.doubts))


def _t(sample: Sample, t: float, df: float, test: str = "student") -> Result:
    t, df, test = check_real("t", t), _df(df), choose("test", test, TESTS)
    n, design, note, doubt = settle(df, sample, test)
    return Result(
        one_t_to_z(t, df),
        n,
        r=t_to_r(t, df),
        route=f"t({df:g}) = {t:g}",
        notes=tuple(filter(None, (note, doubt))),
        statistic=Statistic("t", t),
        t=t,
        df=df,
        design=design,
        unit=sample.unit,
        test=test,
        doubts=(doubt,) if doubt else (),
        ruler=standardised(n, design) if n else None,
    )


def _f(sample: Sample, f: float, df: float, test: str = "student") -> Result:
    f = check_real("F", f, least=0)
    result = _t(sample, math.sqrt(f), df, test)
    route = f"F(1, {result.df:g}) = {f:g}"
    return replace(result, route=route, signed=False, statistic=Statistic("F", f))


def _cohens_d(sample: Sample, d: float) -> Result:
    d, n = check_real("d", d), check_size("n", sample.n)
    if sample.groups is None:
        sample = replace(sample, groups=2, implied=True)
    design = sample.design or Design(2)
    # Between the halves of a factorial design, d is as between two groups.
    se = standardised(n, design if design.groups <= 2 else Design(2)).se
    result = _t(sample, d / se, n - design.groups)
    if design.groups == 1:
        groups = "paired" if sample.unit == "pairs" else "one group"
    elif design.sizes:
        groups = "groups of " + " and ".join(map(str, design.sizes))
    else:
        groups = "two equal groups" if design.groups == 2 else f"{design.groups} equal cells"
    return replace(
        result,
        route=f"d = {d:g} ({groups}), as t({result.df:g}) = {number(d / se)}",
        ruler=EffectScale("dz" if design.groups == 1 else "d", se, "standardised"),
    )


def _means(
    sample: Sample, m1: float, sd1: float, n1: int, m2: float, sd2: float, n2: int
) -> Result:
    difference = check_real("m1", m1) - check_real("m2", m2)
    sd1, sd2 = check_real("sd1", sd1, above=0), check_real("sd2", sd2, above=0)
    n1, n2 = check_size("n1", n1, least=2), check_size("n2", n2, least=2)
    df = n1 + n2 - 2
    pooled = math.hypot(sd1 * math.sqrt((n1 - 1) / df), sd2 * math.sqrt((n2 - 1) / df))
    t = difference / pooled / math.sqrt(1 / n1 + 1 / n2)
    result = _t(replace(sample, groups=(n1, n2)), t, df)
    route = f"means of {m1:g} (SD {sd1:g}) and {m2:g} (SD {sd2:g}), as t({df}) = {number(t)}"
    welch = difference / math.hypot(sd1 / math.sqrt(n1), sd2 / math.sqrt(n2))
    if abs(welch - t) <= 0.05 * abs(t):
        return replace(result, route=route)
    doubt = (
        f"The groups differ in size and spread, so Welch's t is {number(welch)}, not {number(t)}. "
        "If you will run Welch's test, give its t and df."
    )
    return replace(result, route=route, notes=(doubt,), doubts=(doubt,))


def _contrast(
    sample: Sample,
    means: Sequence[float],
    sds: Sequence[float],
    ns: Sequence[int],
    weights: Sequence[float],
) -> Result:
    if len({len(means), len(sds), len(ns), len(weights)}) > 1 or not 2 <= len(means) <= 100:
        raise ValueError(
            "A contrast needs a mean, an SD, a size and a weight for each of 2 to 100 groups."
        )
    n = np.array([check_size("each n", each, least=2) for each in ns])
    m = np.array([check_real("each mean", each) for each in means])
    sd = np.array([check_real("each SD", each, above=0) for each in sds])
    w = np.array([check_real("each weight", each) for each in weights])
    if not w.any() or abs(w.sum()) > 1e-6 * abs(w).sum():
        raise ValueError(
            "The weights must add up to 0 and not all be 0, as -1, 0, 1 do, but they add up to "
            f"{w.sum():g}."
        )
    w, sizes, df = 2 * w / abs(w).sum(), tuple(n.tolist()), int((n - 1).sum())
    design = Design(len(sizes), sizes, weights=tuple(w.round(12).tolist()))
    pooled, ruler = math.hypot(*(sd * np.sqrt((n - 1) / df))), standardised(sum(sizes), design)
    t = float(w @ m) / pooled / ruler.se
    listed = ", ".join(f"{weight:g}" for weight in weights)
    route = f"a contrast of {len(sizes)} means with the weights {listed}, as t({df}) = {number(t)}"
    is_even = 0.9 < math.hypot(*(w * sd / np.sqrt(n))) / (pooled * ruler.se) < 1.1
    doubts = () if is_even else ("The groups differ in spread, which a pooled SD ignores.",)
    idle = "A plan includes the groups whose weight is 0. To drop them, give only the other groups."
    notes = doubts if w.all() else (*doubts, idle)
    result = _t(replace(sample, groups=sizes), t, df)
    return replace(result, route=route, design=design, ruler=ruler, notes=notes, doubts=doubts)


def _correlation(sample: Sample, r: float, df: float | None = None) -> Result:
    r, notes = check_real("r", r), []
    if not -1 < r < 1:
        raise ValueError(f"r must be above -1 and below 1, but got {r:g}.")
    if sample.n is None and df is not None:
        n = check_size("df + 2", _df(df) + 2)
        notes.append(f"No n was given, so n = df + 2 = {n} was taken.")
    else:
        n = check_size("n", sample.n)
    df = n - 2.0 if df is None else _df(df)
    doubts = []
    if not 0.9 * n - 3 <= df <= n:
        doubts.append(f"n = {n:,} does not fit {df:g} degrees of freedom: r has n - 2 of them.")
    return Result(
        math.atanh(r) * math.sqrt(n - FISHER_OFFSET),
        n,
        r=r,
        route=f"r = {r:g}, by Fisher's z",
        notes=(*notes, *doubts),
        statistic=Statistic("r", r),
        df=df,
        design=sample.design or Design(1, basis="implied"),
        unit=sample.unit,
        test="correlation",
        doubts=tuple(doubts),
    )


def _z(sample: Sample, z: float) -> Result:
    z = check_real("z", z)
    route = f"z = {z:g}, taken as given"
    return Result(z, sample.n, route=route, design=sample.design, unit=sample.unit)


def _chi2(sample: Sample, chi2: float) -> Result:
    chi2 = check_real("χ²", chi2, least=0)
    return replace(
        _z(sample, math.sqrt(chi2)),
        route=f"χ²(1) = {chi2:g}, by its square root",
        signed=False,
        statistic=Statistic("χ²", chi2),
        test="chi2",
        ruler=EffectScale("φ", 1 / math.sqrt(sample.n)) if sample.n else None,
    )


def _p(
    sample: Sample, p: float, sides: int = 2, bound: bool = False, df: float | None = None
) -> Result:
    p = PARAMETERS["p"].check_one(p)
    z = p_to_z(p, sides=sides)
    if math.isinf(z):
        raise ValueError("A one-sided p-value of 1 has been rounded: give the test statistic.")
    df = _df_of(sample, df)
    result = _z(sample, z) if df is None else _t(sample, float(z_to_t(z, df)), df)
    route = f"p {'<' if bound else '='} {p:g}, taken as {'one' if sides == 1 else 'two'}-sided"
    notes = result.notes
    if bound:
        notes += (f"p < {p:g} is only a bound, so z > {z:.2f}. The test statistic would be exact.",)
    return replace(result, z=z, route=route + _as_t(result), notes=notes, signed=False, bound=bound)


def _estimate(sample: Sample, estimate: float, se: float, df: float | None = None) -> Result:
    estimate, se = check_real("estimate", estimate), check_real("se", se, above=0)
    df = _df_of(sample, df)
    result = _z(sample, estimate / se) if df is None else _t(sample, estimate / se, df)
    route = f"an estimate of {estimate:g} over its standard error of {se:g}"
    return replace(result, route=route + _as_t(result), ruler=EffectScale("estimate", se))


def _ci(
    sample: Sample,
    lower: float,
    upper: float,
    level: float = 0.95,
    ratio: bool | str = False,
    estimate: float | None = None,
    df: float | None = None,
) -> Result:
    lower = check_real("the lower limit", lower, above=0 if ratio else -math.inf)
    upper = check_real("the upper limit", upper)
    if upper <= lower:
        raise ValueError(f"The limits are reversed or equal: {lower:g} to {upper:g}.")
    if estimate is not None and not lower <= check_real("estimate", estimate) <= upper:
        raise ValueError(f"the estimate {estimate:g} lies outside {lower:g} to {upper:g}.")
    level = PARAMETERS["level"].check_one(level)
    if level < 0.5:
        raise ValueError(f"level is the interval's coverage, such as 0.95, but got {level:g}.")
    df = None if ratio else _df_of(sample, df)
    reach = float(critical(1 - level) if df is None else z_to_t(critical(1 - level), df))
    low, high = (math.log(lower), math.log(upper)) if ratio else (lower, upper)
    se = check_real("the interval's width", (high - low) / 2 / reach, above=0)
    statistic = (low + high) / 2 / se
    result = _z(sample, statistic) if df is None else _t(sample, statistic, df)
    route = f"the {level * 100:g}% interval {lower:g} to {upper:g}"
    if not ratio:
        route += f" of a difference, where 0 is no effect{_as_t(result)}"
        return replace(result, route=route, ruler=EffectScale("estimate", se, "plain", estimate))
    name = choose("ratio", ratio, RATIOS) if isinstance(ratio, str) else "ratio"
    route += f" of {'an' if name == 'odds ratio' else 'a'} {name}, on the log scale"
    return replace(result, route=route, ruler=EffectScale(name, se, "log", estimate))


def _counts(sample: Sample, a: int, b: int, c: int, d: int) -> Result:
    a, b, c, d = (check_size("a count", cell, least=0) for cell in (a, b, c, d))
    if 0 in (a + b, c + d, a + c, b + d):
        raise ValueError(f"The counts {(a, b, c, d)} leave a group or an outcome empty.")
    n_1, n_2 = a + b, c + d
    ruler = CountsScale.of(a, b, c, d)
    z = (a / n_1 - c / n_2) / ruler.se
    return replace(
        _z(replace(sample, groups=(n_1, n_2), implied=False), z),
        route=f"{a} of {n_1} against {c} of {n_2}, by Pearson's χ² test without Yates' correction",
        statistic=Statistic("χ²", z * z),
        test="chi2",
        ruler=ruler,
    )


def _df(df: float) -> float:
    return check_real("df", df, least=1)


def _df_of(sample: Sample, df: float | None) -> float | None:
    """The degrees of freedom that were given, or that a t-test of the sample's design has."""
    if df is not None:
        return _df(df)
    if sample.n is None or sample.design is None or sample.unit == "events":
        return None
    return float(sample.n - sample.design.groups)


def _as_t(result: Result) -> str:
    return "" if result.t is None else f", as t({result.df:g}) = {number(result.t)}"


FORMS: dict[str, Callable[..., Result]] = {
    "t": _t,
    "f": _f,
    "cohens_d": _cohens_d,
    "means": _means,
    "contrast": _contrast,
    "correlation": _correlation,
    "z": _z,
    "chi2": _chi2,
    "p": _p,
    "estimate": _estimate,
    "ci": _ci,
    "counts": _counts,
}
