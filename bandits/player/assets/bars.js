/** The two bar panels: each arm's score, and each arm's pulls. */

/** @import { Box } from "./geometry.js" */
/** @import { Picture, Scene } from "./types.js" */
/** @typedef {{element: SVGTextElement, text: string, x: number, top: number, role?: string}} Label */

import { set, write } from "../shared/dom.js";
import { clamp, clip, count, counted, fixed, shortCount } from "../shared/format.js";
import { clearBaseline, roundUpByRoot2, scoreRange, shareColumn } from "./geometry.js";
import { Columns, LETTER, Panel, roleOf, shortNames } from "./panel.js";
import { scoreDecimals } from "./sentence.js";

const NO_INDICES = "none to draw: give the class an attribute “indices”, one number an arm";

const MOST_STAGGERED = 9; // more candidates than this have numbers only where those fit side by side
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

  /**
   * @param {Scene} scene
   * @param {number} under the room to leave below the names
   */
  frameBars(scene, under = 0) {
    this.plot.replaceChildren();
    this.columns = new Columns(this, scene.width);
    this.top = 1.3 * this.em;
    this.floor = Math.ceil(Math.max(this.height - under - 1.5 * this.em, this.top));
    this.barWidth = Math.min(this.columns.pitch * 0.68, 4 * this.em);
    const { floor } = this;
    this.axis = this.add("line", {
      class: "axis",
      x1: this.columns.margin,
      x2: this.width,
      y1: floor,
      y2: floor,
    });
    this.names = this.columns.texts("name", this.height - under - 0.35 * this.em);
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
   * A horizontal line, as something that no number may touch.
   * @param {number} left
   * @param {number} right
   * @param {number} y
   * @returns {Box}
   */
  lineBox(left, right, y) {
    return { left, right, top: y - 0.25 * this.em, bottom: y + 0.1 * this.em };
  }

  /**
   * Write the bars' values over them, clear of each other and of the lines. The arms that decide
   * come first, and the grey ones only where all of those have had room.
   * @param {Picture} picture
   * @param {Label[][]} labels for each place
   * @param {Box[]} lines
   */
  label(picture, labels, lines) {
    const { frame, pointed, phase, quoted = [] } = picture;
    const { columns } = this;
    const places = [...frame.arms.keys()];
    const first = [pointed, ...quoted, phase === "choice" ? frame.chosen : -1, frame.leader]
      .map((arm) => frame.arms.indexOf(arm))
      .filter((place) => place >= 0);
    const candidates = places.filter((place) => frame.role[place]);
    const deciding = new Set([...first, ...candidates]);
    const staggered = candidates.length <= MOST_STAGGERED ? [...deciding] : first;
    /** @type {Box[]} */
    const written = [];
    let isComplete = true;
    for (const place of new Set([...deciding, ...places])) {
      const fits = labels[place].every(({ text }) => text.length <= columns.letters);
      const rows = labels[place].length;
      const mayMove = fits || staggered.includes(place);
      // Pairs of single digits over every bar would hide the bars.
      const isWanted = deciding.has(place) || (isComplete && fits && columns.letters >= rows);
      const boxes = isWanted ? this.arrange(labels[place], written, lines, mayMove) : null;
      if (deciding.has(place) && !boxes) isComplete = false;
      written.push(...(boxes ?? []));
      labels[place].forEach(({ element, text, role }, row) => {
        write(element, boxes ? text : "");
        if (!boxes) return;
        set(element, {
          class: `value ${role ?? roleOf(picture, place)}`,
          "data-arm": frame.arms[place],
          x: (boxes[row].left + boxes[row].right) / 2,
          y: boxes[row].bottom,
        });
      });
    }
    columns.name(this.names, picture);
    columns.highlight(picture);
  }

  /**
   * Boxes for one arm's labels, or null unless there is room for them all.
   * @param {Label[]} labels
   * @param {Box[]} written
   * @param {Box[]} lines
   * @param {boolean} mayMove whether they may stand above or below those that are written
   */
  arrange(labels, written, lines, mayMove) {
    /** @type {Box[]} */
    const boxes = [];
    for (const { text, x, top } of labels) {
      const half = text ? ((text.length + 0.3) * LETTER * this.em) / 2 : 0;
      const [middle, height] = [clamp(x, half, this.width - half), text ? 0.95 * this.em : 0];
      const at = (/** @type {number} */ bottom) => {
        return { left: middle - half, right: middle + half, top: bottom - height, bottom };
      };
      const wanted = at(top - 0.3 * this.em);
      if (!mayMove && written.some((box) => shareColumn(box, wanted))) return null;
      const y = text ? clearBaseline(wanted, [...written, ...boxes, ...lines]) : -1;
      if (y === undefined) return null;
      boxes.push(at(y));
    }
    return boxes;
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
  describe({ scene, frame, phase, view }, place) {
    if (frame.leader < 0 || scene.isManual || (view.predict && phase !== "choice")) return "";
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
      const remembered = Math.min(frame.step, scene.window ?? Infinity);
      return [0, Math.max(2.5, 1.35 * Math.log(remembered + 1), frame.threshold * 1.1 || 0)];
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
      isAnswerHidden ||
      scene.isManual ||
      (scene.isClass ? frame.score.every(Number.isNaN) : frame.leader < 0);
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
    const labels = this.labels.map((element, place) => [
      { element, text: texts[place], x: this.columns.x(place), top: tops[place] },
    ]);
    this.label(picture, labels, [this.lineBox(0, this.width, level)]);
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
  /** @type {SVGRectElement[]} */
  remembered = [];
  /** @type {SVGTextElement[]} */
  rivalLabels = [];
  /** @type {SVGTextElement[]} */
  rememberedLabels = [];
  targets = this.add("path", {});

  constructor() {
    super("pulls", "Pulls");
  }

  /** @param {Scene} scene */
  build(scene) {
    this.frameBars(scene, scene.window ? 1.2 * this.em : 0);
    if (scene.rival && this.columns.letters < PAIR_LETTERS) this.top += this.em;
    if (scene.rival) this.barWidth = Math.min(this.columns.pitch * 0.88, 7 * this.em);
    this.own = this.bars(0, scene.rival ? 0.48 : 1);
    this.remembered = scene.window ? this.bars(0, scene.rival ? 0.48 : 1) : [];
    this.rivals = scene.rival ? this.bars(0.52, 0.48) : [];
    this.targets = this.add("path", { class: "target" });
    this.labels = this.columns.texts("pulls", 0);
    const y = this.height - 0.3 * this.em;
    this.rememberedLabels = scene.window ? this.columns.texts("remembered", y) : [];
    if (scene.window) this.add("text", { class: "note start narrow", y }, "remembered");
    this.rivalLabels = scene.rival ? this.columns.texts("rival-pulls", 0) : [];
  }

  /**
   * @param {Picture} picture
   * @param {number} place
   */
  describe({ scene, frame }, place) {
    const remembered = frame.remembered ? ` (${count(frame.remembered[place])} remembered)` : "";
    const own = counted(frame.pulls[place], "pull") + remembered;
    if (frame.rivalPulls)
      return `${own}, ${clip(shortNames(scene)[1], 12)} ${count(frame.rivalPulls[place])}`;
    const target = (scene.truth && frame.target?.[place]) ?? NaN;
    return Number.isFinite(target) ? `${own}, green tick ${count(Math.round(target))}` : own;
  }

  /** @param {Picture} picture */
  draw(picture) {
    const { frame } = picture;
    const { columns } = this;
    const targets = (picture.scene.truth && frame.target) || [];
    const most = Math.max(frame.step, 20, ...targets.filter((target) => target < 1e7));
    const y = (/** @type {number} */ pulls) => this.y(Math.log1p(pulls) / Math.log1p(most));
    const { remembered, rivalPulls } = frame;
    const pairsFit = rivalPulls && columns.letters >= PAIR_LETTERS;
    const room = pairsFit ? columns.letters / 2 : columns.letters > 3 ? columns.letters : 9;
    const text = (/** @type {number} */ pulls) => countIn(room, pulls);
    const half = Math.min(this.barWidth * 0.62, columns.pitch * 0.48);
    const ticks = targets.flatMap((target, place) =>
      Number.isNaN(target) || frame.step < 2 ? [] : [[columns.x(place) - half, y(target)]],
    );
    set(this.targets, { d: ticks.map((start) => `M${start}h${2 * half}`).join("") });
    const shift = pairsFit ? this.barWidth * 0.27 : 0;
    const labels = frame.pulls.map((pulls, place) => {
      const [role, x] = [roleOf(picture, place), columns.x(place)];
      const bar = (/** @type {number} */ value) => between(y(value), this.floor);
      set(this.own[place], { class: `bar ${remembered ? "pale " : ""}${role}`, ...bar(pulls) });
      if (remembered)
        set(this.remembered[place], { class: `bar ${role}`, ...bar(remembered[place]) });
      const own = { element: this.labels[place], text: text(pulls), x: x - shift, top: y(pulls) };
      if (!rivalPulls) return [own];
      const [value, element] = [rivalPulls[place], this.rivalLabels[place]];
      set(this.rivals[place], { class: "bar rival", ...bar(value) });
      const rival = { element, text: text(value), x: x + shift, top: y(value), role: "rival" };
      if (pairsFit) return [own, rival];
      // Over a narrow pair of bars, the counts stand one above the other, the higher on top.
      const top = Math.min(rival.top, own.top);
      return (value < pulls ? [rival, own] : [own, rival]).map((label) => ({ ...label, top }));
    });
    const lines = ticks.map(([left, level]) => this.lineBox(left, left + 2 * half, level));
    this.label(picture, labels, lines);
    this.drawRemembered(picture);
    this.drawHint(picture);
  }

  /**
   * A row under the bars. A count that is too long for its column is written for the leader alone.
   * @param {Picture} picture
   */
  drawRemembered(picture) {
    const { arms, leader, remembered } = picture.frame;
    const { letters } = this.columns;
    remembered?.forEach((pulls, place) => {
      const text = countIn(letters, pulls);
      const element = this.rememberedLabels[place];
      set(element, { class: `value ${roleOf(picture, place)}`, "data-arm": arms[place] });
      write(element, arms[place] === leader || (text.length <= letters && letters > 1) ? text : "");
    });
  }

  /** @param {Picture} picture */
  drawHint({ scene }) {
    const hints = [
      scene.window ? "log scale; faint: all; solid: N, those remembered" : "N, on a log scale",
      scene.rival && `outlined: ${scene.rival}`,
      scene.truth?.bound && !scene.truth.since && "the green tick is log t / KL, the bound’s rate",
    ];
    write(this.hint, hints.filter(Boolean).join("; "));
  }
}

/**
 * A count in as many digits as there is room for: 12,345, 12.3k or 12k.
 * @param {number} letters
 * @param {number} value
 */
function countIn(letters, value) {
  const texts = [count(value), shortCount(value)];
  return texts.find((text) => text.length <= letters) ?? shortCount(value, 2);
}

/**
 * A rectangle's place between two heights, in either order.
 * @param {number} one
 * @param {number} other
 */
function between(one, other) {
  return { y: Math.min(one, other), height: Math.abs(one - other) };
}
