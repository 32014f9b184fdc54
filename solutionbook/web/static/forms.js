// The form of the chosen shape. It rewrites the whole text, so it closes once the problem is edited in another way.

import { byId, element } from "./elements.js";
import { SHAPES } from "./shapes.js";

const menu = byId("shapes");
const form = byId("shape");

// `replace` is given the first text that a form writes after it opens, and `edit` each later one.
export function startForms(replace, edit) {
  menu.append(...Object.keys(SHAPES).map((name) => new Option(name)));
  menu.onchange = () => {
    const shape = SHAPES[menu.value];
    if (!shape) return closeForms();
    byId("shape-fields").replaceChildren(...Object.entries(shape.fields).map(field));
    form.hidden = !Object.keys(shape.fields).length;
    form.oninput = () => isValid() && edit(shape.write(values()));
    isValid();
    replace(shape.write(values()));
  };
  form.onsubmit = (event) => event.preventDefault();
}

export function closeForms() {
  form.hidden = true;
  menu.value = "";
}

function field([name, { label, value, options, ...limits }]) {
  const input = options
    ? element("select", { name }, ...Object.entries(options).map(([key, words]) => new Option(words, key)))
    : element("input", { name, type: "number", required: "min" in limits, ...limits });
  input.value = value;
  return element("label", {}, `${label} `, input);
}

function isValid() {
  const input = form.querySelector("input:invalid");
  byId("shape-fault").textContent = input ? `${input.labels[0].textContent.trim()}: ${input.validationMessage}` : "";
  return !input;
}

function values() {
  const value = (input) => (input.type === "number" ? input.valueAsNumber || 0 : input.value);
  return Object.fromEntries([...form.elements].map((input) => [input.name, value(input)]));
}
