/** One formula. Closed, it is a line with its sliders. Open, it is the editor. */

/** @import { Edit } from "../../../player/shared/edits.js" */
/** @import { Reading } from "./formula_field.js" */
/** @import { Slider } from "./formula_slider.js" */
/** @import { Word } from "./formula_words.js" */

/**
 * @typedef {object} Formula
 * @property {string} key
 * @property {string} label
 * @property {string} text
 * @property {"lowest" | "highest"} pick
 * @property {"neighbours" | "all"} among
 * @property {string} mathml
 * @property {Slider[]} sliders
 */

/** @typedef {(edit: Edit) => void} Send */

import { html, set, write } from "../../../player/shared/dom.js";
import { preview } from "../../../player/shared/edits.js";
import { FormulaField } from "./formula_field.js";
import { FormulaSlider } from "./formula_slider.js";
import { WordList } from "./formula_words.js";

/** A rerun keeps both the server and the page busy, so the new picture goes first. */
const HEAD_START_MS = 50;

const PICKS = { lowest: "lowest", highest: "highest" };
const AMONG = { neighbours: "the leader and its neighbours", all: "all arms" };

/**
 * @param {string} label
 * @param {Record<string, string>} options
 */
function menu(label, options) {
  const entries = Object.entries(options).map(([value, text]) => html("option", { value }, text));
  return html("select", { "aria-label": label }, ...entries);
}

export class FormulaRow {
  /** @type {Formula | null} */
  formula = null;
  /** @type {Map<string, FormulaSlider>} */
  sliders = new Map();
  /** Whether Done was pressed on the mistake that is in the field. */
  isHeldOpen = false;
  title = html("b", { class: "title" });
  name = html("input", { class: "name", "aria-label": "Name of the formula", maxlength: 24 });
  pick = menu("Which index wins", PICKS);
  among = menu("Among which arms", AMONG);
  typeset = html("div", { class: "typeset" });
  note = html("p", { class: "note", id: "note", role: "status" });
  sliderBox = html("div", { class: "sliders" });
  toggle = html("button", { type: "button", class: "toggle", "aria-expanded": "false" }, "Edit");
  remove = html("button", { type: "button", class: "remove" }, "Remove");
  discard = html("button", { type: "button", title: "Go back to the text that runs" }, "Discard");

  /**
   * @param {string} key
   * @param {Word[]} words
   * @param {string} route
   * @param {Send} send
   * @param {() => void} askToOpen
   */
  constructor(key, words, route, send, askToOpen) {
    this.key = key;
    this.send = send;
    this.words = new WordList(words, (word) => this.field.insert(word));
    this.field = new FormulaField(key, route, {
      read: (reading) => this.showReading(reading),
      run: (text, isEntered) => this.change({ text }, isEntered),
      pointAt: (word) => this.words.explain(word),
    });
    this.note.id = `note-${key}`;
    set(this.field.input, { "aria-describedby": this.note.id });
    const rule = ["pulls the", this.pick, "index among", this.among].map((part) =>
      typeof part === "string" ? html("span", {}, part) : part,
    );
    this.element = html(
      "section",
      { class: "formula", "data-formula": key },
      this.title,
      html("div", { class: "rule" }, this.name, ...rule),
      this.field.element,
      html("div", { class: "reading" }, this.typeset, this.note),
      this.sliderBox,
      html("div", { class: "actions" }, this.discard, this.remove, this.toggle),
      this.words.element,
    );
    this.name.onchange = () => send({ algorithm: key, formula: { name: this.name.value } });
    this.pick.onchange = () => this.change({ pick: this.pick.value });
    this.among.onchange = () => this.change({ among: this.among.value });
    this.remove.onclick = () => send({ algorithm: key, formula: null });
    // Leaving the field would show its mistake, and move the button from under the click.
    this.toggle.onmousedown = (event) => {
      if (this.field.input.matches(":focus")) event.preventDefault();
    };
    this.discard.onclick = () => this.field.discard();
    this.toggle.onclick = () => (this.isOpen ? this.finish() : askToOpen());
  }

  /** Done closes the editor once its text runs. On a mistake it stays open, and says so. */
  async finish() {
    const { field } = this;
    const reading = await field.read(field.input.value);
    if (!reading?.error) {
      this.toggle.focus(); // leaving the field runs its text
      return this.setOpen(false);
    }
    this.isHeldOpen = true;
    field.show(reading);
    field.focus();
  }

  get isOpen() {
    return this.element.hasAttribute("data-open");
  }

  /** @param {boolean} isOpen */
  setOpen(isOpen) {
    set(this.element, { "data-open": isOpen });
    write(set(this.toggle, { "aria-expanded": String(isOpen) }), isOpen ? "Done" : "Edit");
    this.showReading(this.field.reading);
    // On a phone, the keyboard would cover what has just opened.
    if (isOpen && !matchMedia("(pointer: coarse)").matches) this.field.focus();
  }

  /**
   * @param {Record<string, string>} parts
   * @param {boolean} mayWait  False if a click elsewhere may follow at once, and must come second.
   */
  change(parts, mayWait = false) {
    const edit = { algorithm: this.key, formula: parts };
    preview(edit);
    if (mayWait) setTimeout(this.send, HEAD_START_MS, edit);
    else this.send(edit);
  }

  /**
   * A text that reads well may still fail as it runs, after Done has closed the editor.
   * @param {Reading & {text: string}} refused
   */
  refuse(refused) {
    if (refused.text !== this.field.input.value) return;
    if (!this.isOpen && !this.field.reading?.error) this.setOpen(true);
    this.field.last = { text: refused.text, reading: Promise.resolve(refused) };
    this.field.show(refused);
  }

  /** @param {Formula} formula */
  update(formula) {
    this.formula = formula;
    set(this.element, { "aria-label": formula.label });
    write(this.title, formula.label);
    if (!this.name.matches(":focus")) this.name.value = formula.label;
    this.pick.value = formula.pick;
    this.among.value = formula.among;
    this.field.setRunning(formula.text);
    this.showReading(this.field.reading);
    this.showSliders(formula.sliders);
  }

  /** @param {Slider[]} sliders */
  showSliders(sliders) {
    if (String([...this.sliders.keys()]) !== String(sliders.map(({ name }) => name))) {
      const made = sliders.map(({ name }) => new FormulaSlider(this.key, name, this.send));
      this.sliders = new Map(made.map((slider) => [slider.name, slider]));
      this.sliderBox.replaceChildren(...made.map((slider) => slider.element));
    }
    for (const slider of sliders) this.sliders.get(slider.name)?.update(slider);
  }

  /** @param {Reading | null} draft  Of the text in the field, unless that is the one that runs. */
  showReading(draft) {
    if (!this.formula) return;
    const reading = this.isOpen ? draft : null;
    const mathml = reading?.mathml ?? this.formula.mathml;
    if (this.typeset.dataset.mathml !== mathml) {
      this.typeset.dataset.mathml = mathml;
      this.typeset.innerHTML = mathml; // built from the parsed formula, never from its text
    }
    const { pick, among } = this.formula;
    let note = this.isOpen ? "" : `${pick} among ${AMONG[among]}`;
    if (reading) note = reading.error ?? promptFor(reading.sliders ?? [], [...this.sliders.keys()]);
    this.isHeldOpen &&= Boolean(reading?.error);
    write(this.note, this.isHeldOpen ? `${note} Mend it, or press Discard.` : note);
    this.discard.hidden = !reading?.error;
    set(this.element, { "data-error": Boolean(reading?.error) });
  }
}

/**
 * What Enter will do. It names new sliders, since a misspelt word would become one.
 * @param {string[]} sliders
 * @param {string[]} old
 */
export function promptFor(sliders, old) {
  const added = sliders.filter((name) => !old.includes(name));
  if (!added.length) return "Enter runs it.";
  return `Enter runs it, with ${added.length > 1 ? "sliders" : "a slider"} for ${added.join(", ")}.`;
}
