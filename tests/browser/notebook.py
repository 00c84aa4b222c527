"""A notebook that is open in JupyterLab, Notebook 7 or Voilà."""

import json
import re
import secrets
from collections import Counter

from tests.browser.actions import until

IDLE = ".jp-Notebook-ExecutionIndicator[data-status=idle]"
_REPLY = re.compile(rb'"msg_type": ?"(\w+_reply)"')


class Notebook:
    """Folded cells show no prompts, so it counts the kernel's replies."""

    def __init__(self, page, server, name, front="lab", port=None):
        self.page, self.root, self.replies = page, server.root, Counter()
        page.on("websocket", lambda socket: socket.on("framereceived", self._note))
        place = f"lab/workspaces/{secrets.token_hex(4)}/tree" if front == "lab" else "notebooks"
        page.goto(server.url(f"{place}/{name}", port))
        self._wait_for_kernel(name)

    def switch_to(self, name):
        """Close it and open another, which is quicker than loading JupyterLab again."""
        self.page.click(".lm-DockPanel-tabBar .lm-mod-current .lm-TabBar-tabCloseIcon")
        self.page.get_by_role("button", name="Discard").click()
        self.replies.clear()
        self.page.locator(".jp-DirListing-item", has_text=name).dblclick()
        self._wait_for_kernel(name)

    def run_all(self, restart=False):
        self.replies.clear()
        self.page.get_by_role("menuitem", name="Run", exact=True).click()
        command = "restart-and-run-all" if restart else "run-all"
        self.page.click(f".lm-Menu [data-command='runmenu:{command}']")
        if restart:
            self.page.click(".jp-Dialog .jp-mod-accept")
        self._wait_for("execute_reply", self.cells)
        self.page.wait_for_selector(IDLE, state="attached")

    def _note(self, frame):
        if found := _REPLY.search(frame if isinstance(frame, bytes) else frame.encode()):
            self.replies[found[1].decode()] += 1

    def _wait_for_kernel(self, name):
        cells = json.loads((self.root / name).read_bytes())["cells"]
        self.cells = sum(cell["cell_type"] == "code" and bool(cell["source"]) for cell in cells)
        # Widgets that are made before the widget manager has had this reply may never be drawn.
        self._wait_for("comm_info_reply", 1)
        self.page.evaluate("new Promise(requestIdleCallback)")
        self.page.wait_for_selector(IDLE, state="attached")

    def _wait_for(self, reply, count):
        until(self.page, lambda: self.replies[reply] >= count)


def run_notebook(page, server, name, front="lab", port=None):
    """Open a notebook in "lab", "notebook" or "voila", and run it to its end."""
    if front == "voila":
        page.goto(server.url(f"voila/render/{name}", port))
        page.wait_for_selector(".jupyter-widgets")
    else:
        Notebook(page, server, name, front, port).run_all()
