/** The drawing as a table: every edit can be made here from the keyboard. */

import { html, set, write } from "../../../player/shared/dom.js";
import { distance } from "../../../player/shared/graph.js";
import { freeName } from "./edits.js";
import { Field } from "./fields.js";
import { button } from "./icons.js";
import { PayoffSwitch } from "./payoffs.js";

/** @import { Canvas } from "./canvas.js" */
/** @import { Store } from "./store.js" */

const PAGE = 50;
const KINDS = /** @type {const} */ (["name", "mean", "payoff", "chance", "neighbours"]);

export class ArmTable {
  /** @type {{element: HTMLElement, fields: Field[], remove: HTMLElement}[]} */
  #rows = [];
  #body = html("tbody");
  #first = 0;
  #range = html("span");
  #find = html("input", { type: "search", placeholder: "Find", "aria-label": "Find an arm" });
  #previous = button("previous", "Earlier arms", () => this.#turn(-PAGE), false);
  #next = button("next", "Later arms", () => this.#turn(PAGE), false);
  #pager = html("div", { class: "pager" }, this.#find, this.#previous, this.#range, this.#next);
  #add = button("plus", "Add an arm", () => this.#addArm());
  #scroller = html("div", { class: "scroller" });
  /** @type {string | null} */
  #selected = null;
  /** @type {unknown[]} */
  #shown = [];

  /**
   * @param {Store} store
   * @param {Canvas} canvas
   */
  constructor(store, canvas) {
    this.store = store;
    this.canvas = canvas;
    this.payoffs = new PayoffSwitch(store);
    const titles = ["Arm", "Mean", "Payoff", "Chance", "Neighbours"].map((text, column) =>
      html("th", { scope: "col", "data-column": KINDS[column] }, text),
    );
    const head = html("thead", {}, html("tr", {}, ...titles, html("td")));
    this.#scroller.append(html("table", { "aria-label": "Arms" }, head, this.#body));
    this.element = html(
      "div",
      { class: "table" },
      this.#scroller,
      this.#add,
      this.#pager,
      this.payoffs.element,
    );
    this.#find.addEventListener("input", () => {
      const { names } = store.drawing;
      const text = this.#find.value.trim();
      const partial = () => names.find((name) => name.toLowerCase().includes(text.toLowerCase()));
      if (text) store.select(names.includes(text) ? text : (partial() ?? null));
    });
    this.#find.addEventListener("keydown", (event) => {
      if (event.key === "Enter" && store.selected) this.#enter(store.arm(store.selected));
    });
  }

  render() {
    const { store } = this;
    const { names } = store.drawing;
    const selected = store.arm(store.selected);
    const follows = selected >= 0 && store.selected !== this.#selected;
    this.#selected = store.selected;
    const anchor = Math.max(Math.min(follows ? selected : this.#first, names.length - 1), 0);
    this.#first = anchor - (anchor % PAGE);
    const count = Math.min(PAGE, names.length - this.#first);
    while (this.#rows.length > count) this.#rows.pop()?.element.remove();
    while (this.#rows.length < count) this.#rows.push(this.#newRow(this.#rows.length));

    const shown = [store.drawing, store.inputError, this.#first];
    const stale = shown.some((part, index) => part !== this.#shown[index]);
    this.#shown = shown;
    this.#rows.forEach(({ element, fields, remove }, row) => {
      const arm = this.#first + row;
      const name = names[arm];
      for (const field of stale ? fields : []) if (field.applies) field.show(arm);
      set(remove, { "aria-label": `Delete arm ${name}` });
      set(element, {
        "data-mark": store.marks.get(name) ?? null,
        "data-changed": store.oldMeans.has(name),
        "data-lit": arm === selected ? "selected" : name === store.hovered,
        title: store.marks.get(name) ?? null,
      });
    });
    if (follows) this.#reveal(this.#rows[selected - this.#first].element);
    this.payoffs.render();
    set(this.#pager, { hidden: names.length <= PAGE });
    const [from, to, all] = [this.#first + 1, this.#first + count, names.length];
    write(this.#range, `${from}–${to} of ${all.toLocaleString("en")}`);
    set(this.#previous, { disabled: from === 1 });
    set(this.#next, { disabled: to === all });
  }

  /**
   * Scroll the table alone: `scrollIntoView` would move the page under a finger too.
   * @param {HTMLElement} row
   */
  #reveal(row) {
    const [box, frame] = [row.getBoundingClientRect(), this.#scroller.getBoundingClientRect()];
    const above = Math.min(box.top - frame.top - box.height, 0);
    this.#scroller.scrollTop += above || Math.max(box.bottom - frame.bottom, 0);
  }

  /** @param {number} row */
  #newRow(row) {
    const { store } = this;
    const name = () => store.drawing.names[this.#first + row] ?? null;
    const fields = KINDS.map((kind) => new Field(store, kind));
    const remove = button("cross", "Delete", () => this.#delete(name()), false);
    const cells = [...fields.map((field) => field.input), remove].map((cell, column) =>
      html("td", { "data-column": KINDS[column] ?? null }, cell),
    );
    const element = html("tr", {}, ...cells);
    element.addEventListener("focusin", (event) => {
      // A rename made by leaving the last cell must reach this one before any typing does.
      if (event.target !== remove) store.select(name());
      this.render();
    });
    element.addEventListener("pointerenter", () => store.hover(name()));
    element.addEventListener("pointerleave", () => store.hover(null));
    element.addEventListener("keydown", (event) => {
      const column = fields.findIndex((field) => field.input === event.target);
      const step = { ArrowDown: 1, ArrowUp: -1, Enter: event.shiftKey ? -1 : 1 }[event.key];
      if (event.key === "Escape") this.canvas.surface.focus();
      if (column < 0 || !step) return;
      event.preventDefault();
      if (!fields[column].commit()) return;
      const arm = this.#first + row + step;
      if (arm === store.drawing.names.length && event.key === "Enter") this.#add.focus();
      else this.#enter(arm, column);
    });
    this.#body.append(element);
    return { element, fields, remove };
  }

  /**
   * @param {number} arm
   * @param {number} column by default the first that holds a number
   */
  #enter(arm, column = KINDS.indexOf(this.store.drawing.payoffs ? "payoff" : "mean")) {
    const name = this.store.drawing.names[arm];
    if (name === undefined) return;
    this.#first = arm;
    this.store.select(name);
    this.render();
    this.#rows[arm - this.#first].fields[column].input.focus();
  }

  /** @param {number} rows */
  #turn(rows) {
    this.#first += rows;
    this.#scroller.scrollTop = 0;
    this.render();
  }

  /** @param {string} arm */
  #delete(arm) {
    const last = arm === this.store.drawing.names.at(-1);
    this.store.edit({ kind: "delete", arm });
    if (last) this.#add.focus();
  }

  /** Beside the last arm and joined to it, so that typing alone draws a path. */
  #addArm() {
    const { drawing } = this.store;
    const { spacing, centre } = this.canvas.view;
    let [x, y] = drawing.points.at(-1) ?? centre;
    while (drawing.points.some((point) => distance(point, [x, y]) < spacing * 0.8)) x += spacing;
    this.store.edit({ kind: "add", arm: freeName(drawing), x, y, parent: drawing.names.at(-1) });
    this.#enter(drawing.names.length);
  }
}
