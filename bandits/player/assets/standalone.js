/** The player in a file of its own; see player/standalone.py. */

import { explainTerms } from "../../glossary/popup.js";
import { FrameStore } from "./frame_store.js";
import { Player } from "./player.js";
import { readRecording } from "./recording.js";
import { shareKeysWithSlides } from "./slides.js";

/** @param {boolean} shown */
function showTruth(shown) {
  store.scene = shown ? scene : { ...scene, truth: null };
  player.draw();
}

const pack = await readRecording(document.getElementById("frames")?.textContent ?? "");
const { scene, step, notice, terms, view, band, showsTruth = true, keepsKeys } = pack.header;
const store = new FrameStore(pack, null);
const player = new Player(store, { toggleTruth: () => showTruth(!store.scene.truth) });
player.band = band ?? null;
player.mount(document.querySelector("main") ?? document.body);
player.changeView(view ?? {});
player.playback.seek(step);
showTruth(showsTruth);
player.announce(`${notice} ${scene.caption}`.trim());
if (!keepsKeys) shareKeysWithSlides(player);
explainTerms(terms, { underline: false });
