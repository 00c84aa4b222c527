"""Many studies at once."""

import math
from collections.abc import Mapping

import pandas as pd
from ipywidgets import BoundedIntText, Widget
from traitlets import Bunch, validate

from ...core.methods import choose
from ...studies.ssrp import CREDIT, load_ssrp
from ...tables.outcomes import results
from ...tables.reading import SSRP_COLUMNS, read_studies
from .. import markup
from ..controls.containers import Fold, Tabs
from ..controls.fields import dropdown
from ..controls.model_controls import assumptions, slider
from ..displays.project_plots import EffectsPlot, StartPlot
from ..displays.project_tables import FLAG, InterimTable, VerdictTable, marked_names
from ..displays.selected_study import SelectedCurves, SelectedVerdicts
from ..parts import column, row, set_shown, text
from ..state.model import compared
from ..state.project import PAGE, Project, Selection
from ..state.settings import SettingError
from ..versions import helped
from ..view import ModelView
from .upload import Upload

_VIEWS = {
    "effects": "Effects",
    "start": "Power at the start",
    "interim": "Interim power",
    "verdicts": "Verdicts",
    "data": "Your data",
}


class ProjectExplorer(ModelView, Selection):
    """A replication project: effects, power at the start, interim power and verdicts.

    `studies` is a table from `read_studies`, or anything that it reads, with its `columns`;
    without one, the SSRP is shown. `view` is the first tab: "effects", "start", "interim",
    "verdicts" or "data". Clicking a study opens its curves, and so does setting the trait
    `selected` to its position.

    `model` holds the settings at interim. `start_model` holds those at the start, where the SSRP
    has the paper's shrinkage of 0.25.

    >>> project = ProjectExplorer(view="interim")
    >>> int((project.to_frame().IPPi < project.model.futility).sum())
    4
    >>> project.close()
    """

    def __init__(
        self,
        studies: object = None,
        columns: Mapping[str, str | None] | None = None,
        *,
        view: str = "effects",
    ) -> None:
        first = _VIEWS[choose("view", view, _VIEWS)]
        table = load_ssrp() if studies is None else studies
        if not (isinstance(table, pd.DataFrame) and _is_ready(table)) or columns:
            table = read_studies(table, columns)
        super().__init__(None)
        self._project = project = Project(
            self, self.model, table, CREDIT if studies is None else ""
        )
        self.start_model = project.start_model
        self._follow(project)
        self._menu = dropdown(description="Study", tooltip="The study whose details are shown.")
        self._pager = BoundedIntText(
            1, min=1, description="Page", **helped("Which 25 studies are listed.")
        )
        self._on_edit(self._menu, "index", self._pick)
        self._on_edit(self._pager, "value", lambda change: project.select((change.new - 1) * PAGE))
        self._credit, self._flags = text("small"), text()
        makers = {
            "effects": lambda: self._beside_curves(EffectsPlot(project)),
            "start": lambda: self._beside_curves(
                slider(self.start_model, "shrinkage"), StartPlot(project)
            ),
            "interim": lambda: self._beside_curves(
                slider(self.model, "futility"),
                InterimTable(project),
                Fold("Priors and criterion", *assumptions(self.model, interim=True)),
                interim=True,
            ),
            "verdicts": lambda: column(SelectedVerdicts(project), VerdictTable(project)),
            "data": lambda: Upload(project, self.to_frame),
        }
        picker = row(column(self._menu, kind="control"), self._pager)
        tabs = Tabs({_VIEWS[key]: make for key, make in makers.items()}, first)
        self._show(picker, self._flags, tabs, self._credit)

    @property
    def studies(self) -> pd.DataFrame:
        """The table on show, as `read_studies` gives it."""
        return self._project.studies

    def to_frame(self) -> pd.DataFrame:
        """`studies`, with the outcome, powers, needed sizes and verdicts of each, as exported.

        The powers at the start, such as `PP_start`, are for `c_start`, the relative size of the
        first stage. The last columns record the settings, and the version of the export.
        """
        start, kinds = self.start_model, compared(self.model, interim=True)
        return results(self.studies, start.target, start.options, kinds, self.model.options)

    @validate("selected")
    def _check_selected(self, proposal: Bunch) -> int:
        if proposal["value"] not in range(max(len(self.studies), 1)):
            last = len(self.studies) - 1
            raise SettingError(f"selected must be from 0 to {last}, but got {proposal['value']!r}.")
        return int(proposal["value"])

    def _beside_curves(self, *parts: Widget, interim: bool = False) -> Widget:
        curves = SelectedCurves(self._project, interim=interim)
        return row(column(*parts, kind="half"), column(curves, kind="half"), kind="columns")

    def _pick(self, change: Bunch) -> None:
        if change.new is not None:
            self.selected = (self._pager.value - 1) * PAGE + change.new

    def _snapshot(self) -> object:
        return self._project.revision

    def _draw(self) -> None:
        project, pages = self._project, math.ceil(len(self.studies) / PAGE)
        self._pager.max, self._pager.value = max(pages, 1), self.selected // PAGE + 1
        set_shown(self._pager, pages > 1)
        rows = project.page(self.studies)
        labels = [name[:80] for name in marked_names(rows)]
        self._menu.options = tuple(zip(labels, rows.index, strict=True))
        self._menu.index = self.selected % PAGE if pages else None
        self._flags.value = markup.join(
            markup.error(project.row.get("problem", "")),
            markup.paragraph(project.row.get("warning", ""), "warning"),
            markup.paragraph(_count_of_flags(self.studies), "small"),
        )
        self._credit.value = markup.paragraph(f"Data: {project.credit}." if project.credit else "")

    def _release(self) -> None:
        super()._release()
        self._project.close()


def _count_of_flags(table: pd.DataFrame) -> str:
    counts = {name: int((table[name] != "").sum()) for name in ("problem", "warning")}
    parts = [f"{count:,} with a {name}" for name, count in counts.items() if count]
    if not parts:
        return ""
    return f"{FLAG} Studies to check: {' and '.join(parts)}. “Your data” lists them."


def _is_ready(table: pd.DataFrame) -> bool:
    """Whether `table` has come from `read_studies` or `load_ssrp`."""
    return set(SSRP_COLUMNS) <= set(table.columns)
