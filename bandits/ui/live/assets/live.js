/** The player with Python behind it, on a server or in a worker. */

/** @import { Host } from "../../../player/assets/player.js" */
/** @import { Header } from "../../../player/assets/types.js" */
/** @import { Component } from "../../../player/shared/dom.js" */
/** @import { Edit } from "../../../player/shared/edits.js" */
/** @typedef {Omit<Component<unknown>, "data">} Mount */

import { FrameStore } from "../../../player/assets/frame_store.js";
import { Pack } from "../../../player/assets/pack.js";
import { Player } from "../../../player/assets/player.js";
import { Quiz } from "../../../player/assets/quiz.js";
import { announceStep, editTarget, Outbox, PREVIEW } from "../../../player/shared/edits.js";
import { NewestRequest } from "../../../player/shared/newest.js";
import { request } from "../../../player/shared/request.js";
import { MessageTimer } from "../../../player/shared/switching.js";
import { store, stored } from "../../shell/assets/storage.js";

const REPORT_MS = 250;

/** Where the stage was when its page was left, which Python may not have heard. */
const left = { seek: "", step: 0 };

export class Live {
  outbox = new Outbox();
  /** The edits that the preview shows, by what they change. @type {Map<string, Edit>} */
  edits = new Map();
  previews = new NewestRequest();
  reported = "";
  reportTimer = new MessageTimer();
  refreshTimer = new MessageTimer();

  /**
   * Call `update` next, and again whenever Python has sent new data.
   * @param {Mount} component
   * @param {Pack} pack
   * @param {Host} actions what else the page can do for the player
   */
  constructor(component, pack, actions = {}) {
    this.component = component;
    /** @type {Header} */
    this.header = pack.header;
    this.player = new Player(this.store(pack), {
      edit: (edit) => this.send("edits", this.outbox.add(edit)),
      toggleTruth: () => this.send("truth", !this.player.picture().scene.truth),
      turn: (direction) => this.send("edits", this.outbox.add({ turn: direction })),
      pull: (arm) => this.send("edits", this.outbox.add({ pull: arm })),
      changed: () => this.noteMove(),
      ...actions,
    });
    const { seek, card } = this.header;
    this.scoreName = `unimodal-bandits-score-${card ? "learn" : "live"}`;
    this.player.quiz = new Quiz(stored(this.scoreName));
    this.player.mount(component.parentElement);
    this.restore(left.seek === seek.name ? left.step : seek.step);
    const listener = (/** @type {any} */ event) => this.preview(event.detail);
    const { signal } = this.player.stopped;
    window.addEventListener(PREVIEW, listener, { signal });
    window.addEventListener("bandits-play", () => this.player.playback.play(), { signal });
    window.addEventListener("pagehide", () => this.saveScore(), { signal });
  }

  saveScore() {
    store(this.scoreName, this.player.quiz);
  }

  /**
   * A message replaces one that Streamlit has not yet taken, so each carries the waiting edits.
   * @param {string} event
   * @param {unknown} value
   */
  send(event, value) {
    const { waiting } = this.outbox;
    if (event !== "edits" && waiting.length) this.component.setTriggerValue("edits", waiting);
    this.component.setTriggerValue(event, value);
  }

  /**
   * Go to a step, with the view that Python holds.
   * @param {number} step
   */
  restore(step) {
    this.player.changeView(this.header.view);
    this.player.playback.seek(step);
    this.reportWhatDiffers();
  }

  /** Tell Python the step and the view, if it holds others: an edit can replace that message. */
  reportWhatDiffers() {
    const { seek, view } = this.header;
    this.reported = JSON.stringify({ seek: seek.name, step: seek.step, view });
    this.noteMove();
  }

  /**
   * @param {Mount} component
   * @param {Pack} pack
   */
  update(component, pack) {
    const { player } = this;
    /** @type {Header[]} */
    const [before, now] = [this.header, pack.header];
    this.header = now;
    this.component = component;
    this.outbox.confirm(now.lastEdit ?? 0);
    player.band = now.band ?? null;
    const isNewRun = now.address
      ? now.address !== before.address
      : pack !== player.playback.store.packs[0];
    if (isNewRun || now.lastEdit !== before.lastEdit) this.dropPreview();
    if (isNewRun) {
      player.playback.load(this.store(pack));
      player.releaseFocus();
    }
    if (now.seek.name !== before.seek.name) this.restore(now.seek.step);
    else if (now.lastEdit !== before.lastEdit) this.reportWhatDiffers();
    player.showCard(now.card ?? null);
    player.announce(now.notice ?? "");
    player.showError(now.error ?? "");
    player.draw();
    if (now.refreshMs) this.refreshIn(now.refreshMs);
    else this.refreshTimer.cancel();
  }

  /** @param {number} milliseconds */
  refreshIn(milliseconds) {
    this.refreshTimer.after(milliseconds, () => this.send("refresh", 1));
  }

  close() {
    Object.assign(left, { seek: this.header.seek.name, step: this.player.playback.step });
    this.saveScore();
    this.player.unmount();
    this.dropPreview();
    this.reportTimer.cancel();
    this.refreshTimer.cancel();
    announceStep(null);
  }

  /** @param {Pack} pack */
  store(pack) {
    const { address } = pack.header;
    const fetch = async (/** @type {number[]} */ steps) => {
      const answer = await ask(`${address}/frames`, { steps });
      // The server has dropped this run, and a rerun will bring it back.
      if (answer === "nothing" && address === this.header.address) this.refreshIn(0);
      return answer instanceof Pack ? answer : null;
    };
    return new FrameStore(pack, address ? fetch : null);
  }

  /** The page's other parts hear of every step, and Python of a pause. */
  noteMove() {
    const { playback } = this.player;
    announceStep(playback.step, playback.playing);
    this.reportTimer.after(REPORT_MS, () => {
      const moved = { seek: this.header.seek.name, step: playback.step, view: this.player.view };
      if (playback.playing || JSON.stringify(moved) === this.reported) return;
      this.reported = JSON.stringify(moved);
      this.send("moved", moved);
    });
  }

  /**
   * Show the present step under a change that is still being made.
   * @param {Edit | null} edit
   */
  preview(edit) {
    const { player } = this;
    if (!edit || !this.header.address) {
      this.dropPreview();
      player.draw();
      return;
    }
    this.edits.set(editTarget(edit), edit);
    this.previews.run(async (isWanted) => {
      const asked = { edits: [...this.edits.values()], step: player.playback.step };
      const answer = await ask(`${this.header.address}/preview`, asked);
      if (!(answer instanceof Pack) || !isWanted()) return;
      const { scene } = answer.header;
      player.preview = { scene, frame: answer.frame(0, scene.order) };
      player.playback.held = true;
      player.draw();
    });
  }

  dropPreview() {
    this.edits.clear();
    this.previews.stop();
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
    const response = await request(address, question);
    if (response.status === 204) return "nothing";
    return response.ok ? new Pack(new Uint8Array(await response.arrayBuffer())) : "unreachable";
  } catch {
    return "unreachable";
  }
}
