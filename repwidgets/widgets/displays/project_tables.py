"""The tables of a whole project, in which a study's name selects it."""

import numpy as np
import pandas as pd
from markupsafe import Markup

from ...core.criteria import CRITERIA
from ...figures.numbers import chosen_percent, number, percent
from ...figures.pens import GREEN, RED
from ...tables import outcomes
from ...tables.outcomes import Outcome
from .. import markup
from ..browser import Browser
from ..parts import text
from ..state.model import compared
from ..state.project import Project
from ..view import ModelView
from .readouts import shown_criteria

FLAG = "⚠"

_TICKS = {True: markup.bold("✓", GREEN), False: "✗"}
_ENDINGS = {Outcome.SUCCESS: _TICKS[True], Outcome.FAILURE: _TICKS[False]}
_TALLIED = {
    Outcome.UNDECIDED: "are undecided",
    Outcome.FAILURE: "failed",
    Outcome.SUCCESS: "succeeded",
}


def marked_names(rows: pd.DataFrame) -> list[str]:
    """The studies' names, with a flag on those that have a problem or a warning."""
    flagged = (rows.problem != "") | (rows.warning != "")
    return [
        f"{FLAG} {name}" if flag else name for name, flag in zip(rows.study, flagged, strict=True)
    ]


class _ProjectTable(ModelView):
    def __init__(self, project: Project) -> None:
        super().__init__(project.model)
        self._project, self._html = project, text()
        self._follow(project)
        self._show(self._html, Browser(project.select))

    def _snapshot(self) -> object:
        model = self.model
        return self._project.revision, model.options, model.method, model.futility, self._problem()

    def _table(self, header: list[str], page: pd.DataFrame, cells: list[list[str]]) -> Markup:
        rows = [
            [markup.pick_button(name, at), *rest]
            for at, name, rest in zip(page.index, marked_names(page), cells, strict=True)
        ]
        lead = np.flatnonzero(page.index == self._project.selected).tolist()
        return markup.table(["Study", *header], rows, lead)


class InterimTable(_ProjectTable):
    """The interim powers, and the studies that a futility threshold would have stopped."""

    def _priors(self) -> set[str]:
        return {kind.method.prior for kind in compared(self.model, interim=True)}

    def _draw(self) -> None:
        self._html.value = markup.error(self._problem()) or self._content()

    def _content(self) -> Markup:
        model = self.model
        rows = self._project.table.dropna(subset=["t_o", "t_i", "c", "f"])
        if rows.empty:
            return markup.paragraph("No study has an interim result and a planned size.")
        powers = outcomes.interim_powers(rows, compared(model, interim=True), **model.options)
        page = self._project.page(rows)
        cells = [
            [*map(self._cell, powers.loc[at]), _ENDINGS.get(outcome, "?")]
            for at, outcome in zip(page.index, page.outcome, strict=True)
        ]
        tallies = []
        for outcome, words in _TALLIED.items():
            stops = powers[rows.outcome == outcome] < model.futility
            if len(stops):
                counts = ", ".join(f"{name} {count:,}" for name, count in stops.sum().items())
                tallies.append(f"Of the {len(stops):,} that {words}, stopped by: {counts}.")
        key = f"■ marks a power below {chosen_percent(model.futility)}: a futility stop."
        return markup.join(
            self._table([*powers.columns, "Success"], page, cells),
            markup.paragraph(key, "small"),
            markup.paragraphs(tallies),
        )

    def _cell(self, power: float) -> str:
        if power >= self.model.futility:
            return percent(power)
        return markup.join(markup.bold("■", RED), " ", markup.bold(percent(power)))


class VerdictTable(_ProjectTable):
    """Each finished replication under the criteria with the model's goal."""

    def _draw(self) -> None:
        table = self._project.table
        finished = table[table.outcome != Outcome.UNDECIDED].dropna(subset=["t_o", "c_last"])
        page = self._project.page(finished)
        names = shown_criteria(self.model)
        cells = [
            [*(_TICKS[row[f"success_{name}"]] for name in names), number(row["q_p"], 2)]
            for row in outcomes.verdicts(page, self.model.alpha, self.model.method).to_dict(
                "records"
            )
        ]
        header = [CRITERIA[name].label.replace(" p ", " ") for name in names]
        shown = self._table([*header, "Q-test p"], page, cells)
        self._html.value = shown if len(page) else markup.paragraph("No study here is finished.")
