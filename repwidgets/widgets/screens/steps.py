"""The Workbench's steps for the results as they come."""

from collections.abc import Callable

from ipywidgets import Widget

from ...planning.api import Decision, Outcome
from ...planning.figures import has_curves, outcome_figure
from ...planning.replication import Replication, document_of
from ...planning.wording import decision as decision_wording
from ...planning.wording import outcome as outcome_wording
from ...planning.wording import schedule
from ...planning.wording.common import counted
from ...reports.html import fragment
from ...studies.study import Study
from .. import markup
from ..controls.containers import Fold
from ..controls.fields import Menu
from ..controls.result_box import ResultBox
from ..displays.plan_curves import DecisionCurves
from ..displays.result_views import ResultPlot, ResultText, action_row
from ..parts import button, column, row, set_shown, text
from ..state.calculation import Calculation, NotYetError
from ..state.work import Work, WorkSettings
from ..view import View


class _Step(View):
    """A result's controls beside what it means for the replication."""

    def __init__(self, settings: WorkSettings, work: Work) -> None:
        super().__init__()
        self._settings, self._work = settings, work
        self._calculation = Calculation(settings, settings.model, self._compute, ("t_o", "c"))
        self._follow(self._calculation)
        self._answer = text("live")

    def _arrange(
        self, names: tuple[str, str, str], label: str, plot: Widget, *folds: Fold
    ) -> list[Widget]:
        """`names` are the settings for the result's text, its n and its direction."""
        calculation = self._calculation
        actions = action_row(
            calculation, self._paragraph, document_of, "replication-report", *folds
        )
        self._results = column(plot, actions)
        pasted = ResultBox(self._settings, names, label, self._study, calculation)
        return [pasted, self._answer, self._results]

    def _compute(self) -> Replication:
        raise NotImplementedError

    def _study(self) -> Study | None:
        """The result as it was read, if the replication can take it."""
        raise NotImplementedError

    def _paragraph(self, replication: Replication) -> str:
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

    def _not_yet(self, request: str) -> NotYetError:
        """The `request` for a result, with a reminder of the plan."""
        plan = self._work.planned().plan
        if plan.n and plan.schedule:
            request += f" {schedule.summary(plan.schedule, plan.study.unit)}"
        elif plan.n:
            request += f" The plan is for {counted(plan.n, plan.study.unit)} in total."
        return NotYetError(request)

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
        self._next = button("Take another look", "Keep this result.", self._keep)
        self._back = button("Back one look", "Edit the look before this one.", self._go_back)
        final = button("Next: the final result", "The study is over.", finish)
        self._curves = DecisionCurves(settings.model, self._calculation, self._decision)
        controls = row(self._earlier, self._back, self._next, final, kind="tools")
        names = "interim", "n_i", "interim_direction"
        self._show(*self._arrange(names, "Interim result", self._curves), controls)

    def _decision(self) -> Decision | None:
        result = self._calculation.result
        return result.decision if result else None

    def _keep(self) -> None:
        settings = self._settings
        earlier = (*settings.earlier, (settings.interim, settings.n_i, settings.interim_direction))
        settings.update(earlier=earlier, interim="", n_i=None, interim_direction=None)

    def _go_back(self) -> None:
        *earlier, (typed, n, direction) = self._settings.earlier
        self._settings.update(earlier=earlier, interim=typed, n_i=n, interim_direction=direction)

    def _compute(self) -> Replication:
        replication = self._work.so_far(final=False)
        if not self._settings.interim.strip():
            raise self._not_yet(
                "Enter the result of all the data so far. If you take no look, skip this."
            )
        return replication

    def _study(self) -> Study | None:
        result = self._calculation.result
        return _decision(result).interim if result else None

    def _paragraph(self, replication: Replication) -> str:
        return decision_wording.paragraph(_decision(replication))

    def _write_answer(self, replication: Replication) -> str:
        decision = _decision(replication)
        return markup.answer(decision_wording.answer(decision), decision.warnings)

    def _draw(self) -> None:
        super()._draw()
        settings = self._settings
        listed = "; ".join(typed for typed, _, _ in settings.earlier)
        self._earlier.value = markup.paragraph(f"Earlier looks: {listed}" if listed else "")
        decision = self._decision()
        set_shown(self._next, decision is not None)
        set_shown(self._curves, decision is not None and has_curves(decision))
        set_shown(self._back, bool(settings.earlier) and not settings.interim.strip())


class ResultStep(_Step):
    """The final result, with its verdict."""

    def __init__(self, settings: WorkSettings, work: Work) -> None:
        super().__init__(settings, work)
        fold = Fold(
            "Details, and other criteria", ResultText(self._calculation, _details), pauses=True
        )
        plot = ResultPlot(
            settings.model, self._calculation, lambda result: outcome_figure(_outcome(result))
        )
        reasons = {False: "Maybe the data", True: "Not the data"}
        self._ending = Menu(settings, "unrelated_end", "Why it ended early", reasons)
        names = "final", "n_r", "final_direction"
        pasted, *results = self._arrange(names, "Final result", plot, fold)
        self._show(pasted, self._ending, *results)

    def _draw(self) -> None:
        super()._draw()
        result = self._calculation.result
        short = result is not None and _outcome(result).monitoring.short
        set_shown(self._ending, short or self._settings.unrelated_end)

    def _compute(self) -> Replication:
        replication = self._work.so_far(final=True)
        if replication.outcome is None:
            raise self._not_yet("Enter the result of the finished replication.")
        return replication

    def _study(self) -> Study | None:
        result = self._calculation.result
        return _outcome(result).replication if result else None

    def _paragraph(self, replication: Replication) -> str:
        return outcome_wording.paragraph(_outcome(replication))

    def _write_answer(self, replication: Replication) -> str:
        outcome = _outcome(replication)
        return markup.answer(outcome_wording.answer(outcome), outcome.warnings)


def _details(replication: Replication) -> str:
    outcome = _outcome(replication)
    criteria = markup.scrolling(fragment(outcome_wording.other_criteria(outcome)))
    return markup.paragraph(" ".join(outcome_wording.details(outcome))) + criteria
