"""The text, the plot and the report of a calculation's result."""

from collections.abc import Callable
from functools import partial
from typing import Generic, TypeVar

from ipywidgets import Widget
from markupsafe import Markup

from ...figures.figure import Figure
from ...reports.blocks import Picture, Report
from ...reports.files import content_of
from ...reports.html import fragment, styled_text
from .. import markup
from ..browser import Browser
from ..controls.containers import Fold
from ..parts import row, set_shown, styled, text
from ..state.calculation import Calculation
from ..state.model import ReplicationModel
from ..view import View
from .plot import Plot

R = TypeVar("R")


class ResultText(View, Generic[R]):
    """Shows `write(result)`, or `nothing` while there is no result."""

    def __init__(
        self,
        calculation: Calculation[R],
        write: Callable[[R], str],
        nothing: str = "There is nothing to show until the inputs give a result.",
    ) -> None:
        super().__init__(calculation)
        self._nothing = markup.paragraph(nothing)
        self._calculation, self._write, self._html = calculation, write, text()
        self._show(self._html)

    def _draw(self) -> None:
        result = self._calculation.result
        self._html.value = self._nothing if result is None else self._write(result)


class ResultPlot(Plot, Generic[R]):
    """Draws `describe(result)`, and is hidden while there is no result or it has no figure."""

    def __init__(
        self,
        model: ReplicationModel,
        calculation: Calculation[R],
        describe: Callable[[R], Figure | None],
    ) -> None:
        super().__init__(model)
        self._calculation, self._figure_of = calculation, describe
        self._described: Figure | None = None
        self._follow(calculation)
        self._show()

    def _snapshot(self) -> object:
        return self._calculation.revision

    def _describe(self) -> Figure:
        if self._described is None:
            raise ValueError(self._calculation.error or "This result has no figure.")
        return self._described

    def _draw(self) -> None:
        result = self._calculation.result
        self._described = None if result is None else self._figure_of(result)
        set_shown(self.figure, self._described is not None)
        if self._described is not None:
            super()._draw()


_PANE = Markup(
    '<p class="rw-quote">{summary}</p><div class="rw-actions">'
    '<button class="jupyter-button" data-rw-pick="0">Save as Word</button>{links}</div>'
    '<details class="rw-report"><summary>The whole report</summary>{rest}</details>'
)


class ReportPane(View, Generic[R]):
    """Shows `document(result)`, and saves it under the name `stem`."""

    def __init__(
        self, calculation: Calculation[R], document: Callable[[R], Report], stem: str
    ) -> None:
        super().__init__(calculation)
        self._calculation, self._document, self._stem = calculation, document, stem
        self._html, self._message, self._browser = text(), text(), Browser(self._save_word)
        self._show(self._html, self._message, self._browser)

    def _draw(self) -> None:
        result, self._message.value = self._calculation.result, ""
        if result is None:
            self._html.value = markup.paragraph(
                "There is no report until the inputs give a result."
            )
            return
        report, links = self._document(result), []
        for form, ending, mime in (
            ("HTML", "html", "text/html"),
            ("Markdown", "md", "text/markdown"),
        ):
            name = f"{self._stem}.{ending}"
            links.append(markup.download(f"Save as {form}", name, content_of(report, name), mime))
        rest = fragment(block for block in report.blocks if not isinstance(block, Picture))
        self._html.value = _PANE.format(
            summary=styled_text(report.summary), links=markup.join(*links), rest=rest
        )

    def _save_word(self, pick: int) -> None:
        result, name = self._calculation.result, f"{self._stem}.docx"
        if result is None:
            return
        try:
            self._browser.download(name, content_of(self._document(result), name))
        except ImportError as problem:
            self._message.value = markup.error(str(problem))


def action_row(
    calculation: Calculation[R],
    paragraph: Callable[[R], str],
    document: Callable[[R], Report],
    stem: str,
    *folds: Fold,
) -> Widget:
    """The row under a result: `folds`, the report, and a button that copies its `paragraph`."""
    report = Fold("Report", pauses=True, make=partial(ReportPane, calculation, document, stem))
    copy = ResultText(calculation, lambda result: markup.copy_button(paragraph(result)), "")
    return row(*folds, styled(report, "report-fold"), copy, kind="actions-row")
