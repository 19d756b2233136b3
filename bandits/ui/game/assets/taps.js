/** A player's taps, sent one at a time and in order until the server has counted each. */

/** @import { Scene } from "../../../player/assets/types.js" */

/**
 * @typedef {object} Result
 * @property {number} rank
 * @property {number} ranked how many players have a rank
 * @property {number} missed how many pulls fewer than the most that anyone made
 * @property {number} regret
 * @property {{label: string, colour: [string, string], regret: number}[]} rivals
 */

/**
 * What the server says of one player.
 * @typedef {object} PlayerState
 * @property {number} round
 * @property {"waiting" | "playing" | "revealed"} phase
 * @property {string} nickname
 * @property {number} left
 * @property {number[]} pulls
 * @property {number[]} sums
 * @property {number} last the arm just pulled, or −1
 * @property {number} reward
 * @property {Scene} scene
 * @property {Result | null} [result] at the end; null for a player who never pulled
 * @property {string} [refusal] why the game cannot go on
 * @property {boolean} [isOutdated] whether the teacher has opened another round
 */

/**
 * Taps that wait, as a phone keeps them through a reload.
 * @typedef {object} SavedTaps
 * @property {number} round
 * @property {number} made the player's pulls before the first of them
 * @property {number[]} arms
 */

const POLL_MS = 1500;
const POLL_AFTER_RESULT_MS = 3000;
const RETRY_MS = 700;
const TOO_FAST_MS = 100;

/** @param {number[]} values */
export function sum(values) {
  return values.reduce((total, value) => total + value, 0);
}

export class TapQueue {
  isOnline = true;
  wake = () => {};

  /**
   * @param {PlayerState} state
   * @param {(tap: {arm?: number, made?: number}) => Promise<Partial<PlayerState> | null>} send
   * @param {() => void} changed
   * @param {SavedTaps} [saved]
   */
  constructor(state, send, changed, saved) {
    this.state = state;
    this.send = send;
    this.changed = changed;
    // The server may have counted some whose answers never came.
    const isOn = saved?.round === state.round && state.phase === "playing";
    this.waiting = saved && isOn ? saved.arms.slice(sum(state.pulls) - saved.made) : [];
  }

  /** @returns {SavedTaps} */
  get saved() {
    return { round: this.state.round, made: sum(this.state.pulls), arms: this.waiting };
  }

  get canTap() {
    return this.state.phase === "playing" && this.waiting.length < this.state.left;
  }

  /** @param {number} arm */
  tap(arm) {
    if (!this.canTap) return;
    this.waiting.push(arm);
    this.wake();
    this.changed();
  }

  /** Send taps as they come, and between them ask for news, until the round is gone. */
  async run() {
    while (!this.state.isOutdated && !this.state.refusal) {
      const pause = await this.exchange();
      this.changed();
      if (!pause) continue;
      await new Promise((resume) => {
        const timer = setTimeout(resume, pause);
        this.wake = () => resume(clearTimeout(timer));
      });
    }
  }

  /** One request. It gives the milliseconds to wait before the next. */
  async exchange() {
    const [arm] = this.waiting;
    const made = sum(this.state.pulls);
    const answer = await this.send(arm === undefined ? {} : { arm, made });
    this.isOnline = answer !== null;
    const isOver = this.state.result !== undefined;
    if (!answer) return isOver ? POLL_AFTER_RESULT_MS : RETRY_MS;
    this.state = { ...this.state, ...answer };
    if (answer.isOutdated) return 0;
    const counted = sum(this.state.pulls) - made; // several, if another tab had the same taps
    if (arm !== undefined) this.waiting.splice(0, counted);
    this.waiting.splice(this.state.phase === "playing" ? this.state.left : 0);
    if (!this.waiting.length) return isOver ? POLL_AFTER_RESULT_MS : POLL_MS;
    return arm !== undefined && !counted ? TOO_FAST_MS : 0;
  }
}
