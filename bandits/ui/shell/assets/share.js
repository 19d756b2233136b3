/** The Share button. */

import { html, write } from "../../../player/shared/dom.js";

const SHOWN_MS = 2500;
const FOLLOWED_MS = 10_000;

/** @param {() => string} link */
export function shareButton(link) {
  const button = html("button", { type: "button", title: "Copy a link to this set-up" }, "Share");
  const field = html("input", { readonly: true, "aria-label": "Link to this set-up" });
  const status = html("span", { role: "status" });
  const fallback = html("label", { class: "fallback", hidden: true }, "Copy this link", field);
  const root = html("div", { class: "share" }, button, status, fallback);
  let timer = 0;
  let following = new AbortController();

  /**
   * A pause or an edit just before the click may still be on its way to the server. So the link is
   * copied again when it changes, until the visitor does something else.
   */
  function follow() {
    following.abort();
    const mine = new AbortController();
    const { signal } = mine;
    following = mine;
    root.addEventListener("newlink", () => document.hasFocus() && copy(), { signal });
    for (const act of ["pointerdown", "keydown"])
      addEventListener(act, () => mine.abort(), { signal, capture: true });
    setTimeout(() => mine.abort(), FOLLOWED_MS);
  }

  async function copy() {
    try {
      await navigator.clipboard.writeText(link());
      return true;
    } catch {
      // Plain http has no clipboard API, but can still copy what is selected.
      fallback.hidden = false;
      field.value = link();
      field.focus();
      field.select();
      const isCopied = document.execCommand("copy");
      if (isCopied) button.focus();
      return isCopied;
    }
  }

  button.addEventListener("click", async () => {
    follow();
    if (!(await copy())) return;
    write(button, "Copied");
    write(status, "Link copied");
    clearTimeout(timer);
    timer = setTimeout(() => {
      write(button, "Share");
      write(status, "");
    }, SHOWN_MS);
  });
  field.addEventListener("blur", () => {
    fallback.hidden = true;
  });
  field.addEventListener("keydown", (event) => {
    if (event.key === "Escape") button.focus();
  });
  return root;
}
