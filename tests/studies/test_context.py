"""The words around a figure say what it is, and whether it is the result."""

import math

import pytest

from repwidgets import Study
from tests.studies.test_agreement import T, of_p
from tests.studies.test_doubts import check_reading, of_counts, of_interval
from tests.studies.test_output import tabs, z_of
from tests.tables.test_forms import read

LONG = "Across the whole of the period that we had set aside for this part of the work, "


@pytest.mark.parametrize(
    ("text", "z", "doubt"),
    [
        ("The mean difference was 0.380 (SE = 0.110)", 0.38 / 0.11, ""),
        ("The odds ratio for the index was 4.00, 95% CI [2.00, 8.00]", of_interval(1, 3), ""),
        ("t(38) = 2.5, r = .376, 95% CI [.07, .62]", T, ""),
        (f"{LONG}{LONG}t(38) = 2.5, r = .376, 95% CI [.07, .62]", T, ""),
        (f"{LONG}{LONG}b = 0.380, SE = 0.110", 0.38 / 0.11, ""),
        (f"{LONG}{LONG}significance was set at p < .05, and we found p = .02", of_p(0.02), ""),
        ("b = 12, SE = 4", 3, ""),
        ("b = 1.000, 95% CI [0.432, 1.568], t(10) = 3.92", z_of(3.92, 10), ""),
        ("b = 1.000, 95% CI [0.700, 1.300], t(10) = 3.92", z_of(3.92, 10), "check the figures"),
        ("b = 1.000, 95% CI [0.200, 1.800], t(10) = 3.92", z_of(3.92, 10), "check the figures"),
        ("adjusted OR = 4.00, 95% CI [2.00, 8.00], 30/50 vs 28/50", of_interval(1, 3), ""),
        ("OR = 2.67, 95% CI [1.19, 5.99], 30/50 vs 18/50", 2.38, ""),
        ("50/60 vs 18/40", of_counts(50, 10, 18, 22), ""),
        ("60% vs 36%, n1 = 50, n2 = 50, p < .05", of_counts(30, 20, 18, 32), "shares of groups"),
        ("U = 120, z = 2.50, d = 0.10, n = 40", 2.5, ""),
        ("z = -2.50, r = -.35, n = 50", -2.5, ""),
        ("z = 2.50, r = .80, n = 50", 2.5, "check the figures"),
        ("An ANOVA showed an effect, p = .02", of_p(0.02), "one degree of freedom"),
        ("An ANOVA showed an effect, F(1, 38) = 6.25", T, ""),
        ("Levene's test was significant, so we used a correction, F(1, 38) = 6.25", T, ""),
        ("mixed model, t(380) = 2.5, n = 40", z_of(2.5, 380), ""),
        ("paired t(380) = 2.5, n = 40", z_of(2.5, 380), ""),
        ("b = 0.500, SE = 0.200, p = .0085", 2.63, "check the figures"),
    ],
)
def test_a_figure_is_read_in_its_context(text, z, doubt):
    check_reading(text, z, doubt)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("The mean change was 4.10, 95% CI [3.50, 4.70]", "none of the forms"),
        ("Levene's test was significant, p = .02", "assumption|none of the forms"),
        ("OR = 2.67, 95% CI [1.90, 3.75], 30/50 vs 18/50", "30/50 vs 18/50"),
        ("OR = 2.67, 95% CI [0.50, 14.2], 30/50 vs 18/50", "30/50 vs 18/50"),
        ("t(2, 100) = 2.5", "comma"),
        ("p = .02, p = .04", r"p = \.02.*p = \.04"),
    ],
)
def test_a_figure_that_is_no_result_is_refused(text, reason):
    with pytest.raises(ValueError, match=reason):
        Study.parse(text)


def test_an_odd_total_is_split_between_two_means():
    study = Study.parse("M = 5.0 (SD = 2.0) vs M = 4.0 (SD = 2.0), N = 41")
    assert (study.n, study.t) == (41, pytest.approx(0.5 / math.sqrt(1 / 20 + 1 / 21)))


def test_only_the_last_models_coefficients_cost_degrees_of_freedom():
    table = tabs("""Model||B|SE|t
1|(Constant)|4.200|.400|10.50
|sleep|.500|.200|2.50
2|(Constant)|4.000|.400|10.00
|sleep|.400|.200|2.00
|coffee|-.120|.100|-1.20""")
    assert Study.parse_all(table, 41)[-1].df == 38


def test_a_table_of_t_tests_takes_no_df_from_its_number_of_rows():
    table = tabs("|t|df|p\nmood|2.5|38|.017\nrest|1.5|38|.142\npain|1.5|38|.142")
    assert {study.df for study in Study.parse_all(table, 40)} == {38}


@pytest.mark.parametrize("order", [1, -1])
def test_of_two_p_values_the_two_sided_one_checks_the_statistic(order):
    head, row = (
        "|".join(cells[::order]) for cells in (["One-Sided p", "Two-Sided p"], [".008", ".300"])
    )
    with pytest.raises(ValueError, match="shifted"):
        Study.parse(tabs(f"|t|df|{head}\nmood|2.5|38|{row}"))


def test_an_anovas_cells_leave_out_its_intercept_and_its_model():
    table = tabs("""Source|Sum of Squares|df|Mean Square|F|Sig.
Corrected Model|25.00|1|25.00|6.250|.015
Intercept|400.00|1|400.00|100.000|.000
diet|25.00|1|25.00|6.250|.015
Error|240.00|60|4.00||""")
    study = Study.parse(table)
    assert (study.n, study.design.groups) == (62, 2)


@pytest.mark.parametrize(
    ("text", "z"),
    [
        ("t,df,kind / 2.5,38,paired / 2.5,38,independent", T),
        ("p,x / 0.01,one-tailed / 0.02,two-tailed", of_p(0.02)),
        ("p,x / 0.02,one-tailed / 0.02,blue", of_p(0.02)),
        ("p,x / 0.02,1 / 0.02,2", of_p(0.02)),
    ],
)
def test_a_column_qualifies_the_results_only_if_all_its_cells_do(text, z):
    assert read(text).t_o.tolist() == pytest.approx([z, z])
