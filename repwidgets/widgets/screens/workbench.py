"""One replication on one screen, in four steps."""

from functools import partial

from ipywidgets import Widget

from ...planning.api import Plan
from ...planning.replication import Replication
from ...planning.scheduling import can_look
from ...planning.spec import RECOMMENDED_SHRINKAGE
from ...planning.wording.curves import Answer
from ...studies.study import Study
from .. import markup
from ..controls.containers import Tabs
from ..controls.plan_options import LookRules
from ..controls.result_box import ResultBox
from ..parts import button, column, row, set_shown, text
from ..state.work import Work, WorkSettings
from .file_bar import FileBar
from .planner import Planner
from .steps import InterimStep, ResultStep

EXAMPLE = "Example: t(50) = 2.34, p = .023"


class Workbench(Planner, WorkSettings):
    """One replication in four steps: the original, the plan, interim looks and the result.

    It opens on a `replication`, or empty. The work on show is its `.replication`. Besides the
    Planner's traits, it has the `looks` and their rules, and the texts `interim` and `final`.

    >>> bench = Workbench()
    >>> bench.replication is None
    True
    >>> bench.update(result="t(50) = 2.34", groups=2, final="t(118) = 2.1")
    >>> bench.replication.outcome.success
    True
    >>> bench.close()
    """

    def __init__(self, replication: Replication | None = None) -> None:
        if not isinstance(replication, Replication | None):
            raise TypeError(
                f"Workbench takes a Replication, such as Replication('t(38) = 2.5'), or nothing, "
                f"but got {replication!r:.80}."
            )
        self._work = Work(self)
        super().__init__("", shrinkage=RECOMMENDED_SHRINKAGE)
        if replication is not None:
            self._work.open(replication)

    @property
    def replication(self) -> Replication | None:
        """The plan with the results that can be read; None until there is a plan."""
        return self._files.replication()

    def _layout(self) -> list[Widget]:
        self._notice, self._files = text(), FileBar(self, self._work, self._go_to_next)
        self._looks = LookRules(self)
        planning = self._plan_step("Power, aim, interim looks, dropout and sites", self._looks)
        self._spare.append(planning)
        steps = {
            "Original": self._original_step,
            "Plan": lambda: planning,
            "Interim": lambda: InterimStep(self, self._work, partial(self._go_to, "Result")),
            "Result": lambda: ResultStep(self, self._work),
        }
        self._steps = Tabs(
            steps, bar=lambda tabs: [row(tabs, self._files, kind="steps"), self._notice]
        )
        return [self._steps]

    def _original_step(self) -> Widget:
        onward = button(
            "Next: the plan", "Go on to the sample size.", partial(self._go_to, "Plan"), "primary"
        )
        example = partial(self._files.start_again, result=EXAMPLE, groups=2)
        question = Answer(
            "",
            "Which result do you want to replicate?",
            ["Paste it as the paper or your software prints it."],
        )
        return column(
            text(value=markup.answer(question)),
            ResultBox(self, ("result", "n"), "Original result", self._work.original),
            row(onward, button("Show an example", "Fill in a made-up result.", example)),
            kind="original",
        )

    def _go_to(self, name: str) -> None:
        self._steps.select(name)

    def _go_to_next(self) -> None:
        """Show the step that opened work has reached."""
        interim = "Interim" if self.interim.strip() else "Plan"
        self._go_to("Result" if self.final.strip() else interim)

    def _original(self) -> Study:
        return self._work.original()

    def _compute(self) -> Plan:
        return self._work.planned().plan

    def _write_answer(self, result: Plan) -> str:
        return markup.join(
            super()._write_answer(result), markup.paragraph(self._too_late(result), "warning")
        )

    def _too_late(self, plan: Plan) -> str:
        if not (self.earlier or self.interim.strip() or self.final.strip()):
            return ""
        warning = "You have entered results: a plan that is changed now was not made in advance."
        saved = self._work.saved_plan()
        if saved and saved.n and saved.n != plan.n:
            return f"{warning} The saved plan was for {saved.n:,} in total."
        return warning

    def _draw(self) -> None:
        super()._draw()
        set_shown(self._looks, self.plan is None or can_look(self.plan.assumptions))
        set_shown(self._results, bool(self.result.strip()))
        example = "This is an example, not your study. Put your own result under “Original”."
        notice = markup.paragraph(example if self.result == EXAMPLE else "", "warning")
        original = markup.paragraph(self.result.strip() and f"Original result: {self.result[:300]}")
        self._notice.value = notice + markup.unseen(original)
