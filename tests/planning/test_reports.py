"""Reports as files, and results at the end of a cell."""

import contextlib
import io
import json
import os
import re
import subprocess
import sys
from pathlib import Path

import docx
import pytest

import repwidgets as rw
from repwidgets import Replication, Study

SAMPLE = Path(__file__).parents[1] / "samples" / "replication-1.json"
REP = Replication.load(SAMPLE)
ALONE = rw.compare(Study.parse("r = .3, n = 50"), Study.parse("r = .1, n = 150"), "sceptical")
RESULTS = [REP.plan, REP.decision, REP.outcome, ALONE]


@pytest.mark.parametrize("result", RESULTS)
def test_a_reports_code_reproduces_its_result(result):
    with contextlib.redirect_stdout(io.StringIO()) as output:
        exec(re.search(r"```python\n(.*?)```", result.report(), re.DOTALL)[1], {})
    assert output.getvalue().strip() == result.text


@pytest.mark.parametrize("result", [*RESULTS, REP])
def test_each_form_is_one_file_with_the_paragraph_and_the_figure(result, tmp_path):
    start = result.report().splitlines()[2][:12]
    for name in ("report.html", "report.md"):
        result.save_report(tmp_path / name)
        text = (tmp_path / name).read_text("utf-8")
        assert all(
            part in text for part in (start, "data:image/svg+xml", "21-STS828", "import rep")
        )
        assert not re.search(r"https?://", text)
    result.save_report(tmp_path / "report.docx")
    document = docx.Document(tmp_path / "report.docx")
    assert document.paragraphs[1].text.startswith(start)
    assert document.inline_shapes


def test_users_text_stays_text(tmp_path):
    data, note = json.loads(SAMPLE.read_bytes()), "<img src=x> *a* [b](c)\n# d \x00"
    data["original"]["notes"] = [note]
    (tmp_path / "a.json").write_text(json.dumps(data))
    rep = Replication.load(tmp_path / "a.json")
    for ending in ("html", "md", "docx"):
        rep.save_report(tmp_path / f"a.{ending}")
    assert "&lt;img src=x&gt;" in (tmp_path / "a.html").read_text("utf-8")
    assert r"- \<img src=x> \*a\* \[b\](c) # d" in (tmp_path / "a.md").read_text("utf-8")
    assert any(note[:-1] in each.text for each in docx.Document(tmp_path / "a.docx").paragraphs)


def test_saving_does_not_depend_on_the_code_page(tmp_path):
    code = (
        "import repwidgets as rw; rep = rw.Replication('\\u03c7\\u00b2(1, N = 90) = 7');"
        "[rep.save_report('a.' + ending) for ending in ('html', 'md', 'docx')];"
        "rep.save('a.json'); assert rw.Replication.load('a.json') == rep"
    )
    ascii_only = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    subprocess.run(
        [sys.executable, "-c", code], cwd=tmp_path, env=os.environ | ascii_only, check=True
    )
    assert "χ²(1) = 7" in (tmp_path / "a.md").read_text("utf-8")


def test_a_wrong_name_or_a_missing_extra_is_explained(tmp_path, monkeypatch):
    with pytest.raises(ValueError, match=r"\.html, \.docx or \.md"):
        REP.save_report(tmp_path / "a.pdf")
    monkeypatch.setitem(sys.modules, "docx", None)
    with pytest.raises(ImportError, match="pip install python-docx"):
        REP.save_report(tmp_path / "a.docx")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("result", "words"),
    [
        (REP.plan.study, "0.649"),
        (REP.plan, "166 per group"),
        (REP.decision, "Continue"),
        (REP.outcome, "succeeded"),
        (REP, "At the interim look"),
        (rw.assess(2.8, 1.9, 1), "0.03 to 5.57"),
        (rw.SequentialDesign(2.5, 3), "87.1%"),
    ],
)
def test_a_result_that_ends_a_cell_shows_a_summary(result, words):
    assert words in result._repr_html_()
