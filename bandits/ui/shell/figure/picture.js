/** A figure as a picture for a slide or a paper, under its title and over what made it. */

import { html, set, svg } from "../../../player/shared/dom.js";
import { rasterise, svgText } from "../../../player/shared/svg_file.js";
import { textWidth } from "./labels.js";
import { heightOf } from "./panels.js";
import { draw, globals } from "./plot.js";

/** @import { FigureData, Plot } from "./plot.js" */

/** @typedef {{size: keyof typeof SIZES, title: boolean, footer: boolean}} PictureOptions */

/**
 * A chart is drawn in units, with letters of 14, and then scaled to its width in inches. That makes
 * the letters 17 points on a slide and 8 in a column.
 */
export const SIZES = {
  slide: { width: 800, height: 450, inches: 40 / 3, dpi: 288, margin: 20, title: 21, footer: 9 },
  column: { width: 420, height: 300, inches: 3.4, dpi: 600, margin: 2, title: 16, footer: 11 },
};
const LEADING = 1.25;
// Every system has one of these, and all three have the same widths.
const FONT = "Arial, 'Liberation Sans', Helvetica, sans-serif";

/**
 * @param {string} text
 * @param {(line: string) => boolean} fits
 */
export function wrap(text, fits) {
  const lines = [""];
  for (const word of text.split(" ")) {
    const longer = `${lines.at(-1)} ${word}`.trim();
    if (!fits(longer) && lines.at(-1)) lines.push(word);
    else lines[lines.length - 1] = longer;
  }
  return lines.filter(Boolean);
}

/**
 * The picture as an SVG element, always in the light colours. A slide keeps its shape, and its
 * words take room from the chart. In a column they add to the height.
 * @param {FigureData} data
 * @param {Record<string, number[]>} zoom
 * @param {PictureOptions} options
 */
async function pictureOf(data, zoom, options) {
  const size = SIZES[options.size];
  const { margin } = size;
  const width = size.width - 2 * margin;
  const { layout } = JSON.parse(data.figure);
  /** @type {(text: string, size: number, weight?: number, fill?: string) => SVGTextElement[]} */
  const lines = (text, size, weight = 400, fill = layout.font?.color ?? "#000000") =>
    wrap(text, (line) => textWidth(line, `${weight} ${size}px ${FONT}`) <= width).map((line) =>
      svg("text", { fill, "font-family": FONT, "font-size": size, "font-weight": weight }, line),
    );
  const heading = options.title
    ? [...lines(data.title, size.title, 700, "#000000"), ...lines(printedHint(data), 13)]
    : [];
  const footer = options.footer ? lines(data.caption, size.footer) : [];
  const top = stack(heading, margin, margin / 2) + (heading.length ? 10 : 0);
  const foot = stack(footer, margin, 0) + Math.max(margin / 2, 4);
  const chartHeight =
    options.size === "slide"
      ? size.height - top - foot
      : heightOf({ ...layout, height: size.height }, width);
  stack(footer, margin, top + chartHeight);
  const height = top + chartHeight + foot;

  /** @type {Plot} */
  const plot = html("div", { style: "position: fixed; left: -9999px; top: 0" });
  document.body.append(plot);
  try {
    const still = { width, height: chartHeight, dark: false, font: FONT, still: true };
    await draw(plot, data, still, zoom);
    const text = globals.Plotly.Snapshot.toSVG(plot);
    const chart = new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
    const pixels = (/** @type {number} */ units) =>
      Number(((units / size.width) * size.inches * 96).toFixed(3));
    return svg(
      "svg",
      { width: pixels(size.width), height: pixels(height), viewBox: `0 0 ${size.width} ${height}` },
      svg("rect", { width: size.width, height, fill: "#ffffff" }),
      ...heading,
      ...footer,
      // A group, since slide programs misplace an <svg> inside another.
      svg("g", { transform: `translate(${margin} ${top})` }, ...chart.children),
    );
  } finally {
    globals.Plotly?.purge(plot);
    plot.remove();
  }
}

/**
 * Place lines of text one under another, and return where they end.
 * @param {SVGTextElement[]} lines
 * @param {number} x
 * @param {number} top
 */
function stack(lines, x, top) {
  return lines.reduce((above, line) => {
    const y = above + Number(line.getAttribute("font-size")) * LEADING;
    set(line, { x, y });
    return y;
  }, top);
}

/**
 * The hint without its sentences about clicking, which a picture cannot honour.
 * @param {FigureData} data
 */
export function printedHint({ hint }) {
  return hint.replace(/(^|[.;] )[Cc]lick [^.]*\.?/g, "$1").replace(/[; ]+$/, "");
}

/**
 * The picture as SVG text, or as a PNG in base 64.
 * @param {"svg" | "png"} format
 * @param {FigureData} data
 * @param {Record<string, number[]>} zoom
 * @param {PictureOptions} options
 */
export async function render(format, data, zoom, options) {
  const picture = await pictureOf(data, zoom, options);
  if (format === "svg") return svgText(picture);
  const { canvas } = await rasterise(picture, SIZES[options.size].dpi / 96);
  return canvas.toDataURL("image/png").split(",")[1];
}
