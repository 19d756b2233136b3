/** Reruns the page when the policy file is saved. See bandits/ui/shell/policies.py. */

/** @import { Component } from "../../../player/shared/dom.js" */

import { appUrl } from "../../../player/shared/base.js";
import { MessageTimer } from "../../../player/shared/switching.js";

const PAUSE_MS = 700;

const timer = new MessageTimer();
/** Only the latest call of the component goes on asking. */
let latest = 0;

/** @param {Component<{route: string, version: string}>} component */
export default function ({ data, setTriggerValue }) {
  const mine = ++latest;
  const ask = async () => {
    const answer = await fetch(appUrl(data.route), { method: "POST", body: "{}" })
      .then((response) => response.json())
      .catch(() => data); // the server is away
    if (mine !== latest) return;
    if (answer.version === data.version) return timer.after(PAUSE_MS, ask);
    timer.after(0, () => {
      setTriggerValue("saved", Date.now());
      timer.after(PAUSE_MS, ask);
    });
  };
  timer.cancel();
  ask();
  return () => {
    latest += 1;
    timer.cancel();
  };
}
