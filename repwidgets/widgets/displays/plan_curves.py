"""The curves of a plan and of a decision."""

from collections.abc import Callable

from ...core.methods import Power
from ...figures.curves import Curves
from ...figures.figure import Figure
from ...figures.ranges import Range
from ...planning.api import Decision, Plan, plan
from ...planning.figures import (
    decision_curves,
    decision_figure,
    decision_span,
    has_curves,
    plan_curves,
    plan_figure,
    plan_kinds,
    position,
    usual_span,
)
from ...planning.spec import Assumptions
from ...studies.study import Study
from ..state.calculation import Calculation
from ..state.model import ReplicationModel
from .curves import PowerCurves


class PlanCurves(PowerCurves):
    """Power against participants, by the plan's test. `on_move` gets a size that is dragged to."""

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
        assumed = self._plan().assumptions
        in_own_terms = assumed.refuting or assumed.method.margin or assumed.effect is not None
        if self.methods is None and (in_own_terms or self.model.method.margin):
            return tuple(plan_kinds(self._plan())), Power(assumed.method, interim=False)
        return super()._kinds()

    def _snapshot(self) -> object:
        return self._calculation.revision, self.methods

    def _span(self) -> Range:
        return self._steady_span(usual_span(self._plan()), position(self._plan()))

    def _curves(self) -> Curves:
        return plan_curves(self._plan(), self._kinds()[0], self._span())

    def _describe(self) -> Figure:
        return plan_figure(self._plan(), self._kinds()[0], self.model.target, self._span())

    def _move(self, x: float) -> None:
        self._on_move(x)


class DecisionCurves(PowerCurves):
    """Interim power around an observed result, which cannot be dragged."""

    _movable = False

    def __init__(self, model: ReplicationModel, calculation: Calculation[Decision]) -> None:
        self._calculation = calculation
        super().__init__(model, "t_i", interim=True)
        self._follow(calculation)

    def _decision(self) -> Decision | None:
        """The decision, if it has options that the model's own curves would leave out."""
        decision = self._calculation.result
        if decision is None or not has_curves(decision):
            return None
        in_model = Assumptions(decision.assumptions.method, **self.model.options)
        return None if decision.assumptions == in_model else decision

    def _curves(self) -> Curves:
        decision = self._decision()
        return decision_curves(decision, decision_span(decision)) if decision else super()._curves()

    def _describe(self) -> Figure:
        decision = self._decision()
        return (decision and decision_figure(decision)) or super()._describe()
