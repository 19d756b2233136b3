/** The frames at hand. They are fetched ahead of need, so that a step never waits. */

/** @import { Pack } from "./pack.js" */
/** @import { Frame, Scene } from "./types.js" */
/** @typedef {(steps: number[]) => Promise<Pack | null>} Fetch */

import { NewestRequest } from "../shared/newest.js";

const MOST_BYTES = 24e6;
const RETRY_MS = 1000;

export class FrameStore {
  /**
   * @param {Pack} first spans the run, from step 0 to the horizon, and is never dropped
   * @param {Fetch | null} fetch null where there is no server
   */
  constructor(first, fetch) {
    this.packs = [first];
    this.fetch = fetch;
    /** @type {Scene} */
    this.scene = first.header.scene;
    /** How many frames one request should ask for. */
    this.batch = first.header.batch ?? 0;
    this.requests = new NewestRequest();
    this.onArrival = () => {};
  }

  /** @param {number} step */
  has(step) {
    return this.packs.some((pack) => pack.steps[pack.rowAt(step)] === step);
  }

  /**
   * The frame of this step, or else the last one held before it.
   * @param {number} step
   * @returns {Frame}
   */
  atOrBefore(step) {
    let [best, bestRow] = [this.packs[0], this.packs[0].rowAt(step)];
    for (const pack of this.packs) {
      const row = pack.rowAt(step);
      if (pack.steps[row] > best.steps[bestRow]) [best, bestRow] = [pack, row];
    }
    return best.frame(bestRow, this.scene.order);
  }

  /**
   * The first step held that is at or after this one.
   * @param {number} step
   */
  stepAtOrAfter(step) {
    return Math.min(...this.packs.map((pack) => pack.steps[pack.rowAt(step - 1) + 1] ?? Infinity));
  }

  /**
   * Hold the steps on both sides of this one.
   * @param {number} step
   */
  prefetchAround(step) {
    const reach = Math.floor(this.batch / 2);
    this.request(() => {
      const isReady = this.missing(step - (reach >> 1), step + (reach >> 1)).length === 0;
      return isReady ? [] : this.missing(step - reach, step + reach);
    });
  }

  /**
   * @param {number} from
   * @param {number} to
   */
  missing(from, to) {
    const steps = [];
    for (let step = Math.max(from, 0); step <= Math.min(to, this.scene.lastStep); step++) {
      if (!this.has(step)) steps.push(step);
    }
    return steps;
  }

  /**
   * Fetch some steps, unless a newer request comes while this one waits.
   * @param {() => number[]} needed asked when its turn comes
   */
  request(needed) {
    return this.requests.run(async () => {
      const steps = this.fetch ? needed() : [];
      if (steps.length === 0) return;
      const pack = await this.fetch?.(steps);
      if (pack) this.keep(pack);
      else await new Promise((resume) => setTimeout(resume, RETRY_MS));
      this.onArrival();
    });
  }

  /** @param {Pack} pack */
  keep(pack) {
    this.packs.push(pack);
    const bytes = () => this.packs.reduce((sum, held) => sum + held.bytes, 0);
    while (this.packs.length > 3 && (this.packs.length > 12 || bytes() > MOST_BYTES)) {
      this.packs.splice(1, 1);
    }
  }
}
