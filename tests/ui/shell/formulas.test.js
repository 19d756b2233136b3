import assert from "node:assert/strict";
import { test } from "node:test";
import { splitAt, wordAt } from "../../../bandits/ui/shell/assets/formula_field.js";
import { promptFor } from "../../../bandits/ui/shell/assets/formula_row.js";
import { stepFor } from "../../../bandits/ui/shell/assets/formula_slider.js";

test("a mark counts characters as Python does", () => {
  assert.deepEqual(splitAt("𝑤 + T * 2", 4, 5), ["𝑤 + ", "T", " * 2"]);
});

test("something missing at the end is marked after the text", () => {
  assert.deepEqual(splitAt("N +", 3, 3), ["N +", " ", ""]);
});

test("the word at the caret is found from either end", () => {
  const words = [0, 3, 4, 13, 14].map((place) => wordAt("log(is_leader)", place));
  assert.deepEqual(words, ["log", "log", "is_leader", "is_leader", ""]);
});

test("a slider's step is round", () => {
  assert.deepEqual([stepFor(0, 4), stepFor(-1, 1), stepFor(0, 1e-3)], [0.05, 0.02, 1e-5]);
});

test("the prompt names only the new sliders", () => {
  assert.equal(promptFor(["w"], ["w"]), "Enter runs it.");
  assert.equal(promptFor(["w", "a", "b"], ["w"]), "Enter runs it, with sliders for a, b.");
});
