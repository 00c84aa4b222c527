"""The labelled cells of one row, of a file or of a program's output, as `Findings`."""

import math
import re
from collections.abc import Callable, Collection
from dataclasses import replace

from ..checks import count_of
from ..forms import RATIOS, Reported
from ..numerals import quote
from . import vocabulary
from .cells import CellError, Cells, RefusalError
from .effect_sizes import EffectSize
from .estimates import Estimate, fitting_scales
from .findings import Findings, result_of
from .groups import Means
from .headings import DIFFERENCES, level_of
from .pvalues import PValue
from .qualifiers import Qualifiers, comparison, degrees_of_freedom
from .quantity import ConflictError, with_remarks
from .statistics import Found
from .text import Printed

META_ANALYTIC = ("yi", "te")  # always on the scale of the analysis: an "OR" is its logarithm
_COMPARED = re.compile(r"(?:p ?)?([<>=])=? ?")
_LIMIT = r"(-?[\d.]+(?:,\d+)??(?:e-?\d+)?)"
_INTERVAL = re.compile(rf"[(\[]? ?{_LIMIT} ?(?:to|;|,|-) ?{_LIMIT} ?[)\]]?")
_NAMED = {"t": "student", "F": "fvalue", "chi2": "chi2", "z": "t"}  # the kinds of the statistics


def read_row(
    cells: Cells, said: Qualifiers, kinds: Collection[str], *, strict: bool = False
) -> Reported:
    """What the columns of these `kinds` report together. `strict` is as in `reconcile`."""
    row = _Row(cells, said)
    for kind in kinds:
        row.add(kind)
    try:
        reported = result_of(row.found, strict=strict or bool(row.guessed))[1]
    except ConflictError as error:
        if row.guessed:
            raise RefusalError(
                row.guessed, f"{error} It may be an omnibus test, or another one."
            ) from None
        raise
    return with_remarks(reported, row.notes, row.doubts)


class _Row:
    """Adds each column to `found`. `guessed` is the kind of a statistic that nothing names."""

    def __init__(self, cells: Cells, said: Qualifiers) -> None:
        self.cells, self.said, self.guessed = cells, said, ""
        self.found = Findings(said.sample, kind_of_test=said.test)
        self.notes: list[str] = []
        self.doubts: list[str] = []

    def add(self, kind: str, meant: str | None = None) -> None:
        """Add the column of this `kind`, as the kind that it is `meant` to be."""
        _DEFINITIONS[meant or kind](self, kind)

    def _test(self, kind: str, name: str, *df: float) -> None:
        if (sign := comparison(self.cells, "relation")) != "=":
            raise CellError("relation", f"a statistic given with {sign} is only a bound.")
        test = Found(name, self.cells.label(kind), (self.cells.printed(kind),), df)
        if self.found.test is None:
            self.found.test = test
        elif name == "z" and self.found.test.df:
            self.found.equivalent_z = test

    def _one_df_guessed(self, kind: str) -> None:
        self.guessed = kind
        self.doubts.append("No df says that this tests one effect, but it was read as if it did.")

    def z(self, kind: str) -> None:
        self._test(kind, "z")

    def student(self, kind: str) -> None:
        (first, df), said = degrees_of_freedom(self.cells, self.said), self.said
        df = first if df is None else df
        if df is None and said.n and said.groups and said.test == "student":
            df = float(said.n - count_of(said.groups))
        if df is None and not self.cells.first("estimate", "ratio"):
            raise CellError(kind, "t needs its degrees of freedom, which are missing.")
        self._test(kind, "t", *(() if df is None else (df,)))

    def f(self, kind: str) -> None:
        first, df = degrees_of_freedom(self.cells, self.said)
        if df is None:
            if not first and "p" in self.cells:  # which must then fit an F with one df
                self.guessed = kind
                self._test(kind, "f")
                return self.doubts.append("F has no degrees of freedom, so its p-value was used.")
            raise CellError(kind, "F needs both its degrees of freedom, as df1 and df2.")
        if first is None and df < 10:
            raise RefusalError(kind, "this F may be an omnibus test: give both df1 and df2.")
        if first is None:
            self._one_df_guessed(kind)
        return self._test(kind, "f", 1, df)

    def chi2(self, kind: str) -> None:
        if "estimate" in self.cells and "se" in self.cells:  # Wald's, whose sign is theirs
            return self._test(kind, "chi2")
        if not any(degrees_of_freedom(self.cells, self.said)):
            self._one_df_guessed(kind)
        return self._test(kind, "chi2", 1)

    def value(self, kind: str) -> None:
        """A bare number, of which the other columns must say what it is."""
        cells, said = self.cells, self.said
        first, df = degrees_of_freedom(cells, said)
        has_estimate = bool(cells.first("estimate", "ratio"))
        if said.statistic in _NAMED or (not said.statistic and first and df):
            return self.add(kind, _NAMED.get(said.statistic, "fvalue"))
        if said.statistic:
            raise CellError(kind, "this test's statistic is not read: give its z-value or p-value.")
        if said.effect and not has_estimate:
            return self.add(kind, "estimate")
        if said.effect == "r":
            return None
        if not ((df and "p" in cells) or (has_estimate and "se" in cells)):
            raise CellError(
                kind, "nothing says what this number is: add a column “test” with t, F or z."
            )
        self.guessed = kind
        if df is None or df == 1:
            return self._test(kind, "chi2", 1) if df else self._test(kind, "quotient")
        if df < 10 and not has_estimate:
            self.doubts.append(
                f"{cells.number(kind):g} was taken as t({df:g}). Check that it is no χ² or F."
            )
        return self._test(kind, "t", df)

    def correlation(self, kind: str, r: Printed | None = None) -> None:
        cells, said = self.cells, self.said
        if "pretest" in cells or ("m1" in cells and not isinstance(said.groups, tuple)):
            raise RefusalError(
                kind,
                "beside two means, r may be that between the measures: give the paired t or dz.",
            )
        if kind == "r" and said.effect == "fisher" and cells.stems["r"] != "ri":
            self.doubts.append("r was taken as a correlation, though the row says Fisher's z.")
        df = degrees_of_freedom(cells, said)[1] if said.n is None else None
        if said.n is None and df is None:
            raise CellError(kind, "an effect size needs its sample size, which is missing.")
        self.found.correlation = Found(
            "r", cells.label(kind), (r or cells.printed(kind),), (df,) if df else ()
        )

    def fisher(self, kind: str) -> None:
        z = self.cells.printed(kind)
        self.correlation(kind, Printed(*map(math.tanh, (z.value, z.low, z.high))))

    def standardised(self, kind: str) -> None:
        """Cohen's d, Hedges' g or dz, with any standard error or interval."""
        said, found, value = self.said, self.found, self.cells.printed(kind)
        name = kind if kind in ("g", "dz") else said.effect if said.effect in ("g", "dz") else "d"
        if said.effect not in ("", "d", "g", "dz"):
            self.doubts.append(
                f"{value.value:g} was taken as d, though the row names another kind of effect."
            )
        if name == "dz" and said.groups not in (None, 1):
            raise RefusalError(kind, "dz is for pairs, but the row has several groups.")
        if name == "dz":
            found.sample = replace(found.sample, groups=1)
        elif said.groups == 1:
            self.notes.append("d is taken as dz: the mean difference over its own SD.")
        found.effect_sizes = [EffectSize(name, self.cells.label(kind), value)]
        if self.cells.first("estimate", "ratio"):
            return
        self._with_precision(kind, "difference")
        if said.n and found.estimates:  # which then only check what d and n give
            try:
                result_of(found)
            except ValueError as error:
                self.doubts.append(f"Check the design, as d and n were used: {error}")
            found.estimates = ()

    def estimate(self, kind: str) -> None:
        """An estimate, of the kind that its header or the row names."""
        cells, effect, stem = self.cells, self.said.effect, self.cells.stems[kind]
        if kind == "ratio":
            named = vocabulary.meaning_of(re.sub("(ratio|risk)$", r" \1", stem)).effect
            effect = next((name for name in (named, effect) if name in RATIOS), "ratio")
        elif stem in DIFFERENCES.split() and (effect in RATIOS or not effect):
            if effect and not stem.startswith(("log", "ln", *META_ANALYTIC)):
                self.doubts.append(
                    f"{cells.headers[kind]} was taken as the logarithm of the {effect}."
                )
            effect = "difference"
        precise = cells.first("se", "variance", "interval", "lower")
        has_size = self.said.n or degrees_of_freedom(cells, self.said)[1]
        if effect == "fisher" or (effect == "r" and (has_size or not precise)):
            self.add(kind, effect)
        elif effect in ("d", "g", "dz") and not precise:
            self.add(kind, "d")
        elif precise:
            self._with_precision(kind, effect if effect in (*RATIOS, "") else "difference")
        elif not (self.found.test or "p" in cells):
            raise CellError(kind, "its standard error is missing.")

    def interval(self, kind: str) -> None:
        """An interval without an estimate."""
        effect = self.said.effect
        self._with_precision("", effect if effect in (*RATIOS, "") else "difference")

    def _with_precision(self, kind: str, effect: str) -> None:
        """An estimate by its standard error and its interval. An `effect` of "" may be a ratio."""
        cells, found = self.cells, self.found
        value, limits = cells.printed(kind) if kind else None, self._limits()
        estimate = Estimate(
            effect or "vague", cells.label(kind or cells.first("lower", "interval")), value
        )
        is_wald = "chi2" in cells or self.said.statistic in ("chi2", "z")  # whose df is no t's
        found.df = None if is_wald else degrees_of_freedom(cells, self.said)[1]
        if cells.stems.get(kind) in META_ANALYTIC or self.said.effect == "log":
            found.df, found.sample = None, replace(found.sample, groups=None)
        is_ratio = limits and not effect and fitting_scales(estimate, limits) == ["ratio"]
        estimates = []
        if cells.first("se", "variance") and not is_ratio:
            estimates.append(replace(estimate, se=standard_error(cells), spread="column"))
        if limits and (effect or not estimates):
            column = cells.first("lower", "interval")
            level = (
                cells.number("level")
                if "level" in cells
                else level_of(cells.headers[column]) or 0.95
            )
            if self.said.effect == "r" and all(abs(limit.value) < 1 for limit in limits):
                low, high = (Printed(*[math.atanh(limit.value)] * 3) for limit in limits)
                estimate, limits = replace(estimate, value=None), (low, high)
            estimates.append(
                replace(estimate, limits=limits, level=level / 100 if level > 1 else level)
            )
        found.estimates = estimates

    def _limits(self) -> tuple[Printed, Printed] | None:
        cells = self.cells
        if "lower" in cells and "upper" in cells:
            return cells.printed("lower"), cells.printed("upper")
        if "interval" not in cells:
            return None
        match = _INTERVAL.fullmatch(cells.words("interval"))
        if not match:
            raise CellError(
                "interval",
                f"{quote(cells.text('interval'))} is not an interval such as “1.2 to 3.4”.",
            )
        return cells.printed("interval", match[1]), cells.printed("interval", match[2])

    def means(self, kind: str) -> None:
        cells, kinds = self.cells, ("m1", "sd1", "m2", "sd2")
        if not all(each in cells for each in kinds):
            raise CellError(kind, "both groups need a mean, an SD and a size.")
        if self.said.n and self.said.groups in (None, 2):
            self.doubts.append(f"n = {self.said.n} was taken as the total of two equal groups.")
        self.found.means = Means("the means", tuple(map(cells.printed, kinds)))

    def counts(self, kind: str) -> None:
        cells, sizes = self.cells, self.said.groups
        if sizes == 1 or "events2" not in cells:
            raise CellError(kind, "counts need two independent groups.")
        a, c = cells.size("events1", least=0), cells.size("events2", least=0)
        if "others1" in cells and "others2" in cells:
            sizes = a + cells.size("others1", least=0), c + cells.size("others2", least=0)
        if not isinstance(sizes, tuple) or len(sizes) != 2:
            raise CellError(kind, "counts need the size of each group.")
        self.found.counts = a, sizes[0], c, sizes[1]

    def p(self, kind: str) -> None:
        cells, said, found = self.cells, self.said, self.found
        relation, text = comparison(cells, "comparison"), None
        if own := _COMPARED.match(cells.words(kind)):
            relation, text = (
                relation if own[1] == "=" else own[1],
                cells.words(kind)[own.end() :].rstrip("*†"),
            )
        df = None if found.test or found.correlation else self._df_of_p()
        found.p_values = [
            PValue(cells.label(kind), relation, cells.printed(kind, text), said.sides, df=df)
        ]

    def _df_of_p(self) -> float | None:
        """The degrees of freedom of the t-test behind a p-value, if it is one."""
        cells, said = self.cells, self.said
        first, df = degrees_of_freedom(cells, said)
        if first is None and (said.statistic == "F" or (said.statistic == "chi2" and df is None)):
            self.doubts.append("The p-value was taken to be of a test with one degree of freedom.")
        if said.statistic in ("chi2", "z", "other") or "chi2" in cells:
            return None
        if first is None and said.statistic != "t" and df is not None:
            if 1 < df < 10:
                raise CellError(
                    cells.first("df", "df2"),
                    f"with {df:g} degrees of freedom this may be an omnibus test: name the test.",
                )
            if 1 < df < 30 and not said.n:
                self.doubts.append(
                    f"The p-value was taken to be of a t-test with {df:g} df. Name the test."
                )
            return df if df > 1 else None
        return df


def standard_error(cells: Cells) -> Printed:
    kind = cells.first("se", "variance")
    found = cells.printed(kind)
    if found.value <= 0:
        raise CellError(kind, f"{kind} must be above 0, but got {found.value:g}.")
    if kind == "se":
        return found
    return Printed(*(math.sqrt(max(each, 0)) for each in (found.value, found.low, found.high)))


# The kinds of columns that give a result.
_DEFINITIONS: dict[str, Callable[[_Row, str], None]] = {
    "student": _Row.student,
    "t": _Row.z,
    "r": _Row.correlation,
    "fvalue": _Row.f,
    "chi2": _Row.chi2,
    "value": _Row.value,
    "result": _Row.value,
    "fisher": _Row.fisher,
    "ratio": _Row.estimate,
    "estimate": _Row.estimate,
    "m1": _Row.means,
    "events1": _Row.counts,
    "p": _Row.p,
    **dict.fromkeys(("d", "g", "dz"), _Row.standardised),
    **dict.fromkeys(("lower", "interval"), _Row.interval),
}
