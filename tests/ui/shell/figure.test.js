import assert from "node:assert/strict";
import { test } from "node:test";
import { endOf, labelOf, shortened, spread } from "../../../bandits/ui/shell/figure/labels.js";
import { arrange, heightOf } from "../../../bandits/ui/shell/figure/panels.js";
import { printedHint, wrap } from "../../../bandits/ui/shell/figure/picture.js";
import { darkened, zoomOf } from "../../../bandits/ui/shell/figure/plot.js";

test("labels that are clear of each other stay, and a crowd spreads round its middle", () => {
  assert.deepEqual(spread([10, 50, 90], 10, 0, 100), [10, 50, 90]);
  assert.deepEqual(spread([50, 50, 50], 10, 0, 100), [40, 50, 60]);
  assert.deepEqual(spread([0, 0, 100, 100], 10, 0, 100), [0, 10, 90, 100]);
});

test("labels never overlap or leave their panel", () => {
  let seed = 1;
  const random = () => {
    seed = (seed * 48271) % 2147483647;
    return seed / 2147483647;
  };
  for (let trial = 0; trial < 200; trial++) {
    const wanted = Array.from({ length: 1 + (trial % 18) }, () => 300 * random() ** 3);
    wanted.sort((a, b) => a - b);
    const heights = spread(wanted, 16, 0, 300);
    assert.ok(heights[0] >= 0 && heights.at(-1) <= 300 + 1e-9);
    assert.ok(heights.slice(1).every((height, place) => height - heights[place] >= 16 - 1e-9));
  }
});

test("a label that is cut short keeps the values that tell two lines apart", () => {
  const label = "ε-greedy (epsilon = 0.01, window 300)";
  assert.equal(shortened(label, 60), label);
  assert.equal(shortened(label, 24), "ε-greedy (0.01, 300)");
  assert.equal(shortened(label, 16), "ε-g… (0.01, 300)");
});

test("a label is shown as it was typed", () => {
  assert.equal(labelOf({ meta: { label: "&lt;b&gt; &#36;5 &amp;lt;" } }), "<b> $5 &lt;");
  assert.equal(labelOf({}), "");
});

test("a line ends at its last number, or where it leaves a zoomed panel", () => {
  const axis = { c2p: (value) => value, _length: 100 };
  const end = (...points) =>
    endOf(
      points.map(([x, y]) => ({ x, y })),
      { xaxis: axis, yaxis: axis },
    );
  assert.deepEqual(end([0, 0], [60, 5], [80, NaN]), { x: 60, y: 5 });
  assert.deepEqual(end([0, 0], [200, 50]), { x: 100, y: 25 });
  assert.equal(end([-20, 0], [-10, 5]), undefined);
});

test("panels stand side by side on a wide page, and stack on a narrow one", () => {
  const arranged = (width) => {
    const layout = { meta: { panels: 2 }, height: 340, width };
    Object.assign(layout, { xaxis: {}, xaxis2: {}, yaxis: { title: "Regret" }, yaxis2: {} });
    layout.height = heightOf(layout, width);
    arrange(layout, 80);
    return layout;
  };
  const [wide, narrow] = [arranged(1000), arranged(390)];
  assert.deepEqual([wide.height, wide.margin.r, wide.yaxis2.domain], [340, 80, [0, 1]]);
  assert.ok(wide.xaxis.domain[1] < wide.xaxis2.domain[0]);
  assert.deepEqual([narrow.height, narrow.xaxis2.domain], [540, [0, 1]]);
  assert.ok(narrow.yaxis2.domain[1] < narrow.yaxis.domain[0]);
  assert.equal(narrow.yaxis2.title, "Regret");
});

test("the dark theme swaps solid and faint colours, and leaves the rest", () => {
  const figure = JSON.stringify(["#0072b2", "rgba(0,114,178,0.16)", "#123456"]);
  const swapped = JSON.parse(darkened({ figure, darkColours: { "#0072b2": "#3d9fe0" } }));
  assert.deepEqual(swapped, ["#3d9fe0", "rgba(61,159,224,0.16)", "#123456"]);
});

test("only a range that the visitor chose counts as a zoom", () => {
  const fixed = { autorange: false, range: [1, 2] };
  const _fullLayout = { _preGUI: { "xaxis.range[0]": 0 }, xaxis: fixed, yaxis: fixed };
  assert.deepEqual(zoomOf({ _fullLayout }), { xaxis: [1, 2] });
  assert.deepEqual(zoomOf({}), {});
});

test("text wraps between words, and a long word keeps a line of its own", () => {
  const fits = (line) => line.length <= 8;
  assert.deepEqual(wrap("one two three unimodality a", fits), [
    "one two",
    "three",
    "unimodality",
    "a",
  ]);
  assert.deepEqual(wrap("", fits), []);
});

test("a picture's hint does not ask for a click", () => {
  assert.equal(printedHint({ hint: "A dot a run. Click to replay." }), "A dot a run.");
  assert.equal(printedHint({ hint: "A dot a run; click one." }), "A dot a run");
});
