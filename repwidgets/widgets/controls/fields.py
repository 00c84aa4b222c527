"""Menus, and boxes for text and counts."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from ipywidgets import Dropdown, Text, Textarea, ToggleButtons

from ...studies.numerals import read_number
from ..parts import styled
from ..state.settings import Settings
from ..versions import helped
from .control import Control


def dropdown(*kinds: str, tooltip: str = "", **traits: object) -> Dropdown:
    """A Dropdown in the house style."""
    return styled(Dropdown(**helped(tooltip), **traits), "field", "menu", *kinds)


class Menu(Control):
    """One of several options, in a `menu`. `labels` has the words for each value."""

    def __init__(self, owner: Settings, name: str, label: str, labels: Mapping[Any, str]) -> None:
        super().__init__(owner, name)
        self._values = list(labels)
        # A Dropdown takes the value None to mean that nothing is chosen.
        options = [(words, "" if value is None else value) for value, words in labels.items()]
        self.menu = dropdown(options=options, description=label, tooltip=self._setting.help)
        self._listen(self.menu, lambda value: None if value == "" else value)
        self._show(self.menu, self._message)

    def _write(self) -> None:
        self.menu.index = self._values.index(self.value) if self.value in self._values else None


class Segments(Control):
    """A few of a setting's options side by side, as `buttons`. None is down for any other."""

    def __init__(
        self,
        owner: Settings,
        name: str,
        label: str,
        labels: Mapping[str, str],
        helps: Sequence[str],
    ) -> None:
        super().__init__(owner, name)
        options = [(words, value) for value, words in labels.items()]
        self.buttons = styled(
            ToggleButtons(options=options, tooltips=helps, description=label), "segments"
        )
        self._values = list(labels)
        self._listen(self.buttons, str)
        self._show(self.buttons, self._message)

    def _write(self) -> None:
        self.buttons.index = self._values.index(self.value) if self.value in self._values else None


def _as_text(value: object) -> str:
    return (
        "" if value is None else str(value).removesuffix(".0" if isinstance(value, float) else "")
    )


def optional_number(typed: str) -> float | None:
    return read_number(typed) if typed.strip() else None


class Field(Control):
    """Text or a count, typed into an `entry`. `read` and `write` convert from and to the text.

    A `wide` entry stands below its label, and one for `pasting` takes several lines too. `traits`
    are those of ipywidgets' Text.
    """

    def __init__(
        self,
        owner: Settings,
        name: str,
        label: str,
        read: Callable[[str], object] = str,
        write: Callable[[Any], str] = _as_text,
        *,
        wide: bool = False,
        pasting: bool = False,
        **traits: object,
    ) -> None:
        super().__init__(owner, name)
        self._format = write
        traits = {"continuous_update": False} | traits
        box = (Textarea if pasting else Text)(
            description=label, **helped(self._setting.help), **traits
        )
        self.entry = styled(box, "field", "entry", "wide" if wide or pasting else "")
        self._listen(self.entry, read)
        self._show(self.entry, self._message)

    def _write(self) -> None:
        if self._edited is not self.entry:
            self.entry.value = self._format(self.value)


def count_field(owner: Settings, name: str, label: str, placeholder: str = "") -> Field:
    """A number of participants, which is None while the box is empty."""

    def read(typed: str) -> float | None:
        return read_number(typed, count=True) if typed.strip() else None

    return Field(owner, name, label, read, placeholder=placeholder)
