"""The two ready-made screens of the paper, put together from the public parts."""

from collections.abc import Callable, Mapping

from ipywidgets import Widget

from ..controls.containers import Fold, Tabs
from ..controls.model_controls import assumptions, prior_segments, slider
from ..controls.picker import StudyPicker
from ..displays.curves import PowerCurves
from ..displays.explanations import PriorPlot, WeightsPlot
from ..displays.readouts import Headline
from ..parts import side_by_side, styled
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
        self.curves = PowerCurves(model)
        panes = {"Power curves": lambda: self.curves, "Why they differ": lambda: PriorPlot(model)}
        self._show(_screen(model, panes, ("t_o", "c", "target"), interim=False))


class InterimExplorer(ModelView):
    """Power at an interim look, with the futility boundary. It is made like `PowerExplorer`.

    >>> explorer = InterimExplorer(t_i=0.5, f=0.6)
    >>> explorer.close()
    """

    def __init__(self, model: ReplicationModel | None = None, **values: object) -> None:
        super().__init__(model, **values)
        model = self.model
        self.curves = PowerCurves(model, "t_i", interim=True)
        panes = {
            "Power curves": lambda: self.curves,
            "Why they differ": lambda: PriorPlot(model, interim=True),
            "Weights": lambda: WeightsPlot(model),
        }
        self._show(_screen(model, panes, ("t_o", "t_i", "c", "f"), interim=True))


def _screen(
    model: ReplicationModel,
    panes: Mapping[str, Callable[[], Widget]],
    sliders: tuple[str, ...],
    interim: bool,
) -> Widget:
    plots = Tabs(panes, bar=lambda buttons: [])
    folded = assumptions(model, interim, shrinkage=False)
    fold = (
        Fold("Threshold, more priors and criteria", slider(model, "futility"), *folded)
        if interim
        else Fold("More priors and criteria", *folded)
    )
    controls = [
        StudyPicker(model, interim=interim),
        *(slider(model, name) for name in sliders),
        prior_segments(model, interim),
        slider(model, "shrinkage"),
        styled(plots.buttons, "segments"),
        fold,
    ]
    return side_by_side(controls, Headline(model, interim=interim), plots)
