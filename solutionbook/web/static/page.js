// Puts the page together: where the text comes from, the tabs and the downloads.

import { Draft } from "./draft.js";
import { onEdit, showFault, showText } from "./editor.js";
import { byId, element } from "./elements.js";
import { closeForms, startForms } from "./forms.js";
import { startMarking } from "./marking.js";
import { Line, UNREACHABLE } from "./requests.js";
import { refresh, refreshSoon, startResult } from "./result.js";

const FIRST_EXAMPLE = "two-spans";
const STRUCTURES = {
  beam: "Beams", frame: "Frames", truss: "Trusses", grid: "Grids", "space-frame": "Space frames", "space-truss": "Space trusses",
};
const TABS = ["solution", "marking"];

const start = await fetch("api/start").then((response) => response.json()).catch((error) => {
  showFault(UNREACHABLE);
  throw error;
});
const { examples, file } = start;
const exampleText = (name) => examples.find((example) => example.name === name).text;
const draft = new Draft(start, file?.text ?? exampleText(FIRST_EXAMPLE));
const fromFile = () => draft.pristine === file?.text;
let dismissed = false;

function showDraft() {
  showText(draft.text);
  keepDraft();
  refresh(true);
}

function keepDraft() {
  const saved = draft.save();
  window.onbeforeunload = !saved && draft.isOwn ? (event) => event.preventDefault() : null;
  byId("examples").value = examples.find(({ text }) => text === draft.text)?.name ?? "";
  byId("file-name").textContent = fromFile() ? file.name : "";
  showNotice();
}

function load(text) {
  draft.replace(text);
  showDraft();
}

function notice() {
  const forget = () => draft.earlier.shift();
  const hide = () => (dismissed = true);
  if (draft.earlier.length) {
    const shown = file && draft.text === file.text ? `This is ${file.name} as it is on disk. ` : "";
    const count = draft.earlier.length > 1 ? ` (${draft.earlier.length} drafts)` : "";
    const words = `${shown}Your earlier work has been set aside${count}.`;
    return { words, offer: "Bring it back", take: () => draft.bringBack(), refusal: "Discard it", refuse: forget };
  }
  if (!file || dismissed || draft.text === file.text) return null;
  if (file.fault) return { words: `${file.name}: ${file.fault}`, refusal: "Hide this", refuse: hide };
  const words = `This differs from ${file.name}. Download the YAML to keep it as a file.`;
  return { words, offer: "Go back to the file", take: () => draft.replace(file.text), refusal: "Hide this", refuse: hide };
}

function showNotice() {
  const shown = notice();
  byId("notice").hidden = !shown;
  if (!shown) return;
  if (byId("notice-words").textContent !== shown.words) byId("notice-words").textContent = shown.words;
  const button = (id, textContent, ...actions) => {
    const onclick = () => [...actions, () => byId("text").focus()].forEach((action) => action());
    Object.assign(byId(id), { textContent, hidden: !textContent, onclick });
  };
  button("swap", shown.offer, shown.take, closeForms, showDraft);
  button("dismiss", shown.refusal, shown.refuse, keepDraft);
}

function startExamples() {
  for (const [structure, label] of Object.entries(STRUCTURES)) {
    const options = examples.filter((each) => each.structure === structure).map(({ name, title }) => new Option(title, name));
    if (options.length) byId("examples").append(element("optgroup", { label }, ...options));
  }
  byId("examples").onchange = ({ target }) => {
    closeForms();
    if (target.value) load(exampleText(target.value));
  };
}

function showTab() {
  for (const name of TABS) {
    byId(name).hidden = name !== draft.tab;
    byId(`${name}-tab`).setAttribute("aria-selected", name === draft.tab);
  }
}

function startTabs() {
  TABS.forEach((name, i) => {
    byId(`${name}-tab`).onclick = () => {
      if (draft.tab === name) return;
      draft.tab = name;
      draft.save();
      showTab();
      refresh();
    };
    // An arrow only moves the focus, so that nobody opens the solution by accident.
    byId(`${name}-tab`).onkeydown = ({ key }) => {
      if (key === "ArrowLeft" || key === "ArrowRight") byId(`${TABS[1 - i]}-tab`).focus();
    };
  });
  showTab();
}

function download(blob, ending) {
  const title = byId("title").textContent.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu)?.join("-").slice(0, 60);
  const stem = fromFile() ? file.name.replace(/\.[^.]*$/, "") : title || "problem";
  const href = URL.createObjectURL(blob);
  element("a", { href, download: `${stem}.${ending}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function startDownloads() {
  const line = new Line();
  const button = byId("download-pdf");
  byId("download-yaml").onclick = () => download(new Blob([draft.text], { type: "application/yaml" }), "yaml");
  button.onclick = async () => {
    const text = draft.text;
    button.setAttribute("aria-busy", true);
    const reply = await line.ask("pdf", { text, method: draft.method });
    if (!reply) return;
    button.removeAttribute("aria-busy");
    if (reply.file) return download(reply.file, "pdf");
    if (text === draft.text) showFault(reply.error);
    byId("fault").scrollIntoView({ block: "nearest" });
  };
}

function edited(text) {
  draft.text = text;
  keepDraft();
  refreshSoon();
}

startResult(draft);
startMarking(draft);
startExamples();
startTabs();
startDownloads();
startForms(load, (text) => {
  showText(text);
  edited(text);
});
onEdit((text) => {
  closeForms(); // or the form's next change would undo this one
  edited(text);
});
showDraft();
