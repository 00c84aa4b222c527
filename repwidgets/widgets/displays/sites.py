"""The Planner's part on several sites."""

from collections.abc import Callable

from ...figures.figure import Figure
from ...figures.sites import sites_figure
from ...planning.alternatives import SiteOptions, site_options
from ...planning.api import Plan
from ...planning.figures import site_options_figure
from ...planning.results import analysis_of
from ...planning.wording.sites import advice
from ...studies.study import Study
from .. import markup
from ..controls.fields import Field, count_field, optional_number
from ..controls.result_box import EffectField
from ..parts import set_shown, text
from ..state.calculation import Calculation
from ..state.planning import PlanSettings
from .plot import Plot

_NO_TAU = "Give τ to see how many sites you need."


class SitesPlot(Plot):
    """The controls for several sites, the size of a site against their number, and advice."""

    def __init__(
        self, settings: PlanSettings, calculation: Calculation[Plan], original: Callable[[], Study]
    ) -> None:
        super().__init__(settings.model)
        self._settings, self._calculation, self._advice = settings, calculation, text()
        self._found: SiteOptions | None = None
        self._follow(calculation)
        self._show(
            EffectField(settings, "tau", "Standard deviation between sites τ", original),
            count_field(settings, "sites", "Number of sites", "one"),
            Field(settings, "site_cost", "A site costs as much as … participants", optional_number),
            self._advice,
            self.figure,
        )

    def _snapshot(self) -> object:
        return self._calculation.revision

    def _describe(self) -> Figure:
        plan = self._calculation.result
        if plan is None or self._found is None:
            return sites_figure("participants", [], None, None)
        return site_options_figure(plan, self._found)

    def _draw(self) -> None:
        plan, target, self._found = self._calculation.result, self.model.target, None
        said = _NO_TAU if plan else ""
        if plan and analysis_of(plan).heterogeneity:
            self._found = site_options(plan, target, self._settings.site_cost)
            said = advice(self._found, target, plan.study.unit)
        self._advice.value = markup.paragraph(said)
        set_shown(self.figure, bool(self._found and self._found.options))
        super()._draw()
