/** Changes of the means in mid-run: the buttons that make them, and the list that removes them. */

/** @import { Player } from "./player.js" */
/** @import { Frame, Scene } from "./types.js" */

import { html, set } from "../shared/dom.js";
import { preview } from "../shared/edits.js";
import { count } from "../shared/format.js";
import { button } from "./toolbar.js";

/**
 * The scene with the true means of a frame's moment.
 * @param {Scene} scene
 * @param {Frame} frame
 * @returns {Scene}
 */
export function sceneAt(scene, { step, means, chances, isBest }) {
  const { truth } = scene;
  if (!truth) return scene;
  const moment =
    means && isBest
      ? { means, chances: chances ?? null, best: [...isBest.keys()].filter((arm) => isBest[arm]) }
      : truth.changes.findLast(({ since }) => since <= step);
  return moment ? { ...scene, truth: { ...truth, ...moment } } : scene;
}

export class ChangeControls {
  list = html("span", { class: "list" });

  /** @param {Player} player */
  constructor(player) {
    this.player = player;
    this.start = button("Change the means from here", "", () => this.change(false));
    this.peak = button("Move the peak", "", () => this.change(true));
    this.element = html(
      "div",
      { class: "changes", role: "group", "aria-label": "Changes of the means" },
      this.start,
      this.peak,
      this.list,
    );
  }

  /** @param {boolean} peak whether to move it too */
  change(peak) {
    const { playback, host } = this.player;
    playback.pause();
    const change = playback.step;
    // A drag that follows at once must be previewed on top of it.
    if (!peak) preview({ change });
    host.edit?.(peak ? { change, peak } : { change });
  }

  /** @param {Scene} scene */
  build({ truth, isManual, horizon }) {
    const { host, card, playback } = this.player;
    const steps = truth?.changes.map(({ since }) => since) ?? [];
    const isWanted = steps.length > 0 || !card.content || Boolean(card.content.showsChanges);
    const canEdit = Boolean(host.edit && truth) && !isManual && isWanted;
    this.start.hidden = this.peak.hidden = !canEdit;
    this.element.hidden = !canEdit && steps.length === 0;
    // Building the same list again would take the focus away.
    const content = JSON.stringify([steps, horizon, canEdit]);
    if (this.list.dataset.content === content) return;
    this.list.dataset.content = content;
    const entries = steps.map((step) => {
      const at = `t = ${count(step)}`;
      const isLate = step >= horizon;
      const title = isLate ? "No pull comes after it, so it does nothing" : "Go to this change";
      const go = button(isLate ? `${at}, too late` : at, title, () => playback.seek(step));
      const remove = button("×", "Remove this change", () => {
        host.edit?.({ change: step, remove: true });
        this.peak.focus({ preventScroll: true });
      });
      set(remove, { "aria-label": `Remove the change at ${at}`, hidden: !canEdit });
      return html("span", { class: "change", "data-since": step }, go, remove);
    });
    this.list.replaceChildren(...(steps.length ? ["Changes:"] : []), ...entries);
  }

  /** @param {Scene} scene of the moment */
  draw({ truth }) {
    if (!truth || this.element.hidden) return;
    const { step } = this.player.playback;
    const isMade = step > 0 && truth.changes.some(({ since }) => since === step);
    const isFull = truth.changes.length >= truth.mostChanges && !isMade;
    const refusal =
      (step === 0 && "First play or step to where the means should change") ||
      (isFull && `A run takes ${truth.mostChanges} changes at most. Remove one first`);
    set(this.start, {
      title: refusal || "Let the sliders and dragged arms act from this step on. The past stays",
      disabled: Boolean(refusal),
      "aria-pressed": String(isMade),
    });
    set(this.peak, {
      title: refusal || "From this step on, make a distant arm the best",
      disabled: Boolean(refusal),
    });
    for (const entry of this.list.children)
      set(entry, {
        "aria-current": entry.getAttribute("data-since") === String(truth.since) && "true",
      });
  }
}
