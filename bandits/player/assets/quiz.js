/** Predict: the class picks an arm before the choice is revealed. */

/** @import { Frame, Picture, Scene } from "./types.js" */
/** @typedef {{scene: Scene, frame: Frame}} Question */

import { html } from "../shared/dom.js";
import { clip } from "../shared/format.js";

const TIED = 2; // a role in a frame

export class Quiz {
  /** The question whose answer is on show. */
  revealed = "";
  guess = -1;
  isRepeat = false;

  /** @param {{right: number, asked: number, seen: string[]} | null} [saved] from `toJSON` */
  constructor(saved) {
    this.right = saved?.right ?? 0;
    this.asked = saved?.asked ?? 0;
    /** The questions whose answers have been shown. */
    this.seen = new Set(saved?.seen);
  }

  toJSON() {
    return { right: this.right, asked: this.asked, seen: [...this.seen] };
  }

  /** @param {Question} question */
  isRevealed(question) {
    return this.revealed === keyOf(question);
  }

  /**
   * Only the first answer to a question counts.
   * @param {Question} question
   * @param {number} guess −1 to reveal the answer without a guess
   */
  answer(question, guess) {
    this.revealed = keyOf(question);
    this.guess = guess;
    this.isRepeat = this.seen.has(this.revealed);
    this.seen.add(this.revealed);
    if (guess < 0 || this.isRepeat) return;
    this.asked += 1;
    this.right += Number(isRight(question.frame, guess));
  }

  get score() {
    return `Score: ${this.right} of ${this.asked} right`;
  }

  /**
   * @param {Picture} picture
   * @param {(Node | string)[]} sentence
   * @returns {(Node | string)[]}
   */
  frameSentence(picture, sentence) {
    const { scene, frame, phase } = picture;
    if (phase !== "choice") {
      return [
        ...sentence,
        " ",
        html("b", {}, "Which arm is next?"),
        " Pick one, or step forward for the answer.",
      ];
    }
    if (this.guess < 0 || !this.isRevealed(picture)) return sentence;
    const hit = isRight(frame, this.guess);
    const tie = hit && this.guess !== frame.chosen ? ", on a tie" : "";
    const verdict = hit ? `✓ Right${tie}` : `✗ Not arm ${clip(scene.names[this.guess], 24)}`;
    const text = `${verdict}${this.isRepeat ? " (not counted again)" : ""}.`;
    return [html("b", { class: hit ? "right" : "wrong" }, text), " ", ...sentence];
  }
}

/**
 * Another luck, algorithm or past makes another question. A rival or a hidden truth does not.
 * @param {Question} question
 */
function keyOf({ scene, frame }) {
  const { step, leader, chosen, pulls } = frame;
  return JSON.stringify([scene.luck, scene.algorithm, step, leader, chosen, pulls]);
}

/**
 * Nobody can tell which of the tied arms luck will pick.
 * @param {Frame} frame
 * @param {number} guess
 */
function isRight({ arms, chosen, role }, guess) {
  return guess === chosen || role[arms.indexOf(guess)] === TIED;
}
