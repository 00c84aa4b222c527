import os
from importlib.util import find_spec
from pathlib import Path

import pytest

from tests.browser.actions import PATIENCE
from tests.browser.harness import FLAGS, chromium


@pytest.fixture(scope="session")
def shared():
    """The folder of reference values and other people's files, which is not in the repository."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not folder.is_dir():
        pytest.skip("the reference folder ../shared is absent")
    return folder


@pytest.fixture(scope="module")
def browser():
    """Chromium. Without it the test is skipped, except in CI, where that is a failure."""
    stop = pytest.fail if os.environ.get("CI") else pytest.skip
    if find_spec("playwright") is None or chromium() is None:
        stop("needs Playwright, and Chromium on PATH or named in REPWIDGETS_CHROMIUM")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=chromium(), args=FLAGS)
        new_page = launched.new_page

        def patient_page(**options):
            page = new_page(**options)
            page.set_default_timeout(1000 * PATIENCE)
            return page

        launched.new_page = patient_page
        yield launched
