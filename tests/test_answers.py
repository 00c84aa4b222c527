"""Keeping a student's answers."""

import asyncio
import errno
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import repwidgets as rw
from repwidgets.teaching import exercise, keep_answers
from repwidgets.widgets.browser import Browser

SAMPLE = Path(__file__).with_name("samples") / "answers-1.json"
HEAD = {"format": "repwidgets-answers", "version": 1}
BAD = {
    "damaged": SAMPLE.read_bytes()[:60],
    "not valid JSON": b"",
    "not a file of repwidgets answers": b'{"cells": []}',
    "newer": json.dumps(HEAD | {"version": 2}).encode(),
    "too large": SAMPLE.read_bytes() + b" " * 100_000,
    "not as they were written": json.dumps(HEAD | {"answers": []}).encode(),
    "is damaged": b"[" * 90_000,
}


@pytest.fixture
def path(tmp_path):
    yield tmp_path / "answers.json"
    keep_answers(None)


def restart(path):
    keep_answers(None)
    return keep_answers(path)


def saved(path):
    return json.loads(path.read_text("utf-8"))


def shown(widget):
    return " ".join(str(getattr(child, "value", "")) for child in widget.children)


def refuse(*arguments):
    raise OSError(28, "No space left on device")


def test_the_sample_is_restored_and_left_as_it_is(path):
    shutil.copy(SAMPLE, path)
    progress, model = keep_answers(path), rw.ReplicationModel(t_o=2.5, c=1)
    marks = [exercise(f"1.{number}", model).correct for number in range(1, 6)]
    assert marks == [True, True, False, True, None]
    assert (model.c, progress.name_box.value) == (1.8, "Zoë Example")
    assert "3/5" in shown(progress)
    assert path.read_bytes() == SAMPLE.read_bytes()


def test_answers_are_saved_as_in_the_sample(path):
    progress, model = keep_answers(path), rw.ReplicationModel(t_o=2.5, c=1)
    exercise("1.4", model)
    assert not path.exists()
    progress.name_box.value, model.c = "Zoë Example", 1.8
    for label, answer in {"1.3": 0.731, "1.2": " 73.1", "1.1": "About 50%"}.items():
        exercise(label).answer = answer
    assert saved(path) == saved(SAMPLE)
    assert list(path.parent.iterdir()) == [path]
    assert "3/5" in shown(progress)
    exercise("1.2").answer = ""
    assert "1.2" not in saved(path)["answers"]


def test_without_the_call_nothing_is_kept(path, monkeypatch):
    monkeypatch.chdir(path.parent)
    exercise("1.2").answer = 0.7
    assert exercise("1.2").correct is None
    assert not path.exists()


def test_deleting_the_file_and_running_again_starts_afresh(path):
    keep_answers(path)
    exercise("1.2").answer = "0.1"
    path.unlink()
    keep_answers(path)
    assert exercise("1.2").answer is None


def test_a_save_keeps_what_other_kernels_and_versions_wrote(path):
    keep_answers(path)
    task = exercise("1.2")
    task.answer = "0.1"
    theirs = HEAD | {"name": "Ada", "answers": {"1.2": "0.1", "9.9": [1]}, "class": {"a": None}}
    path.write_text(json.dumps(theirs))
    task.answer = "0.2"
    assert saved(path) == theirs | {"answers": {"1.2": "0.2", "9.9": [1]}}


@pytest.mark.parametrize("at_first", [True, False])
@pytest.mark.parametrize("message", BAD)
def test_a_bad_file_is_reported_and_never_overwritten(path, message, at_first):
    path.write_bytes(BAD[message] if at_first else SAMPLE.read_bytes())
    progress, task = keep_answers(path), exercise("2.2")
    assert (message in shown(progress)) == at_first
    path.write_bytes(BAD[message])
    task.answer, progress.name_box.value = "0.655", "Ada"
    assert message in shown(task)
    assert message in shown(progress)
    assert path.read_bytes() == BAD[message]
    path.unlink()
    keep_answers(path)
    assert (saved(path)["name"], saved(path)["answers"]["2.2"]) == ("Ada", "0.655")
    assert "not being saved" not in shown(task)


def test_a_failed_write_is_reported_and_its_answer_can_be_downloaded(path, monkeypatch):
    shutil.copy(SAMPLE, path)
    progress, task, files = keep_answers(path), exercise("2.2"), []
    monkeypatch.setattr(os, "replace", refuse)
    monkeypatch.setattr(Browser, "download", lambda self, name, content: files.append(content))
    task.answer = "0.655"
    assert "No space left" in shown(task)
    assert [file.read_bytes() for file in path.parent.iterdir()] == [SAMPLE.read_bytes()]
    progress.button.click()
    assert json.loads(files[0])["answers"] == saved(SAMPLE)["answers"] | {"2.2": "0.655"}


def test_neither_fsync_nor_chmod_is_needed(path, monkeypatch):
    def lack(*arguments, **options):
        raise OSError(errno.ENOSYS, "Function not implemented")

    monkeypatch.setattr(os, "fsync", lack)
    monkeypatch.setattr(os, "chmod", lack)
    path.write_bytes(SAMPLE.read_bytes())
    keep_answers(path)
    exercise("2.2").answer = "0.655"
    restart(path)
    assert exercise("2.2").correct


@pytest.mark.parametrize("odd", [[1], {"c": "x"}, {"c": None}, {"c": -1}, {"c": 10**400}, {"x": 1}])
def test_an_answer_that_does_not_fit_stays_in_the_file(path, odd):
    answers = dict.fromkeys(["1.1", "1.2", "1.4"], odd)
    path.write_text(json.dumps(HEAD | {"answers": answers}))
    keep_answers(path)
    assert [exercise(label, rw.ReplicationModel()).correct for label in answers] == [None] * 3
    exercise("1.3").answer = "1"
    assert saved(path)["answers"] == answers | {"1.3": "1"}


def test_in_a_kernel_a_slider_is_saved_once_it_rests(path):
    async def drag():
        model = rw.ReplicationModel(t_o=2.5, c=1)
        exercise("1.4", model)
        for model.c in (1.2, 1.5, 1.8):
            assert not path.exists()
        await asyncio.sleep(0.4)

    keep_answers(path)
    asyncio.run(drag())
    assert saved(path)["answers"] == {"1.4": {"c": 1.8}}


STUDENT = """
import pathlib, sys
from repwidgets.teaching.answer_store import AnswerStore
store = AnswerStore(pathlib.Path(sys.argv[1]))
print(flush=True)
input()
for k in range(200):
    store.note_answer(f"{sys.argv[2]}.{k}", k)
"""


def test_two_kernels_that_answer_at_once_lose_nothing(path):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "bufsize": 0}
    kernels = [subprocess.Popen([sys.executable, "-c", STUDENT, path, p], **pipes) for p in "ab"]
    for kernel in kernels:
        kernel.stdout.readline()
    for kernel in kernels:
        kernel.stdin.write(b"\n")
    for kernel in kernels:
        kernel.communicate()
    assert saved(path)["answers"] == {f"{part}.{k}": k for part in "ab" for k in range(200)}
