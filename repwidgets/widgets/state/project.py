"""A table of studies with one of them selected, and the models that show that one."""

import math
from typing import Any

import pandas as pd
from traitlets import Bunch

from ...tables import outcomes
from ...tables.reading import COLUMNS
from .model import ReplicationModel
from .settings import LARGEST, Setting, Settings

PAGE = 25  # rows of a table on show
_TEXTS = ["study", "note", "problem", "warning"]


class Selection(Settings):
    selected = Setting(0, lambda value: value, "The position of the study that is open.")


class Project(Settings):
    """`studies` as they were read, and `table` with their outcomes.

    The study that `owner` has selected is open. Its numbers go into `model`, for the interim look,
    and into `start_model`. Views follow `revision`, which counts all such changes.
    """

    revision = Setting(0, int)

    def __init__(
        self, owner: Selection, model: ReplicationModel, studies: pd.DataFrame, credit: str
    ) -> None:
        super().__init__()
        self.owner, self.model, self.credit = owner, model, credit
        self.start_model = ReplicationModel(shrinkage=0.25 if credit else 0.0)
        self.studies = _tidied(studies)
        self._recompute()
        owner.observe(self._open_selected, "selected")
        model.observe(self._recompute, "alpha")

    @property
    def selected(self) -> int:
        return int(self.owner.selected)

    def select(self, position: int) -> None:
        self.owner.update(selected=position)

    def load(self, studies: pd.DataFrame) -> None:
        """Show another table. The example's shrinkage goes with the example."""
        if self.credit:
            self.credit, self.start_model.shrinkage = "", 0.0
        self.select(0)
        self.studies = _tidied(studies)
        self._recompute()

    def close(self) -> None:
        self.owner.unobserve(self._open_selected, "selected")
        self.model.unobserve(self._recompute, "alpha")
        self.start_model.close()

    def page(self, rows: pd.DataFrame) -> pd.DataFrame:
        """Those of `rows` that are on the page with the selected study."""
        return rows[rows.index // PAGE == self.selected // PAGE]

    def numbers(self, interim: bool) -> dict[str, float] | None:
        """The selected study's traits for either model; None if it lacks one."""
        if interim:
            values = {name: self.row.get(name, math.nan) for name in ("t_o", "t_i", "c", "f")}
        else:
            c = self.row.get("c_start", math.nan)
            values = {"t_o": self.row.get("t_o", math.nan), "c": 1.0 if math.isnan(c) else c}
        return values if all(abs(value) <= LARGEST for value in values.values()) else None

    def _recompute(self, change: Bunch | None = None) -> None:
        self.table = outcomes.with_outcomes(self.studies, self.model.alpha)
        self.start_model.alpha = self.model.alpha
        self._open_selected(load_numbers=change is None)

    def _open_selected(self, change: Bunch | None = None, load_numbers: bool = True) -> None:
        rows = self.table[self.selected : self.selected + 1].to_dict("records")
        self.row: dict[str, Any] = {str(key): cell for row in rows for key, cell in row.items()}
        if load_numbers:
            self.model.update(**self.numbers(interim=True) or {})
            self.start_model.update(**self.numbers(interim=False) or {})
        self.revision += 1


def _tidied(studies: pd.DataFrame) -> pd.DataFrame:
    table = studies.reindex(columns=COLUMNS).reset_index(drop=True)
    table[_TEXTS] = table[_TEXTS].astype(object).where(table[_TEXTS].notna(), "").astype(str)
    table.attrs = dict(studies.attrs)
    return table
