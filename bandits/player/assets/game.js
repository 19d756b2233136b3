/** A game played by hand: a button for each arm, and what each pull paid. Prices get a shop. */

/** @import { Host } from "./player.js" */

/**
 * @typedef {object} Game
 * @property {number} horizon
 * @property {number[]} picks the arms pulled so far
 * @property {number[][]} rewards of each arm in turn, past those pulls where they are known
 * @property {string[]} labels of the arms
 * @property {number[]} buttons the arms that have one, from left to right
 * @property {{sign: string, isFirst: boolean}} unit
 * @property {boolean} isShop each pull offers a price to a customer
 */

/** @typedef {{arm: number, reward: number}} Pull */

import { html, set, svg, write } from "../shared/dom.js";
import { amountText, clip, count, trimmed } from "../shared/format.js";
import { button } from "./toolbar.js";

const MOST_IN_A_ROW = 30;
const QUEUE_LENGTH = 3;
const MOUTHS = { waiting: "M19 19q3 2 6 0", bought: "M17 18q5 6 10 0", left: "M18 21q4-4 8 0" };

export class GamePanel {
  name = "game";
  /** @type {Game | null} */
  game = null;
  /** Picks that are on show, and on their way to Python. @type {number[]} */
  unconfirmed = [];
  title = html("h2");
  hint = html("span", { class: "hint" });
  takings = html("p", { class: "takings" });
  street = html("div", { class: "street", role: "status" });
  log = html("ol", { class: "log" });
  buttons = html("div", { class: "arm-buttons" });

  /** @param {Host} host */
  constructor(host) {
    this.host = host;
    this.again = button("Play again", "Start again, with new luck", () =>
      host.edit?.({ again: true }),
    );
    this.element = html(
      "section",
      { class: "panel", "data-panel": this.name, "data-no-terms": true, hidden: true },
      html("div", { class: "shop" }, this.takings, this.street),
      this.buttons,
      html("header", {}, this.title, this.hint, this.again),
      this.log,
    );
  }

  /** @param {Game | null} game */
  show(game) {
    const before = this.game;
    if (JSON.stringify(game) === JSON.stringify(before)) return;
    this.game = game;
    this.element.hidden = !game;
    const shown = (before?.picks.length ?? 0) + this.unconfirmed.length;
    const confirmed = (game?.picks.length ?? 0) - (before?.picks.length ?? 0);
    const goesOn = confirmed >= 0 && String(game?.rewards) === String(before?.rewards);
    this.unconfirmed = goesOn ? this.unconfirmed.slice(confirmed) : [];
    if (!game || (goesOn && confirmed && this.pulls(game).length === shown)) return;
    set(this.element, { "data-shop": game.isShop });
    if (String([game.labels, game.buttons]) !== String([before?.labels, before?.buttons])) {
      this.buttons.replaceChildren(...game.buttons.map((arm) => this.armButton(game, arm)));
    }
    this.draw(game);
  }

  /**
   * @param {Game} game
   * @param {number} arm
   */
  armButton(game, arm) {
    const label = clip(game.labels[arm], 14);
    const made = html("button", { "data-arm": arm }, html("b", {}, label), html("small"));
    made.onclick = () => this.pull(arm);
    return made;
  }

  /** @param {number} arm */
  pull(arm) {
    const { game } = this;
    if (!game) return;
    this.host.pull?.(arm);
    const earlier = this.pulls(game).filter((pull) => pull.arm === arm).length;
    if (earlier >= game.rewards[arm].length) return;
    this.unconfirmed.push(arm);
    this.draw(game);
  }

  /**
   * @param {Game} game
   * @returns {Pull[]}
   */
  pulls({ picks, rewards }) {
    const counts = rewards.map(() => 0);
    return [...picks, ...this.unconfirmed].map((arm) => ({
      arm,
      reward: rewards[arm][counts[arm]++],
    }));
  }

  /** @param {Game} game */
  draw(game) {
    const { horizon, isShop, unit } = game;
    const pulls = this.pulls(game);
    write(this.title, isShop ? "Customers" : "Your pulls");
    write(this.hint, `${count(pulls.length)} of ${count(horizon)}`);
    this.again.disabled = !pulls.length;
    this.buttons.querySelectorAll("button").forEach((made, place) => {
      const own = pulls.filter(({ arm }) => arm === game.buttons[place]);
      const sales = `${own.filter(({ reward }) => reward).length} of ${own.length} sold`;
      const tally = isShop ? sales : `won ${amountText(total(own), unit, 3)} in ${own.length}`;
      write(made.children[1], own.length ? tally : "not tried");
      made.disabled = pulls.length >= horizon;
    });
    const first = Math.max(pulls.length - MOST_IN_A_ROW, 0);
    const length = Math.min(horizon, MOST_IN_A_ROW);
    this.log.replaceChildren(...Array.from({ length }, (_, at) => entry(game, pulls[first + at])));
    this.takings.replaceChildren("Earned ", html("b", {}, amountText(total(pulls), unit)));
    this.street.replaceChildren(...(isShop ? street(game, pulls) : []));
  }
}

/** @param {Pull[]} pulls */
function total(pulls) {
  return pulls.reduce((sum, { reward }) => sum + reward, 0);
}

/** @param {Pull | undefined} pull */
function outcomeOf(pull) {
  return pull ? (pull.reward ? "bought" : "left") : "waiting";
}

/**
 * One pull in the row of all of them, or the place for one to come.
 * @param {Game} game
 * @param {Pull | undefined} pull
 */
function entry({ isShop, labels }, pull) {
  const outcome = outcomeOf(pull);
  const label = pull ? labels[pull.arm] : "";
  const paid = pull ? trimmed(pull.reward, 2) : "";
  return html(
    "li",
    {
      class: outcome,
      "aria-label": pull ? `${label}: ${isShop ? outcome : paid}` : null,
      "aria-hidden": pull ? null : "true",
    },
    isShop ? customer(outcome) : html("span", { class: "coin" }, paid),
    html("small", {}, clip(label.replace(/^Arm /, ""), 6)),
  );
}

/**
 * The customer who is on the way out, the one who asks the price, and those who wait.
 * @param {Game} game
 * @param {Pull[]} pulls
 */
function street({ labels, horizon }, pulls) {
  /** @type {(place: string, outcome: keyof typeof MOUTHS, words: string) => HTMLElement} */
  const speaker = (place, outcome, words) =>
    html("div", { class: `${place} ${outcome}` }, html("p", {}, words), customer(outcome));
  const last = pulls[pulls.length - 1];
  const waiting = horizon - pulls.length;
  const answer = last?.reward ? "I’ll take it!" : "No, thanks.";
  const length = Math.min(waiting - 1, QUEUE_LENGTH);
  return [
    last ? speaker("leaving", outcomeOf(last), `${labels[last.arm]}? ${answer}`) : html("div"),
    waiting > 0
      ? speaker("asking", "waiting", "How much?")
      : html("p", { class: "closed" }, "Closed for today"),
    html("div", { class: "queue waiting" }, ...Array.from({ length }, () => customer("waiting"))),
  ];
}

/** @param {keyof typeof MOUTHS} outcome */
function customer(outcome) {
  return svg(
    "svg",
    { class: "customer", viewBox: "0 0 44 60", "aria-hidden": "true" },
    svg("path", { d: "M22 2a12 12 0 1 0 .01 0M5 60V46a17 17 0 0 1 34 0v14z" }),
    svg("path", { class: "face", d: `M18 12v1M26 12v1${MOUTHS[outcome]}` }),
    outcome === "bought"
      ? svg("path", {
          class: "bag",
          d: "M1 44h18l1 15H0zM6 44v-3a4 4 0 0 1 8 0v3h-1v-3a3 3 0 0 0-6 0v3z",
        })
      : "",
  );
}
