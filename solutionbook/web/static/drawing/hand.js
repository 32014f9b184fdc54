// The mouse, a finger and the keyboard on the drawing. They all come down to tapping a place or dragging to one.

import { selectionOf } from "./inspector.js";
import { distance, minus, plus } from "./svg.js";

const REACH = { mouse: 11, touch: 20 }; // px within which a node or a member is meant
const ARROW = 60; // px from its member within which a load may be held
const DRAG = 6; // px that a press must move to be a drag
const KEYS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
const CONCENTRATED = ["point", "moment"];

export class Hand {
  tool = "select";
  cursor = null; // the place that is pointed at
  anchor = null; // where the member that is being drawn starts
  dragged = null; // `{ node }` or `{ load }`, while it follows the cursor
  #press = null;

  // `editor` has the `view` and the `selection`, and `edit`, `select` and `paint`.
  constructor(sheet, editor) {
    Object.assign(this, { sheet, editor, view: editor.view });
    sheet.onpointerdown = (event) => this.#down(event);
    sheet.onpointermove = (event) => this.#move(event);
    sheet.onpointerup = (event) => this.#up(event);
    sheet.onpointercancel = () => this.letGo();
    sheet.onpointerleave = () => this.#press || this.#pointAt(null);
    sheet.onkeydown = (event) => this.#key(event) && event.preventDefault();
  }

  letGo() {
    this.#press = this.anchor = this.dragged = null;
    this.editor.paint();
  }

  #pointAt(at) {
    this.cursor = at;
    this.editor.paintHand();
  }

  #onScreen({ clientX, clientY }) {
    const { left, top } = this.sheet.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }

  #snap(event, ignored) {
    return this.view.snap(this.view.fromScreen(this.#onScreen(event)), REACH[event.pointerType] ?? REACH.mouse, ignored);
  }

  #down(event) {
    if (event.button || !event.isPrimary) return;
    const part = event.target.closest("[data-part]")?.dataset.part ?? "";
    this.#press = { place: this.#snap(event), part, screen: this.#onScreen(event), centre: this.view.centre, moved: false };
    this.sheet.setPointerCapture(event.pointerId);
  }

  #move(event) {
    const press = this.#press;
    if (press && !press.moved && distance(press.screen, this.#onScreen(event)) > DRAG) this.#startDrag(press);
    if (press?.moved && !this.dragged && !this.anchor) {
      const [right, down] = minus(this.#onScreen(event), press.screen);
      this.view.centre = plus(press.centre, [-right, down], 1 / this.view.scale);
      this.editor.paint();
    }
    this.#pointAt(this.#snap(event, this.dragged?.node).at);
  }

  #startDrag(press) {
    press.moved = true;
    const { load } = selectionOf(press.part) ?? {};
    if (this.tool === "member") this.anchor = press.place.at;
    else if (this.tool !== "select") return;
    else if (press.place.node) this.dragged = { node: press.place.node.name };
    else if (CONCENTRATED.includes(this.view.outline.loads[load]?.kind)) this.dragged = { load };
  }

  #up(event) {
    const [press, dragged, anchor] = [this.#press, this.dragged, this.anchor];
    if (!press) return;
    this.#press = null;
    if (!press.moved) return this.#tap(press.place, press.part);
    const to = this.#snap(event, dragged?.node).at;
    if (dragged?.node) this.editor.edit({ tool: "move", node: dragged.node, to });
    else if (dragged) this.editor.edit({ tool: "move-load", load: dragged.load, to: this.#underLoad(event) });
    else if (anchor) this.#drawMember(anchor, to);
    this.letGo();
  }

  // A load is held by its arrow, which stands off the member.
  #underLoad(event) {
    const point = this.view.fromScreen(this.#onScreen(event));
    const near = this.view.snap(point, REACH.touch);
    if (near.node || near.member) return near.at;
    return (this.view.outline.kind === "truss" ? this.view.snap(point, ARROW) : this.view.onMember(point, ARROW)).at;
  }

  #drawMember(start, end) {
    if (distance(start, end) > 1e-9) this.editor.edit({ tool: "member", start, end });
  }

  #tap({ at, node, member, within }, part) {
    const [tool, kind] = this.tool.split(" ");
    const pointed = selectionOf(part);
    if (pointed?.dimension && tool !== "member") return this.editor.select(pointed, true);
    const selection = node ? { node: node.name } : member && !part ? { member: member.name } : pointed;
    if (tool === "select") this.editor.select(selection);
    else if (tool === "erase") this.#erase(selection, part);
    else if (tool === "member") this.#tapMember(at);
    else if (tool === "load" && !CONCENTRATED.includes(kind)) this.editor.edit({ tool, kind, at: within ?? at });
    else this.editor.edit({ tool, kind, at });
  }

  // The first tap starts a member, and the second ends it.
  #tapMember(at) {
    if (this.anchor) this.#drawMember(this.anchor, at);
    this.anchor = this.anchor ? null : at;
    this.#pointAt(at);
  }

  #erase(selection, part = "") {
    const { nodes, members } = this.view.outline;
    const node = nodes.find(({ name }) => name === selection?.node);
    const member = members.find(({ name }) => name === selection?.member);
    if (node && part.startsWith("support")) this.editor.edit({ tool: "support", at: node.at, kind: "" });
    else if (node) this.editor.edit({ tool: "delete", node: node.name });
    else if (member) this.editor.edit({ tool: "delete", nodes: member.nodes });
    else if (selection?.load !== undefined) this.editor.edit({ tool: "delete", load: selection.load });
  }

  // Whether the key meant something here.
  #key({ key, shiftKey, ctrlKey, metaKey, altKey }) {
    if (ctrlKey || metaKey || altKey) return false;
    const cursor = this.cursor ?? this.view.outline.nodes[0]?.at ?? [0, 0];
    if (key in KEYS) this.#step(cursor, KEYS[key], shiftKey);
    else if (key === "Enter" || key === " ") this.#tap(this.view.snap(cursor, 1), "");
    else if (key === "Delete" || key === "Backspace") this.#erase(this.editor.selection);
    else if (key === "Escape") this.letGo();
    else return false;
    return true;
  }

  // With Shift, the selected node goes along.
  #step(cursor, way, carrying) {
    const node = carrying && this.editor.selection?.node;
    const to = this.view.stepped(node && !this.cursor ? this.view.nodeAt(node) : cursor, way);
    if (node) this.editor.edit({ tool: "move", node, to });
    if (!this.view.shows(to)) this.view.centre = to;
    this.cursor = to;
    this.editor.paint();
    this.editor.announce(this.view.snap(to, 1));
  }
}
