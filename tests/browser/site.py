"""The static site on a plain file server on loopback."""

import os
import threading
from contextlib import contextmanager, redirect_stdout
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

from repwidgets import cli

PYODIDE = os.environ.get("REPWIDGETS_PYODIDE")


class _Quiet(SimpleHTTPRequestHandler):
    def log_message(self, *arguments):
        pass


@contextmanager
def host_site(root, bundled=True):
    """Build the site below `root`, as a host may serve it below its own, and give its address."""
    options = ["--pyodide", PYODIDE] if bundled else []
    with redirect_stdout(None):
        assert cli.main(["site", f"{root}/a class", *options]) == 0
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(_Quiet, directory=root)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/a%20class/"
        finally:
            server.shutdown()


def wait_for_start(page):
    page.wait_for_selector("#rw-loading progress")
    page.wait_for_selector("#rw-loading", state="detached", timeout=240_000)


def open_notebook(page, site, name):
    page.goto(f"{site}notebooks/index.html?path={name}.ipynb")
    wait_for_start(page)


def stored(page, name):
    """The text of a file in the browser's storage, as JSON."""
    return page.evaluate(
        """name => jupyterapp.serviceManager.contents.get(name, {content: true})
            .then(({format, content}) => format === 'base64' ? atob(content) : content, () => '')
            .then(JSON.stringify)""",
        name,
    )


def run_code(page, code):
    """Add a cell at the top of the open notebook, and run it."""
    page.evaluate(
        """async code => {
            const notebook = jupyterapp.shell.currentWidget.content;
            notebook.model.sharedModel.insertCell(0, {cell_type: 'code', source: code});
            notebook.deselectAll();
            notebook.activeCellIndex = 0;
            await jupyterapp.commands.execute('notebook:run-cell');
        }""",
        code,
    )
