/** Where everything is on screen, and what lies under a pointer. */

import { curves, distance, distanceToSegment } from "../../../player/shared/graph.js";
import { neighbours } from "./edits.js";

/** @import { Drawing, Edge, Point } from "./edits.js" */
/** @import { View } from "./view.js" */

const MOST_EDGES = 10_000;
const MOST_ARROWS = 1500;
const MOST_LABELLED = 400;

export class Scene {
  /**
   * @param {Drawing} drawing
   * @param {View} view
   */
  constructor(drawing, view) {
    const { points, edges } = drawing;
    this.drawing = drawing;
    this.axis = view.axis;
    this.width = view.width;
    this.gap = view.gap;
    this.radius = view.radius;
    this.touch = view.touch;
    const spots = points.map((point) => view.toSpot(point));
    this.spots = spots;
    /** The arms in view. */
    this.arms = [...spots.keys()].filter((arm) => view.shows(spots[arm], 40));
    this.labelled = this.radius >= 11 && this.arms.length <= MOST_LABELLED;

    const crossing = edges.filter(([a, b]) => {
      const [[ax, ay], [bx, by]] = [spots[a], spots[b]];
      const outside = Math.max(ax, bx) < 0 || Math.max(ay, by) < -90;
      return !(outside || Math.min(ax, bx) > view.width || Math.min(ay, by) > view.height);
    });
    this.tooDense = crossing.length > MOST_EDGES;
    this.edges = this.tooDense ? [] : crossing;
    this.curves = curves(spots, this.edges, this.radius);
    /** Edges in view for each arm in view. Past a few, single edges are hard to follow. */
    this.crowding = crossing.length / Math.max(this.arms.length, 1);
    this.crowded = crossing.length > MOST_ARROWS || this.crowding > 4;

    const row = points.length > 1 && points.every((point) => point[1] === points[0][1]);
    const base = row ? spots[0][1] - this.radius - 22 : 0;
    const top = view.isShort ? 44 : 64;
    /** Above a row of arms, each mean is a bar. */
    this.bars = base > top + 40 && base < view.height ? { top, base } : null;
    this.named = this.labelled && (row || this.gap >= 40);
    /** Long names in a tight row take turns on two lines. */
    this.staggered =
      row &&
      this.named &&
      this.gap < 60 &&
      drawing.names.some((name) => name.length > this.gap / 7.5);
    /** Whether each bar says how its payoff and chance make it. */
    this.factored = Boolean(this.bars && drawing.payoffs) && this.gap >= 36;
  }

  /**
   * The height of a mean among the bars.
   * @param {number} mean
   */
  level(mean) {
    const { top, base } = this.bars ?? { top: 0, base: 0 };
    return base - ((mean - this.axis.low) / (this.axis.high - this.axis.low)) * (base - top);
  }

  /** How much a mean changes with each pixel that it is dragged. */
  get meanPerPixel() {
    return (this.axis.high - this.axis.low) / (this.bars ? this.bars.base - this.bars.top : 240);
  }

  get barWidth() {
    return Math.max(Math.min(this.radius * 1.7, this.gap * 0.7), 1);
  }

  /**
   * @param {number} arm
   * @returns {{join: Point, mean: Point}}
   */
  handles(arm) {
    const [x, y] = this.spots[arm];
    const offset = Math.max(this.radius + (this.touch ? 22 : 10), this.touch ? 34 : 21) * 0.72;
    return { join: [x + offset, y - offset], mean: [x - offset, y - offset] };
  }

  /**
   * The nearest arm within reach of its rim, or −1.
   * @param {Point} spot
   * @param {number} reach
   */
  armAt(spot, reach) {
    let [found, least] = [-1, this.radius + reach];
    for (const arm of this.arms) {
      const away = distance(spot, this.spots[arm]);
      if (away <= least) [found, least] = [arm, away];
    }
    return found;
  }

  /**
   * @param {Point} spot
   * @param {number} reach
   */
  barAt([x, y], reach) {
    if (!this.bars || y > this.bars.base + reach) return -1;
    let [found, least] = [-1, this.barWidth / 2 + 3];
    for (const arm of this.arms) {
      const away = Math.abs(x - this.spots[arm][0]);
      const under = y > this.level(this.drawing.means[arm]) - reach - 6;
      if (under && away <= least) [found, least] = [arm, away];
    }
    return found;
  }

  /**
   * @param {Point} spot
   * @param {number} reach
   * @returns {Edge | null}
   */
  edgeAt(spot, reach) {
    let [found, least] = [-1, reach];
    this.curves.forEach(({ from, middle, to, bent }, index) => {
      const away = Math.min(
        distanceToSegment(spot, from, middle) - (bent ? 4 : 0),
        distanceToSegment(spot, middle, to) - (bent ? 4 : 0),
      );
      if (away < least) [found, least] = [index, away];
    });
    return this.edges[found] ?? null;
  }

  /**
   * The curve between two arms, if they are joined.
   * @param {number} a
   * @param {number} b
   */
  curveOf(a, b) {
    return this.curves[
      this.edges.findIndex((edge) => a !== b && edge.includes(a) && edge.includes(b))
    ];
  }

  /**
   * An arm's edges, each with how far it rises. They are drawn even where the rest are too dense.
   * @param {number} arm
   */
  spokes(arm) {
    const { drawing, tooDense } = this;
    /** @type {Edge[]} */
    const edges = tooDense ? neighbours(drawing, arm).map((other) => [arm, other]) : this.edges;
    const drawn = tooDense ? curves(this.spots, edges, 0) : this.curves;
    return edges.flatMap(([a, b], index) =>
      a === arm || b === arm
        ? { curve: drawn[index], rise: drawing.means[b] - drawing.means[a] }
        : [],
    );
  }
}
