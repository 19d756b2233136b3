/** Writes an animated GIF, the one moving format that every slide program plays and any browser can make. */

const TRANSPARENT = 255;
const [CLEAR, END, CODES] = [256, 257, 4096];

export class Gif {
  /** @type {BlobPart[]} */
  parts = [];
  /** The palette's place for each colour met so far. @type {Map<number, number>} */
  places = new Map();
  /** @type {Uint32Array | null} */
  previous = null;

  /**
   * @param {ImageData[]} samples from which the one palette is chosen, so that nothing flickers
   * @param {string} comment
   */
  constructor(samples, comment) {
    const { width, height } = samples[0];
    this.size = [...pair(width), ...pair(height)];
    this.palette = paletteOf(samples);
    const colours = Array.from({ length: 256 }, (_, place) => channels(this.palette[place] ?? 0));
    const encode = (/** @type {string} */ text) => new TextEncoder().encode(text);
    this.write(encode("GIF89a"), [...this.size, 0xf7, 0, 0], colours.flat());
    this.write([0x21, 0xff, 11], encode("NETSCAPE2.0"), [3, 1, 0, 0, 0]); // loop for ever
    this.write([0x21, 0xfe], inBlocks(encode(comment)));
  }

  /** @param {ArrayLike<number>[]} runs of bytes */
  write(...runs) {
    this.parts.push(...runs.map((run) => Uint8Array.from(run)));
  }

  /**
   * Add a frame. Pixels that have not changed are left clear, which keeps the file small.
   * @param {ImageData} image
   * @param {number} seconds
   */
  add(image, seconds) {
    const pixels = new Uint32Array(image.data.buffer);
    const places = new Uint8Array(pixels.length).fill(TRANSPARENT);
    const { previous } = this;
    for (let at = 0; at < pixels.length; at++) {
      if (!previous || previous[at] !== pixels[at]) places[at] = this.placeOf(pixels[at]);
    }
    this.previous = pixels;
    this.write([0x21, 0xf9, 4, 0b101, ...pair(Math.round(seconds * 100)), TRANSPARENT, 0]);
    this.write([0x2c, 0, 0, 0, 0, ...this.size, 0, 8], inBlocks(compress(places)));
  }

  finish() {
    this.write([0x3b]);
    return new Blob(this.parts, { type: "image/gif" });
  }

  /** @param {number} colour */
  placeOf(colour) {
    let place = this.places.get(colour);
    if (place === undefined) {
      const away = this.palette.map((other) => distance(colour, other));
      place = away.indexOf(Math.min(...away));
      this.places.set(colour, place);
    }
    return place;
  }
}

/**
 * The commonest colours exactly, as they fill the areas; then distinct ones for the edges.
 * @param {ImageData[]} samples
 */
function paletteOf(samples) {
  /** @type {Map<number, number>} */
  const counts = new Map();
  for (const { data } of samples) {
    for (const colour of new Uint32Array(data.buffer))
      counts.set(colour, (counts.get(colour) ?? 0) + 1);
  }
  /** @type {number[]} */
  const palette = [];
  for (const [colour] of [...counts].sort((a, b) => b[1] - a[1])) {
    if (palette.length === TRANSPARENT) break;
    if (palette.length < 40 || palette.every((other) => distance(colour, other) > 16))
      palette.push(colour);
  }
  return palette;
}

/** @param {number} colour */
function channels(colour) {
  return [colour & 255, (colour >> 8) & 255, (colour >> 16) & 255];
}

/**
 * @param {number} a
 * @param {number} b
 */
function distance(a, b) {
  const gap = (/** @type {number} */ shift) => ((a >> shift) & 255) - ((b >> shift) & 255);
  return Math.sqrt(gap(0) ** 2 + gap(8) ** 2 + gap(16) ** 2);
}

/** @param {number} value */
function pair(value) {
  return [value & 255, value >> 8];
}

/** @param {ArrayLike<number>} bytes */
function inBlocks(bytes) {
  const blocks = [];
  for (let at = 0; at < bytes.length; at++) {
    if (at % 255 === 0) blocks.push(Math.min(255, bytes.length - at));
    blocks.push(bytes[at]);
  }
  blocks.push(0);
  return blocks;
}

/**
 * LZW, with codes that grow from 9 bits to 12.
 * @param {Uint8Array} places
 */
function compress(places) {
  /** @type {number[]} */
  const bytes = [];
  const longer = new Uint16Array(CODES * 256); // the code of a string and one more place, or 0
  let [next, width, waiting, bits] = [END + 1, 9, 0, 0];
  const emit = (/** @type {number} */ code) => {
    waiting |= code << bits;
    for (bits += width; bits >= 8; bits -= 8) {
      bytes.push(waiting & 255);
      waiting >>= 8;
    }
    if (next >= 1 << width && width < 12) width += 1;
  };
  emit(CLEAR);
  let code = places[0];
  for (let at = 1; at < places.length; at++) {
    const key = code * 256 + places[at];
    if (longer[key]) {
      code = longer[key];
      continue;
    }
    emit(code);
    if (next < CODES) {
      longer[key] = next++;
    } else {
      emit(CLEAR);
      longer.fill(0);
      [next, width] = [END + 1, 9];
    }
    code = places[at];
  }
  emit(code);
  emit(END);
  if (bits) bytes.push(waiting);
  return bytes;
}
