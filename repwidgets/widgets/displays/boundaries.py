"""A sequential design's bounds: as a plot whose looks can be dragged, and as a table."""

import numpy as np
from markupsafe import Markup

from ...core.arrays import Array
from ...core.sequential import Bound
from ...figures.boundaries import HANDLES, boundaries_figure
from ...figures.figure import Figure
from ...figures.numbers import number
from ...figures.pens import GREEN, RED
from ...planning.design_summary import DesignSummary
from .. import markup
from ..controls.fields import Menu
from ..parts import row
from ..state.calculation import Calculation
from ..state.planning import PATHS, DesignSettings
from .plot import Plot

_GAP = 0.02  # a dragged look keeps this far from its neighbours


class Boundaries(Plot):
    """The bounds at each look, handles to drag the looks by, and simulated studies."""

    def __init__(self, owner: DesignSettings, calculation: Calculation[DesignSummary]) -> None:
        super().__init__(owner.model)
        self._owner, self._calculation = owner, calculation
        self._follow(calculation)
        paths = Menu(owner, "paths", "Simulated studies", PATHS)
        self._show(self.figure, row(paths, *self._save_buttons("design"), kind="tools"))
        self._on_drag(HANDLES, self._drag)

    def _snapshot(self) -> object:
        return self._calculation.revision

    def _problem(self) -> str:
        return ""  # the handles stay usable

    def _describe(self) -> Figure:
        summary, paths = self._calculation.result, self._owner.paths
        if summary is None:
            return boundaries_figure(self._owner.looks, None, None)
        prior = summary.assumptions.method.prior if paths == "prior" else paths
        return boundaries_figure(self._owner.looks, summary.design, prior)

    def _drag(self, x: Array) -> None:
        edges = [0.0, *self._owner.looks]
        if len(x) != len(edges) - 2:
            return
        for k, dragged in enumerate(x, start=1):
            low, high = edges[k - 1] + _GAP, edges[k + 1] - _GAP
            if dragged != edges[k] and low <= high:
                edges[k] = round(float(np.clip(dragged, low, high)), 2)
        self._drawn = None  # a handle that changed nothing goes back too
        self._owner.looks = edges[1:]
        self._refresh()


def stopping_table(summary: DesignSummary) -> Markup:
    """Each bound as z, p, t and an effect size, with the chance of stopping there."""
    runs, rows = (summary.expected, summary.null), []
    for k, look in enumerate(summary.looks):
        if look.efficacy:
            chances = [markup.bar(run.efficacy[k], GREEN) for run in runs]
            rows.append([f"Success at {look.n:,}", *_cells(look.efficacy), *chances])
        if look.futility:
            chances = [markup.bar(run.futility[k], RED) for run in runs]
            rows.append([f"Futility at {look.n:,}", *_cells(look.futility), *chances])
    chances = [markup.bar(run.failure, RED) for run in runs]
    rows.append(["No success at the end", "", "", "", "", *chances])
    last = summary.looks[-1].efficacy
    effect = last.effect_name if last else ""
    header = ("Stop, by participants", "z", "p", "t", effect, "Chance", "If no effect")
    note = "p is two-sided. Hold a t-test against p or t, not z."
    return markup.table(header, rows) + markup.paragraph(note, "small")


def _cells(bound: Bound) -> tuple[str, ...]:
    return f"{bound.z:.2f}", number(bound.p), f"{bound.t:.2f}", f"{bound.effect:.2f}"
