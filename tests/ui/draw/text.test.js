import assert from "node:assert/strict";
import { test } from "node:test";
import {
  cellText,
  readNames,
  readNumber,
  renamedForPayoff,
  writeNames,
} from "../../../bandits/ui/draw/assets/text.js";

test("a mean may have a decimal point, a decimal comma or a percent sign", () => {
  const texts = ["0.25", " 0,25", "25%", "25 %", ".25", "2.5e-1", "+0.25"];
  assert.deepEqual(texts.map(readNumber), Array(texts.length).fill(0.25));
  assert.deepEqual(["−3", "7%", "0,125"].map(readNumber), [-3, 0.07, 0.125]);
});

test("text that is no number, or could be two, is not read", () => {
  for (const text of ["", "high", "1,000", "1.2.3", "0x10", "1e999", "1 2"]) {
    assert.ok(Number.isNaN(readNumber(text)), text);
  }
});

test("any names come back from their list", () => {
  const names = ["a, b", 'say "hi"', "x;y", "1 2", "1", "2", "北京"];
  assert.deepEqual(readNames(writeNames(names), new Set(names)), names);
});

test("spaces part names, unless they are in one", () => {
  assert.deepEqual(readNames("1 2; 3", new Set(["1", "2", "3"])), ["1", "2", "3"]);
  assert.deepEqual(readNames("1 9", new Set(["1"])), ["1 9"]);
});

test("the table rounds long numbers, but never into each other", () => {
  const texts = (column) => column.map((_, row) => cellText(column, row));
  assert.deepEqual(texts([5.7 / 54, 0.15, 0.123456, Number.NaN]), [
    "0.1056",
    "0.15",
    "0.123456",
    "",
  ]);
  assert.deepEqual(texts([0.3, 0.30000001]), ["0.3", "0.30000001"]);
  assert.deepEqual(texts([1e9 + 0.1, 1e9 + 0.2]), ["1000000000.1", "1000000000.2"]);
  assert.deepEqual(texts([123456 + 1 / 3]), ["123456"]);
});

test("only an arm that is named after its payoff follows it", () => {
  const first = (names, payoffs, unit, payoff) =>
    renamedForPayoff({ names, payoffs, unit }, 0, payoff);
  assert.equal(first(["€6"], [6], "€", 6.5), "€6.50");
  assert.equal(first(["6 Mbit/s"], [6], "Mbit/s", 5.5), "5.5 Mbit/s");
  assert.equal(first(["€1,200"], [1200], "€", 1300), "€1,300");
  assert.equal(first(["€6", "€8"], [6, 8], "€", 8), "€8 (2)");
  assert.equal(first(["€8 (2)", "€8"], [8, 8], "€", 7), "€7");
  assert.equal(first(["6", "8"], [6, 8], "", 7), "7");
  assert.equal(first(["€6 deal"], [6], "€", 7), "€6 deal");
  assert.equal(first(["1", "2"], [1, 1], "€", 7), "1");
});
