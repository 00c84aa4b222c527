"""Where a plan with looks stops, by the public formulas and by simulation."""

import math

import numpy as np
import pytest
from scipy import stats

import repwidgets as rw
from repwidgets import Method, Replication, Study
from repwidgets.planning.alternatives import site_options
from repwidgets.planning.results import analysis_of
from repwidgets.planning.stopping import Boundaries, Stopping
from tests.planning.test_forecast import simulated_z

STUDY = Study.from_z(2.8, 100)
NULL_BF = Method("zero", "null_bf")


def boundaries(plan):
    return Stopping(analysis_of(plan), plan.c, plan.schedule.rules).boundaries


@pytest.mark.parametrize(
    ("refuted", "in_reach"),
    [((-1, 0), (-2, 0.5)), ((-3, -2.5), (-2, 3)), ((0, -1), (-2, 0.5)), ((0.7, 0.9), (-2, 0.5))],
)
def test_a_study_goes_on_while_one_of_its_aims_is_open(refuted, in_reach):
    intervals = Boundaries(2.5, 1, refuted, in_reach).going_on()
    for z in np.arange(-4, 4, 0.1) + 0.05:
        to_refute = in_reach[0] < z < in_reach[1] and not refuted[0] < z < refuted[1]
        goes_on = z < 2.5 and (z > 1 or to_refute)
        assert sum(low < z < high for low, high in intervals) == goes_on, z


@pytest.mark.parametrize("looks", [(0.5, 1), (0.2, 0.6, 1)])
def test_a_bayes_factor_is_in_reach_where_its_interim_power_is_above_the_threshold(looks):
    plan = Replication(STUDY, budget=400, looks=looks, refute="null_bf").plan
    for f, each in zip(looks[:-1], boundaries(plan), strict=False):
        powers = rw.interim_power(2.8, each.in_reach, plan.c, f, NULL_BF)
        assert powers == pytest.approx([0.3, 0.3], abs=1e-6)
        assert each.in_reach[0] < each.in_reach[1]
        assert each.refuted == (math.inf, math.inf)


@pytest.mark.parametrize("looks", [(0.5, 1), (0.3, 0.6, 1)])
def test_what_a_null_result_rules_out_is_ruled_out_in_four_of_five_studies(looks):
    plan = Replication(Study.parse("b = 0.28, SE = 0.1", 100), budget=300, looks=looks).plan
    steps = np.diff(looks, prepend=0)
    scores = np.random.default_rng(1).normal(size=(200_000, len(looks))) * np.sqrt(steps)
    z = scores.cumsum(axis=1) / np.sqrt(looks)
    futile = [look.futility.z for look in plan.schedule.looks[:-1]]
    stops = (z < [*futile, math.inf]).argmax(axis=1)
    pocock = rw.SequentialDesign(2.8, 3, looks=looks, efficacy="pocock", alpha=0.1, futility=None)
    needed = [look.efficacy.z for look in pocock.bounds(300)]
    below = plan.ruled_out / (0.1 / np.sqrt(3 * np.array(looks))) - needed
    assert (z[np.arange(len(z)), stops] < below[stops]).mean() == pytest.approx(0.8, abs=0.003)


@pytest.mark.parametrize("options", [{}, {"futility": None}, {"efficacy": "pocock"}])
@pytest.mark.parametrize("z_o", [2.8, -2.8])
def test_the_chance_to_find_the_effect_counts_the_printed_stops(z_o, options):
    plan = Replication(Study.from_z(z_o, 100), budget=300, looks=(0.3, 0.6, 1), **options).plan
    z = np.sign(z_o) * simulated_z(plan, np.random.default_rng(1), 200_000)[1]
    running, found = np.ones(len(z), bool), 0
    for look, at_look in zip(plan.schedule.looks, z.T, strict=True):
        wins = running & (at_look > (abs(look.efficacy.z) if look.efficacy else math.inf))
        futility = np.sign(z_o) * look.futility.z if look.futility else -math.inf
        found, running = found + wins.mean(), running & ~wins & (at_look > futility)
    assert plan.forecast[0] == pytest.approx(found, abs=0.003)


def test_a_look_that_never_stops_for_futility_hardly_moves_the_forecast():
    looking = Replication(STUDY, budget=300, looks=(0.5, 1), futility=None).plan.forecast
    fixed = Replication(STUDY, budget=300).plan.forecast
    assert looking[0] == pytest.approx(fixed[0], abs=1e-4)
    assert looking[1] == pytest.approx(fixed[1], abs=0.03)


@pytest.mark.parametrize("power", [0.6, 0.7, 0.8])
def test_a_plan_with_looks_and_two_aims_is_the_smallest_that_reaches_both(power):
    options = {"looks": (0.5, 1), "refute": "small_telescopes", "shrinkage": 0}
    plan = Replication(STUDY, power=power, **options).plan
    smaller = Replication(STUDY, budget=plan.n - 1, **options).plan
    assert min(smaller.power, smaller.refuting_power) < power
    assert min(plan.power, plan.refuting_power) >= power


def test_the_smallest_effect_is_that_of_the_last_look():
    study = Study.parse("b = 0.28, SE = 0.1", 100)
    plan = Replication(study, budget=300, looks=(0.3, 0.6, 1), efficacy="pocock").plan
    last = plan.schedule.looks[-1].efficacy
    assert plan.smallest_effect == pytest.approx(last.z * 0.1 / math.sqrt(3))


def test_the_further_sample_of_a_correlation_reaches_the_target():
    original, interim = Study.from_correlation(0.4, 50), Study.from_correlation(0.25, 40)
    further = rw.monitor(original, interim, 60, "CPi", power=0.9).further
    powers = [
        rw.monitor(original, interim, 40 + more, "CPi").powers["CPi"]
        for more in (further - 1, further)
    ]
    assert powers[0] < 0.9 <= powers[1]


def test_the_smallest_significant_correlation_of_a_plan_has_p_of_five_percent():
    plan = rw.plan_for_budget(Study.from_correlation(-0.4, 50), 20)
    t = plan.smallest_effect * math.sqrt(18 / (1 - plan.smallest_effect**2))
    assert stats.t.cdf(t, 18) == pytest.approx(0.025)


@pytest.mark.parametrize("sites", [4, 9])
def test_each_number_of_sites_has_the_size_that_reaches_both_aims(sites):
    options = {"sites": sites, "tau": 0.03, "refute": "small_telescopes"}
    plan = rw.plan(Study.from_t(4.5, 98), **options)
    found = dict(site_options(plan, 0.8, None).options)
    assert found[sites] == plan.n
    assert rw.plan(plan.study, **options | {"sites": max(min(found) - 1, 2)}).n in (
        None,
        found.get(2),
    )


@pytest.mark.parametrize(("tau", "has_one"), [(None, True), (0.1, False)])
def test_one_site_has_a_forecast_unless_its_effect_may_differ(tau, has_one):
    assert (rw.plan(Study.from_t(4.5, 98), sites=1, tau=tau).forecast is not None) == has_one
