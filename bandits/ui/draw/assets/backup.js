/** Keeps an unfinished drawing in the tab, and gives it back after a reload. See backup.py. */

/**
 * @typedef {object} Backup
 * @property {string} editor changes when the server starts a new session for this tab
 * @property {string} problem the digest of the last problem that could run
 * @property {string | null} draft the drawing, while it cannot run
 */

const KEY = "unimodal-bandits-drawing";

/**
 * Store the drawing, or return the one that an earlier session left on this same problem.
 * @param {Backup} backup
 * @param {boolean} isEdited whether this session has a drawing of its own by now
 * @returns {string | null}
 */
export function exchange(backup, isEdited) {
  try {
    /** @type {Backup | null} */
    const kept = JSON.parse(sessionStorage.getItem(KEY) ?? "null");
    if (kept && kept.editor !== backup.editor && !isEdited) {
      return kept.problem === backup.problem ? kept.draft : null;
    }
    sessionStorage.removeItem(KEY);
    if (backup.draft) sessionStorage.setItem(KEY, JSON.stringify(backup));
  } catch {
    // Storage is off or full, so a reload shows the last problem that could run.
  }
  return null;
}
