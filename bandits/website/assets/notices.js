/** What floats over the stage, in Present too: a notice, and a long run's progress with Stop. */

/** @typedef {{text: string, offer?: [string, string, unknown] | null}} Notice  With a button's event. */

import { html, write } from "../../player/shared/dom.js";
import { showInPresent } from "../../ui/shell/assets/in_present.js";

const NOTICE_MS = 8000; // or twice that, with a button
const QUIET_MS = 600; // a shorter wait needs no bar

export class Notices {
  notice = html("div", { role: "status" });
  bar = html("progress", { "aria-label": "Progress" });
  label = html("span");
  stop = html("button", {}, "Stop");
  progress = html("div", { hidden: true }, this.label, this.bar, this.stop);
  timer = 0;
  since = 0;

  /**
   * @param {ShadowRoot} root
   * @param {(name: string, value: unknown) => void} send
   */
  constructor(root, send) {
    this.send = send;
    this.stop.onclick = () => send("stop", null);
    const element = html("div", { class: "notices", "data-no-terms": true });
    element.append(this.notice, this.progress);
    showInPresent(root.appendChild(element), root);
  }

  /** @param {Notice | null} notice */
  show(notice) {
    clearTimeout(this.timer);
    this.notice.replaceChildren();
    if (!notice) return;
    const close = html("button", { "aria-label": "Close the notice" }, "×");
    close.onclick = () => this.show(null);
    this.notice.append(html("span", {}, notice.text), close);
    if (notice.offer) {
      const [label, name, value] = notice.offer;
      const button = html("button", { class: "primary" }, label);
      button.onclick = () => {
        this.show(null);
        this.send(name, value);
      };
      close.before(button);
    }
    this.timer = setTimeout(() => this.show(null), NOTICE_MS * (notice.offer ? 2 : 1));
  }

  /** @param {number | null} share done, or null once nothing is playing */
  showProgress(share, text = "") {
    this.since = share === null ? 0 : this.since || performance.now();
    this.progress.hidden = share === null || performance.now() - this.since < QUIET_MS;
    this.bar.value = share ?? 0;
    write(this.label, text);
  }
}
