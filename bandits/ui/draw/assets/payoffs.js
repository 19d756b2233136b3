/** The switch that gives arms payoffs, and the field for their unit. */

import { html, set } from "../../../player/shared/dom.js";

/** @import { Store } from "./store.js" */

const ABOUT =
  "Each arm pays a known amount with an unknown chance, as a price does. This extends the paper’s model.";

export class PayoffSwitch {
  #box = html("input", { type: "checkbox" });
  #unit = html("input", {
    type: "text",
    maxlength: 20,
    placeholder: "€, kg",
    autocapitalize: "off",
  });
  #unitLabel = html("label", {}, "Unit", this.#unit);
  element = html(
    "div",
    { class: "payoffs" },
    html("label", { title: ABOUT }, this.#box, "Arms have payoffs"),
    this.#unitLabel,
  );

  /** @param {Store} store */
  constructor(store) {
    this.store = store;
    this.#box.onchange = () => store.edit({ kind: "payoffs", on: this.#box.checked });
    this.#unit.onchange = () => store.edit({ kind: "unit", unit: this.#unit.value });
    this.#unit.onblur = store.changed;
  }

  render() {
    const { drawing, pending } = this.store;
    const waiting = pending.findLast((edit) => edit.kind === "payoffs");
    this.#box.checked = waiting?.on ?? drawing.payoffs !== null;
    set(this.#unitLabel, { hidden: drawing.payoffs === null });
    if (!this.#unit.matches(":focus")) this.#unit.value = drawing.unit;
  }
}
