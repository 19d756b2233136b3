/** Where things go on the stage, as plain functions of numbers. */

/** @import { Point } from "../shared/graph.js" */
/** @import { Curve } from "./types.js" */

import { roundUp } from "../shared/format.js";
import { lastAtMost } from "./pack.js";

/** @typedef {{left: number, right: number, top: number, bottom: number}} Box */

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
 * The baseline nearest to a label's own, and above it if possible, at which it is clear of these
 * boxes and under the top of the plot. Undefined if there is none close by.
 * @param {Box} label
 * @param {Box[]} boxes
 */
export function clearBaseline(label, boxes) {
  const height = label.bottom - label.top;
  const near = boxes.filter((box) => shareColumn(box, label));
  const isClear = (/** @type {number} */ y) =>
    y - height > -1 && near.every((box) => y <= box.top || y - height >= box.bottom - 0.01);
  const cost = (/** @type {number} */ y) =>
    y > label.bottom ? y - label.bottom + height : label.bottom - y;
  return [label.bottom, ...near.flatMap((box) => [box.top, box.bottom + height])]
    .filter((y) => cost(y) < 3.5 * height && isClear(y))
    .sort((a, b) => cost(a) - cost(b))[0];
}

/**
 * Whether one box would touch the other if it moved up or down.
 * @param {Box} one
 * @param {Box} other
 */
export function shareColumn(one, other) {
  return one.left < other.right && other.left < one.right;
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
 * The foot and top of a scale for scores of any size and sign. It holds zero and the scores that
 * decide, and the others unless they would dwarf those. Its ends move in steps of √2, so that it
 * does not tremble.
 * @param {number[]} scores
 * @param {number[]} deciding
 * @returns {[number, number]}
 */
export function scoreRange(scores, deciding) {
  const finite = scores.filter(Number.isFinite);
  const reach = 3 * Math.max(0, ...deciding.filter(Number.isFinite).map(Math.abs)) || Infinity;
  const shown = finite.filter((score) => Math.abs(score) <= reach);
  const [below, above] = [Math.max(0, ...shown.map((score) => -score)), Math.max(0, ...shown)];
  // An infinite bar needs some room on its side of zero.
  const room = Math.max(below, above) / 2 || 1;
  const down = scores.includes(-Infinity) ? Math.max(below, room) : below;
  const up = scores.includes(Infinity) || !down ? Math.max(above, room) : above;
  return [down && -roundUpByRoot2(down), up && roundUpByRoot2(up)];
}

/** @param {number} value */
export function roundUpByRoot2(value) {
  return 2 ** (Math.ceil(2 * Math.log2(value)) / 2);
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
