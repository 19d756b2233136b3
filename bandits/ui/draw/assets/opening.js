/** What was read from a file, or why it could not be. See bandits/ui/draw/opening.py. */

import { html } from "../../../player/shared/dom.js";
import { choiceMenus, doubtLine, moreRow, ownTable } from "./opening_table.js";
import { drawPicture } from "./picture.js";

/** @import { Doubt, Send, Table } from "./opening_table.js" */
/** @import { Picture } from "./picture.js" */
/** @import { Component } from "../../../player/shared/dom.js" */

/**
 * @typedef {object} Preview
 * @property {string} headline
 * @property {string} verdict
 * @property {boolean} unimodal
 * @property {string[]} notes
 * @property {string[]} guesses  The notes that could change a mean.
 * @property {[string, string[]][]} columns  Each with its heading.
 * @property {number} more  How many arms have no row.
 * @property {Picture} picture
 */

/**
 * @typedef {object} Data
 * @property {string[][]} [forms]  What can be opened, while nothing is.
 * @property {string} [source]
 * @property {string} [fault]
 * @property {Table | null} [table]
 * @property {Doubt[]} [doubts]
 * @property {Preview | null} [preview]
 */

const PAUSE_MS = 450;

/** @param {Component<Data>} component */
export default function mount({ data, parentElement, setTriggerValue }) {
  const root =
    parentElement.querySelector(".opening") ??
    parentElement.appendChild(html("div", { class: "opening" }));
  const shown = JSON.stringify(data);
  if (drawn.get(root) !== shown) {
    const focused = parentElement.activeElement?.id;
    const { scrollLeft = 0 } = root.querySelector(".own") ?? {};
    root.replaceChildren(...content(data, setTriggerValue));
    root.querySelector(".own")?.scrollTo(scrollLeft, 0);
    if (focused) parentElement.getElementById(focused)?.focus({ preventScroll: true });
  }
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

/**
 * @param {Data} data
 * @param {Send} send
 */
function content({ forms, source = "", fault, table, doubts = [], preview }, send) {
  if (forms) return [html("div", { class: "forms" }, ...forms.map(form))];
  const parts = [
    table && choiceMenus(table.choices, send),
    ...doubts.map((doubt) => doubtLine(doubt, send)),
    table && ownTable(table),
    fault ? html("p", { class: "fault", role: "alert" }, fault) : preview && card(preview, source),
  ];
  return parts.filter((part) => !!part);
}

/** @param {string[]} texts */
function form([title, example, remark]) {
  return html("div", {}, html("b", {}, title), html("pre", {}, example), html("p", {}, remark));
}

/**
 * @param {Preview} preview
 * @param {string} source
 */
function card({ headline, verdict, unimodal, notes, guesses, columns, more, picture }, source) {
  const headings = columns.map(([heading]) => html("th", { class: heading }, heading));
  const rows = columns[0][1].map((_, row) =>
    html(
      "tr",
      {},
      ...columns.map(([heading, cells]) =>
        html("td", { class: heading, title: cells[row] }, cells[row]),
      ),
    ),
  );
  const body = html("tbody", {}, ...rows);
  if (more) body.append(moreRow(more, columns.length));
  const table = html("table", {}, html("thead", {}, html("tr", {}, ...headings)), body);
  return html(
    "section",
    { class: "reading", "aria-label": "What was read" },
    html("p", { role: "status" }, html("b", {}, headline), html("span", {}, source)),
    html("p", { class: unimodal ? "verdict" : "verdict broken" }, verdict),
    html("div", { class: "arms", tabindex: 0, role: "region", "aria-label": "Its arms" }, table),
    drawPicture(picture, 360, 220, 9),
    html(
      "ul",
      { hidden: !notes.length },
      ...notes.map((note) => html("li", { class: guesses.includes(note) ? "guess" : null }, note)),
    ),
  );
}
