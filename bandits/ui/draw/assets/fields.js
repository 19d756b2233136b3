/** The text fields for an arm's name, mean and neighbours, in the table and on the canvas. */

import { html, set } from "../../../player/shared/dom.js";
import { neighbours } from "./edits.js";
import { readMean, readNames, shortName, writeNames } from "./text.js";

/** @import { Drawing, Edit } from "./edits.js" */
/** @import { Store } from "./store.js" */

/**
 * @typedef {object} Column
 * @property {string} label
 * @property {(drawing: Drawing, arm: number) => string} write
 * @property {(drawing: Drawing, arm: number, text: string) => Edit | string} read an edit, or what is wrong
 */

/** @type {Record<"name" | "mean" | "neighbours", Column>} */
const COLUMNS = {
  name: {
    label: "Name",
    write: ({ names }, arm) => names[arm],
    read({ names }, arm, text) {
      const name = text.trim();
      if (!name) return "An arm needs a name.";
      if (name !== names[arm] && names.includes(name)) {
        return `There is already an arm “${shortName(name)}”.`;
      }
      return { kind: "rename", arm: names[arm], name };
    },
  },
  mean: {
    label: "Mean",
    write: ({ means }, arm) => (Number.isNaN(means[arm]) ? "" : String(means[arm])),
    read({ names }, arm, text) {
      const mean = readMean(text);
      if (!Number.isNaN(mean)) return { kind: "mean", arm: names[arm], mean };
      const field = `The mean of arm “${shortName(names[arm])}”`;
      return `${field} must be a number such as 0.25, not “${shortName(text)}”.`;
    },
  },
  neighbours: {
    label: "Neighbours",
    write(drawing, arm) {
      const others = neighbours(drawing, arm).toSorted((a, b) => a - b);
      return writeNames(others.map((other) => drawing.names[other]));
    },
    read(drawing, arm, text) {
      const { names } = drawing;
      const known = new Set(names);
      const wanted = new Set(readNames(text, known));
      const unknown = [...wanted].find((name) => !known.has(name));
      if (unknown !== undefined) return `There is no arm “${shortName(unknown)}”.`;
      if (wanted.has(names[arm]))
        return `Arm “${shortName(names[arm])}” cannot be its own neighbour.`;
      const had = new Set(neighbours(drawing, arm).map((other) => names[other]));
      const join = [...wanted].filter((name) => !had.has(name));
      const unjoin = [...had].filter((name) => !wanted.has(name));
      return { kind: "rejoin", arm: names[arm], join, unjoin };
    },
  },
};

export class Field {
  /** @type {string | null} */
  arm = null;
  /** Whether it holds typing that no edit has taken yet. Nothing overwrites that. */
  typed = false;

  /**
   * @param {Store} store
   * @param {keyof typeof COLUMNS} kind
   */
  constructor(store, kind) {
    this.store = store;
    this.column = COLUMNS[kind];
    this.input = html("input", {
      class: kind,
      type: "text",
      spellcheck: "false",
      autocomplete: "off",
      autocapitalize: "off",
      maxlength: kind === "name" ? 200 : null,
    });
    this.input.addEventListener("input", () => {
      this.typed = true;
    });
    this.input.addEventListener("focus", () => kind === "neighbours" || this.input.select());
    this.input.addEventListener("blur", () => this.commit());
    this.input.addEventListener("keydown", (event) => {
      if (event.isComposing) return event.stopPropagation();
      if (event.key === "Enter" && !this.commit()) event.stopPropagation();
      // While there is typing, Escape and Ctrl+Z are about the typing.
      if (this.typed && ["Escape", "z", "Z", "y"].includes(event.key)) event.stopPropagation();
      if (this.typed && event.key === "Escape") {
        this.#settle();
        store.showError("");
      }
    });
  }

  /** Turn the typing into an edit, or say what is wrong with it and return false. */
  commit() {
    const { store } = this;
    const arm = store.arm(this.arm);
    if (!this.typed || arm < 0) return true;
    const edit = this.column.read(store.drawing, arm, this.input.value);
    if (typeof edit === "string") {
      set(this.input, { "aria-invalid": "true" });
      store.showError(edit);
      return false;
    }
    this.#settle();
    store.edit(edit);
    return true;
  }

  /**
   * @param {number} arm
   * @param {string} label
   */
  show(arm, label = `${this.column.label} of arm ${this.store.drawing.names[arm]}`) {
    const { input, store } = this;
    const name = store.drawing.names[arm];
    const focused = input.matches(":focus");
    if (name !== this.arm || (!focused && !store.inputError)) this.#settle();
    this.arm = name;
    set(input, { "aria-label": label });
    const text = this.column.write(store.drawing, arm);
    if (this.typed || input.value === text) return;
    set(input, { title: text.length > 6 ? shortName(text, 400) : null });
    const whole = input.selectionStart === 0 && input.selectionEnd === input.value.length;
    input.value = text;
    if (focused && whole) input.select();
  }

  #settle() {
    this.typed = false;
    set(this.input, { "aria-invalid": null });
  }
}
