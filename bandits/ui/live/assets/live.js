/** The player inside the dashboard, with a server behind it. */

/** @import { Component } from "../../../player/shared/dom.js" */
/** @import { Edit } from "../../../player/shared/edits.js" */

import { FrameStore } from "../../../player/assets/frame_store.js";
import { Pack } from "../../../player/assets/pack.js";
import { Player } from "../../../player/assets/player.js";
import { editTarget, Outbox, PREVIEW } from "../../../player/shared/edits.js";
import { expectSwitch, MessageTimer } from "../../../player/shared/switching.js";
import { appUrl } from "../../server/base.js";
import { openExport } from "./export.js";

const REPORT_MS = 250;

/** Where the stage was when its page was left, which Python may not have heard. */
const left = { seek: "", step: 0 };

class Live {
  outbox = new Outbox();
  /** The edits that the preview shows, by what they change. @type {Map<string, Edit>} */
  edits = new Map();
  isPreviewing = false;
  isPreviewStale = false;
  reported = "";
  reportTimer = new MessageTimer();
  refreshTimer = new MessageTimer();

  /**
   * @param {Component<Uint8Array>} component
   * @param {Pack} pack
   */
  constructor(component, pack) {
    this.send = component.setTriggerValue;
    this.header = pack.header;
    this.player = new Player(this.store(pack), {
      edit: (edit) => this.send("edits", this.outbox.add(edit)),
      toggleTruth: () => this.send("truth", !this.player.picture().scene.truth),
      explainBound: this.header.card ? undefined : () => this.explainBound(),
      turn: (direction) => this.send("edits", this.outbox.add({ turn: direction })),
      pull: (arm) => this.send("edits", this.outbox.add({ pull: arm })),
      openExport: () =>
        openExport(this.player, (part, question, signal) =>
          post(`${this.header.address}/${part}`, question, signal),
        ),
      changed: () => this.reportSoon(),
    });
    const { seek } = this.header;
    this.player.mount(component.parentElement);
    this.restore(left.seek === seek.name ? left.step : seek.step);
    const listener = (/** @type {any} */ event) => this.preview(event.detail);
    const { signal } = this.player.stopped;
    window.addEventListener(PREVIEW, listener, { signal });
    window.addEventListener("bandits-play", () => this.player.playback.play(), { signal });
  }

  /**
   * Go to a step, with the view that Python holds.
   * @param {number} step
   */
  restore(step) {
    const { seek, view } = this.header;
    this.reported = JSON.stringify({ seek: seek.name, step: seek.step, view });
    this.player.changeView(view);
    this.player.playback.seek(step);
  }

  /**
   * @param {Component<Uint8Array>} component
   * @param {Pack} pack
   */
  update(component, pack) {
    const { player } = this;
    const [before, now] = [this.header, pack.header];
    this.header = now;
    this.send = component.setTriggerValue;
    this.outbox.confirm(now.lastEdit);
    player.band = now.band;
    if (now.address !== before.address || now.lastEdit !== before.lastEdit) this.dropPreview();
    if (now.address !== before.address) {
      player.playback.load(this.store(pack));
      player.releaseFocus();
    }
    if (now.seek.name !== before.seek.name) this.restore(now.seek.step);
    player.showCard(now.card);
    player.announce(now.notice);
    player.showError(now.error ?? "");
    player.draw();
    if (now.refreshMs) this.refreshIn(now.refreshMs);
    else this.refreshTimer.cancel();
  }

  /** @param {number} milliseconds */
  refreshIn(milliseconds) {
    this.refreshTimer.after(milliseconds, () => this.send("refresh", 1));
  }

  explainBound() {
    expectSwitch();
    this.send("why", true);
  }

  close() {
    Object.assign(left, { seek: this.header.seek.name, step: this.player.playback.frame.step });
    this.player.unmount();
    this.reportTimer.cancel();
    this.refreshTimer.cancel();
  }

  /** @param {Pack} pack */
  store(pack) {
    return new FrameStore(pack, async (steps) => {
      const answer = await ask(`${pack.header.address}/frames`, { steps });
      // The server has dropped this run, and a rerun will bring it back.
      if (answer === "nothing" && pack.header.address === this.header.address) this.refreshIn(0);
      return answer instanceof Pack ? answer : null;
    });
  }

  reportSoon() {
    this.reportTimer.after(REPORT_MS, () => {
      const { playback, view } = this.player;
      const moved = { seek: this.header.seek.name, step: Math.floor(playback.position), view };
      if (playback.playing || JSON.stringify(moved) === this.reported) return;
      this.reported = JSON.stringify(moved);
      this.send("moved", moved);
    });
  }

  /**
   * Show the present step under a change that is still being made. The newest change wins.
   * @param {Edit | null} edit
   */
  async preview(edit) {
    const { player } = this;
    if (!edit) {
      this.dropPreview();
      player.draw();
      return;
    }
    this.edits.set(editTarget(edit), edit);
    this.isPreviewStale = true;
    if (this.isPreviewing) return;
    this.isPreviewing = true;
    while (this.isPreviewStale && this.edits.size) {
      this.isPreviewStale = false;
      const { edits } = this;
      const asked = { edits: [...edits.values()], step: player.picture().frame.step };
      const answer = await ask(`${this.header.address}/preview`, asked);
      if (!(answer instanceof Pack) || edits !== this.edits) continue;
      const { scene } = answer.header;
      player.preview = { scene, frame: answer.frame(0, scene.order) };
      player.playback.held = true;
      player.draw();
    }
    this.isPreviewing = false;
  }

  dropPreview() {
    this.edits = new Map();
    this.player.preview = null;
    this.player.playback.held = false;
  }
}

/**
 * @param {string} address
 * @param {object} question
 * @returns {Promise<Pack | "nothing" | "unreachable">}
 */
async function ask(address, question) {
  try {
    const response = await post(address, question);
    if (response.status === 204) return "nothing";
    return response.ok ? new Pack(new Uint8Array(await response.arrayBuffer())) : "unreachable";
  } catch {
    return "unreachable";
  }
}

/**
 * @param {string} address
 * @param {object} question
 * @param {AbortSignal} [signal]
 */
function post(address, question, signal) {
  return fetch(appUrl(address), { method: "POST", body: JSON.stringify(question), signal });
}

/** @type {WeakMap<ShadowRoot, Live>} */
const mounted = new WeakMap();

/** @param {Component<Uint8Array>} component */
export default function (component) {
  const { parentElement } = component;
  const pack = new Pack(component.data);
  const live = mounted.get(parentElement) ?? new Live(component, pack);
  mounted.set(parentElement, live);
  live.update(component, pack);
  return () => {
    mounted.delete(parentElement);
    live.close();
  };
}
