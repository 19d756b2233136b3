"""The welcome and the glossary, in the browser."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.watching import Stage, visit
from tests.lessons.test_released import CARDS as RELEASED

MIDDLE_OF_WORD = """(element, word) => {
    const texts = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
    while (!texts.nextNode().data.includes(word));
    const [range, start] = [new Range(), texts.currentNode.data.indexOf(word)];
    range.setStart(texts.currentNode, start);
    range.setEnd(texts.currentNode, start + word.length);
    const box = range.getClientRects()[0];
    return [box.x + box.width / 2, box.y + box.height / 2];
}"""
UNDERLINED = "(word) => [...(CSS.highlights.get('term') ?? [])].some((range) => range == word)"


def welcome(page):
    return page.get_by_role("region", name="Welcome")


def expect_no_welcome(page):
    Stage(page)
    expect(page.locator(".term-meaning")).to_be_attached()  # the same script adds both
    expect(welcome(page)).to_have_count(0)


@pytest.mark.charts(False)
def test_the_welcome_plays_the_run_and_never_comes_back(page, server):
    page.goto(server)
    stage = Stage(page)
    assert len(re.findall(r"\.(?: |$)", welcome(page).locator("p").inner_text())) == 2
    welcome(page).get_by_role("button", name="Play").click()
    stage.expect_to_pass(1)
    expect(welcome(page)).to_have_count(0)
    page.goto(server)
    expect_no_welcome(page)


@pytest.mark.charts(False)
def test_the_welcome_leaves_a_link_alone_and_starts_the_lessons(page, server):
    visit(page, server)
    expect_no_welcome(page)
    page.goto(server)
    welcome(page).get_by_role("button", name="Start the lessons").click()
    expect(page.locator(".lesson h2")).to_have_text("Set a price")
    expect(welcome(page)).to_have_count(0)


@pytest.mark.charts(False)
def test_the_welcome_gives_way_to_a_clicker(page, server):
    page.goto(server)
    stage = Stage(page)
    expect(welcome(page)).to_be_visible()
    page.keyboard.press("PageDown")
    stage.expect_step(1)
    expect(welcome(page)).to_have_count(0)


@pytest.mark.extended
def test_a_hover_explains_a_term_in_a_component_and_in_streamlits_text(page, server):
    stage, meaning = visit(page, server, step=50), page.locator(".term-meaning")
    page.wait_for_function(UNDERLINED, arg="estimate")
    page.mouse.move(*stage.sentence.evaluate(MIDDLE_OF_WORD, "estimate"))
    expect(meaning).to_contain_text("The average of an arm’s rewards")
    expect(meaning).to_be_in_viewport(ratio=1)
    page.keyboard.press("Escape")
    expect(meaning).to_be_hidden()

    page.get_by_role("link", name="Theory").click()
    paragraph = page.get_by_text("To be sure of the best arm")
    expect(page.locator("[data-figure=shares][data-drawn]")).to_be_visible()
    page.wait_for_function(UNDERLINED, arg="Lai–Robbins")
    page.mouse.move(*paragraph.evaluate(MIDDLE_OF_WORD, "KL"))
    expect(meaning).to_contain_text("Kullback–Leibler")
    page.mouse.move(*paragraph.evaluate(MIDDLE_OF_WORD, "sure"))
    expect(meaning).to_be_hidden()


@pytest.mark.charts(False)
def test_a_tap_explains_a_term_on_a_phone(new_page, server):
    page = new_page(viewport={"width": 390, "height": 844}, has_touch=True)
    page.goto(f"{server}/learn?{RELEASED['the-index-1']['link']}")
    text, meaning = Stage(page).root.locator(".lesson p"), page.locator(".term-meaning")
    page.wait_for_function(UNDERLINED, arg="candidates")
    page.touchscreen.tap(*text.evaluate(MIDDLE_OF_WORD, "candidates"))
    expect(meaning).to_contain_text("may be pulled next")
    expect(meaning).to_be_in_viewport(ratio=1)
    page.touchscreen.tap(*text.evaluate(MIDDLE_OF_WORD, "itself"))
    expect(meaning).to_be_hidden()


def test_the_welcome_and_its_terms_work_in_webkit_and_firefox(other_tab, server):
    other_tab.goto(server)
    other_tab.wait("$('.welcome')", seconds=120)
    other_tab.hover(*other_tab.evaluate(f"({MIDDLE_OF_WORD})($('.welcome p'), 'arms')"))
    other_tab.wait("$('.term-meaning')?.textContent.includes('One of the options')")
    other_tab.click("button", "Start the lessons")
    other_tab.wait("$('.lesson h2')?.textContent === 'Set a price'")
    assert other_tab.errors() == []
