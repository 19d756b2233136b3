/** The extent and the spacing of a drawing, for the canvas and the gallery's pictures. */

import { distance } from "../../../player/shared/graph.js";

/** @import { Point } from "./edits.js" */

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
