"""Controls for a reported result and its design."""

from collections.abc import Callable
from typing import Any

from ...planning.wording.common import reading
from ...studies.checks import Groups
from ...studies.design import PARTICIPANTS
from ...studies.study import Study
from .. import markup
from ..parts import column, text
from ..state.results import read_result
from ..state.settings import Settings, state_of
from ..view import View
from .fields import Field, count_field
from .menus import Menu

_GROUPS: dict[Groups | None, str] = {
    None: "As in the original",
    1: "One, or pairs",
    2: "Two equal groups",
    (1, 2): "Two, 1 to 2",
    (1, 3): "Two, 1 to 3",
    **{cells: f"{cells} cells" for cells in (3, 4, 6, 8, 9, 12, 16)},
}
DIRECTIONS = {None: "As the signs say", "same": "As the original", "opposite": "Opposite"}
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
