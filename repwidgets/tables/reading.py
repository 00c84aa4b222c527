"""A table of studies, with each row converted or flagged."""

import math
from collections.abc import Mapping
from functools import partial
from typing import Any

import pandas as pd

from ..studies.parsing.headings import key
from . import files
from .columns import Table, check_mapping, header_score
from .export import check_version
from .matching import match, unread_qualifiers
from .names import SOURCES, kind_of, stage_of
from .rows import RowReader

_NUMBERS = ["t_o", "n_o", "t_i", "c", "f", "r_o", "r_i", "n_i", "t_r", "r_r", "n_r"]
_TESTS = ["nu_o", "nu_i", "nu_r", "groups_o"]
SSRP_COLUMNS = ["study", *_NUMBERS]
COLUMNS = [*SSRP_COLUMNS, "note", "problem", *_TESTS, "warning"]


def read_studies(
    source: Any,
    columns: Mapping[str, str | None] | None = None,
    *,
    encoding: str | None = None,
    sheet: str | None = None,
) -> pd.DataFrame:
    """Read a table with a row a study, from a path, bytes, a file object or a DataFrame.

    CSV, TSV, xlsx and Stata files are told apart by their content. The usual column names are
    known in any case, and `columns` maps ours to the others, or to None to leave one out.
    `encoding` and `sheet` are needed only where the automatic choice is wrong.

    The result has the columns of `load_ssrp`, NaN where the table gives no value, and more.
    `note` says what was assumed, and `problem` what could not be read ("" if nothing). `nu_o`,
    `nu_i` and `nu_r` are the degrees of freedom of t-tests, and `groups_o` counts the groups.
    `warning` repeats the notes that put a number in doubt. `attrs["columns"]` has the header that
    was used for each role, and `attrs["unused"]` the other headers.

    >>> studies = read_studies(b"Name;r;N;Planned n\\nA;0,3;50;97\\nB;0,4;3;80")
    >>> studies.c.tolist(), studies.problem[1]
    ([2.0, nan], 'N: n must be a whole number from 4 to 10¹², but got 3.')
    """
    mapping = check_mapping(columns)
    return convert(open_table(source, mapping, encoding, sheet), mapping)


def open_table(
    source: Any,
    mapping: Mapping[str, str | None],
    encoding: str | None = None,
    sheet: str | None = None,
) -> Table:
    """The header and the rows of `source`."""
    score = partial(header_score, mapping=mapping)
    table = Table.of(files.load(source, score, encoding, sheet), mapping)
    for position, name in enumerate(table.names):
        if key(name) == "exportversion":
            check_version(table.sample(position))
    return table


def convert(table: Table, mapping: Mapping[str, str | None]) -> pd.DataFrame:
    """The studies in `table`."""
    roles = match(table, mapping)
    reader = RowReader(table, roles, unread_qualifiers(table, roles, mapping))
    if "o" not in reader.stages or not reader.stages["o"].forms:
        raise ValueError(
            f"Found no original results. The columns are {table.listing()}. Needed is one of: "
            "result_o (text such as “t(38) = 2.5”), r_o with n_o, t_o (a z-value), t or F with "
            "df, p_o, d_o with n_o, estimate_o with se_o or an interval, or means with SDs. "
            "Name yours as in columns={'r_o': 'Their name'}."
        )
    found: dict[str, list[float | str]] = {name: [] for name in COLUMNS}
    for count, row in enumerate(table.rows, start=1):
        values = reader.read(row, count)
        for name, column in found.items():
            column.append(values.get(name, math.nan))
    studies = pd.DataFrame(found, index=table.sheet.index)
    studies = studies.astype(dict.fromkeys(_NUMBERS + _TESTS, float))
    used = {role: at for role, at in roles.items() if _is_used(role, reader)}
    taken = {*used.values(), reader.warning_at}
    studies.attrs["columns"] = {
        role: table.names[used[role]] for role in sorted(used, key=roles.__getitem__)
    }
    studies.attrs["unused"] = [name for at, name in enumerate(table.names) if at not in taken]
    return studies


def _is_used(role: str, reader: RowReader) -> bool:
    """Whether a column that we know has what it needs to play a part."""
    kind, stage = kind_of(role), reader.stages.get(stage_of(role))
    if not stage_of(role) or stage is None:
        return not stage_of(role)
    leads = {form.kind for form in stage.forms}
    if kind in ("se", "variance", "lower", "upper", "interval", "level"):
        return bool(leads - {"p", "r", "fvalue", "chi2", "m1", "events1"})
    for lead, parts in (
        ("m1", ("m2", "sd1", "sd2")),
        ("events1", ("events2", "others1", "others2")),
    ):
        if kind in parts:
            return lead in leads
    return kind in leads or kind not in SOURCES
