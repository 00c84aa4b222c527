"""Plots of why the powers differ: their priors, and their weights at an interim look."""

from ...core.methods import NAMED
from ...core.properties import interim_weights, weight_crossover
from ...figures.figure import Figure
from ...figures.numbers import number
from ...figures.pens import pen
from ...figures.priors import priors_figure
from ...figures.weights import NAMES, weights_figure
from .. import markup
from ..markup import paragraph
from ..parts import text
from ..state.model import ReplicationModel, compared, scenario_of
from ..state.settings import option
from .plot import Plot

_CAPTION = (
    "The likelihood shows the effects that the {} data support. The shaded share of each "
    "prediction, beyond the estimate needed, is its power."
)


class PriorPlot(Plot):
    """The priors and the likelihood and, below them, the replication result that each predicts.

    The shaded share of a prediction is its power. With `interim`, the likelihood is that of the
    interim data; otherwise it is the original's. `figure` is the bqplot Figure.

    >>> plot = PriorPlot(ReplicationModel(t_o=2.5), interim=True)
    >>> "likelihood" in plot.to_svg()
    True
    >>> plot.close()
    """

    def __init__(self, model: ReplicationModel, *, interim: bool = False) -> None:
        super().__init__(model)
        self._interim = interim
        self._show(
            self.figure,
            text("small", paragraph(_CAPTION.format("interim" if interim else "original"))),
        )

    def _priors(self) -> set[str]:
        return {kind.method.prior for kind in compared(self.model, self._interim)}

    def _describe(self) -> Figure:
        kinds = compared(self.model, self._interim)
        return priors_figure(scenario_of(self.model), kinds, self._interim)


class WeightsPlot(Plot):
    """The weights of CPi, IPPi and PPi, which are defined for the significance criterion.

    Against `x="f"` it draws the original's share of the weight on the two results. Against
    `x="c"` it draws the largest `f` at which that share is above a half. `figure` is the Figure.

    >>> plot = WeightsPlot(ReplicationModel(c=2), x="f")
    >>> plot.x = "c"
    >>> plot.close()
    """

    x = option("x", ("f", "c"), "f")

    def __init__(self, model: ReplicationModel, x: str = "f") -> None:
        super().__init__(model, x=x)
        self._html = text()
        self._show(self.figure, self._html)

    def _priors(self) -> set[str]:
        return {NAMED[name].method.prior for name in NAMES}

    def _describe(self) -> Figure:
        return weights_figure(scenario_of(self.model), self.x)

    def _draw(self) -> None:
        super()._draw()
        header = ("Weight on", "original", "interim", "critical z", "Original leads")
        table = markup.table(header, map(self._row, NAMES))
        self._html.value = markup.error(self._problem()) or table

    def _row(self, name: str) -> tuple[str, ...]:
        model = self.model
        options = {"shrinkage": model.shrinkage, "heterogeneity": model.heterogeneity}
        weights = interim_weights(model.c, model.f, name, **options)
        until = weight_crossover(model.c, name, **options)
        return (
            markup.join(markup.swatch(pen(NAMED[name].method)), name),
            *map(number, (weights.original, weights.interim, weights.level)),
            f"f < {until:.2f}" if until else "never",
        )
