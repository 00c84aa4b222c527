"""Controls for a design's interim looks."""

import re
from itertools import pairwise

from ...core.sequential import MOST_LOOKS
from ...studies.numerals import read_number
from ..parts import button, row
from ..state.settings import Settings
from ..view import View
from .fields import Field


def looks_field(owner: Settings) -> Field:
    def write(looks: tuple[float, ...]) -> str:
        return ", ".join(f"{look:g}" for look in looks)

    return Field(owner, "looks", "Looks, as fractions of the sample", _read, write, wide=True)


def _read(typed: str) -> list[float]:
    # Without a point in the text, a comma between digits is a decimal comma.
    parts = re.split(r"[\s;,]+" if "." in typed else r"[\s;]+|,(?!\d)", typed.strip("()[] "))
    looks = [read_number(part) for part in parts if part]
    return looks if looks and looks[-1] >= 1 else [*looks, 1.0]


class LookButtons(View):
    """Adds to the `looks` of `owner` in their widest gap, or removes the last interim one."""

    def __init__(self, owner: Settings, adding: str) -> None:
        super().__init__(owner)
        self._owner = owner
        self._add = button(adding, "Analyse the data once more before the end.", self._add_look)
        self._remove = button("Remove one", "Drop the last interim look.", self._remove_look)
        self._show(row(self._add, self._remove))

    def _looks(self) -> tuple[float, ...]:
        return tuple(getattr(self._owner, "looks", ()))

    def _remove_look(self) -> None:
        self._owner.update(looks=(*self._looks()[:-2], 1.0))

    def _add_look(self) -> None:
        start, end = max(pairwise((0, *self._looks())), key=lambda gap: gap[1] - gap[0])
        self._owner.update(looks=sorted([*self._looks(), round((start + end) / 2, 2)]))

    def _draw(self) -> None:
        self._add.disabled = len(self._looks()) == MOST_LOOKS
        self._remove.disabled = len(self._looks()) == 1
