"""The stage on a projector: few underlines, and every number clear of lines and of the others."""

import pytest
from playwright.sync_api import expect

from bandits import preset, trace
from bandits.files.links import write_link
from bandits.lessons.course import Course
from bandits.set_up import SetUp
from tests.browser.watching import Stage, visit

pytestmark = pytest.mark.charts(False)

UNDERLINED = """() => [...(CSS.highlights.get("term") ?? [])].map(
    (range) => [String(range), range.startContainer.parentElement.closest("p, li").className])"""

# At each step: the arms with a number in each panel, and the numbers that something touches.
SURVEY = """(stage, steps) => steps.map((step) => {
    const field = stage.querySelector(".step");
    field.value = step;
    field.onchange();
    const found = { step: Number(stage.dataset.step), touched: [] };
    for (const name of ["scores", "pulls"]) {
        const panel = stage.querySelector(`[data-panel=${name}]`);
        const texts = [...panel.querySelectorAll("text.value")].filter((text) => text.textContent);
        const em = parseFloat(getComputedStyle(texts[0]).fontSize);
        const boxes = texts.map((text) => {
            const [{ x, width }, y] = [text.getBBox(), Number(text.getAttribute("y"))];
            return { left: x, right: x + width, top: y - 0.7 * em, bottom: y };
        });
        const level = Number(panel.querySelector(".threshold")?.getAttribute("y1"));
        const ticks = panel.querySelector(".target")?.getAttribute("d").split("M").slice(1) ?? [];
        for (const [x, y, width] of [[0, level, 9999], ...ticks.map((tick) => tick.split(/[,h]/))])
            boxes.push({ left: +x, right: +x + +width, top: y - 1, bottom: +y + 1 });
        texts.forEach((text, at) => {
            const own = boxes[at];
            const touches = (box) => box !== own && box.left < own.right && own.left < box.right
                && box.top < own.bottom && own.top < box.bottom;
            if (boxes.some(touches)) found.touched.push(text.textContent);
        });
        found[name] = texts.map((text) => Number(text.dataset.arm));
    }
    return found;
})"""


@pytest.mark.parametrize(
    ("name", "rival"), [("grid", "imed"), pytest.param("paper", "osub", marks=pytest.mark.extended)]
)
def test_candidates_have_their_numbers_and_nothing_touches_one(page, server, name, rival):
    run, steps = trace(preset(name), horizon=3000), list(range(30, 3000, 59))
    stage = visit(page, server, problem=run.problem, horizon=3000, controls={"rival": rival})
    stage.seek(1234)  # a short run then comes whole
    for step, found in zip(steps, stage.root.evaluate(SURVEY, steps), strict=True):
        assert (found["step"], found["touched"]) == (step, [])
        candidates = set(run.at(step).candidates)
        assert candidates <= set(found["scores"]), step
        assert candidates <= set(found["pulls"]) or set(found["pulls"]) < candidates, step


def test_terms_are_underlined_once_in_prose_and_not_in_present_or_a_file(page, server, tmp_path):
    stage = visit(page, server, horizon=100, step=50)
    page.wait_for_function(f"({UNDERLINED})().length > 2")
    words, places = zip(*page.evaluate(UNDERLINED), strict=True)
    assert len({word.lower().rstrip("s") for word in words}) == len(words) <= 8
    assert not {"arm", "pull"} & set(words)
    assert set(places) == {"sentence", "footnote"}
    meaning = page.locator(".term-meaning")
    page.get_by_test_id("stSidebar").get_by_text("Horizon").hover()
    expect(meaning).to_contain_text("the number of pulls in one run")

    (tmp_path / "run.html").write_bytes(stage.export("HTML"))
    stage.button("Present").click()
    page.wait_for_function(f"document.fullscreenElement && ({UNDERLINED})().length === 0")

    page.goto((tmp_path / "run.html").as_uri())
    Stage(page).panel("regret").locator("h2").hover()
    expect(meaning).to_contain_text("What was lost")
    assert page.evaluate(UNDERLINED) == []


def test_in_a_game_a_digit_pulls_that_arm_and_hides_nothing(page, server):
    course = Course(None, keep=lambda *_: None, recall=lambda _: None)
    page.goto(f"{server}/learn?{write_link(course.open(SetUp(), 'be-the-algorithm')).query}")
    stage = Stage(page)
    page.keyboard.press("1")
    expect(stage.root).to_have_attribute("data-step", "1")
    expect(stage.panel("arms").locator(".node.leader")).to_have_attribute("data-arm", "0")
    expect(stage.panel("arms").locator(".tag.leader")).to_be_visible()
    expect(stage.root.get_by_role("group", name="Panels").get_by_role("button")).to_have_count(0)
