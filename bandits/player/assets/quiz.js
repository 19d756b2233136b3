/** Predict: the class picks an arm before the choice is revealed. */

/** @import { Picture } from "./types.js" */

import { html } from "../shared/dom.js";
import { clip } from "../shared/format.js";

export class Quiz {
  /** The step whose answer is on show. */
  revealed = -1;
  guess = -1;
  right = 0;
  asked = 0;

  /**
   * @param {number} step
   * @param {number} chosen
   * @param {number} guess −1 to reveal the answer without a guess
   */
  answer(step, chosen, guess) {
    this.revealed = step;
    this.guess = guess;
    if (guess < 0) return;
    this.asked += 1;
    this.right += Number(guess === chosen);
  }

  get score() {
    return `Score: ${this.right} of ${this.asked} right`;
  }

  /**
   * @param {Picture} picture
   * @param {(Node | string)[]} sentence
   * @returns {(Node | string)[]}
   */
  frameSentence({ scene, frame, phase }, sentence) {
    if (phase !== "choice") {
      return [
        ...sentence,
        " ",
        html("b", {}, "Which arm is next?"),
        " Pick one, or step forward for the answer.",
      ];
    }
    if (this.guess < 0 || this.revealed !== frame.step) return sentence;
    const isRight = this.guess === frame.chosen;
    const verdict = isRight ? "✓ Right" : `✗ Not arm ${clip(scene.names[this.guess], 24)}`;
    return [html("b", { class: isRight ? "right" : "wrong" }, `${verdict}.`), " ", ...sentence];
  }
}
