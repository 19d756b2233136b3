/** Let another component redraw a figure on the page, with no rerun. */

/** @import { FigureData } from "./plot.js" */

export const PREVIEW = "bandits:figure";

/**
 * Show what Python's `figures.data` gave in the figure of that key, until the page next sends one.
 * @param {FigureData | null} data null puts back what the page last sent, in every figure
 */
export function showFigure(data) {
  dispatchEvent(new CustomEvent(PREVIEW, { detail: data }));
}
