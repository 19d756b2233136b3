/** Make and update elements. Text always goes in as text, never as markup. */

/** @typedef {Record<string, string | number | boolean | null>} Attributes */

/**
 * What Streamlit hands to a component's entry function, at every change of its data.
 * @template Data
 * @typedef {object} Component
 * @property {Data} data
 * @property {ShadowRoot} parentElement
 * @property {(event: string, value: unknown) => void} setTriggerValue
 */

/**
 * Set the attributes that differ. Null and false remove one.
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes
 */
export function set(element, attributes) {
  for (const name in attributes) {
    const value = attributes[name];
    if (value === null || value === false) {
      element.removeAttribute(name);
    } else {
      const text = value === true ? "" : String(value);
      if (element.getAttribute(name) !== text) element.setAttribute(name, text);
    }
  }
  return element;
}

/**
 * @param {Element} element
 * @param {string} text
 */
export function write(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 */
export function html(tag, attributes = {}, ...children) {
  const element = set(document.createElement(tag), attributes);
  element.append(...children);
  return element;
}

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  const element = set(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes);
  element.append(...children);
  return element;
}

/**
 * Whether a key press is meant for a text field or a menu.
 * @param {KeyboardEvent} event
 */
export function isTyping(event) {
  const target = event.composedPath()[0];
  if (!(target instanceof HTMLElement)) return false;
  const fields = "textarea, select, input:not([type=range], [type=checkbox], [type=radio])";
  return target.isContentEditable || target.matches(fields);
}

/**
 * Select all of a field when it gets the focus, so that typing replaces it.
 * @param {HTMLInputElement} input
 */
export function selectOnFocus(input) {
  input.addEventListener("focus", () => input.select());
  input.addEventListener("mousedown", (event) => {
    if (input.matches(":focus")) return;
    event.preventDefault(); // WebKit would go on to put a caret in place of the selection
    input.focus();
  });
}

/** Whether the visitor points with a finger. */
export function isTouch() {
  return matchMedia("(pointer: coarse)").matches;
}

/**
 * Hand the user a file.
 * @param {string} name
 * @param {Blob} content
 */
export function download(name, content) {
  const address = URL.createObjectURL(content);
  html("a", { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}
