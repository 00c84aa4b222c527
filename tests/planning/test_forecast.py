"""The track record: its prior, and the forecast of a plan."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import repwidgets as rw
from repwidgets import Method, Replication, Study
from repwidgets.core.tdist import z_to_t

RECORD = Method("track_record")
TESTS = Path(__file__).parents[1]
N_O = 1_000_003  # so that a whole n gives nearly any c


def test_the_reference_values():
    rows = pd.read_csv(TESTS / "reference" / "track_record.csv")
    found = rw.interim_power(rows.t_o, rows.t_i, rows.c, rows.f, RECORD, alpha=rows.alpha)
    assert found.tolist() == pytest.approx(rows.power.tolist(), abs=1e-7)
    start = rows[rows.f == 0]
    found = rw.power(start.t_o, start.c, RECORD, alpha=start.alpha, shrinkage=0.5, heterogeneity=1)
    assert found.tolist() == pytest.approx(start.power.tolist(), abs=1e-7)


def test_a_target_above_its_ceiling_is_out_of_reach():
    plan = rw.plan(Study.parse("t(50) = 2.34"), method=RECORD)
    assert (plan.n, plan.forecast) == (None, None)
    assert plan.limit == pytest.approx(rw.power_limit(plan.study.z, RECORD))
    assert plan.lower_target.power == 0.5
    assert "No sample size reaches 80%" in plan.text


def simulated_z(plan, rng, count):
    """The z-values at the plan's looks, with effects drawn as the model is stated."""
    z, looks = abs(plan.study.z), plan.schedule.looks if plan.schedule else [plan]
    present = rng.random(count) < z**3 / (z**3 + 9)
    effect = np.sign(plan.study.z) * present * rng.normal(2 * z / 3, 0.58 * z, count)
    c = np.array([look.n for look in looks]) / plan.study.n
    steps = np.diff(c, prepend=0)
    scores = effect[:, None] * steps + rng.normal(size=(count, len(c))) * np.sqrt(steps)
    return [look.n for look in looks], scores.cumsum(axis=1) / np.sqrt(c)


def as_reported(plan, z, n):
    if plan.study.t is None:
        return Study.from_z(z, n)
    return Study.from_t(float(z_to_t(z, n - 2)), n - 2)


def ending(outcome):
    return 0 if outcome.success else 2 if outcome.conclusion == "inconclusive" else 1


CASES = [
    ("t(18) = 2.4", {"groups": 2}),
    ("t(18) = -6", {"groups": 2, "heterogeneity": 0.3}),
    ("z = 2.6, n = 80", {"alpha": 0.005}),
    ("z = 2.6, n = 80", {"refute": "null_bf"}),
    ("t(58) = 3.1", {"groups": 2, "refute": Method("zero", "equivalence", margin=0.5)}),
]


@pytest.mark.parametrize(("text", "options"), CASES)
def test_the_shares_are_those_of_compare(text, options):
    plan = rw.plan_for_budget(Study.parse(text), 120, **options)
    z = np.sort(simulated_z(plan, np.random.default_rng(1), 400_000)[1][:, 0])

    def class_of(at):
        return ending(rw.compare(plan.study, as_reported(plan, z[at], plan.n), **options))

    # compare classes the sorted results in runs, whose ends are found by bisection.
    counts, start = [0, 0, 0], 0
    for stop in np.linspace(0, len(z) - 1, 25).astype(int)[1:]:
        while start < stop:
            own, low, high = class_of(start), start, stop
            while class_of(high) != own and high - low > 20:
                middle = (low + high) // 2
                low, high = (middle, high) if class_of(middle) == own else (low, middle)
            counts[own], start = counts[own] + high - start, high
    assert list(plan.forecast) == pytest.approx(np.divide(counts, len(z)), abs=0.003)


@pytest.mark.parametrize(
    "options", [{"efficacy": "pocock"}, {"refute": "small_telescopes", "futility": 0.2}]
)
def test_a_study_that_stops_is_classed_at_its_look(options):
    rep = Replication("t(38) = -2.8", groups=2, budget=120, looks=(0.4, 1), **options)
    (n_i, n), z = simulated_z(rep.plan, np.random.default_rng(2), 200_000)
    # Results that round to one value are judged once. The last look ignores the first result.
    counts, z = np.zeros(3), np.clip(z.round(1), -4, 4)
    going_on, passed = np.zeros(len(z), dtype=bool), None
    for value in np.unique(z[:, 0]):
        result = as_reported(rep.plan, value, n_i)
        looked = rep.with_interim(result)
        if looked.decision.stop or looked.decision.success:
            counts[ending(looked.with_final(result).outcome)] += np.sum(z[:, 0] == value)
        else:
            going_on, passed = going_on | (z[:, 0] == value), looked
    for value, count in zip(*np.unique(z[going_on, 1], return_counts=True), strict=True):
        counts[ending(passed.with_final(as_reported(rep.plan, value, n)).outcome)] += count
    assert list(rep.plan.forecast) == pytest.approx(counts / len(z), abs=0.015)


@pytest.mark.parametrize(
    ("text", "options", "reason"),
    [
        ("t(38) = 1.9", {}, "p < .05"),
        ("p < .01, n = 40", {}, "bound"),
        ("t(38) = 2.5", {"method": Method("normal", "sceptical")}, "criterion"),
        ("t(38) = 2.5", {"sites": 10, "tau": 0.1}, "sites"),
        ("t(38) = 2.5", {"shrinkage": 0.9}, "no sample size"),
    ],
)
def test_there_is_none_where_the_record_does_not_apply(text, options, reason):
    plan = rw.plan(Study.parse(text), **options)
    assert plan.forecast is None
    assert reason in plan.no_forecast in plan.report()
    assert "Of 100" not in plan.text


def test_the_text_and_the_report_have_it_and_the_paragraph_does_not():
    plan = rw.plan_for_budget(Study.parse("t(58) = 3.1", groups=2), 52)
    paragraph, rest = plan.report().split("\n\n", 2)[1:]
    assert "37 give no answer" in plan.text
    assert "recommended 142 participants in total, 49 would find it and 12 give" in plan.text
    assert ("Of 100" in paragraph, "Of 100" in rest, plan.no_forecast) == (False, True, "")


def test_a_plan_of_0_2_has_one_and_a_new_workbench_is_on_the_recommended_plan():
    saved = Replication.load(TESTS / "samples" / "replication-1.json")
    assert sum(saved.plan.forecast) == pytest.approx(1)
    bench = rw.Workbench()
    bench.update(result="t(58) = 3.1", groups=2)
    assert bench.plan.n == 142
    bench.close()


def test_the_documented_figures_on_the_real_pairs(shared):
    pairs = pd.read_csv(shared / "files" / "replication_pairs.csv")
    forecasts, observed = [], []
    for z_o, z_r, c in pairs[["z_o", "z_r", "c"]].to_numpy():
        study, n = Study.from_z(z_o, N_O), round(3 + c * (N_O - 3))
        forecasts.append(rw.plan_for_budget(study, n).forecast)
        observed.append(np.eye(3)[ending(rw.compare(study, Study.from_z(z_r, n)))])
    forecasts, observed = np.array(forecasts), np.array(observed)

    def percent(shares):
        return np.round(100 * np.mean(shares, axis=0)).tolist()

    assert (percent(forecasts), percent(observed)) == ([53, 35, 12], [55, 32, 13])
    ratio = pairs.c / rw.relative_sample_size(pairs.z_o, shrinkage=0.25)
    for chosen, expected in ((ratio < 0.5, (132, 41, 45)), (ratio.between(0.8, 1.25), (73, 7, 3))):
        unclear = percent(forecasts[chosen, 2]), percent(observed[chosen, 2])
        assert (chosen.sum(), *unclear) == expected
    powers = [rw.power(pairs.z_o, pairs.c, shrinkage=s) for s in (0, 0.25, 0.5)]
    scores = [np.mean((each - observed[:, 0]) ** 2) for each in (forecasts[:, 0], *powers)]
    assert (np.round(scores, 3).tolist(), percent(powers[0])) == ([0.207, 0.338, 0.28, 0.231], 88)
    studies = [Study.from_z(z_o, N_O) for z_o in pairs.z_o]
    for method, shrinkage, expected in (("CP", 0, 31), ("PP", 0.25, 5), ("CP", 0.5, 1)):
        plans = [rw.plan(study, method=method, shrinkage=shrinkage) for study in studies]
        assert percent([plan.forecast.unclear for plan in plans]) == expected
