"""Jupyter servers on loopback, and Chromium to look at them."""

import json
import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager, suppress
from pathlib import Path

import nbformat

FLAGS = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
ROOM = "room.test"  # loopback by a name that browsers do not trust, like a laptop in a classroom
FLAGS += [f"--host-resolver-rules=MAP {ROOM} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
_DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def chromium():
    """The browser that REPWIDGETS_CHROMIUM names, or the first on PATH, or None."""
    names = ["chromium", "chromium-browser", "google-chrome", "chrome"]
    setting = os.environ.get("REPWIDGETS_CHROMIUM")
    return next(filter(None, map(shutil.which, [setting] if setting else names)), None)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class Server:
    """A running server, with its notebooks in `root`."""

    def __init__(self, root, port, token, process):
        self.root, self.port, self.token, self.process = root, port, token, process

    def url(self, path, port=None):
        joint = "&" if "?" in path else "?"
        return f"http://127.0.0.1:{port or self.port}/{path}{joint}token={self.token}"

    def api(self, path, method="GET"):
        with _DIRECT.open(urllib.request.Request(self.url(f"api/{path}"), method=method)) as reply:
            return json.loads(reply.read() or "null")

    def write(self, *cells):
        """A new notebook with these code cells; returns its name."""
        name = f"{secrets.token_hex(4)}.ipynb"
        notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(c) for c in cells])
        notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
        nbformat.write(notebook, self.root / name)
        return name

    def stop_kernels(self):
        for kernel in self.api("kernels"):
            with suppress(OSError):
                self.api(f"kernels/{kernel['id']}", "DELETE")


@contextmanager
def serve(root, *command, python=sys.executable, program="repwidgets"):
    """Run `PROGRAM COMMAND` in `root`, with settings of its own."""
    port, token, home = free_port(), secrets.token_hex(16), Path(root) / ".jupyter"
    overrides = home / "settings" / "@jupyterlab"
    for plugin, settings in {
        "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
        "apputils-extension/themes": {"adaptive-theme": True},
        "notebook-extension/tracker": {"windowingMode": "none"},
    }.items():
        file = overrides / f"{plugin}.jupyterlab-settings"
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(json.dumps(settings))
    environment = os.environ | {
        "JUPYTER_TOKEN": token,
        "JUPYTER_CONFIG_DIR": str(home),
        "JUPYTER_DATA_DIR": str(home / "data"),
        "JUPYTERLAB_SETTINGS_DIR": str(home / "settings"),
        "JUPYTERLAB_WORKSPACES_DIR": str(home / "workspaces"),
        "PATH": f"{Path(python).parent}{os.pathsep}{os.environ['PATH']}",
    }
    with (home / "log").open("w") as log:
        arguments = [
            Path(python).with_name(program),
            *command,
            "--no-browser",
            f"--port={port}",
        ]
        process = subprocess.Popen(arguments, cwd=root, env=environment, stdout=log, stderr=log)
    try:
        for _ in range(1800):
            assert process.poll() is None, (home / "log").read_text()
            with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
                break
            time.sleep(0.1)
        yield Server(Path(root), port, token, process)
    finally:
        process.terminate()
        try:
            process.wait(20)
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()
