/** The site's page. It shows recordings at once, and what Python sends as soon as that has loaded. */

/** @import { Screen } from "./screen.js" */

import { explainTerms } from "../../glossary/popup.js";
import { Pack } from "../../player/assets/pack.js";
import { html, set, write } from "../../player/shared/dom.js";
import { answerRequestsWith } from "../../player/shared/request.js";
import { AddressBar } from "../../ui/shell/assets/bar.js";
import { shareButton } from "../../ui/shell/assets/share.js";
import { store, stored } from "../../ui/shell/assets/storage.js";
import { Notices } from "./notices.js";
import { Python } from "./python.js";
import { Recorded } from "./recorded.js";
import { byId, ScreenView } from "./screen.js";

const DASHBOARD = "http://localhost:8501/";
const STORE = `unimodal-bandits-kept ${location.pathname}`;
const MISSING = "Only the recordings play here: nothing can be changed without Python.";

const content = JSON.parse(byId("content").textContent ?? "");
const link = location.search.slice(1);
const view = new ScreenView(content.styles, send);
const notices = new Notices(view.roots.notices, send);
const recorded = new Recorded(content.opening, content.screens);
const python = new Python(hear);
const bar = location.protocol === "file:" ? null : new AddressBar();
const share = shareButton(() => bar?.address() ?? "");

/** The screen on the stage, and its frames. @type {{screen: Screen, frames: Pack} | undefined} */
let shown;
/** Screens are shown in order, though a recording takes a while to load. */
let showing = Promise.resolve();
let lastEvent = "";
let lastEdit = 0;
let failureNotice = "";
/** Whether an event that only Python can answer is waiting for it. */
let needsPython = false;

/** @param {() => Promise<void> | void} work */
function inOrder(work) {
  showing = showing.then(work).catch((error) => notices.show({ text: error.message }));
}

/**
 * @param {Screen} screen
 * @param {Uint8Array} [bytes] of its frames, unless they are recorded or on the stage already
 */
async function show(screen, bytes, withControls = true) {
  if (withControls) view.showControls(screen);
  if (bar && bar.query !== screen.query) {
    bar.hold(screen.query);
    share.dispatchEvent(new Event("newlink"));
  }
  set(byId("dashboard"), { href: `${DASHBOARD}?${screen.query}` });
  if (!screen.stage) return;
  const { stage, recording, showsTruth } = screen;
  const frames = bytes
    ? new Pack(bytes)
    : recording
      ? await recorded.run(recording)
      : shown?.frames;
  if (!frames) return;
  shown = { screen, frames };
  const address = python.state === "ready" ? stage.address : "";
  const skipsSteps = !stage.address || python.state === "failed";
  const notice = [failureNotice, skipsSteps && frames.header.notice].filter(Boolean).join(" ");
  view.showStage(frames, { ...stage, address, notice }, showsTruth);
}

/**
 * Python will name the stage's next move after the same event, so the stage will not move again.
 * @param {Screen | null | undefined} screen
 * @param {string} event
 */
async function showRecorded(screen, event) {
  if (!screen?.stage || python.state === "ready") return;
  await show({
    ...screen,
    stage: { ...screen.stage, seek: { ...screen.stage.seek, name: event } },
  });
}

/**
 * @param {string} name
 * @param {any} value
 */
function send(name, value) {
  if (name === "refresh") return;
  const event = python.send(name, value);
  lastEvent = event;
  if (name === "page" || name === "lesson") notices.show(null);
  if (python.state === "ready" || name === "moved" || !shown) return;
  const edit = name === "edits" ? value.at(-1) : {};
  // The stage sends its edits again until they are confirmed.
  if (edit.id <= lastEdit) return;
  lastEdit = edit.id ?? lastEdit;
  const isMove = name === "page" || name === "lesson" || "turn" in edit;
  const hasFailed = python.state === "failed";
  needsPython ||= !isMove;
  if (isMove && (hasFailed || !needsPython)) {
    view.live?.outbox.confirm(edit.id ?? 0);
    inOrder(
      async () => shown && showRecorded(await recorded.after(shown.screen, name, value), event),
    );
  } else if (hasFailed && !("pull" in edit)) {
    const { screen } = shown;
    if (name !== "truth") notices.show({ text: MISSING });
    view.live?.dropPreview();
    inOrder(() => show({ ...screen, showsTruth: name === "truth" ? value : screen.showsTruth }));
  } else if (!("pull" in edit)) {
    notices.show({ text: "This takes effect as soon as Python has loaded." });
  }
}

/**
 * @param {any} message
 * @param {Uint8Array} [bytes]
 */
function hear(message, bytes) {
  const { screen, event, notice, kept, progress, text, isReady, failure } = message;
  if (isReady) notices.show(null);
  if (failure) inOrder(() => giveUp(failure));
  if (progress !== undefined) notices.showProgress(progress, text);
  if (!screen) return;
  if (screen.stage) notices.showProgress(null);
  if (notice) notices.show(notice);
  store(STORE, kept);
  // A field that has been changed again since must not jump back.
  inOrder(() => show(screen, bytes, event === lastEvent || !shown));
  inOrder(() => setStatus("ready", ""));
}

/** @param {string} cause */
async function giveUp(cause) {
  setStatus("failed", "Recordings only");
  notices.showProgress(null);
  const screen = shown?.screen ?? (await recorded.ofLink(link, false));
  const lost = screen ? "" : "The site’s opening run stands in for the one in the link. ";
  failureNotice = `${lost}${MISSING} ${cause}`;
  await show(screen ?? content.opening);
}

/**
 * @param {string} state
 * @param {string} text
 */
function setStatus(state, text) {
  set(document.body, { "data-python": state });
  write(byId("status"), text);
}

for (const [value, title] of content.lessons) view.lessons.append(html("option", { value }, title));
view.lessons.onchange = () => send("lesson", view.lessons.value);
document.querySelector("header")?.addEventListener("click", ({ target }) => {
  const { page, dialog } = /** @type {HTMLElement} */ (target).dataset;
  if (page && !(/** @type {HTMLElement} */ (target).hasAttribute("aria-current")))
    send("page", page);
  if (dialog) /** @type {HTMLDialogElement} */ (byId(dialog)).showModal();
});
if (bar) view.roots.share.append(share);
answerRequestsWith((path, question) => python.ask(path, question));
setStatus("loading", "Loading Python for the controls…");
lastEvent = python.send("start", { query: link, kept: stored(STORE) });
const start = lastEvent;
inOrder(async () => {
  await showRecorded(await recorded.ofLink(link, true), start);
  if (!shown) write(byId("waiting"), "Opening the link…");
});
// Python's download would hold up the recording's.
inOrder(() => {
  python.start(content.worker, content.python);
  explainTerms(content.terms);
});
