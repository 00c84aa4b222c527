"""One replication on one screen, in four steps."""

from ipywidgets import Button, Widget

from ...core.alpha_spending import EFFICACY
from ...core.methods import Method
from ...planning.api import Plan
from ...planning.replication import Replication
from ...planning.scheduling import can_look
from ...planning.spec import RECOMMENDED_SHRINKAGE
from ...planning.wording import plan as wording
from ...reports.html import fragment
from ...studies.study import Study
from .. import markup
from ..controls.containers import Tabs
from ..controls.fields import Menu
from ..controls.looks import LookButtons, looks_field
from ..controls.result_box import ResultBox, groups_menu, unit_menu
from ..controls.result_form import ResultForm
from ..controls.sliders import Slider
from ..parts import column, row, set_shown, text
from ..state.work import Work, WorkSettings
from .file_bar import FileBar
from .planner import Planner
from .steps import InterimStep, ResultStep

EXAMPLE = "Example: t(50) = 2.34, p = .023"
_FUTILITY = {
    Method("normal"): "Both studies",
    Method("flat"): "The new data alone",
    Method("point"): "The assumed effect",
    None: "Never",
}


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
        self._planning = self._plan_step()
        self._spare.append(self._planning)
        steps = {
            "Original": self._original_step,
            "Plan": lambda: self._planning,
            "Interim": lambda: InterimStep(self, self._work, lambda: self._steps.select("Result")),
            "Result": lambda: ResultStep(self, self._work),
        }
        self._steps = Tabs(steps)
        self._steps.add_class("rw-steps")
        return [self._files, self._notice, self._steps]

    def _original_step(self) -> Widget:
        onward = Button(description="Next: the plan", tooltip="Go on to the sample size.")
        onward.on_click(lambda button: self._steps.select("Plan"))
        example = Button(description="Show an example", tooltip="Fill in a made-up result.")
        example.on_click(lambda button: self._files.start_again(result=EXAMPLE, groups=2))
        introduction = (
            "Start from the one result that you want to replicate, such as a t-test. Paste it as "
            "the paper prints it, or choose a form to fill in."
        )
        return column(
            text(value=markup.paragraph(introduction)),
            ResultForm(self, "result"),
            ResultBox(self, "result", "n", "Original result", self._work.original),
            groups_menu(self, "Design", "As the result says"),
            unit_menu(self),
            row(onward, example),
        )

    def _plan_step(self) -> Widget:
        self._threshold = Slider(self.model, "futility", "Stop if the chance is below")
        efficacy = {name: rule.label for name, rule in EFFICACY.items()}
        self._rules = column(
            looks_field(self),
            Menu(self, "futility_method", "Chance judged by", _FUTILITY),
            self._threshold,
            Menu(self, "efficacy", "Early success", efficacy),
        )
        self._look_buttons = LookButtons(self, "Add an interim look")
        looks = [self._look_buttons, self._rules]
        return self._screen([groups_menu(self), *self._goal_controls(), *looks, self._fold()])

    def _go_to_next(self) -> None:
        """Show the step that opened work has reached."""
        interim = "Interim" if self.interim.strip() else "Plan"
        self._steps.select("Result" if self.final.strip() else interim)

    def _original(self) -> Study:
        return self._work.original()

    def _compute(self) -> Plan:
        return self._work.planned().plan

    def _write_answer(self, result: Plan) -> str:
        return markup.join(
            super()._write_answer(result),
            markup.paragraph(self._too_late(result), "warning"),
            markup.scrolling(fragment(wording.bounds(result))),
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
        set_shown(self._look_buttons, self.plan is None or can_look(self.plan.assumptions))
        set_shown(self._rules, len(self.looks) > 1)
        set_shown(self._panes, bool(self.result.strip()))
        self._threshold.idle("" if self.futility_method else "There is no stop for futility.")
        example = "This is an example, not your study. Put your own result under “Original”."
        self._notice.value = markup.paragraph(example if self.result == EXAMPLE else "", "warning")
