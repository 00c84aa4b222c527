"""Saving, opening and keeping the Workbench's work."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

from ipywidgets import FileUpload

from ...planning.replication import Replication, from_bytes, to_bytes
from .. import markup
from ..browser import Browser
from ..parts import button, row, set_shown, styled, text
from ..state.work import Work, WorkSettings
from ..versions import helped, on_upload
from ..view import View


class FileBar(View):
    """Save, Open and Start again. The browser's tab also keeps the work through a reload."""

    def __init__(self, settings: WorkSettings, work: Work, on_open: Callable[[], None]) -> None:
        super().__init__(settings, settings.model)
        self._on_open = on_open
        self._settings, self._work, self._message = settings, work, text("live")
        self._empty = self._replaced = work.draft()
        self._browser = Browser(on_recall=self._recall, backup=self._backup)
        save = button("Save", "Download this work as a file.", self._save)
        opener = FileUpload(accept=".json", description="Open", **helped("Open a saved file."))
        again = button("Start again", "Empty every step.", self.start_again)
        self._undo = button("Undo", "Bring back the work that was replaced.", self._go_back)
        on_upload(opener, self._open)
        self._show(
            row(self._message, self._undo, again, styled(opener, "opener"), save, kind="files"),
            self._browser,
        )

    def replication(self) -> Replication | None:
        """The plan with as many of its results as can be read."""
        stages = partial(self._work.so_far, final=True), partial(self._work.so_far, final=False)
        for stage in (*stages, self._work.planned):
            with suppress(ValueError):
                return stage()
        return None

    def start_again(self, **values: object) -> None:
        """Empty every step, but for these `values`."""

        def empty() -> None:
            self._work.restore(self._empty)
            self._settings.update(**values)

        self._replace(empty, "")

    def _draw(self) -> None:
        self._message.value = ""
        set_shown(self._undo, False)  # it would undo this edit too
        draft = self._work.draft()
        if draft != self._empty or self._browser.memory:
            self._browser.memory = draft

    def _backup(self) -> bytes | None:
        replication = self.replication()
        return None if replication is None else to_bytes(replication)

    def _go_back(self) -> None:
        self._replace(partial(self._work.restore, self._replaced), "")

    def _save(self) -> None:
        try:
            if typo := self._problem():
                raise ValueError(typo)
            content = to_bytes(self._work.so_far(final=True))
        except ValueError as problem:
            self._message.value = markup.error(f"Not saved. {problem}")
        else:
            self._browser.download("replication.json", content)
            self._message.value = markup.paragraph(
                "Saved to your downloads as replication.json.", "good"
            )

    def _open(self, name: str, content: bytes) -> None:
        try:
            replication = from_bytes(content)
            self._replace(partial(self._work.open, replication), f"Opened {name}.")
            self._on_open()
        except ValueError as problem:
            self._message.value = markup.error(f"{name}: {problem} Your work is kept.")

    def _recall(self, draft: str) -> None:
        if self._work.draft() == self._empty != draft:
            try:
                self._replace(
                    partial(self._work.restore, draft), "Your work is back as you left it."
                )
            except ValueError as problem:
                self._message.value = markup.error(
                    f"The work in this tab is not restored. {problem}"
                )

    def _replace(self, change: Callable[[], None], message: str) -> None:
        """Make a `change` to the whole work that can be undone, and that is undone if it fails."""
        before = self._work.draft()
        try:
            change()
        except ValueError:
            self._work.restore(before)
            raise
        self._replaced = before
        self._redraw()
        set_shown(self._undo, before != self._empty)
        self._message.value = markup.paragraph(message, "good")
