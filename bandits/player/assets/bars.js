/** The two bar panels: each arm's score, and each arm's pulls. */

/** @import { Picture, Scene } from "./types.js" */

import { set, write } from "../shared/dom.js";
import { clamp, clip, count, fixed, shortCount } from "../shared/format.js";
import { roundUpByRoot2, scoreRange } from "./geometry.js";
import { Columns, LETTER, Panel, roleOf, shortName } from "./panel.js";
import { scoreDecimals } from "./sentence.js";

const NO_INDICES = "none to draw: give the class an attribute “indices”, one number an arm";

const PAIR_LETTERS = 7; // a column this wide has room for its own count and the rival's

class BarPanel extends Panel {
  /** @type {Columns} */
  columns = new Columns(this, 1);
  /** @type {SVGTextElement[]} */
  names = [];
  /** @type {SVGTextElement[]} */
  labels = [];
  top = 0;
  floor = 0;
  barWidth = 0;
  axis = this.add("line", {});

  /** @param {Scene} scene */
  frameBars(scene) {
    this.plot.replaceChildren();
    this.columns = new Columns(this, scene.width);
    this.top = 1.3 * this.em;
    this.floor = Math.ceil(Math.max(this.height - 1.5 * this.em, this.top));
    this.barWidth = Math.min(this.columns.pitch * 0.68, 4 * this.em);
    const { floor } = this;
    this.axis = this.add("line", {
      class: "axis",
      x1: this.columns.margin,
      x2: this.width,
      y1: floor,
      y2: floor,
    });
    this.names = this.columns.texts("name", this.height - 0.35 * this.em);
  }

  /** One rectangle a column, over a share of the bar's width. */
  bars(from = 0, share = 1) {
    return this.names.map((_, place) =>
      this.add("rect", {
        x: this.columns.x(place) + this.barWidth * (from - 0.5),
        width: this.barWidth * share,
      }),
    );
  }

  /** @param {number} share of the full height */
  y(share) {
    return Math.round((this.floor - clamp(share || 0, 0, 1) * (this.floor - this.top)) * 10) / 10;
  }

  /**
   * Write each bar's value over it. Where columns are narrow, write only those that matter most.
   * @param {Picture} picture
   * @param {string[]} texts
   * @param {number[]} heights
   */
  label(picture, texts, heights) {
    const { frame, pointed, phase, quoted = [] } = picture;
    const { columns } = this;
    const allFit = texts.every((text) => text.length <= columns.letters);
    /** @type {number[]} */
    const written = [];
    if (!allFit) {
      const first = [pointed, ...quoted, phase === "choice" ? frame.chosen : -1, frame.leader];
      const candidates = frame.arms.filter((_, place) => frame.role[place]);
      const rest = columns.letters >= 2 ? frame.arms : [];
      for (const arm of [...first, ...candidates, ...rest]) {
        const place = frame.arms.indexOf(arm);
        const isClear = (/** @type {number} */ other) =>
          Math.abs(other - place) * columns.pitch >
          ((texts[other].length + texts[place].length) / 2 + 0.4) * LETTER * this.em;
        if (place >= 0 && written.every(isClear)) written.push(place);
      }
    }
    this.labels.forEach((label, place) => {
      const isWritten = allFit || written.includes(place);
      write(label, isWritten ? texts[place].trim() : "");
      if (!isWritten) return;
      set(label, {
        class: `value ${roleOf(picture, place)}`,
        "data-arm": frame.arms[place],
        x: columns.labelX(place, texts[place].length),
        y: heights[place] - 0.3 * this.em,
      });
    });
    columns.name(this.names, picture);
    columns.highlight(picture);
  }

  /**
   * @param {number} x
   * @param {number} _y
   * @param {Picture} picture
   */
  armAt(x, _y, picture) {
    return picture.frame.arms[this.columns.placeAt(x)] ?? -1;
  }
}

export class ScorePanel extends BarPanel {
  /** @type {SVGRectElement[]} */
  bases = [];
  /** @type {SVGRectElement[]} */
  rests = [];
  breaks = this.add("path", {});
  threshold = this.add("line", {});
  thresholdName = this.add("g", {});
  notice = this.add("text", {});

  constructor() {
    super("scores", "Index");
  }

  /** @param {Scene} scene */
  build(scene) {
    const { story } = scene;
    write(this.title, story.scoreName);
    write(this.hint, scene.hasScores ? story.scoreHint : NO_INDICES);
    this.frameBars(scene);
    this.bases = this.bars();
    this.rests = this.bars();
    this.breaks = this.add("path", { class: "break" });
    this.threshold = this.add("line", {
      class: "threshold",
      x1: this.columns.margin,
      x2: this.width,
    });
    this.thresholdName = this.add("g", {});
    const words =
      story.thresholdName.length > 8
        ? story.thresholdName.split(/ (.*)/, 2)
        : [story.thresholdName];
    words.forEach((word, line) => {
      const y = (line - words.length / 2 + 0.75) * this.em;
      this.thresholdName.append(this.add("text", { class: "note start", y }, word));
    });
    this.labels = this.columns.texts("score", 0);
    this.notice = this.add("text", {
      class: "note",
      x: this.columns.x((scene.width - 1) / 2),
      y: this.y(0.5),
    });
  }

  /**
   * @param {Picture} picture
   * @param {number} place
   */
  describe({ frame, phase, view }, place) {
    if (frame.leader < 0 || (view.predict && phase !== "choice")) return "";
    const [base, rest, score] = [frame.base, frame.rest, frame.score].map((column) =>
      fixed(column[place], 2),
    );
    return rest === score ? score : `solid ${rest} + faint ${base} = ${score}`;
  }

  /**
   * The scores at the foot and the top of the plot. Taller bars are drawn broken off.
   * @param {Picture} picture
   */
  range({ scene, frame }) {
    const { story, limits } = scene;
    if (story.growsAsLog) {
      return [0, Math.max(2.5, 1.35 * Math.log(frame.step + 1), frame.threshold * 1.1 || 0)];
    }
    const weighed = (/** @type {number} */ _, /** @type {number} */ place) =>
      frame.role[place] || frame.leader < 0;
    if (!story.scoresAreMeans) {
      const deciding = [frame.chosen, frame.second, frame.leader];
      const scores = deciding.map((arm) => frame.score[frame.arms.indexOf(arm)]);
      return scoreRange(frame.score, scores);
    }
    const values = [...frame.score.filter(weighed), ...frame.estimate.filter(weighed)].filter(
      Number.isFinite,
    );
    const [low, high] = [Math.min(...values), Math.max(...values)];
    const spread = high - low || Math.abs(high) || 1;
    const foot = limits[0] >= 0 ? 0 : low - spread;
    return [foot, foot + roundUpByRoot2(high - foot || spread)];
  }

  /** @param {Picture} picture */
  draw(picture) {
    const { scene, frame, phase, view } = picture;
    const isAnswerHidden = view.predict && phase !== "choice";
    const isEarly = isAnswerHidden || phase === "leader" || phase === "reward";
    const isEmpty =
      isAnswerHidden || (scene.isClass ? frame.score.every(Number.isNaN) : frame.leader < 0);
    const [low, high] = this.range(picture);
    const y = (/** @type {number} */ score) => this.y((score - low) / (high - low));
    const least = scene.story.scoresAreMeans ? picture.decimals : 2;
    const decimals = clamp(
      scoreDecimals(picture),
      least,
      Math.max(least, this.columns.letters - 3),
    );
    // Bars grow from zero, up or down. Means far from zero grow from the foot of their scale.
    const zero = isEmpty || scene.story.scoresAreMeans ? this.floor : y(0);
    set(this.axis, { y1: zero, y2: zero });
    let breaks = "";
    const tops = frame.score.map((score, place) => {
      const role = isEarly ? "outside" : roleOf(picture, place);
      const end = isEmpty || Number.isNaN(score) ? zero : y(score);
      const [top, bottom] = [Math.min(end, zero), Math.max(end, zero)];
      const middle = frame.base[place] ? clamp(y(frame.base[place]), top, bottom) : zero;
      const infinite = Math.abs(score) === Infinity ? " infinite" : "";
      set(this.bases[place], { class: `bar pale ${role}`, ...between(zero, middle) });
      set(this.rests[place], { class: `bar ${role}${infinite}`, ...between(middle, end) });
      if (end !== zero && (score > high || score < low)) {
        const left = this.columns.x(place) - this.barWidth / 2 - 1;
        const at = end + (score > high ? 0.9 : -0.55) * this.em;
        breaks += `M${left} ${at}l${this.barWidth + 2} ${-0.35 * this.em}`;
      }
      return top;
    });
    set(this.breaks, { d: breaks });
    const hasThreshold = !isEmpty && !isEarly && Number.isFinite(frame.threshold);
    const level = hasThreshold ? y(frame.threshold) : -1000;
    set(this.threshold, { y1: level, y2: level });
    set(this.thresholdName, { transform: `translate(0 ${level})` });
    const texts = frame.score.map((score, place) => {
      if (isEmpty) return "";
      if (frame.role[place]) return fixed(score, decimals);
      return fixed(score, Math.abs(score) >= 100 && least === 2 ? 0 : least);
    });
    this.label(picture, texts, tops);
    const waiting = scene.isClass
      ? "No indices at this step"
      : this.width < 30 * this.em
        ? "First, each arm is pulled once"
        : "Nothing to compare until each arm has been pulled once";
    write(
      this.notice,
      isAnswerHidden ? "Hidden until the class has picked an arm" : isEmpty ? waiting : "",
    );
  }
}

export class PullsPanel extends BarPanel {
  /** @type {SVGRectElement[]} */
  own = [];
  /** @type {SVGRectElement[]} */
  rivals = [];
  /** @type {SVGTextElement[]} */
  rivalLabels = [];
  targets = this.add("path", {});

  constructor() {
    super("pulls", "Pulls");
  }

  /** @param {Scene} scene */
  build(scene) {
    const hints = ["N, on a log scale"];
    if (scene.truth?.bound) hints.push("the green tick is log t / KL, the bound’s rate");
    if (scene.rival) hints.push(`outlined: ${scene.rival}`);
    write(this.hint, hints.join("; "));
    this.frameBars(scene);
    if (scene.rival && this.columns.letters < PAIR_LETTERS) this.top += this.em;
    if (scene.rival) this.barWidth = Math.min(this.columns.pitch * 0.88, 7 * this.em);
    this.own = this.bars(0, scene.rival ? 0.48 : 1);
    this.rivals = scene.rival ? this.bars(0.52, 0.48) : [];
    this.targets = this.add("path", { class: "target" });
    this.labels = this.columns.texts("pulls", 0);
    this.rivalLabels = scene.rival ? this.columns.texts("rival-pulls", 0) : [];
  }

  /**
   * @param {Picture} picture
   * @param {number} place
   */
  describe({ scene, frame }, place) {
    const pulls = frame.pulls[place];
    const own = `${count(pulls)} ${pulls === 1 ? "pull" : "pulls"}`;
    if (frame.rivalPulls)
      return `${own}, ${clip(shortName(scene.rival), 12)} ${count(frame.rivalPulls[place])}`;
    const target = (scene.truth && frame.target?.[place]) ?? NaN;
    return Number.isFinite(target) ? `${own}, green tick ${count(Math.round(target))}` : own;
  }

  /** @param {Picture} picture */
  draw(picture) {
    const { frame } = picture;
    const { columns, em } = this;
    const targets = (picture.scene.truth && frame.target) || [];
    const most = Math.max(frame.step, 20, ...targets.filter((target) => target < 1e7));
    const y = (/** @type {number} */ pulls) => this.y(Math.log1p(pulls) / Math.log1p(most));
    const text = (/** @type {number} */ pulls, /** @type {number} */ room) =>
      count(pulls).length <= Math.max(room, 3) ? count(pulls) : shortCount(pulls);
    const half = Math.min(this.barWidth * 0.62, columns.pitch * 0.48);
    let ticks = "";
    const tops = frame.pulls.map((pulls, place) => {
      const top = y(pulls);
      set(this.own[place], {
        class: `bar ${roleOf(picture, place)}`,
        y: top,
        height: this.floor - top,
      });
      if (Number.isNaN(targets[place] ?? NaN) || frame.step < 2) return top;
      const tick = y(targets[place]);
      ticks += `M${columns.x(place) - half} ${tick}h${2 * half}`;
      return tick < top && top - tick < 1.25 * em ? tick : top;
    });
    set(this.targets, { d: ticks });
    const rivals = frame.rivalPulls;
    const pairsFit = columns.letters >= PAIR_LETTERS;
    const room =
      rivals && pairsFit ? columns.letters / 2 : columns.letters > 3 ? columns.letters : 9;
    // Narrow pairs of bars have their counts one above the other, and only for the arms that matter.
    const isCrowded = rivals && !pairsFit;
    const matters = (/** @type {number} */ place) =>
      [frame.leader, frame.chosen, picture.pointed, ...(picture.quoted ?? [])].includes(
        frame.arms[place],
      );
    // Padded, so that a short count keeps the room that the rival's needs.
    const texts = frame.pulls.map((pulls, place) => {
      if (!isCrowded) return text(pulls, room);
      return matters(place) ? text(pulls, room).padEnd(text(rivals[place], room).length) : "";
    });
    this.label(picture, texts, tops);
    rivals?.forEach((pulls, place) => {
      const top = y(pulls);
      set(this.rivals[place], { class: "bar rival", y: top, height: this.floor - top });
      const [own, rival] = [this.labels[place], this.rivalLabels[place]];
      const shift = pairsFit ? this.barWidth * 0.27 : 0;
      const x = columns.labelX(place, text(pulls, room).length) + shift;
      set(rival, { class: "value rival", x, y: top - 0.3 * em });
      write(rival, pairsFit || own.textContent ? text(pulls, room) : "");
      if (pairsFit) {
        set(own, { x: columns.x(place) - shift });
        return;
      }
      const base = Math.min(tops[place], top) - 0.3 * em;
      const [lower, upper] = pulls > frame.pulls[place] ? [own, rival] : [rival, own];
      set(lower, { y: base });
      set(upper, { y: base - em });
    });
  }
}

/**
 * A rectangle's place between two heights, in either order.
 * @param {number} one
 * @param {number} other
 */
function between(one, other) {
  return { y: Math.min(one, other), height: Math.abs(one - other) };
}
