"""Controls for a reported result and its design."""

from collections.abc import Callable
from contextlib import suppress

from ipywidgets import RadioButtons
from traitlets import Bunch

from ...planning.wording.common import effect_in_words, other_notes, p_of, reading
from ...studies.checks import Groups
from ...studies.comparison import needs_design
from ...studies.design import PARTICIPANTS
from ...studies.parsing.quantity import CONTRAST_FORM
from ...studies.parsing.reader import choice_in, with_choice
from ...studies.study import Study, lacks_events
from .. import markup
from ..parts import button, column, row, set_shown, set_traits, styled, text
from ..state.planning import DIRECTIONS, AssumptionSettings
from ..state.results import Example, read_result
from ..state.settings import Settings, state_of, typo_in
from ..view import View
from .containers import Fold
from .control import Control
from .fields import Field, Menu, count_field, optional_number
from .result_form import ResultForm

_GROUPS: dict[Groups | None, str] = {
    None: "As in the original",
    1: "One, or pairs",
    2: "Two equal groups",
    (1, 2): "Two, 1 to 2",
    (1, 3): "Two, 1 to 3",
    **{cells: f"{cells} cells" for cells in (3, 4, 6, 8, 9, 12, 16)},
}
_UNITS = {unit: unit.capitalize() for unit in (PARTICIPANTS, "pairs", "clusters", "events")}


def groups_menu(owner: Settings, label: str = "Groups", unset: str = _GROUPS[None]) -> Menu:
    return Menu(owner, "groups", label, _GROUPS | {None: unset})


class ResultBox(View):
    """A box to paste a result into, how it was read, and the questions that it leaves open.

    `names` are the settings of `owner` for the text and its n and, for a later result than the
    original, its direction. A screen that reads the result itself gives `read`, and the settings
    that this `follows`.
    """

    def __init__(
        self,
        owner: AssumptionSettings,
        names: tuple[str, ...],
        label: str,
        read: Callable[[], Study | None] | None = None,
        *follows: Settings,
    ) -> None:
        super().__init__(owner, *follows)
        self._owner, self._names, self._label = owner, names, label
        self._read, self._follows, self._html = read, follows, text("reading")
        hint = "such as t(58) = 3.1, p = .003"
        pasted = Field(
            owner, names[0], label, pasting=True, continuous_update=True, placeholder=hint, rows=1
        )
        self._questions: dict[str, Control] = {
            "n": count_field(owner, names[1], "Its total sample size")
        }
        if len(names) > 2:
            self._questions["direction"] = Menu(owner, names[2], "Its direction", DIRECTIONS)
        else:
            self._questions["groups"] = groups_menu(owner, "Its design", "As the result says")
            self._questions["unit"] = Menu(owner, "unit", "Sample sizes count", _UNITS)
        self._form: ResultForm | None = None
        self._fold = Fold("Use a form, or correct the reading", make=self._make_form)
        self._fold.button.observe(self._refresh, "value")
        self._several = styled(RadioButtons(description="Which result do you mean?"), "radio")
        self._on_edit(self._several, "value", self._choose)
        self._to_contrast = button("Give the groups' means", "Open their form.", self._open_means)
        asked = row(*self._questions.values(), kind="questions")
        told = column(self._several, self._html, row(self._to_contrast), asked)
        self._show(row(column(pasted, self._fold), told, kind="pasted"))

    def _make_form(self) -> ResultForm:
        self._form = ResultForm(self._owner, self._names[0])
        return self._form

    def _open_means(self) -> None:
        self._fold.button.value = True
        assert self._form is not None
        self._form.menu.value = CONTRAST_FORM

    def _choose(self, change: Bunch) -> None:
        if change.new:
            self._owner.update(**{self._names[0]: with_choice(self._typed()[0], change.new)})

    def _typed(self) -> tuple[str, int | None, Groups | None, str]:
        owner = self._owner
        return (
            getattr(owner, self._names[0]),
            getattr(owner, self._names[1]),
            owner.groups,
            owner.unit,
        )

    def _snapshot(self) -> object:
        answers = [question.value for question in self._questions.values()]
        typo = typo_in(self._owner, self._questions["n"])
        return (
            self._typed(),
            answers,
            typo,
            self._fold.button.value,
            [state_of(each) for each in self._follows],
        )

    def _draw(self) -> None:
        study, problem, pasted = None, "", self._typed()[0]
        has_choice = self._offer_results()
        if pasted.strip() and has_choice:
            try:
                study = (
                    self._read() if self._read else read_result(self._label.lower(), *self._typed())
                )
            except ValueError as error:
                problem = str(error)
        self._html.value = self._reading(study) if study else markup.error(problem)
        set_shown(self._to_contrast, CONTRAST_FORM in problem and not self._fold.button.value)
        left_open = self._left_open(study)
        for name, question in self._questions.items():
            answered = question.value not in (None, PARTICIPANTS) or typo_in(self._owner, question)
            set_shown(question, bool(name in left_open or answered or self._fold.button.value))

    def _offer_results(self) -> bool:
        """List the results of a text that has several. False while none of them is chosen."""
        pasted, n, *_ = self._typed()
        options = {}
        with suppress(ValueError):
            options = {
                each.label if "=" in each.label else f"{each.label}: {p_of(each)}": each.label
                for each in Study.parse_all(pasted, n)
            }
        chosen = choice_in(pasted) if choice_in(pasted) in options.values() else None
        set_shown(self._several, len(options) > 1)
        if len(options) > 1:
            set_traits(self._several, options=list(options.items()), value=chosen)
        return len(options) < 2 or bool(chosen)

    def _reading(self, study: Study) -> str:
        # The plan decides what a later result's effect is, and its answer gives that.
        said = reading(study, None if self._follows else study.effect)
        notes = other_notes(study)
        example = "This is an example. Replace it with your own result."
        return markup.join(
            markup.paragraph(example if isinstance(self._typed()[0], Example) else "", "warning"),
            markup.paragraph(said),
            markup.paragraphs(study.doubts, "warning"),
            markup.paragraph(" ".join((f"Read as {study.route}.", *notes)), "small"),
        )

    def _left_open(self, settled: Study | None) -> set[str]:
        """The questions that the text alone does not answer."""
        try:
            study = Study.parse(self._typed()[0])
        except ValueError as problem:
            return {"n"} if settled or "sample size" in str(problem) else set()
        asked = {
            "n": settled is None or study.n is None or study.doubts,
            "groups": needs_design(study),
            "unit": lacks_events(study),
            "direction": not study.signed,
        }
        return {name for name, is_open in asked.items() if is_open}


class EffectField(Field):
    """Says which scale that is. `original` gives the study, or raises a ValueError.

    While the box is empty, it adds `if_empty`.
    """

    def __init__(
        self,
        owner: Settings,
        name: str,
        label: str,
        original: Callable[[], Study],
        if_empty: str = "",
    ) -> None:
        self._original, self._if_empty = original, if_empty
        super().__init__(owner, name, label, optional_number)

    def _snapshot(self) -> object:
        return state_of(self._owner)

    def _remark(self) -> str:
        try:
            effect = self._original().effect
        except ValueError:
            return ""
        assert effect is not None
        scale = f"On the scale of the original's {effect_in_words(effect.name, effect.value)}."
        scale = scale.replace("'s an ", "'s ").replace("'s a ", "'s ")
        return scale if self.value is not None else f"{scale} {self._if_empty}"
