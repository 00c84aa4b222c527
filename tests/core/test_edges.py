"""The parts of the core that only some arguments reach."""

import math

import numpy as np
import pytest
from scipy import integrate, stats

import repwidgets as rw
from repwidgets import Method, Study
from repwidgets.core import noncentral
from repwidgets.core.alpha_spending import bounds_as_reached
from repwidgets.core.criteria import edgington_threshold
from repwidgets.core.crossing import Running
from repwidgets.core.parameters import PARAMETERS


@pytest.mark.parametrize("f", [[0.5, 1.5], [-0.5, 0.5]])
def test_one_bad_value_at_either_end_of_an_array_is_refused(f):
    with pytest.raises(ValueError, match="f must be"):
        rw.interim_power(2.8, 1, 2, f)


def test_a_text_among_numbers_is_refused():
    with pytest.raises(ValueError, match="must be a number"):
        rw.power(np.array([2.8, "3.1"], dtype=object), 1)


def test_an_endless_size_in_an_array_gives_the_ceiling():
    assert rw.power(2.8, [1, math.inf])[1] == pytest.approx(stats.norm.cdf(2.8))


@pytest.mark.parametrize(
    ("rule", "complete", "bounds"),
    [
        ("none", True, (math.inf, math.inf, 1.96)),
        ("none", False, (math.inf,) * 3),
        ("unadjusted", False, (1.96,) * 3),
    ],
)
def test_a_rule_that_spends_nothing_has_a_bound_for_each_analysis(rule, complete, bounds):
    planned = ((0.3, 9.0), (0.6, 9.0), (1.0, 1.96))
    assert bounds_as_reached(rule, planned, (0.2, 0.5, 0.9), complete) == bounds


def test_the_share_between_two_z_values():
    running = Running(np.ones(1), np.zeros(1), 1.0)
    assert running.between(-1, 0.5) == pytest.approx(stats.norm.cdf(0.5) - stats.norm.cdf(-1))


@pytest.mark.parametrize(("weight", "level"), [(2, 0.1), (8, 0.3), (8, 0.45)])
def test_edgingtons_threshold_has_its_level_on_both_sides_of_the_knee(weight, level):
    budget = 0.01 + weight * stats.norm.sf(edgington_threshold(0.01, weight, level))
    chance = integrate.quad(lambda p: max(budget - p, 0) / weight, 0, 1, points=[min(budget, 1)])
    assert chance[0] == pytest.approx(level**2)


@pytest.mark.parametrize(("df", "effect"), [(5, 0.5), (20, 3), (200, -2)])
@pytest.mark.parametrize("chance", [0.01, 0.3, 0.95])
def test_the_quantile_of_a_noncentral_t(df, effect, chance):
    expected = stats.nct.ppf(chance, df, effect)
    assert noncentral.quantile(chance, df, effect) == pytest.approx(expected, abs=1e-6)


def test_the_bias_correction_of_a_negative_t_mirrors_that_of_a_positive_one():
    plans = [rw.plan(Study.from_t(t, 38), method=Method("bias_corrected")) for t in (4, -4)]
    assert (plans[1].n, plans[1].assumed_effect) == (plans[0].n, -plans[0].assumed_effect)


@pytest.mark.parametrize("t_i", [-1.0, 0.2, 1.5])
def test_the_interim_chance_of_a_bayes_factor_for_no_effect_by_simulation(t_i):
    c, f, method = 3, 0.4, Method("zero", "null_bf")
    t_r = math.sqrt(f) * t_i + math.sqrt(1 - f) * np.random.default_rng(1).normal(size=200_000)
    factor = stats.norm.pdf(t_r) / stats.norm.pdf(t_r, 2.8 * math.sqrt(c), math.sqrt(1 + c))
    expected = (factor >= 1 / method.gamma).mean()
    assert rw.interim_power(2.8, t_i, c, f, method) == pytest.approx(expected, abs=0.004)


@pytest.mark.parametrize(
    ("name", "domain"),
    [
        ("c", "at least 0"),
        ("f", "at least 0 and at most 1"),
        ("p", "above 0 and at most 1"),
        ("alpha", "above 0 and at most 0.5"),
        ("power", "above 0 and below 1"),
        ("threshold", "above 0 and below 1"),
        ("gamma", "above 0 and below 1"),
        ("assurance", "above 0 and below 1"),
        ("published_below", "above 0 and at most 1"),
        ("shrinkage", "at least 0 and at most 1"),
        ("dropout", "at least 0 and below 1"),
        ("heterogeneity", "at least 0 and finite"),
        ("tau", "at least 0 and finite"),
        ("margin", "above 0 and finite"),
        ("site_cost", "above 0 and finite"),
        ("df", "at least 1 and finite"),
        ("groups", "at least 1 and finite"),
    ],
)
def test_the_values_that_a_parameter_allows(name, domain):
    assert PARAMETERS[name].domain == domain


@pytest.mark.parametrize(
    "name",
    ["c", "f", "alpha", "power", "threshold", "gamma", "assurance", "dropout", "shrinkage"],
)
def test_every_step_of_a_slider_is_an_allowed_value(name):
    parameter = PARAMETERS[name]
    low, high = parameter.usual
    assert not parameter.outside(np.array([low, high])).any()
    assert (high - low) / parameter.step == pytest.approx(round((high - low) / parameter.step))
