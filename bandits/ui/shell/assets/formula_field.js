/** The field that a formula is typed in. Python reads each draft, and a mistake is underlined. */

/**
 * What Python makes of a text: the first two, or the last three.
 * @typedef {object} Reading
 * @property {string} [mathml]
 * @property {string[]} [sliders]
 * @property {string} [error]
 * @property {number} [start]
 * @property {number} [end]
 */

/** @import { Word } from "./formula_words.js" */

import { html, set } from "../../../player/shared/dom.js";
import { holdSwitch } from "../../../player/shared/edits.js";
import { request } from "../../../player/shared/request.js";
import { store, stored } from "./storage.js";

/** Half a formula is always wrong, so a mistake is shown only after this pause in typing. */
const PAUSE_MS = 700;

/** In the tab's storage: texts that were typed and never ran, by formula. */
const DRAFTS = "unimodal-bandits-formulas";

/**
 * The text before, in and after a span that Python gave, which counts whole characters.
 * @param {string} text
 * @param {number} start
 * @param {number} end
 */
export function splitAt(text, start, end) {
  const letters = [...text];
  const part = (/** @type {number[]} */ ...span) => letters.slice(...span).join("");
  // Something is missing here, so there is only the next place to mark.
  const stop = Math.max(end, start + 1);
  return [part(0, start), part(start, stop) || " ", part(stop)];
}

/**
 * The name that touches a place in a text, or "".
 * @param {string} text
 * @param {number} place
 */
export function wordAt(text, place) {
  return `${text.slice(0, place).match(/\w*$/)}${text.slice(place).match(/^\w*/)}`;
}

export class FormulaField {
  input = html("textarea", {
    rows: 1,
    "aria-label": "Formula",
    spellcheck: "false",
    autocapitalize: "off",
    autocorrect: "off",
    enterkeyhint: "go",
  });
  /** A copy of the text behind the field, which carries the mark and sets the height. */
  backdrop = html("div", { "aria-hidden": "true" });
  element = html("div", { class: "field" }, this.backdrop, this.input);
  /** The text that the page runs. */
  running = "";
  /** @type {Reading | null} */
  reading = null;
  /** The last text that Python was asked about. @type {{text: string, reading: Promise<Reading | null>} | null} */
  last = null;
  timer = 0;

  /**
   * @param {string} key
   * @param {string} route
   * @param {object} on
   * @param {(reading: Reading | null) => void} on.read
   * @param {(text: string, isEntered: boolean) => void} on.run  By Enter, or by leaving the field.
   * @param {(word: string) => void} on.pointAt
   */
  constructor(key, route, on) {
    const { input } = this;
    this.key = key;
    this.route = route;
    this.on = on;
    input.oninput = () => this.typed();
    input.onblur = () => this.submit(false);
    input.onkeyup = input.onclick = () => on.pointAt(wordAt(input.value, input.selectionStart));
    input.onkeydown = (event) => {
      if (event.isComposing) return;
      if (event.key === "Enter") {
        event.preventDefault();
        this.submit(true);
      } else if (event.key === "Escape") this.discard();
    };
  }

  discard() {
    this.input.value = this.running;
    this.typed();
  }

  get draftKey() {
    return `${this.key} ${this.running}`;
  }

  /** @param {string} text */
  keepDraft(text) {
    store(DRAFTS, { ...stored(DRAFTS), [this.draftKey]: text === this.running ? undefined : text });
  }

  /** @param {string} text */
  setRunning(text) {
    if (text === this.running) return;
    const isTypingOn = this.input.matches(":focus") && this.input.value !== this.running;
    this.keepDraft(this.running);
    this.running = text;
    if (!isTypingOn) this.input.value = stored(DRAFTS)?.[this.draftKey] ?? text;
    this.typed();
  }

  focus() {
    this.input.focus({ preventScroll: true });
    this.input.setSelectionRange(this.input.value.length, this.input.value.length);
  }

  /** @param {Word} word */
  insert({ name, isFunction }) {
    const { input } = this;
    const { selectionStart: start, selectionEnd: end, value } = input;
    const before = /\w/.test(value[start - 1] ?? "") ? " " : "";
    const inside = value.slice(start, end);
    input.focus();
    input.setRangeText(before + (isFunction ? `${name}(${inside})` : name), start, end, "end");
    if (isFunction && !inside) input.selectionEnd -= 1;
    this.typed();
  }

  async typed() {
    const text = this.input.value;
    clearTimeout(this.timer);
    this.mark(null);
    this.keepDraft(text);
    const reading = await this.read(text);
    if (text !== this.input.value) return;
    if (reading?.error) this.timer = setTimeout(() => this.show(reading), PAUSE_MS);
    else this.show(reading);
  }

  /** @param {boolean} isEntered */
  async submit(isEntered) {
    const text = this.input.value;
    if (text === this.running) return;
    const release = holdSwitch();
    const reading = await this.read(text);
    if (text === this.input.value) this.show(reading);
    if (!reading?.error) this.on.run(text, isEntered);
    release();
  }

  /**
   * Null for the text that runs, and if the server is away.
   * @param {string} text
   * @returns {Promise<Reading | null>}
   */
  async read(text) {
    if (text === this.running) return null;
    if (this.last?.text !== text) {
      const answer = request(this.route, { text });
      this.last = { text, reading: answer.then((response) => response.json()).catch(() => null) };
    }
    const reading = await this.last.reading;
    return text === this.running ? null : reading;
  }

  /** @param {Reading | null} reading */
  show(reading) {
    clearTimeout(this.timer);
    this.reading = reading;
    this.mark(reading);
    this.on.read(reading);
  }

  /** @param {Reading | null} reading */
  mark(reading) {
    const text = this.input.value;
    set(this.input, { "aria-invalid": reading?.error ? "true" : null });
    if (!reading?.error) return this.backdrop.replaceChildren(`${text} `);
    const [before, inside, after] = splitAt(text, reading.start ?? 0, reading.end ?? 0);
    this.backdrop.replaceChildren(before, html("mark", {}, inside), `${after} `);
  }
}
