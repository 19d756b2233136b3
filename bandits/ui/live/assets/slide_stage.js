/** A second stage, off screen and the size of a slide, from which exports are drawn. */

/** @import { Frame } from "../../../player/assets/types.js" */

import { FrameStore } from "../../../player/assets/frame_store.js";
import { spreadSteps } from "../../../player/assets/pace.js";
import { Player } from "../../../player/assets/player.js";
import { html, svg, write } from "../../../player/shared/dom.js";
import { count } from "../../../player/shared/format.js";
import { withText } from "../../../player/shared/png.js";
import { rasterise, svgText } from "../../../player/shared/svg_file.js";
import { Gif } from "./gif.js";
import { snapshot } from "./snapshot.js";

const FRAMES_A_SECOND = 10;
const FRAMES_A_REQUEST = 100;
const LAST_FRAME_SECONDS = 2;

export class SlideStage {
  /**
   * @param {Player} source
   * @param {string} record what made the run, as JSON
   * @param {{title: boolean, footer: boolean}} parts to draw round the panels
   */
  constructor(source, record, parts) {
    const { store } = source.playback;
    this.source = source;
    this.record = record;
    this.moment = html("span", { class: "moment" });
    this.player = new Player(new FrameStore(store.packs[0], null), {});
    Object.assign(this.player, { view: { ...source.view, predict: false }, band: source.band });
    this.player.card.content = source.card.content;
    const { element, sentence } = this.player;
    element.toggleAttribute("data-slide");
    element.inert = true;
    sentence.after(this.moment);
    source.element.after(element);
    element.toggleAttribute("data-untitled", !parts.title);
    this.player.announce(parts.footer ? store.scene.caption : "");
  }

  close() {
    this.player.element.remove();
  }

  /**
   * @param {Frame} frame
   * @param {boolean} asks which arm is next, and does not show it
   */
  snapshotAt(frame, asks = false) {
    Object.assign(this.player.playback, { frame, phase: asks ? "leader" : "choice" });
    this.player.draw();
    if (asks) this.player.sentence.append(" ", html("b", {}, "Which arm is next?"));
    write(this.moment, `t = ${count(frame.step)}`);
    this.moment.style.minWidth = `${(count(this.player.playback.pace.horizon).length + 3) * 0.55}em`;
    return snapshot(this.player.element);
  }

  /** The step that the real stage shows. */
  still() {
    return this.snapshotAt(this.source.playback.frame, this.source.isAnswerHidden());
  }

  svg() {
    const picture = this.still();
    picture.prepend(svg("metadata", {}, this.record));
    return new Blob([svgText(picture)], { type: "image/svg+xml" });
  }

  async png() {
    const { canvas } = await rasterise(this.still(), 2);
    /** @type {Blob | null} */
    const picture = await new Promise((done) => canvas.toBlob(done));
    if (!picture) throw new Error("This browser could not make the picture.");
    return withText(picture, this.record);
  }

  /**
   * The text of an SVG for each step of a span.
   * @param {{from: number, to: number}} span
   * @param {(share: number) => Promise<void>} report
   */
  async pages({ from, to }, report) {
    const frames = await this.fetch(Array.from({ length: to - from + 1 }, (_, at) => from + at));
    const pages = [];
    for (const frame of frames) {
      pages.push(svgText(this.snapshotAt(frame)));
      await report(pages.length / frames.length);
    }
    return pages;
  }

  /**
   * A GIF of a span of the run, paced as the timeline is.
   * @param {{from: number, to: number, seconds: number}} span
   * @param {(share: number) => Promise<void>} report stops the work by throwing
   */
  async gif({ from, to, seconds }, report) {
    const steps = spreadSteps(
      from,
      to,
      Math.round(seconds * FRAMES_A_SECOND),
      this.source.view.logTime,
    );
    const frames = await this.fetch(steps);
    const pixels = async (/** @type {Frame} */ frame) => {
      const context = await rasterise(this.snapshotAt(frame), 1);
      return context.getImageData(0, 0, context.canvas.width, context.canvas.height);
    };
    const exploring = frames.find(
      ({ chosen, leader }) => leader >= 0 && chosen >= 0 && chosen !== leader,
    );
    const samples = [];
    for (const frame of [
      frames[0],
      exploring ?? frames[frames.length >> 1],
      frames[frames.length - 1],
    ]) {
      samples.push(await pixels(frame));
    }
    const gif = new Gif(samples, this.record);
    for (const [place, frame] of frames.entries()) {
      const turns = steps.filter((step) => step === frame.step).length;
      const rest = place === frames.length - 1 ? LAST_FRAME_SECONDS : 0;
      gif.add(await pixels(frame), turns / FRAMES_A_SECOND + rest);
      await report((place + 1) / frames.length);
    }
    return gif.finish();
  }

  /** @param {number[]} steps */
  async fetch(steps) {
    const { store } = this.source.playback;
    const distinct = [...new Set(steps)];
    const frames = [];
    for (let start = 0; start < distinct.length; start += FRAMES_A_REQUEST) {
      const pack = await store.fetch?.(distinct.slice(start, start + FRAMES_A_REQUEST));
      if (!pack) throw new Error("The server did not send the run. Try again in a moment.");
      frames.push(...Array.from(pack.steps, (_, row) => pack.frame(row, store.scene.order)));
    }
    return frames;
  }
}
