/** Streamlit puts an open menu at the end of the page, and leaves the focus on its button. */

const BUTTON = "[data-testid=stPopoverButton]";
const MENU = "[data-testid=stPopoverBody]";

/** From now on, a menu takes the focus when it opens, and gives it back when it closes. */
export function focusOpenMenus() {
  new MutationObserver((changes) => {
    for (const { target } of changes)
      if (target instanceof HTMLElement && target.matches(BUTTON))
        requestAnimationFrame(() => follow(target));
  }).observe(document.body, { subtree: true, attributeFilter: ["aria-expanded"] });
  addEventListener("keydown", ({ key }) => key === "Tab" && restoreTabStops(), { capture: true });
}

/** Streamlit takes a menu's controls out of the order of Tab, and forgets to put ours back. */
function restoreTabStops() {
  for (const { shadowRoot } of document.querySelectorAll(`${MENU} *`))
    for (const control of shadowRoot?.querySelectorAll("[data-tabindex='']") ?? [])
      control.removeAttribute("tabindex");
}

/** @param {HTMLElement} button */
function follow(button) {
  const menu = [...document.querySelectorAll(MENU)].pop();
  if (button.getAttribute("aria-expanded") !== "true") {
    if (document.activeElement === document.body) button.focus({ preventScroll: true });
  } else if (menu instanceof HTMLElement && !menu.contains(document.activeElement)) {
    // Not its first field, which would bring up a phone's keyboard.
    menu.tabIndex = -1;
    menu.style.outline = "0";
    menu.focus({ preventScroll: true });
  }
}
