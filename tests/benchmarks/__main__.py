"""`make bench`. Name groups to run only those, as in `make bench ARGS="formulas memory"`."""

import sys
import tempfile
from contextlib import contextmanager

from playwright.sync_api import sync_playwright

from tests.benchmarks import accuracy, computing, latency, memory, site
from tests.browser.harness import FLAGS, chromium, serve


@contextmanager
def jupyter():
    if chromium() is None:
        sys.exit("These benchmarks need Chromium on PATH or named in REPWIDGETS_CHROMIUM.")
    with (
        tempfile.TemporaryDirectory() as root,
        serve(root, "lab", ".") as server,
        sync_playwright() as playwright,
    ):
        yield playwright.chromium.launch(executable_path=chromium(), args=FLAGS), server


def in_browser(measure):
    def rows():
        with jupyter() as running:
            yield from measure(*running)

    return rows


GROUPS = {
    "formulas": computing.formulas,
    "plans": computing.plans,
    "import": computing.importing,
    "tables": computing.tables,
    "memory": in_browser(memory.kernels),
    "steps": in_browser(latency.steps),
    "drag": in_browser(latency.fast_drag),
    "site": in_browser(site.start_and_steps),
}

if sys.argv[1:] == ["accuracy"]:  # a table of its own, of errors rather than times
    sys.exit(accuracy.table())
if unknown := set(sys.argv[1:]) - set(GROUPS):
    sys.exit(f"Unknown groups: {', '.join(unknown)}. Choose from {', '.join(GROUPS)}.")
print("| What | Measured | Against | Ratio |\n|---|---|---|---|")
for group in sys.argv[1:] or GROUPS:
    for what, ours, theirs, unit in GROUPS[group]():
        print(
            f"| {what} | {ours:,.1f} {unit} | {theirs:,.1f} {unit} | {ours / theirs:.2f} |",
            flush=True,
        )
