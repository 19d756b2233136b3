/** A link at another step, for a stage that plays on without telling Python. See files/links.py. */

/**
 * @param {string} query
 * @param {number} step
 */
export function withStep(query, step) {
  const parts = query.split("&").filter((part) => !part.startsWith("step="));
  if (step) parts.splice(-1, 0, `step=${step}`);
  const moved = parts.join("&");
  const fields = [...new URLSearchParams(moved)].filter(([name]) => !/^(v|check)$/.test(name));
  return moved.replace(/&check=\w+/, `&check=${checksum(fields)}`);
}

/**
 * The end of the CRC-32 of the sorted fields, as Python writes them in JSON.
 * @param {string[][]} fields
 */
function checksum(fields) {
  const escaped = (/** @type {string} */ unit) =>
    `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const pairs = fields
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map((pair) => `[${pair.map((text) => JSON.stringify(text)).join(", ")}]`);
  let crc = ~0;
  for (const letter of `[${pairs.join(", ")}]`.replace(/[^ -~]/g, escaped)) {
    crc ^= letter.charCodeAt(0);
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return (~crc & 0xffffff).toString(16).padStart(6, "0");
}
