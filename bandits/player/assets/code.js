/** The pseudocode with its current line lit, and the paper's empirical bounds under it. */

/** @import { Picture, Scene } from "./types.js" */

import { html, set, write } from "../shared/dom.js";
import { decimalsApart, fixed } from "../shared/format.js";
import { Panel } from "./panel.js";

export class CodePanel extends Panel {
  lines = html("ol", { class: "code", "data-no-underline": true });
  bounds = html("table", { class: "bounds" });

  constructor() {
    super("code", "");
    set(this.title, { "data-no-terms": true });
    this.body.replaceWith(this.lines, this.bounds);
  }

  /** @param {Scene} scene */
  caption(scene) {
    write(this.title, scene.algorithm);
    this.lines.replaceChildren(...scene.story.pseudocode.map(([, text]) => html("li", {}, text)));
    this.bounds.hidden = !scene.bounds;
    this.bounds.replaceChildren(
      html("caption", {}, "The paper’s empirical bounds, at this step"),
      ...(scene.bounds ?? []).map((formula) => html("tr", {}, html("td", {}, formula), html("td"))),
    );
  }

  /** @param {Picture} picture */
  draw({ scene, frame, phase }) {
    const { pseudocode, lines } = scene.story;
    const first = (/** @type {string} */ wanted) => pseudocode.findIndex(([of]) => of === wanted);
    let lit = phase === "choice" ? lines[frame.rule] : first(phase);
    if (phase !== "reward" && frame.leader < 0) lit = first("start");
    if (phase !== "reward" && frame.chosen < 0) lit = -1;
    [...this.lines.children].forEach((line, place) => {
      set(line, { "aria-current": place === lit && "step" });
    });
    scene.bounds?.forEach((_, place) => {
      const [left, right] = [frame.boundLeft?.[place] ?? NaN, frame.boundRight?.[place] ?? NaN];
      const isWhole = Number.isInteger(left) && Number.isInteger(right);
      const decimals = isWhole ? 0 : Math.min(decimalsApart(left, right, 2), 4);
      const numbers = this.bounds.rows[place].cells[1];
      const isKnown = phase === "choice" && !Number.isNaN(left);
      write(numbers, isKnown ? `${fixed(left, decimals)} ≤ ${fixed(right, decimals)}` : "–");
    });
  }
}
