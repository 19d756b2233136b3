/** Keeps a figure up with a slider: quick answers while it moves, and sharper ones while it rests. */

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
  #drag = 0;
  #isAsking = false;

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
  async move(edit) {
    this.#edit = edit;
    if (this.#isAsking) return;
    this.#isAsking = true;
    const drag = this.#drag;
    const answer = await this.ask(edit, 0);
    this.#isAsking = false;
    if (answer && drag === this.#drag) this.show(answer.figure);
    if (this.#edit === edit) {
      if (answer && !answer.isLast) setTimeout(() => this.#sharpen(edit, 1), REST_MS);
    } else if (this.#edit) this.move(this.#edit);
  }

  /** Answers that are still on their way will not be shown. */
  stop() {
    this.#edit = null;
    this.#drag++;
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
