"""Each form of a result, its design and its effect size, on both sides of every limit."""

import math

import pytest
from scipy import stats

from repwidgets import Study
from repwidgets.studies.checks import check_groups, check_real, check_size, check_unit
from repwidgets.studies.effects import CountsScale, EffectScale
from repwidgets.studies.numerals import decimal_mark, read_number
from repwidgets.studies.sizes import SizeScale, smallest, split
from repwidgets.studies.ssrp import records, settings_of
from repwidgets.studies.study import with_groups

Z = stats.norm.isf(0.025)


@pytest.mark.parametrize(
    ("df", "n", "options", "groups", "basis", "notes", "doubts"),
    [
        (38, 40, {}, 2, "assumed", 0, 0),
        (39, 40, {}, 1, "known", 0, 0),
        (40, 40, {}, 1, "assumed", 1, 1),
        (78, 40, {}, 2, "assumed", 1, 1),
        (79, 40, {}, 1, "assumed", 1, 1),
        (40, 40, {"groups": 1}, 1, "known", 1, 0),
        (39, 40, {"groups": 1}, 1, "known", 0, 0),
        (39, 40, {"groups": 2}, 2, "known", 1, 1),
        (200, 40, {"groups": 2}, 2, "known", 1, 1),
        (200, 40, {"test": "mixed"}, 1, "assumed", 1, 0),
        (200, 40, {"test": "mixed", "groups": 2}, 2, "known", 0, 0),
        (78, 40, {"test": "mixed", "groups": 2}, 2, "known", 1, 1),
        (30, 40, {"test": "mixed"}, 1, "assumed", 0, 0),
        (39, 40, {"test": "welch"}, 2, "known", 1, 1),
        (77, 100, {}, 2, "assumed", 0, 0),
        (76, 100, {}, 2, "assumed", 1, 1),
        (22, 100, {"test": "welch"}, 2, "known", 0, 0),
        (21, 100, {"test": "welch"}, 2, "known", 1, 1),
        (22.5, 100, {}, 2, "assumed", 0, 0),
        (21.5, 100, {}, 2, "assumed", 1, 1),
    ],
)
def test_the_design_that_df_and_n_speak_for(df, n, options, groups, basis, notes, doubts):
    study = Study.from_t(2.5, df, n, **options)
    assert (study.design.groups, study.design.basis) == (groups, basis)
    assert (len(study.notes), len(study.doubts)) == (notes, doubts)


@pytest.mark.parametrize(
    ("df", "groups", "per_group"), [(38, 2, True), (39, 2, False), (57, 3, True), (76, 4, True)]
)
def test_the_size_of_one_group_is_recognised(df, groups, per_group):
    (doubt,) = Study.from_t(2.5, df, 20, groups=groups).doubts
    assert (str(20 * groups) in doubt) == per_group


@pytest.mark.parametrize(
    ("df", "doubted"), [(86, True), (87, False), (98, False), (100, False), (101, True)]
)
def test_a_correlations_df_must_fit_its_n(df, doubted):
    study = Study.from_correlation(-0.3, 100, df=df)
    assert bool(study.doubts) == doubted
    assert study.p == pytest.approx(2 * stats.t.sf(0.3 * math.sqrt(df / 0.91), df))
    assert (study.design.groups, study.design.basis) == (1, "implied")


@pytest.mark.parametrize("unit", [0.01, -1, 100])
@pytest.mark.parametrize("sd", [0.7, 0.88, 0.93, 1, 1.07, 1.13, 1.5])
def test_means_are_doubted_where_welchs_t_is_5_percent_off(sd, unit):
    first, second = (3 * unit, sd * abs(unit), 10), (unit, abs(unit), 30)
    t, welch = (stats.ttest_ind_from_stats(*first, *second, equal_var=e)[0] for e in (True, False))
    study = Study.from_means(*first, *second)
    assert (study.t, study.df, study.design.sizes) == (pytest.approx(t), 38, (10, 30))
    assert bool(study.doubts) == (abs(welch / t - 1) > 0.05)


@pytest.mark.parametrize(
    ("n", "options", "t", "df", "name", "unit"),
    [
        (36, {}, 1.5, 34, "d", "participants"),
        (36, {"groups": 1}, 3, 35, "dz", "participants"),
        (36, {"paired": True}, 3, 35, "dz", "pairs"),
        (36, {"paired": True, "groups": 1, "unit": "twins"}, 3, 35, "dz", "twins"),
        (36, {"groups": 3}, 1.5, 33, "d", "participants"),
        (36, {"groups": (6, 6, 24)}, 1.5, 33, "d", "participants"),
        ((20, 80), {"groups": 2}, 2, 98, "d", "participants"),
        ((2, 2), {}, 0.5, 2, "d", "participants"),
    ],
)
def test_cohens_d_in_each_design(n, options, t, df, name, unit):
    study = Study.from_cohens_d(0.5, n, **options)
    assert (study.t, study.effect.value) == pytest.approx((t, 0.5))
    assert (study.df, study.effect.name, study.unit) == (df, name, unit)


@pytest.mark.parametrize(
    ("options", "df"),
    [
        ({}, None),
        ({"n": 12}, None),
        ({"groups": 2}, None),
        ({"n": 12, "groups": 3}, 9),
        ({"n": 12, "groups": 2, "unit": "events"}, None),
        ({"df": 5}, 5),
    ],
)
def test_an_estimate_an_interval_and_a_p_value_of_one_test_agree(options, df):
    law = stats.norm if df is None else stats.t(df)
    reach = law.isf(0.025) * 0.2
    for study in (
        Study.from_estimate(-0.5, 0.2, **options),
        Study.from_ci(-0.5 - reach, -0.5 + reach, **options),
    ):
        effect = study.effect
        assert (study.df, study.z) == (df, pytest.approx(-stats.norm.isf(law.sf(2.5))))
        assert (effect.value, effect.lower, effect.upper) == pytest.approx(
            (-0.5, -0.5 - reach, -0.5 + reach)
        )
    study = Study.from_p(2 * law.sf(2.5), **options)
    assert (study.df, study.t or study.z) == (df, pytest.approx(2.5))


@pytest.mark.parametrize("cells", [(12, 28, 30, 20), (6, 24, 0, 30), (9, 0, 4, 7)])
def test_the_ratios_of_a_table(cells):
    a, b, c, d = (cell + 0.5 * (0 in cells) for cell in cells)
    study = Study.from_counts(*cells)
    chi2 = stats.chi2_contingency([cells[:2], cells[2:]], correction=False)[0]
    assert study.statistic.value == pytest.approx(chi2)
    for effect, ratio, variance in (
        (study.effect, a / b / (c / d), 1 / a + 1 / b + 1 / c + 1 / d),
        (
            study.ruler.risk_ratio.effect(0, None),
            a * (c + d) / (c * (a + b)),
            1 / a - 1 / (a + b) + 1 / c - 1 / (c + d),
        ),
    ):
        factor = math.exp(Z * variance**0.5)
        found = effect.value, effect.lower, effect.upper
        assert found == pytest.approx((ratio, ratio / factor, ratio * factor))


def test_the_rates_behind_a_statistic():
    study = Study.from_counts(12, 28, 30, 20)
    table = study.ruler
    assert table.rates_at(study.z) == pytest.approx((0.3, 0.6))
    assert table.rates_at(3 * study.z, 9) == pytest.approx((0.3, 0.6))
    assert (table.rates_at(99), table.rates_at(-99)) == ((1, 0), (0, 1))
    assert table.rates_with(2) == pytest.approx((0.75, 0.6))
    assert CountsScale.expected((0.3, 0.6), (40, 50)).cells == pytest.approx((12, 28, 30, 20))
    assert (table.statistic_of("", 2 / 7), table.statistic_of("", 1)) == (pytest.approx(study.z), 0)
    for ratio in (1e-3, 0.9, 2, 1e3):
        first, second = table.rates_at(table.statistic_of("", ratio))
        assert first / (1 - first) * (1 - second) / second == pytest.approx(ratio)
    assert table.at(99) == pytest.approx(40.5 / 0.5 * 50.5 / 0.5)
    assert table.at(-999, 2) == pytest.approx(0.5 / 80.5 * 0.5 / 100.5)


@pytest.mark.parametrize(
    ("kind", "value"), [("plain", -0.3), ("log", math.exp(-0.3)), ("fisher", -math.tanh(0.3))]
)
def test_a_scale_and_its_inverse(kind, value):
    scale = EffectScale("", 0.2, kind)
    assert (scale.at(-3, 4), scale.statistic_of("", value)) == pytest.approx((value, -1.5))


def test_phi_and_f_by_their_definitions():
    assert Study.from_chi2(9, 100).effect.value == pytest.approx(0.3)
    three = Study.from_t(3, 97, groups=(20, 30, 50)).effect
    expected = 3 * math.sqrt(1 / 20 + 1 / 30 + 1 / 50) / 3
    assert (three.name, three.value) == ("f", pytest.approx(expected))


@pytest.mark.parametrize(
    ("call", "allowed", "refused"),
    [
        (lambda x: Study.from_t(2, x, 4), [1], [0.99]),
        (lambda x: Study.from_f(x, 30), [0], [-0.01]),
        (Study.from_chi2, [0], [-0.01]),
        (lambda x: Study.from_means(1, x, 5, 0, 1, 5), [0.01], [0]),
        (lambda x: Study.from_means(1, 1, 5, 0, x, 5), [0.01], [0]),
        (lambda x: Study.from_means(1, 1, x, 0, 1, 5), [2], [1]),
        (lambda x: Study.from_means(1, 1, 5, 0, 1, x), [2], [1]),
        (lambda x: Study.from_estimate(1, x), [0.01], [0]),
        (lambda x: Study.from_ci(x, 2, ratio=True), [0.01], [0, 2]),
        (lambda x: Study.from_ci(-1, 2, level=x), [0.5], [0.49]),
        (lambda x: Study.from_ci(-1, 2, estimate=x), [-1, 2], [-1.01, 2.01]),
        (lambda x: Study.from_p(x, sides=1), [0.99], [1]),
        (lambda x: Study.from_correlation(x, 9), [-0.99, 0.99], [-1, 1]),
        (lambda x: Study.from_z(2, 5, groups=x), [4, (1, 4)], [5, (2, 2), (0, 5)]),
        (lambda x: Study.from_cohens_d(1, x), [(2, 9)], [(1, 9), (5, 5, 5), (9,)]),
        (lambda x: Study.from_cohens_d(1, (5, 5), groups=x), [2], [1, 3]),
        (lambda x: Study.from_cohens_d(1, x, paired=True), [9], [(5, 5)]),
        (lambda x: Study.from_cohens_d(1, 9, paired=True, groups=x), [1], [2]),
        (
            lambda x: Study.from_counts(*x),
            [(5, 5, 5, 5), (0, 5, 5, 0)],
            [(0, 0, 5, 5), (5, 5, 0, 0), (0, 5, 0, 5), (5, 0, 5, 0), (-1, 5, 5, 5)],
        ),
        (lambda x: EffectScale("r", 0.1, "fisher").statistic_of("", x), [-0.99], [-1, 1]),
        (lambda x: check_real("x", x), [-1e150], [-2e150, 2e150, True, "1", None]),
        (lambda x: check_size("x", x), [4, 10**12], [3, 4.5, 10**12 + 1]),
        (check_groups, [1, 100, (1,), [1, 2]], [0, 101, (), (1,) * 101]),
        (check_unit, ["a" * 40, "twin pairs"], ["a" * 41, "", "2 labs", 3]),
    ],
)
def test_the_edges_of_what_is_taken(call, allowed, refused):
    for value in allowed:
        call(value)
    for value in refused:
        with pytest.raises(ValueError, match=r"\w"):
            call(value)


@pytest.mark.parametrize(
    ("study", "groups", "design"),
    [
        (Study.from_t(2, 38, 40), (10, 30), (2, (10, 30))),
        (Study.from_t(2, 38, 40), (1, 3), (2, None)),
        (Study.from_t(2, 38, groups=(15, 25)), (10, 30), (2, (15, 25))),
        (Study.from_t(2, 38), 4, (4, None)),
        (Study(2, 40), (10, 30), (2, (10, 30))),
    ],
)
def test_groups_are_the_originals_sizes_only_if_they_add_up_to_its_n(study, groups, design):
    found = with_groups(study, groups).design
    assert (found.groups, found.sizes, found.basis) == (*design, "known")


@pytest.mark.parametrize(
    ("text", "mark", "count", "value"),
    [
        ("1,234", ",", False, 1.234),
        ("1,234", ".", False, 1234),
        ("1,234", None, True, 1234),
        ("1,234", None, False, None),
        ("1,234,567", None, False, 1234567),
        ("1.234", None, False, 1.234),
        ("1.234", None, True, 1234),
        ("1.234", ".", True, 1.234),
        ("1.000", None, True, None),
        ("1.000", ",", True, 1000),
        ("1.000.000", None, True, 1e6),
        ("1'234.5", None, False, 1234.5),
        (",5", None, False, 0.5),
        ("- 2 x 10^-3", None, False, -0.002),
        ("1e999", None, False, None),
        ("1,2,3", None, False, None),
    ],
)
def test_separators_in_a_number(text, mark, count, value):
    if value is None:
        with pytest.raises(ValueError, match=text):
            read_number(text, mark, count=count)
    else:
        assert read_number(text, mark, count=count) == pytest.approx(value)


def test_the_last_mark_is_the_decimal_one_unless_it_may_group():
    texts = "12", "1,234", "1,23", "1.234,5", "1,234.567", "1.234.567"
    assert list(map(decimal_mark, texts)) == [None, None, ",", ",", ".", None]


def test_sizes_on_fishers_scale_at_several_sites():
    scale = SizeScale(53, 3, 4)
    assert (scale.n(2), scale.c(112), scale.f(28, 103)) == (112, 2, 0.25)
    assert (scale.needed(2, 3, 4), scale.needed(0, 3, 4), scale.needed(0, 3)) == (120, 24, 24)
    assert [SizeScale(50, 0).needed(c) for c in (0, 0.3, 0.301)] == [10, 15, 16]
    assert (smallest(5), smallest(6)) == (10, 12)
    assert (split(10, (1, 2)), split(10, (1, 2), down=True)) == ((4, 7), (3, 6))
    assert (split(9 + 1e-12, (1, 2)), split(9 - 1e-12, (1, 2), down=True)) == ((3, 6), (3, 6))


def test_a_study_that_stopped_gets_the_second_stage_of_the_ssrps_rule():
    row = next(row for row in records().values() if "c" not in row)
    found = settings_of(row["study"], True)[0]
    c_i = (row["n_i"] - 3) / (row["n_o"] - 3)
    assert (found["f"], found["c"]) == pytest.approx((4 / 9, c_i * 9 / 4))
