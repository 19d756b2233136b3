/** Draws a screen with the dashboard's own stage, sliders and formula editor. */

/** @import { Pack } from "../../player/assets/pack.js" */
/** @import { Header } from "../../player/assets/types.js" */
/** @import { Field } from "./fields.js" */

/**
 * What `Visit.screen` gives.
 * @typedef {object} Screen
 * @property {string} query
 * @property {string} lesson  Empty on Live.
 * @property {boolean} hasSideBar
 * @property {Field[][]} fields
 * @property {any} sliders
 * @property {any} formulas
 * @property {Header | null} stage  Null while its run is being played.
 * @property {boolean} showsTruth
 * @property {string | null} recording  The file of the run's frames.
 */

import { shareKeysWithSlides } from "../../player/assets/slides.js";
import { html, set } from "../../player/shared/dom.js";
import { Live } from "../../ui/live/assets/live.js";
import { default as showFormulas } from "../../ui/shell/assets/formulas.js";
import { default as showSliders } from "../../ui/shell/assets/sliders.js";
import { Fields } from "./fields.js";

const NARROW = matchMedia("(max-width: 899px)");

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

export class ScreenView {
  /** @type {Live | undefined} */
  live;
  /** @type {(() => void) | undefined} */
  removeFormulas;
  lessons = /** @type {HTMLSelectElement} */ (byId("lessons"));
  /** Whether the last screen wanted the side bar. @type {boolean | undefined} */
  hadSideBar;

  /**
   * @param {Record<string, string>} styles of each part
   * @param {(name: string, value: unknown) => void} send
   */
  constructor(styles, send) {
    this.send = send;
    this.fields = new Fields(byId("fields"), (label, value) => send("field", { label, value }));
    /** @type {Record<string, ShadowRoot>} */
    this.roots = {};
    for (const [part, style] of Object.entries(styles)) {
      this.roots[part] = byId(part).attachShadow({ mode: "open" });
      this.roots[part].append(html("style", {}, style));
    }
    byId("done").onclick = () => this.openSideBar(false);
    byId("toggle").onclick = () => {
      this.openSideBar(Boolean(byId("side").hidden));
      const liesOverStage = byId("done").clientHeight > 0;
      if (liesOverStage) this.roots.stage.querySelector("[data-panel=arms]")?.scrollIntoView();
    };
  }

  /** @param {boolean} isOpen */
  openSideBar(isOpen) {
    byId("side").hidden = !isOpen;
    set(byId("toggle"), { "aria-expanded": String(isOpen) });
  }

  /**
   * All but the stage.
   * @param {Screen} screen
   */
  showControls({ lesson, hasSideBar, fields, sliders, formulas }) {
    const { roots, send } = this;
    for (const tab of document.querySelectorAll("[data-page]")) {
      const isOpen = tab.getAttribute("data-page") === (lesson ? "learn" : "live");
      set(tab, { "aria-current": isOpen && "page" });
    }
    Object.assign(this.lessons, { hidden: !lesson, value: lesson });
    // A slide and a phone have no room to spare.
    const hasRoom = parent === window && !NARROW.matches;
    if (hasSideBar !== this.hadSideBar && hasRoom) this.openSideBar(hasSideBar);
    this.hadSideBar = hasSideBar;
    this.fields.update(fields);
    showSliders({ data: sliders, parentElement: roots.sliders, setTriggerValue: send });
    if (formulas.formulas.length) {
      const setTriggerValue = (/** @type {string} */ _, /** @type {unknown} */ edits) =>
        send("formulas", edits);
      const parentElement = roots.formulas;
      this.removeFormulas = showFormulas({ data: formulas, parentElement, setTriggerValue });
    } else {
      this.removeFormulas?.();
      this.removeFormulas = undefined;
    }
  }

  /**
   * @param {Pack} frames
   * @param {Header} stage
   * @param {boolean} showsTruth
   */
  showStage(frames, stage, showsTruth) {
    const { scene } = frames.header;
    const header = { ...stage, scene: showsTruth ? scene : { ...scene, truth: null } };
    const pack = Object.assign(Object.create(frames), { header });
    const mount = { parentElement: this.roots.stage, setTriggerValue: this.send };
    byId("waiting").hidden = true;
    if (!this.live) {
      this.live = new Live(mount, pack);
      shareKeysWithSlides(this.live.player);
    }
    this.live.update(mount, pack);
  }
}
