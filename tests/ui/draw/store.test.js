import assert from "node:assert/strict";
import { test } from "node:test";

// The store's retry timer looks at the page.
Object.assign(globalThis, {
  window: globalThis,
  addEventListener() {},
  location: { pathname: "/draw" },
  document: { querySelector: () => null },
});
const { isSwitchHeld } = await import("../../../bandits/player/shared/edits.js");
const { Store } = await import("../../../bandits/ui/draw/assets/store.js");

const DATA = {
  lastEdit: 0,
  layoutId: 0,
  names: ["a", "b", "c"],
  means: [0.1, 0.5, 0.3],
  payoffs: null,
  chances: null,
  points: [0, 1, 2].map((x) => [x, 0]),
  ends: [0, 1, 1, 2],
  oldMeans: [],
  verdict: { marks: { best: [1] } },
};

/** A store, what it has sent, and a way to answer its edits up to a number. */
function connected(context, data = DATA) {
  globalThis.banditsUnsent = 0;
  context.mock.timers.enable({ apis: ["setTimeout", "Date"] });
  const store = new Store(data, () => {});
  const sent = [];
  store.post = (message) => sent.push(structuredClone(message));
  store.receive(data);
  const answer = (number, changes) => store.receive({ ...data, ...changes, lastEdit: number });
  return { store, sent, answer };
}

test("an edit shows at once, and a late answer does not take it back", (context) => {
  const { store, answer } = connected(context);
  store.edit({ kind: "mean", arm: "a", mean: 0.2 });
  store.edit({ kind: "delete", arm: "b" });
  answer(1, { means: [0.2, 0.5, 0.3] });
  const { names, means, edges } = store.drawing;
  assert.deepEqual([names, means, edges], [["a", "c"], [0.2, 0.3], []]);
});

test("each message holds all that is unanswered, and is sent again until answered", (context) => {
  const { store, sent, answer } = connected(context);
  store.edit({ kind: "tidy" });
  store.edit({ kind: "undo" });
  context.mock.timers.tick(2000);
  answer(2);
  context.mock.timers.tick(60_000);
  const numbers = sent.map((edits) => edits.map((edit) => edit.id));
  assert.deepEqual(numbers, [[1], [1, 2], [1, 2]]);
});

test("a drag sends its first value, and then only its latest", (context) => {
  const { store, sent, answer } = connected(context);
  for (const mean of [0.2, 0.3, 0.4]) store.stream({ kind: "mean", arm: "a", mean, gesture: "g" });
  answer(1);
  const means = sent.map((edits) => edits.map((edit) => edit.mean));
  assert.deepEqual(means, [[0.2], [0.4]]);
});

test("a link to another page waits for an edit, but not for ever", (context) => {
  const { store, answer } = connected(context);
  store.edit({ kind: "clear" });
  assert.ok(isSwitchHeld());
  answer(1);
  assert.ok(!isSwitchHeld());
  store.edit({ kind: "undo" });
  store.close();
  assert.ok(!isSwitchHeld());
  store.edit({ kind: "redo" });
  context.mock.timers.tick(4000);
  context.mock.timers.tick(1); // the hold of a message that was sent again
  assert.ok(!isSwitchHeld());
});

test("an edit is new to the server even if the clock has gone back", (context) => {
  const { store, sent } = connected(context, { ...DATA, lastEdit: 900 });
  store.edit({ kind: "clear" });
  assert.equal(sent[0][0].id, 901);
});

test("the selection follows a rename, and ends with its arm", (context) => {
  const { store } = connected(context);
  store.select("b");
  store.edit({ kind: "rename", arm: "b", name: "top" });
  assert.equal(store.selected, "top");
  store.edit({ kind: "delete", arm: "top" });
  assert.equal(store.selected, null);
});

test("a preview is shown and never sent", (context) => {
  const { store, sent } = connected(context);
  store.preview({ kind: "move", arm: "a", x: 5, y: 6 });
  assert.deepEqual([store.drawing.points[0], sent], [[5, 6], []]);
  store.preview(null);
  assert.deepEqual(store.drawing.points[0], [0, 0]);
});

test("a payoff or a chance moves the mean, and a payoff may rename its arm", (context) => {
  const { store } = connected(context, { ...DATA, payoffs: [1, 1, 1], chances: DATA.means });
  store.select("b");
  store.edit({ kind: "payoff", arm: "b", payoff: 6, name: "€6" });
  store.edit({ kind: "chance", arm: "€6", chance: 0.6 });
  store.edit({ kind: "delete", arm: "a" });
  const { means, payoffs, chances } = store.drawing;
  assert.deepEqual([means[0], payoffs[0], chances[0], store.selected], [3.6, 6, 0.6, "€6"]);
});
