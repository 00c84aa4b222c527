"""Several sites are planned and judged for a t-test on their estimates."""

import math
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import repwidgets as rw
from repwidgets import Method, Replication, Study
from repwidgets.planning.alternatives import site_options
from tests.planning import raw_data

STUDY = Study.parse("t(50) = 2.34", groups=2)
REFERENCE = Path(__file__).parents[1] / "reference"
RUNS = 20_000
EIGHT = Replication(STUDY, effect=0.38, tau=0.2, sites=8)


def differences(plan, effect, tau):
    """Each site's difference in means, from raw data with a standard deviation of 1."""
    rng, sites = np.random.default_rng(2), plan.assumptions.sites
    shape = RUNS, sites, plan.per_site // 2
    a, b = (rng.standard_normal(shape, np.float32).mean(axis=2) for _ in range(2))
    return np.reshape(effect, (-1, 1)) + rng.normal(0, tau, (RUNS, sites)) + a - b


def above(estimates, value=0.0, level=0.025):
    return stats.ttest_1samp(estimates, value, axis=1, alternative="greater").pvalue <= level


def test_the_reference_sizes_deliver_80_percent():
    for row in pd.read_csv(REFERENCE / "sites_estimated.csv").to_dict("records"):
        plan = rw.plan(STUDY, effect=row["effect"], tau=row["tau"], sites=int(row["sites"]))
        assert (plan.n, plan.cautions) == (row["n"], ()), row
        won = above(differences(plan, row["effect"], row["tau"]))
        assert won.mean() == pytest.approx(plan.power, abs=0.01), row


def test_predictive_power_at_sites():
    plan, rng = rw.plan(Study.parse("t(98) = 4"), 0.7, tau=0.1, sites=3), np.random.default_rng(1)
    effect = 0.8 * np.sqrt(rng.chisquare(98, RUNS) / 98) + rng.normal(0, 0.05**0.5, RUNS)
    assert above(differences(plan, effect, 0.1)).mean() == pytest.approx(plan.power, abs=0.01)


@pytest.mark.parametrize("criterion", ["inferiority", "equivalence", "small_telescopes"])
def test_ruling_out_at_sites(criterion):
    method = Method("zero", criterion, margin=None if criterion == "small_telescopes" else 0.4)
    plan = rw.plan(STUDY, method=method, sides=1, tau=0.1, sites=4)
    found = differences(plan, 0, 0.1)
    ruled_out = above(-found, -plan.margin, 0.05)
    if criterion == "equivalence":
        ruled_out &= above(found, -plan.margin, 0.05)
    assert ruled_out.mean() == pytest.approx(plan.power, abs=0.01)
    assert above(-found, -plan.ruled_out, 0.05).mean() == pytest.approx(0.8, abs=0.01)


@pytest.mark.parametrize(("r", "sites"), [(0.15, 30), (0.3, 5), (0.3, 20)])
def test_a_correlation_loses_three_at_each_site(r, sites):
    plan = rw.plan(Study.from_correlation(0.3, 50), effect=r, tau=0.05, sites=sites)
    rng = np.random.default_rng(3)
    rho = np.tanh(rng.normal(math.atanh(r), math.atanh(0.05), (RUNS, sites, 1)))
    x, noise = rng.normal(size=(2, RUNS, sites, plan.per_site))
    y = rho * x + np.sqrt(1 - rho**2) * noise
    won = above(np.arctanh((stats.zscore(x, axis=2) * stats.zscore(y, axis=2)).mean(axis=2)))
    assert abs(won.mean() - plan.power) < 0.02 or "small_sites" in plan.cautions
    assert won.mean() > plan.power - 0.02


def test_too_few_sites_set_a_ceiling():
    for sites, tau in ((2, 0.1), (3, 0.3)):
        plan = rw.plan(STUDY, effect=0.5, tau=tau, sites=sites)
        with np.errstate(divide="ignore"):  # inside the oldest SciPy
            limit = stats.nct.sf(stats.t.isf(0.025, sites - 1), sites - 1, 0.5 / tau * sites**0.5)
        assert (plan.n, plan.limit) == (None, pytest.approx(limit, abs=2e-3))
        assert "more sites" in plan.text


def test_one_site_takes_tau_as_known_and_says_so():
    assert rw.plan(STUDY, effect=0.5, tau=0.1, sites=1).cautions == ("few_sites",)


def test_the_cheapest_number_of_sites_can_estimate_tau():
    options = {"effect": 0.4, "tau": 0.1}
    trade = site_options(rw.plan(STUDY, **options), 0.8, 100)
    sizes = {k: rw.plan(STUDY, sites=k, **options).n for k in range(2, 20)}
    best = min((k for k in sizes if sizes[k]), key=lambda k: sizes[k] + 100 * k)
    assert (trade.cheapest, trade.options[0].sites, best) == ((best, sizes[best]), 3, 5)


def test_tables_plan_sites_as_plans_do():
    table = pd.DataFrame({"result": ["t(30) = 3.9", "r = .4, n = 80", "z = 3.5, n = 90"]})
    options = {"heterogeneity": 0.2, "sites": 6}
    plans = [rw.plan(Study.parse(text), **options) for text in table.result]
    assert rw.sample_size_table(table, **options).n_PP.tolist() == [plan.n for plan in plans]
    table["n_r"] = [plan.n for plan in plans]
    assert rw.power_table(table, "PP", **options).PP.tolist() == pytest.approx(
        [p.power for p in plans]
    )
    assert "do not stop" in rw.power_table(rw.load_ssrp(), **options).warning[0]


def test_a_t_on_sites_needs_the_participants_and_has_no_effect_of_its_own():
    for call in (EIGHT.with_final, EIGHT.with_interim):
        with pytest.raises(ValueError, match="on the 8 sites.*total n"):  # noqa: RUF043
            call("t(7) = 3.1")
    with pytest.raises(ValueError, match="total n"):
        rw.compare(STUDY, Study.parse("t(7) = 3.1"), sites=8, tau=0.2)
    outcome = EIGHT.with_final("t(7) = 3.1", 480).outcome
    assert (outcome.conclusion, outcome.cautions) == ("confirmed", ("not_compared",))
    assert math.isnan(outcome.effect.value)
    assert "d = 0.28" not in outcome.report()


@pytest.mark.parametrize(
    "text",
    [
        "estimate = 0.31, SE = 0.10",
        "b = 0.31, SE = 0.1, t(7) = 3.1",
        "d = 0.31, SE = 0.10",
        "d = 0.31, 95% CI [0.0735, 0.5465], t(7) = 3.1",
    ],
)
def test_an_estimate_across_sites_is_compared_by_its_own_error(text):
    outcome = EIGHT.with_final(text, 480).outcome
    assert (outcome.effect.name, outcome.cautions) == ("d", ())
    assert (outcome.effect.value, outcome.effect.lower) == pytest.approx((0.31, 0.0735), abs=1e-3)
    assert outcome.p == pytest.approx(2 * stats.t.sf(3.1, 7))
    shifted = (0.31 - outcome.evidence.margin) / 0.1
    assert outcome.evidence.ruling_out.p == pytest.approx(stats.t.cdf(shifted, 7))


def test_a_test_on_people_is_warned_of():
    outcome = EIGHT.with_final("t(478) = 4").outcome
    assert {"test_on_people", "not_compared"} == set(outcome.cautions)


def test_an_interim_look_at_sites_gives_no_advice():
    decision = EIGHT.with_interim("t(7) = -1", 240).decision
    assert (decision.stop, decision.bound, math.isnan(decision.powers["IPPi"])) == (
        False,
        None,
        True,
    )
    assert decision.cautions == ("no_advice",)
    assert not any(word in decision.report() for word in ("Continue", "Stop", "we stop", "nan"))


@pytest.mark.parametrize(("effect", "warned"), [(0.4, False), (0.9, True)])
def test_a_large_effect_that_each_site_standardises_is_warned_of(effect, warned):
    plan, delivered = raw_data.sites(effect, 0.05, 3, False, RUNS)
    assert ("standardised_sites" in plan.cautions) == warned
    assert (abs(delivered - plan.power) > 0.015) == warned
