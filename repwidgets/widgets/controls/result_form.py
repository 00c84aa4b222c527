"""A short form for a result, which writes the text that would otherwise be pasted."""

from typing import NamedTuple

from ipywidgets import Text
from traitlets import Bunch

from ...studies.numerals import read_number
from ...studies.parsing.quantity import CONTRAST_FORM
from .. import markup
from ..parts import column, set_shown, set_traits, styled, text
from ..state.settings import Settings
from ..versions import helped
from ..view import View
from .contrast_form import ContrastForm
from .fields import dropdown


class Form(NamedTuple):
    """The labels of some boxes, and the text into which their numbers go."""

    labels: tuple[str, ...]
    template: str


def _ratio(name: str) -> Form:
    labels = name.capitalize(), "Lower 95% limit", "Upper 95% limit"
    return Form(labels, name + " = {}, 95% CI [{}, {}]")


def _of_both_groups(*labels: str) -> tuple[str, ...]:
    return tuple(f"Group {group}: {label}" for group in (1, 2) for label in labels)


FORMS = {
    "t": Form(("Degrees of freedom", "t"), "t({}) = {}"),
    "F, with 1 df for the effect": Form(("Error degrees of freedom", "F"), "F(1, {}) = {}"),
    "Means and SDs": Form(
        _of_both_groups("mean", "SD", "n"), "M = {}, SD = {}, n1 = {}; M = {}, SD = {}, n2 = {}"
    ),
    "Cohen's d": Form(("d", "Total sample size"), "d = {}, n = {}"),
    "A correlation": Form(("r", "Sample size"), "r = {}, n = {}"),
    "An odds ratio": _ratio("odds ratio"),
    "A risk ratio": _ratio("risk ratio"),
    "A hazard ratio": _ratio("hazard ratio"),
    "Counts": Form(_of_both_groups("with the outcome", "in all"), "{}/{} vs {}/{}"),
}
_COUNTS = ("size", ": n", "outcome", "in all")  # how the labels of whole numbers end


class ResultForm(View):
    """A menu of forms and their boxes. Once all are filled, they set the text `name` of `owner`."""

    def __init__(self, owner: Settings, name: str) -> None:
        super().__init__()
        self._owner, self._name, self._message = owner, name, text("small")
        self.menu = dropdown(
            options=[("Text to paste", ""), *((form, form) for form in (*FORMS, CONTRAST_FORM))],
            description="I have",
            tooltip="Paste the result as it is printed, or choose a form to fill in.",
        )
        most = max(len(form.labels) for form in FORMS.values())
        self.boxes = [styled(Text(), "field", "entry") for _ in range(most)]
        self._on_edit(self.menu, "value", lambda change: self._refresh())
        for box in self.boxes:
            self._on_edit(box, "value", self._fill)
        self._contrast = ContrastForm(owner, name)
        self._show(column(self.menu, *self.boxes, self._contrast, self._message, kind="control"))

    def _snapshot(self) -> object:
        return self.menu.value

    def _draw(self) -> None:
        labels = FORMS[self.menu.value].labels if self.menu.value in FORMS else ()
        set_shown(self._contrast, self.menu.value == CONTRAST_FORM)
        self._message.value = ""
        for at, box in enumerate(self.boxes):
            box.value = ""
            label = labels[at] if at < len(labels) else ""
            set_traits(box, description=label, **helped(label))
            set_shown(box, at < len(labels))

    def _fill(self, change: Bunch) -> None:
        form = FORMS[self.menu.value]
        written, self._message.value = "", ""
        try:
            numbers = [
                read_number(box.value, count=label.endswith(_COUNTS))
                for label, box in zip(form.labels, self.boxes, strict=False)
                if box.value.strip()
            ]
        except ValueError as problem:
            self._message.value = markup.error(str(problem))
        else:
            if len(numbers) == len(form.labels):
                written = form.template.format(*(f"{number:.12g}" for number in numbers))
        self._owner.update(**{self._name: written})
