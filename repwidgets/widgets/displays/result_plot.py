"""A plot that follows a calculation."""

from collections.abc import Callable
from typing import Generic, TypeVar

from ...figures.figure import Figure
from ..parts import set_shown
from ..state.calculation import Calculation
from ..state.model import ReplicationModel
from .plot import Plot

R = TypeVar("R")


class ResultPlot(Plot, Generic[R]):
    """Draws `describe(result)`, and is hidden while there is no result or it has no figure."""

    def __init__(
        self,
        model: ReplicationModel,
        calculation: Calculation[R],
        describe: Callable[[R], Figure | None],
    ) -> None:
        super().__init__(model)
        self._calculation, self._figure_of = calculation, describe
        self._described: Figure | None = None
        self._follow(calculation)
        self._show()

    def _snapshot(self) -> object:
        return self._calculation.revision

    def _describe(self) -> Figure:
        if self._described is None:
            raise ValueError(self._calculation.error or "This result has no figure.")
        return self._described

    def _draw(self) -> None:
        result = self._calculation.result
        self._described = None if result is None else self._figure_of(result)
        set_shown(self.figure, self._described is not None)
        if self._described is not None:
            super()._draw()
