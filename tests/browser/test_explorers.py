import io
import re

import numpy as np
import pandas as pd
import psutil
import pytest

import repwidgets as rw
from tests.browser.actions import box, download, drag, points, press, says, settle, type_in, until

pytestmark = pytest.mark.browser


def test_a_real_drag_moves_the_curve_and_the_readout(show):
    page = show("model = rw.ReplicationModel()\nrw.PowerExplorer(model)", "rw.slider(model, 'c')")
    curve = page.locator(".bqplot .curve path.line").nth(1)
    before = points(curve)
    drag(page, page.locator(".noUi-handle").first, -40)
    t_o = float(box(page, "Original z-value").input_value())
    assert 1 < t_o < 2.5
    says(page, f"{rw.power(t_o, 2):.0%} predictive power at twice the size")
    # The first picture gives the pixels of a power, and the second must follow from them.
    first, second = (rw.PowerCurves(rw.ReplicationModel(t_o=t)).to_frame() for t in (2.8, t_o))
    to_pixels = np.polyfit(first.PP, before[:, 1], 1)
    assert points(curve)[:, 1] == pytest.approx(np.polyval(to_pixels, second.PP), abs=0.1)

    area = page.locator(".plotarea_background").bounding_box()
    page.mouse.move(area["x"] + area["width"] / 2, area["y"] + 200)
    c, _, power = re.findall(r": >?([\d.]+)", page.inner_text(".rw-hover"))
    assert float(c) == pytest.approx(second.c.max() / 2, rel=0.01)
    assert int(power) == pytest.approx(100 * rw.power(t_o, float(c)), abs=0.6)

    drag(page, page.locator(".bqplot .dot.element").last, 120)
    c = float(page.locator(".widget-text input").last.input_value())  # in the other cell
    assert c > 3
    says(page, f"{rw.power(t_o, c):.0%} predictive power")

    type_in(page, "p", "0.00004")
    until(page, lambda: box(page, "Original z-value").input_value() == "4.107")
    type_in(page, "Target power", "800")
    says(page, "No result until this is fixed: target must be above 0 and below 1")
    type_in(page, "Target power", "80%")
    says(page, "reaches 80% with")

    dashes = "paths => paths.map(path => getComputedStyle(path).strokeDasharray)"
    drawn = page.locator(".bqplot .curve path.line").evaluate_all(dashes)
    assert drawn[:4] == ["8px, 4px", "none", "none", "12px, 4px"]
    svg = download(page, page.get_by_role("button", name="SVG")).decode()
    assert 'stroke-dasharray="8 4"' in svg
    assert "Relative sample size c" in svg
    assert download(page, page.get_by_role("button", name="PNG")).startswith(b"\x89PNG")


@pytest.mark.parametrize("front", ["lab", "voila"])
def test_exact_values_survive_the_sliders_steps(show, front):
    page = show("rw.InterimExplorer()", front=front)
    for label, values in {
        "Relative sample size": ["0.01", "2.66", "517.3", "1.234"],
        "p": ["0.1", "0.00004", "1e-30", "0.3"],
        "Fraction": ["0.05%", "98.99%", "33.3%"],
    }.items():
        for value in values:
            type_in(page, label, value)
            settle(page)
            assert box(page, label).input_value() == value
    menu = page.locator(".rw select").first
    menu.select_option("Kidd and Castano (2013)")
    settle(page)
    assert menu.input_value() == "Kidd and Castano (2013)"
    page.locator(".noUi-handle").first.press("ArrowRight")
    until(page, lambda: box(page, "Original z-value").input_value() == "2.52")


@pytest.mark.parametrize("front", ["lab", "voila"])
def test_paste_plan_and_save(show, front):
    page = show("rw.Planner()", front=front)
    page.evaluate("navigator.clipboard.writeText('a correlation, r\\u00a0=\\u00a0.30, N = 50')")
    box(page, "Original result").select_text()
    page.keyboard.press("Control+V")
    says(page, "Analyse 141 participants")
    press(page, "Report")
    report = download(page, page.get_by_text("Save as Markdown")).decode()
    paragraph = rw.plan(rw.Study.from_correlation(0.3, 50)).report().splitlines()[2]
    assert paragraph in report
    press(page, "Copy")
    assert page.evaluate("navigator.clipboard.readText()") == paragraph


def test_a_kernel_that_hangs_is_noticed_until_it_answers(show, server):
    page = show("rw.PowerExplorer()")
    (kernel,) = psutil.Process(server.process.pid).children()
    kernel.suspend()
    try:
        page.locator(".noUi-handle").first.press("ArrowRight")
        says(page, "this screen is out of date")
        assert page.locator("[data-rw-silent] .rw-headline").count() == 1
    finally:
        kernel.resume()
    until(page, lambda: page.locator(".rw-silence, [data-rw-silent]").count() == 0)


def test_a_look_is_dragged(show):
    page = show("rw.SequentialExplorer(t_o=2.5)")
    drag(page, page.locator(".bqplot .dot.element").last, 70)
    looks = [float(look) for look in box(page, "Looks").input_value().split(",")]
    assert looks[1] > 0.7
    says(page, f"Power (PP) {rw.SequentialDesign(2.5, 2, looks).characteristics().success:.1%}")


def test_click_upload_and_export(show):
    page = show("rw.ProjectExplorer()")
    title = page.locator(".rw-answer")
    page.locator(".rw-clickable .dot.element").nth(1).click()
    until(page, lambda: title.inner_text() == "Aviezer et al. (2012)")
    press(page, "Interim power")
    press(page, "Shah")
    says(page, "■ Stop")

    name = "=<img src=x onerror=document.title='no'>"
    press(page, "Your data")
    with page.expect_file_chooser() as chooser:
        press(page, "Upload")
    rows = f"Name;Rho;n;ri;ni;nr\n{name};0,3;50;0,1;60;97\n" + "other;0,9;50;0;60;97\n" * 9000
    chooser.value.set_files(
        {"name": "a.csv", "mimeType": "text/csv", "buffer": rows.encode("utf-16")}
    )
    page.locator(".widget-dropdown", has_text="Original correlation").locator(
        "select"
    ).select_option("Rho")
    says(page, "9,001 studies, 0 with a problem")
    press(page, "Export results")
    table = pd.read_csv(io.BytesIO(download(page, page.get_by_text("Save results.csv"))))
    assert (len(table), table.study[0], table.n_CP[0]) == (9001, f"'{name}", 85)
    press(page, "Effects")
    until(page, lambda: title.inner_text() == name)
    page.locator(".rw-clickable .dot.element").nth(1).hover(force=True)
    says(page, f"1. {name}")  # the tooltip
    assert page.locator("img[src=x]").count() == 0
