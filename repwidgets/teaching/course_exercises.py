"""The course's exercises by their numbers, and a student's progress through them."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import overload

from ipywidgets import Button, Text
from markupsafe import Markup, escape

from ..core.methods import choose
from ..reports.files import FilePath
from ..widgets import markup
from ..widgets.browser import Browser
from ..widgets.parts import row, styled, text
from ..widgets.state.model import ReplicationModel
from ..widgets.view import View
from . import bank
from .answer_store import AnswerStore, content_of
from .exercises import Choice, Numeric, SliderTask
from .marking import ChoiceKey

_LONGEST_NAME = 200


class Progress(View):
    """What `keep_answers` shows: the right answers in each part, a `name_box` and a `button`."""

    def __init__(self, store: AnswerStore) -> None:
        super().__init__(store)
        self._store, self._browser, self._html = store, Browser(), text()
        self.name_box = Text(description="Your name", continuous_update=False)
        self.button = Button(
            description="Download my answers",
            icon="download",
            tooltip="One file with your answers to all parts, to hand in.",
        )
        self._on_edit(self.name_box, "value", lambda change: self._rename(change.new))
        self.button.on_click(self._download)
        styled(self, "exercise", "progress")
        self._show(row(self.name_box, self.button), self._html, self._browser)

    def __repr__(self) -> str:
        return f"<answers kept in {self._store.path.name}>"

    def _rename(self, name: str) -> None:
        self._store.note_name(name.strip()[:_LONGEST_NAME])

    def _download(self, button: Button) -> None:
        self._store.synchronise()
        self._browser.download(self._store.path.name, content_of(self._store.sheet))

    def _draw(self) -> None:
        sheet, problem = self._store.sheet, self._store.problem
        self.name_box.value = sheet.name.encode("utf-8", "replace").decode()
        right = {
            label
            for label in bank.LABELS
            if label in sheet.answers and bank.mark(label, sheet.answers[label]).correct
        }
        counts = [f"{len(right & set(labels))}/{len(labels)}" for labels in bank.PARTS.values()]
        saved = f"Your answers are saved in {self._store.path.name} as you give them."
        self._html.value = markup.table(["Part", *bank.PARTS], [["Right", *counts]]) + (
            markup.error(problem) or markup.paragraph(saved, "small")
        )


Exercise = Numeric | Choice | SliderTask


@dataclass
class _Kernel:
    store: AnswerStore | None = None
    progress: Progress | None = None


_KERNEL = _Kernel()


@overload
def keep_answers(path: FilePath = ...) -> Progress: ...
@overload
def keep_answers(path: None) -> None: ...
def keep_answers(path: FilePath | None = "answers.json") -> Progress | None:
    """From now on, `exercise` saves its answers in the file `path`, and restores them from there.

    Returns a widget with the student's progress, a box for their name and a button that downloads
    the file. Several notebooks can share one file. One that is damaged is reported in the widgets,
    and never overwritten. With None, later exercises are not saved.

    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     progress = keep_answers(f"{folder}/answers.json")
    ...     exercise("1.2").answer = "73.1"
    ...     exercise("1.2").correct
    True
    >>> keep_answers(None)
    """
    target = None if path is None else Path(path).expanduser().resolve()
    if _KERNEL.progress:
        _KERNEL.progress.close()
    if target is None:
        _KERNEL.store = _KERNEL.progress = None
        return None
    if _KERNEL.store is None or _KERNEL.store.path != target:  # else it may hold unsaved answers
        _KERNEL.store = AnswerStore(target)
    _KERNEL.store.reopen()
    _KERNEL.progress = Progress(_KERNEL.store)
    return _KERNEL.progress


def exercise(label: str, model: ReplicationModel | None = None, *, question: str = "") -> Exercise:
    """The answer box of one of the course's exercises, such as "1.2".

    Those that are answered with a slider need the `model` that the slider is on. A `question`
    is shown in the box, under the exercise's number; it may have *emphasis* and `code`.

    >>> task = exercise("1.2")
    >>> task.feedback
    'Not answered yet.'
    >>> task.close()
    """
    label = choose("label", str(label), bank.LABELS)
    asked = _asked(label, question) if question else ""
    task = _typed(label, asked) if label in bank.TYPED else _slid(label, asked, model)
    task.label = label
    if _KERNEL.store:
        task.keep_with(_KERNEL.store)
    return task


def _asked(label: str, question: str) -> Markup:
    html = re.sub(r"`(.+?)`", r"<code>\1</code>", str(escape(question)))
    html = re.sub(r" = (?![^<]*</code>)", "&nbsp;=&nbsp;", html)  # code stays fit to paste
    html = re.sub(r"\*(.+?)\*", r"<em>\1</em>", html)
    return Markup(f"<b>Exercise {label}.</b> {html}")


def _typed(label: str, question: str) -> Numeric | Choice:
    key = bank.TYPED[label]()
    if isinstance(key, ChoiceKey):
        return Choice(question, key.options, correct=key.correct)
    return Numeric(question, **vars(key))


def _slid(label: str, question: str, model: ReplicationModel | None) -> SliderTask:
    if not isinstance(model, ReplicationModel):
        raise ValueError(f"Exercise {label} is answered with a slider: pass its model too.")
    slid = bank.SLID[label](model)
    fields = {name: value for name, value in vars(slid.key).items() if name != "unit"}
    return SliderTask(question, model, slid.name, free=slid.free, **fields)
