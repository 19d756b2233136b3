/** Means and lists of names, to and from text. */

import { clip } from "../../../player/shared/format.js";

/**
 * @param {string} name
 * @param {number} most
 */
export function shortName(name, most = 24) {
  return clip(name, most);
}

/** @type {WeakMap<number[], number>} */
const digitsOfColumn = new WeakMap();

/**
 * A number for the table. One that could have been typed is kept whole. A longer one is rounded,
 * but never so far that it looks like another in its column.
 * @param {number[]} column
 * @param {number} row
 */
export function cellText(column, row) {
  const rounded = (/** @type {number} */ value, /** @type {number} */ digits) =>
    Number(value.toPrecision(8)) === value ? value : Number(value.toPrecision(digits));
  let digits = digitsOfColumn.get(column);
  if (!digits) {
    const distinct = (/** @type {number} */ most) =>
      new Set(column.map((value) => rounded(value, most))).size;
    const all = new Set(column).size;
    digits = [4, 6, 8, 10, 12, 15].find((most) => distinct(most) === all) ?? 17;
    digitsOfColumn.set(column, digits);
  }
  const value = column[row];
  const wholeDigits = Math.abs(value) < 1e15 ? Math.ceil(Math.log10(Math.abs(value) + 1)) : 0;
  return Number.isNaN(value) ? "" : String(rounded(value, Math.max(digits, wholeDigits)));
}

/**
 * The number in a name that is an amount, such as "€1,200" or "€6 (2)". drawing/names.py agrees.
 * @param {string} name
 * @param {string} unit
 */
function numberIn(name, unit) {
  const text = name.replace(/ \(\d+\)$/, "").replace(unit, "");
  return /^[\d,]*\.?\d+$/.test(text.trim()) ? text.trim() : "";
}

/**
 * An arm's name after a change of its payoff: "€6" becomes "€7", and any other name stays.
 * @param {{names: string[], payoffs: number[] | null, unit: string}} drawing
 * @param {number} arm
 * @param {number} payoff
 */
export function renamedForPayoff({ names, payoffs, unit }, arm, payoff) {
  const isPayoff = (/** @type {string} */ name, /** @type {number} */ place) =>
    Math.abs(Number(numberIn(name, unit).replaceAll(",", "")) / (payoffs?.[place] ?? 0) - 1) < 1e-3;
  const name = names[arm];
  // A bare number may be the arm's place, and equal its payoff by chance.
  const isMeant = (unit && name.includes(unit)) || 2 * names.filter(isPayoff).length > names.length;
  if (!isMeant || !isPayoff(name, arm) || payoff === payoffs?.[arm]) return name;
  const isPrice = unit && name.startsWith(unit) && /\.\d$/.test(String(payoff));
  const number = payoff.toLocaleString("en", {
    minimumFractionDigits: isPrice ? 2 : 0,
    maximumFractionDigits: 20,
  });
  const wanted = name.replace(/ \(\d+\)$/, "").replace(numberIn(name, unit), number);
  let free = wanted;
  for (let count = 2; free !== name && names.includes(free); count++) free = `${wanted} (${count})`;
  return free;
}

/**
 * A typed number, with a decimal point or comma, or a percentage. NaN if it is none.
 * @param {string} text
 */
export function readNumber(text) {
  const tidy = text.trim().replace(/−/g, "-");
  // "1,000" is a thousand to some and one to others.
  if (/^[-+]?[1-9]\d{0,2},\d{3}$/.test(tidy)) return Number.NaN;
  const found = /^([-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[-+]?\d+)?) ?(%?)$/i.exec(tidy);
  const number = found ? Number(found[1].replace(",", ".")) : Number.NaN;
  if (!Number.isFinite(number)) return Number.NaN;
  return found?.[2] ? Number((number / 100).toPrecision(15)) : number;
}

/**
 * Names with commas between them, in quotes where they would be misread.
 * @param {string[]} names
 */
export function writeNames(names) {
  const quoted = (/** @type {string} */ name) => `"${name.replaceAll('"', '""')}"`;
  return names.map((name) => (/[,;"]|^\s|\s$/.test(name) ? quoted(name) : name)).join(", ");
}

/**
 * The names in a typed list. Spaces alone may part them, unless that is itself an arm's name.
 * @param {string} text
 * @param {Set<string>} known
 */
export function readNames(text, known) {
  return [...text.matchAll(/\s*"((?:[^"]|"")*)"|[^,;]+/g)].flatMap(([whole, quoted]) => {
    if (quoted !== undefined) return [quoted.replaceAll('""', '"')];
    const name = whole.trim();
    const words = name.split(/\s+/);
    if (!name) return [];
    return !known.has(name) && words.every((word) => known.has(word)) ? words : [name];
  });
}
