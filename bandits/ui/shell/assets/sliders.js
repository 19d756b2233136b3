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

/**
 * The sliders for the first means, or for those from the step `at` on.
 * @typedef {{title: string, at?: number, sliders: Slider[], verdict: string, status: string}} SliderSet
 */

/** @typedef {{sets: SliderSet[], onStage?: boolean, lastEdit: number}} Data */

import { html, set, write } from "../../../player/shared/dom.js";
import { Outbox, preview, STEP, stagePosition } from "../../../player/shared/edits.js";
import { clamp, decimalsFor, fixed } from "../../../player/shared/format.js";
import { followDrag } from "./range.js";

class Sliders {
  title = html("div");
  /** Chooses the set on a page that has no stage to follow. */
  menu = html("select", { "aria-label": "Which means" });
  rows = html("div", { class: "rows" });
  verdict = html("p", { role: "status" });
  element = html("div", { class: "sliders" }, this.title, this.menu, this.rows, this.verdict);
  outbox = new Outbox();
  /** @type {SliderSet[]} */
  sets = [];
  /** @type {SliderSet} */
  shown = { title: "", sliders: [], verdict: "", status: "" };
  /** The place of the slider that is being moved. */
  moving = -1;
  /** @type {Component<Data>["setTriggerValue"]} */
  send = () => {};

  constructor() {
    this.menu.onchange = this.follow;
  }

  get sliders() {
    return this.shown.sliders;
  }

  /** @param {Data} data */
  update({ sets, onStage = true, lastEdit }) {
    this.outbox.confirm(lastEdit);
    const steps = (/** @type {SliderSet[]} */ of) => JSON.stringify(of.map(({ at }) => at));
    if (steps(sets) !== steps(this.sets))
      this.menu.replaceChildren(...sets.map(({ at = 0 }) => html("option", { value: at })));
    for (const [place, { title }] of sets.entries()) this.menu.options[place].text = title;
    this.sets = sets;
    this.menu.hidden = onStage || sets.length === 1;
    this.title.hidden = !this.menu.hidden;
    this.show(this.inForce(), this.outbox.waiting.length > 0);
  }

  inForce() {
    if (this.moving >= 0) return this.sets.find(({ at }) => at === this.shown.at) ?? this.sets[0];
    const step = this.menu.hidden ? (stagePosition()?.step ?? 0) : Number(this.menu.value);
    return this.sets.filter(({ at = 0 }) => at <= step).pop() ?? this.sets[0];
  }

  follow = () => {
    if (this.inForce() !== this.shown) this.show(this.inForce(), false);
  };

  /**
   * @param {SliderSet} data
   * @param {boolean} isStale  Python has not caught up, so its values are older than the sliders'.
   */
  show(data, isStale) {
    this.shown = data;
    write(this.title, data.title);
    write(set(this.verdict, { class: `verdict ${data.status}` }), data.verdict);
    this.rows.style.setProperty("--count", String(data.sliders.length));
    while (this.rows.children.length > data.sliders.length) this.rows.lastChild?.remove();
    while (this.rows.children.length < data.sliders.length) this.addRow(this.rows.children.length);
    if (isStale) return;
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
      const { at } = this.shown;
      return at === undefined ? { ...edit, value } : { ...edit, at, value };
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
  addEventListener(STEP, sliders.follow);
  return () => sliders.element.isConnected || removeEventListener(STEP, sliders.follow);
}
