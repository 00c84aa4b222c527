"""What the words around a result say about its sample: groups, unit and kind of test."""

import math
import re
from typing import NamedTuple

from ..checks import Groups, count_of
from ..design import PARTICIPANTS, Sample

_NUMERALS = "one two three four five six seven eight nine ten eleven twelve".split()  # noqa: SIM905
_NOT = r"(?<![\w-])(?<!not )(?<!non )"
_PAIRED = re.compile(
    rf"{_NOT}(?:paired|matched[- ]pairs?|dependent[- ](?:samples?|t\b)|d_?z\b|signed[- ]ranks?)"
)
_ONE_GROUP = re.compile(
    rf"{_NOT}(?:within[- ](?:sub|part|person|group|design)|within ?(?:[,;:)]|\.?$)"
    r"|repeated[- ]measures?|(?:one|single)[- ](?:sample|group))"
)
_SAME_PEOPLE = re.compile(
    r"(?:^|[.;] |\b(?:when|among) )the same (?:\d+ )?"
    r"(?!result|analys|effect|pattern|test|model|finding|conclusion|trend|measure|item|stimul|\w+ence"
    r"|material|procedure|task|question|condition|holds|was|is\b|does|goes|applies)"
    r"(?:[a-z]+s|people|children|men|women|mice)\b"
)
_TWO_GROUPS = re.compile(
    r"welch|unequal variance|(?:two|2)[- ]samples?\b|independent[- ](?:samples?|groups?|t\b)"
    r"|unpaired|(?:not|non)[- ]paired"
)
_BETWEEN = re.compile(r"between[- ](?:sub|part|person|group)|between ?(?:[,;:)]|\.?$)")
_SPLIT_PLOT = re.compile(r"mixed[- ](?:\w+ )?(?:anova|ancova|design|factorial)|split[- ]plot")
_MIXED_MODEL = re.compile(r"mixed[- ](?:effects?|models?)|multi-?level|\bg?lmm\b|lmer|kenward")
_WELCH = re.compile(r"welch|unequal variance|satterthwaite")
_LEVELS = r"[2-9](?: ?\([^()]{1,80}\))?"
_FACTORIAL = re.compile(
    rf"(?<![\w.,=]){_LEVELS}(?:(?: ?[x×] ?|[- ]by[- ]){_LEVELS})+"
    r"(?![\d.,]?\d| (?:table|contingency))"
)
_CELLS = re.compile(
    rf"(?<![\w.,])(?<!= )({'|'.join(_NUMERALS[1:])}|[2-9]|1[0-6])[- ](?:equal )?"
    r"(?:cells|groups|arms)\b"
)
_COUNTED = re.compile(
    r"(?<![\w.,])(?<!of )(\d{1,3}(?:,\d{3})+|\d+) (clusters|events|pairs)\b"
    r"(?! (?:per|each|in each))"
)


class DesignWords(NamedTuple):
    """What a text says; None or "" for what it does not."""

    groups: int | None = None
    implied: bool = False  # a hint, which the df or the user may overrule
    unit: str = ""
    size: int | None = None  # of the unit
    test: str = "student"


def design_words(text: str) -> DesignWords:
    """The design that a tidied text describes. Words that disagree settle nothing."""
    paired = bool(_PAIRED.search(text))
    one = paired or bool(_ONE_GROUP.search(text))
    two, between = bool(_TWO_GROUPS.search(text)), bool(_BETWEEN.search(text))
    cells = _cells(text)
    groups, implied = None, False
    if _SPLIT_PLOT.search(text) or (one and (two or between)):
        paired = False
    elif one:
        groups = 1
    elif two:
        groups = 2
    elif cells or between:
        groups, implied = cells or 2, not (cells and between)
    elif _SAME_PEOPLE.search(text):
        groups, implied = 1, True
    counted = {(int(size.replace(",", "")), unit) for size, unit in _COUNTED.findall(text)}
    count, unit = counted.pop() if len(counted) == 1 else (None, "pairs" if paired else "")
    if unit == "pairs" and groups is None:
        groups, implied = 1, True
    test = "mixed" if _MIXED_MODEL.search(text) else "welch" if _WELCH.search(text) else "student"
    return DesignWords(groups, implied, unit, count, test)


def _cells(text: str) -> int | None:
    found = {
        int(word) if word.isdigit() else _NUMERALS.index(word) + 1 for word in _CELLS.findall(text)
    }
    for factors in _FACTORIAL.findall(text):
        levels = re.findall(r"\d", re.sub(r"\([^()]*\)", "", factors))
        found.add(math.prod(map(int, levels)))
    return found.pop() if len(found) == 1 else None


def sample_of(
    given: Sample, stated: Sample, words: DesignWords, df: float | None, by_events: bool
) -> Sample:
    """One sample from the user's arguments, the text's sizes and its words.

    `df` belongs to a t-test, and `by_events` marks a result whose precision comes from events.
    """
    n, unit = _size_and_unit(given, stated, words, df, by_events)
    if unit == "events":
        return Sample(n, given.groups, unit)
    groups, implied = words.groups, words.implied
    if implied and groups != 1 and df is not None and n == df + 1:
        groups = None
    if isinstance(stated.groups, tuple) and sum(stated.groups) == n and groups != 1:
        return Sample(n, _agreed(given.groups, stated.groups), unit)
    if given.groups is None:
        return Sample(n, groups, unit, implied)
    return Sample(n, _agreed(given.groups, None if implied else groups), unit)


def _size_and_unit(
    given: Sample, stated: Sample, words: DesignWords, df: float | None, by_events: bool
) -> tuple[int | None, str]:
    if given.unit not in (PARTICIPANTS, words.unit):  # the text's n may count something else
        return given.n or stated.n, given.unit
    if words.size and words.unit == "events":
        if by_events:
            return words.size, "events"
    elif words.size and given.n in (None, words.size) and (df or 0) < words.size:
        return words.size, words.unit
    if given.n and stated.n and given.n != stated.n and given.unit == PARTICIPANTS:
        raise ValueError(f"it says n = {stated.n}, but n = {given.n} was given.")
    paired = words.unit == "pairs" and words.groups == 1
    return given.n or stated.n, "pairs" if paired else given.unit


def _agreed(given: Groups | None, stated: Groups | None) -> Groups | None:
    if given is None or stated is None:
        return given or stated
    both_sizes = isinstance(given, tuple) and isinstance(stated, tuple)
    if count_of(given) != count_of(stated) or (both_sizes and given != stated):
        raise ValueError(f"it says groups = {stated}, but groups = {given} was given.")
    return stated if isinstance(stated, tuple) else given
