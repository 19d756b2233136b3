/** A drop-down menu with groups, which Streamlit's own lacks. */

/** @import { Component } from "../../../player/shared/dom.js" */

/**
 * @typedef {object} Data
 * @property {string} label
 * @property {string} value
 * @property {string | null} none  The value of a first entry that chooses nothing.
 * @property {{label: string, options: [string, string][]}[]} groups
 */

import { html } from "../../../player/shared/dom.js";

/** @param {Component<Data>} component */
export default function ({ data, parentElement, setTriggerValue }) {
  const select = parentElement.querySelector("select") ?? html("select", { id: "select" });
  if (!select.isConnected)
    parentElement.append(
      html("div", { class: "select" }, html("label", { for: "select" }, data.label), select),
    );
  // A pop-over lies outside the element that carries the theme.
  const { colorScheme } = getComputedStyle(document.querySelector(".stApp") ?? select);
  if (parentElement instanceof ShadowRoot && !parentElement.host.closest(".stApp"))
    select.parentElement?.style.setProperty("color-scheme", colorScheme);
  const entries = JSON.stringify(data.groups);
  // Building it again would close it in the visitor's hand.
  if (select.dataset.entries !== entries) {
    select.dataset.entries = entries;
    const option = (/** @type {string[]} */ [value, text]) => html("option", { value }, text);
    select.replaceChildren(
      ...(data.none === null ? [] : [option([data.none, "None"])]),
      ...data.groups.map(({ label, options }) =>
        html("optgroup", { label }, ...options.map(option)),
      ),
    );
  }
  select.value = data.value;
  select.onchange = () => setTriggerValue("choose", select.value);
}
