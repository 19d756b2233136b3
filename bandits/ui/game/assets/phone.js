/** A player's page: a code to type, then the arms to tap, then a result. */

import { html, set, write } from "../../../player/shared/dom.js";
import { counted } from "../../../player/shared/format.js";
import { amount, GraphPanel, ordinal, painter, pictureOf } from "./panels.js";
import { OFFLINE, request, stored } from "./server.js";
import { sum, TapQueue } from "./taps.js";

/** @import { Scene } from "../../../player/assets/types.js" */
/** @import { PlayerState, Result, SavedTaps } from "./taps.js" */

const RETRY_MS = 1000;

/** @param {string} message */
function askForCode(message) {
  const field = html("input", {
    name: "code",
    inputmode: "numeric",
    autocomplete: "off",
    placeholder: "000 000",
    required: true,
  });
  const form = html(
    "form",
    {},
    html("h1", {}, "Play with the class"),
    html("label", {}, "Type the code on the projector", field),
    html("button", { class: "primary" }, "Join"),
    html("p", { class: "message", role: "alert" }, message),
  );
  document.body.replaceChildren(html("main", {}, form));
}

/**
 * An amount for a tight place, where a currency sign fits but “Mbit/s” does not.
 * @param {number} value
 * @param {Scene} scene
 */
function shortAmount(value, scene) {
  return amount(
    value,
    scene.unit.isFirst ? scene : { ...scene, unit: { ...scene.unit, sign: "" } },
  );
}

/** One arm's button, with what it has paid so far. */
class ArmButton {
  estimate = html("span", { class: "average" });
  pulls = html("small");
  reward = html("span", { class: "paid", "aria-hidden": "true" });
  made = NaN;

  /**
   * @param {number} arm
   * @param {Scene} scene
   * @param {TapQueue} taps
   */
  constructor(arm, scene, taps) {
    this.arm = arm;
    const name = html("b", {}, scene.names[arm]);
    this.element = html(
      "button",
      { "data-arm": arm },
      name,
      this.estimate,
      this.pulls,
      this.reward,
    );
    this.element.onclick = () => taps.tap(arm);
  }

  /** @param {TapQueue} taps */
  draw({ state, canTap, waiting }) {
    const { arm } = this;
    const made = state.pulls[arm];
    write(this.estimate, made ? `avg ${shortAmount(state.sums[arm] / made, state.scene)}` : "?");
    write(this.pulls, made ? counted(made, "pull") : "not tried");
    set(this.element, {
      disabled: !canTap,
      "data-last": arm === state.last,
      "data-waiting": waiting.includes(arm),
    });
    if (made > this.made && arm === state.last) this.showReward(state);
    this.made = made;
  }

  /** @param {PlayerState} state */
  showReward({ reward, scene }) {
    write(this.reward, `${reward > 0 ? "+" : ""}${shortAmount(reward, scene)}`);
    set(this.reward, { "data-won": reward > 0 });
    this.reward.animate({ opacity: [1, 1, 0], offset: [0, 0.65, 1] }, 800);
  }
}

class Phone {
  nickname = html("h1");
  won = html("b", { "data-won": true });
  left = html("b", { "data-left": true });
  progress = html("progress", { "aria-label": "Pulls left" });
  status = html("p", { class: "status", role: "status" });
  waiting = html("p", { class: "waiting" });
  graph = new GraphPanel("Your results", "each arm’s average reward");
  paint = painter(this.graph);
  arms = html("div", { class: "arms", role: "group", "aria-label": "Arms to pull" });

  /**
   * @param {PlayerState} state
   * @param {ConstructorParameters<typeof TapQueue>[1]} send
   * @param {SavedTaps | undefined} saved
   * @param {(taps: SavedTaps) => void} save
   */
  constructor(state, send, saved, save) {
    const { scene } = state;
    let last = "";
    const changed = () => {
      // Only on a change, or an idle tab would wipe the taps of another.
      const now = String(this.taps.waiting);
      if (now !== last) save(this.taps.saved);
      last = now;
      this.draw();
    };
    this.taps = new TapQueue(state, send, changed, saved);
    this.buttons = scene.order.map((arm) => new ArmButton(arm, scene, this.taps));
    this.arms.append(...this.buttons.map(({ element }) => element));
    const areShort = scene.names.every(({ length }) => length <= 5);
    const isThreeWide = scene.width <= (areShort ? 6 : 12) || scene.width === 9;
    const columns = scene.width <= 4 ? 2 : isThreeWide ? 3 : 4;
    const rows = Math.ceil(scene.width / columns);
    const nameSize = areShort ? "1.35em" : "0.95em";
    set(this.arms, { style: `--columns: ${columns}; --rows: ${rows}; --name-size: ${nameSize}` });
    this.graph.plot.onclick = ({ target }) => {
      const node = /** @type {Element} */ (target).closest("g[data-arm]");
      if (node) this.taps.tap(Number(node.getAttribute("data-arm")));
    };
    this.progress.max = state.left + sum(state.pulls);
    const header = html(
      "header",
      {},
      html("div", {}, html("small", {}, "You are"), this.nickname),
      html("div", {}, html("small", {}, "Won"), this.won),
      html("div", {}, html("small", {}, "Pulls left"), this.left),
      this.progress,
    );
    const news = html("div", { class: "news" }, this.waiting, this.status);
    this.root = html("main", { class: "game" }, header, this.graph.element, news, this.arms);
    document.body.replaceChildren(this.root);
    changed();
  }

  draw() {
    const { state, isOnline, waiting } = this.taps;
    if (!this.arms.isConnected) return; // a result stays on show, even when the game has ended
    if (state.refusal) return askForCode(state.refusal);
    set(this.root, { "data-phase": state.phase, "data-offline": !isOnline });
    write(this.nickname, state.nickname);
    write(this.won, shortAmount(sum(state.sums), state.scene));
    write(this.left, String(state.left));
    this.progress.value = state.left;
    write(this.status, isOnline ? statusOf(state) : OFFLINE);
    write(this.waiting, waitingText(waiting, isOnline));
    for (const button of this.buttons) button.draw(this.taps);
    if (state.result === undefined) return this.paint(pictureOf(state.scene, state));
    const truth = new GraphPanel("The truth");
    this.graph.element.replaceWith(truth.element);
    this.arms.replaceWith(resultCard(state.result, state.scene));
    painter(truth)(pictureOf(state.scene, { pulls: state.pulls, sums: state.sums }));
  }
}

/**
 * @param {number[]} taps
 * @param {boolean} isOnline
 */
function waitingText({ length }, isOnline) {
  if (!length) return "";
  const text = `${counted(length, "tap")} ${length === 1 ? "is" : "are"} waiting.`;
  return isOnline ? text : `${text} ${OFFLINE}`;
}

/** @param {PlayerState} state */
function statusOf({ phase, left, last, reward, scene }) {
  if (scene.truth) return `The best arm was ${scene.names[scene.truth.best[0]]}.`;
  if (phase === "waiting") return "You are in. Wait for the teacher to start.";
  if (phase === "revealed" || !left) return "That was your last pull. Watch the projector.";
  if (last < 0) return "Tap an arm to pull it. Win as much as you can.";
  return `Arm ${scene.names[last]} paid ${amount(reward, scene)}.`;
}

/**
 * @param {Result | null} result
 * @param {Scene} scene
 */
function resultCard(result, scene) {
  const card = html("section", { class: "result" });
  if (!result) {
    card.append(html("h2", {}, "You made no pulls"));
    return card;
  }
  const { rank, ranked, missed, regret, rivals } = result;
  const rows = [{ label: "You", colour: ["var(--ink)", "var(--ink)"], regret }, ...rivals];
  const highest = Math.max(...rows.map((row) => row.regret)) || 1;
  const row = (/** @type {(typeof rows)[0]} */ { label, colour, regret }) => {
    const style = `width: ${(100 * regret) / highest}%; --light: ${colour[0]}; --dark: ${colour[1]}`;
    const cells = [html("td", {}, html("div", { style })), html("td", {}, amount(regret, scene))];
    return html("tr", {}, html("th", { scope: "row" }, label), ...cells);
  };
  card.append(
    html("h2", {}, `${ordinal(rank)} of ${ranked}`),
    html(
      "p",
      {},
      "Your regret is what your choices cost, on average, against always pulling the best arm. ",
      "The algorithms had your luck and as many pulls.",
      missed ? ` Your rank counts ${counted(missed, "missing pull")} as made at random.` : "",
    ),
    html("table", { "aria-label": "Regret" }, ...rows.map(row)),
  );
  return card;
}

/**
 * Play round after round, until the game ends.
 * @param {string} code
 */
async function play(code) {
  const memory = stored("localStorage", `unimodal-bandits-player-${code}`);
  if (!memory.get()) memory.set({ token: crypto.getRandomValues(new Uint32Array(4)).join("-") });
  const { token } = memory.get();
  let { registry, taps } = memory.get();
  for (;;) {
    const answer = await request(code, "join", { token, registry });
    if (answer?.refusal) {
      memory.set(null); // a later game may have this code
      return askForCode(answer.refusal);
    }
    if (!answer) {
      askForCode(waitingText(taps?.arms ?? [], false) || OFFLINE);
      await new Promise((resume) => setTimeout(resume, RETRY_MS));
      continue;
    }
    registry = answer.registry;
    const ticket = { token, registry, round: answer.round };
    const save = (/** @type {SavedTaps | undefined} */ taps) => memory.set({ ...ticket, taps });
    save(undefined);
    const send = (/** @type {object} */ tap) => request(code, "play", { ...ticket, ...tap });
    const phone = new Phone(answer, send, taps, save);
    taps = undefined;
    await phone.taps.run();
    if (phone.taps.state.refusal) return;
  }
}

const typed = new URLSearchParams(location.search).get("code") ?? "";
const code = typed.normalize("NFKC").replace(/\D/g, "").slice(0, 12);
if (code) play(code);
else askForCode(typed ? "A code is six digits." : "");
