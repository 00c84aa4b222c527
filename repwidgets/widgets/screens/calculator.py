"""The frame of the screens that work something out from their inputs, and may fail to."""

from collections.abc import Callable, Mapping
from typing import Generic, TypeVar

from ipywidgets import Widget

from .. import markup
from ..displays.result_views import ResultText
from ..parts import mark_stale, text
from ..state.calculation import Calculation
from ..state.model import ReplicationModel
from ..view import ModelView

R = TypeVar("R")


class Calculator(ModelView, Generic[R]):
    """Shows the answer to what `_compute` returns, or why there is none and the rest faded out."""

    _derived: tuple[str, ...] = ()  # the model's traits that follow from the pasted results

    def __init__(self, model: ReplicationModel | None, /, **values: object) -> None:
        if given := [
            name for name in self._derived if name in values and not hasattr(type(self), name)
        ]:
            raise ValueError(
                f"{type(self).__name__} works out {' and '.join(given)} from the results and "
                "sample sizes: give those instead, as in 'z = 2.5, n = 80'."
            )
        super().__init__(model, **values)
        self._calculation = Calculation(
            self, self.model, self._compute, self._derived, self._derive
        )
        self._follow(self._calculation)
        self._answer = text("live")
        self._faded: list[Widget] = []

    def _compute(self) -> R:
        """The result. Raises ValueError if the inputs have none."""
        raise NotImplementedError

    def _derive(self, result: R) -> Mapping[str, float]:
        """The values of the `_derived` traits."""
        return {}

    def _write_answer(self, result: R) -> str:
        raise NotImplementedError

    def _snapshot(self) -> object:
        return self._calculation.revision

    def _draw(self) -> None:
        result = self._calculation.result
        self._answer.value = (
            markup.why_not(self._calculation) if result is None else self._write_answer(result)
        )
        for widget in self._faded:
            mark_stale(widget, result is None)

    def _text(self, write: Callable[[R], str]) -> ResultText[R]:
        """A part that shows `write(result)`."""
        return ResultText(self._calculation, write, "")

    def _release(self) -> None:
        if hasattr(self, "_calculation"):  # which a bad argument keeps from being made
            self._calculation.close()
        super()._release()
