import assert from "node:assert/strict";
import test from "node:test";
import { AUTO, Pace, SLOW_MOTION, spreadSteps } from "../../bandits/player/assets/pace.js";

function secondsToPlay(pace, speed) {
  let frames = 0;
  for (let position = 0; position < pace.horizon; frames++) {
    position = pace.after(speed, position, 1 / 60);
  }
  return frames / 60;
}

test("the automatic pace starts slowly and plays any horizon in about a minute", () => {
  for (const horizon of [200, 10_000, 1_000_000]) {
    const pace = new Pace(horizon, 9);
    assert.equal(pace.rate(AUTO, 0), 1.5);
    assert.ok(Math.abs(secondsToPlay(pace, AUTO) - 60) < 1, String(horizon));
  }
});

test("the fastest speed takes four seconds", () => {
  assert.ok(Math.abs(secondsToPlay(new Pace(10_000, 9), "fastest") - 4) < 0.05);
});

test("the speeds on offer rise, whatever the horizon", () => {
  for (const horizon of [1, 4, 5, 12, 13, 400, 401, 1_000_000]) {
    const pace = new Pace(horizon, 9);
    const rates = [...pace.speeds.keys()].map((speed) => pace.rate(speed, 0));
    assert.ok(
      rates.every((rate, place) => place === 0 || rate > rates[place - 1]),
      `${horizon}: ${rates}`,
    );
  }
});

test("a shift goes to the nearest speed from the present rate, and stops at the ends", () => {
  const pace = new Pace(10_000, 9);
  assert.equal(pace.shifted(AUTO, 0, 1), "3");
  assert.equal(pace.shifted(AUTO, 0, -1), "1");
  assert.equal(pace.shifted("fastest", 0, 1), "fastest");
  assert.equal(pace.shifted(SLOW_MOTION, 0, -1), SLOW_MOTION);
});

test("a short span shows each of its steps equally long", () => {
  assert.deepEqual(spreadSteps(20, 22, 6, true), [20, 20, 21, 21, 22, 22]);
});

test("a long span runs from end to end, evenly or faster and faster", () => {
  assert.deepEqual(spreadSteps(0, 100, 5, false), [0, 25, 50, 75, 100]);
  assert.deepEqual(spreadSteps(0, 4995, 4, true), [0, 45, 495, 4995]);
});
