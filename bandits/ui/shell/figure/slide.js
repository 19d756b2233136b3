/** A figure as a slide: 16:9, under its title, over a line that says what made it. */

import { html, svg } from "../../../player/shared/dom.js";
import { textWidth } from "./labels.js";
import { draw, globals } from "./plot.js";

/** @import { FigureData, Plot } from "./plot.js" */

// Drawn small and shown large: on a slide 13⅓ inches wide, type of 14 units is 17 points.
export const SLIDE = { width: 800, height: 450 };
const MARGIN = 20;
const PIXELS_A_UNIT = 4.8; // 3840 × 2160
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
 * The slide as an SVG document, always in the light colours.
 * @param {FigureData} data
 * @param {Record<string, number[]>} zoom
 */
export async function toSvg(data, zoom) {
  const { width, height } = SLIDE;
  const slide = svg(
    "svg",
    { width: width * 1.6, height: height * 1.6, viewBox: `0 0 ${width} ${height}` },
    svg("rect", { width, height, fill: "#ffffff" }),
  );
  const style = getComputedStyle(document.body);
  const soft = JSON.parse(data.figure).layout.font?.color ?? style.color;
  /** @type {(text: string, font: string) => string[]} */
  const linesOf = (text, font) =>
    wrap(text, (line) => textWidth(line, `${font} ${FONT}`) <= width - 2 * MARGIN);
  let y = MARGIN - 8;
  /** @type {(lines: string[], size: number, weight: number, fill: string) => void} */
  const put = (lines, size, weight, fill) => {
    for (const line of lines) {
      y += size * 1.25;
      const type = { "font-family": FONT, "font-size": size, "font-weight": weight };
      slide.append(svg("text", { x: MARGIN, y, fill, ...type }, line));
    }
  };
  put(linesOf(data.title, "700 21px"), 21, 700, "#000000");
  put(linesOf(printedHint(data), "13px"), 13, 400, soft);
  const top = y + 10;
  const caption = linesOf(data.caption, "9px");
  y = height - 10 - caption.length * 9 * 1.25;
  const size = { width: width - 2 * MARGIN, height: y - top };
  put(caption, 9, 400, soft);

  /** @type {Plot} */
  const plot = html("div", { style: "position: fixed; left: -9999px; top: 0" });
  document.body.append(plot);
  try {
    await draw(plot, data, { ...size, dark: false, font: FONT, still: true }, zoom);
    const text = globals.Plotly.Snapshot.toSVG(plot);
    const chart = new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
    // A group, since slide programs misplace an <svg> inside another.
    slide.append(svg("g", { transform: `translate(${MARGIN} ${top})` }, ...chart.children));
  } finally {
    globals.Plotly?.purge(plot);
    plot.remove();
  }
  return new XMLSerializer().serializeToString(slide);
}

/**
 * The hint without its sentences about clicking, which a picture cannot honour.
 * @param {FigureData} data
 */
export function printedHint({ hint }) {
  return hint.replace(/(^|[.;] )[Cc]lick [^.]*\.?/g, "$1").replace(/[; ]+$/, "");
}

/**
 * An SVG slide as a PNG, in base 64.
 * @param {string} slide
 */
export async function toPng(slide) {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(slide)}`;
  await image.decode();
  const [width, height] = [SLIDE.width * PIXELS_A_UNIT, SLIDE.height * PIXELS_A_UNIT];
  const canvas = html("canvas", { width, height });
  canvas.getContext("2d")?.drawImage(image, 0, 0, width, height);
  return canvas.toDataURL("image/png").split(",")[1];
}
