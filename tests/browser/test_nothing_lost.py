"""Nothing that a user made goes without a way back, and the way back survives a reload."""

import re

import pytest
from playwright.sync_api import expect

from bandits import Problem
from bandits.files.links import read_link
from bandits.set_up import FormulaSpec
from tests.browser.drawing import Drawing
from tests.browser.watching import Stage, visit

pytestmark = pytest.mark.charts(False)

# A tap on a link does not take the focus from a field, and gives it no time.
TAP = (
    """name => [...document.querySelectorAll("a")].find(a => a.innerText.trim() === name).click()"""
)


def choose_problem(page, title):
    page.get_by_test_id("stSidebar").get_by_role("combobox", name="Problem").click()
    page.get_by_role("option", name=title).click()


def test_what_is_typed_without_enter_goes_along_to_the_next_page(page, server):
    drawing = Drawing(page, server)
    drawing.cell("Mean", "5").fill("0.5")
    page.evaluate(TAP, "Live")
    Stage(page).expect_mean(4, "0.500")
    page.get_by_role("button", name="Edit the index").click()
    expect(page.locator(".stage")).to_contain_text("your formula")
    page.get_by_role("textbox", name="Formula", exact=True).fill("2 * N")
    page.evaluate(TAP, "Draw")
    drawing.settle()
    page.get_by_role("spinbutton", name="Horizon").fill("77")
    page.evaluate(TAP, "Live")
    Stage(page)
    expect(page).to_have_url(re.compile("horizon=77&"))
    assert read_link(page.url).formulas["f1"].text == "2 * N"


def test_a_problem_and_a_formula_come_back_after_a_reload(page, server):
    own, formulas = Problem([0.1, 0.7, 0.2]), {"f1": FormulaSpec("N", name="Mine")}
    visit(page, server, problem=own, algorithm="f1", formulas=formulas, horizon=100)
    editor = page.locator("[data-formula=f1]")
    field = editor.get_by_role("textbox", name="Formula", exact=True)
    editor.get_by_role("button", name="Edit").click()
    field.fill("N +")
    editor.get_by_role("button", name="Done").click()
    expect(editor.get_by_role("status")).to_contain_text("Mend it, or press Discard")
    editor.get_by_role("button", name="Remove").click()
    page.get_by_role("button", name="Undo").click()
    editor.get_by_role("button", name="Edit").click()
    expect(field).to_have_value("N +")
    editor.get_by_role("button", name="Discard").click()
    expect(field).to_have_value("N")
    field.fill("2 * N")
    editor.get_by_role("button", name="Done").click()
    expect(page).to_have_url(re.compile("f1=2"))
    start = read_link(page.url)
    editor.get_by_role("button", name="Edit").click()
    editor.get_by_role("button", name="Remove").click()
    expect(page.get_by_text("“Mine” was removed")).to_be_visible()
    choose_problem(page, "Ring of 12")
    expect(page).to_have_url(re.compile("problem=ring"))

    page.reload()
    page.wait_for_function("window.banditsTab?.version")
    choose_problem(page, "Your own, 3 arms")
    expect(page).to_have_url(re.compile("graph="))
    page.get_by_role("button", name="Your formula").press("Enter")
    expect(page.locator("[role=menu]:focus-within")).to_be_visible()
    page.get_by_role("menuitem", name="Bring back Mine").click()
    page.wait_for_url(lambda url: read_link(url) == start)


def test_the_sliders_follow_the_step_and_dropped_changes_come_back(page, server):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    stage = visit(page, server, horizon=5000, step=300, changes={200: (0.5,) * 9})
    sidebar = page.get_by_test_id("stSidebar")
    slider = sidebar.get_by_role("slider", name="Mean of arm 1")
    expect(slider).to_have_value("0.5")
    slider.press("End")
    expect(page).to_have_url(re.compile(r"problem=paper&change\.200=1\.0,0\.5,"))
    stage.seek(199)
    expect(slider).to_have_value("0.05")
    sidebar.get_by_role("spinbutton", name="Window").fill("50")
    page.keyboard.press("Enter")
    expect(page).to_have_url(re.compile(r"window\.imed-ub=50.*step=199"))
    before = read_link(page.url)
    choose_problem(page, "Ring of 12")
    expect(page.get_by_text("was dropped")).to_be_visible()
    page.get_by_role("button", name="Undo").click()
    page.wait_for_url(lambda url: read_link(url) == before)

    stage.button("Play").click()
    stage.expect_to_pass(202)
    page.get_by_role("button", name="Share").click()
    expect(page.get_by_role("button", name="Copied")).to_be_visible()
    assert 202 < read_link(page.evaluate("navigator.clipboard.readText()")).step <= stage.step
