import assert from "node:assert/strict";
import { test } from "node:test";
import { Follower } from "../../../bandits/ui/compare/assets/follower.js";

/** A follower whose requests are answered by hand. */
function rig(context) {
  context.mock.timers.enable({ apis: ["setTimeout"] });
  const [asked, shown] = [[], []];
  const ask = (edit, round) => new Promise((reply) => asked.push({ edit, round, reply }));
  const answer = async (place, isLast = false) => {
    const { edit, round, reply } = asked[place];
    reply({ figure: `${edit.value}/${round}`, isLast });
    await new Promise(setImmediate);
  };
  return { follower: new Follower(ask, (figure) => shown.push(figure)), asked, shown, answer };
}

test("moves made while a request is out are skipped but for the last", async (context) => {
  const { follower, asked, shown, answer } = rig(context);
  for (const value of [1, 2, 3]) follower.move({ value });
  await answer(0);
  await answer(1);
  assert.deepEqual([asked.length, shown], [2, ["1/0", "3/0"]]);
});

test("a slider at rest is sharpened until the last round", async (context) => {
  const { follower, asked, shown, answer } = rig(context);
  follower.move({ value: 1 });
  await answer(0);
  context.mock.timers.tick(150);
  await answer(1);
  await answer(2, true);
  assert.deepEqual([asked.length, shown], [3, ["1/0", "1/1", "1/2"]]);
});

test("a move waits for no sharpening, and outdates it", async (context) => {
  const { follower, shown, answer } = rig(context);
  follower.move({ value: 1 });
  await answer(0);
  context.mock.timers.tick(150);
  follower.move({ value: 2 });
  await answer(2);
  await answer(1);
  assert.deepEqual(shown, ["1/0", "2/0"]);
});

test("an answer that comes after the drag has ended is not shown", async (context) => {
  const { follower, asked, shown, answer } = rig(context);
  follower.move({ value: 1 });
  follower.stop();
  await answer(0);
  context.mock.timers.tick(150);
  assert.deepEqual([asked.length, shown], [1, []]);
});
