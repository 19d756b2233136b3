/** Draw a figure with Plotly, in either theme, with each line's label beside its end. */

import { appUrl } from "../../../player/shared/base.js";
import { html } from "../../../player/shared/dom.js";
import { drawLabels, labelWidth } from "./labels.js";
import { arrange, heightOf } from "./panels.js";

/**
 * What Python says of one figure.
 * @typedef {object} FigureData
 * @property {string} key
 * @property {string} title
 * @property {string} hint
 * @property {string} caption What made it: the problem, settings, seed and version.
 * @property {string} figure Plotly JSON, in the light colours.
 * @property {Record<string, string>} darkColours Each light colour's value in the dark theme.
 * @property {string} library The address of plotly.js.
 * @property {boolean} clickable
 * @property {boolean} fillsScreen
 * @property {number | null} reserved pixels of the window's height, for the rest of the page
 * @property {{bytes: number, message: string}} pictureLimit
 * @property {{id: string, name: string, type: string, content: string, message: string}?} file
 */

/** @typedef {HTMLElement & Record<string, any>} Plot An element that Plotly has drawn in. */

/** @typedef {{width: number, height?: number, dark: boolean, font: string, still?: boolean}} DrawOptions */

/** Each component's script has a copy of this module, so what they share hangs on the window. */
export const globals = /** @type {Record<string, any>} */ (globalThis);

const MOST_RETRIES = 5;

/**
 * @param {string} address
 * @returns {Promise<any>}
 */
function loadPlotly(address) {
  globals.banditsPlotly ??= new Promise((resolve, reject) => {
    const attempt = (/** @type {number} */ failures) => {
      const script = html("script", { src: appUrl(address) });
      script.onload = () => resolve(globals.Plotly);
      script.onerror = () => {
        script.remove();
        if (failures < MOST_RETRIES) return setTimeout(attempt, 300 * (failures + 1), failures + 1);
        globals.banditsPlotly = null;
        reject(new Error("The chart library did not load. Is the server still running?"));
      };
      document.head.append(script);
    };
    attempt(0);
  });
  return globals.banditsPlotly;
}

/** @param {Element} element */
export function isDark(element) {
  return getComputedStyle(element).colorScheme === "dark";
}

/** @param {FigureData} data */
export function darkened({ figure, darkColours }) {
  const rgbaPrefix = (/** @type {string} */ colour) =>
    `"rgba(${[1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16))},`;
  /** @type {Record<string, string>} */
  const swaps = {};
  for (const [light, dark] of Object.entries(darkColours)) {
    swaps[`"${light}"`] = `"${dark}"`;
    swaps[rgbaPrefix(light)] = rgbaPrefix(dark);
  }
  return figure.replace(/"#[0-9a-f]{6}"|"rgba\(\d+,\d+,\d+,/g, (found) => swaps[found] ?? found);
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
 * Plotly would take a swipe for a zoom. Left to the browser it scrolls, and a tap becomes a click.
 * @param {Event} touch
 */
function hideFromPlotly(touch) {
  touch.stopPropagation();
}

/**
 * Draw or update. The visitor's zoom is kept.
 * @param {Plot} plot
 * @param {FigureData} data
 * @param {DrawOptions} options
 * @param {Record<string, number[]>} zoom
 */
export async function draw(plot, data, options, zoom = {}) {
  const Plotly = await loadPlotly(data.library);
  const { data: traces, layout } = JSON.parse(options.dark ? darkened(data) : data.figure);
  layout.width = options.width;
  layout.height = options.height ?? heightOf(layout, options.width);
  layout.font = { size: 14, ...layout.font, family: options.font };
  layout.uirevision ??= data.key;
  for (const [name, range] of Object.entries(zoom)) {
    layout[name] = { ...layout[name], range, autorange: false };
  }
  arrange(layout, labelWidth(traces, layout));
  const isNew = !plot._fullLayout;
  const config = { displayModeBar: false, showTips: false, staticPlot: options.still ?? false };
  await Plotly.react(plot, traces, layout, config);
  drawLabels(plot);
  if (isNew) {
    plot.on("plotly_afterplot", () => drawLabels(plot));
    plot.addEventListener("touchstart", hideFromPlotly, { capture: true, passive: true });
  }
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
