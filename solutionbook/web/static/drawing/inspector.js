// The fields of whatever is selected, and a menu by which to select it without pointing.

import { byId, element } from "../elements.js";
import { box, button, menu, showFields } from "./fields.js";

const SUPPORTS = { "": "none", fixed: "fixed", pin: "pin", roller: "roller", wall: "roller on a wall", guided: "guided", spring: "spring" };
const WAYS = { "": "down", up: "up", left: "left", right: "right", normal: "at right angles" };
const TURNS = { cw: "clockwise", ccw: "counterclockwise" };
const LOADS = { point: "Force", udl: "Uniform load", linear: "Varying load", moment: "Couple", settlement: "Settlement" };
const loadName = ({ kind }) => LOADS[kind] ?? `${kind[0]?.toUpperCase() ?? "Load"}${kind.slice(1)}`;

// A selection is one of `{ node }`, `{ member }`, `{ load }` and `{ dimension }`. As a part it is `load 2`.
export function selectionOf(part) {
  const [kind, name] = part.split(" ");
  if (kind === "load") return { load: Number(name) };
  return kind ? { [kind === "support" ? "node" : kind]: name } : null;
}

export function showInspector(outline, selection, edit) {
  const group = (label, options) => element("optgroup", { label }, ...options.map(([part, words]) => new Option(words, part)));
  const dimensions = outline.dimensions.flatMap((chain, axis) =>
    chain.map(({ typed }, index) => [`dimension ${axis},${index}`, `${axis ? "Height" : "Width"} ${index + 1}: ${typed}`]));
  byId("part").replaceChildren(
    new Option("Nothing", ""),
    group("Nodes", outline.nodes.map(({ name }) => [`node ${name}`, `Node ${name}`])),
    group("Members", outline.members.map(({ name }) => [`member ${name}`, `Member ${name}`])),
    group("Loads", outline.loads.map((load, i) => [`load ${i}`, `${loadName(load)}: ${load.fields[load.kind] ?? ""}`])),
    group("Dimensions", dimensions),
  );
  const fields = fieldsOf(outline, selection ?? {}, edit);
  byId("part").value = fields.length ? Object.entries(selection)[0].join(" ") : "";
  showFields(byId("part-fields"), fields);
}

function fieldsOf(outline, selection, edit) {
  const node = outline.nodes.find(({ name }) => name === selection.node);
  const member = outline.members.find(({ name }) => name === selection.member);
  const load = outline.loads[selection.load];
  const [axis, index] = (selection.dimension ?? "").split(",").map(Number);
  const dimension = outline.dimensions[axis]?.[index];
  const remove = (what) => button("delete", "Delete", () => edit({ tool: "delete", ...what }));
  if (node) return [...nodeFields(outline, node, edit), remove({ node: node.name })];
  if (member) return [...memberFields(outline, member, edit), remove({ nodes: member.nodes })];
  if (load) return [...loadFields(outline, load, selection.load, edit), remove({ load: selection.load })];
  if (!dimension) return [];
  const change = (value) => edit({ tool: "dimension", axis, index, value });
  return [box(`dimension ${axis} ${index}`, `Length (${outline.settings.length})`, dimension.typed, change)];
}

function nodeFields({ kind, settings }, { name, at, typed, support, hinge }, edit) {
  const axes = kind === "beam" ? ["x"] : ["x", "y"];
  const fields = axes.map((axis, i) =>
    box(`${axis} ${name}`, `${axis} (${settings.length})`, typed[i], (value) => edit({ tool: "coordinate", node: name, axis: i, value })));
  if (kind === "cable") return fields;
  const held = support?.angle === "90" ? "wall" : (support?.kind ?? "");
  fields.push(menu("support", "Support", held, SUPPORTS, (value) => edit({ tool: "support", at, kind: value })));
  if (support?.typed.startsWith("{")) {
    fields.push(box(`held ${name}`, "Its values", support.typed, (value) => edit({ tool: "support-field", node: name, value })));
  }
  if (kind !== "truss") fields.push(menu("hinge", "Joint", hinge ? "hinge" : "", { "": "rigid", hinge: "hinge" }, () => edit({ tool: "hinge", at })));
  return fields;
}

function memberFields({ kind }, { name, nodes, fields }, edit) {
  const change = (key) => (value) => edit({ tool: "member-field", nodes, key, value });
  const text = (key, placeholder) => box(`${key} ${name}`, key, fields[key] ?? "", change(key), placeholder);
  const given = Object.keys(fields).filter((key) => !["EI", "EA", "Mp", "type", "hinge"].includes(key)).map((key) => text(key));
  if (kind === "truss") return [text("EA", "as the others"), ...given];
  const hinges = { "": "none", [nodes[0]]: `at ${nodes[0]}`, [nodes[1]]: `at ${nodes[1]}`, [nodes.join(", ")]: "at both ends" };
  const type = menu("type", "It is", fields.type ?? "", { "": "a beam or column", bar: "a pin-ended bar" }, change("type"));
  return [
    text("EI", "as the others"), text("EA", "as the others"), text("Mp", "as the others"), ...given,
    menu("hinge", "End hinges", fields.hinge ?? "", hinges, change("hinge")),
    ...(kind === "frame" ? [type] : []),
  ];
}

function loadFields({ settings: { force, length } }, load, index, edit) {
  const { kind, fields, keys } = load;
  const change = (key) => (value) => edit({ tool: "load-field", load: index, key, value });
  const unit = { point: force, udl: `${force}/${length}`, linear: `${force}/${length}`, moment: `${force}·${length}` }[kind];
  const origin = fields.member ? "from the first node" : "along x";
  const labels = {
    [kind]: unit ? `${kind === "linear" ? "Sizes at its ends" : "Size"} (${unit})` : "Size",
    node: "On node", member: "On member", at: `At (${length} ${origin})`, from: `From (${length})`, to: `To (${length})`,
  };
  const shown = (key) => key in fields || key === "direction" || (["from", "to"].includes(key) && kind !== "point");
  return keys.filter(shown).map((key) => {
    if (key !== "direction") return box(`${key} ${index}`, labels[key] ?? key, fields[key] ?? "", change(key));
    const ways = kind === "moment" || kind === "rotation" ? TURNS : WAYS;
    return menu("direction", "Direction", (fields.direction ?? "").replace(/^down$/, ""), ways, change(key));
  });
}
