// JupyterLite shares its stored files with Python only on pages that have a service worker.
// Plain HTTP from a laptop in the room has none, so there we copy the answers to and fro.

const FILE = "answers.json";
const PAUSE = 600; // ms after the last use of a widget, by when Python has saved

// Python, which must leave no name behind and never raise: an error cancels the waiting cells.
const PATH = `__import__("pathlib").Path("${FILE}")`;
const TEXT = `(${PATH}.read_text("utf-8", "replace") if ${PATH}.is_file() else "")`;
const literal = (text) => JSON.stringify(text);

async function evaluate(kernel, expression) {
  let printed = "";
  const code = `print(${expression}, end="")`;
  const future = kernel.requestExecute({ code, store_history: false });
  future.onIOPub = ({ header, content }) => {
    if (header.msg_type === "stream") printed += content.text;
  };
  await future.done;
  return printed;
}

// Gives "False", and does nothing, if an answer has come in since we read `old`.
function replace(kernel, old, text) {
  const write = `${PATH}.write_text(${literal(text)}, "utf-8", "replace")`;
  return evaluate(kernel, `${TEXT} == ${literal(old)} and ${write}`);
}

function decoded(base64) {
  return new TextDecoder().decode(Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0)));
}

async function stored(contents) {
  try {
    const { content, format } = await contents.get(FILE, { content: true, format: "text" });
    if (format === "base64") return decoded(content); // as Python stores it through a worker
    return typeof content === "string" ? content : JSON.stringify(content);
  } catch {
    return ""; // there is no such file yet
  }
}

// The `kept` file, with what has changed in `ours` since it was `old`.
function merged(old, ours, kept) {
  if (!ours || ours === old) return kept || ours;
  if (!kept || kept === old) return ours;
  const [before, after, sheet] = [old || '{"answers": {}}', ours, kept].map((t) => JSON.parse(t));
  for (const label of Object.keys({ ...before.answers, ...after.answers })) {
    const answer = after.answers[label];
    if (literal(answer) !== literal(before.answers[label])) sheet.answers[label] = answer;
  }
  if (after.name !== (before.name ?? "")) sheet.name = after.name;
  return literal(sheet);
}

export async function mirrorAnswers(contents, kernel) {
  if ((await evaluate(kernel, '__import__("os").getcwd()')).startsWith("/drive")) return;
  let agreed = ""; // Python's file when we last looked

  async function reconcile() {
    const [ours, kept] = [await evaluate(kernel, TEXT), await stored(contents)];
    const text = merged(agreed, ours, kept);
    if (text !== kept) await contents.save(FILE, { type: "file", format: "text", content: text });
    const isCopied = text === ours || (await replace(kernel, ours, text)) !== "False";
    agreed = isCopied ? text : ours;
  }

  let turn = reconcile();
  let timer = null;
  const look = () => (turn = turn.then(reconcile, reconcile));
  kernel.anyMessage.connect((_, { msg, direction }) => {
    if (direction !== "send" || msg.header.msg_type !== "comm_msg") return;
    clearTimeout(timer);
    timer = setTimeout(look, PAUSE);
  });
  addEventListener("focus", look); // another tab may have added answers
  kernel.statusChanged.connect((_, status) => {
    if (status === "restarting" && agreed) setTimeout(() => replace(kernel, "", agreed));
  });
  await turn;
}
