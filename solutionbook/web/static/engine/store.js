// Files under store/ never change, so each is fetched once and kept for use offline.

const HOME = new URL("..", import.meta.url);

// `read` turns the file into what is wanted. It is kept only once that has worked, so a damaged one is not.
// `count` is told of the bytes as they arrive.
export async function stored(address, read, count = () => {}) {
  const url = new URL(address, HOME);
  const cache = await globalThis.caches?.open(`solutionbook ${HOME}`).catch(() => null);
  const kept = await cache?.match(url);
  const file = await whole(kept ?? (await fetch(url)), count);
  try {
    const content = await read(file);
    if (!kept) await cache?.put(url, new Response(file)).catch(() => null); // the disk may be full
    return content;
  } catch (error) {
    await cache?.delete(url);
    throw error;
  }
}

async function whole(response, count) {
  if (!response.ok) throw new Error(`${response.url}: status ${response.status}`);
  const reader = response.body.getReader();
  const chunks = [];
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    chunks.push(next.value);
    count(next.value.length);
  }
  return new Blob(chunks);
}
