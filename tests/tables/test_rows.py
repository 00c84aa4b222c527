"""One row of a file at a time: its z-value and size, or the remark that says what is wrong."""

import math

import pytest

from tests.studies.test_agreement import of_p
from tests.studies.test_doubts import of_counts, of_interval
from tests.studies.test_output import z_of
from tests.tables.test_forms import read

T = z_of(2.5, 38)
FISHER = of_interval(math.atanh(-0.5), math.atanh(-0.1))
MEANS = z_of(math.sqrt(10) / 2, 38)


@pytest.mark.parametrize(
    ("text", "z", "n", "warning"),
    [
        ("F,df1,df2 / 6.25,1,38", T, 40, ""),
        ("F,df,df2 / 6.25,1,38", T, 40, ""),
        ("F,df,df2 / 6.25,38,38", T, 40, "tests one effect"),
        ("F,df / 6.25,38", T, 40, "tests one effect"),
        ("F,df1,df2 / 6.25,1,8", z_of(2.5, 8), 10, ""),
        ("F,df / 6.25,10", z_of(2.5, 10), 12, "tests one effect"),
        ("F,p / 6.25,0.0124", 2.5, None, "p-value was used"),
        ("t,df1 / 2.5,38", T, 40, ""),
        ("test,value,df1 / t,2.5,38", T, 40, ""),
        ("chi2,df,n / 6.25,1,40", 2.5, 40, ""),
        ("chi2,n / 6.25,40", 2.5, 40, "tests one effect"),
        ("t,df,z / 2.5,38,2.39", T, 40, ""),
        ("t,df,z / 2.5,38,1.20", T, 40, "1.2"),
        ("value,df,p / 2.5,8,0.037", z_of(2.5, 8), 10, "taken as t(8)"),
        ("value,df,p / 2.5,10,0.031", z_of(2.5, 10), 12, ""),
        ("value,type,n / 0.8,d,40", z_of(0.8 * 10**0.5, 38), 40, ""),
        ("estimate,se,value / 0.5,0.2,2.5", 2.5, None, ""),
        ("estimate,se,df / 0.5,0.2,38", T, 40, ""),
        ("estimate,se,df,test / 0.5,0.2,1,chi-square", 2.5, None, ""),
        ("yi,sei,df / 0.5,0.2,38", 2.5, None, ""),
        ("estimate,p / -0.5,0.02", -of_p(0.02), None, ""),
        ("estimate,t,df / 0.5,2.5,38", T, 40, ""),
        ("type,lower,upper / odds ratio,2,8", of_interval(1, 3), None, ""),
        ("type,lower,upper / mean difference,2,8", of_interval(2, 8), None, ""),
        ("estimate,se,lower / 0.5,0.2,0.1", 2.5, None, ""),
        ("type,estimate,lower,upper / r,-0.31,-0.5,-0.1", FISHER, None, ""),
        (
            "r,n,type / 0.375,40,Fisher's z",
            math.atanh(0.375) * 37**0.5,
            40,
            "taken as a correlation",
        ),
        ("m1,sd1,m2,sd2,n / 5,2,4,2,40", MEANS, 40, "two equal groups"),
        ("m1,sd1,m2,sd2,n,groups / 5,2,4,2,40,2", MEANS, 40, "two equal groups"),
        ("m1,sd1,m2,sd2,n1,n2 / 5,2,4,2,20,20", MEANS, 40, ""),
        ("ai,bi,ci,di / 30,0,18,22", of_counts(30, 0, 18, 22), 70, ""),
        ("ai,bi,ci,di / 18,22,30,0", -of_counts(30, 0, 18, 22), 70, ""),
        ("t,df,n1,n2,n / 2.5,38,10,20,40", T, 40, "do not fit"),
        ("p,test / 0.02,F", of_p(0.02), None, "one degree"),
        ("p,test / 0.02,chi-square", of_p(0.02), None, "one degree"),
        ("p,test,df / 0.02,chi-square,1", of_p(0.02), None, ""),
        ("p,df / 0.02,1", of_p(0.02), None, ""),
        ("p,df / 0.02,10", of_p(0.02), 12, "t-test with 10 df"),
        ("p,df,n / 0.02,10,12", of_p(0.02), 12, ""),
        ("p,df / 0.02,30", of_p(0.02), 32, ""),
        ("p,tails / 0.01,1", of_p(0.02), None, ""),
        ("p,tails / 0.02,2", of_p(0.02), None, ""),
        ("z,n / (2.5),40", -2.5, 40, "read as negative"),
        ("z,n / 2.5,(40)", 2.5, 40, ""),
        ("z,n / 2.5,40.4", 2.5, 40, ""),
        ("t,df,paired / 2.5,38,yes", T, 39, ""),
        ("t,df,paired / 2.5,38,within", T, 39, ""),
        ("t,df,design / 2.5,38,independent", T, 40, ""),
        ("value,type,n / 0.4,dz,39", z_of(0.4 * 39**0.5, 38), 39, ""),
        ("z,n,unit / 2.5,40,participants", 2.5, 40, ""),
    ],
)
def test_a_row_is_read_with_just_this_warning(text, z, n, warning):
    row = read(text).iloc[0]
    assert (row.t_o, row.problem) == (pytest.approx(z, abs=0.01), "")
    assert n is None or row.n_o == n
    assert warning in row.warning
    assert bool(row.warning) == bool(warning), row.warning


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ("F,df,df2 / 6.25,2,38", "2 degrees"),
        ("F,df1 / 6.25,2", "2 degrees"),
        ("F,df / 6.25,9", "omnibus"),
        ("F,df / 6.25,", "both its degrees"),
        ("t,df / 2.5,", "degrees of freedom"),
        ("p,df / 0.02,2", "omnibus"),
        ("p,df / 0.02,9", "omnibus"),
        ("value,df / 2.5,38", "nothing says"),
        ("estimate,se,n / 0.5,,40", "standard error is missing"),
        ("m1,sd1,m2,sd2,n / 5,2,4,,40", "both groups need"),
        ("events1,events2,n / 30,18,100", "size of each group"),
        ("events1,events2,n,paired / 30,18,100,yes", "two independent groups"),
        ("z,n / 2.5,9.5", "whole"),
        ("z,n / 2.5%,40", "2.5%"),
        ("z,n / (2.5,40", "(2.5"),
    ],
)
def test_a_row_is_left_out_for_this_reason(text, problem):
    row = read(text).iloc[0]
    assert math.isnan(row.t_o)
    assert problem in row.problem


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("z,n,unit / 2.5,40,events", "count events"),
        ("z,n,unit / 2.5,40,schools", "count schools"),
        ("d,n,paired / 0.4,39,yes", "taken as dz"),
    ],
)
def test_a_note_says_what_the_sizes_and_effects_are(text, note):
    assert note in read(text).iloc[0].note
