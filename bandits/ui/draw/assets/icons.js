/** Line icons on a 20 × 20 square, and buttons that carry them. */

import { html, svg } from "../../../player/shared/dom.js";

export const ICONS = {
  undo: "M7 4 3.5 7.5 7 11M4 7.5h8a4.3 4.3 0 0 1 0 8.6H8",
  redo: "M13 4l3.5 3.5L13 11M16 7.5H8a4.3 4.3 0 0 0 0 8.6h4",
  plus: "M10 5v10M5 10h10",
  minus: "M5 10h10",
  cross: "M6 6l8 8M14 6l-8 8",
  frame: "M4 8V4h4M12 4h4v4M16 12v4h-4M8 16H4v-4",
  join: "M4.5 10h10M11 6l4 4-4 4",
  mean: "M6.5 8 10 4.5 13.5 8M6.5 12 10 15.5 13.5 12",
  bin: "M4 6h12M8 6V4h4v2M5.5 6l.8 10h7.4l.8-10",
  blank: "M5 3h7l3 3v11H5zM12 3v3h3",
  tidy: "M4 4h4v4H4zM12 4h4v4h-4zM4 12h4v4H4zM12 12h4v4h-4z",
  previous: "M12 5l-5 5 5 5",
  next: "M8 5l5 5-5 5",
};

/** @param {keyof typeof ICONS} name */
export function icon(name) {
  const attributes = { class: "icon", viewBox: "0 0 20 20", "aria-hidden": "true" };
  return svg("svg", attributes, svg("path", { d: ICONS[name] }));
}

/**
 * @param {keyof typeof ICONS} name
 * @param {string} label
 * @param {() => void} act
 * @param {boolean} withText whether the label is written beside the icon
 */
export function button(name, label, act, withText = true) {
  const element = withText
    ? html("button", { type: "button", class: name }, icon(name), html("span", {}, label))
    : html(
        "button",
        { type: "button", class: "bare", "aria-label": label, title: label },
        icon(name),
      );
  element.addEventListener("click", act);
  return element;
}
