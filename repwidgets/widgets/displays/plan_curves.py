"""The curves of a plan and of a decision."""

from collections.abc import Callable
from functools import partial
from typing import Any

from ipywidgets import Widget

from ...core.methods import Power
from ...figures.curves import Curves
from ...figures.figure import Figure
from ...figures.ranges import Range
from ...planning.api import Decision, Plan, plan
from ...planning.figures import (
    decision_curves,
    decision_figure,
    has_curves,
    plan_curves,
    plan_figure,
    plan_kinds,
    position,
    usual_span,
)
from ...studies.study import Study
from ..state.calculation import Calculation
from ..state.model import ReplicationModel
from .curves import PowerCurves


class PlanCurves(PowerCurves):
    """Power against participants, by the plan's test. `on_move` gets a size that is dragged to."""

    _height = 400

    def __init__(
        self,
        model: ReplicationModel,
        calculation: Calculation[Plan],
        on_move: Callable[[float], None],
    ) -> None:
        self._calculation, self._on_move = calculation, on_move
        self._last = calculation.result or plan(Study.from_t(2.5, 38))  # stays, faded, at an error
        super().__init__(model)
        self._follow(calculation)

    def _plan(self) -> Plan:
        self._last = self._calculation.result or self._last
        return self._last

    def _kinds(self) -> tuple[tuple[Power, ...], Power]:
        if self.methods is not None:
            return super()._kinds()
        return tuple(plan_kinds(self._plan())), Power(self._plan().assumptions.method, False)

    def _tools(self) -> list[Widget]:
        return []

    def _snapshot(self) -> object:
        return self._calculation.revision, self.methods

    def _span(self) -> Range:
        return self._steady_span(usual_span(self._plan()), position(self._plan()))

    def _frozen(self) -> Callable[[Range], Curves]:
        return partial(plan_curves, self._plan(), self._kinds()[0])

    def _figure(self) -> Figure:
        kinds = None if self.methods is None else self._kinds()[0]
        return plan_figure(self._plan(), kinds, self.model.target, self._span())

    def _move(self, x: float) -> None:
        self._on_move(x)


class DecisionCurves(PowerCurves):
    """Interim power around an observed result, which cannot be dragged."""

    _movable, _height = False, 400

    def __init__(
        self,
        model: ReplicationModel,
        calculation: Calculation[Any],
        decision: Callable[[], Decision | None],
    ) -> None:
        self._calculation, self._decision = calculation, decision
        super().__init__(model, "t_i", interim=True)
        self._follow(calculation)

    def _drawn_decision(self) -> Decision | None:
        """The decision, unless code asks for the model's curves by another `x` or `methods`."""
        decision, usual = self._decision(), self.x == "t_i" and self.methods is None
        return decision if usual and decision and has_curves(decision) else None

    def _tools(self) -> list[Widget]:
        return []

    def _snapshot(self) -> object:
        return self._calculation.revision, self.x, self.methods

    def _frozen(self) -> Callable[[Range], Curves]:
        decision = self._drawn_decision()
        return partial(decision_curves, decision) if decision else super()._frozen()

    def _figure(self) -> Figure:
        decision = self._drawn_decision()
        return (decision and decision_figure(decision)) or super()._figure()
