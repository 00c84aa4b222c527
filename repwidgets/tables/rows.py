"""From one row of a table to one study's numbers, notes and problems."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

from ..core.parameters import PARAMETERS
from ..planning.power_analysis import PowerAnalysis
from ..planning.spec import Assumptions
from ..studies.checks import FISHER_OFFSET
from ..studies.comparison import designs_differ, wald_scale
from ..studies.numerals import decimal_mark, quote
from ..studies.parsing.cells import UNCOMPUTED, CellError, Cells, Remarks, is_missing
from ..studies.parsing.headings import MAIN_KINDS, key
from ..studies.parsing.qualifiers import read_qualifiers
from ..studies.sizes import SizeScale
from ..studies.study import Study
from .columns import Table
from .delimited import joins_rows
from .directions import directed, later_z
from .export import unguard
from .forms import FORMS, Form, forms_for, read_result
from .matching import aliases
from .names import STAGES, alias_of, kind_of, stage_of
from .sheets import Row

Values = dict[str, float | str]

_SUMMARIES = {"total", "totals", "grand total", "sum", "mean", "average", "median"}
_SHARED = ("tails", "onetailed", "twotailed", "type", "design", "paired", "unit", "level")
_SIZES = ("n", "n1", "each")
_COST = "allocation_cost"  # which stands among a row's numbers until c is worked out
_BY_SIZES = (
    "The final result differs from the original in design, scale or precision. The table weighs "
    "the two by their sizes, so only its verdict on significance holds: use compare for the rest."
)


@dataclass(frozen=True)
class Stage:
    """A table's columns for one stage, by kind, and the forms that they allow."""

    positions: dict[str, int]
    headers: dict[str, str]
    stems: dict[str, str]
    forms: list[Form]

    @classmethod
    def of(cls, table: Table, roles: Mapping[str, int], stage: str) -> "Stage":
        positions = {kind_of(role): at for role, at in roles.items() if stage_of(role) == stage}
        known = aliases(table, {})
        if stage in ("i", "r") and positions:
            for kind in _SHARED:
                at = roles.get(f"{kind}_o")
                if at is not None and at in known and not known[at].staged:
                    positions.setdefault(kind, at)
        headers = {kind: table.names[at] for kind, at in positions.items()}
        stems = {}
        for kind, at in positions.items():
            alias = known.get(at) or alias_of(table.names[at])
            stems[kind] = alias.stem if alias else key(table.names[at])
        forms = forms_for(positions)
        if not forms and stage != "o":  # each row then says what its result lacks
            forms = [form for form in FORMS if form.kind in positions and form.kind in MAIN_KINDS]
        return cls(positions, headers, stems, forms)


class RowReader:
    """Reads the rows of one table. What all rows share is worked out once.

    `unread` are the positions of columns that may qualify a value but have no role.
    """

    def __init__(self, table: Table, roles: Mapping[str, int], unread: list[int]) -> None:
        self._table, self._unread = table, unread
        self._name_at = roles.get("study")
        stages = {stage: Stage.of(table, roles, stage) for stage in STAGES}
        self.stages = {
            name: stage
            for name, stage in stages.items()
            if stage.forms or any(kind in stage.positions for kind in _SIZES)
        }
        self._design = Stage.of(table, {role: roles[role] for role in "cf" if role in roles}, "")
        self._mark = _decimal_mark(table, roles)
        is_ours = {"t_o", "note", "problem", "warning"} <= set(table.names)
        self.warning_at = table.names.index("warning") if is_ours else None

    def read(self, row: Row, count: int) -> Values:
        name = _name(_cell(row, self._name_at)) or f"Study {count}"
        if problem := self._misshapen(row, name):
            return {"study": name, "note": "", "problem": problem, "warning": ""}
        remarks = Remarks()
        if self._table.sheet.guessed_encoding and not name.isascii():
            guess = self._table.sheet.guessed_encoding
            remarks.notes.append(
                f"The name was read as {guess}. If it looks wrong, save the file as UTF-8."
            )
        if self.warning_at is not None and not is_missing(earlier := _cell(row, self.warning_at)):
            remarks.doubt(unguard(str(earlier)))
        numbers = self._results(row, remarks)
        if "t_o" not in numbers and not remarks.problems:
            remarks.problems.append("The original result is missing.")
        cost = numbers.pop(_COST, 1.0)
        if self._design.positions or "n_r" in numbers:
            numbers |= _design(self._cells(row, self._design, remarks), numbers, cost)
        return {
            **numbers,
            "study": name,
            "note": " ".join(remarks.notes),
            "problem": " ".join(remarks.problems),
            "warning": " ".join(remarks.doubts),
        }

    def _cells(self, row: Row, stage: Stage, remarks: Remarks) -> Cells:
        given = {}
        for kind, at in stage.positions.items():
            cell = row[at] if at < len(row) else None
            if not is_missing(cell) or (kind == "direction" and cell == "-"):
                given[kind] = cell
        return Cells(given, stage.headers, stage.stems, self._mark, remarks)

    def _results(self, row: Row, remarks: Remarks) -> dict[str, float]:
        numbers: dict[str, float] = {}
        original = None
        for name, stage in self.stages.items():
            cells = self._cells(row, stage, remarks)
            try:
                said = read_qualifiers(cells)
                if said.n:
                    numbers[f"n_{name}"] = said.n
                found = read_result(cells, said, stage.forms)
                if found is None:
                    continue
                study, form = found
                if study.n:
                    numbers.setdefault(f"n_{name}", study.n)
                if form.depends_on:
                    self._doubt_unread(row, remarks)
                if name == "o":
                    original = study = directed(cells, study)
                    numbers |= _numbers(name, study, study.z)
                elif original:
                    numbers |= _numbers(name, study, later_z(cells, original, study))
                    numbers.setdefault(_COST, _allocation_cost(original, study))
                    if name == "r" and not _follows_sizes(original, study, numbers[_COST]):
                        remarks.doubt(_BY_SIZES)
            except CellError as error:
                message = f"{stage.headers.get(error.kind, f'{error.kind}_{name}')}: {error}"
                if name == "r" and error.kind == "result":  # no power depends on it
                    remarks.doubt(f"The final result is left out. {message}")
                else:
                    remarks.problems.append(message)
                if "n" in cells and error.kind != "n":
                    numbers |= _size_alone(cells, name)
        return numbers

    def _doubt_unread(self, row: Row, remarks: Remarks) -> None:
        for at in self._unread:
            if not is_missing(_cell(row, at)):
                remarks.doubt(
                    f"{self._table.names[at]}: {quote(row[at])} was not read, and may change what "
                    "the result means."
                )

    def _misshapen(self, row: Row, name: str) -> str:
        """Why a row cannot be read as one study at all."""
        delimiter, width = self._table.sheet.delimiter, len(self._table.names)
        lowered = name.lower()
        if lowered.rstrip(":") in _SUMMARIES:
            return "This row sums up others: it is no study."
        if lowered in ("(intercept)", "_cons"):
            return "This row is a model's intercept: it is no effect."
        if not delimiter:
            return ""
        if len(row) > width and not all(map(is_missing, row[width:])):
            text = quote(delimiter.join(row))
            return f"More cells than headers in {text}: quote the text that holds a separator."
        if "\n" in "".join(row) and any(joins_rows(cell, delimiter, width) for cell in row):
            return "A stray quotation mark seems to join several rows into this one: remove it."
        return ""


def _size_alone(cells: Cells, stage: str) -> dict[str, float]:
    try:
        return {f"n_{stage}": replace(cells, remarks=Remarks()).size("n")}
    except CellError:
        return {}


def _decimal_mark(table: Table, roles: Mapping[str, int]) -> str | None:
    wordy = ("study", "result", "n", "n1", "n2", "each", "test", "type", "design", "interval")
    cells = [
        cell
        for role, position in roles.items()
        if kind_of(role) not in wordy
        for cell in table.cells(position, 1000)
        if isinstance(cell, str) and len(cell) < 50
        if not (kind_of(role) == "df" and "fvalue_o" in roles)
    ]
    used = set(map(decimal_mark, cells)) - {None}
    if not used and table.sheet.delimiter == ";" and not any("." in cell for cell in cells):
        used = {","}
    return used.pop() if len(used) == 1 else None


def _numbers(stage: str, study: Study, z: float) -> dict[str, float]:
    numbers = {f"t_{stage}": z}
    if study.r is not None:
        numbers[f"r_{stage}"] = math.copysign(study.r, z)
    if study.t is not None and study.df is not None:
        numbers[f"nu_{stage}"] = study.df
    if stage == "o" and study.design and not study.on_fishers_scale:
        numbers["groups_o"] = study.design.groups
    return numbers


def _allocation_cost(original: Study, later: Study) -> float:
    """The participants that the later result's ratio of groups needs for each in the original's."""
    if original.n is None or later.design is None or later.design.sizes is None:
        return 1.0
    return PowerAnalysis.of(original, None, Assumptions()).as_allocated(later).cost


def _follows_sizes(original: Study, later: Study, cost: float) -> bool:
    """Whether the two results are on one scale, with precisions in the ratio of their sizes."""
    if original.n is None or later.n is None or original.bound or later.bound:
        return True  # which the row says already
    if designs_differ(original, later):
        return False
    one, other = wald_scale(original), wald_scale(later)
    if {one.kind, other.kind} - {"log", "plain"}:
        return True
    ratio = (one.se / other.se) ** 2 / (later.n / original.n / cost)
    return one.name == other.name and 0.6 < ratio < 1 / 0.6


def _design(cells: Cells, numbers: Mapping[str, float], cost: float) -> dict[str, float]:
    """c and f, as given or else from the sample sizes."""
    n_o, n_i, n_r = (numbers.get(name, math.nan) for name in ("n_o", "n_i", "n_r"))
    scale = SizeScale(
        n_o * cost, FISHER_OFFSET if "r_o" in numbers and "nu_o" not in numbers else 0
    )
    given = {name: _parameter(cells, name) for name in cells.given}
    if given.get("c", 0) > 0 and math.isnan(n_r):
        n_r = max(scale.n(given["c"]), scale.offset + 1e-9)
    design = {"c": scale.c(n_r), "f": scale.f(n_i, n_r)}
    for name, value in given.items():
        if abs(value - design[name]) > 0.1 * design[name] + 0.01:
            cells.remarks.doubt(
                f"{name} = {value:g} is used, but the sizes give {design[name]:.3g}."
            )
    design |= given
    if design["f"] > 1:
        cells.remarks.problems.append(f"The interim sample ({n_i}) is larger than the final one.")
        del design["f"]
    return design


def _parameter(cells: Cells, name: str) -> float:
    try:
        value = cells.number(name)
        if PARAMETERS[name].outside(value):
            raise ValueError(PARAMETERS[name].complaint(value))
    except ValueError as error:
        cells.remarks.problems.append(f"{cells.headers[name]}: {error}")
        return math.nan
    return value


def _cell(row: Row, at: int | None) -> object:
    return row[at] if at is not None and at < len(row) else None


def _name(cell: object) -> str:
    if isinstance(cell, float) and cell.is_integer():
        cell = int(cell)
    return "" if cell is None or cell is UNCOMPUTED else unguard(str(cell).strip())
