/** Puts a note inside a PNG file. */

const HEADER_BYTES = 33; // the signature and IHDR, which must come first

/**
 * The picture with this text as its description, in an iTXt chunk.
 * @param {Blob} picture
 * @param {string} text
 */
export function withText(picture, text) {
  const body = new TextEncoder().encode(`iTXtDescription\0\0\0\0\0${text}`);
  const chunk = [word(body.length - 4), body, word(crc32(body))];
  const parts = [picture.slice(0, HEADER_BYTES), ...chunk, picture.slice(HEADER_BYTES)];
  return new Blob(parts, { type: "image/png" });
}

/** @param {number} value */
function word(value) {
  return Uint8Array.of(value >>> 24, value >>> 16, value >>> 8, value);
}

/** @param {Uint8Array} bytes */
function crc32(bytes) {
  let crc = -1;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc;
}
