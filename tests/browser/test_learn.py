"""Learn, in the browser."""

import re
from dataclasses import replace

import numpy as np
import pytest
from playwright.sync_api import expect

from bandits import Problem, preset, trace
from bandits.files.links import write_link
from bandits.lessons import lesson_files, load_lesson, tell
from bandits.lessons.course import Course
from bandits.lessons.facts import Facts
from bandits.set_up import SetUp
from tests.browser.harness import serve
from tests.browser.watching import COMPILING, Stage, number, rounds_to, visit

LESSONS = {name: load_lesson(path) for name, path in lesson_files().items()}

NUMBER = re.compile(r"\d[\d,]*\.?\d+|\d")
SHOWN_TEXT = """(stage) => [...stage.querySelectorAll(":not(.lesson *)")]
    .filter((part) => part.checkVisibility())
    .flatMap((part) => [part.value, ...[...part.childNodes].map((node) => node.data)]).join(" ")"""


def open_lesson(page, server, name, card=0):
    set_up = Course(None, {}.__setitem__, {}.get).open(SetUp(), name, card)
    page.goto(f"{server}/learn?{write_link(set_up).query}")
    return Stage(page)


def side_bar(page):
    return page.get_by_test_id("stSidebar")


def expect_card(stage, card):
    """The card is open on its own stage, and in sight together with its panel."""
    text, panel = stage.root.locator(".lesson p"), "picture" if card.picture else card.panel
    expect(text).to_have_text(tell(card).text, timeout=COMPILING)
    stage.expect_step(0 if card.by_hand else card.step)
    expect(stage.panel(panel)).to_have_attribute("data-spoken-of", "")
    for part in (text, stage.panel(panel), stage.root.locator(".lesson .primary")):
        expect(part).to_be_in_viewport(ratio=0.99)
    expect(stage.button("Reset the stage")).to_be_hidden()


def unseen_numbers(stage, card):
    """Those that the card quotes and the stage does not show, to the fewer digits of the two."""
    text = card.unplayed or card.text
    fields = " ".join(field for field in re.findall(r"\{.*?\}", text) if field != "{arms}")
    quoted = NUMBER.findall(tell(replace(card, text=fields, unplayed="", claims=())).text)
    shown = NUMBER.findall(stage.root.evaluate(SHOWN_TEXT))
    return [
        text
        for text in quoted
        if not any(
            rounds_to(text, number(other)) or ("." in other and rounds_to(other, number(text)))
            for other in shown
        )
    ]


@pytest.mark.charts(False)
@pytest.mark.parametrize(
    ("size", "names"),
    [
        pytest.param((1366, 768), list(LESSONS)[-1:], id="last lesson"),
        pytest.param((1366, 768), list(LESSONS), id="projector", marks=pytest.mark.extended),
        pytest.param((390, 844), list(LESSONS), id="phone", marks=pytest.mark.extended),
    ],
)
def test_a_clicker_turns_each_card_and_all_that_it_quotes_is_on_show(page, server, size, names):
    page.set_viewport_size(dict(zip(("width", "height"), size, strict=True)))
    stage = open_lesson(page, server, names[0])
    for card in (card for name in names for card in LESSONS[name].cards):
        expect_card(stage, card)
        if card.band:
            expect(stage.panel("regret")).to_contain_text(re.compile("200 runs(?! so far)"))
        assert unseen_numbers(stage, card) == [], card.text
        if size[0] > 1000 and not card.picture and card.hide == ("code",):
            stage.check_against(Facts(card, ()).run)
        if size[0] > 1000:
            expect(side_bar(page)).to_have_attribute(
                "data-collapsed", str(not card.side_bar).lower()
            )
        page.keyboard.press("PageDown")
    expect(stage.button("Next")).to_be_disabled()


@pytest.mark.extended
def test_a_phone_on_its_side_shows_a_card_with_its_panel(page, server):
    page.set_viewport_size({"width": 844, "height": 390})
    stage = open_lesson(page, server, "lower-bound")
    for card in LESSONS["lower-bound"].cards[:5]:
        expect_card(stage, card)
        stage.button("Next").click()


@pytest.mark.charts(False)
def test_the_shop_shows_each_customer_and_loses_no_game(new_page, server):
    page = new_page(viewport={"width": 390, "height": 844}, has_touch=True)
    page.goto(f"{server}/learn")
    stage, card = Stage(page), LESSONS["set-a-price"].cards[0]
    run = trace(card.problem, horizon=card.horizon, seed=card.seed)
    game, text = stage.panel("game"), stage.root.locator(".lesson p")
    expect(game).to_be_in_viewport(ratio=0.99)
    for arm, reward in zip(run.arms[:9], run.rewards, strict=False):
        price = game.locator(f"button[data-arm='{arm}']")
        price.tap()
        answer = "I’ll take it!" if reward else "No, thanks."
        expect(game.locator(".leaving")).to_have_text(f"{card.problem.names[arm]}? {answer}")
    box, won = price.bounding_box(), f"€{run.rewards[:9].sum():.0f}"
    assert min(box["width"], box["height"]) > 60
    expect(game.locator(".log .bought")).to_have_count(int((run.rewards[:9] > 0).sum()))
    stage.button("Next").tap()
    expect(text).to_contain_text(f"earned {won} in 9 pulls")
    stage.button("Play again").tap()
    expect(game.locator(".takings")).to_have_text("Earned €0")
    expect(page).not_to_have_url(re.compile("picks"))
    page.reload()
    stage.button("Back to your last game").tap()
    expect(game.locator(".takings")).to_have_text(f"Earned {won}")
    stage.button("Next").tap()
    expect(stage.node(run.at(9).leader)).to_have_class(re.compile("leader"))
    expect(stage.panel("arms").locator(".tag.leader")).to_be_visible()


@pytest.mark.charts(False)
@pytest.mark.extended
def test_pulls_by_hand_meet_the_same_rewards_as_imed_ub(page, server):
    card = LESSONS["be-the-algorithm"].cards[0]
    run = trace(card.problem, horizon=card.horizon, seed=card.seed)
    stage = open_lesson(page, server, "set-a-price")
    page.get_by_role("button", name="Lessons").click()
    page.get_by_role("menuitem", name="2. Be the algorithm").click()
    expect(stage.root.locator(".lesson h2")).to_have_text("Be the algorithm")
    assert stage.values("mean") == {}
    for step, arm in enumerate(run.arms[:8]):
        stage.node(arm).click()
        stage.expect_step(step + 1)
        expect(stage.sentence).to_contain_text(f"Arm {arm + 1} pays {run.rewards[step]:g}")
    stage.node(0).click()
    stage.expect_step(9)
    expect(page).to_have_url(re.compile(r"c\.picks=(\d,){8}0"))
    page.reload()
    stage.button("Next").click()
    stage.button("Next").click()
    own = run.regret[7] + card.problem.gaps[0]
    text = stage.root.locator(".lesson p")
    expect(text).to_contain_text(f"Yours is {own:.2f}")
    expect(text).to_contain_text(f"IMED-UB’s is {run.regret[8]:.2f}")


@pytest.mark.charts(False)
@pytest.mark.extended
def test_controls_stay_live_and_the_card_can_be_set_again(page, server):
    stage = open_lesson(page, server, "the-index")
    stage.expect_step(200)
    page.get_by_test_id("stExpandSidebarButton").click()
    page.get_by_role("slider", name="Mean of arm 4").fill("0.8")
    stage.expect_mean(3, "0.800")
    stage.button("Reset the stage").click()
    stage.expect_mean(3, "0.600")
    stage.button("Back to your changes").click()
    stage.expect_mean(3, "0.800")


@pytest.mark.charts(False)
def test_a_lessons_formula_can_be_tuned_in_present_and_follows_to_compare_and_sweep(page, server):
    stage = open_lesson(page, server, "break-the-index")
    card = LESSONS["break-the-index"].cards[0]
    regret = stage.root.locator("[data-value=own-regret]")
    weight = page.get_by_role("slider", name="w", exact=True)
    expect(weight).to_be_visible()
    stage.button("Present").click()
    expect(stage.root.locator("math")).to_be_in_viewport(ratio=0.99)
    weight.fill("0")
    expect(regret).to_contain_text(re.compile(r": 50\d"))  # nearly every pull costs a gap of 0.05
    stage.button("Reset the stage").click()
    expect(weight).to_have_value("1")
    stage.check_against(trace(card.problem, "imed-ub", card.horizon, card.seed))
    stage.button("Leave").click()
    expect(stage.root.locator("math")).to_have_count(0)
    weight.fill("2")
    expect(page).to_have_url(re.compile(r"s\.f1\.w=2"))
    page.get_by_role("link", name="Compare").click()
    expect(page).to_have_url(re.compile(r"/compare\?.*s\.f1\.w=2.*c\.algorithms=imed-ub,f1"))
    expect(weight).to_have_value("2")
    expect(side_bar(page)).to_have_attribute("data-collapsed", "false")
    page.get_by_role("link", name="Learn").click()
    expect(stage.button("Reset the stage")).to_be_visible()
    page.get_by_role("link", name="Sweep").click()
    expect(page).to_have_url(re.compile(r"/sweep\?.*c\.sweep-algorithms=imed-ub,f1(&|$)"))


@pytest.mark.charts(False)
def test_a_lesson_and_the_visitors_own_set_up_outlast_each_other_and_a_reload(page, server):
    own = preset("ring")
    stage = visit(page, server, problem=own, seed=7, step=123)
    side_bar(page).hover()
    page.get_by_test_id("stSidebarCollapseButton").click()
    page.get_by_test_id("stExpandSidebarButton").click()
    page.get_by_role("link", name="Learn").click()
    expect(side_bar(page)).to_have_attribute("data-collapsed", "true")
    expect(page).to_have_url(re.compile(r"/learn\?.*c\.lesson="))
    page.reload()
    stage.panel("game").locator("button[data-arm='0']").click()
    stage.expect_step(1)
    page.get_by_role("link", name="Live").click()
    stage.expect_step(123)
    stage.check_against(trace(own, seed=7))
    page.reload()
    stage.expect_step(123)
    page.get_by_role("link", name="Learn").click()
    expect(stage.panel("game").locator(".takings")).to_have_text("Earned €2")


@pytest.mark.extended
def test_a_problem_too_large_for_a_lessons_link_survives_a_reload_too(page, server):
    own = Problem(np.random.default_rng(0).random(450))
    stage = visit(page, server, problem=own, step=600)
    page.get_by_role("link", name="Learn").click()
    expect(page).to_have_url(re.compile(r"/learn\?.*c\.own=tab&"))
    page.reload()
    expect(stage.root.locator(".lesson")).to_be_visible()
    page.get_by_role("link", name="Live").click()
    stage.expect_step(600)
    stage.check_against(trace(own))


@pytest.mark.extended
def test_a_teachers_title_stays_text_and_a_faulty_lesson_is_named(page, tmp_path, monkeypatch):
    (tmp_path / "mine.toml").write_text('title = "<b>Mine</b>"\n[[card]]\nstep = 9\ntext = "{t}"')
    (tmp_path / "faulty.toml").write_text('title = "Faulty"\n[[card]]\ntext = "x"\npanel = "y"')
    monkeypatch.setenv("UNIMODAL_BANDITS_LESSONS", str(tmp_path))
    with serve(tmp_path / "log") as server:
        page.goto(f"{server}/learn")
        stage = Stage(page)
        expect(page.get_by_text("faulty.toml: Card 1: Unknown panel")).to_be_attached()
        page.get_by_role("button", name="Lessons").click()
        page.get_by_role("menuitem", name="10. <b>Mine</b>").click()
        expect(stage.root.locator(".lesson p")).to_have_text("9")
        page.close()
