import assert from "node:assert/strict";
import { test } from "node:test";
import { TapQueue } from "../../../bandits/ui/game/assets/taps.js";

/** A player, and a server that counts a tap only under its right number. */
function game(horizon, fate = () => "answered") {
  const server = { phase: "playing", arms: [] };
  const state = () => ({
    round: 1,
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
  const load = (saved) => new TapQueue(state(), send, () => {}, structuredClone(saved));
  return { server, load, taps: load() };
}

test("through a bad network and reloads, every tap counts once and in order", async () => {
  let seed = 1;
  const random = (count) => {
    seed = (seed * 48271) % 2147483647;
    return seed % count;
  };
  const fates = ["answered", "answer lost", "request lost", "too fast"];
  let { server, load, taps } = game(200, () => fates[random(4)]);
  const tapped = [];
  while (taps.state.left) {
    if (taps.canTap && random(2)) {
      tapped.push(random(3));
      taps.tap(tapped.at(-1));
    } else if (!random(5)) {
      taps = load(taps.saved);
    } else {
      await taps.exchange();
    }
  }
  assert.deepEqual(server.arms, tapped);
});

test("two tabs that hold the same taps make each once", async () => {
  const { server, load, taps } = game(5);
  for (const arm of [0, 1, 2]) taps.tap(arm);
  const other = load(taps.saved);
  for (const tab of [taps, taps, other, other, taps]) await tab.exchange();
  assert.deepEqual([server.arms, taps.waiting, other.waiting], [[0, 1, 2], [], []]);
});

test("taps kept from another round are dropped", () => {
  assert.deepEqual(game(5).load({ round: 0, made: 0, arms: [1] }).waiting, []);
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
