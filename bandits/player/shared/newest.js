/** Requests of which the newest wins: one is out at a time, and a later one replaces one that waits. */

/** @typedef {(isWanted: () => boolean) => Promise<unknown>} Request */

export class NewestRequest {
  /** @type {Request | null} */
  #waiting = null;
  #isBusy = false;
  #stops = 0;

  /** @param {Request} request `isWanted()` turns false if `stop` is called while it is out */
  async run(request) {
    this.#waiting = request;
    if (this.#isBusy) return;
    this.#isBusy = true;
    try {
      while (this.#waiting) {
        const [next, stops] = [this.#waiting, this.#stops];
        this.#waiting = null;
        await next(() => stops === this.#stops);
      }
    } finally {
      this.#isBusy = false;
    }
  }

  /** Forget the request that waits, and disown the one that is out. */
  stop() {
    this.#waiting = null;
    this.#stops++;
  }
}
