"""The Planner's first question, with the controls that its answer calls for."""

from ipywidgets import Widget

from ...core.criteria import CRITERIA, usual_criteria
from ...core.methods import refutes
from ..parts import set_shown
from ..state.planning import PlanSettings
from ..view import View
from .criteria import CONFIRM, REFUTE, CriterionMenu, GoalMenu, WhenUsed
from .fields import Menu
from .sliders import Slider

EITHER = "either"
_LABEL = "Test for too small"


class _PlanGoalMenu(GoalMenu):
    _goals = {**GoalMenu._goals, EITHER: "Either, whichever is true"}  # noqa: RUF012

    def __init__(self, settings: PlanSettings) -> None:
        self._settings = settings
        super().__init__(settings.model)
        self._follow(settings)

    def _goal(self) -> str:
        return EITHER if self._settings.refute and super()._goal() == CONFIRM else super()._goal()

    def _choose(self, goal: str) -> None:
        settings, model = self._settings, self._model
        refuting = model.criterion if refutes(model.method) else settings.refute
        with settings.hold_trait_notifications(), model.hold_trait_notifications():
            if (goal == REFUTE) != refutes(model.method):
                super()._choose(goal)
                settings.effect, model.shrinkage = None, 0.0
            if goal == REFUTE and refuting:
                model.criterion = refuting
            settings.refute = (refuting or "small_telescopes") if goal == EITHER else None

    def _set_level(self, *, one_sided: bool) -> None:
        self._settings.sides = 1 if one_sided else 2


class _Parameters(WhenUsed):
    def __init__(self, settings: PlanSettings, margin: Widget) -> None:
        self._settings = settings
        super().__init__(
            settings.model, {"margin": margin, "gamma": Slider(settings.model, "gamma")}
        )
        self._follow(settings)

    def _used(self) -> list[str]:
        criteria = filter(None, (self._model.criterion, self._settings.refute))
        return [CRITERIA[name].parameter or "" for name in criteria]


class Aim(View):
    """What the replication should show. `margin` is the control for the planner's margin."""

    def __init__(self, settings: PlanSettings, margin: Widget) -> None:
        super().__init__(settings, settings.model)
        self._settings = settings
        labels = {name: CRITERIA[name].label for name in usual_criteria(refuting=True)}
        self._only = CriterionMenu(settings.model, _LABEL)
        self._also = Menu(settings, "refute", _LABEL, labels)
        self._show(_PlanGoalMenu(settings), self._only, self._also, _Parameters(settings, margin))

    def _snapshot(self) -> object:
        return self._settings.model.criterion, self._settings.refute

    def _draw(self) -> None:
        set_shown(self._only, refutes(self._settings.model.method))
        set_shown(self._also, self._settings.refute is not None)
