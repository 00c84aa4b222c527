"""What differs between ipywidgets 8 and 7, which is all that Colab supports."""

from collections.abc import Callable

import ipywidgets
from ipywidgets import FileUpload, Widget
from traitlets import Bunch

from ..figures.pens import GREY, INK

IS_SEVEN = ipywidgets.__version__.startswith("7.")
TEXT_COLOUR = GREY if IS_SEVEN else INK  # 7 takes no colour from the theme
HELP = "description_tooltip" if IS_SEVEN else "tooltip"  # the trait of a labelled control
PLAYING = "_playing" if IS_SEVEN else "playing"  # the trait of Play


def helped(text: str) -> dict[str, str]:
    """The keyword that gives a labelled control a sentence of help."""
    return {HELP: text}


def bundle_of(widget: Widget) -> dict[str, object]:
    """What a notebook gets to show `widget`."""
    plain = repr(widget)
    view = {"version_major": 2, "version_minor": 0, "model_id": widget.model_id}
    return {
        "text/plain": plain if len(plain) <= 110 else f"{plain[:110]}…",
        "application/vnd.jupyter.widget-view+json": view,
    }


def on_upload(button: FileUpload, handle: Callable[[str, bytes], None]) -> None:
    """Call `handle` with the name and the content of each file, the same one again too."""

    def receive(change: Bunch) -> None:
        if not change.new:
            return
        if IS_SEVEN:
            name, file = next(iter(change.new.items()))
        else:
            name, file = change.new[0]["name"], change.new[0]
        button.set_trait("value", {} if IS_SEVEN else ())
        handle(name, bytes(file["content"]))

    button.observe(receive, "value")


def is_being_set_by_browser(widget: Widget, name: str) -> bool:
    """Whether the trait `name` is changing because of a message from the browser."""
    return name in widget._property_lock
