import assert from "node:assert/strict";
import { test } from "node:test";
import { Quiz } from "../../bandits/player/assets/quiz.js";

function question(step, changes = {}, luck = "0 0") {
  const frame = { step, arms: [2, 1, 0], leader: 1, chosen: 1, role: [0, 1, 1], pulls: [1, 2, 1] };
  return { scene: { luck, algorithm: "IMED-UB" }, frame: { ...frame, ...changes } };
}

test("a step counts once, however often the class comes back to it", () => {
  const quiz = new Quiz();
  quiz.answer(question(4), 0);
  quiz.answer(question(5), 1);
  quiz.answer(question(4), 1);
  assert.equal(quiz.score, "Score: 1 of 2 right");
});

test("a saved score goes on, and its steps are not counted again", () => {
  const before = new Quiz();
  before.answer(question(4), 0);
  const quiz = new Quiz(JSON.parse(JSON.stringify(before)));
  quiz.answer(question(4), 1);
  quiz.answer(question(5), 1);
  assert.equal(quiz.score, "Score: 1 of 2 right");
});

test("a guess does not count once its answer has been shown", () => {
  const quiz = new Quiz();
  quiz.answer(question(4), -1);
  quiz.answer(question(4), 1);
  assert.equal(quiz.score, "Score: 0 of 0 right");
});

test("the same step of another run is a new question", () => {
  const quiz = new Quiz();
  quiz.answer(question(4), 1);
  assert.ok(quiz.isRevealed(question(4)));
  const others = [
    question(4, {}, "7 0"),
    question(4, { pulls: [2, 1, 1] }),
    { ...question(4), scene: { luck: "0 0", algorithm: "OSUB" } },
  ];
  for (const other of others) assert.ok(!quiz.isRevealed(other));
  for (const other of others) quiz.answer(other, 1);
  assert.equal(quiz.score, "Score: 4 of 4 right");
});

test("either of two tied arms is right, and no other", () => {
  const quiz = new Quiz();
  const scores = [0, 1, 2].map((guess) => {
    quiz.answer(question(guess, { role: [1, 2, 2] }), guess);
    return quiz.right;
  });
  assert.deepEqual(scores, [1, 2, 2]);
});
