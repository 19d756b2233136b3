/** Pointing at an arm, picking it, and dragging its mean. */

/** @import { Edit } from "../shared/edits.js" */
/** @import { Panel } from "./panel.js" */
/** @import { Player } from "./player.js" */

import { preview } from "../shared/edits.js";
import { clamp } from "../shared/format.js";

const SLACK_PIXELS = 3;
const FINGER_SLACK_PIXELS = 8;
const HOLD_MS = 450;

/**
 * @param {Player} player
 * @param {Panel} panel
 */
export function listenToPointer(player, panel) {
  const { plot } = panel;
  /** @type {{arm: number, y: number, from: number, rate: number, edit: Edit | null} | null} */
  let drag = null;
  /** A finger on an arm, which drags it only if it rests there first. */
  let hold = { timer: 0, x: 0, y: 0, until: 0 };
  let isFinger = false;

  /** @param {MouseEvent} event */
  function locate(event) {
    const box = plot.getBoundingClientRect();
    const y = event.clientY - box.top;
    const arm = panel.armAt(event.clientX - box.left, y, player.picture());
    const isHandle = panel === player.arms && player.canDrag() && player.arms.isOn(arm, y);
    return { arm, isHandle };
  }

  /**
   * @param {number} arm
   * @param {PointerEvent} event
   */
  function startDrag(arm, event) {
    const { truth, payoffs } = player.picture().scene;
    if (!truth) return;
    const rate = (player.arms.drawing?.meanPerPixel ?? 0) / (payoffs?.[arm] ?? 1);
    drag = { arm, y: event.clientY, from: (truth.chances ?? truth.means)[arm], rate, edit: null };
    player.point(arm, isFinger ? null : event);
    plot.setPointerCapture(event.pointerId);
  }

  /** @param {PointerEvent} event */
  function moveDrag(event) {
    const { scene, frame } = player.picture();
    const { truth, limits } = scene;
    if (!drag || !truth) return;
    const rise = drag.y - event.clientY;
    if (!drag.edit && Math.abs(rise) < SLACK_PIXELS) return;
    const notch = Math.min(truth.dragStep, 10 ** Math.ceil(Math.log10(drag.rate * 2)));
    const rounded = Math.round((drag.from + rise * drag.rate) / notch) * notch;
    const [low, high] = truth.chances ? [0, 1] : [limits[0] > 0 ? notch : limits[0], limits[1]];
    const value = clamp(Number(rounded.toPrecision(14)), low, high);
    if (value === drag.edit?.value) return;
    const at = drag.edit?.at ?? frame.step;
    drag.edit = truth.chances ? { chance: drag.arm, value, at } : { arm: drag.arm, value, at };
    player.point(drag.arm, null);
    preview(drag.edit);
  }

  plot.addEventListener("pointerdown", (event) => {
    const { arm, isHandle } = locate(event);
    isFinger = event.pointerType !== "mouse";
    clearTimeout(hold.timer);
    if (!isHandle || event.button !== 0) return;
    if (!isFinger) return startDrag(arm, event);
    const timer = setTimeout(() => startDrag(arm, event), HOLD_MS);
    hold = { timer, x: event.clientX, y: event.clientY, until: event.timeStamp + HOLD_MS };
  });

  // A swipe scrolls the page, and a finger that holds an arm does not. Once the preview has drawn a
  // new shape under the finger, some browsers send the touch to the old one, and some to the page.
  const keepPageStill = (/** @type {Event} */ event) => drag && event.preventDefault();
  plot.addEventListener("touchmove", keepPageStill, { passive: false });
  plot.addEventListener(
    "touchstart",
    ({ target }) => {
      for (const part of [target, window])
        part?.addEventListener("touchmove", keepPageStill, { passive: false });
    },
    { passive: true },
  );
  plot.addEventListener("contextmenu", (event) => isFinger && event.preventDefault());

  plot.addEventListener("pointermove", (event) => {
    // By the event's own time, as a busy phone may hear of a swipe only after the timer.
    const hasMoved =
      Math.hypot(event.clientX - hold.x, event.clientY - hold.y) > FINGER_SLACK_PIXELS;
    if (hasMoved && event.timeStamp < hold.until) {
      clearTimeout(hold.timer);
      drag = null;
    }
    if (drag) return moveDrag(event);
    if (event.pointerType === "touch") return;
    const { arm, isHandle } = locate(event);
    plot.style.cursor = isHandle ? "ns-resize" : arm >= 0 && player.canPick() ? "pointer" : "";
    player.point(arm, event);
  });

  function letGo() {
    clearTimeout(hold.timer);
    removeEventListener("touchmove", keepPageStill);
    drag = null;
  }

  plot.addEventListener("pointerup", () => {
    if (drag?.edit) player.host.edit?.(drag.edit);
    letGo();
  });
  plot.addEventListener("pointercancel", () => {
    if (drag) preview(null);
    letGo();
  });
  plot.addEventListener("pointerleave", (event) => {
    if (event.pointerType === "mouse") player.point(-1, null);
  });
  plot.addEventListener("click", (event) => {
    const { arm } = locate(event);
    // A finger cannot hover, so one tap shows an arm's numbers and a second puts them away.
    const isShown = arm === player.pointed && !player.tooltip.element.hidden;
    if (isFinger) player.point(isShown ? -1 : arm, event);
    player.pick(arm);
  });

  /** @param {Event} event */
  const focusedArm = (event) =>
    event.target instanceof SVGElement ? Number(event.target.dataset.arm ?? -1) : -1;
  panel.body.addEventListener("focusin", (event) => {
    if (!(event.target instanceof SVGElement) || !event.target.matches(":focus-visible")) return;
    const box = event.target.getBoundingClientRect();
    player.point(focusedArm(event), { clientX: box.right, clientY: box.bottom });
  });
  panel.body.addEventListener(
    "focusout",
    () => player.input === "keyboard" && player.point(-1, null),
  );
  panel.body.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    player.pick(focusedArm(event));
  });
}
