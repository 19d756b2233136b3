/** The Share button. */

import { html, write } from "../shared/dom.js";

const SHOWN_MS = 2500;

/** @param {() => string} link */
export function shareButton(link) {
  const button = html("button", { type: "button", title: "Copy a link to this set-up" }, "Share");
  const field = html("input", { readonly: true, "aria-label": "Link to this set-up" });
  const status = html("span", { role: "status" });
  const byHand = html("label", { class: "by-hand", hidden: true }, "Copy this link", field);
  let timer = 0;

  async function copy() {
    try {
      await navigator.clipboard.writeText(link());
      return true;
    } catch {
      // Plain http has no clipboard API, but can still copy what is selected.
      byHand.hidden = false;
      field.value = link();
      field.focus();
      field.select();
      return document.execCommand("copy");
    }
  }

  button.addEventListener("click", async () => {
    if (!(await copy())) return;
    button.focus();
    write(button, "Copied");
    write(status, "Link copied");
    clearTimeout(timer);
    timer = setTimeout(() => {
      write(button, "Share");
      write(status, "");
    }, SHOWN_MS);
  });
  field.addEventListener("blur", () => {
    byHand.hidden = true;
  });
  field.addEventListener("keydown", (event) => {
    if (event.key === "Escape") button.focus();
  });
  return html("div", { class: "share" }, button, status, byHand);
}
