"""A sheet's header, and the columns under it."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import zip_longest

from ..studies.numerals import quote
from ..studies.parsing.cells import is_missing, looks_numeric
from ..studies.parsing.headings import key
from .names import METAFOR, ROLES, alias_of
from .sheets import HEAD, Row, Sheet, check_extent


def _spaced(cell: object) -> str:
    return "" if cell is None else " ".join(str(cell).split())


def check_mapping(columns: Mapping[str, str | None] | None) -> dict[str, str | None]:
    """The user's choice of columns, by role."""
    if not isinstance(columns, Mapping | None):
        raise ValueError(
            f"columns must be a dict such as {{'r_o': 'Their name'}}, but got {columns!r}."
        )
    mapping = {}
    for given, name in (columns or {}).items():
        alias = alias_of("t_o" if key(given) in ("t", "tvalue") else given)
        if alias is None:
            ours = ", ".join(role for role in ROLES if not role.endswith(("_i", "_r")))
            raise ValueError(
                f"columns has the unknown key {given!r}. It maps our names to yours, as in "
                f"{{'r_o': 'Their name'}}, and ours are: {ours}. For the interim and the final "
                "result, they end in _i and _r."
            )
        mapping[alias.role] = name
    return mapping


def header_score(row: Row, mapping: Mapping[str, str | None]) -> int:
    """How much `row` looks like the header, by the cells that the user named or we know."""
    cells = row[:2000]
    keys = set(map(key, cells))
    named = keys & {key(name) for name in mapping.values() if name}
    known = {alias.role: key(cell) for cell in cells if (alias := alias_of(cell))}
    known |= {name: name for name in keys & METAFOR.keys() - set(known.values())}
    telling = sum(len(name) != 2 or name == "zo" for role, name in known.items() if role != "study")
    if len(known) < 2 and not telling:  # a title, or a cell such as "NO"
        return 2 * len(named)
    return 2 * len(named) + max(len(known) - 2 * any(map(looks_numeric, cells)), 0)


def _under_groups(above: Row, header: Row) -> Row:
    """A header with the words of a row above it, such as "Original" over several columns."""
    stages = ("original", "interim", "replication", "final")
    if sum(key(cell).removesuffix("study") in stages for cell in above) < 2:
        return header
    group, merged = "", []
    for over, cell in zip_longest(above, header):
        group = key(over).removesuffix("study") or group
        merged.append(f"{group.capitalize()} {_spaced(cell)}" if group in stages else cell)
    return merged


@dataclass(frozen=True)
class Table:
    """A sheet, split into its header and its rows."""

    sheet: Sheet
    names: list[str]  # unique: a repeated header gets "(2)"
    rows: list[Row]

    @classmethod
    def of(cls, sheet: Sheet, mapping: Mapping[str, str | None]) -> "Table":
        if not sheet.rows:
            raise ValueError("The file is empty.")
        head = sheet.rows[: HEAD if sheet.index is None else 1]

        def fit(at: int) -> tuple[int, int]:
            words = sum(bool(key(cell)) and not looks_numeric(cell) for cell in head[at])
            return header_score(head[at], mapping), words

        at = max(range(len(head)), key=fit)
        check_extent(len(sheet.rows) - at - 1, 0)
        seen: Counter[str] = Counter()
        names = []
        header = _under_groups(head[at - 1], head[at]) if at else head[at]
        for position, cell in enumerate(header, start=1):
            name = _spaced(cell) or f"Column {position}"
            seen[name] += 1
            names.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
        return cls(sheet, names, sheet.rows[at + 1 :])

    def cells(self, position: int, most: int | None = None) -> list[object]:
        return [row[position] if position < len(row) else None for row in self.rows[:most]]

    def sample(self, position: int) -> list[object]:
        """The cells that are not missing among a column's first thousand."""
        return [cell for cell in self.cells(position, 1000) if not is_missing(cell)]

    def listing(self) -> str:
        more = f" and {len(self.names) - 60} more" if len(self.names) > 60 else ""
        return ", ".join(map(quote, self.names[:60])) + more

    def find(self, name: str) -> int:
        for form in (_spaced, key):
            found = [k for k, own in enumerate(self.names) if form(own) == form(name)]
            if len(found) == 1:
                return found[0]
        raise ValueError(f"There is no column {quote(name)}. The columns are {self.listing()}.")
