"""What a user does and sees on a page."""

import re
import time

import numpy as np

PATIENCE = 180  # seconds, which only a failure or a very busy machine uses up
TROUBLE = (
    "[data-mime-type='application/vnd.jupyter.error'], .jupyter-widgets-error-widget, "
    "[data-mime-type='application/vnd.jupyter.stderr'], .rw-error"
)
# The answer to a ping clears `late`.
_PING = """() => {
    clearTimeout(window.repwidgetsWatch.late);
    window.repwidgetsWatch.late = 0;
    document.querySelector('.rw-browser').ping();
}"""


def until(page, condition):
    """Wait for `condition()` to hold, and fail if it never does."""
    deadline = time.monotonic() + PATIENCE
    while time.monotonic() < deadline:
        if condition():
            return
        page.wait_for_timeout(50)
    raise AssertionError(
        f"still not so, with this on the page:\n{page.inner_text('body')[-2000:]!r}"
    )


def says(page, text):
    until(page, lambda: text in " ".join(page.inner_text("body").split()))


def settle(page):
    """Wait until the kernel has answered all that the page has sent, and that is drawn."""
    for _ in range(2):  # a slider holds back its last move until the one before is answered
        page.evaluate(_PING)
        until(page, lambda: page.evaluate("window.repwidgetsWatch.late === undefined"))
        page.evaluate("new Promise(requestAnimationFrame)")


def drag(page, handle, by):
    handle.scroll_into_view_if_needed()
    box = handle.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + by, y, steps=8)
    page.mouse.up()
    settle(page)


def box(page, label):
    words = re.compile(rf"(?<!\w){re.escape(label)}(?![a-z])")
    return (
        page.locator(".widget-text, .widget-textarea", has_text=words)
        .locator("input, textarea")
        .first
    )


def type_in(page, label, text):
    box(page, label).fill(text)
    if "result" not in label:
        box(page, label).press("Enter")


def press(page, name):
    page.locator(
        ".rw button:visible", has_text=re.compile(rf"(?<!\w){re.escape(name)}")
    ).first.click()


def download(page, target):
    with page.expect_download() as started:
        target.click()
    return started.value.path().read_bytes()


def choose(page, label, option):
    page.locator(".rw-menu", has_text=label).locator("select").select_option(label=option)


def save(page, name):
    return download(page, page.locator(".rw .jupyter-button", has_text=name).first)


def upload(page, button, name, content):
    with page.expect_file_chooser() as chooser:
        press(page, button)
    chooser.value.set_files({"name": name, "mimeType": "text/plain", "buffer": content})


def points(path):
    """The pixels of an SVG path, a row a point."""
    return np.array(re.findall(r"[ML]([-\d.e]+),([-\d.e]+)", path.get_attribute("d")), dtype=float)


def figures_drawn(page):
    """How many figures there are, once each has a line in it."""
    figures = page.locator(".bqplot.figure")
    for figure in figures.all():
        until(page, lambda figure=figure: figure.locator("path.line[d*=L]").count() > 0)
    return figures.count()
