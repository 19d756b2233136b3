/** Keeps the address bar in step with the set-up. See bandits/ui/shell/address.py. */

import { AddressBar } from "./bar.js";
import { keepSidebarAside } from "./phone.js";
import { shareButton } from "./share.js";

/**
 * @typedef {object} Data
 * @property {string} visit  Changes when the server starts a new session for this tab.
 * @property {number} resumed  How many `resume` events this session has taken.
 * @property {string} query
 * @property {string | null} missing  The digest of a large problem that the server lacks.
 * @property {string | null} large  The problem's digest, if it is too large for the link.
 * @property {Record<string, string> | null} packed  That problem, while we are asking for it.
 */

/**
 * What outlives the component, and the session too.
 * @typedef {object} Tab
 * @property {AddressBar} bar
 * @property {string} visit
 * @property {number} awaited  The count of `resumed` before which the server is behind the tab.
 * @property {{mark: string, packed: Record<string, string>} | null} held
 */

const STORE = "unimodal-bandits-problem";

/** @returns {Tab} */
function thisTab() {
  const shared = /** @type {{banditsTab?: Tab}} */ (/** @type {unknown} */ (window));
  if (!shared.banditsTab) keepSidebarAside();
  shared.banditsTab ??= { bar: new AddressBar(), visit: "", awaited: 0, held: stored() };
  return shared.banditsTab;
}

function stored() {
  try {
    return JSON.parse(sessionStorage.getItem(STORE) ?? "null");
  } catch {
    return null;
  }
}

/** @param {Tab["held"]} held */
function store(held) {
  try {
    sessionStorage.setItem(STORE, JSON.stringify(held));
  } catch {
    // Storage is off or full. A reload will say that the problem was too large for the link.
  }
}

/** @param {import("../../../player/shared/dom.js").Component<Data>} component */
export default function address({ data, parentElement, setTriggerValue }) {
  const tab = thisTab();
  const share =
    parentElement.querySelector(".share") ??
    parentElement.appendChild(shareButton(() => tab.bar.address()));
  share.toggleAttribute("hidden", data.large !== null);

  if (data.visit !== tab.visit) {
    const behind = data.missing !== null || (tab.visit !== "" && tab.bar.query !== data.query);
    tab.visit = data.visit;
    tab.awaited = data.resumed + Number(behind);
  }
  if (data.resumed < tab.awaited) {
    const query = tab.bar.query || location.search;
    const held = new URLSearchParams(query).get("large") === tab.held?.mark ? tab.held : null;
    setTriggerValue("resume", { query, packed: held?.packed ?? null });
    return;
  }

  const isNew = tab.bar.query !== data.query;
  tab.bar.hold(data.query);
  if (isNew && data.large === null) share.dispatchEvent(new Event("newlink"));
  if (data.large === null) return;
  if (data.packed) {
    tab.held = { mark: data.large, packed: data.packed };
    store(tab.held);
    setTriggerValue("ask", false);
  } else if (tab.held?.mark !== data.large) {
    setTriggerValue("ask", true);
  }
}
