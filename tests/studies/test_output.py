"""Tables that programs print, several results in one text, and contrasts."""

import io
import json
import math

import numpy as np
import pytest
from scipy import stats

import repwidgets as rw
from repwidgets import Study
from repwidgets.studies.parsing.reader import with_choice


def z_of(t, df):
    return math.copysign(stats.norm.isf(stats.t.sf(abs(t), df)), t)


def tabs(text):
    return text.replace("|", "\t")


SPSS_T = tabs("""Independent Samples Test
||Levene's Test for Equality of Variances||t-test for Equality of Means
||F|Sig.|t|df|Sig. (2-tailed)|Mean Difference|Std. Error Difference
recall|Equal variances assumed|6.10|.016|2.500|58|.015|1.250|.500""")
COEFFICIENTS = """Coefficients:
            Estimate Std. Error t value Pr(>|t|)
(Intercept)   4.2000     0.4000  10.500  < 2e-16 ***
sleep         0.5000     0.2000   2.500   0.0141 *
coffee       -0.1200     0.1000  -1.200   0.2331

Residual standard error: 1.9 on 97 degrees of freedom"""
ANOVA = tabs("""ANOVA
|Sum of Squares|df|Mean Square|F|Sig.
Between Groups|{}|{}|25.00|6.250|{}
Within Groups|240.00|60|4.00||""")
READ = {
    SPSS_T: (z_of(2.5, 58), 60),
    ANOVA.format("25.00", 1, ".015"): (z_of(2.5, 60), 62),
    tabs("Paired Samples T-Test\nMeasure 1||Measure 2|t|df|p\npre|-|post|-3.10|24|0.005"): (
        z_of(-3.1, 24),
        25,
    ),
    """ Independent Samples T-Test
 ─────────────────────────────────────────────────────
                            Statistic    df      p
 ─────────────────────────────────────────────────────
   mood    Student's t           2.50    38.0    0.017
 ─────────────────────────────────────────────────────""": (z_of(2.5, 38), 40),
    """  Effect DFn DFd    F     p p<.05   ges
1   dose   1  38 6.25 0.017     * 0.141""": (z_of(2.5, 38), 40),
    """Parameter1 | Parameter2 |    r |       95% CI | t(48) |      p
----------------------------------------------------------------
age        |       span | 0.30 | [0.02, 0.53] |  2.18 | 0.034*""": (math.atanh(0.3) * 47**0.5, 50),
    tabs("""Chi-Square Tests
|Value|df|Asymptotic Significance (2-sided)
Pearson Chi-Square|6.250a|1|.012
Continuity Correction|5.290|1|.021
N of Valid Cases|100||"""): (2.5, 100),
    tabs("|B|S.E.|Wald|df|Sig.|Exp(B)\ncue|.750|.300|6.250|1|.012|2.117"): (2.5, None),
    tabs("Effect|df|df|F|p\ndose|1|38|6.25|.017"): (z_of(2.5, 38), 40),
    tabs("|t|df|One-Sided p|Two-Sided p\nmood|2.5|38|.008|.017"): (z_of(2.5, 38), 40),
    tabs("n1|n2|t|df|p\n20|20|2.5|19|0.022"): (z_of(2.5, 19), 20),
    tabs("""Within Subjects Effects
Cases|Sum of Squares|df|Mean Square|F|p
time|25.0|1|25.0|6.25|.021
Residuals|80.0|20|4.0||"""): (z_of(2.5, 20), 21),
    """     Pearson Correlation Coefficients, N = 50
            Prob > |r| under H0: Rho=0

                  age          span

  age         1.00000       0.30000
                             0.0343

  span        0.30000       1.00000
               0.0343""": (math.atanh(0.3) * 47**0.5, 50),
    "r(48) = .30, t(48) = 2.18": (z_of(2.18, 48), 50),
    "z = 5.00, r = .79, n = 40": (5, 40),
    "t = 2.5, 20 pairs": (z_of(2.5, 19), 20),
    "p < .001 for noninferiority; p = .01 for superiority": (stats.norm.isf(0.005), None),
    "t(21) = 3.3, p = .003, d = 0.70": (z_of(3.3, 21), 22),
    "Levene's test was fine, F = 0.4, p = .53, and the groups differed, t(38) = 2.5.": (
        z_of(2.5, 38),
        40,
    ),
}


@pytest.mark.parametrize("text", READ, ids=range(len(READ)))
@pytest.mark.parametrize("ending", ["\n", "\r\n"])
def test_one_result_is_read(text, ending):
    study = Study.parse(text.replace("\n", ending))
    assert (study.z, study.n) == (pytest.approx(READ[text][0], abs=1e-6), READ[text][1])
    assert not study.doubts


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (SPSS_T.replace("2.500\t58", "58\t2.500"), "shifted"),
        (SPSS_T.replace("\t.015\t", "\t.150\t"), "shifted"),
        (COEFFICIENTS.replace("0.2000", "0.4000"), "row “sleep”.*shifted"),
        (ANOVA.format("50.00", 2, ".003"), "omnibus.*needs a direction.*from_contrast"),
        ("The three diets differed in weight loss (p = .01).", "omnibus"),
        ("Note. * p < .05.", "footnote"),
        ("Levene's test, F(1, 58) = 6.10, p = .016", "assumption"),
        ("Bartlett's K-squared = 7.95, df = 1, p-value = 0.0048", "assumption"),
        ("We recruited n = 128 to detect d = 0.50.", "planned for"),
        ("b = \x020.31, SE = 0.1", "lost a sign"),
        (tabs("|Sum of Squares|df|Mean Square|F|p\ndose|25.0|1|25.0|6.25|.015"), "its error df"),
        (tabs("|Estimate|SE|t|p\n(Intercept)|4.2|0.4|10.5|<.001"), "intercepts"),
        (tabs("|t|df|p\nmood|2.5|38|"), "shifted"),
        ("Shapiro-Wilk p = .03", "assumption"),
        ("r(48) = .30, t(30) = 2.18", "more than one result"),
        ("t(2, 150) = 2.5", "without a comma"),
        ("30/50 vs 18/50, paired", "McNemar"),
    ],
    ids=range(17),
)
def test_what_is_no_result_is_refused(text, reason):
    with pytest.raises(ValueError, match=reason):
        Study.parse(text)


def test_an_anova_reads_where_nothing_shows_three_groups():
    assert Study.parse("one-way ANOVA, p = .01", 60).p == pytest.approx(0.01)
    assert Study.parse("p = .01", 60, groups=3).design.groups == 3


def test_several_results_are_named_and_one_is_chosen(tmp_path):
    found = {study.label: study.z for study in Study.parse_all(COEFFICIENTS)}
    assert found == pytest.approx({"sleep": z_of(2.5, 97), "coffee": z_of(-1.2, 97)})
    assert Study.parse_all(COEFFICIENTS)[0].n == 100
    with pytest.raises(ValueError, match="more than one result: “sleep”, “coffee”"):
        Study.parse(COEFFICIENTS)
    chosen = with_choice(with_choice(COEFFICIENTS, "sleep"), "coffee")
    for original in (chosen, Study.parse_all(COEFFICIENTS)[1]):
        rw.Replication(original, budget=200).save(tmp_path / "a.json")
        study = rw.Replication.load(tmp_path / "a.json").plan.study
        assert (study.label, study.z) == ("coffee", pytest.approx(found["coffee"]))


def test_a_long_paste_is_read_whole_and_a_longer_one_is_refused():
    rows = "".join(f"item{k}\t2.50\t38\t.017\n" for k in range(900))
    assert len(Study.parse_all(f"\tt\tdf\tp\n{rows}")) == 900
    with pytest.raises(ValueError, match="limit of 20,000"):
        Study.parse(rows * 2)


def quantities(rng):
    """The same figures under the names of a sentence, of a program and of a file."""
    n, size = int(rng.integers(20, 400)), round(rng.uniform(0.5, 3.4), 3)
    t, df, se = size * rng.choice([-1, 1]), n - 2, round(rng.uniform(0.1, 3), 3)
    r = round(t / math.hypot(t, df**0.5), 3)
    p, p_of_z = f"{2 * stats.t.sf(size, df):.4f}", f"{2 * stats.norm.sf(size):.4f}"
    yield f"t({df}) = {t}, p = {p}", {"t": t, "df": df, "p": p}
    yield f"F(1, {df}) = {t**2:.3f}, p = {p}", {"F": f"{t**2:.3f}", "df1": 1, "df2": df, "p": p}
    yield f"r = {r}, n = {n}", {"r": r, "n": n}
    yield f"z = {t}, p = {p_of_z}, n = {n}", {"z": t, "p": p_of_z, "n": n}
    chi2 = {"chi2": f"{t**2:.3f}", "df": 1, "p": p_of_z, "n": n}
    yield f"χ²(1, N = {n}) = {t**2:.3f}, p = {p_of_z}", chi2
    b = {"b": f"{t * se:.4f}", "SE": se, "t": t, "df": df, "p": p}
    yield f"b = {t * se:.4f}, SE = {se}, t({df}) = {t}, p = {p}", b


def test_the_same_quantities_give_the_same_study_in_a_sentence_a_table_and_a_file():
    rng = np.random.default_rng(21)
    for _ in range(15):
        for sentence, cells in quantities(rng):
            study, lines = Study.parse(sentence), [["name", *cells], ["mood", *cells.values()]]
            for cell, joint in (("{}", "\t"), ("{:>9}", " "), ("{:>9}", " | ")):
                table = "\n".join(joint.join(map(cell.format, line)) for line in lines)
                assert Study.parse(table) == study, table
            file = "\n".join(",".join(map(str, line)) for line in lines)
            row = rw.read_studies(io.StringIO(file)).iloc[0]
            assert (row.t_o, row.n_o, row.warning) == (pytest.approx(study.z), study.n, ""), file


def is_near(study, z, case):
    own, z = (study.z, z) if study.signed and not case.get("any_sign") else (abs(study.z), abs(z))
    return own == pytest.approx(z, abs=0.04, rel=0.03)


def test_the_collected_texts(shared):
    for case in json.loads((shared / "pasted-texts.json").read_text("utf-8")):
        try:
            found = Study.parse_all(case["text"], case["n"])
        except ValueError:
            assert case["must"] in ("refuse", "either"), case
            continue
        assert case["must"] != "refuse", case
        wanted = case.get("zs") or [case["z"]]
        assert all(is_near(*pair, case) for pair in zip(found, wanted, strict=True)), case
        assert found[0].n == case.get("true_n", found[0].n)
        assert "true_groups" not in case or found[0].design.groups == case["true_groups"]


def test_the_collected_tables(shared):
    for case in json.loads((shared / "pasted-tables.json").read_text("utf-8")):
        row = rw.read_studies(io.StringIO(case["text"])).iloc[0]
        if case["must"] == "read" or not row.problem:
            assert row.t_o == pytest.approx(case["z"], abs=0.04, rel=0.03), case
            assert ("bound" in row.warning) == case.get("bound", False)


MEANS, SDS, NS, WEIGHTS = (4.0, 4.3, 5.0), (1.1, 1.2, 1.3), (20, 20, 20), (-1, -1, 2)


def contrast_t(groups):
    """The contrast's t from raw data, as the test of a regression coefficient."""
    y, w = np.concatenate(groups, axis=-1), np.array(WEIGHTS)
    x = np.repeat(np.eye(3), [group.shape[-1] for group in groups], axis=0)
    b, squares = np.linalg.lstsq(x, y.T, rcond=None)[:2]
    return w @ b / np.sqrt(squares / (len(x) - 3) * (w @ np.linalg.inv(x.T @ x) @ w))


def summary(groups):
    lists = zip(*((each.mean(), each.std(ddof=1), len(each)) for each in groups), strict=True)
    return Study.from_contrast(*lists, WEIGHTS)


def test_a_contrast_is_that_of_the_raw_data():
    rng = np.random.default_rng(5)
    groups = [rng.normal(mean, 1, n) for mean, n in zip(MEANS, (12, 30, 19), strict=True)]
    study = summary(groups)
    assert (study.t, study.df, study.n) == (pytest.approx(contrast_t(groups)[0]), 58, 61)
    d = (groups[2].mean() - (groups[0].mean() + groups[1].mean()) / 2) / math.sqrt(
        sum((len(each) - 1) * each.var(ddof=1) for each in groups) / 58
    )
    assert (study.effect.name, study.effect.value) == ("d", pytest.approx(d))


def test_a_plan_for_a_contrast_delivers_its_power():
    plan = rw.plan(Study.from_contrast(MEANS, (1.2,) * 3, NS, WEIGHTS), method="CP")
    rng = np.random.default_rng(6)
    t = contrast_t([rng.normal(mean, 1.2, (20_000, plan.n // 3)) for mean in MEANS])
    assert np.mean(t > stats.t.isf(0.025, plan.n - 3)) == pytest.approx(plan.power, abs=0.009)


def test_a_contrast_is_saved_reported_and_compared(tmp_path):
    original = Study.from_contrast(MEANS, SDS, NS, WEIGHTS)
    later = Study.from_contrast((4.1, 4.2, 4.7), SDS, (30, 60, 50), WEIGHTS)
    rep = rw.Replication(original).with_final(later)
    rep.save(tmp_path / "a.json")
    assert rw.Replication.load(tmp_path / "a.json").report() == rep.report()
    assert rep.outcome.c == pytest.approx((6 / 20) / (1 / 30 + 1 / 60 + 4 / 50))
    assert "weights -1, -1, 2" in rep.report().replace("\\", "").replace("−", "-")


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"weights": (1, 1, 1)}, "add up to 3"),
        ({"weights": (0, 0, 0)}, "not all be 0"),
        ({"sds": (1, 1)}, "for each of"),
        ({"sds": (1, 0, 1)}, "each SD"),
        ({"ns": 20}, "must be a list"),
    ],
)
def test_a_bad_contrast_names_its_fault(change, reason):
    with pytest.raises(ValueError, match=reason):
        Study.from_contrast(**{"means": MEANS, "sds": SDS, "ns": NS, "weights": WEIGHTS} | change)


def test_sizes_in_a_text_are_held_against_the_groups_that_are_given():
    assert Study.parse("t(38) = 2.5, n1 = 10, n2 = 30", groups=2).design.sizes == (10, 30)
    for groups in (20, 20), 4:
        with pytest.raises(ValueError, match=r"it says groups = \(10, 30\)"):
            Study.parse("t(38) = 2.5, n1 = 10, n2 = 30", groups=groups)


def test_an_interval_takes_its_kind_from_the_words_just_before_it():
    earlier = "The mean difference was our first choice, but after a long debate among all of us "
    study = Study.parse(f"{earlier}we give the odds ratio 95% CI 0.55 to 0.87")
    assert (study.effect.name, study.z) == ("odds ratio", pytest.approx(-3.15, abs=0.01))
