import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import test from "node:test";
import {
  amountText,
  clip,
  count,
  decimalsApart,
  fixed,
  roundUp,
  shortCount,
  shortMean,
  ticks,
  trimmed,
  withUnit,
} from "../../bandits/player/shared/format.js";

test("counts are grouped, or short", () => {
  assert.equal(count(1234567), "1,234,567");
  const texts = [999, 1000, 12_345, 999_499, 999_500].map((value) => shortCount(value));
  assert.deepEqual([shortCount(5080, 2), shortCount(996_000, 2)], ["5.1k", "1M"]);
  assert.deepEqual(texts, ["999", "1k", "12.3k", "999k", "1M"]);
});

test("a fixed number has a real minus, no negative zero, and signs for what is no number", () => {
  const texts = [-1.5, -0.001, NaN, Infinity, -Infinity, 2e12].map((value) => fixed(value, 2));
  assert.deepEqual(texts, ["−1.50", "0.00", "–", "∞", "−∞", "2×10¹²"]);
  assert.equal(fixed(1.234e-7, 9), "1.234×10⁻⁷");
  assert.equal(fixed(1e9 + 0.1, 2), "1,000,000,000.10");
});

test("two numbers get the fewest decimals that tell them apart", () => {
  assert.equal(decimalsApart(1, 2, 2), 2);
  assert.equal(decimalsApart(1.2341, 1.2344, 2), 4);
  assert.equal(decimalsApart(1, Infinity, 2), 2);
});

test("numbers that differ only by rounding need no more decimals", () => {
  assert.equal(decimalsApart(0.1 + 0.2, 0.3, 2), 2);
  assert.equal(decimalsApart(1, 1 + 1e-11, 2), 11);
});

test("a currency goes after the sign and before the digits, and any other unit after them", () => {
  assert.equal(withUnit("−3.60", { sign: "R$", isFirst: true }), "−R$3.60");
  assert.equal(withUnit("11.7", { sign: "Mbit/s", isFirst: false }), "11.7 Mbit/s");
  assert.equal(withUnit("–", { sign: "€", isFirst: true }), "–");
  const euros = [6, 3.2].map((value) => amountText(value, { sign: "€", isFirst: true }));
  assert.equal(amountText(178.081, { sign: "€", isFirst: true }, 4), "€178.08");
  assert.deepEqual(euros, ["€6", "€3.20"]);
});

const CASES = JSON.parse(readFileSync(new URL("../problem/numbers.json", import.meta.url)));

test("numbers are written as Python writes them", () => {
  for (const [value, digits, text] of CASES.digits) assert.equal(trimmed(+value, digits), text);
  for (const [value, sign, isFirst, text] of CASES.units) {
    assert.equal(amountText(value, { sign, isFirst }, 4), text);
  }
  for (const [value, text] of CASES.alike) {
    const decimals = Math.abs(value) < 1 ? 9 : 0;
    const texts = [trimmed(+value), fixed(+value, decimals), shortMean(+value)];
    assert.deepEqual(texts, [text, text, text]);
  }
});

test("a mean is short enough for its arm", () => {
  const means = [0.5, 0.125, -12.345, 123456, 0, Number.NaN];
  assert.deepEqual(means.map(shortMean), ["0.50", "0.125", "−12.3", "123,456", "0.00", ""]);
});

test("clipping never splits a character", () => {
  assert.deepEqual([clip("abc", 3), clip("😀😀😀😀", 3), clip("abc", 0)], ["abc", "😀😀…", "a…"]);
});

test("ticks are round, and include both ends where those are", () => {
  assert.deepEqual([0.11, 2, 2.1, 51].map(roundUp), [0.2, 2, 5, 100]);
  assert.deepEqual(ticks(-10, 10, 4), [-10, -5, 0, 5, 10]);
  assert.equal(ticks(0.1, 0.3, 2).length, 3);
  assert.deepEqual(ticks(0, 0, 5), []);
});
