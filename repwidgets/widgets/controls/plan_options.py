"""The options of a plan: what it should show, what it assumes, and how it looks at its data."""

from collections.abc import Callable

from ipywidgets import Widget

from ...core.alpha_spending import EFFICACY
from ...core.criteria import CRITERIA, usual_criteria
from ...core.methods import Method, refutes
from ...studies.study import Study
from ..parts import column, row, set_shown
from ..state.planning import SIDES, PlanSettings
from ..state.results import MARGIN_LABEL
from ..state.work import WorkSettings
from ..view import View
from .criteria import CONFIRM, REFUTE, CriterionMenu, GoalMenu, WhenUsed
from .fields import Menu
from .looks import LookButtons, looks_field
from .model_controls import prior_controls, prior_menu, slider
from .result_box import EffectField, groups_menu
from .sliders import Slider

EITHER = "either"
_LABEL = "Test for too small"
_FUTILITY = {
    Method("normal"): "Both studies",
    Method("flat"): "The new data alone",
    Method("point"): "The assumed effect",
    None: "Never",
}


class _PlanGoalMenu(GoalMenu):
    _goals = {**GoalMenu._goals, EITHER: "Either, whichever is true"}  # noqa: RUF012

    def __init__(self, settings: PlanSettings) -> None:
        self._settings, self._sides = settings, 2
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
            if goal == REFUTE and refuting:
                model.criterion = refuting
            settings.refute = (refuting or "small_telescopes") if goal == EITHER else None

    def _set_level(self, *, one_sided: bool) -> None:
        """A test that refutes is by custom one-sided. The user's own choice comes back after it."""
        if one_sided:
            self._sides = self._settings.sides
        self._settings.sides = 1 if one_sided else self._sides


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


class LookRules(View):
    """A plan's interim looks and, once it has any, their rules."""

    def __init__(self, settings: WorkSettings) -> None:
        super().__init__(settings)
        self._settings = settings
        self._threshold = Slider(settings.model, "futility", "Stop if the chance is below")
        efficacy = {name: rule.label for name, rule in EFFICACY.items()}
        self._rules = column(
            looks_field(settings),
            Menu(settings, "futility_method", "Chance judged by", _FUTILITY),
            self._threshold,
            Menu(settings, "efficacy", "Early success", efficacy),
        )
        self._show(LookButtons(settings, "Add an interim look"), self._rules)

    def _draw(self) -> None:
        set_shown(self._rules, len(self._settings.looks) > 1)
        never = self._settings.futility_method is None
        self._threshold.idle("There is no stop for futility." if never else "")


class PlanOptionControls(View):
    """Every option of a plan, in columns. `more` controls get a column of their own."""

    def __init__(
        self, settings: PlanSettings, original: Callable[[], Study], *more: Widget
    ) -> None:
        model = settings.model
        super().__init__(settings, model)
        self._settings = settings
        self._shrinkage = Slider(model, "shrinkage", "Inflation to allow for (shrinkage)")
        self._heterogeneity = Slider(model, "heterogeneity")
        waiting = "If you give one, the plan is for that effect."
        self._confirming = column(
            EffectField(settings, "effect", "Smallest effect of interest", original, waiting),
            self._shrinkage,
            prior_menu(model, interim=False, sizing=True),
            prior_controls(model),
            slider(model, "criterion"),
        )
        aim = Aim(settings, EffectField(settings, "margin", MARGIN_LABEL, original))
        design = groups_menu(settings), Slider(settings, "dropout"), self._heterogeneity
        test = (
            Menu(settings, "sides", "Test", SIDES),
            Slider(model, "alpha", "Significance level α"),
        )
        first = column(slider(model, "target"), aim, *test)
        self._show(row(first, self._confirming, column(*design), column(*more), kind="grid"))

    def _draw(self) -> None:
        settings = self._settings
        set_shown(self._confirming, not refutes(settings.model.method))
        by_effect = "The effect of interest is taken as it is."
        self._shrinkage.idle("" if settings.effect is None else by_effect)
        self._heterogeneity.idle(
            "" if settings.tau is None else "τ, under “Several sites”, sets this."
        )
