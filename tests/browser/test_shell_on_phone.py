"""The header and the side bar under a finger."""

import re

import pytest
from playwright.sync_api import expect

from bandits import preset
from tests.browser.everywhere import script
from tests.browser.watching import visit

pytestmark = pytest.mark.charts(False)

UPRIGHT, SIDEWAYS = {"width": 390, "height": 844}, {"width": 844, "height": 390}

_TOO_SMALL = script("""() => [
  ...document.querySelectorAll("[data-testid=stHeader], [data-testid=stSidebar], .st-key-header"),
].flatMap(within).filter((element) => {
  const { width, height } = element.getBoundingClientRect();
  const targets = "button, a, select, [type=range], [data-testid=stNumberInputContainer]";
  return element.matches(targets) && isShown(element) && Math.min(width, height) < 43.5;
}).map((element) => element.outerHTML.slice(0, 120))""")

_IS_ON_TOP = """(element) => {
  const { x, y, width, height } = element.getBoundingClientRect();
  const top = element.getRootNode().elementFromPoint(x + width / 2, y + height / 2);
  return element.contains(top);
}"""


def open_sidebar(page):
    page.get_by_test_id("stExpandSidebarButton").click()
    sidebar = page.get_by_test_id("stSidebar")
    sidebar.get_by_role("button", name="Collapse sidebar").click(trial=True)  # at rest, and on top
    return sidebar


def swipe(device, x, y, right, down):
    for step in range(9):
        point = {"x": x + right * step / 8, "y": y + down * step / 8}
        kind = "touchMove" if step else "touchStart"
        device.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [point]})
    device.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})


@pytest.mark.parametrize(
    "size",
    [UPRIGHT, pytest.param(SIDEWAYS, marks=pytest.mark.extended)],
    ids=["upright", "sideways"],
)
def test_the_side_bar_starts_closed_and_every_target_suits_a_finger(new_page, server, size):
    page = new_page(viewport=size, has_touch=True)
    stage = visit(page, server, algorithm="osub", horizon=300)
    expect(page.get_by_test_id("stExpandSidebarButton")).to_be_visible()
    expect(stage.button("Play")).to_be_in_viewport()
    page.wait_for_function(_IS_ON_TOP, arg=stage.button("Play").element_handle())
    open_sidebar(page)
    assert page.evaluate(_TOO_SMALL) == []

    page.get_by_role("link", name="Draw").click()
    expect(page.locator(".editor")).to_be_visible()
    expect(page.get_by_test_id("stExpandSidebarButton")).to_be_visible(visible=size == UPRIGHT)


@pytest.mark.extended
def test_a_swipe_over_a_slider_scrolls_and_a_drag_along_it_moves_it(new_page, server):
    page = new_page(viewport=UPRIGHT, has_touch=True)
    device = page.context.new_cdp_session(page)
    visit(page, server, problem=preset("line-17"), horizon=300)
    sliders = open_sidebar(page).get_by_role("slider")
    box, before = sliders.nth(3).bounding_box(), sliders.nth(3).input_value()
    swipe(device, box["x"] + 0.9 * box["width"], box["y"] + 22, 4, -150)
    page.wait_for_function("document.querySelector('[data-testid=stSidebarContent]').scrollTop")
    expect(sliders.nth(3)).to_have_value(before)

    sliders.nth(8).click(trial=True)
    box = sliders.nth(8).bounding_box()
    swipe(device, box["x"] + 0.87 * box["width"], box["y"] + 22, -box["width"], 0)
    expect(page).to_have_url(re.compile(r"&means=9:0\.0&"))
