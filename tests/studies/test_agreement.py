"""Texts with several figures: which one decides, and how far the others may be from it."""

import math

import pytest
from scipy import stats

from repwidgets import Study
from tests.studies.test_doubts import check_reading, of_counts, of_interval
from tests.studies.test_output import z_of

T = z_of(2.5, 38)  # 2.39, with p = .0168


def of_p(p):
    return stats.norm.isf(p / 2)


def of_r(r, n):
    return z_of(r * math.sqrt((n - 2) / (1 - r**2)), n - 2)


@pytest.mark.parametrize(
    ("text", "warned"),
    [
        ("t(38) = 2.500, p = .017", False),
        ("t(38) = -2.500, p = .017", False),
        ("t(38) = 2.500, p = .020", False),
        ("t(38) = 2.500, p = .025", True),
        ("t(38) = 2.500, p = .0120", True),
        ("t(38) = -2.500, p = .983", True),
        ("t(38) = 2.500, p = .500", True),
        ("t(38) = 2.500, p < .500", False),
        ("t(38) = 2.500, p < .001", True),
        ("F(1, 38) = 6.250, p = .017", False),
        ("F(1, 38) = 6.250, p < .001", True),
        ("t(38) = 2.500, p = 1.7%", False),
        ("t(38) = 2.500, p = 1.1%", True),
        ("t(38) = 2.500, p = 2.6%", True),
        ("t(38) = 2.500, p = .001", True),
        ("t(38) = 2.500, p = 1.70", True),
        ("t(38) = 2.500, d = 0.79, n = 40", False),
        ("t(38) = 2.500, d = 0.30, n = 40", True),
        ("paired t(38) = 2.500, dz = 0.10", True),
        ("paired t(38) = 2.500, d = 0.10", False),
        ("t(38) = 2.500, ηp² = .141", False),
        ("t(38) = 2.500, ηp² = .020", True),
        ("t(38) = 2.500, η² = .020", False),
        ("t(38) = 2.500, R² = .60", False),
        ("t(38) = -2.500, r = -.376", False),
        ("t(38) = 2.500, r = .70", True),
        ("t(38) = 2.500, b = 0.500, SE = 0.200", False),
        ("t(38) = -2.500, b = -0.500, SE = 0.200", False),
        ("t(38) = 2.500, b = 0.500, SE = 0.100", True),
        ("t(38) = 2.500, b = 0.500, 95% CI [0.095, 0.905]", False),
        ("t(38) = 2.500, b = 0.500, 95% CI [0.300, 0.700]", True),
        ("t(38) = 2.500, b = 0.500, 95% CI [-0.100, 1.100]", True),
        ("t(38) = 2.500, b = 1.500, 95% CI [0.095, 0.905]", True),
    ],
)
def test_a_statistic_decides_and_the_other_figures_check_it(text, warned):
    study = Study.parse(text)
    assert abs(study.z) == pytest.approx(T)
    assert bool(study.doubts) == warned, study.doubts


@pytest.mark.parametrize("z", [1.0, 2.0, 4.0, 6.0, 8.0])
@pytest.mark.parametrize("share", [-1.3, -0.8, 0.8, 1.3])
def test_the_allowance_for_another_test_grows_with_z(z, share):
    allowance = 0.03 + 0.03 * z + 0.004 * max(z - 3, 0) ** 3
    own, other = sorted((z, z + abs(share) * allowance), reverse=share < 0)
    study = Study.parse(f"χ²(1) = {own**2:.5f}, p = {2 * stats.norm.sf(other):.5e}")
    assert study.z == pytest.approx(own, abs=1e-5)
    assert bool(study.doubts) == (abs(share) > 1)


@pytest.mark.parametrize(
    ("text", "z", "doubt"),
    [
        # An interval and a p-value may each come from t or from z, if the sample is small.
        ("b = 1.000, 95% CI [0.2313, 1.7687], p = .0171, n = 12", of_p(0.0171), ""),
        ("b = 1.000, 95% CI [0.4429, 1.5571], p = .0025, n = 12", of_p(0.0025), ""),
        ("b = 1.000, SE = 0.250, p = .0025, n = 12", of_p(0.0025), ""),
        ("b = -1.000, SE = 0.250, p = .0025, n = 12", -of_p(0.0025), ""),
        ("b = 0.5000, SE = 0.2000, p = .0124", 2.5, ""),
        ("b = 0.5, SE = 0.2, p = .0201", of_p(0.0201), ""),
        ("b = 0.5, 95% CI [0.1, 0.9], p = .0201", of_p(0.0201), ""),
        ("OR = 1.5, 95% CI [1.1, 2.1], p = .0201", of_p(0.0201), ""),
        ("OR = 0.7, 95% CI [0.5, 0.9], p = .0071", -of_p(0.0071), ""),
        ("r = -.4, n = 40, p = .0201", -of_p(0.0201), ""),
        ("d = -0.8, n = 40, p = .0201", -of_p(0.0201), ""),
        ("t = -2.4, n = 40, p = .0201", -of_p(0.0201), ""),
        ("r = .4, R² = .14062, n = 40", of_r(0.375, 40), ""),
        ("r = .375, R² = .60, n = 40", of_r(0.375, 40), ""),
        ("b = 0.02, SE = 0.01, p < .005", of_p(0.005), "taken from the bound on p"),
        ("b = 0.02, SE = 0.01", 2, "So few digits"),
        ("b = 0.04, SE = 0.02", 2, ""),
        ("b = 0.04, SE = 0.02, p < .038", of_p(0.038), "taken from the bound on p"),
        ("b = 0.500, SE = 0.200, p < .05", 2.5, ""),
        ("b = 0.500, SE = 0.200, p < .0124", 2.5, ""),
        ("b = 0.500, SE = 0.200, p > .01", 2.5, ""),
        ("b = 0.0, 95% CI [-0.5, 0.5], p = .99", 0, ""),
        ("z = 6.00, p = .001", 6, ""),
        ("z = 6.00, p < .001", 6, ""),
        ("z = 2.50, p < .00001", 2.5, "gives z > 4.42"),
        ("z = 2.50, r = .35, n = 50", 2.5, ""),
        ("z = -5.00, r = -.79, n = 40", -5, ""),
        ("z = 14.0, n = 25", 14, ""),
        ("z = 15.5, n = 25", 15.5, "implausibly large"),
        ("b = 0.300** (2.50)", 2.5, ""),
        ("b = 0.300** (0.120)", 2.5, ""),
        ("b = 0.300* (0.170)", 0.3 / 0.17, ""),
        ("b = 0.000 (0.120)", 0, ""),
        ("b = 0.380 (2.50), z = 2.50", 2.5, ""),
        ("The effect was 0.380 (0.110)", 0.38 / 0.11, "taken as the standard error"),
        ("OR = 4.00, SE = 0.35, 95% CI [2.00, 8.00]", of_interval(1, 3), ""),
        ("b = 0.300, SE = 0.102, 95% CI [0.100, 0.500]", of_interval(1, 5), ""),
        ("b = 0.30, 95% CI [-0.20 -0.80]", of_interval(-2, 8), ""),
        ("The difference in means was 0.30, 95% CI [0.10, 0.50]", of_interval(1, 5), ""),
        ("hazard ratio for death, 4.00; 95% CI, 2.00 to 8.00", of_interval(1, 3), ""),
        ("30/50 vs 18/50, p = .027", of_counts(30, 20, 18, 32), ""),
        ("30/50 vs 18/50, p = .016", of_counts(30, 20, 18, 32), ""),
        ("10/20 vs 16/80, p = .014", of_counts(10, 10, 16, 64), ""),
        ("60% vs 36%, n1 = 500, n2 = 100", of_counts(300, 200, 36, 64), "shares of groups"),
        ("36% vs 60%, n1 = 100, n2 = 500", -of_counts(300, 200, 36, 64), "shares of groups"),
        ("0/50 vs 18/50", -of_counts(0, 50, 18, 32), ""),
        ("30/50 vs 48/50", -of_counts(30, 20, 48, 2), ""),
    ],
)
def test_without_a_statistic_the_most_precise_figure_decides(text, z, doubt):
    check_reading(text, z, doubt)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("b = 1.000, 95% CI [0.4429, 1.5571], p = .05, n = 12", "p = .05"),
        ("b = 1.000, SE = 0.250, p = .0025, n = 2000", "p = .0025"),
        ("b = 0.500, SE = 0.200, p = .000001", "p = .000001"),
        ("z = 6.00, p = .002", "p = .002"),
        ("z = 9.50, p > .05", "p > .05"),
        ("30/50 vs 18/50, p = .08", "p = .08"),
        ("10/20 vs 16/80, p = .06", "p = .06"),
        ("r = .40, p = .02", "sample size"),
        ("p = 1.70", "between 0 and 1"),
        ("η² = 1.20, n = 40", "below 1"),
        ("Fisher's z = 0.55, n = 40", "r = 0.501"),
        ("Levene's test, F(1, 38) = 6.25", "tests an assumption"),
        ("t(38) = 2.5 and t(38) = 1.5", r"t\(38\) = 2.5.*t\(38\) = 1.5"),
        ("t(38) = 2.5, n = 20", "too few for 38"),
        ("mean 4.10, 95% CI [3.50, 4.70]", "none of the forms"),
    ],
)
def test_figures_that_settle_nothing_are_refused(text, reason):
    with pytest.raises(ValueError, match=reason):
        Study.parse(text)


@pytest.mark.parametrize(
    ("text", "given", "n", "groups"),
    [
        ("t(21) = 3.300, d = 0.704", {}, 22, 1),
        ("t(21) = -3.300, d = 0.704", {}, 22, 1),
        ("t(21) = 3.300, d = -0.704", {}, 22, 1),
        ("t(21) = 3.300, d = 0.704, n = 22", {}, 22, 1),
        ("t(21) = 3.300, d = 0.710", {}, 23, 2),
        ("independent samples t(21) = 3.300, d = 0.704", {}, 23, 2),
        ("z = 2.50, n = 20 per group", {"n": 60}, 60, 3),
        ("z = 2.50, n = 20 per group", {}, 40, 2),
        ("t(57) = 2.50, n = 20 per group", {}, 60, 3),
        ("t(56) = 2.50, n = 29 per group", {}, 58, 2),
        ("z = 2.50, three groups, n = 20 per group", {}, 60, 3),
        ("z = 2.50, between-subjects, n = 40", {}, 40, 2),
        ("t(38) = 2.50, within-subjects", {}, 39, 1),
        ("t(38) = 2.50, within-subjects and between-subjects factors", {}, 40, 2),
        ("t = 2.50, n = 40", {}, 40, 2),
        ("paired t = 2.50, n = 40", {}, 40, 1),
    ],
)
def test_the_sample_of_a_text(text, given, n, groups):
    study = Study.parse(text, **given)
    assert (study.n, study.design.groups) == (n, groups)
    assert study.df in (None, n - groups)


@pytest.mark.parametrize(
    ("text", "sizes"),
    [
        ("t(38) = 2.5, n1 = 10, n2 = 30", (10, 30)),
        ("t(38) = 2.5, N = 40, n1 = 10, n2 = 30", (10, 30)),
        ("t(38) = 2.5, n1 = 100, n2 = 70", None),
        ("t(38) = 2.5, n1 = 10, n2 = 20", None),
        ("t(38) = 2.5, N = 70, n1 = 10, n2 = 30", None),
        ("OR = 2.67, 95% CI [1.00, 7.10], 10/20 vs 16/80", (20, 80)),
    ],
)
def test_the_groups_sizes_count_if_they_fit_the_test(text, sizes):
    assert (Study.parse(text).design.sizes or None) == sizes


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("b = 0.5, SE = 0.2, p = .0201", 0.5),
        ("b = 0.5, 95% CI [0.1, 0.9], p = .0201", 0.5),
        ("OR = 1.5, 95% CI [1.1, 2.1], p = .0201", 1.5),
        ("OR = 1.5, 95% CI [1.1, 2.1], z = 2.324", 1.5),
        ("d = 0.8, n = 40, p = .0201", 2 * stats.t.isf(0.01005, 38) / math.sqrt(40)),
    ],
)
def test_the_effect_is_kept_where_another_figure_decides(text, value):
    assert Study.parse(text).effect.value == pytest.approx(value)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("F(2, 57) = 4.10, p = .02. The contrast gave t(57) = 2.50.", [z_of(2.5, 57)]),
        ("F(2, 57) = 4.10, p = .02. The contrast gave F(1, 57) = 6.25.", [z_of(2.5, 57)]),
        ("t(38) = 2.5; t(38) = 1.5. Then t(57) = 2.5.", [T, z_of(1.5, 38), z_of(2.5, 57)]),
    ],
)
def test_a_paragraph_gives_each_of_its_focused_tests(text, expected):
    assert [study.z for study in Study.parse_all(text)] == pytest.approx(expected)


@pytest.mark.parametrize(
    "text",
    [
        "z = -2.3, p = .021",
        "t = -2.3, p = .021",
        "b = -0.5, z = -2.3, p = .021",
        "r = -.4, R² = .123, n = 43",
        "d = -0.7, η² = .123, n = 43",
    ],
)
def test_a_minus_sign_is_kept_where_a_figure_without_one_decides(text):
    study = Study.parse(text)
    assert study.signed
    assert study.z == pytest.approx(-2.33, abs=0.03)


@pytest.mark.parametrize(
    ("sample", "n"),
    [
        ("n = 40, 2 x 2 design", 40),
        ("n = 40, 2 × 2 design", 40),
        ("n = 40, 2 groups", 40),
        ("N = 120, 60 women", 120),
        ("n = 40, 3 outliers removed", 40),
        ("N = 80, n = 12 excluded", 80),
        ("*N* = 1,080 (women, *n* = 645)", 1080),
        ("N = 80, with controls (n = 40)", 80),
        ("N = 20, n = 22", 42),
        ("n = 22, n = 20", 42),
        ("n = 20, 22", 42),
        ("n = 20, 22, 95% CI [-0.12, 1.12]", 42),
        ("n = 20, 22 respectively", 42),
        ("n = 20 and 22 patients", 42),
        ("n = 20, 22 p = .118", 42),
        ("n = 20 vs 22 in the control group", 42),
    ],
)
def test_a_number_after_n_is_a_group_only_if_it_counts_nothing_else(sample, n):
    assert Study.parse(f"d = 0.50, {sample}").n == n


@pytest.mark.parametrize(
    "sample",
    [
        "n = 20, 22, 24",
        "n = 20, 22 and 24",
        "n = 20 and 22 mice",
        "N = 60 and 120 trials",
        "n = 60 & 2 sessions",
        "n = 40 and 12 participants withdrew",
        "n = 40, 2019",
        "N = 120, 60 patients",
        "N = 120, 60 in the treatment group",
        "N = 4 × 20",
    ],
)
def test_a_size_that_other_numbers_leave_open_is_asked_for(sample):
    with pytest.raises(ValueError, match="needs the total"):
        Study.parse(f"d = 0.50, {sample}")
