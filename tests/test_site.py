"""What `repwidgets site` writes, and what it refuses. tests/browser/test_site.py runs it."""

import io
import json
import shutil
import subprocess
import sys
import zipfile
from contextlib import redirect_stdout
from pathlib import Path

import pytest

from repwidgets import cli
from repwidgets.cli.site import bytecode
from repwidgets.teaching import course

pytest.importorskip("jupyterlite_pyodide_kernel", reason="needs the extra “site”")

SAMPLE = Path(__file__).parent / "samples" / "site-1.json"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """A site that was built over an earlier one, beside files of the user's, with no compiler."""
    folder = tmp_path_factory.mktemp("site")
    shutil.copy(SAMPLE, folder / "repwidgets-site.json")
    (folder / "wheels").mkdir()
    for name in ("index.html", "wheels/bqplot-0.12.47-py3-none-any.whl", "CNAME"):
        (folder / name).write_text("earlier")
    with pytest.MonkeyPatch.context() as patch, redirect_stdout(io.StringIO()) as said:
        patch.setattr(bytecode, "_COMMANDS", [["no-such-python"], [sys.executable, "-c", "1/0"]])
        assert cli.main(["site", str(folder)]) == 0
    assert "No Python 3.12 was found" in said.getvalue()
    assert "slower to start" in said.getvalue()
    return folder


def test_a_build_replaces_the_last_one_and_nothing_else(site):
    assert (site / "CNAME").read_text() == "earlier"
    assert "earlier" not in (site / "index.html").read_text("utf-8")
    assert len(list(site.glob("wheels/bqplot-*"))) == 1


def test_the_site_links_the_course_and_holds_no_solution(site):
    first = (site / "index.html").read_text("utf-8")
    names = {part.name for part in course.parts()} | {"paper.ipynb", "workbench.ipynb"}
    assert {path.name for path in (site / "files").rglob("*")} == names
    for name in names:
        assert f"?path={name}" in first
        assert "Run All Cells" not in (site / "files" / name).read_text("utf-8")


def test_the_wheels_run_without_compiled_parts_and_name_no_local_path(site, tmp_path):
    for wheel in site.glob("wheels/*.whl"):
        with zipfile.ZipFile(wheel) as archive:
            archive.extractall(tmp_path)
    assert not [*tmp_path.rglob("*.so"), *tmp_path.rglob("*.ipynb")]
    for path in [*tmp_path.rglob("*"), *site.rglob("*.json")]:
        assert path.is_dir() or sys.prefix.encode() not in path.read_bytes(), path
    code = "import repwidgets as rw, bqplot; rw.Workbench(); print(rw.__file__, bqplot.__file__)"
    said = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True)
    assert said.count(str(tmp_path)) == 2


def test_modules_are_compiled_by_pyodides_python_alone(tmp_path, monkeypatch):
    monkeypatch.setattr(bytecode, "_COMMANDS", [[sys.executable]])
    with zipfile.ZipFile(wheel := tmp_path / "a.whl", "w") as archive:
        archive.writestr("a.py", "print(6 * 7)")
    fits = sys.version_info[:2] == (3, 12)
    assert bytecode.compile_archives([wheel]) == fits
    with zipfile.ZipFile(wheel) as archive:
        assert archive.namelist() == ["a.pyc" if fits else "a.py"]


def test_a_file_of_the_users_is_never_overwritten(tmp_path, capsys):
    (tmp_path / "index.html").write_text("mine")
    assert cli.main(["site", str(tmp_path)]) == 1
    assert "already has index.html" in capsys.readouterr().err
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


@pytest.mark.parametrize(
    ("lock", "message"),
    [
        (None, "not an unpacked Pyodide"),
        ("{", "is damaged"),
        ('{"info": {"version": "0.29.0"}}', "holds Pyodide 0.29.0, but the site needs 0.27"),
        ("complete", "lacks pyodide.js"),
    ],
)
def test_a_wrong_pyodide_is_named(lock, message, tmp_path, capsys):
    if lock == "complete":
        names = "ipython jedi micropip numpy pandas scipy sqlite3 ssl traitlets"
        packages = {name: {"file_name": name, "depends": []} for name in names.split()}
        lock = json.dumps({"info": {"version": "0.27.7"}, "packages": packages})
    if lock:
        (tmp_path / "pyodide-lock.json").write_text(lock)
    assert cli.main(["site", str(tmp_path / "site"), "--pyodide", str(tmp_path)]) == 1
    assert message in capsys.readouterr().err
    assert not (tmp_path / "site").exists()
