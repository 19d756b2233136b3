import assert from "node:assert/strict";
import test from "node:test";
import { FrameStore } from "../../bandits/player/assets/frame_store.js";
import { lastAtMost, Pack } from "../../bandits/player/assets/pack.js";

/** The layout that player/packing.py documents, written out a second way. */
function bytesOf(header, ...arrays) {
  const text = new TextEncoder().encode(JSON.stringify(header));
  const parts = [
    Buffer.concat([Buffer.from(Uint32Array.of(text.length).buffer), text]),
    ...arrays.map((array) => Buffer.from(array.buffer)),
  ];
  return Buffer.concat(parts.flatMap((part) => [part, Buffer.alloc(-part.length & 7)]));
}

function packOf(steps) {
  const header = {
    scene: { order: [0], lastStep: 100 },
    batch: 8,
    columns: [["step", "i4", [steps.length]]],
  };
  return new Pack(bytesOf(header, Int32Array.from(steps)));
}

test("columns of every type come back, from bytes at any offset", () => {
  const columns = [
    ["step", "i1", [3]],
    ["score", "f8", [3, 2]],
    ["led", "i4", [3]],
    ["regret", "f4", [3]],
  ];
  const bytes = bytesOf(
    { name: "北京", columns },
    Int8Array.of(0, 5, 9),
    Float64Array.of(NaN, 0, 0.1, Infinity, -Infinity, 2),
    Int32Array.of(1, 70_000, -1),
    Float32Array.of(0, 0.5, 1),
  );
  const pack = new Pack(Buffer.concat([Buffer.alloc(3), bytes]).subarray(3));
  assert.equal(pack.header.name, "北京");
  assert.deepEqual(pack.frame(pack.rowAt(8), [1, 0]), {
    arms: [1, 0],
    step: 5,
    score: [0.1, Infinity],
    led: 70_000,
    regret: 0.5,
  });
});

test("the binary search agrees with a plain one", () => {
  const values = [2, 3, 3, 7, 11];
  for (let value = 0; value < 13; value++) {
    assert.equal(
      lastAtMost(values, value),
      values.findLastIndex((other) => other <= value),
    );
  }
  assert.equal(lastAtMost([], 1), -1);
});

test("the store gives the nearest frame that any pack holds", () => {
  const store = new FrameStore(packOf([0, 50, 100]), null);
  store.keep(packOf([60, 61]));
  const before = (step) => store.atOrBefore(step).step;
  assert.deepEqual([49, 59, 60, 99].map(before), [0, 50, 60, 61]);
  assert.deepEqual([store.stepAtOrAfter(51), store.stepAtOrAfter(62)], [60, 100]);
  assert.deepEqual(store.missing(98, 105), [98, 99]);
});

test("of the requests that wait, only the last is sent", async () => {
  const sent = [];
  const store = new FrameStore(packOf([0, 100]), async (steps) => {
    sent.push(steps);
    return packOf(steps);
  });
  await Promise.all([1, 2, 3].map((step) => store.request(() => [step])));
  assert.deepEqual(sent, [[1], [3]]);
});

test("old packs are dropped, but never the first", () => {
  const store = new FrameStore(packOf([0, 100]), null);
  for (let step = 1; step < 40; step++) store.keep(packOf([step]));
  assert.deepEqual(
    [0, 1, 39, 100].map((step) => store.has(step)),
    [true, false, true, true],
  );
});
