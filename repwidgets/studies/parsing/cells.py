"""The cells of one row, as numbers and words, and what is said about them."""

import re
from dataclasses import dataclass, field

from ..checks import FISHER_OFFSET, LARGEST_N, check_size
from ..numerals import read_number, tidy
from .text import Printed

_MISSING = {"", "na", "n/a", "n.a.", "#n/a", "#na", "<na>", "nan", "null", "none", "nil", "missing"}
_MISSING |= {".", "..", "-", "--", "?", "\\n"}
_NUMERIC = re.compile(r"[-+−<(]? ?[.,]?\d[\d.,]*(?:[eE][-+]?\d+)?\)?")
_PLAIN = re.compile(r"-?\d{0,15}\.?\d{1,25}")
_LAST_DIGITS = re.compile(r"(?:[.,·](\d+)|\d)(?:[eE]([-+]?\d{1,3}))?\D*$")
_SIGNED = {"t", "student", "value", "result", "r", "fisher", "estimate", "d", "g", "dz"}
_SIGNED |= {"lower", "upper", "m1", "m2"}


class _Uncomputed:
    def __str__(self) -> str:
        return "a formula"


UNCOMPUTED = _Uncomputed()
"""Stands for a workbook's formula that was saved without its value."""


class CellError(ValueError):
    """A fault in the column of this `kind`. The row may still be read in another form."""

    def __init__(self, kind: str, message: object) -> None:
        super().__init__(str(message))
        self.kind = kind


class RefusalError(CellError):
    """A fault that no other form of the same result can mend, such as an omnibus test."""


def is_missing(cell: object) -> bool:
    if not isinstance(cell, str):
        return cell is None
    return len(cell) < 99 and not cell[-1:].isdigit() and tidy(cell) in _MISSING


def looks_numeric(cell: object) -> bool:
    if isinstance(cell, str):
        return bool(_NUMERIC.fullmatch(cell.strip()))
    return isinstance(cell, int | float) and not isinstance(cell, bool)


@dataclass
class Remarks:
    """What is said about a row. Its `doubts` are among its `notes` too."""

    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)

    def doubt(self, text: str) -> None:
        if text not in self.doubts:
            self.notes.append(text)
            self.doubts.append(text)


@dataclass
class Cells:
    """The cells that one row fills for one stage, by kind."""

    given: dict[str, object]
    headers: dict[str, str]
    stems: dict[str, str]  # the headers as we know them, without their stage
    mark: str | None  # the table's decimal mark
    remarks: Remarks

    def __contains__(self, kind: str) -> bool:
        return kind in self.given

    def first(self, *kinds: str) -> str:
        """The first of `kinds` that is filled, or ""."""
        for kind in kinds:
            if kind in self.given:
                return kind
        return ""

    def text(self, kind: str) -> str:
        cell = self.given[kind]
        if cell is UNCOMPUTED:
            raise CellError(
                kind, "its formula has no saved value: open the file in Excel and save it again."
            )
        return str(cell)

    def words(self, kind: str) -> str:
        return tidy(self.text(kind)[:200]).removeprefix("'")

    def number(self, kind: str, *, count: bool = False) -> float:
        cell = self.given[kind]
        if (type(cell) is float or type(cell) is int) and abs(cell) < 1e300:
            return float(cell)
        text = self.text(kind)
        count = count or (self.mark == "," and kind in ("df", "df2"))  # as in 1.224
        if text.isdecimal() if count else _PLAIN.fullmatch(text):
            return float(text[:300])
        text = text.strip().removeprefix("'").rstrip("*†")
        if kind in ("f", "level") and text.endswith("%"):
            return self.read(kind, text[:-1]) / 100
        if kind in _SIGNED and re.fullmatch(r"[\d.,]+[-−]", text):  # as in accounts
            return -self.read(kind, text[:-1])
        if not (text.startswith("(") and text.endswith(")")):
            return self.read(kind, text, count=count)
        value = self.read(kind, text[1:-1], count=count)
        if kind not in _SIGNED or value <= 0:
            return value
        self.remarks.doubt(f"{self.headers[kind]}: {text} was read as negative, {-value:g}.")
        return -value

    def read(self, kind: str, text: str, *, count: bool = False) -> float:
        """A number that is part of a cell."""
        try:
            return read_number(text, self.mark, count=count)
        except ValueError as error:
            raise CellError(kind, error) from None

    def size(self, kind: str, least: int = FISHER_OFFSET + 1) -> int:
        """A count. A sample size with a fraction is an effective one, and is rounded."""
        size = self.number(kind, count=True)
        if least <= size <= LARGEST_N and size.is_integer():
            return int(size)
        if kind in ("n", "n1", "n2") and size > 10 and not size.is_integer():
            self.remarks.notes.append(f"{self.headers[kind]}: {size:g} was rounded to a whole n.")
            size = float(round(size))
        try:
            return check_size("groups" if kind == "groups" else "n", size, least)
        except ValueError as error:
            raise CellError(kind, error) from None

    def printed(self, kind: str, text: str | None = None) -> Printed:
        """A number, or the one in a part of its cell, with what its digits leave open."""
        value = self.number(kind) if text is None else self.read(kind, text)
        found = _LAST_DIGITS.search((text or self.text(kind))[:200])
        place = min(int(found[2] or 0) - len(found[1] or ""), 300) if found else -1
        half = 0.5 * 10.0 ** (place or -1)  # a spreadsheet shows 2.0 as 2
        return Printed(value, value - half, value + half)

    def label(self, kind: str) -> str:
        return f"{self.headers[kind]} = {self.text(kind).strip()[:40]}"
