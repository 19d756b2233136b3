/** A formula's slider, with its value and both ends open to typing. */

/** @import { Send } from "./formula_row.js" */
/** @typedef {{name: string, value: number, low: number, high: number}} Slider */

import { html, set } from "../../../player/shared/dom.js";
import { preview } from "../../../player/shared/edits.js";
import { roundUp } from "../../../player/shared/format.js";
import { followDrag } from "./range.js";

/**
 * A round step, with 40 to 100 of them from end to end.
 * @param {number} low
 * @param {number} high
 */
export function stepFor(low, high) {
  return Number(roundUp((high - low) / 100).toPrecision(1));
}

/**
 * @param {string} label
 * @param {string} kind
 */
function numberField(label, kind) {
  return html("input", { type: "number", step: "any", class: kind, "aria-label": label });
}

export class FormulaSlider {
  /** As Python last had it. @type {Slider} */
  slider = { name: "", value: 1, low: 0, high: 1 };
  isMoving = false;

  /**
   * @param {string} algorithm
   * @param {string} name
   * @param {Send} send
   */
  constructor(algorithm, name, send) {
    this.name = name;
    const range = html("input", { type: "range", "aria-label": name });
    const value = numberField(`Value of ${name}`, "value");
    const low = numberField(`Lowest ${name}`, "end");
    const high = numberField(`Highest ${name}`, "end");
    this.range = range;
    this.fields = { value, low, high };
    const label = html("i", {}, `${name} =`);
    this.element = html("div", { class: "slider" }, label, value, low, range, high);

    const edit = () => ({ algorithm, setting: name, value: value.valueAsNumber });
    followDrag(range, {
      move: () => {
        this.isMoving = true;
        value.value = range.value;
        preview(edit());
      },
      release: () => {
        this.isMoving = false;
        send(edit());
      },
      cancel: () => {
        this.isMoving = false;
        this.update(this.slider);
        preview(null);
      },
    });
    value.onchange = () => (value.value ? send(edit()) : this.show("value"));
    for (const end of /** @type {const} */ (["low", "high"])) {
      const field = this.fields[end];
      field.onchange = () => {
        const ends = [low.valueAsNumber, high.valueAsNumber];
        if (field.value) send({ algorithm, setting: name, range: ends });
        else this.show(end);
      };
    }
  }

  /** @param {Slider} slider */
  update(slider) {
    const before = this.slider;
    this.slider = slider;
    if (this.isMoving) return;
    set(this.range, { min: slider.low, max: slider.high, step: stepFor(slider.low, slider.high) });
    this.range.valueAsNumber = slider.value;
    for (const part of /** @type {const} */ (["value", "low", "high"])) {
      const isBeingTyped = this.fields[part].matches(":focus") && before[part] === slider[part];
      if (!isBeingTyped) this.show(part);
    }
  }

  /** @param {"value" | "low" | "high"} part */
  show(part) {
    this.fields[part].valueAsNumber = this.slider[part];
  }
}
