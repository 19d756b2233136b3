/** A figure's Export button, and the menu under it. */

import { html, set } from "../../../player/shared/dom.js";
import { globals } from "./plot.js";

/** @import { PictureOptions } from "./picture.js" */

const PICTURES = [
  ["svg", "SVG", "editable shapes and text"],
  ["png", "PNG", "sharp enough to print"],
  ["pdf", "PDF", "for LaTeX"],
];
const NUMBERS = [
  ["csv", "CSV", "the numbers"],
  ["py", "Python", "lines that compute them"],
];

export class ExportMenu {
  button = html("button", { "aria-expanded": "false" }, "Export");
  size = html(
    "select",
    {},
    html("option", { value: "slide" }, "a slide"),
    html("option", { value: "column" }, "a paper’s column"),
  );
  title = html("input", { type: "checkbox" });
  footer = html("input", { type: "checkbox" });
  list = html("div", { class: "menu", hidden: true });
  root = html("div", {}, this.button, this.list);

  /**
   * @param {(kind: string, options: PictureOptions) => void} choose
   * @param {AbortSignal} signal ends the listening
   */
  constructor(choose, signal) {
    const item = (/** @type {string[]} */ [kind, name, use]) => {
      const button = html("button", {}, html("b", {}, name), " ", use);
      button.onclick = () => {
        this.close();
        choose(kind, this.options());
      };
      return button;
    };
    this.list.append(
      html("label", {}, "Sized for", this.size),
      html(
        "div",
        {},
        html("label", {}, this.title, "Title"),
        html("label", {}, this.footer, "Footer"),
      ),
      ...PICTURES.map(item),
      html("hr"),
      ...NUMBERS.map(item),
    );
    // The figures of one talk or paper should match, so they share one choice.
    this.list.onchange = () => {
      globals.banditsPictureOptions = this.options();
    };
    this.button.onclick = () => this.show(Boolean(this.list.hidden));
    this.root.onkeydown = ({ key }) => {
      if (key === "Escape") this.close();
    };
    this.root.addEventListener("focusout", ({ relatedTarget }) => {
      const next = /** @type {Node | null} */ (relatedTarget);
      // Streamlit's page takes the focus itself when a label is pressed.
      if (next && !this.root.contains(next) && !this.list.matches(":active")) this.show(false);
    });
    addEventListener(
      "pointerdown",
      (event) => event.composedPath().includes(this.root) || this.show(false),
      { signal },
    );
  }

  /** @returns {PictureOptions} */
  options() {
    const size = /** @type {PictureOptions["size"]} */ (this.size.value);
    return { size, title: this.title.checked, footer: this.footer.checked };
  }

  /** @param {boolean} open */
  show(open) {
    const { size = "slide", title = true, footer = true } = globals.banditsPictureOptions ?? {};
    [this.size.value, this.title.checked, this.footer.checked] = [size, title, footer];
    set(this.list, { hidden: !open });
    set(this.button, { "aria-expanded": String(open) });
    if (open) this.list.scrollIntoView({ block: "nearest" });
  }

  close() {
    this.show(false);
    this.button.focus();
  }
}
