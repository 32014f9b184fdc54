// Text enters the page only through these, as text nodes, so nothing that a user types becomes markup.

export const byId = (id) => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// Messages set names in backticks.
export const withCode = (words) => words.split(/`([^`]*)`/).map((part, i) => (i % 2 ? element("code", {}, part) : part));

// For the server's own typesetting, in which it has escaped the user's text. What has not changed is left alone,
// and a step keeps its element, so that the reader's place on the page holds.
export function typeset(parent, html) {
  const fresh = [...element("template", { innerHTML: html }).content.children];
  const old = [...parent.children];
  fresh.forEach((next, i) => {
    if (!old[i]) parent.append(next);
    else if (old[i].isEqualNode(next)) return;
    else if (old[i].cloneNode().isEqualNode(next.cloneNode())) old[i].replaceChildren(...next.childNodes);
    else old[i].replaceWith(next);
  });
  old.slice(fresh.length).forEach((extra) => extra.remove());
}
