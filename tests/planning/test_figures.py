"""The figures of a plan, a decision and an outcome show those results' own numbers."""

from functools import partial

import numpy as np
import pytest

import repwidgets as rw
from repwidgets import Method, Replication, Study
from repwidgets.figures.figure import Lines, Markers
from repwidgets.planning import figures
from tests.planning.test_advice import BOTH, LOOKS, ORIGINAL, TEXT, at_look

STUDY = Study.from_z(2.5, 100)


def curves(figure):
    """Each named line, as a function."""
    lines = next(layer for layer in figure.layers if isinstance(layer, Lines))
    x = np.broadcast_to(lines.x, lines.y.shape)
    rows = {key.name: lines.pens.index(key.pen) for key in figure.legend if not key.guide}
    return {name: partial(np.interp, xp=x[row], fp=lines.y[row]) for name, row in rows.items()}


def points(figure):
    markers = [layer for layer in figure.layers if isinstance(layer, Markers)]
    return [point for layer in markers for point in zip(layer.x, layer.y, strict=True)]


def names(figure):
    """The words in the figure. A line with no points is not named."""
    layers = [layer for layer in figure.layers if isinstance(layer, Lines)]
    drawn = [
        pen
        for each in layers
        for pen, y in zip(each.pens, each.y, strict=True)
        if np.isfinite(y).any()
    ]
    keys = [key.name for key in figure.legend if key.pen in drawn]
    return " | ".join(keys + [note.text for note in figure.notes])


def test_a_plans_picture_has_its_three_curves_and_its_point():
    plan = rw.plan(STUDY, shrinkage=0.25)
    figure = figures.plan_picture(plan)
    drawn = {name: curve(150) for name, curve in curves(figure).items()}
    assert drawn == pytest.approx(
        {
            "Power as reported": rw.power(2.5, 1.5, "CP"),
            "Predictive power": rw.power(2.5, 1.5, shrinkage=0.25),
            "Past replications": rw.power(2.5, 1.5, Method("track_record")),
        },
        abs=1e-3,
    )
    assert (plan.n, plan.power) in points(figure)
    assert figure.x.span[0] == 0
    assert plan.n < figure.x.span[1] < 4 * plan.n
    assert "target 80%" in names(figure)
    assert f"{rw.power(2.5, plan.c, Method('track_record')):.0%}" in names(figure)


@pytest.mark.parametrize(
    ("options", "count", "absent"),
    [
        ({"method": "CP"}, 2, "as reported |"),
        ({"method": Method("zero", "small_telescopes")}, 1, "Past"),
        ({"method": Method("normal", "sceptical")}, 2, "Past"),
        ({"method": Method("track_record"), "power": 0.3}, 2, "Past replications"),
        (BOTH, 4, "ceiling"),
    ],
)
def test_a_plans_picture_has_only_the_curves_that_apply(options, count, absent):
    figure = figures.plan_picture(rw.plan(STUDY, **options))
    assert len(curves(figure)) == count
    assert absent not in names(figure)


def test_a_low_ceiling_is_drawn():
    assert "ceiling" in names(figures.plan_picture(rw.plan(STUDY, shrinkage=0.5))).lower()


def test_the_curve_for_refuting_is_that_of_a_plan_to_refute():
    plan = rw.plan(STUDY, effect=0.2, **BOTH)
    own, refuting = figures.plan_curves(plan, figures.plan_kinds(plan), (0, 1000)).powers.values()
    n = figures.plan_curves(plan, [], (0, 1000)).x
    assert np.interp(plan.n, n, own) == pytest.approx(plan.power, abs=1e-3)
    assert np.interp(plan.n, n, refuting) == pytest.approx(plan.refuting_power, abs=1e-3)


def test_conditional_power_comes_first_among_a_plans_kinds():
    assert [kind.name for kind in figures.plan_kinds(rw.plan(STUDY))] == ["CP", "PP"]


@pytest.mark.parametrize("sign", [1, -1])
def test_a_decisions_figure_passes_through_its_result_and_its_boundary(sign):
    found = rw.monitor(Study.from_z(sign * 2.5, 100), Study.from_z(sign, 80), 200)
    figure = figures.decision_picture(found)
    curve = next(f for name, f in curves(figure).items() if name.startswith("Informed"))
    assert [curve(sign), curve(found.boundary)] == pytest.approx(
        [found.powers["IPPi"], 0.3], abs=1e-3
    )
    assert (sign, found.powers["IPPi"]) in points(figure)
    assert sorted(sign * end for end in figure.x.span) == [-3, 4]
    assert "futility 30%" in names(figure)


def test_a_decision_has_no_threshold_of_its_own_with_two_aims_and_no_figure_at_the_end():
    assert "futility" not in names(figures.decision_figure(at_look(1, **BOTH).decision))
    assert figures.decision_picture(rw.monitor(STUDY, STUDY, 100)) is None


@pytest.mark.parametrize(
    ("result", "margin"), [("t(398) = 0.3", "Ruled out"), ("t(48) = 1", "Not ruled out")]
)
def test_an_outcomes_figure_has_both_effects_and_the_margin(result, margin):
    found = rw.compare(ORIGINAL, Study.parse(result))
    figure = figures.outcome_figure(found)
    assert {x for x, _ in points(figure)} == {ORIGINAL.effect.value, found.effect.value}
    assert figure.x.label == "Effect size d, with 90% (thick) and 95% intervals"
    assert f"{margin}: d ≥ 0.43" in names(figure)
    assert "expected from" not in names(figure)


def test_an_outcomes_figure_follows_what_decided():
    by_prediction = rw.compare(Study.from_t(6, 50), Study.from_t(3, 98))
    assert "expected from" in names(figures.outcome_figure(by_prediction))
    looked = Replication(TEXT, **LOOKS | BOTH).with_final("t(330) = 0.3").outcome
    level = 1 - 2 * looked.refutations["small_telescopes"].level
    assert f"with {level:.0%} (thick)" in figures.outcome_figure(looked).x.label
    by_factor = rw.compare(ORIGINAL, Study.from_t(0, 198), refute=Method("zero", "null_bf"))
    assert "with 90% (thick)" in figures.outcome_figure(by_factor).x.label
    assert figures.outcome_figure(rw.compare(ORIGINAL, Study.from_estimate(1, 0.4, 90))) is None


def test_a_plans_picture_reaches_beyond_its_size_and_the_originals():
    for options in ({"power": 0.5}, {"power": 0.98}):
        plan = rw.plan(STUDY, **options)
        lines = next(each for each in figures.plan_picture(plan).layers if isinstance(each, Lines))
        assert lines.x.min() == 0
        assert max(1.15 * plan.n, 2 * STUDY.n) < lines.x.max() < max(2 * plan.n, 20 * STUDY.n)


@pytest.mark.parametrize("prior", ["zero", "track_record"])
def test_a_prior_with_its_own_effects_is_drawn_without_the_effect_of_interest(prior):
    kinds = [figures.Power(Method(prior), interim=False)]
    plain, own = (
        figures.plan_curves(rw.plan(STUDY, effect=effect), kinds, (0, 400)).powers[kinds[0]]
        for effect in (None, 0.2)
    )
    assert own == pytest.approx(plain)


def test_an_effect_of_interest_has_no_second_conditional_curve():
    plan = rw.plan(STUDY, method="PP", effect=0.3)
    assert [kind.name for kind in figures.plan_kinds(plan)] == ["PP"]
