/** A chart on a page, under its title, with Present and Export. */

import { download, html, set, write } from "../shared/dom.js";
import { draw, isDark, onPick, shared, zoomOf } from "./plot.js";
import { presenter } from "./present.js";
import { rasterised, slideOf } from "./slide.js";

/** @import { Component } from "../shared/dom.js" */
/** @import { Exhibit, Plot } from "./plot.js" */

const EXPORTS = [
  ["svg", "SVG", "for a slide, editable"],
  ["png", "PNG", "for a slide, 3840 × 2160"],
  ["pdf", "PDF", "for a slide or LaTeX"],
  ["csv", "CSV", "the numbers"],
  ["py", "Python", "lines that compute them"],
];

const freshId = () => `${Date.now()}-${Math.random()}`;

class Figure {
  title = html("strong");
  hint = html("span", { class: "hint" });
  fault = html("p", { class: "fault", role: "alert", hidden: true });
  unzoom = html("button", { hidden: true }, "Reset zoom");
  present = html("button", { title: "Full screen (F)" }, "Present");
  export = html("button", { "aria-expanded": "false" }, "Export");
  menu = html("div", { class: "menu", hidden: true });
  root = html("figure");
  /** @type {Plot} */
  plot = html("div", { role: "img", "data-figure": true });
  room = html("div", { class: "room" }, html("slot"));
  awaited = "";
  drawn = "";
  isDrawing = false;

  /** @param {Component<Exhibit>} component */
  constructor({ data, parentElement, setTriggerValue }) {
    this.exhibit = data;
    this.send = setTriggerValue;
    for (const [kind, name, use] of EXPORTS) {
      const button = html("button", {}, html("b", {}, name), " ", use);
      button.onclick = () => this.ask(kind).catch((error) => this.fail(error));
      this.menu.append(button);
    }
    const tools = html(
      "div",
      { class: "tools" },
      this.unzoom,
      this.present,
      this.export,
      this.menu,
    );
    this.root.append(html("figcaption", {}, this.title, this.hint, tools), this.fault, this.room);
    parentElement.append(this.root);
    // Plotly's styles are in the document, so the plot stays outside the shadow tree.
    parentElement.host.append(this.plot);

    this.present.onclick = () => presenter().open(this);
    this.unzoom.onclick = () => {
      shared.Plotly.purge(this.plot);
      this.drawn = "";
      this.redraw();
    };
    this.export.onclick = () => this.openMenu(Boolean(this.menu.hidden));
    tools.addEventListener("focusout", ({ relatedTarget }) => {
      if (relatedTarget && !tools.contains(/** @type {Node} */ (relatedTarget)))
        this.openMenu(false);
    });
    tools.onkeydown = ({ key }) => {
      if (key !== "Escape") return;
      this.openMenu(false);
      this.export.focus();
    };
    const listening = new AbortController();
    addEventListener(
      "pointerdown",
      (event) => event.composedPath().includes(tools) || this.openMenu(false),
      { signal: listening.signal },
    );
    // The room's colour has a transition, which is the only sign of a change of theme.
    this.room.ontransitionend = () => this.redraw();
    const sizes = new ResizeObserver(() => {
      if (this.root.isConnected) return this.redraw();
      sizes.disconnect();
      listening.abort();
      shared.Plotly?.purge(this.plot);
      presenter().figures.delete(this);
      if (presenter().current === this) presenter().close();
    });
    sizes.observe(this.room);
    presenter().figures.add(this);
  }

  pick = (/** @type {unknown} */ value) => this.send("pick", { id: freshId(), value });

  /** @param {Component<Exhibit>} component */
  update({ data, setTriggerValue }) {
    this.exhibit = data;
    this.send = setTriggerValue;
    write(this.title, data.title);
    write(this.hint, data.hint);
    set(this.root, { "data-key": data.key });
    set(this.plot, { "aria-label": `${data.title}. ${data.hint}`, "data-figure": data.key });
    this.room.style.height = `${JSON.parse(data.figure).layout.height ?? 360}px`;
    if (data.file && data.file.id === this.awaited) this.save(data.file);
    this.redraw();
  }

  /** Draw the newest figure, skipping any that came and went during the last drawing. */
  async redraw() {
    const width = this.room.clientWidth;
    const look = { width, dark: isDark(this.root), font: getComputedStyle(this.root).fontFamily };
    const wanted = JSON.stringify(look) + this.exhibit.figure;
    if (this.isDrawing || !width || wanted === this.drawn) return;
    this.isDrawing = true;
    this.drawn = wanted;
    try {
      const { caption } = this.exhibit;
      const showZoom = () => set(this.unzoom, { hidden: !Object.keys(zoomOf(this.plot)).length });
      if (await draw(this.plot, this.exhibit, look)) {
        if (this.exhibit.clickable) onPick(this.plot, this.pick);
        this.plot.on("plotly_relayout", showZoom);
      }
      showZoom();
      set(this.plot, { "data-drawn": caption });
      set(this.fault, { hidden: true });
      if (presenter().current === this) await presenter().redraw();
    } catch (error) {
      this.fail(error);
    }
    this.isDrawing = false;
    this.redraw();
  }

  /** @param {unknown} error */
  fail(error) {
    if (!this.root.isConnected) return;
    write(this.fault, error instanceof Error ? error.message : String(error));
    set(this.fault, { hidden: false });
    write(this.export, "Export");
  }

  /** @param {boolean} open */
  openMenu(open) {
    set(this.menu, { hidden: !open });
    set(this.export, { "aria-expanded": String(open) });
  }

  /**
   * Ask Python for a file. The browser draws the picture, and Python adds its record.
   * @param {string} kind
   */
  async ask(kind) {
    this.openMenu(false);
    this.export.focus();
    write(this.export, "Exporting…");
    let picture = "";
    if (kind !== "csv" && kind !== "py") picture = await slideOf(this.exhibit, zoomOf(this.plot));
    if (kind === "png") picture = await rasterised(picture);
    this.awaited = freshId();
    this.send("export", { id: this.awaited, kind, picture });
  }

  /** @param {NonNullable<Exhibit["file"]>} file */
  save({ id, name, type, content }) {
    this.awaited = "";
    write(this.export, "Export");
    if (name) {
      const bytes = Uint8Array.from(atob(content), (letter) => letter.charCodeAt(0));
      download(name, new Blob([bytes], { type }));
    } else {
      this.fail(content);
    }
    this.send("export", { id, kind: "" });
  }
}

/** @param {Component<Exhibit>} component */
export default function (component) {
  const home = /** @type {ShadowRoot & {figure?: Figure}} */ (component.parentElement);
  home.figure ??= new Figure(component);
  home.figure.update(component);
}
