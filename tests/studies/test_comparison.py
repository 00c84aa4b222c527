"""What is known of a result's design and scale, and when two results share them."""

import math

import pytest

import repwidgets as rw
from repwidgets import Method, Study
from repwidgets.studies.comparison import designs_differ, needs_design
from repwidgets.studies.design import weights_of_pair
from repwidgets.studies.study import lacks_events

MEANS = ([4, 4.7, 5.2], [1, 1, 1], [18, 18, 18])


@pytest.mark.parametrize(
    ("text", "needed"),
    [
        ("t(38) = 2.5", True),
        ("paired t(38) = 2.5", False),
        ("r = .4, n = 40", False),
        ("OR = 2.0, 95% CI [1.1, 3.6]", False),
        ("b = 0.5, SE = 0.2", True),
    ],
)
def test_the_design_is_asked_for_only_where_it_matters(text, needed):
    assert needs_design(Study.parse(text)) == needed


@pytest.mark.parametrize(("unit", "lacks"), [("participants", True), ("events", False)])
def test_a_hazard_ratio_needs_its_events(unit, lacks):
    assert lacks_events(Study.parse("HR = 0.69, 95% CI [0.55, 0.87]", 290, unit=unit)) == lacks


def test_a_pair_of_groups_is_the_first_minus_the_second():
    assert weights_of_pair([3, 1], 3) == [-1, 0, 1]
    assert weights_of_pair([2, 4], 4) == [0, 1, 0, -1]


@pytest.mark.parametrize("pair", [[1, 1], [0, 1], [1, 4], [1, 2, 2]])
def test_a_pair_needs_two_of_the_groups(pair):
    with pytest.raises(ValueError, match="two different groups"):
        weights_of_pair(pair, 3)


def test_contrasts_differ_by_their_weights_only_if_both_have_them():
    trend, middle = (Study.from_contrast(*MEANS, each) for each in ([-1, 0, 1], [-1, 2, -1]))
    assert designs_differ(trend, middle)
    assert not designs_differ(trend, trend)
    assert not designs_differ(trend, Study.from_t(2.5, 51, groups=3))


def test_a_contrasts_weights_must_add_up_to_zero_and_idle_groups_are_noted():
    with pytest.raises(ValueError, match="add up to -1"):
        Study.from_contrast(*MEANS, [-2, 0, 1])
    assert "weight is 0" in Study.from_contrast(*MEANS, [-1, 0, 1]).notes[-1]
    assert Study.from_contrast([4, 5], [1, 1], [2, 2], [-1, 1]).t == pytest.approx(1)


@pytest.mark.parametrize(
    ("text", "route"),
    [
        ("paired d = 0.5, n = 40", "(paired)"),
        ("one-sample d = 0.5, n = 40", "(one group)"),
        ("d = 0.5, n = 40", "(two equal groups)"),
        ("d = 0.5, n = 40, 2 x 2 between-subjects design", "(4 equal cells)"),
    ],
)
def test_the_reading_of_d_names_its_design(text, route):
    assert route in Study.parse(text).route


@pytest.mark.parametrize(("n", "shown"), [(None, "not known"), (1200, "1,200 participants")])
def test_a_study_shows_its_sample(n, shown):
    assert shown in Study.from_z(2.5, n)._repr_html_()


@pytest.mark.parametrize(("direction", "sign"), [("same", 1), ("opposite", -1)])
def test_a_direction_gives_a_result_its_sign(direction, sign):
    original, result = Study.from_t(-2.5, 38), Study.parse("F(1, 98) = 6.25")
    assert rw.compare(original, result, direction=direction).opposite == (sign < 0)


@pytest.mark.parametrize("texts", [("t(38) = 2.5", "F(1, 98) = 6"), ("F(1, 38) = 6", "t(98) = 2")])
def test_one_result_without_a_sign_needs_the_direction(texts):
    with pytest.raises(ValueError, match="give the direction"):
        rw.compare(*map(Study.parse, texts))


def test_only_the_size_of_an_effect_of_interest_counts():
    study = Study.from_correlation(0.4, 50)
    plans = [rw.plan(study, effect=effect) for effect in (0.2, -0.2)]
    assert [plan.assumed_effect for plan in plans] == [0.2, 0.2]
    with pytest.raises(ValueError, match="below 1"):
        rw.plan(Study.from_correlation(-0.4, 50), effect=1.2)


@pytest.mark.parametrize("prior", ["zero", "track_record"])
def test_a_prior_with_its_own_effects_takes_no_other(prior):
    with pytest.raises(ValueError, match="cannot take an effect"):
        rw.plan(Study.from_t(2.5, 38), method=Method(prior), effect=0.5)


def test_the_ssrps_correlations_have_their_z_values():
    for row in rw.load_ssrp().itertuples():
        assert math.atanh(row.r_o) * math.sqrt(row.n_o - 3) == pytest.approx(row.t_o)


def test_a_contrasts_weights_may_be_rounded_in_their_last_digits():
    rounded = Study.from_contrast(*MEANS, [-0.6666667, 0.3333333, 0.3333333])
    assert rounded.t == pytest.approx(Study.from_contrast(*MEANS, [-2, 1, 1]).t, rel=1e-5)


def test_cohens_f_can_be_one():
    assert Study.parse("Cohen's f = 1, n = 40").t == pytest.approx(math.sqrt(38))
