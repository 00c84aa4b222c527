"""The static site, in a browser that has no network: `make test-site`."""

import io
import json
import zipfile
from pathlib import Path

import pandas as pd
import pytest

import repwidgets as rw
from tests.browser.actions import (
    PATIENCE,
    TROUBLE,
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
from tests.browser.course import FIGURES, FIRST, check_drawn, check_in_view
from tests.browser.harness import ROOM
from tests.browser.site import PYODIDE, host_site, open_notebook, run_code, stored, wait_for_start

pytestmark = [
    pytest.mark.site,
    pytest.mark.skipif(not PYODIDE, reason="REPWIDGETS_PYODIDE names no folder with Pyodide"),
]


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    with host_site(tmp_path_factory.mktemp("host")) as address:
        yield address


@pytest.fixture
def page(browser, site):
    """A page that must ask nothing of any other host."""
    context, asked = browser.new_context(viewport={"width": 1366, "height": 768}), []
    context.set_default_timeout(1000 * PATIENCE)
    context.on("request", lambda request: asked.append(request.url))
    context.on("dialog", lambda dialog: dialog.accept())  # on leaving an unsaved notebook
    yield context.new_page()
    context.close()
    ours = ("blob:", "data:", "http://127.0.0.1:", f"http://{ROOM}:")
    assert [url for url in asked if not url.startswith(ours)] == []


def handed_in(page):
    sheet = json.loads(download(page, page.get_by_text("Download my answers")))
    return sheet["name"], sheet["answers"]


@pytest.mark.parametrize("host", ["127.0.0.1", ROOM])
def test_answers_survive_a_reload_and_a_second_tab(page, site, host):
    site = site.replace("127.0.0.1", host)
    page.goto(site)
    page.get_by_role("link", name="Why the same sample size").click()
    wait_for_start(page)
    check_drawn(page, FIRST)
    check_in_view(page, FIRST)
    type_in(page, "Your name", "Zoë O'Neil")
    type_in(page, "Your answer", "73.1")
    says(page, "Right 1/5")

    with page.context.expect_page() as opened:
        page.get_by_role("link", name="part 2").click()
    wait_for_start(second := opened.value)
    check_drawn(second, "2_priors")
    check_in_view(second, "2_priors")
    type_in(second.locator(".rw-exercise", has_text="Exercise 2.2"), "Your answer", "0.655")
    says(second, "Right 1/5 1/7")
    until(second, lambda: "0.655" in stored(second, "answers.json"))
    second.close()
    type_in(page.locator(".rw-exercise", has_text="Exercise 1.3"), "Your answer", "0.5")
    until(page, lambda: "1.3" in stored(page, "answers.json"))

    page.reload()
    wait_for_start(page)
    says(page, "Correct. Even at p = 0.01")
    assert box(page, "Your answer").input_value() == "73.1"
    assert handed_in(page) == ("Zoë O'Neil", {"1.2": "73.1", "1.3": "0.5", "2.2": "0.655"})

    if host != ROOM:  # what Python stored through a service worker is found without one
        page.add_init_script("delete Navigator.prototype.serviceWorker")
        page.reload()
        wait_for_start(page)
        assert handed_in(page) == ("Zoë O'Neil", {"1.2": "73.1", "1.3": "0.5", "2.2": "0.655"})


@pytest.mark.parametrize("name", list(FIGURES)[2:])  # the test above has the first two
def test_a_part_draws(page, site, name):
    open_notebook(page, site, name)
    check_drawn(page, name)
    check_in_view(page, name)


def test_the_workbench_plans_saves_opens_and_reads_a_table(page, site):
    page.goto(site)
    page.get_by_role("link", name="Open the Workbench").click()
    wait_for_start(page)
    type_in(page, "Original result", "t(50) = 2.34")
    choose(page, "Its design", "Two equal groups")
    press(page, "Next")
    says(page, "Analyse 298 participants")
    page.locator(".bqplot.figure").first.wait_for()  # shown by a trait that goes back to None
    saved = save(page, "Save")
    upload(page, "Open", "deep.json", b"[" * 100_000)
    says(page, "not a replication")
    press(page, "Cautious")
    upload(page, "Open", "a.json", saved)
    says(page, "Opened a.json")
    press(page, "Plan")
    says(page, "Analyse 298 participants")

    choose(page, "Screen", "Many studies")
    press(page, "Your data")
    pd.DataFrame({"study": ["Zoë"], "r": [0.3], "n": [50]}).to_excel(
        book := io.BytesIO(), index=False
    )
    upload(page, "Upload", "a.xlsx", book.getvalue())
    says(page, "1 study, 0 with a problem")
    press(page, "Export results")
    table = pd.read_csv(io.BytesIO(download(page, page.get_by_text("Save results.csv"))))
    assert (table.study[0], table.n_CP[0]) == ("Zoë", 85)
    assert page.locator(TROUBLE).count() == 0

    options = "'t(38) = 3.5', method=rw.Method('bias_corrected'), refute='small_telescopes'"
    run_code(
        page,
        f"import repwidgets as rw\nrw.Replication({options}).save('mine.json')\n"
        "print('The size is', rw.Replication.load('mine.json').plan.n)\n"
        "rw.Replication.load('mine.json').save_report('mine.docx')",
    )
    here = rw.Replication(
        "t(38) = 3.5", method=rw.Method("bias_corrected"), refute="small_telescopes"
    )
    says(page, f"The size is {here.plan.n}")
    says(page, "cannot write Word files")


def test_two_workbench_notebooks_each_recall_their_own_work(page, site):
    open_notebook(page, site, "workbench")
    type_in(page, "Original result", "t(50) = 2.34")
    says(page, "Its design")
    page.evaluate(
        """async () => {
            const files = jupyterapp.serviceManager.contents;
            const { content } = await files.get('workbench.ipynb', {content: true});
            await files.save('other.ipynb', {type: 'notebook', format: 'json', content});
        }"""
    )
    until(page, lambda: "2.34" in page.evaluate("JSON.stringify(sessionStorage)"))
    open_notebook(page, site, "other")
    settle(page)
    assert box(page, "Original result").input_value() == ""
    type_in(page, "Original result", "r(80) = .41")
    until(page, lambda: ".41" in page.evaluate("JSON.stringify(sessionStorage)"))
    open_notebook(page, site, "workbench")
    until(page, lambda: box(page, "Original result").input_value() == "t(50) = 2.34")


def test_a_site_without_pyodide_is_compiled_and_runs_on_a_stand_in_for_the_cdn(browser, tmp_path):
    def answer(route):
        file = Path(PYODIDE, route.request.url.rpartition("/")[2])
        route.fulfill(path=file, headers={"Access-Control-Allow-Origin": "*"})

    with host_site(tmp_path, bundled=False) as site, browser.new_page() as page:
        with zipfile.ZipFile(next(tmp_path.glob("*/wheels/repwidgets-*"))) as wheel:
            assert "repwidgets/__init__.pyc" in wheel.namelist()
        page.context.route("https://*/pyodide/v0.27.*/full/*", answer)
        open_notebook(page, site.replace("127.0.0.1", ROOM), FIRST)
        check_drawn(page, FIRST)
