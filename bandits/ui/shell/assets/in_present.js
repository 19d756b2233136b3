/** Takes a component along when the stage goes full screen, which hides the rest of the page. */

import { html } from "../../../player/shared/dom.js";

/**
 * @param {HTMLElement} element
 * @param {ShadowRoot} home where it stands otherwise, and has its styles
 * @returns {() => void} to call when the component is taken away
 */
export function showInPresent(element, home) {
  const host = html("div", { class: "in-present" });
  const away = host.attachShadow({ mode: "open" });

  function follow() {
    let full = document.fullscreenElement;
    while (full?.shadowRoot?.fullscreenElement) full = full.shadowRoot.fullscreenElement;
    if (full?.matches(".stage")) {
      const styles = [...home.querySelectorAll("style, link")];
      away.adoptedStyleSheets = home.adoptedStyleSheets;
      away.replaceChildren(...styles.map((style) => style.cloneNode(true)), element);
      full.prepend(host);
    } else if (host.isConnected) {
      home.append(element);
      host.remove();
    }
  }

  follow();
  document.addEventListener("fullscreenchange", follow);
  return () => {
    document.removeEventListener("fullscreenchange", follow);
    host.remove();
  };
}
