/** What the generator would make. */

import { html } from "../shared/dom.js";
import { drawPicture } from "./picture.js";

/** @import { Component } from "../shared/dom.js" */
/** @import { Picture } from "./picture.js" */

/** @param {Component<{picture: Picture, summary: string}>} component */
export default function mount({ data, parentElement }) {
  const figure =
    parentElement.querySelector("figure") ??
    parentElement.appendChild(html("figure", { class: "preview" }));
  figure.replaceChildren(
    drawPicture(data.picture, 640, 480, 14),
    html("figcaption", {}, html("b", {}, data.summary), "The ringed arm is the best."),
  );
}
