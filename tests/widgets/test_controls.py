import ipywidgets as w
import pytest

import repwidgets as rw
from repwidgets import ReplicationModel
from tests.widgets.parts import is_faded, labelled, shown, words


@pytest.mark.parametrize(
    "values",
    [{}, {"t_o": -1 / 3, "analysis_prior": "normal"}, {"criterion": "edgington", "alpha": 0.01}],
)
def test_the_repr_rebuilds_the_model(values):
    model = ReplicationModel(**values)
    copy = eval(repr(model))
    assert (copy.t_o, copy.method, copy.options) == (model.t_o, model.method, model.options)
    assert all(getattr(copy, name) == value for name, value in values.items())


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"alpha": 5}, "write 0.05"),
        ({"t_o": float("nan")}, "t_o must be one number"),
        ({"t_o": None}, "t_o must be a number"),
        ({"c": float("inf")}, "at most 1,000,000"),
        ({"design_prior": "wide"}, "'point', 'normal'"),
        ({"to": 2}, "no setting 'to'"),
        ({"analysis_prior": "normal", "criterion": "sceptical"}, "goes with"),
    ],
)
def test_a_bad_value_changes_nothing(values, message):
    model = ReplicationModel()
    with pytest.raises(ValueError, match=message):
        model.update(f=0.9, **values)
    assert model.f == 0.4


def test_the_analysis_prior_and_the_pooled_criterion_are_one_choice():
    model = ReplicationModel(analysis_prior="normal")
    assert model.criterion == "pooled"
    model.criterion = "sceptical"
    assert (model.analysis_prior, model.criterion) == ("flat", "sceptical")


def test_controls_on_one_model_stay_in_step():
    model = ReplicationModel()
    one, two = rw.slider(model, "c"), rw.slider(model, "c")
    one.slider.value = 3.5
    assert (model.c, two.slider.value, two.entry.value) == (3.5, 3.5, "3.5")
    model.c = 500
    assert (model.c, one.slider.value, one.slider.max) == (500, 500, 500)
    menu = rw.slider(model, "design_prior").menu
    menu.value = "safeguard"
    assert model.design_prior == "safeguard"


def test_typed_values_are_kept_exactly():
    model = ReplicationModel(t_o=-2)
    control, curves = rw.slider(model, "t_o"), rw.PowerCurves(model, "t_o")
    control.p_entry.value = "0.00004"
    assert (model.t_o, control.p_entry.value) == (-rw.p_to_z(0.00004), "0.00004")
    control.p_entry.value = "1,631e-18"
    assert control.slider.min <= control.slider.value == round(model.t_o, 2) == -8.78
    assert curves.figure.axes[0].scale.min <= model.t_o
    rw.slider(model, "alpha").entry.value = "0.0005"
    rw.slider(model, "f").entry.value = "25 %"
    rw.slider(model, "target").entry.value = "90"
    assert (model.alpha, model.f, model.target) == (0.0005, 0.25, 0.9)


@pytest.mark.parametrize(
    ("typed", "message"), [("<b>", "“<b>” is not a number"), ("250", "at most 1")]
)
def test_a_bad_typed_value_gets_a_message_and_no_result(typed, message):
    model = ReplicationModel()
    control, readout, curves = (
        rw.slider(model, "shrinkage"),
        rw.Readout(model),
        rw.PowerCurves(model),
    )
    control.entry.value = typed
    assert message in words(control)
    assert "87.6%" not in words(readout)
    assert is_faded(curves)
    control.entry.value = "0"
    assert (words(control), is_faded(curves)) == ("", False)
    assert "87.6%" in words(readout)


def test_a_bad_typed_value_goes_when_the_slider_moves_or_the_control_closes():
    model = ReplicationModel()
    control, readout = rw.slider(model, "c"), rw.Readout(model)
    control.entry.value = "x"
    control.slider.value = 1
    assert (control.entry.value, words(control)) == ("1", "")
    control.entry.value = "x"
    control.close()
    assert "Predictive power" in words(readout)


def test_a_control_without_effect_is_disabled_and_says_why():
    model = ReplicationModel(design_prior="point")
    control, curves = rw.slider(model, "heterogeneity"), rw.PowerCurves(model, methods=["CP"])
    assert control.slider.disabled
    assert "Point prior ignores this" in words(control)
    curves.methods = ["CP", "PP"]
    assert not control.slider.disabled


def test_the_browsers_echo_of_a_new_range_does_not_overwrite_a_typed_value():
    model = ReplicationModel()
    control = rw.slider(model, "c")
    control.entry.value = "517.33"
    control.slider.set_state({"value": 2.0})  # where the handle was when the range grew
    assert model.c == 517.33
    control.slider.set_state({"value": 2.0})
    assert model.c == 2


def test_the_picker_loads_any_study():
    explorer = rw.InterimExplorer()
    menu = labelled(explorer, w.Dropdown, "Study")
    for row in rw.load_ssrp().itertuples():
        menu.value = row.study
        assert (explorer.model.t_o, explorer.model.t_i) == (row.t_o, row.t_i)
        assert explorer.model.c * explorer.model.f == pytest.approx((row.n_i - 3) / (row.n_o - 3))
    menu.value = "Duncan et al. (2012)"
    assert "74.6%" in words(explorer)
    shown(explorer, w.FloatSlider)[0].value = 2
    assert menu.label == "Your own values"
