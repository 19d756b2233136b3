/** One figure at a time on the whole screen. F opens and closes; PageDown and PageUp move on. */

import { html, isTyping, write } from "../../../player/shared/dom.js";
import { SIZES } from "./picture.js";
import { draw, globals, isDark, onPick, zoomOf } from "./plot.js";

/** @import { FigureData, Plot } from "./plot.js" */

/** @typedef {{root: HTMLElement, plot: Plot, data: FigureData, pick: (value: unknown) => void}} PageFigure */

/** @type {Record<string, number>} */
const MOVES = { PageDown: 1, ArrowRight: 1, PageUp: -1, ArrowLeft: -1 };

/** @param {KeyboardEvent} event */
function isPresentKey(event) {
  const isPlain = !(event.ctrlKey || event.metaKey || event.altKey || event.repeat);
  return isPlain && event.key?.toLowerCase() === "f" && !isTyping(event);
}

class Presenter {
  /** @type {Set<PageFigure>} */
  figures = new Set();
  /** @type {PageFigure | undefined} */
  current;
  /** @type {Plot} */
  plot = html("div");
  title = html("div", { style: "font-size: 22px; font-weight: 700; line-height: 1.2" });
  hint = html("div", { style: "font-size: 14px; line-height: 1.25; opacity: 0.8" });
  caption = html("div", {
    style: "flex: 1 1 300px; font-size: 9px; line-height: 1.25; opacity: 0.8",
  });
  place = html("span", { style: "font-size: 11px", "aria-live": "polite" });
  container = html("div", { style: "flex: 1; min-height: 0; margin-top: 4px" }, this.plot);
  sheet = html("div", {
    style: `display: flex; flex-direction: column; box-sizing: border-box;
      padding: 12px 20px 6px; transform-origin: 0 0`,
  });
  screen = html("dialog", {
    "aria-label": "Figure, full screen",
    tabindex: -1,
    style: `width: 100vw; height: 100dvh; max-width: none; max-height: none; margin: 0;
      padding: 0; border: 0; outline: 0; overflow: hidden`,
  });

  constructor() {
    /** @type {(name: string, sign: string, act: () => void) => HTMLElement} */
    const button = (name, sign, act) => {
      const side = matchMedia("(pointer: coarse)").matches ? "44px" : "0";
      const style = `border: 0; background: none; color: inherit; padding: 0 6px; cursor: pointer;
        min-width: ${side}; min-height: ${side}`;
      const made = html("button", { "aria-label": name, title: name, style }, sign);
      made.onclick = act;
      return made;
    };
    const foot = html(
      "div",
      { style: "display: flex; flex-wrap: wrap; justify-content: end; align-items: center" },
      this.caption,
      button("Previous figure", "‹", () => this.move(-1)),
      this.place,
      button("Next figure", "›", () => this.move(1)),
      button("Leave full screen", "×", () => this.close()),
    );
    this.sheet.append(this.title, this.hint, this.container, foot);
    this.screen.append(this.sheet);
    document.body.append(this.screen);
    this.screen.onclose = () => this.screen.open || this.close();
    addEventListener("keydown", (event) => this.pressWhileOpen(event), { capture: true });
    addEventListener("keydown", (event) => {
      // A stage on the page has first call on the key.
      const figure = isPresentKey(event) && !event.defaultPrevented && this.nearest();
      if (figure) this.open(figure);
    });
    addEventListener("resize", () => this.redraw());
    document.addEventListener("fullscreenchange", () => {
      if (!document.fullscreenElement) return this.close();
      if (!this.current) return;
      // The page has just been raised over the dialog.
      this.screen.close();
      this.raise();
    });
  }

  /** The figures on the page, in reading order. */
  inOrder() {
    return [...this.figures]
      .filter(({ root }) => root.offsetWidth > 0)
      .sort((a, b) =>
        a.plot.compareDocumentPosition(b.plot) & Node.DOCUMENT_POSITION_FOLLOWING ? -1 : 1,
      );
  }

  /** The figure under the pointer or the focus, or else the first that is mostly in view. */
  nearest() {
    const figures = this.inOrder();
    const inView = (/** @type {PageFigure} */ { root }) => {
      const { top, bottom } = root.getBoundingClientRect();
      return (top + bottom) / 2 > 0;
    };
    return (
      figures.find(({ root }) => root.matches(":hover")) ??
      figures.find(({ root }) => root.matches(":focus-within")) ??
      figures.find(inView) ??
      figures.at(-1)
    );
  }

  /** @param {KeyboardEvent} event */
  pressWhileOpen(event) {
    if (!this.current) return;
    event.stopImmediatePropagation(); // the page behind hears nothing
    if (isPresentKey(event)) this.close();
    if (event.key in MOVES && !event.altKey) {
      event.preventDefault();
      this.move(MOVES[event.key]);
    }
  }

  /** @param {PageFigure} figure */
  open(figure) {
    this.raise();
    this.show(figure);
    // If the browser refuses, the figure still fills the window.
    document.documentElement.requestFullscreen?.().catch(() => {});
  }

  raise() {
    this.screen.showModal();
    this.screen.focus();
  }

  /** @param {PageFigure} figure */
  show(figure) {
    this.current = figure;
    globals.Plotly?.purge(this.plot);
    this.redraw();
  }

  /** @param {number} step */
  move(step) {
    const figures = this.inOrder();
    const next = this.current && figures[figures.indexOf(this.current) + step];
    if (next) this.show(next);
  }

  close() {
    if (!this.current) return;
    this.current.root.scrollIntoView({ block: "nearest" });
    this.current = undefined;
    globals.Plotly?.purge(this.plot); // its handlers would keep the figure's page
    this.screen.close();
    if (document.fullscreenElement) document.exitFullscreen();
  }

  async redraw() {
    const figure = this.current;
    if (!figure) return;
    const { data, root } = figure;
    const { color, backgroundColor, fontFamily } = getComputedStyle(root);
    Object.assign(this.screen.style, { color, backgroundColor, fontFamily });
    const { slide } = SIZES;
    const scale = Math.max(Math.min(innerWidth / slide.width, innerHeight / slide.height), 1);
    Object.assign(this.sheet.style, {
      width: `${innerWidth / scale}px`,
      height: `${innerHeight / scale}px`,
      transform: `scale(${scale})`,
    });
    const figures = this.inOrder();
    write(this.title, data.title);
    write(this.hint, data.hint);
    write(this.caption, data.caption);
    write(this.place, `${figures.indexOf(figure) + 1} of ${figures.length}`);
    const { clientWidth: width, clientHeight: height } = this.container;
    const options = { width, height, dark: isDark(root), font: fontFamily };
    if ((await draw(this.plot, data, options, zoomOf(figure.plot))) && data.clickable) {
      onPick(this.plot, figure.pick);
    }
  }
}

/** @returns {Presenter} */
export function presenter() {
  globals.banditsPresenter ??= new Presenter();
  return globals.banditsPresenter;
}
