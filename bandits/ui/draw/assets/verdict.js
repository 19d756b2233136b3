/** The card that says whether the drawing is unimodal, with c(ν) or the ways to mend it. */

import { html, set, write } from "../../../player/shared/dom.js";
import { button } from "./icons.js";

/** @import { Store } from "./store.js" */

export class VerdictCard {
  #status = html("div", { class: "status", role: "status" });
  #changes = html("div", { class: "changes" });
  #actions = html("div", { class: "actions" });
  element = html("div", { class: "verdict" }, this.#changes, this.#status, this.#actions);
  #shown = "";

  /** @param {Store} store */
  constructor(store) {
    this.store = store;
    this.#actions.addEventListener("click", (event) => {
      const index = [...this.#actions.children].indexOf(/** @type {Element} */ (event.target));
      const action = store.data.verdict.actions[index];
      // The second half of a double click on Repair must not run the problem.
      if (action && event.detail < 2) store.edit({ kind: action[0] });
    });
  }

  render() {
    const { store } = this;
    const { state, title, lines, constant, actions, changes } = store.data.verdict;
    const shown = JSON.stringify([title, lines, constant, actions, changes]);
    if (shown === this.#shown) return;
    this.#shown = shown;
    set(this.element, { "data-state": state });
    const bound = html("p", { class: "constant" }, "c(ν) = ", html("b", {}, constant ?? ""));
    this.#status.replaceChildren(
      html("p", { class: "title" }, title),
      ...(constant === null ? [] : [bound]),
      ...lines.map((line) => html("p", {}, line)),
    );

    // Buttons are reused, so that the focus and a click under way outlive a new verdict.
    const buttons = this.#actions.children;
    while (buttons.length > actions.length) this.#actions.lastChild?.remove();
    actions.forEach(([, label], index) => {
      const attributes = { type: "button", class: index ? null : "primary" };
      write(buttons[index] ?? this.#actions.appendChild(html("button", attributes)), label);
    });

    set(this.#changes, { hidden: !changes });
    if (!changes) return this.#changes.replaceChildren();
    const undo = button("undo", "Undo", () => store.edit({ kind: "undo" }));
    const items = changes.items.map((item) => html("li", {}, item));
    this.#changes.replaceChildren(
      html(
        "p",
        {},
        html("b", {}, changes.title),
        set(undo, { "aria-label": "Undo these changes" }),
      ),
      html("ul", { tabindex: 0, "aria-label": "Changes" }, ...items),
    );
  }
}
