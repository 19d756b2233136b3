"""A formula on Live: from Enter, and from its slider, to the new picture."""

import statistics

from playwright.sync_api import Page

from bandits.files.links import write_link
from bandits.set_up import FormulaSpec, SetUp
from benchmarks.browser import bare_rerun_seconds, chromium, open_page, seconds_to_answer, server
from benchmarks.report import row

_INDEX = "N * kl(estimate, best) + w * log(N)"
_SCORES = "[...stage.querySelectorAll('[data-value=score]')].map(text => text.textContent).join()"
_ENTER = "field.dispatchEvent(new KeyboardEvent('keydown', { key: 'Enter' }))"
_TRIES = 11


def _measure(page: Page, work: str, acts: list[str], bare: float) -> None:
    times = []
    for act in acts:
        times.append(seconds_to_answer(page, act, _SCORES))
        page.wait_for_timeout(900)
    seconds = statistics.median(times)
    row(work, seconds / bare, "≤", 4, f"{seconds * 1000:.0f} / {bare * 1000:.0f} ms a bare rerun")


def main() -> None:
    set_up = SetUp(algorithm="f1", step=5000, formulas={"f1": FormulaSpec(_INDEX)})
    with chromium() as browser:
        bare = bare_rerun_seconds(browser)
        with server() as address:
            page = open_page(browser, f"{address}/?{write_link(set_up).query}")
            page.locator("[data-figure][data-drawn]").first.wait_for(timeout=180_000)
            page.get_by_role("button", name="Edit", exact=True).click()
            parts = {
                "stage": ".stage",
                "field": ".field textarea",
                "slider": ".slider [type=range]",
            }
            for name, selector in parts.items():
                page.locator(selector).evaluate(f"part => {{ window.{name} = part }}")

            # No text has been seen before, not even while it was typed.
            texts = [f"{_INDEX} * {1 + (n + 1) / 10}" for n in range(_TRIES)]
            entered = [f"field.value = '{text}'; {_ENTER}" for text in texts]
            _measure(page, "Enter in a new formula, to the new picture", entered, bare)
            fire = "['input', 'change'].forEach(type => slider.dispatchEvent(new Event(type)))"
            moved = [f"slider.value = {1.2 + n / 5}; {fire}" for n in range(_TRIES)]
            _measure(page, "A formula's slider, to the new picture", moved, bare)


if __name__ == "__main__":
    main()
