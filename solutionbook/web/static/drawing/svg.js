// SVG elements, and points as `[x, y]`.

export function svg(tag, attributes = {}, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

export const plus = (a, b, times = 1) => [a[0] + b[0] * times, a[1] + b[1] * times];
export const minus = (a, b) => plus(a, b, -1);
export const distance = (a, b) => Math.hypot(...minus(a, b));
export const between = (a, b, share = 0.5) => plus(a, minus(b, a), share);
export const unit = (vector) => plus([0, 0], vector, 1 / (Math.hypot(...vector) || 1));
export const across = ([x, y]) => [-y, x];
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1];
export const through = (...points) => `M${points.join("L")}`;

// The point of a line that is nearest to another point.
export function nearestOn(start, end, point) {
  const span = minus(end, start);
  return between(start, end, Math.min(Math.max(dot(minus(point, start), span) / (dot(span, span) || 1), 0), 1));
}
