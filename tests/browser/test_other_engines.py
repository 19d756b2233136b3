"""Every page, playback, drawing and exports, in WebKit (the engine of Safari) and in Firefox."""

import io

import pypdf
import pytest
from PIL import Image

from bandits import preset, trace
from bandits.files.links import write_link
from bandits.set_up import SetUp
from tests.browser.watching import rounds_to

HORIZON = 2000
CHARTS = "$('[data-figure][data-drawn]') && !$('[data-figure]:not([data-drawn])')"
SIGNS = {
    "Live": f"$('.stage[data-step]') && {CHARTS}",
    "Draw": "$('.editor[data-arms]')",
    "Compare": f"$('[data-work=done]') && $('figure[data-key=regret]') && {CHARTS}",
    "Sweep": f"$('[data-work=done]') && !$('figure[data-key=regret]') && {CHARTS}",
    "Theory": f"!$('[data-work=done]') && !$('.stage') && {CHARTS}",
    "Learn": "$('.stage .lesson p')",
}


@pytest.fixture(scope="module")
def loaded(other_tab, server):
    other_tab.goto(f"{server}/?{write_link(SetUp(horizon=HORIZON)).query}")
    return other_tab


@pytest.fixture
def tab(loaded):
    """One load serves all the tests. None may leave an error, or the page wider than its window."""
    yield loaded
    assert loaded.errors() == []
    assert loaded.evaluate("document.documentElement.scrollWidth <= innerWidth")


def open_page(tab, name):
    tab.press("Escape")
    tab.click("[data-testid=stTopNavLink]", name)
    tab.wait(f"location.pathname === '/{'' if name == 'Live' else name.lower()}'")
    tab.wait(f"!$('[data-test-script-state=running]') && {SIGNS[name]}", seconds=180)


def seek(tab, step):
    field = "input[aria-label=Step]"
    tab.click(field)
    tab.evaluate(f"$('{field}').select()")
    tab.press(*str(step), "Enter")
    tab.wait(f"$('.stage').dataset.step === '{step}'")


def test_a_run_plays_and_shows_the_traces_numbers(tab):
    open_page(tab, "Live")
    tab.click("button", "Play")
    tab.wait("$('.stage').dataset.step > 2")
    tab.click("button", "Pause")
    seek(tab, 1500)
    tab.click("button", "Step forward")
    tab.wait("$('.stage').dataset.step === '1501'")
    shown = tab.evaluate(
        "$$('text[data-value=pulls][data-arm]').map((text) => [text.dataset.arm, text.textContent])"
    )
    pulls = trace(preset("paper"), horizon=HORIZON).at(1501).pulls
    assert len(shown) == len(pulls)
    assert all(rounds_to(text, pulls[int(arm)]) for arm, text in shown)


def test_the_stage_exports_as_a_picture_and_as_a_page(tab):
    open_page(tab, "Live")
    tab.click(".stage button", "Export")
    tab.click("dialog button", "PNG")
    picture = Image.open(io.BytesIO(tab.download()[1]))
    assert picture.width * 9 == picture.height * 16
    assert len(picture.convert("RGB").getcolors(2**24)) > 100
    tab.click("dialog button", "HTML")
    assert b"Step forward" in tab.download()[1]


def test_a_chart_exports_as_pdf(tab):
    open_page(tab, "Compare")
    tab.click("figure[data-key=regret] button", "Export")
    tab.click("figure[data-key=regret] button", "PDF")
    assert "IMED-UB" in pypdf.PdfReader(io.BytesIO(tab.download()[1])).pages[0].extract_text()


@pytest.mark.parametrize("name", ["Sweep", "Theory", "Learn"])
def test_a_page_opens(tab, name):
    open_page(tab, name)


def test_the_mouse_draws_and_joins_arms(tab):
    open_page(tab, "Draw")
    tab.click(".editor button", "Clear")
    tab.wait("$('.editor').dataset.arms === '0'")
    x, y = tab.centre(".surface")
    for count, offset in enumerate((120, -120), start=1):
        tab.drag((x + offset, y))
        tab.wait(f"$('.editor:not([data-waiting])').dataset.arms === '{count}'")
    tab.wait("""$('.arm[data-mark="cut off"]')""")
    first = tab.centre('.arm[data-arm="1"] circle')
    tab.hover(*tab.centre('.arm[data-arm="2"] circle'))
    tab.drag(tab.centre("[data-handle=join] circle"), (x, y), first)
    tab.wait("$('.verdict').textContent.includes('c(ν) =')")
    assert tab.evaluate("$$('td .neighbours').map((cell) => cell.value)") == ["2", "1"]
    assert tab.evaluate("String(getSelection())") == ""
