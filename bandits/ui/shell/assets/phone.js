/** The side bar on a phone, where it lies over the page or takes a third of it. */

const PHONE = "(max-width: 767px), (pointer: coarse) and (max-height: 500px)";

export function closeSidebarOnPhone() {
  const button = document.querySelector("[data-testid=stSidebarCollapseButton] button");
  if (button instanceof HTMLElement && matchMedia(PHONE).matches) button.click();
}

/** Streamlit opens it on a phone held sideways, and leaves it over a page chosen in it. */
export function keepSidebarAside() {
  closeSidebarOnPhone();
  // After a turn of the phone, Streamlit takes a moment to open it.
  matchMedia("(max-width: 767px)").onchange = ({ matches }) => {
    if (!matches) for (const delay of [100, 600]) setTimeout(closeSidebarOnPhone, delay);
  };
  addEventListener("click", ({ target }) => {
    if (target instanceof Element && target.closest("[data-testid=stSidebarNavLink]"))
      closeSidebarOnPhone();
  });
}
