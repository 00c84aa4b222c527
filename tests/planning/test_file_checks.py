"""What a saved replication must hold, and when its numbers count as other than today's."""

import json
from functools import cache, reduce
from operator import getitem

import pytest

from repwidgets import Replication
from repwidgets.planning.replication import from_bytes, to_bytes

PLANS = {
    "fixed": {},
    "looks": {"budget": 120, "looks": (0.5, 1)},
    "spending": {"budget": 120, "looks": (0.5, 1), "efficacy": "pocock"},
    "refuting": {"budget": 120, "looks": (0.5, 1), "refute": "small_telescopes"},
    "out of reach": {"power": 0.999},
}


@cache
def content(name):
    return to_bytes(Replication("t(38) = 2.9", groups=2, **PLANS[name]))


def opened(name, changes):
    """The plan `name`, with values replaced at paths such as "planned.looks.0.n"."""
    data = json.loads(content(name))
    for path, value in changes.items():
        *steps, last = (int(step) if step.isdigit() else step for step in path.split("."))
        holder = reduce(getitem, steps, data)
        holder[last] = value(holder[last]) if callable(value) else value
    return from_bytes(json.dumps(data).encode())


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("fixed", {"version": 0}),
        ("fixed", {"version": 2.0}),
        ("fixed", {"version": 3}),
        ("fixed", {"unrelated_end": 1}),
        ("fixed", {"original.notes": [1]}),
        ("fixed", {"original.values.t": [2.9]}),
        ("fixed", {"planned.n": lambda n: n + 1}),
        ("fixed", {"planned.sizes": [0, 50], "planned.n": 50}),
        ("fixed", {"planned.c": -0.01}),
        ("fixed", {"planned.recruit": 0}),
        ("fixed", {"planned.recruit": 5}),
        ("fixed", {"planned.c": 0}),
        ("fixed", {"planned.power": 1.01}),
        ("fixed", {"planned.limit": -0.01}),
        ("fixed", {"planned.sizes": [10, 10, 10], "planned.n": 30}),
        ("looks", {"planned.expected_n": 121}),
        ("looks", {"planned.looks.1.efficacy.z": 1.5}),
        ("looks", {"planned.looks.1.efficacy.z": 1e9, "planned.looks.1.efficacy.p": 0}),
        ("spending", {"planned.looks.0.futility.z": 5}),
        ("refuting", {"planned.refuting_levels": []}),
        ("refuting", {"planned.refuting_levels.1": 0.5}),
        ("fixed", {"planned.power": None}),
        ("fixed", {"planned.limit": None}),
        ("out of reach", {"planned.assumed_effect": None}),
        ("looks", {"planned.expected_n": 0}),
        ("looks", {"planned.expected_n": None}),
        ("looks", {"planned.looks": lambda looks: looks[1:]}),
        ("looks", {"planned.looks.0.n": 120}),
        ("looks", {"planned.looks.1.n": 121}),
        ("looks", {"planned.looks.1.efficacy": None}),
        ("looks", {"planned.looks.1.efficacy.df": None}),
        ("refuting", {"planned.refuting_power": None}),
        ("refuting", {"planned.refuting_levels": [0.03]}),
    ],
)
def test_a_damaged_file_is_refused(name, changes):
    with pytest.raises(ValueError, match="The file"):
        opened(name, changes)


@pytest.mark.parametrize(
    ("name", "changes", "superseded"),
    [
        *((name, {}, False) for name in PLANS),
        ("fixed", {"planned.power": lambda x: x * (1 + 5e-6)}, False),
        ("fixed", {"planned.power": lambda x: x * (1 + 2e-5)}, True),
        ("fixed", {"planned.sizes": [1, 50], "planned.n": 51, "planned.recruit": 51}, True),
        ("fixed", {"planned.c": 0.1, "planned.recruit": 999}, True),
        ("fixed", {"planned.ruled_out": 0.9, "version": 1}, True),
        ("looks", {"planned.ruled_out": 0.9, "version": 1}, False),
        ("looks", {"planned.ruled_out": 0.9}, True),
        ("looks", {"planned.expected_n": 1}, True),
        ("looks", {"planned.looks.0.n": 119}, True),
        ("refuting", {"planned.refuting_levels": [0.01, 0.04]}, True),
        ("out of reach", {"planned.limit": 0.5}, True),
    ],
)
def test_other_numbers_are_kept_and_marked(name, changes, superseded):
    rep = opened(name, changes)
    assert ("superseded" in rep.plan.cautions) == superseded
    assert from_bytes(to_bytes(rep)).plan == rep.plan


def test_a_marked_plan_has_the_files_numbers_and_todays_beside_them():
    today = opened("fixed", {}).plan
    option = {"power": 0.7, "n": 44}
    numbers = {"sizes": [30, 31], "n": 61, "recruit": 70, "c": 1.5, "lower_target": option}
    changes = {f"planned.{name}": value for name, value in numbers.items()}
    plan = opened("fixed", changes | {"planned_with": "0.1.9"}).plan
    assert (plan.per_group, plan.n, plan.recruit, plan.c) == ((30, 31), 61, 70, 1.5)
    assert (plan.lower_target, plan.superseded) == ((0.7, 44), ("0.1.9", today.n, today.power))


@pytest.mark.parametrize("shift", [-0.4, 0.4])
@pytest.mark.parametrize("n_i", [60, 66])
def test_a_saved_futility_bound_moves_that_of_a_look_near_it(shift, n_i):
    today = opened("looks", {}).with_interim("z = 0.5", n_i).decision
    rep = opened("looks", {"planned.looks.0.futility.z": lambda z: z + shift})
    for gap in (-0.01, 0.01):
        decision = rep.with_interim(f"z = {today.boundary + shift + gap}", n_i).decision
        assert (decision.boundary, decision.bound.z) == pytest.approx((today.boundary + shift,) * 2)
        assert decision.stop == (gap < 0)


def test_saved_levels_against_a_margin_judge_a_look():
    rep = opened("refuting", {"planned.refuting_levels": [0.01, 0.04]})
    assert rep.with_interim("t(58) = 0.5").decision.ruling_out.level == pytest.approx(0.01)


def test_a_megabyte_is_the_limit(tmp_path):
    path = tmp_path / "padded.json"
    path.write_bytes(content("fixed").ljust(1_000_000))
    assert Replication.load(path) == opened("fixed", {})
    path.write_bytes(content("fixed").ljust(1_000_001))
    with pytest.raises(ValueError, match="1 MB"):
        Replication.load(path)
