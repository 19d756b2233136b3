/** The side bar on a phone, where it lies over the page or takes a third of it. */

const PHONE = "(max-width: 767px), (pointer: coarse) and (max-height: 500px)";

export function closeSidebarOnPhone() {
  const open = "[data-testid=stSidebar][aria-expanded=true]";
  const button = document.querySelector(`${open} [data-testid=stSidebarCollapseButton] button`);
  if (button instanceof HTMLElement && matchMedia(PHONE).matches) button.click();
}
