"""Slider step to painted frame in Chromium, and a fast drag over a slow connection."""

import asyncio
import os
import re
import statistics
import threading
from contextlib import contextmanager, suppress

import repwidgets as rw
from tests.browser.actions import press
from tests.browser.harness import free_port
from tests.browser.notebook import run_notebook

STEPS = 40
WINDOW = {"width": 1280, "height": 2000}
FLOOR = """import bqplot as bq, ipywidgets as w, numpy as np
floor, x = w.FloatSlider(2.8, min=0, max=6, step=0.01, readout=False), np.linspace(0, 10, 300)
scales = {"x": bq.LinearScale(), "y": bq.LinearScale(min=0, max=1)}
mark = bq.Lines(x=x, y=np.zeros((4, 300)), scales=scales)
rates = np.arange(1, 5)[:, None] / 10
floor.observe(lambda change: setattr(mark, "y", np.tanh(change.new * rates * x)), "value")
axes = [bq.Axis(scale=scales["x"]), bq.Axis(scale=scales["y"], side="left")]
figure = bq.Figure(marks=[mark], axes=axes, layout={"height": "490px", "width": "900px"})
w.HBox([floor, figure]).add_class("floor")"""
MATPLOTLIB = """import matplotlib.pyplot as plt, numpy as np
c = 10 * np.linspace(0, 1, 161) ** 2
def draw(t_o):
    plt.figure(figsize=(5.5, 3.1))
    for method in ("CP", "PP"):
        plt.plot(c, rw.power(t_o, c, method), label=method)
    plt.xlabel("c"); plt.ylabel("Power"); plt.legend(); plt.show()
w.interactive(draw, t_o=w.FloatSlider(2.8, min=0, max=6, step=0.01))"""
CONTROLLED = "criterion='sceptical_controlled'"
TELESCOPES = "design_prior='zero', criterion='small_telescopes'"
BOTH = "'t(38) = 3.5', design_prior='bias_corrected', refute='equivalence', margin=0.5"
BAYES = "design_prior='bias_corrected', criterion='sceptical_bf', gamma=0.5"
TARGET = ("Target power", 0.51, 0.01)
T_O = ("Original z-value", 2.2, 0.03)
# name: (code, (the slider's label, its first value, its step))
CASES = {
    "PowerExplorer": ("rw.PowerExplorer()", T_O),
    "InterimExplorer": ("rw.InterimExplorer()", T_O),
    "interact and matplotlib": (MATPLOTLIB, ("t_o", 2.2, 0.03)),
    "PowerExplorer, controlled": (f"rw.PowerExplorer({CONTROLLED})", T_O),
    "InterimExplorer, controlled": (f"rw.InterimExplorer({CONTROLLED})", T_O),
    "Planner": ("rw.Planner('t(58) = 3.1', shrinkage=0.25)", TARGET),
    "Planner, controlled": (f"rw.Planner({CONTROLLED})", TARGET),
    "Planner, small telescopes": (f"rw.Planner({TELESCOPES})", TARGET),
    "Planner, both aims, bias-corrected": (f"rw.Planner({BOTH})", TARGET),
    "Planner, sites": ("rw.Planner(tau=0.2, sites=8)", TARGET),
    "PowerExplorer, bias-corrected, sceptical Bayes factor": (f"rw.PowerExplorer({BAYES})", T_O),
    "InterimExplorer, equivalence": ("rw.InterimExplorer(criterion='equivalence')", T_O),
    "InterimMonitor, controlled": (f"rw.InterimMonitor({CONTROLLED})", ("Futility", 0.1, 0.01)),
    "ProjectExplorer, controlled": (
        f"p = rw.ProjectExplorer(view='interim'); p.model.update({CONTROLLED})\np",
        ("Futility", 0.1, 0.01),
    ),
    "ProjectExplorer, start": ("rw.ProjectExplorer(view='start')", ("Shrinkage", 0.0, 0.01)),
    "SequentialExplorer, five looks": (
        "rw.SequentialExplorer(looks=(0.2, 0.4, 0.6, 0.8, 1), efficacy='obrien_fleming')",
        T_O,
    ),
}

# The time from a move of the slider to the frame after the last change that it causes.
STEP = """async ([box, slider, value]) => {
    let painted = 0, pending = 0, last = performance.now();
    const watcher = new MutationObserver(async changes => {
        if (changes.every(change => slider.contains(change.target))) return;
        pending++;
        await Promise.allSettled([...box.querySelectorAll('img')].map(image => image.decode()));
        requestAnimationFrame(() => {
            const after = new MessageChannel();
            after.port1.onmessage = () => { last = painted = performance.now(); pending--; };
            after.port2.postMessage(0);
        });
    });
    watcher.observe(box, {subtree: true, childList: true, attributes: true, characterData: true});
    const start = performance.now();
    slider.noUiSlider.set(value);
    while (!painted || pending || performance.now() - last < 300) {
        if (performance.now() - start > 10000) throw new Error('the step changed nothing');
        await new Promise(done => setTimeout(done, 50));
    }
    watcher.disconnect();
    return painted - start;
}"""


def find(page, box, label=""):
    slider = page.locator(f"{box} .widget-slider", has_text=label).locator(".noUi-target").first
    return [page.locator(box).first.element_handle(), slider.element_handle()]


def step_times(browser, server, name, front):
    """Median milliseconds of (the case, bare bqplot), whose steps alternate on one page."""
    page = browser.new_page(viewport=WINDOW)
    run_notebook(page, server, server.write(FLOOR, cell_of(name)), front)
    medians = time_steps(page, name)
    page.close()
    server.stop_kernels()
    return medians


def cell_of(name):
    *setup, shown = CASES[name][0].split("\n")
    return "\n".join(["import repwidgets as rw", *setup, f"({shown}).add_class('case')"])


def time_steps(page, name):
    label, first, step = CASES[name][1]
    page.wait_for_selector(".case .jupyter-widgets")
    page.wait_for_timeout(2000)
    if not page.locator(".case .widget-slider:visible", has_text=label).count():
        press(page, "Power, aim" if "Planner" in name else "Threshold")
    case, floor = find(page, ".case", label), find(page, ".floor")
    page.wait_for_timeout(3000)
    times = [
        (
            page.evaluate(STEP, [*case, round(first + k * step, 2)]),
            page.evaluate(STEP, [*floor, 1 + k / 50]),
        )
        for k in range(STEPS + 3)
    ]
    return [statistics.median(column) for column in zip(*times[3:], strict=True)]


def steps(browser, server):
    """Every case, or those that match the regular expression in REPWIDGETS_CASES."""
    runs = [(name, "JupyterLab", "lab") for name in CASES]
    runs += [(name, "Voilà", "voila") for name in ("PowerExplorer", "InterimExplorer", "Planner")]
    for name, label, front in runs:
        if re.match(os.environ.get("REPWIDGETS_CASES", ""), f"{name}, {label}"):
            yield f"{name}, {label}", *step_times(browser, server, name, front), "ms"


@contextmanager
def delayed(port, seconds):
    """A port on loopback that relays to `port`, adding `seconds` to each round trip."""

    async def relay(reader, writer):
        loop = asyncio.get_running_loop()
        with suppress(ConnectionError):
            while data := await reader.read(1 << 16):
                loop.call_later(seconds / 2, writer.write, data)
        loop.call_later(seconds, writer.close)

    async def connect(reader, writer):
        far_reader, far_writer = await asyncio.open_connection("127.0.0.1", port)
        with suppress(asyncio.CancelledError):
            await asyncio.gather(relay(reader, far_writer), relay(far_reader, writer))

    async def run():
        async with await asyncio.start_server(connect, "127.0.0.1", own):
            await asyncio.to_thread(stop.wait)

    own, stop = free_port(), threading.Event()
    threading.Thread(target=asyncio.run, args=(run(),), daemon=True).start()
    try:
        yield own
    finally:
        stop.set()


def fast_drag(browser, server):
    """Drag t_o from 2 to 4 in 100 steps, a frame apart, with 150 ms added to each round trip."""
    page, sent = browser.new_page(viewport={"width": 1280, "height": 900}), []
    page.on("websocket", lambda socket: socket.on("framesent", lambda frame: sent.append(frame)))
    with delayed(server.port, 0.15) as port:
        name = server.write("import repwidgets as rw\nrw.PowerExplorer().add_class('case')")
        run_notebook(page, server, name, port=port)
        box, slider = find(page, ".case", "Original z-value")
        page.wait_for_timeout(4000)
        sent.clear()
        page.evaluate(
            """async slider => {
                for (let k = 1; k < 100; k++) {
                    slider.noUiSlider.set(2 + k / 50);
                    await new Promise(requestAnimationFrame);
                }
            }""",
            slider,
        )
        settled = page.evaluate(STEP, [box, slider, 4])
        messages = sum("comm_msg" in str(frame) for frame in sent)
        right = f"{rw.power(4, 2):.0%}" in page.inner_text(".case")
        drawn = page.locator(".curve path.line").nth(1).get_attribute("d")
        page.evaluate(STEP, [box, slider, 3])
        page.wait_for_timeout(1000)
        page.evaluate(STEP, [box, slider, 4])
        right &= drawn == page.locator(".curve path.line").nth(1).get_attribute("d")
        page.close()
    server.stop_kernels()
    assert right, "the last picture is wrong"
    yield "fast drag: messages sent, against steps", messages, 100, ""
    yield "fast drag: last step to picture, against the delay", settled, 150, "ms"
