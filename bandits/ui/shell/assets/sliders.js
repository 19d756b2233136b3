/** The side bar's sliders. The stage follows them while they move; Python hears when they stop. */

/** @import { Component } from "../../../player/shared/dom.js" */

/**
 * @typedef {object} Slider
 * @property {{arm?: number, chance?: number, shape?: string}} edit
 * @property {string} label
 * @property {string} name
 * @property {number} value
 * @property {number} low
 * @property {number} high
 * @property {number} step
 * @property {number} [above] it must stay above this
 * @property {number} [below] and below this
 * @property {string[]} [words] what to show for each whole value
 */

/** @typedef {{title: string, sliders: Slider[], verdict: string, status: string, lastEdit: number}} Data */

import { html, set, write } from "../../../player/shared/dom.js";
import { Outbox, preview } from "../../../player/shared/edits.js";
import { clamp, decimalsFor, fixed } from "../../../player/shared/format.js";
import { followDrag } from "./range.js";

class Sliders {
  title = html("div");
  rows = html("div", { class: "rows" });
  verdict = html("p", { role: "status" });
  element = html("div", { class: "sliders" }, this.title, this.rows, this.verdict);
  outbox = new Outbox();
  /** @type {Slider[]} */
  sliders = [];
  /** The place of the slider that is being moved. */
  moving = -1;
  /** @type {Component<Data>["setTriggerValue"]} */
  send = () => {};

  /** @param {Data} data */
  update(data) {
    this.outbox.confirm(data.lastEdit);
    this.sliders = data.sliders;
    write(this.title, data.title);
    write(set(this.verdict, { class: `verdict ${data.status}` }), data.verdict);
    this.rows.style.setProperty("--count", String(data.sliders.length));
    while (this.rows.children.length > data.sliders.length) this.rows.lastChild?.remove();
    while (this.rows.children.length < data.sliders.length) this.addRow(this.rows.children.length);
    // Until Python has caught up, its values are older than the sliders' own.
    if (this.outbox.waiting.length) return;
    data.sliders.forEach((slider, place) => {
      if (place === this.moving) return;
      const [label, input] = this.rows.children[place].children;
      write(set(label, { title: slider.label }), slider.label);
      set(input, {
        min: slider.low,
        max: slider.high,
        step: slider.step,
        "aria-label": slider.name,
      });
      this.showValue(place, slider.value);
    });
  }

  /** @param {number} place */
  addRow(place) {
    const input = html("input", { type: "range" });
    const read = () => {
      const { edit, step, above = -Infinity, below = Infinity } = this.sliders[place];
      const value = Number(clamp(input.valueAsNumber, above + step, below - step).toPrecision(14));
      this.showValue(place, value);
      return { ...edit, value };
    };
    followDrag(input, {
      move: () => {
        this.moving = place;
        preview(read());
      },
      release: () => {
        this.moving = -1;
        this.send("edits", this.outbox.add(read()));
      },
      cancel: () => {
        this.moving = -1;
        this.showValue(place, this.sliders[place].value);
        preview(null);
      },
    });
    this.rows.append(
      html("label", {}, html("span"), input, html("output", { "aria-hidden": "true" })),
    );
  }

  /**
   * @param {number} place
   * @param {number} value
   */
  showValue(place, value) {
    const { step, words } = this.sliders[place];
    const [, input, output] = this.rows.children[place].children;
    const areOnNotches = this.sliders.every(
      (other) =>
        other.step !== step || Math.abs(other.value / step - Math.round(other.value / step)) < 1e-6,
    );
    const text = words?.[value] ?? fixed(value, decimalsFor(step * 2, 1) + (areOnNotches ? 0 : 1));
    if (input instanceof HTMLInputElement) input.valueAsNumber = value;
    set(input, { "aria-valuetext": text });
    write(output, text);
  }
}

/** @type {WeakMap<ShadowRoot, Sliders>} */
const mounted = new WeakMap();

/** @param {Component<Data>} component */
export default function ({ data, parentElement, setTriggerValue }) {
  const sliders = mounted.get(parentElement) ?? new Sliders();
  if (!mounted.has(parentElement)) parentElement.append(sliders.element);
  mounted.set(parentElement, sliders);
  sliders.send = setTriggerValue;
  sliders.update(data);
}
