/** What the panels share: a frame with a title, and a column for each arm. */

/** @import { Picture, Scene } from "./types.js" */

import { html, set, svg, write } from "../shared/dom.js";
import { clamp, clip } from "../shared/format.js";

/** The width of a digit in the panels' small type, in em. */
export const LETTER = 0.53;

export class Panel {
  /**
   * @param {string} name
   * @param {string} title
   */
  constructor(name, title) {
    this.name = name;
    this.title = html("h2", {}, title);
    this.hint = html("span", { class: "hint" });
    this.header = html("header", {}, this.title, this.hint);
    this.plot = svg("svg", { role: "img", "aria-label": title });
    this.body = html("div", { class: "body" }, this.plot);
    this.readout = html("ul", { class: "readout", "data-no-terms": true, hidden: true });
    const parts = [this.header, this.body, this.readout];
    this.element = html("section", { class: "panel", "data-panel": name }, ...parts);
    this.width = 0;
    this.height = 0;
    this.em = 14;
  }

  /**
   * Start afresh, for a new scene or size.
   * @param {Scene} _scene
   */
  build(_scene) {}

  /** @param {Picture} _picture */
  draw(_picture) {}

  /**
   * An arm's numbers in this panel, in words.
   * @param {Picture} _picture
   * @param {number} _place of the arm in the frame
   */
  describe(_picture, _place) {
    return "";
  }

  /**
   * Make room under the plot for so many arms' numbers.
   * @param {number} arms
   */
  buildReadout(arms) {
    this.readout.hidden = arms === 0;
    this.readout.replaceChildren(...Array.from({ length: arms }, () => html("li")));
  }

  /**
   * Write out the numbers that a card quotes, for which a narrow column has no room.
   * @param {Picture} picture
   */
  drawReadout(picture) {
    [...this.readout.children].forEach((item, row) => {
      const arm = picture.quoted?.[row] ?? -1;
      const place = picture.frame.arms.indexOf(arm);
      const numbers = place < 0 ? "" : this.describe(picture, place);
      const name = html("b", {}, `Arm ${clip(picture.scene.names[arm] ?? "", 12)}:`);
      item.replaceChildren(...(numbers ? [name, ` ${numbers}`] : []));
    });
  }

  /**
   * The arm at a point of the plot, or −1.
   * @param {number} _x
   * @param {number} _y
   * @param {Picture} _picture
   */
  armAt(_x, _y, _picture) {
    return -1;
  }

  /** @param {number} em */
  measure(em) {
    this.width = this.body.clientWidth;
    this.height = this.body.clientHeight;
    this.em = em;
  }

  /**
   * @template {keyof SVGElementTagNameMap} Tag
   * @param {Tag} tag
   * @param {import("../shared/dom.js").Attributes} attributes
   * @param {string[]} text
   */
  add(tag, attributes, ...text) {
    return this.plot.appendChild(svg(tag, attributes, ...text));
  }
}

/**
 * An arm's part in this step, as far as it has unfolded.
 * @param {Picture} picture
 * @param {number} place of the arm in the frame
 */
export function roleOf({ scene, frame, phase }, place) {
  const arm = frame.arms[place];
  if (scene.isManual && arm === frame.leader) return "leader";
  if (phase === "reward" || scene.isManual) return arm === frame.last ? "next" : "outside";
  const isNext = phase === "choice" && arm === frame.chosen;
  if (arm === frame.leader) return isNext ? "leader exploited" : "leader";
  if (isNext) return "next";
  return frame.role[place] ? "neighbour" : "outside";
}

/** One column an arm, in the same places in every panel. */
export class Columns {
  /**
   * @param {Panel} panel
   * @param {number} count
   */
  constructor(panel, count) {
    const { em } = panel;
    this.panel = panel;
    this.count = count;
    this.margin = 4.2 * em;
    this.pitch = clamp((panel.width - this.margin) / count, 0.01, 9 * em);
    this.left = this.margin + (panel.width - this.margin - this.pitch * count) / 2;
    this.highlighted = panel.add("rect", {
      class: "highlight",
      rx: 4,
      height: panel.height,
      width: 0,
    });
  }

  /** @param {number} place */
  x(place) {
    return this.left + (place + 0.5) * this.pitch;
  }

  /** @param {number} x */
  placeAt(x) {
    return Math.floor((x - this.left) / this.pitch);
  }

  /** How many characters fit in a column. */
  get letters() {
    return Math.floor((this.pitch - 0.25 * this.panel.em) / (LETTER * this.panel.em));
  }

  /**
   * A text for each column.
   * @param {string} kind
   * @param {number} y
   */
  texts(kind, y) {
    return Array.from({ length: this.count }, (_, place) =>
      this.panel.add("text", { "data-value": kind, x: this.x(place), y }),
    );
  }

  /**
   * Name the columns: all of them, or every few where they are narrow.
   * @param {SVGTextElement[]} texts
   * @param {Picture} picture
   */
  name(texts, picture) {
    const { frame, scene } = picture;
    const full = frame.arms.map((arm) => scene.names[arm]);
    const fit = full.every((name) => textWidth(name) <= this.letters);
    const names = fit ? full : full.map((name) => withoutUnit(name, scene));
    const longest = Math.min(Math.max(...names.map(textWidth)), 4);
    const stride = Math.ceil(((longest + 0.6) * LETTER * this.panel.em) / this.pitch);
    const room = Math.max(this.letters * stride, longest);
    names.forEach((name, place) => {
      const most = Math.floor((room * name.length) / textWidth(name));
      write(texts[place], place % stride ? "" : clip(name, most));
      set(texts[place], { class: `name ${roleOf(picture, place)}` });
    });
  }

  /** @param {Picture} picture */
  highlight({ frame, pointed }) {
    const place = frame.arms.indexOf(pointed);
    set(this.highlighted, { x: this.left + place * this.pitch, width: place < 0 ? 0 : this.pitch });
  }
}

/**
 * A text's width in digits. East Asian letters and emoji take two.
 * @param {string} text
 */
export function textWidth(text) {
  return text.length + (text.match(/[\u2e80-\ud7ff\uff00-\uff60]/g)?.length ?? 0);
}

/**
 * An algorithm's label without its settings and window.
 * @param {string | null} label
 */
export function shortName(label) {
  return (label ?? "").replace(/ \([^()]*( = |window )[^()]*\)$/, "");
}

/**
 * The algorithm's and the rival's. Two of one kind are named by what tells them apart.
 * @param {Scene} scene
 */
export function shortNames({ algorithm, rival }) {
  const labels = [algorithm, rival ?? ""];
  const [own, other] = labels.map(shortName);
  return own === other ? labels.map((label) => label.replace(/^.* \((.*)\)$/, "$1")) : [own, other];
}

/**
 * An arm named “18 Mbit/s” is “18” where room is short.
 * @param {string} name
 * @param {Scene} scene
 */
export function withoutUnit(name, { unit }) {
  return unit.sign && name.endsWith(` ${unit.sign}`) ? name.slice(0, -unit.sign.length - 1) : name;
}
