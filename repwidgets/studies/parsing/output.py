"""The results in the tables that SPSS, JASP, jamovi, SAS, R, Stata and Python print."""

import math
import re
from dataclasses import replace
from functools import lru_cache

from ..design import Sample
from ..forms import Reported
from ..numerals import decimal_mark, quote, read_number, tidy
from .cells import Cells, Remarks
from .design_words import design_words, sample_of
from .grid import Row, Table, tables_in
from .headings import key
from .pvalues import sides_in
from .qualifiers import Qualifiers
from .quantity import NoResultError, OmnibusError, with_remarks
from .row import read_row
from .vocabulary import ASSUMPTIONS, meaning_of

_TESTS = ("student", "t", "fvalue", "chi2", "value")
_LIMITS = ("lower", "upper", "interval")
_INTERCEPT = re.compile(r"intercept|\bconst(?:ant)?\b|_cons\b")
_RESIDUAL = re.compile(r"(?:\d+ )?(?:residuals?|error|within(?: groups)?$)")
_CHECKS = re.compile(
    rf"{ASSUMPTIONS}|heterogeneity|sphericity(?! assumed| correction)|assumption|goodness"
)
# What counts only if nothing else was pasted: a model's fit, and other ways to do the same test.
_LESSER_TITLE = re.compile(
    r"paired samples correlations|model (?:summary|fit|test)|omnibus tests|global null"
    r"|multivariate|symmetric"
)
_LESSER_ROW = re.compile(
    r"continuity|likelihood|linear-by|mantel|fisher|greenhouse|huynh|lower-bound|\bphi\b"
    r"|cramer|contingency|cressie|freeman|neyman"
    r"|^(?:\S+ )?(?:corrected model|model|regression|overall model)$"
)
_SIZE = re.compile(
    r"(?:\bn|sample size|number of obs\w*(?: used)?|observations) ?[=: ] ?([\d,]*\d)\b"
)
_RESIDUAL_DF = re.compile(
    r"residual standard error:.{1,20} on (\d+) deg|residual \| \S+ (\d+)|df residuals: (\d+)"
)
_ONE_SIDED = re.compile(r"\b(?:greater|less)\b|(?:hₐ|ha) .{0,60}[<>]")
# A row of coefficients without its headings.
_BARE_ROW = re.compile(
    r"(?m)^[^\n=]{0,60}?[ |\t]((?:[ \t]+<? ?-?[\d.]+(?:e[-+]?\d+)?){4,6})[ *.]*$"
)


def read_output(text: str, given: Sample) -> list[Reported]:
    """The results in the tables of `text`, without intercepts and tests of assumptions."""
    tables = list(tables_in(text)) if "\n" in text.strip() else []
    if not any(row.numbers for table in tables for row in table.rows):
        return _without_headings(text, given)
    output = _Output(tidy(text), tables, given)
    tested = [(table, row) for table in tables for row in table.rows if _has_result(row)]
    effects = [each for each in tested if not _is_no_effect(*each)]
    if tested and not effects:
        raise NoResultError("its tests are of assumptions or intercepts, and not of an effect.")
    main = [(table, row) for table, row in effects if not _is_lesser(table, row)] or effects
    found: dict[object, Reported] = {}
    omnibus = []
    for table, row in main:
        try:
            reported = output.result(table, row)
        except OmnibusError as error:
            omnibus.append(error)
        else:
            words = frozenset(row.label.split())  # a matrix has each pair twice
            found.setdefault((words, *reported.values.values()), reported)
    if omnibus and not found:
        raise omnibus[0]
    notes = ["The table's omnibus tests were passed over."] * bool(omnibus)
    return [with_remarks(each, notes, []) for each in found.values()]


def _has_result(row: Row) -> bool:
    kinds = row.numbers.keys()
    if row.numbers.get("r", "").strip("0.,") == "1":  # a matrix's diagonal
        return False
    return bool(kinds & {"student", "t", "fvalue", "chi2", "p"} or {"r", "n"} <= kinds)


def _is_lesser(table: Table, row: Row) -> bool:
    is_model = "estimate" not in row.numbers and _LESSER_ROW.search(tidy(row.label))
    return bool(is_model or _LESSER_TITLE.search(table.title))


def _without_headings(text: str, given: Sample) -> list[Reported]:
    """Rows of a regression table, known by their estimate over their SE being their statistic."""
    found = []
    for match in _BARE_ROW.finditer(" " + text.replace("\t", "  ").replace("|", "| ")):
        numbers = re.findall(r"<? ?\S+", match[1].replace("< ", "<"))
        middle = ["other" if re.match(r" ?-?0?\.", numbers[2]) else "df"] * (len(numbers) == 5)
        cells = dict(
            zip(["estimate", "se", *middle, "value", "p"], map(str.strip, numbers), strict=False)
        )
        name = match[0][: match.start(1) - match.start()].strip(" |")
        said = Qualifiers(
            given.n, given.groups, given.unit, "mixed" if "df" in cells else "student"
        )
        headings = {kind: kind for kind in cells} | {"estimate": "b"}
        try:
            reported = read_row(
                Cells({**cells}, headings, headings, ".", Remarks()),
                said,
                ("value", "estimate", "p"),
                strict=True,
            )
        except ValueError:
            continue
        found += [replace(reported, label=name)] * (not _INTERCEPT.search(name.lower()))
    return found


class _Output:
    """Reads a row by what stands around it. `text` is all that was pasted, tidied."""

    def __init__(self, text: str, tables: list[Table], given: Sample) -> None:
        self._given = given
        rows = [row for table in tables for row in table.rows]
        marks = {decimal_mark(each.lstrip("<> ")) for row in rows for each in row.numbers.values()}
        self._mark = "," if marks - {None} == {","} else "."
        sizes = [match[1] for match in _SIZE.finditer(text.replace("n of valid cases", "n"))]
        self._n = self._count(sizes[0]) if len(set(sizes)) == 1 else None
        residual = _RESIDUAL_DF.search(text)
        self._residual = next(filter(None, residual.groups())) if residual else ""
        self._error_df = _error_dfs(tables)
        self._paired = bool(re.search(r"difference: \w+ ?- ?\w+", text))
        described = [
            [self._count(row.numbers["n"]) for row in table.rows if "n" in row.numbers]
            for table in tables
        ]
        self._sizes = next((tuple(sizes[:2]) for sizes in described if len(sizes) == 2), ())

    def result(self, table: Table, row: Row) -> Reported:
        row.check()
        numbers, label = self._numbers(table, row), tidy(row.label)
        said = self._qualifiers(table, label, numbers)
        by_chi2 = "chi2" in numbers or ("value" in numbers and said.statistic == "chi2")
        df = numbers.get("df1") or (numbers.get("df") if by_chi2 else None)
        if df and (effects := read_number(df, self._mark)) > 1:
            raise OmnibusError(f"the row {quote(row.label)} has {effects:g} degrees of freedom")
        if meaning_of(f"{table.title[-80:]} {label}").unfit == "an omnibus test" and not df:
            raise OmnibusError(f"the row {quote(row.label)} tests several effects at once")
        tests = [kind for kind in _TESTS if kind in numbers and said.statistic != "other"][:1]
        if "r" in numbers:  # whose t says no more than r and its df do
            tests = ["r"]
        elif "se" in numbers or (tests and "ratio" not in numbers):
            numbers = {kind: each for kind, each in numbers.items() if kind not in _LIMITS}
        estimate = [
            kind for kind in ("estimate", "ratio") if kind in numbers and "r" not in numbers
        ][:1]
        kinds = [*tests, *estimate, *(kind for kind in ("p", "d") if kind in numbers)]
        headings = {kind: kind for kind in numbers} | row.headings
        stems = dict.fromkeys(numbers, "b") | {"ratio": key(headings.get("ratio"))}
        try:
            reported = read_row(
                Cells({**numbers}, headings, stems, self._mark, Remarks()), said, kinds, strict=True
            )
        except ValueError as error:
            raise ValueError(
                f"in the row {quote(row.label)}, {error} Check that no column has shifted."
            ) from None
        cells = _cells_of_anova(table, self._mark) if "fvalue" in row.numbers else None
        if cells and reported.sample.groups is None:
            sample = replace(reported.sample, groups=cells, implied=True)
            reported = replace(reported, sample=sample)
        return replace(reported, label=row.label or table.title)

    def _count(self, digits: str) -> int:
        return round(read_number(digits, self._mark, count=True))

    def _numbers(self, table: Table, row: Row) -> dict[str, str]:
        """The row's numbers, with the degrees of freedom that stand elsewhere."""
        numbers = dict(row.numbers)
        if inside := re.search(
            r"\((\d[\d.]*)\)", "".join(row.headings.get(kind, "") for kind in _TESTS)
        ):
            numbers["df"] = inside[1]
        if "estimate" in numbers and "student" in numbers and numbers.get("df") == "1":  # SAS
            del numbers["df"]
        error_df = self._error_df.get(row) or self._residual
        if "fvalue" in numbers and "df2" not in numbers:
            if not error_df:
                raise ValueError("an F needs its error df: paste the row of the residuals too.")
            numbers["df1"], numbers["df2"] = numbers.pop("df", numbers.get("df1", "1")), error_df
        elif "student" in numbers and not numbers.keys() & {"df", "df2"}:
            n = self._given.n or self._n
            if error_df or (n and "estimate" in numbers):
                numbers["df"] = error_df or str((n or 0) - max(_terms(table) or len(table.rows), 2))
        return numbers

    def _qualifiers(self, table: Table, label: str, numbers: dict[str, str]) -> Qualifiers:
        label = label.replace("variances not assumed", "welch")
        is_t_test = "fvalue" not in numbers and not _terms(table)
        words = design_words(
            f"{table.title} {label} {'paired' * self._paired}" if is_t_test else ""
        )
        df = read_number(numbers["df"], self._mark) if is_t_test and "df" in numbers else None
        sizes = tuple(self._count(numbers[kind]) for kind in ("n1", "n2") if kind in numbers)
        stated = Sample(self._count(numbers["n"]) if "n" in numbers else self._n)
        if stated.n is None and self._residual and _terms(table) > 2 and not self._given.n:
            stated = Sample(int(self._residual) + _terms(table))
        if df and len(sizes) == 2 and sizes[0] == sizes[1] == df + 1:
            words, stated = design_words("paired"), Sample(sizes[0])
        elif (
            df
            and len(sizes := sizes or self._sizes) == 2
            and min(sizes) - 1 <= df <= sum(sizes) - 2
            and words.groups != 1
        ):
            stated = Sample(groups=sizes)
        if df and not df.is_integer() and words.test == "student":
            words = words._replace(test="mixed" if _terms(table) else "welch")
        sample = sample_of(self._given, stated, words, df, by_events=False)
        statistic = meaning_of(label).statistic or meaning_of(table.title[-80:]).statistic
        around = f"{label} {table.notes[:400]} {table.title[-400:]}"
        one_sided = sides_in(f"{around} {tidy(table.rows[0].headings.get('p', ''))}") == 1
        one_sided |= bool(_ONE_SIDED.search(around)) and "expected count" not in around
        groups = None if sample.implied else sample.groups
        return Qualifiers(
            sample.n,
            groups,
            sample.unit,
            words.test,
            statistic * ("value" in numbers),
            sides=2 - one_sided,
        )


@lru_cache(maxsize=1)
def _cells_of_anova(table: Table, mark: str) -> int | None:
    """The cells that an ANOVA's effects add up to, or 1 for repeated measures."""
    if re.search(r"within[- ]subj|repeated", table.title):
        return 1
    effects = [
        read_number(row.numbers["df"], mark)
        for row in table.rows
        if {"fvalue", "df"} <= row.numbers.keys()
        and not (_is_lesser(table, row) or _is_no_effect(table, row))
    ]
    return 1 + math.ceil(sum(effects)) if effects and any(map(_is_residual, table.rows)) else None


def _error_dfs(tables: list[Table]) -> dict[Row, str]:
    """Each row's error df: those of the next residuals in its table, or else the last of all."""
    own = {
        row: row.numbers.get("df") or row.numbers["df1"]
        for table in tables
        for row in filter(_is_residual, table.rows)
    }
    found, last = {}, next(reversed(own.values()), "")
    for table in tables:
        df = last
        for row in reversed(table.rows):
            df = found[row] = own.get(row, df)
    return found


def _is_residual(row: Row) -> bool:
    has_df = bool(row.numbers.keys() & {"df", "df1"})
    return has_df and "fvalue" not in row.numbers and bool(_RESIDUAL.match(tidy(row.label)))


@lru_cache(maxsize=1)
def _terms(table: Table) -> int:
    """How many coefficients the last model of a regression has; 0 for another table."""
    starts = [at for at, row in enumerate(table.rows) if _INTERCEPT.search(tidy(row.label))]
    return len(table.rows) - starts[-1] if starts else 0


def _is_no_effect(table: Table, row: Row) -> bool:
    label = tidy(row.label)
    if _INTERCEPT.search(label):
        return "effects model" not in table.title  # of a meta-analysis
    return bool(_CHECKS.search(f"{table.title[-80:]} {label}"))
