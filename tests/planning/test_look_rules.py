"""The rules of docs/replication.md on looks and on ending early, at each of their limits."""

import math
from functools import cache

import pytest
from scipy import integrate, optimize, stats

import repwidgets as rw
from repwidgets import Method, Replication, Study
from repwidgets.planning.results import Stop

Z = stats.norm.isf(0.025)
BELOW = Method("zero", "inferiority", margin=0.2)


def result(z, n):
    return Study.from_estimate(z / n**0.5, 1 / n**0.5, n)


@cache
def planned(looks=(0.5, 1), budget=1000, **options):
    return Replication(result(3, 400), budget=budget, looks=looks, **options)


def after(rep, *sizes, z=1.8):
    for n in sizes:
        rep = rep.with_interim(result(z, n))
    return rep


def pocock(f, level=0.025):
    return level * math.log(1 + (math.e - 1) * f)


def second_bound(first, f, share):
    """The z-value that a `share` of null studies pass, having stayed below `first` at `f`."""

    def passing(z):
        def density(x):
            return math.exp(-x * x / 2) * math.erfc((z - f**0.5 * x) / (2 - 2 * f) ** 0.5)

        return integrate.quad(density, -9, first)[0] / (8 * math.pi) ** 0.5

    return optimize.brentq(lambda z: passing(z) - share, 0, 6)


@pytest.mark.parametrize(
    ("looks", "sizes", "unplanned"),
    [
        ((0.5, 1), [399], True),
        ((0.5, 1), [400], False),
        ((0.5, 1), [600], False),
        ((0.5, 1), [601], True),
        ((0.5, 1), [450, 520], True),
        ((0.5, 1), [300, 520], False),
        ((0.4, 0.5, 1), [440, 480], False),
        ((0.4, 0.5, 1), [460, 480], True),
        ((0.3, 0.6, 1), [390, 600], False),
        ((1,), [500], True),
    ],
)
def test_a_result_within_a_tenth_of_n_from_a_free_look_is_that_look(looks, sizes, unplanned):
    decision = after(planned(looks), *sizes).decision
    assert decision.cautions == ("type_one_error",) + ("unplanned_look",) * unplanned


@pytest.mark.parametrize(
    ("looks", "sizes", "n", "short"),
    [
        ((0.5, 1), [], 849, True),
        ((0.5, 1), [], 850, False),
        ((0.75, 1), [], 850, False),
        ((0.76, 1), [], 979, True),
        ((0.76, 1), [], 980, False),
        ((0.5, 1), [751], 850, False),
        ((0.5, 1), [752], 979, True),
        ((0.5, 1), [985], 985, True),
        ((0.5, 1), [985], 990, False),
        ((0.99, 1), [], 985, True),
        ((0.99, 1), [], 999, False),
        ((1,), [], 300, False),
        ((1,), [200], 300, True),
    ],
)
def test_a_success_needs_85_percent_of_n_or_98_after_a_late_look(looks, sizes, n, short):
    outcome = after(planned(looks), *sizes, z=2.5).with_final(result(2.5, n)).outcome
    assert (outcome.monitoring.short, outcome.success) == (short, not short)
    assert ("success_withheld" in outcome.cautions) == short


@pytest.mark.parametrize(
    ("looks", "z", "n", "unrelated", "cautions"),
    [
        ((1,), 1, 849, False, ("far_from_plan",)),
        ((1,), 1, 851, False, ()),
        ((1,), 1, 1149, False, ()),
        ((1,), 1, 1151, False, ("far_from_plan",)),
        ((1,), 1, 1151, True, ("far_from_plan",)),
        ((1,), 1, 600, True, ()),
        ((0.5, 1), -1, 500, False, ()),
        ((0.5, 1), 1.8, 500, False, ("far_from_plan",)),
        ((0.8, 1), 1.9, 900, False, ("far_from_plan",)),
        ((0.5, 1), 2.5, 551, None, ("end_not_declared",)),
        ((0.5, 1), 2.5, 449, None, ("end_not_declared",)),
        ((0.5, 1), 2.5, 550, None, ("success_withheld", "far_from_plan", "rejudged")),
        ((0.5, 1), 1.8, 550, None, ("far_from_plan",)),
        ((0.5, 1), 2.5, 1000, None, ()),
    ],
)
def test_an_ending_has_just_these_cautions(looks, z, n, unrelated, cautions):
    outcome = planned(looks).with_final(result(z, n), unrelated_end=unrelated).outcome
    assert (outcome.cautions, outcome.planned_n) == (cautions, 1000)


@pytest.mark.parametrize(
    ("original", "final", "options", "rejudged"),
    [
        *(
            (result(z_o, 400), result(z, n), {}, False)
            for z_o, z, n in [(3, 4, 999), (3, 2.2, 4000), (6, 3, 400), (3, 9, 400), (3, 0, 999)]
        ),
        (result(3, 400), result(1, 400), {}, False),
        (result(3, 400), result(-2, 20), {"method": BELOW}, False),
        (result(3, 400), result(4, 999), {"method": BELOW}, True),
        (result(5, 400), result(8, 999), {"method": BELOW}, False),
        (result(5, 400), result(1, 400), {}, True),
        (result(3, 400), result(4, 999), {"sites": 1}, True),
        (result(3, 400), Study.from_z(4, 999), {}, True),
        ("t(98) = 3", "t(198) = 4", {}, False),
        ("t(98) = 3", "z = 4, n = 200", {}, True),
        ("60/100 vs 40/100", "120/200 vs 80/200", {}, True),
    ],
)
def test_a_result_of_0_2_is_marked_where_it_may_have_been_judged_otherwise(
    original, final, options, rejudged
):
    outcome = Replication(original, budget=999, **options).with_final(final, unrelated_end=None)
    assert ("rejudged" in outcome.outcome.cautions) == rejudged


@pytest.mark.parametrize(
    ("sizes", "n", "missing"),
    [
        ([], 520, ()),
        ([], 521, (500,)),
        ([560], 560, ()),
        ([200], 560, (500,)),
        ([560], 1000, ()),
        ([620], 1000, (500,)),
    ],
)
def test_the_looks_that_passed_without_a_result(sizes, n, missing):
    monitoring = after(planned(), *sizes).with_final(result(1.8, n)).outcome.monitoring
    assert (monitoring.missing, len(monitoring.passed)) == (missing, sum(s < n for s in sizes))


@pytest.mark.parametrize("n_i", [420, 500, 580])
def test_the_levels_follow_the_fraction_that_was_reached(n_i):
    rep, f = after(planned(efficacy="pocock", refute=BELOW), n_i), n_i / 1000
    decision, outcome = rep.decision, rep.with_final(result(2, 1000)).outcome
    first = stats.norm.isf(pocock(f))
    last, margin = (
        second_bound(stats.norm.isf(pocock(f, level)), f, level - pocock(f, level))
        for level in (0.025, 0.05)
    )
    found = decision.efficacy_bound.z, decision.ruling_out.level
    assert found == pytest.approx((first, pocock(f, 0.05)), rel=1e-5)
    levels = outcome.verdicts["significance"].level, outcome.refutations["inferiority"].level
    assert levels == pytest.approx(stats.norm.sf([last, margin]), rel=1e-5)
    power = rw.interim_power(3, 1.8, 2.5, f, alpha=2 * stats.norm.sf(last))
    refuting = stats.norm.cdf((0.2 * 1000**0.5 - margin - f**0.5 * 1.8) / (1 - f) ** 0.5)
    found = decision.powers["IPPi"], decision.refuting_power
    assert found == pytest.approx((power, refuting), rel=1e-5)


def test_a_short_ending_gets_the_level_spent_so_far_and_no_other_criterion():
    outcome = planned(efficacy="pocock").with_final(result(3, 300)).outcome
    assert outcome.verdicts["significance"].level == pytest.approx(pocock(0.3))
    assert outcome.refutations["small_telescopes"].level == pytest.approx(pocock(0.3, 0.05))
    assert [name for name, each in outcome.verdicts.items() if each.success] == ["significance"]
    assert planned().with_final(result(9, 300)).outcome.verdicts["significance"].level == 0
    for z in (1, 3):
        assert planned().with_final(result(z, 1000)).outcome.verdicts["sceptical"].success == (
            z > 2
        )


@pytest.mark.parametrize(
    ("options", "z", "reason", "stop", "success"),
    [
        ({"efficacy": "pocock"}, 2.16, Stop.EFFICACY, False, True),
        ({"efficacy": "pocock"}, 2.15, None, False, None),
        ({"futility": None}, -3, None, False, None),
        ({}, -3, Stop.FUTILITY, True, None),
        ({"refute": BELOW}, -1, Stop.RULED_OUT, True, None),
        ({"refute": BELOW}, 2, None, False, None),
        ({"refute": BELOW, "futility": None}, 2, Stop.RULED_OUT, True, None),
        ({"refute": BELOW, "looks": (1,)}, -1, None, False, None),
        ({"refute": Method("zero", "inferiority", margin=0.01)}, 0, Stop.FUTILITY, True, None),
        ({"refute": Method("zero", "inferiority", margin=0.07)}, 0, None, False, None),
        ({"method": BELOW, "sides": 1}, 2.6, Stop.RULED_OUT, False, True),
        ({"method": BELOW, "sides": 1}, 2.65, None, False, None),
        ({"method": BELOW, "sides": 1}, 8, Stop.FUTILITY, True, None),
    ],
)
def test_why_a_look_ends_a_study(options, z, reason, stop, success):
    rep = after(planned(**options), 500, z=z)
    assert (rep.decision.reason, rep.decision.stop, rep.decision.success) == (reason, stop, success)
    cautions = rep.with_final(result(1, 1000)).outcome.cautions
    assert ("passed_a_stop" in cautions, "passed_a_bound" in cautions) == (stop, bool(success))


@pytest.mark.parametrize(
    ("options", "cautions"),
    [
        ({"efficacy": "pocock"}, ()),
        ({"efficacy": "unadjusted"}, ("unadjusted",)),
        ({"refute": "small_telescopes"}, ()),
        ({"refute": "null_bf"}, ("type_one_error",)),
        ({"refute": "small_telescopes", "looks": (1,)}, ("type_one_error", "unplanned_look")),
    ],
)
def test_a_look_that_spends_a_level_has_no_warning_on_the_error(options, cautions):
    assert after(planned(**options), 500).decision.cautions == cautions


@pytest.mark.parametrize("sign", [1, -1])
def test_without_a_futility_rule_the_boundary_is_out_of_reach(sign):
    rep = Replication(result(sign * 2, 400), budget=1000, looks=(0.5, 1), futility=None)
    decision = after(rep, 500, z=sign).decision
    assert (decision.boundary, decision.futility_cost, decision.bound) == (
        -sign * math.inf,
        0,
        None,
    )


def test_a_spent_level_does_not_make_the_original_insignificant():
    for z, warned in ((1.9, True), (2, False)):
        rep = Replication(result(z, 400), budget=1000, looks=(0.5, 1), efficacy="pocock")
        assert ("not_significant" in after(rep, 500).decision.cautions) == warned


@pytest.mark.parametrize(
    ("options", "rule", "z_o"),
    [
        ({"shrinkage": 0.25}, "CPi", 2.25),
        ({"shrinkage": 0.25}, "IPPi", 2.25),
        ({"effect": 0.1, "shrinkage": 0.25}, "CPi", 2),
        ({"effect": 0.1}, "IPPi", 3),
        ({"method": Method("safeguard")}, "CPi", 3 - stats.norm.ppf(0.8)),
    ],
)
def test_a_conditional_futility_rule_takes_the_plans_effect(options, rule, z_o):
    rep = planned(futility_method=rule, futility=0.2, **options)
    bound = rw.futility_boundary(z_o, 2.5, 0.5, 0.2, rule)
    found = rep.plan.schedule.looks[0].futility.z, after(rep, 500).decision.boundary
    assert found == pytest.approx((bound, bound))


def test_the_size_with_looks_is_the_smallest_that_reaches_the_target():
    for power in (0.7, 0.8, 0.9):
        options = {"looks": (0.3, 1), "efficacy": "pocock", "method": "CP"}
        plan = Replication(result(3, 100), power=power, **options).plan
        fewer = Replication(result(3, 100), budget=plan.n - 1, **options).plan
        assert fewer.power < power <= plan.power
        fixed = math.ceil(100 * ((Z + stats.norm.ppf(power)) / 3) ** 2)
        assert (plan.schedule.fixed_n, fewer.schedule.fixed_n) == (fixed, None)
        assert plan.smallest_effect == pytest.approx(
            plan.schedule.looks[1].efficacy.z / plan.n**0.5
        )


@pytest.mark.parametrize(
    ("groups", "looks", "sizes"),
    [
        (1, (0.04, 1), [4, 100]),
        (1, (0.03, 1), None),
        (4, (0.05, 1), [8, 100]),
        (4, (0.04, 1), None),
        (4, (0.49, 0.51, 1), None),
    ],
)
def test_a_look_needs_four_participants_and_two_in_each_group(groups, looks, sizes):
    options = {"groups": groups, "budget": 100, "looks": looks}
    if sizes is None:
        with pytest.raises(ValueError, match="later"):
            Replication("t(40) = 3", **options)
    else:
        assert [each.n for each in Replication("t(40) = 3", **options).plan.schedule.looks] == sizes


def test_what_a_null_result_rules_out_with_one_look_that_never_stops():
    last = second_bound(stats.norm.isf(pocock(0.5, 0.05)), 0.5, 0.05 - pocock(0.5, 0.05))
    expected = (last + stats.norm.ppf(0.8)) / 1000**0.5
    assert planned(futility=None).plan.ruled_out == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    "method", [BELOW, Method("zero", "equivalence", margin=0.08), Method("zero", "null_bf")]
)
def test_a_plan_to_refute_uses_the_mean_size_that_its_decisions_give(method):
    rep = planned((0.3, 1), method=method, futility=0.5)

    def goes_on(z):
        return 0.5 - (after(rep, 300, z=z).decision.reason is not None)

    grid = [x / 2 for x in range(-12, 21)]
    signs = list(map(goes_on, grid))
    share = (signs[0] > 0) + sum(
        2 * b * stats.norm.sf(optimize.bisect(goes_on, low, high, xtol=1e-3))
        for low, high, a, b in zip(grid, grid[1:], signs, signs[1:], strict=False)
        if a != b
    )
    assert rep.plan.schedule.expected_n == pytest.approx(300 + 700 * share, abs=1)


def test_a_look_is_short_of_the_planned_size_and_corrects_one_of_its_own():
    assert [each.study.n for each in after(planned(), 300, 998, 998).interims] == [300, 998]
    for sizes in ([999], [300, 500, 1000]):
        with pytest.raises(ValueError, match="final result"):
            after(planned(), *sizes)


@pytest.mark.parametrize("sign", [1, -1])
def test_every_futility_bound_aims_at_the_last_efficacy_bound(sign):
    options = {"budget": 1000, "looks": (0.3, 0.6, 1), "efficacy": "obrien_fleming"}
    *early, last = Replication(result(sign * 3, 400), **options).plan.schedule.looks
    bounds = rw.futility_boundary(sign * 3, 2.5, [0.3, 0.6], alpha=last.efficacy.p)
    assert [look.futility.z for look in early] == pytest.approx(bounds)
    spent = 2 * stats.norm.sf(stats.norm.isf(0.0125) / 0.3**0.5)
    assert early[0].efficacy.z == pytest.approx(sign * stats.norm.isf(spent))


def test_looks_can_put_a_target_out_of_reach():
    plan = Replication(result(2, 100), power=0.95, looks=(0.001, 1), futility=0.99).plan
    assert (plan.n, plan.c, plan.schedule.looks) == (None, math.inf, ())
    assert plan.schedule.fixed_n == rw.plan(result(2, 100), 0.95).n
