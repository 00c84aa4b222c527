"""From a published result to a number of participants."""

from collections.abc import Mapping
from functools import partial

from ipywidgets import Widget
from traitlets import Bunch

from ...core.methods import refutes
from ...planning.alternatives import Alternative, first_alternatives, more_alternatives
from ...planning.api import Plan, plan_of
from ...planning.results import analysis_of
from ...planning.spec import Entry, PlanSpec
from ...planning.wording import plan as wording
from ...reports.text import percent
from ...studies.sizes import SMALLEST_N
from ...studies.study import Study
from .. import markup
from ..controls.aim import Aim
from ..controls.containers import Fold, Tabs
from ..controls.fields import Menu, count_field
from ..controls.inflation import Inflation
from ..controls.model_controls import prior_menu, slider
from ..controls.result_box import EffectField, ResultBox, groups_menu, unit_menu
from ..controls.sliders import Slider
from ..displays.plan_curves import PlanCurves
from ..displays.sites import SitesPlot
from ..parts import column, set_shown, side_by_side
from ..state.model import chosen
from ..state.planning import GOALS, SIDES, PlanSettings, assumptions_of
from ..state.results import (
    MARGIN_LABEL,
    model_margin,
    needed_result,
)
from ..state.settings import LARGEST
from .calculator import Calculator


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

    def __init__(self, result: str = "t(38) = 2.5", n: int | None = None, **values: object) -> None:
        if values.get("effect") is not None:
            values.setdefault("design_prior", "point")
        super().__init__(None, result=result, n=n, **values)
        self._goals = {
            "n": slider(self.model, "target"),
            "power": count_field(self, "budget", "Budget, in total"),
        }
        self.observe(self._reset_hidden_goal, "solve_for")
        self.curves = PlanCurves(self.model, self._calculation, self._set_budget)
        self._faded = [self.curves]
        self._show(*self._layout())

    @property
    def plan(self) -> Plan | None:
        """The plan on show; None while the inputs have an error."""
        return self._calculation.result

    def _layout(self) -> list[Widget]:
        original = ResultBox(self, "result", "n", "Original result")
        design = unit_menu(self), groups_menu(self)
        return [self._screen([original, *design, *self._goal_controls(), self._fold()])]

    def _goal_controls(self) -> list[Widget]:
        goal = Menu(self, "solve_for", "Solve for", GOALS)
        waiting = "Until you enter it, the plan is for that effect."
        effect = EffectField(self, "effect", "Smallest effect of interest", self._original, waiting)
        self._inflation = Inflation(self, effect)
        aim = Aim(self, EffectField(self, "margin", MARGIN_LABEL, self._original))
        return [aim, self._inflation, goal, *self._goals.values()]

    def _fold(self) -> Widget:
        model = self.model
        self._confirming = column(slider(model, "analysis_prior"), slider(model, "criterion"))
        self._heterogeneity = Slider(model, "heterogeneity")
        return Fold(
            "Dropout, test, priors and criterion",
            Slider(self, "dropout"),
            Menu(self, "sides", "Test", SIDES),
            Slider(model, "alpha", "Significance level α"),
            prior_menu(model, interim=False, sizing=True),
            self._confirming,
            self._heterogeneity,
        )

    def _screen(self, controls: list[Widget]) -> Widget:
        more = Fold("More ways to size it", self._text(self._write_more), pauses=True)
        sites_plot = partial(SitesPlot, self, self._calculation, self._original)
        sites = Fold("Several sites", pauses=True, make=sites_plot)
        curves = column(self.curves, self._text(self._write_first), more, sites)
        report = partial(self._report, wording.document, "replication-plan")
        self._panes = Tabs({"Power curves": lambda: curves, "Report": report})
        return side_by_side(controls, self._answer, [self._panes])

    def _reset_hidden_goal(self, change: Bunch) -> None:
        self._goals[change.old].reset()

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

    def _draw(self) -> None:
        for goal, control in self._goals.items():
            set_shown(control, goal == self.solve_for)
        for part in (self._inflation, self._confirming):
            set_shown(part, not refutes(self.model.method))
        self._heterogeneity.idle("" if self.tau is None else "τ, under “Several sites”, sets this.")
        super()._draw()

    def _write_answer(self, result: Plan) -> str:
        details = [
            *wording.recruiting(result),
            *(wording.forecast(result) or wording.if_halved(result)),
            *wording.options(result),
        ]
        return markup.answer(wording.headline(result), details, result.warnings)

    def _write_first(self, result: Plan) -> str:
        return markup.join(
            markup.paragraph(" ".join(wording.effects(result))),
            markup.paragraph(" ".join(wording.about_curves(result)), "small"),
            self._table(first_alternatives(result, self.model.target)),
        )

    def _write_more(self, result: Plan) -> str:
        return self._table(more_alternatives(result, self.model.target))

    def _table(self, found: list[Alternative]) -> str:
        rows = [(a.label, f"{a.n:,}" if a.n else "out of reach", percent(a.power)) for a in found]
        kind = chosen(self.model, interim=False)
        title = "power to refute" if refutes(kind.method) else kind.title
        header = ("Sized by", "To analyse, in total", f"Its {title}")
        return markup.table(header, rows, [at for at, each in enumerate(found) if each.own])
