/** Each line's label, beside its end and clear of the others. */

import { html, svg } from "../../../player/shared/dom.js";
import { clip } from "../../../player/shared/format.js";

/** @import { Plot } from "./plot.js" */

/** @typedef {{trace: any, x: number, y: number}} End In pixels, within its panel. */

const LABEL_GAP = 13;
const WIDEST_LABEL = 0.36; // of the figure's width
// Lines that end within this share of a panel's width of each other have one column of labels.
const NEAR = 0.2;

/**
 * A label's words, without the escapes that keep them from Plotly's markup.
 * @param {any} trace
 * @returns {string}
 */
export function labelOf(trace) {
  /** @type {Record<string, string>} */
  const signs = { amp: "&", lt: "<", gt: ">", "#36": "$", "#37": "%" };
  return String(trace.meta?.label ?? "").replace(/&(amp|lt|gt|#36|#37);/g, (_, at) => signs[at]);
}

/** @type {CanvasRenderingContext2D | undefined} */
let context;

/**
 * @param {string} text
 * @param {string} font
 */
export function textWidth(text, font) {
  context ??= /** @type {CanvasRenderingContext2D} */ (html("canvas").getContext("2d"));
  context.font = font;
  return context.measureText(text).width;
}

/**
 * Settings stand last, in brackets, and may be all that tells two lines apart. So they go last.
 * @param {string} label
 * @param {number} letters
 */
export function shortened(label, letters) {
  const [, name, settings] = label.match(/^(.+?) \((.+)\)$/) ?? [];
  if (!name || label.length <= letters) return clip(label, letters);
  const values = settings.replace(/(^|, )[^,]* /g, "$1");
  return `${clip(name, letters - values.length - 3)} (${values})`;
}

/**
 * A label, cut short if it would crowd out the chart, as a formula may.
 * @param {any} trace
 * @param {any} layout
 */
function fittedLabel(trace, { font, width }) {
  const whole = labelOf(trace);
  for (let letters = Math.min(whole.length, 60); ; letters--) {
    const text = shortened(whole, letters);
    const length = textWidth(text, `600 ${font.size}px ${font.family}`);
    if (letters <= 2 || length <= WIDEST_LABEL * width) return { text, length };
  }
}

/**
 * The width that these traces' labels need.
 * @param {any[]} traces
 * @param {any} layout
 */
export function labelWidth(traces, layout) {
  const widest = Math.max(0, ...traces.map((trace) => fittedLabel(trace, layout).length));
  return widest && widest + LABEL_GAP + 4;
}

/**
 * Move sorted heights as little as possible, until they are `step` apart and within the limits.
 * @param {number[]} wanted
 * @param {number} step
 * @param {number} low
 * @param {number} high
 */
export function spread(wanted, step, low, high) {
  /** @type {{sum: number, count: number}[]} */
  const groups = [];
  wanted.forEach((height, place) => {
    const group = { sum: height - place * step, count: 1 };
    for (let last = groups.at(-1); last; last = groups.at(-1)) {
      if (last.sum / last.count < group.sum / group.count) break;
      group.sum += last.sum;
      group.count += last.count;
      groups.pop();
    }
    groups.push(group);
  });
  const most = high - (wanted.length - 1) * step;
  return groups
    .flatMap(({ sum, count }) => Array(count).fill(Math.max(low, Math.min(sum / count, most))))
    .map((height, place) => height + place * step);
}

/**
 * Where a line stops, or leaves its panel on the right.
 * @param {any[]} points
 * @param {any} panel
 */
export function endOf(points, { xaxis, yaxis }) {
  const placed = points
    .map((point) => ({ x: xaxis.c2p(point.x), y: yaxis.c2p(point.y) }))
    .filter(({ x, y }) => Number.isFinite(x) && Number.isFinite(y));
  const place = placed.findLastIndex(({ x }) => x <= xaxis._length + 1);
  const [last, beyond] = [placed[place], placed[place + 1]];
  if (!last || !beyond) return last?.x >= 0 ? last : undefined;
  const share = (xaxis._length - last.x) / (beyond.x - last.x);
  return { x: xaxis._length, y: last.y + share * (beyond.y - last.y) };
}

/**
 * The ends of the labelled lines, in columns.
 * @param {Plot} plot
 */
function columnsOf(plot) {
  /** @type {(End & {panel: any})[]} */
  const ends = plot.calcdata.flatMap((/** @type {any[]} */ points) => {
    const { trace } = points[0];
    if (!labelOf(trace) || trace.visible !== true) return [];
    const panel = plot._fullLayout._plots[trace.xaxis + trace.yaxis];
    const end = endOf(points, panel);
    return end ? [{ ...end, trace, panel }] : [];
  });
  /** @type {{panel: any, x: number, ends: End[]}[]} */
  const columns = [];
  for (const end of ends.sort((a, b) => b.x - a.x)) {
    const { panel, x } = end;
    const near = columns.find((c) => c.panel === panel && c.x - x < NEAR * panel.xaxis._length);
    if (near) near.ends.push(end);
    else columns.push({ panel, x, ends: [end] });
  }
  return columns;
}

/** @param {Plot} plot */
export function drawLabels(plot) {
  const { size, family } = plot._fullLayout.font;
  const group = svg("g", { class: "line-labels", "font-size": size, "font-weight": 600 });
  group.style.fontFamily = family;
  for (const { panel, x, ends } of columnsOf(plot)) {
    const { xaxis, yaxis } = panel;
    ends.sort((a, b) => a.y - b.y);
    const wanted = ends.map(({ y }) => Math.max(0, Math.min(y, yaxis._length)));
    const [left, top] = [xaxis._offset + x, yaxis._offset];
    const step = Math.min(size * 1.12, yaxis._length / Math.max(ends.length - 1, 1));
    spread(wanted, step, 0, yaxis._length).forEach((y, place) => {
      const { trace } = ends[place];
      const colour = trace.line?.color ?? null;
      const at = { x: left + LABEL_GAP, y: top + y + size * 0.35, fill: colour };
      group.append(svg("text", at, fittedLabel(trace, plot._fullLayout).text));
      if (Math.abs(y - wanted[place]) < size / 2) return;
      const d = `M${left + 2} ${top + wanted[place]}L${left + LABEL_GAP - 2} ${top + y}`;
      group.append(svg("path", { d, stroke: colour, "stroke-width": 0.8, fill: "none" }));
    });
  }
  plot.querySelector(".line-labels")?.remove();
  plot.querySelector(".infolayer")?.append(group);
}
