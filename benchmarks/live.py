"""Live: playback, a single step, a slider, a change of the means, and a jump into a long run."""

import itertools
import statistics
from collections.abc import Iterator

from playwright.sync_api import Browser, Page

from bandits import Problem, generate, preset
from bandits.files.links import write_link
from bandits.set_up import SetUp
from benchmarks.browser import (
    FRAME_RATE,
    bare_rerun_seconds,
    chromium,
    open_page,
    seconds_to_answer,
    server,
)
from benchmarks.report import row

_SECONDS = 5


def _stage(browser: Browser, address: str, set_up: SetUp) -> Page:
    page = open_page(browser, f"{address}/?{write_link(set_up).query}")
    page.locator("[data-figure][data-drawn]").first.wait_for(timeout=180_000)
    page.locator(".stage").evaluate("stage => { window.stage = stage }")
    page.wait_for_timeout(1000)
    return page


def _playback(browser: Browser, address: str, problem: Problem, target: float) -> None:
    """At a speed that changes the picture in every frame."""
    page = _stage(browser, address, SetUp(problem, step=200, controls={"speed": "1000"}))
    idle = page.evaluate(FRAME_RATE, 2)
    page.get_by_role("button", name="Play", exact=True).click()
    playing = page.evaluate(FRAME_RATE, _SECONDS)
    work = f"Playback against an idle page, {problem.name}"
    row(work, playing / idle, "≥", target, f"{playing:.0f} / {idle:.0f} frames a second")
    page.close()


def _slider_seconds(page: Page, events: list[str], notches: Iterator[int]) -> float:
    """From these events on a mean's slider to the new mean on the stage."""
    page.get_by_role("slider", name="Mean of arm 5").evaluate("input => { window.slider = input }")
    read = "stage.querySelector('[data-value=mean][data-arm=\"4\"]').textContent"
    fire = f"{events}.forEach(type => slider.dispatchEvent(new Event(type)))"
    times = []
    for notch in itertools.islice(notches, 15):
        times.append(seconds_to_answer(page, f"slider.value = {notch / 100}; {fire}", read))
        page.wait_for_timeout(900)
    return statistics.median(times)


def _slider(browser: Browser, address: str, bare: float) -> None:
    """A click or a key fires both of a slider's events, and a drag only the first.

    The first asks for the present step's picture. The second reruns the page for the whole run.
    """
    page = _stage(browser, address, SetUp(step=5000))
    cases = (
        ("Slider clicked, to the new picture", ["input", "change"], 3),
        ("Slider, to the whole new run", ["change"], None),
        ("Slider dragged, to the new picture", ["input"], 3),
    )
    notches = itertools.count(30)
    for work, events, target in cases:
        seconds = _slider_seconds(page, events, notches)
        detail = f"{seconds * 1000:.0f} / {bare * 1000:.0f} ms for a bare rerun"
        row(work, seconds / bare, "≤", target, detail)
    page.close()


def _drag_after_a_change(browser: Browser, address: str) -> None:
    """The same drag at the same step, with and without a change before it."""
    same_means = tuple(preset("paper").means.tolist())
    seconds = []
    for changes in ({}, {2500: same_means}):
        page = _stage(browser, address, SetUp(step=5000, changes=changes))
        seconds.append(_slider_seconds(page, ["input"], itertools.count(30)))
        page.close()
    without, after = seconds
    detail = f"{after * 1000:.0f} / {without * 1000:.0f} ms"
    row("Slider dragged after a change, against without one", after / without, "≤", 1.2, detail)


def _long_run(browser: Browser, address: str, bare: float) -> None:
    page = _stage(browser, address, SetUp(generate("grid", 100), horizon=10**6))
    sent: list[int] = []
    page.on("response", lambda answer: sent.append(int(answer.headers["content-length"])))
    jumps, steps = [], []
    for step in range(123_457, 10**6, 97_001):
        jump = f"field = stage.querySelector('.step'); field.value = {step}; field.onchange()"
        jumps.append(seconds_to_answer(page, jump, f"stage.dataset.step == {step}"))
        forward = "stage.querySelector('[aria-label=\"Step forward\"]').click()"
        steps.append(seconds_to_answer(page, forward, "stage.dataset.step"))
    jumped, stepped = statistics.median(jumps), statistics.median(steps)
    detail = f"{jumped * 1000:.0f} ms, and {statistics.median(sent) / 1e6:.1f} MB sent"
    row("A jump in 10⁶ pulls on 100 arms, against a bare rerun", jumped / bare, "≤", None, detail)
    row(
        "A step from there, against a bare rerun", stepped / bare, "≤", 1, f"{stepped * 1e3:.1f} ms"
    )
    page.close()


def main() -> None:
    with chromium() as browser:
        bare = bare_rerun_seconds(browser)
        with server() as address:
            _playback(browser, address, preset("paper"), 0.8)
            _playback(browser, address, generate("path", 100), 0.5)
            _playback(browser, address, generate("grid", 100), 0.5)
            _slider(browser, address, bare)
            _drag_after_a_change(browser, address)
            _long_run(browser, address, bare)


if __name__ == "__main__":
    main()
