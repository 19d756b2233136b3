/** Keeps the address bar in step with the set-up. See bandits/ui/shell/address.py. */

import { expectSwitch } from "../../../player/shared/switching.js";
import { AddressBar } from "./bar.js";
import { focusOpenMenus } from "./menus.js";
import { keepSidebarAside } from "./phone.js";
import { shareButton } from "./share.js";
import { store, stored } from "./storage.js";

/**
 * @typedef {object} Data
 * @property {string} visit  Changes when the server starts a new session for this tab.
 * @property {number} resumed  How many `resume` events this session has taken.
 * @property {string} query
 * @property {boolean} isMissing  The server lacks the link's large problem.
 * @property {boolean} isWhole  The problem fits in the link.
 * @property {string} version  Of what the tab is to keep. See tab.py.
 * @property {string[][] | null} kept  That itself, unless it has been sent already.
 */

/**
 * What outlives the component, and the session too.
 * @typedef {object} Tab
 * @property {AddressBar} bar
 * @property {string} visit
 * @property {number} awaited  The count of `resumed` before which the server is behind the tab.
 * @property {boolean} isAhead  The tab's query is newer than the one that the session began with.
 * @property {string} version
 * @property {string[][]} kept
 */

const STORE = "unimodal-bandits-kept";

/** @returns {Tab} */
function thisTab() {
  const shared = /** @type {{banditsTab?: Tab}} */ (/** @type {unknown} */ (window));
  if (!shared.banditsTab) {
    keepSidebarAside();
    focusOpenMenus();
    expectSwitch(0); // loads the module that makes a page's links wait for what was typed
  }
  shared.banditsTab ??= {
    bar: new AddressBar(),
    visit: "",
    awaited: 0,
    isAhead: false,
    version: "",
    kept: stored(STORE) ?? [],
  };
  return shared.banditsTab;
}

/** @param {import("../../../player/shared/dom.js").Component<Data>} component */
export default function address({ data, parentElement, setTriggerValue }) {
  const tab = thisTab();
  const share =
    parentElement.querySelector(".share") ??
    parentElement.appendChild(shareButton(() => linkOfPage() ?? tab.bar.address()));
  share.toggleAttribute("hidden", !data.isWhole);

  if (data.visit !== tab.visit) {
    tab.isAhead = data.isMissing || (tab.visit !== "" && tab.bar.current !== data.query);
    tab.visit = data.visit;
    tab.awaited = data.resumed + Number(tab.isAhead || tab.kept.length > 0);
  }
  if (data.resumed < tab.awaited) {
    const query = tab.isAhead ? tab.bar.current || location.search : null;
    setTriggerValue("resume", { query, kept: tab.kept });
    return;
  }

  const isNew = tab.bar.query !== data.query;
  tab.bar.hold(data.query);
  if (isNew && data.isWhole) share.dispatchEvent(new Event("newlink"));
  if (data.version === tab.version) return;
  if (!data.kept) return setTriggerValue("ask", true);
  Object.assign(tab, { version: data.version, kept: data.kept });
  // If the storage is full, the oldest go first.
  for (let first = 0; first <= tab.kept.length; first++)
    if (store(STORE, tab.kept.slice(first))) break;
}

/** A page may have a better link to share than its own, as an open game has. */
function linkOfPage() {
  return document.querySelector("[data-share-link]")?.getAttribute("data-share-link");
}
