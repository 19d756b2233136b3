/**
 * Each message to Streamlit names the page that it comes from. One that a timer sends while another
 * page is opening would cancel the switch, or blank the new page.
 */

import { holdSwitch, isSwitchHeld } from "./edits.js";

const MAYBE_MS = 5000;
const SURELY_MS = 60_000; // a link does open its page, however slow the server
const RETRY_MS = 50;
const CHECK_MS = 500;
const IDLE = "[data-test-script-state=notRunning]";

/** @typedef {{banditsSwitch?: {from: string, until: number}}} Tab */

/** Each component runs a copy of this module, so the tab's notes hang on the window. */
const tab = /** @type {Tab} */ (/** @type {unknown} */ (window));

let isRepeating = false;
let deferred = 0;

/** The visitor has done something that may open another page. */
export function expectSwitch(milliseconds = MAYBE_MS) {
  tab.banditsSwitch = { from: location.pathname, until: performance.now() + milliseconds };
}

/** @param {EventTarget} part */
function mayOpenPage(part) {
  if (part instanceof HTMLAnchorElement)
    return part.origin === location.origin && !part.download && part.pathname !== location.pathname;
  return part instanceof Element && part.matches("[data-testid=stMain] [data-testid=stButton]");
}

/** @param {MouseEvent} event */
function noteClick(event) {
  const part = event.composedPath().find(mayOpenPage);
  const isElsewhere = event.ctrlKey || event.metaKey || event.shiftKey;
  const isLink = part instanceof HTMLAnchorElement && part.target !== "_blank" && !isElsewhere;
  if (isLink) commitTyping();
  if (isLink && isSwitchHeld()) {
    event.preventDefault();
    event.stopPropagation();
    clearTimeout(deferred);
    deferred = setTimeout(() => part.click(), RETRY_MS);
    return;
  }
  if (part) expectSwitch(isLink ? SURELY_MS : MAYBE_MS);
  if (isLink && !isRepeating) repeatIfLost(part, event);
}

/** A field commits when it loses the focus, which a tap on a link does not always take. */
function commitTyping() {
  let field = document.activeElement;
  while (field?.shadowRoot?.activeElement) field = field.shadowRoot.activeElement;
  if (field instanceof HTMLElement && field.matches("input, textarea")) field.blur();
}

/**
 * On the server, a run that a switch has stopped can still put its own page back. So a link is
 * clicked once more if the app comes to rest on the old page.
 * @param {HTMLAnchorElement} link
 * @param {MouseEvent} click
 */
function repeatIfLost(link, click) {
  const expected = tab.banditsSwitch;
  const id = setInterval(() => {
    const isOver = expected !== tab.banditsSwitch || expected?.from !== location.pathname;
    // Streamlit takes over the clicks on its own links. The browser loads any other.
    if (isOver || !click.defaultPrevented || !link.isConnected) clearInterval(id);
    else if (document.querySelector(IDLE)) {
      isRepeating = true;
      link.click();
      isRepeating = false;
    }
  }, CHECK_MS);
}

/**
 * Streamlit sends from a timer of its own. A link that is clicked before that one fires must wait.
 * @param {() => void} send
 */
function sendNow(send) {
  send();
  holdSwitch(0);
}

if (!tab.banditsSwitch) {
  tab.banditsSwitch = { from: "", until: 0 };
  addEventListener("click", noteClick, { capture: true });
  addEventListener("popstate", () => expectSwitch(0)); // Back may return to the page that was left
}

function isSettled() {
  const { from = "", until = 0 } = tab.banditsSwitch ?? {};
  if (from === location.pathname && performance.now() < until) return false;
  return !document.querySelector("[data-test-script-state=running]");
}

/** A timer for messages that the visitor did not ask for. It holds them through a page switch. */
export class MessageTimer {
  #id = 0;

  /**
   * In place of any message that is still waiting.
   * @param {number} milliseconds
   * @param {() => void} send
   */
  after(milliseconds, send) {
    this.cancel();
    const attempt = () => (isSettled() ? sendNow(send) : this.after(RETRY_MS, send));
    this.#id = setTimeout(attempt, milliseconds);
  }

  cancel() {
    clearTimeout(this.#id);
  }
}
