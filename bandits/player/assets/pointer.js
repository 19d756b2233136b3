/** Pointing at an arm, picking it, and dragging its mean. */

/** @import { Panel } from "./panel.js" */
/** @import { Player } from "./player.js" */

import { preview } from "../shared/edits.js";
import { clamp } from "../shared/format.js";

const SLACK_PIXELS = 3;

/**
 * @param {Player} player
 * @param {Panel} panel
 */
export function listenToPointer(player, panel) {
  const { plot } = panel;
  /** @type {{arm: number, y: number, mean: number, rate: number, value: number | null} | null} */
  let drag = null;

  /** @param {MouseEvent} event */
  function locate(event) {
    const box = plot.getBoundingClientRect();
    const y = event.clientY - box.top;
    const arm = panel.armAt(event.clientX - box.left, y, player.picture());
    const isHandle = panel === player.arms && player.canDrag() && player.arms.isOn(arm, y);
    return { arm, isHandle };
  }

  plot.addEventListener("pointerdown", (event) => {
    const { arm, isHandle } = locate(event);
    const { truth } = player.picture().scene;
    player.point(arm, event);
    if (!isHandle || !truth || event.button !== 0) return;
    const rate = player.arms.drawing?.meanPerPixel ?? 0;
    drag = { arm, y: event.clientY, mean: truth.means[arm], rate, value: null };
    plot.setPointerCapture(event.pointerId);
  });

  // A finger on an arm drags it; anywhere else it scrolls the page.
  plot.addEventListener("touchstart", (event) => drag && event.preventDefault(), {
    passive: false,
  });

  plot.addEventListener("pointermove", (event) => {
    if (!drag) {
      const { arm, isHandle } = locate(event);
      plot.style.cursor = isHandle ? "ns-resize" : arm >= 0 && player.canPick() ? "pointer" : "";
      player.point(arm, event);
      return;
    }
    const { truth, limits } = player.picture().scene;
    const rise = drag.y - event.clientY;
    if (!truth || (drag.value === null && Math.abs(rise) < SLACK_PIXELS)) return;
    const notch = Math.min(truth.meanStep, 10 ** Math.ceil(Math.log10(drag.rate * 2)));
    const rounded = Math.round((drag.mean + rise * drag.rate) / notch) * notch;
    const value = clamp(
      Number(rounded.toPrecision(14)),
      limits[0] > 0 ? notch : limits[0],
      limits[1],
    );
    if (value === drag.value) return;
    drag.value = value;
    player.point(drag.arm, null);
    preview({ arm: drag.arm, value });
  });

  plot.addEventListener("pointerup", () => {
    if (drag && drag.value !== null) player.host.edit?.({ arm: drag.arm, value: drag.value });
    drag = null;
  });
  plot.addEventListener("pointercancel", () => {
    if (drag) preview(null);
    drag = null;
  });
  plot.addEventListener("pointerleave", (event) => {
    if (event.pointerType === "mouse") player.point(-1, null);
  });
  plot.addEventListener("click", (event) => player.pick(locate(event).arm));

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
