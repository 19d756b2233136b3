/** The text fields for an arm's name, numbers and neighbours, in the table and on the canvas. */

import { html, selectOnFocus, set } from "../../../player/shared/dom.js";
import { neighbours } from "./edits.js";
import {
  cellText,
  readNames,
  readNumber,
  renamedForPayoff,
  shortName,
  writeNames,
} from "./text.js";

/** @import { Drawing, Edit } from "./edits.js" */
/** @import { Store } from "./store.js" */

/**
 * @typedef {object} Column
 * @property {string} label
 * @property {(drawing: Drawing, arm: number) => string} write
 * @property {(drawing: Drawing) => number[] | null} [numbers] null where the arms have none
 * @property {(drawing: Drawing, arm: number, text: string) => Edit | string} read an edit, or what is wrong
 */

/**
 * @param {string} label
 * @param {(drawing: Drawing) => number[] | null} numbers
 * @param {string} wanted completes "must be …"
 * @param {(drawing: Drawing, arm: number, value: number) => Edit | null} edit null for a bad value
 * @returns {Column}
 */
function numberColumn(label, numbers, wanted, edit) {
  return {
    label,
    numbers,
    write: (drawing, arm) => cellText(numbers(drawing) ?? [], arm),
    read(drawing, arm, text) {
      const value = readNumber(label === "Payoff" ? text.replace(drawing.unit, "") : text);
      const field = `The ${label.toLowerCase()} of arm “${shortName(drawing.names[arm])}”`;
      const found = Number.isNaN(value) ? null : edit(drawing, arm, value);
      return found ?? `${field} must be ${wanted}, not “${shortName(text)}”.`;
    },
  };
}

/** @type {Record<"name" | "mean" | "payoff" | "chance" | "neighbours", Column>} */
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
  mean: numberColumn(
    "Mean",
    ({ means, payoffs }) => (payoffs ? null : means),
    "a number such as 0.25",
    ({ names }, arm, mean) => ({ kind: "mean", arm: names[arm], mean }),
  ),
  payoff: numberColumn(
    "Payoff",
    ({ payoffs }) => payoffs,
    "a number above 0",
    (drawing, arm, payoff) => {
      const name = renamedForPayoff(drawing, arm, payoff);
      return payoff > 0 ? { kind: "payoff", arm: drawing.names[arm], payoff, name } : null;
    },
  ),
  chance: numberColumn(
    "Chance",
    ({ chances }) => chances,
    "from 0 to 1, or a percentage",
    ({ names }, arm, chance) =>
      chance >= 0 && chance <= 1 ? { kind: "chance", arm: names[arm], chance } : null,
  ),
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
      inputmode: kind === "payoff" || kind === "chance" ? "decimal" : null,
      maxlength: kind === "name" ? 200 : null,
    });
    this.input.addEventListener("input", () => {
      this.typed = true;
    });
    if (kind !== "neighbours") selectOnFocus(this.input);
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

  /** Whether the arms have this column: a mean, or else a payoff and a chance. */
  get applies() {
    return this.column.numbers?.(this.store.drawing) !== null;
  }

  /** Turn the typing into an edit, or say what is wrong with it and return false. */
  commit() {
    const { store } = this;
    const arm = store.arm(this.arm);
    if (!this.typed || arm < 0 || !this.applies) return true;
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
    const exact = String(this.column.numbers?.(store.drawing)?.[arm] ?? text);
    set(input, { title: exact.length > 6 ? shortName(exact, 400) : null });
    if (this.typed || input.value === text) return;
    const whole = input.selectionStart === 0 && input.selectionEnd === input.value.length;
    input.value = text;
    if (focused && whole) input.select();
  }

  #settle() {
    this.typed = false;
    set(this.input, { "aria-invalid": null });
  }
}
