/** The formulas that a page runs. See bandits/ui/shell/formula_editor.py. */

/** @import { Component } from "../../../player/shared/dom.js" */
/** @import { Reading } from "./formula_field.js" */
/** @import { Formula, Send } from "./formula_row.js" */
/** @import { Word } from "./formula_words.js" */

/**
 * @typedef {object} Data
 * @property {Formula[]} formulas
 * @property {Word[]} words
 * @property {string} route  Where a text is checked and typeset while it is typed.
 * @property {{key: string, id: string} | null} open  The last one that a button asked to open.
 * @property {Reading & {key: string, text: string} | null} refused  A text that failed as it ran.
 * @property {number} lastEdit
 */

import { html } from "../../../player/shared/dom.js";
import { Outbox } from "../../../player/shared/edits.js";
import { FormulaRow } from "./formula_row.js";
import { showInPresent } from "./in_present.js";
import { closeSidebarOnPhone } from "./phone.js";

const ABOVE_STAGE = "--above-stage";

/** The last request to open a formula that was obeyed, on whichever page. */
let obeyed = "";

class Formulas {
  element = html("div", { class: "formulas", "data-no-terms": true });
  outbox = new Outbox();
  /** @type {Map<string, FormulaRow>} */
  rows = new Map();
  /** @type {Component<Data>["setTriggerValue"]} */
  trigger = () => {};
  leavePresent = () => {};
  // The stage gives up this much of its height, so that it stays in view.
  observer = new ResizeObserver(() =>
    requestAnimationFrame(() => {
      const height = `calc(${this.element.offsetHeight}px + 0.4rem)`;
      if (this.element.isConnected) document.body.style.setProperty(ABOVE_STAGE, height);
    }),
  );

  /** @param {Data} data */
  update(data) {
    this.outbox.confirm(data.lastEdit);
    for (const [key, row] of this.rows) {
      if (data.formulas.some((formula) => formula.key === key)) continue;
      row.element.remove();
      this.rows.delete(key);
    }
    data.formulas.forEach((formula, place) => {
      const row = this.rows.get(formula.key) ?? this.addRow(formula.key, place, data);
      // Until Python has caught up, its values are older than the row's own.
      if (!this.outbox.waiting.length || !row.formula) row.update(formula);
    });
    if (data.refused && !this.outbox.waiting.length)
      this.rows.get(data.refused.key)?.refuse(data.refused);
    if (data.open && data.open.id !== obeyed && this.rows.has(data.open.key)) {
      obeyed = data.open.id;
      closeSidebarOnPhone();
      this.open(data.open.key);
    }
  }

  /**
   * @param {string} key
   * @param {number} place
   * @param {Data} data
   */
  addRow(key, place, { words, route }) {
    /** @type {Send} */
    const send = (edit) => this.trigger("edits", this.outbox.add(edit));
    const row = new FormulaRow(key, words, route, send, () => this.open(key));
    this.rows.set(key, row);
    this.element.insertBefore(row.element, this.element.children[place] ?? null);
    return row;
  }

  /** @param {string} wanted */
  open(wanted) {
    for (const [key, row] of this.rows) row.setOpen(key === wanted);
    this.element.scrollIntoView({ block: "nearest" });
  }
}

/** @type {WeakMap<ShadowRoot, Formulas>} */
const mounted = new WeakMap();

/** @param {Component<Data>} component */
export default function ({ data, parentElement, setTriggerValue }) {
  const formulas = mounted.get(parentElement) ?? new Formulas();
  if (!mounted.has(parentElement)) {
    parentElement.append(formulas.element);
    formulas.observer.observe(formulas.element);
    formulas.leavePresent = showInPresent(formulas.element, parentElement);
  }
  mounted.set(parentElement, formulas);
  formulas.trigger = setTriggerValue;
  formulas.update(data);
  return () => {
    mounted.delete(parentElement);
    formulas.observer.disconnect();
    formulas.leavePresent();
    formulas.outbox.close();
    formulas.element.remove();
    document.body.style.removeProperty(ABOVE_STAGE);
  };
}
