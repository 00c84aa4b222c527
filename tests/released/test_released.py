"""What each release made public keeps working: its names, its notebooks and its examples."""

import doctest
import json
import re
from pathlib import Path
from unittest.mock import patch

import pytest
from ipywidgets import Widget

import repwidgets as rw
from repwidgets.core.criteria import CRITERIA
from repwidgets.core.priors import PRIORS
from tests.released.surface import surface

HERE = Path(__file__).parent


@pytest.mark.parametrize("version", ["0.1", "0.2"])
def test_every_released_name_takes_what_it_took(version):
    now = surface()
    for name, old in json.loads((HERE / f"surface-{version}.json").read_text("utf-8")).items():
        assert name in now
        if old is None:
            continue
        by_position = [each for each in old if each[1].startswith("POSITIONAL")]
        assert now[name][: len(by_position)] == by_position, name
        assert all(each in now[name] for each in old), name
        added = [each for each in now[name] if each not in old]
        assert all(default or kind.startswith("VAR") for _, kind, default in added), name


@pytest.mark.parametrize(
    "path", sorted(HERE.glob("notebooks-*/*.json")), ids=lambda path: path.parent.name + path.stem
)
def test_a_released_notebook_runs(path, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {"display": lambda *widgets: None}
    cells = json.loads(path.read_text("utf-8"))["cells"]
    for cell in cells:
        if cell["cell_type"] == "code":
            exec("".join(cell["source"]), names)
    assert "rw" in names or "app" in names
    Widget.close_all()


def test_the_released_way_to_add_a_plot():
    names = {"rw": rw}
    for block in re.findall(
        r"```python\n(.*?)```", (HERE / "extending-0.1.txt").read_text("utf-8"), re.S
    ):
        exec(block, names)
    model = rw.ReplicationModel(t_o=2)
    plot = names["CeilingPlot"](model)
    model.t_o = 1
    assert plot.line.y.max() == pytest.approx(0.8413, abs=1e-4)
    model.close()
    assert plot.line.comm is None


def test_the_examples_of_0_2_give_what_they_gave(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text, names = (HERE / "examples-0.2.txt").read_text("utf-8"), {}
    with patch.dict(PRIORS), patch.dict(CRITERIA):
        for block in re.findall(r"```python\n(.*?)```", text, re.S):
            if block.startswith(">>>"):
                test = doctest.DocTestParser().get_doctest(block, names, "0.2", None, 0)
                assert not doctest.DocTestRunner().run(test, clear_globs=False).failed
                names = test.globs
            else:
                exec(block, names)
    Widget.close_all()
