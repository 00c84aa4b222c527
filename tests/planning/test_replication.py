"""One replication through its plan, its looks, its result and its file."""

import json
import math
import os
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import repwidgets as rw
from repwidgets import Replication, Study

SAMPLE = Path(__file__).parents[1] / "samples" / "replication-1.json"
OPTIONS = {"groups": 2, "shrinkage": 0.25}
SPENDING = Replication("t(50) = 2.34", **OPTIONS, looks=(0.5, 1), efficacy="obrien_fleming")
FINISHED = SPENDING.with_interim("t(160) = 1.6").with_final("F(1, 330) = 4.4", direction="same")


def test_with_one_look_the_plan_is_the_fixed_one():
    study = Study.parse("t(50) = 2.34")
    assert Replication(study, power=0.9, **OPTIONS).plan == rw.plan(study, 0.9, **OPTIONS)
    assert Replication(study, budget=100).plan == rw.plan_for_budget(study, 100)
    idle = Replication(study, **OPTIONS, looks=(0.5, 1), futility=None)
    assert idle.plan.n == 298


@pytest.mark.parametrize("efficacy", ["none", "pocock"])
def test_t_tests_at_the_planned_looks_deliver_the_power_and_keep_the_level(efficacy):
    plan = Replication("t(38) = 2.9", groups=2, looks=(0.4, 0.7, 1), efficacy=efficacy).plan
    rng, runs = np.random.default_rng(1), 60_000
    a, b = rng.normal(size=(2, runs, plan.n // 2))
    effects = (2.9 * np.sqrt(rng.chisquare(38, runs) / 38) + rng.normal(size=runs)) / 10**0.5

    def successes(effect):
        running, won = np.ones(runs, bool), np.zeros(runs, bool)
        for look in plan.schedule.looks:
            t = stats.ttest_ind((a + effect)[:, : look.n // 2], b[:, : look.n // 2], axis=1)[0]
            if look.efficacy:
                won |= running & (t >= look.efficacy.t)
            if look.futility:
                running &= t >= look.futility.t
        return won.mean()

    assert successes(effects[:, None]) == pytest.approx(plan.power, abs=0.01)
    assert 0.8 <= plan.power < 0.81
    assert successes(0) < 0.026


def test_a_look_is_judged_by_the_plans_priors_and_the_fraction_reached():
    rep = Replication("t(50) = 2.34", **OPTIONS, looks=(0.5, 1), futility=0.2)
    decision = rep.with_interim("t(98) = 0.6").decision
    alone = rw.monitor(
        rep.plan.study, Study.from_t(0.6, 98), rep.plan.n, shrinkage=0.25, threshold=0.2
    )
    assert (decision.powers, decision.bound, decision.f) == (
        alone.powers,
        alone.bound,
        100 / rep.plan.n,
    )
    assert rep.decision is None


def test_a_result_at_the_planned_look_meets_the_planned_bounds():
    look = SPENDING.plan.schedule.looks[0]

    def decision(t):
        return SPENDING.with_interim(Study.from_t(t, look.n - 2)).decision

    assert [decision(look.futility.t + step).stop for step in (-0.01, 0.01)] == [True, False]
    assert [decision(look.efficacy.t + step).success for step in (-0.01, 0.01)] == [None, True]
    early = SPENDING.with_interim("t(98) = 3.2").decision
    spent = 2 * stats.norm.sf(stats.norm.isf(0.0125) / math.sqrt(100 / SPENDING.plan.n))
    assert (early.success, early.efficacy_bound.z) == (None, pytest.approx(stats.norm.isf(spent)))


def test_the_final_test_has_the_level_that_the_looks_left():
    rep = Replication("t(50) = 2.9", groups=2, looks=(0.5, 1), efficacy="pocock")
    first, last = rep.plan.schedule.looks
    rep = rep.with_interim(Study.from_t(1.5, first.n - 2))
    outcome = rep.with_final(Study.from_t(2.1, last.n - 2)).outcome
    assert (outcome.p < 0.05, outcome.success) == (True, False)
    assert 2 * outcome.verdicts["significance"].level == pytest.approx(last.efficacy.p, abs=1e-3)
    n = last.n + 10
    over = rep.with_final(Study.from_t(2.1, n - 2)).outcome
    bounds = rep.decision.efficacy_bound.z, stats.norm.isf(over.verdicts["significance"].level)
    rho = math.sqrt(first.n / n)
    never = stats.multivariate_normal(cov=[[1, rho], [rho, 1]]).cdf(bounds)
    assert (1 - never, over.cautions) == (pytest.approx(0.025, abs=1e-4), ())


def test_results_out_of_order_or_far_from_the_plan():
    assert "far_from_plan" in SPENDING.with_final("t(98) = 2.4").outcome.cautions
    assert (
        "unplanned_look" in Replication("t(38) = 2.5").with_interim("t(38) = 1").decision.cautions
    )
    looked = SPENDING.with_interim("t(160) = 1.6")
    assert looked.with_interim("t(160) = 0.2") == SPENDING.with_interim("t(160) = 0.2")
    for call, message in [
        (lambda: looked.with_interim("t(98) = 1"), "larger sample than the one before"),
        (lambda: looked.with_interim("t(400) = 1"), "as the final result"),
        (lambda: looked.with_final("t(98) = 1"), "smaller than the interim"),
        (lambda: looked.with_final("p = .01, n = 330"), "direction"),
        (lambda: Replication("t(38) = 2.5", looks=(0.5, 1), method="FBP"), "only under"),
    ]:
        with pytest.raises(ValueError, match=message):
            call()


@pytest.mark.parametrize(
    "rep",
    [
        FINISHED,
        Replication("paired t(21) = 3.3 – “Müller”", sides=1).with_final("t(25) = 2"),
        Replication(Study(2.5, 80), 80, method=rw.Method("point", "sceptical"), budget=300),
        Replication("t(50) = 2.34", power=0.9, shrinkage=0.5, looks=(0.5, 1), futility=None),
        Replication(Study.from_means(*np.array([6.4, 1.8, 26, 5.2, 1.9, 30])), groups=(1, 2)),
        Replication("HR 0.75 (95% CI 0.60 to 0.94)", 300, unit="events").with_interim(
            "z = -1", 152
        ),
    ],
)
def test_a_saved_replication_is_the_same_when_loaded(rep, tmp_path):
    rep.save(path := tmp_path / "study.json")
    loaded = Replication.load(path)
    assert (loaded, hash(loaded), loaded.report()) == (rep, hash(rep), rep.report())
    assert list(tmp_path.iterdir()) == [path]


def test_the_first_version_of_the_file_opens():
    rep = Replication.load(SAMPLE)
    assert (rep.plan.per_group, rep.plan.schedule.looks[0].n) == ((166, 166), 166)
    assert (rep.decision.stop, rep.outcome.success) == (False, True)


def test_the_second_version_of_the_file_opens():
    rep = Replication.load(SAMPLE.with_name("replication-2.json"))
    assert rep.plan.schedule.refuting_levels == pytest.approx((0.031, 0.0297), abs=1e-4)
    assert (rep.unrelated_end, rep.final.study.reported.printed.se) == (True, 0.1)
    assert (rep.outcome.success, rep.plan.cautions, rep.outcome.cautions) == (True, (), ())


def test_a_preregistered_plan_keeps_its_numbers_and_says_what_has_changed(tmp_path):
    data = json.loads(SAMPLE.read_bytes())
    data["planned"] |= {"n": 340, "sizes": [170, 170], "recruit": 340}
    data["planned_with"] = "0.1.9"
    (path := tmp_path / "old.json").write_text(json.dumps(data))
    for _ in range(2):
        rep = Replication.load(path)
        assert (rep.plan.n, rep.decision.n) == (340, 340)
        assert "with repwidgets 0.1.9. This version would give 332" in rep.plan.text
        rep.save(path)


def changed(**values):
    return json.dumps(json.loads(SAMPLE.read_bytes()) | values).encode()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (SAMPLE.read_bytes()[:300], "damaged"),
        (b'{"cells": []}', "not a replication"),
        (b"\x89PNG\xff", "not a replication"),
        (b"[" * 100_000, "not a replication"),
        (changed(version=3), "newer version 3"),
        (changed(interims=[{}]), "damaged: it lacks"),
        (changed(final=3), "damaged"),
        (b" " * 1_000_001, "limit of 1 MB"),
    ],
    ids=range(8),
)
def test_a_bad_file_gets_a_clear_error(content, message, tmp_path):
    (path := tmp_path / "bad.json").write_bytes(content)
    with pytest.raises(ValueError, match=message):
        Replication.load(path)


def test_any_changed_value_gives_a_replication_or_a_value_error(tmp_path):
    lines, path, opened = SAMPLE.read_text("utf-8").splitlines(), tmp_path / "a.json", 0
    for at, line in enumerate(lines):
        if '": ' in line and line[-1] not in "[{":
            for value in ("null", '"x"', "-1", "[{}]"):
                comma = "," if line.endswith(",") else ""
                edited = f"{line.partition(': ')[0]}: {value}{comma}"
                path.write_text("\n".join([*lines[:at], edited, *lines[at + 1 :]]), "utf-8")
                try:
                    opened += bool(Replication.load(path).report())
                except ValueError:
                    continue
    assert opened > 10


def test_brackets_in_a_text_are_not_nesting(tmp_path):
    rep = Replication('t(50) = 2.34 "\\' + "{" * 30)
    rep.save(path := tmp_path / "study.json")
    assert Replication.load(path) == rep


def test_a_failed_save_leaves_the_earlier_file(tmp_path, monkeypatch):
    SPENDING.save(path := tmp_path / "study.json")

    def full(descriptor):
        raise OSError("No space left on device")

    monkeypatch.setattr("os.fsync", full)
    with pytest.raises(OSError, match="No space"):
        FINISHED.save(path)
    assert (Replication.load(path), list(tmp_path.iterdir())) == (SPENDING, [path])


def test_a_read_only_file_is_not_replaced(tmp_path):
    SPENDING.save(path := tmp_path / "study.json")
    path.chmod(0o444)
    with pytest.raises(PermissionError, match=r"read-only.*study\.json"):
        FINISHED.save(path)
    assert Replication.load(path) == SPENDING


def test_a_failed_save_names_the_users_file(tmp_path):
    (path := tmp_path / "study.json").mkdir()
    with pytest.raises(OSError, match=r"study\.json") as caught:
        FINISHED.save(path)
    assert ".tmp" not in str(caught.value)


def test_a_save_waits_for_a_file_that_is_briefly_held(tmp_path, monkeypatch):
    refusals, replace = [PermissionError(13, "in use")] * 2, os.replace

    def held(draft, target):
        if refusals:
            raise refusals.pop()
        replace(draft, target)

    monkeypatch.setattr(os, "replace", held)
    FINISHED.save(tmp_path / "study.json")
    assert Replication.load(tmp_path / "study.json") == FINISHED


def test_the_outcome_says_if_a_stop_was_passed():
    rep = Replication("t(50) = 2.34", **OPTIONS, looks=(0.5, 1))
    for interim, passed in (("t(164) = 0.1", True), ("t(164) = 1.6", False)):
        outcome = rep.with_interim(interim).with_final("t(330) = 2.2").outcome
        assert ("data collection went on" in outcome.report()) == passed
