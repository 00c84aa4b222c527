"""The limits at which a plan or a look gets a caution, and the sizes at a plan's edges."""

import math

import numpy as np
import pytest
from scipy import optimize, stats

import repwidgets as rw
from repwidgets import Method, Study
from repwidgets.planning import accuracy
from repwidgets.planning.alternatives import site_options
from repwidgets.planning.design_summary import summarise
from repwidgets.planning.results import analysis_of
from repwidgets.studies.effects import CountsScale

Z = stats.norm.isf(0.025)
D = Study.from_t(3, 98, groups=2)
RAW = Study.from_estimate(0.6, 0.2, 100)
WELCH = Study.from_t(3, 35.5, 40, test="welch")
COUNTS = Study.from_counts(120, 80, 90, 110)
ODDS = Study.from_ci(1.2, 3, 400, ratio="odds ratio")
SITES = {"sites": 4, "tau": 0.05}


@pytest.mark.parametrize(
    ("study", "n", "options", "cautions"),
    [
        (RAW, 29, {}, ["small_sample"]),
        (RAW, 30, {}, []),
        (D, 12, {}, []),
        (WELCH, 18, {}, ["small_welch"]),
        (WELCH, 20, {}, []),
        (WELCH, 27, {"groups": (1, 2)}, ["small_welch", "reallocated"]),
        (RAW, 116, SITES, ["small_sites"]),
        (RAW, 120, SITES, []),
        (D, 200, {"groups": (40, 61)}, []),
        (D, 200, {"groups": (39, 62)}, ["reallocated"]),
        (Study.from_t(3, 98, groups=(20, 80)), 200, {"groups": 2}, ["reallocated"]),
        (COUNTS, 44, {}, ["uneven_counts"]),
        (COUNTS, 52, {}, []),
        (COUNTS, 160, {"sites": 4, "tau": 1.1}, ["uneven_counts"]),
        (COUNTS, 240, {"sites": 4, "tau": 1.1}, []),
        (COUNTS, 400, {"method": "FBP"}, []),
        (COUNTS, 400, {"effect": 1.5}, []),
        (COUNTS, 400, {"method": "CBP", "effect": 1.5}, ["uneven_counts"]),
        (Study.from_counts(9, 21, 15, 15), 400, {}, ["not_significant", "uneven_counts"]),
        (Study.from_counts(10, 20, 20, 10), 400, {"shrinkage": 0.2}, []),
        (Study.from_counts(9, 21, 18, 12), 400, {"effect": 2}, []),
        (Study.from_counts(9, 21, 18, 12), 400, {"effect": 2, "method": "PP"}, ["uneven_counts"]),
        (Study.from_counts(9, 21, 18, 12), 400, {"method": Method("zero", "small_telescopes")}, []),
        (
            Study.from_counts(9, 21, 18, 12),
            400,
            {"method": Method("zero", "null_bf")},
            ["uneven_counts"],
        ),
        (RAW, 200, {"method": Method("normal", "small_telescopes")}, ["refuting_a_true_effect"]),
        (RAW, 200, {"method": Method("normal", "small_telescopes"), "shrinkage": 0.9}, []),
        (RAW, 200, {"method": Method("normal", "small_telescopes"), "effect": 0.1}, []),
        (RAW, 200, {"method": "CP", "heterogeneity": 0.1}, ["heterogeneity_ignored"]),
        (RAW, 200, {"method": "CP", **SITES}, []),
        (RAW, 200, {"method": Method("safeguard"), "shrinkage": 0.01}, ["shrinkage_ignored"]),
        (RAW, 200, {"method": Method("bias_corrected")}, []),
        (Study.from_z(2, 99), 200, {"method": Method("bias_corrected")}, ["nothing_left"]),
        (Study.from_z(2, 99), 200, {"method": Method("bias_corrected"), "effect": 0.2}, []),
        (Study.from_z(3.3, 99), 200, {"method": "FBP"}, ["already_met"]),
        (Study.from_z(1.5, 99), 200, {"method": "CP", "sides": 1, "alpha": 0.07}, []),
        (
            Study.from_z(1.5, 99),
            200,
            {"method": Method("normal", "sceptical")},
            ["hopeless", "not_significant"],
        ),
        (Study.from_p(0.05, 99, bound=True), 200, {}, ["bound"]),
        (
            Study.from_estimate(-0.6, 0.2, 100),
            200,
            {"refute": Method("zero", "inferiority", margin=0.59)},
            [],
        ),
    ],
)
def test_a_budget_has_just_these_cautions(study, n, options, cautions):
    assert list(rw.plan_for_budget(study, n, **options).cautions) == cautions


def test_sites_that_standardise_are_warned_of_from_4_percent_more_variance():
    n, k, tau = 800, 4, 0.1
    limit = optimize.brentq(lambda d: d * d / (2 * n) / (4 / n + tau**2 / k) - 0.04, 0, 5)
    raw = Study.from_estimate(0.6, 0.2, 100, df=98)
    for study, factor, warned in ((D, 0.99, False), (D, 1.01, True), (raw, 2, False)):
        plan = rw.plan_for_budget(study, n, sites=k, tau=tau, effect=factor * limit)
        assert plan.cautions == ("standardised_sites",) * warned


@pytest.mark.parametrize("cells", [(12, 28, 30, 20), (20, 80, 60, 240), (70, 30, 15, 45)])
def test_the_drift_of_a_tables_error_against_a_numerical_derivative(cells):
    """It is the slope of the standard error's regression on the log odds ratio."""
    a, b, c, d = cells
    sizes, logits = np.array([a + b, c + d]), np.log([a / b, c / d])

    def variances(logits):
        return (2 + 2 * np.cosh(logits)) / sizes

    step = 1e-6 * np.array([1, -1]) * variances(logits) / variances(logits).sum()
    up, down = (variances(logits + each).sum() ** 0.5 for each in (step, -step))
    slope = abs(up - down) / 2e-6
    assert accuracy._drift_of_error(CountsScale.of(*cells)) == pytest.approx(slope, rel=1e-5)


@pytest.mark.parametrize("n", [300, 390, 450, 570, 900])
def test_a_plan_for_no_effect_in_unequal_groups_is_warned_of_by_that_drift(n):
    method = Method("zero", "small_telescopes")
    plan = rw.plan_for_budget(Study.from_counts(150, 150, 240, 360), n, method)
    first, second = (1 / (0.24 * size) for size in plan.sizes)
    drift = 0.2 * (first**2 - second**2) / (2 * (first + second) ** 1.5)
    assert plan.cautions == ()
    assert drift < 0.015
    plan = rw.plan_for_budget(Study.from_counts(150, 150, 150, 450), n, method)
    first, second = (1 / (0.1875 * size) for size in plan.sizes)
    drift = 0.5 * (first**2 - second**2) / (2 * (first + second) ** 1.5)
    assert ("uneven_counts" in plan.cautions) == (drift > 0.015)


@pytest.mark.parametrize("n_2", [200, 100, 400])
@pytest.mark.parametrize("rate", [0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.8, 0.85])
def test_counts_are_uneven_where_the_pooled_error_is_6_percent_off(rate, n_2):
    c = round(rate * n_2)
    pooled = (100 + c) / (200 + n_2)
    variance = 0.25 / 200 + rate * (1 - rate) / n_2
    off = abs(math.sqrt(variance / (pooled * (1 - pooled) * (1 / 200 + 1 / n_2))) - 1)
    plan = rw.plan_for_budget(Study.from_counts(100, 100, c, n_2 - c), 1200, "CP")
    assert ("uneven_counts" in plan.cautions) == (off > 0.06)


@pytest.mark.parametrize("first", [3, 6, 8, 12, 16, 30])
def test_another_ratio_is_warned_of_where_it_moves_the_pooled_error(first):
    pooled = (0.3 * first + 0.2 * 10) / (first + 10)
    off = abs(math.sqrt(0.25 * 0.75 / (pooled * (1 - pooled))) - 1)
    study = Study.from_counts(300, 700, 200, 800)
    plan = rw.plan_for_budget(study, 100 * (first + 10), "CP", groups=(first, 10))
    assert ("uneven_counts" in plan.cautions) == (off > 0.015)


@pytest.mark.parametrize(("lost", "n"), [(1, 20), (2, 20), (3, 30), (5, 30), (5, 16), (6, 80)])
def test_the_error_from_covariates_against_the_noncentral_t(lost, n):
    def power(c, df):
        return stats.nct.sf(stats.t.isf(0.025, df), df, 3 * c**0.5)

    study = Study.from_t(3, 38 - lost, 40, groups=2)
    plan = rw.plan_for_budget(study, n, "CP")
    kept = (1 - lost / (n - 1)) / (1 - lost / 39)
    error = abs(power(n / 40 * kept, n - 2 - lost) - power(n / 40, n / 40 * (40 - lost) - 2))
    found = accuracy._error_from_covariates(analysis_of(plan), plan.sizes)
    assert found == pytest.approx(error, abs=1e-5)
    assert ("covariates" in plan.cautions) == (error > 0.018)


@pytest.mark.parametrize(
    ("study", "options", "warned"),
    [
        (Study.from_t(3, 88, 100, groups=2), {}, True),
        (Study.from_t(3, 88.5, 100, groups=2), {}, False),
        (Study.from_t(3, 88, 100, test="welch"), {}, False),
        (Study.from_t(3, 60, 100, groups=2), {}, False),
        (Study.from_t(3, 88, 100, groups=2), {"groups": (1, 2)}, False),
        (Study.from_t(3, 88, 100, groups=2), {"sites": 2, "tau": 0.1}, False),
    ],
)
def test_missing_df_count_as_covariates_only_in_a_plain_t_test(study, options, warned):
    assert ("covariates" in rw.plan_for_budget(study, 12, **options).cautions) == warned


@pytest.mark.parametrize(
    ("precision", "warned"), [(0.59, True), (0.61, False), (1.66, False), (1.68, True)]
)
def test_a_look_warns_of_a_precision_that_its_size_does_not_explain(precision, warned):
    interim = Study.from_estimate(0.5, 0.2 / math.sqrt(2 * precision), 200)
    decision = rw.monitor(RAW, interim, 400)
    assert decision.cautions == ("other_precision",) * warned + ("type_one_error",)
    sd = 0.2 * math.sqrt(1 + 0.5 / precision)
    assert decision.conflict_p == pytest.approx(2 * stats.norm.sf(0.1 / sd))


@pytest.mark.parametrize(
    ("df", "caution"), [(27, "small"), (28, "modest"), (97, "modest"), (98, "")]
)
def test_a_look_counts_the_originals_df_where_they_are_fewer(df, caution):
    decision = rw.monitor(Study.from_t(3, df, 100, test="welch"), Study.from_t(2, 98), 200)
    assert decision.cautions[:-1] == (f"{caution}_sample",) * bool(caution)


@pytest.mark.parametrize("p", [0.049, 0.051])
@pytest.mark.parametrize("sites", [None, 1])
def test_a_look_conflicts_with_the_original_at_5_percent(p, sites):
    c_i = 1 if sites else 2
    sd = math.sqrt(1 + c_i * (1.5 if sites else 2))
    interim = Study.from_z(3 * c_i**0.5 - stats.norm.isf(p / 2) * sd, 200)
    decision = rw.monitor(Study.from_z(3, 100), interim, 400, heterogeneity=0.5, sites=sites)
    assert (decision.conflict_p, "conflict" in decision.cautions) == (pytest.approx(p), p < 0.05)


@pytest.mark.parametrize(
    ("groups", "options", "n"),
    [
        (1, {}, 10),
        (2, {}, 10),
        (6, {}, 12),
        (2, {"sites": 7}, 14),
        (2, {"sites": 7, "tau": 0.01}, 28),
        ((1, 4), {"sites": 7, "tau": 0.01}, 70),
    ],
)
def test_the_smallest_plans(groups, options, n):
    plan = rw.plan(Study.from_t(40, 58), groups=groups, **options)
    assert (plan.n, plan.cautions[0]) == (n, "minimum")


@pytest.mark.parametrize(
    ("study", "options", "least"),
    [
        (RAW, {"dropout": 0.5}, 8),
        (Study.from_t(3, 96, groups=4), {}, 8),
        (Study.from_t(3, 96, groups=3), {"groups": (1, 1, 2)}, 4),
        (D, {"groups": (1, 9)}, 10),
        (Study.from_correlation(0.3, 100), SITES, 16),
        (RAW, {"sites": 5, "tau": 0.1}, 5),
    ],
)
def test_the_smallest_budgets(study, options, least):
    assert rw.plan_for_budget(study, least, **options).recruit == least
    with pytest.raises(ValueError, match="whole number"):
        rw.plan_for_budget(study, least - 1, **options)


@pytest.mark.parametrize("z", [1.2, 1.5, 1.8, 2, 2.2, 2.6, 3.2])
@pytest.mark.parametrize(("target", "first"), [(0.8, 0.7), (0.92, 0.8), (0.93, 0.9), (0.9995, 0.9)])
def test_a_lower_target_is_offered_where_it_halves_the_size(z, target, first):
    def size(power, method="PP"):
        return np.ceil(100 * rw.relative_sample_size(z, power, method))

    plan = rw.plan(Study.from_z(z, 100), target)
    lower = next(p for p in (0.9, 0.8, 0.7, 0.6, 0.5) if p <= first and size(p) < math.inf)
    near = size(target) >= 2 * size(lower) and stats.norm.cdf(z) < 0.999
    if near or size(target) == math.inf:
        assert plan.lower_target == (lower, size(lower))
        assert plan.conditional == (target, size(target, "CP"))
    else:
        assert (plan.lower_target, plan.conditional) == (None, None)


@pytest.mark.parametrize("sign", [1, -1])
def test_the_effects_that_a_plan_names(sign):
    study = Study.from_estimate(sign * 0.6, 0.2, 100)
    plan = rw.plan_for_budget(study, 400, shrinkage=0.25, refute="small_telescopes")
    found = plan.assumed_effect, plan.smallest_effect, plan.ruled_out, plan.margin
    expected = 0.45, 0.1 * Z, 0.1 * stats.norm.ppf([0.95, 0.8]).sum(), 0.2 * 1.5286
    assert found == pytest.approx(sign * np.array(expected), abs=1e-4)
    assert (plan.limit, plan.power_if_halved) == pytest.approx(
        stats.norm.cdf([2.25, (3 - Z) / 5**0.5])
    )
    plan = rw.plan_for_budget(study, 400, **SITES)
    se, needed = math.sqrt(0.01 + 0.05**2 / 4), stats.t.isf(0.05, 3)
    assert plan.smallest_effect == pytest.approx(sign * stats.t.isf(0.025, 3) * se)
    assert stats.nct.sf(needed, 3, sign * plan.ruled_out / se) == pytest.approx(0.8)
    odds = Study.from_ci(*sorted([1.2**sign, 3**sign]), 400, ratio=True)
    for effect in (1.5, 1 / 1.5):
        assert rw.plan(odds, effect=effect).assumed_effect == pytest.approx(1.5**sign)


@pytest.mark.parametrize(("prior", "sd"), [("safeguard", 1), ("empirical_bayes", 5**0.5)])
def test_a_prior_without_shrinkage_is_halved_as_the_papers(prior, sd):
    plan = rw.plan_for_budget(RAW, 400, Method(prior))
    assert plan.power_if_halved == pytest.approx(stats.norm.cdf((3 - Z) / sd))


def test_whole_groups_count_by_the_ratio_that_they_have():
    plan = rw.plan_for_budget(D, 32, "CP", groups=(1, 2))
    c = 1 / (1 / 10 + 1 / 21) / 25
    assert (plan.per_group, plan.c) == ((10, 21), pytest.approx(c))
    df = c * 112.5 - 2
    assert plan.power == pytest.approx(stats.nct.sf(stats.t.isf(0.025, df), df, 3 * c**0.5))


@pytest.mark.parametrize(
    ("study", "name", "allowed", "refused", "options"),
    [
        (RAW, "alpha", 0.25, 0.26, {"sides": 1}),
        (RAW, "sides", 1, True, {}),
        (RAW, "sides", 2, 3, {}),
        (RAW, "sites", 10_000, 10_001, {}),
        (RAW, "tau", 0, -0.01, {}),
        (ODDS, "tau", 1, 0.99, {}),
        (ODDS, "effect", 0.01, 0, {}),
        (RAW, "effect", 1.9e5, 2.1e5, {}),
        (RAW, "heterogeneity", 0, 0.1, {"tau": 0.1}),
        (RAW, "effect", None, 0.3, {"method": Method("track_record")}),
    ],
)
def test_the_edges_of_the_options(study, name, allowed, refused, options):
    rw.plan(study, **{name: allowed}, **options)
    with pytest.raises(ValueError, match=name):
        rw.plan(study, **{name: refused}, **options)


@pytest.mark.parametrize(("tau", "cost"), [(0.1, None), (0.3, None), (0.3, 0.5), (0.2, 40)])
def test_the_range_of_the_numbers_of_sites(tau, cost):
    found = site_options(rw.plan(D, tau=tau, sites=5), 0.8, cost)
    fewest, best = found.options[0].sites, found.cheapest.sites if cost else 0
    most = max(4 * fewest, 20, 2 * best)
    assert 0.75 * most < found.options[-1].sites <= most
    assert fewest == 2 or rw.plan(D, tau=tau, sites=fewest - 1).n is None
    for sites, n in (found.options[0], found.options[-1]):
        assert rw.plan(D, tau=tau, sites=sites).n == n


@pytest.mark.parametrize(
    ("n_o", "c", "small"), [(30, 2, False), (29, 4, True), (58, 1, True), (60, 1, False)]
)
def test_a_design_in_participants(n_o, c, small):
    design = rw.SequentialDesign(3, c, (0.5, 1))
    summary = summarise(design, Method("point"), 0.8, n_o, 2)
    assert [look.n for look in summary.looks] == [n_o * c / 2, n_o * c]
    assert summary.cautions == ["small_sample"] * small
    expected = stats.norm.cdf(3 * c**0.5 - Z), ((Z + stats.norm.ppf(0.8)) / 3) ** 2
    assert (summary.fixed_power, summary.fixed_c) == pytest.approx(expected)
    restored = rw.SequentialDesign(3, summary.restored_c, (0.5, 1))
    assert restored.characteristics("point").success == pytest.approx(0.8)
    strong = summarise(rw.SequentialDesign(9, c, (0.5, 1)), Method("point"), 0.8, n_o, 2)
    assert (strong.fixed_c, strong.restored_c) == (10 / n_o, 10 / n_o)


@pytest.mark.parametrize(
    "study",
    [
        RAW,
        Study.from_estimate(-1.2, 0.2, 100),
        Study.from_z(2.1, 20),
        Study.from_z(6, 20),
        Study.from_t(2.4, 18, groups=2),
        Study.from_t(-7, 18, groups=2),
        Study.from_estimate(0.5, 0.2, 20, df=18),
    ],
)
@pytest.mark.parametrize("n", [10, 40, 150])
def test_a_forecast_parts_the_track_record_where_the_conclusion_changes(study, n):
    c, sign = n / study.n, math.copysign(1, study.z)

    def is_open(z):
        later = Study.from_z(sign * z, n)
        if study.effect.name == "estimate":
            df, se = study.df and n - 2, 0.2 / c**0.5
            t = stats.t.isf(stats.norm.sf(z), df) if df else z
            later = Study.from_estimate(sign * t * se, se, n, df=df)
        return (z >= Z or rw.compare(study, later).conclusion == "inconclusive") - 0.5

    def above(z):
        size, absent = abs(study.z), 9 / (abs(study.z) ** 3 + 9)
        real = stats.norm.sf(z, c**0.5 * size * 2 / 3, math.sqrt(1 + c * (0.58 * size) ** 2))
        return absent * stats.norm.sf(z) + (1 - absent) * real

    edge = optimize.bisect(is_open, -3, 3, xtol=1e-3)
    forecast = rw.plan_for_budget(study, n).forecast
    assert forecast == pytest.approx((above(Z), 1 - above(edge), above(edge) - above(Z)), abs=1e-3)
