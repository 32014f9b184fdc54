// A service worker for the static site. The page's files come from the network where there is one, so that a new
// build is seen at once, and from the last visit where there is none. Files under store/ are kept by `store.js`.

const CACHE = `solutionbook ${registration.scope}`;
const PATIENCE = 4000; // ms, on a network that neither answers nor fails

self.addEventListener("install", (event) => event.waitUntil(keepThePage().then(() => skipWaiting())));
self.addEventListener("activate", (event) => event.waitUntil(clients.claim()));
self.addEventListener("message", (event) => event.waitUntil(keepThePage().catch(() => null)));

self.addEventListener("fetch", (event) => {
  const { method, url } = event.request;
  if (method !== "GET" || !url.startsWith(registration.scope) || url.startsWith(`${registration.scope}store/`)) return;
  event.respondWith(freshOrKept(event.request));
});

async function freshOrKept(request) {
  const kept = await (await caches.open(CACHE)).match(request, { ignoreSearch: true });
  const fresh = fetch(request.url, { cache: "no-cache" });
  if (!kept) return fresh;
  const late = new Promise((resolve) => setTimeout(resolve, PATIENCE, kept));
  return Promise.race([fresh.then((response) => (response.ok && !response.redirected ? response : kept), () => kept), late]);
}

// Keeps the whole of the present build's page, and drops what earlier builds left.
async function keepThePage() {
  const { page, packs, examples } = await (await fetch("api/start", { cache: "no-cache" })).json();
  const cache = await caches.open(CACHE);
  await cache.addAll(page.map((address) => new Request(address, { cache: "no-cache" })));
  const addresses = [...page, ...Object.values(packs).map(({ url }) => url), ...examples.map(({ replies }) => replies)];
  const current = new Set(addresses.map((address) => new URL(address, location).href));
  for (const request of await cache.keys()) if (!current.has(request.url)) await cache.delete(request);
}
