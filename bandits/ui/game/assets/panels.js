/** The stage's panels, fed with a game's counts. */

import { ArmsPanel } from "../../../player/assets/arms.js";
import { Columns, Panel } from "../../../player/assets/panel.js";
import { html, write } from "../../../player/shared/dom.js";
import { count, decimalsFor, fixed, withUnit } from "../../../player/shared/format.js";
import { sum } from "./taps.js";

/** @import { Frame, Picture, Scene } from "../../../player/assets/types.js" */

/**
 * What the stage would show of a run by hand with these pulls.
 * @param {Scene} scene
 * @param {{pulls: number[], sums?: number[], last?: number, reward?: number}} counts
 */
export function pictureOf(scene, { pulls, sums, last = -1, reward = 0 }) {
  const arms = scene.order;
  const frame = /** @type {Frame} */ ({
    step: sum(pulls),
    leader: -1,
    chosen: -1,
    last,
    reward,
    arms,
    pulls: arms.map((arm) => pulls[arm]),
    estimate: arms.map((arm) => (sums?.[arm] ?? NaN) / pulls[arm]),
    role: arms.map(() => 0),
  });
  const { decimals } = scene;
  return /** @type {Picture} */ ({ scene, frame, phase: "reward", pointed: -1, decimals });
}

/**
 * A function that shows a picture in the panel, and lays it out again when its size changes.
 * @param {Panel} panel
 */
export function painter(panel) {
  /** @type {Picture | undefined} */
  let shown;
  /** @type {(picture: Picture, isResized?: boolean) => void} */
  const paint = (picture, isResized = false) => {
    const isStale = isResized || picture.scene !== shown?.scene;
    shown = picture;
    if (!panel.body.clientHeight) return;
    if (isStale || !panel.height) {
      panel.measure(Number.parseFloat(getComputedStyle(panel.element).fontSize));
      panel.build(picture.scene);
    }
    panel.draw(picture);
  };
  new ResizeObserver(() => shown && paint(shown, true)).observe(panel.body);
  return paint;
}

/** The stage's graph, under words of our own. */
export class GraphPanel extends ArmsPanel {
  /**
   * @param {string} title
   * @param {string} [hint] in place of the stage's
   */
  constructor(title, hint) {
    super(false);
    write(this.title, title);
    this.lastPull.remove();
    if (hint !== undefined) this.hint.replaceWith(html("span", { class: "hint" }, hint));
  }
}

/** Each arm's share of all pulls. Unlike the stage's, these bars are on a linear scale. */
export class SharesPanel extends Panel {
  columns = new Columns(this, 1);
  /** @type {SVGRectElement[]} */
  bars = [];
  /** @type {SVGTextElement[]} */
  labels = [];
  /** @type {SVGTextElement[]} */
  names = [];
  floor = 0;

  /** @param {string} title */
  constructor(title) {
    super("shares", title);
  }

  /** @param {Scene} scene */
  build(scene) {
    this.plot.replaceChildren();
    this.columns = new Columns(this, scene.width);
    const { columns, em } = this;
    const width = Math.min(columns.pitch * 0.72, 5 * em);
    const floor = this.height - 1.6 * em;
    this.floor = floor;
    this.bars = scene.order.map((arm, place) =>
      this.add("rect", {
        class: scene.truth?.best.includes(arm) ? "share top" : "share",
        x: columns.x(place) - width / 2,
        width,
        height: floor,
      }),
    );
    this.add("line", { class: "axis", x1: columns.left, x2: this.width, y1: floor, y2: floor });
    this.labels = columns.texts("share", floor - 0.35 * em);
    this.names = columns.texts("name", this.height - 0.35 * em);
  }

  /** @param {Picture} picture */
  draw(picture) {
    const { pulls, step } = picture.frame;
    const { columns, floor, em } = this;
    const perPull = (floor - 1.5 * em) / Math.max(...pulls, 1);
    write(
      this.hint,
      step ? `${count(step)} in all${columns.letters < 3 ? "; bars in %" : ""}` : "",
    );
    pulls.forEach((made, place) => {
      const height = made * perPull;
      this.bars[place].style.transform = `scaleY(${height / floor})`;
      this.labels[place].style.transform = `translateY(${-height}px)`;
      const percent = `${Math.round((100 * made) / step)}${columns.letters < 3 ? "" : "%"}`;
      write(this.labels[place], step ? percent : "");
    });
    columns.name(this.names, picture);
  }
}

/**
 * A reward, an average or a regret, in the problem's unit.
 * @param {number} value
 * @param {Scene} scene
 */
export function amount(value, scene) {
  const least = scene.unit.isFirst ? 2 : 0; // money has its cents
  const decimals = Math.max(scene.decimals - 1, decimalsFor(Math.abs(value), 2), least);
  const isWhole = Math.abs(value - Math.round(value)) < 1e-9 * Math.abs(value) || value === 0;
  return withUnit(fixed(value, isWhole ? 0 : decimals), scene.unit);
}

/** @param {number} rank */
export function ordinal(rank) {
  /** @type {Record<string, string>} */
  const endings = { one: "st", two: "nd", few: "rd", other: "th" };
  return rank + endings[new Intl.PluralRules("en", { type: "ordinal" }).select(rank)];
}
