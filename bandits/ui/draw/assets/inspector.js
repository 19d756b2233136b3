/** The selected arm's name and mean, at the foot of the canvas. */

import { html, set } from "../../../player/shared/dom.js";
import { Field } from "./fields.js";
import { button } from "./icons.js";
import { newGesture } from "./store.js";

/** @import { Store } from "./store.js" */
/** @import { View } from "./view.js" */

export class Inspector {
  /** @type {string | null} the gesture, while the slider is held */
  sliding = null;
  #slider = html("input", { type: "range", "aria-label": "Slide the mean" });

  /**
   * @param {Store} store
   * @param {View} view
   * @param {() => void} startJoin
   */
  constructor(store, view, startJoin) {
    this.store = store;
    this.view = view;
    this.name = new Field(store, "name");
    this.mean = new Field(store, "mean");
    const remove = () => store.selected && store.edit({ kind: "delete", arm: store.selected });
    this.element = html(
      "div",
      { class: "inspector", role: "group", "aria-label": "Selected arm", hidden: true },
      html("label", {}, "Arm", this.name.input),
      html("label", {}, "Mean", this.mean.input),
      this.#slider,
      button("join", "Join", startJoin),
      button("bin", "Delete", remove),
    );
    this.#slider.addEventListener("input", () => {
      if (store.selected === null) return;
      this.sliding ??= newGesture();
      const mean = view.roundMean(this.#slider.valueAsNumber, store.data.range);
      store.stream({ kind: "mean", arm: store.selected, mean, gesture: this.sliding });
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
    this.mean.show(arm, "Mean");
    if (this.sliding) return;
    const { low, high, step } = this.view.axis;
    const [lowest, highest] = store.data.range;
    const [min, max] = highest === 1 ? [lowest, highest] : [low, high];
    set(this.#slider, { min, max, step });
    this.#slider.value = String(store.drawing.means[arm]);
  }
}
