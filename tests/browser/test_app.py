"""`repwidgets app`. This also runs on ipywidgets 7, which JupyterLab 4 cannot draw."""

import sys
from urllib.parse import urlsplit

import psutil
import pytest

from repwidgets.widgets.app import SCREENS
from tests.browser.actions import (
    TROUBLE,
    choose,
    download,
    figures_drawn,
    press,
    says,
    settle,
    type_in,
    until,
    upload,
)
from tests.browser.harness import serve

pytestmark = pytest.mark.browser
FIRST_FIGURE_IS_NEW = "![null, window.seen].includes(document.querySelector('.bqplot.figure'))"


def test_every_screen_works_without_a_cdn(browser, tmp_path):
    page, hosts = browser.new_page(viewport={"width": 1280, "height": 900}), set()
    page.on("request", lambda request: hosts.add(urlsplit(request.url).netloc))
    with serve(tmp_path, "app") as app:
        refused = page.request.get(f"http://127.0.0.1:{app.port}/", max_redirects=0)
        assert refused.status in (302, 403)
        page.goto(app.url(""))
        says(page, "Which result do you want to replicate?")
        type_in(page, "Original result", "t(50) = 2.34")
        press(page, "Next")
        says(page, "Analyse 298 participants")
        saved = download(page, page.locator(".rw .jupyter-button", has_text="Save").first)
        upload(page, "Open", "a.json", saved)
        says(page, "Opened a.json")
        for screen in list(SCREENS)[1:]:
            page.evaluate("window.seen = document.querySelector('.bqplot.figure')")
            choose(page, "Screen", screen)
            until(page, lambda: page.evaluate(FIRST_FIGURE_IS_NEW))
            assert figures_drawn(page) > 0
            assert page.locator(TROUBLE).count() == 0
        assert "import" not in page.inner_text("body")
        assert hosts - {""} == {f"127.0.0.1:{app.port}"}
    page.close()


def test_a_kernel_that_no_page_uses_is_ended(browser, tmp_path):
    page = browser.new_page()
    soon = [f"--MappingKernelManager.cull_{each}" for each in ("idle_timeout=5", "interval=1")]
    with serve(tmp_path, "app", *soon) as app:
        server = psutil.Process(app.process.pid)
        page.request.get(app.url(""), timeout=90_000)  # a visit that never connects
        assert server.children()
        until(page, lambda: not server.children())
    page.close()


@pytest.mark.skipif(sys.platform != "linux", reason="ties processes to one processor")
def test_a_server_that_is_starved_of_processor_time_still_draws(browser, tmp_path):
    page, processors = browser.new_page(), psutil.Process().cpu_affinity()
    with serve(tmp_path, "app") as app:
        server = psutil.Process(app.process.pid)
        page.goto(app.url(""), wait_until="commit")
        until(page, server.children)
        busy = [psutil.Popen([sys.executable, "-c", "while True: pass"]) for _ in range(2)]
        try:
            for process in (server, *busy):
                process.cpu_affinity(processors[:1])
            server.nice(19)
            page.wait_for_timeout(25_000)  # how long the fault lasts
        finally:
            for process in busy:
                process.kill()
                process.wait()
        server.cpu_affinity(processors)
        says(page, "Which result do you want to replicate?")
    page.close()


def test_a_change_of_screen_is_not_taken_for_a_silent_kernel(browser, tmp_path):
    page = browser.new_page()
    with serve(tmp_path, "app") as app:
        page.goto(app.url(""))
        says(page, "Which result do you want to replicate?")
        choose(page, "Screen", "Explore power")
        says(page, "predictive power at twice the size")
        settle(page)
        (kernel,) = psutil.Process(app.process.pid).children()
        kernel.suspend()  # so that the ping goes out from the screen that is about to be replaced
        try:
            choose(page, "Screen", "Explore an interim look")
            until(page, lambda: page.evaluate("window.repwidgetsWatch.late"))
        finally:
            kernel.resume()
        says(page, "chance of success from here")
        until(page, lambda: page.evaluate("window.repwidgetsWatch.late === undefined"))
        assert page.locator(".rw-silence").count() == 0
    page.close()
