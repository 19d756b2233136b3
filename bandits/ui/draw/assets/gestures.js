/** What the mouse, a finger or a pen does on the canvas. There are no tools to switch between. */

import { distance } from "../../../player/shared/graph.js";
import { freeName, neighbours } from "./edits.js";
import { newGesture } from "./store.js";

/** @import { Canvas } from "./canvas.js" */
/** @import { Point } from "./edits.js" */

/**
 * @typedef {{kind: "arm" | "join" | "mean", arm: string}
 *   | {kind: "edge" | "cut", arm: string, other: string}
 *   | {kind: "space"}} Target
 */

/**
 * @typedef {object} Press
 * @property {Target} target
 * @property {boolean} drags whether moving drags the target, and not the view or the page
 * @property {Point} start
 * @property {Point} grip
 * @property {number} mean
 * @property {string} gesture
 * @property {boolean} moved
 */

export class Gestures {
  /** @type {Point | null} where the pointer is */
  spot = null;
  /** @type {Target | null} what it points at */
  target = null;
  /** @type {Press | null} */
  press = null;
  /** @type {string | null} the arm that a new edge starts from */
  joining = null;
  /** @type {{arm: string, other: string} | null} the edge that was clicked */
  edge = null;
  /** @type {Map<number, Point>} */
  #fingers = new Map();
  #reach = 5;

  /** @param {Canvas} canvas */
  constructor(canvas) {
    this.canvas = canvas;
    this.store = canvas.store;
    const { surface } = canvas;
    surface.addEventListener("pointerdown", (event) => this.#down(event));
    surface.addEventListener("pointermove", (event) => this.#move(event));
    surface.addEventListener("pointerup", (event) => this.#up(event));
    surface.addEventListener("pointercancel", (event) => {
      this.#fingers.delete(event.pointerId);
      this.cancel();
    });
    surface.addEventListener("pointerleave", () => this.#point(null));
    // The page scrolls under one finger, unless that finger holds something.
    const hold = (/** @type {TouchEvent} */ event) => {
      if (event.cancelable && (this.press?.drags || event.touches.length > 1))
        event.preventDefault();
    };
    surface.addEventListener("touchstart", hold, { passive: false });
    surface.addEventListener("touchmove", hold, { passive: false });
    const zoom = (/** @type {WheelEvent} */ event) => {
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode ? 30 : 1) * (event.ctrlKey ? 4 : 1);
      canvas.view.zoomBy(Math.exp(-pixels / 500), this.#locate(event));
      this.store.changed();
    };
    surface.addEventListener("wheel", zoom, { passive: false });
  }

  cancel() {
    this.press = this.joining = this.edge = null;
    this.store.flush();
    this.store.preview(null);
  }

  /** Whether a click on empty space would add an arm. Otherwise it only lets go of something. */
  get adds() {
    return this.joining !== null || (this.store.selected === null && !this.edge);
  }

  /** @param {MouseEvent} event @returns {Point} */
  #locate(event) {
    const box = this.canvas.surface.getBoundingClientRect();
    const { scale } = this.canvas.view;
    return [(event.clientX - box.left) / scale, (event.clientY - box.top) / scale];
  }

  /**
   * @param {Point} spot
   * @returns {Target}
   */
  #find(spot) {
    const { scene } = this.canvas;
    const { names } = scene.drawing;
    const reach = this.#reach;
    const handleReach = scene.touch ? 22 : 12;
    if (this.joining === null) {
      for (const arm of this.canvas.handled()) {
        const handles = scene.handles(arm);
        for (const kind of /** @type {const} */ (["join", "mean"])) {
          if (distance(spot, handles[kind]) < handleReach) return { kind, arm: names[arm] };
        }
      }
    }
    const arm = scene.armAt(spot, reach);
    if (arm >= 0) return { kind: "arm", arm: names[arm] };
    if (this.joining !== null) return { kind: "space" };
    for (const edge of [this.edge, this.target]) {
      if (!edge || !("other" in edge)) continue;
      const curve = scene.curveOf(this.store.arm(edge.arm), this.store.arm(edge.other));
      if (curve && distance(spot, curve.middle) < handleReach) return { ...edge, kind: "cut" };
    }
    const edge = scene.labelled ? scene.edgeAt(spot, reach + 3) : null;
    if (edge) return { kind: "edge", arm: names[edge[0]], other: names[edge[1]] };
    const bar = scene.barAt(spot, reach);
    return bar >= 0 ? { kind: "mean", arm: names[bar] } : { kind: "space" };
  }

  /** @param {Point | null} spot */
  #point(spot) {
    this.spot = spot;
    const target = spot && this.#find(spot);
    this.target = target;
    this.store.hover(target && "arm" in target && !("other" in target) ? target.arm : null);
  }

  /** @param {PointerEvent} event */
  #down(event) {
    if (event.button !== 0) return;
    const spot = this.#locate(event);
    const touch = event.pointerType === "touch";
    this.canvas.view.touch = touch;
    this.#reach = touch ? 11 : 5;
    if (event.isPrimary) this.#fingers.clear();
    this.#fingers.set(event.pointerId, spot);
    this.canvas.surface.setPointerCapture(event.pointerId);
    // A field still being typed in makes its edit first, and that may rename the arm pressed.
    this.canvas.surface.focus({ preventScroll: true, focusVisible: false });
    if (this.#fingers.size > 1) return this.cancel();
    const target = this.#find(spot);
    const arm = "arm" in target ? this.store.arm(target.arm) : -1;
    const [x, y] = this.canvas.scene.spots[arm] ?? spot;
    const mean = this.store.drawing.means[arm];
    const grip = /** @type {Point} */ ([x - spot[0], y - spot[1]]);
    // A finger must select an arm first, so that a swipe down the page changes nothing.
    const isHeld =
      arm >= 0 && !("other" in target) && (!touch || arm === this.store.arm(this.store.selected));
    const drags = isHeld || this.joining !== null;
    this.press = { target, drags, start: spot, grip, mean, gesture: newGesture(), moved: false };
  }

  /** @param {PointerEvent} event */
  #move(event) {
    const spot = this.#locate(event);
    const last = this.#fingers.get(event.pointerId);
    if (last) this.#fingers.set(event.pointerId, spot);
    const { press, store } = this;
    const { view, scene } = this.canvas;
    if (last && this.#fingers.size === 2) return this.#pinch(last, spot);
    if (!press || !last) return this.#point(spot);
    if (!press.moved && distance(spot, press.start) < this.#reach - 1) return;
    const from = press.moved ? last : press.start;
    const isScroll = Math.abs(spot[1] - from[1]) > Math.abs(spot[0] - from[0]);
    if (view.touch && !press.drags && !press.moved && isScroll) return this.cancel();
    const { target, gesture } = press;
    press.moved = true;
    if (!press.drags) {
      view.panBy(spot[0] - from[0], spot[1] - from[1]);
      store.changed();
    } else if (target.kind === "join" || this.joining !== null) {
      if (target.kind === "join") this.joining = target.arm;
      this.#point(spot);
    } else if (target.kind === "arm") {
      store.preview(this.#moving(target.arm, press, spot));
    } else if (target.kind === "mean") {
      if (Number.isNaN(press.mean)) press.mean = store.drawing.means[store.arm(target.arm)];
      const dragged = press.mean + (press.start[1] - spot[1]) * scene.meanPerPixel;
      const edit = view.meanEdit(store.drawing, store.arm(target.arm), dragged, store.data.range);
      if (edit) store.stream({ ...edit, gesture });
    }
  }

  /**
   * @param {Point} last
   * @param {Point} spot
   */
  #pinch(last, spot) {
    const other = [...this.#fingers.values()].find((finger) => finger !== spot) ?? spot;
    const { view } = this.canvas;
    view.panBy((spot[0] - last[0]) / 2, (spot[1] - last[1]) / 2);
    const factor = distance(spot, other) / (distance(last, other) || 1);
    view.zoomBy(factor, [(spot[0] + other[0]) / 2, (spot[1] + other[1]) / 2]);
    this.store.changed();
  }

  /**
   * @param {string} arm
   * @param {Press} press
   * @param {Point} spot
   */
  #moving(arm, { grip }, spot) {
    const others = this.store.drawing.points.toSpliced(this.store.arm(arm), 1);
    const [x, y] = this.canvas.place([spot[0] + grip[0], spot[1] + grip[1]], others);
    return /** @type {const} */ ({ kind: "move", arm, x, y });
  }

  /** @param {PointerEvent} event */
  #up(event) {
    this.#fingers.delete(event.pointerId);
    const { press, store } = this;
    const spot = this.#locate(event);
    if (!press) return;
    this.press = null;
    if (this.joining !== null) this.#finishJoin(this.joining, spot);
    else if (!press.moved) this.#click(press.target, spot, event.shiftKey);
    else if (press.drags && press.target.kind === "arm")
      store.edit(this.#moving(press.target.arm, press, spot));
    store.flush();
    this.#point(event.pointerType === "touch" ? null : spot);
  }

  /**
   * @param {Target} target
   * @param {Point} spot
   * @param {boolean} shifted
   */
  #click(target, spot, shifted) {
    const { store, adds } = this;
    this.edge = target.kind === "edge" ? target : null;
    if (target.kind === "cut") this.unjoin(target);
    else if (target.kind === "join") this.joining = target.arm;
    else if (target.kind === "space" && adds) this.#add(spot);
    else if (target.kind === "space" || target.kind === "edge") store.select(null);
    else if (shifted && store.selected !== null) this.#toggle(store.selected, target.arm);
    else store.select(target.arm);
  }

  /** @param {{arm: string, other: string}} edge */
  unjoin({ arm, other }) {
    this.edge = null;
    this.store.edit({ kind: "rejoin", arm, join: [], unjoin: [other] });
  }

  /**
   * @param {string} from
   * @param {Point} spot
   */
  #finishJoin(from, spot) {
    const target = this.#find(spot);
    this.joining = null;
    if (target.kind === "arm") this.#toggle(from, target.arm);
    else if (this.canvas.view.shows(spot, 0)) this.#add(spot, from);
  }

  /**
   * @param {string} arm
   * @param {string} other
   */
  #toggle(arm, other) {
    if (arm === other) return;
    if (this.joined(arm, other)) this.unjoin({ arm, other });
    else this.store.edit({ kind: "rejoin", arm, join: [other], unjoin: [] });
  }

  /**
   * @param {string} arm
   * @param {string} other
   */
  joined(arm, other) {
    const { store } = this;
    return neighbours(store.drawing, store.arm(arm)).includes(store.arm(other));
  }

  /**
   * @param {Point} spot
   * @param {string} [parent]
   */
  #add(spot, parent) {
    const { drawing } = this.store;
    const [x, y] = this.canvas.place(spot, drawing.points);
    this.store.edit({ kind: "add", arm: freeName(drawing), x, y, parent });
  }
}
