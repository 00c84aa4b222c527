"""Copying the part of a Pyodide release that the site needs."""

import hashlib
import json
import shutil
from collections.abc import Iterable
from pathlib import Path

from packaging.utils import canonicalize_name

from .wheels import FROM_PYODIDE

SERIES = "0.27"  # the one that the kernel in the extra “site” is made for
PACKAGES = [*FROM_PYODIDE, "jedi", "micropip", "sqlite3", "ssl"]  # the kernel needs these four
_LOCK = "pyodide-lock.json"
_RUNTIME = [_LOCK, "pyodide.js", "pyodide.asm.js", "pyodide.asm.wasm", "python_stdlib.zip"]


def needed_files(folder: Path) -> list[Path]:
    """The files to bundle from the Pyodide in `folder`. Raises ValueError if it will not do."""
    if not (folder / _LOCK).is_file():
        raise ValueError(
            f"{folder} is not an unpacked Pyodide: it has no {_LOCK}. "
            f"Unpack the full release of Pyodide {SERIES}, and name the folder with that file."
        )
    try:
        lock = json.loads((folder / _LOCK).read_bytes())
        version = str(lock["info"]["version"])
        if not version.startswith(f"{SERIES}."):
            raise ValueError(f"{folder} holds Pyodide {version}, but the site needs {SERIES}.")
        names = _RUNTIME + sorted(_package_files(lock["packages"], PACKAGES))
    except (json.JSONDecodeError, UnicodeDecodeError, KeyError, TypeError):
        raise ValueError(f"{folder / _LOCK} is damaged.") from None
    if absent := [name for name in names if not (folder / name).is_file()]:
        more = f" and {len(absent) - 3} more files" if len(absent) > 3 else ""
        raise ValueError(
            f"{folder} lacks {', '.join(absent[:3])}{more}. "
            "It must be Pyodide's full release, not the one called “core”."
        )
    return [folder / name for name in names]


def bundle(files: list[Path], target: Path) -> list[Path]:
    """Copy `files`, and give the copies that hold Python modules."""
    target.mkdir(parents=True)
    for file in files:
        shutil.copyfile(file, target / file.name)
    return [*target.glob("*.whl"), target / "python_stdlib.zip"]


def update_lock(folder: Path) -> None:
    """Enter the checksums of the packages as they now are, since browsers check them."""
    lock = json.loads((folder / _LOCK).read_bytes())
    for entry in lock["packages"].values():
        if (file := folder / entry["file_name"]).is_file():
            entry["sha256"] = hashlib.sha256(file.read_bytes()).hexdigest()
    (folder / _LOCK).write_text(json.dumps(lock), encoding="utf-8")


def _package_files(packages: dict[str, dict[str, str]], names: Iterable[str]) -> set[str]:
    files = set()
    for name in names:
        entry = packages[canonicalize_name(name)]
        files |= {entry["file_name"], *_package_files(packages, entry["depends"])}
    return files
