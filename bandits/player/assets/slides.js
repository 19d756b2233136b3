/** In a slide, the player has the keys from a click until it gives them back to the deck. */

/** @import { Player } from "./player.js" */

import { isTouch } from "../shared/dom.js";

/**
 * Outside a frame it does nothing.
 * @param {Player} player
 */
export function shareKeysWithSlides(player) {
  if (parent === window) return;

  function releaseKeys() {
    player.playback.pause();
    if (player.isPresenting()) player.togglePresent();
    if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
    parent.focus();
  }

  function sayWhoHasTheKeys() {
    const keys = document.hasFocus() ? "Esc hands the keys back." : "Click to use the keys here.";
    player.announce(isTouch() ? "" : keys, "keys");
  }

  const { signal } = player.stopped;
  player.host.releaseKeys = releaseKeys;
  sayWhoHasTheKeys();
  for (const type of ["focus", "blur"]) addEventListener(type, sayWhoHasTheKeys, { signal });
  // reveal.js says so when it leaves the slide.
  addEventListener("message", ({ data }) => data === "slide:stop" && releaseKeys(), { signal });
}
