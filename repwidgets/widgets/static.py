"""A static copy of a widget, as a second output, for where no kernel backs the first.

The copy is hidden while the widget is live. It follows the user's changes, a moment later.
"""

import asyncio
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import ClassVar

from IPython.core.getipython import get_ipython
from IPython.display import display, update_display
from ipywidgets import HTML, Dropdown, Text, Textarea, Widget
from markupsafe import Markup

from ..figures.svg import data_uri
from .chart import ChartFigure
from .parts import is_stale

_DELAY = 1.0  # seconds after the last change
_ACTIONS = re.compile(
    r'<div class="rw-actions">.*?</div>|<button [^<>]*data-rw-copy.*?</button>'
    r'|</?button[^<>]*>| class="[^"<>]*"(?=[^<>]*>)'
)
_FRAME = Markup(
    "<style>body:has(.{live}:not(.jupyter-widgets-disconnected)) .{live}-copy,"
    " .{live}.jupyter-widgets-disconnected {{display: none !important}}</style>"
    '<div class="{live}-copy"><p><i>A picture of the widget. Run the notebook to change it.</i>'
    "</p><p>{inputs}</p>{body}</div>"
)


def static_html(widget: Widget) -> str:
    """The values, plots and text that `widget` has on show."""
    inputs, body = [], []
    for part in _on_show(widget):
        if isinstance(part, Text | Textarea | Dropdown):
            value = part.label if isinstance(part, Dropdown) else part.value
            if value:
                label = part.description + ("" if part.description.endswith("?") else ":")
                inputs.append(Markup("{} <b>{}</b>").format(label, value))
        elif isinstance(part, ChartFigure) and part.described:
            image = Markup('<p><img src="{}" alt="{}" style="max-width: 100%"></p>')
            body.append(image.format(data_uri(part.described), part.described.description))
        elif isinstance(part, HTML) and not part.value.startswith("<style>"):
            body.append(Markup(_ACTIONS.sub("", part.value)))
    listed = Markup("; ").join(inputs)
    return str(_FRAME.format(live=_live_class(widget), inputs=listed, body=Markup().join(body)))


def _live_class(widget: Widget) -> str:
    return f"rw-{widget.model_id}"


def _on_show(widget: Widget) -> Iterator[Widget]:
    if widget.comm is not None and widget.layout.display != "none" and not is_stale(widget):
        yield widget
        for child in getattr(widget, "children", ()):
            yield from _on_show(child)


@dataclass
class _Copy:
    widget: Widget
    html: str


class Copies:
    """The kernel's static copies, by the id of their display."""

    _copies: ClassVar[dict[str, _Copy]] = {}
    _drawn: ClassVar[set[int]] = set()  # the ids of the views drawn since the last update
    _timer: ClassVar[asyncio.TimerHandle | None] = None

    @classmethod
    def show(cls, widget: Widget, bundle: dict[str, object]) -> None:
        """Display the live `bundle` of `widget`, and then its copy."""
        widget.add_class(_live_class(widget))
        # Without HTML here, a viewer would print the widget's repr, with its values as they were.
        display(bundle | {"text/html": "<span></span>"}, raw=True)
        html = static_html(widget)
        handle = display({"text/html": html, "text/plain": ""}, raw=True, display_id=True)
        shell = get_ipython()
        if handle and shell:
            cls._copies[handle.display_id] = _Copy(widget, html)
            if cls.update not in shell.events.callbacks["post_run_cell"]:
                shell.events.register("post_run_cell", cls.update)

    @classmethod
    def note_drawn(cls, view: Widget) -> None:
        """Update the copies that hold `view`, once the changes have paused."""
        if not cls._copies:
            return
        cls._drawn.add(id(view))
        if cls._timer:
            cls._timer.cancel()
        with suppress(RuntimeError):  # without an event loop, the end of the cell does it
            cls._timer = asyncio.get_running_loop().call_later(_DELAY, cls.update)

    @classmethod
    def forget(cls, widget: Widget) -> None:
        """Leave the copies of a widget that is closing as they are."""
        for key in [key for key, copy in cls._copies.items() if copy.widget is widget]:
            del cls._copies[key]

    @classmethod
    def update(cls, result: object = None) -> None:
        drawn, cls._drawn = cls._drawn, set()
        for key, copy in list(cls._copies.items()):
            if drawn.isdisjoint(map(id, _on_show(copy.widget))):
                continue
            if (html := static_html(copy.widget)) != copy.html:
                copy.html = html
                update_display({"text/html": html, "text/plain": ""}, raw=True, display_id=key)
