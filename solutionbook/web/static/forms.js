// Short forms that write a problem's YAML. A member is a fieldset, read as numbers by the names of its fields.

import { byId } from "./elements.js";

const NODES = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
const buttons = [...document.querySelectorAll("[data-form]")];
const spans = byId("spans");
const WRITERS = { beam: beamText, portal: portalText };

// `replace` is given the first text that a form writes after it opens, and `edit` each later one.
export function startForms(replace, edit) {
  let next = replace;
  const write = (form) => {
    if (!isValid(form)) return;
    next(WRITERS[form.id](form));
    next = edit;
  };
  for (const button of buttons) {
    const form = byId(button.dataset.form);
    form.oninput = () => write(form);
    form.onsubmit = (event) => event.preventDefault();
    button.onclick = () => {
      const opening = form.hidden;
      closeForms();
      if (!opening) return;
      form.hidden = false;
      button.setAttribute("aria-expanded", true);
      next = replace;
      write(form);
    };
  }
  byId("add-span").onclick = () => {
    if (spans.children.length < NODES.length - 1) addSpan();
    write(byId("beam"));
  };
  byId("remove-span").onclick = () => {
    if (spans.children.length > 1) spans.lastElementChild.remove();
    write(byId("beam"));
  };
  addSpan();
  addSpan({ size: 4, udl: "", point: 60 });
  const beam = loadedMember("Beam BC", { size: 6, stiffness: 2 });
  beam.name = "beam";
  byId("portal").elements.left.after(beam);
}

export const formIsOpen = () => buttons.some((button) => !byId(button.dataset.form).hidden);

export function closeForms() {
  for (const button of buttons) {
    byId(button.dataset.form).hidden = true;
    button.setAttribute("aria-expanded", false);
  }
}

function addSpan(values = {}) {
  spans.append(loadedMember(`Span ${spanName(spans.children.length)}`, values));
}

function loadedMember(legend, values) {
  const fieldset = byId("span").content.firstElementChild.cloneNode(true);
  fieldset.querySelector("legend").textContent = legend;
  for (const [name, value] of Object.entries(values)) fieldset.querySelector(`[name=${name}]`).value = value;
  return fieldset;
}

function isValid(form) {
  for (const { elements } of form.querySelectorAll("fieldset")) if (elements.at) elements.at.max = elements.size.value;
  const field = form.querySelector("input:invalid");
  const where = field && `${field.closest("fieldset").querySelector("legend").textContent}, ${field.labels[0].textContent.trim()}`;
  form.querySelector(".form-fault").textContent = field ? `${where}: ${field.validationMessage}` : "";
  return !field;
}

function read(fieldset) {
  const value = (field) => (field.type !== "number" ? field.value : field.value === "" ? null : field.valueAsNumber);
  return Object.fromEntries([...fieldset.elements].map((field) => [field.name, value(field)]));
}

const spanName = (i) => NODES.slice(i, i + 2);
const tidy = (number) => Number(number.toPrecision(12)); // 0.1 + 0.2
const map = (pairs) => `{${pairs.map(([key, value]) => `${key}: ${value}`).join(", ")}}`;
const rigidity = ({ stiffness }) => `{EI: ${stiffness === 1 ? "" : stiffness}EI}`;

function memberLoads(name, { size, udl, point, at }) {
  return [udl && `{udl: ${udl}, member: ${name}}`, point && `{point: ${point}, member: ${name}, at: ${at ?? size / 2}}`];
}

function problemText(lines, loads) {
  const listed = loads.filter(Boolean).map((load) => `  - ${load}`);
  return [...lines, listed.length && "loads:", ...listed].filter(Boolean).join("\n") + "\n";
}

function beamText(form) {
  const members = [...spans.children].map(read);
  const positions = members.reduce((xs, { size }) => [...xs, tidy(xs.at(-1) + size)], [0]);
  const kinds = [form.elements.left.value, ...members.slice(1).map(() => "roller"), form.elements.right.value];
  // With a free left end, something else has to hold the beam along its length.
  if (!kinds[0] && !kinds.includes("fixed") && kinds[1]) kinds[1] = "pin";
  const lines = [
    `title: ${members.length > 1 ? `Beam of ${members.length} spans` : "Beam of one span"}`,
    "structure: beam",
    `nodes: ${map(positions.map((x, i) => [NODES[i], x]))}`,
    members.some(({ stiffness }) => stiffness !== 1) && `members: ${map(members.map((m, i) => [spanName(i), rigidity(m)]))}`,
    `supports: ${map(kinds.map((kind, i) => [NODES[i], kind]).filter(([, kind]) => kind))}`,
  ];
  return problemText(lines, members.flatMap((member, i) => memberLoads(spanName(i), member)));
}

function portalText(form) {
  const [left, beam, right] = ["left", "beam", "right"].map((name) => read(form.elements[name]));
  const [top, foot] = [left.size, tidy(left.size - right.size)];
  const lines = [
    "title: Portal frame",
    "structure: frame",
    `nodes: {A: [0, 0], B: [0, ${top}], C: [${beam.size}, ${top}], D: [${beam.size}, ${foot}]}`,
    `members: {AB: ${rigidity(left)}, BC: ${rigidity(beam)}, CD: ${rigidity(right)}}`,
    `supports: {A: ${left.foot}, D: ${right.foot}}`,
  ];
  return problemText(lines, [
    ...memberLoads("BC", beam),
    left.push && `{point: ${left.push}, node: B, direction: right}`,
    left.wind && `{udl: ${left.wind}, member: AB, direction: right}`,
  ]);
}
