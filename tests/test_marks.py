"""Marking a folder of answer files."""

import csv
import json
import shutil
from pathlib import Path

import pytest

from repwidgets import ReplicationModel
from repwidgets.cli.command import main
from repwidgets.teaching import bank
from repwidgets.teaching.class_marks import mark_folder
from repwidgets.teaching.marking import HINTS

SAMPLE = Path(__file__).with_name("samples") / "answers-1.json"


def hand_in(path, name, answers, encoding="utf-8", **others):
    path.parent.mkdir(exist_ok=True)
    fields = {"format": "repwidgets-answers", "version": 1, "name": name, "answers": answers}
    path.write_bytes(json.dumps(fields | others).encode(encoding))


def run(folder, capsys):
    assert main(["marks", str(folder), "--csv", str(folder / "marks.csv")]) == 0
    with (folder / "marks.csv").open(encoding="utf-8-sig", newline="") as file:
        return *capsys.readouterr(), list(csv.DictReader(file))


def test_a_class(tmp_path, capsys):
    shutil.copy(SAMPLE, tmp_path / "zoe.json")
    whole = {"1.1": "About 50%", "1.2": 0.731, "1.3": "66.8", "1.4": {"c": 1.8}, "1.5": "95%"}
    hand_in(tmp_path / "a" / "answers.json", "Ada", whole | {"9.9": "?"}, "utf-8-sig")
    hand_in(tmp_path / "b" / "answers.json", "Ada", {"1.3": "73%"}, "utf-16", marks={"1.3": True})
    hand_in(tmp_path / "c" / "answers.JSON", "", {"1.4": {"c": 1.8, "t_o": 3}, "1.1": "About 5%"})
    (tmp_path / "cut.json").write_text("{")
    (tmp_path / "._zoe.json").write_bytes(b"\0")
    out, err, rows = run(tmp_path, capsys)
    lines = [" ".join(line.split()) for line in out.splitlines()]
    assert "Ada (a/answers.json) 5 - - - - - - - 5" in lines
    assert "Ada (b/answers.json) 0 - - - - - - - 0" in lines
    assert "Finished by 1 0 0 0 0 0 0 0 0" in lines
    assert "2 1.3 cp_for_pp That is the conditional answer" in " ".join(lines)
    assert err == "Skipped cut.json, which is damaged: it is not valid JSON.\n"
    assert [(row["name"], row["right"], row["1.3"]) for row in rows[:4]] == [
        ("Ada", "5", "right"),
        ("Ada", "0", "cp_for_pp"),
        ("c/answers.JSON", "0", ""),
        ("Zoë Example", "3", "cp_for_pp"),
    ]
    assert [(row["row"], row["exercise"], row["cause"], row["students"]) for row in rows[4:]] == [
        ("mistake", "1.3", "cp_for_pp", "2"),
        ("mistake", "1.1", "option_4", "1"),
        ("mistake", "1.4", "other_slider", "1"),
        ("skipped", "", "", ""),
    ]


def test_names_stay_text(tmp_path, capsys):
    hand_in(tmp_path / "1.json", "=1+1", {"1.2": "\x1b[2J"})
    hand_in(tmp_path / "2.json", "A\x1b[31m\r\nB\u202e\ud800\0", {})
    hand_in(tmp_path / "@3.json", "", {})
    out, _, rows = run(tmp_path, capsys)
    assert out.replace("\n", "").isprintable()
    assert [row["name"] for row in rows[:2]] == ["'=1+1", "'@3.json"]


@pytest.mark.parametrize("odd", [[1], {"c": [1]}, {"x": 1}, True, 10**400, float("nan"), "9" * 999])
def test_an_odd_answer_is_only_wrong(tmp_path, odd):
    hand_in(tmp_path / "odd.json", "Odd", dict.fromkeys(bank.LABELS, odd))
    (student,) = mark_folder(tmp_path).students
    assert (len(student.marks), student.right(bank.LABELS)) == (len(bank.LABELS), 0)


def test_nothing_to_mark(tmp_path, capsys):
    assert main(["marks", str(tmp_path)]) == main(["marks", str(tmp_path / "no")]) == 1
    err = capsys.readouterr().err
    assert "found no answers" in err
    assert "There is no folder" in err


def test_every_mistake_of_the_course_has_a_code():
    keys = [make() for make in bank.TYPED.values()]
    keys += [make(ReplicationModel(**bank.STARTS[at])).key for at, make in bank.SLID.items()]
    assert {cause for key in keys for cause in getattr(key, "mistakes", ())} <= set(HINTS)
