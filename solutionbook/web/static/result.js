// Keeps the drawing, the methods and the open tab up with the draft. After an error the last good ones stay.

import { showFault } from "./editor.js";
import { byId, element, typeset, withCode } from "./elements.js";
import { offerRetry } from "./engine/progress.js";
import { forgetMarks, showQuantities } from "./marking.js";
import { engine, Line } from "./requests.js";

const PAUSE = 20; // ms after a key: enough to gather a burst, as stale questions are dropped anyway
const SLOW = 500; // ms before the page says that it is working
const lines = { drawing: new Line(), methods: new Line(), tab: new Line() };
const phone = matchMedia("(max-width: 32em)");
let draft;
let timer;
let solvedOnce = false; // if not, the working on the page is another problem's
let asked = null; // the methods that the text names

export function startResult(theDraft) {
  draft = theDraft;
  phone.onchange = () => refresh();
  byId("method").onchange = ({ target }) => {
    draft.method = target.value;
    draft.save();
    refresh();
  };
}

export function refreshSoon() {
  dropAll();
  timer = setTimeout(update, PAUSE);
}

// `anew` is for another problem altogether, as opposed to an edit.
export function refresh(anew = false) {
  if (anew) [asked, solvedOnce] = [null, false];
  dropAll();
  update();
}

function dropAll() {
  clearTimeout(timer);
  for (const line of Object.values(lines)) line.drop();
  forgetMarks();
}

function offer(words, onclick) {
  Object.assign(byId("cancel"), { textContent: words, hidden: !words, onclick });
}

function cancel() {
  dropAll();
  engine?.cancel();
  showStatus("Cancelled. Your problem is kept.", true);
  offer("Solve it", () => refresh());
}

function update() {
  const question = { text: draft.text, method: draft.method, narrow: phone.matches };
  // The menu waits for the solution, so as not to compete with it, unless that is slow.
  timer = setTimeout(() => {
    showStatus("Working…", true);
    offer("Cancel", cancel);
    updateMethods(question);
  }, SLOW);
  updateTab(question, updateDrawing(question));
}

async function updateDrawing(question) {
  const reply = await lines.drawing.ask("drawing", question);
  if (reply) showWarnings(reply.warnings ?? []);
  if (!reply || reply.error) return reply?.error;
  byId("title").textContent = reply.title;
  document.title = `${reply.title} – solutionbook`;
  typeset(byId("drawing"), reply.html);
  const edited = asked !== null && asked !== reply.asked.join();
  asked = reply.asked.join();
  if (edited && draft.method) {
    draft.method = ""; // an edit of the `method` line is a later choice than the menu's
    draft.save();
    refresh();
  }
}

function showWarnings(warnings) {
  const lines = warnings.map((warning) => element("p", {}, "Warning, ", ...withCode(warning)));
  const words = lines.map((line) => line.textContent).join("");
  // A screen reader would say them again at every key.
  if (byId("warnings").textContent !== words) byId("warnings").replaceChildren(...lines);
}

async function updateMethods(question) {
  const reply = await lines.methods.ask("methods", question);
  if (!reply || reply.error) return;
  const option = ({ name, title, objection }) => element("option", { value: name, disabled: Boolean(objection) }, title);
  const group = (label, methods) => element("optgroup", { label }, ...methods.map(option));
  const others = reply.methods.filter(({ objection }) => objection);
  const menu = element("select", {},
    element("option", { value: "" }, `${reply.usual} (default)`),
    group("These apply", reply.methods.filter(({ objection }) => !objection)),
    element("option", { value: "all" }, "All that apply"),
    group("These do not", others),
  );
  // Rebuilding a menu would close it under the user's hand.
  if (byId("method").innerHTML !== menu.innerHTML) byId("method").replaceChildren(...menu.children);
  byId("method").value = draft.method;
  byId("others").hidden = !others.length;
  byId("objections").replaceChildren(
    ...others.flatMap(({ title, objection }) => [element("dt", {}, title), element("dd", {}, ...withCode(`${objection}.`))]),
  );
}

async function updateTab(question, drawingFault) {
  const solution = draft.tab === "solution";
  const reply = await lines.tab.ask(solution ? "solution" : "quantities", question);
  if (!reply) return;
  clearTimeout(timer);
  offer("");
  updateMethods(question);
  showFault(reply.error ?? null);
  if (reply.error?.retry) offerRetry(reply.error.message, () => refresh());
  if (reply.error) {
    if (!solvedOnce) typeset(byId("solution"), "");
    return showStatus(`Not solved. ${reply.error.message.replaceAll("`", "")}`, true);
  }
  solvedOnce ||= solution;
  if (solution) typeset(byId("solution"), reply.html);
  else showQuantities(reply);
  const methods = reply.methods.length > 2 ? `${reply.methods.length} methods` : reply.methods.join(" and ");
  showStatus(solution ? `${methods}: solved and checked.` : `${methods}: ready for your values.`, false);
  const error = await drawingFault;
  if (error && question.text === draft.text) showFault(error);
}

function showStatus(words, stale) {
  if (byId("status").textContent !== words) byId("status").textContent = words;
  byId("result").classList.toggle("stale", stale);
}
