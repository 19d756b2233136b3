/** The editor: a tool bar, the canvas, the table and the verdict. */

import { html, isTyping, set, write } from "../../../player/shared/dom.js";
import { PREVIEW } from "../../../player/shared/edits.js";
import { Canvas } from "./canvas.js";
import { button } from "./icons.js";
import { legend } from "./paint.js";
import { Store } from "./store.js";
import { ArmTable } from "./table.js";
import { VerdictCard } from "./verdict.js";

/** @import { Component } from "../../../player/shared/dom.js" */
/** @import { Command } from "./edits.js" */
/** @import { Data } from "./store.js" */

class Editor {
  #frame = 0;

  /** @param {Data} data */
  constructor(data) {
    const store = new Store(data, () => {
      this.#frame ||= requestAnimationFrame(() => this.render());
    });
    this.store = store;
    this.canvas = new Canvas(store);
    this.table = new ArmTable(store, this.canvas);
    this.verdict = new VerdictCard(store);
    const command = (/** @type {Command} */ kind) => () => store.edit({ kind });
    this.undo = button("undo", "Undo", command("undo"));
    this.redo = button("redo", "Redo", command("redo"));
    this.clear = button("blank", "Clear", command("clear"));
    this.tidy = set(button("tidy", "Tidy", command("tidy")), { title: "Lay the graph out afresh" });
    this.legend = html("span", { class: "legend" });
    const { zoomButtons } = this.canvas;
    const tools = [this.clear, this.tidy, this.undo, this.redo, this.legend, ...zoomButtons];
    this.element = html(
      "div",
      { class: "editor" },
      html(
        "div",
        { class: "board" },
        html("div", { class: "tools" }, ...tools),
        this.canvas.element,
        this.canvas.inspector.element,
      ),
      html("div", { class: "side" }, this.table.element, this.verdict.element),
    );
    document.addEventListener("keydown", this.#key);
    window.addEventListener(PREVIEW, this.#slide);
  }

  /**
   * Follow a slider in the side bar while it is held. It belongs to the last drawing that could run.
   * @param {any} event
   */
  #slide = ({ detail }) => {
    const { names, verdict } = this.store.data;
    const arm = ["empty", "invalid"].includes(verdict.state)
      ? undefined
      : names[detail?.arm ?? detail?.chance];
    if (arm === undefined) this.store.preview(null);
    else if ("arm" in detail) this.store.preview({ kind: "mean", arm, mean: detail.value });
    else this.store.preview({ kind: "chance", arm, chance: detail.value });
  };

  /** @param {KeyboardEvent} event */
  #key = (event) => {
    const key = event.key?.toLowerCase();
    if (!(event.ctrlKey || event.metaKey) || event.altKey || (key !== "z" && key !== "y")) return;
    const ours = event.composedPath().includes(this.element);
    if (!this.element.offsetWidth || (isTyping(event) && !ours)) return;
    event.preventDefault();
    this.store.edit({ kind: key === "y" || event.shiftKey ? "redo" : "undo" });
  };

  render() {
    const { data, pending, drawing } = this.store;
    this.#frame = 0;
    const waiting = pending.length > 0;
    set(this.element, {
      "data-arms": drawing.names.length,
      "data-waiting": waiting,
      "data-payoffs": drawing.payoffs !== null,
    });
    set(this.undo, { disabled: !data.undo && !waiting, title: data.undo && `Undo: ${data.undo}` });
    const undoing = pending.some((edit) => edit.kind === "undo");
    set(this.redo, { disabled: !data.redo && !undoing, title: data.redo && `Redo: ${data.redo}` });
    for (const tool of [this.clear, this.tidy]) set(tool, { disabled: !drawing.names.length });
    this.canvas.render();
    write(this.legend, legend(this.canvas.scene));
    this.verdict.render();
    this.table.render();
  }

  close() {
    this.store.close();
    document.removeEventListener("keydown", this.#key);
    window.removeEventListener(PREVIEW, this.#slide);
  }
}

/** @type {WeakMap<ShadowRoot, Editor>} */
const editors = new WeakMap();

/** @param {Component<Data>} component */
export default function mount({ data, parentElement, setTriggerValue }) {
  const editor = editors.get(parentElement) ?? new Editor(data);
  if (!editors.has(parentElement)) {
    editors.set(parentElement, editor);
    parentElement.append(html("div", { class: "frame" }, editor.element));
  }
  editor.store.post = (message) =>
    editor.element.isConnected ? setTriggerValue("edits", message) : editor.close();
  editor.store.receive(data);
  return () => editor.element.isConnected || editor.close();
}
