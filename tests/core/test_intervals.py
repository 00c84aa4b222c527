"""Interval criteria, Bayes factors, the bias correction and sites, against R's packages."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import repwidgets as rw
from repwidgets.core.problem import belief

REFERENCE = Path(__file__).parents[1] / "reference"


def rows(name):
    table = pd.read_csv(REFERENCE / f"{name}.csv")
    assert len(table) >= 30
    return table.to_dict("records")


def method_of(row):
    own = {name: row.pop(name, np.nan) for name in ("margin", "gamma")}
    given = {name: value for name, value in own.items() if not np.isnan(value)}
    return rw.Method(row.pop("prior"), row.pop("criterion", "significance"), **given)


@pytest.mark.parametrize("name", ["criteria_power", "sites_power"])
def test_power(name):
    for row in rows(name):
        expected, method = row.pop("power"), method_of(row)
        assert rw.power(method=method, **row) == pytest.approx(expected, abs=1e-10), (method, row)


@pytest.mark.parametrize("name", ["criteria_size", "sites_size"])
def test_sample_size(name):
    for row in rows(name):
        expected, method = row.pop("c"), method_of(row)
        found = rw.relative_sample_size(method=method, **row)
        assert found == pytest.approx(expected, rel=1e-6, abs=0), (method, row)


def test_the_cheapest_sites():
    for row in rows("sites_cost"):
        sites, c, cost = (row.pop(name) for name in ("sites", "c", "cost"))
        found = rw.best_sites(method=method_of(row), **row)
        assert found.sites == sites
        assert (found.c, found.cost) == pytest.approx((c, cost), rel=1e-6, abs=0)
    assert rw.best_sites(1.0, 0.1, 0.9, heterogeneity=1) == (None, np.inf, np.inf)


def test_bayes_factors():
    table = pd.DataFrame(rows("bayes_factors"))
    verdicts = rw.assess(table.t_o, table.t_r, table.c).verdicts
    for name, tolerance in (("replication_bf", 1e-10), ("sceptical_bf", 1e-3)):
        np.testing.assert_allclose(verdicts[name].bayes_factor, table[name], rtol=tolerance)
        assert verdicts[name].p.isna().all()


def test_the_bias_correction_for_z():
    for row in rows("bias_corrected_z"):
        own = {name: row.pop(name) for name in ("assurance", "published_below")}
        method, m, c = rw.Method("bias_corrected", **own), row.pop("m"), row.pop("c")
        assert belief(method, row["t_o"], 0, 0).mean == pytest.approx(m, abs=1e-6)
        assert rw.relative_sample_size(method=method, **row) == pytest.approx(c, rel=1e-4), row


def test_small_telescopes_needs_more_than_its_rule_of_thumb():
    method = rw.Method("zero", "small_telescopes")
    found = rw.relative_sample_size(2.3, [0.8, 0.9, 0.95], method, alpha=0.1)
    assert found == pytest.approx([2.646, 3.665, 4.632], abs=5e-4)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"criterion": "equivalence"}, "needs a margin"),
        ({"criterion": "equivalence", "margin": -1}, "margin must be above 0"),
        ({"criterion": "null_bf", "gamma": 10}, "write 0.1"),
        ({"margin": 1}, "margin has no effect"),
        ({"assurance": 0.5}, "assurance has no effect"),
        ({"prior": "bias_corrected", "assurance": 80}, "write 0.8"),
    ],
)
def test_a_methods_parameters_are_checked(arguments, message):
    with pytest.raises(ValueError, match=message):
        rw.Method(**arguments)


@pytest.mark.parametrize("sites", [0, 2.5, np.inf])
def test_sites_are_whole(sites):
    with pytest.raises(ValueError, match="sites must be a whole number"):
        rw.power(2.5, 1, sites=sites)


def test_a_bounded_interval_has_no_single_futility_boundary():
    with pytest.raises(ValueError, match="no single futility boundary"):
        rw.futility_boundary(2.5, 4, 0.5, method=rw.Method("zero", "equivalence", margin=2))
