"""The question of how inflated a published effect is."""

from traitlets import Bunch

from ...core.priors import PRIORS
from ..parts import column, set_shown
from ..state.planning import PlanSettings
from ..view import View
from .control import Control
from .fields import dropdown
from .model_controls import prior_controls, slider

_CHOICES: dict[float | str, str] = {
    0.0: "None: take it as published",
    0.25: "A quarter (recommended)",
    0.5: "Half",
}
_OWN, _CORRECTED, _INTEREST = "own", "bias_corrected", "interest"
_OTHERS = {
    _OWN: "Your own share",
    _CORRECTED: "Work it out from the p-value",
    _INTEREST: "Never mind: use my smallest effect of interest",
}


class Inflation(View):
    """Sets the effect to plan for, by a `menu` of plain choices and the controls that they need.

    `effect` is the control for the planner's smallest effect of interest.
    """

    def __init__(self, settings: PlanSettings, effect: Control) -> None:
        model = settings.model
        super().__init__(model, settings)
        self._settings, self._model = settings, model
        self._asked: float | str | None = None  # a choice that the settings do not show yet
        self.menu = dropdown(
            "wide",
            options=[(words, choice) for choice, words in (_CHOICES | _OTHERS).items()],
            description="How much of the effect is inflation?",
            tooltip="Published effects tend to be too large. This share is written off.",
        )
        self._on_edit(self.menu, "value", self._choose)
        self._slider, self._effect = slider(model, "shrinkage"), effect
        controls = self._slider, prior_controls(model), effect
        self._show(column(self.menu, kind="control"), *controls)

    def _choice(self) -> float | str:
        model = self._model
        if self._settings.effect is not None:
            return _INTEREST
        if model.method.assurance is not None:
            return _CORRECTED
        if self._asked in (_OWN, _INTEREST):
            return self._asked
        return model.shrinkage if model.shrinkage in _CHOICES else _OWN

    def _snapshot(self) -> object:
        return self._choice(), self._model.design_prior

    def _choose(self, change: Bunch) -> None:
        settings, model, choice = self._settings, self._model, change.new
        priors = {_CORRECTED: _CORRECTED, _INTEREST: "point"}
        prior = priors.get(choice, "normal" if self._choice() in priors else model.design_prior)
        self._asked = choice
        with settings.hold_trait_notifications(), model.hold_trait_notifications():
            self._effect.reset()
            settings.effect, model.design_prior = None, prior
            if choice != _OWN:
                self._slider.reset()
                model.shrinkage = 0.0 if choice in priors else choice
        self._redraw()

    def _draw(self) -> None:
        choice = self.menu.value = self._choice()
        if choice == _OWN:
            self._asked = _OWN  # so that the slider stays as it passes a quarter
        # The slider also says why a prior ignores the choice.
        ignored = choice in _CHOICES and "shrinkage" not in PRIORS[self._model.design_prior].uses
        set_shown(self._slider, choice == _OWN or ignored)
        set_shown(self._effect, choice == _INTEREST)
