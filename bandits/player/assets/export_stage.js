/** A second stage, off screen and the size of a slide, from which pictures and films are taken. */

/** @import { Frame } from "./types.js" */

import { html, svg, write } from "../shared/dom.js";
import { count } from "../shared/format.js";
import { withText } from "../shared/png.js";
import { Reel } from "./frames.js";
import { Gif } from "./gif.js";
import { Player } from "./player.js";
import { photograph, rasterise } from "./snapshot.js";

const FRAMES_A_SECOND = 10;
const FRAMES_A_REQUEST = 100;
const LAST_FRAME_SECONDS = 2;

export class Studio {
  /**
   * @param {Player} source
   * @param {string} record what made the run, as JSON
   */
  constructor(source, record) {
    const { reel } = source.playback;
    this.source = source;
    this.record = record;
    this.moment = html("span", { class: "moment" });
    this.player = new Player(new Reel(reel.packs[0], null), {});
    Object.assign(this.player, { view: source.view, band: source.band, quiz: source.quiz });
    const { element, sentence } = this.player;
    element.toggleAttribute("data-slide");
    element.inert = true;
    sentence.after(this.moment);
    source.element.after(element);
    this.player.announce(reel.scene.caption);
  }

  close() {
    this.player.element.remove();
  }

  /** @param {Frame} frame */
  shoot(frame) {
    this.player.playback.frame = frame;
    this.player.draw();
    write(this.moment, `t = ${count(frame.step)}`);
    this.moment.style.minWidth = `${(count(this.player.playback.pace.horizon).length + 3) * 0.55}em`;
    return photograph(this.player.element);
  }

  vector() {
    const picture = this.shoot(this.source.playback.frame);
    picture.prepend(svg("metadata", {}, this.record));
    return new Blob([new XMLSerializer().serializeToString(picture)], { type: "image/svg+xml" });
  }

  async bitmap() {
    const { canvas } = await rasterise(this.shoot(this.source.playback.frame), 2);
    return withText(await canvas.convertToBlob(), this.record);
  }

  /**
   * A GIF of a span of the run, paced as the timeline is.
   * @param {{from: number, to: number, seconds: number}} span
   * @param {(share: number) => void} report
   * @param {AbortSignal} stop
   */
  async film({ from, to, seconds }, report, stop) {
    const steps = spread(from, to, Math.round(seconds * FRAMES_A_SECOND), this.source.view.logTime);
    const frames = await this.fetch(steps);
    const pixels = async (/** @type {Frame} */ frame) => {
      const pen = await rasterise(this.shoot(frame), 1);
      return pen.getImageData(0, 0, pen.canvas.width, pen.canvas.height);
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
      stop.throwIfAborted();
      const turns = steps.filter((step) => step === frame.step).length;
      const rest = place === frames.length - 1 ? LAST_FRAME_SECONDS : 0;
      gif.add(await pixels(frame), turns / FRAMES_A_SECOND + rest);
      report((place + 1) / frames.length);
      await new Promise((resume) => setTimeout(resume));
    }
    return gif.finish();
  }

  /** @param {number[]} steps */
  async fetch(steps) {
    const { reel } = this.source.playback;
    const distinct = [...new Set(steps)];
    const frames = [];
    for (let start = 0; start < distinct.length; start += FRAMES_A_REQUEST) {
      const pack = await reel.fetch?.(distinct.slice(start, start + FRAMES_A_REQUEST));
      if (!pack) throw new Error("The server did not send the run. Try again in a moment.");
      frames.push(...Array.from(pack.steps, (_, row) => pack.frame(row, reel.scene.order)));
    }
    return frames;
  }
}

/**
 * So many steps over a span. A short span is always played evenly, a pull at a time.
 * @param {number} from
 * @param {number} to
 * @param {number} length
 * @param {boolean} speedsUp
 */
function spread(from, to, length, speedsUp) {
  return Array.from({ length }, (_, place) => {
    if (to - from < length) return from + Math.floor(((to - from + 1) * place) / length);
    const share = place / (length - 1);
    const step = speedsUp
      ? (from + 5) * ((to + 5) / (from + 5)) ** share - 5
      : from + (to - from) * share;
    return Math.round(step);
  });
}
