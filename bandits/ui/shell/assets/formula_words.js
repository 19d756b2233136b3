/** The words that a formula may use. Pointing at one explains it, and a click types it. */

/** @typedef {{name: string, meaning: string, isFunction: boolean}} Word */

import { html } from "../../../player/shared/dom.js";

const HINT = "Also + − * / ^, comparisons, and “a if c else b”. Any other name becomes a slider.";

export class WordList {
  meaning = html("p", { class: "meaning" }, HINT);

  /**
   * @param {Word[]} words
   * @param {(word: Word) => void} insert
   */
  constructor(words, insert) {
    this.words = words;
    const buttons = words.map((word) => {
      const text = word.isFunction ? `${word.name}()` : word.name;
      const button = html("button", { type: "button", "aria-description": word.meaning }, text);
      button.onpointerenter = button.onfocus = () => this.explain(word.name);
      // The field keeps the focus, since it would run a half-made formula on losing it.
      button.onmousedown = (event) => event.preventDefault();
      button.onclick = () => insert(word);
      return button;
    });
    const list = html("div", { role: "group", "aria-label": "Words to use" }, ...buttons);
    list.onmouseleave = () => this.explain("");
    this.element = html("div", { class: "words" }, list, this.meaning);
  }

  /** @param {string} name */
  explain(name) {
    const word = this.words.find((each) => each.name === name);
    if (!word) return this.meaning.replaceChildren(HINT);
    // A function's meaning starts with its name.
    const rest = word.isFunction ? word.meaning.slice(name.length) : ` is ${word.meaning}`;
    this.meaning.replaceChildren(html("b", {}, name), `${rest}.`);
  }
}
