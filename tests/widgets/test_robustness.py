import gc
import math
import random
import weakref

import bqplot as bq
import ipywidgets as w
import numpy as np
import pytest
from traitlets import All

import repwidgets as rw
from repwidgets.core.methods import Power, method_from
from repwidgets.widgets import app
from tests.every_method import EVERY
from tests.widgets.parts import drawn, is_faded, marks, open_widgets, shown, unfold, words

SCREENS = [rw.Planner, rw.InterimMonitor, *app.SCREENS.values()]
STEPS = 300
KINDS = {k.name: k for method in EVERY for k in (Power(method, False), Power(method, True))}
GOOD = ["0", "1", "0.5", "0.001", "1e-9", "0.999999", "-3", "2,5", "40", "1000", "1e6", "1e-300"]
BAD = ["", "abc", "nan", "inf", "1e999", "-1e7", "1,234", "<b>", "0.2, 0.1", "%"]
RESULTS = ["t(38) = -2.5", "z = 0", "r = .99, n = 5", "F(1, 9000) = 900", "p < .05", "z = 1e9"]
RESULTS += ["OR = 2, 95% CI [1.1, 3.6], n = 80", "3/50 vs 0/9", "t(20) = 0.001", "t(30) = 1"]


def act(rng, explorer):
    kinds = w.FloatSlider, w.Text, w.Textarea, w.Dropdown, w.ToggleButtons, w.Button, bq.Figure
    part = rng.choice([p for p in shown(explorer, kinds) if not getattr(p, "disabled", False)])
    if isinstance(part, w.FloatSlider):
        part.value = rng.choice([part.min, part.max, *[rng.uniform(part.min, part.max)] * 4])
    elif isinstance(part, w.Text | w.Textarea):
        before, was_blocked = part.value, "No result until this" in words(explorer)
        part.value = rng.choice(RESULTS * 3 + BAD if "result" in part.description else GOOD + BAD)
        if not was_blocked and "No result until this" in words(explorer):
            if not isinstance(explorer, rw.ProjectExplorer):  # it has two models
                assert all(map(is_faded, shown(explorer, rw.PowerCurves)))
            part.value = before
            assert "No result until this" not in words(explorer)
    elif isinstance(part, w.Button):
        part.click()
    elif isinstance(part, bq.Figure):
        scale = part.axes[0].scale
        for point in marks(part, bq.Scatter):
            if point.enable_move:
                point.x = [rng.uniform(scale.min - 1, scale.max + 1) for _ in point.x]
    else:
        part.index = rng.randrange(len(part.options)) if part.options else None


def core_curves(curves):
    """What the picture should be, from the model and the public formulas alone."""
    model, x = curves.model, drawn(curves)[0]
    v = {"t_o": model.t_o, "t_i": model.t_i, "c": model.c, "f": model.f, **model.options}
    if curves.x == "p_o":
        v["t_o"] = math.copysign(1, model.t_o + 0.0) * rw.p_to_z(x)
    elif curves.x == "c_j":
        c_i = model.c * model.f
        v["c"], v["f"] = c_i + x, c_i / (c_i + x) if c_i else 0 * x
    else:
        v[curves.x] = x
    start = {name: value for name, value in v.items() if name not in ("t_i", "f")}
    own = {
        name: getattr(model, name) for name in ("margin", "gamma", "assurance", "published_below")
    }
    found = []
    for name in curves.to_frame().columns[1:]:
        method, interim = KINDS[name]
        method = method_from(method.prior, method.criterion, own)
        found.append(
            rw.interim_power(method=method, **v) if interim else rw.power(method=method, **start)
        )
    return found


def check_the_plan_is_on_its_curve(plan, curves):
    if plan and plan.n and not plan.schedule:
        n, powers = drawn(curves)
        assert marks(curves.figure, bq.Scatter)[-1].x.tolist() == [plan.n]
        assert min(abs(np.interp(plan.n, n, row) - plan.power) for row in powers) < 0.01


@pytest.mark.parametrize("make", SCREENS)
def test_a_random_walk(make):
    rng, explorer, compared = random.Random(13), make(), 0
    for _ in range(STEPS):
        if make is rw.Workbench and explorer.replication is None and rng.random() < 0.3:
            explorer.update(result="t(50) = 2.9", n=None, groups=2, interim="t(30) = 1")
        unfold(explorer)
        act(rng, explorer)
        for figure in shown(explorer, bq.Figure):
            for axis in figure.axes:
                assert -math.inf < axis.scale.min < axis.scale.max < math.inf
            assert not any(np.isinf(m.x).any() or np.isinf(m.y).any() for m in figure.marks)
        for curves in shown(explorer, rw.PowerCurves):
            if isinstance(explorer, rw.Planner):
                check_the_plan_is_on_its_curve(curves is explorer.curves and explorer.plan, curves)
            elif getattr(explorer, "sides", 2) == 2:
                assert np.allclose(drawn(curves)[1], core_curves(curves), rtol=0, atol=1e-12)
            compared += 1
        if getattr(explorer, "design", None) and shown(explorer, bq.Figure):
            model, bounds = explorer.model, np.atleast_2d(marks(explorer.figure)[2].y.T).T
            rule = explorer.futility_method
            design = rw.SequentialDesign(
                abs(model.t_o),
                model.c,
                explorer.looks,
                rule and model.futility,
                rule or "PPi",
                explorer.efficacy,
                **model.options,
            )
            if rule and len(design.looks) > 1:
                assert np.allclose(bounds[1, :-1], design.futility_bounds)
                compared += 1
        assert not {"nan", "inf", "nan%"} & set(words(explorer).lower().split())
    assert compared > STEPS / 50


def test_closing_leaves_nothing_behind():
    model, makers, ghosts = rw.ReplicationModel(), SCREENS, []
    before = set(open_widgets())
    for turn in range(3 * len(makers)):
        make = makers[turn % len(makers)]
        shares = make in (rw.PowerExplorer, rw.InterimExplorer, rw.SequentialExplorer)
        explorer = make(model) if shares else make()
        if make is rw.Workbench:
            explorer.update(result="t(50) = 2.9", tau=0.1, interim="t(30) = 1", final="t(90) = 2")
        if turn < len(makers):
            unfold(explorer)
            for tabs in shown(explorer, w.ToggleButtons)[:2]:
                for at in range(len(tabs.options)):
                    tabs.index = at
                    unfold(explorer)
        explorer.close()
        ghosts.append(weakref.ref(explorer))
    del explorer, tabs
    gc.collect()
    assert set(open_widgets()) == before
    assert not any(ghost() for ghost in ghosts)
    assert not any(model._trait_notifiers.get(All, {}).values())


def test_closing_a_model_closes_what_is_on_it_and_a_failed_start_leaves_nothing():
    before, model = set(open_widgets()), rw.ReplicationModel()
    rw.slider(model, "c"), rw.PowerCurves(model), rw.InterimExplorer(model)
    with pytest.raises(ValueError, match="x must be one of"):
        rw.PowerCurves(model, x="n")
    model.close()
    assert set(open_widgets()) == before
