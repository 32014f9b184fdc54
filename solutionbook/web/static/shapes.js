// Shapes to start from. Each has a few fields, and writes a whole problem in kN and m.

const LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
const ENDS = { fixed: "fixed", pin: "pinned", roller: "on a roller", free: "free" };
const FEET = { fixed: "fixed", pin: "pinned" };

const size = (label, value) => ({ label, value, min: 0.001, step: "any" });
const force = (label, value) => ({ label, value, step: "any" });
const count = (label, value, min, max, step = 1) => ({ label, value, min, max, step });
const choice = (label, value, options) => ({ label, value, options });

const tidy = (number) => Number(number.toPrecision(12)); // 0.1 + 0.2
const range = (length) => Array.from({ length }, (_, i) => i);
const point = (x, y) => `[${tidy(x)}, ${tidy(y)}]`;
const map = (pairs) => `{${pairs.map(([key, value]) => `${key}: ${value}`).join(", ")}}`;
const list = (items) => `[${items.join(", ")}]`;

function problem(title, structure, sections, loads = []) {
  const lines = Object.entries({ title, structure, ...sections }).filter(([, value]) => value);
  const listed = loads.filter(Boolean).map((load) => `  - ${load}\n`).join("");
  return lines.map(([key, value]) => `${key}: ${value}\n`).join("") + (listed && `loads:\n${listed}`);
}

function beam({ spans, span, left, right, udl }) {
  const names = range(spans + 1).map((i) => LETTERS[i]);
  const kinds = [left, ...range(spans - 1).map(() => "roller"), right];
  if (left === "free" && right !== "fixed") kinds[1] = kinds[1].replace("roller", "pin"); // to hold it along its length
  const supports = map(names.map((name, i) => [name, kinds[i]]).filter(([, kind]) => kind !== "free"));
  const nodes = map(names.map((name, i) => [name, tidy(i * span)]));
  const loads = range(spans).map((i) => udl && `{udl: ${udl}, member: ${names[i]}${names[i + 1]}}`);
  return problem(spans > 1 ? `Beam of ${spans} spans` : "Beam of one span", "beam", { nodes, supports }, loads);
}

function portal({ span, height, feet, udl, push }) {
  const nodes = map([["A", point(0, 0)], ["B", point(0, height)], ["C", point(span, height)], ["D", point(span, 0)]]);
  const sections = { nodes, members: "[AB, BC, CD]", supports: `{A: ${feet}, D: ${feet}}` };
  const loads = [udl && `{udl: ${udl}, member: BC}`, push && `{point: ${push}, node: B, direction: right}`];
  return problem("Portal frame", "frame", sections, loads);
}

function gable({ span, height, rise, feet, udl }) {
  const points = [point(0, 0), point(0, height), point(span / 2, height + rise), point(span, height), point(span, 0)];
  const nodes = map(points.map((at, i) => [LETTERS[i], at]));
  const sections = { nodes, members: "[AB, BC, CD, DE]", supports: `{A: ${feet}, E: ${feet}}` };
  return problem("Gable frame", "frame", sections, [udl && `{udl: ${udl}, member: [BC, CD], per: projection}`]);
}

function building({ bays, storeys, span, height, feet, udl, push }) {
  const name = (line, level) => `${LETTERS[line]}${level}`;
  const lines = range(bays + 1);
  const floors = range(storeys).map((i) => i + 1);
  const nodes = [0, ...floors].flatMap((level) => lines.map((i) => [name(i, level), point(i * span, level * height)]));
  const columns = floors.flatMap((level) => lines.map((i) => `${name(i, level - 1)}-${name(i, level)}`));
  const beams = floors.flatMap((level) => range(bays).map((i) => `${name(i, level)}-${name(i + 1, level)}`));
  const sections = { nodes: map(nodes), members: list([...columns, ...beams]), supports: map(lines.map((i) => [name(i, 0), feet])) };
  const loads = floors.flatMap((level) => [
    udl && `{udl: ${udl}, member: ${name(0, level)}-${name(bays, level)}}`,
    push && `{point: ${push}, node: ${name(0, level)}, direction: right}`,
  ]);
  return problem("Building frame", "frame", sections, loads);
}

// The lower chord has the first letters, and the upper chord the next.
function truss(title, { panels, span, height, load }, upperAt, web) {
  const lower = range(panels + 1).map((i) => LETTERS[i]);
  const upper = upperAt.map((_, i) => LETTERS[panels + 1 + i]);
  const nodes = [...lower.map((name, i) => [name, point(i * span, 0)]), ...upper.map((name, i) => [name, point(upperAt[i] * span, height)])];
  const chord = (names) => names.slice(1).map((name, i) => names[i] + name);
  const members = list([...chord(lower), ...chord(upper), ...web(lower, upper)]);
  const sections = { nodes: map(nodes), members, supports: `{A: pin, ${lower.at(-1)}: roller}` };
  return problem(title, "truss", sections, lower.slice(1, -1).map((name) => load && `{point: ${load}, node: ${name}}`));
}

function pratt(fields) {
  const web = (lower, upper) => [
    lower[0] + upper[0],
    ...upper.map((name, i) => lower[i + 1] + name),
    // Each diagonal falls towards midspan.
    ...range(upper.length - 1).map((i) => (i + 1 < fields.panels / 2 ? upper[i] + lower[i + 2] : lower[i + 1] + upper[i + 1])),
    upper.at(-1) + lower.at(-1),
  ];
  return truss("Pratt truss", fields, range(fields.panels - 1).map((i) => i + 1), web);
}

function warren(fields) {
  const web = (lower, upper) => upper.flatMap((name, i) => [lower[i] + name, name + lower[i + 1]]);
  return truss("Warren truss", fields, range(fields.panels).map((i) => i + 0.5), web);
}

function arch({ span, rise, kind, shape, udl, load }) {
  const nodes = map([["A", point(0, 0)], ["C", point(span / 2, rise)], ["B", point(span, 0)]]);
  const foot = kind === "Fixed" ? "fixed" : "pin";
  const sections = { nodes, shape, supports: `{A: ${foot}, B: ${foot}}`, hinges: kind === "Three-hinged" && "[C]" };
  return problem(`${kind} arch`, "arch", sections, [udl && `{udl: ${udl}}`, load && `{point: ${load}, at: ${tidy(span / 4)}}`]);
}

function cable({ span, sag, drop, udl }) {
  const nodes = map([["A", point(0, 0)], ["B", point(span, -drop)]]);
  return problem("Cable", "cable", { nodes, sag }, [udl && `{udl: ${udl}}`]);
}

const uniform = (value) => force("Load (kN/m)", value);
const frameFields = { span: size("Span (m)", 6), height: size("Height (m)", 4), feet: choice("Feet", "fixed", FEET) };
const trussFields = { span: size("Panel (m)", 4), height: size("Height (m)", 3), load: force("At each joint (kN)", 20) };
const ARCHES = { "Three-hinged": "three", "Two-hinged": "two", Fixed: "none" };

export const SHAPES = {
  "Continuous beam": {
    write: beam,
    fields: {
      spans: count("Spans", 2, 1, 25), span: size("Each span (m)", 5), udl: uniform(20),
      left: choice("Left end", "fixed", ENDS), right: choice("Right end", "roller", ENDS),
    },
  },
  "Portal frame": { write: portal, fields: { ...frameFields, udl: uniform(20), push: force("Push at top (kN)", 15) } },
  "Gable frame": { write: gable, fields: { ...frameFields, span: size("Span (m)", 8), rise: size("Rise (m)", 3), udl: uniform(10) } },
  "Building frame": {
    write: building,
    fields: {
      bays: count("Bays", 2, 1, 6), storeys: count("Storeys", 2, 1, 9), ...frameFields, height: size("Storey (m)", 3),
      udl: uniform(0), push: force("At each floor (kN)", 20),
    },
  },
  "Pratt truss": { write: pratt, fields: { panels: count("Panels", 4, 2, 12, 2), ...trussFields } },
  "Warren truss": { write: warren, fields: { panels: count("Panels", 3, 2, 12), ...trussFields } },
  Arch: {
    write: arch,
    fields: {
      span: size("Span (m)", 20), rise: size("Rise (m)", 4), kind: choice("Hinges", "Three-hinged", ARCHES),
      shape: choice("Axis", "parabola", { parabola: "parabola", circle: "circle" }),
      udl: uniform(0), load: force("At quarter span (kN)", 40),
    },
  },
  Cable: {
    write: cable,
    fields: { span: size("Span (m)", 40), sag: size("Sag (m)", 4), drop: force("Right end lower by (m)", 0), udl: uniform(10) },
  },
  "Empty grid": { write: () => "title: My structure\nstructure: beam\n", fields: {} },
};
