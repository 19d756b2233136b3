/** The projector's buttons, and its questions. A browser's `confirm` would leave full screen. */

import { html } from "../../../player/shared/dom.js";

/**
 * @param {string} name
 * @param {() => unknown} act
 */
export function button(name, act, kind = "quiet") {
  return Object.assign(html("button", { type: "button", class: kind }, name), { onclick: act });
}

/**
 * Whether the teacher says yes. Escape, and Cancel, which has the focus, say no.
 * @param {HTMLElement} parent
 * @param {string} question
 * @param {string} yes
 * @returns {Promise<boolean>}
 */
export function ask(parent, question, yes) {
  const dialog = html("dialog", { "aria-label": question }, html("p", {}, question));
  const cancel = button("Cancel", () => dialog.close());
  const agree = button(yes, () => dialog.close(yes), "primary");
  dialog.append(html("div", { class: "buttons" }, cancel, agree));
  parent.appendChild(dialog).showModal();
  return new Promise((resolve) => {
    dialog.onclose = () => {
      dialog.remove();
      resolve(dialog.returnValue === yes);
    };
  });
}
