// Shows one step at a time, checks its boxes, and keeps the student's place across a reload.
const source = document.getElementById("problem");
const problem = JSON.parse(source.textContent);
const sections = [...document.querySelectorAll("section.practice")];
const again = document.getElementById("again");
const KEY = `solutionbook-practice-${source.dataset.key}`;
const fresh = () => ({ reached: 0, typed: {}, checked: {}, shown: {}, unaided: {} });
const inputsOf = (part) => [...part.querySelectorAll("input")];
let progress = stored();

// Storage may be refused, as in a private window or a sandboxed frame. The page then works until it is closed.
function stored() {
  try {
    return { ...fresh(), ...JSON.parse(localStorage.getItem(KEY)) };
  } catch {
    return fresh();
  }
}

function store() {
  try {
    localStorage.setItem(KEY, JSON.stringify(progress));
  } catch {}
}

// The value without an arrow or a word after it, and whether that names the negative sense.
function withoutSense(text, senses) {
  for (const [side, words] of senses.entries()) {
    const spellings = words.map((word) => word.replace(/[()+]/g, "\\$&")).join("|");
    const match = text.match(new RegExp(`\\(?(?:(?<![a-z-])|(?=\\W))(?:${spellings})\\)?$`, "i"));
    if (match) return [text.slice(0, match.index).trim(), side === 1];
  }
  return [text, false];
}

// For each sample of the letters, at each station. A sense turns a value, unless it has its own minus.
function valuesOf(typed, box) {
  const [text, backwards] = withoutSense(typed, box.senses);
  return problem.samples.map((letters) => problem.stations.map((x) => {
    const value = evaluate(text, { ...letters, [problem.x]: x }, problem.units, box.dimension);
    return backwards ? -Math.abs(value) : value;
  }));
}

// How far a value may be from what was worked out, as a share of itself, going by the figures written.
function roundingOf(text) {
  const figures = (text.match(/\d*\.\d+|\d{3,}/g) || []).map((number) => Number(number.replace(".", ""))).filter(Boolean);
  return 0.0005 + Math.min(figures.length ? 0.5 / Math.min(...figures) : 0.003, 0.005);
}

// A value that does not vary with x is given once for each sample.
function isWithin(values, expected, allowed) {
  return values.every((row, i) => row.every(
    (value, j) => Math.abs(value - (expected[i][j] ?? expected[i][0])) <= allowed[i] * (1 + 1e-9),
  ));
}

function judge(typed, box) {
  const text = typed.split("#")[0].split("=").pop().trim();
  if (!text) return ["", ""];
  let values;
  try {
    values = valuesOf(text, box);
  } catch (error) {
    if (error instanceof Unreadable) return ["unread", error.message];
    throw error;
  }
  const right = box.right.find((form) => isWithin(values, form.values, form.allowed));
  if (right) return ["right", right.words];
  const near = values.map((row) => roundingOf(text) * Math.max(...row.map(Math.abs)));
  const slip = box.slips.find(([worked]) => isWithin(values, worked, near));
  if (slip) return ["wrong", problem.hints[slip[1]]];
  const opposite = values.map((row) => row.map((value) => -value));
  const [ours] = box.right;
  return ["wrong", isWithin(opposite, ours.values, ours.allowed) ? "The size is right, but not the sign." : "Not right yet."];
}

function showMarks(section) {
  const inputs = inputsOf(section);
  const statuses = inputs.map((input) => {
    const name = input.dataset.box;
    const [status, words] = progress.checked[name] ? judge(input.value, problem.boxes[name]) : ["", ""];
    input.parentElement.className = `box ${status}`;
    input.parentElement.querySelector(".said").textContent = words;
    input.setAttribute("aria-invalid", status === "wrong" || status === "unread");
    return status;
  });
  const right = statuses.filter((status) => status === "right").length;
  const score = section.querySelector(".score");
  if (score) score.textContent = statuses.some(Boolean) ? `${right} of ${inputs.length} right.` : "";
  return statuses;
}

function showProgress() {
  sections.forEach((section, index) => {
    section.hidden = index > progress.reached;
    const next = section.querySelector(".next");
    if (next) next.hidden = index !== progress.reached || (inputsOf(section).length > 0 && !progress.shown[index]);
  });
  again.hidden = !progress.reached && !Object.keys(progress.typed).length;
  const [unaided, all] = [progress.unaided, problem.boxes].map((names) => Object.keys(names).length);
  document.getElementById("total").textContent = all ? `You had ${unaided} of ${all} values right before seeing their working.` : "";
  store();
}

function check(section, index) {
  const inputs = inputsOf(section);
  for (const input of inputs) progress.checked[input.dataset.box] = true;
  const statuses = showMarks(section);
  inputs.forEach((input, i) => {
    if (statuses[i] === "right" && !progress.shown[index]) progress.unaided[input.dataset.box] = true;
  });
  const unfinished = inputs.find((_, i) => statuses[i] !== "right");
  if (!statuses.some(Boolean)) section.querySelector(".score").textContent = "Type a value first.";
  if (!unfinished) section.querySelector("details").open = progress.shown[index] = true;
  showProgress();
  if (unfinished) unfinished.focus();
  else section.querySelector(".next").focus({ preventScroll: true });
}

function restore() {
  sections.forEach((section, index) => {
    for (const input of inputsOf(section)) input.value = progress.typed[input.dataset.box] || "";
    const working = section.querySelector("details");
    if (working) working.open = Boolean(progress.shown[index]);
    showMarks(section);
  });
  showProgress();
}

function goTo(index) {
  progress.reached = index;
  showProgress();
  const heading = sections[index].querySelector("h2");
  heading.focus({ preventScroll: true });
  heading.scrollIntoView();
}

sections.forEach((section, index) => {
  section.querySelector("form")?.addEventListener("submit", (event) => {
    event.preventDefault();
    check(section, index);
  });
  section.addEventListener("input", ({ target }) => {
    progress.typed[target.dataset.box] = target.value;
    delete progress.checked[target.dataset.box];
    showMarks(section);
    showProgress();
  });
  section.querySelector("details")?.addEventListener("toggle", ({ target }) => {
    if (target.open) progress.shown[index] = true;
    showProgress();
  });
  section.querySelector(".next")?.addEventListener("click", () => goTo(index + 1));
});

again.addEventListener("click", () => {
  if (!confirm("Clear your answers and start again?")) return;
  progress = fresh();
  restore();
  goTo(0);
});

restore();
