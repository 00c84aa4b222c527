"""The file of one student's answers, and saving into it beside other kernels."""

import asyncio
import hashlib
import json
import sys
import tempfile
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field, replace
from pathlib import Path

from ..reports.files import TooDeepError, read_json, write_whole
from ..widgets.state.settings import Setting, Settings

FORMAT = "repwidgets-answers"
VERSION = 1
LARGEST = 100_000  # bytes; the whole course takes about 1,000
_PAUSE = 0.3  # seconds that a slider must rest before its position is saved
_PATIENCE = 20  # seconds to wait for another kernel that is saving


class AnswerFileError(ValueError):
    """A file that is not one of answers which this version can read. The message is a predicate."""


@dataclass(frozen=True)
class Sheet:
    """A student's name, and answers by label. `others` are the fields that we do not know."""

    name: str = ""
    answers: dict[str, object] = field(default_factory=dict)
    others: dict[str, object] = field(default_factory=dict)


def read_sheet(path: Path) -> Sheet:
    """Raises AnswerFileError for a bad file, and OSError for one that cannot be read."""
    if path.exists() and not path.is_file():
        raise AnswerFileError("is not an ordinary file")
    with path.open("rb") as file:
        content = file.read(LARGEST + 1)
    if len(content) > LARGEST:
        raise AnswerFileError(f"is too large for a file of answers (over {LARGEST // 1000} kB)")
    try:
        fields = read_json(content)
    except TooDeepError as error:
        raise AnswerFileError(f"is damaged: {error}") from None
    except ValueError:
        raise AnswerFileError("is damaged: it is not valid JSON") from None
    if not isinstance(fields, dict) or fields.pop("format", None) != FORMAT:
        raise AnswerFileError("is not a file of repwidgets answers")
    version = fields.pop("version", None)
    if type(version) is not int or version < 1:
        raise AnswerFileError("is damaged: it has no valid version")
    if version > VERSION:
        raise AnswerFileError("is from a newer repwidgets (pip install --upgrade repwidgets)")
    name, answers = fields.pop("name", None) or "", fields.pop("answers", None)
    if not isinstance(name, str) or not isinstance(answers, dict):
        raise AnswerFileError("is damaged: its name or its answers are not as they were written")
    return Sheet(name, answers, fields)


def content_of(sheet: Sheet) -> bytes:
    """The bytes of the file. They are all ASCII, which no editor or upload can garble."""
    answers = dict(sorted(sheet.answers.items()))
    fields = {"format": FORMAT, "version": VERSION, "name": sheet.name, "answers": answers}
    return json.dumps(fields | sheet.others, indent=1).encode("utf-8") + b"\n"


def write_sheet(path: Path, sheet: Sheet) -> None:
    """Write the file whole or not at all."""
    content = content_of(sheet)
    if len(content) > LARGEST:
        raise AnswerFileError("would grow too large for a file of answers")
    write_whole(path, content)


def _lock_of(path: Path) -> AbstractContextManager[object]:
    """Lets one kernel at a time read and write `path`. It ends with a kernel that is killed."""
    if sys.platform == "emscripten":  # a browser has no file locks
        return nullcontext()
    from filelock import FileLock

    name = hashlib.sha256(bytes(path.resolve())).hexdigest()[:32]
    return FileLock(Path(tempfile.gettempdir(), f"repwidgets-{name}.lock"), timeout=_PATIENCE)


class AnswerStore(Settings):
    """The answers in the file at `path`, and those given here that are not in it yet.

    `sheet` holds both. `problem` says why answers are not being saved, or is "".
    """

    sheet = Setting[Sheet](Sheet(), lambda sheet: sheet)
    problem = Setting("", str)

    def __init__(self, path: Path) -> None:
        super().__init__()
        self.path = path
        self._new_answers: dict[str, object] = {}  # None takes an answer back
        self._new_name: str | None = None
        self._notes = 0  # how many answers have been noted

    def note_answer(self, label: str, answer: object, *, soon: bool = False) -> None:
        """Save an answer now, or `soon`: once no other has followed it for a moment."""
        self._new_answers[label] = answer
        self._notes += 1
        try:
            loop = asyncio.get_running_loop() if soon else None
        except RuntimeError:
            loop = None
        if loop:
            loop.call_later(_PAUSE, self._save_if_last, self._notes)
        else:
            self.synchronise()

    def note_name(self, name: str) -> None:
        self._new_name = name
        self.synchronise()

    def reopen(self) -> None:
        """Like `synchronise`, but if a sound file has been deleted, its answers are forgotten."""
        if not self.problem:
            self.sheet = Sheet()
        self.synchronise()

    def synchronise(self) -> None:
        """Read the file afresh, and write into it whatever is new here."""
        try:
            with _lock_of(self.path):
                sheet, problem = self._read_and_write()
        except OSError as error:
            sheet = _merged(self.sheet, self._new_answers, self._new_name)
            problem = f"cannot be locked ({error})."
        if problem:
            problem = (
                f"Answers are not being saved: {self.path.name} {problem} "
                "“Download my answers” still has those that you give here."
            )
        self.update(sheet=sheet, problem=problem)

    def _read_and_write(self) -> tuple[Sheet, str]:
        answers, name = dict(self._new_answers), self._new_name
        sheet, problem = self.sheet, ""
        try:
            sheet = read_sheet(self.path)
        except FileNotFoundError:
            pass  # what we knew of it goes into the next one
        except AnswerFileError as error:
            problem = f"{error}. It is left as it is. Rename or move it to start a new one."
        except OSError as error:
            problem = f"cannot be read ({error.strerror or error})."
        sheet = _merged(sheet, answers, name)
        if not problem and (answers or name is not None):
            problem = self._write(sheet)
            if not problem:
                self._new_name = None
                self._new_answers = {
                    label: answer
                    for label, answer in self._new_answers.items()
                    if label not in answers or answers[label] != answer
                }
        return sheet, problem

    def _save_if_last(self, note: int) -> None:
        if note == self._notes:
            self.synchronise()

    def _write(self, sheet: Sheet) -> str:
        """Returns what went wrong, or ""."""
        try:
            write_sheet(self.path, sheet)
        except AnswerFileError as error:
            return f"{error}."
        except OSError as error:
            return f"cannot be written ({error.strerror or error})."
        return ""


def _merged(sheet: Sheet, answers: dict[str, object], name: str | None) -> Sheet:
    merged = sheet.answers | answers
    for label, answer in answers.items():
        if answer is None:
            del merged[label]
    return replace(sheet, answers=merged, name=sheet.name if name is None else name)
