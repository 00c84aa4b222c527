"""The Workbench from end to end, saved notebooks, and what a screen reader gets."""

import io
import subprocess
import sys

import docx
import psutil
import pytest

import repwidgets as rw
from tests.browser.actions import (
    box,
    choose,
    download,
    press,
    save,
    says,
    settle,
    type_in,
    until,
    upload,
)
from tests.browser.harness import serve
from tests.browser.notebook import run_notebook

pytestmark = pytest.mark.browser
ALL_LABELLED = """!document.querySelector(`.rw :is([title=null], [role=slider]:not([aria-label]),
    .bqplot.figure:not([role]), .rw-fold:not([aria-expanded]))`)"""
BACKUP_HOLDS = """text => [...document.querySelectorAll('.rw-browser')]
    .some(each => each.file?.() && new TextDecoder().decode(each.file()).includes(text))"""


def test_a_plan_to_refute_outlasts_a_killed_kernel_and_a_restarted_server(browser, tmp_path):
    page = browser.new_page(viewport={"width": 1280, "height": 900})
    with serve(tmp_path, "app") as server:
        page.goto(server.url(""))
        type_in(page, "Original result", "t(50) = 2.34")
        press(page, "Next")
        press(page, "Power, aim")
        choose(page, "should the replication show", "That it is too small to matter")
        says(page, "chance to rule out an effect as large as d = 0.43")
        press(page, "Result")
        type_in(page, "Final result", "t(198) = 0.3")
        says(page, "No effect was found, and d ≥ 0.43 is ruled out")
        until(page, lambda: page.evaluate(BACKUP_HOLDS, "t(198) = 0.3"))
        for kernel in psutil.Process(server.process.pid).children():
            kernel.kill()
        type_in(page, "Final result", "t(198) = 3")
        says(page, "Python is busy or has stopped")
        page.reload()
        says(page, "Your work is back")
        press(page, "Result")
        says(page, "d ≥ 0.43 is ruled out")
        until(page, lambda: page.evaluate(BACKUP_HOLDS, "t(198) = 0.3"))
    press(page, "Save")
    saved = download(page, page.get_by_role("button", name="Save my work"))
    with serve(tmp_path, "app") as server:  # with another port and token
        page.goto(server.url(""))
        upload(page, "Open", "a.json", saved)
        says(page, "d ≥ 0.43 is ruled out")


def test_a_study_is_carried_from_one_server_to_the_next(browser, tmp_path):
    rep = rw.Replication("t(50) = 2.34", groups=2, shrinkage=0.25, looks=(0.5, 1))
    page = browser.new_page(viewport={"width": 1280, "height": 900})
    with serve(tmp_path, "app") as server:
        page.goto(server.url(""))
        type_in(page, "Original result", "t(50) = 2.34")
        choose(page, "Its design", "Two equal groups")
        press(page, "Next")
        press(page, "Cautious")
        says(page, "80% conditional power")
        press(page, "Recommended")
        says(page, "Analyse 298 participants, 149 per group")
        press(page, "Power, aim")
        press(page, "Add an interim look")
        says(page, "at most 332 participants, 166 per group")
        page.reload()
        says(page, "Your work is back")
        saved = save(page, "Save")
    page = browser.new_page(viewport={"width": 1280, "height": 900})
    with serve(tmp_path, "app") as server:
        page.goto(server.url(""))
        upload(page, "Open", "a.json", saved)
        says(page, "Opened a.json")
        press(page, "Plan")
        says(page, "at most 332 participants, 166 per group")
        press(page, "Interim")
        type_in(page, "Interim result", "t(160) = 1.6")
        rep = rep.with_interim("t(160) = 1.6")
        says(page, f"Informed predictive power is {rep.decision.powers['IPPi']:.1%}")
        press(page, "Result")
        type_in(page, "Final result", "t(328) = 2.1")
        rep = rep.with_final("t(328) = 2.1")
        says(page, "The effect was found")
        press(page, "Report")
        word = docx.Document(io.BytesIO(save(page, "Save as Word")))
        rep.save_report(tmp_path / "report.html")
        assert save(page, "Save as HTML") == (tmp_path / "report.html").read_bytes()
    assert word.paragraphs[1].text == rep.report().splitlines()[2].replace("\\", "")


def test_a_saved_notebook_shows_what_the_user_typed(browser, tmp_path):
    page = browser.new_page(viewport={"width": 1280, "height": 900})
    with serve(tmp_path, "lab", ".") as server:
        name = server.write("import repwidgets as rw\nrw.Planner()")
        run_notebook(page, server, name)
        type_in(page, "Original result", "r = .30, n = 50")
        says(page, "Analyse 141 participants")
        assert "A picture of the widget" not in page.inner_text("body")

        def is_saved():
            page.get_by_role("menuitem", name="File", exact=True).click()
            page.click(".lm-Menu [data-command='docmanager:save']")
            return "Analyse 141 participants" in (tmp_path / name).read_text("utf-8")

        until(page, is_saved)
    command = [sys.executable, "-m", "nbconvert", "--to", "html", "--output", "page", name]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    page.goto((tmp_path / "page.html").as_uri())
    says(page, "Original result: r = .30, n = 50")
    says(page, "Analyse 141 participants")
    assert page.locator("img[alt*='Predictive power']").is_visible()
    assert page.locator("input, textarea, select").count() == 0
    assert "ReplicationModel" not in page.inner_text("body")


def test_axe_finds_nothing_serious(show):
    axe = pytest.importorskip("axe_playwright_python.sync_playwright").Axe()
    page = show(
        "rep = rw.Replication('t(50) = 2.34', looks=(0.5, 1)).with_final('t(98) = 2')\n"
        "rw.Workbench(rep).add_class('bench')",
        "display(rw.Planner(), rw.InterimMonitor(), rw.InterimExplorer(), rw.SequentialExplorer())",
        "rw.ProjectExplorer(view='interim')",
    )
    for step, scope in (("Original", ".bench"), ("Plan", ".bench"), ("Result", ".rw")):
        press(page, step)
        until(page, lambda step=step: page.get_by_role("button", name=step, pressed=True).count())
        settle(page)
        until(page, lambda: page.evaluate(ALL_LABELLED))
        found = axe.run(page, context=scope).response["violations"]
        serious = [each for each in found if each["impact"] in ("serious", "critical")]
        assert [(each["id"], each["nodes"][0]["html"]) for each in serious] == []
    assert page.get_by_role("button", name="Result", pressed=True).count() == 1
    assert page.get_by_role("slider", name="Interim z-value").count() == 1
    assert page.get_by_role("img", name="Interim power against").count() == 3
    assert "Continue" in "".join(page.locator(".rw [aria-live]").all_inner_texts())
    assert page.locator(".rw [title=null]").count() == 0
    assert box(page, "Final result").input_value() == "t(98) = 2"
