/** While a slider is held, redraw Compare's curves by a route. Python hears when it is let go. */

import { PREVIEW } from "../../../player/shared/edits.js";
import { appUrl } from "../../server/base.js";
import { showFigure } from "../../shell/figure/preview.js";
import { Follower } from "./follower.js";

/** @import { Component } from "../../../player/shared/dom.js" */
/** @import { Edit } from "../../../player/shared/edits.js" */

/**
 * @param {Element} host
 * @param {() => string} path
 * @returns {() => void} what ends a preview
 */
function listen(host, path) {
  /** @type {(edit: Edit, round: number) => Promise<any>} */
  const ask = (edit, round) =>
    fetch(appUrl(path()), { method: "POST", body: JSON.stringify({ edit, round }) })
      .then((response) => (response.status === 200 ? response.json() : null))
      .catch(() => null);
  const follower = new Follower(ask, showFigure);
  const results = () => host.closest(".st-key-compare_results");
  const end = () => {
    follower.stop();
    if (results()?.hasAttribute("data-previewing")) showFigure(null);
    results()?.removeAttribute("data-previewing");
  };
  addEventListener(PREVIEW, function follow(event) {
    const edit = /** @type {CustomEvent<Edit | null>} */ (event).detail;
    if (!host.isConnected || !edit) {
      if (!host.isConnected) removeEventListener(PREVIEW, follow);
      return end();
    }
    results()?.setAttribute("data-previewing", "");
    follower.move(edit);
  });
  return end;
}

/** @param {Component<{path: string}>} component */
export default function ({ data, parentElement }) {
  const root = /** @type {ShadowRoot & {end?: () => void, path?: string}} */ (parentElement);
  root.path = data.path; // a tab that reconnects to a restarted server is given a new one
  root.end ??= listen(root.host, () => String(root.path));
  root.end();
}
