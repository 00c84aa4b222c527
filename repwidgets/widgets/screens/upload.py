"""Bringing a table of one's own into a project, and taking the results out."""

from collections.abc import Callable

import pandas as pd
from ipywidgets import Box, Button, Dropdown, FileUpload
from markupsafe import Markup
from traitlets import Bunch

from ...studies.numerals import quote
from ...studies.parsing.headings import MAIN_KINDS
from ...tables.columns import Table
from ...tables.export import to_csv
from ...tables.matching import match
from ...tables.names import ROLES, kind_of, stage_of
from ...tables.reading import convert, open_table
from .. import markup
from ..controls.containers import Fold
from ..controls.fields import dropdown
from ..parts import column, row, set_shown, text
from ..state.project import Project
from ..versions import helped, on_upload
from ..view import View

_MAIN_ROLES = ["study", "result_o", "r_o", "t_o", "n_o", "result_i", "r_i", "n_i", "n_r"]
_MOST_LISTED = 20
_MOST_UNUSED = 60


class Upload(View):
    """An upload button, a menu for each kind of column, the rows with problems, and the export."""

    def __init__(self, project: Project, results: Callable[[], pd.DataFrame]) -> None:
        super().__init__(project, project.model, project.start_model)
        self._project, self._results = project, results
        self._table: Table | None = None
        self._message, self._link = text(), text()
        self.button = FileUpload(
            accept=".csv,.tsv,.txt,.xlsx,.dta",
            description="Upload a table",
            **helped("Show your own studies."),
        )
        on_upload(self.button, self._receive)
        export = Button(
            description="Export results", icon="download", tooltip="Make a CSV file of all results."
        )
        export.on_click(self._export)
        self.menus: dict[str, Dropdown] = {}
        usual = [role for role in ROLES if kind_of(role) in MAIN_KINDS or not stage_of(role)]
        main = row(*map(self._menu, _MAIN_ROLES))
        self._more = row(*(self._menu(role) for role in usual if role not in _MAIN_ROLES))
        rare = [(label, role) for role, label in ROLES.items() if role not in self.menus]
        self._adder = dropdown(
            "wide",
            description="Add a menu for",
            tooltip="Match a rarer kind of column.",
            options=[("–", ""), *rare],
        )
        self._adder.observe(lambda change: self._add(change.new), "value")
        more = Fold("More columns", column(self._more, row(column(self._adder, kind="control"))))
        self._matching = column(main, more)
        set_shown(self._matching, False)
        hint = (
            "A CSV, TSV, xlsx or Stata file with a row a study. It needs the original result: "
            "as text such as “t(38) = 2.5”, or in columns such as r and n, or t and df. "
            "Many Jupyter servers drop an upload above "
            "10 MB; read such a file with read_studies."
        )
        self._failure = ""
        self._show(
            text("small", markup.paragraph(hint)),
            row(self.button, export, self._link),
            self._matching,
            self._message,
        )

    def _menu(self, role: str) -> Box:
        menu = self.menus[role] = dropdown(
            "wide",
            description=ROLES[role],
            tooltip="The column that holds this.",
            options=self._options(),
        )
        self._on_edit(menu, "value", self._rematch)
        return column(menu, kind="control")

    def _add(self, role: str) -> None:
        if role and role not in self.menus:
            self._more.children = (*self._more.children, self._menu(role))

    def _options(self) -> list[tuple[str, str]]:
        names = self._table.names if self._table else []
        return [("–", ""), *((name, name) for name in names)]

    def _receive(self, name: str, content: bytes) -> None:
        try:
            self._table = table = open_table(content, {})
        except ValueError as problem:
            self._settle(f"{name}: {problem}")
            return
        try:
            known = match(table, {})
        except ValueError:  # two columns could be the same thing, so the user matches them all
            known = {}
        with self._writing_parts():
            for role in known:
                self._add(role)
            for role, menu in self.menus.items():
                menu.options = self._options()
                menu.index = known.get(role, -1) + 1
        set_shown(self._matching, True)
        self._rematch()

    def _rematch(self, change: Bunch | None = None) -> None:
        if self._table is None:
            return
        try:
            studies = convert(
                self._table, {role: menu.value or None for role, menu in self.menus.items()}
            )
        except ValueError:
            self._settle("Choose the column with the original result. A correlation needs its n.")
        else:
            self._project.load(studies)
            self._settle("")

    def _settle(self, failure: str) -> None:
        self._failure = failure
        self._redraw()

    def _draw(self) -> None:
        self._link.value = ""  # an export is of the settings at the time
        table = self._project.studies
        if self._failure:
            kept = markup.paragraph("The other tabs still show the previous table.", "small")
            self._message.value = markup.join(markup.error(self._failure), kept)
            return
        self._message.value = markup.join(
            markup.paragraph(_tally(table)),
            _listed(table, "problem"),
            _listed(table, "warning"),
            _columns(table),
            _listed(table[table.note != table.warning], "note"),
        )

    def _export(self, button: Button) -> None:
        content = to_csv(self._results())
        self._link.value = markup.download("Save results.csv", "results.csv", content, "text/csv")


def _tally(table: pd.DataFrame) -> str:
    studies = "1 study" if len(table) == 1 else f"{len(table):,} studies"
    problems, warnings = (table.problem != "").sum(), (table.warning != "").sum()
    return f"{studies}, {problems:,} with a problem and {warnings:,} with a warning."


def _listed(table: pd.DataFrame, name: str) -> Markup:
    """The first studies that have a text in the column `name`."""
    rows = table[table[name] != ""]
    if rows.empty:
        return Markup()
    first = rows[["study", name]][:_MOST_LISTED].to_numpy()
    listed = [(study, markup.words(why)) for study, why in first]
    rest = f"The export lists all {len(rows):,}." if len(rows) > _MOST_LISTED else ""
    header = "Study", markup.words(name.capitalize())
    return markup.join(markup.table(header, listed), markup.paragraph(rest, "small"))


def _columns(table: pd.DataFrame) -> Markup:
    """Which of the file's columns were used for what, and which were not."""
    used, unused = table.attrs.get("columns"), table.attrs.get("unused", [])
    if not used:
        return Markup()
    rows = [(header, markup.words(ROLES[role])) for role, header in used.items()]
    names = ", ".join(map(quote, unused[:_MOST_UNUSED]))
    if len(unused) > _MOST_UNUSED:
        names += f" and {len(unused) - _MOST_UNUSED:,} more"
    return markup.join(
        markup.table(("Column", markup.words("Read as")), rows),
        markup.paragraph(f"Not used: {names}." if unused else "Every column was used."),
    )
