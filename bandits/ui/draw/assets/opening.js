/** What was read from a file, or why it could not be. See bandits/ui/draw/opening.py. */

import { html } from "../../../player/shared/dom.js";
import { drawPicture } from "./picture.js";

/** @import { Picture } from "./picture.js" */
/** @import { Component } from "../../../player/shared/dom.js" */

/**
 * @typedef {object} Preview
 * @property {string} source
 * @property {string} headline
 * @property {string} verdict
 * @property {boolean} unimodal
 * @property {string[]} notes
 * @property {string[][]} rows  Name, mean and neighbours.
 * @property {number} more  How many arms have no row.
 * @property {Picture} picture
 */

/** @typedef {{forms?: string[][], fault?: string, preview?: Preview | null}} Data */

const PAUSE_MS = 450;

/** @param {Component<Data>} component */
export default function mount({ data, parentElement }) {
  const root =
    parentElement.querySelector(".opening") ??
    parentElement.appendChild(html("div", { class: "opening" }));
  const shown = JSON.stringify(data);
  if (drawn.get(root) !== shown) root.replaceChildren(...content(data));
  drawn.set(root, shown);
  document.addEventListener("input", sendSoon);
}

/** @type {WeakMap<Element, string>} A rerun must not lose the table's scroll or focus. */
const drawn = new WeakMap();
let timer = 0;

/**
 * Streamlit sends a text area only on Ctrl+Enter or a click elsewhere. A paste should show at once.
 * @param {Event} event
 */
function sendSoon(event) {
  const field = event.target;
  if (!(field instanceof HTMLElement) || !field.matches(".st-key-opening_text textarea")) return;
  const keys = { key: "Enter", ctrlKey: true, bubbles: true };
  const isPaste = event instanceof InputEvent && event.inputType === "insertFromPaste";
  clearTimeout(timer);
  timer = setTimeout(
    () => field.dispatchEvent(new KeyboardEvent("keydown", keys)),
    isPaste ? 0 : PAUSE_MS,
  );
}

/** @param {Data} data */
function content({ forms, fault, preview }) {
  if (forms) return [html("div", { class: "forms" }, ...forms.map(form))];
  if (fault) return [html("p", { class: "fault", role: "alert" }, fault)];
  return preview ? [card(preview)] : [];
}

/** @param {string[]} texts */
function form([title, example, remark]) {
  return html("div", {}, html("b", {}, title), html("pre", {}, example), html("p", {}, remark));
}

/** @param {Preview} preview */
function card({ source, headline, verdict, unimodal, notes, rows, more, picture }) {
  /** @type {(tag: "th" | "td", texts: string[]) => HTMLElement} */
  const row = (tag, texts) =>
    html("tr", {}, ...texts.map((text) => html(tag, { title: text }, text)));
  const body = html("tbody", {}, ...rows.map((texts) => row("td", texts)));
  if (more) {
    const rest = `and ${more.toLocaleString("en")} more`;
    body.append(html("tr", {}, html("td", { colspan: 3 }, rest)));
  }
  const table = html(
    "table",
    {},
    html("thead", {}, row("th", ["Arm", "Mean", "Neighbours"])),
    body,
  );
  return html(
    "section",
    { class: "reading", "aria-label": "What was read" },
    html("p", { role: "status" }, html("b", {}, headline), html("span", {}, source)),
    html("div", { class: "arms", tabindex: 0, role: "region", "aria-label": "Its arms" }, table),
    drawPicture(picture, 360, 220, 9),
    html("p", { class: unimodal ? "verdict" : "verdict broken" }, verdict),
    html("ul", { hidden: !notes.length }, ...notes.map((note) => html("li", {}, note))),
  );
}
