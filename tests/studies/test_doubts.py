"""Where a reading turns from plain to doubtful, and from doubtful to refused."""

import math

import pytest
from scipy import stats

from repwidgets import Study
from tests.studies.test_output import tabs, z_of
from tests.tables.test_forms import read

Z = stats.norm.isf(0.025)


def of_interval(lower, upper):
    return (lower + upper) / (upper - lower) * Z


def check_reading(text, z, doubt):
    study = Study.parse(text)
    assert study.z == pytest.approx(z, abs=0.02)
    assert doubt in " ".join(study.doubts)
    assert bool(study.doubts) == bool(doubt), study.doubts


def of_counts(*cells):
    return math.sqrt(stats.chi2_contingency([cells[:2], cells[2:]], correction=False)[0])


@pytest.mark.parametrize(
    ("text", "z", "doubt"),
    [
        ("b = -3.10, 95% CI [-5.20 -1.00]", of_interval(-5.2, -1), ""),
        ("b = 0.300, 95% CI [0.100, 0.500]", of_interval(1, 5), ""),
        ("b = 0.330, 95% CI [0.100, 0.500]", of_interval(1, 5), ""),
        ("b = 0.270, 95% CI [0.100, 0.500]", of_interval(1, 5), ""),
        ("b = 0.350, 95% CI [0.100, 0.500]", of_interval(1, 5), "far from its interval's middle"),
        ("b = 0.250, 95% CI [0.100, 0.500]", of_interval(1, 5), "far from its interval's middle"),
        ("b = 11.0, 95% CI [10.0, 12.0]", 11 * Z, ""),
        ("b = 1.50, 95% CI [1.00, 2.25]", of_interval(1, 2.25), "interval"),
        ("b = 1.41, 95% CI [1.10, 1.81]", of_interval(1.1, 1.81), "as a ratio would"),
        ("OR = 4.00, 95% CI [2.00, 8.00]", 2 * Z, ""),
        ("OR = 4.40, 95% CI [2.00, 8.00]", 2 * Z, ""),
        ("OR = 5.00, 95% CI [2.00, 8.00]", 2 * Z, "far from its interval's middle"),
        ("b = 0.30, 95% CI [0.50, 0.10]", of_interval(1, 5), "limits are reversed"),
        ("4.00 (2.00 to 8.00)", 2 * Z, "taken as a ratio with its 95%"),
        ("0.20 (-0.10 to 0.50)", of_interval(-1, 5), "taken as a difference with its 95%"),
        ("The estimate was 2.70, SE = 0.30", 9, ""),
        ("The estimate was 3.30, SE = 0.30", 11, "not one group's mean"),
        ("The estimate was -33.0, SE = 3.00", -11, "not one group's mean"),
        ("b = 3.30, SE = 0.30", 11, ""),
        ("slope = 0.380 ± 0.110", 0.38 / 0.11, "taken as a standard error"),
        ("slope = 0.380 ± 0.110 (SE)", 0.38 / 0.11, ""),
        ("b = 0.380 (0.110)", 0.38 / 0.11, "taken as the standard error"),
        ("b = -0.380 (-2.50)", -2.5, ""),
        ("b = 0.380 (2.50), p = .012", 2.5, ""),
        ("In 2019 the difference of 0.380 in wave 2 (SE = 0.110) held", 0.38 / 0.11, ""),
        ("The difference in means was 0.300 (95% CI 0.100 to 0.500)", of_interval(1, 5), ""),
        ("It fell by 3.00 percentage points (95% CI 1.00 to 5.00)", of_interval(1, 5), ""),
        ("b = 0.500, 95% CI [0.048, 0.952], p = .034, n = 11", stats.norm.isf(0.017), ""),
        ("30/50 vs 18/50, p = .016", of_counts(30, 20, 18, 32), ""),
        ("9/10 vs 4/10, p = .019", of_counts(9, 1, 4, 6), ""),
        ("50/50 vs 45/50", of_counts(50, 0, 45, 5), ""),
        ("60% vs 36%, n1 = 50, n2 = 100", of_counts(30, 20, 36, 64), "groups of 50 and 100"),
        ("p = 1.2%", stats.norm.isf(0.006), ""),
        ("t stat = 2.50", 2.5, "t was taken as z"),
        ("t = 2.50, n = 40", z_of(2.5, 38), ""),
        ("t = 2.50, df = 38", z_of(2.5, 38), ""),
        ("r = .30, df = 48", math.atanh(0.3) * 47**0.5, ""),
        ("t(38) = 2.50, z = 2.39", z_of(2.5, 38), ""),
        ("t(38) = 2.50, p = .30", z_of(2.5, 38), "p-value gives z = 1.04"),
        ("t(38) = 2.50, p > .05", z_of(2.5, 38), "z < 1.96"),
        ("z = 2.50, r = .60, n = 100", 2.5, "r gives z = 6.60"),
        ("z = 2.50, r = .10, n = 100", 2.5, "r gives z = 0.99"),
    ],
)
def test_a_text_is_read_with_just_this_doubt(text, z, doubt):
    check_reading(text, z, doubt)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("b = 0.60, 95% CI [0.10, 0.50]", "lies outside"),
        ("OR = 1.50, SE = 0.20", "on two scales"),
        ("30/50 vs 18/50, n = 90", "add up to 100"),
        ("30/50 vs 18/50, p = .50", "p = .50"),
        ("30/50 vs 18/50, p = .0001", "p = .0001"),
        ("t = 2.50", r"degrees of freedom, as in .*, or give n\."),
        ("t = 2.50, df = 38, df = 20", "df = 20|“20”"),
        ("60% (n = 30) vs 36% (n = 18)", "needs the groups' sizes"),
        ("60% (n1 = 30) vs 36% (n2 = 18)", "needs the groups' sizes"),
        ("p = .000", r"p < 0\.001"),
        ("p = .01, p = .04", "p = .01.*p = .04"),
        ("Fisher's z = 0.35", "Fisher"),
        ("5.2 ± 1.9 vs 6.4 ± 1.8, n = 52", "unclear if 1.9 and 1.8 are standard deviations"),
        ("pre (M = 5.2, SD = 1.9), post (M = 6.4, SD = 1.8), n = 26", "paired means"),
    ],
)
def test_a_text_is_refused_for_this_reason(text, reason):
    with pytest.raises(ValueError, match=reason):
        Study.parse(text)


@pytest.mark.parametrize(
    ("text", "n", "groups"),
    [
        ("t(21) = 3.30, d = 0.70", 22, 1),
        ("t(21) = -3.30, d = -0.70, n = 22", 22, 1),
        ("t(21) = 3.30, d = 1.38", 23, 2),
        ("t(21) = 3.30, d = 0.74", 23, 2),
        ("t(21) = 3.30, d = 0.70, n = 23", 23, 2),
        ("t(400) = 0.10, d = 0.01", 402, 2),
        ("t(76) = 2.50, n = 20 per group", 80, 4),
        ("z = 2.50, n = 20 per group", 40, 2),
        (tabs("|t|df|p\nmood|2.5|35.4|.017"), None, 2),
        (tabs("n1|n2|t|df|p\n10|30|2.5|38|.017"), 40, 2),
        (
            tabs("|Df|Sum Sq|F value|Pr(>F)\nsex|1|25.0|6.25|.015\ndose|2|8.0|1.00|.375\n")
            + tabs("sex:dose|2|8.0|1.00|.375\nResiduals|54|216.0||"),
            60,
            6,
        ),
    ],
)
def test_the_design_follows_from_the_numbers(text, n, groups):
    study = Study.parse(text)
    assert (study.n, study.design.groups) == (n, groups)


def test_a_table_of_coefficients_takes_its_df_from_n():
    table = tabs("|B|SE|t|p\n(Constant)|4.200|.400|10.50|.000\nsleep|.500|.200|2.50|.022")
    assert Study.parse(table, 20).df == 18


def test_a_footnote_makes_a_tables_p_one_sided():
    table = tabs("|t|df|p\nmood|2.5|38|.008")
    assert not Study.parse(f"{table}\nNote. The test is one-tailed.").doubts


@pytest.mark.parametrize(
    ("spread", "warned"), [(1.3, False), (1.5, True), (0.8, False), (0.7, True)]
)
def test_a_contrast_warns_if_the_pooled_spread_is_not_that_of_its_groups(spread, warned):
    study = Study.from_contrast([4, 4.7, 5.2], [spread, 1, spread], [18] * 3, [-1, 0, 1])
    assert bool(study.doubts) == warned  # the two standard errors are a tenth apart


@pytest.mark.parametrize(
    ("text", "z", "n"),
    [
        ("ai,bi,ci,di / 30,20,0,40", of_counts(30, 20, 0, 40), 90),
        ("events1,n1,events2,n2 / 0,50,18,40", -of_counts(0, 50, 18, 22), 90),
        ("ai,bi,ci,di / 30,0,18,0", math.nan, None),
        ("estimate,se,chi2,df / -0.75,0.30,6.25,1", -2.5, None),
        ("value,df,p / 2.5,38,0.017", z_of(2.5, 38), 40),
        ("value,df,p / 6.25,1,0.012", 2.5, None),
        ("estimate,type,n / 0.8,d,40", z_of(0.8 * 10**0.5, 38), 40),
        ("estimate,type,se / 0.800,d,0.320", 2.5, None),
        ("p,two_tailed / 0.03,no", stats.norm.isf(0.03), None),
        ("p,two_tailed / 0.03,yes", stats.norm.isf(0.015), None),
        ("p,one_tailed / 0.03,no", stats.norm.isf(0.015), None),
        ("d,n,paired / 0.8,40,no", z_of(0.8 * 10**0.5, 38), 40),
        ("d,n1,paired / 0.5,30,yes", z_of(0.5 * 30**0.5, 29), 30),
        ("d,n,n1,n2 / 0.8,40,10,30", z_of(0.8 * 7.5**0.5, 38), 40),
        ("dz,n,groups / 0.5,30,2", math.nan, 30),
        ("z,n,unit / 2.5,50,patients", 2.5, 50),
        ("r,n / 0.3,50.4", math.atanh(0.3) * 47**0.5, 50),
        ("t,df1,df2 / 2.5,1,38", z_of(2.5, 38), 40),
    ],
)
def test_a_row_gives_this_z_and_n(text, z, n):
    row = read(text).iloc[0]
    assert row.t_o == pytest.approx(z, abs=2e-3, nan_ok=True)
    assert bool(row.problem) == math.isnan(z)
    assert n is None or row.n_o == n


@pytest.mark.parametrize(
    "text",
    [
        "60% vs 36%",
        "M = 5.2 (SD = 1.9) vs M = 6.4 (SD = 1.8)",
        "r = .30",
        "d = 0.8",
        "t = 2.50",
        "F = 6.25",
    ],
)
def test_the_example_in_a_refusal_is_read(text):
    with pytest.raises(ValueError, match="as in") as refusal:
        Study.parse(text)
    example = str(refusal.value).partition("as in ")[2].removesuffix(".")
    assert Study.parse(example.removesuffix(", or give n")).z


@pytest.mark.parametrize("result", ["t(38) = 2.5", "d = 0.91287"])
def test_the_groups_outrank_an_n_from_before_exclusions(result):
    study = Study.parse(f"{result}, N = 50, n1 = 10, n2 = 30")
    assert (study.n, study.design.sizes) == (40, (10, 30))
    assert (study.t, study.effect.value) == pytest.approx((2.5, 0.91287), abs=1e-4)
