/** Which step is on show, and how it moves: playing, stepping and seeking. */

/** @import { FrameStore } from "./frame_store.js" */
/** @import { Phase } from "./types.js" */

import { clamp } from "../shared/format.js";
import { AUTO, Pace, PHASE_SECONDS, SLOW_MOTION } from "./pace.js";

const SECONDS_AHEAD = 2;

/** @type {Phase[]} A frame opens on the reward that made it. */
const PHASES = ["reward", "leader", "scores", "choice"];

export class Playback {
  /**
   * @param {FrameStore} store
   * @param {() => void} onMove
   */
  constructor(store, onMove) {
    this.store = store;
    this.onMove = onMove;
    this.pace = new Pace(store.scene.horizon, store.scene.names.length);
    this.speed = AUTO;
    this.playing = false;
    /** While a mean is being dragged, time stands still. */
    this.held = false;
    /** A run that is only glanced at, between two moves of a slider, needs no more frames. */
    this.isUsed = false;
    /** The step wanted. While playing it has a fraction, and the frame may lag behind it. */
    this.position = 0;
    this.frame = store.atOrBefore(0);
    /** @type {Phase} */
    this.phase = "choice";
    this.phaseSeconds = 0;
    this.lastTick = 0;
    this.lastPlan = 0;
    this.request = 0;
  }

  /** The step on show, or while paused the one that is on its way. */
  get step() {
    return this.playing ? this.frame.step : this.position;
  }

  /**
   * Show another run at the same step.
   * @param {FrameStore} store
   */
  load(store) {
    this.store.onArrival = () => {};
    this.store = store;
    this.pace = new Pace(store.scene.horizon, store.scene.names.length);
    this.position = Math.min(this.position, store.scene.lastStep);
    this.lastPlan = 0;
    this.isUsed = this.playing;
    store.onArrival = () => this.playing || this.showPosition();
    this.frame = store.atOrBefore(this.position);
    if (!this.playing) this.showPosition();
  }

  play() {
    if (this.playing || this.store.scene.isManual) return;
    if (this.position >= this.store.scene.horizon) this.seek(0);
    this.playing = true;
    this.isUsed = true;
    this.phaseSeconds = PHASE_SECONDS * 0.7;
    this.lastTick = performance.now();
    this.lastPlan = 0;
    this.request = requestAnimationFrame(() => this.tick());
    this.onMove();
  }

  pause() {
    if (!this.playing) return;
    cancelAnimationFrame(this.request);
    this.playing = false;
    this.position = this.frame.step;
    this.showPosition();
  }

  /**
   * Pause at a step. With no server, take the nearest one held in the direction of travel.
   * @param {number} step
   */
  seek(step) {
    this.pause();
    const { store } = this;
    let wanted = clamp(Math.round(step), 0, store.scene.lastStep);
    if (!store.fetch) {
      wanted = wanted > this.position ? store.stepAtOrAfter(wanted) : store.atOrBefore(wanted).step;
    }
    this.position = wanted;
    this.isUsed = true;
    this.phase = "choice";
    this.showPosition();
  }

  /** @param {number} steps */
  move(steps) {
    this.pause();
    this.seek(this.position + steps);
  }

  /** Show the wanted step. If it is on its way, show the closest there is until it comes. */
  showPosition() {
    const held = this.store.atOrBefore(this.position);
    const distance = (/** @type {number} */ step) => Math.abs(step - this.position);
    if (distance(held.step) <= distance(this.frame.step)) this.frame = held;
    if (this.isUsed || held.step !== this.position) this.store.prefetchAround(this.position);
    this.onMove();
  }

  tick() {
    const now = performance.now();
    // A stall or a hidden tab must not skip the story ahead.
    const seconds = this.held ? 0 : Math.min((now - this.lastTick) / 1000, 0.25);
    this.lastTick = now;
    const before = [this.frame, this.phase];
    if (this.speed === SLOW_MOTION) {
      this.advancePhase(seconds);
    } else {
      this.phase = "choice";
      this.position = this.pace.after(this.speed, this.position, seconds);
    }
    if (Math.floor(this.position) !== this.frame.step) {
      const held = this.store.atOrBefore(this.position);
      if (held.step > this.frame.step) this.frame = held;
    }
    if (now - this.lastPlan > 400) {
      this.lastPlan = now;
      this.store.request(() => this.plan());
    }
    this.request = requestAnimationFrame(() => this.tick());
    if (this.frame.step === this.store.scene.horizon && this.phase === "choice") this.pause();
    else if (before[0] !== this.frame || before[1] !== this.phase) this.onMove();
  }

  /**
   * Slow motion: one pull, phase by phase.
   * @param {number} seconds
   */
  advancePhase(seconds) {
    this.position = Math.floor(this.position);
    this.phaseSeconds += seconds;
    if (this.phaseSeconds < PHASE_SECONDS) return;
    this.phaseSeconds = 0;
    if (this.phase === "choice") {
      this.position = Math.min(this.position + 1, this.store.scene.horizon);
      this.phase = "reward";
    } else {
      const isSimple = this.frame.leader < 0 || this.frame.chosen < 0;
      this.phase = isSimple ? "choice" : PHASES[PHASES.indexOf(this.phase) + 1];
    }
  }

  /** The steps that the next moments of playback will show, if they are not yet held. */
  plan() {
    const { store, pace, speed } = this;
    const start = Math.floor(this.position);
    if (pace.rate(speed, start) * SECONDS_AHEAD * 2 < store.batch) {
      const isReady = store.missing(start, start + (store.batch >> 1)).length === 0;
      return isReady ? [] : store.missing(start, start + store.batch);
    }
    const steps = [];
    let position = this.position;
    for (let frame = 0; frame < SECONDS_AHEAD * 30; frame++) {
      position = pace.after(speed, position, 1 / 60);
      steps.push(Math.floor(position));
    }
    return steps.filter((step) => !store.has(step));
  }
}
