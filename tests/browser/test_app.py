"""`repwidgets app`. This also runs on ipywidgets 7, which JupyterLab 4 cannot draw."""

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
    type_in,
    until,
    upload,
)
from tests.browser.harness import serve

pytestmark = pytest.mark.browser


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
            choose(page, "Screen", screen)
            page.wait_for_timeout(1000)
            until(page, lambda: figures_drawn(page) > 0)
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
