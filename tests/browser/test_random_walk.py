"""A seeded random walk over every page's controls. Any exception or console error fails it.

For a longer hunt: WALK_SEEDS=1,2,3 WALK_STEPS=60 pytest tests/browser/test_random_walk.py
A failure prints the steps taken. A seed fixes the choices, but the server's timing can shift them.
"""

import os
import random
import re
import time
from contextlib import suppress

import pytest
from playwright.sync_api import TimeoutError as PlaywrightTimeout
from playwright.sync_api import expect

from bandits import preset
from bandits.files.links import write_link
from bandits.set_up import FormulaSpec, SetUp
from tests.browser.everywhere import PAGES, script
from tests.browser.harness import ROOT

SEEDS = [int(seed) for seed in os.environ.get("WALK_SEEDS", "0").split(",")]
STEPS = int(os.environ.get("WALK_STEPS", "12"))  # on each page

NUMBERS = ["0", "1", "2", "3", "7", "40", "300", "-1", "0.5", "0.999", "1e-9", "1e99", ""]
TEXTS = [*NUMBERS, "1, 3", "0.2, 0.7, 0.4", "<b>x</b>", "**x**", "$x$", "=1+1", "北京", '"', " "]
FORMULAS = ["w * N", "draw - log(t)", "0 * inf", "sqrt(50 - t)", "log(T)", "-inf", "(", "payoff"]
KEYS = [
    *("Space", "Enter", "Escape", "Tab", "Delete", "Home", "End", "PageUp", "PageDown"),
    *("ArrowLeft", "ArrowRight", "ArrowUp", "ArrowDown", "Control+z", "Control+y"),
    *"+-elpf12345",
]
SIZES = [(1366, 768), (1920, 1080), (1024, 768)]

# Whatever lies on top takes the step: a menu, a dialog, or the stage at full screen. Like controls
# count as one, so that fifty rows of a table do not crowd out a button.
CHOOSE = script(
    """([zone, kindRoll, roll]) => {
  const all = within(document.body);
  const layers = "[role=listbox], dialog[open], [data-testid=stPopoverBody], .stage:fullscreen";
  const layer = all.findLast((element) => element.matches(layers) && isShown(element));
  const surfaces = ".surface, .preview .picture, [data-panel], .nsewdrag";
  const wanted = `button, input:not([type=file]), textarea, select, summary, [role=option],
    [role=tab], label:has([type=checkbox], [type=radio]), ${surfaces}`;
  const kinds = Map.groupBy(
    within(layer ?? document.querySelector(zone) ?? document.body).filter(
      (element) => element.matches(wanted) && !element.disabled && isShown(element) &&
        !element.closest("[data-testid=stSidebarHeader], [data-testid=stMainMenu], nav, a"),
    ),
    (element) => element.tagName + nameOf(element).replace(/ arm .*|[0-9.]+/g, ""),
  );
  const pick = (items, share) => items[Math.floor(share * items.length)];
  const element = pick(pick([...kinds.values()], kindRoll) ?? [], roll);
  if (!element) return null;
  element.scrollIntoView({ block: "center", behavior: "instant" });
  const { x, y, width, height } = element.getBoundingClientRect();
  const kind = element.matches(surfaces) ? "surface" :
    element.role === "combobox" ? "menu" : element.type;
  return { name: nameOf(element), kind, box: [x, y, width, height], isOnTop: Boolean(layer) };
}"""
)

# An exception shown by Streamlit or caught by a figure, or a value that is none shown as text.
FAULTS = script(
    """() => within(document.body).filter((element) =>
  (element.matches("[data-testid=stException], figure > .fault") ||
    (!element.children.length && /\\b(NaN|undefined)\\b|\\[object /.test(element.textContent))) &&
  isShown(element)).map((element) => element.textContent)"""
)


class Walker:
    def __init__(self, page, seed):
        self.page = page
        self.rng = random.Random(seed)
        self.used = set()

    def go_to(self, name):
        page = self.page
        if re.search(address := rf"\d/{name.replace('live', '')}(\?|$)", page.url):
            return
        print(f"--- {name}", time.strftime("%X"))  # to match against the server's log
        for _ in range(10):  # the last step may still be opening a page or a dialog
            page.evaluate("document.fullscreenElement && document.exitFullscreen()")
            page.keyboard.press("Escape")
            with suppress(PlaywrightTimeout):
                link = page.get_by_role("link", name=name.capitalize(), exact=True)
                link.click(timeout=2000)
                page.wait_for_url(re.compile(address), timeout=5000)
                break
        expect(page).to_have_url(re.compile(address))
        self.wait(60_000)

    def wait(self, milliseconds):
        """For the server's answer. Long work goes on behind the next step, as it would in use."""
        self.page.wait_for_timeout(100)
        with suppress(PlaywrightTimeout):
            idle = self.page.locator("[data-test-script-state=notRunning]")
            idle.wait_for(state="attached", timeout=milliseconds)

    def step(self):
        rng, page = self.rng, self.page
        roll = rng.random()
        if roll < 0.15:
            self.press(rng.choice(KEYS))
        elif roll < 0.17:
            self.change_screen()
        else:
            zone = rng.choices(["stMain", "stSidebar"], [7, 3])[0]
            control = page.evaluate(CHOOSE, [f"[data-testid={zone}]", rng.random(), rng.random()])
            if control:
                self.use(control)
            else:
                self.press("Escape")  # out of a list with no options
        if rng.random() < 0.8:  # otherwise the next step overtakes this one
            self.wait(3000)
        assert page.evaluate(FAULTS) == []

    def press(self, key):
        print("press", key)
        self.page.keyboard.press(key)

    def change_screen(self):
        scheme, (width, height) = self.rng.choice(["light", "dark"]), self.rng.choice(SIZES)
        print("screen", scheme, width, height)
        self.page.emulate_media(color_scheme=scheme)
        self.page.evaluate("document.fullscreenElement && document.exitFullscreen()")
        self.page.set_viewport_size({"width": width, "height": height})

    def use(self, control):
        rng, mouse, keyboard = self.rng, self.page.mouse, self.page.keyboard
        kind, (x, y, width, height) = control.get("kind"), control["box"]
        print("use", kind, repr(control["name"]))
        self.used.add(control["name"])
        if kind in ("surface", "range"):
            mouse.move(x + rng.random() * width, y + rng.random() * height)
            mouse.down()
            if rng.random() < 0.5:
                mouse.move(x + rng.random() * width, y + rng.random() * height, steps=3)
            mouse.up()
            return
        mouse.click(x + width / 2, y + height / 2)
        if kind in ("number", "text", "textarea"):
            is_formula = control["name"] == "Formula"
            text = rng.choice(NUMBERS if kind == "number" else FORMULAS if is_formula else TEXTS)
            print("type", repr(text))
            keyboard.press("ControlOrMeta+a")
            keyboard.insert_text(text)
            keyboard.press("Tab" if kind == "textarea" else "Enter")
        elif kind == "select-one":
            for key in [rng.choice(["ArrowUp", "ArrowDown"])] * rng.randint(1, 4) + ["Enter"]:
                keyboard.press(key)
        if control["isOnTop"] and rng.random() < 0.3:
            self.press("Escape")


LITTLE_WORK = {"runs": "20", "sweep-runs": "4", "leap-runs": "4"}
PLAIN = SetUp(horizon=2000, controls=LITTLE_WORK)
OWN = SetUp(
    preset("prices"),
    "f1",
    horizon=2000,
    controls=LITTLE_WORK | {"algorithms": "imed-ub,f1", "sweep-algorithms": "ucb,f1"},
    formulas={"f1": FormulaSpec("N * kl(estimate, best) + w * log(N)")},
)


@pytest.mark.extended
@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("start", [PLAIN, OWN], ids=["plain", "payoffs and a formula"])
def test_no_sequence_of_controls_raises(page, server, start, seed):
    page.on("pageerror", lambda error: print("!!!", error.stack))
    page.on("console", lambda message: message.type == "error" and print("!!!", message.text))
    page.on("filechooser", lambda chooser: chooser.set_files(ROOT / "tests/data/grid-poisson.json"))
    page.goto(f"{server}/?{write_link(start).query}")
    expect(page.locator("[data-step]")).to_be_visible(timeout=90_000)
    walker = Walker(page, 2 * seed + (start is OWN))
    for name in walker.rng.sample(PAGES, len(PAGES)):
        walker.used.clear()
        for step in range(STEPS):
            if step % 6 == 0:  # a button may have led to another page
                walker.go_to(name)
            walker.step()
        assert len(walker.used) >= 3, f"the walk found next to no controls on {name}"
    walker.go_to("live")
    expect(page.locator("[data-step]")).to_be_visible(timeout=90_000)
    assert page.evaluate(FAULTS) == []
