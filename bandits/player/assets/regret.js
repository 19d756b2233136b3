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
import { LETTER, Panel, shortNames } from "./panel.js";

const KEY_LETTERS = 21; // of a key that gives a value

export class RegretPanel extends Panel {
  scales = html("span", { class: "switch", role: "group", "aria-label": "Time axis" });
  note = html("span");
  axes = this.add("g", {});
  /** @type {{line: SVGPathElement, dot: SVGCircleElement, label: SVGTextElement}[]} */
  runs = [];
  /** The keys that give a value at the present step. @type {Record<string, SVGTextElement>} */
  keys = {};
  /** Where the keys end, and the width that is left beside them. */
  corner = { bottom: 0, room: 0 };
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
  caption({ truth, horizon }) {
    write(this.note, [truth?.warning, truth?.note].filter(Boolean).join(" "));
    write(this.hint, truth?.bound && !truth.since ? `c(ν) = ${truth.bound.constantText}` : "");
    set(this.footer, { class: truth?.warning ? "footnote warning" : "footnote" });
    this.why.hidden = !truth?.bound || truth.bound.until < horizon;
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
      const isOver = frame.step > truth.bound.until;
      write(this.keys.bound, `c(ν) log t${isOver ? ", until then" : `: ${amount(bound)}`}`);
    }
    if (band) {
      const median = valueAt({ times: band.times, values: band.median }, frame.step);
      write(this.keys.median, `their median: ${amount(Math.max(median, 0))}`);
    }
    const names = scene.rival ? shortNames(scene) : ["this run"];
    const lines = this.runs.map(({ line, dot, label }, place) => {
      const curve = (place ? truth.rivalRegret : null) ?? truth.regret;
      const [cx, cy] = [this.x(frame.step), this.y(regrets[place])];
      const points = [...this.points(curve, frame.step), [cx, cy]];
      set(line, { d: `M${points.join("L")}` });
      set(dot, { cx, cy });
      const value = amount(regrets[place]);
      write(label, `${clip(names[place], 20)}: ${value}`);
      // A long name gives way to the keys in the corner, and its colour says whose the number is.
      if (cy < this.corner.bottom + 2 * this.em && 2 * this.halfWidth(label) > this.corner.room)
        write(label, value);
      return { label, points, cx, cy };
    });
    this.placeNames(lines.sort((a, b) => a.cy - b.cy));
  }

  /** @param {SVGTextElement} label */
  halfWidth(label) {
    return (label.textContent ?? "").length * LETTER * this.em * 0.55;
  }

  /**
   * Curves rise, so there is room above the higher one's end, and under the lower one.
   * @param {{label: SVGTextElement, points: number[][], cx: number, cy: number}[]} lines higher first
   */
  placeNames(lines) {
    const { em, corner } = this;
    const [upper, lower] = lines.map(({ label, points, cx, cy }) => {
      const half = this.halfWidth(label);
      const left = cy < corner.bottom + 2 * em ? this.width - corner.room : this.x(0);
      const inside = (/** @type {number} */ x) => clamp(x, left + half, this.width - half);
      const heightAt = (/** @type {number} */ x) => points.findLast(([at]) => at <= x)?.[1] ?? cy;
      const above = { x: inside(cx - half * 0.8), y: Math.max(cy - 0.7 * em, em) };
      const below = { x: inside(cx + half), y: heightAt(inside(cx + half) - half) + 1.3 * em };
      return { label, half, heightAt, above, below };
    });
    if (lower) {
      const isCrossed = upper.heightAt(lower.above.x - lower.half) > lower.above.y - 1.2 * em;
      const isClose = lower.above.y - upper.above.y < 1.8 * em;
      if (isCrossed && lower.below.y < this.y(0) - 0.3 * em) lower.above = lower.below;
      else if (isClose) {
        lower.above.y = Math.max(upper.above.y, 2.2 * em);
        upper.above.y = lower.above.y - 1.2 * em;
      }
      set(lower.label, lower.above);
    }
    set(upper.label, upper.above);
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
      const last = Math.min(end, bound.until);
      const points = [...this.points(bound, last), [this.x(last), this.y(valueAt(bound, last))]];
      this.axes.append(svg("path", { class: "bound", d: `M${points.join("L")}` }));
      keys.unshift(["bound", ""]);
    }
    const changes = scene.truth?.changes.filter(({ since }) => since <= end) ?? [];
    for (const { since } of changes)
      this.axes.append(svg("path", { class: "mark", d: `M${this.x(since)} ${head}V${floor}` }));
    if (changes.length) keys.unshift(["mark-key", "the means change"]);
    // The top left corner is the one place that no rising curve reaches.
    const letters = Math.max(0, ...keys.map(([, text]) => text.length || KEY_LETTERS));
    const room = this.width - left - (keys.length && 2.6 + 0.85 * letters * LETTER) * em;
    this.corner = { bottom: head + 1.25 * keys.length * em, room };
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
