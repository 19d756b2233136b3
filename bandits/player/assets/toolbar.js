/** The playback controls. */

/** @import { Player } from "./player.js" */
/** @import { Scene } from "./types.js" */

import { html, selectOnFocus, set, svg, write } from "../shared/dom.js";
import { count } from "../shared/format.js";
import { AUTO } from "./pace.js";

const NOTCHES = 2000;

const ICONS = {
  restart: "M3 3h2v10H3zM13 3v10L6 8z",
  back: "M10.5 2.5 12 4 8 8l4 4-1.5 1.5L5 8z",
  forward: "M5.5 2.5 4 4l4 4-4 4 1.5 1.5L11 8z",
  play: "M4 2.5v11L13.5 8z",
  pause: "M4 3h3v10H4zM9 3h3v10H9z",
};

/**
 * @param {string} name
 * @param {string} title
 * @param {() => void} act
 * @param {keyof typeof ICONS} [icon] shown in place of the name
 */
export function button(name, title, act, icon) {
  const face = icon
    ? svg("svg", { viewBox: "0 0 16 16", "aria-hidden": "true" }, svg("path", { d: ICONS[icon] }))
    : name;
  const element = html(
    "button",
    { title, "aria-label": icon ? name : null, class: icon ? "icon" : null },
    face,
  );
  element.onclick = act;
  return element;
}

export class Toolbar {
  /** @param {Player} player */
  constructor(player) {
    const { playback } = player;
    this.player = player;
    this.back = button("Step back", "Step back (←)", () => playback.move(-1), "back");
    this.forward = button(
      "Step forward",
      "Step forward (→)",
      () => player.stepForward(),
      "forward",
    );
    this.play = button("Play", "Play or pause (Space)", () => player.togglePlay(), "play");
    this.playLabel = html("span", {}, "Play");
    set(this.play, { class: "primary", "aria-label": null }).append(this.playLabel);
    this.exploration = button(
      "Next exploration",
      "Jump to the next pull of an arm that does not lead (E)",
      () => player.jump("nextExploration"),
    );
    this.leader = button("Next leader", "Jump to the next change of leader (L)", () =>
      player.jump("nextLeader"),
    );
    this.timeline = html("input", {
      type: "range",
      max: NOTCHES,
      value: 0,
      "aria-label": "Timeline",
    });
    this.timeline.oninput = () => playback.seek(this.stepAt(this.timeline.valueAsNumber / NOTCHES));
    this.marks = html("span", { class: "marks" });
    this.step = html("input", {
      class: "step",
      inputmode: "numeric",
      "aria-label": "Step",
      title: "Type a step to go to it",
    });
    this.step.onfocus = () => playback.pause();
    selectOnFocus(this.step);
    this.step.onchange = () => {
      const typed = this.step.value.replace(/[\s,_]/g, "");
      if (typed && Number.isFinite(Number(typed))) playback.seek(Number(typed));
      this.step.blur();
    };
    this.step.onkeyup = (event) => {
      if (event.key === "Enter") this.step.blur();
    };
    this.step.onblur = () => this.draw();
    this.horizon = html("span", { class: "horizon" });
    this.speed = html("select", { "aria-label": "Speed", title: "Speed (+ and −)" });
    this.speed.onchange = () => {
      player.changeView({ speed: this.speed.value });
      player.releaseFocus();
    };
    this.jumps = html("span", { class: "jumps" }, this.exploration, this.leader);
    this.element = html(
      "div",
      { class: "toolbar", role: "toolbar", "aria-label": "Playback" },
      button("Restart", "Restart (Home)", () => playback.seek(0), "restart"),
      this.back,
      this.play,
      this.forward,
      this.jumps,
      html("span", { class: "timeline" }, this.marks, this.timeline),
      html("span", { class: "clock" }, html("i", {}, "t"), "=", this.step, this.horizon),
      this.speed,
    );
  }

  /**
   * The timeline runs as the regret panel's time does.
   * @param {number} share
   */
  stepAt(share) {
    const { horizon } = this.player.playback.store.scene;
    return this.player.view.logTime ? Math.expm1(share * Math.log1p(horizon)) : share * horizon;
  }

  /** @param {number} step */
  shareAt(step) {
    const { horizon } = this.player.playback.store.scene;
    return this.player.view.logTime ? Math.log1p(step) / Math.log1p(horizon) : step / horizon;
  }

  /** @param {Scene} scene */
  build({ truth, horizon }) {
    const steps = truth?.changes.map(({ since }) => since).filter((step) => step <= horizon) ?? [];
    this.marks.replaceChildren(
      ...steps.map((step) => html("i", { style: `left: ${100 * this.shareAt(step)}%` })),
    );
    const { pace } = this.player.playback;
    const speeds = [[AUTO, "Auto pace"], ...pace.speeds];
    this.speed.replaceChildren(...speeds.map(([value, label]) => html("option", { value }, label)));
    write(this.horizon, `of ${count(pace.horizon)}`);
    this.step.style.width = `${count(pace.horizon).length * 0.58 + 0.7}em`;
  }

  draw() {
    const { playback } = this.player;
    const { frame, playing, step } = playback;
    write(this.playLabel, playing ? "Pause" : "Play");
    set(this.play.children[0].children[0], { d: playing ? ICONS.pause : ICONS.play });
    this.exploration.disabled = frame.nextExploration < 0;
    this.leader.disabled = frame.nextLeader < 0;
    if (Math.round(this.stepAt(this.timeline.valueAsNumber / NOTCHES)) !== step) {
      this.timeline.valueAsNumber = this.shareAt(step) * NOTCHES;
    }
    set(this.timeline, { "aria-valuetext": `step ${step}` });
    if (!this.step.matches(":focus")) this.step.value = count(frame.step);
    if (this.speed.value !== playback.speed) this.speed.value = playback.speed;
  }
}
