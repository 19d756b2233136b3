/** The stage: puts the panels and controls together. Live, Learn and exported files all use it. */

/** @import { Edit } from "../shared/edits.js" */
/** @import { FrameStore } from "./frame_store.js" */
/** @import { Band, Frame, Picture, Scene, View } from "./types.js" */

/**
 * What the page round the stage can do for it. A control shows only if its action is here.
 * @typedef {object} Host
 * @property {(edit: Edit | {again: true} | {undo: true}) => void} [edit] of the means, or of a game
 * @property {() => void} [toggleTruth]
 * @property {() => void} [explainBound]
 * @property {() => void} [changed] the step or the view did
 * @property {(direction: number) => void} [turn] to the next card, the last, or 0 for this one afresh
 * @property {(arm: number) => void} [pull] by hand
 * @property {() => void} [openExport]
 * @property {() => void} [releaseKeys] to a deck of slides
 */

import { html, set, write } from "../shared/dom.js";
import { ArmsPanel } from "./arms.js";
import { PullsPanel, ScorePanel } from "./bars.js";
import { LessonCard } from "./card.js";
import { ChangeControls, sceneAt } from "./changes.js";
import { CodePanel } from "./code.js";
import { listenToKeys } from "./keys.js";
import { isCramped, layOut, sentenceRoom } from "./layout.js";
import { AUTO } from "./pace.js";
import { Playback } from "./playback.js";
import { listenToPointer } from "./pointer.js";
import { Quiz } from "./quiz.js";
import { RegretPanel } from "./regret.js";
import { sentence, winnings } from "./sentence.js";
import { button, Toolbar } from "./toolbar.js";
import { Tooltip } from "./tooltip.js";

export class Player {
  /** @type {View} */
  view = { speed: AUTO, logTime: true, predict: false, hidden: [] };
  /** @type {Band | null} */
  band = null;
  /** Shown in place of the run while a mean is being changed. @type {{scene: Scene, frame: Frame} | null} */
  preview = null;
  notes = { keys: "", run: "" };
  pointed = -1;
  /** @type {"pointer" | "keyboard"} */
  input = "pointer";
  quiz = new Quiz();
  tooltip = new Tooltip();
  stopped = new AbortController();
  /** What the panels were last built for. @type {Scene | null} */
  builtFor = null;
  builtSize = "";
  /** The true means that the arms were last placed by. @type {number[] | undefined} */
  builtMeans;
  /** How many letters of the sentence fit in its large type. */
  sentenceRoom = 0;
  /** The arm whose tooltip would cover the answer that a click on it has just revealed. */
  answeredAt = -1;

  /**
   * @param {FrameStore} store
   * @param {Host} host
   */
  constructor(store, host) {
    this.host = host;
    this.playback = new Playback(store, () => {
      this.draw();
      host.changed?.();
    });
    this.arms = new ArmsPanel(Boolean(host.edit));
    this.regret = new RegretPanel((logTime) => this.changeView({ logTime }), host.explainBound);
    this.code = new CodePanel();
    this.panels = [this.arms, new ScorePanel(), new PullsPanel(), this.regret, this.code];
    this.toolbar = new Toolbar(this);
    this.sentence = html("p", { class: "sentence" });
    this.score = html("p", { class: "score", role: "status", hidden: true });
    this.error = html("p", { class: "error", role: "alert", "data-no-terms": true, hidden: true });
    this.truth = button("Hide truth", "Hide or show all that gives the true means away", () =>
      host.toggleTruth?.(),
    );
    set(this.truth, { class: "truth", hidden: !host.toggleTruth });
    this.predict = button("Predict", "Let the class guess the next arm (P)", () =>
      this.togglePredict(),
    );
    this.present = button("Present", "Full screen (F)", () => this.togglePresent());
    this.export = button("Export", "Take this run into a talk", () => host.openExport?.());
    this.card = new LessonCard(host);
    this.changes = new ChangeControls(this);
    this.switches = this.panels.map((panel, place) =>
      button("", `Hide or show this panel (${place + 1})`, () => this.togglePanel(panel.name)),
    );
    this.notice = html("span", { class: "notice", role: "status" });
    this.footer = html(
      "div",
      { class: "footer" },
      this.notice,
      html("span", { class: "switch", role: "group", "aria-label": "Panels" }, ...this.switches),
    );
    const elements = this.panels.map((panel) => panel.element);
    this.side = html(
      "div",
      { class: "side" },
      this.card.element,
      this.card.picture.element,
      ...elements.slice(3),
    );
    this.modes = html(
      "span",
      { class: "modes" },
      this.truth,
      this.predict,
      this.present,
      this.export,
    );
    this.element = html(
      "div",
      { class: "stage", role: "region", "aria-label": "Stage" },
      this.error,
      this.toolbar.element,
      html("div", { class: "story" }, this.sentence, this.score, this.modes),
      html(
        "div",
        { class: "panels" },
        html("div", { class: "main" }, ...elements.slice(0, 3)),
        this.side,
      ),
      this.footer,
      this.tooltip.element,
    );
    this.resizes = new ResizeObserver(() =>
      requestAnimationFrame(() => this.size() === this.builtSize || this.rebuild()),
    );
    for (const panel of this.panels.slice(0, 3)) listenToPointer(this, panel);
  }

  /**
   * Put the stage on the page, where it follows its size and takes the keys.
   * @param {ParentNode} parent
   */
  mount(parent) {
    parent.append(this.element);
    this.playback.load(this.playback.store);
    for (const part of this.sized) this.resizes.observe(part);
    listenToKeys(this, this.stopped.signal);
    this.element.addEventListener("fullscreenchange", () => this.rebuild());
  }

  unmount() {
    this.playback.pause();
    this.playback.store.fetch = null;
    this.stopped.abort();
    this.resizes.disconnect();
    this.element.remove();
  }

  /** The whole run's, with its first means. */
  get scene() {
    return this.preview?.scene ?? this.playback.store.scene;
  }

  /** @returns {Picture} */
  picture() {
    const { playback, view, band } = this;
    const frame = this.preview?.frame ?? playback.frame;
    const scene = sceneAt(this.scene, frame);
    const isAnswerHidden =
      view.predict && frame.chosen >= 0 && !this.quiz.isRevealed({ scene, frame });
    const phase = isAnswerHidden ? "leader" : view.predict ? "choice" : playback.phase;
    const pointed = this.pointed < scene.names.length ? this.pointed : -1;
    return {
      scene,
      frame,
      phase,
      view,
      pointed,
      quoted: this.card.content?.arms?.filter((arm) => arm < scene.names.length),
      decimals: scene.decimals,
      band: this.preview ? null : band,
    };
  }

  rebuild() {
    this.builtFor = null;
    this.draw();
  }

  /** The parts whose size the drawing depends on. */
  get sized() {
    return [this.element, ...this.panels.map((panel) => panel.body)];
  }

  size() {
    return this.sized.map((part) => `${part.clientWidth}×${part.clientHeight}`).join();
  }

  /** @param {Scene} scene */
  build(scene) {
    const { element, view } = this;
    const isPresenting = this.isPresenting();
    set(element, {
      "data-graph": scene.isPath ? "path" : "map",
      "data-payoffs": scene.isPath && Boolean(scene.payoffs),
      "data-manual": scene.isManual,
      "data-no-scores": !scene.hasScores,
    });
    const em = layOut(this);
    this.score.hidden = !scene.isManual && !view.predict;
    write(this.score, this.quiz.score);
    this.present.hidden = !element.requestFullscreen;
    this.export.hidden = !this.host.openExport || isPresenting || scene.isManual;
    this.predict.hidden = scene.isManual;
    for (const panel of this.panels) panel.element.hidden = view.hidden.includes(panel.name);
    this.card.build(this.panels);
    this.regret.caption(scene);
    this.code.caption(scene);
    this.toolbar.build(scene);
    this.changes.build(scene);
    this.buildFooter(scene);
    write(this.truth, scene.truth ? "Hide truth" : "Show truth");
    write(this.present, isPresenting ? "Leave" : "Present");
    const quoted = this.picture().quoted?.length ?? 0;
    for (const panel of this.panels.slice(0, 3)) {
      const hasParts = panel !== this.arms && panel.name === this.card.content?.panel;
      panel.buildReadout(isCramped(panel, scene, em) || hasParts ? quoted : 0);
    }
    for (const panel of this.panels) panel.measure(em);
    this.builtSize = this.size();
    this.arms.keepsScale = this.preview !== null;
    for (const panel of this.panels) if (!panel.element.hidden) panel.build(scene);
    this.sentenceRoom = sentenceRoom(this, em);
    this.builtFor = this.scene;
    this.builtMeans = scene.truth?.means;
  }

  /**
   * Present has a switch for every panel. Elsewhere, each that the viewer hid has its way back.
   * @param {Scene} scene
   */
  buildFooter(scene) {
    const { hidden } = this.view;
    const card = this.card.content;
    const isPresenting = this.isPresenting();
    const titles = ["Arms", scene.story.scoreName, "Pulls", "Regret", "Pseudocode"];
    this.panels.forEach(({ name }, place) => {
      const isHidden = hidden.includes(name);
      write(this.switches[place], `${isPresenting ? place + 1 : "Show"} ${titles[place]}`);
      set(this.switches[place], {
        "aria-pressed": isPresenting && String(!isHidden),
        hidden: isHidden ? Boolean(card?.hidden.includes(name)) : !isPresenting,
      });
    });
    // The changes stand above the regret, unless they alone would keep that column open.
    const row = this.changes.element;
    const isBelow = !card && hidden.includes("regret") && hidden.includes("code");
    const next = isBelow ? this.notice : this.regret.element;
    if (row.nextSibling !== next) next.before(row);
    const parts = [...this.switches, ...(isBelow ? [row] : [])];
    this.footer.hidden = parts.every((part) => part.hidden) && !this.notice.textContent;
  }

  /**
   * Move the arms to the true means of another moment.
   * @param {Scene} scene
   */
  buildMoment(scene) {
    this.regret.caption(scene);
    if (!this.arms.element.hidden) this.arms.build(scene);
    this.builtMeans = scene.truth?.means;
  }

  draw() {
    if (!this.element.clientWidth && !this.builtFor) return;
    const picture = this.picture();
    if (this.scene !== this.builtFor) this.build(picture.scene);
    else if (picture.scene.truth?.means !== this.builtMeans) this.buildMoment(picture.scene);
    for (const panel of this.panels.filter(({ element }) => !element.hidden)) {
      panel.draw(picture);
      panel.drawReadout(picture);
    }
    write(this.score, picture.scene.isManual ? winnings(picture) : this.quiz.score);
    const words = sentence(picture);
    this.sentence.replaceChildren(
      ...(this.view.predict ? this.quiz.frameSentence(picture, words) : words),
    );
    set(this.sentence, {
      "aria-live": this.playback.playing ? "off" : "polite",
      "data-long": (this.sentence.textContent ?? "").length > this.sentenceRoom,
    });
    set(this.predict, { "aria-pressed": String(this.view.predict) });
    set(this.element, { "data-step": picture.frame.step, "data-phase": picture.phase });
    this.toolbar.draw();
    this.changes.draw(picture.scene);
    this.card.draw(picture.frame.step);
    this.tooltip.draw(picture, this.element);
  }

  /** @param {Partial<View>} changes */
  changeView(changes) {
    this.view = { ...this.view, ...changes };
    const { speed } = this.view;
    this.playback.speed = this.playback.pace.speeds.has(speed) ? speed : AUTO;
    if (Object.keys(changes).some((name) => name !== "speed")) this.rebuild();
    else this.draw();
    this.host.changed?.();
  }

  /**
   * @param {string} text a standing note under the stage, or none
   * @param {keyof Player["notes"]} topic
   */
  announce(text, topic = "run") {
    if (this.notes[topic] === text) return;
    this.notes[topic] = text;
    write(this.notice, Object.values(this.notes).filter(Boolean).join(" "));
    this.rebuild();
  }

  /** @param {string} text why the stage still shows an earlier run, or none */
  showError(text) {
    if (this.error.textContent === text) return;
    write(this.error, text);
    this.error.hidden = !text;
    this.rebuild();
  }

  /** @param {import("./card.js").Card | null} card */
  showCard(card) {
    if (JSON.stringify(card) === JSON.stringify(this.card.content)) return;
    this.card.content = card;
    set(this.sentence, { "data-no-underline": Boolean(card) }); // the card has the terms' marks
    this.pointed = -1;
    this.rebuild();
  }

  togglePlay() {
    if (this.playback.playing) this.playback.pause();
    else this.playback.play();
  }

  stepForward() {
    if (this.isAnswerHidden()) this.answer(-1);
    else this.playback.move(1);
  }

  /** @param {number | undefined} direction of a step */
  isAtEnd(direction) {
    const { position, store } = this.playback;
    return direction === 1 ? position >= store.scene.lastStep : direction === -1 && position === 0;
  }

  /** @param {number} direction of a presenter's clicker */
  click(direction) {
    if (this.card.content) this.host.turn?.(direction);
    else if (direction > 0) this.stepForward();
    else this.playback.move(-1);
  }

  /** @param {"nextExploration" | "nextLeader"} event */
  jump(event) {
    const step = this.playback.frame[event];
    if (step >= 0) this.playback.seek(step);
  }

  /** @param {number} direction */
  shiftSpeed(direction) {
    const { pace, speed, position } = this.playback;
    this.changeView({ speed: pace.shifted(speed, position, direction) });
  }

  togglePredict() {
    if (this.scene.isManual) return;
    this.playback.pause();
    this.quiz = new Quiz();
    this.changeView({ predict: !this.view.predict });
  }

  /**
   * A digit hides or shows a panel. In a game it pulls the arm of that name, as a player expects.
   * @param {number} digit
   */
  pressDigit(digit) {
    if (this.scene.isManual) this.pick(this.scene.names.indexOf(String(digit)));
    else if (digit <= this.panels.length) this.togglePanel(this.panels[digit - 1].name);
  }

  /** @param {string} name */
  togglePanel(name) {
    const { hidden } = this.view;
    this.changeView({
      hidden: hidden.includes(name) ? hidden.filter((other) => other !== name) : [...hidden, name],
    });
  }

  isPresenting() {
    return this.element.matches(":fullscreen");
  }

  togglePresent() {
    const change = this.isPresenting()
      ? document.exitFullscreen()
      : this.element.requestFullscreen?.();
    (change ?? Promise.reject()).catch(() =>
      this.announce("This browser or frame does not allow full screen."),
    );
  }

  /** Keys are the stage's while most of it is on screen, and the charts' below once it is not. */
  isInView() {
    if (document.fullscreenElement) return this.isPresenting();
    const box = this.element.getBoundingClientRect();
    return box.bottom > Math.min(box.height, innerHeight) / 2;
  }

  canDrag() {
    return Boolean(this.host.edit && this.picture().scene.truth) && !this.canPick();
  }

  isAnswerHidden() {
    return this.view.predict && this.picture().phase !== "choice";
  }

  canPick() {
    const { isManual, lastStep, horizon } = this.playback.store.scene;
    return isManual ? lastStep < horizon : this.isAnswerHidden();
  }

  /** @param {number} arm */
  pick(arm) {
    if (arm < 0 || !this.canPick()) return;
    if (this.isAnswerHidden()) this.answer(arm);
    else this.host.pull?.(arm);
  }

  /** @param {number} guess */
  answer(guess) {
    this.playback.pause();
    this.quiz.answer(this.picture(), guess);
    this.answeredAt = this.pointed;
    this.tooltip.anchor = null;
    this.draw();
  }

  /**
   * @param {number} arm
   * @param {{clientX: number, clientY: number} | null} anchor where to show its numbers
   */
  point(arm, anchor) {
    if (arm === this.answeredAt && this.view.predict && arm >= 0) return;
    this.answeredAt = -1;
    if (arm < 0 && this.pointed < 0) return;
    this.pointed = arm;
    this.tooltip.anchor = anchor && { clientX: anchor.clientX, clientY: anchor.clientY };
    this.draw();
  }

  /** @param {"pointer" | "keyboard"} input */
  noteInput(input) {
    this.input = input;
  }

  /** A menu that was used with the mouse keeps the focus, and would swallow Space and the arrows. */
  releaseFocus() {
    let focused = document.activeElement;
    while (focused?.shadowRoot?.activeElement) focused = focused.shadowRoot.activeElement;
    const isMenu = focused?.matches("select, [role=combobox][aria-expanded=false]");
    if (this.input === "pointer" && isMenu && focused instanceof HTMLElement) focused.blur();
  }
}
