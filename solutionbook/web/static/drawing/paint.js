// The outline as SVG, in px with y down. Loads and dimensions carry `data-part`, by which a tap finds them.

import { paintLoads } from "./paint-loads.js";
import { across, between, minus, plus, svg, through, unit } from "./svg.js";

const SWING = 16; // px that a mechanism is shown to move
const MOST_GRID_LINES = 200;
const HATCH = "M-14 0h28M-10 0l-5 6M-4 0l-5 6M2 0l-5 6M8 0l-5 6M14 0l-5 6";
// Each stands below a node at the origin.
const SUPPORTS = {
  fixed: () => [ground(0)],
  pin: () => [svg("path", { d: "M0 0l-9 15h18z" }), ground(15)],
  roller: () => [svg("path", { d: "M0 0l-8 12h16z" }), wheel(-4), wheel(4), ground(18)],
  guided: () => [svg("path", { d: "M-10 0h20" }), svg("g", { transform: "translate(0 -11)" }, wheel(-4), wheel(4)), ground(7)],
  spring: () => [svg("path", { d: "M0 0v4l5 2l-10 4l10 4l-5 2v4", class: "open" }), ground(20)],
  free: () => [],
  other: () => [svg("path", { d: "M-7 2h14v12h-14z" }), ground(14)],
};
const ground = (depth) => svg("path", { d: HATCH, transform: `translate(0 ${depth})` });
const wheel = (cx) => svg("circle", { cx, cy: 15, r: 2.6 });
const chosen = (selection, kind, name) => (selection?.[kind] === name ? " selected" : "");

export function paint(view, selection) {
  const { nodes, members, curve } = view.outline;
  return [
    grid(view),
    ...dimensions(view, selection),
    svg("path", { class: "member", d: curve.length ? through(...curve.map((at) => view.toScreen(at))) : "" }),
    ...nodes.filter(({ support }) => support).map((node) => support(view, node)),
    ...members.map((each) => member(view, each, selection)),
    ...paintLoads(view, selection),
    ...mechanism(view),
    ...nodes.map((each) => node(view, each, selection)),
  ];
}

function grid(view) {
  const [low, high] = [view.fromScreen([0, view.size[1]]), view.fromScreen([view.size[0], 0])];
  const lines = (axis) => {
    const step = view.step(axis);
    const first = Math.ceil(low[axis] / step);
    const length = Math.floor(high[axis] / step) - first + 1;
    return length > MOST_GRID_LINES ? [] : Array.from({ length }, (_, i) => view.toScreen([(first + i) * step, (first + i) * step])[axis]);
  };
  const strokes = [...lines(0).map((x) => `M${x} 0V${view.size[1]}`), ...lines(1).map((y) => `M0 ${y}H${view.size[0]}`)];
  return svg("path", { class: "grid", d: strokes.join("") });
}

// Along the bottom and the left edge, so that they never cover the structure.
function dimensions(view, selection) {
  return view.outline.dimensions.flatMap((chain, axis) => chain.map(({ from, to, typed }, index) => {
    const place = (size) => (axis ? [26, view.toScreen([0, size])[1]] : [view.toScreen([size, 0])[0], view.size[1] - 8]);
    const [start, end] = [place(from), place(to)];
    const tick = (at) => through(plus(at, [-3, 3]), plus(at, [3, -3]));
    const label = axis ? `translate(${plus(between(start, end), [-7, 0])}) rotate(-90)` : `translate(${plus(between(start, end), [0, -7])})`;
    const part = `${axis},${index}`;
    return svg("g", { class: `dimension${chosen(selection, "dimension", part)}`, "data-part": `dimension ${part}` },
      svg("path", { d: through(start, end) + tick(start) + tick(end) }),
      svg("g", { transform: label }, svg("rect", { x: -18, y: -19, width: 36, height: 28 }), svg("text", {}, typed.slice(0, 12))),
    );
  }));
}

// The way out of a node that is furthest from its members.
function away(view, { name, at }) {
  const others = view.outline.members.filter(({ nodes }) => nodes.includes(name)).flatMap((each) => view.ends(each));
  const sum = others.reduce((total, other) => plus(total, unit(minus(view.toScreen(at), view.toScreen(other)))), [0, 0]);
  return Math.hypot(...sum) < 0.3 ? [0, 1] : unit(sum);
}

function support(view, each) {
  const { kind, angle } = each.support;
  const [x, y] = away(view, each);
  const facing = Math.abs(x) > Math.abs(y) ? -90 * Math.sign(x) : y < 0 ? 180 : 0;
  const turn = kind === "fixed" || kind === "guided" ? facing : -Number(angle) || 0;
  const transform = `translate(${view.toScreen(each.at)}) rotate(${turn})`;
  const part = { class: "support", transform, "data-part": `support ${each.name}` };
  return svg("g", part, ...(Object.hasOwn(SUPPORTS, kind) ? SUPPORTS[kind] : SUPPORTS.other)());
}

function member(view, each, selection) {
  const [start, end] = view.ends(each).map((at) => view.toScreen(at));
  const along = unit(minus(end, start));
  const bar = view.outline.kind === "truss" || each.fields.type === "bar";
  const rigidity = each.fields.EI ?? each.fields.EA ?? each.fields.I ?? "";
  const [x, y] = plus(between(start, end), across(along), 14);
  const hinges = each.nodes.flatMap((name, i) => {
    const [cx, cy] = plus([start, end][i], along, i ? -9 : 9);
    return (each.fields.hinge ?? "").split(/[, ]+/).includes(name) ? [svg("circle", { class: "hinge", cx, cy, r: 4 })] : [];
  });
  return svg("g", {},
    svg("path", { class: `member${bar ? " bar" : ""}${chosen(selection, "member", each.name)}`, d: through(start, end) }),
    svg("text", { class: "rigidity", x, y: y + 4 }, rigidity.slice(0, 14)),
    ...hinges,
  );
}

function node(view, each, selection) {
  const [cx, cy] = view.toScreen(each.at);
  const pinned = each.hinge || view.outline.kind === "truss";
  const outward = away(view, each)[0] > 0.3 ? 1 : -1;
  // On a beam the loads are above, so the name goes below, beside any support.
  const flat = view.outline.kind === "beam";
  const side = flat && each.support?.kind === "fixed" ? -outward : outward;
  const [x, y] = each.support ? [cx + (flat ? 19 : 14) * side, cy + (flat ? 16 : -8)] : [cx + 14 * side, cy + 17];
  return svg("g", { class: `node${chosen(selection, "node", each.name)}`, "data-node": each.name },
    svg("circle", { class: pinned ? "hinge" : "", cx, cy, r: pinned ? 5 : 3.5 }),
    svg("text", { x, y }, each.name),
  );
}

// An unstable structure swings to and fro in the way that nothing resists.
function mechanism(view) {
  const moves = view.outline.mechanism;
  if (!moves) return [];
  const moved = (name, size) => plus(view.toScreen(view.nodeAt(name)), [moves[name][0], -moves[name][1]], size);
  const shape = (size) => view.outline.members.map(({ nodes }) => through(...nodes.map((name) => moved(name, size)))).join("");
  const values = [SWING, -SWING, SWING].map(shape).join(";");
  const still = matchMedia("(prefers-reduced-motion: reduce)").matches;
  const swing = still ? [] : [svg("animate", { attributeName: "d", values, dur: "2.4s", repeatCount: 5 })];
  return [svg("path", { class: "mechanism", d: shape(SWING) }, ...swing)];
}
