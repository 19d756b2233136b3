/** Keeps a figure up with a slider: quick answers while it moves, and sharper ones while it rests. */

import { NewestRequest } from "../../../player/shared/newest.js";

/** @import { Edit } from "../../../player/shared/edits.js" */

/**
 * @template Figure
 * @typedef {{figure: Figure, isLast: boolean}} Answer
 */

const REST_MS = 150;

/** @template Figure */
export class Follower {
  /** @type {Edit | null} */
  #edit = null;
  #quick = new NewestRequest();

  /**
   * @param {(edit: Edit, round: number) => Promise<Answer<Figure> | null>} ask
   * @param {(figure: Figure) => void} show
   */
  constructor(ask, show) {
    this.ask = ask;
    this.show = show;
  }

  /**
   * One quick request is out at a time, and the moves made meanwhile are skipped but for the last.
   * @param {Edit} edit
   */
  move(edit) {
    this.#edit = edit;
    this.#quick.run(async (isWanted) => {
      const answer = await this.ask(edit, 0);
      if (!answer || !isWanted()) return;
      this.show(answer.figure);
      if (!answer.isLast) setTimeout(() => this.#sharpen(edit, 1), REST_MS);
    });
  }

  /** Answers that are still on their way will not be shown. */
  stop() {
    this.#edit = null;
    this.#quick.stop();
  }

  /**
   * @param {Edit} edit
   * @param {number} round
   */
  async #sharpen(edit, round) {
    const answer = this.#edit === edit ? await this.ask(edit, round) : null;
    if (!answer || this.#edit !== edit) return;
    this.show(answer.figure);
    if (!answer.isLast) this.#sharpen(edit, round + 1);
  }
}
