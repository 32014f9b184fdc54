// A value as a student types it: `-85.9`, `3wL/8`, `150 - 100x`, `12 mm`. It is parsed here, and never run as code.
// The grammar is that of solutionbook/problem/expressions, and a test holds the two together.
"use strict";

class Unreadable extends Error {}

const SECTION = ["E", "I", "A", "G", "J", "EI", "EA", "GJ"];
const RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺";
const SIGNS = { "×·⋅∙•∗": "*", "÷⁄∕": "/", "[": "(", "]": ")", "′’": "'", "″”": '"', "º": "°", "−–—‐‑‒﹣": "-" };
const NUMBER = /(?:[1-9]\d{0,2}(?:[ _']\d{3})+(?!\d)|\d+|(?=\.\d))(?:[.,]\d+)*(?:\.(?!\d))?(?:[eE][-+]?\d+)?/;
const TOKEN = new RegExp(`(\\s*)(?:(${NUMBER.source})|(\\p{L}[\\p{L}\\d_]*|[°'"#])|(\\S))`, "gu");
const FEET_AND_INCHES = /(\d+) ?(?:' ?-?|ft) ?((?:\d+[ -])?\d+\/\d+|[\d.]+|\(\d+\+\d+\/\d+\)) ?(?:"|''|in\b)/g;
const FUNCTIONS = { sqrt: Math.sqrt, sin: Math.sin, cos: Math.cos, tan: Math.tan };
const has = (table, name) => Object.prototype.hasOwnProperty.call(table, name);

function inPlainSigns(text) {
  return text
    .replace(/[！-～]/g, (wide) => wide.normalize("NFKC"))
    .replace(/./gu, (sign) => SIGNS[Object.keys(SIGNS).find((alike) => alike.includes(sign))] || sign)
    .replace(/\*\*/g, "^")
    .replace(/[⁻⁺]?[⁰¹²³⁴-⁹]+/g, (power) => `^${[...power].map((c) => "0123456789-+"[RAISED.indexOf(c)]).join("")}`)
    .replace(/(?:(\d+) ?)?([¼-¾⅐-⅞])/g, (_, whole, part) => `(${whole || 0}+${part.normalize("NFKC").replace("⁄", "/")})`)
    .replace(/(\d) ?[xX] ?(?=10 ?\^)/g, "$1*")
    .replace(/(^-?|[*(] ?)(\d+) (\d{1,2}\/\d{1,2})\b/g, "$1($2+$3)")
    .replace(FEET_AND_INCHES, (_, feet, inches) => `(${feet} ft + (${inches.replace(/[ -]/g, "+")}) in)`);
}

function numberOf(text) {
  let [digits, exponent = "0"] = text.replace(/[ _']/g, "").toLowerCase().split("e");
  if (/^[1-9]\d{0,2},\d{3}$/.test(digits)) {
    throw new Unreadable("That comma could mark thousands or decimals. Use a point for decimals.");
  }
  if (/^[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(digits)) digits = digits.replace(/,/g, "");
  else if (/^[1-9]\d{0,2}(\.\d{3})+(,\d+|\.\d{3})$/.test(digits)) digits = digits.replace(/\./g, "");
  return Number(`${digits.replace(",", ".")}e${exponent}`);
}

function tokensOf(text) {
  return [...inPlainSigns(text).matchAll(TOKEN)].map(([, space, number, word, sign]) => (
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

// A measure is a value in the problem's units, with its powers of force and length; they are null where no unit says.
const bare = (value, named = false) => ({ value, powers: null, named });
const samePowers = (one, other) => one[0] === other[0] && one[1] === other[1];

function times(first, second, power) {
  const named = first.named || second.named;
  const value = first.value * second.value ** power;
  const unknown = [first, second].some((each) => each.named && !each.powers) || !(first.powers || second.powers);
  const [one, other] = [first.powers || [0, 0], second.powers || [0, 0]];
  return { value, powers: unknown ? null : one.map((size, i) => size + power * other[i]), named };
}

// In kNm³ the power is the length's alone.
function raisedUnit(unit, word, power, units) {
  const length = samePowers(unit.powers, [1, 1]) && word.toLowerCase().match(/(mm|cm|m|in|ft)$/);
  return times(unit, length ? unitNamed(length[1], units) : unit, power - 1);
}

function unitNamed(word, units) {
  const [, typed, digit] = word.match(/^(\D+)([2-4]?)$/) || [];
  if (!typed) return null;
  const anyCase = typed.length > 1 && !typed.startsWith("mN");
  const name = has(units, typed) ? typed : anyCase && Object.keys(units).find((each) => each.toLowerCase() === typed.toLowerCase());
  if (!name) return null;
  const [value, ...powers] = units[name];
  const unit = { value, powers, named: false };
  return digit ? raisedUnit(unit, name, Number(digit), units) : unit;
}

// `wanted` is the powers of force and length that the box takes.
function parse(text, letters, units, wanted) {
  const tokens = tokensOf(text);
  let position = 0;
  const peek = (ahead = 0) => tokens[position + ahead] || { text: "" };
  const take = (...texts) => (texts.includes(peek().text) ? tokens[position++].text : "");
  const atFactor = () => peek().word || ["(", "√"].includes(peek().text);
  const fail = () => {
    throw new Unreadable(peek().text ? `“${peek().text}” is out of place.` : "This stops short.");
  };

  // A letter of the problem wins over a unit.
  function atUnit() {
    const { word, text: name, spaced } = peek();
    if (!word || has(letters, name) || !unitNamed(name, units)) return false;
    return !namesIn(name, letters) || (has(units, name) && !/pa$/i.test(name) && (spaced || name === "mm"));
  }

  // A unit after the last term alone is that of them all.
  function sum() {
    const terms = [term()];
    while (["+", "-"].includes(peek().text)) terms.push(term());
    const last = terms.pop();
    const measured = terms.filter((each) => each.powers);
    const powers = last.powers || measured[0]?.powers || null;
    if (measured.some((each) => !samePowers(each.powers, powers))) throw new Unreadable("This adds different kinds of quantity.");
    const rest = terms.reduce((total, each) => total + each.value, 0) * (measured.length ? 1 : last.scale || 1);
    return { value: rest + last.value, powers, named: [...terms, last].some((each) => each.named) };
  }

  function term() {
    let found = measure(product);
    for (;;) {
      if (take("/")) found = times(found, measure(signed), -1);
      else if (take("*") || (peek().spaced && peek(1).number && take("x"))) found = times(found, measure(product), 1);
      else return found;
    }
  }

  function measure(factors) {
    const found = factors();
    if (!atUnit()) return found;
    const { value: scale, powers } = unit();
    return { value: found.value * scale, powers, named: found.named, scale };
  }

  function product() {
    let found = signed();
    while (!atUnit()) {
      if (take("/")) found = { ...times(found, divisor(), -1), powers: null };
      else if (take("*") || atFactor()) found = { ...times(found, signed(), 1), powers: null };
      else break;
    }
    return found;
  }

  // In wL³/24EI all of 24EI divides, as in print; in 2/3 L the L does not.
  function divisor() {
    const stiffness = wanted[0] > 0 || wanted[1] > 1;
    let found = signed();
    while (atFactor() && !atUnit() && (!peek().spaced || (!stiffness && SECTION.includes(peek().text)))) {
      found = times(found, power(), 1);
    }
    return found;
  }

  function signed() {
    const sign = take("+", "-");
    if (!sign) return power();
    const found = signed();
    return sign === "-" ? { ...found, value: -found.value } : found;
  }

  // The power is that of the last of the letters that run together.
  function power() {
    const factors = atom();
    if (take("^")) {
      const last = factors.pop();
      factors.push(bare(last.value ** signed().value, last.named));
    }
    return factors.reduce((first, second) => times(first, second, 1));
  }

  function atom() {
    const token = peek();
    if (take("(")) {
      const found = sum();
      return take(")") ? [found] : fail();
    }
    if (take("√")) return [applied("sqrt")];
    if (!token.number && !token.word) fail();
    position++;
    if (token.number) return [bare(numberOf(token.text))];
    if (has(FUNCTIONS, token.text.toLowerCase()) && !has(letters, token.text)) return [applied(token.text.toLowerCase())];
    const all = { pi: Math.PI, π: Math.PI, ...letters };
    const names = namesIn(token.text, letters) || namesIn(token.text, all);
    if (!names) throw new Unreadable(`“${token.text}” is not a letter of this problem, or a unit in its place.`);
    return names.map((name) => bare(all[name], true));
  }

  // An angle is in degrees, unless it has a unit or holds π.
  function applied(name) {
    const start = position;
    const [argument, ...more] = atom();
    if (more.length) throw new Unreadable(`Put brackets after ${name}.`);
    const asItIs = name === "sqrt" || argument.powers || tokens.slice(start, position).some((each) => /pi|π/.test(each.text));
    return bare(FUNCTIONS[name](asItIs ? argument.value : argument.value * Math.PI / 180), argument.named);
  }

  // As in print, all that follows the stroke is below it.
  function unit() {
    let [found, side] = [unitPower(), 1];
    for (;;) {
      const joined = ["*", ".", "/", "-"].includes(peek().text);
      const following = joined ? peek(peek(1).text === "(" ? 2 : 1) : peek();
      if (!following.word || !unitNamed(following.text, units)) return found;
      if (peek().text === "*" && peek().spaced && has(letters, following.text)) return found;
      if (take("*", ".", "/", "-") === "/") side = -1;
      found = times(found, unitPower(), side);
    }
  }

  function unitPower() {
    const word = tokens[position++].text;
    const found = word === "(" ? unit() : unitNamed(word, units);
    if (!found || (word === "(" && !take(")"))) fail();
    return take("^") ? raisedUnit(found, word, signed().value, units) : found;
  }

  const found = sum();
  return peek().text ? fail() : found;
}

// In `5253 kN·m³/EI` the unit is that of the number alone. It is null for a value of any other form.
function withRigidityApart(text, letters, units, wanted) {
  const [, number, rigidity, unit] = text.match(/^(.+)\/ ?\(?(EI|EA|GJ)\)?(| [^-+]+)$/) || [];
  let top;
  try {
    top = number && parse(number + unit, letters, units, [0, 0]);
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
  }
  if (!top?.powers) return null;
  const powers = [top.powers[0] - 1, top.powers[1] - (rigidity === "EA" ? 0 : 2)];
  if (unit && !samePowers(powers, wanted) && samePowers(top.powers, wanted)) return null;
  return { value: top.value / letters[rigidity], powers: samePowers(wanted, [0, 0]) ? null : powers };
}

function evaluate(text, letters, units, wanted) {
  const { value, powers } = withRigidityApart(text, letters, units, wanted) || parse(text, letters, units, wanted);
  if (powers && !samePowers(powers, wanted)) throw new Unreadable("That unit does not suit this quantity.");
  if (!Number.isFinite(value)) throw new Unreadable("This has no value.");
  return value;
}
