/** Changes of the means, on their way to Python and, before that, to the stage. */

/** @typedef {{arm?: number, shape?: string, value: number}} Edit */

/** A window event: an Edit while a slider or an arm is held, or null if it is dropped unchanged. */
export const PREVIEW = "bandits:preview";

/** @param {Edit | null} edit */
export function preview(edit) {
  window.dispatchEvent(new CustomEvent(PREVIEW, { detail: edit }));
}

/**
 * Streamlit keeps only the last of several quick triggers, so each one carries all the edits that
 * Python has not yet confirmed.
 */
export class Outbox {
  /** @type {{id: number}[]} */
  waiting = [];
  lastId = 0;

  /** @param {Edit | {turn: number} | {pull: number}} edit */
  add(edit) {
    this.lastId = Math.max(Date.now(), this.lastId + 1);
    this.waiting.push({ ...edit, id: this.lastId });
    return this.waiting;
  }

  /** @param {number} id the last edit that Python has applied */
  confirm(id) {
    this.waiting = this.waiting.filter((edit) => edit.id > id);
  }
}
