import assert from "node:assert/strict";
import { test } from "node:test";
import { sceneAt } from "../../bandits/player/assets/changes.js";
import { shortNames } from "../../bandits/player/assets/panel.js";

const moment = (since, means) => ({ since, means, best: [means.indexOf(Math.max(...means))] });
const changes = [moment(10, [0.9, 0.1]), moment(20, [0.2, 0.3])];
const scene = { truth: { ...moment(0, [0.1, 0.9]), changes } };

test("a change at a step gives its means to the pull that comes next", () => {
  const best = [0, 9, 10, 19, 20, 99].map((step) => sceneAt(scene, { step }).truth.best[0]);
  assert.deepEqual(best, [1, 1, 0, 0, 1, 1]);
});

test("a frame's own means are shown, unless the truth is hidden", () => {
  const frame = { step: 3, means: [0.7, 0.2], isBest: [1, 0] };
  const { means, best } = sceneAt(scene, frame).truth;
  assert.deepEqual([means, best], [[0.7, 0.2], [0]]);
  assert.equal(sceneAt({ truth: null }, frame).truth, null);
});

test("two of one algorithm are named by what tells them apart", () => {
  const names = (algorithm, rival) => shortNames({ algorithm, rival });
  assert.deepEqual(names("OSUB (c = 3, window 300)", "IMED (window 9)"), ["OSUB", "IMED"]);
  assert.deepEqual(names("IMED-UB (window 300)", "IMED-UB"), ["window 300", "IMED-UB"]);
  assert.deepEqual(names("OSUB (c = 3)", "OSUB (c = 0)"), ["c = 3", "c = 0"]);
});
