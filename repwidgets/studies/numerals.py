"""Numbers as people write them: any dash, decimal commas, thousands separators, powers of ten."""

import math
import re
import unicodedata

_LOOKALIKES = str.maketrans(
    dict.fromkeys("‐‑‒–—―−﹘﹣－", "-")
    | dict.fromkeys("\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\ufeff", "")
    | {"’": "'", "≤": "<", "⩽": "<", "≥": ">", "⩾": ">", "¼": "="}  # PDFs often turn = into ¼
)
_PLAIN = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?")
_POWER_OF_TEN = re.compile(r" ?[x×*·] ?10 ?(?:\^|\*\*|(?=[-+])) ?\(?([-+]?) ?(\d+)\)?$")
_GROUPED = {
    mark: re.compile(rf"[-+]?[1-9]\d{{0,2}}(?:[{mark}]\d{{3}})+") for mark in (",", ".", " '")
}


def quote(text: object) -> str:
    """Users' text, shortened, to stand in a message."""
    text = " ".join(str(text)[:400].split())
    return f"“{text if len(text) <= 120 else text[:119] + '…'}”"


def tidy(text: str) -> str:
    """Lower case, single spaces, and plain characters in place of typographic ones."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text.translate(_LOOKALIKES)).translate(_LOOKALIKES)
        text = re.sub(r"(?<=\d)[·∙⋅](?=\d)(?!10[-^])", ".", text)
    return " ".join(text.lower().split())


def decimal_mark(text: str) -> str | None:
    """The decimal mark that a number proves to be in use, if it proves one."""
    marks = re.findall(r"[.,](?=\d)", text)
    if not marks or _GROUPED[marks[-1]].fullmatch(text.strip()):
        return None
    return str(marks[-1])


def read_number(text: str, mark: str | None = None, *, count: bool = False) -> float:
    """Read one number, where `mark` is the decimal mark used around it, if that is known.

    "1,234" is an error unless `mark` settles it or the number is a `count`.

    >>> read_number("−2,45"), read_number("1.234,5"), read_number("1,234", count=True)
    (-2.45, 1234.5, 1234.0)
    """
    plain = tidy(text)
    if count and mark != "." and _GROUPED["."].fullmatch(plain):
        if mark is None and plain.endswith(".000") and plain.count(".") == 1:
            raise ValueError(_ambiguous(text, "."))
        plain = plain.replace(".", "")
    if not _PLAIN.fullmatch(plain):
        plain = re.sub(r"^([-+]) ", r"\1", plain)
        plain = _POWER_OF_TEN.sub(r"e\1\2", re.sub(r"^10 ?\^? ?- ?(?=\d+$)", "1e-", plain))
        if _GROUPED[","].fullmatch(plain) and plain.count(",") == 1 and mark != ",":
            if mark is None and not count:
                raise ValueError(_ambiguous(text, ","))
            plain = plain.replace(",", "")
        plain = _without_separators(plain)
    if not _PLAIN.fullmatch(plain) or not math.isfinite(float(plain)):
        raise ValueError(f"{quote(text)} is not a number.")
    return float(plain)


def _without_separators(text: str) -> str:
    whole, fraction = text, ""
    last = max(text.rfind("."), text.rfind(","))
    if last >= 0 and text.count(text[last]) == 1:
        whole, fraction = text[:last], "." + text[last + 1 :]
    if any(grouped.fullmatch(whole) for grouped in _GROUPED.values()):
        whole = re.sub("[., ']", "", whole)
    return whole + fraction


def _ambiguous(text: str, mark: str) -> str:
    text = text.strip()
    decimal = f"{float(tidy(text).replace(' ', '').replace(',', '.')):g}"
    return (
        f"{quote(text)} could be {decimal} or {text.replace(mark, '')}: write it as one of those."
    )
