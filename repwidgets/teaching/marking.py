"""Marking a numeric answer, and recognising the usual ways to miss it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any, NamedTuple

from ..core.methods import choose
from ..studies.numerals import read_number

HINTS = {
    "sides": "That mixes up one-sided and two-sided. A one-sided p is half the two-sided one.",
    "cp_for_pp": "That is the conditional answer, which takes the original estimate as the truth. "
    "The question is about predictive power.",
    "pp_for_cp": "That is the predictive answer. The question is about conditional power.",
    "per_group": "That is the number per group. The question asks for the total.",
    "n_minus_3": "That scales n. On Fisher's scale it is n − 3 that counts: n = 3 + c (nₒ − 3).",
    "percent": "That looks like a percentage. Write it as a proportion, or add the % sign.",
}
UNITS = {"number": "a number", "probability": "as 0.42 or 42%", "participants": "in total"}


class Feedback(NamedTuple):
    """`correct` is None while there is no answer."""

    correct: bool | None
    text: str


UNANSWERED = Feedback(None, "Not answered yet.")


@dataclass
class Key:
    """The right answer to a numeric question, and the wrong ones that have a known cause."""

    expected: float
    unit: str
    tolerance: float | None
    mistakes: Mapping[str, float]
    hint: str
    explanation: str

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
            return Feedback(False, str(error))
        if self._near(value, self.expected):
            return Feedback(True, f"Correct. {self.explanation}".strip())
        for cause, wrong in self.mistakes.items():
            if self._near(value, wrong) or (value > 1 and self._as_percent(value, wrong)):
                return Feedback(False, HINTS.get(cause, cause))
        if self._as_percent(value, self.expected):
            return Feedback(False, HINTS["percent"])
        if self.unit == "participants" and abs(2 * value - self.expected) <= 1:
            return Feedback(False, HINTS["per_group"])
        side = "high" if value > self.expected else "low"
        return Feedback(False, f"Not yet: that is too {side}. {self.hint}".strip())

    def _read(self, typed: str) -> float:
        if typed.endswith("%") and self.unit != "participants":
            return read_number(typed[:-1]) / 100
        return read_number(typed, count=self.unit == "participants" and "," in typed)

    def _as_percent(self, value: float, of: float) -> bool:
        return self.unit == "probability" and self._near(value / 100, of)

    def _near(self, value: float, to: float) -> bool:
        usual = {"number": 0.01 * abs(to), "probability": 0.005, "participants": 0}[self.unit]
        return abs(value - to) <= (usual if self.tolerance is None else self.tolerance) + 1e-9
