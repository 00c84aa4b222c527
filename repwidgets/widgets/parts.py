"""Plain ipywidgets in the house style, and the few things that are done to any of them."""

from collections.abc import Callable, Iterator
from typing import TypeVar
from weakref import WeakSet

import numpy as np
from ipywidgets import HTML, Box, Button, VBox, Widget

W = TypeVar("W", bound=Widget)
_STALE: WeakSet[Widget] = WeakSet()


def styled(widget: W, *kinds: str) -> W:
    """`widget`, with the class `rw-<kind>` of theme.css for each of `kinds`."""
    with widget.hold_sync():
        for kind in filter(None, kinds):
            widget.add_class(f"rw-{kind}")
    return widget


def text(kind: str = "", value: str = "") -> HTML:
    """A block of HTML."""
    return styled(HTML(value), "text", kind)


def column(*children: Widget, kind: str = "") -> VBox:
    return styled(VBox(children), "box", kind)


def row(*children: Widget, kind: str = "row") -> Box:
    return styled(Box(children), "box", kind)


def side_by_side(controls: list[Widget], answer: Widget, *results: Widget) -> Box:
    """Controls beside results. On a narrow page they stand between the `answer` and the rest."""
    main = column(styled(answer, "lead"), *results, kind="main")
    return row(column(*controls, kind="side"), main, kind="columns")


def button(label: str, help: str, act: Callable[[], object], kind: str = "") -> Button:
    made = styled(Button(description=label, tooltip=help), kind)
    made.on_click(lambda pressed: act())
    return made


def set_traits(widget: Widget, **values: object) -> None:
    """Set traits in one message, or in none if nothing changes. NaN equals NaN."""
    with widget.hold_sync():
        for name, value in values.items():
            if not _same_array(getattr(widget, name), value):
                setattr(widget, name, value)


def _same_array(old: object, new: object) -> bool:
    if not isinstance(old, np.ndarray):
        return False
    return np.array_equal(old.squeeze(), np.asarray(new).squeeze(), equal_nan=old.dtype.kind == "f")


def set_shown(widget: Widget, shown: bool) -> None:
    widget.layout.display = None if shown else "none"


def mark_stale(widget: Widget, stale: object) -> None:
    """Fade a result out while it is stale."""
    if stale:
        _STALE.add(widget.add_class("rw-stale"))
    else:
        _STALE.discard(widget.remove_class("rw-stale"))


def is_stale(widget: Widget) -> bool:
    return widget in _STALE


def parts_of(widget: Widget) -> Iterator[Widget]:
    """The widgets that `widget` is made of: its children, layout, marks, scales and so on."""
    for name in filter(widget.trait_has_value, widget.keys):
        value = getattr(widget, name)
        if isinstance(value, dict):
            value = list(value.values())
        items = value if isinstance(value, list | tuple) else [value]
        yield from (item for item in items if isinstance(item, Widget))
