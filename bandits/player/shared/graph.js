/** A graph's edges, dots and shades, for the stage and for Draw. */

import { clamp } from "./format.js";

/** @typedef {[number, number]} Point */
/** @typedef {{from: Point, middle: Point, to: Point, bent: boolean}} EdgeCurve */

const MOST_PAIRS_TO_CHECK = 64_000;
const CAN_MIX = globalThis.CSS?.supports("color", "color-mix(in srgb, red, red)") ?? true;

/**
 * @param {Point} a
 * @param {Point} b
 */
export function distance(a, b) {
  return Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2);
}

/**
 * @param {Point} point
 * @param {Point} a
 * @param {Point} b
 */
export function distanceToSegment(point, a, b) {
  const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
  const along = ((point[0] - a[0]) * dx + (point[1] - a[1]) * dy) / (dx * dx + dy * dy || 1);
  const share = clamp(along, 0, 1);
  return distance(point, [a[0] + share * dx, a[1] + share * dy]);
}

/**
 * Each edge as a line, or as an arc where a line would pass within `radius` of another arm.
 * @param {Point[]} spots
 * @param {[number, number][]} edges
 * @param {number} radius
 * @param {(from: Point, to: Point) => number} bow how far an arc's middle lies right of its line
 * @returns {EdgeCurve[]}
 */
export function curves(spots, edges, radius, bow = bowDownwards(radius)) {
  const checked = spots.length * edges.length <= MOST_PAIRS_TO_CHECK;
  return edges.map(([a, b]) => {
    const [from, to] = [spots[a], spots[b]];
    const bent =
      checked &&
      spots.some((spot, c) => c !== a && c !== b && distanceToSegment(spot, from, to) < radius);
    const share = bent ? bow(from, to) / (distance(from, to) || 1) : 0;
    const x = (from[0] + to[0]) / 2 - share * (to[1] - from[1]);
    const y = (from[1] + to[1]) / 2 + share * (to[0] - from[0]);
    return { from, middle: [x, y], to, bent };
  });
}

/**
 * @param {number} radius
 * @returns {(from: Point, to: Point) => number}
 */
function bowDownwards(radius) {
  return (from, to) =>
    (Math.sign(to[0] - from[0]) || 1) * Math.min(radius + distance(from, to) / 14, 84);
}

/** @param {Point} point */
export function at([x, y]) {
  return `${Math.round(x * 10) / 10} ${Math.round(y * 10) / 10}`;
}

/** @param {EdgeCurve} curve */
export function curvePath({ from, middle, to, bent }) {
  if (!bent) return `M${at(from)}L${at(to)}`;
  const x = 2 * middle[0] - (from[0] + to[0]) / 2;
  const y = 2 * middle[1] - (from[1] + to[1]) / 2;
  return `M${at(from)}Q${at([x, y])} ${at(to)}`;
}

/**
 * Many dots as one path, to be stroked with round caps.
 * @param {Point[]} spots
 */
export function dotsPath(spots) {
  return spots.map((spot) => `M${at(spot)}h0`).join("");
}

/**
 * The colour of a mean, from 0 for the lowest to 1 for the highest.
 * @param {number} shade
 * @param {boolean} written whether text must be read on it
 * @param {string} colour of the palette
 */
export function shadeColour(shade, written = false, colour = "truth") {
  // The class game runs on phones that would paint an unknown colour black.
  if (!CAN_MIX) return `var(--${written ? "panel" : shade > 0.5 ? colour : "muted"})`;
  const percent = Math.round(written ? 8 + 48 * shade : 24 + 76 * shade);
  return `color-mix(in srgb, var(--${colour}) ${percent}%, var(--page))`;
}
