/** A chart on a page, under its title, with Present and Export. */

import { download, html, set, write } from "../../../player/shared/dom.js";
import { expectSwitch } from "../../../player/shared/switching.js";
import { ExportMenu } from "./menu.js";
import { heightOf } from "./panels.js";
import { render, SIZES } from "./picture.js";
import { draw, globals, isDark, onPick, zoomOf } from "./plot.js";
import { presenter } from "./present.js";
import { PREVIEW } from "./preview.js";

/** @import { Component } from "../../../player/shared/dom.js" */
/** @import { PictureOptions } from "./picture.js" */
/** @import { FigureData, DrawOptions, Plot } from "./plot.js" */

const OUT_OF_SIGHT_MS = 500;
const PAGE_FONT_SIZE = 15;

const freshId = () => `${Date.now()}-${Math.random()}`;

/**
 * Figures are drawn one a frame, so that the first is on the screen before the next is begun.
 * @param {() => Promise<void> | null} work null if it turns out that there is none
 */
function enqueue(work) {
  const painted = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  globals.banditsDrawQueue = Promise.resolve(globals.banditsDrawQueue).then(() =>
    work()?.then(painted),
  );
}

class Figure {
  title = html("strong");
  hint = html("span", { class: "hint" });
  fault = html("p", { class: "fault", role: "alert", hidden: true });
  unzoom = html("button", { hidden: true }, "Reset zoom");
  present = html("button", { title: "Full screen (F)" }, "Present");
  root = html("figure");
  /** @type {Plot} */
  plot = html("div", { role: "img", "data-figure": true, style: "transform-origin: 0 0" });
  container = html("div", { class: "container" }, html("slot"));
  exportId = "";
  drawn = "";
  isWaiting = false;
  layout = {};
  listening = new AbortController();
  sizes = new ResizeObserver(() => this.redraw());

  /** @param {Component<FigureData>} component */
  constructor({ data, parentElement, setTriggerValue }) {
    this.data = data;
    this.fromPage = data;
    this.send = setTriggerValue;
    const { signal } = this.listening;
    this.menu = new ExportMenu(
      (kind, options) => this.requestExport(kind, options).catch((error) => this.fail(error)),
      signal,
    );
    const tools = html("div", { class: "tools" }, this.unzoom, this.present, this.menu.root);
    this.root.append(
      html("figcaption", {}, this.title, this.hint, tools),
      this.fault,
      this.container,
    );
    parentElement.append(this.root);
    // Plotly's styles are in the document, so the plot stays outside the shadow tree.
    parentElement.host.append(this.plot);

    this.present.onclick = () => presenter().open(this);
    this.unzoom.onclick = () => {
      globals.Plotly.purge(this.plot);
      this.drawn = "";
      this.redraw();
    };
    addEventListener(
      PREVIEW,
      (event) => {
        const data = /** @type {CustomEvent<FigureData | null>} */ (event).detail ?? this.fromPage;
        if (data.key === this.data.key) this.show({ ...this.fromPage, ...data });
      },
      { signal },
    );
    // The container's colour has a transition, which is the only sign of a change of theme.
    this.container.ontransitionend = () => this.redraw();
    this.sizes.observe(this.container);
    presenter().figures.add(this);
  }

  /** Let go of all that the window holds, which would keep the whole page in memory. */
  close() {
    this.sizes.disconnect();
    this.listening.abort();
    presenter().figures.delete(this);
    if (presenter().current === this) presenter().close();
    globals.Plotly?.purge(this.plot);
    this.root.remove();
    this.plot.remove();
  }

  pick = (/** @type {unknown} */ value) => {
    expectSwitch();
    this.send("pick", { id: freshId(), value });
  };

  /** @param {Component<FigureData>} component */
  update({ data, setTriggerValue }) {
    this.fromPage = data;
    this.send = setTriggerValue;
    if (data.file && data.file.id === this.exportId) this.save(data.file);
    this.show(data);
  }

  /** @param {FigureData} data */
  show(data) {
    this.data = data;
    write(this.title, data.title);
    write(this.hint, data.hint);
    set(this.root, { "data-key": data.key, "data-fills-screen": data.fillsScreen });
    set(this.plot, { "aria-label": `${data.title}. ${data.hint}`, "data-figure": data.key });
    this.layout = JSON.parse(data.figure).layout;
    this.fitHeight();
    this.redraw();
  }

  /** A chart grows with the letters around it, as they do on a wide screen. */
  scale() {
    return Number.parseFloat(getComputedStyle(this.root).fontSize) / PAGE_FONT_SIZE || 1;
  }

  fitHeight() {
    const { reserved } = this.data;
    const ems = (/** @type {number} */ pixels) => `${pixels / PAGE_FONT_SIZE}em`;
    const height = heightOf(this.layout, this.container.clientWidth / this.scale() || Infinity);
    const spare = reserved ? `100dvh - ${ems(reserved)}` : "0px";
    this.container.style.height = `max(${ems(height)}, ${spare})`;
  }

  /** How the figure should look now, or nothing if that is how it looks. */
  wanted() {
    const { clientWidth, clientHeight } = this.container;
    const { fontFamily } = getComputedStyle(this.root);
    const { fillsScreen, reserved } = this.data;
    const scale = this.scale();
    this.plot.style.transform = scale === 1 ? "" : `scale(${scale})`;
    const width = Math.floor(clientWidth / scale);
    const height = fillsScreen || reserved ? Math.floor(clientHeight / scale) : undefined;
    const options = { width, height, dark: isDark(this.root), font: fontFamily };
    const name = JSON.stringify(options) + this.data.caption + this.data.figure;
    return width && name !== this.drawn ? { options, name } : null;
  }

  /** Draw the newest figure, skipping any that come and go before its turn. */
  async redraw() {
    if (this.isWaiting) return;
    this.isWaiting = true;
    const { top, bottom } = this.container.getBoundingClientRect();
    const shown = presenter().current;
    const isInSight = shown ? shown === this : bottom > 0 && top < innerHeight;
    if (!isInSight) await new Promise((done) => setTimeout(done, OUT_OF_SIGHT_MS));
    enqueue(() => {
      this.isWaiting = false;
      const wanted = this.wanted();
      if (!wanted) return null;
      this.drawn = wanted.name;
      set(this.fault, { hidden: true });
      return this.paint(wanted.options).catch((error) => this.fail(error));
    });
  }

  /** @param {DrawOptions} options */
  async paint(options) {
    const { data } = this;
    this.fitHeight();
    const showZoom = () => set(this.unzoom, { hidden: !Object.keys(zoomOf(this.plot)).length });
    if (await draw(this.plot, data, options)) {
      if (data.clickable) onPick(this.plot, this.pick);
      this.plot.on("plotly_relayout", showZoom);
    }
    showZoom();
    set(this.plot, { "data-drawn": data.caption });
    if (presenter().current === this) await presenter().redraw();
  }

  /** @param {unknown} error */
  fail(error) {
    if (!this.root.isConnected) return;
    write(this.fault, error instanceof Error ? error.message : String(error));
    set(this.fault, { hidden: false });
    write(this.menu.button, "Export");
  }

  /**
   * Ask Python for a file. The browser draws the picture, and Python adds its record.
   * @param {string} kind
   * @param {PictureOptions} options
   */
  async requestExport(kind, options) {
    write(this.menu.button, "Exporting…");
    set(this.fault, { hidden: true });
    let picture = "";
    if (kind !== "csv" && kind !== "py") {
      picture = await render(kind === "png" ? "png" : "svg", this.data, zoomOf(this.plot), options);
    }
    // A message past the socket's limit would be dropped, and nothing would answer.
    const { bytes, message } = this.data.pictureLimit;
    if (new Blob([JSON.stringify(picture)]).size > bytes) throw new Error(message);
    this.exportId = freshId();
    this.send("export", { id: this.exportId, kind, picture, dpi: SIZES[options.size].dpi });
  }

  /** @param {NonNullable<FigureData["file"]>} file */
  save({ id, name, type, content, message }) {
    this.exportId = "";
    write(this.menu.button, "Export");
    if (name) {
      const bytes = Uint8Array.from(atob(content), (letter) => letter.charCodeAt(0));
      download(name, new Blob([bytes], { type }));
    }
    if (message) this.fail(message);
    this.send("export", { id, kind: "" });
  }
}

/** @param {Component<FigureData>} component */
export default function (component) {
  const home = /** @type {ShadowRoot & {figure?: Figure}} */ (component.parentElement);
  home.figure ??= new Figure(component);
  home.figure.update(component);
  return () => {
    home.figure?.close();
    delete home.figure;
  };
}
