"""Learn, in the browser."""

import re

import numpy as np
from playwright.sync_api import expect

from bandits import Problem, preset, trace
from bandits.lessons import lesson_files, load_lesson, tell
from tests.browser.harness import serve
from tests.browser.watching import COMPILING, Stage, visit

LESSONS = {name: load_lesson(path) for name, path in lesson_files().items()}


def test_a_clicker_goes_through_every_card_each_on_its_own_stage(page, server):
    page.goto(f"{server}/learn")
    stage = Stage(page)
    for lesson in LESSONS.values():
        for card in lesson.cards:
            expect(stage.root.locator(".lesson p")).to_have_text(tell(card).text, timeout=COMPILING)
            stage.expect_step(0 if card.by_hand else card.step)
            expect(stage.panel(card.panel)).to_have_attribute("data-spoken-of", "")
            expect(stage.panel(card.panel)).to_be_in_viewport(ratio=1)
            expect(stage.button("Reset the stage")).to_be_hidden()
            if not card.by_hand:
                stage.check_against(
                    trace(card.problem, "imed-ub", card.horizon, card.seed, card.run)
                )
            page.keyboard.press("PageDown")
    expect(stage.button("Next")).to_be_disabled()


def test_pulls_by_hand_meet_the_same_rewards_as_imed_ub(page, server):
    card = LESSONS["be-the-algorithm"].cards[0]
    run = trace(card.problem, horizon=card.horizon, seed=card.seed)
    page.goto(f"{server}/learn")
    stage = Stage(page)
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
    expect(text).to_contain_text(f"after 9 pulls is {own:.2f}")
    expect(text).to_contain_text(f"its regret is {run.regret[8]:.2f}")


def test_controls_stay_live_and_the_card_can_be_set_again(page, server):
    page.goto(f"{server}/learn")
    stage = Stage(page)
    page.get_by_role("button", name="Lessons").click()
    page.get_by_role("menuitem", name="The index").click()
    stage.expect_step(200)
    page.get_by_role("slider", name="Mean of arm 4").fill("0.8")
    stage.expect_mean(3, "0.800")
    stage.button("Reset the stage").click()
    stage.expect_mean(3, "0.600")


def test_a_lesson_costs_nobody_their_own_set_up_even_through_a_reload(page, server):
    own = preset("ring")
    stage = visit(page, server, problem=own, seed=7, step=123)
    page.get_by_role("link", name="Learn").click()
    expect(page).to_have_url(re.compile(r"/learn\?.*c\.lesson="))
    page.reload()
    expect(stage.root.locator(".lesson")).to_be_visible()
    page.get_by_role("link", name="Live").click()
    stage.expect_step(123)
    stage.check_against(trace(own, seed=7))


def test_a_problem_too_large_for_a_lessons_link_survives_a_reload_too(page, server):
    own = Problem(np.random.default_rng(0).random(450))
    stage = visit(page, server, problem=own, step=600)
    page.get_by_role("link", name="Learn").click()
    expect(page).to_have_url(re.compile(r"/learn\?.*c\.own=[0-9a-f]{24}&"))
    page.reload()
    expect(stage.root.locator(".lesson")).to_be_visible()
    page.get_by_role("link", name="Live").click()
    stage.expect_step(600)
    stage.check_against(trace(own))


def test_a_teachers_folder_adds_lessons_and_a_faulty_one_is_named(page, tmp_path, monkeypatch):
    (tmp_path / "mine.toml").write_text(
        'title = "<b>Mine</b>"\n[[card]]\nstep = 9\ntext = "{t} pulls"\nclaims = ["t == 8"]'
    )
    (tmp_path / "faulty.toml").write_text('title = "Faulty"\n[[card]]\ntext = "x"\npanel = "y"')
    monkeypatch.setenv("UNIMODAL_BANDITS_LESSONS", str(tmp_path))
    with serve(tmp_path / "log") as server:
        page.goto(f"{server}/learn")
        stage = Stage(page)
        expect(page.get_by_text("faulty.toml: Card 1: Unknown panel")).to_be_attached()
        page.get_by_role("button", name="Lessons").click()
        page.get_by_role("menuitem", name="7. <b>Mine</b>").click()
        expect(stage.root.locator(".lesson p")).to_have_text("9 pulls ⚠ Not true here: t == 8")
        page.close()
