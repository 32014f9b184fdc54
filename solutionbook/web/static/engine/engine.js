// The page's side of the worker: a queue of jobs, and the state of its downloads.

const URGENT = ["edit", "outline"]; // the drawing follows the hand, and the solution follows the drawing
const PATIENCE = 4000; // ms left to a job that nobody awaits, since a new worker takes about as long to start
const NOT_FETCHED = { message: "A part of the solver could not be fetched. Your problem is kept.", retry: true };
const CRASHED = { message: "The solver stopped unexpectedly.", mend: "Try again, or try a smaller structure." };

export class Engine {
  onState = () => {}; // given `{ progress }`, `{ failed }` or `{}`
  #packs;
  #worker = null;
  #ready = false;
  #failed = false;
  #downloading = false;
  #waiting = [];
  #running = null;

  constructor(packs) {
    this.#packs = packs;
  }

  start() {
    if (this.#worker) return;
    this.#failed = false;
    this.#worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
    this.#worker.onmessage = ({ data }) => this.#hear(data);
    this.#worker.onerror = () => this.#hear({ failed: "download" });
    this.#worker.postMessage({ packs: this.#packs });
    this.onState({ progress: { purpose: "runtime", loaded: 0, total: 1 } });
  }

  ask(job, question, signal) {
    if (signal.aborted) return null;
    return new Promise((resolve) => {
      const task = { job, question, signal, resolve };
      signal.addEventListener("abort", () => setTimeout(() => this.#giveUp(task), PATIENCE));
      this.#waiting.push(task);
      this.#next();
    });
  }

  // Python cannot be interrupted, so its worker is replaced.
  cancel() {
    if (this.#running) this.#giveUp(this.#running);
  }

  #giveUp(task) {
    if (this.#running === task && !this.#downloading) this.#replaceWorker(null);
  }

  #replaceWorker(reply) {
    this.#stop();
    this.#finish(reply);
    this.start();
  }

  #stop() {
    this.#worker?.terminate();
    this.#worker = null;
    this.#ready = this.#downloading = false;
  }

  #next() {
    if (!this.#failed) this.start();
    if (!this.#ready || this.#running) return;
    this.#waiting.filter(({ signal }) => signal.aborted).forEach(({ resolve }) => resolve(null));
    const live = this.#waiting.filter(({ signal }) => !signal.aborted);
    this.#running = live.find(({ job }) => URGENT.includes(job)) ?? live[0] ?? null;
    this.#waiting = live.filter((task) => task !== this.#running);
    if (this.#running) this.#worker.postMessage({ job: this.#running.job, question: this.#running.question });
  }

  #finish(reply) {
    this.#running?.resolve(reply);
    this.#running = null;
    this.#next();
  }

  #hear({ progress, ready, reply, failed, cause }) {
    this.#downloading = Boolean(progress);
    if (failed) console.warn(cause);
    if (failed && !this.#ready) {
      // The jobs go on waiting, so that trying again loses none of them.
      this.#stop();
      this.#failed = true;
      return this.onState({ failed });
    }
    this.onState({ progress });
    if (ready) this.#ready = true;
    if (failed === "crash") this.#replaceWorker({ error: CRASHED });
    else if (failed) this.#finish({ error: NOT_FETCHED });
    else if (ready || reply) this.#finish(reply);
  }
}
