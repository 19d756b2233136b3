/** The player in a file of its own; see player/standalone.py. */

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

const pack = await readPack();
const { scene, step, view, band, showsTruth, notice } = pack.header;
const store = new FrameStore(pack, null);
const player = new Player(store, { toggleTruth: () => showTruth(!store.scene.truth) });

/** @param {boolean} shown */
function showTruth(shown) {
  store.scene = shown ? scene : { ...scene, truth: null };
  player.draw();
}

player.band = band;
player.mount(document.querySelector("main") ?? document.body);
player.changeView(view ?? {});
player.announce([notice, scene.caption].filter(Boolean).join(" "));
player.playback.seek(step);
showTruth(showsTruth);
