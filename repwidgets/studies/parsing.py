"""Results as they are pasted from papers. What could be read in two ways is an error."""

import re
from collections.abc import Callable
from dataclasses import replace

from .numerals import decimal_mark, quote, read_number, tidy
from .study import Study, check_size

LONGEST_TEXT = 2000
FORMS = (
    "t(38) = 2.5; F(1, 38) = 6.3; χ²(1) = 5.6; z = 2.4; r = .30; p = .02; d = 0.5; "
    "b = 0.3, SE = 0.1; OR = 1.5, 95% CI [1.1, 2.0]; 30/50 vs 18/50"
)

_EXPONENT = r"(?:e[-+]?\d+| ?[x×*·] ?10 ?(?:\^|\*\*|(?=[-+])) ?\(?[-+]? ?\d+\)?)"
_NUMBER = rf"(?:10 ?\^? ?-\d+|(?:[-+] ?)?[.,]?\d+(?:[.,']\d+)*{_EXPONENT}?)"
_START = r"(?<![\w^²'])"
_MARKUP = re.compile(r"</?(?:i|b|em|strong|su[bp])>|[$\\{}]|(?<![\d*])\*+|(?<!\w)_|_(?![a-z\d{])")
_SYMBOLS = {
    "chi2": r"(?:[χx]|chi)[- ]?(?:(?:\^|\*\*)? ?2|squared?|sq)|χ",
    "f": r"f[12]?",
    "t": "t",
    "z": "z",
    "r": "r",
}
_DF = r"(?: ?_?[(\[](?P<df>[^()\[\]]{1,40})[)\]]|_(?P<sub>\d[\d.,]{0,20}))?"
_STATISTIC = re.compile(
    _START
    + "(?:"
    + "|".join(f"(?P<{name}>{symbol})" for name, symbol in _SYMBOLS.items())
    + rf")(?:[- ](?:value|statistic|score))?{_DF} ?(?P<relation>[=:<>]=?) ?(?P<value>{_NUMBER})"
)
_ANY_TEST = re.compile(r"[^\W\d][\d^]? ?[(\[]\d[\d.,; ]*[)\]] ?[=<>]|(?<!\w)[tf] ?\(\d")
_LOOSE_DF = re.compile(rf"{_START}d\.? ?f\.? ?[=:] ?(\d[\d.,]*(?:(?<=,) \d[\d.]*(?![\d.]* ?%))?)")
_P = re.compile(rf"{_START}p(?:[- ]?val(?:ue)?)? ?([=:<>])=? ?({_NUMBER})")
_N = re.compile(
    rf"{_START}n_?([12]?) ?= ?(\d{{1,3}}(?: \d{{3}})+(?![\d.%])|\d+(?:[.,']\d+)*)"
    r"( ?(?:/|(?:\w+ )?(?:per|each|in each)\b))?"
)
_D = re.compile(rf"{_START}d(_?z)? ?= ?({_NUMBER})")
_RATIO = r"a?(?:or|rr|hr|irr)|(?:odds|risk|hazard|rate) ratio|relative risk"
_DIFFERENCE = r"b|beta|β|d|g|s?md|estimate|effect|difference|diff|coef(?:ficient)?|slope"
_ESTIMATE = re.compile(
    rf"{_START}(?:(?P<ratio>{_RATIO})(?:(?<=ratio)|(?<=risk)|(?= ?[=:])|(?= \d+[.,]\d))"
    rf"|{_DIFFERENCE})(?: ?[=:,]| of| was)? ?(?P<value>{_NUMBER})"
)
_SE = re.compile(rf"{_START}(?:s\.?e\.?|standard error)(?: ?[=:]| of)? ?({_NUMBER})")
_INTERVAL = re.compile(
    r"(?<![\d.])(\d\d(?:\.\d)?) ?%[- ]?(?:ci|c\.i\.|(?:confidence )?interval)[ =:,(\[]{0,6}"
    rf"({_NUMBER}) ?(?:to|[,;-]) ?({_NUMBER})"
)
_COUNTS = re.compile(
    r"(?<![\d.,/])(\d+)(?: ?/ ?| of | out of )(\d+)(?![.,]?\d)[^\d/]{0,40}(?:[\d.,]+ ?%\)? )?"
    r"(?:vs\.?|versus) (\d+)(?: ?/ ?| of | out of )(\d+)(?![.,]?\d)"
)
_BROKEN_OFF = re.compile(r"[.,]? \d+(?![\d.]* ?%)|/\d| ?%|[a-z]\d")


def parse(text: str, n: int | None = None, mark: str | None = None) -> Study:
    """`Study.parse`, where `mark` is the decimal mark of the table that holds the text."""
    if not isinstance(text, str):
        raise ValueError(f"The result must be text such as 't(38) = 2.5', but got {text!r:.80}.")
    try:
        if len(text) > LONGEST_TEXT:
            raise ValueError(f"it is longer than the limit of {LONGEST_TEXT:,} characters.")
        return _Reading(_MARKUP.sub("", tidy(text)), n, mark).study()
    except ValueError as error:
        raise ValueError(f"Cannot read {quote(text)}: {error}") from None


class _Reading:
    """One tidied text, and the forms tried on it from the most exact to the least."""

    def __init__(self, text: str, n: int | None, mark: str | None) -> None:
        self.text = text
        self.given_n = None if n is None else check_size("n", n)
        marks = {decimal_mark(value) for value in re.findall(rf"[=<>] ?({_NUMBER})", text)} - {None}
        self.mark = marks.pop() if len(marks) == 1 else mark
        self.groups: tuple[int, ...] = ()
        self.stated_n = self._stated_n()
        self.n = self.given_n or self.stated_n
        if self.stated_n not in (None, self.n):
            raise ValueError(f"it says n = {self.stated_n}, but n = {n} was given.")

    def study(self) -> Study:
        forms: list[Callable[[], Study | None]] = [self._statistic, self._estimate]
        forms += [self._counts, self._p]
        forms.insert(1 if self.n else 2, self._cohens_d)
        for form in forms:
            if study := form():
                return study
        raise ValueError(f"it holds none of the forms that are read: {FORMS}.")

    def _number(self, match: re.Match[str], group: int | str) -> float:
        value = match[group]
        if not re.search("[.,]", value) and _BROKEN_OFF.match(self.text, match.end(group)):
            raise ValueError(f"it is unclear where the number {value} ends.")
        return read_number(value, self.mark)

    def _stated_n(self) -> int | None:
        sizes: dict[str, set[int]] = {"": set(), "1": set(), "2": set()}
        for which, value, per_group in _N.findall(self.text):
            if not per_group:
                size = read_number(value, self.mark, count=True)
                sizes[which].add(check_size("n", size, least=1))
        if len(sizes["1"]) == len(sizes["2"]) == 1:
            self.groups = (*sizes["1"], *sizes["2"])
            sizes[""].add(sum(self.groups))
        return sizes[""].pop() if len(sizes[""]) == 1 else None

    def _statistic(self) -> Study | None:
        found = list(_STATISTIC.finditer(self.text))
        # Beside a test statistic, a bare r is its effect size.
        tests = [m for m in found if not m["r"] or m["df"]] or found
        if _ANY_TEST.search(_STATISTIC.sub(" ", self.text)):
            raise ValueError(f"it holds a test that is not among the forms that are read: {FORMS}.")
        match = _only(tests, "test statistic")
        if match is None:
            return None
        if match["relation"][0] in "<>":
            raise ValueError("a bound on the test statistic is not enough: give its value.")
        value, df = self._number(match, "value"), self._df(match)
        if match["z"]:
            return Study.from_z(value, self.n)
        if match["r"]:
            return self._correlation(value, df)
        if len(df) != (2 if match["f"] else 1):
            example = "F(1, 38)" if match["f"] else "t(38)" if match["t"] else "χ²(1)"
            raise ValueError(f"give the degrees of freedom as in {example} = {value:g}.")
        if not match["t"] and df[0] != 1:
            raise ValueError(
                f"with {df[0]:g} degrees of freedom it is an omnibus test, which has no "
                "direction. Use the contrast of interest."
            )
        if match["chi2"]:
            return Study.from_chi2(value, self.n)
        if self.given_n is None and self.stated_n and self.stated_n <= df[-1]:
            raise ValueError(f"n = {self.n} is too few for its degrees of freedom: give the total.")
        return (Study.from_t if match["t"] else Study.from_f)(value, df[-1], self.n)

    def _df(self, match: re.Match[str]) -> list[float]:
        loose = _only(list(_LOOSE_DF.finditer(self.text)), "df")
        text = match["df"] or match["sub"] or (loose[1] if loose else "")
        text = re.sub(r"d\.? ?f\.? ?[=:]?", "", _N.sub("", text)).strip(" ,;.")
        parts = (
            re.split(r" ?; ?| ?, " + "|,|/" * bool(match["f"]), text, maxsplit=1) if text else []
        )
        for part in parts:
            if self.mark == "." and decimal_mark(part) == ",":
                raise ValueError(f"the degrees of freedom {quote(text)} are unclear.")
            if self.mark == "," and re.fullmatch(r"\d,\d{3}", part):
                raise ValueError(f"the degrees of freedom {quote(text)} are unclear.")
        return [read_number(part, self.mark, count=self.mark == ",") for part in parts]

    def _correlation(self, r: float, df: list[float]) -> Study:
        if self.n:
            return Study.from_correlation(r, self.n)
        if len(df) != 1:
            raise ValueError(f"a correlation needs its sample size, as in r = {r:g}, n = 50.")
        study = Study.from_correlation(r, check_size("df + 2", df[0] + 2))
        return replace(study, notes=(f"No n was given, so n = df + 2 = {study.n} was taken.",))

    def _cohens_d(self) -> Study | None:
        match = _only(list(_D.finditer(self.text)), "d")
        if match is None:
            return None
        if self.n is None:
            raise ValueError("Cohen's d needs the total sample size, as in d = 0.5, n = 40.")
        paired = bool(match[1] or re.search(r"(?<![\w-])paired|within[- ](?:sub|part)", self.text))
        return Study.from_cohens_d(self._number(match, 2), self.groups or self.n, paired=paired)

    def _estimate(self) -> Study | None:
        se = _only(list(_SE.finditer(self.text)), "standard error")
        interval = _only(list(_INTERVAL.finditer(self.text)), "interval")
        if not (se or interval):
            return None
        estimate = _only(list(_ESTIMATE.finditer(self.text)), "estimate")
        if estimate is None:
            return None
        value, ratio = self._number(estimate, "value"), bool(estimate["ratio"])
        if se and not ratio:
            return Study.from_estimate(value, self._number(se, 1), self.n)
        if interval is None:
            raise ValueError(
                "the standard error of a ratio can be on two scales: give its interval."
            )
        lower, upper = (read_number(interval[k], self.mark) for k in (2, 3))
        level = float(interval[1]) / 100
        study = Study.from_ci(lower, upper, self.n, level=level, ratio=ratio)
        if not lower <= value <= upper:
            raise ValueError(f"the estimate {value:g} lies outside {lower:g} to {upper:g}.")
        return study

    def _counts(self) -> Study | None:
        match = _only(list(_COUNTS.finditer(self.text)), "pair of counts")
        if match is None:
            return None
        a, n_1, c, n_2 = map(int, match.groups())
        if self.n not in (None, n_1 + n_2):
            raise ValueError(f"its groups add up to {n_1 + n_2}, but n = {self.n} was given.")
        return Study.from_counts(a, n_1 - a, c, n_2 - c)

    def _p(self) -> Study | None:
        match = _only(list(_P.finditer(self.text)), "p-value")
        if match is None:
            return None
        if match[1] == ">":
            raise ValueError("“p >” does not say how large the effect is: give the test statistic.")
        sides = 1 if re.search(r"\b(?:one|1)[- ]?(?:sided|tail)", self.text) else 2
        return Study.from_p(self._number(match, 2), self.n, sides=sides, bound=match[1] == "<")


def _only(matches: list[re.Match[str]], what: str) -> re.Match[str] | None:
    if len({match[0].replace(" ", "") for match in matches}) > 1:
        raise ValueError(f"it holds more than one {what}. Keep only the result to replicate.")
    return matches[0] if matches else None
