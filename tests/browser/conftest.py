import pytest

from tests.browser.actions import settle
from tests.browser.harness import serve
from tests.browser.notebook import run_notebook


@pytest.fixture(scope="module")
def server(browser, tmp_path_factory):
    with serve(tmp_path_factory.mktemp("lab"), "lab", ".") as running:
        yield running


@pytest.fixture
def page(browser, server):
    """A page that must end without a JavaScript error from a plot."""
    opened, errors = browser.new_page(viewport={"width": 1280, "height": 1000}), []
    opened.context.grant_permissions(["clipboard-read", "clipboard-write"])
    opened.on("pageerror", lambda error: errors.append(error.stack or error.message))
    yield opened
    found = [error for error in errors if "bqplot" in error]
    opened.close()
    server.stop_kernels()
    assert not found


@pytest.fixture
def show(page, server):
    """Run cells in a new notebook, and wait for their plots."""

    def run(*cells, front="lab"):
        run_notebook(
            page, server, server.write(*(f"import repwidgets as rw\n{c}" for c in cells)), front
        )
        page.wait_for_selector(".bqplot path.line[d]", state="attached")
        page.wait_for_selector(".rw-browser", state="attached")
        settle(page)
        return page

    return run
