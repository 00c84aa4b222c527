"""Two results are compared on one scale, and the conclusion never contradicts the data."""

import math
import re
from itertools import product

import numpy as np
import pytest
from scipy import stats

import repwidgets as rw
from repwidgets import Method, Replication, Study
from repwidgets.core.criteria import CRITERIA

parse = Study.parse
COUNTS, RAW = "30/50 vs 18/50", "b = 5, SE = 2, n = 100"
ODDS = "OR = 2.0, 95% CI [1.1, 3.64], n = 200"


def is_not_compared(outcome):
    said = "cannot be compared" in outcome.text
    assert said == ("not_compared" in outcome.cautions) == math.isnan(outcome.q_p)
    assert said == math.isnan(outcome.prediction[0])
    assert said == math.isnan(outcome.refutations["small_telescopes"].p)
    assert not (said and outcome.refutations["small_telescopes"].success)
    assert "nan" not in outcome.report()
    return said


@pytest.mark.parametrize(
    ("original", "replication", "criterion", "conclusion", "name", "value", "compared"),
    [
        ("30/50 vs 18/50", "12/150 vs 5/150", None, "inconclusive", "odds ratio", 2.52, True),
        (ODDS, "40/1000 vs 20/1000", None, "confirmed", "odds ratio", 2.04, True),
        (ODDS.replace("OR", "RR"), "40/1000 vs 20/1000", None, "confirmed", "risk ratio", 2, True),
        (COUNTS, "OR = 2.6, CI [1.5, 4.5], n = 1000", None, "confirmed", "odds ratio", 2.6, True),
        (ODDS, "RR = 1.5, CI [1.2, 1.88], n = 600", None, "confirmed", "risk ratio", 1.5, False),
        ("paired t(29) = 2.8", "independent t(198) = 3.5", None, "confirmed", "d", 0.49, False),
        ("t(78) = 2.24", "paired t(39) = 3.2", None, "confirmed", "dz", 0.51, False),
        ("t(38) = 2.5", "p < .001, n = 2000", None, "confirmed", "r", math.nan, False),
        ("t(38) = 2.5", "p < .05, n = 2000", None, "confirmed", "r", math.nan, False),
        ("t(98) = 3", "t(48) = 0.1", "meta", "inconclusive", "d", 0.03, True),
        ("t(38) = 2.1", "t(398) = 2.4", "sceptical", "smaller than claimed", "d", 0.24, True),
        ("t(38) = 2.1", "t(78) = 2.1", "sceptical_nominal", "inconclusive", "d", 0.47, True),
        ("t(38) = 1.0", "t(1998) = 8", None, "confirmed", "d", 0.36, True),
        ("t(198) = 8", "t(198) = 0.5", None, "smaller than claimed", "d", 0.07, True),
        (RAW, "b = 0.5, SE = 0.1, n = 400", None, "confirmed", "estimate", 0.5, False),
        (RAW, "b = 3, SE = 1, t(398) = 3", None, "confirmed", "estimate", 3, True),
    ],
)  # fmt: skip
def test_results_as_they_come(original, replication, criterion, conclusion, name, value, compared):
    first = parse(original)
    outcome = rw.compare(first, parse(replication), criterion or "significance", direction="same")
    assert (outcome.conclusion, outcome.effect.name) == (conclusion, name)
    assert outcome.effect.value == pytest.approx(value, abs=0.005, nan_ok=True)
    assert is_not_compared(outcome) != compared
    assert outcome.original == first
    assert {"significance", "pooled", "null_bf"} <= {*outcome.verdicts, *outcome.refutations}


def test_counts_keep_pearsons_p_and_are_held_against_the_margin_as_log_odds_ratios():
    outcome = rw.compare(parse("30/50 vs 18/50"), parse("12/150 vs 5/150"))
    margin = 1.528578 * math.sqrt(1 / 30 + 1 / 20 + 1 / 18 + 1 / 32)
    shifted = (math.log(12 * 145 / 138 / 5) - margin) / math.sqrt(
        1 / 12 + 1 / 138 + 1 / 5 + 1 / 145
    )
    pearson = stats.chi2_contingency([[12, 138], [5, 145]], correction=False)[1]
    assert outcome.p == pytest.approx(pearson)
    assert outcome.refutations["small_telescopes"].p == pytest.approx(stats.norm.cdf(shifted), 1e-4)


def test_a_later_result_leaves_the_plans_original_alone():
    rep = Replication("t(78) = 2.24")
    later = rep.with_interim("paired t(19) = 1").with_final("paired t(39) = 3.2")
    assert later.outcome.original == later.decision.original == rep.plan.study
    assert math.isnan(later.decision.conflict_p)


def test_a_bare_t_has_the_planned_ratio_of_groups():
    rep = Replication("t(98) = 2.4, n1 = 20, n2 = 80").with_final("t(198) = 3")
    assert rep.outcome.effect.value == pytest.approx(3 * math.sqrt(1 / 40 + 1 / 160))


def test_an_interim_result_with_rarer_events_is_no_conflict():
    decision = rw.monitor(parse("60/100 vs 36/100"), parse("12/600 vs 5/600"), 2000)
    assert decision.conflict_p > 0.8


def measured(rng, n):
    """Every form of a result from two groups of `n`, and the effects that the data have."""
    a, b = rng.normal(10.9, 2, n), rng.normal(10, 2, n)
    test, total = stats.ttest_ind(a, b), 2 * n
    gap, sd = a.mean() - b.mean(), math.sqrt((a.var(ddof=1) + b.var(ddof=1)) / 2)
    r = stats.pearsonr(np.repeat([1, 0], n), np.append(a, b))[0]
    forms = {
        "t": Study.from_t(test.statistic, total - 2),
        "F": Study.from_f(test.statistic**2, total - 2),
        "d": Study.from_cohens_d(gap / sd, total),
        "means": Study.from_means(a.mean(), a.std(ddof=1), n, b.mean(), b.std(ddof=1), n),
        "r": Study.from_correlation(r, total),
        "estimate": Study.from_estimate(gap, gap / test.statistic, total),
        "interval": Study.from_ci(*test.confidence_interval(), total, groups=2),
        "p": Study.from_p(test.pvalue, total),
        "bound": Study.from_p(0.2, total, bound=True),
    }
    return forms, {"d": gap / sd, "r": r, "estimate": gap}


def counted(rng, n, rates):
    a, c = rng.binomial(n, rates)
    b, d = n - a, n - c
    chi2, p, *_ = stats.chi2_contingency([[a, b], [c, d]], correction=False)
    effects = {"odds ratio": a * d / (b * c), "risk ratio": a / c}
    errors = {
        "odds ratio": math.sqrt(1 / a + 1 / b + 1 / c + 1 / d),
        "risk ratio": math.sqrt(1 / a + 1 / c - 2 / n),
    }
    forms = {
        name: Study.from_ci(
            *value * np.exp([-1.96 * errors[name], 1.96 * errors[name]]), 2 * n, ratio=name
        )
        for name, value in effects.items()
    }
    forms |= {"counts": Study.from_counts(a, b, c, d), "chi2": Study.from_chi2(chi2, 2 * n)}
    forms |= {"p": Study.from_p(p, 2 * n), "bound": Study.from_p(0.2, 2 * n, bound=True)}
    return forms, effects | dict.fromkeys(("φ", "r"), math.sqrt(chi2 / 2 / n))


def test_every_pair_of_forms_gives_the_effect_in_the_raw_data_or_says_that_it_cannot():
    rng, compared = np.random.default_rng(4), set()
    for (originals, _), (replications, effects) in [
        (measured(rng, 60), measured(rng, 150)),
        (counted(rng, 100, [0.6, 0.35]), counted(rng, 900, [0.08, 0.04])),
    ]:
        for first, second in product(originals, replications):
            outcome = rw.compare(originals[first], replications[second], direction="same")
            found = outcome.effect
            if not is_not_compared(outcome):
                assert found.name == outcome.original.effect.name
                compared.add((first, second))
            if not math.isnan(found.value):
                # Two bare p-values name no test, so their r is by Fisher's z.
                tolerance = 0.01 if first == second == "p" else 1e-6
                assert found.value == pytest.approx(effects[found.name], tolerance), (first, second)
    alike = [("t", "F", "d", "means"), ("estimate", "interval"), ("counts", "odds ratio")]
    assert {pair for forms in alike for pair in product(forms, forms)} <= compared
    assert {("t", "p"), ("r", "t"), ("r", "p"), ("risk ratio", "counts")} <= compared


def random_pair(rng):
    n_o, n_r = 2 * rng.integers(10, 100), 2 * int(10 ** rng.uniform(1, 3.2))
    sign, t_o = rng.choice([-1, 1]), rng.uniform(0.5, 6)
    t_r = rng.normal(rng.choice([0, 0.3, 1, 1.3]) * t_o * math.sqrt(n_r / n_o), 1.5)
    make = [
        lambda t, n: Study.from_t(t, n - 2),
        lambda t, n: Study.from_correlation(t / math.hypot(t, math.sqrt(n - 2)), n),
        lambda t, n: Study.from_ci(
            *np.exp(4 * (t + np.array([-1.96, 1.96])) / math.sqrt(n)), n, ratio=True
        ),
    ][rng.integers(3)]
    return make(sign * t_o, n_o), make(sign * t_r, n_r), sign


def test_conclusion_sentence_and_numbers_never_disagree():
    rng, seen = np.random.default_rng(7), set()
    for _ in range(700):
        original, replication, sign = random_pair(rng)
        name, ratio = rng.choice(list(CRITERIA)), original.effect.is_ratio
        margin = rng.uniform(0.1, 0.7) + ratio if CRITERIA[name].parameter == "margin" else None
        outcome = rw.compare(original, replication, Method(criterion=name, margin=margin))
        conclusion, text = outcome.conclusion, outcome.text

        def size(value):
            return sign * (math.log(value) if ratio else value)  # noqa: B023

        found, claimed = size(outcome.effect.value), size(original.effect.value)
        significant = outcome.p <= 0.05 and found > 0
        below = found < min(map(size, outcome.prediction))
        ruled_out = re.search(r"(but|and) they (rule out|favour no)", text) is not None
        confirming = outcome.verdicts["significance" if CRITERIA[name].refutes else name].success
        own = confirming and name not in ("meta", "pooled", "agreement")
        seen.add(conclusion)
        assert f"{conclusion.capitalize()}: " in text
        assert ("the data show the effect" in text) == (significant or own), text
        assert ("is outside" in text) == (below or found > max(map(size, outcome.prediction)))
        if ruled_out and name != "null_bf":
            assert found < size(outcome.evidence.margin) <= claimed * (1 + 1e-9)
            assert outcome.evidence.ruling_out.p <= 0.05
        if conclusion == "confirmed":
            assert (confirming, found > 0, below, ruled_out) == (True, True, False, False)
        elif conclusion == "smaller than claimed":
            assert (found < claimed, below or ruled_out) == (True, True)
        elif conclusion == "refuted":
            assert (significant, ruled_out or outcome.p <= 0.05) == (False, True)
        else:
            assert (below, ruled_out, significant and confirming) == (False, False, False)
    assert len(seen) == 4


def test_a_test_that_the_plan_did_not_name_is_called_exploratory():
    original, null = parse("t(50) = 2.34"), parse("t(198) = 0.3")
    unplanned, planned = (rw.compare(original, null, refute=r) for r in (None, "small_telescopes"))
    assert "an exploratory test by small telescopes" in unplanned.report().splitlines()[2]
    assert "| Small telescopes (exploratory) |" in unplanned.report()
    assert "exploratory test" not in planned.text
    assert "| Small telescopes |" in planned.report()


def test_a_margin_beyond_the_original_refutes_nothing():
    wide = Method("zero", "inferiority", margin=1.2)
    outcome = rw.compare(parse("t(50) = 2.34"), parse("t(38) = 1.6"), wide, sides=1)
    assert (outcome.success, outcome.conclusion) == (True, "inconclusive")
    assert outcome.evidence.margin == pytest.approx(0.649, abs=1e-3)
