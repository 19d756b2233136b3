import assert from "node:assert/strict";
import { test } from "node:test";

import { matcher } from "../../bandits/glossary/matching.js";

const find = matcher(
  [
    ["KL", "KL"],
    ["Mean", "means?"],
    ["Mean regret", "mean regret"],
    ["IMED", "IMED"],
    ["IMED-UB", "IMED-UB"],
    ["c(ν)", "c\\(ν\\)"],
  ].map(([name, spellings]) => ({ name, spellings, meaning: "" })),
);

const found = (text) =>
  find(text).map(({ term, start, end }) => [term.name, text.slice(start, end)]);

test("a term is found in any case, at either end and inside a formula", () => {
  assert.deepEqual(found("Means: N·KL, c(ν)"), [
    ["Mean", "Means"],
    ["KL", "KL"],
    ["c(ν)", "c(ν)"],
  ]);
});

test("a part of a word or of a name is no term", () => {
  assert.deepEqual(found("KL-UCB meanwhile, weekly"), []);
});

test("the longer of two terms wins", () => {
  assert.deepEqual(found("IMED-UB’s mean regret, IMED mean"), [
    ["IMED-UB", "IMED-UB"],
    ["Mean regret", "mean regret"],
    ["IMED", "IMED"],
    ["Mean", "mean"],
  ]);
});
