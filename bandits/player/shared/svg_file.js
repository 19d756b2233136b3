/** Turns an SVG element that stands alone into a file's text, or into pixels. */

import { html, set } from "./dom.js";

/** @param {SVGSVGElement} picture */
export function svgText(picture) {
  return new XMLSerializer().serializeToString(picture);
}

/**
 * Draw a picture on a new canvas. It is resized, as WebKit would stretch the pixels of a small one.
 * @param {SVGSVGElement} picture with a viewBox
 * @param {number} scale pixels of the canvas for each of the picture's
 */
export async function rasterise(picture, scale) {
  const [width, height] = ["width", "height"].map((side) =>
    Math.round(Number(picture.getAttribute(side)) * scale),
  );
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(svgText(set(picture, { width, height })))}`;
  await image.decode();
  const context = html("canvas", { width, height }).getContext("2d", { willReadFrequently: true });
  if (!context) throw new Error("This browser cannot draw on a canvas.");
  context.drawImage(image, 0, 0, width, height);
  return context;
}
