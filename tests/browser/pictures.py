"""`make pictures`: record the README's animation and its picture of the Workbench."""

import io
import tempfile
from pathlib import Path

import numpy as np
from PIL import Image
from playwright.sync_api import sync_playwright

from tests.browser.actions import choose, press, says, type_in
from tests.browser.harness import FLAGS, chromium, serve

DOCS = Path(__file__).parents[2] / "docs"
LARGEST = 1_000_000  # bytes


def picture(page):
    page.wait_for_timeout(400)
    return Image.open(io.BytesIO(page.locator(".rw-app > .rw-box").screenshot())).convert("RGB")


def slide(page, label, *stops):
    """A frame for each step of a slider, from stop to stop."""
    slider = page.locator(".widget-slider", has_text=label).locator(".noUi-target")
    for value in np.interp(np.arange(0, len(stops) - 0.95, 0.1), range(len(stops)), stops):
        slider.evaluate("(slider, value) => slider.noUiSlider.set(value)", value)
        yield picture(page)


def record(page):
    type_in(page, "Original result", "t(58) = 3.1")
    choose(page, "Its design", "Two equal groups")
    press(page, "Next")
    says(page, "Analyse 142 participants")
    page.wait_for_timeout(2000)
    picture(page).quantize(128).save(DOCS / "workbench.png")

    choose(page, "Screen", "Explore an interim look")
    says(page, "chance of success from here")
    page.wait_for_timeout(2000)
    frames = [*slide(page, "Interim z-value", 1, -0.5, 1), *slide(page, "Fraction", 0.4, 0.8, 0.4)]
    both = Image.new("RGB", (frames[0].width, 2 * frames[0].height))
    both.paste(frames[0]), both.paste(frames[10], (0, frames[0].height))
    palette = both.quantize(96, Image.Quantize.FASTOCTREE)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    first.save(DOCS / "sliders.gif", save_all=True, append_images=rest, duration=170, loop=0)
    assert (DOCS / "sliders.gif").stat().st_size < LARGEST


if __name__ == "__main__":
    with (
        tempfile.TemporaryDirectory() as root,
        serve(root, "app") as app,
        sync_playwright() as tools,
    ):
        browser = tools.chromium.launch(executable_path=chromium(), args=FLAGS)
        page = browser.new_page(viewport={"width": 1120, "height": 800})
        page.goto(app.url(""))
        record(page)
