"""Where a program's output keeps the parts of one result: other tables, titles and notes."""

import math

import pytest

from repwidgets import Study
from tests.studies.test_doubts import of_interval
from tests.studies.test_output import tabs, z_of


def with_groups(n_1, n_2, df, label="Equal variances assumed"):
    return tabs(f"""Group Statistics
|group|N|Mean|Std. Deviation
recall|control|{n_1}|4.10|1.90
|treated|{n_2}|5.35|1.95

Independent Samples Test
||t|df|Sig. (2-tailed)
recall|{label}|2.500|{df}|.017""")


@pytest.mark.parametrize(
    ("n_1", "n_2", "df", "sizes"),
    [(10, 30, 38, (10, 30)), (30, 10, 38, (30, 10)), (10, 29, 38, ()), (50, 60, 38, ())],
)
def test_a_t_test_takes_its_groups_from_the_table_above_if_they_fit(n_1, n_2, df, sizes):
    study = Study.parse(with_groups(n_1, n_2, df))
    assert (study.n, tuple(study.design.sizes or ())) == (40, sizes)


@pytest.mark.parametrize(("n_1", "n_2"), [(10, 70), (38, 70)])
def test_welchs_df_lie_between_the_smaller_group_and_the_total(n_1, n_2):
    study = Study.parse(with_groups(n_1, n_2, 37.5, "Equal variances not assumed"))
    assert (study.design.sizes, study.test) == ((n_1, n_2), "welch")


def test_df_with_a_fraction_are_welchs():
    assert Study.parse(tabs("|t|df|p\nmood|2.5|37.5|.017")).test == "welch"


@pytest.mark.parametrize(("n_1", "df", "n", "groups"), [(39, 38, 39, 1), (20, 38, 59, 2)])
def test_two_equal_sizes_and_the_df_of_one_are_pairs(n_1, df, n, groups):
    study = Study.parse(tabs(f"|n1|n2|t|df|p\nmood|{n_1}|39|2.5|{df}|.017"))
    assert (study.n, study.design.groups) == (n, groups)


REGRESSION = tabs("""|B|SE|t|p
(Constant)|4.200|.400|10.50|.000
sleep|.500|.200|2.50|.017
coffee|-.120|.100|-1.20|.238""")


@pytest.mark.parametrize(("text", "n"), [(REGRESSION, 41), (f"{REGRESSION}\nN = 41", None)])
def test_each_coefficient_costs_a_degree_of_freedom(text, n):
    assert [study.df for study in Study.parse_all(text, n)] == [38, 38]


def test_coefficients_without_their_intercept_are_counted_too():
    table = tabs("|B|SE|t\nsleep|.500|.200|2.50\ncoffee|-.120|.100|-1.20\nage|.1|.1|1.0")
    assert {study.df for study in Study.parse_all(table, 41)} == {38}


@pytest.mark.parametrize(
    ("text", "label", "z"),
    [
        (tabs("|t|df|One-Sided p|Two-Sided p\nmood|2.5|38|.008|.017"), "mood", z_of(2.5, 38)),
        (tabs("|t|df|Two-Sided p|One-Sided p\nmood|2.5|38|.017|.008"), "mood", z_of(2.5, 38)),
        ("          t  df     p\nWeek 12 2.5  38  .017", "Week 12", z_of(2.5, 38)),
        ("t df p\nWeek 12 2.5 38 .017", "Week 12", z_of(2.5, 38)),
        ("t df p\nmood 2.5 38 .017", "mood", z_of(2.5, 38)),
        ("  term    t  df     p\n1 mood  2.5  38  .017", "mood", z_of(2.5, 38)),
        ("| term | t | df | p |\n|--|--|--|--|\n| mood | 2.5 | 38 | .017 |", "mood", z_of(2.5, 38)),
        ("      Estimate   SE   df     t     p\nmood                  38   2.5  .017",
         "mood", z_of(2.5, 38)),
        (tabs("|B|conf.low|conf.high|p\nmood|-.30|-.50|-.10|.003"), "mood", -of_interval(1, 5)),
        (tabs("|B|95% CI Lower|95% CI Upper|p\nmood|.30|.10|.50|.003"), "mood", of_interval(1, 5)),
        (tabs("|OR|conf.low|conf.high|z\ndose|4.00|2.00|8.00|3.92"), "dose", of_interval(1, 3)),
        (tabs("Chi-Square Tests\n|Value|df|Sig.\nPearson Chi-Square|6.25|1|.012"),
         "Pearson Chi-Square", 2.5),
        ("sleep  0.5000  0.2000  38.4  2.500  0.0168", "sleep", z_of(2.5, 38.4)),
    ],
)  # fmt: skip
def test_a_row_is_found_under_its_headings(text, label, z):
    (study,) = Study.parse_all(text)
    assert (study.reported.label, study.z) == (label, pytest.approx(z, abs=0.01))
    assert not study.doubts


def test_a_ratio_keeps_its_interval_beside_a_statistic():
    study = Study.parse(tabs("|OR|conf.low|conf.high|z\ndose|4.00|2.00|8.00|3.92"))
    assert study.effect.value == pytest.approx(4)


def test_a_row_with_satterthwaites_df_is_of_a_mixed_model():
    assert Study.parse("sleep  0.5000  0.2000  38.4  2.500  0.0168").test == "mixed"


def test_a_variable_is_named_only_in_its_first_row():
    table = tabs("||t|df|p\nrecall|day one|2.5|38|.017\n|day two|1.5|38|.142")
    labels = [study.reported.label for study in Study.parse_all(table)]
    assert labels == ["recall day one", "recall day two"]


def test_rows_after_a_subheading_belong_to_the_same_table():
    table = "       t   df     p\nmood 2.5   38  .017\nSecondary\nrest 1.5   38  .142"
    assert [study.t for study in Study.parse_all(table)] == [2.5, 1.5]


def test_a_note_belongs_to_the_table_above_it():
    one, two = tabs("|t|df|p\nmood|2.5|38|.008"), tabs("|t|df|p\nrest|1.5|38|.142")
    first, second = Study.parse_all(f"{one}\nNote. The test is one-tailed.\n\n{two}")
    assert (first.t, second.t) == (2.5, 1.5)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (tabs("|Chi-Square|df|p\ndiet|9.2|2|.010"), "2 degrees of freedom"),
        (tabs("Chi-Square Tests\n|Value|df|Sig.\nPearson Chi-Square|9.2|2|.010"), "2 degrees"),
        (tabs("|t|df|p\nmood|2.5|38|.008"), "shifted"),
        (tabs("|t|df|p\nmood|2.5|38|.026"), "shifted"),
        (tabs("|t|df|p\nmood|2.5|38|.017|0.44"), "mood"),
    ],
)
def test_a_row_that_cannot_be_trusted_is_refused(text, reason):
    with pytest.raises(ValueError, match=reason):
        Study.parse(text)


def test_rs_rank_correlation_is_read_with_its_sign():
    text = """Spearman's rank correlation rho

data:  x and y
S = 14658, p-value = 0.017
alternative hypothesis: true rho is not equal to 0
sample estimates:
   rho
-0.375"""
    assert Study.parse(text, 40).z == pytest.approx(math.atanh(-0.375) * math.sqrt(37))
