// Questions to the solver, which is the server under `serve` and a worker on a static site. Each line carries one
// question at a time, so an old reply can never follow a newer one.

import { Engine } from "./engine/engine.js";
import { stored } from "./engine/store.js";
import { start, UNREACHABLE } from "./start.js";

const TOO_LARGE = { message: "This is too large: the limit is 1 MB.", mend: "Check that it is the right text." };
const BY_METHOD = ["solution", "quantities"];
const prepared = new Map();

export const engine = start.packs ? new Engine(start.packs) : null;

export class Line {
  #current = null;

  drop() {
    this.#current?.abort();
  }

  // The reply, `{ error }`, or null if the question was dropped meanwhile.
  async ask(job, question) {
    this.drop();
    const { signal } = (this.#current = new AbortController());
    const reply = await (engine ? askInBrowser(job, question, signal) : askServer(job, question, signal));
    return signal.aborted ? null : reply;
  }
}

function askServer(job, question, signal) {
  const request = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(question) };
  return fetch(`api/${job}`, { ...request, signal }).then(read).catch(() => ({ error: UNREACHABLE }));
}

async function read(response) {
  const type = response.headers.get("Content-Type");
  if (type === "application/json") return response.json();
  if (response.ok) return { file: await response.blob() };
  return { error: response.status === 413 ? TOO_LARGE : { message: await response.text() } };
}

async function askInBrowser(job, question, signal) {
  return (await preparedReply(job, question)) ?? engine.ask(job, question, signal);
}

// An example was solved when the site was built.
async function preparedReply(job, { text, method, narrow }) {
  const address = start.examples.find((example) => example.text === text)?.replies;
  if (!address || (method && BY_METHOD.includes(job))) return null;
  if (!prepared.has(address)) prepared.set(address, stored(address, (file) => file.text().then(JSON.parse)));
  try {
    const replies = await prepared.get(address);
    return (narrow && replies[`${job}-narrow`]) || replies[job];
  } catch {
    prepared.delete(address);
    return null;
  }
}
