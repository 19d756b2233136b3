/** How fast the run plays. */

export const AUTO = "auto";
export const SLOW_MOTION = "slow";
export const PHASE_SECONDS = 1.3;

const STORY_SECONDS = 60;
const FASTEST_SECONDS = 4;

export class Pace {
  /**
   * @param {number} horizon
   * @param {number} arms
   */
  constructor(horizon, arms) {
    this.horizon = horizon;
    // Auto plays start + growth × t pulls a second, with the growth that ends the run on time.
    this.start = Math.max(1.5, arms / 6);
    let [low, high] = [1e-6, 1];
    for (let round = 0; round < 40; round++) {
      const growth = (low + high) / 2;
      if ((this.start * Math.expm1(growth * STORY_SECONDS)) / growth > horizon) high = growth;
      else low = growth;
    }
    this.growth = low;
    const rates = [1, 3, 10, 100, 1000, 10_000].filter(
      (rate) => rate === 1 || rate < horizon / FASTEST_SECONDS,
    );
    /** From the slowest to the fastest, each with its name. Auto has no fixed place among them. */
    this.speeds = new Map([
      [SLOW_MOTION, "Slow motion"],
      ...rates.map((rate) => /** @type {const} */ ([String(rate), describe(rate)])),
      ["fastest", `All in ${FASTEST_SECONDS} s`],
    ]);
  }

  /**
   * Pulls a second.
   * @param {string} speed
   * @param {number} step
   */
  rate(speed, step) {
    if (speed === AUTO) return this.start + this.growth * step;
    if (speed === SLOW_MOTION) return 1 / (4 * PHASE_SECONDS);
    return speed === "fastest" ? Math.max(this.horizon / FASTEST_SECONDS, 1.1) : Number(speed);
  }

  /**
   * Where playback is, a short time later.
   * @param {string} speed
   * @param {number} position
   * @param {number} seconds
   */
  after(speed, position, seconds) {
    return Math.min(position + this.rate(speed, position) * seconds, this.horizon);
  }

  /**
   * The next speed up or down from the present rate.
   * @param {string} speed
   * @param {number} step
   * @param {number} direction 1 or −1
   */
  shifted(speed, step, direction) {
    const speeds = [...this.speeds.keys()];
    if (direction < 0) speeds.reverse();
    const now = this.rate(speed, step);
    return speeds.find((other) => (this.rate(other, step) - now) * direction > 0) ?? speed;
  }
}

/** @param {number} rate */
function describe(rate) {
  return rate === 1 ? "1 pull/s" : `${rate.toLocaleString("en-US")} pulls/s`;
}

/**
 * So many steps over a span. A short span is always played evenly, a pull at a time.
 * @param {number} from
 * @param {number} to
 * @param {number} length
 * @param {boolean} speedsUp
 */
export function spreadSteps(from, to, length, speedsUp) {
  return Array.from({ length }, (_, place) => {
    if (to - from < length) return from + Math.floor(((to - from + 1) * place) / length);
    const share = place / (length - 1);
    const step = speedsUp
      ? (from + 5) * ((to + 5) / (from + 5)) ** share - 5
      : from + (to - from) * share;
    return Math.round(step);
  });
}
