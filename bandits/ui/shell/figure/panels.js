/** A figure's panels: side by side, or on a narrow page one under another. */

const NARROWEST = 640; // for panels side by side; a slide is always wider
const STACKED_HEIGHT = 270;
const STACKED_GAP = 90; // for one panel's axis and the next one's title
const TICK_WIDTH = 44;

/** @param {any} layout */
const countOf = (layout) => layout.meta?.panels ?? 1;

/** @type {(layout: any, width: number) => boolean} */
const isStacked = (layout, width) => countOf(layout) > 1 && width < NARROWEST;

/**
 * How tall a figure is on a page that gives it this width.
 * @param {any} layout
 * @param {number} width
 * @returns {number}
 */
export function heightOf(layout, width) {
  return isStacked(layout, width) ? countOf(layout) * STACKED_HEIGHT : (layout.height ?? 360);
}

/**
 * Place the panels, and leave room for labels on the right of each.
 * @param {any} layout with its width and height set
 * @param {number} labelWidth
 */
export function arrange(layout, labelWidth) {
  layout.margin = { ...layout.margin, r: Math.max(layout.margin?.r ?? 16, labelWidth) };
  const count = countOf(layout);
  if (count === 1) return;
  const stacked = isStacked(layout, layout.width);
  const gap = stacked
    ? STACKED_GAP / (layout.height - STACKED_GAP)
    : Math.min((labelWidth + TICK_WIDTH) / (layout.width - layout.margin.r - 60), 0.7 / count);
  const span = (1 - gap * (count - 1)) / count;
  for (let place = 0; place < count; place++) {
    const [x, y] = ["x", "y"].map((side) => layout[`${side}axis${place ? place + 1 : ""}`]);
    const start = place * (span + gap);
    const end = Math.min(start + span, 1);
    x.domain = stacked ? [0, 1] : [start, end];
    y.domain = stacked ? [1 - end, 1 - start] : [0, 1];
    if (stacked) y.title = layout.yaxis.title;
  }
}
