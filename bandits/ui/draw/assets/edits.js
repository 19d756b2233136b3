/** A drawing, and how it will look once the server has taken an edit. */

/** @typedef {[number, number]} Point */
/** @typedef {[number, number]} Edge */

/**
 * @typedef {object} Drawing
 * @property {string[]} names
 * @property {number[]} means NaN for a new arm, until the server has given it one
 * @property {number[] | null} payoffs
 * @property {number[] | null} chances
 * @property {string} unit
 * @property {Point[]} points
 * @property {Edge[]} edges
 */

/**
 * @typedef {{kind: "add", arm: string, x: number, y: number, parent?: string}
 *   | {kind: "move", arm: string, x: number, y: number}
 *   | {kind: "rename", arm: string, name: string}
 *   | {kind: "delete", arm: string}
 *   | {kind: "mean", arm: string, mean: number}
 *   | {kind: "chance", arm: string, chance: number}
 *   | {kind: "payoff", arm: string, payoff: number, name: string}
 *   | {kind: "payoffs", on: boolean}
 *   | {kind: "unit", unit: string}
 *   | {kind: "rejoin", arm: string, join: string[], unjoin: string[]}
 *   | {kind: Command}} Change
 * @typedef {"clear" | "tidy" | "repair" | "fit" | "clip" | "gaussian" | "undo" | "redo" | "run"} Command
 * @typedef {Change & {gesture?: string}} Edit
 */

/** @type {Drawing} */
export const EMPTY = {
  names: [],
  means: [],
  payoffs: null,
  chances: null,
  unit: "",
  points: [],
  edges: [],
};

/**
 * @param {Drawing} drawing
 * @param {Edit} edit
 * @returns {Drawing}
 */
export function edited(drawing, edit) {
  const { names, means, payoffs, chances, unit, points, edges } = drawing;
  if (edit.kind === "clear")
    return { ...EMPTY, payoffs: payoffs && [], chances: chances && [], unit };
  if (edit.kind === "unit") return { ...drawing, unit: edit.unit };
  if (!("arm" in edit)) return drawing;
  const arm = names.indexOf(edit.arm);
  if (edit.kind === "add") {
    const parent = edit.parent === undefined ? -1 : names.indexOf(edit.parent);
    if (arm >= 0) return drawing;
    return {
      names: [...names, edit.arm],
      means: [...means, Number.NaN],
      payoffs: payoffs && [...payoffs, Number.NaN],
      chances: chances && [...chances, Number.NaN],
      unit,
      points: [...points, [edit.x, edit.y]],
      edges: parent < 0 ? edges : [...edges, [parent, names.length]],
    };
  }
  if (arm < 0) return drawing;
  switch (edit.kind) {
    case "move":
      return { ...drawing, points: points.with(arm, [edit.x, edit.y]) };
    case "rename":
      return { ...drawing, names: names.with(arm, edit.name) };
    case "mean":
      return { ...drawing, means: means.with(arm, edit.mean) };
    case "chance":
    case "payoff": {
      if (!payoffs || !chances) return drawing;
      const { name, payoff, chance } = {
        name: edit.arm,
        payoff: payoffs[arm],
        chance: chances[arm],
        ...edit,
      };
      return {
        ...drawing,
        names: names.with(arm, name),
        means: means.with(arm, Number((payoff * chance).toPrecision(15))),
        payoffs: payoffs.with(arm, payoff),
        chances: chances.with(arm, chance),
      };
    }
    case "delete":
      return {
        names: names.toSpliced(arm, 1),
        means: means.toSpliced(arm, 1),
        payoffs: payoffs?.toSpliced(arm, 1) ?? null,
        chances: chances?.toSpliced(arm, 1) ?? null,
        unit,
        points: points.toSpliced(arm, 1),
        edges: edges
          .filter((edge) => !edge.includes(arm))
          .map(([a, b]) => [a > arm ? a - 1 : a, b > arm ? b - 1 : b]),
      };
    case "rejoin": {
      const touched = new Set([...edit.join, ...edit.unjoin]);
      const kept = edges.filter(
        ([a, b]) => !((a === arm && touched.has(names[b])) || (b === arm && touched.has(names[a]))),
      );
      const joined = edit.join.map((name) => names.indexOf(name)).filter((other) => other >= 0);
      const added = joined.map((other) => /** @type {Edge} */ ([arm, other]));
      return { ...drawing, edges: kept.concat(added) };
    }
  }
}

/** @type {WeakMap<Edge[], Map<number, number[]>>} */
const adjacency = new WeakMap();

/**
 * @param {Drawing} drawing
 * @param {number} arm
 */
export function neighbours({ edges }, arm) {
  let joined = adjacency.get(edges);
  if (!joined) {
    joined = new Map();
    for (const [a, b] of edges) {
      joined.get(a)?.push(b) ?? joined.set(a, [b]);
      joined.get(b)?.push(a) ?? joined.set(b, [a]);
    }
    adjacency.set(edges, joined);
  }
  return joined.get(arm) ?? [];
}

/**
 * The first number, from one past the count of arms, that no arm is called.
 * @param {Drawing} drawing
 */
export function freeName({ names }) {
  const taken = new Set(names);
  let number = names.length + 1;
  while (taken.has(String(number))) number += 1;
  return String(number);
}
