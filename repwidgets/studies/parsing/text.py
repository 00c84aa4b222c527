"""A pasted text in one spelling, from which each quantity is taken out as it is understood."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from ..numerals import decimal_mark, quote, read_number, tidy

_EXPONENT = r"(?:e[-+]?\d+| ?[x×*·] ?10 ?(?:\^|\*\*|(?=[-+])) ?\(?[-+]? ?\d+\)?)"
NUMBER = rf"(?:10 ?\^? ?-\d+|(?:[-+] ?)?[.,]?\d+(?:[.,']\d+)*{_EXPONENT}?)"
START = r"(?<![\w^'])"
TAKEN = "§"  # stands where something was understood

_BROKEN_OFF = re.compile(r"[.,]? \d+(?![\d.]* ?%)| [.,]\d|[/:]\d|[a-z]\d")  # after a whole number
_RANGE = re.compile(r"(?: ?- ?| to )-?\d*[.,]\d+(?! ?%)")
_VALUES = re.compile(rf"[=<>] ?({NUMBER})")
_PROOFS = {
    ".": re.compile(r"(?<![\w.,])0?\.\d|\d\.\d\d?(?!\d)"),
    ",": re.compile(r"(?<![\d.,])0,\d"),
}
_DF = r"\d[\d.]{0,9}"
_MARKUP = r"</?(?:i|b|em|strong|su[bp])>|[$\\{}§]|(?<![\d*])\*+|(?<!\w)_|_(?![a-z\d{])"
# (what the text must hold for a rewrite to be tried, the pattern, its replacement)
_REWRITES = [
    ("&", r"&lt;", "<"),
    ("&", r"&gt;", ">"),
    ("", r"(?<![\d*])(?:\*{1,4}|[†‡]) ?(?=p(?:[- ]values?)? ?<)", " significance level "),
    ("", _MARKUP, ""),
    ("m/z", rf"m/z ?[=:]? ?{NUMBER}", "m/z"),
    ("fold", r"log ?_?\d{0,2}[- (]fold[- ](?:change|difference)", "coefficient"),
    ("fold", r"fold[- ](?:change|difference|increase|decrease)", "ratio"),
    ("+", r"\+ ?/ ?-", "±"),
    ("per", r" ?per ?cent\b", "%"),
    ("welch", r"\bt[_ ]?welch ?(?=\()", "welch t"),
    # Subscripts that were pasted as plain digits: t38, F1,38 and χ21.
    (
        "",
        rf"(?<!\w)(t ?(?=\d\d|[3-9])|f ?(?=\d+ ?, ?\d)|χ2 ?(?=\d))"
        rf"({_DF}(?: ?, ?{_DF})?)(?= ?[=<>])",
        r"\1(\2)",
    ),
    (" on ", r" on (\d+) and (\d+) (?:df|degrees of freedom)", r", df = \1, \2"),
    ("<", r"= ?<", "<"),
    ("exp", r"exp ?\((?:b|β|beta)\)", "odds ratio"),
    ("exp", r"exp ?\(coef\w*\)", "hazard ratio"),
    (
        "l",
        r"(?<!\w)(?:log|ln)[- (]{0,2}"
        r"(?:or|rr|hr|odds(?: ratio)?|(?:risk|hazard|rate) ratio)\)?(?![a-z])",
        "coefficient",
    ),
    ("interval", r"(?:confidence|credible) intervals?(?: ?[(\[]c[ri]i?[)\]])?", "ci"),
    ("c", r"\b(?:c\.i\.|cri\b|cis\b|cl\b|ic(?= ?9\d)|confidence limits)", "ci"),
    ("ci", r"(?<![a-z])ci ?[_(]?(\d\d(?:\.\d)?) ?%\)?(?! ?(?:to|[-,;]) ?[-\d.]+ ?%)", r"\1% ci"),
    ("ci", r"(?<![a-z])ci_?(9[059])(?=[ :=(\[])", r"\1% ci"),
    # A heading before its numbers: OR (95% CI): 0.58 (0.39, 0.86).
    ("ci", rf"[(\[](\d\d ?% ?ci)[)\]][ :=,]*(?:was |of )?({NUMBER}%?) ?[(\[]", r"\2 (\1 "),
    ("±", rf"± ?(se|sem|sd)\b[ :=,]*({NUMBER}) ?±", r"\2 ± \1"),
]
_COMPILED = [(needed, re.compile(pattern), new) for needed, pattern, new in _REWRITES]
_LOST_SIGN = re.compile(r"[\x00-\x08\x0e-\x1f\ue000-\uf8ff\ufffd] ?\.?\d+[.,]?\d*")
_LOST_EXPONENT = re.compile(
    rf"{START}(?:p|se|b|β|beta)\S{{0,7}} ?[=<] ?[-\d.]{{1,12}}(?: ?[x×] ?10 ?|e )\d+"
)
_SUBSCRIPT = re.compile("(?<![₀-₉,.])(?=[₀-₉])")


@dataclass(frozen=True)
class Printed:
    """A printed number, with the least and the most that would be rounded to it."""

    value: float
    low: float
    high: float

    @classmethod
    def of(cls, digits: str, mark: str | None) -> "Printed":
        """Read `digits`, where `mark` is the decimal mark around them, if it is known.

        >>> Printed.of("0.30", None)
        Printed(value=0.3, low=0.295, high=0.305)
        """
        value = read_number(digits, mark)
        mantissa = re.match(r"[-+ ]*[\d.,']*", digits)
        figures = re.sub(r"\D", "", mantissa[0] if mantissa else "")
        if int(figures or 0):
            half = abs(value) / int(figures) / 2
        else:
            half = 0.5 * 10.0 ** -len(re.split("[.,]", digits + ".")[1])
        if re.fullmatch(r"10 ?\^? ?-\d+", digits):
            half = value / 2
        return cls(value, value - half, value + half)


class Text:
    """`whole` is the text, in lower case without markup; `rest` is what is not yet understood."""

    def __init__(self, pasted: str, mark: str | None) -> None:
        text = tidy(pasted if pasted.isascii() else _SUBSCRIPT.sub("_", pasted))
        for needed, pattern, new in _COMPILED:
            if needed in text:
                text = pattern.sub(new, text)
        if lost := _LOST_SIGN.search(pasted) or _LOST_EXPONENT.search(text):
            shown = "".join(each if each.isprintable() else "?" for each in lost[0])
            raise ValueError(f"{quote(shown)} seems to have lost a sign in copying: type it again.")
        self.pasted = pasted
        self.whole = self.rest = text
        marks = {decimal_mark(value) for value in _VALUES.findall(text)} - {None}
        marks = marks or {mark for mark, proof in _PROOFS.items() if proof.search(text)}
        self.mark = marks.pop() if len(marks) == 1 else mark

    def take(self, pattern: re.Pattern[str]) -> Iterator[re.Match[str]]:
        """Each match of `pattern` in the rest, which then no longer holds it."""
        for match in pattern.finditer(self.rest):
            self.remove(*match.span())
            yield match

    def drop(self, pattern: re.Pattern[str]) -> bool:
        """Take the matches of `pattern` out, and say whether there were any."""
        return bool(list(self.take(pattern)))

    def remove(self, start: int, end: int) -> None:
        self.rest = self.rest[:start] + TAKEN * (end - start) + self.rest[end:]

    def number(self, match: re.Match[str], group: int | str) -> Printed:
        """The number in a group of `match`."""
        digits = match[group]
        if not re.search("[.,]", digits) and _BROKEN_OFF.match(self.whole, match.end(group)):
            raise ValueError(f"it is unclear where the number {digits} ends.")
        if span := _RANGE.match(self.whole, match.end(group)):
            raise ValueError(f"{digits}{span[0]} is a range of results: keep the one to replicate.")
        return Printed.of(digits, self.mark)
