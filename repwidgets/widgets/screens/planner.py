"""From a published result to a number of participants."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from ipywidgets import Widget
from traitlets import Bunch

from ...planning.alternatives import Choice
from ...planning.api import Plan, plan_of
from ...planning.results import analysis_of
from ...planning.spec import Entry, PlanSpec
from ...planning.wording import plan as wording
from ...reports.html import fragment
from ...studies.numerals import read_number
from ...studies.sizes import SMALLEST_N
from ...studies.study import Study
from .. import markup
from ..controls.containers import Fold
from ..controls.fields import Field
from ..controls.plan_options import PlanOptionControls
from ..controls.result_box import ResultBox
from ..displays.plan_curves import PlanCurves
from ..displays.result_views import action_row
from ..displays.sites import SitesPlot
from ..displays.sizes import SizeCards, forecast_dots
from ..parts import column, row
from ..state.planning import PlanSettings, assumptions_of
from ..state.results import (
    Example,
    model_margin,
    needed_result,
)
from ..state.settings import LARGEST
from .calculator import Calculator

_EXAMPLE = Example("t(38) = 2.5")


class _OwnSize(Field):
    """The budget, which is empty while the plan is for a target power."""

    def __init__(self, settings: PlanSettings) -> None:
        self._settings = settings
        super().__init__(
            settings,
            "budget",
            "My own size",
            partial(read_number, count=True),
            wide=True,
            placeholder="in total",
        )
        self.add_class("rw-own-size")

    @property
    def value(self) -> int | None:
        return self._settings.budget if self._settings.solve_for == "power" else None

    @value.setter
    def value(self, budget: object) -> None:
        self._settings.update(solve_for="power", budget=budget)

    def _take(self, change: Bunch, read: Callable[[Any], object]) -> None:
        if change.new.strip():
            super()._take(change, read)
        else:
            self._settings.solve_for = "n"
            self.reset()


class Planner(Calculator[Plan], PlanSettings):
    """Paste a published result and get the participants that its replication needs.

    The traits, which are also arguments, are `result`, its total `n` and the `unit` that it counts,
    `solve_for` ("n" or "power"), the `budget`, and `groups`, `sides`, `dropout`, `effect`,
    `refute`, `sites` and `tau` as in `plan`. The `margin` is on the original's scale, and the
    `site_cost` is in participants.

    Other arguments go to `model`, which holds the `target`, the priors and the options.

    >>> planner = Planner("t(38) = 2.5", groups=2)
    >>> planner.plan.per_group
    (40, 40)
    >>> planner.close()
    """

    _derived = ("t_o", "c", "margin")

    def __init__(self, result: str = _EXAMPLE, n: int | None = None, **values: object) -> None:
        if values.get("effect") is not None:
            values.setdefault("design_prior", "point")
        super().__init__(None, result=result, n=n, **values)
        self.curves = PlanCurves(self.model, self._calculation, self._set_budget)
        self._faded = [self.curves]
        self._show(*self._layout())

    @property
    def plan(self) -> Plan | None:
        """The plan on show; None while the inputs have an error."""
        return self._calculation.result

    def _layout(self) -> list[Widget]:
        return [ResultBox(self, ("result", "n"), "Original result"), self._plan_step()]

    def _plan_step(self, title: str = "Power, aim, dropout and sites", *options: Widget) -> Widget:
        """The plan. The fold with this `title` has any further `options` too."""
        calculation = self._calculation
        self._own_size = _OwnSize(self)
        sizes = row(SizeCards(self.model, calculation, self._choose), self._own_size, kind="sizes")
        sites = Fold(
            "Several sites", pauses=True, make=partial(SitesPlot, self, calculation, self._original)
        )
        self._spare += options
        fold = Fold(
            title,
            pauses=True,
            make=lambda: column(PlanOptionControls(self, self._original, *options), sites),
        )
        self._spare.append(sites)
        self._results = column(
            sizes,
            row(self.curves, self._text(forecast_dots), kind="forecast"),
            self._text(lambda plan: markup.scrolling(fragment(wording.bounds(plan)))),
            action_row(calculation, wording.paragraph, wording.document, "replication-plan", fold),
        )
        return column(self._answer, self._results)

    def _choose(self, choice: Choice) -> None:
        with self.hold_trait_notifications(), self.model.hold_trait_notifications():
            self.model.update(design_prior=choice.prior, shrinkage=choice.shrinkage)
            self.update(solve_for="n", effect=None)
        self._own_size.reset()

    def _set_budget(self, analysed: float) -> None:
        recruits = round(max(analysed, SMALLEST_N) / (1 - self.dropout))
        self.update(solve_for="power", budget=recruits)

    def _original(self) -> Study:
        return needed_result("original result", self.result, self.n, self.groups, self.unit)

    def _compute(self) -> Plan:
        study, assumed = self._original(), assumptions_of(self)
        budget = self.budget if self.solve_for == "power" else None
        spec = PlanSpec(Entry(study), assumed, self.model.target, budget, self.groups, self.dropout)
        return plan_of(spec)

    def _derive(self, result: Plan) -> Mapping[str, float]:
        known = {"t_o": result.study.z, **model_margin(result.study, result.assumptions)}
        if result.n is None:
            return known
        c = analysis_of(result).size_scale.c(result.n)
        return known | {"c": min(c, LARGEST)}

    def _write_answer(self, result: Plan) -> str:
        return markup.answer(wording.answer(result), result.warnings)
