"""The forms of a result, and the columns that qualify them. A slash parts the lines of a file."""

import math
import random

import pytest
from scipy import stats

import repwidgets as rw


def read(text, columns=None):
    return rw.read_studies(text.replace(" / ", "\n").encode(), columns)


def z_of(t, df):
    return stats.norm.isf(stats.t.sf(t, df))


def two_sided(p):
    return stats.norm.isf(p / 2)


ODDS = math.log(0.94 * 1.85) / 2 / (math.log(1.85 / 0.94) / 2 / two_sided(0.05))
MEANS = z_of(stats.ttest_ind_from_stats(6.4, 1.8, 26, 5.2, 1.9, 30).statistic, 54)
COUNTS = math.sqrt(stats.chi2_contingency([[20, 30], [10, 40]], correction=False)[0])
PAIRED = z_of(0.5 * 30**0.5, 29)
FISHER = math.atanh(0.3) * 47**0.5

READ = {
    "p,tails,n / 0.03,1,60": two_sided(0.06),
    "p,Sides / 0.03,one-sided": two_sided(0.06),
    "p,# tails / 0.03,two": two_sided(0.03),
    "p,one_tailed / 0.03,TRUE": two_sided(0.06),
    "p (one-tailed) / 0.03": two_sided(0.06),
    "p,hypothesis / 0.03,one-tailed": two_sided(0.06),
    "p,p_comparison / 0.03,=": two_sided(0.03),
    "result,tails / p = .03,1": two_sided(0.06),
    "test,df1,df2,value,p / F,1,76,4.1,0.046": z_of(4.1**0.5, 76),
    "test_type,df1,df2,test_value / t,,38,-2.5": -z_of(2.5, 38),
    "Statistic,df1,df2,Value,Reported.P.Value / Chi2,1,,9,0.003": 3,
    'type,stat / "F(1,52)",4.08': z_of(4.08**0.5, 52),
    "F,df1,df2 / 6.25,1,38": z_of(2.5, 38),
    'F,df / 6.25,"1, 38"': z_of(2.5, 38),
    "t,n1,n2 / 2.5,20,20": z_of(2.5, 38),
    "t,z,df / 2.5,2.39,38": 2.39,
    "chisq,df / 9,1": 3,
    "r,n / 0.3-,50": -FISHER,
    "stat,value,df / t,2.5,38": z_of(2.5, 38),
    "ri,ni,measure / 0.3,50,ZCOR": FISHER,
    "d,n,design / 0.5,30,within": PAIRED,
    "d,n,Design / 0.5,30,Repeated measures": PAIRED,
    "d,n,paired / 0.5,30,yes": PAIRED,
    "d,n,groups / 0.5,30,1": PAIRED,
    "d,n,kind / 0.5,30,within-subjects": PAIRED,
    "dz,n / 0.5,30": PAIRED,
    "d,n,design / 0.8,40,between-subjects": z_of(0.8 * 10**0.5, 38),
    "d,n per group / 0.8,20": z_of(0.8 * 10**0.5, 38),
    "d,n1,n2 / 0.8,10,30": z_of(0.8 * 7.5**0.5, 38),
    "g,n1,n2 / 0.8,10,30": z_of(0.8 / (1 - 3 / 151) * 7.5**0.5, 38),
    "d,n,p / -0.8,40,<.05": -z_of(0.8 * 10**0.5, 38),
    "es,type,n / 0.3,r,50": FISHER,
    "yi,vi / 0.5,0.04": 2.5,
    "yi,sei,ni,measure / 0.5,0.2,80,OR": 2.5,
    "yi,vi,ni,measure / 0.35,0.0144,72,ZCOR": 0.35 / 0.12,
    "ri,ni / 0.3,50": FISHER,
    "ai,bi,ci,di / 20,30,10,40": COUNTS,
    "ai,n1i,ci,n2i / 20,50,10,50": COUNTS,
    "m1i,sd1i,n1i,m2i,sd2i,n2i / 6.4,1.8,26,5.2,1.9,30": MEANS,
    "Mean 1,SD 1,N 1,Mean 2,SD 2,N 2 / 6.4,1.8,26,5.2,1.9,30": MEANS,
    "term,estimate,std.error,statistic,p.value / x,0.5,0.2,2.5,0.0124": 2.5,
    "term,estimate,std.error,statistic,p.value / x,-0.5,0.2,-2.5,0.0223": -two_sided(0.0223),
    "term,estimate,std.error,statistic,p.value / x,1.6487,0.2,2.5,0.0124": 2.5,
    "term,estimate,std.error,p.value / x,1.6487,0.2,0.0124": 2.5,
    "estimate,std.error,conf.low,conf.high / 1.32,0.173,0.94,1.85": ODDS,
    "estimate,statistic,p.value,parameter / 1.2,2.5,0.0169,38": z_of(2.5, 38),
    "estimate,statistic,p.value,parameter,method,alternative / "
    "1.2,2.5,0.0085,37.2,Welch Two Sample t-test,greater": z_of(2.5, 37.2),
    "estimate,statistic,parameter,method / .3,2.18,48,Pearson's product-moment correlation": FISHER,
    "OR,lower,upper / 1.32,0.94,1.85": ODDS,
    "RR,Lower 95% CI,Upper 95% CI / 1.32,0.94,1.85": ODDS,
    "Odds ratio,95% CI / 1.32,0.94–1.85": ODDS,
    "estimate,ci.lb,ci.ub / 1.32,0.94,1.85": ODDS,
    "estimate,lower,upper / 2,1,3": 2 * two_sided(0.05),
    'b,90% CI / -2,"[-3, -1]"': -2 * two_sided(0.1),
    "estimate,se,type / 0.5,0.2,log odds ratio": 0.5 / 0.2,
    "OR,se,p / 1.6487,0.3297,0.0124": 2.5,  # Stata's standard error is that of the ratio itself
    "OR,p / 0.6,0.03": -two_sided(0.03),
    "OR,p / 1.6,0.03": two_sided(0.03),
    "fisher_z,n / 0.35,72": 0.35 * 69**0.5,
    "z,se,p / 0.35,0.12,0.73": 0.35,
    "r,n,PI / 0.3,50,Lee": FISHER,
    "from,to,r,n / 1991,1999,0.3,50": FISHER,
    "to,no / 2.5,50": 2.5,
    "b,lower,upper,level / 0.3,0.1,0.5,90%": 1.5 * two_sided(0.1),
    "b,lower,upper,level / 0.3,0.1,0.5,0.9": 1.5 * two_sided(0.1),
    "b,lower,upper,Confidence / 0.3,0.1,0.5,99": 1.5 * two_sided(0.01),
    "b,lower,upper,conf.level / 0.3,0.1,0.5,0.9": 1.5 * two_sided(0.1),
    "b,lower,upper,level / 0.3,0.1,0.5,2": 1.5 * two_sided(0.05),
    "b,lower,upper,level / 0.3,0.1,0.5,high": 1.5 * two_sided(0.05),
    "value,df1,df2 / 6.25,1,38": z_of(2.5, 38),
    "estimate,type,n / 0.3,r,50": FISHER,
    "estimate,type,se,n / 0.3,r,0.1,50": FISHER,
    "estimate,type,se / 0.300,r,0.100": 3,
    "estimate,type,lower,upper / 0.3,r,0.023591,0.533752": FISHER,
    "d,n,unit / 0.5,30,pairs": PAIRED,
    "d,n,design / 0.5,30,pre-post": PAIRED,
    "d,n,design / 0.5,30,crossover": PAIRED,
    "d,n,design / 0.8,40,parallel": z_of(0.8 * 10**0.5, 38),
}


@pytest.mark.parametrize("text", READ)
def test_a_form_is_read(text):
    row = read(text).iloc[0]
    assert row.problem == ""
    assert row.t_o == pytest.approx(READ[text], abs=1e-3)
    assert row.warning == ""


@pytest.mark.parametrize(
    ("text", "z", "warning"),
    [
        ("p,p_comparison,n / 0.05,<,60", two_sided(0.05), "only a bound"),
        ("sign,p / <,0.05", two_sided(0.05), "only a bound"),
        ("p / p < .001", two_sided(0.001), "only a bound"),
        ("estimate,se,type,n / 2.4,0.45,hazard ratio,80", math.log(2.4) / 0.45, "logarithm"),
        ("z,se,n / 0.35,0.12,72", 0.35 / 0.12, "Fisher's z"),
        ("r,n / (0.3),50", -FISHER, "read as negative"),
        ("r,n,p / 0.3,,0.03", two_sided(0.03), "p was used, because of r"),
        ("statistic,p.value,method / 312,0.03,Wilcoxon test", two_sided(0.03), "p.value was used"),
        ("r,n,p / 0.3,50,0.5", FISHER, "“p = 0.5” gives z = 0.67"),
        ("t,df,n / 2.5,38,20", z_of(2.5, 38), "size of one group"),
        ("z,n,nr,c / 2,50,100,3", 2, "the sizes give 2"),
        ("z,zr,direction_r / 2,1,opposite", 2, "overrides the signs"),
        ("z,sei,ni / 0.35,0.12,72", 0.35 / 0.12, "Fisher's z"),
        ("d,n,p / minus 0.5,80,0.03", two_sided(0.03), "has no sign"),
        ("F,p / 6.25,0.017", two_sided(0.017), "its p-value was used"),
        ("H,df,p / 19.4,12,0.024", two_sided(0.024), "Name the test"),
        ("p,p_is_bound / 0.05,TRUE", two_sided(0.05), "was not read"),
        ("estimate,se,ES metric / 2.4,0.45,OR / 1,1,odd", math.log(2.4) / 0.45, "logarithm"),
        ("F,df / 6.25,38", z_of(2.5, 38), "one effect"),
        ("d,n,lower,upper / 0.58,45,0.28,0.88", z_of(0.58 * 45**0.5 / 2, 43), "Check the design"),
        ("r,n,type / 0.3,50,partial", FISHER, "not understood"),
        ("p,tails of the test / 0.03,1", two_sided(0.03), "was not read"),
        ("m1,sd1,m2,sd2,n / 6.0,2.0,5.0,2.0,64", z_of(2, 62), "total of two equal groups"),
    ],
)
def test_a_doubt_is_a_warning_and_a_note(text, z, warning):
    row = read(text).iloc[0]
    assert (row.t_o, row.problem) == (pytest.approx(z), "")
    assert warning in row.warning
    assert warning in row.note


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ("p,p_comparison,n / 0.05,>,60", "p > 0.05"),
        ("p,n / >.05,60", "p > 0.05"),
        ("p,p_comparison / 0.05,roughly", "not understood"),
        ("p,tails / 0.05,3", "not understood"),
        ("test,df1,df2,value,p / F,3,76,4.1,0.009", "omnibus"),
        ("F,p,n / 4.1,0.009,80", "may be an omnibus test"),
        ("df1,df2,p / 3,76,0.009", "omnibus"),
        ("F,df,p / 4.1,76,0.009", "omnibus"),
        ("test,df,p / chi-square,3,0.02", "omnibus"),
        ("test,p / Kruskal-Wallis,0.02", "omnibus"),
        ("term,df,statistic,p.value / dose,3,4.1,0.009", "omnibus"),
        ('result,p / "F(3, 76) = 4.1",0.009', "result: "),
        ("test,p / non-inferiority,0.001", "against zero"),
        ("estimate,std.error,statistic,p.value / 0.5,0.2,7,0.01", "“statistic = 7” gives z = 7.00"),
        ("term,estimate,std.error / (Intercept),5,0.2", "intercept"),
        ("estimate,se,type / 0.5,0.2,prevalence", "not understood"),
        ("yi,vi,measure / 0.5,0.04,PLO", "not understood"),
        ("estimate,se,type / -0.5,0.2,OR", "logarithm"),
        ("estimate,lower,upper / 1.04,1.01,1.07", "a ratio or a difference"),
        ("d,n,design / 0.5,30,stepped wedge", "not understood"),
        ("d,n,design / 0.5,30,mixed", "not understood"),
        ("d,n1,n2,paired / 0.5,30,20,yes", "two different sizes"),
        ("m1,sd1,m2,sd2,n,design / 6,2,5,2,30,within", "paired means"),
        ("z,se / 0.35,0.12", "Fisher's z"),
        ("d,n,design,unit / 0.5,30,between,pairs", "both that there is one group"),
        ("test,df,test_comp,value / t,38,<,1", "only a bound"),
    ],
)
def test_a_row_is_flagged_and_has_no_result(text, problem):
    row = read(text).iloc[0]
    assert problem in row.problem
    assert math.isnan(row.t_o)


@pytest.mark.parametrize(
    "text", ["study,from,to / A,1991,1999", "study,to,n / A,1999,50", "study,do,year / A,1,2001"]
)
def test_a_short_word_is_no_result(text):
    with pytest.raises(ValueError, match="no original results"):
        read(text)


def test_the_design_reaches_the_plan():
    table = rw.sample_size_table(read("d,n,design / 0.5,30,within / 0.8,40,between"))
    assert table[["nu_o", "groups_o"]].to_numpy().tolist() == [[29, 1], [38, 2]]
    assert table.n_PP[0] == rw.plan(rw.Study.from_cohens_d(0.5, 30, paired=True)).n


def test_a_qualifier_without_a_stage_holds_for_every_stage():
    row = read("p_o,p_r,tails,direction / .01,.03,1,same").iloc[0]
    assert [row.t_o, row.t_r] == pytest.approx([two_sided(0.02), two_sided(0.06)])


def test_a_direction_can_be_a_sign():
    studies = read("z,p_r,direction_r / 2,.05,positive / 2,.05,Negative / -2,.05,negative")
    assert studies.t_r.round(2).tolist() == [1.96, -1.96, -1.96]
    assert (studies.warning != "").tolist() == [False, False, True]


def test_an_effective_sample_size_is_rounded():
    row = read("r,n / 0.05,3513.1").iloc[0]
    assert (row.n_o, row.problem) == (3513, "")
    assert "rounded" in row.note


def test_the_table_says_which_columns_it_used():
    studies = read("study,r_OS,N_OS,r_RS,N_RS,lab,F / A,.3,50,.2,103,Bern,4")
    assert studies.t_r[0] == pytest.approx(math.atanh(0.2) * 10)
    assert studies.attrs == {
        "columns": {"study": "study", "r_o": "r_OS", "n_o": "N_OS", "r_r": "r_RS", "n_r": "N_RS"},
        "unused": ["lab", "F"],
    }


def test_a_qualifier_can_be_named_or_left_out():
    assert read("p,k / .03,1", {"tails": "k"}).t_o[0] == pytest.approx(two_sided(0.06))
    row = read("d,n,design / 0.8,40,online", {"design": None}).iloc[0]
    assert (row.problem, row.warning) == ("", "")


def test_any_mix_of_columns_gives_a_result_or_a_problem():
    rng = random.Random(3)
    headers = sorted({name for text in READ for name in text.split(" / ")[0].split(",")})
    headers += ["n_r", "p_r", "r_r", "direction", "unit", "n", "n", "p", "se", "conf.level"]
    cells = ["", "0", "1", "2", "3", "-1", ".03", "0.5", "2.5", "40", "40", "1e308", "1e-320"]
    cells += ["<", "<.05", "OR", "r", "F", "t", "g", "paired", "events", "(2)", "1 to 3", "zcor"]
    for _ in range(300):
        header = rng.choice(list(READ)).split(" / ")[0].split(",") + rng.sample(headers, 2)
        rows = [[rng.choice(cells[: rng.choice((11, 99))]) for _ in header] for _ in range(40)]
        try:
            studies = read(" / ".join(map(",".join, [header, *rows])))
        except ValueError as error:
            if not str(error).startswith(("Both", "Found no")):
                raise
        else:
            assert (studies.t_o.notna() | (studies.problem != "")).all()


def test_degrees_of_freedom_follow_the_files_decimal_mark():
    studies = rw.read_studies(b"t;df\n2,5;1.224\n2,5;37,4")
    assert studies.t_o.tolist() == pytest.approx([z_of(2.5, 1224), z_of(2.5, 37.4)])


@pytest.mark.parametrize(("design", "groups"), [("matched", 1), ("RCT", 2), ("unpaired", 2)])
def test_a_word_for_the_design_gives_the_number_of_groups(design, groups):
    row = read(f"t,df,design / 2.5,38,{design}").iloc[0]
    assert (row.groups_o, row.n_o) == (groups, 38 + groups)
