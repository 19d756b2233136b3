/** The teacher's screen: a form, then the room as it joins and plays, then the truth. */

import { html, set, write } from "../../../player/shared/dom.js";
import { invitation, localOnlyNotice } from "./invitation.js";
import { amount, counted, GraphPanel, ordinal, painter, pictureOf, SharesPanel } from "./panels.js";
import { OFFLINE, request, stored } from "./server.js";

/** @import { Scene } from "../../../player/assets/types.js" */
/** @import { Component } from "../../../player/shared/dom.js" */
/** @import { Link } from "./invitation.js" */

/**
 * @typedef {object} Game
 * @property {{code: string, key: string, registry: string}} ticket
 * @property {"waiting" | "playing" | "revealed"} phase
 * @property {number} horizon
 * @property {boolean} isUnimodal
 * @property {Scene} scene
 * @property {{rank: number, nickname: string, regret: number}[]} best
 * @property {Link[]} links
 * @property {boolean} isLocalOnly
 */

/**
 * @typedef {object} Data
 * @property {string} name of the problem
 * @property {number} arms
 * @property {number} maxPulls
 * @property {string} obstacle why this problem cannot be played
 * @property {string} message why the last command failed
 * @property {string} answered the last command that Python heard
 * @property {Game | null} game
 */

/** @typedef {{players: [string, number][], pulls: number[], sums?: number[]}} Room */

const POLL_MS = 500;
// After so long a command counts as lost. A reveal may take a while in a large room.
const [PATIENCE_MS, REVEAL_PATIENCE_MS] = [4000, 30_000];
const MOST_NAMES = 48;

// A tab's own storage outlives a reload, and no link, Share or other tab can reach it.
const ticket = stored("sessionStorage", "unimodal-bandits-teacher");
const choices = { pulls: 50, movePeak: true };

class Projector {
  root = html("div", { class: "projector", "data-no-terms": true });
  message = html("p", { class: "message", role: "alert" });
  reveal = html("button", { class: "primary" });
  /** @type {(room: Room) => void} */
  drawRoom = () => {};
  /** @type {Room | null} */
  room = null;
  pending = "";
  builtFor = "";
  link = 0;

  /** @param {Component<Data>} component */
  constructor({ data, parentElement, setTriggerValue }) {
    this.data = data;
    this.send = setTriggerValue;
    this.reveal.onclick = () => this.command("reveal");
    parentElement.append(this.root);
    this.poll();
  }

  /** @param {Component<Data>} component */
  update({ data, setTriggerValue }) {
    this.data = data;
    this.send = setTriggerValue;
    const isAnswered = this.pending !== "" && data.answered === this.pending;
    if (isAnswered) this.pending = "";
    if (data.game || isAnswered) ticket.set(data.game?.ticket ?? null);
    this.resumeOrDraw();
  }

  /** After a reload or a lost connection, Python has forgotten the game that this tab runs. */
  resumeOrDraw() {
    if (!this.data.game && ticket.get() && !this.pending) this.command("resume");
    else this.draw();
  }

  /**
   * @param {string} name
   * @param {object} fields
   */
  command(name, fields = this.data.game?.ticket ?? ticket.get()) {
    const id = `${name}-${Date.now()}`;
    this.pending = id;
    this.send("command", { ...fields, name, id });
    this.draw();
    setTimeout(
      () => {
        if (this.pending !== id) return;
        this.pending = "";
        if (this.root.isConnected) this.resumeOrDraw();
      },
      name === "reveal" ? REVEAL_PATIENCE_MS : PATIENCE_MS,
    );
  }

  async poll() {
    while (this.root.isConnected) {
      const { game } = this.data;
      const answer = game && (await request(game.ticket.code, "room", game.ticket));
      if (game && game === this.data.game) {
        write(this.message, answer ? (answer.refusal ?? this.data.message) : OFFLINE);
        if (answer?.refusal && !this.pending) this.command("resume"); // which leads to the form
        if (answer?.players) {
          this.room = answer;
          this.drawRoom(answer);
        }
      }
      await new Promise((resume) => setTimeout(resume, POLL_MS));
    }
  }

  draw() {
    const { game, message, obstacle } = this.data;
    const phase = game?.phase ?? (this.pending.startsWith("resume") ? "resuming" : "choosing");
    set(this.root, { "data-phase": phase, "aria-busy": String(Boolean(this.pending)) });
    write(this.reveal, this.pending.startsWith("reveal") ? "Revealing…" : "Reveal");
    write(this.message, message || (game ? "" : obstacle));
    const name = JSON.stringify([phase, game?.ticket, this.link, this.data.name, this.data.arms]);
    if (name === this.builtFor) return;
    this.builtFor = name;
    if (!game) {
      this.room = null;
      this.root.replaceChildren(this.form());
      return;
    }
    const [heading, ...parts] = game.phase === "revealed" ? this.truth(game) : this.live(game);
    this.root.replaceChildren(
      html("header", {}, heading, this.buttons(game)),
      this.message,
      ...parts,
    );
    this.drawRoom(this.room ?? { players: [], pulls: game.scene.order.map(() => 0) });
  }

  form() {
    const { name, arms, maxPulls, obstacle } = this.data;
    const pulls = html("input", { type: "number", min: 1, max: maxPulls, required: true });
    const movePeak = html("input", { type: "checkbox", checked: choices.movePeak });
    pulls.valueAsNumber = choices.pulls;
    const form = html(
      "form",
      {},
      html("h1", {}, "Play with the class"),
      html(
        "p",
        {},
        `Everyone gets ${name ? `the problem “${name}”` : "this problem"} on their phone, with its `,
        `${counted(arms, "arm")} and the means hidden, and tries to win as much as they can. `,
        "Then you reveal the hill, and how greedy, UCB and IMED-UB do with the same luck.",
      ),
      html("label", {}, pulls, "pulls for each player"),
      html("label", {}, movePeak, "Move the peak, so that nobody knows where it is"),
      this.message,
      html("button", { class: "primary", disabled: Boolean(obstacle) }, "Open the room"),
    );
    form.onsubmit = (event) => {
      event.preventDefault();
      Object.assign(choices, { pulls: pulls.valueAsNumber, movePeak: movePeak.checked });
      this.command("open", choices);
    };
    return form;
  }

  /** @param {Game} game */
  buttons({ phase }) {
    /** @type {(name: string, act: () => unknown, kind?: string) => HTMLElement} */
    const button = (name, act, kind = "quiet") =>
      Object.assign(html("button", { class: kind }, name), { onclick: act });
    const end = () => {
      const isSafe = phase === "revealed" || !this.room?.players.length;
      if (!isSafe && !confirm("End this game for everyone, with no results?")) return;
      ticket.set(null);
      this.command("end");
    };
    const bar = html("div", { class: "buttons" }, button("End the game", end));
    if (document.fullscreenEnabled) bar.prepend(button("Full screen", toggleFullScreen));
    if (phase === "waiting") bar.append(button("Start", () => this.command("start"), "primary"));
    if (phase === "playing") bar.append(this.reveal);
    return bar;
  }

  /**
   * The room while it joins and plays.
   * @param {Game} game
   */
  live({ phase, ticket, links, isLocalOnly, horizon, isUnimodal, scene }) {
    const heading = html("h1", { role: "status" });
    const names = html("ul", { class: "players", "aria-label": "Players" });
    const main = html("div", { class: "room" });
    const painters = phase === "playing" ? sharePainters(scene, main) : [];
    if (phase === "waiting") {
      const rule = `You have ${counted(horizon, "pull")}. Win as much as you can.`;
      const rewards = scene.payoffs
        ? "An arm pays its amount with a hidden chance, and otherwise nothing."
        : "Luck decides each reward, and some arms pay more on average.";
      const hill = isUnimodal ? " The averages form one hill, and you must find its top." : "";
      main.append(html("p", { class: "rule" }, html("b", {}, rule), rewards, hill));
      if (isLocalOnly) main.append(localOnlyNotice());
      main.append(names);
    }
    this.drawRoom = ({ players, pulls }) => {
      const done = players.filter(([, made]) => made === horizon).length;
      const joined = `${counted(players.length, "player")} ${players.length === 1 ? "has" : "have"}`;
      if (!players.length) write(heading, "Scan the code to join");
      else if (phase === "waiting") write(heading, `${joined} joined`);
      else write(heading, `${done} of ${joined} finished`);
      this.reveal.disabled = !pulls.some(Boolean); // or a double click on Start would end it all
      drawNames(names, players, horizon);
      for (const paint of painters) paint(pulls);
    };
    const invite = invitation(ticket.code, links, this.link, (link) => {
      this.link = link;
      this.draw();
    });
    const halves = html("div", { class: "halves" }, invite, main);
    return phase === "waiting" ? [heading, halves] : [heading, halves, names];
  }

  /** @param {Game} game */
  truth({ scene, best }) {
    const podium = best.map(({ rank, nickname, regret }) =>
      html(
        "li",
        { "data-rank": rank },
        html("span", {}, ordinal(rank)),
        html("b", {}, nickname),
        html("small", {}, `regret ${amount(regret, scene)}`),
      ),
    );
    const panels = [new GraphPanel("The hill"), new SharesPanel("The room’s pulls")];
    const painters = panels.map(painter);
    this.drawRoom = (room) => {
      for (const paint of painters) paint(pictureOf(scene, room));
    };
    return [
      html("h1", {}, `The best arm was ${scene.names[scene.truth?.best[0] ?? 0]}`),
      html("ol", { class: "podium", "aria-label": "The best players" }, ...podium),
      ...panels.map(({ element }) => element),
    ];
  }
}

/**
 * Add the panels that show where the room's pulls are going, and return what draws each.
 * @param {Scene} scene
 * @param {HTMLElement} parent
 * @returns {((pulls: number[]) => void)[]}
 */
function sharePainters(scene, parent) {
  const bars = new SharesPanel("Where the room’s pulls are going");
  const paintBars = painter(bars);
  parent.append(bars.element);
  /** @param {number[]} pulls */
  const drawBars = (pulls) => paintBars(pictureOf(scene, { pulls }));
  if (scene.isPath) return [drawBars];
  // The stage shades a graph by its estimates, so the counts stand in for those.
  const graph = new GraphPanel("The graph", "shade and number are the room’s pulls");
  const [paintGraph, whole] = [painter(graph), { ...scene, decimals: 0 }];
  parent.prepend(graph.element);
  return [
    drawBars,
    (pulls) => paintGraph(pictureOf(whole, { pulls, sums: pulls.map((n) => n * n) })),
  ];
}

/**
 * A name a player, filled as far as they have played. In a crowd, only the latest to join.
 * @param {HTMLElement} list
 * @param {Room["players"]} players
 * @param {number} horizon
 */
function drawNames(list, players, horizon) {
  for (const [nickname] of players.slice(list.children.length)) {
    list.prepend(html("li", {}, nickname));
  }
  players.forEach(([, made], place) => {
    const age = players.length - 1 - place;
    set(list.children[age], {
      hidden: age >= MOST_NAMES,
      style: `--played: ${(100 * made) / horizon}%`,
      "data-done": made === horizon,
    });
  });
  set(list, { "data-crowded": players.length > MOST_NAMES / 2 });
}

function toggleFullScreen() {
  if (document.fullscreenElement) return document.exitFullscreen();
  return document.documentElement.requestFullscreen().catch(() => {});
}

/** @param {Component<Data>} component */
export default function (component) {
  const home = /** @type {ShadowRoot & {projector?: Projector}} */ (component.parentElement);
  home.projector ??= new Projector(component);
  home.projector.update(component);
}
