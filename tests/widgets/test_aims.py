"""What the replication should show, and the controls that follow from that."""

import ipywidgets as w

import repwidgets as rw
from tests.widgets.parts import drawn, labelled, pick, shown, unfold, words

STUDY = rw.Study.parse("t(50) = 2.34", groups=2)


def menu(widget, label):
    return labelled(widget, w.Dropdown, label)


def offered(dropdown):
    return [value for _, value in dropdown.options]


def planner():
    screen = rw.Planner("t(50) = 2.34", groups=2)
    labelled(screen, w.ToggleButton, "Power, aim").value = True
    return screen


def test_the_goal_decides_the_criteria_and_the_level():
    screen = planner()
    screen.model.shrinkage = 0.25
    first = screen.plan
    menu(screen, "should the replication show").value = "refute"
    assert screen.plan == rw.plan(
        STUDY, method=rw.Method("zero", "small_telescopes"), sides=1, groups=2
    )
    assert offered(menu(screen, "Test for too small")) == [
        "small_telescopes",
        "inferiority",
        "equivalence",
        "null_bf",
    ]
    assert not [each for each in shown(screen, w.Text) if "Inflation" in each.description]
    menu(screen, "should the replication show").value = "confirm"
    assert screen.plan == first


def test_a_margin_is_asked_for_on_the_originals_scale():
    screen = planner()
    menu(screen, "should the replication show").value = "either"
    menu(screen, "Test for too small").value = "equivalence"
    assert screen.plan is None
    assert "Enter the “Smallest effect that matters”" in words(screen)
    assert "d = 0.65" in words(screen)
    labelled(screen, w.Text, "Smallest effect that matters").value = "0,3"
    assert screen.plan.n == rw.plan(STUDY, refute=rw.Method("zero", "equivalence", margin=0.3)).n
    assert len(drawn(screen.curves)[1]) == 4


def test_rare_criteria_are_offered_on_request():
    control = rw.slider(model := rw.ReplicationModel(), "criterion")
    assert not {"harmonic", "agreement", "sceptical_bf", "equivalence"} & {*offered(control.menu)}
    control.menu.value = "more"
    assert (model.criterion, control.menu.value) == ("significance", "significance")
    control.menu.value = "harmonic"
    assert model.criterion == "harmonic"


def test_a_card_or_an_option_says_how_much_is_inflation():
    screen = rw.Planner("t(50) = 3.4", groups=2)
    unfold(screen)
    study = screen.plan.study
    menu(screen, "Design prior").value = "bias_corrected"
    labelled(screen, w.Text, "Assurance").value = "50%"
    assert screen.plan.n == rw.plan(study, method=rw.Method("bias_corrected", assurance=0.5)).n
    pick(screen, "Cautious")
    assert screen.plan.n == rw.plan(study, method="CP", shrinkage=0.5).n
    labelled(screen, w.Text, "Smallest effect of interest").value = "0.3"
    assert screen.plan.n == 352
    pick(screen, "Recommended")
    assert screen.plan.n == rw.plan(study, shrinkage=0.25).n


def test_the_cheapest_number_of_sites():
    screen = planner()
    unfold(screen)
    labelled(screen, w.Text, "between sites").value = "0.2"
    labelled(screen, w.Text, "A site costs").value = "15"
    sizes = {k: rw.plan(STUDY, tau=0.2, sites=k).n for k in range(1, 30)}
    best = min((k for k in sizes if sizes[k]), key=lambda k: sizes[k] + 15 * k)
    assert f"The cheapest way is {best} sites of {sizes[best] // best} " in words(screen)
    labelled(screen, w.Text, "Number of sites").value = str(best)
    assert screen.plan.n == sizes[best]


def test_the_monitor_takes_a_margin_on_the_originals_scale():
    options = {"criterion": "equivalence", "design_prior": "zero", "margin": 0.3}
    screen = rw.InterimMonitor("t(50) = 2.34", "t(198) = 0.4", n=400, **options)
    method = rw.Method("zero", "equivalence", margin=0.3)
    assert (
        screen.decision.powers
        == rw.monitor(STUDY, rw.Study.parse("t(198) = 0.4"), 400, method).powers
    )
    assert "no single futility boundary" in words(screen)
