/** Reads what player/packing.py writes. */

/** @import { Frame } from "./types.js" */

const ARRAYS = { i1: Int8Array, i4: Int32Array, f4: Float32Array, f8: Float64Array };

export class Pack {
  /** @param {Uint8Array} bytes */
  constructor(bytes) {
    const { buffer } = new Uint8Array(bytes); // a copy, so that the columns are aligned
    const length = new DataView(buffer).getUint32(0, true);
    /** @type {any} */
    this.header = JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, 4, length)));
    this.bytes = bytes.length;
    let end = 4 + length;
    /** @type {[string, keyof typeof ARRAYS, [number, number?]][]} */
    const listing = this.header.columns;
    this.columns = listing.map(([name, type, [rows, width]]) => {
      const values = new ARRAYS[type](buffer, Math.ceil(end / 8) * 8, rows * (width ?? 1));
      end = values.byteOffset + values.byteLength;
      return { name, values, width };
    });
    this.steps = this.columns.find(({ name }) => name === "step")?.values ?? new Int32Array();
  }

  /**
   * The last row at or before a step, or −1.
   * @param {number} step
   */
  rowAt(step) {
    return lastAtMost(this.steps, step);
  }

  /**
   * @param {number} row
   * @param {number[]} arms the arms that each frame holds, unless it lists its own
   * @returns {Frame}
   */
  frame(row, arms) {
    /** @type {any} */
    const frame = { arms };
    for (const { name, values, width } of this.columns) {
      frame[name] = width
        ? Array.from(values.subarray(row * width, (row + 1) * width))
        : values[row];
    }
    return frame;
  }
}

/**
 * The last place in a rising list whose value is at most this one, or −1.
 * @param {ArrayLike<number>} values
 * @param {number} value
 */
export function lastAtMost(values, value) {
  let [low, high] = [0, values.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (values[middle] <= value) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}
