/** The drawing surface, with its zoom buttons, its line of help and its keys. */

import { html, set, svg, write } from "../../../player/shared/dom.js";
import { clamp } from "../../../player/shared/format.js";
import { Gestures } from "./gestures.js";
import { button } from "./icons.js";
import { Inspector } from "./inspector.js";
import { hint, overlay } from "./overlay.js";
import { Painter } from "./paint.js";
import { Scene } from "./scene.js";
import { View } from "./view.js";

/** @import { Point } from "./edits.js" */
/** @import { Store } from "./store.js" */

/** @type {Record<string, Point>} */
const NUDGES = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const FONT_PIXELS = 14; // of the text in the drawing, in its own pixels

export class Canvas {
  view = new View();
  #painter = new Painter();
  #overlay = svg("g", { class: "overlay" });
  #hint = html("p", { class: "hint" });
  #emptyMessage = html(
    "p",
    { class: "empty-message" },
    html("strong", {}, "Click or tap anywhere to add an arm"),
    "Then drag its → handle to grow a neighbour.",
  );
  surface = svg(
    "svg",
    { class: "surface", tabindex: 0, role: "application", "aria-label": "Drawing of the arms" },
    this.#painter.element,
    this.#overlay,
  );
  /** @type {{scene: Scene, of: unknown[]} | null} */
  #built = null;
  /** @type {Scene | null} */
  #painted = null;
  #layoutId = -1;
  #arms = 0;
  /** @type {string | null} */
  #selected = null;

  /** @param {Store} store */
  constructor(store) {
    this.store = store;
    this.view.touch = matchMedia("(pointer: coarse)").matches;
    this.gestures = new Gestures(this);
    this.inspector = new Inspector(store, this.view, () => {
      this.gestures.joining = store.selected;
      store.changed();
    });
    /** @param {() => void} act */
    const redrawing = (act) => () => {
      act();
      store.changed();
    };
    this.zoomButtons = [
      button(
        "minus",
        "Zoom out",
        redrawing(() => this.view.zoomBy(1 / 1.6)),
        false,
      ),
      button(
        "plus",
        "Zoom in",
        redrawing(() => this.view.zoomBy(1.6, this.#focus())),
        false,
      ),
      button(
        "frame",
        "Fit to the canvas",
        redrawing(() => this.view.frame(store.drawing.points)),
        false,
      ),
    ];
    this.element = html(
      "div",
      { class: "canvas", "data-no-terms": true },
      this.surface,
      this.#hint,
      this.#emptyMessage,
    );
    this.surface.addEventListener("keydown", (event) => this.#key(event));
    for (const type of ["focus", "blur"]) this.surface.addEventListener(type, store.changed);
    this.surface.addEventListener("dblclick", () => this.inspector.rename());
    new ResizeObserver(() => this.#resize()).observe(this.element);
  }

  /** Always up to date, since a second click may come before the first is painted. */
  get scene() {
    const { view, store } = this;
    const of = [
      store.drawing,
      store.data,
      view.centre,
      view.axis,
      view.width,
      view.height,
      view.touch,
    ];
    if (!this.#built?.of.every((part, index) => part === of[index])) {
      this.#built = { scene: new Scene(store.drawing, view), of };
    }
    return this.#built.scene;
  }

  /** The arms that show handles. On a tight drawing they would hide the next arm along. */
  handled() {
    const { selected, hovered } = this.store;
    const names = new Set([this.scene.labelled ? hovered : null, selected]);
    return [...names].map((name) => this.store.arm(name)).filter((arm) => arm >= 0);
  }

  /**
   * Where an arm dropped here lands, always in view.
   * @param {Point} spot
   * @param {Point[]} others
   */
  place([x, y], others) {
    const { view } = this;
    return view.snap([clamp(x, 8, view.width - 8), clamp(y, 8, view.height - 8)], others);
  }

  render() {
    const { store, view, gestures } = this;
    if (!view.width) return;
    this.#keepInView();
    if (this.#painted !== this.scene) {
      this.#painted = this.scene;
      this.#painter.paint(this.scene, store);
    }
    this.#painter.paintSpokes(this.scene, store);
    this.#overlay.replaceChildren(...overlay(this));
    const fault = store.inputError || (store.pending.length ? "" : store.data.error);
    write(this.#hint, fault || hint(this));
    set(this.#hint, { role: fault ? "alert" : null });
    set(this.#emptyMessage, { hidden: store.drawing.names.length > 0 });
    set(this.surface, { "data-over": (gestures.press ?? gestures).target?.kind ?? null });
    this.inspector.render();
  }

  #keepInView() {
    const { store, view } = this;
    const { points } = store.drawing;
    const reset = store.data.layoutId !== this.#layoutId || (!points.length && this.#arms > 0);
    const grown = points.length > this.#arms && !view.userMoved;
    if (reset || (grown && points.some((point) => !view.shows(view.toSpot(point), -4)))) {
      view.frame(points);
    }
    const chosen = store.selected === this.#selected ? null : points[store.arm(store.selected)];
    if (chosen && !view.shows(view.toSpot(chosen), 0)) {
      const [x, y] = view.toSpot(chosen);
      view.panBy(view.width / 2 - x, this.scene.bars ? 0 : view.height / 2 - y);
    }
    if (!this.gestures.press && !this.inspector.sliding) {
      view.fitAxis(store.drawing, store.data.range, reset);
    }
    [this.#layoutId, this.#arms, this.#selected] = [
      store.data.layoutId,
      points.length,
      store.selected,
    ];
  }

  #resize() {
    const scale = Number.parseFloat(getComputedStyle(this.element).fontSize) / FONT_PIXELS;
    const [width, height] = [this.element.clientWidth / scale, this.element.clientHeight / scale];
    const { view } = this;
    if (!width || (width === view.width && height === view.height)) return;
    const floats = getComputedStyle(this.inspector.element).position === "absolute";
    Object.assign(view, { width, height, scale, footer: floats ? 58 : 0 });
    set(this.surface, { viewBox: `0 0 ${width} ${height}` });
    if (!view.userMoved) view.frame(this.store.drawing.points);
    this.render();
  }

  /** What to zoom in on: the selected arm, or the one nearest the middle. */
  #focus() {
    const { scene, store, view } = this;
    const arm = store.arm(store.selected);
    return scene.spots[arm >= 0 ? arm : scene.armAt([view.width / 2, view.height / 2], Infinity)];
  }

  /** @param {KeyboardEvent} event */
  #key(event) {
    const { store, view, gestures } = this;
    const { names, means, points } = store.drawing;
    const { key } = event;
    const index = store.arm(store.selected);
    const arm = names[index];
    const erases = key === "Delete" || key === "Backspace";
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (key === "Escape") {
      gestures.cancel();
      store.select(null);
    } else if (key === "PageDown" || key === "PageUp") {
      const next = key === "PageDown" ? (index + 1) % names.length : Math.max(index, 0) - 1;
      store.select(names.at(next) ?? null);
    } else if (erases && gestures.edge) {
      gestures.unjoin(gestures.edge);
    } else if (key in NUDGES && index < 0) {
      view.panBy(-60 * NUDGES[key][0], -60 * NUDGES[key][1]);
      store.changed();
    } else if (index < 0) {
      return;
    } else if (key in NUDGES) {
      const [dx, dy] = NUDGES[key].map((sign) => Math.round((sign * view.spacing) / 5));
      const [x, y] = points[index];
      store.edit({ kind: "move", arm, x: x + dx, y: y - dy, gesture: `nudge ${arm}` });
    } else if (["+", "=", "-"].includes(key)) {
      const step = key === "-" ? -view.axis.step : view.axis.step;
      const edit = view.meanEdit(store.drawing, index, means[index] + step, store.data.range);
      if (edit) store.edit({ ...edit, gesture: `step ${arm}` });
    } else if (erases) {
      store.edit({ kind: "delete", arm });
    } else if (key === "Enter" || key === "F2") {
      this.inspector.rename();
    } else {
      return;
    }
    event.preventDefault();
  }
}
