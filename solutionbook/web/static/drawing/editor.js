// The drawing editor. The text is the only model: each change is sent as an edit, and comes back as a new text with
// its outline. Until then the change is sketched in, so that the hand never waits.

import { byId, withCode } from "../elements.js";
import { Line } from "../requests.js";
import { Hand } from "./hand.js";
import { selectionOf, showInspector } from "./inspector.js";
import { paint } from "./paint.js";
import { showSettings } from "./settings.js";
import { distance, svg, through } from "./svg.js";
import { View } from "./view.js";

const NOTHING = { kind: "beam", nodes: [], members: [], loads: [], curve: [], dimensions: [[], []], steps: [null, null] };
const MOST_UNDONE = 200;
const ZOOM = 1.3;
const HINTS = {
  select: "Tap a part or a dimension to change it. Drag a node or a force to move it.",
  member: "Drag from one point to another, or tap each end in turn.",
  support: "Tap a node, or a point on a member.",
  hinge: "Tap a node, or a point on a member. Tap a hinge to take it away.",
  load: "Tap the structure where the load acts, then type its size below.",
  erase: "Tap a load, a support, a member or a node to delete it.",
};
const figures = (number) => Number(number.toPrecision(4));

export class DrawingEditor {
  view = Object.assign(new View(), { outline: NOTHING });
  selection = null;
  #lines = { outline: new Line(), edit: new Line() };
  #shown = null; // the text that the outline is of
  #pending = []; // edits that have not come back yet
  #queue = Promise.resolve();
  #past = [];
  #future = [];
  #anew = true;

  // `changed` is given each new text.
  constructor(draft, changed) {
    Object.assign(this, { draft, changed });
    this.hand = new Hand(byId("sheet"), this);
    new ResizeObserver(() => this.#resize()).observe(byId("sheet"));
    for (const button of document.querySelectorAll("[data-tool]")) button.onclick = () => this.#take(button.dataset.tool);
    byId("part").onchange = ({ target }) => this.select(selectionOf(target.value));
    byId("undo").onclick = () => this.#travel(this.#past, this.#future);
    byId("redo").onclick = () => this.#travel(this.#future, this.#past);
    byId("zoom-in").onclick = () => this.#zoom(ZOOM);
    byId("zoom-out").onclick = () => this.#zoom(1 / ZOOM);
    byId("zoom-fit").onclick = () => this.#resize();
    byId("draw").onkeydown = (event) => this.#shortcut(event);
    this.#take("select");
  }

  // Catch up with a text that was changed elsewhere. `anew` is for another problem altogether.
  async follow(anew = false) {
    if (anew) [this.#past, this.#future, this.selection] = [[], [], null];
    this.#anew ||= anew;
    this.#showHistory();
    const text = this.draft.text;
    if (text === this.#shown) [this.#anew, byId("board").inert] = [false, false];
    if (text === this.#shown || byId("draw").hidden) return;
    byId("board").inert = this.#anew; // what it shows is another problem
    const reply = await this.#lines.outline.ask("outline", { text });
    if (!reply || text !== this.draft.text) return;
    byId("undrawn").replaceChildren(...withCode(reply.undrawn ?? reply.error?.message ?? ""));
    byId("board").hidden = !reply.outline;
    byId("board").inert = false;
    this.#shown = null;
    if (reply.outline) this.#show(text, reply.outline);
  }

  edit(edit) {
    this.#pending.push(edit);
    this.paintHand();
    this.#queue = this.#queue.then(() => this.#send(edit));
  }

  select(selection, typing = false) {
    this.selection = selection;
    this.paint();
    showInspector(this.view.outline, selection, (edit) => this.edit(edit));
    const first = typing && byId("part-fields").querySelector("input");
    if (first) setTimeout(() => [first.focus(), first.select()]); // after the tap has given the focus to the drawing
  }

  paint() {
    byId("figure").replaceChildren(...paint(this.view, this.selection));
    this.paintHand();
  }

  // What follows the hand, and the edits that are on their way.
  paintHand() {
    const { view, hand: { anchor, cursor, dragged, tool } } = this;
    const line = (...points) => svg("path", { class: "sketched", d: through(...points.map((at) => view.toScreen(at))) });
    const spot = (at) => svg("circle", { class: "cursor", cx: view.toScreen(at)[0], cy: view.toScreen(at)[1], r: 7 });
    const pulled = (node, to) => view.outline.members.filter(({ nodes }) => nodes.includes(node))
      .map(({ nodes }) => line(view.nodeAt(nodes.find((name) => name !== node)), to));
    const sketch = ({ start, end, node, to, at }) => [start && line(start, end), ...(to ? pulled(node, to) : []), (to ?? at) && spot(to ?? at)];
    const shapes = this.#pending.flatMap(sketch);
    if (anchor) shapes.push(spot(anchor));
    if (cursor && anchor) {
      const [x, y] = view.toScreen(cursor);
      const length = view.outline.steps[0] ? "" : String(figures(distance(anchor, cursor)));
      shapes.push(line(anchor, cursor), svg("text", { x, y: y - 28 }, length));
    }
    if (cursor && dragged) shapes.push(...pulled(dragged.node, cursor));
    if (cursor && (dragged || tool !== "select" || byId("sheet").matches(":focus-visible"))) shapes.push(spot(cursor));
    byId("sheet").setAttribute("aria-busy", this.#pending.length > 0);
    byId("hand").replaceChildren(...shapes.filter(Boolean));
  }

  // Says where the keyboard's cursor is.
  announce({ at, node, member }) {
    const on = node ? `, node ${node.name}` : member ? `, on ${member.name}` : "";
    this.#hint(`x = ${figures(at[0])}, y = ${figures(at[1])}${on}. Press Enter to use the tool here.`);
  }

  async #send(edit) {
    const text = this.draft.text;
    const reply = await this.#lines.edit.ask("edit", { text, edit });
    this.#pending.shift();
    if (!reply || text !== this.draft.text) return this.paintHand();
    if (reply.error) {
      this.paintHand();
      return this.#hint(`${reply.error.message} ${reply.error.mend ?? ""}`, true);
    }
    if (reply.text !== text) [this.#past, this.#future] = [[...this.#past, text].slice(-MOST_UNDONE), []];
    if (reply.selection || edit.tool === "delete") this.selection = reply.selection;
    this.#show(reply.text, reply.outline, edit.tool === "load" && !this.#pending.length);
    this.changed(reply.text);
  }

  #show(text, outline, typing = false) {
    [this.#shown, this.view.outline] = [text, outline];
    if (this.#anew) this.view.fit();
    else this.view.keepInSight();
    if (this.#anew && !outline.nodes.length) this.#take("member");
    this.#anew = false;
    this.select(this.selection, typing);
    showSettings(outline, (edit) => this.edit(edit));
    this.#showHistory();
    this.#hint();
  }

  #hint(words = "", fault = false) {
    const unstable = this.view.outline.mechanism && "It is unstable: the red lines show how it can move. ";
    byId("hint").replaceChildren(...withCode(words || `${unstable || ""}${HINTS[this.hand.tool.split(" ")[0]]}`));
    byId("hint").classList.toggle("refused", fault);
  }

  #take(tool) {
    this.hand.tool = byId("sheet").dataset.using = tool;
    for (const button of document.querySelectorAll("[data-tool]")) button.setAttribute("aria-pressed", button.dataset.tool === tool);
    this.hand.letGo();
    this.#hint();
  }

  #travel(from, to) {
    if (!from.length || this.#pending.length) return;
    to.push(this.draft.text);
    this.changed(from.pop());
  }

  #showHistory() {
    byId("undo").setAttribute("aria-disabled", !this.#past.length);
    byId("redo").setAttribute("aria-disabled", !this.#future.length);
  }

  #shortcut(event) {
    const key = event.key.toLowerCase();
    if (!(event.ctrlKey || event.metaKey) || event.target.type === "text" || !["y", "z"].includes(key)) return;
    event.preventDefault();
    byId(key === "y" || event.shiftKey ? "redo" : "undo").click();
  }

  #zoom(factor) {
    this.view.scale *= factor;
    this.paint();
  }

  #resize() {
    const { clientWidth, clientHeight } = byId("sheet");
    if (!clientWidth) return;
    this.view.size = [clientWidth, clientHeight];
    this.view.fit();
    this.paint();
  }
}
