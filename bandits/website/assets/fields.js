/** The fields of the side bar. fields.py says what they are. */

/**
 * @typedef {object} Field
 * @property {string} label
 * @property {"select" | "menu" | "number" | "check" | "button"} kind  A menu is left unchosen.
 * @property {string | number | boolean | null} value
 * @property {[string, [string, string][]][]} groups
 * @property {import("../../player/shared/dom.js").Attributes | null} attributes
 */

import { html } from "../../player/shared/dom.js";

/** @param {Field} field */
function control({ label, kind, groups, attributes }) {
  const option = (/** @type {string[]} */ [value, text]) => html("option", { value }, text);
  if (kind === "button") return html("button", {}, label);
  if (kind === "check") return html("input", { type: "checkbox" });
  if (kind === "number") return html("input", { type: "number", ...attributes });
  return html(
    "select",
    { "aria-label": label },
    ...(kind === "menu" ? [html("option", { value: "", hidden: true }, label)] : []),
    ...groups.flatMap(([name, choices]) =>
      name ? [html("optgroup", { label: name }, ...choices.map(option))] : choices.map(option),
    ),
  );
}

export class Fields {
  /** By label. @type {Map<string, {shape: string, box: HTMLElement, input: any}>} */
  built = new Map();
  layout = "";

  /**
   * @param {HTMLElement} element
   * @param {(label: string, value: string | boolean) => void} change
   */
  constructor(element, change) {
    this.element = element;
    this.change = change;
  }

  /** @param {Field[][]} rows */
  update(rows) {
    const focused = [...this.built].find(([, { input }]) => input === document.activeElement)?.[0];
    const boxes = rows.map((row) => row.map((field) => this.box(field)));
    const layout = JSON.stringify(
      rows.map((row) => row.map(({ label }) => this.built.get(label)?.shape)),
    );
    if (layout === this.layout) return;
    this.layout = layout;
    this.element.replaceChildren(...boxes.map((row) => html("div", { class: "row" }, ...row)));
    this.built.get(focused ?? "")?.input.focus();
  }

  /**
   * It is built again only when it must be, since that would close it in the visitor's hand.
   * @param {Field} field
   */
  box(field) {
    const { label, kind, value } = field;
    const shape = JSON.stringify({ ...field, value: null });
    let built = this.built.get(label);
    if (built?.shape !== shape) {
      const input = /** @type {any} */ (control(field));
      const hasLabel = kind !== "button" && kind !== "menu";
      const box = hasLabel ? html("label", {}, html("span", {}, label), input) : input;
      box.className = kind;
      input.oninput = () => input.toggleAttribute("data-typing", kind === "number");
      input.onblur = () => input.removeAttribute("data-typing");
      input[kind === "button" ? "onclick" : "onchange"] = () => {
        input.removeAttribute("data-typing");
        this.change(label, kind === "check" ? input.checked : input.value);
      };
      built = { shape, box, input };
      this.built.set(label, built);
    }
    if (kind === "check") built.input.checked = value;
    else if (!built.input.hasAttribute("data-typing")) built.input.value = value ?? "";
    return built.box;
  }
}
