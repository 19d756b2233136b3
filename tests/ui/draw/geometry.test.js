import assert from "node:assert/strict";
import { test } from "node:test";
import { curvePath, curves, distanceToSegment } from "../../../bandits/player/shared/graph.js";
import { bounds, spacingOf } from "../../../bandits/ui/draw/assets/geometry.js";
import { Scene } from "../../../bandits/ui/draw/assets/scene.js";
import { View } from "../../../bandits/ui/draw/assets/view.js";

const row = (count) => Array.from({ length: count }, (_, arm) => [100 * arm, 0]);
const near = (actual, expected) =>
  assert.ok(Math.hypot(actual[0] - expected[0], actual[1] - expected[1]) < 1e-9, `${actual}`);

function framed(points, width = 800, height = 600) {
  const view = Object.assign(new View(), { width, height });
  view.frame(points);
  return view;
}

test("the distance to a segment is to its nearest point, which may be an end", () => {
  assert.equal(distanceToSegment([5, 3], [0, 0], [10, 0]), 3);
  assert.equal(distanceToSegment([13, 4], [0, 0], [10, 0]), 5);
  assert.equal(distanceToSegment([3, 4], [0, 0], [0, 0]), 5);
});

test("bounds and spacing describe a row, and arms on one spot have no spacing", () => {
  assert.deepEqual(bounds(row(5)), { x: 200, y: 0, width: 400, height: 0 });
  assert.equal(spacingOf(row(500)), 100);
  assert.equal(spacingOf(Array(3).fill([1, 1])), 0);
});

test("an edge bends only to go round another arm", () => {
  const edges = [1, 2].map((other) => [0, other]);
  const [straight, bent] = curves(row(3), edges, 20);
  assert.equal(curvePath(straight), "M0 0L100 0");
  assert.ok(bent.bent && Math.abs(bent.middle[1]) > 20);
});

test("framing shows every arm, and zooming keeps the point under the pointer", () => {
  const points = [...row(30), [0, 900]];
  const view = framed(points);
  assert.ok(points.every((point) => view.shows(view.toSpot(point), -20)));
  const point = view.toPoint([123, 45]);
  view.zoomBy(2.5, [123, 45]);
  near(view.toSpot(point), [123, 45]);
});

test("a dragged mean is a round number in the family's range", () => {
  const view = framed(row(3));
  view.fitAxis({ means: [0.1, 0.9, 0.4] }, [0, 1], true);
  const rounded = [0.30004, 1.7, -2].map((mean) => view.roundMean(mean, [0, 1]));
  assert.deepEqual(rounded, [0.3, 1, 0]);
  assert.equal(view.roundMean(-2, [1e-100, 1e100]), 0.01);
});

test("a pointer finds the arm, the bar or the edge under it", () => {
  const drawing = { names: ["a", "b"], means: [0.2, 0.8], points: row(2), edges: [[0, 1]] };
  const scene = new Scene(drawing, framed(drawing.points));
  const [[left, y], [right]] = scene.spots;
  assert.equal(scene.armAt([right + 5, y], 5), 1);
  assert.deepEqual(scene.edgeAt([(left + right) / 2, y + 3], 5), [0, 1]);
  assert.equal(scene.barAt([right, scene.level(0.5)], 5), 1);
  assert.equal(scene.barAt([left, scene.level(0.5)], 5), -1);
});

test("with payoffs, a drag sets a round chance, and stops at the payoff", () => {
  const view = framed(row(2));
  const drawing = { names: ["a", "b"], means: [1.8, 3.6], payoffs: [2, 6], chances: [0.9, 0.6] };
  view.fitAxis(drawing, [0, 6], true);
  assert.equal(view.meanEdit(drawing, 1, 2.0123, [0, 6]).chance, 0.34);
  assert.equal(view.meanEdit(drawing, 0, 3, [0, 6]).chance, 1);
  assert.equal(view.meanEdit(drawing, 1, 3.601, [0, 6]), null);
});

test("the paper's nine arms have labels and bars on a phone, upright and sideways", () => {
  const drawing = { names: [..."123456789"], points: row(9), edges: [] };
  for (const size of [
    [348, 348],
    [800, 220],
  ]) {
    const scene = new Scene(drawing, framed(drawing.points, ...size));
    assert.ok(scene.named && scene.bars, `${size}`);
  }
});
