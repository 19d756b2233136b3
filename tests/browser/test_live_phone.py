"""The stage under a finger, upright and sideways."""

import re
import time

import pytest
from playwright.sync_api import expect

from tests.browser.watching import visit

pytestmark = pytest.mark.charts(False)

UPRIGHT, SIDEWAYS = {"width": 390, "height": 844}, {"width": 844, "height": 390}


@pytest.fixture
def phone(new_page):
    return new_page(viewport=UPRIGHT, has_touch=True, is_mobile=True)


class Finger:
    def __init__(self, page, box):
        self.x, self.y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        self.session = page.context.new_cdp_session(page)

    def send(self, kind, rise=0, **when):
        points = [] if kind == "touchEnd" else [{"x": self.x, "y": self.y - rise}]
        self.session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points, **when})

    def swipe(self):
        """In a fifth of a second by the events' clock, however busy the machine is."""
        start = time.time()
        self.send("touchStart", timestamp=start)
        for move in range(1, 7):
            self.send("touchMove", 25 * move, timestamp=start + move / 30)
        self.send("touchEnd", timestamp=start + 0.2)


@pytest.mark.parametrize(
    "size",
    [UPRIGHT, pytest.param(SIDEWAYS, marks=pytest.mark.extended)],
    ids=["upright", "sideways"],
)
def test_play_and_the_decision_are_on_the_first_screen_and_controls_fit_a_finger(
    phone, server, size
):
    phone.set_viewport_size(size)
    stage = visit(phone, server, step=300)
    for part in (stage.button("Play"), stage.sentence, stage.panel("arms"), stage.panel("scores")):
        expect(part).to_be_in_viewport(ratio=1)
    controls = stage.root.locator(":is(button, select, input):visible")
    boxes = controls.evaluate_all("all => all.map(one => one.getBoundingClientRect().toJSON())")
    assert len(boxes) >= 16
    assert min(min(box["width"], box["height"]) for box in boxes) >= 44
    assert max(box["right"] for box in boxes) <= size["width"]
    stage.panel("regret").scroll_into_view_if_needed()
    expect(stage.button("Play")).to_be_in_viewport(ratio=1)
    stage.button("Step forward").tap()
    stage.expect_step(301)


def test_a_tap_shows_an_arm_a_hold_drags_it_and_a_swipe_only_scrolls(phone, server):
    stage = visit(phone, server, step=300)
    tooltip = stage.root.locator(".tooltip")
    stage.node(2).tap()
    expect(tooltip).to_contain_text("Arm 3")
    expect(tooltip).to_be_in_viewport(ratio=1)
    stage.node(2).tap()
    expect(tooltip).to_be_hidden()

    top = stage.node_box(3)["y"]
    finger = Finger(phone, stage.node_box(2))
    highlight = stage.panel("arms").locator(".highlight").last
    expect(highlight).to_have_attribute("width", "0")
    finger.send("touchStart")
    expect(highlight).not_to_have_attribute("width", "0")
    for rise in (10, 20, 25):
        finger.send("touchMove", rise)
    finger.send("touchEnd")
    expect(phone).to_have_url(re.compile(r"means=3:0\.2"))
    assert abs(stage.node_box(3)["y"] - top) < 15

    means = stage.values("mean")
    Finger(phone, stage.node_box(3)).swipe()
    phone.wait_for_function("document.querySelector('[data-testid=stMain]').scrollTop > 60")
    assert stage.values("mean") == means
    expect(tooltip).to_be_hidden()
