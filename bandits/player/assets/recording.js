/** Reads what `recording` in player/standalone.py writes. */

import { Pack } from "./pack.js";

/** @param {string} text */
export async function readRecording(text) {
  const zipped = new Blob([Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0))]);
  const unzipped = new Response(zipped.stream().pipeThrough(new DecompressionStream("gzip")));
  const planes = new Uint8Array(await unzipped.arrayBuffer());
  const words = planes.length / 4;
  return new Pack(planes.map((_, place) => planes[(place % 4) * words + (place >> 2)]));
}
