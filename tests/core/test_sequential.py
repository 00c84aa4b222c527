from dataclasses import replace

import numpy as np
import pytest

import repwidgets as rw

TEN = (0.001, 0.02, 0.1, 0.101, 0.3, 0.5, 0.7, 0.9, 0.99, 1)


@pytest.mark.parametrize("prior", ["point", "normal", "empirical_bayes", "safeguard"])
@pytest.mark.parametrize("c", [0.1, 2, 200])
def test_without_early_stops_a_design_equals_power(prior, c):
    options = {"alpha": 0.01, "shrinkage": 0.3, "heterogeneity": 0.5}
    expected = rw.power(2.4, c, rw.Method(prior), **options)
    one = rw.SequentialDesign(2.4, c, (1,), efficacy="pocock", **options).characteristics(prior)
    assert (one.success, one.expected_c) == pytest.approx((expected, c), abs=1e-12)
    ten = rw.SequentialDesign(2.4, c, TEN, None, **options).characteristics(prior)
    assert (ten.success, ten.expected_c) == pytest.approx((expected, c), abs=1e-7)


@pytest.mark.parametrize("efficacy", ["none", "obrien_fleming", "pocock"])
def test_the_level_is_kept_when_futility_is_ignored(efficacy):
    design = rw.SequentialDesign(2.5, 3, TEN, 0.1, efficacy=efficacy)
    assert design.type_one_error(futility_obeyed=False) == pytest.approx(0.025, abs=1e-7)
    assert design.type_one_error() < 0.025


def test_unadjusted_looks_inflate_the_error():
    design = rw.SequentialDesign(2.5, 3, (0.5, 1), None, efficacy="unadjusted")
    assert design.type_one_error() == pytest.approx(0.083 / 2, abs=1e-4)  # Armitage's 8.3%


def test_futility_bounds_are_those_of_interim_power():
    design = rw.SequentialDesign(-2.5, 2, (0.4, 0.7, 1), futility_method="CPi")
    expected = rw.futility_boundary(-2.5, 2, [0.4, 0.7], 0.3, "CPi")
    assert design.futility_bounds == pytest.approx(expected)
    assert design.characteristics() == replace(design, t_o=2.5).characteristics()


@pytest.mark.parametrize("efficacy", ["none", "pocock", "unadjusted"])
def test_the_size_that_restores_a_target(efficacy):
    design = rw.SequentialDesign(2.5, 2, efficacy=efficacy)
    c = design.relative_sample_size(0.8)
    assert replace(design, c=c).characteristics().success == pytest.approx(0.8, abs=1e-8)
    assert replace(design, shrinkage=0.5).relative_sample_size(0.95) == np.inf


def test_simulated_paths_stop_as_often_as_computed():
    design = rw.SequentialDesign(2.5, 2, efficacy="pocock")
    z = design.simulate(100_000, seed=1)
    found = design.characteristics()
    assert (z >= design.efficacy_bounds).mean(axis=0) == pytest.approx(found.efficacy, abs=0.005)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"looks": (0.6, 0.3, 1)}, "increasing order"),
        ({"looks": (0.3, 0.6)}, "end with the final analysis"),
        ({"looks": (30, 100)}, "fractions"),
        ({"looks": 3}, "fractions"),
        ({"looks": np.linspace(0.05, 1, 11)}, "1 to 10"),
        ({"looks": (0.5, 0.5001, 1)}, "apart"),
        ({"futility": 30}, r"futility .*write 0\.3"),
        ({"futility": 0.9, "efficacy": "unadjusted"}, "futility bound .* above its efficacy bound"),
        ({"futility_method": "FBP"}, "significance"),
        ({"efficacy": "early"}, "'obrien_fleming'"),
        ({"c": 0}, "c must be above 0"),
        ({"t_o": np.nan}, "t_o must be one number"),
    ],
)
def test_errors(arguments, message):
    with pytest.raises(ValueError, match=message):
        rw.SequentialDesign(**{"t_o": 2.5, "c": 2, **arguments})
