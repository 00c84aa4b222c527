"""From an interim result to a decision."""

from collections.abc import Mapping
from functools import partial

from ...planning.api import Decision, monitor
from ...planning.figures import has_curves
from ...planning.spec import OPTIONS
from ...planning.wording import decision as wording
from ...studies.study import Study
from .. import markup
from ..controls.containers import Fold
from ..controls.fields import Menu, count_field
from ..controls.model_controls import assumptions, slider
from ..controls.result_box import EffectField, ResultBox
from ..controls.sliders import Slider
from ..displays.plan_curves import DecisionCurves
from ..displays.result_views import action_row
from ..parts import column, row, set_shown
from ..state.planning import SIDES, LookSettings, assumptions_of
from ..state.results import (
    MARGIN_LABEL,
    Example,
    model_margin,
    needed_result,
)
from .calculator import Calculator

_ORIGINAL, _INTERIM = Example("t(38) = 2.5"), Example("t(48) = 1.1")


class InterimMonitor(Calculator[Decision], LookSettings):
    """Paste the original and the interim result, and see whether to stop for futility.

    The traits, which are also arguments, are the results `original` and `interim`, their totals
    `n_o` and `n_i`, the planned total `n`, and `direction` (None, "same" or "opposite"), `groups`
    and `unit`. `sides`, `effect`, `refute`, `sites` and `tau` are as in `monitor`. `resize` asks
    for the size that would reach the target power, and a `margin` is on the original's scale. Other
    arguments go to `model`, which holds the `futility` threshold, that `target` and the priors.

    >>> watch = InterimMonitor("t(38) = 2.5", "t(48) = 0.3", n=100)
    >>> watch.decision.stop
    True
    >>> watch.close()
    """

    _derived = ("t_o", "t_i", "c", "f", "margin")

    def __init__(
        self,
        original: str = _ORIGINAL,
        interim: str = _INTERIM,
        n: int = 120,
        **values: object,
    ) -> None:
        values.setdefault("resize", "target" in values)
        super().__init__(None, original=original, interim=interim, n=n, **values)
        model = self.model
        self.curves = DecisionCurves(model, self._calculation, lambda: self.decision)
        self._target = Slider(model, "target")
        self._faded = [self.curves]
        margin = EffectField(self, "margin", MARGIN_LABEL, self._original)
        resize = Menu(self, "resize", "Advice on resizing", {False: "No", True: "Yes"})
        options = row(
            column(
                slider(model, "futility"), Menu(self, "sides", "Test", SIDES), resize, self._target
            ),
            column(*assumptions(model, True, margin)),
            kind="grid",
        )
        fold = Fold("Threshold, resizing, priors and criterion", options)
        self._show(
            ResultBox(self, ("original", "n_o"), "Original result"),
            ResultBox(self, ("interim", "n_i", "direction"), "Interim result"),
            count_field(self, "n", "Planned total sample size"),
            self._answer,
            self.curves,
            action_row(
                self._calculation, wording.paragraph, wording.document, "interim-decision", fold
            ),
        )

    @property
    def decision(self) -> Decision | None:
        """The decision on show; None while the inputs have an error."""
        return self._calculation.result

    def _draw(self) -> None:
        self._target.idle("" if self.resize else "Only advice on resizing needs a target.")
        super()._draw()
        set_shown(self.curves, self.decision is None or has_curves(self.decision))

    def _original(self) -> Study:
        return needed_result("original result", self.original, self.n_o, self.groups, self.unit)

    def _compute(self) -> Decision:
        assumed, model = assumptions_of(self, interim=True), self.model
        decide = partial(monitor, power=model.target) if self.resize else monitor
        return decide(
            self._original(),
            needed_result("interim result", self.interim, self.n_i, self.groups, self.unit),
            self.n,
            assumed.method,
            direction=self.direction,
            threshold=model.futility,
            groups=self.groups,
            **{name: getattr(assumed, name) for name in OPTIONS},
        )

    def _derive(self, result: Decision) -> Mapping[str, float]:
        look = {"t_o": result.original.z, "t_i": result.t_i, "c": result.c, "f": result.f}
        return look | model_margin(result.original, result.assumptions)

    def _write_answer(self, result: Decision) -> str:
        return markup.answer(wording.answer(result), result.warnings)
