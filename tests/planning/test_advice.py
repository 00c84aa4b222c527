"""Each kind of stop, verdict and dead end is told by the sentence that is true of it."""

import pytest

import repwidgets as rw
from repwidgets import Method, Replication, Study
from repwidgets.planning.wording import decision, outcome
from tests.planning.test_paragraphs import paragraph
from tests.widgets.parts import words

TEXT = "t(50) = 2.34"
ORIGINAL = Study.parse(TEXT, groups=2)
LOOKS = {"groups": 2, "shrinkage": 0.25, "looks": (0.5, 1)}
BOTH = {"refute": "small_telescopes"}
REFUTE = {"method": Method("zero", "small_telescopes"), "shrinkage": 0, "sides": 1}


def at_look(t, **options):
    rep = Replication(TEXT, **LOOKS | options)
    return rep.with_interim(Study.from_t(t, rep.plan.schedule.looks[0].n - 2))


@pytest.mark.parametrize(
    ("t", "options", "verdict", "advice", "written"),
    [
        (3.5, {"efficacy": "pocock"}, "Success", "Stop with a success: the result", "with a succ"),
        (0.1, {"futility": None}, "Continue", "Continue: the plan has no stop", "as planned"),
        (0.1, {}, "Stop", "Stop for futility: informed", "so we stop for futility"),
        (1.5, {}, "Continue", "Continue: informed", "so we continue"),
        (-1.5, BOTH, "Stop", "Stop: the data rule out the margin", "is only <0.1%, so we stop."),
        (1.5, BOTH, "Continue", "Continue: informed", "at least one reaches"),
        (-1.5, REFUTE, "Success", "Stop with a success: the data rule out", "has, so we stop with"),
    ],
)
def test_a_look_gives_one_advice_on_the_screen_in_the_text_and_in_the_report(
    t, options, verdict, advice, written
):
    found = at_look(t, **options).decision
    answer = decision.answer(found)
    assert (answer.verdict, found.text[: len(advice)]) == (verdict, advice)
    assert (answer.headline == "The study can end here") == (verdict == "Success" or t < 0)
    assert written in paragraph(found)


def test_a_result_on_another_scale_rules_out_no_margin():
    rep = Replication(TEXT, **LOOKS | BOTH).with_interim("b = -2.00, SE = 1.00, n = 166")
    assert "cannot rule out the margin" in rep.decision.text


def test_a_stop_for_the_margin_is_written_up_as_planned():
    rep = Replication(TEXT, **LOOKS | BOTH).with_final("t(164) = -1.5")
    assert "as planned, at an interim look: the data ruled out the margin." in paragraph(rep)


@pytest.mark.parametrize("t_o", [2.34, 0.8, -0.8, -2.34])
@pytest.mark.parametrize(("given", "said"), [("same", "original"), ("opposite", "opposite")])
def test_a_look_without_a_sign_is_written_up_with_its_direction(t_o, given, said):
    rep = Replication(Study.from_t(t_o, 50), groups=2, budget=200)
    rep = rep.with_interim("F(1, 98) = 0.5", direction=given).with_final("t(198) = 2")
    assert f"after 100 participants, we found F(1, 98) = 0.50, p = .481, in the {said} " in (
        paragraph(rep)
    )


def test_advice_on_resizing_counts_the_sample_so_far():
    def advice(t, power):
        return rw.monitor(ORIGINAL, Study.from_t(t, 78), 200, power=power)

    more = advice(1, 0.8)
    total = 80 + more.further
    assert f"80% takes {more.further} participants beyond the 80 so far, {total} in" in more.text
    powers = [rw.monitor(ORIGINAL, more.interim, n).powers["IPPi"] for n in (total - 2, total)]
    assert powers[0] < 0.8 <= powers[1]
    assert "No sample size reaches 95%" in advice(-1, 0.95).text
    assert "stays above 80%" in advice(6, 0.8).text
    assert "Getting back to 90%" in advice(2.1, 0.9).text


def test_a_finished_study_that_conflicts_has_no_interim_power_in_its_text():
    text = rw.monitor(ORIGINAL, Study.from_t(-2, 198), 200).text
    assert "The result conflicts with the original" in text
    assert "PPi" not in text


def test_a_finished_correlation_is_judged_by_its_own_test():
    """With n = 20, Fisher's z passes from r = .4425, and the t-test only from .4438."""
    original = Study.from_correlation(0.5, 30)
    for r in 0.43, 0.4426, 0.4432, 0.4437, 0.4439, 0.46:
        final = Study.from_correlation(r, 20)
        assert rw.monitor(original, final, 20).success == (final.p <= 0.05)


def test_an_effect_of_interest_replaces_the_prior_among_the_assumptions():
    report = rw.monitor(ORIGINAL, Study.from_t(1, 78), 200, effect=0.3, shrinkage=0.25).report()
    assert "The effect of interest takes the place" in report
    assert "The design prior" not in report
    assert "shrunk by 25%, for the interim powers whose priors use that" in report


@pytest.mark.parametrize(
    ("t_o", "result", "options", "headline", "exploratory"),
    [
        (2.34, "t(198) = 4", {}, "The effect was found", False),
        (2.34, "t(198) = -3", {}, "The effect is significant in the opposite direction", False),
        (2.34, "t(998) = 2.5", {}, "The effect was found, but d ≥ 0.43 is ruled out", True),
        (2.34, "t(398) = 0.3", {}, "No effect was found, and d ≥ 0.43 is ruled out", True),
        (2.34, "t(398) = 0.3", BOTH, "No effect was found, and d ≥ 0.43 is ruled out", False),
        (2.34, "t(48) = 1", {}, "No effect was found, but the claim is not ruled out", False),
        (5, "t(28) = 0", {}, "No effect was found, and any is below the claim", True),
        (6, "t(98) = 3", {}, "The effect was found, but it is smaller than claimed", True),
        (
            2.34,
            "t(48) = 2.1",
            {"criterion": "sceptical"},
            "The effect was found, but misses your criterion",
            False,
        ),
        (
            2.34,
            "t(198) = 0.1",
            {"refute": Method("zero", "null_bf", gamma=1 / 3)},
            "No effect was found, and the data favour none",
            False,
        ),
    ],
)
def test_the_screen_says_what_was_shown(t_o, result, options, headline, exploratory):
    found = rw.compare(Study.from_t(t_o, 50), Study.parse(result), **options)
    answer = outcome.answer(found)
    lines = " ".join(answer.lines)
    assert (answer.headline, "exploratory" in lines) == (headline, exploratory)
    assert ("smaller effect is still possible" in lines) == ("and d ≥" in headline)
    assert ("under the criterion" in lines) == ("criterion" in options)
    assert "p = 1.000" not in lines


def test_the_level_that_the_looks_left_is_the_last_bounds():
    rep = Replication(TEXT, **LOOKS, efficacy="pocock")
    level = f"{rep.plan.schedule.looks[-1].efficacy.p:.4f}"[1:]
    rep = rep.with_final(Study.from_t(2, rep.plan.n - 2))
    assert f"left a two-sided level of {level}. " in rep.outcome.text
    assert "left a two-sided" not in rw.compare(ORIGINAL, Study.from_t(2, 98)).text


def test_a_turned_sign_is_quoted_as_given_and_then_recoded():
    written = paragraph(rw.compare(ORIGINAL, Study.from_t(-2.5, 198), direction="same"))
    assert "t(198) = -2.50, p = .013, in the original direction: coded as" in written
    assert f"that is d = {2.5 * 0.02**0.5:.2f}" in written


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"power": 0.99, "shrinkage": 0.25, **BOTH}, "No sample size reaches 99% for both aims"),
        ({"method": Method("normal", "small_telescopes")}, "80% for refuting the effect"),
        ({"method": Method("point", "small_telescopes"), "effect": 0.1}, "is about d = 0.10"),
        ({"method": Method("bias_corrected")}, "An assurance of 53% or less"),
        ({"method": Method("bias_corrected", published_below=0.02)}, "No assurance helps"),
    ],
)
def test_a_plan_names_its_dead_end_or_what_it_assumes(options, said):
    assert said in rw.plan(ORIGINAL, **options).text


@pytest.mark.parametrize(
    ("options", "promise"),
    [
        ({**LOOKS, "efficacy": "unadjusted"}, "at any look that is significant, unadjusted"),
        (LOOKS | REFUTE, "if the interim power to refute is below 30%."),
        ({"groups": 2, "sites": 10, "heterogeneity": 0.25}, f"τ = {(0.25 / 13) ** 0.5:.2f}."),
        ({"sites": 1, "tau": 0.1}, "One site will collect all the data, and we assume"),
    ],
)
def test_a_preregistration_promises_what_was_planned(options, promise):
    assert promise in paragraph(Replication(TEXT, **options))


def test_a_bias_corrected_report_states_its_assurance():
    report = rw.plan(Study.from_t(4, 50), method=Method("bias_corrected")).report()
    assert "The assurance is 80%" in report.partition("Assumptions")[2]


def test_an_odd_sample_is_not_said_to_be_in_equal_groups():
    assert "51 participants in two groups" in paragraph(rw.plan(Study.from_t(2.5, 49, groups=2)))


def test_the_code_of_a_bare_study_runs():
    plan, names = rw.plan(Study(2.5, 40, r=0.39)), {}
    exec(plan.report().split("```python")[1].split("```")[0], names)
    assert (names["plan"].n, names["study"].r) == (plan.n, 0.39)


@pytest.mark.parametrize(
    ("c", "size"), [(0.5, "half the size"), (1, "the same size"), (2, "twice the size")]
)
def test_an_explorer_names_round_sizes_in_words(c, size):
    explorer = rw.PowerExplorer(t_o=2.8, c=c)
    assert f"{rw.power(2.8, c):.0%} predictive power at {size}" in words(explorer)
    explorer.close()
