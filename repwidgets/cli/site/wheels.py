"""Wheels for the browser, packed from the packages that are installed here."""

import base64
import hashlib
import zipfile
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path, PurePosixPath

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

# Pyodide has builds of its own of these.
FROM_PYODIDE = ["ipython", "numpy", "pandas", "scipy", "traitlets"]
# The site has the browser's halves of the widgets elsewhere, and a browser has no file locks.
_NOT_NEEDED = {"jupyterlab-widgets", "widgetsnbextension", "filelock"}
_UNUSED_FOLDERS = {"..", "__pycache__", "notebooks", "tests"}
_SCRIPT_FOLDERS = {"labextension", "nbextension"}  # the site has those scripts elsewhere
_COMPILED = {".so", ".pyd", ".dylib", ".dll"}  # what we pack falls back on Python without them
_OF_THIS_INSTALL = {"direct_url.json", "INSTALLER", "RECORD", "REQUESTED", "WHEEL"}
_WHEEL = b"Wheel-Version: 1.0\nGenerator: repwidgets\nRoot-Is-Purelib: true\nTag: py3-none-any\n"


def pack_wheels(folder: Path) -> list[Path]:
    """Write repwidgets into `folder`, with all that it needs and Pyodide lacks."""
    folder.mkdir(parents=True)
    return [_pack(metadata.distribution(name), folder) for name in sorted(_needed("repwidgets"))]


def _needed(name: str) -> set[str]:
    if name in FROM_PYODIDE or name in _NOT_NEEDED:
        return set()
    names = {name}
    for requirement in map(Requirement, metadata.requires(name) or ()):
        if requirement.marker is None or requirement.marker.evaluate({"extra": ""}):
            names |= _needed(canonicalize_name(requirement.name))
    return names


def _pack(package: metadata.Distribution, folder: Path) -> Path:
    files = {str(name): path.read_bytes() for name, path in _files(package) if _is_used(name)}
    about = next(name for name in files if name.endswith(".dist-info/METADATA")).split("/")[0]
    files[f"{about}/WHEEL"] = _WHEEL
    record = [f"{name},sha256={_digest(data)},{len(data)}" for name, data in files.items()]
    files[f"{about}/RECORD"] = "\n".join([*record, f"{about}/RECORD,,\n"]).encode()
    wheel = folder / f"{about.removesuffix('.dist-info')}-py3-none-any.whl"
    with zipfile.ZipFile(wheel, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return wheel


def _files(package: metadata.Distribution) -> Iterator[tuple[PurePosixPath, Path]]:
    """Each file's name in a wheel, and its place here."""
    listed = package.files or []
    if not any(name.match("*.dist-info/METADATA") for name in listed):
        raise FileNotFoundError(
            f"{package.name} has no list of its files here. "
            "Install repwidgets with pip into a new virtual environment, and build the site there."
        )
    if package.name == "repwidgets":  # an editable install lists none of its code
        listed = [name for name in listed if name.parts[0].endswith(".dist-info")]
        code = Path(__file__).resolve().parents[2]
        for path in sorted(code.rglob("*")):
            if path.is_file():
                yield PurePosixPath(path.relative_to(code.parent).as_posix()), path
    for name in listed:
        yield name, Path(name.locate())


def _is_used(name: PurePosixPath) -> bool:
    if name.parts[0].endswith(".dist-info"):
        return name.name not in _OF_THIS_INSTALL
    if name.suffix != ".py" and not _SCRIPT_FOLDERS.isdisjoint(name.parts):
        return False
    return _UNUSED_FOLDERS.isdisjoint(name.parts) and name.suffix not in _COMPILED


def _digest(data: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("=")
