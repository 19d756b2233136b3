/** A path, drawn with height for the mean. */

/** @import { Picture, Scene } from "./types.js" */
/** @import { Panel } from "./panel.js" */

import { set, svg } from "../shared/dom.js";
import { amountText, clamp, ticks, trimmed } from "../shared/format.js";
import { paddedRange } from "./geometry.js";
import { Columns, roleOf, textWidth, withoutUnit } from "./panel.js";

export class Hill {
  /**
   * @param {Panel} panel
   * @param {Scene} scene
   * @param {number} bottom where the drawing must end
   * @param {[number, number] | null} range of heights, kept from before while a mean is dragged
   */
  constructor(panel, scene, bottom, range) {
    const { em } = panel;
    this.panel = panel;
    this.scene = scene;
    this.columns = new Columns(panel, scene.order.length);
    this.radius = clamp(this.columns.pitch * 0.36, 2, em);
    this.top = 1.7 * em + this.radius;
    this.bottom = bottom - Math.max(0.5 * this.radius, 0.4 * em);
    /** @type {[number, number]} */
    this.range = range ?? (scene.truth ? paddedRange(scene.truth.range, scene.limits) : [0, 0]);
    this.places = new Map(scene.order.map((arm, place) => [arm, place]));
    /** What each arm's height stands for, from left to right. */
    this.heights = scene.order.map((arm) => scene.truth?.means[arm] ?? NaN);
    this.grid = panel.add("g", {});
    this.ceilings = panel.add("g", {});
    this.edges = panel.add("path", { class: "edge" });
    this.leaderEdges = panel.add("path", { class: "edge leader" });
    this.stems = panel.add("path", { class: "stem" });
    this.ticks = panel.add("path", { class: "estimate" });
    const names = scene.names.map((name) => withoutUnit(name, scene));
    const isNamed =
      names.every((name) => textWidth(name) * 0.3 * em < this.radius) && this.radius > 0.6 * em;
    this.nodes = (scene.isOverview ? [] : scene.order).map((arm) => {
      const node = panel.add("g", { "data-arm": arm });
      node.append(
        svg("circle", { class: "ring", r: this.radius * 1.25 + 1 }),
        svg("circle", { r: this.radius }),
      );
      if (isNamed) node.append(svg("text", { y: 0.32 * em }, names[arm]));
      return node;
    });
    this.drawGrid();
    this.drawEdges();
  }

  /** @param {string} drag the words that follow “the true mean”, such as “ (drag it)” */
  hint(drag) {
    if (!this.scene.truth) return "the truth is hidden; height is the estimate";
    const what = this.scene.payoffs ? "the mean, payoff × chance" : "the true mean";
    return `height is ${what}${drag}${this.scene.isOverview ? "" : "; the tick is the estimate"}`;
  }

  /** @param {number} mean */
  y(mean) {
    const [low, high] = this.range;
    const share = Number.isNaN(mean) ? 0 : clamp((mean - low) / (high - low || 1), 0, 1);
    return Math.round((this.bottom - share * (this.bottom - this.top)) * 10) / 10;
  }

  /** What one pixel of a drag is worth. */
  get meanPerPixel() {
    return (this.range[1] - this.range[0]) / (this.bottom - this.top);
  }

  /**
   * @param {number} arm
   * @returns {[number, number]}
   */
  point(arm) {
    const place = this.places.get(arm) ?? 0;
    return [this.columns.x(place), this.y(this.heights[place])];
  }

  /**
   * Where an arm's tag goes: in a row above the hill, clear of the estimates.
   * @param {number} arm
   * @returns {[number, number]}
   */
  tagPoint(arm) {
    return [this.point(arm)[0], 0.75 * this.panel.em];
  }

  /**
   * Where an arm's reward goes: on its right shoulder, unless that would cover the next arm.
   * @param {number} arm
   * @param {number} width
   * @returns {[number, number]}
   */
  badgePoint(arm, width) {
    const { radius, columns } = this;
    const { em } = this.panel;
    const [x, middle] = this.point(arm);
    const y = Math.max(middle - radius - 0.3 * em, 2.05 * em); // under the row of tags
    const place = this.places.get(arm) ?? 0;
    const covers = (/** @type {number} */ side) =>
      1.7 * radius + width > columns.pitch &&
      place + side in this.heights &&
      Math.abs(this.y(this.heights[place + side]) - y) < radius + 0.6 * em;
    const side = covers(1) && !covers(-1) ? -1 : 1;
    return [x + side * (0.7 * radius + width / 2), y];
  }

  /** @param {number} x */
  armAt(x) {
    return this.scene.order[this.columns.placeAt(x)] ?? -1;
  }

  drawGrid() {
    const { em, width } = this.panel;
    const { margin } = this.columns;
    const levels = ticks(...this.range, Math.min((this.bottom - this.top) / (2.2 * em), 5));
    this.grid.replaceChildren(
      ...levels.flatMap((level) => [
        svg("line", { class: "grid", x1: margin, x2: width, y1: this.y(level), y2: this.y(level) }),
        svg(
          "text",
          {
            class: trimmed(level).length > 7 ? "note start" : "note end",
            x: trimmed(level).length > 7 ? 0 : margin - 0.5 * em,
            y: this.y(level) + 0.3 * em,
          },
          trimmed(level),
        ),
      ]),
    );
    this.drawCeilings();
  }

  /** Shade what is out of an arm's reach: its mean cannot be above its payoff. */
  drawCeilings() {
    const { order, payoffs, unit, isOverview, isManual } = this.scene;
    if (!payoffs || isOverview || isManual) return;
    const { columns, top } = this;
    const { em } = this.panel;
    const width = columns.pitch * 0.9;
    this.ceilings.replaceChildren(
      ...order.flatMap((arm, place) => {
        if (payoffs[arm] >= this.range[1]) return [];
        const [x, y] = [columns.x(place), this.y(payoffs[arm])];
        const label = `at most ${amountText(payoffs[arm], unit)}`;
        const fits = label.length <= columns.letters && y - top > 3 * em;
        return [
          svg("rect", { class: "ceiling", x: x - width / 2, y: top, width, height: y - top }),
          svg("text", { class: "note halo", x, y: top + 1.1 * em }, fits ? label : ""),
        ];
      }),
    );
  }

  drawEdges() {
    set(this.edges, { d: `M${this.scene.order.map((arm) => this.point(arm)).join("L")}` });
  }

  /**
   * With the truth hidden, heights and their scale come from the estimates alone.
   * @param {Picture} picture
   */
  followEstimates({ frame, scene }) {
    this.heights.fill(NaN);
    frame.arms.forEach((arm, place) => {
      this.heights[this.places.get(arm) ?? 0] = frame.estimate[place];
    });
    const atFirst = [0, scene.payoffs ? scene.limits[1] : 1];
    const known = frame.estimate.filter(Number.isFinite);
    // An unpulled arm waits at the foot, which should not pass for an estimate above zero.
    const foot = known.length < frame.estimate.length && scene.limits[0] >= 0 ? [0] : [];
    const [low, high] = paddedRange(
      known.some(Boolean) ? [...foot, ...known] : atFirst,
      scene.limits,
    );
    const [lowest, highest] = this.range;
    const fits = known.every((estimate) => estimate >= lowest && estimate <= highest);
    if (!fits || highest === lowest || high - low < (highest - lowest) / 2) {
      this.range = [low, high];
      this.drawGrid();
    }
    this.drawEdges();
  }

  /** @param {Picture} picture */
  draw(picture) {
    const { scene, frame, phase } = picture;
    if (!scene.truth) this.followEstimates(picture);
    if (scene.isOverview) return;
    const half = Math.min(this.radius * 1.9, this.columns.pitch * 0.45);
    let [stems, marks] = ["", ""];
    frame.arms.forEach((arm, place) => {
      const [x, y] = this.point(arm);
      const unpulled = !scene.truth && !frame.pulls[place] ? " unpulled" : "";
      set(this.nodes[place], {
        class: `node ${roleOf(picture, place)}${unpulled}`,
        transform: `translate(${x} ${y})`,
      });
      const estimate = frame.estimate[place];
      if (!scene.truth || Number.isNaN(estimate)) return;
      const level = this.y(estimate);
      // An estimate off the scale is an arrow head at its edge.
      const beyond = estimate > this.range[1] ? -1 : estimate < this.range[0] ? 1 : 0;
      const reach = beyond ? half / 2 : half;
      if (this.columns.pitch > this.panel.em) stems += `M${x} ${y}V${level}`;
      marks += `M${x - reach} ${level}l${reach} ${beyond * reach * 0.6}l${reach} ${-beyond * reach * 0.6}`;
    });
    set(this.stems, { d: stems });
    set(this.ticks, { d: marks });
    const at =
      phase === "reward" || !scene.usesGraph || scene.isManual
        ? -1
        : frame.arms.indexOf(frame.leader);
    const around = at < 0 ? [] : frame.arms.slice(Math.max(at - 1, 0), at + 2);
    set(this.leaderEdges, {
      d: around.length ? `M${around.map((arm) => this.point(arm)).join("L")}` : "",
    });
    this.columns.highlight(picture);
  }
}
