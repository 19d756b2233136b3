"""The exported player inside a real reveal.js deck, embedded as docs/talks.md says."""

import re
import shutil
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect

from bandits import cli
from tests.browser.harness import ROOT
from tests.browser.watching import Stage

IFRAME = re.search("<iframe.*</iframe>", (ROOT / "docs/talks.md").read_text(encoding="utf-8"))[0]
DECK = f"""<!doctype html>
<link rel="icon" href="data:,"><link rel="stylesheet" href="reveal.css">
<div class="reveal"><div class="slides">
<section>Before</section><section>{IFRAME}</section><section>After</section>
</div></div>
<script src="reveal.js"></script>
<script>Reveal.initialize({{ hash: true, transition: "none" }})</script>
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("deck")
    for name in ("reveal.js", "reveal.css"):
        shutil.copy(ROOT / "node_modules/reveal.js/dist" / name, folder)
    (folder / "deck.html").write_text(DECK)
    assert cli.main(["export", "paper", "--to", str(folder / "run.html"), "--horizon", "50"]) == 0
    return folder


@pytest.fixture(params=["from disk", pytest.param("over http", marks=pytest.mark.extended)])
def deck(request, folder):
    if request.param == "from disk":
        yield (folder / "deck.html").as_uri()
        return
    handler = partial(SimpleHTTPRequestHandler, directory=folder)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as files:
        threading.Thread(target=files.serve_forever, daemon=True).start()
        yield f"http://localhost:{files.server_port}/deck.html"
        files.shutdown()


def test_the_player_takes_the_keys_at_a_click_and_hands_them_back(page, deck):
    page.goto(f"{deck}#/1")
    stage = Stage(page, page.frame_locator("iframe"))
    notice = stage.root.locator(".notice")

    def take_the_keys():
        page.evaluate("Reveal.slide(1)")
        stage.panel("code").click(position={"x": 2, "y": 2})
        expect(notice).to_contain_text("Esc hands the keys back")

    def expect_deck_to_go(key, slide):
        assert page.evaluate("Reveal.getIndices().h") == 1
        expect(notice).to_contain_text("Click to use the keys")
        page.keyboard.press(key)
        page.wait_for_function("slide => Reveal.getIndices().h === slide", arg=slide)

    take_the_keys()
    page.keyboard.press("PageDown")
    stage.expect_step(1)
    page.keyboard.press("Escape")
    assert not page.evaluate("Reveal.isOverview()")
    expect_deck_to_go("PageDown", 2)

    take_the_keys()
    page.keyboard.press("ArrowLeft")
    stage.expect_step(0)
    page.keyboard.press("ArrowLeft")
    expect_deck_to_go("ArrowLeft", 0)

    take_the_keys()
    page.keyboard.press("f")
    expect(page.frame_locator("iframe").locator(".stage:fullscreen")).to_be_visible()
    page.keyboard.press("End")
    stage.expect_step(50)
    page.keyboard.press("PageDown")
    page.wait_for_function("!document.fullscreenElement")
    expect_deck_to_go("PageDown", 2)


def test_other_engines_hand_the_keys_back_too(other_tab, deck):
    other_tab.goto(f"{deck}#/1")
    other_tab.wait("Reveal.isReady() && $('iframe')")
    other_tab.click("iframe")
    other_tab.wait("document.activeElement.matches('iframe')")
    other_tab.press("ArrowRight")
    for _ in range(50):  # from outside the frame, nothing shows when the player has started
        if other_tab.evaluate("document.activeElement.matches('iframe')"):
            other_tab.press("Escape")
    assert other_tab.evaluate("Reveal.getIndices().h") == 1
    other_tab.press("ArrowRight")
    other_tab.wait("Reveal.getIndices().h === 2")
