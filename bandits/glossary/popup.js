/**
 * Puts a term's meaning one hover or tap away, in any text of the page. It changes no element, as
 * Streamlit and the components own theirs: terms are underlined as CSS highlights.
 */

/** @import { Term } from "./matching.js" */

import { matcher } from "./matching.js";

const HOVER_MS = 300;
const QUIET_MS = 250;
const FINGER_PIXELS = 8;
/** Pointing at these already means something else, or their words are not prose. */
const LEFT_ALONE = `a, button, summary, select, textarea, svg, math, code, pre, style, script, .katex,
  [role=tab], [role=option], [role=menuitem], [role=tooltip], label:has(input), [data-no-terms]`;

const PROSE = "p, li";
/** Terms in these are explained but not underlined: controls, menus, tables, figures, titles. */
const UNMARKED = `${LEFT_ALONE}, label, table, figure, header, dialog, [role=dialog], [role=status],
  [data-figure], [data-testid=stSidebar], [data-testid=stMetric], [data-no-underline]`;

const STYLES = `
::highlight(term) {
  /* WebKit drops the shorthand. */
  text-decoration-line: underline;
  text-decoration-style: dotted;
  text-decoration-color: #8a94a6;
  text-underline-offset: 0.2em;
}
.term-meaning {
  position: fixed;
  inset: auto;
  z-index: 1000000;
  box-sizing: border-box;
  width: max-content;
  max-width: min(22em, 100vw - 16px);
  margin: 0;
  padding: 0.5em 0.7em;
  border: 0;
  border-radius: 0.4em;
  background: #273043;
  box-shadow: 0 0 0 1px #8a94a6, 0 2px 10px #0005;
  color: #fff;
  line-height: 1.35;
  pointer-events: none;
}`;

class Glossary {
  popup = document.createElement("div");
  sheet = new CSSStyleSheet();
  changes = new MutationObserver(() => this.underlineSoon());
  /** @type {Range | null} */
  explained = null;
  hoverTimer = 0;
  underlineTimer = 0;

  /** @param {Term[]} terms */
  constructor(terms) {
    this.find = matcher(terms);
    this.sheet.replaceSync(STYLES);
    // A popover shows above a stage in full screen.
    Object.assign(this.popup, { className: "term-meaning", popover: "manual", hidden: true });
    this.popup.setAttribute("role", "tooltip");
    document.body.append(this.popup);
    addEventListener("pointermove", (event) => this.hover(event), true);
    addEventListener("pointerup", (event) => this.show(event.composedPath()[0], event), true);
    for (const type of ["pointerdown", "keydown", "scroll"])
      addEventListener(type, () => this.hide(), true);
  }

  /** @param {PointerEvent} event */
  hover(event) {
    if (event.pointerType === "touch" || (this.explained && covers(this.explained, event))) return;
    this.hide();
    const [target] = event.composedPath();
    if (!event.buttons) this.hoverTimer = setTimeout(() => this.show(target, event), HOVER_MS);
  }

  /**
   * Explain the term under the pointer, if there is one.
   * @param {EventTarget} target
   * @param {PointerEvent} event
   */
  show(target, event) {
    if (!(target instanceof Element) || target.closest(LEFT_ALONE)) return;
    const found = this.termsIn(target).find(({ range }) => covers(range, event));
    if (!found) return;
    const { popup } = this;
    const name = Object.assign(document.createElement("b"), { textContent: found.term.name });
    const { fontFamily, fontSize } = getComputedStyle(target);
    popup.replaceChildren(name, ` · ${found.term.meaning}`);
    popup.style.fontFamily = fontFamily;
    popup.style.fontSize = `max(14px, 0.85 * ${fontSize})`;
    popup.hidden = false;
    popup.togglePopover?.(true);
    const word = found.range.getBoundingClientRect();
    const left = Math.min(word.left, innerWidth - popup.offsetWidth - 8);
    const above = word.top - popup.offsetHeight - 6;
    popup.style.left = `${Math.max(left, 8)}px`;
    popup.style.top = `${above < 8 ? word.bottom + 6 : above}px`;
    this.explained = found.range;
  }

  hide() {
    clearTimeout(this.hoverTimer);
    if (!this.explained) return;
    this.explained = null;
    this.popup.togglePopover?.(false);
    this.popup.hidden = true;
  }

  /**
   * The terms in an element's own text.
   * @param {Element} element
   */
  termsIn(element) {
    return [...element.childNodes].flatMap((node) =>
      (node instanceof Text ? this.find(node.data) : []).map(({ term, start, end }) => {
        const range = new Range();
        range.setStart(node, start);
        range.setEnd(node, end);
        return { term, range };
      }),
    );
  }

  startUnderlining() {
    if (!CSS.highlights) return;
    this.underlineSoon();
    document.addEventListener("fullscreenchange", () => this.underline());
  }

  /** Wait until the page is still, so that playback pays nothing. */
  underlineSoon() {
    clearTimeout(this.underlineTimer);
    this.underlineTimer = setTimeout(() => this.underline(), QUIET_MS);
  }

  /** To keep the page calm, only a term's first use in prose is marked, and none on a projector. */
  underline() {
    /** @type {Map<Term, Range>} */
    const firsts = new Map();
    this.changes.disconnect();
    for (const element of document.fullscreenElement ? [] : this.prose(document)) {
      for (const { term, range } of element.closest(PROSE) ? this.termsIn(element) : []) {
        if (term.is_marked && !firsts.has(term) && range.getClientRects().length)
          firsts.set(term, range);
      }
    }
    CSS.highlights.set("term", new Highlight(...firsts.values()));
  }

  /**
   * The elements whose terms may be marked, in shadow roots too. Each root gets the styles, and is watched.
   * @param {Document | ShadowRoot} root
   * @returns {Generator<Element>}
   */
  *prose(root) {
    this.changes.observe(root, { childList: true, characterData: true, subtree: true });
    this.style(root);
    const walker = document.createTreeWalker(root, NodeFilter.SHOW_ELEMENT, (node) =>
      /** @type {Element} */ (node).matches(UNMARKED)
        ? NodeFilter.FILTER_REJECT
        : NodeFilter.FILTER_ACCEPT,
    );
    while (walker.nextNode()) {
      const element = /** @type {Element} */ (walker.currentNode);
      yield element;
      if (element.shadowRoot) yield* this.prose(element.shadowRoot);
    }
  }

  /** @param {Document | ShadowRoot} root */
  style(root) {
    if (!root.adoptedStyleSheets.includes(this.sheet)) root.adoptedStyleSheets.push(this.sheet);
  }
}

/**
 * @param {Range} range
 * @param {PointerEvent} event
 */
function covers(range, { clientX: x, clientY: y, pointerType }) {
  const slack = pointerType === "touch" ? FINGER_PIXELS : 0;
  return [...range.getClientRects()].some(
    ({ left, right, top, bottom }) =>
      x >= left - slack && x <= right + slack && y >= top - slack && y <= bottom + slack,
  );
}

/**
 * Explain these terms all over the page, from now on.
 * @param {Term[]} terms
 */
export function explainTerms(terms, { underline = true } = {}) {
  if (document.querySelector(".term-meaning") || !("adoptedStyleSheets" in document)) return;
  const glossary = new Glossary(terms);
  glossary.style(document);
  if (underline) glossary.startUnderlining();
}
