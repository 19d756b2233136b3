/** Which part of the drawing is on screen, and the scale on which means are dragged. */

import { clamp } from "../../../player/shared/format.js";
import { bounds, spacingOf } from "./geometry.js";

/** @import { Drawing, Edit, Point } from "./edits.js" */

const SPACING = 100;
const WIDEST_SPACING = 130; // pixels between arms, when a small drawing is framed
const SNAP = 8;

export class View {
  width = 0;
  height = 0;
  /** Screen pixels to each of the view's own. On a large screen, all is drawn larger. */
  scale = 1;
  /** Pixels at the foot that the inspector may cover. */
  footer = 0;
  /** Whether it is worked by finger. */
  touch = false;
  /** @type {Point} */
  centre = [0, 0];
  zoom = 1;
  spacing = SPACING;
  /** Whether the user has zoomed or panned since the drawing was framed. */
  userMoved = false;
  axis = { low: 0, high: 1, tick: 0.2, step: 0.01 };
  #framedZoom = 1;

  /** Pixels between neighbouring arms. */
  get gap() {
    return this.spacing * this.zoom;
  }

  get isNarrow() {
    return this.width < 520;
  }

  get isShort() {
    return this.height < 340;
  }

  get radius() {
    return clamp(this.gap * (this.gap < 60 ? 0.36 : 0.29), 1.6, 23) || 23;
  }

  /** @param {Point[]} points */
  frame(points) {
    const box = bounds(points.length ? points : [[0, 0]]);
    this.spacing = spacingOf(points) || SPACING;
    // A row of arms sits low, under the bars of its means and beside their axis.
    const row = points.length > 1 && !box.height;
    const tight = points.length > 60;
    const right = this.isNarrow ? 26 : tight ? 36 : 48;
    const left = right + (row ? (this.isNarrow ? 26 : 50) : 0);
    const top = this.isShort || tight ? 56 : 74;
    const bottom = this.footer + (tight ? 16 : 40);
    const across = Math.max(this.width - left - right, 50);
    const down = Math.max(this.height - top - bottom, 50);
    this.zoom = Math.min(across / box.width, down / box.height, WIDEST_SPACING / this.spacing);
    this.#framedZoom = this.zoom;
    const x = left + across / 2;
    const y = row ? this.height - this.footer - (this.isShort ? 70 : 90) : top + down / 2;
    this.centre = [
      box.x - (x - this.width / 2) / this.zoom,
      box.y + (y - this.height / 2) / this.zoom,
    ];
    this.userMoved = false;
  }

  /**
   * @param {number} factor
   * @param {Point} spot stays where it is
   */
  zoomBy(factor, spot = [this.width / 2, this.height / 2]) {
    const point = this.toPoint(spot);
    this.zoom = clamp(this.zoom * factor, this.#framedZoom / 4, 300 / this.spacing);
    const moved = this.toSpot(point);
    this.panBy(spot[0] - moved[0], spot[1] - moved[1]);
  }

  /**
   * @param {number} dx
   * @param {number} dy
   */
  panBy(dx, dy) {
    this.centre = [this.centre[0] - dx / this.zoom, this.centre[1] + dy / this.zoom];
    this.userMoved = true;
  }

  /**
   * From the drawing's units, y up, to pixels.
   * @param {Point} point
   * @returns {Point}
   */
  toSpot([x, y]) {
    return [
      this.width / 2 + (x - this.centre[0]) * this.zoom,
      this.height / 2 - (y - this.centre[1]) * this.zoom,
    ];
  }

  /**
   * @param {Point} spot
   * @returns {Point}
   */
  toPoint([x, y]) {
    return [
      this.centre[0] + (x - this.width / 2) / this.zoom,
      this.centre[1] - (y - this.height / 2) / this.zoom,
    ];
  }

  /**
   * @param {Point} spot
   * @param {number} margin how far outside still counts
   */
  shows([x, y], margin) {
    return x > -margin && y > -margin && x < this.width + margin && y < this.height + margin;
  }

  /**
   * Where an arm put here lands: in line with any other that it nearly lines up with.
   * @param {Point} spot
   * @param {Point[]} others
   */
  snap(spot, others) {
    const reach = Math.min(SNAP, this.gap / 5) / this.zoom;
    const snapped = this.toPoint(spot).map((value, axis) => {
      const near = others.find((other) => Math.abs(other[axis] - value) < reach);
      return near ? near[axis] : Math.round(value * 10) / 10;
    });
    return /** @type {Point} */ (snapped);
  }

  /**
   * Give the axis round ends that hold every mean, with room to drag. It holds still if it can.
   * @param {Drawing} drawing
   * @param {[number, number]} range the family's
   * @param {boolean} reset
   */
  fitAxis(drawing, [lowest, highest], reset) {
    const means = drawing.means.filter(Number.isFinite);
    if (!means.length) means.push(0, 0.8);
    let [low, high] = [Math.min(...means), Math.max(...means)];
    const span = high - low || Math.abs(high) || 1;
    const { axis } = this;
    if (!reset && low >= axis.low && high <= axis.high && span > (axis.high - axis.low) / 30) {
      return;
    }
    low = low >= 0 && low <= 4 * span ? 0 : Math.min(low, Math.max(low - span / 5, lowest));
    high = Math.max(high, Math.min(high + span / 5, highest));
    const power = 10 ** Math.floor(Math.log10((high - low) / 5));
    const tick = power * ([1, 2, 5].find((size) => size * power * 6 >= high - low) ?? 10);
    this.axis = {
      low: Math.floor(low / tick + 1e-9) * tick,
      high: Math.ceil(high / tick - 1e-9) * tick,
      tick,
      step: 10 ** Math.floor(Math.log10(tick / 5)),
    };
  }

  /**
   * A dragged mean, as a round number that the family allows.
   * @param {number} mean
   * @param {[number, number]} range
   */
  roundMean(mean, [lowest, highest]) {
    const { step } = this.axis;
    return clamp(roundTo(mean, step), lowest > 0 ? Math.max(step, lowest) : lowest, highest);
  }

  /** @param {number} payoff */
  chanceStep(payoff) {
    return 10 ** Math.min(Math.floor(Math.log10(this.axis.step / payoff)) || 0, -2);
  }

  /**
   * The edit that drags an arm to this mean: with payoffs, a round chance. Null if none is needed.
   * @param {Drawing} drawing
   * @param {number} arm
   * @param {number} wanted
   * @param {[number, number]} range
   * @returns {Edit | null}
   */
  meanEdit({ names, means, payoffs, chances }, arm, wanted, range) {
    if (Number.isNaN(wanted)) return null;
    if (!payoffs || !chances) {
      const mean = this.roundMean(wanted, range);
      return mean === means[arm] ? null : { kind: "mean", arm: names[arm], mean };
    }
    const chance = clamp(roundTo(wanted / payoffs[arm], this.chanceStep(payoffs[arm])), 0, 1);
    return chance === chances[arm] ? null : { kind: "chance", arm: names[arm], chance };
  }
}

/**
 * @param {number} value
 * @param {number} step
 */
function roundTo(value, step) {
  return Number((Math.round(value / step) * step).toPrecision(14));
}
