/** A lesson's card, which points at the panel that it speaks of. */

/** @import { Host } from "./player.js" */

/**
 * What lessons/content.py makes of a card.
 * @typedef {object} Card
 * @property {string} lesson
 * @property {string} text
 * @property {string} panel the one that it speaks of
 * @property {string[]} hidden the panels that it hides
 * @property {number[]} arms those whose numbers it quotes
 * @property {{title: string, svg: string} | null} picture markup that Python made
 * @property {import("./game.js").Game | null} game
 * @property {number} number
 * @property {number} count
 * @property {number} step
 * @property {boolean} showsChanges the controls that change the means in mid-run
 * @property {boolean} isChanged the viewer has changed the run that it speaks of
 * @property {string} undo the label of the way back to the viewer's own work, if there is any
 * @property {boolean} isFirst
 * @property {boolean} isLast
 */

import { html, set, write } from "../shared/dom.js";
import { GamePanel } from "./game.js";
import { Panel } from "./panel.js";
import { button } from "./toolbar.js";

export class LessonCard {
  /** @type {Card | null} */
  content = null;
  title = html("h2");
  pointer = html("span", { class: "points" });
  text = html("p", { "aria-live": "polite" });
  place = html("span", { class: "hint" });
  picture = new Panel("picture", "");

  /** @param {Host} host */
  constructor(host) {
    const turn = (/** @type {number} */ direction) => host.turn?.(direction);
    this.game = new GamePanel(host);
    this.undo = set(
      button("", "Bring back what you made", () => host.edit?.({ undo: true })),
      { class: "link undo" },
    );
    this.back = button("Back", "The card before (Page Up)", () => turn(-1));
    this.next = set(
      button("Next", "The next card (Page Down)", () => turn(1)),
      { class: "primary" },
    );
    this.again = set(
      button("Reset the stage", "Show what this card speaks of", () => turn(0)),
      { class: "link" },
    );
    this.element = html(
      "section",
      { class: "lesson", "aria-label": "Lesson", hidden: true },
      html("header", {}, this.title, this.place),
      this.text,
      this.undo,
      html("div", { class: "turns" }, this.pointer, this.again, this.back, this.next),
    );
  }

  /** @param {Panel[]} panels */
  build(panels) {
    const { content } = this;
    this.element.hidden = !content;
    this.showPicture(content?.picture ?? null);
    this.game.show(content?.game ?? null);
    if (!this.game.element.parentNode) panels[2].element.after(this.game.element);
    const all = [this.game, ...panels, this.picture];
    for (const panel of all)
      set(panel.element, { "data-spoken-of": panel.name === content?.panel });
    const isAlone = all.slice(4).every((panel) => panel.element.hidden);
    const stage = this.element.closest(".stage") ?? this.element;
    set(stage, {
      "data-banner": isAlone && !stage.hasAttribute("data-phone"),
      "data-shop-front": Boolean(content?.game?.isShop) && panels[0].element.hidden,
    });
    if (!content) return;
    write(this.title, content.lesson);
    write(this.text, content.text);
    write(this.undo, content.undo);
    this.undo.hidden = !content.undo;
    write(this.place, `${content.number} of ${content.count}`);
    write(this.next, content.number === content.count && !content.isLast ? "Next lesson" : "Next");
    const place = all.findIndex((panel) => panel.name === content.panel);
    set(this.pointer, { "data-arrow": place < 4 ? "←" : "↓" });
    write(this.pointer, all[place].title.textContent ?? "");
    this.back.disabled = content.isFirst;
    this.next.disabled = content.isLast;
  }

  /** @param {Card["picture"]} picture */
  showPicture(picture) {
    const { element, title, body } = this.picture;
    element.hidden = !picture;
    write(title, picture?.title ?? "");
    body.innerHTML = picture?.svg ?? "";
  }

  /** @param {number} step */
  draw(step) {
    this.again.hidden = !this.content?.isChanged && step === this.content?.step;
  }
}
