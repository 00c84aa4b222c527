// Runs one of the site's notebooks when its page opens, and shows how far that has got.

import { mirrorAnswers } from "./answers.js";

const PATIENCE = 180; // seconds, after which we say what may be wrong

// On a host that isolates its pages, JupyterLite reaches Python another way, which can hang.
Object.defineProperty(window, "crossOriginIsolated", { value: false });

function makeBanner() {
  const box = Object.assign(document.createElement("div"), { id: "rw-loading", role: "status" });
  box.style.cssText = `position: fixed; z-index: 1000; left: 50%; bottom: 2em; translate: -50%;
    width: min(26em, 80vw); padding: 1em; border-radius: 6px; font: 15px/1.5 system-ui, sans-serif;
    background: #1f3a5f; color: white; box-shadow: 0 2px 12px #0008`;
  box.innerHTML = '<div></div><progress aria-label="Loading" style="width: 100%"></progress>';
  document.body.append(box);
  const [text, bar] = box.children;
  return {
    say: (words) => (text.textContent = words),
    fill: (share) => (bar.value = share),
    close: () => box.remove(),
  };
}

async function until(find) {
  while (!find()) await new Promise((done) => setTimeout(done, 50));
  return find();
}

// The kernel reports nothing until it is ready, so the bar follows the clock, ever more slowly.
async function startPython(session, banner) {
  banner.say("Step 2 of 3: starting Python. The first visit downloads about 65 MB.");
  const began = performance.now();
  const clock = setInterval(() => {
    const seconds = (performance.now() - began) / 1000;
    banner.fill(0.1 + (0.6 * seconds) / (seconds + 8));
    if (seconds > PATIENCE) {
      banner.say("Python has not started yet. If your connection works, reload this page.");
    }
  }, 200);
  await session.ready;
  await session.session.kernel.info;
  clearInterval(clock);
}

async function runAll(app, panel, banner) {
  const cells = panel.content.widgets.filter((cell) => cell.model.type === "code");
  let done = 0;
  const count = (_, { msg }) => {
    if (msg.header.msg_type === "execute_reply") banner.fill(0.7 + (0.3 * ++done) / cells.length);
  };
  banner.say("Step 3 of 3: drawing the plots.");
  const { kernel } = panel.sessionContext.session;
  kernel.anyMessage.connect(count);
  const page = panel.content.outerNode;
  const place = page.scrollTop;
  const running = app.commands.execute("notebook:run-all-cells");
  setTimeout(() => (page.scrollTop = place), 50); // running jumps to the last cell
  await running;
  kernel.anyMessage.disconnect(count);
}

const banner = makeBanner();
banner.say("Step 1 of 3: loading the notebook.");
banner.fill(0.05);
try {
  const app = await until(() => window.jupyterapp);
  await app.restored;
  const panel = await until(() => app.shell.currentWidget);
  await panel.context.ready;
  await startPython(panel.sessionContext, banner);
  await mirrorAnswers(app.serviceManager.contents, panel.sessionContext.session.kernel);
  if (panel.model.getMetadata("repwidgets")?.run_on_open) await runAll(app, panel, banner);
} finally {
  banner.close();
}
