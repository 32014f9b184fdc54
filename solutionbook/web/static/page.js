// Puts the page together: where the text comes from, the tabs and the downloads.

import { Draft } from "./draft.js";
import { DrawingEditor } from "./drawing/editor.js";
import { onEdit, showFault, showText } from "./editor.js";
import { byId, element } from "./elements.js";
import { offerRetry, showProgress } from "./engine/progress.js";
import { closeForms, startForms } from "./forms.js";
import { linked, linkTo } from "./link.js";
import { startMarking } from "./marking.js";
import { startReading } from "./reading.js";
import { engine, Line } from "./requests.js";
import { refresh, refreshSoon, startResult } from "./result.js";
import { start } from "./start.js";

const FIRST_EXAMPLE = "two-spans";
const STRUCTURES = {
  beam: "Beams", frame: "Frames", truss: "Trusses", arch: "Arches", cable: "Cables",
  grid: "Grids", "space-frame": "Space frames", "space-truss": "Space trusses",
};
const HEAD_START = 400; // ms for an example to show, before the runtime takes the network and the processor

const { examples, file } = start;
const exampleText = (name) => examples.find((example) => example.name === name)?.text;
const draft = new Draft(start, file?.text ?? exampleText(FIRST_EXAMPLE) ?? examples[0]?.text ?? "");
const drawing = new DrawingEditor(draft, (text) => {
  closeForms();
  rewritten(text);
});
const fromFile = () => draft.pristine === file?.text;
let dismissed = false;
let linkFault = "";

function showDraft() {
  showText(draft.text);
  keepDraft();
  drawing.follow(true);
  refresh(true);
}

function openLink() {
  const link = linked();
  linkFault = link?.fault ?? "";
  if (link?.text !== undefined) {
    draft.replace(link.text);
    draft.method = link.method;
  }
  showDraft();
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
  if (linkFault) return { words: linkFault, refusal: "Hide this", refuse: () => (linkFault = "") };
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
    const onclick = () => [...actions, () => byId(`${draft.editor}-tab`).focus()].forEach((action) => action());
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

// `key` is where the draft keeps the open one of the two.
function startTabs(key, names, opened) {
  const show = () => {
    for (const name of names) {
      byId(name).hidden = name !== draft[key];
      byId(`${name}-tab`).setAttribute("aria-selected", name === draft[key]);
    }
  };
  names.forEach((name, i) => {
    byId(`${name}-tab`).onclick = () => {
      if (draft[key] === name) return;
      draft[key] = name;
      draft.save();
      show();
      opened();
    };
    // An arrow only moves the focus, so that nobody opens the solution by accident.
    byId(`${name}-tab`).onkeydown = (event) => {
      if (event.key === "ArrowLeft" || event.key === "ArrowRight") byId(`${names[1 - i]}-tab`).focus();
    };
  });
  show();
}

function startSharing() {
  const button = byId("share");
  const usual = [...button.childNodes];
  button.onclick = async () => {
    const link = linkTo(draft);
    try {
      await navigator.clipboard.writeText(link);
      button.textContent = "Copied";
      setTimeout(() => button.replaceChildren(...usual), 1500);
    } catch {
      prompt("Copy this link:", link); // the clipboard is closed to a page that is not on https
    }
  };
}

function startInBrowser() {
  byId("licences").append(element("a", { href: "licences.txt" }, "Licences of the software in this page"));
  showProgress(engine);
  setTimeout(() => {
    engine.start();
    navigator.serviceWorker?.register("offline.js").then(({ active }) => active?.postMessage("keep"), () => null);
  }, HEAD_START);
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
    button.removeAttribute("aria-busy");
    if (!reply) return;
    if (reply.file) return download(reply.file, "pdf");
    if (reply.error.retry) return offerRetry(reply.error.message, () => button.click());
    if (text === draft.text) showFault(reply.error);
    byId("fault").scrollIntoView({ block: "nearest" });
  };
}

function edited(text) {
  draft.text = text;
  keepDraft();
  drawing.follow();
  refreshSoon();
}

function rewritten(text) {
  showText(text);
  edited(text);
}

startResult(draft);
startMarking(draft);
startReading();
startExamples();
startTabs("editor", ["draw", "yaml"], () => drawing.follow());
startTabs("tab", ["solution", "marking"], () => refresh());
startDownloads();
startSharing();
startForms(load, rewritten);
if (engine) startInBrowser();
onEdit((text) => {
  closeForms(); // or the form's next change would undo this one
  edited(text);
});
document.querySelector(".palette").addEventListener("click", closeForms); // now, and not under the hand
byId("skip").onclick = () => byId("result").focus();
addEventListener("hashchange", openLink);
openLink();
