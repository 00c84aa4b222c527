import base64
import io
import re

import bqplot as bq
import ipywidgets as w
import pandas as pd
import pytest
from scipy import stats

import repwidgets as rw
from tests.widgets.parts import (
    drag,
    drawn,
    labelled,
    marks,
    open_tab,
    pick,
    shown,
    unfold,
    upload_table,
    words,
)


def saved(widget, ending):
    pages = "".join(each.value for each in shown(widget, w.HTML))
    return base64.b64decode(re.search(rf'\.{ending}" href="[^"]*base64,([^"]+)', pages)[1])


def test_the_planner_solves_both_ways(tmp_path):
    planner = rw.Planner()
    labelled(planner, w.Text, "Original result").value = "r = .30"
    assert words(planner).count("needs its sample size") == 1
    assert planner.plan is None
    labelled(planner, w.Text, "total sample size").value = "50"
    assert "Read as r = 0.3, by Fisher's z" in words(planner)
    assert "Analyse 141 participants" in words(planner)
    assert "G*Power takes 85" in words(planner)
    n, powers = drawn(planner.curves)
    assert powers[1] == pytest.approx(rw.power(planner.model.t_o, (n - 3) / 47))
    drag(planner.curves.figure, [97.2])
    assert (planner.solve_for, planner.budget) == ("power", 97)
    assert planner.plan.power == rw.power(planner.model.t_o, 2)
    assert labelled(planner, w.Text, "My own size").value == "97"
    unfold(planner)
    planner.plan.save_report(tmp_path / "plan.md")
    assert saved(planner, "md") == (tmp_path / "plan.md").read_bytes()


def test_the_planners_curves_are_for_the_t_test():
    planner = rw.Planner("F(1, 76) = 5.4")
    labelled(planner, w.Dropdown, "Its design").value = 4
    pick(planner, "Recommended")
    assert "Analyse 464 participants, 116 per cell" in words(planner)
    assert "An F-test with 20 per cell, 80 in total" in words(planner)
    n, powers = drawn(planner.curves)
    noncentrality = (5.4 * n[40:] / 80) ** 0.5
    exact = stats.nct.sf(stats.t.isf(0.025, n[40:] - 4), n[40:] - 4, noncentrality)
    assert powers[0, 40:] == pytest.approx(exact)


def test_past_the_ceiling_no_size_is_marked():
    planner = rw.Planner("t(50) = 2.34", target=0.9, shrinkage=0.5)
    assert "80% takes 2,128" in words(planner)
    assert len(marks(planner.curves.figure, bq.Scatter)[-1].x) == 0


def test_pasted_text_stays_text():
    planner = rw.Planner("<img src=x onerror=alert(1)>")
    assert "<img" not in "".join(each.value for each in shown(planner, w.HTML))
    assert "“<img src=x onerror=alert(1)>”" in words(planner)


def test_a_size_of_ones_own_is_typed_mistyped_and_given_up():
    planner = rw.Planner("t(58) = 3.1", groups=2)
    own = labelled(planner, w.Text, "My own size")
    for give_up in (lambda: own.set_trait("value", ""), lambda: pick(planner, "Recommended")):
        own.value = "1,200"
        assert planner.plan.n == 1200
        own.value = "many"
        assert planner.plan is None
        give_up()
        assert (planner.plan.target, own.value) == (0.8, "")


def test_the_screens_mark_their_examples():
    assert all("is an example" in words(make()) for make in (rw.Planner, rw.InterimMonitor))
    assert "is an example" not in words(rw.Planner("t(38) = 2.5"))


@pytest.mark.parametrize(
    ("text", "asked"),
    [
        ("t(38) = 2.5", ["Its design"]),
        ("paired t(38) = 2.5", []),
        ("r = .3, n = 50", []),
        ("r = .3", ["Its total sample size"]),
        ("30/50 vs 18/50", []),
        ("HR = 0.7, 95% CI [0.5, 0.9]", ["Its total sample size", "Sample sizes count"]),
    ],
)
def test_only_open_questions_are_asked(text, asked):
    bench = rw.Workbench()
    bench.result = text
    assert [each.description for each in shown(bench, (w.Text, w.Dropdown))] == asked


def test_correcting_a_typed_value_brings_the_result_back():
    unfold(planner := rw.Planner())
    for mend in (
        lambda box: box.set_trait("value", "15%"),
        lambda box: planner.update(dropout=0.2),
    ):
        (box := labelled(planner, w.Text, "Dropout")).value = "150"
        assert planner.plan is None
        mend(box)
        assert planner.plan.recruit > planner.plan.n
    assert "and recruit 50 per group, 100 in total" in words(planner)


def test_the_monitor_asks_for_a_direction_and_decides():
    monitor = rw.InterimMonitor("z = 2.5", "chi2(1) = 1", 200, n_o=100, n_i=80)
    assert "give the direction" in words(monitor)
    labelled(monitor, w.Dropdown, "direction").value = "same"
    for part in ("Continue", "60.7%", "z = 0.24", "inflates the type I error"):
        assert part in words(monitor)
    assert {"85%", "61%", "38%"} <= {*monitor.curves.figure.marks[-1].text}
    assert "takes" not in words(monitor)
    monitor.resize = True
    assert "Reaching 80% takes" in words(monitor)
    monitor.direction = "opposite"
    assert "■ Stop" in words(monitor)


def test_looks_are_added_dragged_typed_and_removed():
    explorer = rw.SequentialExplorer(t_o=2.5)
    assert "Power (PP) 80.1% 81.8%" in words(explorer)
    labelled(explorer, w.Button, "Add").click()
    drag(explorer.figure, [0.3, 0.95, 0.8])
    assert explorer.design.looks == (0.3, 0.78, 0.8, 1)
    assert marks(explorer.figure)[2].y[1, :-1] == pytest.approx(explorer.design.futility_bounds)
    labelled(explorer, w.Button, "Remove").click()
    assert explorer.looks == (0.3, 0.78, 1)
    typed = labelled(explorer, w.Text, "Looks")
    typed.value = "0,25; 0,5"
    assert explorer.looks == (0.25, 0.5, 1)
    typed.value = "0.6, 0.3, 1"
    assert "increasing order" in words(explorer)
    assert explorer.design is None


def test_a_design_warns_refuses_and_reports(capsys):
    explorer = rw.SequentialExplorer(looks=(0.5, 1), efficacy="unadjusted", futility=0.95)
    assert "above its efficacy bound" in words(explorer)
    explorer.futility_method = None
    assert "from 2.5% to 4.16%" in words(explorer)
    assert labelled(explorer, w.FloatSlider, "Futility").disabled
    open_tab(explorer, "Report")
    exec(re.search(r"```python\n(.*?)```", saved(explorer, "md").decode(), re.S)[1], made := {})
    assert made["design"] == explorer.design
    assert "success=" in capsys.readouterr().out


def test_the_ssrp():
    project = rw.ProjectExplorer()
    counts = [len(mark.x) for mark in marks(shown(project, bq.Figure)[0], bq.Scatter)[1:]]
    assert counts == [11, 2, 8, 0]
    open_tab(project, "Power at the start")
    ssrp = rw.load_ssrp()
    expected = rw.power(ssrp.t_o, (ssrp.n_i - 3) / (ssrp.n_o - 3), "FBP", shrinkage=0.25)
    assert marks(shown(project, bq.Figure)[0])[0].y[:, 2] == pytest.approx(expected)
    open_tab(project, "Interim power")
    assert "Of the 8 that failed, stopped by: CPi 0, IPPi 4, PPi 6." in words(project)
    labelled(project, w.Dropdown, "Study").index = 4
    assert (project.model.t_i, project.selected) == (ssrp.t_i[4], 4)
    assert project.to_frame().success_significance.sum() == 13


def test_upload_match_and_export():
    project = rw.ProjectExplorer()
    rows = b"".join(b"s%d;0,4;40;60\n" % k for k in range(60))
    upload_table(project, b"Name;Rho;People;nr\n=<b>A</b>;0,3;50;97\nB;0,3;3;97\n" + rows)
    assert "Choose the column" in words(project)
    assert len(project.studies) == 21
    labelled(project, w.Dropdown, "Original correlation").value = "Rho"
    labelled(project, w.Dropdown, "Original total").value = "People"
    assert "62 studies, 1 with a problem" in words(project)
    labelled(project, w.Button, "Export").click()
    table = pd.read_csv(io.BytesIO(saved(project, "csv")))
    assert (table.study[0], table.n_CP[0]) == ("'=<b>A</b>", 85)
    assert table.PP_start[0] == pytest.approx(rw.power(table.t_o[0], 2))
    open_tab(project, "Power at the start")
    assert "=<b>A</b>" in words(project)
    labelled(project, w.BoundedIntText, "Page").value = 3
    assert project.selected == 50
    upload_table(project, b"\x00\x01\x02junk\x00.")
    assert "mine.csv: " in words(project)
    assert len(project.studies) == 62


@pytest.mark.parametrize(
    "table", [b"z\n2.5", b"z,n", b"r,n,ri,ni,nr\n.3,3,.2,40,90", b"z,zr,c\n2,3,0"]
)
def test_every_tab_copes_with_a_sparse_table(table):
    project = rw.ProjectExplorer(table)
    for name in shown(project, w.ToggleButtons)[0].options:
        open_tab(project, name)
        assert "nan" not in words(project).lower().split()
    assert len(project.to_frame()) == table.count(b"\n")
