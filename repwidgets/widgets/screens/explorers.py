"""The two ready-made screens of the paper, put together from the public parts."""

from ..controls.containers import Fold, Tabs
from ..controls.model_controls import assumptions, slider
from ..controls.picker import StudyPicker
from ..displays.curves import InterimCurves, StartCurves
from ..displays.explanations import PriorPlot, WeightsPlot
from ..displays.readouts import Readout
from ..parts import side_by_side
from ..state.model import ReplicationModel
from ..view import ModelView


class PowerExplorer(ModelView):
    """Power at the start of a replication: sliders, curves and a readout.

    Give it a model to share, or values for its own: `PowerExplorer(t_o=2.8)`. `model` is that
    model, and `curves` its `PowerCurves`.

    >>> explorer = PowerExplorer(t_o=2.8)
    >>> explorer.model.c = 3
    >>> explorer.close()
    """

    def __init__(self, model: ReplicationModel | None = None, **values: object) -> None:
        super().__init__(model, **values)
        model = self.model
        self.curves = StartCurves(model)
        panes = {"Power curves": lambda: self.curves, "Why they differ": lambda: PriorPlot(model)}
        controls = [StudyPicker(model), *(slider(model, name) for name in ("t_o", "c", "target"))]
        fold = Fold("Priors and criterion", *assumptions(model, interim=False))
        self._show(side_by_side([*controls, fold], Readout(model), [Tabs(panes)], answer_last=True))


class InterimExplorer(ModelView):
    """Power at an interim look, with the futility boundary. It is made like `PowerExplorer`.

    >>> explorer = InterimExplorer(t_i=0.5, f=0.6)
    >>> explorer.close()
    """

    def __init__(self, model: ReplicationModel | None = None, **values: object) -> None:
        super().__init__(model, **values)
        model = self.model
        self.curves = InterimCurves(model, "t_i", interim=True)
        panes = {
            "Power curves": lambda: self.curves,
            "Why they differ": lambda: PriorPlot(model, interim=True),
            "Weights": lambda: WeightsPlot(model),
        }
        sliders = [slider(model, name) for name in ("t_o", "t_i", "c", "f", "futility")]
        fold = Fold("Priors and criterion", *assumptions(model, interim=True))
        controls = [StudyPicker(model, interim=True), *sliders, fold]
        self._show(
            side_by_side(controls, Readout(model, interim=True), [Tabs(panes)], answer_last=True)
        )
