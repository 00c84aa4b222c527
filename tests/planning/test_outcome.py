import numpy as np
import pytest
from scipy import stats

import repwidgets as rw
from repwidgets import Study

ORIGINAL = Study.parse("t(50) = 2.34")


def test_the_verdict_and_p_are_those_of_the_replications_own_test():
    outcome = rw.compare(ORIGINAL, Study.parse("t(29) = 2.06", 31))
    assert (outcome.success, outcome.p) == (True, pytest.approx(2 * stats.t.sf(2.06, 29)))
    assert rw.compare(ORIGINAL, Study.parse("t(62) = 1.85"), sides=1).success


def test_an_opposite_sign_is_named():
    reversed_ = rw.compare(ORIGINAL, Study.parse("t(98) = -2.5"))
    assert (reversed_.success, reversed_.opposite) == (False, True)
    assert "significant in the opposite direction" in reversed_.text
    pooled = rw.compare(Study.parse("t(498) = 6"), Study.parse("t(28) = -0.3"), "pooled")
    assert pooled.success
    assert "opposite sign" in pooled.text


def test_the_effect_is_on_the_originals_scale_and_sign():
    odds = Study.parse("OR = 0.5, 95% CI [0.3, 0.83]", 300)
    mirrored = rw.compare(odds, Study.parse("OR = 2, 95% CI [1.25, 3.2]", 300), direction="same")
    assert (mirrored.effect.value, mirrored.effect.upper) == pytest.approx((0.5, 0.8))
    by_p = rw.compare(odds, Study.from_p(odds.p, 300), direction="same")
    assert (by_p.success, np.isnan(by_p.effect.value)) == (True, True)  # p holds no odds ratio
    rescaled = rw.compare(Study.from_estimate(5, 2, 100), Study.from_estimate(500, 200, 100))
    assert "other_units" in rescaled.cautions


@pytest.mark.parametrize("heterogeneity", [0, 1])
def test_the_prediction_interval_holds_95_percent_of_replications(heterogeneity):
    rng, runs = np.random.default_rng(3), 800
    effects = 0.7 + rng.normal(size=(2, runs, 1)) * (heterogeneity * 4 / 40) ** 0.5
    first, second = (
        stats.ttest_ind(rng.normal(effect, size=(runs, n)), rng.normal(size=(runs, n)), axis=1)[0]
        for effect, n in zip(effects, (20, 50), strict=True)
    )
    inside = 0
    for t_o, t_r in zip(first, second, strict=True):
        found = rw.compare(
            Study.from_t(t_o, 38), Study.from_t(t_r, 98), heterogeneity=heterogeneity
        )
        covered = found.prediction[0] < found.effect.value < found.prediction[1]
        assert covered == (found.q_p > 0.05)
        inside += covered
    assert inside / runs == pytest.approx(0.95, abs=0.02)
