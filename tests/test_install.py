"""Each way to install, in a clean environment and away from the checkout: `make test-install`."""

import subprocess
import sys
import venv
from pathlib import Path

import pytest

from tests.browser.actions import TROUBLE, figures_drawn, says, type_in, until
from tests.browser.harness import run_notebook, serve

ROOT = Path(__file__).resolve().parents[1]


def pip(python, *arguments):
    subprocess.run([python, "-m", "pip", "--quiet", *arguments], cwd=ROOT, check=True)


@pytest.mark.install
@pytest.mark.parametrize("route", ["wheel", "git", "binder"])
def test_an_install_gives_a_working_explorer(route, browser, tmp_path):
    venv.create(tmp_path / "env", with_pip=True)
    python, work = tmp_path / "env" / "bin" / "python", tmp_path / "work"
    if route == "wheel":
        pip(sys.executable, "wheel", "--no-deps", "--wheel-dir", tmp_path, ".")
        pip(python, "install", "--no-compile", f"{next(tmp_path.glob('*.whl'))}[lab]")
    elif route == "git":
        pip(python, "install", "--no-compile", f"git+{ROOT.as_uri()}", "jupyterlab")
    else:  # as repo2docker does it, from the root of the repository
        pip(python, "install", "--no-compile", "-r", "binder/requirements.txt")
    work.mkdir()
    subprocess.run([python.with_name("repwidgets"), "doctor"], cwd=work, check=True)
    with serve(work, "lab", ".", python=python) as server:
        page = browser.new_page()
        run_notebook(page, server, "1_same_size_is_not_enough.ipynb")
        until(page, lambda: figures_drawn(page) == 2)
        type_in(page, "or two-sided p", "0.01")
        says(page, "Conditional power, CP 73.1%")
        if route == "binder":
            (work / "app.ipynb").write_bytes((ROOT / "notebooks" / "app.ipynb").read_bytes())
            run_notebook(page, server, "app.ipynb", "voila")
            says(page, "40 per group, 80 in total")
        assert page.locator(TROUBLE).count() == 0
        page.close()
