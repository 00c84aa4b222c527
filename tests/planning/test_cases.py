"""Results as researchers bring them, and the plans and decisions that are right for them."""

import csv
import math
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import repwidgets as rw
from repwidgets import Study

parse = Study.parse
T38 = parse("t(38) = 2.5")
R_PAIRED = "\tPaired t-test\n\ndata:  a and b\nt = 3.3, df = 21, p-value = 0.003411"


@pytest.mark.parametrize(
    ("study", "options", "n", "words"),
    [
        (parse("Welch's t(62) = 2.5", 80), {}, 154, "77 per group"),
        (parse("t(62) = 2.5", 80), {"groups": 2}, 154, "77 per group"),
        (parse("F(1, 40) = 5.0, eight cells", 48), {}, 128, "16 per cell"),
        (parse("2 × 2 × 2 ANOVA, F(1, 40) = 5.0"), {}, 128, "16 per cell"),
        (parse("t(1850.4) = 3.1", 40, groups=1), {}, 42, "42 participants"),
        (parse("F(1, 87) = 7, n = 30, within participants"), {}, 49, "49 participants"),
        (parse("t(18) = 2.6 on 20 clusters that hold 400 people"), {}, 40, "of the same size"),
        (parse("t(18) = 2.6", 20, 2, "clusters"), {}, 40, "20 per group, 40 clusters in total"),
        (parse("paired t(21) = 3.3"), {}, 24, "24 pairs"),
        (parse("t(21) = 3.3, dz = 0.70"), {}, 24, "24 pairs"),
        (parse(R_PAIRED), {}, 24, "24 pairs"),
        (parse("t(21) = 3.3"), {"groups": 1}, 24, "24 participants"),
        (parse("F(1, 76) = 5.4"), {"groups": 4, "shrinkage": 0.25}, 464, "116 per cell"),
        (parse("t(98) = 2.4, n1 = 20, n2 = 80"), {"groups": 2}, 136, "ratio differs"),
        (parse("10/50 vs 1/50"), {"method": "CP"}, 96, "Pearson"),
        (parse("t(50) = 2.34"), {"power": 0.9, "shrinkage": 0.25}, 1152, "80% takes 298"),
        (parse("t(50) = 2.34"), {"power": 0.9, "shrinkage": 0.5}, None, "80% takes 2,128"),
    ],
)
def test_the_size_is_for_the_test_that_will_be_run(study, options, n, words):
    plan = rw.plan(study, **options)
    assert plan.n == n
    assert words in plan.text
    assert not {"not_significant", "doubtful"} & set(plan.cautions)


def test_every_form_of_one_result_gives_one_plan():
    reach = stats.t.isf(0.025, 38)
    forms = [
        Study.from_t(3.2, 38),
        Study.from_p(2 * stats.t.sf(3.2, 38), 40),
        Study.from_ci(3.2 - reach, 3.2 + reach, 40),
        Study.from_estimate(3.2, 1, 40),
        Study.from_estimate(3.2, 1, df=38),
        Study.from_cohens_d(3.2 / 10**0.5, 40),
        Study.from_means(3.2, 10**0.5, 20, 0, 10**0.5, 20),
    ]
    assert {rw.plan(study, groups=2, shrinkage=0.5).n for study in forms} == {330}


def test_the_noncentral_t_reference():
    with (Path(__file__).parents[1] / "reference" / "student_t.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == 80
    for row in rows:
        study = Study.from_t(float(row["t"]), float(row["df"]), int(row["n_o"]))
        options = {name: float(row[name]) for name in ("alpha", "shrinkage", "heterogeneity")}
        plan = rw.plan(
            study, float(row["target"]), row["method"], groups=int(row["groups"]), **options
        )
        assert (plan.n or math.inf) == float(row["n"]), row
        if plan.n:
            assert abs(plan.power - float(row["power"])) < 1e-5, row


@pytest.mark.parametrize(
    "text", ["t(1850.4) = 3.1", "Welch t(62) = 2.5", "mixed model, t(900) = 3"]
)
def test_a_df_that_is_no_sample_size_asks_for_n(text):
    with pytest.raises(ValueError, match="give its total n"):
        rw.plan(parse(text))


def test_p_is_the_published_one():
    assert round(parse("t(19) = 2.15, p = .045", 20).p, 3) == 0.045
    assert parse("6/30 vs 0/30").p == pytest.approx(
        stats.chi2_contingency([[6, 24], [0, 30]], correction=False)[1]
    )
    x, y = np.random.default_rng(1).normal(size=(2, 12))
    r, p = stats.pearsonr(x, x + y)
    assert Study.from_correlation(r, 12).p == pytest.approx(p)
    assert Study.from_means(5, 2, 12, 3, 2.5, 14).p == pytest.approx(
        stats.ttest_ind_from_stats(5, 2, 12, 3, 2.5, 14)[1]
    )


@pytest.mark.parametrize(
    ("text", "n", "success", "p"),
    [
        ("t(62) = 1.85", 80, False, "0.069"),
        ("t(29) = 2.06", 30, True, "0.048"),
        ("t(29) = -2.5", 30, False, "0.018"),
        ("r = .58", 12, True, "0.048"),
    ],
)
def test_a_finished_study_gets_its_own_tests_verdict_and_no_advice(text, n, success, p):
    decision = rw.monitor(T38, parse(text, n), n, power=0.9)
    assert (decision.success, decision.further, decision.bound) == (success, None, None)
    assert f"p = {p[1:]}" in decision.text
    assert not any(word in decision.text for word in ("boundary", "takes", "Continue"))


def test_a_hazard_ratio_counts_events():
    original, interim = "HR = 0.75, 95% CI 0.60 to 0.94", "HR = 0.9, 95% CI 0.65 to 1.24"
    with pytest.raises(ValueError, match="events"):
        rw.monitor(parse(original, 420), parse(interim, 380), 420)
    assert "needs_events" in rw.plan(parse(original, 420)).cautions
    study = parse(f"{original}; 300 events")
    decision = rw.monitor(study, parse(interim, 152, unit="events"), 300)
    assert decision.f == pytest.approx(152 / 300)
    assert "a hazard ratio of" in decision.text
    assert " events in total" in rw.plan(study).text
    assert "per group" not in rw.plan(study).text


def test_an_interim_result_that_conflicts_with_the_original():
    decision = rw.monitor(parse("t(38) = 5.5"), parse("t(28) = -0.5"), 120)
    assert "conflict" in decision.cautions
    assert f"(PPi), the power is {decision.powers['PPi']:.1%}" in decision.text
    assert "conflict" not in rw.monitor(T38, parse("t(48) = 1.1"), 120).cautions


def test_sequential_bounds_as_t_keep_the_type_one_error():
    design = rw.SequentialDesign(2.5, 1, (0.3, 0.6, 1), futility=None, efficacy="pocock")
    a, b = np.random.default_rng(2).normal(size=(2, 200_000, 20))
    by_t = by_p = False
    for look in design.bounds(40):
        t, p = stats.ttest_ind(a[:, : look.n // 2], b[:, : look.n // 2], axis=1)
        by_t, by_p = by_t | (t >= look.efficacy.t), by_p | ((p <= look.efficacy.p) & (t > 0))
    assert (by_t == by_p).all()
    assert 0.024 < by_t.mean() < 0.028


def test_an_option_that_the_prior_ignores_is_named():
    assert (
        "shrinkage has no effect" in rw.plan(T38, 0.8, rw.Method("safeguard"), shrinkage=0.3).text
    )
    assert "heterogeneity has no effect" in rw.plan(T38, 0.8, "CP", heterogeneity=1).text
    assert not rw.plan(T38, shrinkage=0.1, heterogeneity=0.1).cautions


def test_events_are_observed_and_patients_are_recruited():
    plan = rw.plan(parse("HR = 0.75, 95% CI 0.60 to 0.94; 300 events"), dropout=0.1)
    assert f"{2 * plan.recruit:,} if half do and 10% drop out" in plan.text
    assert f"We will observe {plan.n} events" in plan.report()
    assert not re.search(r"recruit [\d,]+ events", plan.report())


@pytest.mark.parametrize(
    "plan",
    [
        rw.plan(T38, method=rw.Method("bias_corrected")),
        rw.plan_for_budget(T38, 100, rw.Method("bias_corrected")),
        rw.plan_for_budget(T38, 100, shrinkage=1),
    ],
)
def test_a_prior_that_leaves_no_effect_gives_no_paragraph_but_what_to_do(plan):
    paragraph = plan.report().splitlines()[2]
    assert paragraph.startswith("There is no paragraph")
    assert "smallest effect that would interest you" in paragraph
    assert "d = 0.00" not in plan.report()


def test_a_table_judges_an_interim_result_in_another_ratio_as_monitor_does():
    original, interim = "t(78) = 2.8", "t(98) = 0.9, n1 = 15, n2 = 85"
    table = pd.DataFrame({"result_o": [original], "result_i": [interim], "n_r": [200]})
    powers = rw.power_table(table).iloc[0][["CPi", "IPPi", "PPi"]].to_dict()
    assert powers == pytest.approx(rw.monitor(parse(original), parse(interim), 200).powers)


def test_a_table_doubts_verdicts_that_its_sizes_cannot_give():
    finals = ["12/150 vs 5/150", "80/150 vs 60/150"]
    table = rw.read_studies(pd.DataFrame({"result_o": "30/50 vs 18/50", "result_r": finals}))
    assert ["only its verdict on significance" in each for each in table.warning] == [True, False]
