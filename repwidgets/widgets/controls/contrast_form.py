"""A form for the means of several groups, which writes the text of their contrast."""

import re

from ipywidgets import Text
from traitlets import Bunch

from ...studies.design import trend_weights, weights_of_pair
from ...studies.numerals import read_number
from ...studies.parsing.groups import contrast_text
from .. import markup
from ..parts import column, set_shown, styled, text
from ..state.settings import Settings
from ..view import View
from .fields import dropdown

_BOXES = {
    "Means, in the groups' order": "4.0; 4.7; 5.2",
    "Their SDs": "1.1; 1.2; 1.3",
    "Their sample sizes": "18; 18; 18",
    "The two groups, by their place": "3; 1",
    "Weights, which add up to 0": "-1; -1; 2",
}
_PAIR, _TREND, _WEIGHTS = "Two of the groups", "A linear trend", "Weights of my own"


class ContrastForm(View):
    """Once its `boxes` are filled, they set the text `name` of `owner`."""

    def __init__(self, owner: Settings, name: str) -> None:
        super().__init__()
        self._owner, self._name, self._message = owner, name, text("small")
        self.boxes = [
            styled(Text(description=label, placeholder=f"such as {hint}"), "field", "entry", "wide")
            for label, hint in _BOXES.items()
        ]
        self.menu = dropdown(
            options=(_PAIR, _TREND, _WEIGHTS),
            description="The claim is about",
            tooltip="A replication tests one comparison, which has a direction.",
        )
        for part in (*self.boxes, self.menu):
            self._on_edit(part, "value", self._fill)
        self._show(column(*self.boxes[:3], self.menu, *self.boxes[3:], self._message))

    def _snapshot(self) -> object:
        return self.menu.value

    def _draw(self) -> None:
        set_shown(self.boxes[3], self.menu.value == _PAIR)
        set_shown(self.boxes[4], self.menu.value == _WEIGHTS)

    def _numbers(self, at: int) -> list[float]:
        typed = re.split(r"[;,]?\s+|;", self.boxes[at].value.strip(" ,;"))
        return [read_number(each, count=at in (2, 3)) for each in typed if each]

    def _written(self) -> str:
        means, sds, ns = map(self._numbers, range(3))
        if self.menu.value == _PAIR:
            pair = self._numbers(3)
            weights = weights_of_pair(pair, len(means)) if pair[1:] and means else []
        else:
            weights = trend_weights(len(means)) if self.menu.value == _TREND else self._numbers(4)
        is_filled = means[1:] and sds and ns and weights
        return contrast_text(means, sds, ns, weights) if is_filled else ""

    def _fill(self, change: Bunch) -> None:
        self._refresh()
        try:
            written, self._message.value = self._written(), ""
        except ValueError as problem:
            written, self._message.value = "", markup.error(str(problem))
        # A pasted text stays until it is replaced, as the means may be copied from it.
        if written or getattr(self._owner, self._name).startswith("contrast:"):
            self._owner.update(**{self._name: written})
