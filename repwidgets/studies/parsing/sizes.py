"""The sample sizes that a text states. An n is a total only if nothing makes it one group's."""

import re
from dataclasses import dataclass

from ..checks import check_size, count_of
from ..design import Sample
from ..numerals import read_number
from .design_words import DesignWords
from .text import START, Text

_SIZE = r"\d{1,3}(?: \d{3})+(?![\d.%])|\d+(?:[.,']\d+)*"
_EACH = r"(?:group|arm|cell|condition|treatment)s?\b"
_PER_GROUP = re.compile(
    rf"{START}(?:n_?1 ?= ?n_?2 ?= ?(?P<both>{_SIZE})"
    rf"|(?:n ?= ?|(?<![.,]))(?P<before>{_SIZE}) ?(?:[a-z]+ )?(?:/ ?|per |in each |for each ){_EACH}"
    rf"|n ?= ?(?P<each>{_SIZE}) (?:[a-z]+ )?each\b"
    rf"|(?:(?:per|each) {_EACH},? \(?n|n ?(?:per |/){_EACH}) ?= ?(?P<after>{_SIZE}))"
)
# A number after n is a second group's size only if it counts nothing else, as in "n = 20 and 22".
# "N = 120, 60 women" has a total. "n = 20 and 22 mice" or a third number leaves the size open.
_WHOLE = r"\d+(?![\d.,]*(?: ?%|\d))"
_PEOPLE = r"(?: (?:participants|patients|subjects|controls))?"
_ALONE = rf"{_WHOLE}{_PEOPLE}(?! ?(?!respectively|in |for |and \d|\w+ ?[=<])[a-z×])"
_COMMA = r",(?! ?(?:(?:19|20)\d\d|\d+ (?:in|for|\w+s)\b))"  # not before a year, or a part of n
_N = re.compile(
    rf"{START}n(?:_?(?P<which>[12]|total|obs))? ?[=:] ?(?P<size>{_SIZE})"
    rf"(?: ?(?:vs\.? ?|(?:and|[+&]|{_COMMA}) ?(?={_ALONE}))(?P<other>{_WHOLE}))?"
    rf"(?P<part>,? ?(?:and|[+&x×]) ?{_WHOLE}|, {_ALONE}"
    r"| ?(?:/|-\d|k\b|(?:\w+ )?(?:per|for both|in both)\b))?"
)
_OF_A_SHARE = re.compile(r"% ?[(\[,;] ?$")
_GROUP_BEFORE = re.compile(rf"(?:{_EACH}|controls?|vs\.?|versus|than)[^()]{{0,20}}\([^()]*$")
_GROUP_AFTER = re.compile(r"[^()]{0,40}\) ?(?:[a-z]+ ){0,4}(?:vs\b|versus|than\b|compared)")


@dataclass(frozen=True)
class Sizes:
    """A `total`, the sizes of two `groups`, or the size of `each` group."""

    total: int | None = None
    groups: tuple[int, ...] | None = None
    each: int | None = None

    def sample(self, given: Sample, words: DesignWords, df: float | None) -> Sample:
        """The sample that these sizes describe, for a test with `df`."""
        if self.each and not self.total:
            return self._equal_groups(self.each, given, words, df)
        if self.groups and words.groups != 1 and given.groups != 1:
            n = sum(self.groups)
            if (
                self.total in (None, n)
                and given.n in (None, n)
                and (df is None or df < n <= 4 * df)
            ):
                return Sample(n, self.groups)
        return Sample(self.total)

    @staticmethod
    def _equal_groups(each: int, given: Sample, words: DesignWords, df: float | None) -> Sample:
        count = count_of(given.groups) if given.groups else words.groups
        if count is None and given.n and given.n > each and given.n % each == 0:
            count = given.n // each
        if count is None and df and each > 1 and (df / (each - 1)).is_integer():
            count = int(df / (each - 1))
        count = count or 2
        return Sample(count * each, (each,) * count if 1 < count <= 100 else None)


def take_sizes(text: Text, total: int | None) -> Sizes:
    """Take the sizes out of `text`. A `total` from inside χ²(1, N = 251) outranks the others."""

    def size(digits: str) -> int:
        return check_size("n", read_number(digits, text.mark, count=True), least=1)

    each = set()
    if re.search(r"per|each|/|n_?2", text.rest):
        each = {size(next(filter(None, match.groups()))) for match in text.take(_PER_GROUP)}
    plain: list[int] = []
    parts: list[int] = []
    for match in text.take(_N):
        before, after = text.whole[: match.start()][-60:], text.whole[match.end() :]
        # In "37% (n = 44)", n may count the events. In "37% vs 23%, n1 = 120" it cannot.
        listed = match["which"] and not before.rstrip().endswith(("(", "["))
        if match["part"] or (_OF_A_SHARE.search(before) and not listed):
            continue
        if match["other"]:
            parts += [size(match["size"]), size(match["other"])]
        elif (
            match["which"] in ("1", "2")
            or _GROUP_BEFORE.search(before)
            or _GROUP_AFTER.match(after)
        ):
            parts.append(size(match["size"]))
        else:
            plain.append(size(match["size"]))
    every = parts + plain
    if len(every) == 3 and 2 * max(every) == sum(every):
        total = total or max(every)
        every.remove(max(every))
    elif len(plain) == 1 and (not parts or plain[0] > 2 * max(parts)):
        total, every = total or plain[0], parts
    elif len(plain) == 1 and len(parts) == 2 and plain[0] > sum(parts):
        every = parts  # the N is from before some were excluded
    elif len(every) == 2 and max(every) in plain and _is_total(text, max(every), min(every)):
        total, every = total or max(every), []
    groups = tuple(every) if len(every) == 2 else None
    return Sizes(total, groups, each.pop() if len(each) == 1 else None)


def _is_total(text: Text, larger: int, smaller: int) -> bool:
    """Whether the two are written as a whole and its part: N = 80, n = 12."""
    written = re.findall(r"\b([Nn])[\s*_]*[=:]\s*(\d+)", text.pasted.replace(",", ""))
    return larger > smaller and sorted(written) == [("N", str(larger)), ("n", str(smaller))]
