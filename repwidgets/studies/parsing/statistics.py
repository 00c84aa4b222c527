"""Test statistics in a text: t, F, χ², z and r, with their degrees of freedom."""

import math
import re
from dataclasses import dataclass, replace

from ..checks import check_size
from ..design import Sample
from ..forms import Reported
from ..numerals import decimal_mark, quote, read_number
from ..result import Result
from .quantity import OmnibusError, Quantity, Range, Reading, Role, SeveralError, maker, or_students
from .text import NUMBER, START, Printed, Text

_SYMBOLS = {
    "chi2": r"(?:[χx]|chi)[- ]?(?:(?:\^|\*\*)? ?2|squared?|sq)|χ",
    "like_chi2": r"(?:wald|lrt?|[hqg]\^?2?)(?= ?[(\[_] ?\d)|wald|lrt"
    r"|(?<!' )(?<!s )g\^?2?(?=[^§]{0,16}d\.? ?f)",
    "f": r"f(?:[12](?= ?\())?",
    "t": r"t(?:[12](?= ?\())?",
    "z": "z",
    "r": r"(?P<rank>rho|ρ|r_?s)|r(?:_?p)?",
}
_DF = r"(?: ?_?[(\[](?P<df>[^()\[\]]{0,12}\d[^()\[\]]{0,28})[)\]]|_(?P<sub>\d[\d.,]{0,20}))?"
_STATISTIC = re.compile(
    START
    + "(?:"
    + "|".join(f"(?P<{name}>{symbol})" for name, symbol in _SYMBOLS.items())
    + rf")(?:[- ]?(?:value|stat(?:istic)?|score|ratio))?{_DF}"
    + rf" ?(?P<relation>[=:<>]=?|(?<=[a-z]{{4}} )(?:of|was)) ?(?P<value>{NUMBER})"
)
_DF_WORD = r"(?:d\.? ?f\.?|dof|degrees? of freedom)"
_LOOSE_DF = re.compile(
    rf"{START}(?:{_DF_WORD} ?[=:]? ?(\d[\d.,]*(?:(?<=,) \d[\d.]*(?![\d.]* ?%))?)"
    rf"|(\d[\d.]*) {_DF_WORD}(?!\w| ?[=:]))"
)
_INNER_N = re.compile(r"n ?= ?(\d{1,3}(?: \d{3})+|\d+(?:[.,']\d+)*)")
_COORDINATES = re.compile(
    rf"{START}x ?= ?{NUMBER}[,; ]+y ?= ?{NUMBER}[,; ]+z ?= ?{NUMBER}|x, ?y, ?z\)? ?= ?{NUMBER}"
)
_RANK_WORDS = re.compile(r"wilcoxon|whitney|signed[- ]rank|rank[- ](?:sum|biserial)")
_RANK_STATISTIC = re.compile(rf"{START}[uwvs] ?= ?{NUMBER}")
_NO_TEST_BEFORE = re.compile(r"(?:fisher\S{0,14}|mean|average|bmi|age|height|weight|median) $")
_UNIT_OF_TIME = re.compile(r" ?(?:m?s|sec|min|h|hr|hour|d|day|week|month|year|°c?|k)s?\b(?! ?[=(])")
_UNCLEAR_COMMA = re.compile(r"[-+]? ?[1-9]\d{0,2},\d{3}")
_EXAMPLES = {"t": "t(38)", "f": "F(1, 38)", "chi2": "χ²(1)", "quotient": "t(38)"}


@dataclass(frozen=True)
class Found:
    """A statistic as it is printed. It has two `values` if its decimal mark is in doubt."""

    name: str
    label: str
    values: tuple[Printed, ...]
    df: tuple[float, ...]
    n: int | None = None
    by_ranks: bool = False

    @property
    def error_df(self) -> float | None:
        """The degrees of freedom that go with the sample size."""
        return self.df[-1] if self.df and self.name in ("t", "f") else None


@dataclass(frozen=True)
class Statistics:
    """A text's test statistic, its correlation, a z beside it, and a df that belongs to none."""

    test: Found | None
    correlation: Found | None
    equivalent_z: Found | None
    spare_df: tuple[float, ...]
    by_ranks: bool


def take_statistics(text: Text) -> Statistics:
    """Take the statistics out of `text`. Omnibus tests and several tests are errors."""
    if "y" in text.rest:
        text.drop(_COORDINATES)
    by_ranks = text.drop(_RANK_STATISTIC) or bool(_RANK_WORDS.search(text.whole))
    found, has_df = [], bool(_LOOSE_DF.search(text.rest))
    for match in _STATISTIC.finditer(text.rest):
        bare = not (match["df"] or match["sub"])
        before = text.whole[: match.start()]
        if (
            match["f"]
            and bare
            and (before.endswith(("'s ", "cohens ")) or _has_other_test(text, match))
        ):
            continue  # Cohen's f
        text.remove(*match.span())
        if match["t"] and bare and _UNIT_OF_TIME.match(text.whole, match.end()):
            continue
        if match["z"] and _NO_TEST_BEFORE.search(before):
            _refuse_score(before, match)
        elif not (
            bare
            and by_ranks
            and ((match["t"] and not has_df) or (match["r"] and not match["rank"]))
        ):
            found.append(_found(text, match))
    loose = {_df(text, next(filter(None, m.groups())), pair=True) for m in text.take(_LOOSE_DF)} - {
        ()
    }
    if len(loose) > 1:
        raise SeveralError("df", *(f"{df[0]:g}" for df in sorted(loose)[:2]))
    spare = loose.pop() if loose else ()
    correlation = _only([each for each in found if each.name == "r"])
    tests = [each for each in found if each.name != "r"]
    # Beside a test with its df, a z is that test's equivalent.
    equivalents = [each for each in tests if each.name == "z" and any(t.df for t in tests)]
    test = _only([each for each in tests if each not in equivalents])
    if test and not test.df and test.name != "z":
        test, spare = replace(test, df=spare), ()
    elif correlation and not correlation.df and not test:
        correlation, spare = replace(correlation, df=spare), ()
    if test and correlation and correlation.df and not _is_same_test(test, correlation):
        raise SeveralError("test statistic", test.label, correlation.label)
    return Statistics(test and _with_one_df(test), correlation, _only(equivalents), spare, by_ranks)


def _has_other_test(text: Text, match: re.Match[str]) -> bool:
    return any(other["df"] for other in _STATISTIC.finditer(text.whole) if other[0] != match[0])


def _is_same_test(test: Found, correlation: Found) -> bool:
    return test.name == "t" and test.df == correlation.df


def _refuse_score(before: str, match: re.Match[str]) -> None:
    if "fisher" in before[-24:]:
        r = math.tanh(read_number(match["value"]))
        raise ValueError(f"Fisher's z is an effect size, not a z-value: write r = {r:.3f}, with n.")


def _found(text: Text, match: re.Match[str]) -> Found:
    name = next(name for name in _SYMBOLS if match[name]).removeprefix("like_")
    label, digits = match[0].strip(), match["value"]
    if match["relation"][0] in "<>":
        raise ValueError(f"{quote(label)} is only a bound on the statistic: give its value.")
    if _UNCLEAR_COMMA.fullmatch(digits) and text.mark != "," and name != "r":
        values = Printed.of(digits, ","), Printed.of(digits, ".")
        return replace(_found_df(text, match, name, label), values=values)
    return replace(_found_df(text, match, name, label), values=(text.number(match, "value"),))


def _found_df(text: Text, match: re.Match[str], name: str, label: str) -> Found:
    inside, n = match["df"] or match["sub"] or "", None
    if stated := _INNER_N.search(inside):
        n = check_size("n", read_number(stated[1], text.mark, count=True))
        inside = _INNER_N.sub("", inside)
    df = _df(text, re.sub(rf"{_DF_WORD} ?[=:]?", "", inside), pair=name in ("f", "chi2"))
    return Found(name, label, (), df, n, bool(match["rank"]))


def _df(text: Text, written: str, *, pair: bool) -> tuple[float, ...]:
    written = written.strip(" ,;.")
    if not written:
        return ()
    parts = re.split(r" ?; ?| ?, | ,|,|/" if pair else r" ?; ?| ?, ", written, maxsplit=1)
    for part in parts:
        odd_comma = decimal_mark(part) == "," and (text.mark == "." or part.startswith("1,"))
        if odd_comma or (text.mark == "," and re.fullmatch(r"\d,\d{3}", part)):
            raise ValueError(f"the degrees of freedom {quote(written)} are unclear.")
    return tuple(read_number(part, text.mark, count=text.mark == ",") for part in parts)


def _with_one_df(test: Found) -> Found:
    """`test`, if it has the degrees of freedom of a test with a direction."""
    value = test.values[0].value
    if test.name == "chi2" and len(test.df) == 2:  # χ²(1, 251)
        test = replace(test, df=test.df[:1], n=check_size("n", test.df[1]))
    if test.name == "t" and len(test.df) == 2 and test.df[0] > 1 and test.df[1] >= 100:
        raise ValueError(
            f"write its degrees of freedom without a comma, as in t(1234) = {value:g}."
        )
    if test.name == "z":
        return replace(test, df=())
    if test.df and len(test.df) != (2 if test.name == "f" else 1):
        raise ValueError(_needs_df(test))
    if test.df and test.name != "t" and test.df[0] != 1:
        raise OmnibusError(f"it has {test.df[0]:g} degrees of freedom")
    return test


def _needs_df(test: Found) -> str:
    example = f"{_EXAMPLES[test.name]} = {test.values[0].value:g}"
    return (
        f"give its degrees of freedom, as in {example}{', or give n' if test.name == 't' else ''}."
    )


def _only(found: list[Found]) -> Found | None:
    for other in found[1:]:
        if replace(other, label="") != replace(found[0], label=""):
            raise SeveralError("test statistic", found[0].label, other.label)
    return found[0] if found else None


def statistic_quantity(test: Found, sample: Sample, kind_of_test: str) -> Quantity:
    """What a test statistic says about z."""
    role, question, alone, widen = Role.TEST, "", "", None
    if test.name == "z":
        role, make = Role.FIRM, maker("z", sample, "z")
    elif test.name == "quotient":  # a coefficient's t or z
        make, widen = maker("z", sample, "z"), or_students
    elif test.name == "chi2":
        make = maker("chi2", sample, "chi2")
    elif test.df:
        make = maker(test.name, sample, test.name, df=test.df[-1], test=kind_of_test)
    elif sample.n:
        df = float(sample.n - (sample.design.groups if sample.design else 2))
        note = f"No degrees of freedom were given, so {df:g} were taken from n."
        role, make = Role.FIRM, maker(test.name, sample, test.name, notes=(note,), df=df)
        widen = or_students
    else:

        def make(value: float) -> Reported:
            if test.name == "t":
                return Reported("z", {"z": value}, sample)
            return Reported("chi2", {"chi2": value}, sample)

        widen = or_students
    if not test.df and test.name != "z" and not (test.name == "t" and sample.n):
        role, question = Role.SUPPORTED, _needs_df(test)
        if test.name == "t" and "stat" in test.label:  # as economists report large regressions
            role, alone = Role.FIRM, "Without its df or n, t was taken as z."
    if len(test.values) > 1:
        small, large = (f"{each.value:g}" for each in test.values)
        question = f"{quote(test.label)} could be {small} or {large}: write it as one of those."
    readings = tuple(Reading(make, (value,), widen=widen) for value in test.values)
    return Quantity("statistic", test.label, readings, role, question, alone=alone)


def _or_simple_r(span: Range, result: Result) -> Range:
    """Beside z or χ², r is often z/√n."""
    return min(span[0], 0.97 * abs(result.r or 0) * math.sqrt(result.n or 0)), span[1]


def correlation_quantity(found: Found, sample: Sample, test: Found | None) -> Quantity | None:
    """What r says. Beside a `test`, it is that test's effect size, and only checks it."""
    r = found.values[0].value
    if test is not None:
        df = test.error_df or (sample.n and sample.n - 2.0)
        if not df:
            return None

        def make(r: float) -> Reported:
            return Reported("correlation", {"r": r, "df": df}, Sample(math.ceil(df) + 2))

        return Quantity(
            "r", found.label, (Reading(make, found.values, widen=_or_simple_r),), Role.CHECK
        )
    if sample.n is None and len(found.df) != 1:
        raise ValueError(f"a correlation needs its sample size, as in r = {r:g}, n = 50.")
    notes = ("Spearman's correlation was treated like Pearson's.",) if found.by_ranks else ()
    own_df = found.df[0] if len(found.df) == 1 else None
    reading = Reading(maker("correlation", sample, "r", notes=notes, df=own_df), found.values)
    return Quantity("r", found.label, (reading,), Role.TEST if own_df else Role.FIRM)
