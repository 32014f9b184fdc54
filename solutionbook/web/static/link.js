// The address holds the problem and the method: `#problem=` and the text's UTF-8 in URL-safe base64, then `&method=`.

const PAUSE = 300; // ms, since browsers limit how often the address may change
const MOST_CHARACTERS = 1_400_000; // a file of 1 MB
let timer;

// `{ text, method }`, `{ fault }`, or null if the address holds nothing that this page did not put there itself.
export function linked() {
  const fields = new URLSearchParams(location.hash.slice(1));
  if (!fields.has("problem") || history.state?.own) return null;
  const encoded = fields.get("problem");
  if (encoded.length > MOST_CHARACTERS) return { fault: "The problem in this link is too large: the limit is 1 MB." };
  try {
    const bytes = Uint8Array.from(atob(encoded.replaceAll("-", "+").replaceAll("_", "/")), (each) => each.charCodeAt(0));
    return { text: new TextDecoder("utf-8", { fatal: true }).decode(bytes), method: fields.get("method") ?? "" };
  } catch {
    return { fault: "The problem in this link is damaged or cut short. Ask for the link again." };
  }
}

export function linkTo({ text, method }) {
  const bytes = Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join("");
  const problem = btoa(bytes).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return new URL(`#${new URLSearchParams(method ? { problem, method } : { problem })}`, location).href;
}

export function keepInAddress(draft) {
  clearTimeout(timer);
  if (!history.state?.own) history.replaceState({ own: true }, "");
  timer = setTimeout(() => history.replaceState({ own: true }, "", linkTo(draft)), PAUSE);
}
