// From the structure's coordinates to the screen and back, and the grid that points snap to.

import { between, distance, nearestOn } from "./svg.js";

const MARGINS = [58, 52]; // px at each side and at the top and bottom, for supports, loads and dimensions
const ROOM = 1.3; // the view is this much wider than the structure, so that there is room to draw on
const EDGE = 24; // px, within which a node is too near the edge to work on
const LEAST_STEP = 17; // px
const EMPTY = [[0, 0], [8, 5]];
const tidy = (number) => Number(number.toPrecision(12));

export class View {
  size = [480, 340];
  centre = [0, 0];
  scale = 40; // px to a unit of length
  outline = null;

  toScreen([x, y]) {
    return [this.size[0] / 2 + (x - this.centre[0]) * this.scale, this.size[1] / 2 - (y - this.centre[1]) * this.scale];
  }

  fromScreen([x, y]) {
    return [this.centre[0] + (x - this.size[0] / 2) / this.scale, this.centre[1] - (y - this.size[1] / 2) / this.scale];
  }

  get #points() {
    return [...this.outline.nodes.map(({ at }) => at), ...this.outline.curve];
  }

  fit() {
    const points = this.#points.length > 1 ? this.#points : EMPTY;
    const [low, high] = [Math.min, Math.max].map((pick) => [0, 1].map((axis) => pick(...points.map((at) => at[axis]))));
    const scales = [0, 1].map((axis) => (this.size[axis] - 2 * MARGINS[axis]) / (high[axis] - low[axis]));
    const room = this.outline.kind === "frame" ? ROOM : 1.05;
    this.scale = Math.min(scales[0] / room, scales[1]);
    if (!(this.scale > 0 && this.scale < Infinity)) this.scale = 40;
    this.centre = between(low, high);
  }

  shows(at) {
    return this.toScreen(at).every((part, axis) => part > EDGE && part < this.size[axis] - EDGE);
  }

  // The view holds still under the user's hand for as long as everything shows.
  keepInSight() {
    if (!this.#points.every((at) => this.shows(at))) this.fit();
  }

  step(axis) {
    if (this.outline.steps[axis]) return this.outline.steps[axis];
    const least = LEAST_STEP / this.scale;
    const decade = 10 ** Math.floor(Math.log10(least));
    return decade * [1, 5, 10].find((multiple) => decade * multiple >= least);
  }

  nodeAt(name) {
    return this.outline.nodes.find((node) => node.name === name).at;
  }

  ends(member) {
    return member.nodes.map((name) => this.nodeAt(name));
  }

  // What a point means: `{ at }` on the grid, with the `node` or `member` that is within `reach` px of it.
  snap(point, reach, ignored = null) {
    const nodes = this.outline.nodes.filter(({ name }) => name !== ignored);
    const node = nearest(nodes, ({ at }) => distance(at, point), reach / this.scale);
    if (node) return { at: node.at, node };
    return ignored ? { at: this.#onGrid(point, nodes) } : this.onMember(point, reach);
  }

  // The next point of the grid in a direction, or the next in line with a node if that comes first.
  stepped(point, way) {
    const axis = way[0] ? 0 : 1;
    const [step, sign] = [this.step(axis), way[axis]];
    const here = Math.round(point[axis] / step);
    const lines = [...this.outline.nodes.map(({ at }) => at[axis]), tidy(here * step), tidy((here + sign) * step)];
    const ahead = lines.filter((line) => (line - point[axis]) * sign > 1e-9);
    return point.with(axis, nearest(ahead, (line) => Math.abs(line - point[axis]), Infinity));
  }

  onMember(point, reach) {
    const onGrid = this.#onGrid(point, this.outline.nodes);
    const gap = (member) => distance(nearestOn(...this.ends(member), point), point);
    const member = nearest(this.outline.members, gap, reach / this.scale);
    if (!member) return { at: onGrid };
    const [start, end] = this.ends(member);
    const axis = Math.abs(end[0] - start[0]) > 1e-9 ? 0 : 1;
    const share = Math.min(Math.max((onGrid[axis] - start[axis]) / (end[axis] - start[axis]), 0), 1);
    return { at: between(start, end, share), member, within: between(start, end) };
  }

  // To the grid, or into line with a node if that is nearer.
  #onGrid(point, nodes) {
    return point.map((size, axis) => {
      const step = this.step(axis);
      const lines = [...nodes.map(({ at }) => at[axis]), tidy(Math.round(size / step) * step)];
      return nearest(lines, (line) => Math.abs(line - size), Infinity);
    });
  }
}

function nearest(items, gap, most) {
  const best = items.reduce((found, item) => (found === undefined || gap(item) < gap(found) ? item : found), undefined);
  return best !== undefined && gap(best) <= most ? best : null;
}
