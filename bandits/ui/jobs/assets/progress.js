/** How far some work has got, with Stop. It also asks for news, as fast as the page can draw it. */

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
  const home = /** @type {ShadowRoot & {parts?: ReturnType<typeof build>}} */ (parentElement);
  home.parts ??= build(parentElement);
  const parts = home.parts;
  const { root, bar, text, button } = parts;
  const isWorking = data.state === "working";
  set(root, { "data-work": data.state });
  set(bar, { value: data.fraction, hidden: !isWorking });
  set(button, { hidden: data.state === "done", class: isWorking ? null : "primary" });
  write(text, data.text);
  write(button, isWorking ? "Stop" : data.fraction > 0 ? "Go on" : "Run");
  button.onclick = () => setTriggerValue(isWorking ? "stop" : "start", Date.now());

  /** @param {number} delay */
  const askIn = (delay) => {
    parts.timer.after(delay, () => {
      if (!root.isConnected) return;
      setTriggerValue("news", Date.now());
      askIn(RETRY);
    });
  };
  parts.timer.cancel();
  if (isWorking) askIn(data.pause);
}
