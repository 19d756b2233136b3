/** A player's taps, sent one at a time and in order until the server has counted each. */

/** @import { Scene } from "../../../player/assets/types.js" */

/**
 * @typedef {object} Result
 * @property {number | null} rank
 * @property {number} ranked how many players have a rank
 * @property {number} regret
 * @property {{label: string, colour: [string, string], regret: number}[]} rivals
 */

/**
 * What the server says of one player.
 * @typedef {object} PlayerState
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
 */

const POLL_MS = 1500;
const RETRY_MS = 700;
const TOO_FAST_MS = 100;

/** @param {number[]} values */
export function sum(values) {
  return values.reduce((total, value) => total + value, 0);
}

export class TapQueue {
  /** @type {number[]} */
  waiting = [];
  isOnline = true;
  wake = () => {};

  /**
   * @param {PlayerState} state
   * @param {(tap: {arm?: number, made?: number}) => Promise<Partial<PlayerState> | null>} send
   * @param {() => void} changed
   */
  constructor(state, send, changed) {
    this.state = state;
    this.send = send;
    this.changed = changed;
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

  /** Send taps as they come, and between them ask for news, until the game is over. */
  async run() {
    while (this.state.result === undefined && !this.state.refusal) {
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
    if (!answer) return RETRY_MS;
    this.state = { ...this.state, ...answer };
    const isCounted = sum(this.state.pulls) > made;
    if (arm !== undefined && isCounted) this.waiting.shift();
    this.waiting.splice(this.state.phase === "playing" ? this.state.left : 0);
    if (!this.waiting.length) return POLL_MS;
    return arm !== undefined && !isCounted ? TOO_FAST_MS : 0;
  }
}
