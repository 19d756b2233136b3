"""Draw: an edit and a zoom, on 9 arms and on 2,000 arms with 50,000 edges."""

import statistics
import tempfile
from pathlib import Path

from benchmarks.browser import bare_rerun_seconds, chromium, open_page, seconds_to_answer, server
from benchmarks.report import row
from tests.browser.drawing import Drawing, dense_hill

_TYPE = """field = editor.querySelector('[aria-label="Mean of arm 1"]');
  field.value = %s;
  for (const type of ['input', 'blur']) field.dispatchEvent(new Event(type));"""
# The editor waits from the frame after an edit until it shows the server's verdict.
_ANSWERED = "(waited ||= 'waiting' in editor.dataset) && !('waiting' in editor.dataset)"

_FRAME_RATE = """async (zooming) => {
  const frame = () => new Promise(requestAnimationFrame);
  const surface = editor.querySelector('.surface');
  const start = await frame();
  let [frames, now] = [0, start];
  for (; now - start < 2000; frames++) {
    const wheel = { deltaY: frames % 20 < 10 ? -30 : 30, clientX: 650, clientY: 400 };
    if (zooming) surface.dispatchEvent(new WheelEvent('wheel', wheel));
    now = await frame();
  }
  return (frames * 1000) / (now - start);
}"""


def _measure(drawing: Drawing, size: str, bare: float) -> None:
    page = drawing.page
    drawing.root.evaluate("editor => { window.editor = editor }")
    times = []
    for notch in range(91, 100):
        page.wait_for_timeout(700)
        page.evaluate("window.waited = false")
        times.append(seconds_to_answer(page, _TYPE % (notch / 100), _ANSWERED))
    seconds = statistics.median(times)
    detail = f"{seconds * 1000:.0f} / {bare * 1000:.0f} ms"
    row(f"Edit to verdict, {size}, against a bare rerun", seconds / bare, "≤", None, detail)
    idle, zooming = page.evaluate(_FRAME_RATE, False), page.evaluate(_FRAME_RATE, True)
    detail = f"{zooming:.0f} / {idle:.0f} frames a second"
    row(f"Zooming against an idle page, {size}", zooming / idle, "≥", None, detail)


def main() -> None:
    with chromium() as browser, tempfile.TemporaryDirectory() as folder:
        bare = bare_rerun_seconds(browser)
        dense_hill().save(path := Path(folder) / "dense.json")
        with server() as address:
            drawing = Drawing(open_page(browser, f"{address}/draw"))
            _measure(drawing, "9 arms", bare)
            drawing.open(path)
            _measure(drawing, "50,000 edges", bare)


if __name__ == "__main__":
    main()
