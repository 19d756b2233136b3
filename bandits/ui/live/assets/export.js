/** The Export dialog: the player as a file, the stage as a picture, and a span as an animation. */

/** @import { Player } from "../../../player/assets/player.js" */
/** @typedef {(part: string, question: object, signal: AbortSignal) => Promise<Response>} Post */

import { shortName } from "../../../player/assets/panel.js";
import { button } from "../../../player/assets/toolbar.js";
import { download, html, write } from "../../../player/shared/dom.js";
import { count } from "../../../player/shared/format.js";
import { SlideStage } from "./slide_stage.js";

const MOST_SECONDS = 60;

/**
 * @param {Player} player
 * @param {Post} post
 */
export function openExport(player, post) {
  player.playback.pause();
  const { scene, frame } = player.picture();
  const words =
    shortName(scene.algorithm)
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu) ?? [];
  const stem = [...words.slice(0, 6), "run"].join("-");
  const [title, footer] = [0, 1].map(() => html("input", { type: "checkbox", checked: true }));
  let warning = "";
  const status = html("span", { role: "status" });
  const progress = html("progress", { hidden: true, "aria-label": "Export" });
  let job = new AbortController();
  const stop = Object.assign(
    button("Stop", "Stop this export", () => job.abort()),
    { hidden: true },
  );

  /**
   * @param {string} part
   * @param {object} question
   */
  async function fetched(part, question = {}) {
    const response = await post(part, question, job.signal);
    if (response.status === 400 || response.status === 413) throw new Error(await response.text());
    if (response.status !== 200)
      throw new Error("The server did not send the run. Reload the page.");
    return response;
  }

  /** @param {(slide: SlideStage) => Blob | Promise<Blob>} take */
  async function withSlide(take) {
    const record = await (await fetched("record")).text();
    const slide = new SlideStage(player, record, { title: title.checked, footer: footer.checked });
    try {
      return await take(slide);
    } finally {
      slide.close();
    }
  }

  async function standalone() {
    return (
      await fetched("page", { step: frame.step, view: player.view, band: player.band })
    ).blob();
  }

  async function pdf() {
    const picture = await (await withSlide((slide) => slide.svg())).text();
    const { content, message } = await (await fetched("pdf", { picture })).json();
    warning = message;
    const bytes = Uint8Array.from(atob(content), (letter) => letter.charCodeAt(0));
    return new Blob([bytes], { type: "application/pdf" });
  }

  /**
   * @param {string} label
   * @param {string} name of the file
   * @param {() => Promise<Blob>} make
   */
  function saveButton(label, name, make) {
    return button(label, `Save ${name}`, async () => {
      if (!progress.hidden) return;
      job = new AbortController();
      progress.removeAttribute("value");
      progress.hidden = stop.hidden = false;
      warning = "";
      write(status, "");
      try {
        const file = await make();
        job.signal.throwIfAborted();
        download(name, file);
        write(status, `Saved ${name}, ${count(Math.ceil(file.size / 1000))} kB. ${warning}`);
      } catch (error) {
        const cause =
          error instanceof TypeError
            ? "The server cannot be reached."
            : String(Object(error).message);
        write(status, job.signal.aborted ? "Stopped." : cause);
      }
      progress.hidden = stop.hidden = true;
    });
  }

  const field = (
    /** @type {number} */ value,
    /** @type {number} */ min,
    /** @type {number} */ max,
  ) => html("input", { type: "number", value, min, max, required: true });
  const fields = {
    from: field(0, 0, scene.horizon - 1),
    to: field(frame.step || scene.horizon, 1, scene.horizon),
    seconds: field(12, 1, MOST_SECONDS),
  };

  function span() {
    const [from, to, seconds] = Object.values(fields).map((input) => input.valueAsNumber);
    if (!fields.seconds.validity.valid)
      throw new Error(`Seconds must be from 1 to ${MOST_SECONDS}.`);
    if (!fields.from.validity.valid || !fields.to.validity.valid || from >= to) {
      throw new Error(
        `The span must run forward, in whole steps from 0 to ${count(scene.horizon)}.`,
      );
    }
    return { from, to, seconds };
  }

  const row = (/** @type {Node[]} */ ...parts) => html("div", { class: "row" }, ...parts);
  const still = `${stem}-step-${frame.step}`;
  const dialog = html(
    "dialog",
    { "aria-label": "Export" },
    row(
      html("h2", {}, "Take it into a talk"),
      button("Close", "Close (Esc)", () => dialog.close()),
    ),
    html("h3", {}, "The player, as one file"),
    html(
      "p",
      {},
      "It steps, plays and goes full screen with no Python and no network, from disk or in an iframe.",
    ),
    row(saveButton("HTML", `${stem}.html`, standalone)),
    html("h3", {}, "This step, as a picture"),
    html("p", {}, "The panels on show, lettered for a 16:9 slide."),
    row(
      saveButton("SVG", `${still}.svg`, () => withSlide((slide) => slide.svg())),
      saveButton("PNG", `${still}.png`, () => withSlide((slide) => slide.png())),
      saveButton("PDF", `${still}.pdf`, pdf),
      html("label", { title: "The sentence and the step" }, title, "Title"),
      html("label", { title: "The line that says what made the run" }, footer, "Footer"),
    ),
    html("h3", {}, "A span, as an animation"),
    html("p", {}, "For PowerPoint and Keynote. On log time it starts slowly and speeds up."),
    row(
      html("label", {}, "From", fields.from),
      html("label", {}, "To", fields.to),
      html("label", {}, "Seconds", fields.seconds),
      saveButton("GIF", `${stem}.gif`, async () => {
        const wanted = span();
        const report = (/** @type {number} */ share) =>
          progress.setAttribute("value", String(share));
        return withSlide((slide) => slide.gif(wanted, report, job.signal));
      }),
    ),
    html("div", { class: "row outcome" }, progress, stop, status),
  );
  dialog.onclose = () => {
    job.abort();
    dialog.remove();
  };
  player.element.after(dialog);
  dialog.showModal();
}
