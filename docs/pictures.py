"""Remake the docs' pictures from the running dashboard: `make pictures [ARGS="live draw"]`."""

import io
import sys
from collections.abc import Callable
from pathlib import Path

import numpy as np
from PIL import Image
from playwright.sync_api import Page

from bandits import preset
from bandits.files.links import write_link
from bandits.set_up import FormulaSpec, SetUp
from benchmarks.browser import chromium, open_page, server
from tests.browser import playing
from tests.browser.drawing import Drawing

FOLDER = Path(__file__).with_name("pictures")
_TIMEOUT = 240_000  # milliseconds, for a server that has compiled nothing yet
_CHART = "[data-figure][data-drawn]"
_STAGE = ".stage[data-step]"
_PRICES = preset("prices")
_LESSON = SetUp(controls={"lesson": "the-index"})
_FORMULA = SetUp(
    algorithm="f1",
    formulas={"f1": FormulaSpec("N * kl(estimate, best) + w * log(N)", name="Weighted")},
    settings={"f1": {"w": 0.5}},
    step=420,
)


def _select_an_arm(page: Page) -> None:
    page.mouse.click(*Drawing(page).arm(_PRICES.names[_PRICES.best_arm]))


def _edit_the_formula(page: Page) -> None:
    page.locator("[data-formula=f1]").get_by_role("button", name="Edit").click()


def _show_the_cards_step(page: Page) -> None:
    page.get_by_role("button", name="Reset the stage").click()
    page.locator(f"{_STAGE}:not([data-step='0'])").wait_for()


def _play_a_game(page: Page) -> None:
    address = playing.open_room(page, pulls=40, move_peak=False)
    playing.start(page)
    playing.simulate_players(page, address, players=24)
    playing.reveal(page)
    page.locator(_CHART).wait_for()


# By file name: the page, its set-up, what shows that it is ready, and what to do there.
_PICTURES: dict[str, tuple[str, SetUp, str, Callable[[Page], None] | None]] = {
    "live": ("", SetUp(step=420), _CHART, None),
    "formula": ("", _FORMULA, _CHART, _edit_the_formula),
    "draw": ("draw", SetUp(_PRICES), ".editor[data-arms]", _select_an_arm),
    "compare": ("compare", SetUp(), "[data-work=done]", None),
    "sweep": ("sweep", SetUp(), "[data-work=done]", None),
    "theory": ("theory", SetUp(), _CHART, None),
    "learn": ("learn", _LESSON, _STAGE, _show_the_cards_step),
    "class-game": ("game", SetUp(_PRICES), ".projector", _play_a_game),
}


def _screenshot(page: Page) -> Image.Image:
    return Image.open(io.BytesIO(page.screenshot())).convert("RGB")


def _save_animation(page: Page) -> None:
    """The real page, a few pulls one by one and then the whole run."""
    steps = [*range(9, 20), *np.geomspace(20, 10_000, 60).round().astype(int).tolist()]
    field, frames = page.get_by_label("Step", exact=True), []
    for step in steps:
        field.fill(str(step))
        field.press("Enter")
        page.locator(f".stage[data-step='{step}']").wait_for()
        frames.append(_screenshot(page))
    sample = Image.fromarray(np.vstack([np.asarray(frame) for frame in frames[::10]]))
    palette = sample.quantize(255, Image.Quantize.MAXCOVERAGE)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    pauses = [500] * 11 + [160] * 59 + [2500]
    first.save(FOLDER / "live.gif", save_all=True, append_images=rest, duration=pauses, loop=0)


def main() -> None:
    names = sys.argv[1:] or list(_PICTURES)
    if unknown := set(names) - set(_PICTURES):
        sys.exit(f"There is no picture {min(unknown)}. Choose from {', '.join(_PICTURES)}.")
    FOLDER.mkdir(exist_ok=True)
    with chromium() as browser, server() as address:
        for name in names:
            path, set_up, ready, act = _PICTURES[name]
            page = open_page(browser, f"{address}/{path}?{write_link(set_up).query}")
            page.locator(ready).first.wait_for(timeout=_TIMEOUT)
            if act:
                act(page)
            page.get_by_text("First start").first.wait_for(state="hidden", timeout=_TIMEOUT)
            page.mouse.move(800, 5)  # where nothing lights up
            page.wait_for_timeout(2000)  # for charts and transitions to come to rest
            _screenshot(page).save(FOLDER / f"{name}.png", optimize=True)
            if name == "live":
                _save_animation(page)
            page.close()


if __name__ == "__main__":
    main()
