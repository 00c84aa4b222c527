"""The three kinds of exercise."""

from collections.abc import Collection, Mapping
from contextlib import suppress

from ipywidgets import RadioButtons
from traitlets import Bunch

from ..core.methods import choose
from ..core.parameters import PARAMETERS
from ..widgets import markup
from ..widgets.controls.fields import Field
from ..widgets.parts import styled, text
from ..widgets.state.model import ReplicationModel
from ..widgets.state.settings import Setting, SettingError, Settings, setting_names
from ..widgets.view import View
from .answer_store import AnswerStore
from .marking import UNITS, ChoiceKey, Feedback, Key, SliderKey, written

_LONGEST = 200  # characters that are kept of an answer


class _Exercise(View):
    _store: AnswerStore | None = None

    def __init__(self, question: str, *followed: Settings) -> None:
        super().__init__(*followed)
        self._question, self._html = text(value=markup.paragraph(question)), text("live")
        self.label = ""  # its number in the course
        self._kept: object = None
        self.add_class("rw-exercise")

    @property
    def correct(self) -> bool | None:
        """Whether the answer is right; None while there is none."""
        return self._mark().correct

    @property
    def feedback(self) -> str:
        """What the student is told."""
        return self._mark().text

    def keep_with(self, keeper: AnswerStore) -> None:
        """Take up the answer that `keeper` has under our `label`, and give it every later one."""
        keeper.synchronise()
        if (answer := keeper.sheet.answers.get(self.label)) is not None:
            with suppress(SettingError):  # one that does not fit stays in the file
                self._restore(answer)
        self._store, self._kept = keeper, self._given()
        self._follow(keeper)
        self._redraw()

    def __repr__(self) -> str:
        return f"<exercise: {self.feedback}>"

    def _mark(self) -> Feedback:
        raise NotImplementedError

    def _given(self) -> object:
        """The answer as the file holds it, or None."""
        raise NotImplementedError

    def _restore(self, answer: object) -> None:
        if isinstance(answer, str | int | float):
            self.update(answer=str(answer))

    def _snapshot(self) -> object:
        return self._given(), self._store and self._store.problem

    def _refresh(self, change: Bunch | None = None) -> None:
        if self._store and not self._closed and (given := self._given()) != self._kept:
            self._kept = given
            self._store.note_answer(self.label, given, soon=isinstance(self, SliderTask))
        super()._refresh()

    def _draw(self) -> None:
        feedback = self._mark()
        kind = {None: "small", True: "good", False: "warning"}[feedback.correct]
        problem = markup.error(self._store.problem if self._store else "")
        self._html.value = markup.paragraph(feedback.text, kind) + problem


class Numeric(_Exercise):
    """A question with a number for its answer, which is typed in or set as the trait `answer`.

    Parameters
    ----------
    unit
        "number" (right within 1%), "probability" (within 0.005; 0.73, 73% and 73 are the
        same) or "participants" (exact; the number per group gets a hint).
    tolerance
        The distance from `expected` that is still right, in place of the unit's.
    mistakes
        Wrong answers by their cause: "sides", "cp_for_pp", "pp_for_cp", "n_minus_3", or a hint
        in your own words.
    hint, explanation
        Shown after any other wrong answer, and after the right one.

    Examples
    --------
    >>> import repwidgets as rw
    >>> task = Numeric(
    ...     "What is the predictive power at z = 2.5 and c = 1?",
    ...     rw.power(2.5, 1),
    ...     unit="probability",
    ...     mistakes={"cp_for_pp": rw.power(2.5, 1, "CP")},
    ... )
    >>> task.answer = "65%"
    >>> task.feedback
    'Correct.'
    >>> task.close()
    """

    answer = Setting[object](None, lambda value: value, "Type your answer and press Enter.")

    def __init__(
        self,
        question: str,
        expected: float,
        *,
        unit: str = "number",
        tolerance: float | None = None,
        mistakes: Mapping[str, float] | None = None,
        hint: str = "",
        explanation: str = "",
    ) -> None:
        self._key = Key(expected, unit, tolerance, mistakes or {}, hint, explanation)
        super().__init__(question)
        label = f"Your answer ({UNITS[self._key.unit]})"
        self._show(self._question, Field(self, "answer", label, write=written), self._html)

    def _given(self) -> object:
        if self.answer is None or self.answer is ...:
            return None
        return str(self.answer).strip()[:_LONGEST] or None

    def _mark(self) -> Feedback:
        return self._key.mark(self.answer)


class Choice(_Exercise):
    """A multiple-choice question. `options` maps each option to the feedback that it gets.

    The trait `answer` is the chosen option's text.

    >>> task = Choice("Which has a ceiling?", {"CP": "It reaches 100%.", "PP": ""}, correct="PP")
    >>> task.answer = "CP"
    >>> task.feedback
    'Not quite. It reaches 100%.'
    >>> task.close()
    """

    answer = Setting[str | None](None, str)

    def __init__(self, question: str, options: Mapping[str, str], *, correct: str) -> None:
        self._key = ChoiceKey(dict(options), correct)
        super().__init__(question)
        self._buttons = styled(RadioButtons(options=list(options), value=None), "radio")
        self._on_edit(self._buttons, "value", lambda change: self.update(answer=change.new))
        self._show(self._question, self._buttons, self._html)

    def _mark(self) -> Feedback:
        return self._key.mark(self.answer)

    def _given(self) -> object:
        return self.answer and self.answer[:_LONGEST]

    def _draw(self) -> None:
        self._buttons.value = self.answer if self.answer in self._key.options else None
        super()._draw()


class SliderTask(_Exercise):
    """A question that is answered by moving the trait `name` of `model` to `expected`.

    The feedback follows the slider. The model's other traits, but for those named in `free`, must
    stay as they are when the task is made. The other arguments are those of `Numeric`.

    >>> import repwidgets as rw
    >>> model = rw.ReplicationModel(t_o=2.5, c=1)
    >>> task = SliderTask("Reach 80%.", model, "c", rw.relative_sample_size(2.5), tolerance=0.05)
    >>> model.c = 1.8
    >>> task.correct
    True
    >>> model.close()
    """

    def __init__(
        self,
        question: str,
        model: ReplicationModel,
        name: str,
        expected: float,
        *,
        free: Collection[str] = (),
        tolerance: float | None = None,
        mistakes: Mapping[str, float] | None = None,
        hint: str = "",
        explanation: str = "",
    ) -> None:
        key = Key(expected, "number", tolerance, mistakes or {}, hint, explanation)
        self._start = {
            each: getattr(model, each) for each in setting_names(type(model)) if each not in free
        }
        name = choose("name", name, [each for each in self._start if each in PARAMETERS])
        self._key = SliderKey(name, key, free)
        super().__init__(question, model)
        self.model = model
        self._show(self._question, self._html)

    def _mark(self) -> Feedback:
        return self._key.mark(self._given(), self._start)

    def _given(self) -> object:
        now = {name: getattr(self.model, name) for name in self._start}
        return {name: value for name, value in now.items() if value != self._start[name]} or None

    def _restore(self, answer: object) -> None:
        if isinstance(answer, dict):
            with suppress(TypeError, OverflowError):
                self.model.update(**{name: answer[name] for name in self._start if name in answer})
