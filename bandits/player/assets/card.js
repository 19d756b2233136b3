/** A lesson's card, which points at the panel that it speaks of. */

/** @import { Card } from "./types.js" */

import { html, set, write } from "../shared/dom.js";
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

  /** @param {(direction: number) => void} turn */
  constructor(turn) {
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
      html("div", { class: "turns" }, this.pointer, this.again, this.back, this.next),
    );
  }

  /** @param {Panel[]} panels */
  build(panels) {
    const { content } = this;
    this.element.hidden = !content;
    this.showPicture(content?.picture);
    const all = [...panels, this.picture];
    for (const panel of all)
      set(panel.element, { "data-spoken-of": panel.name === content?.panel });
    if (!content) return;
    write(this.title, content.lesson);
    write(this.text, content.text);
    write(this.place, `${content.number} of ${content.count}`);
    write(this.next, content.number === content.count && !content.isLast ? "Next lesson" : "Next");
    const place = all.findIndex((panel) => panel.name === content.panel);
    set(this.pointer, { "data-arrow": place < 3 ? "←" : "↓" });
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
