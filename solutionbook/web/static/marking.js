// A box for each named quantity, and the marks for what is typed in them. Only the answers show at first. A wrong
// one brings up the values that it is worked from, and so on back to the first slip.

import { byId, element, withCode } from "./elements.js";
import { Line } from "./requests.js";

const WORDS = { right: "✓ Right", wrong: "✗ Wrong", carried: "↪ Carried forward", unread: "? Not understood" };
const FOLDED_ABOVE = 12; // values in a step, as in an iteration table
const line = new Line();
const boxes = new Map();
let draft;
let listed = "";
let everyStep = false;

export function startMarking(theDraft) {
  draft = theDraft;
  byId("reveal").checked = draft.reveal;
  byId("reveal").onchange = ({ target }) => {
    draft.reveal = target.checked;
    draft.save();
    if (Object.keys(given()).length) mark();
  };
  byId("answers").onsubmit = (event) => {
    event.preventDefault();
    mark();
  };
  byId("all-steps").onclick = () => {
    everyStep = !everyStep;
    showBoxes();
  };
  byId("clear").onclick = () => {
    draft.answers = {};
    draft.save();
    for (const { input } of boxes.values()) input.value = "";
    for (const box of boxes.values()) box.asked = false;
    showBoxes();
    forgetMarks();
  };
}

export function showQuantities({ answers, steps, conventions }) {
  byId("conventions").textContent = conventions;
  if (listed !== JSON.stringify([answers, steps])) {
    listed = JSON.stringify([answers, steps]);
    boxes.clear();
    byId("steps").replaceChildren(...steps.map(stepBoxes), stepBoxes({ number: "", title: "Your answers", quantities: answers }));
    for (const { name } of answers) boxes.get(name).answer = true;
  }
  for (const [name, { input }] of boxes) {
    input.value = draft.answers[name] ?? "";
    if (input.value) input.closest("details").open = true;
  }
  showBoxes();
}

function showBoxes() {
  byId("all-steps").textContent = everyStep ? "Show only what is needed" : "Show every step";
  for (const { row, input, answer, asked } of boxes.values()) row.hidden = !(everyStep || answer || asked || input.value);
  for (const step of byId("steps").children) {
    const count = step.querySelectorAll(".quantity:not([hidden])").length;
    step.hidden = !count;
    step.querySelector("small").textContent = `${count} value${count > 1 ? "s" : ""}`;
  }
}

// Returns the first of the boxes.
function askFor(names) {
  const asked = names.map((name) => boxes.get(name)).filter(Boolean);
  for (const box of asked) {
    box.asked = true;
    box.row.closest("details").open = true;
  }
  showBoxes();
  return asked[0];
}

export function forgetMarks() {
  line.drop();
  byId("verdict").replaceChildren();
  for (const box of boxes.values()) showMark(box, null);
}

function stepBoxes({ number, title, quantities }) {
  const summary = element("summary", {}, element("b", {}, number), element("span", {}, title), element("small"));
  return element("details", { open: !number || quantities.length <= FOLDED_ABOVE }, summary, ...quantities.map(quantityBox));
}

function quantityBox({ name, html, meaning }) {
  const id = `value-${boxes.size}`;
  const input = element("input", { id, name, type: "text", spellcheck: false, autocapitalize: "off", maxLength: 400 });
  const symbol = element("span", { className: "symbol", innerHTML: html });
  const remark = element("p", { id: `${id}-mark`, className: "remark" });
  const label = element("label", { htmlFor: id }, symbol, " ", element("span", { className: "meaning" }, meaning));
  const box = { row: element("div", { className: "quantity" }, label, input, remark), input, remark };
  input.setAttribute("aria-describedby", remark.id);
  input.oninput = () => {
    if (input.value.trim()) draft.answers[name] = input.value;
    else delete draft.answers[name];
    draft.save();
    line.drop();
    byId("verdict").replaceChildren();
    showMark(box, null);
  };
  boxes.set(name, box);
  return box.row;
}

// Values typed for another method's quantities are kept, but not sent.
const given = () => Object.fromEntries(Object.entries(draft.answers).filter(([name]) => boxes.has(name)));

async function mark() {
  showVerdict("", ["Marking…"]);
  const reply = await line.ask("marks", { text: draft.text, method: draft.method, answers: given(), reveal: draft.reveal });
  if (!reply) return;
  const marks = new Map(reply.marks?.map((each) => [each.name, each]));
  for (const [name, box] of boxes) showMark(box, marks.get(name));
  if (reply.error) return showVerdict("wrong", [reply.error.message, reply.error.mend]);
  const unread = reply.marks.filter(({ status }) => status === "unread").map(({ name }) => name);
  const allRight = marks.size && reply.marks.every(({ status }) => status === "right");
  const leftOut = unread.length && `Left out, because it was not understood: ${unread.join(", ")}.`;
  const next = askFor(reply.next);
  const step = next?.row.closest("details").querySelector("b").textContent;
  const verdict = next ? `${reply.first_wrong} is not right. To find the slip, give your values from step ${step} and mark again.` : reply.verdict;
  showVerdict(reply.first_wrong ? "wrong" : allRight ? "right" : "", [leftOut, verdict, ...reply.notes]);
  (next ?? boxes.get(reply.first_wrong ?? unread[0]))?.row.scrollIntoView({ block: "nearest" });
}

function showVerdict(status, sentences) {
  byId("verdict").dataset.status = status;
  byId("verdict").replaceChildren(...sentences.filter(Boolean).map((words) => element("p", {}, ...withCode(words))));
}

function showMark({ row, input, remark }, mark) {
  row.dataset.status = mark?.status ?? "";
  input.setAttribute("aria-invalid", ["wrong", "unread"].includes(mark?.status));
  remark.replaceChildren();
  if (!mark) return;
  remark.append(element("b", {}, WORDS[mark.status]), " ", ...withCode(mark.hint));
  if (mark.expected) remark.append(" ", element("span", { className: "expected" }, `Right value: ${mark.expected}`));
  if (mark.status !== "right") row.closest("details").open = true;
}
