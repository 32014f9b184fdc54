// Labelled boxes and menus that hand on their value when it changes.

import { element } from "../elements.js";

export function box(name, label, value, change, placeholder = "") {
  const input = element("input", { name, type: "text", value, placeholder, spellcheck: false, autocapitalize: "off" });
  input.dataset.shown = value;
  input.onchange = () => change((input.dataset.shown = input.value));
  return element("label", {}, `${label} `, input);
}

// `options` maps each value to its words. A value of the text's own that is not among them is offered too.
export function menu(name, label, value, options, change) {
  const entries = Object.entries(Object.hasOwn(options, value) ? options : { ...options, [value]: value });
  const select = element("select", { name }, ...entries.map(([key, words]) => new Option(words, key)));
  select.dataset.shown = select.value = value;
  select.onchange = () => change((select.dataset.shown = select.value));
  return element("label", {}, `${label} `, select);
}

export function button(name, words, onclick) {
  return element("button", { name, type: "button", onclick }, words);
}

// New fields in place of the old. One that is being typed in stays, and the focus stays where it is.
export function showFields(parent, fields) {
  const active = parent.contains(document.activeElement) ? document.activeElement : null;
  const twin = active && fields.find((field) => (field.control ?? field).name === active.name);
  if (twin && active.type === "text") {
    if (active.value === active.dataset.shown && active.value !== twin.control.value) {
      active.dataset.shown = active.value = twin.control.value;
    }
    const kept = active.closest("label");
    [...parent.children].filter((child) => child !== kept).forEach((child) => child.remove());
    kept.before(...fields.slice(0, fields.indexOf(twin)));
    kept.after(...fields.slice(fields.indexOf(twin) + 1));
    return;
  }
  parent.replaceChildren(...fields);
  (twin?.control ?? twin)?.focus();
}
