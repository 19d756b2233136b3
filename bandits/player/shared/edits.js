/** Changes of the means or of an algorithm, on their way to Python and, before that, to the stage. */

/**
 * What `SetUp.edited` takes. The first six say what is changed.
 * @typedef {object} Edit
 * @property {number} [arm] whose mean
 * @property {number} [chance] the arm whose chance
 * @property {string} [shape]
 * @property {string} [algorithm]
 * @property {string} [setting]
 * @property {number} [change] the step of a change of the means
 * @property {number} [at] the step whose means are edited
 * @property {boolean} [peak]
 * @property {boolean} [remove]
 * @property {number | null} [window]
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

/** A window event: the stage's `Position`, or null when it leaves the page. */
export const STEP = "bandits:step";

/** @typedef {{step: number, isPlaying: boolean}} Position */

/** Each component runs a copy of this module, so what they share hangs on the window. */
const tab = /** @type {{banditsStep?: Position | null, banditsUnsent?: number}} */ (globalThis);

/** @param {number | null} step */
export function announceStep(step, isPlaying = false) {
  const [last, detail] = [stagePosition(), step === null ? null : { step, isPlaying }];
  if (last?.step === detail?.step && last?.isPlaying === detail?.isPlaying) return;
  tab.banditsStep = detail;
  window.dispatchEvent(new CustomEvent(STEP, { detail }));
}

export function stagePosition() {
  return tab.banditsStep ?? null;
}

/**
 * The same text for all edits of one thing.
 * @param {Edit} edit
 */
export function editTarget({ arm, chance, shape, algorithm, setting, change }) {
  return JSON.stringify([arm, chance, shape, algorithm, setting, change]);
}

const HOLD_MS = 4000;

/**
 * Make the links to other pages wait, since a switch drops whatever Python has not yet taken.
 * @returns {() => void} ends the wait
 */
export function holdSwitch(milliseconds = HOLD_MS) {
  let held = 1;
  tab.banditsUnsent = (tab.banditsUnsent ?? 0) + 1;
  const release = () => {
    clearTimeout(timer);
    tab.banditsUnsent = (tab.banditsUnsent ?? 0) - held;
    held = 0;
  };
  const timer = setTimeout(release, milliseconds);
  return release;
}

export function isSwitchHeld() {
  return Boolean(tab.banditsUnsent);
}

/**
 * Streamlit keeps only the last of several quick triggers, so each one carries all the edits that
 * Python has not yet confirmed. A switch of pages would drop them, and so waits for them.
 * @template {object} [Item=object]
 */
export class Outbox {
  /** @type {(Item & {id: number})[]} */
  waiting = [];
  lastId = 0;
  #release = () => {};

  /** @param {Item} edit */
  add(edit) {
    this.lastId = Math.max(Date.now(), this.lastId + 1);
    this.waiting.push({ ...edit, id: this.lastId });
    this.#release();
    this.#release = holdSwitch();
    return this.waiting;
  }

  /** @param {number} id the last edit that Python has applied */
  confirm(id) {
    this.lastId = Math.max(this.lastId, id);
    this.waiting = this.waiting.filter((edit) => edit.id > id);
    if (!this.waiting.length) this.#release();
  }

  /** Its component has gone, and will hear of no more. */
  close() {
    this.#release();
  }
}
