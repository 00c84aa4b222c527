"""Two results on one scale: which pairs compare, and with what effect, precision and sign."""

import math

import pytest
from scipy import optimize, stats

import repwidgets as rw
from repwidgets import Method, Study
from repwidgets.studies.comparison import Mismatch, in_other_units

Z = stats.norm.isf(0.025)
D = Study.from_t(3, 98, groups=2)
R = Study.from_correlation(0.3, 103)
BARE = Study.from_z(3, 103)
PHI = Study.from_chi2(9, 100)
RAW = Study.from_estimate(0.6, 0.2, 100)
PAIRED = Study.parse("paired t(99) = 3")
SITES = {"sites": 6, "tau": 0.1}


def ratio(value, se, name="odds ratio", n=400, **options):
    limits = (value * math.exp(k * Z * se) for k in (-1, 1))
    return Study.from_ci(*limits, n, ratio=name, estimate=value, **options)


def t_of(z, df):
    return stats.t.isf(stats.norm.sf(z), df)


def r_of(t, df):
    return t / math.sqrt(t * t + df)


@pytest.mark.parametrize(
    ("original", "later", "name", "value", "c"),
    [
        (D, Study.from_z(2, 25), "d", t_of(2, 23) * 0.4, 0.25),
        (D, Study.from_t(2, 98, groups=(20, 80)), "d", 0.5, 0.64),
        (D, Study.from_cohens_d(0.4, 200), "d", 0.4, 2),
        (Study.from_t(3, 98, groups=(20, 80)), Study.from_cohens_d(0.4, 128), "d", 0.4, 2),
        (Study.from_t(3, 98, groups=(20, 80)), Study.from_t(2, 98), "d", 0.5, 1),
        (PAIRED, Study.from_t(2, 24), "dz", 0.4, 0.25),
        (R, Study.from_z(2, 28), "r", math.tanh(0.4), 0.25),
        (R, Study.from_p(0.02, 28), "r", r_of(stats.t.isf(0.01, 26), 26), 0.25),
        (R, Study.from_t(2, 26), "r", r_of(2, 26), 0.25),
        (
            Study.from_correlation(0.3, 103, groups=2),
            Study.from_t(2, 26, groups=2),
            "r",
            r_of(2, 26),
            0.25,
        ),
        (BARE, Study.from_p(0.02, 28), "r", math.tanh(stats.norm.isf(0.01) / 5), 0.25),
        (BARE, Study.from_p(0.02, 28, df=26), "r", r_of(stats.t.isf(0.01, 26), 26), 0.25),
        (BARE, Study.from_t(2, 26, groups=2), "r", r_of(2, 26), 0.25),
        (BARE, Study.from_chi2(7, 28), "r", 0.5, 0.25),
        (PHI, Study.from_z(2, 25), "φ", 0.4, 0.25),
        (PHI, Study.from_counts(30, 20, 20, 30), "φ", 0.2, 1),
        (RAW, Study.from_estimate(0.2, 0.1, 400), "estimate", 0.2, 4),
        (RAW, Study.parse("b = 0.25, SE = 0.1, t(398) = 2.5"), "estimate", 0.25, 4),
        (ratio(2, 0.2), Study.from_counts(30, 20, 20, 30), "odds ratio", 2.25, 0.24),
        (
            ratio(2, 0.2, "risk ratio"),
            Study.from_counts(30, 20, 20, 30),
            "risk ratio",
            1.5,
            12 / 13,
        ),
    ],
)
def test_the_effect_and_the_precision_on_the_originals_scale(original, later, name, value, c):
    outcome = rw.compare(original, later, direction="same")
    assert (outcome.effect.name, outcome.evidence.mismatch) == (name, None)
    assert (outcome.effect.value, outcome.c) == pytest.approx((value, c), rel=1e-6)


@pytest.mark.parametrize(
    ("original", "later", "why", "has_effect"),
    [
        (D, Study.from_p(0.01, 200, bound=True), Mismatch.BOUND, False),
        (Study.from_p(0.01, 100, bound=True), D, Mismatch.BOUND, True),
        (D, PAIRED, Mismatch.DESIGN, True),
        (PAIRED, D, Mismatch.DESIGN, True),
        (R, D, Mismatch.DESIGN, True),
        (Study.from_correlation(0.3, 103, groups=2), PAIRED, Mismatch.DESIGN, True),
        (D, R, Mismatch.SCALE, True),
        (R, PHI, Mismatch.SCALE, True),
        (BARE, RAW, Mismatch.SCALE, True),
        (BARE, Study.from_chi2(30, 30), Mismatch.SCALE, True),
        (PHI, D, Mismatch.SCALE, True),
        (RAW, D, Mismatch.SCALE, True),
        (RAW, Study.parse("t(98) = 2.5, d = 0.5, 95% CI [0.1, 0.9]"), Mismatch.SCALE, True),
        (RAW, BARE, Mismatch.SCALE, False),
        (ratio(2, 0.2), ratio(2, 0.2, "risk ratio"), Mismatch.SCALE, True),
        (ratio(2, 0.2, "risk ratio"), Study.from_p(0.01, 100), Mismatch.SCALE, False),
        (RAW, Study.from_estimate(6, 2, 100), Mismatch.UNITS, True),
    ],
)
def test_pairs_that_do_not_compare(original, later, why, has_effect):
    outcome = rw.compare(original, later, direction="same")
    assert (outcome.evidence.mismatch, math.isfinite(outcome.effect.value)) == (why, has_effect)
    assert math.isnan(outcome.q_p)
    assert ("designs_differ" in outcome.cautions) == (why == Mismatch.DESIGN and original != R)


@pytest.mark.parametrize(("n_o", "n_r"), [(8, 20), (20, 8), (900, 900)])
def test_other_units_need_more_than_chance_and_a_factor_of_three(n_o, n_r):
    least, most = stats.f.ppf([0.001, 0.999], n_r, n_o)
    least, most = min(least, 1 / 3), max(most, 3)
    found = [
        in_other_units(Study.from_estimate(1, 2, n_o), Study.from_estimate(1, x**0.5, n_r), 4)
        for x in (0.99 * least, 1.01 * least, 0.99 * most, 1.01 * most)
    ]
    assert found == [True, False, False, True]


@pytest.mark.parametrize("sign_o", [1, -1])
@pytest.mark.parametrize("sign_r", [1, -1])
@pytest.mark.parametrize("direction", [None, "same", "opposite"])
@pytest.mark.parametrize("is_ratio", [False, True])
def test_a_given_direction_turns_the_effect(sign_o, sign_r, direction, is_ratio):
    def study(value, se, n):
        return ratio(math.exp(value), se, n=n) if is_ratio else Study.from_estimate(value, se, n)

    sign = {None: sign_r, "same": sign_o, "opposite": -sign_o}[direction]
    original, later = study(sign_o * 0.6, 0.2, 100), study(sign_r * 0.25, 0.1, 400)
    outcome = rw.compare(original, later, direction=direction, heterogeneity=0.5)
    effect, sd = outcome.effect, math.sqrt(0.04 + 0.01 + 2 * 0.02)
    found = [effect.lower, effect.value, effect.upper, *outcome.prediction]
    expected = [sign * 0.25 + k * 0.1 for k in (-Z, 0, Z)]
    expected += [sign_o * 0.6 + k * sd for k in (-Z, Z)]
    assert list(map(math.log if is_ratio else float, found)) == pytest.approx(expected)
    assert outcome.q_p == pytest.approx(2 * stats.norm.sf(abs(sign * 0.25 - sign_o * 0.6) / sd))
    assert (outcome.opposite, outcome.success) == (sign != sign_o, sign == sign_o)
    assert outcome.evidence.turned == ("overruled" in outcome.cautions) == (sign != sign_r)
    margin = optimize.brentq(lambda x: stats.norm.sf([Z - x, Z + x]).sum() - 1 / 3, 0, 3) * 0.2
    p = stats.norm.cdf((sign * sign_o * 0.25 - margin) / 0.1)
    assert outcome.evidence.ruling_out.p == pytest.approx(p, rel=1e-6, abs=0)
    assert (math.log if is_ratio else float)(outcome.evidence.margin) == pytest.approx(
        sign_o * margin
    )


def test_an_effect_that_is_not_compared_turns_only_if_it_has_no_sign():
    assert rw.compare(RAW, D, direction="opposite").effect.value == pytest.approx(0.6)
    assert rw.compare(RAW, PHI, direction="opposite").effect.value == pytest.approx(-0.3)


def test_each_estimated_deviation_widens_the_prediction_of_d():
    outcome = rw.compare(D, Study.from_t(1, 23))
    sd = 0.2 * math.sqrt(1 + 4 + 9 / 196 + 9 / 46)
    assert outcome.prediction == pytest.approx((0.6 - Z * sd, 0.6 + Z * sd))
    raw = rw.compare(
        Study.from_estimate(0.6, 0.2, 100, df=98), Study.from_estimate(1, 0.4, 25, df=23)
    )
    assert raw.q_p == pytest.approx(2 * stats.norm.sf(0.4 / 0.2**0.5))


@pytest.mark.parametrize(("margin", "used"), [(0.59, 0.59), (0.61, 0.6)])
def test_a_margin_is_never_more_than_the_originals_estimate(margin, used):
    method = Method("zero", "equivalence", margin=margin)
    evidence = rw.compare(RAW, Study.from_estimate(-0.1, 0.1, 400), refute=method).evidence
    assert (evidence.margin, evidence.capped) == (pytest.approx(used), used < margin)
    assert stats.norm.isf(evidence.ruling_out.p) == pytest.approx((used + 0.1) / 0.1)


@pytest.mark.parametrize(("p", "short"), [(0.049, True), (0.051, False)])
def test_a_result_below_the_prediction_interval_is_smaller_than_claimed(p, short):
    gap = stats.norm.isf(p / 2) * 2**0.5
    for z_r, otherwise in ((3, "confirmed"), (1, "inconclusive")):
        original, later = (Study.from_estimate(z, 1, 100) for z in (z_r + gap, z_r))
        outcome = rw.compare(original, later)
        assert outcome.conclusion == ("smaller than claimed" if short else otherwise)


def test_a_bound_never_refutes_and_gamma_is_the_methods():
    outcome = rw.compare(D, Study.from_p(0.9, 4000, bound=True), direction="opposite")
    assert not any(verdict.success for verdict in outcome.refutations.values())
    assert rw.compare(D, D, Method("normal", "replication_bf", gamma=0.3)).verdicts[
        "replication_bf"
    ].level == pytest.approx(0.3)


@pytest.mark.parametrize(
    ("original", "later", "value", "c"),
    [
        (D, Study.from_estimate(-0.3, 0.1, 600), -0.3, 4),
        (D, Study.from_estimate(0.3, 0.1, 600, df=5), 0.3, 4),
        (D, Study.parse("t(5) = -3, b = -0.3, SE = 0.1", 600), -0.3, 4),
        (D, Study.parse("d = 0.3, SE = 0.1", 600), 0.3, 4),
        (D, Study.from_ci(*stats.t.interval(0.95, 5, 0.3, 0.1), 600), 0.3, 4),
        (R, Study.from_estimate(0.4, 0.05, 600), 0.4, (0.1 * 8 / math.atanh(0.4)) ** 2),
        (R, Study.from_estimate(0, 0.05, 600), 0, 4),
        (ratio(2, 0.2), ratio(1.5, 0.1, n=2400), 1.5, 4),
    ],
)
def test_an_estimate_across_sites_has_its_own_error(original, later, value, c):
    is_ratio = original.effect.is_ratio
    outcome = rw.compare(original, later, sites=6, tau=math.exp(0.1) if is_ratio else 0.1)
    assert (outcome.effect.value, outcome.c) == pytest.approx((value, c))
    assert (outcome.replication.df, outcome.cautions) == (None if is_ratio else 5, ())


def test_on_sites_only_the_original_adds_its_heterogeneity():
    outcome = rw.compare(RAW, Study.from_estimate(0.3, 0.1, 600), **SITES)
    assert outcome.q_p == pytest.approx(2 * stats.norm.sf(0.3 / math.sqrt(0.04 + 0.01 + 0.01)))


@pytest.mark.parametrize(
    ("original", "later", "why", "on_people"),
    [
        (D, Study.from_t(3, 6, 600), Mismatch.SITES, False),
        (D, Study.from_t(3, 1, 600), Mismatch.SITES, False),
        (D, Study.from_t(3, 7, 600), Mismatch.SITES, True),
        (D, Study.from_z(3, 600), Mismatch.SITES, True),
        (D, Study.from_correlation(0.3, 600, df=5), Mismatch.SITES, False),
        (D, Study.from_estimate(0.3, 0.1, 600, df=598), Mismatch.SITES, True),
        (D, Study.from_counts(200, 100, 150, 150), Mismatch.SITES, True),
        (D, Study.from_p(0.01, 600, df=5, bound=True), Mismatch.BOUND, False),
        (D, ratio(2, 0.2), Mismatch.SCALE, False),
        (R, Study.from_estimate(-1, 0.1, 600), Mismatch.SCALE, False),
        (D, Study.from_estimate(30, 10, 600), Mismatch.UNITS, False),
    ],
)
def test_a_result_at_sites_that_does_not_compare(original, later, why, on_people):
    outcome = rw.compare(original, later, direction="same", **SITES)
    assert (outcome.evidence.mismatch, "test_on_people" in outcome.cautions) == (why, on_people)


def test_a_t_on_sites_loses_the_doubt_about_its_df():
    later = Study.from_t(3, 5, 600)
    assert later.doubts
    assert rw.compare(D, later, **SITES).cautions == ("not_compared",)
    assert rw.compare(D, D, sites=1, tau=0.1).cautions == ("sites_analysis",)


def test_a_later_result_takes_the_originals_unit_and_design():
    clusters = Study.from_t(3, 18, groups=2, unit="clusters")
    assert rw.compare(clusters, Study.from_t(2, 38)).replication.unit == "clusters"
    for original in (clusters, D):
        with pytest.raises(ValueError, match="same unit"):
            rw.compare(original, Study.from_t(2, 38, unit="schools"))
    later = rw.compare(PAIRED, Study.from_t(2, 38)).replication
    assert (later.n, later.unit, rw.compare(PAIRED, D).replication.unit) == (39, "pairs", D.unit)
    assert rw.compare(Study.from_t(3, 76, groups=4), Study.from_t(2, 96)).replication.n == 100


def test_a_replication_gives_its_unit_and_n_to_a_study_that_lacks_them():
    study = rw.Replication(Study.from_z(3), 40, unit="clusters").plan.study
    assert (study.n, study.unit) == (40, "clusters")
    named = Study.from_z(3, 40, unit="schools")
    for unit in ("participants", "clusters"):
        assert rw.Replication(named, 40, unit=unit).plan.study.unit == "schools"
    with pytest.raises(ValueError, match="41"):
        rw.Replication(named, 41)
    assert rw.Replication(Study(3.0, 103, r=0.3)).plan.study.z == pytest.approx(R.z)


@pytest.mark.parametrize(("sizes", "moved"), [((40, 60), False), ((39, 61), True)])
def test_a_look_in_another_ratio_counts_from_5_percent(sizes, moved):
    decision = rw.monitor(D, Study.from_t(1, 98, groups=sizes), 200)
    assert decision.c == pytest.approx(2 * (sizes[0] * sizes[1] / 2500 if moved else 1))


@pytest.mark.parametrize("sign", [1, -1])
def test_a_looks_bound_is_in_the_terms_of_its_own_test(sign):
    def bound(original, interim):
        decision = rw.monitor(original, interim, 203)
        return decision.boundary, decision.bound[2:]

    z, found = bound(Study.from_t(sign * 3, 98, groups=2), Study.from_z(sign, 25))
    assert found == pytest.approx((t_of(z, 23), 23, "d", t_of(z, 23) * 0.4))
    z, found = bound(Study.from_t(sign * 3, 98, groups=2), Study.from_t(sign, 23))
    assert found == pytest.approx((t_of(z, 23), 23, "d", t_of(z, 23) * 0.4))
    z, found = bound(Study.from_correlation(sign * 0.3, 103), Study.from_correlation(0.1, 28))
    r = math.tanh(z / 5)
    assert found == pytest.approx((r * math.sqrt(26 / (1 - r * r)), 26, "r", r))
    z, found = bound(Study.from_estimate(sign * 0.6, 0.2, 100), Study.from_z(sign, 25))
    assert found == pytest.approx((None, None, "estimate", z * 0.4))
    z, found = bound(Study.from_estimate(sign * 0.6, 0.2, 100), Study.from_estimate(1, 0.5, 25))
    assert found == pytest.approx((None, None, "estimate", z * 0.5))
    z, found = bound(Study.from_z(sign * 3, 103), Study.from_z(sign, 28))
    assert found == pytest.approx((None, None, "r", math.tanh(z / 5)))


def test_a_d_across_sites_is_read_by_its_own_interval():
    outcome = rw.compare(D, Study.parse("d = 0.3, 90% CI [0.1, 0.5]", 600), **SITES)
    se = 0.2 / stats.t.isf(0.05, 5)
    assert (outcome.effect.value, outcome.c) == pytest.approx((0.3, (0.2 / se) ** 2))
    assert outcome.p == pytest.approx(2 * stats.t.sf(0.3 / se, 5))


def test_a_study_that_was_not_reported_compares_as_a_z_value():
    assert rw.compare(D, Study(2, 25)).effect.value == pytest.approx(t_of(2, 23) * 0.4)
    assert rw.compare(D, Study(2, 25, r=0.4)).evidence.mismatch == Mismatch.SCALE
    assert rw.compare(D, Study(2, 600), **SITES).evidence.mismatch == Mismatch.SITES


def test_a_negative_printed_estimate_keeps_its_sign():
    effect = rw.compare(RAW, Study.parse("b = -0.25, SE = 0.1, t(398) = -2.5")).effect
    assert (effect.value, effect.upper) == pytest.approx((-0.25, 0.1 * t_of(Z, 398) - 0.25))
    later = Study.parse("b = -0.25, SE = 0.1, F(1, 398) = 6.25")
    assert rw.compare(RAW, later, direction="same").effect.value == pytest.approx(0.25)
