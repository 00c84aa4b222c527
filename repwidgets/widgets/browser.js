// What only the browser can do: act on clicks in HTML, download, remember, label, hover, and
// notice a kernel that does not answer.

function copy(click) {
  const button = click.target.closest?.("[data-rw-copy]");
  if (!button) return;
  // Pages that are served without HTTPS have no clipboard API, but they have this.
  const fill = (event) => {
    event.clipboardData.setData("text/plain", button.dataset.rwCopy);
    event.clipboardData.setData("text/html", button.dataset.rwHtml);
    event.preventDefault();
    button.textContent = "Copied";
  };
  document.addEventListener("copy", fill, true);
  getSelection().selectAllChildren(button);
  document.execCommand("copy");
  getSelection().removeAllRanges();
  document.removeEventListener("copy", fill, true);
}

async function asPng(svg) {
  const image = new Image();
  image.src = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
  await image.decode();
  const canvas = new OffscreenCanvas(3 * image.width, 3 * image.height);
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  return canvas.convertToBlob();
}

async function download(name, content) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(name.endsWith(".png") ? await asPng(content) : new Blob([content]));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

// The curves' values under the pointer, read off the drawn lines, so that it takes no kernel.
function valuesAt(event) {
  const chart = event.buttons ? null : event.target.closest?.(".rw .bqplot.figure");
  const note = chart?.closest(".rw").querySelector("[data-rw-hover]");
  const { label, names, x, y } = JSON.parse(note?.dataset.rwHover ?? "{}");
  if (!names) return "";
  const area = chart.querySelector(".plotarea_background");
  const box = area.getBoundingClientRect();
  const share = (event.clientX - box.left) / box.width;
  if (share < 0 || share > 1 || event.clientY < box.top || event.clientY > box.bottom) return "";
  const [across, high] = [share * area.width.baseVal.value, area.height.baseVal.value];
  const values = [...chart.querySelector(".curve").parentNode.querySelectorAll(".line")].flatMap((line, at) => {
    const points = (line.getAttribute("d") ?? "").split(/[ML]/).slice(1).map((pair) => pair.split(",").map(parseFloat));
    const next = points.findIndex(([left]) => left >= across);
    if (next < 1 || !names[at]) return [];
    const [[x0, y0], [x1, y1]] = points.slice(next - 1);
    const up = 1 - (y0 + ((y1 - y0) * (across - x0)) / (x1 - x0)) / high;
    const percent = 100 * (y[0] + up * (y[1] - y[0]));
    return `${names[at]}: ${percent > 99.5 ? ">99" : percent < 0.5 ? "<1" : percent.toFixed(0)}%`;
  });
  const position = x[0] + share * (x[1] - x[0]);
  return [`${label}: ${position.toFixed(x[1] - x[0] > 30 ? 0 : 2)}`, ...values].join("\n");
}

function hover(event) {
  const values = valuesAt(event);
  document.querySelector(".rw-hover")?.remove();
  if (!values) return;
  const tip = Object.assign(document.createElement("div"), { className: "rw-hover", textContent: values });
  document.body.append(tip);
  const left = Math.min(event.clientX + 14, innerWidth - tip.offsetWidth - 4);
  Object.assign(tip.style, { left: `${left}px`, top: `${event.clientY + 14}px` });
}

// ipywidgets and bqplot offer no way to set these attributes from Python.
function label() {
  const each = (selector, act) => document.querySelectorAll(selector).forEach(act);
  const set = (node, name, value) => {
    if (node.getAttribute(name) !== String(value)) node.setAttribute(name, value);
  };
  const active = (button) => button.classList.contains("mod-active");
  each(".rw-slider [role=slider]", (handle) => {
    set(handle, "aria-label", handle.closest(".rw-slider").querySelector("label").textContent);
  });
  each(":is(.rw-tabs, .rw-segments) button", (tab) => set(tab, "aria-pressed", active(tab)));
  each(".rw-fold", (fold) => set(fold, "aria-expanded", active(fold)));
  each(".rw-live > div", (answer) => set(answer, "aria-live", "polite"));
  each("[data-rw-chart]", (note) => {
    each(`.${note.dataset.rwChart}`, (chart) => {
      set(chart, "role", "img");
      set(chart, "aria-label", note.textContent);
    });
  });
  each(".rw :is([title=null], [title=undefined])", (node) => node.removeAttribute("title"));
}

function servePage() {
  if (window.repwidgetsLabels) return; // one observer serves the page
  document.addEventListener("mousemove", hover);
  document.addEventListener("click", copy);
  for (const kind of ["pointerup", "keydown", "input"]) document.addEventListener(kind, used, true);
  let timer = null;
  window.repwidgetsLabels = new MutationObserver(() => {
    timer ??= setTimeout(() => {
      timer = null;
      label();
    }, 200);
  });
  const watched = { subtree: true, childList: true, attributeFilter: ["class", "title"] };
  window.repwidgetsLabels.observe(document.body, watched);
  label();
}

// Session storage outlasts a reload, but is private to the tab and ends with it.
function remember(model) {
  const notebook = new URLSearchParams(location.search).get("path") ?? ""; // on the static site
  const key = `repwidgets:${location.pathname}${notebook}`;
  try {
    const kept = sessionStorage.getItem(key);
    if (kept && !model.get("memory")) model.send({ recalled: kept });
    const store = () => model.get("memory") && sessionStorage.setItem(key, model.get("memory"));
    model.on("change:memory", store);
    store();
  } catch {
    // The browser's settings forbid storage.
  }
}

function initialize({ model }) {
  model.on("msg:custom", (message, buffers) => {
    if (message.download) download(message.download, buffers[0]);
  });
}

// A page whose kernel has ended still looks alive, so each use of a widget is followed by a ping.
// The page has one `watch`, which the answer to any ping puts to rest.
const watch = (window.repwidgetsWatch ??= {});

function pingSoon(view) {
  clearTimeout(watch.soon);
  watch.soon = setTimeout(() => {
    const pinged = [...view.querySelectorAll(".rw-browser")].filter((each, at) => each.file || !at);
    watch.late ??= setTimeout(() => {
      watch.late = null;
      // A part that has left the page, as with a change of screen, cannot hear the answer.
      if (pinged.some((each) => each.isConnected)) warn(view);
    }, 4000);
    pinged.forEach((each) => each.ping?.());
  }, 400);
}

function used(event) {
  let view = event.target.closest?.(".rw");
  while (view?.parentElement?.closest(".rw")) view = view.parentElement.closest(".rw");
  // A lone control is watched with the plot beside it.
  while (view && !view.querySelector(".rw-browser")) view = view.parentElement;
  if (view) pingSoon(view);
  else if (!event.target.closest?.(".rw-silence")) document.querySelector(".rw-silence")?.remove();
}

function warn(view) {
  view.dataset.rwSilent = "";
  if (document.querySelector(".rw-silence")) return;
  const note = Object.assign(document.createElement("div"), { className: "rw-silence", role: "alert" });
  note.textContent =
    "Python is busy or has stopped, so this screen is out of date. If that lasts, run the notebook " +
    "again, or start the app again and follow its new link. ";
  const kept = [...view.querySelectorAll(".rw-browser")].map((each) => each.file?.()).find(Boolean);
  if (kept) {
    const save = Object.assign(document.createElement("button"), { textContent: "Save my work" });
    save.onclick = () => download("replication.json", kept);
    note.append("There, Open takes up this file: ", save);
  }
  document.body.append(note);
}

function rest() {
  watch.late = clearTimeout(watch.late);
  document.querySelector(".rw-silence")?.remove();
  document.querySelectorAll("[data-rw-silent]").forEach((view) => delete view.dataset.rwSilent);
}

function answerPings(model, el) {
  el.classList.add("rw-browser");
  el.ping = () => {
    try {
      model.send({ ping: true });
    } catch {
      // The kernel is gone, which the missing answer will show.
    }
  };
  let file = null;
  model.on("msg:custom", (message, buffers) => {
    if (!message.pong) return;
    file = buffers?.[0] ?? null;
    rest();
  });
  if (watch.late !== undefined) setTimeout(el.ping); // it may replace the part that was pinged
  if (!model.get("remembers")) return;
  el.file = () => file;
  model.on("change:memory", () => used({ target: el }));
  setTimeout(el.ping);
}

// The answer to a pick replaces its button, which would drop the keyboard's focus.
function keepFocus(view, pick) {
  const replaced = new MutationObserver(() => {
    replaced.disconnect();
    if (document.activeElement === document.body) view.querySelector(`[data-rw-pick="${pick}"]`)?.focus();
  });
  replaced.observe(view, { subtree: true, childList: true });
}

function render({ model, el }) {
  function clicked(event) {
    const button = event.target.closest?.("[data-rw-pick]");
    if (!button || button.closest(".rw") !== el.parentElement) return;
    model.send({ pick: Number(button.dataset.rwPick) });
    keepFocus(el.parentElement, button.dataset.rwPick);
  }
  // A plot places its labels for the width that it has.
  const resized = new ResizeObserver(() => {
    const width = 20 * Math.floor(el.getBoundingClientRect().width / 20);
    if (!width || !el.parentElement.matches(".rw-plot")) return;
    model.set("width", width);
    model.save_changes();
  });
  resized.observe(el);
  Object.assign(el.style, { height: 0, margin: 0 });
  document.addEventListener("click", clicked);
  servePage();
  answerPings(model, el);
  if (innerWidth >= 1600 && document.querySelector("#rendered_cells .rw-app")) {
    model.set("projected", true);
    model.save_changes();
  }
  if (model.get("remembers")) remember(model);
  return () => {
    document.removeEventListener("click", clicked);
    resized.disconnect();
  };
}

export default { initialize, render };
