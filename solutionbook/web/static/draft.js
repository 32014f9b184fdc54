// What survives a reload. Each file has a draft of its own, and so has each page without a file.

import { keepInAddress } from "./link.js";

const MOST_SET_ASIDE = 20;

export class Draft {
  text = "";
  pristine = ""; // as an example or the file gave it: such text can be had again, so replacing it loses nothing
  earlier = []; // the user's own texts and values, set aside when something replaced them; the latest first
  method = "";
  answers = {};
  tab = "solution";
  editor = "draw";
  reveal = false;
  run = ""; // the run of the server, and
  onDisk = null; // the file's text, when this was last opened
  #key;

  constructor({ file, run }, firstText) {
    this.#key = `solutionbook:${file?.key ?? location.pathname.slice(1).replace("index.html", "")}`;
    const stored = this.#stored();
    Object.assign(this, stored ?? { text: firstText, pristine: firstText });
    // A reload keeps the edits. A new command, or a change on disk, means that the file itself is wanted.
    if (file?.text != null && (this.run !== run || this.onDisk !== file.text)) {
      this.replace(file.text);
      this.pristine = this.onDisk = file.text;
    }
    this.run = run;
  }

  get isOwn() {
    return (this.text !== this.pristine && this.text.trim() !== "") || Object.keys(this.answers).length > 0;
  }

  replace(text) {
    if (text === this.text) return;
    if (this.isOwn) this.earlier = [this.#work(), ...this.earlier].slice(0, MOST_SET_ASIDE);
    Object.assign(this, { text, pristine: text, method: "", answers: {} });
  }

  // What is in the editor goes to the back, so that asking again and again comes round to each in turn.
  bringBack() {
    if (this.isOwn) this.earlier.push(this.#work());
    Object.assign(this, this.earlier.shift());
  }

  save() {
    keepInAddress(this);
    try {
      localStorage.setItem(this.#key, JSON.stringify(this));
      return true;
    } catch {
      return false; // storage is switched off or full
    }
  }

  #work() {
    return { text: this.text, pristine: this.pristine, method: this.method, answers: this.answers };
  }

  #stored() {
    try {
      const stored = JSON.parse(localStorage.getItem(this.#key));
      return typeof stored?.text === "string" ? stored : null;
    } catch {
      return null;
    }
  }
}
