/** Fits the stage to the room that it has. phone.css has the two layouts for small screens. */

/** @import { Panel } from "./panel.js" */
/** @import { Player } from "./player.js" */
/** @import { Scene } from "./types.js" */

import { set } from "../shared/dom.js";
import { clamp } from "../shared/format.js";

const NARROW_PIXELS = 700;
const SHORT_SCREEN = "(max-height: 480px)";

/**
 * Choose the layout, and return the size of the type.
 * @param {Player} player
 */
export function layOut(player) {
  const { element, toolbar } = player;
  const isSlide = element.hasAttribute("data-slide");
  const isShort = !isSlide && matchMedia(SHORT_SCREEN).matches;
  const phone = isShort ? "sideways" : element.clientWidth < NARROW_PIXELS && "upright";
  if ((element.dataset.phone ?? false) !== phone) {
    if (phone) player.modes.prepend(toolbar.jumps);
    else toolbar.forward.after(toolbar.jumps);
  }
  set(element, { "data-phone": phone });
  const [across, down] = player.isPresenting() || isSlide ? [69, 41] : [75, 48];
  const fitting = Math.min(element.clientWidth / across, element.clientHeight / down);
  const em = phone ? 14 : clamp(Math.round(fitting * 2) / 2, 13, 48);
  element.style.fontSize = `${em}px`;
  return em;
}

/**
 * Whether a panel may have no room to write every arm's numbers.
 * @param {Panel} panel
 * @param {Scene} scene
 * @param {number} em
 */
export function isCramped(panel, scene, em) {
  const column = (panel.element.clientWidth / em - 4.2) / scene.width;
  return !scene.isPath || column < (scene.rival && panel.name === "pulls" ? 4.2 : 2.4);
}

/**
 * How many letters of the sentence fit in its large type.
 * @param {Player} player
 * @param {number} em
 */
export function sentenceRoom({ element, sentence }, em) {
  const lines = element.dataset.phone === "upright" ? 4 : 2;
  return (lines * sentence.clientWidth) / (0.56 * em);
}
