"""Files: saving a report whole or not at all, and reading JSON that anyone may have written."""

import errno
import json
import os
import re
import secrets
import shutil
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

from .blocks import Block, Report
from .html import fragment, page
from .markdown import markdown
from .word import word

FilePath = str | os.PathLike[str]

_DEEPEST = 20
_STRING_OR_BRACKET = re.compile(r'"(?:[^"\\]|\\.)*+"?|[][{}]', re.DOTALL)
_STEPS = {"[": 1, "{": 1, "]": -1, "}": -1}


def content_of(report: Report, filename: FilePath) -> bytes:
    """`report` in the form that the ending of `filename` asks for."""
    suffix = Path(filename).suffix.lower()
    if suffix == ".docx":
        return word(report)
    if suffix in (".html", ".htm"):
        return page(report).encode("utf-8", errors="replace")
    if suffix in (".md", ".markdown"):
        return markdown(report).encode("utf-8", errors="replace")
    raise ValueError(
        f"A report's name must end in .html, .docx or .md, but got {os.fspath(filename)!r}."
    )


def write_whole(path: FilePath, content: bytes) -> None:
    """Write `content` so that a failure leaves any earlier file as it was."""
    target = Path(path).expanduser().resolve()
    if not target.parent.is_dir():
        raise FileNotFoundError(f"There is no folder {target.parent} to save {target.name} in.")
    if target.exists() and not (target.stat().st_mode & 0o222 and os.access(target, os.W_OK)):
        raise PermissionError(errno.EACCES, "The file is read-only", os.fspath(path))
    draft = target.with_name(f".{secrets.token_hex(8)}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            _flush_to_disk(file.fileno())
        with suppress(OSError):  # there is no earlier file, or this file system has no modes
            shutil.copymode(target, draft)
        _replace(draft, target)
    except OSError as error:
        raise OSError(error.errno, error.strerror or str(error), os.fspath(path)) from None
    finally:
        with suppress(OSError):
            draft.unlink()


def _replace(draft: Path, target: Path) -> None:
    """Windows refuses while a virus scanner or a sync client has either file open."""
    for pause in (0.05, 0.1, 0.2, 0.4):
        with suppress(PermissionError):
            return os.replace(draft, target)
        time.sleep(pause)
    return os.replace(draft, target)


def _flush_to_disk(descriptor: int) -> None:
    try:
        os.fsync(descriptor)
    except OSError as error:
        if error.errno not in (errno.EINVAL, errno.ENOSYS, errno.ENOTSUP):  # not offered here
            raise


class Reportable:
    """A subclass gives its `_document`, and the `_overview` that ends a notebook's cell."""

    def report(self) -> str:
        """The report as Markdown, without its figure. Its first paragraph can be pasted as it is.

        >>> import repwidgets as rw
        >>> rw.plan(rw.Study.parse("t(50) = 2.34")).report().splitlines()[0]
        '# Replication plan'
        """
        return markdown(self._document(), pictures=False)

    def save_report(self, path: FilePath) -> None:
        """Write the report, with its figure, as one file: `path` ends in .html, .docx or .md."""
        write_whole(path, content_of(self._document(), path))

    def _repr_html_(self) -> str:
        return str(fragment(self._overview()))

    def _document(self) -> Report:
        raise NotImplementedError

    def _overview(self) -> list[Block]:
        raise NotImplementedError


class TooDeepError(ValueError):
    """JSON with more levels than any file of ours."""


def read_json(content: bytes) -> Any:
    """Like `json.loads`, for UTF-8 or UTF-16, with a BOM or without.

    It checks the depth first: in a browser, deep nesting ends Python instead of raising an error.
    """
    text, depth = content.decode(json.detect_encoding(content), "surrogatepass"), 0
    for token in _STRING_OR_BRACKET.finditer(text):
        depth += _STEPS.get(token[0], 0)
        if depth > _DEEPEST:
            raise TooDeepError("it is nested too deeply")
    return json.loads(text)
