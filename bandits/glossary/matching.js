/** Finds the glossary's terms in text. */

/** @typedef {{name: string, spellings: string, meaning: string, is_marked?: boolean}} Term */
/** @typedef {{term: Term, start: number, end: number}} Match */

/**
 * Whole words only, so that KL-UCB is not KL. Of two terms that start alike, the longer name wins.
 * @param {Term[]} terms
 * @returns {(text: string) => Match[]}
 */
export function matcher(terms) {
  const sorted = [...terms].sort((a, b) => b.name.length - a.name.length);
  const groups = sorted.map((term) => `(${term.spellings})`).join("|");
  const pattern = new RegExp(`(^|[^\\w-])(?:${groups})(?![\\w-])`, "gi");
  return (text) =>
    [...text.matchAll(pattern)].map((found) => ({
      term: sorted[found.slice(2).findIndex(Boolean)],
      start: found.index + found[1].length,
      end: found.index + found[0].length,
    }));
}
