"""The searches and the quadratures, on functions whose answers are known."""

import math

import numpy as np
import pytest
from scipy import integrate, optimize, stats

import repwidgets as rw
from repwidgets.core import noncentral, search, tdist
from repwidgets.core.beliefs import Belief, Normal
from repwidgets.core.parameters import PARAMETERS
from repwidgets.core.problem import Problem
from repwidgets.core.properties import original_share
from repwidgets.core.student import TTest

Z = stats.norm.isf(0.025)
PLACES = np.array([3e-9, 0.02, 0.9, 1.13, 1.3, 47, 2e9])


@pytest.mark.parametrize(
    ("rising", "root", "most"),
    [
        (lambda x: 3 * x - 1, 1 / 3, 4),
        (lambda x: x**3 - 2, 2 ** (1 / 3), 16),
        (lambda x: np.exp(3 * x) - 5, math.log(5) / 3, 24),
        (lambda x: np.where(x > 0, np.log(np.maximum(x, 1e-9)) + 1, -np.inf), 1 / math.e, 16),
        (lambda x: np.where(x < 0.7, -1e-6, 1e6), 0.7, 140),
        (lambda x: x + 0.5, 0, 2),
        (lambda x: x - 3.5, 3, 2),
    ],
)
def test_a_root_or_the_nearer_end_in_few_steps(rising, root, most):
    tried = []
    found = search.root_between(lambda x: tried.append(x) or rising(x), 0.0, 3.0)
    assert found == pytest.approx(root, abs=1e-11)
    assert len(tried) <= most


def test_a_size_is_found_from_either_side_or_is_an_end():
    roots = np.array([1e-40, 1e-8, 0.99, 1.01, 5e3, 2e4])
    found = search.size_near(lambda c: np.log(c / roots), np.ones(6), 1e4)
    assert found == pytest.approx([0, *roots[1:-1], np.inf], rel=1e-8, abs=0)


@pytest.mark.parametrize("width", [0.003, 0.05])
@pytest.mark.parametrize("scale", [1e-3, 1, 1e3])
def test_a_dip_or_a_peak_between_two_grid_points_is_found(width, scale):
    def dip(c, at):
        return scale * (np.log(c / at) ** 2 - width**2)

    assert search.first_rise(dip, PLACES) == pytest.approx(
        PLACES * math.exp(width), abs=0, rel=1e-6
    )
    found = search.first_rise(lambda c, at: -dip(c, at), PLACES)
    assert found == pytest.approx(PLACES * math.exp(-width), abs=0, rel=1e-6)
    assert not search.first_rise(lambda c, at: dip(c, at) + 2 * scale * width**2, PLACES).any()
    found = search.first_rise(lambda c, at: -dip(c, at) - 2 * scale * width**2, PLACES)
    assert np.isinf(found).all()


@pytest.mark.parametrize("floor", [-1, 0, 3])
def test_the_lowest_point_or_the_lower_end(floor):
    found = search.lowest(lambda c, at: floor + np.abs(np.log(c / at)), PLACES)
    assert found == pytest.approx(PLACES, rel=1e-7, abs=0)
    slopes = np.array([1, -1, 0, -1e-12])
    found = search.lowest(lambda c, slope: floor + slope * c / (1 + c), slopes)
    assert found.tolist() == [0, np.inf, 0, 0]


def below(t, df, effect):
    def density(u):
        return stats.norm.cdf(t * u - effect) * stats.chi.pdf(u, df, scale=df**-0.5)

    ends = stats.chi.ppf([1e-13, 1 - 1e-13], df, scale=df**-0.5)
    return integrate.fixed_quad(density, *ends, n=400)[0]


@pytest.mark.parametrize(
    ("t", "df", "effect"), [(1, 3, 2), (-2, 20, 3), (40, 900, 41), (-35, 900, -34), (2, 2e5, 3)]
)
def test_the_noncentral_t_and_its_quantile(t, df, effect):
    chance = below(t, df, effect)
    assert noncentral.below(t, df, effect) == pytest.approx(chance, rel=1e-3)
    assert noncentral.quantile(chance, df, effect) == pytest.approx(t, rel=1e-3)


@pytest.mark.parametrize("df", [None, 3, 40])
def test_the_detectable_and_the_corrected_effect_by_their_definitions(df):
    def beyond(t, effect):
        if df is None:
            return stats.norm.sf([t - effect, t + effect]).sum()
        with np.errstate(divide="ignore"):  # inside the oldest SciPy
            return stats.ncf.sf(t * t, 1, df, effect**2)

    needed = Z if df is None else stats.t.isf(0.025, df)
    assert beyond(needed, noncentral.detectable(df)) == pytest.approx(1 / 3)
    for t, assurance in ((9, 0.8), (-9, 0.01), (4.5, 0.3)):
        effect = noncentral.bias_corrected(t, df, assurance, 0.05)
        share = beyond(abs(t), effect) / beyond(needed, effect)
        assert share == pytest.approx(1 - assurance, abs=1e-4)


@pytest.mark.parametrize("df", [2e3, 1e5, 1e7])
def test_a_far_tail_goes_from_t_to_z_and_back(df):
    t = 60 if df > 1e4 else 70
    x = np.linspace(t, t + 2, 4001)
    log_density = stats.t.logpdf(x, df)
    tail = log_density[0] + math.log(integrate.simpson(np.exp(log_density - log_density[0]), x=x))
    z = optimize.brentq(lambda z: stats.norm.logsf(z) - tail, 30, 70)
    assert tdist.one_t_to_z(-t, df) == pytest.approx(-z, rel=4e-5)
    assert tdist.z_to_t(-z, df) == pytest.approx(-t, rel=4e-5)


@pytest.mark.parametrize(("t", "df"), [(0.4, 5), (31, 200), (-45, 2000), (3, 2e6)])
def test_the_tails_of_the_noncentrality_interval(t, df):
    tails = [below(t, df, end) for end in tdist.noncentrality_interval(t, df)]
    assert tails == pytest.approx([0.975, 0.025], abs=5e-4)


@pytest.mark.parametrize("nodes", [tdist.deviation_nodes, tdist.fine_deviation_nodes])
@pytest.mark.parametrize("df", [1, 2.5, 300])
def test_the_nodes_have_the_moments_of_chi(nodes, df):
    u, weights = nodes(df)
    moments = [stats.chi.mean(df) / df**0.5, 1]
    assert [u @ weights, u**2 @ weights] == pytest.approx(moments, rel=1e-5)


def test_a_replications_df_are_at_least_one_and_fixed_by_its_sites():
    assert TTest(3, 38, 2, 38).df_at(np.array([0.01, 0.1, 2])).tolist() == [1, 2, 78]
    assert TTest(3, 38, 2, 38, np.array([0, 4])).df_at(2).tolist() == [78, 4]


def test_the_final_estimate_of_a_mixture_by_bayes_rule():
    prior = Belief((Normal(0.0, 0.0), Normal(2.0, 1.5)), (0.3, 0.7))
    found = prior.final_estimate(1.2, 5, 0.4)
    odds = 0.3 * stats.norm.pdf(1.2) / (0.7 * stats.norm.pdf(1.2, 2 * 2**0.5, 2))
    assert found.weights == pytest.approx((odds / (1 + odds), 1 / (1 + odds)))
    estimate, variance = 1.2 / 2**0.5, 1 / (1 / 1.5 + 2)
    mean = variance * (2 / 1.5 + 2 * estimate)
    assert found.components[0] == pytest.approx((0.4 * estimate, 0.36 / 3))
    expected = 0.4 * estimate + 0.6 * mean, 0.36 * (variance + 1 / 3)
    assert found.components[1] == pytest.approx(expected)


def test_the_originals_share_of_the_weight():
    assert original_share(4, 0.25, "CPi") == pytest.approx(1.5 / (1.5 + 0.5))
    at_start = rw.interim_weights(2, 0, "PPi")
    assert (at_start.original, at_start.interim, at_start.level) == (0, 1, 0)
    lowest = rw.minimum_interim_power(3.5, 0, 2, 0, rw.Method("normal", "pooled"))
    assert (lowest.f, rw.minimum_power(3.5).f) == (0, 0)


@pytest.mark.parametrize("name", ["sceptical", "sceptical_controlled", "harmonic"])
def test_a_reversed_result_has_the_complementary_p_value(name):
    p = rw.assess(2.5, [0.8, -0.8], 2).verdicts[name].p
    assert (p.sum(), p[0] < 0.5) == (pytest.approx(1), True)


@pytest.mark.parametrize(("name", "w"), [("edgington", 1), ("edgington_weighted", 2)])
@pytest.mark.parametrize(("t_o", "t_r"), [(2, 1), (0.3, -0.2), (0.3, -1.5), (1, -0.6)])
def test_edgingtons_p_value_is_the_chance_of_a_smaller_sum(name, w, t_o, t_r):
    total = stats.norm.sf(t_o) + w * stats.norm.sf(t_r)
    chance = stats.trapezoid.cdf(total, 1 / (1 + w), w / (1 + w), scale=1 + w)
    assert rw.assess(t_o, t_r, 1).verdicts[name].p == pytest.approx(chance)


def test_the_levels_of_the_bayes_factors_and_the_q_statistic():
    found = rw.assess(-3, -1, 4, gamma=0.2)
    levels = found.verdicts["replication_bf"].level, found.refutations["null_bf"].level
    assert (*levels, found.q) == pytest.approx((0.2, 5, 5))


@pytest.mark.parametrize(("groups", "name", "factor"), [(1, "dz", 1), (2, "d", 2), (4, "f", 1)])
def test_a_designs_bounds_as_effects(groups, name, factor):
    first, last = rw.SequentialDesign(-3, 1, (0.01, 1)).bounds(36, groups)
    t = -stats.t.isf(0.025, 36 - groups)
    assert last.efficacy == pytest.approx((-Z, 0.05, t, 36 - groups, name, factor * t / 6))
    assert (first.n, first.futility.df, first.efficacy, last.futility) == (1, 1, None, None)


@pytest.mark.parametrize(
    ("call", "allowed", "refused"),
    [
        (lambda x: rw.SequentialDesign(3, x, (1,)), [0.01, 1e4], [0, 10_001]),
        (
            lambda x: rw.SequentialDesign(3, 1, x),
            [(0.001, 1), (0.999, 1), np.linspace(0.1, 1, 10)],
            [(), (0.0009, 1), (0.9991, 1), (0.5, 1.01), (0.5, 0.99), np.linspace(0.1, 1, 11)],
        ),
        (lambda x: rw.SequentialDesign(3, 1).bounds(x), [1], [0, 40.0]),
        (lambda x: rw.SequentialDesign(3, 1).simulate(x, seed=1), [1], [0, 2.0, 10**7 + 1]),
    ],
)
def test_the_edges_of_a_design(call, allowed, refused):
    for value in allowed:
        call(value)
    for value in refused:
        with pytest.raises(ValueError, match="must"):
            call(value)


@pytest.mark.parametrize(
    ("name", "value", "meant"),
    [
        ("power", 80, "0.8"),
        ("power", 1.5, "0.015"),
        ("power", 1, None),
        ("power", 100, None),
        ("alpha", 0.6, "0.4"),
        ("alpha", 95, "0.05"),
        ("alpha", 1, "0.01"),
        ("alpha", 50, "0.5"),
        ("alpha", 100, None),
        ("alpha", 0, None),
        ("gamma", 1.25, "0.8"),
        ("gamma", 1, None),
    ],
)
def test_a_value_on_another_scale_is_told_what_was_meant(name, value, meant):
    hint = PARAMETERS[name].hint(value)
    assert hint.endswith(f" {meant}.") if meant else not hint


@pytest.mark.parametrize(
    "method", [rw.Method("point"), rw.Method("normal", "equivalence", margin=2.5)]
)
def test_simulated_successes_are_as_common_as_the_power_says(method):
    share = Problem.of(method, -1.2, 0.05).simulate_successes(1, 40_000, 3).mean()
    assert share == pytest.approx(rw.power(-1.2, 3, method), abs=0.01)
