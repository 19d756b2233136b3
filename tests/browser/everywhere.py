"""What the tests that visit every page share."""

PAGES = ("live", "draw", "compare", "sweep", "theory", "learn")

_HELPERS = """
const within = (root) => [...root.querySelectorAll("*")].flatMap((element) =>
  element.shadowRoot ? [element, ...within(element.shadowRoot)] : element);
const isShown = (element) => {
  const { width, height } = element.getBoundingClientRect();
  return width > 1 && height > 1 && element.checkVisibility({ visibilityProperty: true }) &&
    !element.closest("[inert]");
};
const nameOf = (element) =>
  (element.ariaLabel || element.dataset.panel || element.textContent).trim().slice(0, 40);
"""


def script(function):
    """A JavaScript function for `page.evaluate`, with helpers that see into shadow trees."""
    return f"(argument) => {{ {_HELPERS} return ({function})(argument); }}"
