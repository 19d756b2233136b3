"""What the benchmarks that need a browser share."""

import statistics
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Browser, Page, sync_playwright

from tests.browser.harness import launch_chromium, serve

_BARE_APP = Path(__file__).with_name("bare_app.py")

# Timed inside the page, from the event that sends a value to the frame that shows the answer.
_TIME_ANSWER = """async ([act, read]) => {
  const frame = () => new Promise(requestAnimationFrame);
  const [before, start] = [eval(read), performance.now()];
  eval(act);
  while (eval(read) === before && performance.now() - start < 30000) await frame();
  return (performance.now() - start) / 1000;
}"""

FRAME_RATE = """async (seconds) => {
  const frame = () => new Promise(requestAnimationFrame);
  const start = await frame();
  let [frames, now] = [0, start];
  for (; now - start < seconds * 1000; frames++) now = await frame();
  return (frames * 1000) / (now - start);
}"""


@contextmanager
def chromium() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        yield launch_chromium(playwright)


@contextmanager
def server(script: str | Path = "dashboard.py") -> Iterator[str]:
    with tempfile.TemporaryDirectory() as folder, serve(Path(folder) / "log", script) as address:
        yield address


def open_page(browser: Browser, address: str) -> Page:
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.goto(address)
    return page


def seconds_to_answer(page: Page, act: str, read: str) -> float:
    """From running the script `act` until the expression `read` changes."""
    return float(page.evaluate(_TIME_ANSWER, [act, read]))


def bare_rerun_seconds(browser: Browser, tries: int = 15) -> float:
    """The median time from a click to new text in a bare app, under our own Streamlit settings."""
    with server(_BARE_APP) as address:
        page = open_page(browser, address)
        page.get_by_text("clicks 0").wait_for()
        times = []
        for _ in range(tries):
            page.wait_for_timeout(200)
            act = "document.querySelector('[data-testid=stButton] button').click()"
            read = "document.querySelector('[data-testid=stText]').textContent"
            times.append(seconds_to_answer(page, act, read))
        page.close()
    return statistics.median(times)
