"""The tables in a program's output, whether tabs, spaces or ruled lines part their cells."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

from ..numerals import quote, tidy
from .headings import kind_in_output

_RULE = re.compile(r"[\s─━═=_+|:-]*|\W*(?:<\w+> *)+")  # or a tibble's types
_NO_ROW = re.compile(
    r"\s*(?:notes?\b|[a-z*]{1,3}\. \w|#|signif\. )|.*(?: = |\w: +[-\d.]+(?:\s|$))", re.IGNORECASE
)
_PIPE = re.compile(r"(?<![>\w])[|│]|[|│](?![tz]\|)(?<!\|[tz]\|)")
_WORD = re.compile(r"[\[(][-−\d.]+[,;] +[-−\d.]+[\])]|[<>] [.\d]\S*|\S+")
_NUMBER = re.compile(
    r"((?:[<>] ?)?-?[.,]?\d[\d.,]*(?:e[-+]?\d+)?|[\[(][-\d.]+[,;] ?[-\d.]+[\])])"
    r"(?: ?[*†]+|[a-d](?:,[a-d])*)?"
)
_LONGEST_LINE = 600  # a longer one is prose
_LONGEST_HEADING = 5  # words
_BY_ROW = ("r", "p", "n", "df", "t", "student")  # the kinds that a matrix has rows for
_SHIFTED = "the row {} does not fit its headings: a column may have shifted."


class Cell(NamedTuple):
    """A cell's text and its place: in characters, or in columns where those are marked."""

    text: str
    start: int
    end: int

    @property
    def number(self) -> str:
        """Its number, without stars or a footnote's letter; "" if it is none."""
        found = _NUMBER.fullmatch(tidy(self.text))
        return found[1] if found else ""

    def overlaps(self, other: "Cell") -> bool:
        return self.start < other.end and other.start < self.end


@dataclass(eq=False)
class Row:
    """A row's words, and its `numbers` and their `headings` by their kind."""

    label: str
    numbers: dict[str, str] = field(default_factory=dict)
    headings: dict[str, str] = field(default_factory=dict)
    misfit: bool = False

    def check(self) -> None:
        """Raise if its cells did not stand under the headings, or its test lacks its p-value."""
        tested = self.numbers.keys() & {"student", "t", "fvalue", "chi2"}
        if self.misfit or (tested and "p" in self.headings and "p" not in self.numbers):
            raise ValueError(_SHIFTED.format(quote(self.label)))


@dataclass(eq=False)
class Table:
    """The `rows` of one table, and the lines of its title and its notes."""

    title: str
    notes: str
    rows: list[Row]


def tables_in(text: str) -> Iterator[Table]:
    lines = [re.sub(r"^#[#>] ?", "", line).rstrip() for line in text.splitlines()]
    lines = [line for line in lines if len(line) <= _LONGEST_LINE and not _RULE.fullmatch(line)]
    runs = [(is_row, list(run)) for is_row, run in groupby(lines, _is_row)]
    blocks: list[tuple[list[str], list[str], list[str]]] = []  # title, header and body
    for at, (is_row, run) in enumerate(runs):
        above = runs[at - 1][1] if is_row and at else []
        count = next(
            (k for k, line in enumerate(reversed(above)) if not _is_header(line)), len(above)
        )
        if count:
            blocks.append((above[:-count], above[-count:], run))
        elif is_row and blocks:
            blocks[-1][2].extend(run)
    following = [title for title, _, _ in blocks[1:]] + [
        runs[-1][1] if runs and not runs[-1][0] else []
    ]
    for (title, header, body), after in zip(blocks, following, strict=False):
        own = " ".join(line for line in title if not _is_note(line))
        rows = _by_row(own, header[-1], body) or _by_column(header, body)
        yield Table(tidy(own), tidy(" ".join(filter(_is_note, after))), rows)


def _is_note(line: str) -> bool:
    return bool(re.match(r"\s*(?:notes?\b|[a-z*]{1,3}\. |\*|alternative)", line, re.IGNORECASE))


def _is_marked(line: str) -> bool:
    return "\t" in line or len(_PIPE.findall(line)) > 1


def _cells(line: str, marked: bool) -> list[Cell]:
    if marked:
        texts = line.split("\t") if "\t" in line else _PIPE.split(line)
        return [Cell(text.strip(), at, at + 1) for at, text in enumerate(texts) if text.strip()]
    return [Cell(word[0], *word.span()) for word in _WORD.finditer(_PIPE.sub(" ", line))]


def _headings(line: str) -> list[Cell]:
    """The cells of a header, where a heading that we know may have several words."""
    words = _cells(line, _is_marked(line))
    if _is_marked(line):
        return words
    found = []
    while words:
        spans = [words[:count] for count in range(min(_LONGEST_HEADING, len(words)), 1, -1)]
        joined = (
            Cell(line[span[0].start : span[-1].end], span[0].start, span[-1].end) for span in spans
        )
        known = (
            cell
            for cell in joined
            if "  " not in cell.text and cell.text[-1] not in "*<" and kind_in_output(cell.text)
        )
        found.append(next(known, words[0]))
        words = [word for word in words if word.start >= found[-1].end]
    return found


def _is_row(line: str) -> bool:
    marked = _is_marked(line)
    if not marked and _NO_ROW.match(line):
        return False
    numbers = sum(bool(cell.number) for cell in _cells(line, marked))
    return numbers > 0 and sum(bool(kind_in_output(cell.text)) for cell in _headings(line)) < 3


def _is_header(line: str) -> bool:
    if _is_marked(line) or (re.search(r"\S  +\S", line) and not _NO_ROW.match(line)):
        return True
    known = [bool(kind_in_output(cell.text)) for cell in _headings(line)]
    return sum(known) >= max(2, len(known) / 2) and "=" not in line


def _columns(header: list[str]) -> list[tuple[Cell, str]]:
    """The lowest heading of each column with its kind. Of two of a kind, one is passed over."""
    cells: list[Cell] = []
    for line in reversed(header):
        cells += [cell for cell in _headings(line) if not any(map(cell.overlaps, cells))]
    cells.sort(key=lambda cell: cell.start)
    kinds = [kind_in_output(cell.text) for cell in cells]
    if kinds.count("df") == 2 and "fvalue" in kinds:
        for kind in ("df1", "df2"):
            kinds[kinds.index("df")] = kind
    if "student" in kinds and "fvalue" in kinds:  # Levene's test, in SPSS
        at = kinds.index("fvalue")
        kinds[at : at + 2] = ["other"] * len(kinds[at : at + 2])
    if kinds.count("p") > 1:
        kinds = [
            "other" if kind == "p" and "one" in cell.text.lower() else kind
            for cell, kind in zip(cells, kinds, strict=True)
        ]
    return [
        (cell, "other" if kind in kinds[:at] and kind else kind)
        for at, (cell, kind) in enumerate(zip(cells, kinds, strict=True))
    ]


def _by_column(header: list[str], body: list[str]) -> list[Row]:
    """The rows of a table with a heading over each column."""
    columns, marked = _columns(header), _is_marked(header[-1])
    first = next(
        (at for at, (_, kind) in enumerate(columns) if kind and (at or kind != "other")), None
    )
    if first is None:
        return []
    headings = {kind: cell.text for cell, kind in columns if kind not in ("", "other")}
    rows, stub = [], ""
    for line in body:
        cells = _cells(line, marked)
        if not marked and cells[0].text.isdigit() and cells[1:] and not cells[1].number:
            del cells[0]  # the row's own number
        numbers = [cell for cell in cells if cell.number]
        placed = _placed(numbers, columns[first:], marked, aligned="  " in line.strip())
        row = Row(_label([cell for cell in cells if cell not in placed], marked), {}, headings)
        row.numbers = {kind: cell.number for cell, kind in placed.items() if kind in headings}
        row.misfit = any(
            cell not in placed and cell.start > columns[first][0].start for cell in numbers[1:]
        )
        if marked and cells[0].start and not cells[0].number:  # SPSS names a variable only once
            row.label = f"{stub} {row.label}".strip()
        else:
            stub = "" if cells[0].number else cells[0].text
        rows.append(row)
    return rows


def _label(cells: list[Cell], marked: bool) -> str:
    """The words of a row, with the whole number of a name such as "Week 12"."""
    ends = {cell.end + 1 for cell in cells if not (cell.number or marked)}
    return " ".join(
        cell.text
        for cell in cells
        if (cell.text.isdigit() and cell.start in ends)
        or not (cell.number or re.fullmatch(r"[*.]+|NaN", cell.text))
    )


def _placed(
    numbers: list[Cell], columns: list[tuple[Cell, str]], marked: bool, aligned: bool
) -> dict[Cell, str]:
    """The kind of the column in which each number stands. A row's own number stands in none."""
    if not marked and len(numbers) == len(columns):
        return {cell: kind for cell, (_, kind) in zip(numbers, columns, strict=True)}
    if marked or aligned:
        placed: dict[Cell, str] = {}
        for heading, kind in sorted(columns, key=lambda column: not column[1]):
            under = [cell for cell in numbers if cell.overlaps(heading) and cell not in placed]
            placed |= dict.fromkeys(under[-1:], kind)
        inside = [cell for cell in numbers if cell.end > columns[0][0].start and cell not in placed]
        if marked or not inside:
            return placed
    known = [kind for _, kind in columns if kind]
    if len(numbers) == len(columns) + 1:
        numbers, known = numbers[1:], [kind for _, kind in columns]
    return dict(zip(numbers, known + [""] * len(numbers), strict=False))


def _by_row(title: str, header: str, body: list[str]) -> list[Row]:
    """The cells of a matrix, whose rows are r, p and n for each variable; [] for another table."""
    marked, variable = _is_marked(header), ""
    found: dict[tuple[str, str], Row] = {}
    columns = _cells(header, marked)
    unnamed: Iterator[str] = iter(())  # SAS leaves the rows of p and n without a name
    for line in body:
        cells = _cells(line, marked)
        words = [cell.text for cell in cells if not cell.number and re.search(r"\w", cell.text)]
        named = [at for at in range(len(words)) if kind_in_output(" ".join(words[at:])) in _BY_ROW]
        if named:
            kind, words = kind_in_output(" ".join(words[named[0] :])), words[: named[0]]
        else:
            if words and "correlation coefficients" in title.lower():
                unnamed = iter(("r", "p", "n"))
            kind = next(unnamed, "")
        variable = " ".join(words) if words and kind == "r" else variable
        for cell in filter(lambda cell: cell.number and kind, cells):
            for column in [column for column in columns if column.overlaps(cell)][-1:]:
                row = found.setdefault(
                    (variable, column.text),
                    Row(f"{variable} and {column.text}".removeprefix(" and ")),
                )
                row.numbers[kind], row.headings[kind] = cell.number, kind
    rows = [
        row
        for row in found.values()
        if len(row.numbers) > 1 and row.numbers.keys() & {"r", "t", "student"}
    ]
    return rows if any("p" in row.numbers for row in rows) else []
