"""Controls for a reported result and its design."""

from collections.abc import Callable
from typing import Any

from ...planning.wording.common import effect_in_words, reading
from ...studies.checks import Groups
from ...studies.design import PARTICIPANTS
from ...studies.study import Study
from .. import markup
from ..parts import column, text
from ..state.results import read_result
from ..state.settings import Settings, state_of
from ..view import View
from .fields import Field, Menu, count_field, optional_number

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


def unit_menu(owner: Settings) -> Menu:
    return Menu(owner, "unit", "Sample sizes count", _UNITS)


class ResultBox(View):
    """A result and its sample size, with how they were read. Its owner has `groups` and `unit`.

    A screen that reads the result itself gives `read`, and the settings that this `follows`.
    """

    def __init__(
        self,
        owner: Settings,
        result: str,
        n: str,
        label: str,
        read: Callable[[], Study | None] | None = None,
        *follows: Settings,
    ) -> None:
        super().__init__(owner, *follows)
        self._owner, self._label, self._read, self._follows = owner, label, read, follows
        self._names = result, n, "groups", "unit"
        self._html = text("small")
        hint = "such as t(38) = 2.5"
        pasted = Field(owner, result, label, wide=True, continuous_update=True, placeholder=hint)
        size = count_field(owner, n, "Its total sample size", placeholder="optional")
        self._show(column(pasted, size), self._html)

    def _values(self) -> list[Any]:
        return [getattr(self._owner, name) for name in self._names]

    def _snapshot(self) -> object:
        return self._values(), [state_of(each) for each in self._follows]

    def _study(self) -> Study | None:
        if self._read is None:
            return read_result(self._label.lower(), *self._values())
        return self._read() if self._values()[0].strip() else None

    def _draw(self) -> None:
        try:
            study = self._study()
        except ValueError as problem:
            self._html.value = markup.error(str(problem))
        else:
            # The plan decides what a later result's effect is, and its answer gives that.
            effect = study.effect if study and not self._follows else None
            said = [f"Read as {reading(study, effect)}", *study.notes] if study else []
            self._html.value = markup.paragraph(" ".join(said))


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
