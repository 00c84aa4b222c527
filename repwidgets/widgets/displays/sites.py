"""The Planner's part on several sites."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from ...figures.figure import Figure
from ...figures.sites import sites_figure
from ...planning.figures import trade_figure
from ...planning.plan import Plan
from ...planning.sites import Trade, trade_of
from ...planning.terms import in_standard_errors
from ...planning.wording.sites import advice
from ...studies.study import Study
from .. import markup
from ..controls.effect_field import EffectField
from ..controls.fields import Field, count_field, optional_number
from ..parts import set_shown, text
from ..state.calculation import Calculation
from .plot import Plot

if TYPE_CHECKING:
    from ..screens.planner import Planner

_NO_TAU = "Give τ to see how many sites you need."


class SitesPlot(Plot):
    """The controls for several sites, the size of a site against their number, and advice."""

    def __init__(
        self, planner: "Planner", calculation: Calculation[Plan], original: Callable[[], Study]
    ) -> None:
        super().__init__(planner.model)
        self._planner, self._calculation, self._advice = planner, calculation, text()
        self._found: Trade | None = None
        self._follow(calculation)
        self._show(
            EffectField(planner, "tau", "Standard deviation between sites τ", original),
            count_field(planner, "sites", "Number of sites", "one"),
            Field(planner, "site_cost", "A site costs as much as … participants", optional_number),
            self._advice,
            self.figure,
        )

    def _snapshot(self) -> object:
        return self._calculation.revision

    def _describe(self) -> Figure:
        plan = self._calculation.result
        if plan is None or self._found is None:
            return sites_figure("participants", [], None, None)
        return trade_figure(plan, self._found)

    def _draw(self) -> None:
        plan, target, self._found = self._calculation.result, self.model.target, None
        said = _NO_TAU if plan else ""
        if plan and in_standard_errors(plan.study, plan.assumptions).heterogeneity:
            self._found = trade_of(plan, target, self._planner.site_cost)
            said = advice(self._found, target, plan.study.unit)
        self._advice.value = markup.paragraph(said)
        set_shown(self.figure, bool(self._found and self._found.spreads))
        super()._draw()
