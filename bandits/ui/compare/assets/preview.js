/** While a slider is held, redraw Compare's curves by a route. Python hears when it is let go. */

import { appUrl } from "../../../player/shared/base.js";
import { PREVIEW } from "../../../player/shared/edits.js";
import { showFigure } from "../../shell/figure/preview.js";
import { Follower } from "./follower.js";

/** @import { Component } from "../../../player/shared/dom.js" */
/** @import { Edit } from "../../../player/shared/edits.js" */

/** @type {WeakMap<ShadowRoot, () => void>} */
const endings = new WeakMap();

/**
 * Each rerun ends the preview before it, and so does leaving the page.
 * @param {Component<{path: string}>} component
 */
export default function ({ data, parentElement }) {
  endings.get(parentElement)?.();
  /** @type {(edit: Edit, round: number) => Promise<any>} */
  const ask = (edit, round) =>
    fetch(appUrl(data.path), { method: "POST", body: JSON.stringify({ edit, round }) })
      .then((response) => (response.status === 200 ? response.json() : null))
      .catch(() => null);
  const follower = new Follower(ask, showFigure);
  const results = parentElement.host.closest(".st-key-compare_results");
  const stop = () => {
    follower.stop();
    if (results?.hasAttribute("data-previewing")) showFigure(null);
    results?.removeAttribute("data-previewing");
  };
  const follow = (/** @type {Event} */ event) => {
    const edit = /** @type {CustomEvent<Edit | null>} */ (event).detail;
    if (!edit) return stop();
    results?.setAttribute("data-previewing", "");
    follower.move(edit);
  };
  const end = () => {
    removeEventListener(PREVIEW, follow);
    stop();
  };
  addEventListener(PREVIEW, follow);
  endings.set(parentElement, end);
  return end;
}
