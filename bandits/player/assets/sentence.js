/** Fills Python's templates with the numbers of a frame. */

/** @import { Picture } from "./types.js" */

import { html, isTouch } from "../shared/dom.js";
import {
  amountText,
  clip,
  count,
  counted,
  decimalsApart,
  fixed,
  trimmed,
  withUnit,
} from "../shared/format.js";
import { shortNames } from "./panel.js";

const FORGOTTEN = 4; // a `Note` of words.py

/**
 * The decimals that tell the deciding scores apart.
 * @param {Picture} picture
 */
export function scoreDecimals({ scene, frame, decimals }) {
  const least = scene.story.scoresAreMeans ? decimals : 2;
  const score = (/** @type {number} */ arm) => frame.score[frame.arms.indexOf(arm)];
  const chosen = score(frame.chosen);
  return Math.max(
    decimalsApart(chosen, score(frame.second), least),
    decimalsApart(chosen, frame.threshold, least),
  );
}

/**
 * @param {number} reward
 * @param {number} decimals
 */
export function rewardText(reward, decimals) {
  return fixed(reward, Number.isInteger(reward) ? 0 : decimals);
}

/**
 * Why this arm is next, as far as the step has unfolded.
 * @param {Picture} picture
 * @returns {(Node | string)[]}
 */
export function sentence(picture) {
  const { scene, frame, phase } = picture;
  const { words } = scene.story;
  if (scene.isManual) {
    const left = scene.horizon - frame.step;
    const prompt = left
      ? `${isTouch() ? "Tap" : "Click"} an arm to pull it: ${count(left)} to go.`
      : "That was your last pull.";
    return fill(frame.step ? `${words.reward} ${prompt}` : prompt, picture);
  }
  if (phase === "reward") return fill(words.reward, picture);
  const parts = [];
  if (frame.leader >= 0) parts.push((frame.previous < 0 ? words.leads : words.takes)[frame.lead]);
  if (phase === "scores" && scene.hasScores) parts.push(words.scores);
  if (phase === "choice") parts.push(words.choices[frame.rule][frame.case]);
  // Far arms are forgotten all the time, so that is worth saying only of the two that are named.
  const matters = (/** @type {number} */ note, /** @type {number} */ at) =>
    note === FORGOTTEN ? [frame.chosen, frame.leader].includes(frame.arms[at]) : frame.role[at] > 0;
  const place = frame.note.findIndex((note, at) => note > 0 && matters(note, at));
  if (phase === "choice" && frame.chosen >= 0 && place >= 0)
    parts.push(words.notes[frame.note[place]]);
  return fill(parts.join(" "), picture, frame.arms[place]);
}

/**
 * What more there is to say about one arm, if anything.
 * @param {Picture} picture
 * @param {number} place of the arm in the frame
 */
export function note(picture, place) {
  const { scene, frame } = picture;
  return fill(scene.story.words.notes[frame.note[place]], picture, frame.arms[place]);
}

/**
 * @param {string} template
 * @param {Picture} picture
 * @param {number} noted the arm that a note is about
 * @returns {(Node | string)[]}
 */
function fill(template, picture, noted = -1) {
  const { scene, frame, decimals } = picture;
  const digits = scoreDecimals(picture);
  const name = (/** @type {number} */ arm) => clip(scene.names[arm], 24);
  const amount = (/** @type {string} */ number) => withUnit(number, scene.unit);
  /** @type {Record<string, number>} */
  const arms = {
    leader: frame.leader,
    chosen: frame.chosen,
    second: frame.second,
    previous: frame.previous,
    noted,
    last: frame.last,
  };

  /** @param {string} field */
  function text(field) {
    const [whose, what] = field.split("_");
    const place = frame.arms.indexOf(arms[whose]);
    if (what === "score") return fixed(frame.score[place], digits);
    if (what === "estimate") return amount(fixed(frame.estimate[place] ?? NaN, decimals));
    if (what === "remembered") return counted(frame.remembered?.[place] ?? 0, "remembered pull");
    if (what === "payoff") return amountText(scene.payoffs?.[arms[whose]] ?? 1, scene.unit);
    if (field in arms) return `arm ${name(arms[field])}`;
    if (field === "tied")
      return listArms(frame.arms.filter((_, at) => frame.role[at] === 2).map(name));
    if (field === "threshold") return fixed(frame.threshold, digits);
    if (field === "reward") return amount(rewardText(frame.reward, decimals));
    return count(field === "led" ? frame.led : frame.step);
  }

  const pieces = template.split(/\{(\w+)\}/);
  return pieces.map((piece, place) => {
    if (place % 2 === 0) return piece;
    const opens = /\. $/.test(pieces[place - 1]) || (place === 1 && pieces[0] === "");
    const filled = opens ? text(piece).replace(/^a/, "A") : text(piece);
    const role = { leader: "leader", chosen: "next", last: "next" }[piece];
    return role ? html("b", { class: role }, filled) : filled;
  });
}

/** @param {string[]} names */
function listArms(names) {
  const shown = names.length > 4 ? [...names.slice(0, 3), "others"] : names;
  return `arms ${shown.slice(0, -1).join(", ")} and ${shown[shown.length - 1]}`;
}

/**
 * One arm's score, worked out with its numbers.
 * @param {Picture} picture
 * @param {number} place of the arm in the frame
 */
export function working(picture, place) {
  const { scene, frame, decimals } = picture;
  const digits = Math.max(scoreDecimals(picture), 3);
  /** @type {Record<string, string>} */
  const values = {
    pulls: count((frame.remembered ?? frame.pulls)[place]),
    estimate: fixed(frame.estimate[place], decimals + 1),
    leader_estimate: fixed(frame.estimate[frame.arms.indexOf(frame.leader)], decimals + 1),
    base: fixed(frame.base[place], digits),
    rest: fixed(frame.rest[place], digits),
    score: fixed(frame.score[place], digits),
    threshold: fixed(frame.threshold, digits),
    payoff: trimmed(scene.payoffs?.[frame.arms[place]] ?? 1, 6),
    t: count(frame.step),
    led: count(frame.led),
  };
  const extras = /** @type {Record<string, any>} */ (frame);
  return scene.story.working.replace(/\{(\w+)\}/g, (whole, field, at, template) => {
    const text = values[field] ?? trimmed(extras[field][place], Math.max(decimals + 1, 4));
    const isOperand =
      /[^(,=:\s]\s*$/.test(template.slice(0, at)) || template[at + whole.length] === "^";
    return text.startsWith("−") && isOperand ? `(${text})` : text;
  });
}

/**
 * The score in manual play.
 * @param {Picture} picture
 */
export function winnings({ scene, frame, decimals }) {
  const amount = (/** @type {number} */ won) => withUnit(rewardText(won, decimals), scene.unit);
  const own = `Score: ${amount(frame.won ?? 0)} in ${counted(frame.step, "pull")}`;
  if (frame.rivalWon === undefined) return own;
  return `${own} · ${clip(shortNames(scene)[1], 20)}: ${amount(frame.rivalWon)}`;
}
