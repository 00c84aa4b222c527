"""The paper's application, and its appendix on R."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

import repwidgets as rw
from repwidgets import rcompat

TABLE = {
    "Duncan": (100.0, 74.6, 43.4),
    "Pyc": (100.0, 85.3, 71.0),
    "Ackerman": (100.0, 95.0, 90.3),
    "Rand": (99.8, 51.9, 27.0),
    "Ramirez": (100.0, 61.4, 4.2),
    "Gervais": (97.5, 1.9, 0.3),
    "Lee": (97.7, 3.1, 0.4),
    "Sparrow": (99.7, 74.1, 40.1),
    "Kidd": (98.9, 1.6, 0.1),
    "Shah": (87.0, 0.1, 0.0),
}
PRINTED = np.array(list(TABLE.values()))


def continued(studies):
    table = rw.power_table(studies)
    return table.set_index(table.study.str.split().str[0]).loc[list(TABLE)]


def test_the_interim_table_from_the_shipped_figures():
    found = continued(rw.load_ssrp())[["CPi", "IPPi", "PPi"]].to_numpy()
    assert np.abs(100 * found - PRINTED).max() < 0.25


@pytest.mark.parametrize("name", ["ssrp_from_r.csv", "SSRP_Data_Processed.csv"])
def test_the_interim_table_to_the_printed_digit(shared, name):
    studies = rw.read_studies(shared / "files" / name)
    assert (studies.problem == "").all()
    found = continued(studies.assign(study=rw.load_ssrp().study))[["CPi", "IPPi", "PPi"]]
    assert ((100 * found).round(1).to_numpy() == PRINTED).all()


def test_futility_stops_and_crossings():
    table = continued(rw.load_ssrp())
    failed = table[table.t_r < 1.96]
    assert (len(failed), (failed.IPPi < 0.3).sum(), (failed.PPi < 0.3).sum()) == (8, 4, 6)
    assert rw.crossing_point(table.t_o[["Shah", "Duncan"]]).round(2).tolist() == [0.96, 0.48]


def test_each_call_gives_a_fresh_table():
    ssrp = rw.load_ssrp()
    assert ssrp[["r_r", "n_r", "t_r", "c", "f"]].isna().sum().tolist() == [11] * 5
    ssrp["t_o"] = 0
    assert rw.load_ssrp().t_o.min() > 1.96


def test_the_examples_of_the_appendix_carry_over(shared):
    ssrp = pd.read_csv(shared / "files" / "ssrp_from_r.csv")
    ssrp.index = ssrp.study.str.split().str[0]
    zo, zi = ssrp.fiso / ssrp.se_fiso, ssrp.fisi / ssrp.se_fisi
    c, f = (ssrp.nr - 3) / (ssrp.no - 3), (ssrp.ni - 3) / (ssrp.nr - 3)
    found = rcompat.powerSignificanceInterim(
        zo=zo,
        zi=zi,
        c=c,
        f=f,
        designPrior="informed predictive",
        alternative="two.sided",
        level=0.05,
    )
    assert (100 * found[list(TABLE)]).round(1).tolist() == PRINTED[:, 1].tolist()


def test_rs_defaults_and_options():
    assert rcompat.powerSignificance(2.5) == pytest.approx(0.7054, abs=5e-5)
    two_sided = {"level": 0.05, "alternative": "two.sided"}
    found = rcompat.powerSignificance(-2.5, 2, designPrior="EB", h=1, **two_sided)
    assert found == rw.power(2.5, 2, rw.Method("empirical_bayes"), heterogeneity=1)
    assert rcompat.powerSignificance(0, strict=True, **two_sided) == pytest.approx(0.05)
    assert rcompat.powerSignificance(0, strict=True) == pytest.approx(0.025)
    assert rcompat.powerSignificanceInterim(-2.5, 1, 2, 0.4) == pytest.approx(0.2715, abs=5e-5)
    found = rcompat.sampleSizeSignificance(2.5, 0.8, designPrior="predictive")
    assert found == pytest.approx(1.8209, abs=5e-5)
    assert rcompat.p2z(0.05) == pytest.approx(1.959964)
    assert rcompat.p2z(0.05, "less") == pytest.approx(-1.644854)
    assert rcompat.z2p(-1, "less") == rcompat.z2p(1, "one.sided") == pytest.approx(norm.sf(1))
    with pytest.raises(ValueError, match="designPrior must be one of"):
        rcompat.powerSignificance(2.5, designPrior="normal")


def test_rs_pooled_analysis_takes_the_level_as_it_is_and_shrinks_both_priors():
    found = rcompat.powerSignificanceInterim(
        3, 1, 2, 0.4, 0.025**2, "informed predictive", "original", shrinkage=0.2
    )
    assert found == pytest.approx(rw.interim_power(2.4, 1, 2, 0.4, rw.Method("normal", "pooled")))
