"""A design with several looks, live."""

from ...core.alpha_spending import EFFICACY
from ...core.sequential import SequentialDesign
from ...planning.design_summary import DesignSummary, summarise
from ...planning.wording import design_summary as wording
from .. import markup
from ..controls.containers import Fold, Tabs
from ..controls.fields import Menu, count_field
from ..controls.looks import LookButtons, looks_field
from ..controls.model_controls import prior_menu, slider
from ..controls.sliders import Slider
from ..displays.boundaries import Boundaries, stopping_table
from ..displays.result_views import ReportPane
from ..parts import column, side_by_side
from ..state.model import ReplicationModel, chosen, method_of
from ..state.planning import FUTILITY_RULES, DesignSettings
from .calculator import Calculator

_GROUPS = {1: "One, or pairs", 2: "Two", **{cells: f"{cells} cells" for cells in (4, 6, 8)}}


class SequentialExplorer(Calculator[DesignSummary], DesignSettings):
    """A `SequentialDesign` with looks that can be added and dragged, beside the fixed design.

    Its own traits are `looks`, `efficacy`, `futility_method` (None never stops), the original's
    total `n_o`, its `groups`, and `paths` (None, "prior" or "null") for simulated studies. `model`
    holds the rest, with the `futility` threshold. Success always means significance here.

    >>> explorer = SequentialExplorer(t_o=2.5, looks=(0.5, 1), efficacy="pocock")
    >>> explorer.design.efficacy_bounds.round(2)
    array([2.16, 2.2 ])
    >>> explorer.close()
    """

    def __init__(self, model: ReplicationModel | None = None, **values: object) -> None:
        super().__init__(model, **values)
        model = self.model
        self._boundaries = Boundaries(self, self._calculation)
        self.figure = self._boundaries.figure
        self._threshold = Slider(model, "futility")
        folded = [slider(model, name) for name in ("target", "shrinkage", "heterogeneity", "alpha")]
        controls = [
            slider(model, "t_o"),
            count_field(self, "n_o", "Original's total sample size"),
            slider(model, "c"),
            looks_field(self),
            LookButtons(self, "Add a look"),
            Menu(self, "efficacy", "Early success", {k: e.label for k, e in EFFICACY.items()}),
            Menu(self, "futility_method", "Futility by", FUTILITY_RULES),
            self._threshold,
            Fold(
                "Groups, target and priors",
                Menu(self, "groups", "Groups", _GROUPS),
                prior_menu(model, interim=False),
                *folded,
            ),
        ]
        panes = {
            "Boundaries": lambda: column(self._boundaries, self._text(_beside_fixed)),
            "Stopping chances": lambda: self._text(stopping_table),
            "Report": lambda: ReportPane(self._calculation, wording.document, "sequential-design"),
        }
        self._show(side_by_side(controls, self._answer, Tabs(panes)))

    @property
    def design(self) -> SequentialDesign | None:
        """The design on show; None while the inputs have an error."""
        result = self._calculation.result
        return None if result is None else result.design

    def _priors(self) -> set[str]:
        rule = {"IPPi": "normal", "CPi": "point"}.get(self.futility_method or "", "flat")
        return {chosen(self.model, interim=False).method.prior, rule}

    def _draw(self) -> None:
        unused = self.futility_method is None or len(self.looks) == 1
        self._threshold.idle("There is no futility stop in this design." if unused else "")
        super()._draw()

    def _compute(self) -> DesignSummary:
        model, rule = self.model, self.futility_method
        design = SequentialDesign(
            model.t_o,
            model.c,
            self.looks,
            model.futility if rule else None,
            rule or "IPPi",
            self.efficacy,
            **model.options,
        )
        method = method_of(model, chosen(model, interim=False).method.prior, "significance", None)
        return summarise(design, method, model.target, self.n_o, self.groups)

    def _write_answer(self, result: DesignSummary) -> str:
        warnings = wording.warnings(result)
        if self.model.criterion != "significance":
            warnings.append("This design uses significance, not the model's criterion.")
        return markup.answer(wording.answer(result), warnings)


def _beside_fixed(summary: DesignSummary) -> str:
    return markup.table(("", "With looks", "Fixed design"), wording.comparison(summary), [0])
