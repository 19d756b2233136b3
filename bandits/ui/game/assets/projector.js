/** The teacher's screen: a form, then the room as it joins and plays, then the truth. */

import { html, set, write } from "../../../player/shared/dom.js";
import { counted } from "../../../player/shared/format.js";
import { ask, button } from "./ask.js";
import { invitation, localOnlyNotice } from "./invitation.js";
import { amount, GraphPanel, ordinal, painter, pictureOf, SharesPanel } from "./panels.js";
import { OFFLINE, request, stored } from "./server.js";

/** @import { Scene } from "../../../player/assets/types.js" */
/** @import { Component } from "../../../player/shared/dom.js" */
/** @import { Link } from "./invitation.js" */

/**
 * @typedef {object} Game
 * @property {{code: string, key: string, registry: string}} ticket
 * @property {number} round
 * @property {"waiting" | "playing" | "revealed"} phase
 * @property {boolean} isExported
 * @property {number} horizon
 * @property {boolean} isUnimodal
 * @property {Scene} scene
 * @property {{rank: number, nickname: string, regret: number, pulls: number}[]} best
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

/** @typedef {{round?: number, players: [string, number][], pulls: number[], sums?: number[]}} Room */

const POLL_MS = 500;
const RESEND_MS = 3000;
const MOST_NAMES = 48;

// A tab's own storage outlives a reload, and no link, Share or other tab can reach it.
const ticket = stored("sessionStorage", "unimodal-bandits-teacher");
const unanswered = stored("sessionStorage", "unimodal-bandits-command");
const choices = { pulls: 50, movePeak: true };

class Projector {
  root = html("div", { class: "projector", "data-no-terms": true });
  message = html("p", { class: "message", role: "alert" });
  reveal = html("button", { class: "primary" });
  /** @type {(room: Room) => void} */
  drawRoom = () => {};
  /** @type {Room | null} */
  room = null;
  isChoosingRound = false;
  builtFor = "";
  link = 0;

  /** @param {Component<Data>} component */
  constructor({ data, parentElement, setTriggerValue }) {
    this.data = data;
    this.send = setTriggerValue;
    this.host = parentElement.host;
    this.reveal.onclick = () => this.askToReveal();
    parentElement.append(this.root);
    this.poll();
    if (this.pending && this.pending !== data.answered) this.sendUntilAnswered(this.pending);
  }

  /** @returns {string} the id of the command that Python has not yet answered, if there is one */
  get pending() {
    return unanswered.get()?.id ?? "";
  }

  /** @param {Component<Data>} component */
  update({ data, setTriggerValue }) {
    this.data = data;
    this.send = setTriggerValue;
    const isAnswered = this.pending !== "" && data.answered === this.pending;
    if (isAnswered) unanswered.set(null);
    if (data.game || isAnswered) ticket.set(data.game?.ticket ?? null);
    // After a reload or a lost connection, Python has forgotten the game that this tab runs.
    if (!data.game && ticket.get() && !this.pending) this.command("resume");
    else this.draw();
  }

  /**
   * @param {string} name
   * @param {object} [fields]
   */
  command(name, fields) {
    const id = `${name}-${Date.now()}`;
    unanswered.set({ ...ticket.get(), round: this.data.game?.round, ...fields, name, id });
    this.sendUntilAnswered(id);
    this.draw();
  }

  /** @param {string} id */
  sendUntilAnswered(id) {
    if (this.pending !== id || !this.root.isConnected) return;
    this.send("command", unanswered.get());
    setTimeout(() => this.sendUntilAnswered(id), RESEND_MS);
  }

  async poll() {
    while (this.root.isConnected) {
      const { game, message } = this.data;
      const answer = game && (await request(game.ticket.code, "room", game.ticket));
      if (game && game === this.data.game) {
        write(this.message, answer ? (answer.refusal ?? (message || this.obstacle)) : OFFLINE);
        // The game has ended, or a duplicate of this tab has moved it on.
        const isBehind = answer && (answer.phase !== game.phase || answer.round !== game.round);
        if (isBehind && !this.pending) this.command("resume");
        if (answer && !isBehind) {
          this.room = answer;
          this.drawRoom(answer);
        }
      }
      await new Promise((resume) => setTimeout(resume, POLL_MS));
    }
  }

  get obstacle() {
    return !this.data.game || this.isChoosingRound ? this.data.obstacle : "";
  }

  draw() {
    const { game, message } = this.data;
    this.isChoosingRound &&= game?.phase === "revealed";
    const shown = this.isChoosingRound ? null : game;
    const isResuming = !game && this.pending !== "" && !this.pending.startsWith("open");
    const phase = shown?.phase ?? (isResuming ? "resuming" : "choosing");
    set(this.root, { "data-phase": phase, "aria-busy": String(Boolean(this.pending)) });
    const isOpen = game && game.phase !== "revealed";
    set(this.host, { "data-share-link": isOpen && game.links[this.link % game.links.length].url });
    write(this.reveal, this.pending.startsWith("reveal") ? "Revealing…" : "Reveal");
    write(this.message, message || this.obstacle);
    const { name, arms } = this.data;
    const wanted = JSON.stringify([phase, game?.ticket, game?.round, this.link, name, arms]);
    if (wanted === this.builtFor) return;
    this.builtFor = wanted;
    if (!shown) {
      this.room = null;
      this.root.replaceChildren(this.form());
      return;
    }
    if (this.room?.round !== shown.round) this.room = null;
    const [heading, ...parts] = shown.phase === "revealed" ? this.truth(shown) : this.live(shown);
    this.root.replaceChildren(
      html("header", {}, heading, this.buttons(shown)),
      this.message,
      ...parts,
    );
    this.drawRoom(this.room ?? { players: [], pulls: shown.scene.order.map(() => 0) });
  }

  form() {
    const { name, arms, maxPulls, obstacle } = this.data;
    const pulls = html("input", { type: "number", min: 1, max: maxPulls, required: true });
    const movePeak = html("input", { type: "checkbox", checked: choices.movePeak });
    pulls.valueAsNumber = choices.pulls;
    const open = html("button", { class: "primary", disabled: Boolean(obstacle) }, "Open the room");
    const back = button("Back to the results", () => this.chooseRound(false));
    const form = html(
      "form",
      {},
      html("h1", {}, this.isChoosingRound ? "Another round" : "Play with the class"),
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
      html("div", { class: "buttons" }, open, this.isChoosingRound ? back : ""),
    );
    form.onsubmit = (event) => {
      event.preventDefault();
      Object.assign(choices, { pulls: pulls.valueAsNumber, movePeak: movePeak.checked });
      this.command(this.isChoosingRound ? "again" : "open", choices);
    };
    return form;
  }

  /** @param {boolean} isChoosing */
  chooseRound(isChoosing) {
    this.isChoosingRound = isChoosing;
    choices.pulls = this.data.game?.horizon ?? choices.pulls;
    this.draw();
  }

  /** @param {Game} game */
  buttons({ phase }) {
    const end = async () => (await this.mayDiscard("End anyway")) && this.command("end");
    const again = async () => (await this.mayDiscard("Go on anyway")) && this.chooseRound(true);
    const bar = html("div", { class: "buttons" }, button("End the game", end));
    if (document.fullscreenEnabled) bar.prepend(button("Full screen", toggleFullScreen));
    if (phase === "waiting") bar.append(button("Start", () => this.command("start"), "primary"));
    if (phase === "playing") bar.append(this.reveal);
    if (phase === "revealed") bar.append(button("Another round", again));
    return bar;
  }

  /** @param {string} yes */
  async mayDiscard(yes) {
    const { game } = this.data;
    if (game?.phase !== "revealed") {
      const question = "End this game for everyone, with no results?";
      return !this.room?.players.length || ask(this.root, question, yes);
    }
    const question = "The results have not been exported, and will be lost.";
    return game.isExported || !game.best.length || ask(this.root, question, yes);
  }

  async askToReveal() {
    const { players = [] } = this.room ?? {};
    const done = finished(players, this.data.game?.horizon ?? 0);
    const question = `${progressText(done, players.length)}. The others will have to stop.`;
    const isWanted = done === players.length || (await ask(this.root, question, "Reveal now"));
    if (isWanted) this.command("reveal");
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
      if (!players.length) write(heading, "Scan the code to join");
      else if (phase === "waiting") write(heading, `${playersHave(players.length)} joined`);
      else write(heading, progressText(finished(players, horizon), players.length));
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
  truth({ scene, best, horizon }) {
    const podium = best.map(({ rank, nickname, regret, pulls }) =>
      html(
        "li",
        { "data-rank": rank },
        html("span", {}, ordinal(rank)),
        html("b", {}, nickname),
        html("small", {}, `regret ${amount(regret, scene)}`),
        pulls < horizon ? html("small", {}, `in ${counted(pulls, "pull")}`) : "",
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
 * @param {Room["players"]} players
 * @param {number} horizon
 */
function finished(players, horizon) {
  return players.filter(([, made]) => made === horizon).length;
}

/** @param {number} players */
function playersHave(players) {
  return `${counted(players, "player")} ${players === 1 ? "has" : "have"}`;
}

/**
 * @param {number} done
 * @param {number} players
 */
function progressText(done, players) {
  return `${done} of ${playersHave(players)} finished`;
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
