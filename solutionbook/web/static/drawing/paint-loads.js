// Loads as arrows, in px with y down.

import { across, between, distance, dot, minus, plus, svg, through, unit } from "./svg.js";

const FORCE = 40; // px, the length of its arrow
const BAND = 22; // px, the height of a spread load
const WAYS = { down: [0, 1], "-y": [0, 1], up: [0, -1], y: [0, -1], left: [-1, 0], "-x": [-1, 0], right: [1, 0], x: [1, 0] };
const PAINTERS = { point: force, udl: band, linear: band, moment: couple };

export function paintLoads(view, selection) {
  const bands = []; // where one is drawn already, so that the next stands on it
  return view.outline.loads.map((load, index) => {
    const places = load.places.map((place) => place.map((at) => view.toScreen(at)));
    const shapes = places.flatMap(([start, end]) => (PAINTERS[load.kind] ?? words)(load, start, end, bands));
    return svg("g", { class: `load${selection?.load === index ? " selected" : ""}`, "data-part": `load ${index}` }, ...shapes);
  });
}

const sizeOf = (load) => load.fields[load.kind] ?? "";
const label = (text, [x, y]) => svg("text", { x, y: y + 4 }, text.slice(0, 18));
const strokes = (d) => [svg("path", { d }), svg("path", { d, class: "grip" })];

function direction(load, start, end) {
  const word = load.fields.direction ?? "down";
  if (Object.hasOwn(WAYS, word)) return WAYS[word];
  if (word === "normal" && distance(start, end)) return across(unit(minus(end, start)));
  const angle = (Number.parseFloat(word) * Math.PI) / 180;
  return Number.isNaN(angle) ? WAYS.down : [Math.cos(angle), -Math.sin(angle)];
}

function arrow(tip, way, length) {
  if (length < 5) return "";
  const barb = (side) => plus(plus(tip, way, -7), across(way), 3 * side);
  return through(plus(tip, way, -length), tip) + through(barb(1), tip, barb(-1));
}

function force(load, start, end) {
  const way = direction(load, start, end);
  const tip = plus(between(start, end), way, -4);
  const text = way[1] ? plus(tip, way, -FORCE - 9) : plus(plus(tip, way, -FORCE + 8), [0, -11]);
  return [...strokes(arrow(tip, way, FORCE)), label(sizeOf(load), text)];
}

function band(load, start, end, bands) {
  const way = direction(load, start, end);
  const sizes = load.kind === "linear" ? sizeOf(load).split(",").map((size) => Math.abs(Number.parseFloat(size))) : [];
  const [first, last] = [0, 1].map((i) => (Number.isNaN(sizes[i] ?? NaN) ? Math.max(...sizes.filter(Boolean), 1) : sizes[i]));
  const height = (share) => (BAND * (first + (last - first) * share)) / (Math.max(first, last) || 1);
  const under = bands.filter((other) => dot(other.way, way) > 0.9 && overlap(other, start, end)).length;
  bands.push({ start, end, way });
  const foot = (share) => plus(between(start, end, share), way, -4 - under * (BAND + 16));
  const count = Math.max(2, Math.round(distance(start, end) / 16));
  const arrows = Array.from({ length: count + 1 }, (_, i) => arrow(foot(i / count), way, height(i / count)));
  const top = (share) => plus(foot(share), way, -height(share));
  const text = plus(top(0.3), way, way[1] ? -9 : -16);
  return [...strokes(arrows.join("") + through(top(0), top(1))), label(sizeOf(load), text)];
}

function overlap(other, start, end) {
  const along = unit(minus(end, start));
  const offsets = [other.start, other.end].map((at) => minus(at, start));
  const reach = offsets.map((offset) => dot(offset, along));
  const inLine = offsets.every((offset) => Math.abs(dot(offset, across(along))) < 1);
  return inLine && Math.max(...reach) > 1 && Math.min(...reach) < distance(start, end) - 1;
}

function couple(load, start, end) {
  const at = between(start, end);
  const turn = load.fields.direction === "cw" ? 1 : -1;
  const [tail, tip] = [plus(at, [-16 * turn, 6]), plus(at, [16 * turn, 6])];
  const arc = `M${tail}A17 17 0 1 ${turn > 0 ? 1 : 0} ${tip}`;
  return [...strokes(arc + arrow(tip, unit([-0.2 * turn, 1]), 5)), label(sizeOf(load), plus(at, [0, -27]))];
}

function words(load, start, end) {
  return [label(`${load.kind} ${sizeOf(load)}`, plus(between(start, end), [0, 36]))];
}
