/** The keyboard, and a presenter's clicker. */

/** @import { Player } from "./player.js" */

import { isTyping } from "../shared/dom.js";

const OWNS_SPACE = "button, a, summary, input:not([type=range]), [role=button], [role=switch]";
const OWNS_ARROWS =
  "input, [role=slider], [role=radio], [role=tab], [role=menuitem], [role=option]";

/** @type {Record<string, number>} */
const DIRECTIONS = { ArrowRight: 1, PageDown: 1, ArrowLeft: -1, PageUp: -1 };

/**
 * @param {Player} player
 * @param {AbortSignal} signal
 */
export function listenToKeys(player, signal) {
  const { playback } = player;
  /** @type {Record<string, () => void>} */
  const actions = {
    " ": () => player.togglePlay(),
    ArrowRight: () => player.stepForward(),
    ArrowLeft: () => playback.move(-1),
    Home: () => playback.seek(0),
    End: () => playback.seek(Infinity),
    "+": () => player.shiftSpeed(1),
    "=": () => player.shiftSpeed(1),
    "-": () => player.shiftSpeed(-1),
    e: () => player.jump("nextExploration"),
    l: () => player.jump("nextLeader"),
    p: () => player.togglePredict(),
    f: () => player.togglePresent(),
    PageDown: () => player.click(1),
    PageUp: () => player.click(-1),
  };
  for (let digit = 1; digit <= 9; digit++) actions[digit] = () => player.pressDigit(digit);

  window.addEventListener("pointerdown", () => player.noteInput("pointer"), {
    signal,
    capture: true,
  });
  window.addEventListener(
    "keydown",
    (event) => {
      if (event.key === "Tab") player.noteInput("keyboard");
      if (event.key === "Escape") player.host.releaseKeys?.();
      const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
      const isOurs = key in actions && !(event.ctrlKey || event.metaKey || event.altKey);
      if (!isOurs || isTyping(event) || !player.isInView()) return;
      const target = event.composedPath()[0];
      if (target instanceof Element && target.closest("dialog, [role=dialog]")) return;
      if (target instanceof Element && target !== player.toolbar.timeline) {
        // Whoever tabs to a button means to press it. After a click, Space still means play.
        if (key === " " && player.input === "keyboard" && target.matches(OWNS_SPACE)) return;
        // A slider that was dragged keeps the focus, but the clicker stays the stage's.
        if (/^(Arrow|Home|End)/.test(key) && target.matches(OWNS_ARROWS)) return;
        if (key === " " && target instanceof HTMLElement && target.matches(OWNS_SPACE))
          target.blur();
      }
      event.preventDefault();
      event.stopPropagation();
      // A key that is held down must not run on through the slides.
      if (player.isAtEnd(DIRECTIONS[key]) && !event.repeat) player.host.releaseKeys?.();
      actions[key]();
    },
    { signal, capture: true },
  );
}
