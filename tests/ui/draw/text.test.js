import assert from "node:assert/strict";
import { test } from "node:test";
import {
  readMean,
  readNames,
  shortMean,
  writeNames,
} from "../../../bandits/ui/draw/assets/text.js";

test("a mean may have a decimal point, a decimal comma or a percent sign", () => {
  const texts = ["0.25", " 0,25", "25%", "25 %", ".25", "2.5e-1", "+0.25"];
  assert.deepEqual(texts.map(readMean), Array(texts.length).fill(0.25));
  assert.deepEqual(["−3", "7%", "0,125"].map(readMean), [-3, 0.07, 0.125]);
});

test("text that is no number, or could be two, is not read", () => {
  for (const text of ["", "high", "1,000", "1.2.3", "0x10", "1e999", "1 2"]) {
    assert.ok(Number.isNaN(readMean(text)), text);
  }
});

test("a mean is short enough for its arm", () => {
  const means = [0.5, 0.125, -12.345, 123456, 0.00002, Number.NaN];
  assert.deepEqual(means.map(shortMean), ["0.50", "0.125", "−12.3", "1.2e5", "2e−5", ""]);
});

test("any names come back from their list", () => {
  const names = ["a, b", 'say "hi"', "x;y", "1 2", "1", "2", "北京"];
  assert.deepEqual(readNames(writeNames(names), new Set(names)), names);
});

test("spaces part names, unless they are in one", () => {
  assert.deepEqual(readNames("1 2; 3", new Set(["1", "2", "3"])), ["1", "2", "3"]);
  assert.deepEqual(readNames("1 9", new Set(["1"])), ["1 9"]);
});
