// Runs solutionbook's Python under Pyodide, away from the page so that nothing there waits for it.

import { stored } from "./store.js";

const RUNTIME = ["loader", "module", "wasm", "lock", "stdlib", "libraries", "solutionbook"];
const NOWHERE = new URL("runtime/", location).href; // Pyodide asks for its files here, and is handed them below
let packs;
let pyodide;
let replyTo;

class DownloadFailed extends Error {}

onmessage = async ({ data }) => {
  try {
    postMessage(await (data.packs ? begin(data.packs) : answer(data)));
  } catch (error) {
    postMessage({ failed: error instanceof DownloadFailed ? "download" : "crash", cause: String(error) });
  }
};

async function download(names, purpose) {
  const total = names.reduce((sum, name) => sum + packs[name].bytes, 0);
  let loaded = 0;
  let told = -1;
  const count = (bytes) => {
    loaded += bytes;
    const percent = Math.floor((100 * loaded) / total);
    if (percent > told) postMessage({ progress: { purpose, loaded, total } });
    told = percent;
  };
  const unpack = (file) => new Response(file.stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
  // All are let finish, so that another try need fetch only those that failed.
  const results = await Promise.allSettled(names.map((name) => stored(packs[name].url, unpack, count)));
  const failure = results.find(({ status }) => status === "rejected");
  if (failure) throw new DownloadFailed(failure.reason.message);
  return results.map(({ value }) => value);
}

const asModule = (bytes) => import(URL.createObjectURL(new Blob([bytes], { type: "text/javascript" })));

async function begin(listed) {
  packs = listed;
  const [loader, module, wasm, lock, stdlib, ...libraries] = await download(RUNTIME, "runtime");
  const handed = new Map([
    [`${NOWHERE}pyodide.asm.wasm`, new Response(wasm, { headers: { "Content-Type": "application/wasm" } })],
    [`${NOWHERE}python_stdlib.zip`, new Response(stdlib)],
  ]);
  const fetchAsUsual = fetch;
  self.fetch = async (address, ...rest) => handed.get(String(address)) ?? fetchAsUsual(address, ...rest);
  const { loadPyodide } = await asModule(loader);
  pyodide = await loadPyodide({
    indexURL: NOWHERE,
    packageBaseUrl: NOWHERE,
    lockFileContents: new TextDecoder().decode(lock),
    createPyodideModule: (await asModule(module)).default,
  });
  self.fetch = fetchAsUsual;
  libraries.forEach(install);
  replyTo = pyodide.pyimport("solutionbook.web.in_browser").reply_to;
  pyodide.runPython("import solutionbook.web.jobs");
  return { ready: true };
}

function install(zip) {
  pyodide.unpackArchive(zip, "zip", { extractDir: pyodide.runPython("import site; site.getsitepackages()[0]") });
  pyodide.runPython("import importlib; importlib.invalidate_caches()");
}

async function answer({ job, question }) {
  const result = replyTo(job, JSON.stringify(question));
  const [type, body] = result.toJs();
  result.destroy();
  if (type !== "application/json") return { reply: { file: new Blob([body], { type }) } };
  const reply = JSON.parse(new TextDecoder().decode(body));
  if (!reply.needs) return { reply };
  install((await download([reply.needs], reply.needs))[0]);
  postMessage({ progress: null });
  return answer({ job, question });
}
