"""The study that is selected in a project."""

import math

from ...tables.outcomes import START_KINDS, Outcome
from .. import markup
from ..parts import column, set_shown, text
from ..state.project import Project
from ..view import View
from .curves import PowerCurves
from .readouts import Readout, verdict_rows


class _SmallCurves(PowerCurves):
    _height = 340


class SelectedCurves(View):
    """The selected study's curves, at the start or at interim."""

    def __init__(self, project: Project, *, interim: bool) -> None:
        model = project.model if interim else project.start_model
        super().__init__(project, model)
        self._project, self._interim, self._title = project, interim, text()
        methods = None if interim else [kind.name for kind in START_KINDS]
        self._body = column(
            _SmallCurves(model, "t_i" if interim else "c", methods, interim=interim),
            Readout(model, methods, interim=interim),
        )
        self._show(self._title, self._body)

    def _draw(self) -> None:
        drawable = self._project.numbers(self._interim) is not None
        set_shown(self._body, drawable)
        self._title.value = markup.join(
            markup.paragraph(self._project.row.get("study", ""), "answer"),
            markup.paragraph(self._remark(drawable), "small"),
        )

    def _remark(self, drawable: bool) -> str:
        study = self._project.row
        if not drawable and study.get("problem"):
            return "No curves until its problem is fixed."
        if not drawable:
            return "It has no interim result with a planned size, so no curves."
        if self._interim:
            return ""
        remark = f"With a shrinkage of {self._project.start_model.shrinkage:g}."
        if math.isnan(study["nu_o"]):
            return remark
        return f"{remark} These curves are for a z-test; the export has the power of the t-test."


class SelectedVerdicts(View):
    """The selected study's verdicts in full."""

    def __init__(self, project: Project) -> None:
        super().__init__(project, project.model)
        self._project, self._html = project, text()
        self._show(self._html)

    def _draw(self) -> None:
        study = self._project.row
        t_o, t_r, c = (study.get(name, math.nan) for name in ("t_o", "t_last", "c_last"))
        if math.isnan(t_o + t_r + c) or study["outcome"] == Outcome.UNDECIDED:
            body = markup.paragraph("It has no final result with its sample size.")
        else:
            body = verdict_rows(self._project.model, t_o, t_r, c, study["z_test"])
        self._html.value = markup.paragraph(study.get("study", ""), "answer") + body
