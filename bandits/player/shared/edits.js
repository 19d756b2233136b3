/** Changes of the means or of an algorithm, on their way to Python and, before that, to the stage. */

/**
 * What `SetUp.edited` takes. The first five say what is changed.
 * @typedef {object} Edit
 * @property {number} [arm] whose mean
 * @property {number} [chance] the arm whose chance
 * @property {string} [shape]
 * @property {string} [algorithm]
 * @property {string} [setting]
 * @property {number} [value]
 * @property {number[]} [range] of a setting's slider
 * @property {Record<string, string> | null} [formula] the parts that differ
 */

/** A window event: an Edit while a slider or an arm is held, or null if it is dropped unchanged. */
export const PREVIEW = "bandits:preview";

/** @param {Edit | null} edit */
export function preview(edit) {
  window.dispatchEvent(new CustomEvent(PREVIEW, { detail: edit }));
}

/**
 * The same text for all edits of one thing.
 * @param {Edit} edit
 */
export function editTarget({ arm, chance, shape, algorithm, setting }) {
  return JSON.stringify([arm, chance, shape, algorithm, setting]);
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
