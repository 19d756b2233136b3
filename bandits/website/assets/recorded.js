/** What was computed when the site was written, and how a visitor moves in it with no Python. */

/** @import { Pack } from "../../player/assets/pack.js" */
/** @import { Screen } from "./screen.js" */

import { readRecording } from "../../player/assets/recording.js";
import { html } from "../../player/shared/dom.js";

/**
 * What `save` in writing.py wrote.
 * @param {string} file
 * @returns {Promise<any>}
 */
function load(file) {
  return new Promise((resolve, reject) => {
    const script = /** @type {HTMLScriptElement & {data?: unknown}} */ (html("script"));
    script.onload = () => resolve(script.data);
    script.onerror = () => reject(new Error("A recording did not load. Check the connection."));
    document.head.append(Object.assign(script, { src: file }));
    for (const end of ["load", "error"]) script.addEventListener(end, () => script.remove());
  });
}

/** @param {string} query */
function withoutStep(query) {
  const fields = [...new URLSearchParams(query)].filter(([name]) => !/^(check|step)$/.test(name));
  return String(fields.sort());
}

export class Recorded {
  /** @type {{file: string, pack: Pack} | undefined} */
  #run;
  /** @type {{live: Screen, cards: Screen[]} | undefined} */
  #screens;
  /** The card that Learn was left at. @type {Screen | undefined} */
  #card;

  /**
   * @param {Screen} opening
   * @param {string} file of the other screens
   */
  constructor(opening, file) {
    this.opening = opening;
    this.file = file;
  }

  /** @param {string} file */
  async run(file) {
    if (this.#run?.file !== file) this.#run = { file, pack: await readRecording(await load(file)) };
    return this.#run.pack;
  }

  async screens() {
    this.#screens ??= await load(this.file);
    return /** @type {{live: Screen, cards: Screen[]}} */ (this.#screens);
  }

  /**
   * The screen that a link asks for, at its step, if that was recorded.
   * @param {string} query
   * @param {boolean} isExact or else the nearest recorded step will do
   */
  async ofLink(query, isExact) {
    const fields = new URLSearchParams(query);
    if (!fields.has("v")) return this.opening;
    const others = fields.has("c.lesson") ? (await this.screens()).cards : [];
    const found = [this.opening, ...others].find(
      (screen) => withoutStep(screen.query) === withoutStep(query),
    );
    const seek = { step: Number(fields.get("step")) || 0, name: "" };
    if (!found?.stage || !found.recording) return;
    if (isExact && !(await this.run(found.recording)).steps.includes(seek.step)) return;
    return { ...found, query, stage: { ...found.stage, seek } };
  }

  /**
   * Where an event leads, if it only moves between pages and cards.
   * @param {Screen} from
   * @param {string} name
   * @param {any} value
   * @returns {Promise<Screen | undefined>}
   */
  async after(from, name, value) {
    const { live, cards } = await this.screens();
    const at = cards.findIndex(
      ({ lesson, stage }) =>
        lesson === from.lesson && stage?.card?.number === from.stage?.card?.number,
    );
    this.#card = cards[at] ?? this.#card;
    if (name === "page") return value === "live" ? live : (this.#card ?? cards[0]);
    if (name === "lesson") return cards.find(({ lesson }) => lesson === value);
    return cards[at + value.at(-1).turn];
  }
}
