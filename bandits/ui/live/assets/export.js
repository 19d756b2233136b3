/** The Export dialog: the player as a file, the stage as a picture, and a span as pages or a GIF. */

/** @import { Player } from "../../../player/assets/player.js" */
/** @typedef {(part: string, question: object, signal: AbortSignal) => Promise<Response>} Post */

import { shortName } from "../../../player/assets/panel.js";
import { button } from "../../../player/assets/toolbar.js";
import { download, html, write } from "../../../player/shared/dom.js";
import { count } from "../../../player/shared/format.js";
import { svgText } from "../../../player/shared/svg_file.js";
import { SlideStage } from "./slide_stage.js";

const MOST_SECONDS = 60;
const MOST_PAGES = 100; // stage/exports.py has the same

/**
 * @param {Player} player
 * @param {Post} post
 */
export function openExport(player, post) {
  player.playback.pause();
  const { scene, frame, view } = player.picture();
  const hasPicture = Boolean(player.card.content?.picture);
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

  /**
   * @template Result
   * @param {(slide: SlideStage) => Result} take
   * @returns {Promise<Awaited<Result>>}
   */
  async function withSlide(take) {
    const record = await (await fetched("record")).text();
    const slide = new SlideStage(player, record, { title: title.checked, footer: footer.checked });
    try {
      return await take(slide);
    } finally {
      slide.close();
    }
  }

  /** @param {number} share done */
  async function report(share) {
    progress.value = share;
    await new Promise((resume) => setTimeout(resume));
    if (job.signal.aborted) throw new Error();
  }

  async function standalone() {
    const hidden = view.hidden.filter((panel) => !hasPicture || panel !== "regret");
    const question = { step: frame.step, view: { ...view, hidden }, band: player.band };
    return (await fetched("page", question)).blob();
  }

  /** @param {(slide: SlideStage) => string | Promise<string[]>} draw the page, or each page */
  async function pdf(draw) {
    const picture = await withSlide(draw);
    progress.removeAttribute("value");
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
        await report(1);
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

  const badSpan = `The span must run forward, in whole steps from 0 to ${count(scene.horizon)}.`;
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

  const first = Math.max(Math.min(frame.step, scene.horizon - 9), 0);
  const ends = [first, first + 9].map((step) =>
    field(Math.min(step, scene.horizon), 0, scene.horizon),
  );

  function pages() {
    const [from, to] = ends.map((input) => input.valueAsNumber);
    if (ends.some((input) => !input.validity.valid) || from > to) throw new Error(badSpan);
    if (to - from >= MOST_PAGES)
      throw new Error(`That is ${count(to - from + 1)} pages. The most is ${MOST_PAGES}.`);
    return pdf((slide) => slide.pages({ from, to }, report));
  }

  function span() {
    const [from, to, seconds] = Object.values(fields).map((input) => input.valueAsNumber);
    if (!fields.seconds.validity.valid)
      throw new Error(`Seconds must be from 1 to ${MOST_SECONDS}.`);
    if (!fields.from.validity.valid || !fields.to.validity.valid || from >= to)
      throw new Error(badSpan);
    return { from, to, seconds };
  }

  const row = (/** @type {Node[]} */ ...parts) => html("div", { class: "row" }, ...parts);
  const still = `${stem}-step-${frame.step}`;
  const answers = view.predict ? " Every step shows its answer." : "";
  const pace = view.logTime ? " On log time it starts slowly and speeds up." : "";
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
      hasPicture ? " It shows regret in place of this card’s picture." : "",
    ),
    row(saveButton("HTML", `${stem}.html`, standalone)),
    html("h3", {}, "This step, as a picture"),
    html(
      "p",
      {},
      "The panels on show, lettered for a 16:9 slide.",
      player.isAnswerHidden() ? " It asks which arm is next, as the stage does now." : "",
    ),
    row(
      saveButton("SVG", `${still}.svg`, () => withSlide((slide) => slide.svg())),
      saveButton("PNG", `${still}.png`, () => withSlide((slide) => slide.png())),
      saveButton("PDF", `${still}.pdf`, () => pdf((slide) => svgText(slide.still()))),
      html("label", { title: "The sentence and the step" }, title, "Title"),
      html("label", { title: "The line that says what made the run" }, footer, "Footer"),
    ),
    html("h3", {}, "A span, as a PDF with a page a step"),
    html("p", {}, `For Beamer’s overlays.${answers}`),
    row(
      html("label", {}, "First", ends[0]),
      html("label", {}, "Last", ends[1]),
      saveButton("Pages", `${stem}-steps.pdf`, pages),
    ),
    html("h3", {}, "A span, as an animation"),
    html("p", {}, `For PowerPoint and Keynote.${pace}${answers}`),
    row(
      html("label", {}, "From", fields.from),
      html("label", {}, "To", fields.to),
      html("label", {}, "Seconds", fields.seconds),
      saveButton("GIF", `${stem}.gif`, async () => {
        const wanted = span();
        return withSlide((slide) => slide.gif(wanted, report));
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
