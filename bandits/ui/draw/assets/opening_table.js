/** The user's own table, under the five choices that make it a problem. See opening_view.py. */

import { html } from "../../../player/shared/dom.js";

/**
 * @typedef {object} Choice
 * @property {string} role
 * @property {string} label
 * @property {string} value  A heading, or empty for no column.
 * @property {[string, string][]} items  Each value with its text.
 * @property {boolean} doubtful
 * @property {boolean} disabled
 */

/** @typedef {{heading: string, marks: string[], cells: string[]}} Column */
/** @typedef {{choices: Choice[], columns: Column[], rows: number}} Table */
/** @typedef {{cause: string, option: string, answers: [string, string][], taken: string | null}} Doubt */
/** @typedef {(event: string, value: unknown) => void} Send */

/**
 * @param {Choice[]} choices
 * @param {Send} send
 */
export function choiceMenus(choices, send) {
  const menus = choices.map(({ role, label, value, items, doubtful, disabled }) => {
    const options = items.map(([item, text]) =>
      html("option", { value: item, selected: item === value }, text),
    );
    const menu = html("select", { id: `role-${role}`, disabled, "aria-label": label }, ...options);
    menu.addEventListener("change", () => send("choose", { role, heading: menu.value }));
    const flag = doubtful ? [html("b", { title: "This choice is in doubt" }, "?")] : [];
    const attributes = { class: doubtful ? "doubtful" : null, "data-empty": !value };
    return html("label", attributes, html("span", {}, label, ...flag), menu);
  });
  return html("div", { class: "choices", role: "group", "aria-label": "Roles" }, ...menus);
}

/**
 * @param {Doubt} doubt
 * @param {Send} send
 */
export function doubtLine({ cause, option, answers, taken }, send) {
  const buttons = answers.map(([value, text]) => {
    const pressed = taken === null ? null : String(value === taken);
    const button = html("button", { type: "button", "aria-pressed": pressed }, text);
    button.addEventListener("click", () => send("answer", { option, value }));
    return button;
  });
  return html("p", { class: "doubt" }, html("span", {}, cause), ...buttons);
}

/** @param {Table} table */
export function ownTable({ columns, rows }) {
  /** @type {(tag: "th" | "td", column: Column, ...content: (Node | string)[]) => HTMLElement} */
  const cell = (tag, column, ...content) =>
    html(tag, { class: column.marks.length ? "used" : "unused" }, ...content);
  const headings = columns.map((column) =>
    cell("th", column, html("small", {}, column.marks.join(", ") || "Not used"), column.heading),
  );
  const lines = columns[0].cells.map((_, row) =>
    html("tr", {}, ...columns.map((column) => cell("td", column, column.cells[row]))),
  );
  if (rows > lines.length) lines.push(moreRow(rows - lines.length, columns.length));
  const head = html("thead", {}, html("tr", {}, ...headings));
  return html(
    "div",
    { id: "own", class: "own", tabindex: 0, role: "region", "aria-label": "Your table" },
    html("table", {}, head, html("tbody", {}, ...lines)),
  );
}

/**
 * @param {number} count  How many rows are not shown.
 * @param {number} width
 */
export function moreRow(count, width) {
  return html("tr", {}, html("td", { colspan: width }, `and ${count.toLocaleString("en")} more`));
}
