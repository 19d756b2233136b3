/** What follows the pointer: handles, the arm or edge about to be made, and a line of help. */

import { svg } from "../../../player/shared/dom.js";
import { shortMean } from "../../../player/shared/format.js";
import { at } from "../../../player/shared/graph.js";
import { ICONS } from "./icons.js";
import { shortName } from "./text.js";

/** @import { Canvas } from "./canvas.js" */
/** @import { Point } from "./edits.js" */

/** @param {Canvas} canvas */
export function overlay(canvas) {
  const { scene, store, gestures, view } = canvas;
  const { target, spot, press, joining } = gestures;
  /** @type {SVGElement[]} */
  const parts = [];
  /** @type {(point: Point, radius: number, kind: string) => void} */
  const ring = ([cx, cy], r, kind) => parts.push(svg("circle", { class: kind, cx, cy, r }));

  for (const name of new Set([store.selected, store.hovered])) {
    const arm = store.arm(name);
    if (arm < 0) continue;
    const [x, y] = scene.spots[arm];
    ring([x, y], scene.radius + 4, name === store.selected ? "ring selected" : "ring");
    const mean = scene.drawing.means[arm];
    if (scene.bars && !scene.factored && Number.isFinite(mean)) {
      parts.push(svg("text", { class: "readout", x, y: scene.level(mean) - 12 }, shortMean(mean)));
    }
  }

  for (const edge of [gestures.edge, press?.moved ? null : target]) {
    if (!edge || !("other" in edge)) continue;
    const curve = scene.curveOf(store.arm(edge.arm), store.arm(edge.other));
    if (!curve) continue;
    parts.push(handle("cross", curve.middle, target?.kind === "cut", scene.touch));
    for (const end of [curve.from, curve.to]) ring(end, scene.radius + 4, "ring");
  }

  const onSpace = spot && target?.kind === "space" && gestures.adds;
  const landing = onSpace ? view.toSpot(canvas.place(spot, scene.drawing.points)) : null;
  const from = scene.spots[store.arm(joining)];
  const to = landing ?? scene.spots[store.arm(store.hovered)];
  if (from) ring(from, scene.radius + 4, "ring selected");
  if (from && to) parts.push(svg("path", { class: "band", d: `M${at(from)}L${at(to)}` }));
  if (landing && (from || !press?.moved)) {
    ring(landing, Math.max(scene.radius, 9), "ghost");
    parts.push(glyph("plus", landing));
  }

  if (!from && !(press?.moved && press.target.kind !== "mean")) {
    for (const arm of canvas.handled()) {
      for (const kind of /** @type {const} */ (["join", "mean"])) {
        const lit = target?.kind === kind && target.arm === scene.drawing.names[arm];
        parts.push(handle(kind, scene.handles(arm)[kind], lit, scene.touch));
      }
    }
  }
  return parts;
}

/**
 * @param {keyof typeof ICONS} name
 * @param {Point} spot
 */
function glyph(name, [x, y]) {
  return svg("path", {
    class: "glyph",
    d: ICONS[name],
    transform: `translate(${x - 10} ${y - 10})`,
  });
}

/**
 * @param {keyof typeof ICONS} name
 * @param {Point} spot
 * @param {boolean} lit
 * @param {boolean} large
 */
function handle(name, spot, lit, large) {
  const disc = svg("circle", { cx: spot[0], cy: spot[1], r: large ? 15 : 11 });
  return svg(
    "g",
    { class: "handle", "data-handle": name, "data-lit": lit },
    disc,
    glyph(name, spot),
  );
}

/**
 * What can be done from here, in a line.
 * @param {Canvas} canvas
 */
export function hint({ gestures, store, scene, surface }) {
  const target = gestures.joining === null ? (gestures.press ?? gestures).target : gestures.target;
  const name = target && "arm" in target ? shortName(target.arm, 16) : "";
  if (gestures.joining !== null) {
    const from = shortName(gestures.joining, 16);
    if (target?.kind !== "arm" || target.arm === gestures.joining) {
      return `Choose an arm to join to ${from}, or an empty spot for a new neighbour.`;
    }
    const verb = gestures.joined(gestures.joining, target.arm) ? "Unjoin" : "Join";
    return `${verb} arms ${from} and ${name}.`;
  }
  if (scene.touch) return touchHint(gestures.edge !== null, store.selected !== null, scene);
  switch (target?.kind) {
    case "join":
      return `Drag to another arm to join it to ${name}, or to an empty spot for a new neighbour.`;
    case "mean":
      return `Drag up or down to set the mean of arm ${name}.`;
    case "edge":
    case "cut":
      return `Click × to unjoin arms ${name} and ${shortName(target.other, 16)}.`;
    case "arm": {
      const mean = shortMean(scene.drawing.means[store.arm(target.arm)] ?? Number.NaN);
      const about = scene.labelled ? `Arm ${name}` : `Arm ${name}, mean ${mean}`;
      if (target.arm === store.selected) return `${about}: drag to move it, or edit it below.`;
      return `${about}: drag to move it, or click to rename or delete it.`;
    }
  }
  if (!target && surface.matches(":focus-visible")) {
    return "Page Up and Page Down choose an arm. Arrows move it; + and − set its mean.";
  }
  if (gestures.edge) return "Press × to unjoin these arms.";
  if (store.selected !== null) return "Drag → to join this arm to another, and ↕ to set its mean.";
  if (!scene.drawing.names.length) return "";
  if (scene.tooDense) return "Too many edges to draw: point at an arm to see its own.";
  if (!scene.labelled) return "Scroll or pinch to zoom in on the arms, and drag to pan.";
  const means = scene.bars ? "Drag a bar to set a mean." : "Drag it to move it.";
  return `Click an empty spot to add an arm. Point at one to join it. ${means}`;
}

/**
 * A finger points at nothing, and a phone has room for few words.
 * @param {boolean} onEdge
 * @param {boolean} onArm
 * @param {Canvas["scene"]} scene
 */
function touchHint(onEdge, onArm, scene) {
  if (onEdge) return "Tap × to unjoin these arms.";
  if (onArm) return "Drag → to join it, and ↕ to set its mean.";
  if (!scene.drawing.names.length) return "";
  if (!scene.labelled) return "Zoom and pan with two fingers.";
  return "Tap an arm to edit it, or a space to add one.";
}
