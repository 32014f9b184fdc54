// Files under store/ never change, so each is fetched once and kept for use offline.

const HOME = new URL("..", import.meta.url);

// `read` turns the response into what is wanted. A file is kept only once that has worked, so a damaged one is not.
export async function stored(address, read) {
  const url = new URL(address, HOME);
  const cache = await globalThis.caches?.open(`solutionbook ${HOME}`).catch(() => null);
  const kept = await cache?.match(url);
  const response = kept ?? (await fetch(url));
  if (!response.ok) throw new Error(`${address}: status ${response.status}`);
  const copy = !kept && response.clone();
  try {
    const content = await read(response);
    if (copy) await cache?.put(url, copy).catch(() => null); // the disk may be full
    return content;
  } catch (error) {
    await cache?.delete(url);
    throw error;
  }
}
