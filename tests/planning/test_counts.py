"""Plans from 2×2 counts are for the test that will be run, at the rates that they name."""

import re
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import repwidgets as rw
from repwidgets import Method, Study

REFERENCE = Path(__file__).parents[1] / "reference"
TABLES = ["25/200 vs 10/200", "30/50 vs 18/50", "8/80 vs 20/80", "6/30 vs 0/30", "60/300 vs 10/100"]
RUNS = 100_000


def draw(plan, rates):
    sizes = np.array(plan.per_group)
    return np.random.default_rng(1).binomial(sizes, rates, (RUNS, 2)), sizes


def named_rates(plan):
    found = re.search(r"power.{,10} is for (?:a rate|rates) of (.*?)(?:groups|second)", plan.text)
    assert found[0] in plan.report().splitlines()[2]
    return np.array(re.findall(r"([\d.]+)%", found[1]), dtype=float) / 100


def pearson(plan, rates):
    x, sizes = draw(plan, rates)
    pooled = x.sum(axis=1) / sizes.sum()
    se = np.sqrt(pooled * (1 - pooled) * (1 / sizes).sum()) + 1e-12
    return (np.sign(plan.study.z) * (x / sizes @ [1, -1]) / se > stats.norm.isf(0.025)).mean()


def test_the_reference_sizes():
    cases = pd.read_csv(REFERENCE / "counts_effect.csv").to_numpy().tolist()
    for text, effect, n in [*cases, ("25/200 vs 10/200", 1.5, 3380)]:
        plan = rw.plan(Study.parse(text), effect=effect)
        assert (plan.n, plan.cautions) == (pytest.approx(n, rel=0.015), ()), text
    assert named_rates(plan) == pytest.approx([0.0732, 0.05])


def test_a_stated_power_is_within_two_points_or_warned_of():
    unwarned = 0
    for text, effect, groups in product(TABLES, (1.3, 2, 6, None), (None, 2, (1, 3))):
        options = {"effect": effect, "shrinkage": 0.25 * (effect is None), "groups": groups}
        plan = rw.plan(Study.parse(text), method="CP", **options)
        if "uneven_counts" not in plan.cautions:
            unwarned += 1
            assert pearson(plan, named_rates(plan)) == pytest.approx(plan.power, abs=0.02), (
                plan.text
            )
    assert unwarned > 15


@pytest.mark.parametrize("criterion", ["inferiority", "equivalence", "small_telescopes"])
@pytest.mark.parametrize("text", TABLES)
def test_a_margin_is_planned_for_the_shifted_test_of_the_log_odds_ratio(text, criterion):
    method = Method("zero", criterion, margin=None if criterion == "small_telescopes" else 1.6)
    plan = rw.plan(Study.parse(text), method=method, sides=1)
    x, sizes = draw(plan, named_rates(plan))
    x, rest = (
        cells + 0.5 * ((x == 0) | (x == sizes)).any(axis=1)[:, None] for cells in (x, sizes - x)
    )
    found = np.sign(plan.study.z) * np.log(x / rest) @ [1, -1]
    found = abs(found) if criterion == "equivalence" else found
    z = (found - abs(np.log(plan.margin))) / np.sqrt((1 / x + 1 / rest).sum(axis=1))
    delivered = (z < stats.norm.ppf(0.05)).mean()
    assert abs(delivered - plan.power) < 0.02 or "uneven_counts" in plan.cautions
    assert criterion == "small_telescopes" or "300" in text or not plan.cautions
    null = Study.from_counts(50, 500, 50, 500)
    assert rw.compare(plan.study, null, method).evidence.margin == pytest.approx(plan.margin)


def test_an_interim_result_with_rarer_events_is_warned_of():
    original = Study.parse("60/100 vs 36/100")
    for text, warned in (("12/600 vs 5/600", True), ("300/600 vs 250/600", False)):
        assert (
            "other_precision" in rw.monitor(original, Study.parse(text), 2000).cautions
        ) == warned
