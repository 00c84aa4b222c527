"""Replications that version 0.2 saved open whole, and say where they are now judged otherwise."""

import json
from pathlib import Path

import pytest

import repwidgets as rw

FOLDER = Path(__file__).parent / "replications-0.2"


@pytest.mark.parametrize("path", sorted(FOLDER.glob("*.json")), ids=lambda path: path.stem)
def test_it_opens_with_its_numbers_and_survives_another_save(path, tmp_path):
    saved, rep = json.loads(path.read_bytes()), rw.Replication.load(path)
    planned = saved["planned"]
    assert (rep.plan.n, rep.plan.power) == (planned["n"], pytest.approx(planned["power"]))
    assert [each.text for each in rep.interims] == [each["text"] for each in saved["interims"]]
    assert (rep.outcome is None) == (saved["final"] is None)
    rep.save(tmp_path / "again.json")
    again, bench = rw.Replication.load(tmp_path / "again.json"), rw.Workbench(rep)
    assert again.report() == bench.replication.report() == rep.report()
    bench.close()


@pytest.mark.parametrize(
    ("name", "success", "conclusion", "caution"),
    [
        ("looks", True, "confirmed", "rejudged"),
        ("stopped-for-futility", False, "refuted", None),
        ("past-a-bound", False, "refuted", "passed_a_bound"),
        ("ended-between-looks", True, "confirmed", "end_not_declared"),
        ("ended-beside-a-look", False, "inconclusive", "rejudged"),
        ("repeated-interim", False, "inconclusive", "rejudged"),
        ("counts", False, "inconclusive", "rejudged"),
        ("ratio-then-counts", True, "confirmed", "rejudged"),
        ("odds-then-risk", True, "confirmed", "rejudged"),
        ("groups-then-pairs", True, "confirmed", "rejudged"),
        ("bound", True, "confirmed", "rejudged"),
        ("meta", True, "inconclusive", "rejudged"),
        ("sites", True, "confirmed", "rejudged"),
    ],
)
def test_an_outcome_says_where_it_is_judged_otherwise(name, success, conclusion, caution):
    outcome = rw.Replication.load(FOLDER / f"{name}.json").outcome
    assert (outcome.success, outcome.conclusion) == (success, conclusion)
    assert caution in outcome.cautions if caution else not outcome.cautions
    assert ("rejudged" in outcome.cautions) == (caution == "rejudged")


@pytest.mark.parametrize("name", ["sites", "counts-effect", "sites-out-of-reach", "counts-margin"])
def test_a_plan_that_would_now_differ_keeps_its_size_and_says_so(name):
    plan = rw.Replication.load(FOLDER / f"{name}.json").plan
    assert plan.cautions[0] == "superseded"
    assert plan.superseded.n != plan.n
