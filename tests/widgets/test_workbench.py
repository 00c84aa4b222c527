import json
from pathlib import Path

import ipywidgets as w
import pytest

import repwidgets as rw
from repwidgets.planning.replication import to_bytes
from repwidgets.widgets.browser import Browser
from repwidgets.widgets.controls.result_form import FORMS
from repwidgets.widgets.static import static_html
from tests.studies.test_output import COEFFICIENTS
from tests.widgets.parts import labelled, open_tab, shown, unfold, upload, words

SAMPLE = Path(__file__).parents[1] / "samples" / "replication-1.json"
FILLED = {
    "t": (["50", "-2,34"], rw.Study.from_t(-2.34, 50)),
    "F, with 1 df for the effect": (["1234", "9"], rw.Study.from_f(9, 1234)),
    "Means and SDs": ("6.4 1.8 26 5.2 1.9 30", rw.Study.from_means(6.4, 1.8, 26, 5.2, 1.9, 30)),
    "Cohen's d": (["0.5", "1,200"], rw.Study.from_cohens_d(0.5, 1200)),
    "A correlation": ([".3", "50"], rw.Study.from_correlation(0.3, 50)),
    "An odds ratio": (["1.5", "1.1", "2"], rw.Study.from_ci(1.1, 2, ratio=True)),
    "A risk ratio": (["1.5", "1.1", "2"], rw.Study.from_ci(1.1, 2, ratio=True)),
    "A hazard ratio": (["1.5", "1.1", "2"], rw.Study.from_ci(1.1, 2, ratio=True)),
    "Counts": (["30", "50", "18", "50"], rw.Study.from_counts(30, 20, 18, 32)),
}


def open_file(bench, content):
    upload(bench, content, "a.json")


def memory(bench):
    return next(each for each in shown(bench, Browser) if each.remembers)


def test_it_starts_empty_and_an_example_says_that_it_is_one():
    bench = rw.Workbench()
    for step in ("Plan", "Interim", "Result"):
        open_tab(bench, step)
        assert words(bench) == "Enter the original result under “Original” first."
    open_tab(bench, "Original")
    labelled(bench, w.Button, "example").click()
    open_tab(bench, "Plan")
    assert "This is an example" in words(bench)


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_its_result(form):
    bench, (typed, study) = rw.Workbench(), FILLED[form]
    unfold(bench)
    labelled(bench, w.Dropdown, "I have").value = form
    typed = typed.split() if isinstance(typed, str) else typed
    for box, value in zip(shown(bench, w.Text), typed, strict=False):
        box.value = value
    bench.n = study.n or 400
    assert bench.plan.study.z == pytest.approx(study.z)
    assert not bench.plan.study.doubts


def test_every_step_follows_the_one_plan():
    bench = rw.Workbench()
    bench.update(result="t(50) = 2.34", groups=2)
    open_tab(bench, "Plan")
    labelled(bench, w.ToggleButton, "interim looks").value = True
    labelled(bench, w.Button, "Add an interim look").click()
    expected = rw.Replication("t(50) = 2.34", groups=2, shrinkage=0.25, looks=(0.5, 1))
    assert "an interim look after 166 participants" in words(bench)
    open_tab(bench, "Interim")
    for text in ("t(98) = 0.6", "t(198) = 1.5"):
        labelled(bench, w.Text, "Interim result").value = text
        expected = expected.with_interim(text)
        assert f"is {100 * expected.decision.powers['IPPi']:.1f}%" in words(bench)
        labelled(bench, w.Button, "another look").click()
    open_tab(bench, "Result")
    labelled(bench, w.Text, "Final result").value = "F(1, 328) = 5"
    assert "give the direction" in words(bench)
    assert bench.replication == expected
    labelled(bench, w.Dropdown, "direction").value = "same"
    assert bench.replication == expected.with_final("F(1, 328) = 5", direction="same")
    assert "The effect was found" in words(bench)
    assert "Sceptical" not in words(bench)


@pytest.mark.parametrize(
    "rep",
    [
        rw.Replication.load(SAMPLE),
        rw.Replication(rw.Study.from_counts(30, 20, 18, 32), budget=300, power=0.9, futility=None),
        rw.Replication("paired t(21) = 3.3", looks=(0.5, 1)).with_interim(rw.Study.from_t(1, 11)),
    ],
)
def test_it_opens_on_a_replication(rep):
    bench = rw.Workbench(rep)
    assert (bench.replication, bench.plan.text) == (rep, rep.plan.text)


def test_a_bad_file_keeps_the_work_and_a_good_one_can_be_undone():
    bench = rw.Workbench(mine := rw.Replication("t(38) = 2.5"))
    open_file(bench, b"<b>junk")
    assert "a.json: This is not a replication" in words(bench)
    assert bench.replication == mine
    data = json.loads(SAMPLE.read_bytes())
    data["planned"] |= {"n": 340, "sizes": [170, 170], "recruit": 400}
    open_file(bench, json.dumps(data).encode())
    labelled(bench, w.Button, "Undo").click()
    assert bench.replication == mine
    labelled(bench, w.Button, "Undo").click()
    bench.final = "t(338) = 1"
    assert (bench.plan.n, bench.replication.outcome.planned_n) == (340, 340)
    assert "Undo" not in [each.description for each in shown(bench, w.Button)]


def test_unfinished_work_comes_back_from_the_browsers_memory():
    before, after = rw.Workbench(), rw.Workbench()
    before.update(result="t(38) = 2.5", groups=(1, 2), interim="t(48) =")
    before.model.shrinkage = 0.25
    memory(after)._handle_custom_msg({"recalled": memory(before).memory}, [])
    assert (after.replication, after.interim) == (before.replication, "t(48) =")


def test_the_static_copy_has_the_inputs_the_answer_and_the_picture():
    planner = rw.Planner("t(38) = 2.5 <script>", groups=2)
    html = static_html(planner)
    for part in ("t(38) = 2.5 &lt;script&gt;", "40 per group", '<img src="data:image/svg+xml'):
        assert part in html
    assert "<button" not in html
    planner.result = "?"
    assert "<img" not in static_html(planner)


def test_a_plan_that_is_changed_after_results_says_what_was_saved():
    bench = rw.Workbench(rw.Replication("t(50) = 2.34", groups=2, shrinkage=0.25))
    open_tab(bench, "Plan")
    assert "not made in advance" not in words(bench)
    bench.final, bench.model.shrinkage = "t(296) = 2.2", 0
    assert "The saved plan was for 298" in words(bench)


def test_a_withheld_success_names_the_way_out_and_the_screen_has_it():
    rep = rw.Replication("t(50) = 2.34", groups=2, shrinkage=0.25, looks=(0.5, 1))
    bench = rw.Workbench(rep.with_final("t(330) = 2.4"))
    open_tab(bench, "Result")
    assert not [each for each in shown(bench, w.Dropdown) if "ended early" in each.description]
    bench.final = "t(198) = 2.4"
    assert "“Why it ended early”" in words(bench)
    labelled(bench, w.Dropdown, "Why it ended early").value = True
    assert bench.replication == rep.with_final("t(198) = 2.4", unrelated_end=True)
    assert rw.Workbench(bench.replication).replication.outcome.success


def test_results_at_sites_ask_for_n_and_have_no_plot_without_an_effect():
    bench = rw.Workbench(rw.Replication("t(50) = 2.34", effect=0.38, tau=0.2, sites=8))
    for step, name, n in (("Interim", "interim", "n_i"), ("Result", "final", "n_r")):
        open_tab(bench, step)
        bench.update(**{name: "t(7) = 3.1"})
        assert "give their total n" in words(bench)
        bench.update(**{n: 240 if step == "Interim" else 480})
        assert "t-test on the estimates of 8 sites" in words(bench)
        assert "d = " not in words(bench)
        assert "<img" not in static_html(bench)


def test_one_of_several_results_is_clicked_and_stays_chosen():
    bench = rw.Workbench()
    labelled(bench, w.Text, "Original result").value = COEFFICIENTS
    choice = labelled(bench, w.RadioButtons, "Which result")
    assert (choice.value, bench.replication) == (None, None)
    assert [label for label, _ in choice.options] == ["sleep: p = .014", "coffee: p = .233"]
    choice.value = "coffee"
    choice.value = "sleep"
    assert bench.replication.plan.study.t == 2.5
    reopened = rw.Workbench()
    open_file(reopened, to_bytes(bench.replication))
    open_tab(reopened, "Original")
    assert labelled(reopened, w.RadioButtons, "Which result").value == "sleep"


@pytest.mark.parametrize(
    ("claim", "label", "typed", "weights"),
    [
        ("Two of the groups", "two groups", "3, 2", (0, -1, 1)),
        ("A linear trend", "Their SDs", "1.1 1.2 1.3", (-1, 0, 1)),
        ("Weights of my own", "Weights", "-1;-1;2", (-1, -1, 2)),
    ],
)
def test_an_omnibus_test_leads_to_a_contrast(claim, label, typed, weights):
    bench = rw.Workbench()
    labelled(bench, w.Text, "Original result").value = "F(2, 51) = 4.5"
    assert "needs a direction" in words(bench)
    labelled(bench, w.Button, "groups' means").click()
    for box, text in (("Means", "4; 4,7; 5,2"), ("SDs", "1.1, 1.2, 1.3"), ("sizes", "18 18 20")):
        labelled(bench, w.Text, box).value = text
    labelled(bench, w.Dropdown, "The claim").value = claim
    labelled(bench, w.Text, label).value = typed
    study = rw.Study.from_contrast((4, 4.7, 5.2), (1.1, 1.2, 1.3), (18, 18, 20), weights)
    assert bench.replication.plan.study == study
    labelled(bench, w.Text, "Means").value = "4; x"
    assert "“x” is not a number" in words(bench)
    assert bench.replication is None
