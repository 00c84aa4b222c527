"""Signs, offsets and thresholds, each against a value that is worked out here."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

import repwidgets as rw
from repwidgets import Method, Replication, Study
from repwidgets.core.criteria import usual_criteria
from repwidgets.planning.alternatives import CHOICES, plan_by, site_options
from repwidgets.studies.ssrp import settings_of

EQUIVALENCE = Method("zero", "equivalence", margin=0.5)


@pytest.mark.parametrize(
    "options",
    [
        {"efficacy": "pocock"},
        {"efficacy": "obrien_fleming", "futility_method": "CPi", "effect": 0.5},
        {"refute": "small_telescopes", "efficacy": "pocock"},
        {"method": EQUIVALENCE, "sides": 1},
    ],
)
@pytest.mark.parametrize("t_i", [-2.5, -0.2, 0.9, 3.4])
def test_a_negative_original_gives_the_mirror_image(options, t_i):
    def run(sign):
        rep = Replication(Study.from_t(sign * 2.9, 38, groups=2), looks=(0.5, 1), **options)
        first, last = rep.plan.schedule.looks
        rep = rep.with_interim(Study.from_t(sign * t_i, first.n - 2))
        rep = rep.with_final(Study.from_t(sign * t_i * 1.2, last.n - 2))
        plan, decision, outcome = rep.plan, rep.decision, rep.outcome
        bounds = first.efficacy, first.futility, last.efficacy, decision.bound
        signed = [x for b in filter(None, bounds) for x in (b.z, b.t, b.effect)]
        signed += [plan.assumed_effect, plan.ruled_out, outcome.effect.value, decision.t_i]
        signed += sorted(outcome.prediction, key=lambda limit: sign * limit)
        plain = [plan.n, plan.power, *decision.powers.values(), decision.conflict_p, outcome.q_p]
        codes = decision.stop, decision.success, outcome.success, outcome.conclusion
        return [*(sign * each for each in signed), *plain], (codes, outcome.cautions)

    (numbers, codes), (mirrored, mirrored_codes) = run(1), run(-1)
    assert (mirrored, mirrored_codes) == (pytest.approx(numbers), codes)


def test_a_significant_reversal_refutes_even_where_the_margin_is_not_compared():
    original = Study.parse("OR = 2.0, 95% CI [1.1, 3.64], n = 200")
    for text, conclusion in (
        ("z = -2.1, n = 400", "refuted"),
        ("z = -1.9, n = 400", "inconclusive"),
    ):
        assert rw.compare(original, Study.parse(text)).conclusion == conclusion


def test_effect_sizes_from_their_definitions():
    cells = Study.from_f(6.25, 76, groups=4)
    assert (cells.effect.name, cells.effect.value) == ("f", pytest.approx(2.5 / 80**0.5))
    assert Study.from_cohens_d(0.5, 80, groups=4).t == pytest.approx(0.5 * 80**0.5 / 2)
    assert Study.parse("g = 0.8, n = 20").effect.value == pytest.approx(0.8 / (1 - 3 / 71))
    for r in (1, -1, 1.5):
        with pytest.raises(ValueError, match="above -1 and below 1"):
            Study.from_correlation(r, 50)


def test_the_smallest_significant_correlation_and_its_bounds():
    plan = rw.plan_for_budget(Study.from_correlation(-0.5, 30), 12)
    t = stats.t.isf(0.025, 10)
    assert plan.smallest_effect == pytest.approx(-t / math.hypot(t, 10**0.5))
    look = Replication("r = .5, n = 30", budget=40, looks=(0.5, 1)).plan.schedule.looks[0]
    r = math.tanh(look.futility.z / 17**0.5)
    t = r * math.sqrt(18 / (1 - r * r))
    assert look.futility[1:] == pytest.approx((2 * stats.t.sf(t, 18), t, 18, "r", r))


def test_the_cheapest_number_of_sites_against_trying_them_all():
    study = Study.parse("t(50) = 3.2", groups=2)
    found = site_options(rw.plan(study, tau=0.15, sites=5), 0.8, 6)
    sizes = {k: rw.plan(study, tau=0.15, sites=k).n for k in range(2, 25)}
    best = min((n + 6 * k, k) for k, n in sizes.items() if n)[1]
    assert found.cheapest == (best, sizes[best])
    assert found.options[0].sites == min(k for k, n in sizes.items() if n)


def test_the_three_sizes_are_those_of_their_own_plans():
    study = Study.parse("t(58) = 3.1", groups=2)
    plan = rw.plan(study, shrinkage=0.25)
    assert [plan_by(choice, plan, 0.8).n for choice in CHOICES] == [52, 142, 198]
    assert [choice.is_that_of(plan) for choice in CHOICES] == [False, True, False]
    other = rw.plan_for_budget(study, 90, sides=1, effect=0.3)
    assert plan_by(CHOICES[2], other, 0.9).n == rw.plan(study, 0.9, "CP", shrinkage=0.5, sides=1).n


@pytest.mark.parametrize(
    ("text", "options", "cautions"),
    [
        ("z = 3, n = 29", {}, ["small_sample"]),
        ("z = 2.2, n = 30", {}, []),
        ("120/200 vs 90/200", {}, []),
        ("60/100 vs 30/100", {"method": "CP"}, []),
        ("70/100 vs 30/100", {"method": "CP", "power": 0.999}, ["uneven_counts"]),
        ("t(38) = 2.5", {"groups": (1, 2)}, ["reallocated"]),
        ("t(38) = 2.5", {"groups": (4, 5)}, []),
        ("t(38) = 2.03", {}, []),
        ("t(38) = 2.02", {}, ["not_significant"]),
        ("t(38) = 2.5", {"sites": 3}, ["sites_alike"]),
        ("t(38) = 2.5", {"sites": 1, "tau": 0.05}, ["few_sites"]),
        ("t(38) = 2.5", {"method": "CP", "tau": 0.05}, ["heterogeneity_ignored"]),
        ("t(38) = 2.5", {"effect": 0.5, "shrinkage": 0.2}, ["shrinkage_ignored"]),
        ("t(38) = 2.5", {"method": replace(EQUIVALENCE, margin=0.8)}, ["wide_margin"]),
        ("t(38) = 2.5", {"method": replace(EQUIVALENCE, margin=0.78)}, []),
        ("t(38) = 9", {}, ["minimum"]),
    ],
)
def test_a_plan_has_just_these_cautions(text, options, cautions):
    assert list(rw.plan(Study.parse(text), **options).cautions) == cautions


@pytest.mark.parametrize(
    ("n_o", "n_i", "caution"),
    [(29, 60, "small_sample"), (120, 29, "small_sample"), (99, 30, "modest_sample"), (100, 30, "")],
)
def test_a_look_warns_by_the_two_sizes(n_o, n_i, caution):
    decision = rw.monitor(Study.from_z(2.5, n_o), Study.from_z(1.5, n_i), 200)
    assert list(decision.cautions) == [*filter(None, [caution]), "type_one_error"]


@pytest.mark.parametrize(
    ("se", "compared"), [(0.05, False), (0.07, True), (0.16, True), (0.2, False)]
)
def test_other_units_are_suspected_beyond_a_factor_of_1_7(se, compared):
    outcome = rw.compare(Study.from_estimate(0.3, 0.1, 900), Study.from_estimate(0.2, se, 900))
    assert ("other_units" not in outcome.cautions) == compared


def test_a_test_on_sites_needs_more_participants_than_its_df_imply():
    original, options = Study.parse("t(50) = 3.2", groups=2), {"sites": 6, "tau": 0.1}
    with pytest.raises(ValueError, match="give their total n"):
        rw.compare(original, Study.from_t(3, 5, 8), **options)
    assert rw.compare(original, Study.from_t(3, 5, 9), **options).success


def test_the_conflict_with_the_original_allows_for_heterogeneity():
    original, interim = Study.from_z(4, 103), Study.from_z(0.5, 203)
    for options, variance in (({}, 3), ({"heterogeneity": 0.5}, 5)):
        c_i = 203 / 103
        sd = math.sqrt(1 + c_i * (variance - 1) / 2)
        expected = 2 * stats.norm.sf((4 * c_i**0.5 - 0.5) / sd)
        assert rw.monitor(original, interim, 400, **options).conflict_p == pytest.approx(expected)


def test_the_mean_size_and_the_further_sample():
    plan = Replication("z = 2.8, n = 100", budget=200, looks=(0.5, 1)).plan
    stops = stats.norm.cdf(plan.schedule.looks[0].futility.z, 2.8, 2**0.5)
    assert plan.schedule.expected_n == round(200 - 100 * stops)
    decision = rw.monitor(plan.study, Study.from_z(1.2, 100), 200, power=0.7)
    c_j = rw.further_sample_size(2.8, 1.2, 2, 0.5, 0.7)
    assert decision.further == np.ceil(100 * c_j)
    assert decision.limit == pytest.approx(rw.interim_power_limit(2.8, 1.2, 2, 0.5))


def test_a_rare_criterion_is_listed_only_if_it_is_chosen():
    usual = usual_criteria(refuting=False)
    assert set(usual_criteria(refuting=False, chosen="harmonic")) - set(usual) == {"harmonic"}
    assert "agreement" not in usual


def test_a_study_of_the_ssrp_has_its_first_stage_or_both():
    row = rw.load_ssrp().set_index("study").loc["Duncan et al. (2012)"]
    assert settings_of(row.name, True)[0]["c"] == pytest.approx(row.c)
    assert settings_of(row.name, False)[0]["c"] == pytest.approx(row.c * row.f)


def test_looks_near_the_ceiling_are_out_of_reach_and_no_error():
    assert rw.Replication("z = 2, n = 100", power=0.977, looks=(0.5, 1)).plan.n is None
