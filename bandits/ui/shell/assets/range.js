/** What a slider's events mean. */

/**
 * @param {HTMLInputElement} input
 * @param {object} on
 * @param {() => void} on.move  Its value has changed, and it is still held.
 * @param {() => void} on.release  It was let go at a new value.
 * @param {() => void} on.cancel  It was let go where it started, or the touch scrolled the page.
 */
export function followDrag(input, { move, release, cancel }) {
  let isMoving = false;
  let isScrolling = false;
  const drop = () => {
    isMoving = false;
    cancel();
  };
  input.oninput = () => {
    isMoving = true;
    (isScrolling ? drop : move)();
  };
  // A touch that scrolled the page still ends in a change.
  input.onchange = () => {
    isMoving = false;
    (isScrolling ? drop : release)();
  };
  input.onpointerup = () => setTimeout(() => isMoving && drop());
  input.onpointercancel = () => {
    isScrolling = true;
    drop();
  };
  const reset = () => {
    isScrolling = false;
  };
  input.onpointerdown = reset;
  input.onkeydown = reset;
}
