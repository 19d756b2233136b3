/** Starts the glossary, and welcomes a browser that has not been here before. */

/** @import { Term } from "../../../glossary/matching.js" */
/** @import { Component } from "../../../player/shared/dom.js" */

import { explainTerms } from "../../../glossary/popup.js";
import { html } from "../../../player/shared/dom.js";
import { expectSwitch } from "../../../player/shared/switching.js";

const SEEN = "unimodal-bandits-welcomed";
const WORDS =
  "An algorithm must find the best of several options, called arms, by trying one at a time and " +
  "seeing what it pays. It knows only that they form a single hill, and here you can watch it " +
  "climb to the top, with its reason for each try.";

let isDismissed = false;

function hasSeenWelcome() {
  try {
    return isDismissed || localStorage.getItem(SEEN) !== null;
  } catch {
    return false;
  }
}

function noteDismissal() {
  isDismissed = true;
  try {
    localStorage.setItem(SEEN, "1");
  } catch {
    // Storage is off, so the next visit is a first one too.
  }
}

/**
 * Streamlit remembers for ever that the side bar was once opened, and would then not shut it for a
 * lesson. Off Learn it is open anyway.
 */
function forgetOpenSideBar() {
  if (location.pathname.endsWith("/learn")) return;
  try {
    for (const [name, isShut] of Object.entries(localStorage))
      if (name.startsWith("stSidebarCollapsed") && isShut === "false")
        localStorage.removeItem(name);
  } catch {
    // Storage is off, so nothing was remembered.
  }
}

/** @param {() => void} openLessons */
function welcome(openLessons) {
  const listening = new AbortController();
  const dismiss = () => {
    noteDismissal();
    listening.abort();
    element.remove();
  };

  /**
   * @param {string} label
   * @param {import("../../../player/shared/dom.js").Attributes} attributes
   */
  function button(label, attributes, act = () => {}) {
    const made = html("button", attributes, label);
    made.onclick = () => {
      act();
      dismiss();
    };
    return made;
  }

  const element = html(
    "section",
    { class: "welcome", "aria-label": "Welcome" },
    html("h2", {}, "Watch a bandit algorithm think"),
    button("×", { class: "close", "aria-label": "Close the welcome" }),
    html("p", {}, WORDS),
    html(
      "div",
      { class: "offers" },
      button("Play", { class: "primary", "aria-label": "Play this run" }, () => {
        dispatchEvent(new Event("bandits-play"));
      }),
      button("Start the lessons", {}, openLessons),
    ),
  );

  // Whoever works the page, or gives a talk with it, has no need of the welcome.
  /** @param {Event} event */
  function giveWay(event) {
    const key = event instanceof KeyboardEvent ? event.key : "";
    const isInside = event.composedPath().includes(element);
    if (!element.isConnected) listening.abort();
    else if (key === "Escape" || !(isInside || /^(Tab|Shift|Alt|Meta|Control)$/.test(key)))
      dismiss();
  }
  for (const type of ["click", "input", "keydown"])
    addEventListener(type, giveWay, { capture: true, signal: listening.signal });
  return element;
}

/** @param {Component<{terms: Term[], isWelcomed: boolean}>} component */
export default function ({ data, parentElement, setTriggerValue }) {
  explainTerms(data.terms);
  addEventListener("click", forgetOpenSideBar, { capture: true });
  const shown = parentElement.querySelector(".welcome");
  if (!data.isWelcomed) shown?.remove();
  else if (!shown && !hasSeenWelcome()) {
    const openLessons = () => {
      expectSwitch();
      setTriggerValue("learn", true);
    };
    parentElement.append(welcome(openLessons));
  }
}
