"""Each way to install, in a clean environment and away from the checkout: `make test-install`."""

import shutil
import subprocess
import sys
import venv
import zipfile
from pathlib import Path

import pytest

from tests.browser.actions import (
    TROUBLE,
    choose,
    figures_drawn,
    press,
    says,
    type_in,
    until,
    upload,
)
from tests.browser.harness import serve
from tests.browser.notebook import run_notebook

ROOT = Path(__file__).resolve().parents[1]
PINS = ROOT / "tests" / "binder-pins.txt"
FIRST = "1_same_size_is_not_enough.ipynb"

pytestmark = pytest.mark.install


def pip(python, *arguments):
    subprocess.run([python, "-m", "pip", "--quiet", *arguments], cwd=ROOT, check=True)


@pytest.fixture
def python(tmp_path):
    venv.create(tmp_path / "env", with_pip=True)
    return tmp_path / "env" / "bin" / "python"


def check_part_one(page, server, path):
    run_notebook(page, server, path)
    until(page, lambda: figures_drawn(page) >= 2)
    type_in(page, "p", "0.01")
    says(page, "Conditional power, CP 73.1%")
    assert page.locator(TROUBLE).count() == 0


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_an_install_gives_a_working_explorer(route, python, browser, tmp_path):
    if route == "wheel":
        pip(sys.executable, "wheel", "--no-deps", "--wheel-dir", tmp_path, ".")
        pip(python, "install", "--no-compile", f"{next(tmp_path.glob('*.whl'))}[lab,app,site]")
    else:
        pip(python, "install", "--no-compile", f"git+{ROOT.as_uri()}", "jupyterlab")
    (work := tmp_path / "work").mkdir()
    subprocess.run([python.with_name("repwidgets"), "doctor"], cwd=work, check=True)
    page = browser.new_page()
    with serve(work, "lab", ".", python=python) as server:
        check_part_one(page, server, FIRST)
    if route == "wheel":
        with serve(work, "app", python=python) as server:
            page.goto(server.url(""))
            says(page, "Which result do you want to replicate?")
        subprocess.run([python.with_name("repwidgets"), "site", "site"], cwd=work, check=True)
        with zipfile.ZipFile(next(work.glob("site/wheels/repwidgets-*"))) as wheel:
            assert "repwidgets/widgets/browser.js" in wheel.namelist()
    page.close()


def test_binders_steps_on_its_images_versions(python, browser, tmp_path):
    """As repo2docker does it: pip runs in the repository, which is then the home folder."""
    pip(python, "install", "--no-compile", "-r", PINS)
    pip(python, "install", "--no-compile", "-r", "binder/requirements.txt")
    installed = subprocess.check_output([python, "-m", "pip", "freeze"], text=True).split()
    assert set(PINS.read_text().splitlines()[1:]) <= set(installed)
    home = tmp_path / "home"
    for folder in (".jupyter", "notebooks"):
        shutil.copytree(ROOT / folder, home / folder)
    page = browser.new_page()
    with serve(home, "--allow-root", python=python, program="jupyter-lab") as server:
        check_part_one(page, server, f"notebooks/{FIRST}")
        run_notebook(page, server, "notebooks/app.ipynb", "voila")
        choose(page, "Screen", "Many studies")
        press(page, "Your data")
        large = b"r,n,remark\n" + (b"0.3,50," + b"x" * 6000 + b"\n") * 2000  # 12 MB
        upload(page, "Upload", "a.csv", large)
        says(page, "2,000 studies")
    page.close()
