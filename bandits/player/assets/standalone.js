/** The player in a file of its own; see player/standalone.py. */

import { explainTerms } from "../../glossary/popup.js";
import { isTouch } from "../shared/dom.js";
import { FrameStore } from "./frame_store.js";
import { Pack } from "./pack.js";
import { Player } from "./player.js";

async function readPack() {
  const text = document.getElementById("frames")?.textContent ?? "";
  const zipped = new Blob([Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0))]);
  const unzipped = new Response(zipped.stream().pipeThrough(new DecompressionStream("gzip")));
  const planes = new Uint8Array(await unzipped.arrayBuffer());
  const words = planes.length / 4;
  return new Pack(planes.map((_, place) => planes[(place % 4) * words + (place >> 2)]));
}

/** In a slide, the player has the keys from a click until it gives them back to the deck. */
function releaseKeys() {
  player.playback.pause();
  if (player.isPresenting()) player.togglePresent();
  if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
  parent.focus();
}

/** @param {boolean} shown */
function showTruth(shown) {
  store.scene = shown ? scene : { ...scene, truth: null };
  player.draw();
}

function sayWhoHasTheKeys() {
  const keys = document.hasFocus() ? "Esc hands the keys back." : "Click to use the keys here.";
  player.announce(
    [isInSlide && !isTouch() && keys, notice, scene.caption].filter(Boolean).join(" "),
  );
}

const pack = await readPack();
const { scene, step, notice, terms, view, band, showsTruth = true, keepsKeys } = pack.header;
const isInSlide = parent !== window && !keepsKeys;
const store = new FrameStore(pack, null);
const player = new Player(store, {
  toggleTruth: () => showTruth(!store.scene.truth),
  releaseKeys: isInSlide ? releaseKeys : undefined,
});
player.band = band ?? null;
player.mount(document.querySelector("main") ?? document.body);
player.changeView(view ?? {});
player.playback.seek(step);
showTruth(showsTruth);
sayWhoHasTheKeys();
for (const type of ["focus", "blur"]) addEventListener(type, sayWhoHasTheKeys);
// reveal.js says so when it leaves the slide.
addEventListener("message", ({ data }) => data === "slide:stop" && releaseKeys());
explainTerms(terms);
