/**
 * Stands in for a component's script, and fetches it. scripts.py fills in the path.
 *
 * There is no top-level `await`: WebKit fails when several importers wait on one (its bug 242740).
 */

import { appUrl } from "../../player/shared/base.js";

/** @typedef {import("../../player/shared/dom.js").Component<unknown>} Component */

const PATH = "{path}";

/** @type {((component: Component) => unknown) | undefined} */
let render;
let failures = 0;

/** @type {WeakMap<ShadowRoot, Component>} */
const latest = new WeakMap();

/**
 * One try, with a pause after a failure. A browser remembers a failed import by its address.
 * @param {ShadowRoot} parent
 */
async function load(parent) {
  try {
    const script = await import(appUrl(failures ? `${PATH}?retry=${failures}` : PATH));
    render ??= script.default;
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    console.warn(error);
    const note = parent.appendChild(document.createElement("p"));
    if (++failures > 2) note.textContent = "Waiting for the server…";
    await new Promise((resume) => setTimeout(resume, Math.min(250 * failures, 3000)));
    note.remove();
  }
}

/**
 * Streamlit cleans up after a call that newer data overtook, which must not undo the newer call.
 * @param {Component} component
 */
export default async function (component) {
  const parent = component.parentElement;
  const isLatest = () => latest.get(parent) === component;
  latest.set(parent, component);
  while (!render) {
    await load(parent);
    if (!isLatest() || !parent.isConnected) return;
  }
  const cleanUp = await render(component);
  return () => isLatest() && typeof cleanUp === "function" && cleanUp();
}
