"""Error rates and paragraphs, however a study with interim looks really ends."""

import json
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from repwidgets import Method, Replication, Study
from tests.planning.test_paragraphs import paragraph

RUNS = 200_000
SAMPLE = Path(__file__).parents[1] / "samples" / "replication-1.json"


def planned(**options):
    return Replication(
        "t(50) = 2.34", **{"groups": 2, "shrinkage": 0.25, "looks": (0.5, 1)} | options
    )


PLAIN, SPENDING, POCOCK = (planned(efficacy=e) for e in ("none", "obrien_fleming", "pocock"))


def result(t, n):
    return Study.from_t(t, n - 2)


def t_values(sizes, effect=0.0, runs=RUNS):
    """Two-sample t-tests on growing samples of raw data, a column a size."""
    rng, sums, squares, seen, found = np.random.default_rng(1), 0, 0, 0, []
    for size in sizes:
        each = size // 2
        for _ in range(each - seen):
            new = rng.standard_normal((2, runs))
            new[0] += effect
            sums, squares = sums + new, squares + new**2
        seen, variance = each, (squares - sums**2 / each).sum(axis=0) / (size - 2)
        found.append((sums[0] - sums[1]) / each / np.sqrt(2 * variance / each))
    return np.column_stack(found)


def turning_point(holds):
    """The t from which `holds` is true."""
    low, high = -6.0, 6.0
    if not holds(high):
        return np.inf
    for _ in range(13):
        middle = (low + high) / 2
        low, high = (low, middle) if holds(middle) else (middle, high)
    return high


@pytest.mark.parametrize("offset", [-4, 0, 6])
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"efficacy": "obrien_fleming"},
        {"efficacy": "pocock", "looks": (0.3, 0.6, 1)},
        {"efficacy": "pocock", "looks": (0.5, 0.9, 1)},
    ],
    ids=range(4),
)
def test_ending_near_any_look_on_a_good_result_keeps_the_level(options, offset):
    rep = Replication("t(22) = 2.9", groups=2, **{"looks": (0.5, 1), "budget": 120} | options)
    sizes = [look.n + offset for look in rep.plan.schedule.looks[:-1]] + [rep.plan.n]
    sizes = [size for size in sizes if not 0.98 * rep.plan.n <= size < rep.plan.n]
    t = t_values(sizes)
    for entered in (False, True):  # the looks that were not good
        so_far, needed = rep, []
        for n in sizes:
            needed.append(
                turning_point(lambda x, r=so_far, n=n: r.with_final(result(x, n)).outcome.success)
            )
            if entered and n < rep.plan.n:
                so_far = so_far.with_interim(result(1.0, n))
        assert (t >= needed).any(axis=1).mean() < 0.025 + 3 * (0.025 / RUNS) ** 0.5


@pytest.mark.parametrize("n", [164, 166, 168])
def test_ending_beside_a_look_gets_only_the_level_of_that_look(n):
    outcome = SPENDING.with_final(result(2.1, n)).outcome
    spent = 2 * stats.norm.sf(stats.norm.isf(0.0125) / (n / 332) ** 0.5)
    assert outcome.verdicts["significance"].level == pytest.approx(spent, 1e-4)
    assert (outcome.success, outcome.conclusion) == (False, "inconclusive")
    assert "success_withheld" in outcome.cautions
    assert "unrelated_end=True" in outcome.text
    assert SPENDING.with_final(result(3.1, n)).outcome.cautions == ()


@pytest.mark.parametrize(
    ("options", "interim", "final", "success"),
    [
        ({}, 286, 286, False),
        ({}, None, 286, True),
        ({}, None, 280, False),
        ({}, 260, 320, False),
        ({}, 260, 326, True),
        ({}, 240, 286, True),
        ({"looks": (0.8, 1), "budget": 332}, None, 320, False),
        ({"looks": (1,), "budget": 332}, None, 100, True),
        ({"looks": (1,), "budget": 332}, 100, 100, False),
        ({"looks": (1,), "budget": 332, "method": Method("normal", "edgington")}, 100, 150, False),
    ],
)
def test_a_success_needs_the_planned_size(options, interim, final, success):
    rep = planned(**options)
    rep = rep.with_interim(result(2.6, interim)) if interim else rep
    outcome = rep.with_final(result(2.6, final)).outcome
    assert (outcome.success, "success_withheld" in outcome.cautions) == (success, not success)
    assert outcome.evidence.shown == success
    assert rep.with_final(result(2.6, final), unrelated_end=True).outcome.success


def test_an_unrelated_end_is_in_the_paragraph_the_file_and_the_code(tmp_path):
    rep = POCOCK.with_interim(result(1, 206)).with_final(result(2.4, 260), unrelated_end=True)
    first = rep.decision.efficacy_bound.z
    last, rho = stats.norm.isf(rep.outcome.verdicts["significance"].level), (206 / 260) ** 0.5
    never = stats.multivariate_normal(cov=[[1, rho], [rho, 1]]).cdf([first, last])
    assert 1 - never == pytest.approx(0.025, abs=1e-4)
    assert "unrelated to its data" in paragraph(rep)
    rep.save(tmp_path / "a.json")
    assert Replication.load(tmp_path / "a.json").outcome.text == rep.outcome.text
    assert "unrelated_end=True)" in rep.report()
    with pytest.raises(ValueError, match="True or False"):
        rep.with_final(result(2.4, 260), unrelated_end="no")


def test_the_paragraph_tells_what_happened_at_the_looks():
    failed = SPENDING.with_interim("t(164) = 3.2").with_final("t(330) = 1.5")
    assert (failed.outcome.success, failed.outcome.cautions) == (False, ("passed_a_bound",))
    for part in ("t(164) = 3.20", "bound of t(164) = 3.01", "final test decides", "t(330) = 1.50"):
        assert part in paragraph(failed)
    for rep in (PLAIN, PLAIN.with_interim("t(164) = 0.1")):
        stopped = rep.with_final("t(164) = 0.1")
        assert stopped.outcome.cautions == ()
        assert "ended as planned" in paragraph(stopped)


def test_a_reopened_file_is_judged_by_the_bounds_that_it_saved(tmp_path):
    data = json.loads(SAMPLE.read_bytes()) | {"interims": [], "final": None}
    first, last = data["planned"]["looks"]
    for bound, value in (first["efficacy"], 2.5), (first["futility"], 0.2), (last["efficacy"], 2.2):
        bound |= {"z": value, "p": 2 * stats.norm.sf(value)}
    (tmp_path / "a.json").write_text(json.dumps(data))
    rep = Replication.load(tmp_path / "a.json")

    def z(t, n):
        return stats.norm.isf(stats.t.sf(t, n - 2))

    def goes_on(t, n):
        return not rep.with_interim(result(t, n)).decision.stop

    won = turning_point(lambda t: rep.with_interim(result(t, 166)).decision.success)
    at_end = turning_point(lambda t: rep.with_final(result(t, 332)).outcome.success)
    found = [z(won, 166), z(turning_point(lambda t: goes_on(t, 166)), 166), z(at_end, 332)]
    assert found == pytest.approx([2.5, 0.2, 2.2], abs=0.003)
    assert goes_on(0.4, 164)
    assert rep.with_interim(result(2.6, 164)).decision.success
    assert "below the threshold" not in rep.with_interim(result(0.4, 166)).decision.text


def endings(rep, t, judge):
    """The share of studies that `judge` accepts, when each stops where the replication says."""
    grid, found = np.arange(-5, 5.01, 0.25), np.zeros(len(t), bool)
    running = np.ones(len(t), bool)
    for look, column in zip(rep.plan.schedule.looks, t.T, strict=True):
        last = look.n == rep.plan.n

        def state(x, rep=rep, n=look.n, last=last):
            decision = None if last else rep.with_interim(result(x, n)).decision
            if decision and not (decision.stop or decision.success):
                return False, False
            return True, bool(judge(rep.with_final(result(x, n)).outcome))

        cuts, states = [], [state(grid[0])]
        for low, high in zip(grid, grid[1:], strict=False):  # noqa: RUF007
            end = state(high)
            while states[-1] != end:  # find each change between two grid points
                a, b = low, high
                for _ in range(7):
                    a, b = (
                        ((a + b) / 2, b) if state((a + b) / 2) == states[-1] else (a, (a + b) / 2)
                    )
                low = b
                cuts.append(b)
                states.append(state(b))
        stops, accepted = np.array(states)[np.searchsorted(cuts, column)].T
        found |= running & stops & accepted
        running &= ~stops
    return found.mean()


EQUIVALENCE = Method("zero", "equivalence", margin=0.5)
REFUTING = [
    {"refute": "small_telescopes"},
    {"refute": EQUIVALENCE, "efficacy": "pocock", "looks": (0.4, 0.7, 1)},
    {"refute": "small_telescopes", "futility": None},
    {"refute": "null_bf"},
    {"method": Method("zero", "small_telescopes"), "sides": 1},
    {"method": EQUIVALENCE, "sides": 1},
]


@pytest.mark.parametrize("options", REFUTING, ids=range(len(REFUTING)))
def test_a_plan_to_refute_with_looks_delivers_both_its_powers(options):
    rep = Replication("t(38) = 3.2", groups=2, **{"looks": (0.5, 1)} | options)
    plan, rng, runs = rep.plan, np.random.default_rng(2), RUNS
    sizes = [look.n for look in plan.schedule.looks]
    null = t_values(sizes, runs=runs)
    refuted = endings(rep, null, lambda outcome: next(iter(outcome.refutations.values())).success)
    assert refuted == pytest.approx(plan.refuting_power, abs=0.01)
    assert min(plan.power, plan.refuting_power) >= 0.8
    if "refute" in options:
        effects = (3.2 * np.sqrt(rng.chisquare(38, runs) / 38) + rng.normal(size=runs)) / 10**0.5
        won = endings(rep, t_values(sizes, effects, runs), lambda outcome: outcome.success)
        assert won == pytest.approx(plan.power, abs=0.01)


@pytest.mark.parametrize("options", [{}, {"efficacy": "obrien_fleming"}, REFUTING[0], REFUTING[4]])
def test_a_true_margin_is_ruled_out_at_most_5_times_in_100(options):
    rep = Replication("t(38) = 3.2", groups=2, **{"looks": (0.3, 0.6, 1)} | options)
    sizes = [look.n for look in rep.plan.schedule.looks]
    margin = rep.with_final(result(0, sizes[-1])).outcome.evidence.margin

    def is_open(t, n):
        return not rep.with_final(result(t, n)).outcome.evidence.ruling_out.success

    below = [turning_point(lambda t, n=n: is_open(t, n)) for n in sizes]
    share = (t_values(sizes, margin) < below).any(axis=1).mean()
    assert share == pytest.approx(0.05, abs=3 * (0.05 / RUNS) ** 0.5)


def test_the_chance_to_rule_out_counts_the_stops_for_futility():
    plan = PLAIN.plan
    first, last = plan.schedule.looks
    t = t_values([first.n, last.n], runs=60_000)
    levels = [PLAIN.with_final(result(0, n)).outcome.evidence.ruling_out.level for n in (166, 332)]
    p = stats.t.cdf(t - plan.ruled_out * np.sqrt([166 / 4, 332 / 4]), [164, 330])
    ruled_out = np.where(t[:, 0] < first.futility.t, *(p <= levels).T)
    assert ruled_out.mean() == pytest.approx(0.8, abs=0.01)


def test_a_plan_to_refute_with_looks_is_saved_and_preregistered(tmp_path):
    rep = planned(refute="small_telescopes").with_interim("t(160) = -0.4")
    rep.save(tmp_path / "a.json")
    assert Replication.load(tmp_path / "a.json").report() == rep.report()
    assert rep.decision.stop
    assert rep.plan.schedule.refuting_levels[0] == pytest.approx(0.05 * np.log(1 + (np.e - 1) / 2))
    assert "Pocock" in paragraph(rep.plan)
    outcome = rep.with_final("t(160) = -0.4").outcome
    assert (outcome.conclusion, outcome.cautions) == ("refuted", ())
