import itertools
import re
from xml.etree import ElementTree

import ipywidgets as w
import numpy as np
import pytest
from scipy.integrate import trapezoid

import repwidgets as rw
from repwidgets.figures.layout import Layout, text_width
from repwidgets.teaching import Simulation
from repwidgets.widgets.theme import pen
from repwidgets.widgets.versions import IS_SEVEN
from tests.every_method import EVERY
from tests.widgets.parts import drag, drawn, marks, open_tab, shown, words

EXPECTED = {
    "c": lambda x: rw.interim_power(2.8, 1, x, 0.4),
    "t_o": lambda x: rw.interim_power(x, 1, 2, 0.4),
    "p_o": lambda x: rw.interim_power(rw.p_to_z(x), 1, 2, 0.4),
    "t_i": lambda x: rw.interim_power(2.8, x, 2, 0.4),
    "f": lambda x: rw.interim_power(2.8, 1, 2, x),
    "c_j": lambda x: rw.interim_power(2.8, 1, 0.8 + x, 0.8 / (0.8 + x)),
    "shrinkage": lambda x: rw.interim_power(2.8, 1, 2, 0.4, shrinkage=x),
}


def guide_points(curves):
    lines = marks(curves.figure)[0]
    xs, ys = (rows[len(lines.labels) :].flat for rows in (lines.x, lines.y))
    return {(round(x, 2), round(y, 4)) for x, y in zip(xs, ys, strict=True)}


@pytest.mark.parametrize("x", EXPECTED)
def test_curves_against_each_axis_and_dragging_their_point(x):
    model = rw.ReplicationModel()
    curves = rw.PowerCurves(model, x, ("PPi", "IPPi"))
    frame = curves.to_frame()
    assert list(frame) == [x, "PPi", "IPPi"]
    assert frame.IPPi.to_numpy() == pytest.approx(EXPECTED[x](frame[x].to_numpy()))
    assert (drawn(curves)[1] == frame[["PPi", "IPPi"]].T.to_numpy()).all()
    drag(curves.figure, [0.05])
    power = rw.interim_power(model.t_o, model.t_i, model.c, model.f, **model.options)
    point = curves.figure.marks[1]
    assert (point.x[0], point.y[0], power) == pytest.approx((0.05, power, EXPECTED[x](0.05)))


def test_the_papers_guides_are_drawn_and_named():
    model = rw.ReplicationModel(t_o=2.5, shrinkage=0.5, target=0.9)
    assert {(0, 0.8944), (2.46, 0.5)} <= guide_points(rw.PowerCurves(model))
    sentence = "No sample size reaches 90%: predictive power levels off at 89.4%."
    assert sentence in words(rw.Readout(model))
    strong = rw.ReplicationModel(t_o=3.5, t_i=rw.p_to_z(0.04))
    assert {(0, 0.9122), (0, 0.9271)} <= guide_points(rw.PowerCurves(strong, "c", ("FBP", "CBP")))
    assert {(0, 0.7302), (0, 0.98), (0, 0.3)} <= guide_points(rw.PowerCurves(strong, "c_j"))
    look = rw.PowerCurves(rw.ReplicationModel(t_o=2.5), "t_i")
    assert "■ Stop below 0.24" in look.figure.marks[-1].text
    assert marks(look.figure)[1].x.max() == pytest.approx(0.2439, abs=1e-3)


def test_axes_hold_still_while_the_point_is_dragged():
    model = rw.ReplicationModel(c=40)
    curves = rw.PowerCurves(model)
    drag(curves.figure, [1.0])
    assert (model.c, curves.figure.axes[0].scale.max) == (1, 40)


def test_an_original_too_weak_for_the_criterion_is_said_so():
    assert "too weak" in words(rw.PowerExplorer(t_o=1.9, criterion="sceptical_nominal"))
    assert "too weak" in words(rw.InterimExplorer(t_o=1.7, criterion="edgington"))
    assert "No sample size reaches 80%" in words(rw.PowerExplorer(t_o=0))


@pytest.mark.parametrize("interim", [False, True])
def test_the_shaded_share_of_a_prediction_is_its_power(interim):
    model = rw.ReplicationModel(t_o=-2.2, t_i=-0.8, c=3, shrinkage=0.2, criterion="pooled")
    shades, _, lines = marks(rw.PriorPlot(model, interim=interim).figure)[:3]
    for k, prior in enumerate(["point", "normal", "flat"][: 2 + interim]):
        whole = k - len(shades.x)
        share = trapezoid(shades.y[k], shades.x[k]) / trapezoid(lines.y[whole], lines.x[whole])
        power = rw.interim_power(
            -2.2, -0.8, 3, 0.4 * interim, rw.Method(prior, "pooled"), shrinkage=0.2
        )
        assert share == pytest.approx(power, abs=0.003)


def test_weights():
    plot = rw.WeightsPlot(rw.ReplicationModel(c=2))
    lines = marks(plot.figure)[0]
    assert np.interp(0.5, lines.x, lines.y[0]) == pytest.approx(0.5, abs=1e-3)
    assert "IPPi 0.471 1.05 1 f < 0.16" in words(plot)


def test_verdicts():
    said = words(rw.Verdicts(rw.ReplicationModel(t_o=2.8, t_r=1.9, c=1)))
    assert "Significance p = .029 ≤ .025 ✗ no" in said
    assert "inside the 95% prediction interval, 0.03 to 5.57" in said


def test_every_method_has_a_pen_of_its_own():
    pens = [pen(method) for method in EVERY]
    assert len({(each.colour, each.dashes) for each in pens}) == len(pens)


@pytest.mark.parametrize("make", [rw.PowerCurves, rw.PriorPlot, rw.WeightsPlot, Simulation])
def test_every_plot_is_written_without_a_browser(make, tmp_path):
    make(rw.ReplicationModel(criterion="pooled")).write_svg(path := tmp_path / "plot.svg")
    root = ElementTree.parse(path).getroot()
    assert any(each.get("stroke-dasharray") for each in root.iter())
    assert "nan" not in path.read_text(encoding="utf-8")


def test_the_written_curves_are_the_formulas():
    root = ElementTree.fromstring(rw.PowerCurves(rw.ReplicationModel(t_o=2.5)).to_svg())
    texts = {each.text: each for each in root.iter() if each.tag.endswith("text")}
    left, right = (float(texts[label].get("x")) for label in ("0", "5"))
    bottom, top = (float(texts[label].get("y")) - 4 for label in ("0%", "100%"))
    paths = [each for each in root.iter() if each.get("stroke") == pen(rw.Method()).colour]
    x, y = np.array(re.findall(r"[ML]([\d.]+) ([\d.]+)", paths[0].get("d")), dtype=float).T
    c, power = 5 * (x - left) / (right - left), (y - bottom) / (top - bottom)
    assert power[20:] == pytest.approx(rw.power(2.5, c[20:]), abs=0.002)


def test_pinned_curves_stay_as_they_were_and_say_what_differs():
    curves = rw.PowerCurves(rw.ReplicationModel(t_o=2.8), methods=("PP",))
    curves.pin()
    curves.model.t_o = 2.3
    lines = marks(curves.figure)[0]
    assert any(np.allclose(y, rw.power(2.8, lines.x[0])) for y in lines.y)
    assert "pinned: tₒ = 2.8" in curves.figure.marks[-1].text
    curves.unpin()
    assert "pinned" not in curves.to_svg()


@pytest.mark.parametrize("x", EXPECTED)
def test_every_curve_is_named_and_no_labels_collide(x):
    rng, curves = np.random.default_rng(3), rw.PowerCurves(rw.ReplicationModel(), x)
    for turn in range(30):
        t_o, t_i, c, f, shrinkage = rng.uniform([-5, -3, 0.1, 0.05, 0], [5, 4, 10, 0.95, 0.9])
        curves.model.update(t_o=t_o, t_i=t_i, c=c, f=f, shrinkage=shrinkage)
        if turn == 20:
            curves.pin()
        figure, width = curves.figure.described, (360, 680, 960)[turn % 3]
        texts = Layout(figure, width).texts
        assert {key.name for key in figure.legend if not key.guide} <= {t.words for t in texts}
        for one, other in itertools.combinations(texts, 2):
            left, right = sorted((one, other), key=lambda text: text.x)
            assert abs(one.y - other.y) > 15 or left.x + text_width(left.words) < right.x
        assert all(0 <= each.x <= width - text_width(each.words) + 10 for each in texts)


def test_drawing_never_changes_the_model():
    project = rw.ProjectExplorer()
    before = repr(project.model), repr(project.start_model)
    for name in shown(project, w.ToggleButtons)[0].options:
        open_tab(project, name)
    assert (repr(project.model), repr(project.start_model)) == before


@pytest.mark.skipif(IS_SEVEN, reason="ipywidgets 7 sends nothing without a kernel")
def test_a_step_sends_only_what_has_changed_and_can_be_seen(monkeypatch):
    explorer, sent = rw.InterimExplorer(), []
    open_tab(explorer, "Weights")
    open_tab(explorer, "Power curves")
    monkeypatch.setattr(w.Widget, "_send", lambda self, *args, **kwargs: sent.append(self))
    shown(explorer, w.FloatSlider)[1].value = 1.5
    assert sorted(type(each).__name__ for each in sent) == [
        *("FloatSlider", "HTML", "Label", "Lines", "Scatter", "Text", "Text")
    ]
