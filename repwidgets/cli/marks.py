"""`repwidgets marks`: printing the marks of a class."""

import sys
import unicodedata
from collections import Counter
from pathlib import Path

from ..reports.files import write_whole
from ..tables.export import to_csv
from ..teaching import bank
from ..teaching.class_marks import ClassMarks, mark_folder

_MISTAKES_SHOWN = 10
_WIDEST = 36  # columns for a name; a longer one pushes its row along


def show_marks(folder: Path, csv: Path | None) -> int:
    """Print who finished what and the commonest mistakes. Returns 1 if nothing could be marked."""
    if csv and csv.suffix.lower() == ".json":
        print("repwidgets: --csv needs a CSV file to write, not a .json file.", file=sys.stderr)
        return 1
    marks = mark_folder(folder)
    if marks.students:
        _print_students(marks)
        _print_mistakes(marks)
    for file, why in marks.skipped.items():
        print(_plain(f"Skipped {file}, which {why}.", 400), file=sys.stderr)
    if not marks.students:
        print(_plain(f"repwidgets: found no answers in {folder}.", 400), file=sys.stderr)
        return 1
    if csv:
        write_whole(csv, to_csv(marks.to_frame()))
        print(_plain(f"Wrote {csv}.", 400))
    return 0


def _print_students(marks: ClassMarks) -> None:
    students = marks.students
    plain = [_plain(student.name, 80) for student in students]
    uses = Counter(name.casefold() for name in plain)
    names = [
        name if uses[name.casefold()] == 1 else f"{name} ({_plain(student.file, 400)})"
        for name, student in zip(plain, students, strict=True)
    ]
    width = min(max(map(_width, [*names, "Finished by"])), _WIDEST)

    def line(name: str, *cells: object) -> None:
        print(name + " " * (width - _width(name)) + "".join(f"{cell:>5}" for cell in cells))

    groups = [*bank.PARTS.values(), bank.LABELS]
    print(f"Right answers in {len(students)} {'file' if len(students) == 1 else 'files'}\n")
    line("Part", *bank.PARTS, "all")
    line("Out of", *map(len, groups))
    for name, student in zip(names, students, strict=True):
        begun = student.marks.keys()
        line(name, *("-" if begun.isdisjoint(group) else student.right(group) for group in groups))
    by_part = [sum(student.finished(part) for student in students) for part in bank.PARTS]
    whole = sum(all(map(student.finished, bank.PARTS)) for student in students)
    line("Finished by", *by_part, whole)


def _print_mistakes(marks: ClassMarks) -> None:
    mistakes = marks.mistakes()[:_MISTAKES_SHOWN]
    if not mistakes:
        print("\nNo answer is wrong.")
        return
    width = max(len(mistake.cause) for mistake in mistakes)
    print(f"\nCommonest mistakes\n\nStudents  Exercise  {'Cause':{width}}  Feedback")
    for label, cause, students, feedback in mistakes:
        print(f"{students:8}  {label:8}  {cause:{width}}  {_plain(feedback, 160)}")


def _plain(text: str, longest: int) -> str:
    """`text` on one line, without the characters that would steer a console."""
    spaced = " ".join(text.split())
    shown = "".join(each if each.isprintable() else "?" for each in spaced[:longest])
    return shown + "..." if len(spaced) > longest else shown


def _width(text: str) -> int:
    """The columns that `text` takes on a console."""
    spacing = (each for each in text if not unicodedata.combining(each))
    return sum(2 if unicodedata.east_asian_width(each) in "WF" else 1 for each in spacing)
