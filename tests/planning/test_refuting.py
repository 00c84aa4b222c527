"""Plans that can show an effect to be too small, and effects on the study's own scale."""

import math

import numpy as np
import pandas as pd
import pytest
from scipy import integrate, optimize, stats

import repwidgets as rw
from repwidgets import Method, Replication, Study
from tests.core.test_intervals import rows

STUDY = Study.parse("t(50) = 2.34", groups=2)
TELESCOPES = Method("zero", "small_telescopes")
EQUIVALENCE = Method("zero", "equivalence", margin=0.3)
RUNS = 40_000


def null_data(sizes, effect=0.0):
    """The difference in means, its standard error and the df, for simulated raw data."""
    rng = np.random.default_rng(1)
    samples = [rng.normal(size=(RUNS, size)) for size in sizes]
    df = sum(sizes) - len(sizes)
    variance = sum((each.shape[1] - 1) * each.var(axis=1, ddof=1) for each in samples) / df
    difference = samples[0].mean(axis=1) - sum(each.mean(axis=1) for each in samples[1:])
    return effect + difference, np.sqrt(variance * sum(1 / size for size in sizes)), df


def test_small_telescopes_by_students_t():
    for row in rows("small_telescopes_t"):
        groups = int(row["groups"])
        study = Study.from_t(2.5, row["n_o"] - groups, groups=groups)
        plan = rw.plan(study, row["power"], TELESCOPES, alpha=row["alpha"])
        assert (plan.n, plan.margin) == (row["n"], pytest.approx(row["d33"], abs=1e-6)), row


def test_the_bias_correction_for_t():
    for row in rows("bias_corrected_t"):
        groups, own = int(row["groups"]), {k: row[k] for k in ("assurance", "published_below")}
        study = Study.from_t(row["t"], row["n_o"] - groups, groups=groups)
        plan = rw.plan(study, row["power"], Method("bias_corrected", **own), alpha=row["alpha"])
        ncp = abs(plan.assumed_effect) / study.ruler.se
        assert ncp == pytest.approx(row["ncp"], abs=1e-6), row
        assert (plan.n or math.inf) == pytest.approx(max(row["n"], 10), abs=groups), row


@pytest.mark.parametrize(("df", "groups"), [(11, 1), (18, 2), (50, 2)])
def test_t_tests_deliver_the_power_of_small_telescopes(df, groups):
    plan = rw.plan(Study.from_t(2.4, df, groups=groups), method=TELESCOPES, sides=1)
    v = stats.t.isf(0.025, df)
    ncp = optimize.brentq(lambda x: stats.ncf.sf(v * v, 1, df, x * x) - 1 / 3, 0.5, 3)
    difference, se, df_r = null_data(plan.sizes)
    p = stats.nct.cdf(difference / se, df_r, ncp * math.sqrt(plan.n / (df + groups)))
    assert (p <= 0.05).mean() == pytest.approx(plan.power, abs=0.006)


@pytest.mark.parametrize(("groups", "margin"), [(1, 0.7), (2, 0.9), (2, 0.4)])
@pytest.mark.parametrize("criterion", ["equivalence", "inferiority"])
def test_t_tests_deliver_the_power_against_a_margin(criterion, groups, margin):
    method = Method("zero", criterion, margin=margin)
    plan = rw.plan(Study.from_t(2.4, 30, groups=groups), method=method, sides=1)
    difference, se, df = null_data(plan.sizes)
    size = abs(difference) if criterion == "equivalence" else difference
    delivered = (stats.t.cdf((size - margin) / se, df) <= 0.05).mean()
    assert delivered == pytest.approx(plan.power, abs=0.01)


def test_a_null_result_rules_out_what_the_plan_says():
    plan = rw.plan(STUDY)
    difference, se, df = null_data(plan.sizes)
    ruled_out = stats.t.cdf((difference - plan.ruled_out) / se, df) <= 0.05
    assert ruled_out.mean() == pytest.approx(0.8, abs=0.01)
    assert f"rule out d = {plan.ruled_out:.2f}" in plan.text


def test_a_plan_for_both_aims_is_the_larger_one():
    for refute in (TELESCOPES, EQUIVALENCE):
        both = rw.plan(STUDY, refute=refute)
        assert both.n == max(rw.plan(STUDY).n, rw.plan(STUDY, method=refute, sides=1).n)
        assert min(both.power, both.refuting_power) >= 0.8


@pytest.mark.parametrize(
    ("text", "effect", "n"),
    [
        ("t(50) = 2.34", 0.3, 352),  # G*Power's 176 a group
        ("t(50) = -2.34", 0.3, 352),
        ("paired t(19) = 4", 0.5, 34),
        ("r = .45, n = 40", 0.2, 194),
    ],
)
def test_the_smallest_effect_of_interest(text, effect, n):
    plan = rw.plan(Study.parse(text), effect=effect)
    assert (plan.n, abs(plan.assumed_effect)) == (n, effect)


def test_ratios_count_by_their_size():
    study = Study.parse("OR = 0.561, 95% CI 0.350 to 0.900", n=300)
    se = math.log(0.9 / 0.35) / 2 / stats.norm.isf(0.025)
    expected = 300 * (se * stats.norm.isf([0.025, 0.2]).sum() / math.log(0.8)) ** 2
    assert (
        rw.plan(study, effect=0.8).n
        == rw.plan(study, effect=1.25).n
        == pytest.approx(expected, abs=2)
    )
    counts = Study.parse("45/100 vs 25/100")
    own = rw.plan(counts, effect=counts.effect.value)
    assert own.n == rw.plan(counts, method="CP").n


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("r = .3, n = 50", {"effect": 1.2}, "correlation here"),
        ("OR = 2, 95% CI 1.2 to 3.33, n = 200", {"effect": -1}, "above 0"),
        ("OR = 2, 95% CI 1.2 to 3.33, n = 200", {"tau": 0.2}, "write 1.22"),
        (
            "OR = 2, 95% CI 1.2 to 3.33, n = 200",
            {"refute": Method(criterion="inferiority", margin=1)},
            "no effect at all",
        ),
        ("t(50) = 2.34", {"tau": 0.1, "heterogeneity": 1}, "only one"),
        ("t(50) = 2.34", {"refute": "pooled"}, "refute must be one of"),
        ("t(50) = 2.34", {"refute": "equivalence"}, "needs a margin"),
        ("t(50) = 2.34", {"method": TELESCOPES, "effect": 0.2}, "no effect"),
    ],
)
def test_terms_that_make_no_sense_are_refused(text, options, message):
    with pytest.raises(ValueError, match=message):
        rw.plan(Study.parse(text), **options)


def test_a_margin_beyond_the_original_effect_is_doubted():
    study = Study.parse("OR = 2, 95% CI 1.2 to 3.33, n = 200")
    for margin, doubted in ((0.2, True), (1.2, False)):
        plan = rw.plan(study, refute=Method("zero", "equivalence", margin=margin))
        assert ("wide_margin" in plan.cautions) == doubted


def test_a_weak_original_is_told_which_assurance_would_work():
    plan = rw.plan(STUDY, method=Method("bias_corrected"))
    assert plan.n is None
    assert "An assurance of 53% or less" in plan.text
    assert rw.plan(STUDY, method=Method("bias_corrected", assurance=0.53)).n
    assert rw.plan(STUDY, method=Method("bias_corrected", assurance=0.54)).n is None


@pytest.mark.parametrize(
    ("result", "conclusion"),
    [
        ("t(198) = 4.0", "confirmed"),
        ("t(1998) = 2.6", "smaller than claimed"),
        ("t(198) = 0.3", "refuted"),
        ("t(28) = -2.4", "refuted"),
        ("t(58) = 1.1", "inconclusive"),
    ],
)
def test_the_four_conclusions(result, conclusion):
    outcome = rw.compare(STUDY, Study.parse(result))
    assert outcome.conclusion == conclusion
    assert f"{conclusion.capitalize()}: " in outcome.text


def test_verdicts_against_a_margin_are_those_of_t_tests():
    result = Study.parse("t(398) = -0.9")
    found = rw.compare(STUDY, result, EQUIVALENCE, sides=1).verdicts["equivalence"]
    assert found.p == pytest.approx(stats.t.cdf(0.9 - 0.3 * 10, 398))
    plan = rw.plan(STUDY, method=TELESCOPES)
    found = rw.compare(STUDY, result, "small_telescopes").verdicts["small_telescopes"]

    def given(sd):
        return stats.chi.pdf(sd, 398, scale=398**-0.5) * stats.norm.cdf(
            -0.9 * sd - plan.margin * 10
        )

    assert found.p == pytest.approx(integrate.quad(given, 0.5, 1.5, epsabs=1e-15)[0])
    assert rw.monitor(STUDY, result, 400, EQUIVALENCE, sides=1).success


def test_a_bayes_factor_is_shown_as_one():
    report = rw.compare(STUDY, Study.parse("t(198) = 4.0"), "replication_bf").report()
    assert "| Replication Bayes factor | BF₀₁ = " in report


def test_a_look_keeps_a_study_that_can_still_refute():
    null = "t(98) = -0.2"
    assert Replication(STUDY).with_interim(null).decision.stop
    for options in ({"refute": "small_telescopes"}, {"method": TELESCOPES}):
        decision = Replication(STUDY, **options).with_interim(null).decision
        assert not decision.stop
        assert "no single futility boundary" in decision.text
    assert Replication(STUDY, method=TELESCOPES).with_interim("t(98) = 3.5").decision.stop


@pytest.mark.parametrize(
    "options",
    [
        {"method": EQUIVALENCE, "sides": 1},
        {"method": Method("normal", "replication_bf", gamma=0.2), "refute": EQUIVALENCE},
        {"method": Method("bias_corrected", assurance=0.3), "looks": (0.5, 1)},
        {"effect": 0.3, "looks": (0.5, 1), "futility_method": "CPi"},
        {"sites": 10, "tau": 0.1},
    ],
    ids=range(5),
)
def test_each_is_saved_opened_and_reproduced(options, tmp_path):
    rep = Replication("t(50) = 2.34", groups=2, **options)
    rep = rep.with_interim("t(58) = 1.0").with_final("t(298) = 1.2")
    rep.save(tmp_path / "rep.json")
    assert Replication.load(tmp_path / "rep.json").report() == rep.report()
    names = {}
    exec(rep.report().split("```python")[1].split("```")[0], names)
    assert names["rep"].outcome.text == rep.outcome.text
    bench = rw.Workbench(rep)
    bench.dropout = 0.1
    assert (bench.plan.n, bench.plan.assumptions) == (rep.plan.n, rep.plan.assumptions)
    bench.close()


def test_tables_give_the_plans_sizes():
    table = pd.DataFrame({"t": [2.9, 3.6], "df": [30, 88]})
    for method in (TELESCOPES, Method("bias_corrected"), Method("point", "replication_bf")):
        found = rw.sample_size_table(table, methods=method).iloc[:, -1].tolist()
        studies = [Study.from_t(t, df, groups=2) for t, df in table.to_numpy()]
        assert found == [rw.plan(study, method=method).n for study in studies]
