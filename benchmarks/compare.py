"""How soon Compare answers a slider: `python -m benchmarks.compare [--quick]`."""

import argparse
import statistics
import sys

from playwright.sync_api import Page

from benchmarks.browser import bare_rerun_seconds, chromium, open_page, seconds_to_answer, server
from benchmarks.report import row

_COMPILING = 300_000  # milliseconds, for a server that has compiled nothing yet

_MOVE = """{{
  const sliders = [...document.querySelectorAll('.st-key-sliders *')].find((e) => e.shadowRoot);
  const slider = sliders.shadowRoot.querySelectorAll('input')[4];
  slider.value = {mean};
  for (const name of ['input', 'change']) slider.dispatchEvent(new Event(name));
}}"""
# True once the regret chart shows a curve of all three algorithms under the new mean.
_IS_DRAWN = """((plot) => plot.dataset.drawn.includes('0.2, {mean:g}, 0.2')
  && plot.querySelectorAll('.line-labels text').length === 4
)(document.querySelector('[data-figure=regret]'))"""


def seconds_to_first_curves(page: Page, mean: float) -> float:
    page.locator("[data-work=done]").wait_for(timeout=_COMPILING)
    page.wait_for_timeout(700)  # for the other charts to be drawn
    return seconds_to_answer(page, _MOVE.format(mean=mean), _IS_DRAWN.format(mean=mean))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="fewer tries")
    tries = 5 if parser.parse_args().quick else 15
    # No mean comes twice, so that no answer is in the cache.
    means = [round(0.26 + 0.01 * move, 2) for move in range(tries + 1)]
    with chromium() as browser:
        with server() as address:
            page = open_page(browser, f"{address}/compare")
            page.locator("[data-figure=regret][data-drawn]").wait_for(timeout=_COMPILING)
            _, *times = [seconds_to_first_curves(page, mean) for mean in means]
            page.close()
        bare = bare_rerun_seconds(browser, tries)
    ours = statistics.median(times)
    detail = f"{ours * 1000:.0f} ms / {bare * 1000:.0f} ms"
    work = "Slider to first curves on Compare, in bare reruns"
    return int(not row(work, ours / bare, "≤", 6, detail))


if __name__ == "__main__":
    sys.exit(main())
