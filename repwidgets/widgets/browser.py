"""The one widget that runs code of ours in the browser."""

from collections.abc import Callable
from importlib.resources import files
from typing import Any

import anywidget
from traitlets import Bool, Int, Unicode


class Browser(anywidget.AnyWidget):
    """An unseen child of a view. It labels the page's widgets for screen readers.

    It also works the buttons of `markup` in that view: `on_pick` gets their value. With
    `on_recall`, the tab keeps `memory` through a reload, and then hands it to that function.
    `backup` gives the file that the page offers to save if the kernel stops answering.
    """

    _esm = files(__package__).joinpath("browser.js").read_text("utf-8")
    projected = Bool(False, help="The app fills a large screen.").tag(sync=True)
    width = Int(0, help="The pixels across its view, if that has a plot.").tag(sync=True)
    remembers = Bool(False).tag(sync=True)
    memory = Unicode("").tag(sync=True)

    def __init__(
        self,
        on_pick: Callable[[int], None] | None = None,
        on_recall: Callable[[str], None] | None = None,
        backup: Callable[[], bytes | None] = lambda: None,
    ) -> None:
        super().__init__(remembers=on_recall is not None)
        self._handlers: dict[str, Callable[[Any], None] | None] = {
            "pick": on_pick,
            "recalled": on_recall,
            "ping": lambda _: self.send({"pong": True}, list(filter(None, [backup()]))),
        }
        self.on_msg(self._receive)

    def download(self, filename: str, content: bytes) -> None:
        """Have the browser save `content`. An SVG under a name that ends in .png is converted."""
        self.send({"download": filename}, [content])

    def _receive(self, widget: object, message: dict[str, object], buffers: object) -> None:
        for kind, value in message.items():
            if handle := self._handlers.get(kind):
                handle(value)
