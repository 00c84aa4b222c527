"""What the replication should show, and the criteria that answer that."""

from collections.abc import Mapping

from ipywidgets import Widget
from traitlets import Bunch

from ...core.criteria import CRITERIA, usual_criteria
from ...core.methods import refutes
from ..parts import column, set_shown
from ..state.model import ReplicationModel
from ..view import View
from .control import Control
from .fields import dropdown

CONFIRM, REFUTE = "confirm", "refute"
_MORE = "more"


class GoalMenu(View):
    """Sets the model's criterion and prior to the usual ones for a goal, by a `menu`."""

    _goals: Mapping[str, str] = {
        CONFIRM: "That the effect is there",
        REFUTE: "That it is too small to matter",
    }

    def __init__(self, model: ReplicationModel) -> None:
        super().__init__(model)
        self._model = model
        self._confirming = {"criterion": "significance", "design_prior": "normal"}  # as last set
        self.menu = dropdown(
            "wide",
            options=[(words, goal) for goal, words in self._goals.items()],
            description="What should the replication show?",
            tooltip="“Not significant” does not show that an effect is small.",
        )
        self._on_edit(self.menu, "value", lambda change: self._choose(change.new))
        self._show(column(self.menu, kind="control"))

    def _goal(self) -> str:
        return REFUTE if refutes(self._model.method) else CONFIRM

    def _choose(self, goal: str) -> None:
        if goal == REFUTE:
            self._confirming = {name: getattr(self._model, name) for name in self._confirming}
            self._model.update(criterion="small_telescopes", design_prior="zero")
        else:
            self._model.update(**self._confirming)
        self._set_level(one_sided=goal == REFUTE)

    def _set_level(self, *, one_sided: bool) -> None:
        """A test that refutes is by custom one-sided at 5%. A level of the user's own stays."""
        if self._model.alpha == (0.05 if one_sided else 0.1):
            self._model.alpha = 0.1 if one_sided else 0.05

    def _snapshot(self) -> object:
        return self._goal()

    def _draw(self) -> None:
        self.menu.value = self._goal()


class CriterionMenu(Control):
    """The criteria with the same goal as the model's own. Rare ones are listed on request."""

    def __init__(self, model: ReplicationModel, label: str = "Success") -> None:
        super().__init__(model, "criterion")
        self._lists_rare = False
        self.menu = dropdown(description=label, tooltip=self._setting.help)
        self._on_edit(self.menu, "value", self._choose)
        self._show(self.menu, self._message)

    def _snapshot(self) -> object:
        return self.value

    def _choose(self, change: Bunch) -> None:
        if change.new != _MORE:
            self._take(change, str)
            return
        self._lists_rare, self._written = True, ()
        self._redraw()

    def _write(self) -> None:
        refuting = CRITERIA[self.value].refutes
        every = [name for name, each in CRITERIA.items() if each.refutes == refuting]
        names = every if self._lists_rare else usual_criteria(refuting=refuting, chosen=self.value)
        options = [(CRITERIA[name].label, name) for name in names]
        if names != every:
            options.append(("More criteria…", _MORE))
        with self.menu.hold_sync():
            if tuple(options) != self.menu.options:
                self.menu.options = tuple(options)
            self.menu.value = self.value


class WhenUsed(View):
    """The `controls` of those parameters that the model's method has."""

    def __init__(self, model: ReplicationModel, controls: Mapping[str, Widget]) -> None:
        super().__init__(model)
        self._model, self._controls = model, controls
        self._show(*controls.values())

    def _used(self) -> list[str]:
        return [name for name in self._controls if getattr(self._model.method, name) is not None]

    def _snapshot(self) -> object:
        return self._used()

    def _draw(self) -> None:
        for name, control in self._controls.items():
            set_shown(control, name in self._used())

    def _refresh(self, change: Bunch | None = None) -> None:
        for name, control in self._controls.items():  # a hidden typo would block every result
            if name not in self._used() and isinstance(control, Control):
                control.reset()
        super()._refresh()
