/** How far some work has got, with Stop. It also asks for more runs, as fast as the page can draw it. */

import { html, set, write } from "../../../player/shared/dom.js";
import { MessageTimer } from "../../../player/shared/switching.js";

/** @import { Component } from "../../../player/shared/dom.js" */

/**
 * @typedef {object} Progress
 * @property {"working" | "held" | "done"} state
 * @property {number} fraction
 * @property {string} text
 * @property {number} pause Milliseconds before asking again.
 */

const RETRY = 2000;

/** @param {ShadowRoot} parent */
function build(parent) {
  const bar = html("progress", { "aria-label": "Runs done" });
  const text = html("span");
  const button = html("button");
  const root = html("div", { class: "progress" }, button, bar, text);
  parent.append(root);
  return { root, bar, text, button, timer: new MessageTimer() };
}

/** @param {Component<Progress>} component */
export default function ({ data, parentElement, setTriggerValue }) {
  const host = /** @type {ShadowRoot & {parts?: ReturnType<typeof build>}} */ (parentElement);
  host.parts ??= build(parentElement);
  const parts = host.parts;
  const { root, bar, text, button } = parts;
  const isWorking = data.state === "working";
  set(root, { "data-work": data.state });
  set(bar, { value: data.fraction, hidden: !isWorking });
  set(button, { hidden: data.state === "done", class: isWorking ? null : "primary" });
  write(text, data.text);
  write(button, isWorking ? "Stop" : data.fraction > 0 ? "Go on" : "Run");
  button.onclick = () => setTriggerValue(isWorking ? "stop" : "start", Date.now());

  /** @param {number} delay */
  const refreshIn = (delay) => {
    parts.timer.after(delay, () => {
      if (!root.isConnected) return;
      // A redraw would put the old figure back over the one that follows a slider.
      if (parentElement.host.closest("[data-previewing]")) return refreshIn(data.pause);
      setTriggerValue("refresh", Date.now());
      refreshIn(RETRY);
    });
  };
  parts.timer.cancel();
  if (isWorking) refreshIn(data.pause);
}
