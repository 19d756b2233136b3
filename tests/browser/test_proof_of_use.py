"""The product's main job from end to end: draw a problem, watch it run, and trust the numbers."""

import re

from playwright.sync_api import expect

from bandits import Problem, trace
from tests.browser.drawing import Drawing

EDGES = [(0, 1), (1, 2), (2, 3), (3, 4)]


def draw_a_hill(drawing):
    """Five arms in a row, each grown from the last, and then two means dragged up."""
    drawing.press("Clear")
    drawing.page.mouse.click(*drawing.spot(0.2, 0.75))
    for arm in range(1, 5):
        drawing.settle()
        drawing.drag(drawing.handle(arm, "join"), drawing.spot(0.2 + 0.15 * arm, 0.75))
    for arm, pixels in ((2, 30), (3, 100)):
        drawing.settle()
        x, y = drawing.handle(arm, "mean")
        drawing.drag((x, y), (x, y - pixels))
    assert drawing.column("neighbours") == ["2", "1, 3", "2, 4", "3, 5", "4"]
    expect(drawing.verdict).to_contain_text("Unimodal, and arm 3 is best")
    return drawing.means()


def rounded(value):
    """Any text that gives this value to two decimals or more. A half may round either way."""
    texts = {f"{value + hair:.{digits}f}" for digits in range(2, 9) for hair in (-1e-12, 1e-12)}
    return re.compile(f"^({'|'.join(map(re.escape, texts))})$".replace("inf", "∞"))


def expect_numbers(stage, means, step):
    """Each arm's mean, estimate, index and pulls are those of `trace`, to the digits shown."""
    state = trace(Problem(means, EDGES), horizon=10_000, seed=0).at(step)
    expect(stage).to_have_attribute("data-step", str(step))
    wanted = {"mean": means, "estimate": state.means, "index": state.indices, "pulls": state.pulls}
    places = {
        "mean": '[data-panel="arms"] text.mean',
        "estimate": '[data-panel="arms"] text.value',
        "index": '[data-panel="scores"] text.value',
        "pulls": '[data-panel="pulls"] text.value',
    }
    for kind, values in wanted.items():
        for arm, value in enumerate(values):
            shown = stage.locator(f'{places[kind]}[data-arm="{arm}"]')
            expect(shown).to_have_text(f"{value:,}" if kind == "pulls" else rounded(value))
    expect(stage.locator(".node.leader")).to_have_attribute("data-arm", str(state.leader))
    expect(stage.locator("b.next").first).to_have_text(re.compile(rf"[Aa]rm {state.chosen + 1}$"))
    return state


def test_a_drawn_problem_plays_with_the_numbers_of_trace(page, server):
    drawing = Drawing(page, server)
    means = draw_a_hill(drawing)
    page.get_by_role("button", name="Watch it on Live").click()

    stage = page.locator("[data-step]")
    stage.get_by_role("button", name="Play", exact=True).click()
    expect(stage).to_have_attribute("data-step", re.compile(r"^([2-9]\d|\d{3,})$"), timeout=90_000)
    stage.get_by_role("button", name="Pause", exact=True).click()
    expect(stage.get_by_role("button", name="Play", exact=True)).to_be_visible()
    drawing.painted()
    step = int(stage.get_attribute("data-step"))
    expect_numbers(stage, means, step)

    stage.get_by_role("button", name="Step back").click()
    before = expect_numbers(stage, means, step - 1)

    slider = page.get_by_test_id("stSidebar").get_by_role("slider").nth(3)
    box = slider.bounding_box()
    page.mouse.click(box["x"] + 0.92 * box["width"], box["y"] + box["height"] / 2)
    means[3] = float(slider.input_value())
    after = expect_numbers(stage, means, step - 1)
    assert after.means.tolist() != before.means.tolist()
