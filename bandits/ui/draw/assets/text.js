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
 * An arm's name after a change of its payoff: "€6" becomes "€7", and any other name stays.
 * @param {string} name
 * @param {string} unit
 * @param {number} before
 * @param {number} after
 */
export function renamedForPayoff(name, unit, before, after) {
  if (!unit || !name.includes(unit)) return name;
  const number = name.replace(unit, "").trim();
  if (readNumber(number) !== before) return name;
  const isPrice = name.startsWith(unit) && /\.\d$/.test(String(after));
  return name.replace(number, isPrice ? after.toFixed(2) : String(after));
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
