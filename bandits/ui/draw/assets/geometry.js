/** Shapes that the canvas and the gallery's pictures share. */

import { clamp } from "../../../player/shared/format.js";

/** @import { Edge, Point } from "./edits.js" */

/** @typedef {{from: Point, middle: Point, to: Point, bent: boolean}} Curve */

const MOST_PAIRS_TO_CHECK = 60_000;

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

/** @param {Point[]} points */
export function bounds(points) {
  const [xs, ys] = [points.map((point) => point[0]), points.map((point) => point[1])];
  const [left, right] = [Math.min(...xs), Math.max(...xs)];
  const [low, high] = [Math.min(...ys), Math.max(...ys)];
  return { x: (left + right) / 2, y: (low + high) / 2, width: right - left, height: high - low };
}

/**
 * How far an arm is from the nearest other, for the more crowded of a sample. 0 if none is apart.
 * @param {Point[]} points
 */
export function spacingOf(points) {
  const stride = Math.ceil(points.length / 60);
  const gaps = points
    .filter((_, arm) => arm % stride === 0)
    .map((a) => points.reduce((least, b) => Math.min(least, distance(a, b) || least), Infinity))
    .filter(Number.isFinite)
    .sort((a, b) => a - b);
  return gaps[Math.floor(gaps.length / 3)] ?? 0;
}

/**
 * Each edge as a line, or as an arc where a line would run through another arm.
 * @param {Point[]} spots
 * @param {Edge[]} edges
 * @param {number} radius
 * @returns {Curve[]}
 */
export function curves(spots, edges, radius) {
  const checked = spots.length * edges.length <= MOST_PAIRS_TO_CHECK;
  return edges.map(([a, b]) => {
    const [from, to] = [spots[a], spots[b]];
    const bent =
      checked &&
      spots.some((spot, c) => c !== a && c !== b && distanceToSegment(spot, from, to) < radius);
    const length = distance(from, to) || 1;
    const bow = bent ? (Math.sign(to[0] - from[0]) || 1) * Math.min(radius + length / 14, 84) : 0;
    const x = (from[0] + to[0]) / 2 - (bow * (to[1] - from[1])) / length;
    const y = (from[1] + to[1]) / 2 + (bow * (to[0] - from[0])) / length;
    return { from, middle: [x, y], to, bent };
  });
}

/** @param {Point} point */
export function at([x, y]) {
  return `${Math.round(x * 10) / 10} ${Math.round(y * 10) / 10}`;
}

/** @param {Curve} curve */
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
 */
export function shadeColour(shade, written = false) {
  const percent = Math.round(written ? 8 + 48 * shade : 24 + 76 * shade);
  return `color-mix(in srgb, var(--truth) ${percent}%, var(--page))`;
}
