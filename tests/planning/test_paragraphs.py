"""The paragraphs that users paste quote each result as it was given."""

import pytest

import repwidgets as rw
from repwidgets import Replication, Study


def paragraph(result):
    return result.report().splitlines()[2].replace("\\", "")


@pytest.mark.parametrize(
    ("text", "n", "quoted"),
    [
        ("t(50) = 2.345", None, "t(50) = 2.345, p = .023, d = 0.65"),
        ("b = 0.305, SE = 0.104", 200, "an estimate of 0.305 (SE = 0.104), z = 2.93, p = .003"),
        ("b = 0.3, SE = 0.1, t(98) = 3", None, "an estimate of 0.30 (SE = 0.10), t(98) = 3.00"),
        ("b = 12, 90% CI [3, 21]", 90, "an estimate of 12.00, 90% CI [3.00, 21.00], p = .028"),
        ("OR = 2.0, 95% CI [1.1, 3.6], p = .021", 200, "ratio of 2.00, 95% CI [1.10, 3.60]"),
        ("d = 0.3, 95% CI [0.1, 0.5]", 400, "d = 0.30, 95% CI [0.10, 0.50], t(398) = 3.00"),
        ("30/50 vs 18/50", None, "30 of 50 against 18 of 50, χ²(1) = 5.77, p = .016, an odds"),
        ("p = .012, one-tailed", 80, "one-sided p = .012, which corresponds to r = .25"),
        ("p < .001", 80, "p < .001, which implies at least r = .36"),
        ("r = .305", 80, "r = .305, p = .006, with"),
        (
            "(M = 6.4, SD = 1.8, n = 26) and (M = 5.2, SD = 1.9, n = 26)",
            None,
            "M = 6.40 (SD = 1.80) against M = 5.20 (SD = 1.90), t(50) = 2.34",
        ),
    ],
)
def test_a_result_is_quoted_as_it_was_given(text, n, quoted, tmp_path):
    rep = Replication(text, n)
    assert quoted in paragraph(rep)
    rep.save(tmp_path / "a.json")
    assert paragraph(Replication.load(tmp_path / "a.json")) == paragraph(rep)
    names = {}
    exec(rep.report().split("```python")[1].split("```")[0], names)
    assert names["plan"].text == rep.plan.text


def test_a_constructors_interval_is_quoted_too():
    study = Study.from_ci(1.1, 3.64, 200, ratio="odds ratio", estimate=2)
    assert "an odds ratio of 2.00, 95% CI [1.10, 3.64], p = .023" in paragraph(rw.plan(study))
