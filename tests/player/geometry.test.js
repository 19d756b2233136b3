import assert from "node:assert/strict";
import test from "node:test";
import {
  areApart,
  areStacked,
  clearBaseline,
  fit,
  paddedRange,
  scoreRange,
  valueAt,
} from "../../bandits/player/assets/geometry.js";

const LOW_LEFT = [-1, -1];
const TOP_RIGHT = [1, 1];

test("a layout fills its box, with y up", () => {
  assert.deepEqual(fit([LOW_LEFT, TOP_RIGHT], 10, 20, 210, 120).flat(), [10, 120, 210, 20]);
});

test("a layout is stretched 2.6 times at most, and stays centred", () => {
  assert.deepEqual(fit([LOW_LEFT, TOP_RIGHT], 0, 0, 1000, 100).flat(), [370, 100, 630, 0]);
  assert.deepEqual(fit([[0, 0]], 0, 0, 1000, 100), [[500, 50]]);
});

test("boxes that touch are apart, and boxes that overlap are not", () => {
  assert.ok(areApart([LOW_LEFT, TOP_RIGHT], 2, 9));
  assert.ok(areApart([LOW_LEFT, TOP_RIGHT], 9, 2));
  assert.ok(!areApart([LOW_LEFT, TOP_RIGHT], 2.1, 2.1));
});

test("points are stacked when a tag would not fit between them", () => {
  assert.ok(areStacked([LOW_LEFT, TOP_RIGHT], 3, 1, 1.5));
  assert.ok(!areStacked([LOW_LEFT, TOP_RIGHT], 3, 1, 0.5));
  assert.ok(!areStacked([LOW_LEFT, TOP_RIGHT], 1, 1, 1.5));
});

test("a padded range holds its values at any scale, and keeps to the limits", () => {
  for (const scale of [1e-9, 1, 1e9]) {
    for (const values of [[3], [0], [-2, 5], [1000, 1001]]) {
      const scaled = values.map((value) => value * scale);
      const [low, high] = paddedRange(scaled, [-1e100, 1e100]);
      assert.ok(scaled.every((value) => low < value && value < high));
    }
  }
  assert.deepEqual(paddedRange([0, 0.95], [0, 1]), [0, 1]);
});

test("a scale of scores holds zero and both signs", () => {
  assert.deepEqual(scoreRange([1, 4], [1, 4]), [0, 4]);
  assert.deepEqual(scoreRange([-8, -1], [-8, -1]), [-8, 0]);
  assert.deepEqual(scoreRange([-2, 3], [-2, 3]), [-2, 4]);
});

test("a far score does not dwarf those that decide", () => {
  assert.deepEqual(scoreRange([1, 2, 4, 1e9], [1, 2]), [0, 4]);
});

test("infinite, zero and missing scores still get a scale", () => {
  assert.deepEqual(scoreRange([-Infinity, 4], [-Infinity, 4]), [-2, 4]);
  assert.deepEqual(scoreRange([-4, Infinity], [-4]), [-4, 2]);
  for (const score of [0, NaN, Infinity]) assert.deepEqual(scoreRange([score], [score]), [0, 1]);
});

test("a curve is straight between its points, and level after the last", () => {
  const curve = { times: [1, 3, 7], values: [0, 4, 6] };
  assert.deepEqual(
    [1, 2, 3, 5, 7, 9].map((step) => valueAt(curve, step)),
    [0, 2, 4, 5, 6, 6],
  );
});

test("a number moves above what would cross it, or under it at the top of the plot", () => {
  const label = (bottom) => ({ left: 0, right: 20, top: bottom - 10, bottom });
  const line = (y, left = 0) => ({ left, right: left + 99, top: y - 2, bottom: y + 1 });
  assert.equal(clearBaseline(label(50), [line(45, 20), line(60)]), 50);
  assert.equal(clearBaseline(label(50), [line(45)]), 43);
  assert.equal(clearBaseline(label(50), [line(45), label(40)]), 56);
  assert.equal(clearBaseline(label(12), [label(12)]), 22);
  assert.equal(clearBaseline(label(12), [12, 22, 32, 42].map(label)), undefined);
});
