/** Turns what is on the stage into one SVG that stands alone. */

import { svg } from "../../../player/shared/dom.js";

const PAINTS = ["fill", "stroke"];
const STROKES = ["stroke-width", "stroke-dasharray", "stroke-linecap", "stroke-linejoin"];
const TYPE = ["font-size", "font-weight", "text-anchor"];

/** @param {HTMLElement} stage */
export function snapshot(stage) {
  const frame = stage.getBoundingClientRect();
  const { width, height } = frame;
  const picture = svg("svg", {
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    "font-family": getComputedStyle(stage).fontFamily,
  });

  /** @param {Element} element */
  function visit(element) {
    const style = getComputedStyle(element);
    if (style.display === "none") return;
    const box = element.getBoundingClientRect();
    const [x, y] = [box.left - frame.left, box.top - frame.top];
    if (element instanceof SVGSVGElement) {
      // A card's picture is scaled to fit its panel.
      const { a, d, e, f } = element.getScreenCTM() ?? new DOMMatrix();
      const transform = `translate(${e - frame.left} ${f - frame.top}) scale(${a} ${d})`;
      const group = svg("g", { transform });
      group.append(...[...element.children].flatMap(withOwnStyle));
      picture.append(group);
      return;
    }
    if (style.backgroundColor !== "rgba(0, 0, 0, 0)") {
      const fill = plainColour(style.backgroundColor);
      picture.append(svg("rect", { x, y, width: box.width, height: box.height, fill }));
    }
    for (const child of element.childNodes) {
      if (child instanceof Element) visit(child);
      if (child instanceof Text) picture.append(...lines(child, style, frame, box.right));
    }
  }

  visit(stage);
  return picture;
}

/**
 * A copy of a shape that no longer needs the style sheet.
 * @param {Element} shape
 * @returns {Element[]}
 */
function withOwnStyle(shape) {
  const style = getComputedStyle(shape);
  const isText = shape.tagName === "text";
  if (style.display === "none" || (isText && !shape.textContent)) return [];
  const copy = /** @type {Element} */ (shape.cloneNode());
  for (const name of ["class", "style", "tabindex", "role", "aria-label"])
    copy.removeAttribute(name);
  for (const name of PAINTS) copy.setAttribute(name, plainColour(style.getPropertyValue(name)));
  const names = [
    "opacity",
    "fill-opacity",
    ...(style.stroke === "none" ? [] : STROKES),
    ...(isText ? TYPE : []),
  ];
  for (const name of names) copy.setAttribute(name, style.getPropertyValue(name));
  if (!isText) {
    copy.append(...[...shape.children].flatMap(withOwnStyle));
    return [copy];
  }
  copy.textContent = shape.firstChild?.textContent ?? "";
  if (style.stroke === "none") return [copy];
  // Slide programs ignore paint-order, so a halo is a second text under the first.
  const face = /** @type {Element} */ (copy.cloneNode(true));
  face.setAttribute("stroke", "none");
  return [copy, face];
}

/**
 * The lines into which the browser has wrapped a text.
 * @param {Text} text
 * @param {CSSStyleDeclaration} style
 * @param {DOMRect} frame
 * @param {number} edge past which the text is cut off
 */
function lines(text, style, frame, edge) {
  const range = new Range();
  /** @type {{box: DOMRect, words: string[]}[]} */
  const found = [];
  for (const word of text.data.matchAll(/[^ ]+/g)) {
    range.setStart(text, word.index);
    range.setEnd(text, word.index + word[0].length);
    const box = range.getClientRects()[0];
    const line = found.at(-1);
    if (!box || box.right > edge + 1) continue;
    if (line && Math.abs(line.box.top - box.top) < box.height / 2) line.words.push(word[0]);
    else found.push({ box, words: [word[0]] });
  }
  return found.map(({ box, words }) =>
    svg(
      "text",
      {
        x: (box.left - frame.left).toFixed(1),
        y: (box.top - frame.top + box.height * 0.8).toFixed(1),
        fill: plainColour(style.color),
        "font-size": style.fontSize,
        "font-weight": style.fontWeight,
      },
      words.join(" "),
    ),
  );
}

/**
 * A mixed colour is computed as color(srgb …), which only browsers read.
 * @param {string} colour
 */
function plainColour(colour) {
  const shares = colour.match(/^color\(srgb (\S+) (\S+) ([^ )]+)/)?.slice(1);
  return shares ? `rgb(${shares.map((share) => Math.round(Number(share) * 255))})` : colour;
}
