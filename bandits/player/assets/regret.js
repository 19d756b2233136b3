/** Regret beside the lower bound. */

/** @import { Curve, Picture, Scene } from "./types.js" */

import { html, set, svg, write } from "../shared/dom.js";
import {
  clamp,
  clip,
  decimalsFor,
  fixed,
  roundUp,
  shortCount,
  ticks,
  trimmed,
  withUnit,
} from "../shared/format.js";
import { valueAt } from "./geometry.js";
import { LETTER, Panel, shortName } from "./panel.js";

const WHY_BELOW = "The bound is on mean regret as t → ∞, so a run may lie below.";

export class RegretPanel extends Panel {
  scales = html("span", { class: "switch", role: "group", "aria-label": "Time axis" });
  note = html("span");
  axes = this.add("g", {});
  /** @type {{line: SVGPathElement, dot: SVGCircleElement, label: SVGTextElement}[]} */
  runs = [];
  /** The keys that give a value at the present step. @type {Record<string, SVGTextElement>} */
  keys = {};
  /** What the axes were last drawn for. @type {unknown[]} */
  drawnFor = [];
  x = (/** @type {number} */ _step) => 0;
  y = (/** @type {number} */ _regret) => 0;

  /**
   * @param {(logTime: boolean) => void} onScale
   * @param {(() => void) | undefined} onWhy
   */
  constructor(onScale, onWhy) {
    super("regret", "Regret");
    for (const label of ["linear", "log time"]) {
      const button = html("button", {}, label);
      button.onclick = () => onScale(label !== "linear");
      this.scales.append(button);
    }
    this.why = html("button", { class: "link" }, "Why?");
    this.why.onclick = onWhy ?? null;
    this.footer = html("p", { class: "footnote" }, this.note, " ", onWhy ? this.why : "");
    this.header.append(this.scales);
    this.element.append(this.footer);
  }

  /**
   * The words round the plot, which decide how much room it has.
   * @param {Scene} scene
   */
  caption({ truth }) {
    write(this.note, truth?.warning || (truth?.bound ? WHY_BELOW : ""));
    write(this.hint, truth?.bound ? `c(ν) = ${truth.bound.constantText}` : "");
    set(this.footer, { class: truth?.warning ? "footnote warning" : "footnote" });
    this.why.hidden = !truth?.bound;
    this.scales.hidden = !truth;
  }

  /** @param {Scene} scene */
  build(scene) {
    this.plot.replaceChildren();
    this.drawnFor = [];
    this.axes = this.add("g", {});
    if (!scene.truth) {
      this.add("rect", { class: "placeholder", width: this.width, height: this.height, rx: 8 });
      const middle = { x: this.width / 2, y: this.height / 2 };
      this.add("text", { class: "note", ...middle }, "Hidden, as it gives the true means away");
    }
    this.runs = (scene.truth ? ["own", "rival"].slice(0, scene.rival ? 2 : 1) : []).map((kind) => ({
      line: this.add("path", { class: `curve ${kind}` }),
      dot: this.add("circle", { class: `dot ${kind}`, r: 0.32 * this.em }),
      label: this.add("text", { class: `curve-name ${kind}`, "data-value": `${kind}-regret` }),
    }));
  }

  /** @param {Picture} picture */
  draw(picture) {
    const { scene, frame, view, band } = picture;
    const { truth } = scene;
    if (!truth) return;
    const { em } = this;
    [...this.scales.children].forEach((button, isLog) => {
      set(button, { "aria-pressed": String(view.logTime === Boolean(isLog)) });
    });
    const horizon = Math.max(scene.horizon, 2);
    const end = view.logTime ? horizon : Math.min(roundUp(Math.max(frame.step, 20)), horizon);
    const regrets = [frame.regret ?? 0, frame.rivalRegret ?? 0];
    const bandTop = band ? { times: band.times, values: band.high } : null;
    const highest = Math.max(...regrets, valueAt(truth.bound, end), valueAt(bandTop, end)) || 1;
    const grain = roundUp(highest / 8);
    const top = Math.ceil((highest * 1.02) / grain) * grain;
    const wanted = [end, top, view.logTime, band];
    if (wanted.some((value, place) => value !== this.drawnFor[place])) {
      this.drawnFor = wanted;
      this.drawAxes(picture, end, top);
    }
    const digits = decimalsFor(top * 1.01, 4);
    const decimals = scene.unit.isFirst && digits === 1 ? 0 : digits; // no price has one decimal
    const amount = (/** @type {number} */ regret) => withUnit(fixed(regret, decimals), scene.unit);
    if (truth.bound) {
      const bound = truth.bound.constant * Math.log(Math.max(frame.step, 1));
      write(this.keys.bound, `c(ν) log t: ${amount(bound)}`);
    }
    if (band) {
      const median = valueAt({ times: band.times, values: band.median }, frame.step);
      write(this.keys.median, `their median: ${amount(Math.max(median, 0))}`);
    }
    const x = this.x(frame.step);
    const labelYs = regrets.map((regret) => Math.max(this.y(regret) - 0.65 * em, em));
    if (scene.rival && Math.abs(labelYs[0] - labelYs[1]) < 1.8 * em) {
      const lower = regrets[0] < regrets[1] ? 0 : 1;
      const below = this.y(regrets[lower]) + 1.5 * em;
      labelYs[lower] = below < this.y(0) - 0.3 * em ? below : labelYs[1 - lower];
      labelYs[1 - lower] = Math.min(labelYs[1 - lower], labelYs[lower] - 1.15 * em);
    }
    this.runs.forEach(({ line, dot, label }, place) => {
      const curve = (place ? truth.rivalRegret : null) ?? truth.regret;
      const y = this.y(regrets[place]);
      set(line, { d: `M${[...this.points(curve, frame.step), [x, y]].join("L")}` });
      set(dot, { cx: x, cy: y });
      const name = scene.rival ? shortName(place ? scene.rival : scene.algorithm) : "this run";
      const text = `${clip(name, 20)}: ${amount(regrets[place])}`;
      const width = text.length * LETTER * em * 1.1;
      write(label, text);
      set(label, {
        x: clamp(x - width / 3, this.x(0) + width / 2, this.width - width / 2),
        y: labelYs[place],
      });
    });
  }

  /**
   * @param {Curve} curve
   * @param {number} until
   */
  points({ times, values }, until) {
    const points = [];
    let lastX = -1;
    for (let place = 0; times[place] <= until; place++) {
      const x = this.x(times[place]);
      if (x - lastX < 1) continue;
      points.push([x, this.y(values[place])]);
      lastX = x;
    }
    return points;
  }

  /**
   * @param {Picture} picture
   * @param {number} end
   * @param {number} top
   */
  drawAxes({ scene, view, band }, end, top) {
    const { em } = this;
    const levels = ticks(0, top, Math.min(this.height / (3 * em), 6));
    const left = (Math.max(...levels.map((level) => trimmed(level).length)) * LETTER + 0.8) * em;
    const [right, head, floor] = [this.width - 1.1 * em, 0.6 * em, this.height - 1.5 * em];
    const share = (/** @type {number} */ step) =>
      view.logTime ? Math.log(Math.max(step, 1)) / Math.log(end) : step / end;
    this.x = (step) => Math.round((left + share(step) * (right - left)) * 10) / 10;
    this.y = (regret) => Math.round((floor - (regret / top) * (floor - head)) * 10) / 10;
    const times = view.logTime
      ? ticks(0, Math.log10(end), Math.ceil(Math.log10(end)))
          .filter(Number.isInteger)
          .map((power) => 10 ** power)
      : ticks(0, end, 5).filter(Number.isInteger);
    this.axes.replaceChildren(
      ...levels.flatMap((level) => [
        svg("line", {
          class: level ? "grid" : "axis",
          x1: left,
          x2: right,
          y1: this.y(level),
          y2: this.y(level),
        }),
        svg(
          "text",
          { class: "note end", x: left - 0.5 * em, y: this.y(level) + 0.3 * em },
          trimmed(level),
        ),
      ]),
      ...times.map((time, place) =>
        svg(
          "text",
          { class: "note", x: this.x(time), y: this.height - 0.3 * em },
          (place ? "" : "t = ") + shortCount(time),
        ),
      ),
    );
    /** @type {[string, string][]} */
    const keys = [];
    if (band) {
      const [low, median, high] = [band.low, band.median, band.high].map((values) =>
        this.points({ times: band.times, values }, end),
      );
      this.axes.append(
        svg("path", { class: "band", d: `M${[...low, ...high.reverse()].join("L")}Z` }),
        svg("path", { class: "median", d: `M${median.join("L")}` }),
      );
      keys.push(["band-key", band.label], ["median", ""]);
    }
    const bound = scene.truth?.bound;
    if (bound) {
      const points = [...this.points(bound, end), [this.x(end), this.y(valueAt(bound, end))]];
      this.axes.append(svg("path", { class: "bound", d: `M${points.join("L")}` }));
      keys.unshift(["bound", ""]);
    }
    // The top left corner is the one place that no rising curve reaches.
    keys.forEach(([kind, text], row) => {
      const y = head + (0.75 + 1.25 * row) * em;
      this.keys[kind] = svg(
        "text",
        { class: "start halo", x: left + 2.6 * em, y: y + 0.3 * em },
        text,
      );
      this.axes.append(
        svg("path", { class: kind, d: `M${left + 0.5 * em} ${y}h${1.7 * em}` }),
        this.keys[kind],
      );
    });
  }
}
