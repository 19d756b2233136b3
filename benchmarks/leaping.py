"""What leaping costs, and how soon Theory shows it: `python -m benchmarks.leaping [--quick]`.

Runs differ in cost, so each side is the mean of the same number of runs, in CPU time on one core.
"""

import argparse
import statistics
import sys
import time
from collections.abc import Iterator

from playwright.sync_api import Page

from bandits import Problem, preset, simulate
from bandits.engine import leaping
from bandits.engine.fast.warm import prepare
from bandits.files.links import write_link
from bandits.set_up import SetUp
from benchmarks.browser import chromium, open_page, seconds_to_answer, server
from benchmarks.report import row

PAPER = preset("paper")
FAMILIES = (
    PAPER,
    PAPER.replace(family="gaussian", variance=0.25),
    PAPER.replace(family="exponential"),
    PAPER.replace(family="poisson"),
)
LEAPING_HORIZON, EXACT_HORIZON = 10**12, 3 * 10**7

_COMPILING = 300_000  # milliseconds, for a server that has compiled nothing yet

_OPEN = """[...document.querySelectorAll('.st-key-theory button')]
  .find((button) => button.textContent.includes('Why regret')).click()"""
_IS_DRAWN = """[...document.querySelectorAll('[data-figure=regret-over-log] .line-labels text')]
  .some((label) => label.textContent === 'median')"""


def seconds_a_run(problem: Problem, horizon: int, runs: int, leap: bool) -> float:
    began = time.process_time()
    simulate(problem, "imed-ub", horizon, runs, workers=1, leap=leap)
    return (time.process_time() - began) / runs


def against_exact_runs(runs: int) -> Iterator[bool]:
    prepare("imed-ub")
    leaping.warm_up()
    for problem in FAMILIES:
        leapt = seconds_a_run(problem, LEAPING_HORIZON, runs, leap=True)
        exact = seconds_a_run(problem, EXACT_HORIZON, runs, leap=False)
        work = f"Leap to 10¹² / exact run to 3·10⁷, {problem.law.label}"
        yield row(work, leapt / exact, "≤", 1, f"{leapt * 1000:.0f} ms / {exact * 1000:.0f} ms")


def seconds_to_first_curves(page: Page, address: str, seed: int) -> float:
    """From a click on the section until simulated curves are drawn. A new seed is not cached."""
    page.goto(f"{address}/theory?{write_link(SetUp(seed=seed)).query}")
    last = page.locator(f"[data-figure=raised-far-arm][data-drawn*='seed {seed} ']")
    last.wait_for(timeout=_COMPILING)
    seconds = seconds_to_answer(page, _OPEN, _IS_DRAWN)
    page.wait_for_function(_IS_DRAWN, timeout=_COMPILING)
    return seconds


def first_curves(tries: int) -> bool:
    with chromium() as browser, server() as address:
        page = open_page(browser, address)
        _, *times = [seconds_to_first_curves(page, address, seed) for seed in range(tries + 1)]
    seconds = statistics.median(times)
    return row("Click to first curves on Theory / one second", seconds, "≤", 1, f"{seconds:.2f} s")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="fewer runs and tries")
    is_quick = parser.parse_args().quick
    verdicts = [*against_exact_runs(8 if is_quick else 40), first_curves(3 if is_quick else 9)]
    return int(not all(verdicts))


if __name__ == "__main__":
    sys.exit(main())
