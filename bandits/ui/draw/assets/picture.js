/** A still picture of a problem. */

import { svg } from "../../../player/shared/dom.js";
import { clamp } from "../../../player/shared/format.js";
import { curvePath, curves, dotsPath, shadeColour } from "../../../player/shared/graph.js";
import { bounds, spacingOf } from "./geometry.js";

/** @import { Edge, Point } from "./edits.js" */

/**
 * @typedef {object} Picture
 * @property {Point[]} points
 * @property {number[]} shades
 * @property {Edge[]} edges
 * @property {number} best
 * @property {number[]} falsePeaks
 */

/**
 * Where each arm is in the picture.
 * @param {Picture} picture
 * @param {number} width
 * @param {number} height
 * @param {number} largest the radius of an arm where there is room
 * @returns {Point[]}
 */
export function spotsOf({ points }, width, height, largest) {
  const box = bounds(points);
  const margin = 2 * largest + 12;
  const zoom = Math.min((width - 2 * margin) / box.width, (height - margin) / box.height, 1e6);
  return points.map(([x, y]) => [width / 2 + (x - box.x) * zoom, height / 2 - (y - box.y) * zoom]);
}

/**
 * @param {Picture} picture
 * @param {number} width
 * @param {number} height
 * @param {number} largest
 */
export function drawPicture(picture, width, height, largest) {
  const { shades, edges, best, falsePeaks } = picture;
  const spots = spotsOf(picture, width, height, largest);
  const radius = clamp((spacingOf(spots) || width) * 0.3, 1.3, largest);
  /** @type {(arms: number[], colour: string, rim: number) => SVGElement} */
  const dots = (arms, colour, rim) =>
    svg("path", {
      d: dotsPath(arms.map((arm) => spots[arm])),
      style: `stroke: ${colour}; stroke-width: ${2 * (radius + rim)}`,
    });
  const lines = svg("path", {
    d: curves(spots, edges, radius).map(curvePath).join(""),
    style: `stroke: var(--muted); stroke-width: ${clamp((4 * spots.length) / edges.length, 0.1, 1.3)}`,
  });
  const arms = [...spots.keys()];
  const bands = [...new Set(shades)].map((shade) =>
    dots(
      arms.filter((arm) => shades[arm] === shade),
      shadeColour(shade),
      0,
    ),
  );
  return svg(
    "svg",
    { class: "picture", viewBox: `0 0 ${width} ${height}`, "aria-hidden": "true" },
    lines,
    ...bands,
    dots(falsePeaks, "var(--warning)", 3),
    dots([best], "var(--truth-text)", 3),
    dots([best, ...falsePeaks], "var(--page)", 1.5),
    ...[best, ...falsePeaks].map((arm) => dots([arm], shadeColour(shades[arm]), 0)),
  );
}
