/** The stage as a component of the dashboard, which adds Export and a link to Theory. */

/** @import { Component } from "../../../player/shared/dom.js" */

import { Pack } from "../../../player/assets/pack.js";
import { request } from "../../../player/shared/request.js";
import { expectSwitch } from "../../../player/shared/switching.js";
import { openExport } from "./export.js";
import { Live } from "./live.js";

/** @type {WeakMap<ShadowRoot, Live>} */
const mounted = new WeakMap();

/**
 * @param {Component<Uint8Array>} component
 * @param {Pack} pack
 */
function start(component, pack) {
  function explainBound() {
    expectSwitch();
    live.send("why", true);
  }

  /** @type {Live} */
  const live = new Live(component, pack, {
    explainBound: pack.header.card ? undefined : explainBound,
    openExport: () =>
      openExport(live.player, (part, question, signal) =>
        request(`${live.header.address}/${part}`, question, signal),
      ),
  });
  return live;
}

/** @param {Component<Uint8Array>} component */
export default function (component) {
  const { parentElement } = component;
  const pack = new Pack(component.data);
  const live = mounted.get(parentElement) ?? start(component, pack);
  mounted.set(parentElement, live);
  live.update(component, pack);
  return () => {
    mounted.delete(parentElement);
    live.close();
  };
}
