"""A result in a sentence. Every figure in it is found, and they must tell one story."""

import re

from ..design import EVENTS, Sample
from ..forms import RATIOS, Reported, convert
from ..numerals import quote
from . import groups
from .design_words import DesignWords, design_words, sample_of
from .effect_sizes import find_effect_sizes
from .estimates import take_estimates
from .findings import Findings, result_of
from .pvalues import STARS, take_p_values
from .quantity import NoResultError, OmnibusError, Quantity, with_remarks
from .sizes import Sizes, take_sizes
from .statistics import take_statistics
from .text import NUMBER, START, Text
from .vocabulary import ASSUMPTIONS, PEOPLE

_OTHER_TEST = re.compile(
    r"[^\s(\[§]{1,12} ?[(\[] ?(?:df ?= ?)?\d[\d.,; n=]{0,30}[)\]] ?[=<>]"
    r"|(?<!\w)[tf] ?\(\d[^()]{0,20}\)? ?[-\d.]*"
)
_UNEXPLAINED = re.compile(
    rf"{START}(?:(?:[hqgkf]|[χλ]\S{{0,3}}|wilks\S*|pillai\S*|deviance|statistic) ?[=:] ?[-\d.]+"
    r"|(?:ci|interval)\b[^§\d]{0,12}\d\S*|kruskal|friedman|halton|cochran|omnibus|manova)"
    r"|\d ?[(\[] ?-?[\d.]+ ?(?:[,;-]|to) ?-?[\d.]+ ?[)\]]"
)
_EQUIVALENCE = re.compile(
    r"\btost\b|two one-sided|equivalence (?:test|bound|margin)|non-? ?inferior(?!.*superior)"
)
_PLANNED = re.compile(r"to detect\b|powered|power analysis|% power|smallest effect")
_NOT_FROM_COUNTS = re.compile(r"adjusted|\ba(?:or|rr)\b|stratified|log-?rank|cluster")
_LEADS_ON = r"\b(?:so|we|as|used)\b|welch|therefore|hence|thus|because|since|correct|whitney|wilcox"
_ASSUMPTION = re.compile(
    rf"(?:{ASSUMPTIONS})(?:(?!{_LEADS_ON}|\. |\bt ?[(=])[^=<>]){{0,140}}?"
    rf"(?:(?:\b[fwdka]|χ|chi)\S{{0,9}}? ?(?:\([^()]{{1,20}}\))? ?= ?{NUMBER}"
    rf"(?:\W{{1,3}}(?:\w+ )?df ?= ?[\d.]+){{0,2}}(?:\W{{1,3}}p\S{{0,6}} ?[=<>] ?{NUMBER})?"
    rf"|\bp\S{{0,6}} ?[=<>] ?{NUMBER})"
)
_MANY = r"(?:three|four|five|six|seven|eight|nine|ten|(?<![\d.,])[3-9])"
_FIGURE = r"\d+[.,]\d+ ?%?(?: ?± ?[\d.,]+| ?\([^()]{1,20}\))?|\d+ ?%|\d+ ?± ?[\d.,]+"
_THREE_GROUPS = re.compile(
    rf"\b(?:among|across|between)(?: the| all)* {_MANY} (?!(?:and|to|weeks|months|days|years)\b)\w+"
    rf"|\b{_MANY}[- ](?:[a-z-]+ )?(?:groups|arms|conditions|treatments|diets|doses|categories)\b"
    rf"|(?<![\w.,])(?:(?:{_FIGURE})(?: [a-z/]{{1,6}})??(?:, and|,| and| vs\.?| versus) ){{2}}"
    rf"(?:{_FIGURE})"
)
_FOCUSED = re.compile(r"contrast|trend|pairwise|post[- ]?hoc|planned|tukey")
_SAMPLE_IN_WORDS = re.compile(
    rf"(?<![\w.,-])(\d{{2,6}}) (?:[a-z-]+ ){{0,2}}?(?:{PEOPLE.pattern})\b"
)


def read_sentence(pasted: str, given: Sample, mark: str | None) -> Reported:
    """What a text with one result reports."""
    text = Text(pasted, mark)
    if contrast := groups.contrast_in(text, given.unit):
        convert(contrast)  # so that an error quotes the text
        return contrast
    checked = [match[0] for match in text.take(_ASSUMPTION)]
    if checked:
        text.whole = text.rest
    found, spare_df = _findings(text, given)
    try:
        best, reported = result_of(found)
    except NoResultError:
        if checked:
            raise NoResultError(
                f"{quote(checked[0])} tests an assumption, and not an effect."
            ) from None
        raise
    _check_hypothesis(text.whole, best, reported)
    if best.kind == "p":
        _check_nothing_is_left(text, found, spare_df)
    convert(reported)
    return with_remarks(reported, [], _doubts(text.whole, reported))


def _findings(text: Text, given: Sample) -> tuple[Findings, tuple[float, ...]]:
    """Take the figures out of `text`, in the order that keeps their numbers apart."""
    words, p_values, tests = design_words(text.whole), take_p_values(text), take_statistics(text)
    if other := _OTHER_TEST.search(text.rest):
        raise ValueError(
            f"{quote(other[0])} is not among the forms that are read. Write a test with one "
            "degree of freedom as t(df) = …, F(1, df) = … or χ²(1) = …. One with more is an "
            "omnibus test: use the contrast of interest."
        )
    test, spare = tests.test, tests.spare_df
    sizes = take_sizes(text, test.n if test else None)
    if tests.correlation and not (test or tests.correlation.df or given.n) and sizes == Sizes():
        counted = _SAMPLE_IN_WORDS.findall(text.rest)
        sizes = Sizes(int(counted[0])) if len(counted) == 1 else sizes
    effect_sizes, counts = find_effect_sizes(text), groups.take_counts(text)
    estimates, means = take_estimates(text, bool(test or p_values)), groups.take_means(text)
    by_events = any(each.kind == "hazard ratio" for each in estimates)
    if counts and not (sizes.total or sizes.groups):
        a, n_1, c, n_2 = counts
        if by_events and words.unit != "events" and a + c > 3:
            words = DesignWords(unit="events", size=a + c)
        elif min(n_1, n_2) > 1:
            sizes = Sizes(groups=(n_1, n_2))
    found = Findings(
        _sample(sizes, given, words, test.error_df if test else None, by_events),
        test,
        words.test,
        tests.equivalent_z,
        tests.correlation,
        spare[0] if len(spare) == 1 and spare[0] > 4 else None,
        p_values,
        bool(STARS.search(text.whole)),
        estimates=estimates,
    )
    if not (by_events or tests.by_ranks):
        found.effect_sizes, found.means = effect_sizes, means
    if not by_events:
        found.counts, found.adjusted = counts, bool(_NOT_FROM_COUNTS.search(text.whole))
        found.percentages = groups.find_percentages(text)
    for effect in effect_sizes:
        text.rest = text.rest.replace(effect.label, "")
    return found, spare


def _sample(
    sizes: Sizes, given: Sample, words: DesignWords, df: float | None, by_events: bool
) -> Sample:
    stated = sizes.sample(given, words, df)
    repeated = words.groups == 1 or given.groups == 1 or words.test == "mixed"
    if df and given.n is None and stated.n and stated.n <= df and not repeated:
        raise ValueError(
            f"n = {stated.n} is too few for {df:g} degrees of freedom: give the total, or "
            f"write “n = {stated.n} per group” or “within participants”."
        )
    return sample_of(given, stated, words, df, by_events)


def _check_hypothesis(text: str, best: Quantity, reported: Reported) -> None:
    """The test must be one of a single effect against none."""
    if best.kind in ("p", "statistic") and _EQUIVALENCE.search(text):
        raise NoResultError(
            "it tests against a margin, not “no effect”: give the estimate's interval."
        )
    is_tested = best.kind in ("statistic", "se", "interval") or re.search(r"\bp ?=", text)
    if best.kind not in RATIOS and not is_tested and _PLANNED.search(text):
        raise NoResultError("it gives the effect that a study was planned for, and not a result.")
    named = re.search(rf"(?:{ASSUMPTIONS})[^.]*$", text.rstrip("."))
    if named and reported.form in ("p", "f", "chi2") and not re.search(_LEADS_ON, text):
        raise NoResultError(f"{quote(named[0])} tests an assumption, and not an effect.")
    if reported.form == "p" and not _FOCUSED.search(text) and (many := _THREE_GROUPS.search(text)):
        raise OmnibusError(f"its p-value compares three or more groups, {quote(many[0])}")


def _check_nothing_is_left(text: Text, found: Findings, spare_df: tuple[float, ...]) -> None:
    """A p-value must not stand in for a test or an interval that was not understood."""
    if spare_df and spare_df[0] > 1 and not found.estimates:
        raise ValueError(
            f"its df = {spare_df[0]:g} belongs to no statistic, and may be an omnibus test's. "
            f"For a t-test, write t({spare_df[0]:g}) = … with its value."
        )
    left = _UNEXPLAINED.search(text.rest)
    if left and not (left[0][0].isdigit() and re.search(r"median|iqr|range", text.rest)):
        raise ValueError(
            f"{quote(left[0])} is not understood, so the p-value may be for an omnibus test or "
            f"another effect. If it is for one contrast, give only {found.p_values[0].label}."
        )


def _doubts(text: str, reported: Reported) -> list[str]:
    doubts = []
    if reported.form == "counts" and re.search("fisher|yates|exact", text):
        doubts.append("The counts were tested by Pearson's χ², whose p is below the stated test's.")
    if reported.form == "p" and re.search(r"an(?:c)?ova", text):
        doubts.append("An ANOVA's p-value holds only if its effect has one degree of freedom.")
    survival = re.search(r"log-? ?rank|hazards? ratio|\bhr ?=", text)
    if survival and reported.form != "ci" and reported.sample.unit != "events":
        doubts.append(f"This is a test of survival times: {EVENTS}")
    return doubts
