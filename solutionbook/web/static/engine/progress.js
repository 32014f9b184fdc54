// Tells the visitor what is being fetched, and offers another try when that fails.

import { byId } from "../elements.js";

const PURPOSES = { runtime: "Loading the solver", sympy: "Loading the algebra for letters", typst: "Loading the typesetter" };
const FAILURES = {
  download: "The solver could not be fetched. Your problem is kept.",
  crash: "The solver could not start in this browser. Your problem is kept.",
};
const megabytes = (bytes) => (bytes / 1e6).toFixed(1);

export function showProgress(engine) {
  engine.onState = ({ progress, failed }) => {
    if (failed) return offerRetry(FAILURES[failed], () => engine.start());
    if (!progress && !byId("retry").hidden) return;
    byId("engine").hidden = !progress;
    byId("retry").hidden = true;
    if (!progress) return;
    const { purpose, loaded, total } = progress;
    const bar = byId("engine-bar");
    bar.hidden = false;
    if (loaded < total) bar.value = loaded / total;
    else bar.removeAttribute("value");
    byId("engine-words").textContent = `${PURPOSES[purpose]}…`;
    byId("engine-amount").textContent = loaded && loaded < total ? `${megabytes(loaded)} of ${megabytes(total)} MB` : "";
  };
}

export function offerRetry(words, tryAgain) {
  byId("engine").hidden = byId("retry").hidden = false;
  byId("engine-bar").hidden = true;
  byId("engine-words").textContent = words;
  byId("engine-amount").textContent = "";
  byId("retry").onclick = () => {
    byId("engine").hidden = byId("retry").hidden = true;
    tryAgain();
  };
}
