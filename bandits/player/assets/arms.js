/** The graph panel: a hill or a map, with tags on the arms that matter and rows of numbers. */

/** @import { Picture, Scene } from "./types.js" */

import { html, set, svg, write } from "../shared/dom.js";
import { clamp, clip, count, decimalsFor, fixed } from "../shared/format.js";
import { Hill } from "./hill.js";
import { GraphMap } from "./map.js";
import { Columns, LETTER, Panel, roleOf, textWidth } from "./panel.js";
import { rewardText } from "./sentence.js";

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
    const kinds = [];
    if (this.columns && this.columns.letters >= 4) {
      if (scene.isOverview || scene.names.some((name) => name.length > 2)) kinds.push("arm");
      kinds.push(...(scene.truth ? ["mean", "estimate"] : ["estimate"]));
    }
    this.bottom = this.height - (kinds.length * 1.2 + 0.3) * em;
    this.drawing = scene.isPath
      ? new Hill(this, scene, this.bottom, range)
      : new GraphMap(this, scene, this.bottom, range, mapDecimals(scene));
    write(this.hint, this.drawing.hint(this.canDrag && !scene.isManual ? " (drag it)" : ""));
    this.rows = {};
    kinds.forEach((kind, row) => {
      const y = this.bottom + (row + 1) * 1.2 * em;
      this.add("text", { class: `note start ${kind}`, y }, kind);
      this.rows[kind] = this.columns?.texts(kind, y) ?? [];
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
    const paid = rewardText(frame.reward, decimals);
    const [x, y] = drawing.point(Math.max(frame.last, 0));
    const badge = frame.last < 0 ? "" : frame.reward > 0 ? `+${paid}` : paid;
    const reach =
      drawing instanceof GraphMap ? drawing.halfWidth - 0.6 * this.em : drawing.radius * 0.7;
    const lift = drawing instanceof GraphMap ? drawing.radius + 2 : -drawing.radius - 0.3 * this.em;
    this.tag(
      "reward",
      badge,
      x + reach + this.tagWidth(badge) / 2,
      Math.min(y + lift, this.height - 0.65 * this.em),
    );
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
