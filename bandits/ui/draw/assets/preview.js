/** What the generator would make. */

import { html } from "../../../player/shared/dom.js";
import { distance } from "../../../player/shared/graph.js";
import { drawPicture, spotsOf } from "./picture.js";

/** @import { Component } from "../../../player/shared/dom.js" */
/** @import { Picture } from "./picture.js" */

const SIZE = /** @type {const} */ ([560, 480, 14]);

/** @param {Component<{picture: Picture, summary: string}>} component */
export default function mount({ data, parentElement, setTriggerValue }) {
  const figure =
    parentElement.querySelector("figure") ??
    parentElement.appendChild(html("figure", { class: "preview" }));
  const element = drawPicture(data.picture, ...SIZE);
  element.onclick = ({ clientX, clientY }) => {
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(
      element.getScreenCTM()?.inverse(),
    );
    const away = spotsOf(data.picture, ...SIZE).map((spot) => distance(spot, [x, y]));
    setTriggerValue("peak", away.indexOf(Math.min(...away)) + 1);
  };
  figure.replaceChildren(
    element,
    html("figcaption", {}, html("b", {}, data.summary), "Click an arm to make it the peak."),
  );
}
