// Questions to the server. Each line carries one at a time, so an old reply can never follow a newer one.

export const UNREACHABLE = {
  message: "solutionbook is not running. Your text is kept.",
  mend: "Run `solutionbook serve` again, then reload this page.",
};
const TOO_LARGE = { message: "This is too large: the limit is 1 MB.", mend: "Check that it is the right text." };

export class Line {
  #current = null;

  drop() {
    this.#current?.abort();
  }

  // The reply, `{ error }`, or null if the question was dropped meanwhile.
  async ask(job, question) {
    this.drop();
    const { signal } = (this.#current = new AbortController());
    const request = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(question) };
    const reply = await fetch(`api/${job}`, { ...request, signal }).then(read).catch(() => ({ error: UNREACHABLE }));
    return signal.aborted ? null : reply;
  }
}

async function read(response) {
  const type = response.headers.get("Content-Type");
  if (type === "application/json") return response.json();
  if (response.ok) return { file: await response.blob() };
  return { error: response.status === 413 ? TOO_LARGE : { message: await response.text() } };
}
