// Controls for the keys of a problem that are not drawn.

import { byId } from "../elements.js";
import { box, menu, showFields } from "./fields.js";

const same = (...words) => Object.fromEntries(words.map((word) => [word, word]));
const STRUCTURES = same("beam", "frame", "truss");
const FORCES = same("kN", "N", "MN", "kip", "lb", "kgf", "t");
const LENGTHS = same("m", "mm", "cm", "ft", "in");
const SENSES = { "": "counterclockwise", cw: "clockwise" };
const DETAILS = { brief: "brief", "": "normal", full: "full" };
const DEFAULTS = { convention: "ccw", detail: "normal" };

export function showSettings({ settings, offers }, edit) {
  const change = (key) => (value) => edit({ tool: "setting", key, value });
  const pick = (key, label, options) => menu(key, label, settings[key] === DEFAULTS[key] ? "" : settings[key], options, change(key));
  const text = (key, label, placeholder) => box(key, label, settings[key], change(key), placeholder);
  // A list of names can be typed, or added to from a menu that says what each means.
  const names = (key, label, placeholder, offer) => {
    const listed = settings[key].split(",").map((name) => name.trim()).filter(Boolean);
    const others = offers[key].filter(({ name }) => !listed.includes(name));
    const options = Object.fromEntries([["", "Choose…"], ...others.map(({ name, meaning }) => [name, `${meaning} (${name})`])]);
    return [text(key, label, placeholder), menu(`add ${key}`, offer, "", options, (name) => change(key)([...listed, name].join(", ")))];
  };
  showFields(byId("setting-fields"), [
    ...names("find", "Find", "forces and diagrams", "Also find"),
    ...names("redundants", "Redundants", "chosen for you", "Add a redundant"),
    pick("detail", "Depth of the working", DETAILS),
    pick("convention", "Positive moments turn", SENSES),
    pick("force", "Unit of force", FORCES),
    pick("length", "Unit of length", LENGTHS),
    pick("structure", "Structure", STRUCTURES),
    text("symbols", "Letters", "such as w, L"),
    text("title", "Title"),
    ...(settings.statement ? [text("statement", "The question in words")] : []),
  ]);
}
