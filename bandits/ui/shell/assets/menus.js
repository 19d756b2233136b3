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
