"""Marking an answer, and recognising the usual ways to miss it."""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from numbers import Real
from typing import Any, NamedTuple

from ..core.methods import choose
from ..core.parameters import PARAMETERS
from ..figures.numbers import number
from ..studies.numerals import read_number

UNITS = {"number": "a number", "probability": "as 0.42 or 42%", "participants": "in total"}
# The known causes of a wrong answer: the code of each, and what the student is told.
HINTS = {
    "sides": "That mixes up one-sided and two-sided. A one-sided p is half the two-sided one.",
    "cp_for_pp": "That is the conditional answer, which takes the original estimate as the truth. "
    "The question is about predictive power.",
    "pp_for_cp": "That is the predictive answer. The question is about conditional power.",
    "per_group": "That is the number per group. The question asks for the total.",
    "n_minus_3": "That scales n. On Fisher's scale it is n − 3 that counts: n = 3 + c (nₒ − 3).",
    "percent": "That looks like a percentage. Write it as a proportion, or add the % sign.",
    # Those of single exercises in the course.
    "share_kept": "That keeps 25%. Shrinkage is the share removed.",
    "no_shrinkage": "That is without shrinkage.",
    "power_for_record": "That is the predictive power. Read the track record's.",
    "no_heterogeneity": "That is without heterogeneity.",
    "dropout_added": "That adds 15%. To keep 85%, divide by 0.85.",
    "significance_for_edgington": "That is where significance is reached. Watch the Edgington row.",
    "ppi_for_ippi": "That is PPi, which ignores the original.",
    "cpi_for_ippi": "That is CPi's. Read IPPi's.",
    "first_stage_counted": "That counts the first stages too, which were already paid for.",
    "looks_ignored": "That is the fixed design. Read the column “With looks”.",
    "intended_level": "That is the level that was intended.",
    "margin_ignored": "That is small telescopes, which ignores your margin.",
    "one_margin_only": "That rules out 0.10 only. Equivalence rules out −0.10 too.",
    "detect_for_refute": "That detects r = 0.10. The question is about ruling it out.",
    "level_halved": "That tests each side at 2.5%. Set the test to one-sided.",
    "plans_added": "That adds two plans. The same participants serve both aims.",
    "refute_only": "That is enough to refute the effect, but not to find it.",
    "no_inflation": "That takes the effect as published. Take a quarter off.",
    "rule_of_thumb": "That is the well-known rule of thumb. It falls a little short of 80%.",
}


class Feedback(NamedTuple):
    """`correct` is None while there is no answer. A wrong answer has the code of its `cause`."""

    correct: bool | None
    text: str
    cause: str = ""


UNANSWERED = Feedback(None, "Not answered yet.")


@dataclass
class Key:
    """The right answer to a numeric question, and the wrong ones that have a known cause."""

    expected: float
    unit: str = "number"
    tolerance: float | None = None
    mistakes: Mapping[str, float] = field(default_factory=dict)
    hint: str = ""
    explanation: str = ""

    def __post_init__(self) -> None:
        self.unit = choose("unit", self.unit, UNITS)
        if not isinstance(self.expected, Real) or not math.isfinite(self.expected):
            raise ValueError(f"expected must be a finite number, but got {self.expected!r}.")

    def mark(self, answer: Any) -> Feedback:
        if answer is None or answer is ... or (isinstance(answer, str) and not answer.strip()):
            return UNANSWERED
        try:
            value = self._read(str(answer).strip())
        except ValueError as error:
            return Feedback(False, str(error), "unreadable")
        if self._near(value, self.expected):
            return Feedback(True, f"Correct. {self.explanation}".strip())
        for cause, wrong in self.mistakes.items():
            if self._near(value, wrong):
                return Feedback(False, HINTS.get(cause, cause), cause)
        if self.unit == "probability" and self._near(value / 100, self.expected):
            return Feedback(False, HINTS["percent"], "percent")
        if self.unit == "participants" and abs(2 * value - self.expected) <= 1:
            return Feedback(False, HINTS["per_group"], "per_group")
        side = "high" if value > self.expected else "low"
        return Feedback(False, f"Not yet: that is too {side}. {self.hint}".strip(), f"too_{side}")

    def _read(self, typed: str) -> float:
        if typed.endswith("%") and self.unit != "participants":
            return read_number(typed[:-1]) / 100
        value = read_number(typed, count=self.unit == "participants" and "," in typed)
        is_percentage = self.unit == "probability" and 1 < value <= 100
        return value / 100 if is_percentage else value

    def _near(self, value: float, to: float) -> bool:
        usual = {"number": 0.01 * abs(to), "probability": 0.005, "participants": 0}[self.unit]
        return abs(value - to) <= (usual if self.tolerance is None else self.tolerance) + 1e-9


@dataclass
class ChoiceKey:
    """The options of a question, each with its feedback, and the `correct` one."""

    options: Mapping[str, str]
    correct: str

    def __post_init__(self) -> None:
        if self.correct not in self.options:
            raise ValueError(
                f"correct must be one of {list(self.options)}, but got {self.correct!r}."
            )

    def mark(self, answer: object) -> Feedback:
        if answer is None:
            return UNANSWERED
        if not isinstance(answer, str) or answer not in self.options:
            return Feedback(False, "That is not one of the options.", "unreadable")
        if answer == self.correct:
            return Feedback(True, f"Correct. {self.options[answer]}".strip())
        place = list(self.options).index(answer) + 1
        return Feedback(False, f"Not quite. {self.options[answer]}".strip(), f"option_{place}")


@dataclass
class SliderKey:
    """Where the slider for the setting `name` belongs. Only those in `free` may move with it."""

    name: str
    key: Key
    free: Collection[str] = ()

    def mark(self, moved: object, start: Mapping[str, object]) -> Feedback:
        """`moved` holds the settings that differ from `start`, by name."""
        if moved is None or moved == {}:
            return Feedback(None, "Not answered yet: move the slider.")
        if not isinstance(moved, dict) or not moved.keys() <= start.keys():
            return Feedback(False, "That is not the position of a slider.", "unreadable")
        for name in moved:
            if name != self.name:
                label = PARAMETERS[name].label if name in PARAMETERS else name
                advice = f"Move only one slider: put “{label}” back to {written(start[name])}."
                return Feedback(False, advice, "other_slider")
        return self.key.mark(moved[self.name])


def written(answer: object) -> str:
    """An answer as its box shows it."""
    if isinstance(answer, float) and math.isfinite(answer):
        return number(answer, 4)
    return "" if answer is None or answer is ... else str(answer)
