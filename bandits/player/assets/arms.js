/** The graph panel: a hill or a map, with tags on the arms that matter and rows of numbers. */

/** @import { Picture, Scene } from "./types.js" */

import { html, isTouch, set, svg, write } from "../shared/dom.js";
import {
  amountText,
  clamp,
  clip,
  count,
  decimalsFor,
  fixed,
  trimmed,
  withUnit,
} from "../shared/format.js";
import { Hill } from "./hill.js";
import { GraphMap } from "./map.js";
import { Columns, LETTER, Panel, roleOf, textWidth } from "./panel.js";
import { rewardText } from "./sentence.js";

/** The rows whose product is the mean, with their labels. @type {Record<string, string>} */
const FACTORS = { payoff: "payoff", chance: "× chance" };

export class ArmsPanel extends Panel {
  /** @type {Hill | GraphMap | null} */
  drawing = null;
  /** @type {Columns | null} */
  columns = null;
  /** @type {Record<string, SVGTextElement[]>} */
  rows = {};
  /** @type {Record<string, SVGGElement>} */
  tags = {};
  /** @type {SVGCircleElement[]} */
  pins = [];
  bottom = 0;
  /** While a mean is being changed, the scale stays still under the pointer. */
  keepsScale = false;
  lastPull = html("span", { class: "aside" });

  /** @param {boolean} canDrag */
  constructor(canDrag) {
    super("arms", "Arms");
    this.canDrag = canDrag;
    this.header.append(this.lastPull);
    set(this.plot, { role: "group" });
  }

  /** @param {Scene} scene */
  build(scene) {
    const { em } = this;
    const range = this.keepsScale && scene.truth ? (this.drawing?.range ?? null) : null;
    this.plot.replaceChildren();
    this.columns = scene.isPath || scene.isOverview ? new Columns(this, scene.width) : null;
    const kinds = this.rowKinds(scene);
    const heights = kinds.map((kind) => (kind in FACTORS ? 1.75 : 1.2) * em);
    if (kinds[0] in FACTORS) heights[0] += 0.5 * em; // its bars must stay clear of the lowest arms
    this.bottom = heights.reduce((y, height) => y - height, this.height - 0.3 * em);
    this.drawing = scene.isPath
      ? new Hill(this, scene, this.bottom, range)
      : new GraphMap(this, scene, this.bottom, range, mapDecimals(scene));
    const drag = isTouch() ? " (hold to drag)" : " (drag it)";
    const since = scene.truth?.since ? ` from t = ${count(scene.truth.since)}` : "";
    write(this.hint, this.drawing.hint(since + (this.canDrag && !scene.isManual ? drag : "")));
    this.rows = {};
    let y = this.bottom;
    kinds.forEach((kind, row) => {
      y += heights[row];
      const label = scene.payoffs && kind === "mean" ? "= mean" : (FACTORS[kind] ?? kind);
      this.add("text", { class: `note start ${kind}`, y }, label);
      if (kind in FACTORS) this.drawFactor(scene, kind, y);
      else this.rows[kind] = this.columns?.texts(kind, y) ?? [];
    });
    const best = scene.truth?.best ?? [];
    for (const arm of best.length <= 12 ? best : []) {
      const [x, y] = this.drawing.point(arm);
      const { radius } = this.drawing;
      const reach = this.drawing instanceof GraphMap ? this.drawing.halfWidth : radius;
      const at =
        this.drawing instanceof GraphMap
          ? { x: x - reach - 0.65 * em, y: y - 0.15 * em }
          : { x: x - reach - 0.45 * em, y: y - radius - 0.1 * em };
      this.add("text", { class: "best", ...at }, "★").append(svg("title", {}, "the best arm"));
    }
    this.pins = scene.isOverview
      ? ["leader", "next", "pointed"].map((role) => this.add("circle", { class: `pin ${role}` }))
      : [];
    for (const kind of ["reward", "leader", "next"]) {
      this.tags[kind] = this.add("g", { class: `tag ${kind}` });
      const shape = { y: -0.62 * em, height: 1.24 * em, rx: 0.62 * em };
      this.tags[kind].append(svg("rect", shape), svg("text", { y: 0.29 * em }));
    }
  }

  /**
   * The rows of numbers that there is room for under the drawing.
   * @param {Scene} scene
   */
  rowKinds({ names, payoffs, truth, isOverview }) {
    if (!this.columns) return [];
    const factors = !payoffs || isOverview ? [] : truth ? ["payoff", "chance"] : ["payoff"];
    if (this.columns.letters < 4) return factors;
    const ungrouped = (/** @type {string} */ text) => text.replaceAll(",", "");
    const needsName = (/** @type {string} */ name, /** @type {number} */ arm) =>
      name.length > 2 &&
      !(payoffs && ungrouped(name).includes(ungrouped(trimmed(payoffs[arm], 4))));
    const named = isOverview || names.some(needsName) ? ["arm"] : [];
    return [...named, ...factors, ...(truth ? ["mean"] : []), "estimate"];
  }

  /**
   * A row of payoffs or chances, each over a bar, so that one sees the one rise as the other falls.
   * @param {Scene} scene
   * @param {string} kind
   * @param {number} y of the text
   */
  drawFactor({ order, payoffs, truth, unit }, kind, y) {
    const { columns, em } = this;
    const values = kind === "payoff" ? payoffs : truth?.chances;
    if (!columns || !values) return;
    const [most, width] = [Math.max(...values), columns.pitch * 0.9];
    order.forEach((arm, place) => {
      const [x, height] = [columns.x(place), (values[arm] / (most || 1)) * 1.55 * em];
      const box = { x: x - width / 2, y: y + 0.25 * em - height, width, height };
      this.add("rect", { class: `factor ${kind}`, ...box });
      const bare = trimmed(values[arm], 4);
      const short = fixed(values[arm], 2);
      // A chance has two decimals, unless it needs more and they fit.
      const chance = Number(short) === values[arm] ? [short] : [bare, short];
      const texts = kind === "payoff" ? [amountText(values[arm], unit, 4), bare] : chance;
      const text = texts.find((each) => each.length <= columns.letters) ?? "";
      this.add("text", { class: "halo", "data-value": kind, "data-arm": arm, x, y }, text);
    });
  }

  /**
   * @param {Picture} picture
   * @param {number} place
   */
  describe({ scene, frame, decimals }, place) {
    const estimate = `estimate ${fixed(frame.estimate[place], decimals)}`;
    const mean = scene.truth?.means[frame.arms[place]];
    return mean === undefined ? estimate : `mean ${trimmed(mean, 4)}, ${estimate}`;
  }

  /**
   * @param {number} x
   * @param {number} y
   * @param {Picture} picture
   */
  armAt(x, y, picture) {
    if (y > this.bottom && this.columns) return picture.frame.arms[this.columns.placeAt(x)] ?? -1;
    return this.drawing?.armAt(x, y) ?? -1;
  }

  /**
   * Whether a point is on an arm itself, and not just in its column.
   * @param {number} arm
   * @param {number} y
   */
  isOn(arm, y) {
    if (!this.drawing || arm < 0) return false;
    return Math.abs(this.drawing.point(arm)[1] - y) < this.drawing.radius + 0.9 * this.em;
  }

  /** @param {Picture} picture */
  draw(picture) {
    const { scene, frame, phase, decimals } = picture;
    const { drawing } = this;
    if (!drawing) return;
    drawing.draw(picture);
    this.drawRows(picture);
    this.describeNodes(picture);
    const leader = phase === "reward" ? -1 : frame.leader;
    const next = phase === "choice" ? frame.chosen : -1;
    [leader, next, picture.pointed].slice(0, this.pins.length).forEach((arm, place) => {
      const [cx, cy] = drawing.point(Math.max(arm, 0));
      set(this.pins[place], { cx, cy, r: arm < 0 ? 0 : [0.55, 0.3, 0.8][place] * this.em });
    });
    this.drawTags(scene, leader, next);
    const reward = rewardText(frame.reward, decimals);
    const paid = withUnit(reward, scene.unit);
    const badge = (frame.reward > 0 ? "+" : "") + (scene.unit.isFirst ? paid : reward);
    const [x, y] = drawing.badgePoint(Math.max(frame.last, 0), this.tagWidth(badge));
    this.tag("reward", frame.last < 0 ? "" : badge, x, Math.min(y, this.height - 0.65 * this.em));
    const name = clip(scene.names[frame.last] ?? "", 14);
    write(this.lastPull, frame.last < 0 ? "" : `arm ${name} just paid ${paid}`);
  }

  /** @param {Picture} picture */
  drawRows(picture) {
    const { scene, frame, decimals } = picture;
    const { columns } = this;
    if (!columns) return;
    if (this.rows.arm) columns.name(this.rows.arm, picture);
    if (scene.isOverview) columns.highlight(picture);
    const fitted = (/** @type {number} */ value) => {
      const over = fixed(value, decimals).length - columns.letters;
      const text = fixed(value, Math.max(decimals - Math.max(over, 0), 0));
      return text.length > columns.letters + 1 ? "…" : text;
    };
    frame.arms.forEach((arm, place) => {
      const { mean, estimate } = this.rows;
      if (mean)
        write(
          set(mean[place], { class: "mean", "data-arm": arm }),
          fitted(scene.truth?.means[arm] ?? NaN),
        );
      if (!estimate) return;
      set(estimate[place], { class: `value ${roleOf(picture, place)}`, "data-arm": arm });
      write(estimate[place], fitted(frame.estimate[place]));
    });
  }

  /**
   * Let the keyboard reach each arm; where there are many, only the candidates.
   * @param {Picture} picture
   */
  describeNodes({ scene, frame }) {
    this.drawing?.nodes.forEach((node, place) => {
      const isStop = scene.names.length <= 20 || (frame.role[place] > 0 && scene.usesGraph);
      const label =
        isStop && `Arm ${scene.names[frame.arms[place]]}, ${count(frame.pulls[place])} pulls`;
      set(node, { tabindex: isStop ? 0 : null, role: isStop && "img", "aria-label": label });
    });
  }

  /**
   * Tag the leader and the next arm, side by side if they would collide. In a crowd the tags
   * stand above the graph, and name their arms.
   * @param {Scene} scene
   * @param {number} leader
   * @param {number} next
   */
  drawTags(scene, leader, next) {
    if (!this.drawing) return;
    const isAbove = this.drawing instanceof GraphMap && this.drawing.isCrowded;
    const texts = Object.entries({ leader, next }).map(([role, arm]) =>
      arm < 0 ? "" : isAbove ? `${role}: ${clip(scene.names[arm], 14)}` : role,
    );
    let [[leaderX, leaderY], [nextX, nextY]] = [leader, next].map(
      (arm) => this.drawing?.tagPoint(Math.max(arm, 0)) ?? [0, 0],
    );
    const apart = (this.tagWidth(texts[0]) + this.tagWidth(texts[1])) / 2 + 2;
    const collide = Math.abs(leaderX - nextX) < apart && Math.abs(leaderY - nextY) < 1.3 * this.em;
    if (leader >= 0 && next >= 0 && collide) {
      const middle = clamp((leaderX + nextX) / 2, apart + 2, this.width - apart - 2);
      const half = nextX < leaderX ? -apart / 2 : apart / 2;
      [leaderX, nextX] = [middle - half, middle + half];
    }
    this.tag("leader", texts[0], leaderX, leaderY);
    this.tag("next", texts[1], nextX, nextY);
  }

  /** @param {string} text */
  tagWidth(text) {
    return (textWidth(text) * LETTER + 0.8) * this.em;
  }

  /**
   * @param {string} kind
   * @param {string} text none hides the tag
   * @param {number} x
   * @param {number} y
   */
  tag(kind, text, x, y) {
    const tag = this.tags[kind];
    const width = this.tagWidth(text);
    const transform = `translate(${clamp(x, width / 2, this.width - width / 2)} ${y})`;
    set(tag, { transform, display: text ? null : "none" });
    set(tag.children[0], { x: -width / 2, width });
    write(tag.children[1], text);
  }
}

/**
 * Two digits, or as many more as it takes to tell most means apart.
 * @param {Scene} scene
 */
function mapDecimals({ truth, decimals }) {
  if (!truth) return Math.max(decimals - 1, 0);
  const least = decimalsFor(Math.max(...truth.means) - Math.min(...truth.means), 2);
  const distinct = new Set(truth.means.map((mean) => fixed(mean, least))).size;
  return Math.min(distinct * 2 < new Set(truth.means).size ? least + 1 : least, decimals);
}
