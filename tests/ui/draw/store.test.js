import assert from "node:assert/strict";
import { test } from "node:test";

const kept = new Map();
const storage = {
  getItem: (key) => kept.get(key),
  setItem: (key, value) => kept.set(key, value),
  removeItem: (key) => kept.delete(key),
};
// The store's retry timer looks at the page.
Object.assign(globalThis, {
  window: globalThis,
  sessionStorage: storage,
  addEventListener() {},
  location: { pathname: "/draw" },
  document: { querySelector: () => null },
});
const { Store } = await import("../../../bandits/ui/draw/assets/store.js");

const DATA = {
  acknowledged: ["", 0],
  layoutId: 0,
  names: ["a", "b", "c"],
  means: [0.1, 0.5, 0.3],
  payoffs: null,
  chances: null,
  backup: { editor: "first", problem: "digest", draft: null },
  points: [0, 1, 2].map((x) => [x, 0]),
  ends: [0, 1, 1, 2],
  oldMeans: [],
  verdict: { marks: { best: [1] } },
};

/** A store, what it has sent, and a way to answer its edits up to a number. */
function connected(context, data = DATA) {
  kept.clear();
  context.mock.timers.enable({ apis: ["setTimeout"] });
  const store = new Store(data, () => {});
  const sent = [];
  store.post = (message) => sent.push(structuredClone(message));
  store.receive(data);
  const answer = (number, changes) =>
    store.receive({ ...data, ...changes, acknowledged: [sent[0].sender, number] });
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
  const numbers = sent.map(({ edits }) => edits.map((edit) => edit.number));
  assert.deepEqual(numbers, [[1], [1, 2], [1, 2]]);
});

test("a drag sends its first value, and then only its latest", (context) => {
  const { store, sent, answer } = connected(context);
  for (const mean of [0.2, 0.3, 0.4]) store.stream({ kind: "mean", arm: "a", mean, gesture: "g" });
  answer(1);
  const means = sent.map(({ edits }) => edits.map((edit) => edit.mean));
  assert.deepEqual(means, [[0.2], [0.4]]);
});

test("an answer to another sender confirms nothing", (context) => {
  const { store } = connected(context);
  store.edit({ kind: "clear" });
  store.receive({ ...DATA, acknowledged: ["another", 9] });
  assert.deepEqual(store.drawing.names, []);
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

test("an unfinished drawing goes to a new session, once, and only on its problem", (context) => {
  const { store, sent } = connected(context);
  const receive = (editor, problem, draft = null) =>
    store.receive({ ...DATA, backup: { editor, problem, draft } });
  receive("first", "digest", "half a drawing");
  receive("second", "another digest");
  assert.deepEqual(sent, []);
  receive("second", "digest");
  receive("second", "digest");
  const edits = sent.map((message) => message.edits);
  assert.deepEqual(edits, [[{ kind: "restore", backup: "half a drawing", number: 1 }]]);
});

test("a drawing that can run again is no longer kept", (context) => {
  const { store } = connected(context);
  store.receive({ ...DATA, backup: { ...DATA.backup, draft: "half a drawing" } });
  assert.equal(kept.size, 1);
  store.receive(DATA);
  assert.equal(kept.size, 0);
});
