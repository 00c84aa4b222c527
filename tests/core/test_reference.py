"""Values computed with R (ReplicationSuccess 1.3.3, rpact 3.3.4 and mvtnorm)."""

import json

import numpy as np
import pandas as pd
import pytest

import repwidgets as rw


def rows(shared, name):
    table = pd.read_csv(shared / "reference" / name)
    assert len(table) > 200
    return table.to_dict("records")


def test_power(shared):
    for row in rows(shared, "power.csv"):
        expected, method = row.pop("power"), rw.Method(row.pop("prior"), row.pop("criterion"))
        tolerance = 1e-3 if method.criterion == "sceptical_controlled" else 1e-12
        assert rw.power(method=method, **row) == pytest.approx(expected, abs=tolerance), row


def test_interim_power(shared):
    for row in rows(shared, "interim_power.csv"):
        expected = row.pop("power")
        assert rw.interim_power(**row) == pytest.approx(expected, abs=1e-12), row


def test_sample_size(shared):
    for row in rows(shared, "sample_size.csv"):
        expected, method = row.pop("c"), rw.Method(row.pop("prior"), row.pop("criterion"))
        assert rw.relative_sample_size(method=method, **row) == pytest.approx(expected, rel=1e-6)


def test_sequential_designs(shared):
    cases = json.loads((shared / "reference" / "sequential.json").read_text())
    assert cases
    for case in cases:
        results = {prior: case.pop(prior) for prior in ("null", "point", "normal")}
        upper = [np.inf if z is None else z for z in case.pop("efficacy_bounds")]
        lower = [-np.inf if z is None else z for z in case.pop("futility_bounds")]
        design = rw.SequentialDesign(**case)
        assert design.efficacy_bounds.tolist() == pytest.approx(upper, abs=1e-3)
        assert design.futility_bounds.tolist() == pytest.approx(lower, abs=1e-3)
        for prior, expected in results.items():
            found = design.characteristics(prior)
            assert found.success == pytest.approx(expected["success"], abs=1e-4)
            assert found.expected_c == pytest.approx(expected["expected_c"], abs=1e-4)


def test_a_few_values_without_the_reference_folder():
    controlled = rw.Method("point", "sceptical_controlled")
    found = rw.power(2.209, 0.892, controlled, alpha=0.01, shrinkage=0.25)
    assert found == pytest.approx(0.00450871, abs=1e-4)
    assert rw.power(3.377, 5.133) == pytest.approx(0.98921952680627, abs=1e-12)
    assert rw.interim_power(4.388, 0.213, 2.243, 0.593) == pytest.approx(0.218975850096638)
    weighted = rw.Method("normal", "edgington_weighted")
    assert rw.relative_sample_size(4.913, 0.6, weighted, alpha=0.1) == pytest.approx(0.15221623078)
    design = rw.SequentialDesign(3.64, 7.3, (0.6, 1), 0.3, "PPi", "obrien_fleming")
    assert design.efficacy_bounds == pytest.approx([2.66863, 1.98097], abs=1e-4)
    assert design.futility_bounds == pytest.approx([1.20279], abs=1e-4)
    assert design.characteristics().success == pytest.approx(0.996009, abs=1e-5)
    assert design.characteristics("null").expected_c == pytest.approx(4.70331, abs=1e-4)
