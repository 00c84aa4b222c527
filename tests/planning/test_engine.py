"""A prior or an option is declared once, and then works at every entry point."""

import inspect
from dataclasses import replace
from unittest.mock import patch

import numpy as np
import pandas as pd
import pytest
from scipy import integrate, stats

import repwidgets as rw
from repwidgets import Method, Replication, Study
from repwidgets.core.priors import PRIORS, Prior
from repwidgets.planning.spec import OPTIONS, PlanOptions

STUDY = Study.parse("t(22) = 2.9", groups=2)
TWO = Prior(
    "two",
    "Two",
    "mixed power",
    "has two components",
    lambda t_o, s, h: [(0.1, t_o / 4, 0.2), (0.9, t_o, 0.5)],
    linear=False,
)


@pytest.fixture(autouse=True)
def two():
    with patch.dict(PRIORS, two=TWO):
        yield


def density(effect, t_o=3.0):
    return sum(w * stats.norm.pdf(effect, m, V**0.5) for w, m, V in TWO.moments(t_o, 0, 0))


def mean_of(function):
    return integrate.quad(lambda effect: density(effect) * function(effect), -6, 10, limit=200)[0]


@pytest.mark.parametrize("prior", [name for name in PRIORS if name != "flat"])
def test_a_prior_under_another_name_gives_the_same_results(prior):
    PRIORS["copy"] = replace(PRIORS[prior], name="copy")
    for study in (STUDY, Study.parse("30/50 vs 15/50")):
        one, other = (rw.plan(study, 0.6, Method(name)) for name in (prior, "copy"))
        assert replace(other, assumptions=one.assumptions) == one
        assert other.text == one.text


def test_a_prior_that_is_redefined_is_planned_anew():
    before = rw.plan(STUDY, method=Method("two")).n
    PRIORS["two"] = replace(TWO, moments=PRIORS["point"].moments)
    assert rw.plan(STUDY, method=Method("two")).n == rw.plan(STUDY, method="CP").n != before


def test_two_components_in_the_formulas_against_quadrature():
    method, v, c, f, t_i = Method("two"), stats.norm.isf(0.025), 2.0, 0.4, 0.7
    power = mean_of(lambda effect: stats.norm.sf(v - c**0.5 * effect))
    assert rw.power(-3, c, method) == pytest.approx(power, abs=1e-8)
    assert rw.relative_sample_size(3, power, method) == pytest.approx(c)
    assert rw.power_limit(3, method) == pytest.approx(integrate.quad(density, 0, 10)[0])

    def likelihood(effect):
        return stats.norm.pdf(t_i, (f * c) ** 0.5 * effect)

    def succeeds(effect):
        return stats.norm.sf((v - f**0.5 * t_i - (1 - f) * c**0.5 * effect) / (1 - f) ** 0.5)

    interim = mean_of(lambda effect: likelihood(effect) * succeeds(effect)) / mean_of(likelihood)
    assert rw.interim_power(-3, -t_i, c, f, method) == pytest.approx(interim, abs=1e-8)
    assert rw.futility_boundary(-3, c, f, interim, method) == pytest.approx(-t_i)
    assert rw.further_sample_size(3, t_i, c, f, interim, method) == pytest.approx(c * (1 - f))
    assert rw.futility_boundary(3, c, 0, [0.1, 0.99], method).tolist() == [-np.inf, np.inf]


def test_two_components_in_a_sequential_design_against_simulation():
    design = rw.SequentialDesign(3, 1, (0.4, 1), 0.3, Method("two"), "pocock")
    z, found = design.simulate(200_000, "two", seed=1), design.characteristics("two")
    assert (z >= design.efficacy_bounds).mean(axis=0) == pytest.approx(found.efficacy, abs=0.004)
    assert np.mean(z[:, 0] < design.futility_bounds[0]) == pytest.approx(*found.futility, abs=0.003)
    c = design.relative_sample_size(0.8, "two")
    assert replace(design, c=c).characteristics("two").success == pytest.approx(0.8)


def test_two_components_in_a_t_test_against_the_noncentral_t():
    plan, ratio = rw.plan(STUDY, method=Method("two")), STUDY.t / STUDY.z
    c, df = plan.n / 24, plan.n - 2
    expected = 0
    for weight, m, V in TWO.moments(STUDY.z, 0, 0):
        spread = (1 + c * V) ** 0.5
        needed, drift = stats.t.isf(0.025, df) / spread, c**0.5 * m * ratio / spread
        expected += weight * stats.nct.sf(needed, df, drift)
    assert plan.power == pytest.approx(expected, abs=1e-6)
    table = rw.sample_size_table(pd.DataFrame({"t": [2.9], "df": [22]}), methods=Method("two"))
    assert table.n_two.tolist() == [plan.n]


def test_two_components_at_the_other_entry_points(tmp_path):
    method = Method("two")
    rep = Replication(STUDY, method=method, looks=(0.5, 1), futility_method=method)
    look = rep.plan.schedule.looks[0]
    rep = rep.with_interim(Study.from_t(look.futility.t, look.n - 2))
    assert rep.decision.powers["two interim"] == pytest.approx(0.3)
    assert 0 < rep.decision.futility_cost < 0.1
    rep.save(tmp_path / "two.json")
    assert Replication.load(tmp_path / "two.json").report() == rep.report()
    assert rw.plan(STUDY, method=method, sites=8, tau=0.1).power >= 0.8
    assert rw.best_sites(3, 0.1, method=method, heterogeneity=0.5).sites > 1
    explorer, planner = rw.PowerExplorer(design_prior="two"), rw.Planner(design_prior="two")
    frame = explorer.curves.to_frame()
    assert frame.two.to_numpy() == pytest.approx(rw.power(2.8, frame.c.to_numpy(), method))
    assert "Mixed power" in rw.PriorPlot(explorer.model).to_svg()
    assert planner.plan.n == rw.plan(Study.parse("t(38) = 2.5"), method=method).n
    explorer.close(), planner.close()
    with pytest.raises(ValueError, match="cannot take an effect"):
        rw.plan(STUDY, method=method, effect=0.5)
    with pytest.raises(ValueError, match="no fixed weights"):
        rw.interim_weights(2, 0.5, method)


@pytest.mark.parametrize("function", [rw.plan, rw.plan_for_budget, rw.monitor, Replication])
def test_every_option_is_in_every_signature(function):
    parameters = inspect.signature(function).parameters
    assert set(OPTIONS) == set(PlanOptions.__annotations__) <= set(parameters)
    with pytest.raises(TypeError, match="unexpected keyword argument 'shrink'"):
        function(STUDY, shrink=0.2)


@pytest.mark.parametrize(
    "options",
    [{"sides": 1}, {"effect": 0.4}, {"refute": "small_telescopes"}, {"sites": 1, "tau": 0.2}],
)
def test_the_monitor_takes_the_options_of_its_function(options):
    watch = rw.InterimMonitor("t(38) = 2.5", "t(48) = 0.6", n=100, **options)
    decision = rw.monitor(Study.parse("t(38) = 2.5"), Study.parse("t(48) = 0.6"), 100, **options)
    assert watch.decision == decision
    frame = watch.curves.to_frame()
    drawn = np.interp(decision.t_i, frame.t_i, frame.IPPi)
    assert drawn == pytest.approx(decision.powers["IPPi"], abs=1e-3)
    watch.close()
