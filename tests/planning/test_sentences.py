"""The numbers and directions in a sentence are the result's own, for either sign of the effect."""

import math
import re

import pytest
from scipy import stats

import repwidgets as rw
from repwidgets import Method, Replication, Study
from repwidgets.planning.design_summary import summarise
from repwidgets.planning.wording import common, decision, design_summary
from repwidgets.planning.wording import plan as plan_wording
from repwidgets.reports.markdown import markdown
from tests.planning.test_advice import BOTH, LOOKS, ORIGINAL, TEXT, at_look
from tests.planning.test_paragraphs import paragraph
from tests.widgets.parts import words

SIGNS = pytest.mark.parametrize(
    ("sign", "better", "worse"), [(1, "above", "below"), (-1, "below", "above")]
)
ODDS = "OR = 0.50, 95% CI [0.30, 0.83], n = 300"
EVENTS = Study.parse("HR = 0.69, 95% CI [0.55, 0.87]", 290, unit="events")


def plain(result):
    return re.sub(r"[\\*]", "", result.report())


def check(text, said, unsaid=""):
    """`said` and `unsaid` are phrases with a bar between them."""
    assert [phrase for phrase in said.split("|") if phrase not in text] == [], text
    assert [phrase for phrase in unsaid.split("|") if phrase and phrase in text] == [], text


@SIGNS
@pytest.mark.parametrize("threshold", [0.3, 0.02])
def test_a_decision_states_its_boundary_its_saving_and_its_cost(sign, better, worse, threshold):
    original, interim = Study.from_t(sign * 2.34, 50), Study.from_t(sign, 78)
    found = rw.monitor(original, interim, 200, threshold=threshold)
    cost = f"{100 * found.futility_cost:.1f}" if threshold == 0.3 else "less than 0.1"
    check(
        found.text,
        f"z = {found.boundary:.2f} (|stop {worse} it|saves 120 participants|costs {cost} points|"
        f"comes in {stats.norm.cdf(sign * found.boundary):.0%} of",
        "meet the criterion",
    )
    assert ("in the opposite direction" in found.text) == (sign * found.boundary < 0)
    assert decision.answer(found).lines[0].startswith("Informed predictive power is")
    check(
        plain(found),
        f"we found t(78) = {sign:.2f}, p = .320, d = {sign * 0.05**0.5:.2f}. Informed|"
        f"is {found.powers['IPPi']:.1%}, not below|n = df + 2 = 80 was taken",
    )


@pytest.mark.parametrize("t_o", [2.34, -2.34])
@pytest.mark.parametrize(("given", "said"), [("same", "original's"), ("opposite", "opposite")])
@pytest.mark.parametrize("interim", ["F(1, 78) = 0.25", "t(78) = 0.5"])
def test_a_decision_names_a_direction_that_the_sign_does_not_show(t_o, given, said, interim):
    found = rw.monitor(Study.from_t(t_o, 50), Study.parse(interim), 200, direction=given)
    shown = interim[0] == "t" and (t_o > 0) == (given == "same")
    named = re.findall(r"we found [^A-Z]*?(?:F.*?)?, in the (\S+) direction\. I", paragraph(found))
    assert named == ([] if shown else [said])


def test_a_significant_look_is_told_whether_it_counts():
    early = "only the full sample counts"
    assert early in rw.monitor(ORIGINAL, Study.from_t(2.5, 78), 200).text
    assert early in at_look(2.5, **BOTH).decision.text
    assert early not in at_look(2.5, efficacy="obrien_fleming").decision.text


def test_a_look_with_both_aims_states_both_powers():
    found = at_look(1, **BOTH).decision
    check(found.text, f"is {found.powers['IPPi']:.1%}, and|refute is {found.refuting_power:.1%} if")


def test_a_futile_look_that_was_passed_is_written_up_with_its_power():
    rep = at_look(0.1)
    check(
        paragraph(rep.with_final("t(330) = 1")),
        f"At a planned look after 166|power was {rep.decision.powers['IPPi']:.0%}, below the "
        "futility threshold of 30%",
        "p = .920, in the",
    )


@SIGNS
def test_a_plans_table_of_looks_points_the_originals_way(sign, better, worse):
    options = {"looks": (0.3, 0.6, 0.8, 1), "efficacy": "pocock", "futility": 0.05}
    plan = Replication(Study.from_t(sign * 2.34, 50), **LOOKS | options).plan
    looks, (table,) = plan.schedule.looks, plan_wording.bounds(plan)
    assert table.header == ("Participants", f"Stop for futility {worse}", f"Success {better}")
    for look, (n, futility, efficacy) in zip(looks, table.rows, strict=True):
        assert (n, f"{look.efficacy.t:.2f}" in efficacy) == (str(look.n), True)
        assert "opposite" not in efficacy
        assert ("opposite" in futility) == bool(look.futility and sign * look.futility.z < 0)
    check(
        paragraph(plan),
        "looks after {}, {} and {} participants|informed predictive power is below 5%.".format(
            *(look.n for look in looks)
        ),
    )


def test_one_look_is_promised_with_its_bound():
    plan = Replication(TEXT, **LOOKS).plan
    bound = plan.schedule.looks[0].futility.t
    check(paragraph(plan), f"an interim look after 166 |falls short of t(164) = {bound:.2f}")
    check(plan.text, "with none, you would need 298|this plan, with its stops, has an 80%")


@SIGNS
def test_a_sequential_report_states_its_errors_and_each_look(sign, better, worse):
    options = {"t_o": sign * 2.5, "c": 2, "looks": (0.5, 1), "efficacy": "unadjusted"}
    explorer = rw.SequentialExplorer(**options)
    design, screen = explorer.design, words(explorer)
    summary = summarise(design, Method("normal"), 0.8, 100, 2)
    report = re.sub(r"[\\*]", "", markdown(design_summary.document(summary)))
    explorer.close()
    expected, null = design.characteristics(), design.characteristics(Method("zero"))
    check(screen, f"{expected.success:.0%} predictive power from at most")
    check(
        report,
        f"futility obeyed: {null.success:.2%} (fixed design: 2.50%)|from 2.5% to 4.16%|"
        f"a success {better} z = {sign * 1.96:.2f}|futility {worse} z|when IPPi is below 30%|"
        f"chance {expected.efficacy[0]:.1%};|chance {expected.futility[0]:.1%}.",
        "opposite direction|no stop|no valid design",
    )


@pytest.mark.parametrize(
    ("study", "options", "said", "unsaid"),
    [
        (ORIGINAL, {}, "would be significant is|half as large|has an 80% chance", "assumes one"),
        (ORIGINAL, {"method": Method("normal", "sceptical")}, "would be a success is", ""),
        (ORIGINAL, {"effect": 0.3}, "assumes d = 0.30.", "half as large"),
        (ORIGINAL, {"shrinkage": 0.25}, "assumes d = 0.49.", "half as large"),
        (ORIGINAL, {"power": 0.995}, "No sample size reaches 99.5%|aim lower", "smallest effect"),
        (ORIGINAL, BOTH, "one-third power to detect d = 0.43|one-sided at 5%.", "or beyond"),
        (
            ORIGINAL,
            {"method": Method("zero", "inferiority", margin=0.3)},
            "as large as d = 0.30, if|one-sided at 2.5%, where the custom is 5%",
            "one-third",
        ),
        (
            ORIGINAL,
            {"method": Method("zero", "equivalence", margin=0.3), "sides": 1},
            "beyond d = 0.30 either way|one-sided at 5%.",
            "custom",
        ),
        (
            ODDS,
            {"method": Method("zero", "equivalence", margin=0.8)},
            "effects beyond an odds ratio of 0.8 and 1.25",
            "",
        ),
        (ORIGINAL, {"method": Method("zero", "null_bf", gamma=0.25)}, "by 4 to 1", "one-sided"),
        (ORIGINAL, {"sites": 8, "tau": 0.4, "power": 0.6}, "8 sites|levels off", ""),
        ("30/50 vs 18/50", {}, ", and a Pearson χ²|rates of 60% in the first group and 36%", ""),
        ("z = 0.5, n = 50", {"method": Method("empirical_bayes")}, "smallest effect", "assumes"),
    ],
)
def test_what_a_plan_says(study, options, said, unsaid):
    study = Study.parse(study) if isinstance(study, str) else study
    check(rw.plan(study, **options).text, said, unsaid)


def test_a_plan_counts_those_to_recruit():
    plan = rw.plan(EVENTS, dropout=0.2)
    recruit = math.ceil(plan.n / 0.8)
    check(plan.text, f"{2 * recruit:,} if half do and 20% drop out, and {10 * recruit:,} if a")
    check(paragraph(plan), "We will observe|enough patients to allow for 20% dropout")
    plan = rw.plan(ORIGINAL, dropout=0.2)
    each = math.ceil(plan.n / 2 / 0.8)
    check(plan.text, f"recruit {each} per group, {2 * each} in total")
    check(paragraph(plan), f"we will recruit {2 * each} participants")
    unknown_design = Study.from_z(2.12, 50)
    plan = rw.plan(unknown_design, dropout=0.2)
    assert plan.n % 2
    each = (plan.n + 1) // 2
    check(
        plan.text,
        f"analyse {each} per group, {2 * each} in total, and recruit {math.ceil(each / 0.8)} per",
    )
    budget = rw.plan_for_budget(unknown_design, 141)
    check(budget.text, "analyse 70 per group, 140 in total.")


def test_a_target_near_the_ceiling_states_what_its_last_points_cost():
    plan = rw.plan(ORIGINAL, 0.97)
    cheaper = rw.plan(ORIGINAL, plan.lower_target.power).n
    check(plan.text, f"cost {plan.n - cheaper:,} more|takes {cheaper:,} participants")


@pytest.mark.parametrize(
    ("options", "headline", "said"),
    [
        ({}, "Analyse {n} participants", "That gives 80% predictive power if the effect is about"),
        (BOTH | {"shrinkage": 0.25}, "Analyse {n} participants", "also gives a 98% chance"),
        ({"method": Method("zero", "small_telescopes")}, "Analyse {n}", "gives an 80% chance"),
        ({"power": 0.995}, "No sample size reaches 99.5%", "Predictive power levels off"),
    ],
)
def test_a_plan_on_the_screen(options, headline, said):
    plan = rw.plan(ORIGINAL, **options)
    answer = plan_wording.answer(plan)
    assert answer.headline.startswith(headline.format(n=plan.n))
    check(" ".join(answer.lines), said)


@pytest.mark.parametrize(
    ("study", "options", "said", "unsaid"),
    [
        (TEXT, {}, "noncentral t|df + 2 = 52 was taken|not peer-reviewed", "heterogeneity"),
        ("r = .3, n = 50", {}, "by the normal approximation|would be significant is r", "noncent"),
        ("F(1, 50) = 5.5", {"sides": 1}, "one-sided F-test (α = .05)", ""),
        ("paired t(30) = 3", {}, "two-sided paired t-test", ""),
        ("one-sample t(30) = 3", {}, "two-sided t-test", "paired"),
        (TEXT, {"heterogeneity": 0.1}, "and for heterogeneity between studies (h = 0.1)", ""),
        (TEXT, {"method": Method("safeguard")}, "by using safeguard power, which", "allowed for"),
        ("t(50) = 4", {"method": Method("bias_corrected")}, "with an assurance of 80%", ""),
        (TEXT, BOTH, "(small telescopes; Simonsohn, 2015; one-sided α = .05)", ""),
        (TEXT, {"method": Method("normal", "replication_bf", gamma=0.25)}, "factor of 4 to 1", ""),
        (TEXT, {"sites": 10, "tau": 0.1}, "with 9 df|Each of 10 sites", ""),
    ],
)
def test_what_a_plans_report_says(study, options, said, unsaid):
    check(plain(rw.plan(Study.parse(study), **options)).partition("## References")[0], said, unsaid)


@pytest.mark.parametrize("ratio", [0.5, 2])
def test_the_spread_of_a_ratio_between_sites_is_above_one(ratio):
    study = Study.from_ci(ratio / 1.5, ratio * 1.5, 300, ratio="odds ratio")
    tau = math.exp(0.5 * math.log(1.5) / stats.norm.isf(0.025))
    check(paragraph(rw.plan(study, sites=10, heterogeneity=0.25)), f"τ = {tau:.2f}.")


@pytest.mark.parametrize(
    ("original", "result", "options", "said", "unsaid"),
    [
        (
            TEXT,
            "t(198) = 5",
            {},
            "Confirmed: the data show the effect, and its estimate is at least|is inside|It found",
            "remains possible|imprecise|heterogeneity|same units|planned test|opposite",
        ),
        (TEXT, "t(198) = 2.5", {}, "show the effect, and they do not rule out", "imprecise"),
        (
            TEXT,
            "t(398) = 0.3",
            {},
            "not significant in the original's|do not show the effect, and they rule out|"
            "remains possible|is outside|an exploratory test by small telescopes",
            "looks left|opposite|imprecise",
        ),
        (
            TEXT,
            "t(198) = -3",
            {},
            "succeed: it is significant in the opposite|Refuted: the effect is significant in|"
            "is outside",
            "remains possible|imprecise",
        ),
        (TEXT, "t(398) = 1.5", {}, "is inside|too imprecise for the two to conflict", ""),
        (TEXT, "t(198) = -1", {}, "do not show the effect, and|remains possible", "looks left"),
        (TEXT, "t(998) = 2.5", {}, "the data show the effect, but they rule out", "remains"),
        ("t(50) = 6", "t(98) = 3", {}, "show the effect, but the estimate falls short", ""),
        ("t(50) = 5", "t(28) = 0", {}, "(an exploratory check), but they do not rule", ""),
        (TEXT, "t(48) = 2.1", {"criterion": "sceptical"}, "significance, but do not meet", ""),
        (TEXT, "t(198) = 5", {"criterion": "meta"}, "in an exploratory test of significance", ""),
        (TEXT, "t(198) = 3", {"tau": 0.1}, "which allows for heterogeneity (τ = 0.1)", ""),
        (TEXT, "t(398) = 0.3", BOTH, "(small telescopes; Sim", "planned test"),
        (
            TEXT,
            "t(398) = 0.3",
            {"refute": Method("zero", "equivalence", margin=0.3)},
            "one of the two one-sided tests|In the planned test, the data rule out effects beyond",
            "",
        ),
        (TEXT, "t(198) = 0.1", {"refute": Method("zero", "null_bf", gamma=0.25)}, "BF₀₁ = ", ""),
        ("b = 1.00, SE = 0.40, n = 50", "b = 0.80, SE = 0.20, n = 200", {}, "same units", ""),
        (TEXT, "b = 0.80, SE = 0.20, n = 200", {}, "give the replication's d", "remains|is inside"),
        (TEXT, "p < .001, n = 200", {}, "only a bound gives no size", "give the replication's"),
    ],
)
def test_what_an_outcome_says(original, result, options, said, unsaid):
    direction = "same" if result[0] == "p" else None
    original = Study.parse(original, groups=2 if original[0] == "t" else None)
    check(
        rw.compare(original, Study.parse(result), direction=direction, **options).text, said, unsaid
    )


def test_a_result_that_the_looks_did_not_allow_is_told_why():
    short = Replication(TEXT, **LOOKS).with_final("t(198) = 2.3").outcome
    check(short.text, "its plan allows no early success")
    assert "not judged: the study ended early" in short._repr_html_() + short.report()
    spent = Replication(TEXT, **LOOKS, efficacy="pocock").with_final("t(374) = 2.1").outcome
    check(spent.text, "at the level that its looks left|show the effect at the level that the")


@pytest.mark.parametrize(
    ("text", "groups", "read"),
    [
        ("t(49) = 2.5", 2, "A t-test with 51 participants in total: d = 0.70"),
        ("t(48) = 2.5", None, "A t-test with 50 participants in total: d = 0.71"),
        ("F(1, 48) = 6.25", 2, "An F-test with 25 per group, 50 in total: d = 0.71"),
        ("z = 2.5, n = 50", None, "A z-test with 50 participants"),
        ("p < .001, n = 50", None, "A test with 50 participants in total: two-sided p < .001."),
    ],
)
def test_how_a_result_was_read(text, groups, read):
    study = Study.parse(text, groups=groups)
    check(common.reading(study, study.effect), read)


@SIGNS
def test_an_interim_explorer_says_on_which_side_it_stops(sign, better, worse):
    explorer = rw.InterimExplorer(t_o=sign * 2.8, t_i=sign, c=2, f=0.4)
    power, bound = rw.interim_power(2.8, 1, 2, 0.4), rw.futility_boundary(sign * 2.8, 2, 0.4)
    check(words(explorer), f"{power:.0%} chance of success|not below 30%|{worse} {bound:.2f}.")
    explorer.model.futility = round(power, 3) + 0.002
    check(words(explorer), f"{power:.1%} chance of success|is below")
    for t_i, verdict in (2, "succeeded"), (1.9, "failed"):
        explorer.model.update(f=1, t_i=sign * t_i)
        check(words(explorer), f"has {verdict}")
    explorer.close()


def test_a_power_explorer_gives_the_size_and_the_ceiling():
    explorer = rw.PowerExplorer(t_o=2.8)
    size = rw.relative_sample_size(2.8)
    check(words(explorer), f"reaches 80% with {size:.2f} times|off at {stats.norm.cdf(2.8):.1%}")
    explorer.model.design_prior = "point"
    check(words(explorer), "reaches 80%", "It levels off")
    explorer.model.update(t_o=2.3, design_prior="bias_corrected")
    check(words(explorer), "An assurance of 57% or less")
    explorer.close()
