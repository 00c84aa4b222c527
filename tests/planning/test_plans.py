import contextlib
import io
import math
import re

import pytest
from scipy import stats

import repwidgets as rw
from repwidgets import Study

T38 = Study.parse("t(38) = 2.5")


def printed_by_the_code_in(report):
    with contextlib.redirect_stdout(io.StringIO()) as output:
        exec(re.search(r"```python\n(.*?)```", report, re.DOTALL)[1], {})
    return output.getvalue().strip()


def test_a_correlation_is_planned_on_fishers_scale():
    plan = rw.plan(Study.from_correlation(0.3, 50), method="CP")
    assert (plan.n, plan.per_group, plan.warnings) == (85, None, ())
    assert plan.power == pytest.approx(stats.norm.cdf(math.atanh(0.3) * 82**0.5 - 1.959964))


def test_two_groups_are_never_a_bare_n():
    plan = rw.plan(Study.from_cohens_d(0.8, 60), method="CP")
    assert (plan.n, plan.per_group) == (52, (26, 26))
    assert "26 per group, 52 in total" in plan.text
    assert "40 per group, 80 in total" in rw.plan(T38).text
    assert rw.plan(Study.from_counts(30, 10, 40, 40), method="CP").per_group == (46, 92)


def test_dropout_and_budget():
    plan = rw.plan(T38, groups=2, dropout=0.2)
    assert (plan.n, plan.recruit) == (80, 100)
    budget = rw.plan_for_budget(T38, 101, groups=2, dropout=0.2)
    assert (budget.n, budget.recruit, budget.power) == (80, 101, plan.power)


def test_a_target_out_of_reach_names_the_ceiling():
    plan = rw.plan(Study.from_z(2.5, 50), 0.9, shrinkage=0.5)
    assert (plan.n, plan.c, round(plan.limit, 4)) == (None, math.inf, 0.8944)
    assert plan.text.startswith("No sample size reaches 90%: predictive power levels off at 89.4%.")
    assert plan.lower_target.n == rw.plan(plan.study, 0.8, shrinkage=0.5).n
    assert plan.conditional.n == rw.plan(plan.study, 0.9, "CP", shrinkage=0.5).n
    assert rw.plan(T38).lower_target is None


def test_warnings():
    tiny = rw.plan(Study.from_z(12, 15), method="CP")
    assert (round(tiny.c, 4), tiny.n) == (0.0545, 10)
    assert "minimum of 10" in tiny.text
    assert "normal approximation is poor" in tiny.text
    assert "not significant" in rw.plan(Study.from_z(1.5, 80)).text
    assert "only a bound" in rw.plan(Study.parse("p < .01, n = 80")).text
    assert "too weak" in rw.plan(Study.from_z(1.5, 80), method=rw.Method("point", "sceptical")).text


def test_conditional_power_is_the_noncentral_t_on_one_side_or_two():
    for sides in (1, 2):
        plan = rw.plan(Study.from_cohens_d(0.5, 80), method="CP", sides=sides)
        needed = stats.t.isf(0.05 / sides, plan.n - 2)
        assert plan.power == pytest.approx(stats.nct.sf(needed, plan.n - 2, 0.25 * plan.n**0.5))
        assert plan.smallest_effect == pytest.approx(2 * needed / plan.n**0.5)
        assert plan.per_group[0] == {1: 51, 2: 64}[sides]  # as in Cohen's tables and G*Power
    assert "one-sided t-test" in rw.plan(T38, sides=1).report()


def test_a_plan_without_shrinkage_gives_its_power_for_half_the_effect():
    plan = rw.plan(T38)
    assert plan.power_if_halved == rw.plan_for_budget(T38, plan.n, shrinkage=0.5).power
    assert f"half as large, the predictive power is {plan.power_if_halved:.1%}" in plan.text
    assert "half as large" not in rw.plan(T38, shrinkage=0.1).text
    safe = rw.plan(T38, method=rw.Method("safeguard"))
    assert safe.power_if_halved == rw.plan_for_budget(T38, safe.n, "CP", shrinkage=0.5).power


def test_the_paragraph_for_a_preregistration():
    report = rw.plan(Study.parse("t(50) = 2.34"), groups=2, shrinkage=0.25).report()
    for part in (
        "t(50) = 2.34, p = .023, d = 0.65, with 26 participants in each of two groups.",
        "we reduced this effect by 25%, to d = 0.49",
        "298 participants (149 per group), which gives an 80% chance of a significant two-sided",
    ):
        assert part in report


def test_a_curve_that_dips_is_described_as_one():
    strong = Study.from_z(4, 1000)
    assert "Only a small sample keeps 80%" in rw.plan(strong, method="FBP", shrinkage=0.8).text
    assert "The original alone" in rw.plan(strong, method="FBP").text
    ahead = rw.monitor(Study.from_z(2.5, 100), Study.from_z(2.3, 95), 100, "PPi", power=0.9)
    assert "More data first lower the power" in ahead.text
    assert "All the data are in: the replication has succeeded" in rw.monitor(T38, T38, 40).text


def test_groups_cannot_change_the_design():
    with pytest.raises(ValueError, match="paired"):
        rw.plan(Study.parse("t(19) = 3", 20), groups=2)
    with pytest.raises(ValueError, match="has 2 groups"):
        rw.plan(Study.from_cohens_d(0.5, 80), groups=1)
    assert "ratio differs" in rw.plan(Study.from_cohens_d(0.5, (20, 80)), groups=2).text


def test_monitor():
    decision = rw.monitor(Study.from_z(2.5, 100), Study.from_z(1, 80), 200)
    assert decision.powers == pytest.approx(
        {"CPi": 0.8473, "IPPi": 0.6074, "PPi": 0.3785}, abs=1e-4
    )
    assert (decision.stop, round(decision.boundary, 4)) == (False, 0.2439)
    assert "z = 0.24 (two-sided p = .807; r = .028)" in decision.text
    assert "inflates the type I error" in decision.text
    total = 80 + decision.further
    short, enough = (rw.interim_power(2.5, 1, n / 100, 80 / n) for n in (total - 1, total))
    assert short < 0.8 <= enough


def test_advice_on_resizing_comes_only_on_request():
    look = T38, Study.parse("t(48) = 1.1"), 120
    assert "takes" not in rw.monitor(*look).text
    assert "Reaching 80% takes" in rw.monitor(*look, power=0.8).text


def test_the_futility_rules_cost_is_what_a_sequential_design_loses():
    decision = rw.monitor(Study.from_z(-2.5, 100), Study.from_z(-1, 80), 200)
    kept = rw.SequentialDesign(-2.5, 2, (0.4, 1)).characteristics().success
    assert decision.futility_cost == pytest.approx(rw.power(2.5, 2) - kept, abs=1e-6)


def test_an_interim_result_at_the_bound_is_at_the_threshold():
    original = Study.parse("paired t(21) = 3.3")
    bound = rw.monitor(original, Study.parse("t(14) = 1"), 40).bound
    at_bound = rw.monitor(original, Study.from_t(bound.t, 14), 40)
    assert (at_bound.interim.n, at_bound.powers["IPPi"]) == (15, pytest.approx(0.3))
    assert (at_bound.interim.p, at_bound.interim.effect.value) == pytest.approx(
        (bound.p, bound.effect)
    )


def test_monitor_asks_for_a_direction_where_there_is_no_sign():
    original, interim = Study.parse("t(38) = -2.5"), Study.parse("F(1, 48) = 2")
    with pytest.raises(ValueError, match="direction"):
        rw.monitor(original, interim, 100)
    assert not rw.monitor(original, interim, 100, direction="same").stop
    opposite = rw.monitor(original, interim, 100, direction="opposite")
    assert (opposite.stop, opposite.t_i) == (True, interim.z)
    assert "stop above it" in opposite.text


def test_the_boundary_is_on_the_originals_effect_scale():
    decision = rw.monitor(Study.from_estimate(5, 2, 100), Study.from_z(1, 25), 200)
    assert f"an estimate of {decision.boundary * 4:.3g}" in decision.text
    own = rw.monitor(Study.from_estimate(5, 2, 100), Study.from_estimate(1, 7, 25), 200)
    assert f"an estimate of {own.boundary * 7:.3g}" in own.text


def test_a_report_says_what_moved_its_numbers():
    decision = rw.monitor(T38, Study.from_z(-1, 50), 100, "PPi", direction="same", shrinkage=0.5)
    assert "overrides the signs" in decision.text
    assert "shrunk by 50%" in decision.report()


@pytest.mark.parametrize(
    "result",
    [
        rw.plan(Study.parse("<b>x</b> ``` F(1, 38) = 6.25"), 0.85, "cp", groups=2, dropout=0.1),
        rw.plan(Study.parse("p < .01, n = 30"), 0.999, rw.Method("normal", "edgington")),
        rw.plan(Study.parse("2 x 2, F(1, 76) = 5.4, 80 clusters"), sides=1),
        rw.plan(Study.parse("d = 0.5, n = 90"), groups=(1, 2)),
        rw.plan(Study.from_means(6.4, 1.8, 26, 5.2, 1.9, 26)),
        rw.plan(Study.parse("HR = 0.75, 95% CI 0.60 to 0.94, 300 events")),
        rw.monitor(Study.parse("paired t(21) = 3.3"), Study.parse("t(14) = 1"), 40, power=0.9),
        rw.plan_for_budget(Study.from_counts(30, 10, 40, 40), 300, shrinkage=0.25),
        rw.monitor(T38, Study.from_chi2(2, 50), 120, "PPi", direction="opposite", alpha=0.01),
    ],
)
def test_a_reports_code_reproduces_it(result):
    report = result.report()
    assert printed_by_the_code_in(report) == result.text
    for part in ("## References", "21-STS828", rw.__version__):
        assert part in report
    assert "<b>" not in report


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: rw.plan(Study.from_z(2.5)), "sample size of the original study is missing"),
        (lambda: rw.plan("t(38) = 2.5"), "Study.parse"),
        (lambda: rw.plan(T38, 80), "write 0.8"),
        (lambda: rw.plan(T38, dropout=10), "dropout .*write 0.1"),
        (lambda: rw.plan(T38, groups=0), "groups"),
        (lambda: rw.plan(T38, sides=3), "sides must be 1 or 2"),
        (lambda: Study.parse("t(38) = 2.5", unit="<b>"), "unit must be a plural noun"),
        (lambda: rw.plan_for_budget(T38, 5, dropout=0.5), "after dropout"),
        (lambda: rw.monitor(T38, T38, 30), "larger than the planned total"),
    ],
)
def test_errors(call, message):
    with pytest.raises(ValueError, match=message):
        call()
