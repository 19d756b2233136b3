/** Hold a query in the address bar, through page switches, Back and Forward. */

import { STEP, stagePosition } from "../../../player/shared/edits.js";
import { correctStreamlitsQuery, tellParent } from "../../server/frame.js";
import { withStep } from "./link.js";

const STREAMLITS_OWN = ["embed", "embed_options"];
// Safari throws after 100 changes of address in a few seconds.
const PAUSE_MS = 320;

export class AddressBar {
  query = "";
  #waiting = false;
  /** Where playback has got to, until Python's query has it. @type {number | null} */
  #played = null;

  constructor() {
    // Streamlit pushes each new page without our query, and sometimes the same page once more.
    const push = history.pushState.bind(history);
    history.pushState = (state, unused, to) => {
      const next = new URL(to ?? location.href, location.href);
      if (next.pathname !== location.pathname) push(state, unused, this.address(next));
    };
    addEventListener("popstate", () => this.#write());
    addEventListener(STEP, () => {
      const stage = stagePosition();
      if (!stage?.isPlaying && this.#played === null) return;
      this.#played = stage?.step ?? null;
      this.#write();
    });
    correctStreamlitsQuery();
    rerunOnReconnecting();
  }

  /** The query, at the step that the stage shows. */
  get current() {
    return this.#played === null || !this.query ? this.query : withStep(this.query, this.#played);
  }

  /** @param {string} query */
  hold(query) {
    if (query !== this.query && !stagePosition()?.isPlaying) this.#played = null;
    this.query = query;
    this.#write();
  }

  /** @param {URL | Location} page */
  address(page = location) {
    const kept = [...new URLSearchParams(location.search)].filter(([name]) =>
      STREAMLITS_OWN.includes(name),
    );
    const query = [this.current, String(new URLSearchParams(kept))].filter(Boolean).join("&");
    return `${page.origin}${page.pathname}${query ? `?${query}` : location.search}`;
  }

  #write() {
    if (this.#waiting || this.address() === location.href) return;
    history.replaceState(history.state, "", this.address());
    tellParent();
    this.#waiting = true;
    setTimeout(() => {
      this.#waiting = false;
      this.#write();
    }, PAUSE_MS);
  }
}

/**
 * A restarted server hears nothing from a tab until its next click, which it then loses. On
 * `popstate` Streamlit reruns the page from the address as it now stands.
 */
function rerunOnReconnecting() {
  const state = "data-test-connection-state";
  const app = document.querySelector(`[${state}]`);
  if (!app) return;
  new MutationObserver(() => {
    if (app.getAttribute(state) === "CONNECTED") dispatchEvent(new PopStateEvent("popstate"));
  }).observe(app, { attributeFilter: [state] });
}
