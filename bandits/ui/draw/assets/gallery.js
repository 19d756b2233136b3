/** The gallery: a card to press for each preset. */

import { html, set } from "../../../player/shared/dom.js";
import { drawPicture } from "./picture.js";

/** @import { Component } from "../../../player/shared/dom.js" */
/** @import { Picture } from "./picture.js" */
/** @typedef {{name: string, title: string, shows: string, summary: string, picture: Picture}} Card */

/** @param {Card} card */
function drawCard({ name, title, shows, summary, picture }) {
  return html(
    "button",
    { type: "button", class: "card", value: name },
    drawPicture(picture, 240, 100, 5.5),
    html("b", {}, title),
    html("span", {}, shows),
    html("small", {}, summary),
  );
}

/** @param {Component<{cards: Card[], inUse: string | null}>} component */
export default function mount({ data, parentElement, setTriggerValue }) {
  if (!parentElement.querySelector(".gallery")) {
    parentElement.append(html("div", { class: "gallery" }, ...data.cards.map(drawCard)));
  }
  for (const card of parentElement.querySelectorAll("button")) {
    card.onclick = () => setTriggerValue("pick", card.value);
    set(card, { "aria-current": card.value === data.inUse ? "true" : null });
  }
}
