"""The Workbench's steps for the results as they come."""

from collections.abc import Callable

from ipywidgets import Button, Widget

from ...figures.figure import Figure
from ...planning.api import Decision, Outcome
from ...planning.figures import decision_figure, outcome_figure
from ...planning.replication import Replication, document_of
from ...planning.wording import decision as decision_wording
from ...planning.wording import outcome as outcome_wording
from ...planning.wording.common import counted
from ...reports.html import fragment
from ...studies.study import Study
from .. import markup
from ..controls.containers import Fold
from ..controls.fields import Menu
from ..controls.result_box import ResultBox
from ..controls.result_form import ResultForm
from ..displays.result_views import ReportPane, ResultPlot, ResultText
from ..parts import column, row, set_shown, side_by_side, text
from ..state.calculation import Calculation, NotYetError
from ..state.planning import DIRECTIONS
from ..state.work import Work, WorkSettings
from ..view import View


class _Step(View):
    """A result's controls beside what it means for the replication."""

    def __init__(self, settings: WorkSettings, work: Work) -> None:
        super().__init__()
        self._settings, self._work = settings, work
        self._calculation = Calculation(settings, settings.model, self._compute, ("t_o", "c"))
        self._follow(self._calculation)
        self._answer, self._reminder = text("live"), text("small")

    def _arrange(
        self, names: tuple[str, str, str], label: str, controls: list[Widget], results: list[Widget]
    ) -> None:
        """Show controls for the settings `names`: the text, its n and its direction."""
        settings, calculation = self._settings, self._calculation
        entry = [
            self._reminder,
            ResultForm(settings, names[0]),
            ResultBox(settings, *names[:2], label, self._study, calculation),
            Menu(settings, names[2], "Direction", DIRECTIONS),
        ]
        report = ReportPane(calculation, document_of, "replication-report")
        plot = ResultPlot(settings.model, calculation, self._figure)
        self._results = column(plot, *results, Fold("Report", report, pauses=True))
        self._show(side_by_side([*entry, *controls], self._answer, [self._results]))

    def _compute(self) -> Replication:
        raise NotImplementedError

    def _study(self) -> Study | None:
        """The result as it was read, if the replication can take it."""
        raise NotImplementedError

    def _figure(self, replication: Replication) -> Figure | None:
        raise NotImplementedError

    def _write_answer(self, replication: Replication) -> str:
        raise NotImplementedError

    def _snapshot(self) -> object:
        return self._calculation.revision

    def _draw(self) -> None:
        result = self._calculation.result
        set_shown(self._results, result is not None)
        self._answer.value = (
            self._write_answer(result) if result else markup.why_not(self._calculation)
        )
        plan, reminder = self._work.plan_or_none(), ""
        if plan and plan.n:
            looks = plan.schedule.looks[:-1] if plan.schedule else ()
            reminder = f"The plan is for {counted(plan.n, plan.study.unit)} in total"
            reminder += "".join(f", with a look after {look.n:,}" for look in looks) + "."
        self._reminder.value = markup.paragraph(reminder)

    def _release(self) -> None:
        self._calculation.close()
        super()._release()


def _decision(replication: Replication) -> Decision:
    assert replication.decision is not None
    return replication.decision


def _outcome(replication: Replication) -> Outcome:
    assert replication.outcome is not None
    return replication.outcome


class InterimStep(_Step):
    """An interim result, judged by the plan."""

    def __init__(self, settings: WorkSettings, work: Work, finish: Callable[[], None]) -> None:
        super().__init__(settings, work)
        self._earlier = text("small")
        self._next = Button(description="Take another look", tooltip="Keep this result.")
        self._back = Button(description="Back one look", tooltip="Edit the look before this one.")
        self._final = Button(description="Next: the final result", tooltip="The study is over.")
        self._final.on_click(lambda button: finish())
        self._next.on_click(self._keep)
        self._back.on_click(self._go_back)
        controls = [self._earlier, row(self._final, self._next, self._back)]
        self._arrange(("interim", "n_i", "interim_direction"), "Interim result", controls, [])

    def _keep(self, button: Button) -> None:
        settings = self._settings
        earlier = (*settings.earlier, (settings.interim, settings.n_i, settings.interim_direction))
        settings.update(earlier=earlier, interim="", n_i=None, interim_direction=None)

    def _go_back(self, button: Button) -> None:
        *earlier, (typed, n, direction) = self._settings.earlier
        self._settings.update(earlier=earlier, interim=typed, n_i=n, interim_direction=direction)

    def _compute(self) -> Replication:
        replication = self._work.so_far(final=False)
        if not self._settings.interim.strip():
            raise NotYetError(
                "Enter the result of all the data so far. If you take no look, skip this."
            )
        return replication

    def _study(self) -> Study | None:
        result = self._calculation.result
        return _decision(result).interim if result else None

    def _figure(self, replication: Replication) -> Figure | None:
        return decision_figure(_decision(replication))

    def _write_answer(self, replication: Replication) -> str:
        decision = _decision(replication)
        details = decision_wording.details(decision)
        return markup.answer(decision_wording.headline(decision), details, decision.warnings)

    def _draw(self) -> None:
        super()._draw()
        settings = self._settings
        listed = "; ".join(typed for typed, _, _ in settings.earlier)
        self._earlier.value = markup.paragraph(f"Earlier looks: {listed}" if listed else "")
        set_shown(self._next, self._calculation.result is not None)
        set_shown(self._back, bool(settings.earlier) and not settings.interim.strip())


class ResultStep(_Step):
    """The final result, with its verdict."""

    def __init__(self, settings: WorkSettings, work: Work) -> None:
        super().__init__(settings, work)
        others = ResultText(self._calculation, _verdicts)
        folds = [Fold("Other criteria", others, pauses=True)]
        reasons = {False: "Maybe the data", True: "Not the data"}
        self._ending = Menu(settings, "unrelated_end", "Why it ended early", reasons)
        self._arrange(("final", "n_r", "final_direction"), "Final result", [self._ending], folds)

    def _draw(self) -> None:
        super()._draw()
        result = self._calculation.result
        short = result is not None and _outcome(result).monitoring.short
        set_shown(self._ending, short or self._settings.unrelated_end)

    def _compute(self) -> Replication:
        replication = self._work.so_far(final=True)
        if replication.outcome is None:
            raise NotYetError("Enter the result of the finished replication.")
        return replication

    def _study(self) -> Study | None:
        result = self._calculation.result
        return _outcome(result).replication if result else None

    def _figure(self, replication: Replication) -> Figure | None:
        return outcome_figure(_outcome(replication))

    def _write_answer(self, replication: Replication) -> str:
        outcome = _outcome(replication)
        conclusion, *details = outcome_wording.details(outcome)
        return markup.join(
            markup.paragraph(outcome_wording.headline(outcome), "answer"),
            markup.paragraph(conclusion, "conclusion"),
            markup.answer("", details, outcome.warnings),
        )


def _verdicts(replication: Replication) -> str:
    return markup.scrolling(fragment(outcome_wording.other_criteria(_outcome(replication))))
