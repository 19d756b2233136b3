/** Draw a figure with Plotly, in either theme, with each line's label beside its end. */

import { svg } from "../shared/dom.js";

/**
 * What Python says of one figure.
 * @typedef {object} Exhibit
 * @property {string} key
 * @property {string} title
 * @property {string} hint
 * @property {string} caption What made it: the problem, settings, seed and version.
 * @property {string} figure Plotly JSON, in the light colours.
 * @property {Record<string, string>} twins The dark twin of each light colour.
 * @property {string} library The address of plotly.js.
 * @property {boolean} clickable
 * @property {{id: string, name: string, type: string, content: string} | null} file
 */

/** @typedef {HTMLElement & Record<string, any>} Plot An element that Plotly has drawn in. */

/** @typedef {{width: number, height?: number, dark: boolean, font: string, still?: boolean}} Look */

/** Each figure runs a copy of this module, so what they share hangs on the window. */
export const shared = /** @type {Record<string, any>} */ (window);

const LABEL_GAP = 7;
const TICK_ROOM = 44;

/** @param {string} address */
export function loadPlotly(address) {
  shared.banditsPlotly ??= new Promise((resolve, reject) => {
    const script = document.createElement("script");
    script.src = address;
    script.onload = () => resolve(shared.Plotly);
    script.onerror = () => {
      shared.banditsPlotly = null;
      reject(new Error("The chart library did not load. Is the server still running?"));
    };
    document.head.append(script);
  });
  return shared.banditsPlotly;
}

/** @param {Element} element */
export function isDark(element) {
  return getComputedStyle(element).colorScheme === "dark";
}

/** @param {Exhibit} exhibit */
function darkened({ figure, twins }) {
  const opening = (/** @type {string} */ colour) =>
    `"rgba(${[1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16))},`;
  /** @type {Record<string, string>} */
  const swaps = {};
  for (const [light, dark] of Object.entries(twins)) {
    swaps[`"${light}"`] = `"${dark}"`;
    swaps[opening(light)] = opening(dark);
  }
  return figure.replace(/"#[0-9a-f]{6}"|"rgba\(\d+,\d+,\d+,/g, (found) => swaps[found] ?? found);
}

/**
 * A label's words, without the escapes that keep them from Plotly's markup.
 * @param {any} trace
 * @returns {string}
 */
function labelOf(trace) {
  /** @type {Record<string, string>} */
  const signs = { amp: "&", lt: "<", gt: ">", "#36": "$", "#37": "%" };
  return String(trace.meta?.label ?? "").replace(/&(amp|lt|gt|#36|#37);/g, (_, at) => signs[at]);
}

const ruler = /** @type {CanvasRenderingContext2D} */ (
  document.createElement("canvas").getContext("2d")
);

/**
 * @param {string} text
 * @param {string} font
 */
export function textWidth(text, font) {
  ruler.font = font;
  return ruler.measureText(text).width;
}

/**
 * Leave room for the labels, right of the plot and between panels.
 * @param {any[]} traces
 * @param {any} layout
 */
function makeRoom(traces, layout) {
  const font = `600 ${layout.font.size}px ${layout.font.family}`;
  const widest = Math.max(0, ...traces.map((trace) => textWidth(labelOf(trace), font)));
  const room = widest && widest + LABEL_GAP + 4;
  layout.margin = { ...layout.margin, r: Math.max(layout.margin?.r ?? 16, room) };
  const count = layout.meta?.panels ?? 1;
  if (count === 1) return;
  const gap = Math.min((room + TICK_ROOM) / (layout.width - layout.margin.r - 60), 0.7 / count);
  const span = (1 - gap * (count - 1)) / count;
  for (let place = 0; place < count; place++) {
    const start = place * (span + gap);
    layout[`xaxis${place ? place + 1 : ""}`].domain = [start, Math.min(start + span, 1)];
  }
}

/**
 * Move sorted heights as little as possible, until they are `step` apart and within the limits.
 * @param {number[]} wanted
 * @param {number} step
 * @param {number} low
 * @param {number} high
 */
function spread(wanted, step, low, high) {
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

/** @param {Plot} plot */
function drawLabels(plot) {
  const layout = plot._fullLayout;
  /** @type {Map<any, {trace: any, y: number}[]>} */
  const ends = new Map();
  for (const [{ trace }, ...rest] of plot.calcdata.map((/** @type {any} */ p) => [p[0], ...p])) {
    if (!labelOf(trace) || trace.visible !== true) continue;
    const panel = layout._plots[trace.xaxis + trace.yaxis];
    const last = rest.findLast(
      (/** @type {any} */ point) =>
        Number.isFinite(panel.yaxis.c2p(point.y)) &&
        panel.xaxis.c2p(point.x) <= panel.xaxis._length + 1,
    );
    if (last) ends.set(panel, [...(ends.get(panel) ?? []), { trace, y: panel.yaxis.c2p(last.y) }]);
  }
  const { size, family } = layout.font;
  const group = svg("g", { class: "line-labels", "font-size": size, "font-weight": 600 });
  group.style.fontFamily = family;
  for (const [{ xaxis, yaxis }, labels] of ends) {
    labels.sort((a, b) => a.y - b.y);
    const wanted = labels.map(({ y }) => Math.max(0, Math.min(y, yaxis._length)));
    spread(wanted, size * 1.12, 0, yaxis._length).forEach((y, place) => {
      const { trace } = labels[place];
      const x = xaxis._offset + xaxis._length + LABEL_GAP;
      const at = { x, y: yaxis._offset + y + size * 0.35, fill: trace.line?.color ?? null };
      group.append(svg("text", at, labelOf(trace)));
    });
  }
  plot.querySelector(".line-labels")?.remove();
  plot.querySelector(".infolayer")?.append(group);
}

/**
 * The ranges that the visitor has zoomed to, as changes to a layout.
 * @param {Plot} plot
 * @returns {Record<string, number[]>}
 */
export function zoomOf(plot) {
  const touched = Object.keys(plot._fullLayout?._preGUI ?? {}).map((key) => key.split(".")[0]);
  return Object.fromEntries(
    touched
      .filter((name) => /^[xy]axis/.test(name) && plot._fullLayout[name]?.autorange === false)
      .map((name) => [name, [...plot._fullLayout[name].range]]),
  );
}

/**
 * Draw or update. The visitor's zoom is kept.
 * @param {Plot} plot
 * @param {Exhibit} exhibit
 * @param {Look} look
 * @param {Record<string, number[]>} zoom
 */
export async function draw(plot, exhibit, look, zoom = {}) {
  const Plotly = await loadPlotly(exhibit.library);
  const { data, layout } = JSON.parse(look.dark ? darkened(exhibit) : exhibit.figure);
  layout.width = look.width;
  layout.height = look.height ?? layout.height ?? 360;
  layout.font = { size: 14, ...layout.font, family: look.font };
  layout.uirevision ??= exhibit.key;
  for (const [name, range] of Object.entries(zoom)) {
    layout[name] = { ...layout[name], range, autorange: false };
  }
  makeRoom(data, layout);
  const isNew = !plot._fullLayout;
  const config = { displayModeBar: false, showTips: false, staticPlot: look.still ?? false };
  await Plotly.react(plot, data, layout, config);
  drawLabels(plot);
  if (isNew) plot.on("plotly_afterplot", () => drawLabels(plot));
  return isNew;
}

/**
 * Call `pick` with the `customdata` of each point that is clicked.
 * @param {Plot} plot
 * @param {(value: unknown) => void} pick
 */
export function onPick(plot, pick) {
  const dataOf = (/** @type {any} */ event) => event.points?.[0]?.customdata;
  plot.on("plotly_click", (/** @type {any} */ event) => {
    if (dataOf(event) !== undefined) pick(dataOf(event));
  });
  /** @param {string} cursor */
  const point = (cursor) => {
    for (const area of plot.querySelectorAll(".nsewdrag")) {
      /** @type {SVGElement} */ (area).style.cursor = cursor;
    }
  };
  plot.on("plotly_hover", (/** @type {any} */ event) =>
    point(dataOf(event) === undefined ? "" : "pointer"),
  );
  plot.on("plotly_unhover", () => point(""));
}
