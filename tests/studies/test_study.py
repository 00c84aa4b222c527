import math
import random

import numpy as np
import pytest
from scipy import stats

import repwidgets as rw
from repwidgets import Study
from repwidgets.planning.wording.code import constructor


def z_of(t, df):
    return stats.norm.isf(stats.t.sf(t, df))


T38 = z_of(2.5, 38)
PEARSON = -(stats.chi2_contingency([[10, 20], [20, 20]], correction=False)[0] ** 0.5)
ODDS = Study.from_ci(1.1, 2.0, ratio=True).z


@pytest.mark.parametrize(
    ("text", "z", "n"),
    [
        ("t(38) = 2.5", T38, 40),
        ("T ( 38 )=2,5", T38, 40),
        ("𝑡(38)\u00a0=\u20092·5", T38, 40),
        ("*t*(38) = 2.5, *p* = .017", T38, 40),
        ("<i>t</i><sub>(38)</sub> ¼ 2.5", T38, 40),
        ("$t_{38} = 2.5$", T38, 40),
        ("t(df = 38) = 2.50.", T38, 40),
        ("t = 2.5, df = 38, p-value = 0.017", T38, 40),
        ("t(38)=2,5,p=0,017", T38, 40),
        (
            "high (M = 5.1, n = 19) or low (n = 21),\nt(38) = 2.5, p < .05, d = 0.8, r = .38",
            T38,
            40,
        ),
        ("n = 20 per group, t(38) = 2.5, 95% CI [0.1, 0.9]", T38, 40),
        ("F(1,38)=6.25", T38, 40),
        ("F(1; 38) = 6,25, MSE = 3,1, ηp² = 0,14", T38, 40),
        ("F = 6.25, df = 1, 38", T38, 40),
        ("F(1,31) = 8.38", z_of(8.38**0.5, 31), 33),
        ("F(1, 1,234) = 4.00", z_of(2, 1234), 1236),
        ("t(1,234) = 2.0", z_of(2, 1234), 1236),
        ("t(1.234) = 2,0", z_of(2, 1234), 1236),
        ("t(37,4) = 2,5", z_of(2.5, 37.4), None),
        ("t(92)= -2.22", z_of(-2.22, 92), 94),
        ("t(92) = – 2.22", z_of(-2.22, 92), 94),
        ("t = −3.1, df = 40", z_of(-3.1, 40), 42),
        ("beta hat = 25.1, t(4123) = 5.9", z_of(5.9, 4123), 4125),
        ("X^2(1, N=251) = 3.16", 3.16**0.5, 251),
        ("χ²(1, N = 1,251) = 4", 2, 1251),
        ("Χ2 (1, n = 1 251) = 4", 2, 1251),
        (r"$\chi^{2}(1) = 4$", 2, None),
        ("chi-square(1) = 4", 2, None),
        ("X-squared = 4, df = 1, p-value = 0.0455", 2, None),
        ("r(41) = .30", math.atanh(0.3) * 40**0.5, 43),
        ("r = −0,300, N = 103", -math.atanh(0.3) * 10, 103),
        ("z=2,45", 2.45, None),
        ("z = 2.45, p < .001", 2.45, None),
        ("p = .01", stats.norm.isf(0.005), None),
        ("P = 0,01 (one-tailed), N = 1.200", stats.norm.isf(0.01), 1200),
        ("p = 1.631 × 10⁻¹⁸", stats.norm.isf(1.631e-18 / 2), None),
        ("p = 1.631E-18", stats.norm.isf(1.631e-18 / 2), None),
        ("b = -0.3, SE = 0.1, p = .003", -stats.norm.isf(0.0015), None),
        ("OR = 1.5, 95% CI [1.1, 2.0]", ODDS, None),
        ("odds ratio 1.5 (95% CI 1.1–2.0)", ODDS, None),
        ("OR = 1,5; 95% CI: 1,1; 2,0", ODDS, None),
        ("b = -2, 90% CI -3 to -1", -2 * stats.norm.isf(0.05), None),
        ("10/30 (33%) vs. 20 of 40 (50%)", PEARSON, 70),
        ("𝑡₃₈ = 2.5, p < .05", T38, 40),
        ("t38 = 2.5", T38, 40),
        ("F₁,₃₈ = 6.25", T38, 40),
        ("F1,38 = 6.25", T38, 40),
        ("F-statistic: 6.25 on 1 and 38 DF, p-value: 0.017", T38, 40),
        ("F(1, 38) = 6.25, p = .017, f = 0.4", T38, 40),
        ("χ2(1, 251) = 4", 2, 251),
        ("of n = 120 and n = 131, χ2(1, N = 251) = 4", 2, 251),
        ("treated (n = 50) vs control (n = 50), z = 2.5", 2.5, 100),
        ("rho = .30, p < .05, n = 103", math.atanh(0.3) * 10, 103),
        ("odds ratio estimate = 1.5, 95% CI [1.1, 2.0]", ODDS, None),
        ("odds ratio (OR) 1.5, 95% CI 1.1-2.0", ODDS, None),
        ("Exp(B) = 1.5, 95% CI [1.1, 2.0]", ODDS, None),
        ("log OR = 2, 90% CI [1, 3]", 2 * stats.norm.isf(0.05), None),
        ("M = 5.1 (SE = 0.2), difference = 0.8, p = .01", stats.norm.isf(0.005), None),
        ("p = 1%", stats.norm.isf(0.005), None),
        ("p = < .01", stats.norm.isf(0.005), None),
        ("33% (10/30) vs 50% (20/40)", PEARSON, 70),
        ("d = 0.5, n = 36, repeated measures", z_of(3, 35), 36),
        ("d = 0.5, n = 36, not paired", z_of(1.5, 34), 36),
        ("d = -0.2, n = 100", z_of(-1, 98), 100),
        ("d = 0.5, n1 = 20, n2 = 80", z_of(2, 98), 100),
        ("dz = 0.5, N = 36", z_of(3, 35), 36),
    ],
)
def test_results_as_they_are_pasted(text, z, n):
    study = Study.parse(text)
    assert (study.z, study.n) == (pytest.approx(z), n)
    assert eval(constructor(study), {"rw": rw}).z == study.z


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("F(2, 92) = 3.13, p = .048", "omnibus.*contrast"),
        ("χ²(3) = 9", "omnibus.*contrast"),
        ("F2,92 = 3.13, p = .048", "omnibus"),
        ("F11,30 = 3.13, p = .048", "omnibus"),
        ("χ²₃ = 9.0, p = .029", "omnibus"),
        ("G2(3, N = 100) = 9.1, p = .028", "omnibus"),
        ("Fisher's z = 0.31, n = 50", "effect size"),
        ("t(1,38) = 3", "unclear"),
        ("t(38) = 2 .5", "where the number 2 ends"),
        ("prep = .92", "forms that are read: t"),
        ("beta = .34", "forms that are read"),
        ("X", "forms that are read"),
        ("H(2) = 7.1, p = .03", "omnibus"),
        ("F(2, 38) 3.1, p = .04", "not among"),
        ("t(38) = 2.5 and t(38) = 1.1", "more than one"),
        ("p = .01, p = .04", "more than one"),
        ("F(1, 38) = 1,234", "could be 1.234 or 1234"),
        ("t(1,38) = 2.5", "unclear"),
        ("t(1, 38) = 2.5", "degrees of freedom"),
        ("t(38) = 2. 5", "where the number 2 ends"),
        ("t(38) = 2.5.1", "not a number"),
        ("t(38) = 2.5, n = 20", "give the total"),
        ("t = 2.5", "degrees of freedom"),
        ("χ² = 5", "degrees of freedom"),
        ("F(1, 38) < 1", "bound"),
        ("F(1, 38) = -4", "at least 0"),
        ("r = .3", "sample size"),
        ("r = 1.2, n = 40", "below 1"),
        ("p > .05", "test statistic"),
        ("p = .000", "test statistic"),
        ("OR = 1.5, SE = 0.2", "two scales"),
        ("OR = 3, 95% CI [1.1, 2.0]", "outside"),
    ],
)
def test_unreadable_or_ambiguous_text_is_quoted(text, reason):
    with pytest.raises(ValueError, match=reason) as error:
        Study.parse(text)
    assert text.replace("  ", " ") in str(error.value)


def test_the_route_and_the_assumptions_are_named():
    study = Study.parse("t(14) = 13.07", n=15)
    assert (study.z, study.notes) == (pytest.approx(z_of(13.07, 14)), ())
    assert (study.statistic, study.df, study.design.groups) == (("t", 13.07), 14, 1)
    assert "one group" in Study.parse("t(58) = 2.6", n=30).doubts[0]
    assert "df + 2" in Study.parse("t(14) = 13.07").notes[0]
    assert "does not fit" in Study.parse("F(1, 9) = 8.7", n=141).notes[0]
    assert "two-sided" in Study.from_p(0.01).route
    assert "one-sided" in Study.from_p(0.01, sides=1).route


@pytest.mark.parametrize(
    ("text", "n", "warning"),
    [
        ("t(38) = 22.5, p = .017", None, "stated p-value"),
        ("b = 0.30, 95% CI [0.29, 0.90]", 80, "far from its interval"),
        ("t(38) = 2.5", 400, "does not fit"),
    ],
)
def test_a_doubtful_reading_is_a_warning_in_the_plan(text, n, warning):
    assert warning in rw.plan(Study.parse(text, n)).text


@pytest.mark.parametrize(
    ("text", "groups", "n", "unit"),
    [
        ("paired-samples t(21) = 3.3", 1, 22, "pairs"),
        ("one-sample t(21) = 3.3", 1, 22, "participants"),
        ("unpaired t(21) = 3.3", 2, 23, "participants"),
        ("within-subjects 2 × 2, F(1, 21) = 9", 1, 22, "participants"),
        ("a 2 (sex: f, m) x 3 (age) between-subjects ANOVA, F(1, 54) = 9", 6, 60, "participants"),
        ("2 × 2 ANOVA, F(1, 19) = 9, n = 20", 1, 20, "participants"),
        ("t(18) = 2.6, 20 clusters, n = 400", 2, 20, "clusters"),
        ("within 30 days, t(18) = 2.6, p = 2 × 10^-2", 2, 20, "participants"),
    ],
)
def test_design_words_count(text, groups, n, unit):
    study = Study.parse(text)
    assert (study.design.groups, study.n, study.unit) == (groups, n, unit)


def test_effect_sizes_come_with_their_intervals():
    d = Study.from_t(2.34, 50).effect
    assert (d.name, d.value) == ("d", pytest.approx(2.34 / 13**0.5))
    tails = [stats.nct.cdf(2.34, 50, limit * 13**0.5) for limit in (d.lower, d.upper)]
    assert tails == pytest.approx([0.975, 0.025])
    odds = Study.parse("OR = 1.5, 95% CI [1.1, 2.0]").effect
    assert (odds.name, odds.value) == ("odds ratio", 1.5)
    assert (odds.lower, odds.upper) == pytest.approx((1.1, 2.0))
    x, y = np.random.default_rng(1).normal(size=(2, 30))
    fit = stats.pearsonr(x, x + y)
    r = Study.from_correlation(fit.statistic, 30).effect
    assert (r.lower, r.upper) == pytest.approx(tuple(fit.confidence_interval()))


def test_a_bound_on_p_is_flagged():
    study = Study.parse("p < .001")
    assert (round(study.z, 2), study.bound) == (3.29, True)
    assert "only a bound" in study.notes[0]


def test_signs_survive_where_there_are_any():
    assert Study.from_cohens_d(-0.2, 50).z < 0
    assert Study.from_ci(0.3, 0.8, ratio=True).z < 0
    assert Study.from_counts(10, 20, 20, 20).z == pytest.approx(PEARSON)
    assert not Study.from_f(4, 30).signed
    assert not Study.from_chi2(4).signed


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Study.from_ci(2, 1), "reversed"),
        (lambda: Study.from_ci(0, 2, ratio=True), "lower limit must be above 0"),
        (lambda: Study.from_ci(1, 2, level=95), "write 0.95"),
        (lambda: Study.from_correlation(0.3, 3), "n must be a whole number from 4"),
        (lambda: Study.from_correlation(0.3, 40.5), "whole number"),
        (lambda: Study.from_estimate(1, 0), "se must be above 0"),
        (lambda: Study.from_counts(0, 0, 5, 5), "empty"),
        (lambda: Study.from_z(math.nan), "finite"),
        (lambda: Study.parse("χ²(1, N = 50) = 4", n=60), "n = 50, but n = 60"),
        (lambda: Study.parse("z = 2 " * 4000), "limit of 20,000"),
        (lambda: Study.parse(2.5), "must be text"),
    ],
)
def test_bad_values(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_any_text_gives_a_study_or_a_value_error():
    rng = random.Random(8)
    seeds = ["t(38) = 2.5, p = .02", "F(1, 31) = 8.38, n = 33", "χ²(1, N=251) = 3.16", "p < 1e-5"]
    seeds += [
        "OR = 1.5, 95% CI [1.1, 2.0]",
        "d = 0.5, n1 = 20, n2 = 30",
        "b = 3, SE = 1",
        "r(9)=.3",
    ]
    pieces = [*"0019.,;()[]=<-− e^%²\x00٣\ud800", "1e308", "e-320", "9" * 30, "df=", "1," * 400]
    read = 0
    for _ in range(20_000):
        text = list(rng.choice(seeds))
        for _ in range(rng.randint(1, 4)):
            at = rng.randrange(len(text))
            text[at : at + rng.randint(0, 2)] = [rng.choice(pieces)]
        try:
            study = Study.parse("".join(text), rng.choice([None, 40]))
        except ValueError:
            continue
        assert math.isfinite(study.z)
        read += 1
    assert read > 1000
