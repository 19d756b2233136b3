/** The selected arm's name and numbers, at the foot of the canvas. */

import { html, set } from "../../../player/shared/dom.js";
import { Field } from "./fields.js";
import { button } from "./icons.js";
import { newGesture } from "./store.js";

/** @import { Store } from "./store.js" */
/** @import { View } from "./view.js" */

export class Inspector {
  /** @type {string | null} the gesture, while the slider is held */
  sliding = null;
  #slider = html("input", { type: "range" });

  /**
   * @param {Store} store
   * @param {View} view
   * @param {() => void} startJoin
   */
  constructor(store, view, startJoin) {
    this.store = store;
    this.view = view;
    this.name = new Field(store, "name");
    const kinds = /** @type {const} */ (["mean", "payoff", "chance"]);
    this.numbers = kinds.map((kind) => new Field(store, kind));
    const remove = () => store.selected && store.edit({ kind: "delete", arm: store.selected });
    this.element = html(
      "div",
      { class: "inspector", role: "group", "aria-label": "Selected arm", hidden: true },
      html("label", {}, "Arm", this.name.input),
      ...this.numbers.map(({ column, input }, index) =>
        html("label", { "data-column": kinds[index] }, column.label, input),
      ),
      html(
        "div",
        {},
        this.#slider,
        button("join", "Join", startJoin),
        button("bin", "Delete", remove),
      ),
    );
    this.#slider.addEventListener("input", () => {
      if (store.selected === null) return;
      this.sliding ??= newGesture();
      const arm = store.arm(store.selected);
      const mean = this.#slider.valueAsNumber * (store.drawing.payoffs?.[arm] ?? 1);
      const edit = view.meanEdit(store.drawing, arm, mean, store.data.range);
      if (edit) store.stream({ ...edit, gesture: this.sliding });
    });
    for (const type of ["change", "pointerup", "blur"]) {
      this.#slider.addEventListener(type, () => {
        this.sliding = null;
        store.flush();
        store.changed();
      });
    }
  }

  rename() {
    this.render();
    this.name.input.focus();
  }

  render() {
    const { store } = this;
    const arm = store.arm(store.selected);
    set(this.element, { hidden: arm < 0 });
    if (arm < 0) return;
    this.name.show(arm, "Arm name");
    for (const field of this.numbers) if (field.applies) field.show(arm, field.column.label);
    if (this.sliding) return;
    const { means, payoffs, chances } = store.drawing;
    const { low, high } = this.view.axis;
    const [min, max] = chances || store.data.range[1] === 1 ? [0, 1] : [low, high];
    const step = payoffs ? this.view.chanceStep(payoffs[arm]) : this.view.axis.step;
    set(this.#slider, { min, max, step, "aria-label": `Slide the ${chances ? "chance" : "mean"}` });
    this.#slider.value = String((chances ?? means)[arm]);
  }
}
