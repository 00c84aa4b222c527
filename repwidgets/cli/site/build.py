"""Building the site with JupyterLite."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from ..._version import __version__
from . import bytecode, pages, pyodide
from .wheels import pack_wheels

_MANIFEST = "repwidgets-site.json"  # lists what a build wrote, which the next one may replace
_EXTENSIONS = [
    "@jupyterlite/pyodide-kernel-extension",
    "@jupyter-widgets/jupyterlab-manager",
    "anywidget",
    "bqplot",
    "bqscales",
]
_SETTINGS = {
    "@jupyterlab/apputils-extension:themes": {"adaptive-theme": True},
    "@jupyterlab/notebook-extension:tracker": {"windowingMode": "none"},
    "@jupyter-notebook/notebook-extension:scroll-output": {"autoScrollOutputs": False},
}
_ROOT_FROM_KERNEL = "../../../.."  # the kernel's script is in extensions/SCOPE/NAME/static


def build_site(folder: Path, local_pyodide: Path | None) -> int:
    """Write the site into `folder`. Returns the exit code."""
    try:
        earlier = _earlier_files(folder)
        bundled = pyodide.needed_files(local_pyodide) if local_pyodide else []
        with tempfile.TemporaryDirectory() as scratch:
            built = _build(Path(scratch), bundled)
            size = sum(path.stat().st_size for path in built.rglob("*") if path.is_file())
            _replace(folder, earlier, built)
    except ValueError as error:
        print(f"repwidgets: {error}", file=sys.stderr)
        return 1
    source = "It needs no internet." if bundled else "Browsers get Pyodide from its own CDN."
    print(f"Wrote the site to {folder} ({size / 1e6:.0f} MB). {source}")
    print("Put the folder on any static host. To try it here, run this and open the link:")
    print(f'  "{sys.executable}" -m http.server --bind 127.0.0.1 --directory "{folder}"')
    return 0


def _build(scratch: Path, bundled: list[Path]) -> Path:
    site = scratch / "site"
    pages.write_notebooks(scratch / "files")
    wheels = pack_wheels(scratch / "wheels")
    _configure(scratch, wheels, offline=bool(bundled))
    environment = {k: v for k, v in os.environ.items() if not k.startswith("JUPYTERLITE_")}
    command = [sys.executable, "-m", "jupyterlite_core", "build", f"--output-dir={site}"]
    done = subprocess.run(
        command, cwd=scratch, env=environment, capture_output=True, text=True, errors="replace"
    )
    if done.returncode:
        raise ValueError(f"JupyterLite could not build the site:\n{done.stderr[-2000:]}")
    shutil.move(scratch / "wheels", site)
    archives = sorted(site.glob("wheels/*.whl"))
    if bundled:
        archives += pyodide.bundle(bundled, site / "pyodide")
    if not bytecode.compile_archives(archives):
        print(
            f"No Python {bytecode.VERSION} was found or could be downloaded, so this site will be "
            "slower to start. Install that version, and build again."
        )
    if bundled:
        pyodide.update_lock(site / "pyodide")
    pages.add_pages(site)
    return site


def _configure(scratch: Path, wheels: list[Path], offline: bool) -> None:
    build = {
        "apps": ["notebooks", "tree", "edit"],
        "contents": ["files"],
        "federated_extensions": [str(path) for path in _extensions()],
        "ignore_sys_prefix": ["federated_extensions"],
        "no_sourcemaps": True,
        "no_unused_shared_packages": True,
    }
    # The kernel loads these as it starts, side by side, so no notebook needs a cell that installs.
    packages = pyodide.PACKAGES + [f"{_ROOT_FROM_KERNEL}/wheels/{wheel.name}" for wheel in wheels]
    kernel: dict[str, object] = {"loadPyodideOptions": {"packages": packages}}
    if offline:
        kernel |= {"pyodideUrl": "./pyodide/pyodide.js", "disablePyPIFallback": True}
    page = {
        "appName": "repwidgets",
        "exposeAppInBrowser": True,  # for start.js
        "litePluginSettings": {"@jupyterlite/pyodide-kernel-extension:kernel": kernel},
    }
    for name, content in {
        "jupyter_lite_config.json": {"LiteBuildConfig": build},
        "jupyter-lite.json": {"jupyter-lite-schema-version": 0, "jupyter-config-data": page},
        "overrides.json": _SETTINGS,
    }.items():
        (scratch / name).write_text(json.dumps(content), encoding="utf-8")


def _extensions() -> list[Path]:
    """The browser halves of our widgets, and none of the others that are installed here."""
    from jupyter_core.paths import jupyter_path

    roots = [f"{sys.prefix}/share/jupyter/labextensions", *jupyter_path("labextensions")]
    found = []
    for name in _EXTENSIONS:
        places = [Path(root, name) for root in roots if Path(root, name, "package.json").is_file()]
        if not places and name != "bqscales":  # bqplot 0.12 has no such part
            raise ValueError(f"The browser extension {name} is missing. Run: repwidgets doctor")
        found += places[:1]
    return found


def _earlier_files(folder: Path) -> set[str]:
    """What the last build wrote into `folder`."""
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file. Name a folder for the site.")
    try:
        return set(json.loads((folder / _MANIFEST).read_bytes())["files"])
    except FileNotFoundError:
        return set()
    except (ValueError, KeyError, TypeError):
        raise ValueError(f"{folder / _MANIFEST} is damaged. Build into a new folder.") from None


def _replace(folder: Path, earlier: set[str], built: Path) -> None:
    """Put `built` in the place of the `earlier` files, and leave all others as they are."""
    names = _file_names(built)
    present = _file_names(folder)
    if foreign := sorted(names & present - earlier):
        raise ValueError(
            f"{folder} already has {foreign[0]}, which the site would overwrite. "
            "Nothing was written. Name a new or empty folder."
        )
    folder.mkdir(parents=True, exist_ok=True)
    for name in earlier & present - names:
        (folder / name).unlink()
    manifest = {"version": 1, "repwidgets": __version__, "files": sorted(names)}
    (folder / _MANIFEST).write_text(json.dumps(manifest, indent=1), encoding="utf-8")
    shutil.copytree(built, folder, dirs_exist_ok=True)


def _file_names(folder: Path) -> set[str]:
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}
