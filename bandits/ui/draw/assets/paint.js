/** Draw a scene: edges that point uphill, arms shaded by mean, and what is wrong with them. */

import { set, svg, write } from "../../../player/shared/dom.js";
import { clamp, roundUp, shortMean } from "../../../player/shared/format.js";
import { at, curvePath, distance, dotsPath, shadeColour } from "../../../player/shared/graph.js";
import { neighbours } from "./edits.js";
import { cellText, shortName } from "./text.js";

/** @import { EdgeCurve } from "../../../player/shared/graph.js" */
/** @import { Scene } from "./scene.js" */
/** @import { Store } from "./store.js" */

const MOST_TAGS = 6; // of one kind, where arms are too close for each to have its own
const SHADES = 12;
// Never above: tags and handles go there.
const NAME_SIDES = [
  [0, 1],
  [0.71, 0.71],
  [-0.71, 0.71],
  [1, 0],
  [-1, 0],
];

export class Painter {
  #bars = svg("g", { class: "bars" });
  #edges = svg("g");
  #dots = svg("g", { class: "dots" });
  #spokes = svg("g");
  #arms = svg("g");
  #tags = svg("g");
  element = svg("g", {}, this.#bars, this.#edges, this.#dots, this.#spokes, this.#arms, this.#tags);

  /**
   * @param {Scene} scene
   * @param {Store} store
   */
  paint(scene, store) {
    const known = scene.drawing.means.filter(Number.isFinite);
    const [low, high] = [Math.min(...known), Math.max(...known)];
    const shades = scene.drawing.means.map((mean) => (mean - low) / (high - low) || 0);
    this.#bars.replaceChildren(...bars(scene, store), ...barLabels(scene));
    this.#edges.replaceChildren(...edges(scene, store));
    this.#dots.replaceChildren(...(scene.labelled ? [] : dots(scene, store, shades)));
    this.#paintArms(scene, store, shades);
    this.#tags.replaceChildren(...tags(scene, store));
  }

  /**
   * In a crowd, pick out the edges of the arms that are selected or pointed at.
   * @param {Scene} scene
   * @param {Store} store
   */
  paintSpokes(scene, store) {
    const arms = scene.crowded ? [...new Set([store.selected, store.hovered])] : [];
    const spokes = arms.flatMap((name) => (name === null ? [] : scene.spokes(store.arm(name))));
    if (!spokes.length) return this.#spokes.replaceChildren();
    const lines = spokes.map(({ curve }) => curvePath(curve));
    const heads = spokes.map(({ curve, rise }) => arrow(curve, rise, scene));
    this.#spokes.replaceChildren(
      svg("path", { class: "spokes", d: lines.join("") }),
      svg("path", { class: "arrows pointed", d: heads.join("") }),
    );
  }

  /**
   * @param {Scene} scene
   * @param {Store} store
   * @param {number[]} shades
   */
  #paintArms(scene, store, shades) {
    const { radius, gap, drawing } = scene;
    const arms = scene.labelled ? scene.arms : [];
    const groups = this.#arms.children;
    while (groups.length > arms.length) this.#arms.lastChild?.remove();
    while (groups.length < arms.length) {
      const labels = [svg("text", { class: "mean" }), svg("text", { class: "name" })];
      this.#arms.append(svg("g", { class: "arm" }, svg("circle"), ...labels));
    }
    const texts = arms.map((arm) => {
      const mean = shortMean(drawing.means[arm]);
      return radius < 20 ? mean.replace(/^0\./, ".") : mean;
    });
    // One size for all, but a single long number shrinks alone.
    const letters = Math.min(Math.max(3, ...texts.map((text) => text.length)), 5);
    const lowered = new Set(
      scene.staggered ? leftToRight(scene).filter((_, place) => place % 2) : [],
    );
    arms.forEach((arm, index) => {
      const name = drawing.names[arm];
      const [circle, inside, below] = groups[index].children;
      set(groups[index], {
        transform: `translate(${at(scene.spots[arm])})`,
        "data-arm": name,
        "data-mark": store.marks.get(name) ?? null,
        "data-changed": store.oldMeans.has(name),
      });
      set(circle, { r: radius.toFixed(1), style: `fill: ${shadeColour(shades[arm], true)}` });
      const text = texts[index];
      write(inside, text);
      set(inside, {
        "font-size": Math.min(14, (3.2 * radius) / Math.max(text.length, letters)).toFixed(1),
      });
      write(
        below,
        scene.named ? shortName(name, Math.floor((gap * (scene.staggered ? 2 : 1)) / 7.5)) : "",
      );
      const [dx, dy] = scene.bars ? [0, 1] : clearSide(scene, arm);
      const anchor = ["end", "middle", "start"][Math.sign(dx) + 1];
      const [x, y] = [dx * (radius + 5), dy * (radius + 13)].map(Math.round);
      // The last name of a row may be wider than the margin.
      const end = scene.spots[arm][0] + 3.9 * (below.textContent ?? "").length;
      const shift = scene.bars ? clamp(end - scene.width + 3, 0, radius) : 0;
      set(below, {
        x: x - shift,
        y: y + (lowered.has(arm) ? 16 : 0),
        style: `text-anchor: ${anchor}`,
      });
    });
  }
}

/** @param {Scene} scene */
function leftToRight({ arms, spots }) {
  return arms.toSorted((a, b) => spots[a][0] - spots[b][0]);
}

/**
 * Payoff × chance over each bar; and under a row too tight to label, a name now and then.
 * @param {Scene} scene
 */
function barLabels(scene) {
  const { names, means, payoffs, chances } = scene.drawing;
  if (!scene.bars) return [];
  if (scene.factored && payoffs && chances) {
    const known = scene.arms.filter((arm) => Number.isFinite(means[arm]));
    return known.flatMap((arm) => {
      const chance = String(Number(chances[arm].toPrecision(scene.gap < 50 ? 2 : 3)));
      const times = scene.gap < 50 ? `×${chance.replace(/^0\./, ".")}` : `× ${chance}`;
      const factors = [cellText(payoffs, arm), times];
      const lines = scene.gap < 84 ? factors : [factors.join(" ")];
      const [x, top] = [scene.spots[arm][0], scene.level(means[arm]) + 2];
      return lines.map((text, line) =>
        svg("text", { x, y: top - 14 * (lines.length - line) }, text),
      );
    });
  }
  if (scene.labelled) return [];
  const letters = Math.min(Math.max(...scene.arms.map((arm) => names[arm].length)), 10);
  const stride = roundUp(Math.max((8 * letters + 14) / scene.gap, 1));
  const shown = leftToRight(scene).filter((_, place) => place % stride === 0);
  return shown.map((arm) => {
    const [x, y] = scene.spots[arm];
    return svg("text", { x, y: y + scene.radius + 13 }, shortName(names[arm], 10));
  });
}

/**
 * What the edges in view mean.
 * @param {Scene} scene
 */
export function legend({ edges, drawing: { means }, labelled, crowded }) {
  if (!labelled || !edges.length) return "";
  if (crowded) return "Point at an arm for its arrows uphill";
  const dashed = edges.some(([a, b]) => means[a] === means[b]);
  return `Arrows point uphill${dashed ? "; dashes are level" : ""}`;
}

/**
 * The direction for an arm's name: the first that its edges leave clear, or else the clearest.
 * @param {Scene} scene
 * @param {number} arm
 */
function clearSide({ drawing, spots }, arm) {
  const [x, y] = spots[arm];
  const ways = neighbours(drawing, arm).map((other) => {
    const length = distance(spots[arm], spots[other]) || 1;
    return [(spots[other][0] - x) / length, (spots[other][1] - y) / length];
  });
  const crowding = NAME_SIDES.map(([dx, dy]) =>
    ways.reduce((most, [ux, uy]) => Math.max(most, dx * ux + dy * uy), 0.75),
  );
  return NAME_SIDES[crowding.indexOf(Math.min(...crowding))];
}

/**
 * @param {Scene} scene
 * @param {Store} store
 */
function edges(scene, store) {
  const { names, means } = scene.drawing;
  const { newEdges, names: known, verdict } = store.data;
  const added = new Set(newEdges.map(([a, b]) => `${known[a]}\n${known[b]}`));
  const best = verdict.state === "unimodal" ? store.arm(known[verdict.marks.best[0]]) : -1;
  /** @type {Record<string, string[]>} */
  const lines = { sloped: [], level: [], counted: [], added: [] };
  /** @type {Record<string, string[]>} */
  const arrows = { sloped: [], level: [], counted: [], added: [] };
  scene.edges.forEach(([a, b], index) => {
    const curve = scene.curves[index];
    let kind = a === best || b === best ? "counted" : "sloped";
    if (means[a] === means[b]) kind = "level";
    if (added.size && added.has(`${names[a]}\n${names[b]}`)) kind = "added";
    lines[kind].push(curvePath(curve));
    if (!scene.crowded || kind !== "sloped")
      arrows[kind].push(arrow(curve, means[b] - means[a], scene));
  });
  const { crowding } = scene;
  const crowded = scene.crowded ? " crowded" : "";
  const width = Math.max(Math.min(scene.radius / 10, 2, 6 / crowding), 0.35).toFixed(2);
  return Object.keys(lines).flatMap((kind) => [
    svg("path", {
      class: `edges ${kind}${crowded}`,
      "stroke-width": width,
      d: lines[kind].join(""),
    }),
    svg("path", { class: `arrows ${kind}`, d: arrows[kind].join("") }),
  ]);
}

/**
 * An arrowhead that points to the better end, if the edge has room for one.
 * @param {EdgeCurve} curve
 * @param {number} rise from the curve's start to its end
 * @param {Scene} scene
 */
function arrow({ from, middle, to }, rise, { radius }) {
  const length = distance(from, to);
  const size = Math.min((length - 2 * radius) / 3, 3 + radius / 6);
  if (size < 2.4 || !rise) return "";
  const way = Math.sign(rise) / length;
  const [ux, uy] = [way * (to[0] - from[0]), way * (to[1] - from[1])];
  const [x, y] = middle;
  const [dx, dy] = [ux * size, uy * size];
  const wing = (/** @type {number} */ side) => at([x - dx - side * dy, y - dy + side * dx]);
  return `M${at([x + dx, y + dy])}L${wing(0.8)}L${at([x - dx / 2, y - dy / 2])}L${wing(-0.8)}z`;
}

/**
 * Arms too small or too many to label, as a few paths.
 * @param {Scene} scene
 * @param {Store} store
 * @param {number[]} shades
 */
function dots({ arms, spots, radius, drawing }, store, shades) {
  /**
   * @param {(arm: number) => boolean} wanted
   * @param {string} colour
   * @param {number} rim
   */
  const layer = (wanted, colour, rim = 0) =>
    svg("path", {
      d: dotsPath(arms.filter(wanted).map((arm) => spots[arm])),
      style: `stroke: ${colour}; stroke-width: ${2 * (radius + rim)}`,
    });
  const mark = (/** @type {number} */ arm) => store.marks.get(drawing.names[arm]);
  return [
    layer((arm) => store.oldMeans.has(drawing.names[arm]), "var(--rival)", 2),
    layer((arm) => (mark(arm) ?? "best") !== "best", "var(--warning)", 2),
    layer((arm) => mark(arm) === "best", "var(--ink)", 2),
    ...Array.from({ length: SHADES + 1 }, (_, band) =>
      layer((arm) => Math.round(shades[arm] * SHADES) === band, shadeColour(band / SHADES)),
    ),
  ];
}

/**
 * @param {Scene} scene
 * @param {Store} store
 */
function tags(scene, store) {
  /** @type {Map<string, number>} */
  const counts = new Map();
  /** @type {{x: number, y: number, half: number}[]} */
  const placed = [];
  const { named } = scene;
  return scene.arms.flatMap((arm) => {
    const name = scene.drawing.names[arm];
    const [mark, old] = [store.marks.get(name), store.oldMeans.get(name)];
    const kind = old !== undefined && (mark ?? "best") === "best" ? "changed" : mark;
    if (!kind) return [];
    const count = counts.get(kind) ?? 0;
    if (!named && count >= MOST_TAGS) return [];
    const text = kind === "changed" ? `was ${shortMean(old ?? 0)}` : kind;
    const half = 3.1 * text.length + 7;
    const x = scene.spots[arm][0];
    const above = -scene.radius - 16; // clear of the ring round a chosen arm
    let y = scene.spots[arm][1] + (scene.bars ? scene.radius + (scene.staggered ? 48 : 32) : above);
    const collides = () =>
      placed.some((tag) => Math.abs(tag.x - x) < tag.half + half && Math.abs(tag.y - y) < 18);
    if (scene.bars && collides()) y += 20;
    if (collides()) return [];
    placed.push({ x, y, half });
    counts.set(kind, count + 1);
    const box = svg("rect", { x: -half, y: -9, width: 2 * half, height: 18, rx: 9 });
    const attributes = { class: "tag", "data-kind": kind, transform: `translate(${at([x, y])})` };
    return [svg("g", attributes, box, svg("text", {}, text))];
  });
}

/**
 * @param {Scene} scene
 * @param {Store} store
 */
function bars(scene, store) {
  if (!scene.bars) return [];
  const { low, high, tick } = scene.axis;
  const { names, means } = scene.drawing;
  const [base, half] = [scene.bars.base, scene.barWidth / 2];
  const parts = [];
  const stride = Math.ceil(18 / (scene.level(low) - scene.level(low + tick))) || 1;
  for (let count = 0; count <= Math.min(Math.round((high - low) / tick), 12); count += stride) {
    const mean = Number((low + count * tick).toPrecision(14));
    const y = Math.round(scene.level(mean)) + 0.5;
    const label = String(Math.abs(mean) < tick / 2 ? 0 : mean).replace("-", "−");
    parts.push(
      svg("path", { class: "rule", d: `M${14 + 7 * label.length} ${y}H${scene.width - 8}` }),
      svg("text", { class: "tick", x: 8, y }, label),
    );
  }
  /** @type {Record<string, string>} */
  const paths = { fill: "", "fill faulty": "", cap: "", "cap faulty": "", "cap old": "" };
  for (const arm of scene.arms.filter((arm) => Number.isFinite(means[arm]))) {
    const left = scene.spots[arm][0] - half;
    const across = (/** @type {number} */ mean) =>
      `M${at([left, scene.level(mean)])}h${(2 * half).toFixed(1)}`;
    const faulty = (store.marks.get(names[arm]) ?? "best") === "best" ? "" : " faulty";
    const old = store.oldMeans.get(names[arm]);
    paths[`fill${faulty}`] += `${across(means[arm])}V${base}H${left.toFixed(1)}z`;
    paths[`cap${faulty}`] += across(means[arm]);
    if (old !== undefined && old >= low && old <= high) paths["cap old"] += across(old);
  }
  return [...parts, ...Object.entries(paths).map(([kind, d]) => svg("path", { class: kind, d }))];
}
