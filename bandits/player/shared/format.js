/** Numbers as text. problem/formatting.py does the same, and one table of cases tests both. */

const GROUPED = new Intl.NumberFormat("en-US");
const ROUNDING = 1e-12; // relative; player/frames.py has the same
// A number outside these takes a power of ten, if that is shorter.
const SMALL = 1e-4;
const LARGE = 1e7;

/** @param {string} number as JavaScript writes it */
function typeset(number) {
  const [front, exponent] = number.replace(/^-(?=[0.]*$)/, "").split("e");
  const grouped = front.replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
  const raised = exponent?.replace("+", "").replace(/./g, (sign) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[+sign] ?? "⁻");
  return (raised ? `${grouped}×10${raised}` : grouped).replace("-", "−");
}

/** @param {number} value */
export function count(value) {
  return GROUPED.format(value);
}

/**
 * @param {number} value
 * @param {string} thing
 */
export function counted(value, thing) {
  return `${count(value)} ${thing}${value === 1 ? "" : "s"}`;
}

/**
 * A count in few characters: 950, 12k, 1.2M.
 * @param {number} value
 */
export function shortCount(value, digits = 3) {
  if (value < 1000) return String(value);
  const thousands = Number((value / 1e3).toPrecision(digits));
  return thousands < 1000 ? `${thousands}k` : `${+(value / 1e6).toFixed(1)}M`;
}

/**
 * With so many decimals, or with a power of ten where that would be long.
 * @param {number} value
 * @param {number} decimals
 */
export function fixed(value, decimals) {
  const size = Math.abs(value);
  if (!(size < 1e10) || (decimals > 5 && size < SMALL)) return trimmed(value, 4);
  if (!decimals && size >= LARGE) return trimmed(Math.round(value));
  return typeset(value.toFixed(Math.min(decimals, 14)));
}

/**
 * The decimals that show a span of values to so many digits.
 * @param {number} span
 * @param {number} digits
 */
export function decimalsFor(span, digits) {
  return Math.max(0, digits - Math.ceil(Math.log10(span || 1) - 1e-9));
}

/**
 * The fewest decimals, from `least`, that tell two numbers apart, unless only rounding does.
 * @param {number} a
 * @param {number} b
 * @param {number} least
 */
export function decimalsApart(a, b, least) {
  let decimals = least;
  if (!Number.isFinite(a - b) || Math.abs(a - b) <= ROUNDING * Math.abs(a)) return decimals;
  while (decimals < Math.max(least, 14) && fixed(a, decimals) === fixed(b, decimals)) decimals += 1;
  return decimals;
}

/**
 * To so many digits, without trailing zeros: 14.28, 1,529, 4.2×10⁷, ∞.
 * @param {number} value
 */
export function trimmed(value, digits = 12) {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "–" : value > 0 ? "∞" : "−∞";
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  const text = typeset(size >= 10 ** (digits - 1) ? value.toFixed(0) : String(rounded));
  if (size === 0 || (size >= SMALL && size < LARGE)) return text;
  const power = typeset(rounded.toExponential());
  return size < SMALL || size >= 1e21 || power.length < text.length ? power : text;
}

/**
 * A mean in the few characters that fit in an arm, or nothing if there is none.
 * @param {number} mean
 */
export function shortMean(mean) {
  const size = Math.abs(mean);
  if (Number.isNaN(mean)) return "";
  if (size === 0 || (size >= 0.001 && size < 1)) return fixed(mean, 3).replace(/0$/, "");
  return trimmed(mean, size < 1 || size >= LARGE ? 2 : 3);
}

/**
 * A number that is already written, with its unit: −€3.60, 11.7 Mbit/s.
 * @param {string} number
 * @param {{sign: string, isFirst: boolean}} unit
 */
export function withUnit(number, { sign, isFirst }) {
  if (!sign || number === "–") return number;
  return isFirst ? number.replace(/^[+−]?/, (lead) => lead + sign) : `${number} ${sign}`;
}

/**
 * The same for a value that has no set decimals: €6, €3.20, 11.7 Mbit/s.
 * @param {number} value
 * @param {{sign: string, isFirst: boolean}} unit
 */
export function amountText(value, unit, digits = 6) {
  const number = trimmed(value, digits);
  return withUnit(unit.isFirst && /\.\d$/.test(number) ? fixed(value, 2) : number, unit);
}

/**
 * Cut text to a number of characters, with an ellipsis.
 * @param {string} text
 * @param {number} most
 */
export function clip(text, most) {
  const letters = [...text];
  return letters.length <= most ? text : `${letters.slice(0, Math.max(1, most - 1)).join("")}…`;
}

/**
 * The least of 1, 2 and 5 times a power of ten that reaches a value.
 * @param {number} value
 */
export function roundUp(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return ([1, 2, 5].find((factor) => factor * power >= value * (1 - 1e-9)) ?? 10) * power;
}

/**
 * About so many round values from low to high.
 * @param {number} low
 * @param {number} high
 * @param {number} about
 */
export function ticks(low, high, about) {
  const step = roundUp((high - low) / Math.max(about, 1));
  const first = Math.ceil(low / step - 1e-9);
  const length = Math.floor(high / step + 1e-9) - first + 1;
  return Array.from({ length: Math.min(length || 0, 30) }, (_, place) => (first + place) * step);
}

/**
 * @param {number} value
 * @param {number} low
 * @param {number} high
 */
export function clamp(value, low, high) {
  return Math.min(Math.max(value, low), high);
}
