// A plain textarea, so that undo, Tab and screen readers behave as they do everywhere. A copy of its lines lies
// under it, and carries the numbers, the colours and the mark of an error.

import { byId, element, withCode } from "./elements.js";

const area = byId("text");
const lines = byId("lines");
const fault = byId("fault");
const TOKENS = /((?<!\S)#.*)|(^[a-z_]+(?=:))|((?<![\w-])[\w-]{1,40}(?=: ))/gi;
const KINDS = ["", "comment", "section", "key"];
let shown = "null";

export function onEdit(listener) {
  area.addEventListener("input", () => {
    copyLines();
    listener(area.value);
  });
}

export function showText(text) {
  area.value = text;
  copyLines();
}

function copyLines() {
  const typed = area.value.split("\n");
  const old = [...lines.children];
  typed.forEach((line, i) => {
    if (old[i]?.textContent !== line) (old[i] ?? lines.appendChild(element("div"))).replaceChildren(...coloured(line));
  });
  old.slice(typed.length).forEach((extra) => extra.remove());
}

function coloured(line) {
  const parts = line.split(TOKENS).map((part, i) => part && element("span", { className: KINDS[i % 4] }, part));
  return parts.filter(Boolean);
}

export function showFault(error) {
  const line = error?.line && lines.children[Math.min(error.line, lines.children.length) - 1];
  lines.querySelector(".faulty")?.classList.remove("faulty");
  if (line) line.classList.add("faulty");
  area.setAttribute("aria-invalid", Boolean(error));
  if (shown === JSON.stringify(error)) return; // or a screen reader would say it again at every key
  shown = JSON.stringify(error);
  fault.replaceChildren();
  if (!error) return;
  const link = element("button", { type: "button", onclick: () => goTo(error) }, `Line ${error.line}:`);
  fault.append(element("p", {}, line ? link : "", " ", ...withCode(error.message)));
  if (error.mend) fault.append(element("p", { className: "mend" }, ...withCode(error.mend)));
}

function goTo({ line, column }) {
  byId("yaml-tab").click();
  const typed = area.value.split("\n");
  const start = typed.slice(0, line - 1).reduce((sum, each) => sum + each.length + 1, 0);
  const caret = start + Math.min((column ?? 1) - 1, typed[line - 1]?.length ?? 0);
  area.setSelectionRange(caret, caret);
  area.focus({ preventScroll: true });
  lines.querySelector(".faulty")?.scrollIntoView({ block: "nearest" });
}
