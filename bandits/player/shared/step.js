/** The step that the stage shows. Python hears of it only at a pause. */

/** A window event, sent whenever `stageStep()` changes. */
export const STEP = "bandits:step";

/** Each component runs a copy of this module, so the step hangs on the window. */
const tab = /** @type {{banditsStep?: number | null}} */ (globalThis);

/** Null on a page with no stage. */
export function stageStep() {
  return tab.banditsStep ?? null;
}

/** @param {number | null} step */
export function announceStep(step) {
  if (step === stageStep()) return;
  tab.banditsStep = step;
  dispatchEvent(new Event(STEP));
}
