/** Where things go on the stage, as plain functions of numbers. */

/** @import { Curve } from "./types.js" */
/** @typedef {[number, number]} Point */

import { roundUp } from "../shared/format.js";
import { lastAtMost } from "./pack.js";

const MOST_STRETCH = 2.6;

/**
 * Fill a box with the points, stretching one way no more than a drawing can bear.
 * @param {Point[]} points centred on 0, with y up
 * @param {number} left
 * @param {number} top
 * @param {number} right
 * @param {number} bottom
 * @returns {Point[]}
 */
export function fit(points, left, top, right, bottom) {
  const reach = (/** @type {number} */ axis) =>
    2 * Math.max(1e-6, ...points.map((point) => point[axis]));
  const [across, down] = [(right - left) / reach(0), (bottom - top) / reach(1)];
  const [scaleX, scaleY] = [
    Math.min(across, down * MOST_STRETCH),
    Math.min(down, across * MOST_STRETCH),
  ];
  return points.map(([x, y]) => [
    Math.round((left + right) * 5 + x * scaleX * 10) / 10,
    Math.round((top + bottom) * 5 - y * scaleY * 10) / 10,
  ]);
}

/**
 * Whether boxes of this size round the points would be clear of each other.
 * @param {Point[]} points
 * @param {number} width
 * @param {number} height
 */
export function areApart(points, width, height) {
  return points.every(([x, y], a) =>
    points.every(([u, v], b) => b >= a || Math.abs(x - u) >= width || Math.abs(y - v) >= height),
  );
}

/**
 * Whether some point lies above another with less than `gap` between their boxes.
 * @param {Point[]} points
 * @param {number} reach how far to the side still counts as above
 * @param {number} height
 * @param {number} gap
 */
export function areStacked(points, reach, height, gap) {
  return points.some(([x, y]) =>
    points.some(([u, v]) => Math.abs(x - u) < reach && y - v > height / 2 && y - v < height + gap),
  );
}

/**
 * A round range that holds these values with some room, inside the family's limits.
 * @param {number[]} values
 * @param {[number, number]} limits
 * @returns {[number, number]}
 */
export function paddedRange(values, limits) {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const spread = high - low || Math.abs(high) || 1;
  const step = roundUp(spread / 8);
  return [
    Math.max(Math.floor((low - spread * 0.22) / step) * step, Math.min(limits[0], 0)),
    Math.min(Math.ceil((high + spread * 0.2) / step) * step, limits[1]),
  ];
}

/**
 * A curve's height at a step, joining its points with straight lines.
 * @param {Curve | null} curve
 * @param {number} step
 */
export function valueAt(curve, step) {
  if (!curve) return 0;
  const { times, values } = curve;
  const at = Math.max(lastAtMost(times, step), 0);
  if (at === times.length - 1) return values[at];
  return (
    values[at] + ((values[at + 1] - values[at]) * (step - times[at])) / (times[at + 1] - times[at])
  );
}
