"""Remake the docs' pictures from the running dashboard: `make pictures`."""

import io
from pathlib import Path

import numpy as np
from PIL import Image
from playwright.sync_api import Page

from bandits.files.links import write_link
from bandits.set_up import SetUp
from benchmarks.browser import chromium, open_page, server

FOLDER = Path(__file__).with_name("pictures")
_PATIENCE = 240_000  # milliseconds, for a server that has compiled nothing yet


def _shot(page: Page) -> Image.Image:
    return Image.open(io.BytesIO(page.screenshot())).convert("RGB")


def _film(page: Page) -> None:
    """The real page, a few pulls one by one and then the whole run."""
    steps = [*range(9, 20), *np.geomspace(20, 10_000, 60).round().astype(int).tolist()]
    field, frames = page.get_by_label("Step", exact=True), []
    for step in steps:
        field.fill(str(step))
        field.press("Enter")
        page.locator(f".stage[data-step='{step}']").wait_for()
        frames.append(_shot(page))
    sample = Image.fromarray(np.vstack([np.asarray(frame) for frame in frames[::10]]))
    palette = sample.quantize(255, Image.Quantize.MAXCOVERAGE)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    pauses = [500] * 11 + [160] * 59 + [2500]
    first.save(FOLDER / "live.gif", save_all=True, append_images=rest, duration=pauses, loop=0)


def main() -> None:
    FOLDER.mkdir(exist_ok=True)
    stills = {
        "live": ("", SetUp(step=420), "[data-figure][data-drawn]"),
        "compare": ("compare", SetUp(), "[data-work=done]"),
    }
    with chromium() as browser, server() as address:
        for name, (path, set_up, ready) in stills.items():
            page = open_page(browser, f"{address}/{path}?{write_link(set_up).query}")
            page.locator(ready).first.wait_for(timeout=_PATIENCE)
            page.get_by_text("First start").first.wait_for(state="hidden", timeout=_PATIENCE)
            page.wait_for_timeout(1000)
            _shot(page).save(FOLDER / f"{name}.png", optimize=True)
            if name == "live":
                _film(page)


if __name__ == "__main__":
    main()
