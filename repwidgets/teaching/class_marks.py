"""Marking a folder of students' answer files."""

import os
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from . import bank
from .answer_store import AnswerFileError, read_sheet
from .marking import Feedback

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Student:
    """One file, by its path within the folder, and the marks of the exercises that it answers."""

    name: str
    file: str
    marks: dict[str, Feedback]

    def right(self, labels: list[str]) -> int:
        return sum(bool(self.marks[label].correct) for label in labels if label in self.marks)

    def finished(self, part: str) -> bool:
        """Whether every exercise of a part is right."""
        return self.right(bank.PARTS[part]) == len(bank.PARTS[part])


class Mistake(NamedTuple):
    """The number of `students` who gave a wrong answer of one `cause`, and what they were told."""

    label: str
    cause: str
    students: int
    feedback: str


@dataclass(frozen=True)
class ClassMarks:
    """The `students` in order of name, and what is wrong with each file that was `skipped`."""

    students: list[Student]
    skipped: dict[str, str]

    def mistakes(self) -> list[Mistake]:
        """The commonest first."""
        counts: Counter[tuple[str, str]] = Counter()
        examples: dict[tuple[str, str], str] = {}
        for student in self.students:
            for label, mark in student.marks.items():
                if not mark.correct:
                    counts[label, mark.cause] += 1
                    examples.setdefault((label, mark.cause), mark.text)
        ordered = sorted(counts, key=lambda found: (-counts[found], found))
        return [Mistake(*found, counts[found], examples[found]) for found in ordered]

    def to_frame(self) -> "pd.DataFrame":
        """A row for each student, then for each mistake, then for each file that was skipped."""
        import pandas as pd

        rows = [_row_of(student) for student in self.students]
        rows += [
            {"row": "mistake", "exercise": label, "cause": cause, "students": count, "note": note}
            for label, cause, count, note in self.mistakes()
        ]
        rows += [{"row": "skipped", "file": f, "note": why} for f, why in self.skipped.items()]
        columns = ["row", "name", "file", "answered", "right", *(f"part_{p}" for p in bank.PARTS)]
        columns += [*bank.LABELS, "exercise", "cause", "students", "note"]
        cells = [[_encodable(row.get(column, "")) for column in columns] for row in rows]
        return pd.DataFrame(cells, columns=columns, dtype=object)


def mark_folder(folder: Path) -> ClassMarks:
    """Mark every .json file in `folder` and its subfolders, but for hidden ones."""
    if not folder.is_dir():
        raise NotADirectoryError(f"There is no folder {folder}.")
    students: list[Student] = []
    failures: list[OSError] = []
    skipped: dict[str, str] = {}
    for path in _files_in(folder, failures):
        file = path.relative_to(folder).as_posix()
        if path.suffix.lower() == ".zip":
            skipped[file] = "is an archive: unpack it first"
            continue
        try:
            sheet = read_sheet(path)
        except AnswerFileError as error:
            skipped[file] = str(error)
        except OSError as error:
            failures.append(OSError(error.errno, error.strerror, str(path)))
        else:
            given = (label for label in bank.LABELS if label in sheet.answers)
            marks = {label: bank.mark(label, sheet.answers[label]) for label in given}
            answered = {label: mark for label, mark in marks.items() if mark.correct is not None}
            students.append(Student(sheet.name.strip() or file, file, answered))
    for failure in failures:
        file = Path(failure.filename).relative_to(folder).as_posix()
        skipped[file] = f"cannot be read ({failure.strerror})"
    students.sort(key=lambda student: (student.name.casefold(), student.file))
    return ClassMarks(students, skipped)


def _files_in(folder: Path, failures: list[OSError]) -> Iterator[Path]:
    for parent, folders, names in os.walk(folder, onerror=failures.append):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        for name in sorted(names):
            if name.lower().endswith((".json", ".json.txt", ".zip")) and not name.startswith("."):
                yield Path(parent, name)


def _row_of(student: Student) -> dict[str, object]:
    return {
        "row": "student",
        "name": student.name,
        "file": student.file,
        "answered": len(student.marks),
        "right": student.right(bank.LABELS),
        **{f"part_{part}": student.right(labels) for part, labels in bank.PARTS.items()},
        **{label: mark.cause or "right" for label, mark in student.marks.items()},
    }


def _encodable(cell: object) -> object:
    """JSON and file names can hold half a character, or a NUL, which a CSV file cannot."""
    if isinstance(cell, str):
        return cell.replace("\0", "?").encode("utf-8", "replace").decode()
    return cell
