/**
 * The editor's state. The drawing on screen is the server's last word with every edit still on
 * its way laid over it, so a slow or dropped rerun neither loses an edit nor shows an old one.
 */

import { Outbox } from "../../../player/shared/edits.js";
import { MessageTimer } from "../../../player/shared/switching.js";
import { EMPTY, edited } from "./edits.js";

/** @import { Command, Drawing, Edge, Edit, Point } from "./edits.js" */

/**
 * @typedef {object} Verdict
 * @property {string} state
 * @property {string} title
 * @property {string[]} lines
 * @property {string | null} constant
 * @property {Record<string, number[]>} marks
 * @property {[Command, string][]} actions
 * @property {{title: string, items: string[]} | null} changes
 */

/**
 * @typedef {object} Data
 * @property {number} lastEdit
 * @property {number} layoutId changes when the view must be framed anew
 * @property {string[]} names
 * @property {number[]} means
 * @property {number[] | null} payoffs
 * @property {number[] | null} chances
 * @property {string} unit
 * @property {Point[]} points
 * @property {number[]} ends two an edge
 * @property {[number, number]} range
 * @property {string | null} undo
 * @property {string | null} redo
 * @property {string} error
 * @property {[number, number][]} oldMeans
 * @property {Edge[]} newEdges
 * @property {Verdict} verdict
 */

const FIRST_RETRY_MS = 1500;

export class Store {
  drawing = EMPTY;
  /** @type {Map<string, string>} each marked arm's tag */
  marks = new Map();
  /** @type {Map<string, number>} */
  oldMeans = new Map();
  /** @type {string | null} */
  selected = null;
  /** @type {string | null} */
  hovered = null;
  /** What is wrong with the text just typed. */
  inputError = "";
  /** @type {(message: unknown) => void} */
  post = () => {};

  /** @type {Outbox<Edit>} */
  #outbox = new Outbox();
  #confirmed = this.drawing;
  /** @type {Edit | null} */
  #preview = null;
  #sent = 0;
  #retry = new MessageTimer();

  /**
   * @param {Data} data
   * @param {() => void} changed
   */
  constructor(data, changed) {
    this.data = data;
    this.changed = changed;
  }

  get pending() {
    return this.#outbox.waiting;
  }

  /** @param {Data} data */
  receive(data) {
    const { names, means, payoffs, chances, unit, points, ends } = data;
    if (data.layoutId !== this.data.layoutId) this.selected = null;
    const slid = this.#preview && "arm" in this.#preview ? names.indexOf(this.#preview.arm) : -1;
    if (means[slid] !== this.data.means[slid]) this.#preview = null;
    this.data = data;
    /** @type {Edge[]} */
    const edges = Array.from({ length: ends.length / 2 }, (_, i) => [ends[2 * i], ends[2 * i + 1]]);
    this.#confirmed = { names, means, payoffs, chances, unit, points, edges };
    this.marks = new Map(
      Object.entries(data.verdict.marks).flatMap(([tag, arms]) => arms.map((a) => [names[a], tag])),
    );
    this.oldMeans = new Map(data.oldMeans.map(([arm, mean]) => [names[arm], mean]));
    this.#outbox.confirm(data.lastEdit);
    if (!this.pending.length) this.close();
    else if (data.lastEdit >= this.#sent) this.#send();
    this.#redraw();
  }

  /** @param {Edit} edit */
  edit(edit) {
    this.#queue(edit);
    this.#send();
  }

  /**
   * An edit in the middle of a drag. It waits for the server to be free, and only the latest goes.
   * @param {Edit} edit
   */
  stream(edit) {
    const idle = !this.pending.length;
    this.#queue(edit);
    if (idle) this.#send();
  }

  /** Send what a drag has left waiting. */
  flush() {
    if (this.pending.length && this.#outbox.lastId > this.#sent) this.#send();
  }

  /**
   * Show an edit without making it.
   * @param {Edit | null} edit
   */
  preview(edit) {
    this.#preview = edit;
    this.#redraw();
  }

  /** @param {string | null} name */
  select(name) {
    this.selected = name;
    this.changed();
  }

  /** @param {string | null} name */
  hover(name) {
    this.hovered = name;
    this.changed();
  }

  /** @param {string} inputError */
  showError(inputError) {
    this.inputError = inputError;
    this.changed();
  }

  /**
   * An arm's number, or −1.
   * @param {string | null} name
   */
  arm(name) {
    return name === null ? -1 : this.drawing.names.indexOf(name);
  }

  close() {
    this.#retry.cancel();
    this.#outbox.close();
  }

  /** @param {Edit} edit */
  #queue(edit) {
    if (edit.gesture && this.pending.at(-1)?.gesture === edit.gesture) this.pending.pop();
    this.#outbox.add(edit);
    if ("name" in edit && this.selected === edit.arm) this.selected = edit.name;
    this.#preview = null;
    this.inputError = "";
    this.#redraw();
  }

  /** Streamlit drops an event when a newer rerun overtakes it, so it is sent again. */
  #send(delay = FIRST_RETRY_MS + this.drawing.edges.length / 10) {
    this.#sent = this.#outbox.lastId;
    this.#retry.after(delay, () => this.#send(Math.min(2 * delay, 30_000)));
    this.post(this.pending);
  }

  #redraw() {
    const drawing = this.pending.reduce(edited, this.#confirmed);
    this.drawing = this.#preview ? edited(drawing, this.#preview) : drawing;
    if (this.arm(this.selected) < 0) this.selected = null;
    this.changed();
  }
}

/** A name for the edits of one drag, which undo as one. */
export function newGesture() {
  return Math.random().toString(36).slice(2);
}
