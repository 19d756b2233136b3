import assert from "node:assert/strict";
import { test } from "node:test";
import { TapQueue } from "../../../bandits/ui/game/assets/taps.js";

/** A player, and a server that counts a tap only under its right number. */
function game(horizon, fate = () => "answered") {
  const server = { phase: "playing", arms: [] };
  const state = () => ({
    phase: server.phase,
    left: horizon - server.arms.length,
    pulls: [0, 1, 2].map((arm) => server.arms.filter((pulled) => pulled === arm).length),
  });
  const send = async ({ arm, made }) => {
    const outcome = fate();
    const isCounted = outcome === "answered" || outcome === "answer lost";
    if (isCounted && made === server.arms.length && server.phase === "playing") {
      server.arms.push(arm);
    }
    return outcome.endsWith("lost") ? null : state();
  };
  return { server, taps: new TapQueue(state(), send, () => {}) };
}

test("on a bad network, every tap counts once and in order", async () => {
  let seed = 1;
  const random = (count) => {
    seed = (seed * 48271) % 2147483647;
    return seed % count;
  };
  const fates = ["answered", "answer lost", "request lost", "too fast"];
  const { server, taps } = game(200, () => fates[random(4)]);
  const tapped = [];
  while (taps.state.left) {
    if (taps.canTap && random(2)) {
      tapped.push(random(3));
      taps.tap(tapped.at(-1));
    } else {
      await taps.exchange();
    }
  }
  assert.deepEqual(server.arms, tapped);
});

test("taps past the last pull are not taken", () => {
  const { taps } = game(2);
  for (const arm of [0, 1, 2]) taps.tap(arm);
  assert.deepEqual(taps.waiting, [0, 1]);
});

test("taps that the reveal overtakes are dropped", async () => {
  const { server, taps } = game(5);
  taps.tap(1);
  server.phase = "revealed";
  await taps.exchange();
  assert.deepEqual([taps.waiting, server.arms, taps.canTap], [[], [], false]);
});
