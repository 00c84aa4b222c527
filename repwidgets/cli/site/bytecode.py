"""Compiling the site's modules when it is built, which spares every browser that work.

Bytecode is tied to a version of Python, so this file runs as a script in Pyodide's version.
"""

import importlib.util
import marshal
import os
import re
import subprocess
import sys
import zipfile
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from pathlib import Path

VERSION = "3.12"  # of the Python in Pyodide
_COMMANDS = [
    [sys.executable],
    [f"python{VERSION}"],
    ["py", f"-{VERSION}"],
    [sys.executable, "-m", "uv", "run", "--no-project", "--python", VERSION, "python"],
]
_UNCHECKED = b"\x01\0\0\0" + bytes(8)  # the header of bytecode that is not held against a source
# Each file takes time to unpack. Of the stubs, completion needs only the standard library's.
_UNUSED = re.compile(r".*\.(?:a|h|c|pxd|pyx)|(?!.*typeshed/stdlib/).*\.pyi|scipy/misc/face\.dat")


def compile_archives(archives: list[Path]) -> bool:
    """Replace the modules in `archives` by bytecode. False if there is no Python to do it.

    The last resort is uv, which downloads one.
    """
    environment = os.environ | {"PYENV_VERSION": VERSION}
    for command in _COMMANDS:
        with suppress(OSError, subprocess.SubprocessError):
            script = [*command, "-I", __file__, *map(str, archives)]
            subprocess.run(script, env=environment, capture_output=True, check=True, timeout=900)
            return True
    return False


def _compile(archive: str) -> None:
    draft = f"{archive}.tmp"
    with zipfile.ZipFile(archive) as old, zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            content = old.read(name)
            if name.endswith(".py"):
                with suppress(SyntaxError):  # a template, which is never imported
                    code = marshal.dumps(compile(content, name, "exec", dont_inherit=True))
                    name, content = f"{name}c", importlib.util.MAGIC_NUMBER + _UNCHECKED + code
            if not _UNUSED.fullmatch(name):
                new.writestr(name, content)
    os.replace(draft, archive)


if __name__ == "__main__":
    if sys.implementation.cache_tag != f"cpython-{VERSION.replace('.', '')}":
        sys.exit(f"This is not CPython {VERSION}.")
    with ProcessPoolExecutor() as pool:
        list(pool.map(_compile, sys.argv[1:]))
