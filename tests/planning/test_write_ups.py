"""A write-up says what applies to its result, and leaves out what does not."""

import re

import pytest

import repwidgets as rw
from repwidgets import Method, Replication, Study
from repwidgets.core.assessment import Verdict
from repwidgets.planning import results
from repwidgets.planning.design_summary import summarise
from repwidgets.planning.wording import apa, common, curves, design_summary
from repwidgets.planning.wording import decision as decision_wording
from repwidgets.reports.blocks import Picture
from repwidgets.reports.markdown import markdown
from tests.planning.test_advice import LOOKS, ORIGINAL, TEXT
from tests.planning.test_paragraphs import paragraph
from tests.planning.test_sentences import check, plain

SITES = {"sites": 6, "tau": 0.1}


@pytest.mark.parametrize(
    ("value", "text"),
    [(1 / 7, "0.14"), (-1 / 7, "-0.14"), (1 / 70, "0.014"), (-1234.5678, "-1234.57")],
)
def test_a_computed_number_has_two_decimals_or_two_digits(value, text):
    assert apa.as_given(value) == text


def test_a_negative_effect_has_two_decimals():
    assert [common.effect_value("d", each) for each in (-1.234, -0.012)] == ["-1.23", "-0.012"]


@pytest.mark.parametrize(
    ("p", "level", "text"),
    [(0.0004, 0.0006, "p = .0004"), (0.0004, 0.025, "p < .001"), (1e-7, 0.0006, "p < .001")],
)
def test_a_p_value_near_a_tiny_level_keeps_its_digits(p, level, text):
    assert curves.evidence_in_words(Verdict(True, p, level))[0] == text


@pytest.mark.parametrize(("power", "text"), [(0.1, "10%"), (0.297, "29.7%"), (0.308, "31%")])
def test_a_power_has_a_decimal_only_next_to_the_threshold(power, text):
    kind = curves.Power(Method("normal"), interim=True)
    assert curves.chance_from_here(kind, power, 0.3).startswith(f"{text} chance")


@pytest.mark.parametrize(
    ("t_r", "said"), [(1.5, "is inside the 95%|do not differ"), (-1, "is outside the 95%")]
)
def test_a_result_is_inside_or_outside_its_prediction(t_r, said):
    check(curves.compatibility(rw.assess(2.8, t_r, 1), t_r, 0.05), said)


@pytest.mark.parametrize(
    ("text", "options", "said", "unsaid"),
    [
        ("paired t(29) = 2.9", {}, "paired t-test", "This assumes one group"),
        ("t(38) = 2.9, n1 = 10, n2 = 30", {}, "10 and 30 participants in two groups", ""),
        ("t(38) = 2.9, n1 = 20, n2 = 20", {}, "20 participants in each of two groups", ""),
        ("t(38) = 2.9", {"tau": 0.1}, "between studies (τ = 0.1)", ""),
        ("t(38) = 2.9", {"tau": 0.1, "method": "CP"}, "the Point prior ignores it", "τ"),
        ("t(38) = 2.9", {"heterogeneity": 0.3, "method": "CP"}, "ignores it", "with h = 0.3"),
        ("t(38) = 2.9", {"effect": 0.5, "shrinkage": 0.2}, "interest is taken as it is", ""),
        ("t(38) = 4.9", {"method": Method("bias_corrected")}, "assurance is 80%|p < .05", ""),
        (
            "t(38) = 2.1",
            {"method": Method("bias_corrected")},
            "yet. No sample size|may be zero",
            "",
        ),
        ("t(38) = 2.1", {"power": 0.99}, "yet. No sample size reaches 99%", "may be zero"),
        ("t(38) = -2.9", {"sites": 6, "heterogeneity": 0.1}, "between sites of τ = 0.10", ""),
    ],
)
def test_a_plans_report(text, options, said, unsaid):
    check(plain(rw.plan(Study.parse(text), **options)), said, unsaid)


@pytest.mark.parametrize(
    ("original", "result", "options", "said", "unsaid"),
    [
        (TEXT, "t(198) = 2.5", {}, "with 100 participants in each of two", "site|planned test"),
        (TEXT, "t(198) = 2.5", {"groups": (1, 3)}, "200 participants in two groups", "in each"),
        (TEXT, "t(5) = 3.5, n = 300", SITES, "at 6 sites", "not the planned test"),
        (TEXT, "t(298) = 2.5", SITES, "at 6 sites|not the planned test", ""),
        (TEXT, "t(198) = -2.5", {"direction": "same"}, "coded as the original was", ""),
        (TEXT, "t(198) = 2.5", {"direction": "same"}, "in the original direction", "coded as"),
        (TEXT, "F(1, 198) = 6.3", {"direction": "opposite"}, "opposite direction", "coded as"),
        (TEXT, "d = 0.30, n = 200", {}, "found d = 0.30, 95% CI [0.021, 0.58], t(", "corresp"),
        (
            TEXT,
            "d = 0.30, 95% CI [0.02, 0.58], n = 200",
            {},
            "found d = 0.30, 95% CI [0.02, 0.58], t(198)",
            "corresponds",
        ),
    ],
)
def test_an_outcomes_paragraph(original, result, options, said, unsaid):
    groups = None if "groups" in options else 2
    outcome = rw.compare(Study.parse(original, groups=groups), Study.parse(result), **options)
    check(paragraph(outcome).replace("*", "").partition("The replication")[2], said, unsaid)


def test_an_outcome_states_the_level_that_its_looks_left():
    rep = Replication(TEXT, **LOOKS, efficacy="pocock")
    first, last = rep.plan.schedule.looks
    rep = rep.with_interim(f"t({first.n - 2}) = 1.5").with_final(f"t({last.n - 2}) = 2.9")
    stated = re.search(r"left a two-sided level of (\.\d+)", paragraph(rep.outcome))
    assert float(stated[1]) == pytest.approx(last.efficacy.p, abs=5e-4)
    assert "not judged" not in rep.outcome.report()


def test_the_looks_are_written_up_in_order():
    rep = Replication(TEXT, **LOOKS | {"budget": 300, "looks": (0.3, 0.6, 1)})
    outcome = rep.with_interim("t(178) = 2.0").with_final("t(298) = 2.9").outcome
    assert re.search("No result was recorded.* 90 .*planned look after 180", paragraph(outcome))


def test_an_early_end_judges_significance_and_no_other_way_to_confirm():
    rep = Replication(TEXT, **LOOKS, efficacy="pocock")
    outcome = rep.with_final(f"t({rep.plan.schedule.looks[0].n - 2}) = 3.5").outcome
    rows = {line.split(" | ")[0]: line for line in plain(outcome).splitlines() if " | " in line}
    judged = [name for name, line in rows.items() if "not judged" not in line]
    check(" ".join(judged), "Significance|Small telescopes", "Sceptical")
    check(paragraph(outcome), "ended as planned|beyond its bound", "before its planned size")


def test_a_decisions_report_has_its_picture_with_the_other_powers():
    decision = rw.monitor(ORIGINAL, Study.from_t(1.2, 78), 200)
    (picture,) = (each for each in decision_wording.body(decision) if isinstance(each, Picture))
    check(picture.caption, f"(CPi) is {decision.powers['CPi']:.1%}|(PPi) is", "(IPPi) is")


def test_a_decision_at_the_planned_size_neither_stops_nor_continues():
    check(paragraph(rw.monitor(ORIGINAL, Study.from_t(2.5, 198), 200)), "succeeded", "we continue")


@pytest.mark.parametrize("futility", [None, 0.3])
def test_the_code_of_a_sequential_report_rebuilds_its_design(futility, capsys):
    design = rw.SequentialDesign(2.5, 2, looks=(0.5, 1), futility=futility)
    report = markdown(design_summary.document(summarise(design, Method("normal"), 0.8, 100, 2)))
    names = {}
    exec(re.search(r"```python\n(.*?)```", report, re.DOTALL)[1], names)
    assert names["design"] == design
    assert "Unadjusted looks inflate" not in report


@pytest.mark.parametrize(
    "text", ["b = 0.3, SE = 0.1, t(98) = 3", "b = 0.30, 95% CI [0.10, 0.50], t(98) = 3"]
)
def test_the_code_of_a_report_keeps_a_printed_estimate(text):
    plan, names = rw.plan(Study.parse(text), sides=1), {}
    exec(re.search(r"```python\n(.*?)```", plan.report(), re.DOTALL)[1], names)
    assert paragraph(names["plan"]) == paragraph(plan)


@pytest.mark.parametrize(("cells", "word"), [(3, "three"), (4, "four"), (6, "six"), (8, "eight")])
def test_a_few_cells_are_counted_in_words(cells, word):
    study = Study.from_t(2.5, 48 - cells, groups=cells)
    assert apa.sample(study) == f"{48 // cells} participants in each of {word} cells"


@pytest.mark.parametrize(("level", "coverage"), [(0.008, 0.984), (0.05, 0.9), (0.001, 0.9)])
def test_the_interval_beside_a_margin_is_that_of_its_test_unless_extreme(level, coverage):
    assert results.tested_level(Verdict(True, 0.0001, level)) == pytest.approx(coverage)
