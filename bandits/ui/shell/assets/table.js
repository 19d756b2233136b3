/** A small table, some of whose cells are buttons. */

import { download, html, set, write } from "../../../player/shared/dom.js";
import { expectSwitch } from "../../../player/shared/switching.js";

/** @import { Component } from "../../../player/shared/dom.js" */

/**
 * @typedef {object} Cell
 * @property {string} text
 * @property {string} [note] In small type, after the text.
 * @property {[string, string]} [colour] Light and dark.
 * @property {string} [action] What a click does. It makes the cell a button.
 * @property {unknown} [value] What a click sends.
 */

/**
 * @typedef {object} Table
 * @property {string} label
 * @property {string[]} head
 * @property {Cell[][]} rows
 * @property {number[]} words
 * @property {{label: string, options: [string, string][], value: string} | null} choice
 * @property {{label: string, name: string, text: string}[]} files
 */

/**
 * Give an element this many children, and keep those that it has, and with them the focus.
 * @param {Element} parent
 * @param {number} count
 * @param {(place: number) => HTMLElement} make
 */
function children(parent, count, make) {
  while (parent.children.length > count) parent.lastElementChild?.remove();
  while (parent.children.length < count) parent.append(make(parent.children.length));
  return /** @type {HTMLElement[]} */ ([...parent.children]);
}

/**
 * A table too wide for the page becomes a card a row, so that nothing is cut off.
 * @param {Element} region
 */
function fit(region) {
  region.classList.remove("cards");
  region.classList.toggle("cards", region.scrollWidth > region.clientWidth + 1);
}

/**
 * The line under a table: its choice, if it has one, and its files.
 * @param {Component<Table>} component
 */
function showTools({ data: { choice, files, label }, parentElement, setTriggerValue }) {
  const [field, buttons] = parentElement.querySelector(".tools")?.children ?? [];
  const [words, select] = /** @type {[HTMLElement, HTMLSelectElement]} */ ([...field.children]);
  set(field, { hidden: !choice });
  if (choice) {
    write(words, choice.label);
    children(select, choice.options.length, () => html("option")).forEach((option, place) => {
      const [value, text] = choice.options[place];
      write(set(option, { value }), text);
    });
    // Runs that arrive redraw the table, which must not undo a choice that is on its way.
    const shown = JSON.stringify(choice);
    if (select.dataset.shown !== shown) select.value = choice.value;
    select.dataset.shown = shown;
    select.onchange = () => setTriggerValue("choose", select.value);
  }
  children(buttons, files.length, () => html("button")).forEach((button, place) => {
    const file = files[place];
    write(set(button, { "aria-label": `${label} as ${file.label}` }), `↓ ${file.label}`);
    button.onclick = () => download(file.name, new Blob([file.text]));
  });
}

/** @param {Component<Table>} component */
export default function (component) {
  const { data, parentElement, setTriggerValue } = component;
  if (!parentElement.querySelector("table")) {
    const table = html("table", {}, html("thead", {}, html("tr")), html("tbody"));
    const region = html("div", { class: "table", role: "region", tabindex: 0 }, table);
    const field = html("label", {}, html("span"), html("select"));
    parentElement.append(region, html("div", { class: "tools" }, field, html("div")));
    let width = 0;
    new ResizeObserver(() => {
      if (width !== region.clientWidth) requestAnimationFrame(() => fit(region));
      width = region.clientWidth;
    }).observe(region);
  }
  const part = (/** @type {string} */ name) =>
    /** @type {Element} */ (parentElement.querySelector(name));
  const kind = (/** @type {number} */ column) => (data.words.includes(column) ? "words" : null);
  set(part(".table"), { "aria-label": data.label });

  const heads = children(part("thead tr"), data.head.length, () => html("th", { scope: "col" }));
  heads.forEach((head, column) => {
    write(set(head, { class: kind(column) }), data.head[column]);
  });

  const newCell = (/** @type {number} */ column) =>
    html(column ? "td" : "th", {}, html("span"), html("button"), " ", html("small"));
  children(part("tbody"), data.rows.length, () => html("tr")).forEach((row, place) => {
    children(row, data.head.length, newCell).forEach((element, column) => {
      const { text, note, colour, action, value } = data.rows[place][column];
      const [span, button, small] = /** @type {HTMLElement[]} */ ([...element.children]);
      set(element, { class: kind(column), style: colour ? `color: light-dark(${colour})` : null });
      set(element, { "data-head": text && (column || action) ? data.head[column] : null });
      write(span, action ? "" : text);
      write(small, note ?? "");
      write(button, action ? text : "");
      set(button, { hidden: !action, title: action ?? null });
      set(button, { "aria-label": action ? `${text}: ${action}` : null });
      button.onclick = () => {
        expectSwitch();
        setTriggerValue("pick", { value });
      };
    });
  });
  fit(part(".table"));
  showTools(component);
}
