/** One arm's numbers, beside the pointer. */

/** @import { Picture } from "./types.js" */

import { html } from "../shared/dom.js";
import {
  amountText,
  clamp,
  clip,
  count,
  counted,
  fixed,
  trimmed,
  withUnit,
} from "../shared/format.js";
import { note, working } from "./sentence.js";

export class Tooltip {
  element = html("div", { class: "tooltip", role: "tooltip", hidden: true });
  /** @type {{clientX: number, clientY: number} | null} */
  anchor = null;

  /**
   * @param {Picture} picture
   * @param {HTMLElement} stage
   */
  draw(picture, stage) {
    const { scene, frame, pointed, decimals, phase, view } = picture;
    const { element, anchor } = this;
    element.hidden = pointed < 0 || !anchor || scene.isManual;
    if (element.hidden || !anchor) return;
    const place = frame.arms.indexOf(pointed);
    const facts = [];
    const lines = [];
    const { truth, payoffs, unit } = scene;
    if (payoffs) {
      const chance = truth?.chances ? ` with chance ${trimmed(truth.chances[pointed], 6)}` : "";
      facts.push(`pays ${amountText(payoffs[pointed], unit, 9)}${chance}`);
    }
    if (truth) facts.push(`mean ${amountText(truth.means[pointed], unit, 9)}`);
    if (place >= 0) {
      const pulls = frame.pulls[place];
      if (pulls)
        facts.push(`estimate ${withUnit(fixed(frame.estimate[place], decimals + 1), unit)}`);
      facts.push(counted(pulls, "pull"));
      if (frame.remembered) facts.push(`${count(frame.remembered[place])} remembered`);
      if (frame.leader >= 0 && scene.hasScores && !(view.predict && phase !== "choice")) {
        lines.push(
          html("div", { class: "working" }, `${scene.story.scoreName}: ${working(picture, place)}`),
        );
        if (frame.note[place]) lines.push(html("div", {}, ...note(picture, place)));
        if (!frame.role[place])
          lines.push(html("div", {}, "Not a candidate: it is no neighbour of the leader."));
      }
      const target = (scene.truth && frame.target?.[place]) ?? NaN;
      if (frame.step > 1 && !Number.isNaN(target)) {
        lines.push(
          html("div", {}, `A neighbour of the best arm: log t / KL = ${fixed(target, 1)} pulls.`),
        );
      }
      if (frame.rivalPulls)
        lines.push(
          html(
            "div",
            {},
            `${scene.rival} has pulled it ${counted(frame.rivalPulls[place], "time")}.`,
          ),
        );
    }
    const name = html("b", {}, `Arm ${clip(scene.names[pointed], 60)}`);
    element.replaceChildren(
      html("div", { class: "facts" }, name, ...facts.map((fact) => ` · ${fact}`)),
      ...lines,
    );
    const box = stage.getBoundingClientRect();
    const [x, y] = [anchor.clientX - box.left, anchor.clientY - box.top];
    const isLow = y + 24 + element.offsetHeight > box.height;
    // It keeps to the arms' column, clear of the regret and of a lesson's card.
    const right = Math.max(
      stage.querySelector(".main")?.clientWidth || box.width,
      element.offsetWidth,
    );
    element.style.left = `${clamp(x + 28, 0, right - element.offsetWidth)}px`;
    element.style.top = `${isLow ? y - 16 - element.offsetHeight : y + 24}px`;
  }
}
