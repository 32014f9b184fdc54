// A value as a student types it: `-85.9`, `3wL/8`, `150 - 100x`, `12 mm`. It is parsed here, and never run as code.
"use strict";

class Unreadable extends Error {}

const SECTION = ["E", "I", "A", "G", "J", "EI", "EA", "GJ"];
const RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
const TOKEN = /(\s*)(?:((?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)|(\p{L}[\p{L}\d_]*|°)|(\S))/giu;
const has = (table, name) => Object.prototype.hasOwnProperty.call(table, name);

function tokensOf(text) {
  if (/(^|[^\d.])[1-9]\d{0,2},\d{3}(?![\d.,])/.test(text)) {
    throw new Unreadable("That comma could mark thousands or decimals. Use a point for decimals.");
  }
  const plain = text
    .replace(/[⁰¹²³⁴-⁹⁻]+/g, (power) => "^" + [...power].map((c) => "0123456789-"[RAISED.indexOf(c)]).join(""))
    .replace(/[−–—]/g, "-").replace(/\*\*/g, "^").replace(/[×·⋅]/g, "*").replace(/÷/g, "/")
    .replace(/\[/g, "(").replace(/\]/g, ")").replace(/(\d) ?x ?(?=10 ?\^)/g, "$1*")
    .replace(/,(?=\d{3}[.,])/g, "").replace(/(\d),(?=\d)/g, "$1.");
  return [...plain.matchAll(TOKEN)].map(([, space, number, word, sign]) => (
    { text: number || word || sign, spaced: Boolean(space), number: Boolean(number), word: Boolean(word) }
  ));
}

// The names that run together in `wL`, the longest first, or null.
function namesIn(word, letters) {
  const known = Object.keys(letters).sort((a, b) => b.length - a.length);
  const tails = { [word.length]: [] };
  for (let start = word.length - 1; start >= 0; start--) {
    const name = known.find((each) => word.startsWith(each, start) && tails[start + each.length]);
    if (name) tails[start] = [name, ...tails[start + name.length]];
  }
  return tails[0] || null;
}

// `dimension` is the powers of force and length that the box takes.
function evaluate(text, letters, units, dimension) {
  const tokens = tokensOf(text);
  let position = 0;
  const peek = (ahead = 0) => tokens[position + ahead] || { text: "" };
  const take = (...texts) => (texts.includes(peek().text) ? tokens[position++].text : "");
  const unitOf = (token) => token.word && !has(letters, token.text) && (token.spaced || !namesIn(token.text, letters))
    && units[Object.keys(units).find((name) => name === token.text || (name[1] && name.toLowerCase() === token.text.toLowerCase()))];
  const atFactor = () => (peek().word && !unitOf(peek())) || ["(", "√"].includes(peek().text);
  const fail = () => {
    throw new Unreadable(peek().text ? `“${peek().text}” is out of place.` : "This stops short.");
  };

  function sum() {
    let value = product();
    while (["+", "-"].includes(peek().text)) value += product();
    return value;
  }

  function product() {
    let value = signed();
    for (;;) {
      if (take("/")) value /= divisor();
      else if (take("*") || atFactor()) value *= signed();
      else return value;
    }
  }

  // In wL³/24EI all of 24EI divides, as in print; in 2/3 L the L does not.
  function divisor() {
    const stiffness = dimension[0] > 0 || dimension[1] > 1;
    let value = signed();
    while (atFactor() && (!peek().spaced || (!stiffness && SECTION.includes(peek().text)))) value *= power();
    return value;
  }

  function signed() {
    const sign = take("+", "-");
    return sign ? (sign === "-" ? -signed() : signed()) : power();
  }

  function power() {
    const factors = atom();
    if (take("^")) factors.push(factors.pop() ** signed());
    return factors.reduce((a, b) => a * b);
  }

  function atom() {
    const token = peek();
    if (take("(")) {
      const value = sum();
      return take(")") ? [value] : fail();
    }
    if (take("√", "sqrt")) return atom().map((value, i) => (i ? value : Math.sqrt(value)));
    if (!token.number && !token.word) fail();
    position++;
    if (token.number) return [Number(token.text)];
    const names = namesIn(token.text, letters);
    if (!names) throw new Unreadable(`“${token.text}” is not a letter of this problem, or a unit in its place.`);
    return names.map((name) => letters[name]);
  }

  // All that follows the stroke is below it. In `5253 kN·m³/EI` the unit is that of the number alone.
  function unit() {
    let [scale, force, length, side] = [1, 0, 0, 1];
    const include = ([size, forces, lengths], times) => {
      [scale, force, length] = [scale * size ** times, force + forces * times, length + lengths * times];
    };
    do {
      const word = peek().text;
      const rigidity = ["EI", "EA", "GJ"].includes(word) && [letters[word], 1, word === "EA" ? 0 : 2];
      const found = rigidity || unitOf({ ...peek(), spaced: true }) || fail();
      position++;
      include(found, side);
      const last = word.match(/(mm|cm|m|in|ft)$/i); // in kNm³ the power is the length's alone
      if (take("^")) include(last ? units[last[1].toLowerCase()] : found, side * (signed() - 1));
      if (take("/")) side = -1;
      else take("*", ".", "-");
    } while (peek().text);
    const plain = !dimension[0] && !dimension[1] && /EI|EA|GJ/.test(text);
    if (!plain && (force !== dimension[0] || length !== dimension[1])) throw new Unreadable("That unit does not suit this quantity.");
    return scale;
  }

  const value = sum() * (unitOf(peek()) ? unit() : 1);
  if (peek().text) fail();
  if (!Number.isFinite(value)) throw new Unreadable("This has no value.");
  return value;
}
