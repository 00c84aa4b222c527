"""A pasted result. Every quantity in it is found, and they must tell one story."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from scipy.special import stdtr

from ..design import EVENTS, Sample
from ..forms import RATIOS, PrintedEstimate, Reported, convert
from ..numerals import quote
from . import groups
from .design_words import DesignWords, design_words, sample_of
from .effect_sizes import effect_quantity, find_effect_sizes
from .estimates import estimate_quantity, take_estimates
from .pvalues import p_quantities, take_p_values
from .quantity import Quantity, Role, with_remarks
from .reconcile import reconcile
from .sizes import Sizes, take_sizes
from .software import as_in_a_paper
from .statistics import correlation_quantity, statistic_quantity, take_statistics
from .text import START, Text

LONGEST_TEXT = 2000
FORMS = (
    "t(38) = 2.5; F(1, 38) = 6.3; χ²(1) = 5.6; z = 2.4; r = .30; p = .02; d = 0.5; "
    "b = 0.3, SE = 0.1; OR = 1.5, 95% CI [1.1, 2.0]; 30/50 vs 18/50"
)

_PLAIN_TEST = re.compile(
    r"(?P<name>t\(|F\(1, ?)(?P<df>[1-9]\d{0,6})\) ?= ?(?P<value>-?\d{1,3}\.\d{1,8})"
    r"(?:, p ?(?P<relation>[=<]) ?0?(?P<p>\.\d{1,8}))?"
)
_OTHER_TEST = re.compile(
    r"[^\s(\[§]{1,12} ?[(\[] ?(?:df ?= ?)?\d[\d.,; n=]{0,30}[)\]] ?[=<>]"
    r"|(?<!\w)[tf] ?\(\d[^()]{0,20}\)? ?[-\d.]*"
)
_UNEXPLAINED = re.compile(
    rf"{START}(?:(?:[hqgkf]|[χλ]\S{{0,3}}|wilks\S*|pillai\S*|deviance|statistic) ?[=:] ?[-\d.]+"
    r"|(?:ci|interval)\b[^§\d]{0,12}\d\S*|kruskal|friedman|halton|cochran|omnibus|manova)"
    r"|\d ?[(\[] ?-?[\d.]+ ?(?:[,;-]|to) ?-?[\d.]+ ?[)\]]"
)
_EQUIVALENCE = re.compile(r"\btost\b|two one-sided|equivalence test|non-? ?inferiority test")
_NOT_FROM_COUNTS = re.compile(r"adjusted|\ba(?:or|rr)\b|stratified|log-?rank|cluster")


def read(text: str, given: Sample, mark: str | None = None) -> Reported:
    """What `text` reports. `mark` is the decimal mark of the table that holds the text."""
    if not isinstance(text, str):
        raise ValueError(f"The result must be text such as 't(38) = 2.5', but got {text!r:.80}.")
    if plain := _plain_test(text, given):
        return plain
    try:
        if len(text) > LONGEST_TEXT:
            raise ValueError(f"it is longer than the limit of {LONGEST_TEXT:,} characters.")
        return _Reader(Text(as_in_a_paper(text), mark), given).reported()
    except ValueError as error:
        raise ValueError(f"Cannot read {quote(text)}: {error}") from None
    except ArithmeticError:
        raise ValueError(f"Cannot read {quote(text)}: a number in it is out of range.") from None


def _plain_test(text: str, given: Sample) -> Reported | None:
    """A t or F with at most a p-value that agrees: a short cut, as tables hold thousands."""
    match = _PLAIN_TEST.fullmatch(text)
    if match is None:
        return None
    form, value, df = match["name"][0].lower(), float(match["value"]), float(match["df"])
    if form == "f" and value < 0:
        return None
    if match["p"]:
        own, p = 2 * stdtr(df, -(abs(value) if form == "t" else value**0.5)), float(match["p"])
        rounding = 0.05 * p + 5 * 10.0 ** -len(match["p"])
        if own > p + rounding or (match["relation"] == "=" and own < p - rounding):
            return None
    return Reported(form, {form: value, "df": df}, given)


class _Reader:
    """Takes the quantities out of one text, in the order that keeps their numbers apart."""

    def __init__(self, text: Text, given: Sample) -> None:
        self.text, self.words = text, design_words(text.whole)
        self.p_values = take_p_values(text)
        self.statistics = take_statistics(text)
        if other := _OTHER_TEST.search(text.rest):
            raise ValueError(
                f"{quote(other[0])} is not among the forms that are read. Write a test with one "
                "degree of freedom as t(df) = …, F(1, df) = … or χ²(1) = …. One with more is an "
                "omnibus test: use the contrast of interest."
            )
        test = self.statistics.test
        sizes = take_sizes(text, test.n if test else None)
        self.effect_sizes = find_effect_sizes(text)
        self.counts = groups.take_counts(text)
        self.estimates = take_estimates(text)
        self.means = groups.take_means(text)
        self.df = test.error_df if test else None
        self.by_events = any(each.kind == "hazard ratio" for each in self.estimates)
        self.sample = self._sample(sizes, given)
        self.obstacles: list[tuple[str, ValueError]] = []  # quantities that gave no z, and why

    def reported(self) -> Reported:
        quantities = self._quantities()
        tested = any(each.role == Role.TEST for each in quantities)
        alone = all(each.role == Role.LOOSE for each in quantities)
        try:
            quantities += p_quantities(self.p_values, self.text, self.sample, alone)
        except ValueError as error:
            if not tested:
                raise
            self.obstacles.append(("p", error))
        if not tested:
            self._check_obstacles(quantities)
        best, reported = reconcile(quantities)
        if best.kind in ("p", "statistic") and _EQUIVALENCE.search(self.text.whole):
            raise ValueError(
                "it tests against a margin, not “no effect”: give the estimate's interval."
            )
        if best.kind == "p":
            self._check_nothing_is_left()
        if reported is not best.reading.reported or best.kind == "p":
            convert(reported)  # so that an error quotes the text
        reported = replace(reported, printed=self._printed_estimate())
        return with_remarks(reported, [], self._doubts(best, reported))

    def _printed_estimate(self) -> PrintedEstimate | None:
        """The text's estimate, if it has just one."""
        found = [each for each in self.estimates if each.value and each.kind != "index"]
        values = {each.value.value for each in found if each.value}
        errors = [each.se.value for each in found if each.se and each.spread == "se"]
        interval = next((each for each in found if each.limits), None)
        if len(values) != 1 or self.obstacles or not (errors or interval):
            return None
        (value,) = values
        names = [each.name for each in self.effect_sizes if each.value.value == value]
        names = [name for name in (found[0].kind, *names) if name in ("d", "dz", "g", *RATIOS)]
        printed = PrintedEstimate(
            (*names, "estimate")[0],
            value,
            errors[0] if errors else None,
            *(sorted(limit.value for limit in interval.limits or ()) if interval else ()),
        )
        return replace(printed, level=interval.level) if interval and interval.level else printed

    def _sample(self, sizes: Sizes, given: Sample) -> Sample:
        words, df = self.words, self.df
        if self.counts and not (sizes.total or sizes.groups):
            a, n_1, c, n_2 = self.counts
            if self.by_events and words.unit != "events" and a + c > 3:
                words = DesignWords(unit="events", size=a + c)
            elif min(n_1, n_2) > 1:
                sizes = Sizes(groups=(n_1, n_2))
        stated = sizes.sample(given, words, df)
        repeated = words.groups == 1 or given.groups == 1 or words.test == "mixed"
        if df and given.n is None and stated.n and stated.n <= df and not repeated:
            raise ValueError(
                f"n = {stated.n} is too few for {df:g} degrees of freedom: give the total, or "
                f"write “n = {stated.n} per group” or “within participants”."
            )
        return sample_of(given, stated, words, df, self.by_events)

    def _quantities(self) -> list[Quantity]:
        found, sample = self.statistics, self.sample
        tests = filter(None, (found.test, found.equivalent_z))
        quantities = [statistic_quantity(each, sample, self.words).checked() for each in tests]

        def attempt(kind: str, find: Callable[[], Quantity | None]) -> None:
            try:
                if quantity := find():
                    quantities.append(quantity.checked())
            except ValueError as error:
                self.obstacles.append((kind, error))

        if found.correlation:
            attempt("r", partial(correlation_quantity, found.correlation, sample, found.test))
        df = self.df
        if df is None and len(found.spare_df) == 1 and found.spare_df[0] > 4:
            df = found.spare_df[0]
        for estimate in self.estimates:
            attempt("estimate", partial(estimate_quantity, estimate, self.estimates, sample, df))
        if not (found.by_ranks or self.by_events):
            for effect in self.effect_sizes:
                attempt("effect", partial(effect_quantity, effect, sample, self.df))
            if self.means and not self.df:
                attempt("groups", partial(groups.means_quantity, self.means, sample))
        if self.counts and not self.by_events:
            adjusted = _NOT_FROM_COUNTS.search(self.text.whole)
            role = Role.LOOSE if adjusted or self.df else Role.FIRM
            role = Role.CHECK if role == Role.FIRM and self.estimates else role
            attempt("groups", partial(groups.counts_quantity, self.counts, sample, role))
        elif not self.by_events:
            attempt("groups", partial(groups.percentages_quantity, self.text, sample))
        return quantities

    def _check_obstacles(self, quantities: list[Quantity]) -> None:
        """Without a test statistic, raise the reason why a better quantity gave no z."""
        firm = [each for each in quantities if each.role == Role.FIRM]
        for kind, error in self.obstacles:
            beyond_p = any(each.kind != "p" for each in firm)
            if kind == "estimate" or (kind == "r" and not beyond_p):
                raise error
        usable = [each for each in quantities if each.role != Role.CHECK or each.question]
        if not usable or (not firm and self.obstacles and not self.p_values):
            if self.obstacles:
                raise self.obstacles[0][1]
            raise ValueError(f"it holds none of the forms that are read: {FORMS}.")
        seen: dict[str, Quantity] = {}
        for each in quantities:
            first = seen.setdefault(each.kind, each)
            if first.reading.numbers != each.reading.numbers:
                raise ValueError(
                    f"it holds more than one estimate, {quote(first.label)} and "
                    f"{quote(each.label)}. Keep only the result to replicate."
                )

    def _check_nothing_is_left(self) -> None:
        """A p-value must not stand in for a test or an interval that was not understood."""
        spare = self.statistics.spare_df
        if spare and spare[0] > 1 and not self.estimates:
            raise ValueError(
                f"its df = {spare[0]:g} belongs to no statistic, and may be an omnibus test's. "
                f"For a t-test, write t({spare[0]:g}) = … with its value."
            )
        rest = self.text.rest
        for effect in self.effect_sizes:
            rest = rest.replace(effect.label, "")
        left = _UNEXPLAINED.search(rest)
        if left and not (left[0][0].isdigit() and re.search(r"median|iqr|range", rest)):
            raise ValueError(
                f"{quote(left[0])} is not understood, so the p-value may be for an omnibus test or "
                f"another effect. If it is for one contrast, give only {self.p_values[0].label}."
            )

    def _doubts(self, best: Quantity, reported: Reported) -> list[str]:
        doubts, n = [], self.sample.n
        if best.role == Role.TEST and any(kind in ("p", "estimate") for kind, _ in self.obstacles):
            doubts.append(
                "A p-value or an estimate beside the statistic is not valid: check the text."
            )
        if reported.form == "z" and n and best.reading.z**2 > 9 * n:
            doubts.append(
                f"z is implausibly large for n = {n:,}: check that it is a test statistic."
            )
        if reported.form == "p" and re.search(r"an(?:c)?ova", self.text.whole):
            doubts.append("An ANOVA's p-value holds only if its effect has one degree of freedom.")
        named = self.by_events or re.search(r"log-? ?rank|hazard ratio|\bhr ?=", self.text.whole)
        if named and reported.form != "ci" and self.sample.unit != "events":
            doubts.append(f"This is a test of survival times: {EVENTS}")
        return doubts
