"""The plots of a whole project."""

from functools import partial

import pandas as pd

from ...figures.figure import Figure
from ...figures.numbers import percent
from ...figures.project import FIRST_GROUP, POWERS, Effects, effects_figure, start_figure
from ...tables import outcomes
from ...tables.outcomes import START_KINDS, Outcome
from .. import markup
from ..parts import text
from ..state.project import Project
from .plot import Plot
from .project_tables import marked_names

MOST_DRAWN = 500


class _ProjectPlot(Plot):
    """A plot of the studies that have the columns `_needed`, with a sentence below it."""

    _needed: tuple[str, ...]
    _lacking: str  # what the others lack, in words

    def __init__(self, project: Project) -> None:
        super().__init__(project.start_model)
        self._project, self._html = project, text()
        self._follow(project)
        self._show(self.figure, self._html)

    def _snapshot(self) -> object:
        return self._project.revision, self.model.options, self._problem()

    def _known(self) -> pd.DataFrame:
        return self._project.table.dropna(subset=list(self._needed))

    def _summary(self, known: pd.DataFrame) -> str:
        raise NotImplementedError

    def _draw(self) -> None:
        super()._draw()
        known = self._known()
        sentences = [self._summary(known) if len(known) else f"No study has {self._lacking}."]
        if len(known) > MOST_DRAWN:
            sentences.append(f"The first {MOST_DRAWN} of {len(known):,} studies are drawn.")
        self._html.value = markup.error(self._problem()) or markup.paragraphs(sentences)


def _tooltips(rows: pd.DataFrame) -> list[str]:
    """bqplot tells markers apart by name, so each has its row number."""
    return [
        f"{at + 1}. {name[:80]}" for at, name in zip(rows.index, marked_names(rows), strict=True)
    ]


class EffectsPlot(_ProjectPlot):
    """Original against replication effects, by outcome."""

    _needed = ("effect_o", "effect_last")
    _lacking = "a replication result and both sample sizes"

    def __init__(self, project: Project) -> None:
        super().__init__(project)
        for layer, outcome in enumerate(Outcome, start=FIRST_GROUP):
            self._on_click(layer, partial(self._open, outcome))

    def _rows(self, outcome: Outcome) -> pd.DataFrame:
        rows = self._known()[:MOST_DRAWN]
        return rows[rows.outcome == outcome]

    def _open(self, outcome: Outcome, marker: int) -> None:
        self._project.select(int(self._rows(outcome).index[marker]))

    def _describe(self) -> Figure:
        def effects(rows: pd.DataFrame) -> Effects:
            return Effects(rows.effect_o.to_numpy(), rows.effect_last.to_numpy(), _tooltips(rows))

        drawn = self._known()[:MOST_DRAWN]
        groups = {outcome.value: effects(drawn[drawn.outcome == outcome]) for outcome in Outcome}
        return effects_figure(groups, effects(drawn[drawn.index == self._project.selected]))

    def _summary(self, known: pd.DataFrame) -> str:
        smaller = int((known.effect_last < known.effect_o).sum())
        return f"The replication's effect is the smaller in {smaller:,} of {len(known):,} studies."


class StartPlot(_ProjectPlot):
    """The four powers at the start, with a line for each study."""

    _needed = ("t_o", "c_start")
    _lacking = "a replication size"

    def __init__(self, project: Project) -> None:
        self._computed: tuple[object, pd.DataFrame] | None = None
        super().__init__(project)
        self._on_click(POWERS, self._open)

    def _priors(self) -> set[str]:
        return {kind.method.prior for kind in START_KINDS}

    def _open(self, marker: int) -> None:
        self._project.select(int(self._powers().index[marker // len(START_KINDS)]))

    def _powers(self) -> pd.DataFrame:
        if self._computed is None or self._computed[0] != self._snapshot():
            powers = outcomes.start_powers(self._known()[:MOST_DRAWN], **self.model.options)
            self._computed = self._snapshot(), powers
        return self._computed[1]

    def _describe(self) -> Figure:
        powers = self._powers()
        names = _tooltips(self._project.table.loc[powers.index])
        selected = powers[powers.index == self._project.selected]
        return start_figure(START_KINDS, powers.to_numpy(), names, selected.to_numpy())

    def _summary(self, known: pd.DataFrame) -> str:
        medians = (f"{name} {percent(column.median())}" for name, column in self._powers().items())
        return f"Medians at the size of the first stage: {', '.join(medians)}."
