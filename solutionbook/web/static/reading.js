// Pointing at a diagram reads its value there. Each of its curves comes with its polynomial (see `readings.py`).

import { byId } from "./elements.js";
import { svg } from "./drawing/svg.js";

const REACH = 10; // points, past a curve's largest ordinate
const STEPS = 100; // at least this many positions can be read along a member
const mark = svg("path", { class: "reading-mark" });

export function startReading() {
  for (const kind of ["pointermove", "pointerdown"]) byId("solution").addEventListener(kind, read);
  byId("solution").addEventListener("pointerleave", ({ pointerType }) => pointerType === "mouse" && hide());
  addEventListener("scroll", hide, { passive: true });
}

function hide() {
  byId("reading").hidden = true;
  mark.remove();
}

function read({ target, clientX, clientY }) {
  const figure = target.closest("svg");
  const curves = [...(figure?.querySelectorAll("[data-reading]") ?? [])].map(({ dataset }) => JSON.parse(dataset.reading));
  if (!curves.length) return hide();
  const pointer = new DOMPoint(clientX, clientY).matrixTransform(figure.getScreenCTM().inverse());
  const [nearest] = curves.map((curve) => reading(curve, pointer)).filter(Boolean).sort((a, b) => a.distance - b.distance);
  if (!nearest) return hide();
  mark.setAttribute("d", `M${nearest.foot}L${nearest.tip}`);
  figure.append(mark);
  const box = Object.assign(byId("reading"), { textContent: nearest.words, hidden: false });
  box.style.left = `${Math.max(4, Math.min(clientX - box.offsetWidth / 2, innerWidth - box.offsetWidth - 4))}px`;
  box.style.top = `${clientY - box.offsetHeight - 22}px`;
}

function reading(curve, { x, y }) {
  const { points: [first, last, tallest], start, stop, length, polynomial, peak } = curve;
  const along = [last[0] - first[0], last[1] - first[1]];
  const out = [tallest[0] - first[0], tallest[1] - first[1]];
  // The pointer, as so much along the member and so much of the largest ordinate.
  const area = along[0] * out[1] - along[1] * out[0];
  const share = ((x - first[0]) * out[1] - (y - first[1]) * out[0]) / area;
  const height = (along[0] * (y - first[1]) - along[1] * (x - first[0])) / area;
  if (!(share > -0.02 && share < 1.02)) return null;
  const step = 10 ** Math.floor(Math.log10(length / STEPS));
  const position = Math.min(Math.max(Math.round((start + share * (stop - start)) / step) * step, start), stop);
  const value = polynomial.reduceRight((sum, coefficient) => sum * position + coefficient, 0);
  const [low, high] = [Math.min(0, value / peak), Math.max(0, value / peak)];
  const outside = Math.max(low - height, height - high, 0) * Math.hypot(...out);
  if (outside > REACH + Math.hypot(...out) / 2) return null;
  const foot = first.map((each, i) => each + (along[i] * (position - start)) / (stop - start));
  const tip = foot.map((each, i) => each + (out[i] * value) / peak);
  const distance = outside + (share < 0 || share > 1 ? 1 : 0);
  return { distance, foot, tip, words: words(curve, position, Math.abs(value) < 1e-9 * peak ? 0 : value) };
}

const figures = (number) => String(Number(number.toPrecision(4))).replace("-", "−");

function words({ symbol, formula, factor, unit, signed, length, lengthUnit, where }, position, value) {
  const size = value * factor;
  const amount = formula || `${figures(signed ? size : Math.abs(size))}${size ? unit : ""}`;
  const place = lengthUnit ? `${figures(position)} ${lengthUnit}` : `${figures(position / length)} of the way`;
  return `${symbol} = ${amount} at ${place} ${where}`;
}
