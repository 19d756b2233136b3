"""Compare's wait for curves, in a drag and on a first start: `python -m benchmarks.compare`."""

import argparse
import statistics
import sys
import tempfile
import time
from pathlib import Path

from playwright.sync_api import Browser, Page

from benchmarks.browser import bare_rerun_seconds, chromium, open_page, seconds_to_answer, server
from benchmarks.report import row
from tests.browser.harness import serve

_COMPILING = 300_000  # milliseconds, for a server that has compiled nothing yet

_DRAG = """{{
  const sliders = [...document.querySelectorAll('.st-key-sliders *')].find((e) => e.shadowRoot);
  const slider = sliders.shadowRoot.querySelectorAll('input')[4];
  slider.value = {mean};
  slider.dispatchEvent(new Event('input'));
}}"""
# True once the regret chart shows the bound and a curve of all three algorithms under this mean.
_IS_DRAWN = """((plot) => Boolean(plot?.dataset.drawn?.includes('0.2, {mean:g}, 0.2'))
  && plot.querySelectorAll('.line-labels text').length === 4
)(document.querySelector('[data-figure=regret]'))"""


def seconds_to_follow(page: Page, mean: float) -> float:
    return seconds_to_answer(page, _DRAG.format(mean=mean), _IS_DRAWN.format(mean=mean))


def drag(browser: Browser, tries: int) -> bool:
    # No mean comes twice, so that no answer is in the cache.
    means = [round(0.26 + 0.01 * move, 2) for move in range(tries + 1)]
    with server() as address:
        page = open_page(browser, f"{address}/compare")
        page.locator("[data-work=done]").wait_for(timeout=_COMPILING)
        page.wait_for_timeout(3000)  # for the other charts to be drawn, and the kernels loaded
        _, *times = [seconds_to_follow(page, mean) for mean in means]
        page.close()
    ours, bare = statistics.median(times), bare_rerun_seconds(browser, tries)
    detail = f"{ours * 1000:.0f} ms / {bare * 1000:.0f} ms"
    return row(
        "A slider's drag to new curves on Compare, in bare reruns", ours / bare, "≤", 4, detail
    )


def first_start(browser: Browser) -> tuple[float, float]:
    """With nothing compiled: the seconds that Live takes to load, and then Compare's curves."""
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as empty,
        serve(Path(empty) / "log", env={"NUMBA_CACHE_DIR": empty}) as address,
    ):
        page = open_page(browser, "about:blank")
        began = time.perf_counter()
        page.goto(address)
        page.locator(".stage[data-step]").wait_for(timeout=_COMPILING)
        live = time.perf_counter() - began
        click = "document.querySelector('a[href$=compare]').click()"
        compare = seconds_to_answer(page, click, _IS_DRAWN.format(mean=0.25))
        page.close()
    return live, compare


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="fewer tries")
    is_quick = parser.parse_args().quick
    with chromium() as browser:
        met = [drag(browser, 7 if is_quick else 15)]
        starts = [first_start(browser) for _ in range(1 if is_quick else 3)]
    live, compare = map(statistics.median, zip(*starts, strict=True))
    work = "First start: Compare's curves, against Live's first load"
    met.append(row(work, compare / live, "≤", 1, f"{compare:.1f} s / {live:.1f} s"))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
