"""Each kind of text that people paste: read rightly, or refused with the reason."""

import json
import math
from pathlib import Path

import pytest
from scipy import stats

import repwidgets as rw
from repwidgets import Study

CASES = json.loads(
    (Path(__file__).parents[1] / "reference" / "reported-results.json").read_text(encoding="utf-8")
)


FISHERS_TEST = """p-value = 0.03
95 percent confidence interval:
 1.100 6.200
sample estimates:
odds ratio
2.6115"""


def z_of_p(p):
    return stats.norm.isf(p / 2)


def z_of_ratio(lower, upper):
    return 1.959964 * math.log(lower * upper) / math.log(upper / lower)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["kind"])
def test_reported_results(case):
    if "refused" in case:
        with pytest.raises(ValueError, match=case["refused"]):
            Study.parse(case["text"], case["n"])
    else:
        study = Study.parse(case["text"], case["n"])
        expected = case["z"] if study.signed else abs(case["z"])
        assert study.z == pytest.approx(expected, rel=0.06, abs=0.06)


@pytest.mark.parametrize(
    ("text", "n", "z", "effect"),
    [
        ("pooled OR estimate 1.32, 95% CI 0.94 to 1.85", 500, 1.60, "odds ratio"),
        ("OR, 2.10; 95% CI, 1.62-2.72; P < .001", 900, 5.61, "odds ratio"),
        ("aOR 1.85 (95% confidence interval [CI]: 1.20 - 2.86)", 90, 2.78, "odds ratio"),
        ("hazard ratio at 5 years, 0.81 (0.66 to 0.99)", 900, -2.06, "hazard ratio"),
        ("1.35 (95% CI 1.10 to 1.66)", 400, z_of_ratio(1.10, 1.66), "ratio"),
        ("HR 0.98 (0.84-1.14), p for non-inferiority < 0.001", 900, -0.28, "hazard ratio"),
        ("difference −4.3 mm Hg (95% CI −7.1 mm Hg to −1.5 mm Hg)", 200, -3.01, "estimate"),
        ("MD -0.35, 95% CI -0.60 -0.10", 200, -2.74, "estimate"),
        ("z = 3,412, p = .001", 90, 3.412, "r"),
        ("b = -0.02, SE = 0.01, p = .012", 500, -z_of_p(0.012), "estimate"),
        ("d = -0.8, p = .016", 40, -z_of_p(0.016), "d"),
        ("d = 0.5, 95% CI [0.10, 0.90]", 100, 2.45, "d"),
        ("peak at x = -42, y = 18, z = 24, p = .003", 28, 2.97, "r"),
        ("0.38*** (3.45)", 500, 3.45, "estimate"),
        ("a return of 2.83 pp over days 2–75 (s.e. 0.52 pp)", 500, 5.44, "estimate"),
        ("χ2 = 6.7, p = .01", 100, 2.58, "r"),
        ("5.2 ± 1.9 vs 6.4 ± 1.8, p = .023", 52, z_of_p(0.023), "r"),
        ("152/725 vs 231/833 (OR 0.70 [95% CI 0.54–0.91])", None, -2.67, "odds ratio"),
        ("(M = 5.2, SD = 1.9, n = 26) and (M = 6.4, SD = 1.8, n = 26)", None, -2.27, "d"),
        ("t\tdf\tSig. (2-tailed)\n2.713\t42\t.010", None, 2.59, "d"),
        ("  treat |   1.206335   .29311   4.12   0.000   .6163   1.7963", 480, 4.12, "estimate"),
        ("p = 0.0100, 0.61 (95% CI 0.15 to 1.07)", 20, 2.58, "estimate"),
        ("z = 2.50, p = .012, N = 50 (n = 20, n = 30)", None, 2.5, "r"),
        ("b = 0.50, SE = 0.20, df = 5", 7, 1.92, "estimate"),
        ("b = 0.50, SE = 0.20, df = 4", 70, 2.5, "estimate"),
        (FISHERS_TEST, 100, z_of_ratio(1.10, 6.2), "odds ratio"),
        ("PearsonRResult(statistic=np.float64(0.6537), pvalue=0.00053)", 24, 3.58, "r"),
    ],
)
def test_the_most_precise_quantity_wins_and_keeps_its_scale(text, n, z, effect):
    study = Study.parse(text, n)
    assert (study.z, study.effect.name) == (pytest.approx(z, abs=0.01), effect)
    assert not study.doubts


def test_a_rounded_standard_error_does_not_set_the_plan():
    assert 870 < rw.plan(Study.parse("b = 0.02, SE = 0.01, p = .012", 500)).n < 930


def test_counts_beside_a_hazard_ratio_are_its_events():
    study = Study.parse("120 of 1000 vs 160 of 1002 (hazard ratio, 0.74; 95% CI, 0.58 to 0.94)")
    assert (study.n, study.unit) == (280, "events")


@pytest.mark.parametrize(
    ("text", "n", "groups"),
    [
        ("t(58) = 2.6, n = 30 per group", 60, (30, 30)),
        ("F(1, 76) = 5.4, 20 participants per cell", 80, (20, 20, 20, 20)),
        ("d = 0.5, n = 20 and 22", 42, (20, 22)),
        ("N = 50 (n = 20, n = 30), d = 0.5", 50, (20, 30)),
        ("37% (n = 44) vs 23% (n = 27), z = 2.3", None, None),
        ("treated (n = 25) vs controls, z = 2.3", None, None),
    ],
)
def test_an_n_is_a_total_only_if_nothing_makes_it_a_part(text, n, groups):
    study = Study.parse(text)
    assert (study.n, study.design and study.design.sizes) == (n, groups)


@pytest.mark.parametrize(
    ("text", "n", "doubt"),
    [
        ("t(21) = 3.3, p = .003, d = 0.50", None, "If the test was paired"),
        ("F(1, 38) = 6.25, ηp² = .40", None, "The η² gives"),
        ("t(38) = 2.5, p = .04", None, "stated p-value"),
        ("z = 2.45, p < .001", 90, "stated p-value"),
        ("b = 0.02, SE = 0.01", 500, "anywhere from 1.0 to 5.0"),
        ("b = 0.38 (0.11)", 500, "taken as the standard error"),
        ("reaction time 512.4 (SE 12.1)", 30, "one group's mean"),
        ("4.51 (2.28–8.94)", 900, "taken as a ratio"),
        ("p = .03, Bonferroni corrected", 40, "corrected"),
        ("3/40 vs 12/40, Fisher's exact test, p = .020", None, "Pearson's χ²"),
        ("log-rank p = 0.01", 300, "events"),
        ("paired t(29) = 2.8, dz = 1.2", None, "The dz gives"),
        ("R² = .17", 45, "one predictor"),
    ],
)
def test_what_is_uncertain_is_a_warning_in_the_plan(text, n, doubt):
    assert doubt in " ".join(rw.plan(Study.parse(text, n)).warnings)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("d = 0.58, 95% CI [0.28, 0.88]", r"0\.88\]” gives z = 3.79, but “d = 0.58”.*paired"),
        ("b = 0.50, SE = 0.10, p = .04", "gives z = 5.00, but “p = .04” gives z = 2.05"),
        ("estimate 0.95 (90% CI 0.81 to 1.11)", r"ratio = 0.95, 90% CI \[0.81, 1.11\] or"),
        ("62% (95% CI 55-69)", "ratio or a difference"),
        ("efficacy 70% (95% CI 55 to 80), p < .001", "RR = 0.30"),
        ("t(44) = 3,871, p < .001", "3.871 or 3871"),
        ("G = 9.4, df = 3, P = 0.024", "omnibus"),
        ("χ2 = 9.4, p = .024", r"χ²\(1\) = 9.4"),
        ("p = .02, df = 2", "belongs to no statistic"),
        ("paired, d = 0.2, p = .001", "Keep only the one that is right"),
        ("p = .02, df = 3", "belongs to no statistic"),
        ("Kruskal-Wallis test, p = .024", "omnibus"),
        ("P < 0.001 for non-inferiority", "another hypothesis"),
        ("d = 0.43–1.06", "range of results"),
        ("OR 1.5 (95% CI 1.1-2.0) and OR 1.2 (95% CI 0.9-1.6)", "more than one result"),
        ("5.2 ± 1.9 vs 6.4 ± 1.8", r"M = 5.2 \(SD = 1.9\)"),
        ("a  1.2  0.3  4.00  0.001\nb  0.5  0.25  2.00  0.05", "more than one result: “a”, “b”"),
    ],
)
def test_an_error_names_the_cause(text, reason):
    with pytest.raises(ValueError, match=reason):
        Study.parse(text, 45)
