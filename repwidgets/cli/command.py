"""The `repwidgets` command."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

from .._version import __version__
from ..teaching import course
from .doctor import diagnose, install_command

DEFAULT_FOLDER = "repwidgets-workshop"
# Uploads arrive as one websocket message, which the servers limit to 10 MB unless told otherwise.
LARGE_MESSAGES = '{"websocket_max_message_size": 200_000_000}'
LOOPBACK = "127.0.0.1"
TEMPLATES = Path(__file__).with_name("jupyter")


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a console may lack a character of a name
            stream.reconfigure(errors="backslashreplace")
    parser = argparse.ArgumentParser(
        prog="repwidgets", description="Plan, monitor and teach replication studies."
    )
    parser.add_argument("--version", action="version", version=f"repwidgets {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    workshop = commands.add_parser(
        "workshop", help="write the course; files already there are kept"
    )
    workshop.add_argument("folder", metavar="DIR", type=Path)
    workshop.add_argument("--solutions", action="store_true", help="write the solutions too")
    passed_on = "Other options go to the server. Write them as --name=value."
    lab = commands.add_parser("lab", help="open the course in JupyterLab", epilog=passed_on)
    lab.add_argument(
        "folder",
        metavar="DIR",
        type=Path,
        nargs="?",
        help=f"where the course is, or is to be written (default: here, or ./{DEFAULT_FOLDER})",
    )
    app = commands.add_parser(
        "app",
        help="serve the Workbench and the explorers as one page, without code",
        epilog=passed_on,
    )
    for server in (lab, app):
        server.add_argument("--port", type=int, help="the port to listen on")
    site = commands.add_parser("site", help="build a static site that needs no install or server")
    site.add_argument("folder", metavar="DIR", type=Path)
    site.add_argument(
        "--pyodide", metavar="FOLDER", type=Path, help="bundle this Pyodide, for use offline"
    )
    marks = commands.add_parser("marks", help="mark a folder of students' answer files")
    marks.add_argument("folder", metavar="DIR", type=Path)
    marks.add_argument("--csv", metavar="FILE", type=Path, help="write the marks here too")
    commands.add_parser("doctor", help="look for the usual causes of a blank plot")

    chosen, others = parser.parse_known_args(arguments)
    if others and chosen.command not in ("lab", "app"):
        parser.error(f"unrecognized arguments: {' '.join(others)}")
    if not all(other.startswith("-") and other != "--ip" for other in others):
        parser.error(passed_on)
    others += [f"--port={chosen.port}"] if getattr(chosen, "port", None) else []
    try:
        if chosen.command == "workshop":
            return _workshop(chosen.folder, chosen.solutions)
        if chosen.command == "site":
            return _site(chosen.folder, chosen.pyodide)
        if chosen.command == "marks":
            from .marks import show_marks

            return show_marks(chosen.folder, chosen.csv)
        if chosen.command == "lab":
            return _lab(chosen.folder, others)
        return _app(others) if chosen.command == "app" else _doctor()
    except OSError as error:
        print(f"repwidgets: {error}", file=sys.stderr)
        return 1


def _workshop(folder: Path, solutions: bool) -> int:
    written, kept = course.write(folder, solutions=solutions)
    print(f"Wrote {len(written)} notebooks to {folder}.")
    for path in kept:
        print(f"Kept {path}, which was already there.")
    print(f'Open them with: repwidgets lab "{folder}"')
    return 0


def _site(folder: Path, pyodide: Path | None) -> int:
    if _missing("site", "jupyterlite_core", "jupyterlite_pyodide_kernel", "jupyter_server"):
        return 1
    from .site.build import build_site

    return build_site(folder, pyodide)


def _lab(folder: Path | None, options: list[str]) -> int:
    if _missing("lab", "jupyterlab", "ipykernel"):
        return 1
    first = course.parts()[0].name
    folder = folder or Path("." if Path(first).exists() else DEFAULT_FOLDER)
    if not (folder / first).exists():
        course.write(folder)
    as_root = hasattr(os, "geteuid") and os.geteuid() == 0
    defaults = {
        "ip": LOOPBACK,
        "LabApp.default_url": f"/lab/tree/{first}",
        "ServerApp.tornado_settings": LARGE_MESSAGES,
    }
    import_module("jupyterlab.labapp").main(
        argv=[
            *_defaults(options, defaults),
            f"--ServerApp.root_dir={folder.resolve()}",
            *(["--allow-root"] if as_root else []),
            *options,
        ]
    )
    return 0


def _app(options: list[str]) -> int:
    if _missing("app", "voila", "ipykernel"):
        return 1
    defaults = {
        "Voila.ip": LOOPBACK,
        "Voila.auto_token": "True",
        "Voila.tornado_settings": LARGE_MESSAGES,
        "template": "repwidgets",
        # A busy machine can take longer than the defaults, after which the page stays blank.
        "VoilaExecutor.iopub_timeout": "600",
        "VoilaExecutor.startup_timeout": "600",
        "MappingKernelManager.cull_idle_timeout": "120",  # seconds; an open page keeps its kernel
        "MappingKernelManager.cull_interval": "30",
    }
    known = os.environ.get("JUPYTER_PATH")
    os.environ["JUPYTER_PATH"] = os.pathsep.join(filter(None, [str(TEMPLATES), known]))
    import_module("voila.app").main(
        argv=[str(course.folder() / course.APP), *_defaults(options, defaults), *options]
    )
    return 0


def _doctor() -> int:
    findings = diagnose()
    for finding in findings:
        print(f"{'ok' if finding.fine else 'PROBLEM':8}{finding.text}")
    if all(finding.fine for finding in findings):
        print("Nothing is wrong here. Restart Jupyter, reload the page and run all cells again:")
        print("a saved notebook keeps only pictures of its plots.")
    return int(not all(finding.fine for finding in findings))


def _defaults(options: list[str], values: dict[str, str]) -> list[str]:
    """The flags for `values`, less those that the user has set."""
    given = {option.partition("=")[0] for option in options}
    return [f"--{name}={value}" for name, value in values.items() if f"--{name}" not in given]


def _missing(extra: str, *modules: str) -> bool:
    absent = [name for name in modules if find_spec(name) is None]
    if absent:
        print(
            f"repwidgets {extra} needs {' and '.join(absent)}, from the extra “{extra}”. Run:\n"
            f"  {install_command(*absent)}\n"
            f'or, in a clone of the repository: pip install ".[{extra}]"',
            file=sys.stderr,
        )
    return bool(absent)
