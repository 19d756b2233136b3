/** Any graph but a path, in its own layout, with shade and number for the mean. */

/** @import { Picture, Scene } from "./types.js" */
/** @import { Panel } from "./panel.js" */
/** @import { Point } from "../shared/graph.js" */

import { set, svg, write } from "../shared/dom.js";
import { clamp, clip, fixed } from "../shared/format.js";
import { curvePath, curves, distance, dotsPath, shadeColour } from "../shared/graph.js";
import { areApart, areStacked, fit } from "./geometry.js";
import { LETTER, roleOf, textWidth } from "./panel.js";

const SHADES = 10;

export class GraphMap {
  /**
   * @param {Panel} panel
   * @param {Scene} scene
   * @param {number} bottom where the drawing must end
   * @param {[number, number] | null} range of shades, kept from before while a mean is dragged
   * @param {number} decimals of a mean
   */
  constructor(panel, scene, bottom, range, decimals) {
    const { em } = panel;
    const means = scene.truth?.means ?? [];
    this.panel = panel;
    this.scene = scene;
    this.decimals = decimals;
    /** @type {[number, number]} */
    this.range = range ?? scene.truth?.range ?? [0, 1];
    const letters = Math.max(4, ...means.map((mean) => fixed(mean, decimals).length));
    const number = (letters * LETTER + 0.7) * em;
    const name = (Math.min(Math.max(...scene.names.map(textWidth)), 10) * LETTER + 0.9) * em;
    const numbers = scene.truth ? 2 : 1;
    // From the fullest node to the barest: the first that fits without overlap is used.
    const forms = [
      { width: Math.max(numbers * number, name), height: 2.55 * em, named: true, numbers },
      { width: name + numbers * number, height: 1.45 * em, named: true, numbers },
      { width: Math.max(number, name), height: 2.55 * em, named: true, numbers: 1 },
      { width: numbers * number, height: 1.3 * em, named: false, numbers },
      { width: number, height: 1.25 * em, named: false, numbers: 1 },
      ...[1.3, 0.9, 0.5].map((size) => ({
        width: size * em,
        height: size * em,
        named: false,
        numbers: 0,
      })),
    ];
    const place = (/** @type {(typeof forms)[0]} */ form) =>
      fit(
        scene.points,
        form.width / 2 + 5,
        form.height / 2 + 1.4 * em,
        panel.width - form.width / 2 - 5,
        bottom - form.height / 2 - 5,
      );
    const isRoomy = (/** @type {(typeof forms)[0]} */ form) =>
      areApart(place(form), form.width + 6, form.height + 4);
    this.form = (!scene.isOverview && forms.find(isRoomy)) || forms[forms.length - 1];
    this.points = place(this.form);
    /** Whether a tag over an arm would cover another arm. */
    this.isCrowded =
      !scene.isOverview &&
      areStacked(this.points, this.form.width / 2 + 3 * em, this.form.height, 1.1 * em);
    this.middle = [panel.width / 2, bottom / 2];
    this.radius = this.form.height / 2;
    this.halfWidth = this.form.width / 2;
    this.curves = curves(this.points, scene.edges, 4, (from, to) => this.bow(from, to)).map(
      curvePath,
    );
    panel.add("path", {
      class: scene.edges.length > 3 * scene.names.length ? "edge dense" : "edge",
      d: this.curves.join(""),
    });
    this.leaderEdges = panel.add("path", { class: "edge leader" });
    this.edgesOf = -2;
    this.nodes = scene.isOverview ? [] : scene.names.map((_, arm) => this.node(arm, name));
    this.estimates = this.nodes.map((node) => node.querySelector("[data-value=estimate]"));
    if (scene.isOverview) this.dots(bottom);
  }

  /** @param {string} drag the words that follow “the true mean”, such as “ (drag it)” */
  hint(drag) {
    const { truth, edges, edgeCount } = this.scene;
    const sample = edges.length < edgeCount ? "; only some edges are drawn" : "";
    if (!truth)
      return `the truth is hidden${this.scene.isOverview ? "" : "; shade is the estimate"}${sample}`;
    const what = ["shade is", "shade and number are", "shade and bold number are"][
      this.form.numbers
    ];
    return `${what} the true mean${drag}${this.form.numbers === 2 ? "; then the estimate" : ""}${sample}`;
  }

  /** What one pixel of a drag is worth. */
  get meanPerPixel() {
    const [low, high] = this.range;
    return (high - low || Math.abs(high) || 1) / (10 * this.panel.em);
  }

  /**
   * @param {number} value
   * @param {[number, number]} range
   */
  shade(value, [low, high]) {
    if (Number.isNaN(value)) return "var(--page)";
    const share = Math.round(clamp((value - low) / (high - low || 1), 0, 1) * SHADES) / SHADES;
    return shadeColour(share, this.form.numbers > 0, this.scene.truth ? "truth" : "soft");
  }

  /**
   * @param {number} arm
   * @param {number} nameWidth
   */
  node(arm, nameWidth) {
    const { width, height, named, numbers } = this.form;
    const { em } = this.panel;
    const { truth, names } = this.scene;
    const node = this.panel.add("g", {
      "data-arm": arm,
      transform: `translate(${this.points[arm]})`,
    });
    const box = (/** @type {number} */ grown) => ({
      x: -width / 2 - grown,
      y: -height / 2 - grown,
      width: width + 2 * grown,
      height: height + 2 * grown,
      rx: Math.min(height / 2, 0.7 * em) + grown,
    });
    const fill = truth && `fill: ${this.shade(truth.means[arm], this.range)}`;
    node.append(
      svg("rect", { class: "ring", ...box(3.5) }),
      svg("rect", { ...box(0), style: fill }),
    );
    const isTall = height > 2 * em;
    const left = -width / 2 + (named && !isTall ? nameWidth : 0);
    const y = isTall ? 0.88 * em : 0.31 * em;
    const x = (/** @type {number} */ place) =>
      left + ((width / 2 - left) * (place + 0.5)) / numbers;
    if (named) {
      const at = isTall ? { x: 0, y: -0.22 * em } : { x: -width / 2 + nameWidth / 2, y };
      node.append(
        svg(
          "text",
          { class: "title", ...at },
          clip(names[arm], Math.floor((10 * names[arm].length) / textWidth(names[arm]))),
        ),
      );
    }
    if (truth && numbers) {
      const text = fixed(truth.means[arm], this.decimals);
      node.append(
        svg("text", { class: "mean", "data-value": "mean", "data-arm": arm, x: x(0), y }, text),
      );
    }
    if (numbers > (truth ? 1 : 0)) {
      node.append(svg("text", { "data-value": "estimate", "data-arm": arm, x: x(numbers - 1), y }));
    }
    return node;
  }

  /**
   * Thousands of arms as one path a shade.
   * @param {number} bottom
   */
  dots(bottom) {
    /** @type {Map<string, Point[]>} */
    const paths = new Map();
    this.points.forEach((point, arm) => {
      const mean = this.scene.truth?.means[arm];
      const colour = mean === undefined ? "var(--muted)" : this.shade(mean, this.range);
      if (!paths.has(colour)) paths.set(colour, []);
      paths.get(colour)?.push(point);
    });
    const size = clamp(0.45 * Math.sqrt((this.panel.width * bottom) / this.points.length), 2, 10);
    for (const [colour, points] of paths) {
      this.panel.add("path", {
        class: "dots",
        d: dotsPath(points),
        style: `stroke: ${colour}; stroke-width: ${size}px`,
      });
    }
  }

  /**
   * An edge that would run through another arm bends inwards, far enough to clear it.
   * @param {Point} from
   * @param {Point} to
   */
  bow(from, to) {
    const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
    const length = distance(from, to) || 1;
    const clearance = (Math.abs(dx) * this.radius + Math.abs(dy) * this.halfWidth) / length;
    const side = (this.middle[1] - from[1]) * dx - (this.middle[0] - from[0]) * dy;
    return (Math.sign(side) || -1) * (clearance + 0.04 * length + 3);
  }

  /** @param {number} arm */
  point(arm) {
    return this.points[arm];
  }

  /**
   * @param {number} arm
   * @returns {Point}
   */
  tagPoint(arm) {
    if (this.isCrowded) return [0, 0.6 * this.panel.em];
    return [this.points[arm][0], this.points[arm][1] - this.radius - 0.72 * this.panel.em];
  }

  /**
   * Where an arm's reward goes.
   * @param {number} arm
   * @param {number} width
   * @returns {Point}
   */
  badgePoint(arm, width) {
    const [x, y] = this.points[arm];
    return [x + this.halfWidth - 0.6 * this.panel.em + width / 2, y + this.radius + 2];
  }

  /**
   * @param {number} x
   * @param {number} y
   */
  armAt(x, y) {
    const away = this.points.map(([px, py]) =>
      Math.max(Math.abs(px - x) - this.halfWidth, Math.abs(py - y) - this.radius),
    );
    const least = Math.min(...away);
    return least < 8 ? away.indexOf(least) : -1;
  }

  /** @param {Picture} picture */
  draw(picture) {
    const { scene, frame, phase, pointed } = picture;
    const leader = phase === "reward" || !scene.usesGraph || scene.isManual ? -1 : frame.leader;
    if (leader !== this.edgesOf) {
      this.edgesOf = leader;
      const own = this.curves.filter((_, edge) => scene.edges[edge].includes(leader));
      set(this.leaderEdges, {
        d: own.join(""),
        class: `edge leader${own.length > 12 ? " dense" : ""}`,
      });
    }
    if (scene.isOverview) return;
    const known = frame.estimate.filter(Number.isFinite);
    frame.arms.forEach((arm, place) => {
      const node = this.nodes[arm];
      set(node, { class: `card ${roleOf(picture, place)}${arm === pointed ? " pointed" : ""}` });
      const text = this.estimates[arm];
      if (text) write(text, fixed(frame.estimate[place], this.decimals));
      if (scene.truth) return;
      const shade = this.shade(frame.estimate[place], [Math.min(...known), Math.max(...known)]);
      set(node.children[1], { style: `fill: ${shade}` });
    });
  }
}
