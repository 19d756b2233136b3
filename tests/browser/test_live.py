"""Live, checked against `trace`."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

from bandits import Problem, generate, preset, simulate, trace
from bandits.algorithms import ALGORITHMS
from tests.browser.watching import COMPILING, Stage, rounds_to, visit

pytestmark = pytest.mark.charts(False)

PAPER = preset("paper")
RUN = trace(PAPER, horizon=10_000)


def with_mean(problem, arm, mean):
    return problem.replace(means=[mean if a == arm else m for a, m in enumerate(problem.means)])


@pytest.mark.charts(True)
def test_the_first_page(page, server):
    """These checks share one load, which is most of their cost."""
    page.goto(server)
    stage = Stage(page)
    check_that_everything_is_in_view(page, stage)
    check_that_buttons_and_keys_move_through_the_run(page, stage)
    check_that_pointing_lights_an_arm_everywhere_and_works_out_its_index(stage)
    check_that_keys_are_left_alone_while_typing(page, stage)
    check_that_slow_motion_unfolds_a_pull_phase_by_phase(page, stage)
    check_that_a_step_does_not_wait_for_the_server(page, stage)


def check_that_everything_is_in_view(page, stage):
    stage.expect_step(0)
    for name in ("arms", "scores", "pulls", "regret", "code"):
        expect(stage.panel(name)).to_be_in_viewport(ratio=1)
    for name in ("Play", "Step forward", "Step back", "Restart"):
        expect(stage.button(name)).to_be_in_viewport(ratio=1)
    expect(page.get_by_role("slider", name="Mean of arm 9")).to_be_in_viewport(ratio=1)
    expect(stage.panel("regret")).to_contain_text("c(ν) = 14.28")
    expect(page.locator("[data-figure][data-drawn]")).to_have_count(3)


def check_that_buttons_and_keys_move_through_the_run(page, stage):
    stage.button("Play").click()
    stage.expect_to_pass(2)
    stage.button("Pause").click()
    stage.check_against(RUN)
    stage.seek(12)
    expect(stage.sentence).to_contain_text("tie for the lowest index, 1.10,")
    stage.seek(500)
    for key, step in (("ArrowRight", 501), ("ArrowLeft", 500), ("End", 10_000), ("Home", 0)):
        page.keyboard.press(key)
        stage.expect_step(step)
        stage.check_against(RUN)
    stage.seek(500)
    stage.button("Next exploration").click()
    stage.expect_step(next(t for t in range(501, 10_000) if RUN.arms[t] != RUN.leaders[t]))
    stage.seek(20)
    stage.button("Next leader").click()
    stage.expect_step(next(t for t in range(21, 10_000) if RUN.leaders[t] != RUN.leaders[t - 1]))
    stage.button("Restart").click()
    stage.expect_step(0)
    for _ in range(8):
        page.keyboard.press("+")
    page.keyboard.press("Space")
    stage.expect_step(10_000)
    expect(stage.button("Play")).to_be_visible()


def check_that_keys_are_left_alone_while_typing(page, stage):
    stage.seek(40)
    page.get_by_role("spinbutton", name="Seed").click()
    for key in ("ArrowLeft", "Space", "Home"):
        page.keyboard.press(key)
    expect(stage.button("Play")).to_be_visible()
    assert stage.step == 40


def check_that_a_step_does_not_wait_for_the_server(page, stage):
    stage.seek(5000)
    page.route("**/_stage/**", lambda route: None)
    page.evaluate("WebSocket.prototype.send = () => {}")
    for step in range(5001, 5011):
        stage.button("Step forward").click()
        assert stage.step == step
    stage.check_against(RUN)


def check_that_slow_motion_unfolds_a_pull_phase_by_phase(page, stage):
    stage.seek(100)
    stage.root.get_by_label("Speed").select_option("slow")
    stage.root.evaluate("""stage => new MutationObserver(() => (window.seen ??= []).push(
        `${stage.dataset.phase}: ${stage.querySelector("[aria-current]").textContent}`,
    )).observe(stage, { attributeFilter: ["data-phase"] })""")
    stage.button("Play").click()
    page.wait_for_function("window.seen?.length >= 4")
    lines = dict(ALGORITHMS["imed-ub"].story.pseudocode)
    phases = ("reward", "leader", "scores", "choice")
    assert page.evaluate("seen")[:4] == [f"{phase}: {lines[phase]}" for phase in phases]


def check_that_pointing_lights_an_arm_everywhere_and_works_out_its_index(stage):
    stage.seek(800)
    stage.node(3).hover()
    state = RUN.at(800)
    working = stage.root.locator(".tooltip .working")
    expect(working).to_contain_text(f"{state.pulls[3]} × KL({state.means[3]:.4f}, ")
    assert rounds_to(working.text_content().rpartition("= ")[2], state.indices[3])
    expect(stage.root.locator(".highlight:not([width='0'])")).to_have_count(3)


@pytest.mark.extended
def test_a_slider_keeps_the_step_and_the_luck_through_a_page_switch(page, server):
    stage = visit(page, server)
    stage.seek(700)
    page.get_by_role("slider", name="Mean of arm 5").fill("0.4")
    expect(page).to_have_url(re.compile(r"0\.4"))
    changed = trace(with_mean(PAPER, 4, 0.4), horizon=10_000)
    stage.expect_mean(4, "0.400")
    stage.expect_step(700)
    stage.check_against(changed)
    stage.button("Step forward").click()
    page.get_by_role("link", name="Draw").click()
    expect(page.locator(".editor")).to_be_visible()
    page.get_by_role("link", name="Live").click()
    stage.expect_step(701)
    stage.check_against(changed)


@pytest.mark.parametrize("name", ["paper", pytest.param("grid", marks=pytest.mark.extended)])
def test_the_picture_follows_a_dragged_mean(page, server, name):
    problem = preset(name)
    stage = visit(page, server, problem=problem, step=300)
    before = stage.values("mean")[3]
    box = stage.node_box(3)
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x, y - 15)
    expect(stage.root.locator("text[data-value=mean][data-arm='3']")).not_to_have_text(before)
    mean = float(stage.values("mean")[3])
    assert mean > problem.means[3]
    stage.check_against(trace(with_mean(problem, 3, mean), horizon=1000))
    page.mouse.up()
    expect(page).to_have_url(re.compile(f"means=4:{mean}"))
    assert stage.step == 300


@pytest.mark.extended
def test_payoffs_and_chances_make_the_hill_and_a_drag_moves_a_chance(page, server):
    prices = preset("prices")
    run = trace(prices, "imed", horizon=10_000)
    stage = visit(page, server, problem=prices, algorithm="imed", step=2000)
    stage.check_against(run)
    assert list(stage.values("payoff").values()) == [f"€{price}" for price in range(2, 16, 2)]
    assert [float(text) for text in stage.values("chance").values()] == prices.chances.tolist()
    expect(stage.sentence).to_contain_text(f"with estimate €{run.at(2000).means.max():.2f}")
    expect(stage.sentence).to_contain_text("Arm €2 is not tried: it pays at most €2")
    stage.node(3).hover()
    expect(stage.root.locator(".tooltip")).to_contain_text("pays €8 with chance 0.4 · mean €3.20")
    box = stage.node_box(3)
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] - 5)
    expect(stage.root.locator("[data-value=chance][data-arm='3']")).not_to_have_text("0.40")
    chance = float(stage.values("chance")[3])
    assert 0.4 < chance == round(chance, 2)
    stage.expect_mean(3, f"{8 * chance:.2f}")
    page.mouse.up()
    expect(page.get_by_role("slider", name="€8")).to_have_value(str(chance))


def test_with_the_truth_hidden_nothing_gives_it_away(page, server):
    """Two problems that have paid the same rewards must look the same."""
    pictures = []
    for means in ([0.001, 0.002, 0.999], [0.003, 0.001, 0.998]):
        assert trace(Problem(means), horizon=20).rewards.tolist() == [0, 0] + [1] * 18
        stage = visit(page, server, problem=Problem(means), horizon=20, step=10)
        stage.button("Hide truth").click()
        expect(page.get_by_text("Hidden with the truth.")).to_be_visible()
        expect(stage.button("Show truth")).to_be_visible()
        expect(page.get_by_role("slider", name="Mean of")).to_have_count(0)
        pictures.append([stage.panel(name).inner_html() for name in ("arms", "pulls", "regret")])
    assert pictures[0] == pictures[1]
    assert "c(ν)" not in stage.root.text_content()


@pytest.mark.extended
def test_each_algorithm_plays_with_its_own_scores_and_words(page, server):
    stage = visit(page, server, horizon=400, step=150)
    for algorithm, definition in ALGORITHMS.items():
        run, story = trace(PAPER, algorithm, horizon=400), definition.story
        page.get_by_role("combobox", name="Algorithm").select_option(algorithm)
        expect(stage.panel("code").locator("h2")).to_have_text(run.label, timeout=COMPILING)
        expect(stage.panel("scores").locator("h2")).to_have_text(story.score_name)
        lines = [line for _, line in story.pseudocode]
        expect(stage.panel("code").locator("li")).to_have_text(lines)
        stage.seek(150)
        for step in range(150, 156):
            stage.expect_step(step)
            stage.check_against(run)
            expect(stage.sentence).not_to_contain_text(re.compile("undefined|NaN|[{–]"))
            page.keyboard.press("ArrowRight")


def test_a_rival_a_band_and_the_empirical_bounds_are_options(page, server):
    stage = visit(page, server, horizon=1000, step=1000)
    expect(stage.root.locator(".band, .curve.rival, .bounds tr")).to_have_count(0)
    page.get_by_role("button", name="Options").click()
    expect(page.get_by_role("dialog", name="Options")).to_be_focused()
    expect(page.get_by_role("dialog", name="Options").locator("input, select")).to_have_count(3)
    for _ in range(2):  # the second time after the focus has been away
        page.get_by_role("dialog", name="Options").focus()
        for _ in range(3):  # the band, its help, the rival
            page.keyboard.press("Tab")
        expect(page.get_by_role("combobox", name="Rival")).to_be_focused()
        page.get_by_role("button", name="Options").focus()
    page.get_by_text("Band of 200 runs").click()
    expect(stage.panel("regret")).to_contain_text(
        re.compile("of 200 runs(?! so)"), timeout=COMPILING
    )
    median = np.median(simulate(PAPER, horizon=1000, runs=200).regret[:, -1])
    key = stage.panel("regret").get_by_text("their median").text_content()
    assert rounds_to(key.rpartition(" ")[2], median)
    expect(stage.panel("regret")).to_contain_text("c(ν) log t: 98.7")
    page.get_by_text("three empirical bounds").click()
    expect(stage.root.locator(".bounds tr")).to_have_count(3)
    plot, note = (stage.panel("regret").locator(part).bounding_box() for part in (".axis", "p"))
    assert plot["y"] < note["y"]
    page.get_by_role("combobox", name="Rival").select_option("osub")
    label = stage.root.locator("[data-value=rival-regret]")
    expect(label).to_contain_text("OSUB", timeout=COMPILING)
    expected = simulate(PAPER, "osub", horizon=1000, runs=1).regret[0, -1]
    assert rounds_to(label.text_content().rpartition(" ")[2], expected)
    page.get_by_role("dialog", name="Options").focus()
    page.keyboard.press("Escape")
    expect(page.get_by_role("button", name="Options")).to_be_focused()


@pytest.mark.charts(True)
def test_predict_hides_the_choice_until_the_class_has_picked(page, server):
    stage = visit(page, server, step=300)
    stage.button("Predict").click()
    expect(stage.sentence).to_contain_text("Which arm is next?")
    expect(stage.root.locator("svg :is(.node, .bar, .name).next, .exploited")).to_have_count(0)
    expect(page.locator("[data-figure]")).to_have_count(0)
    assert stage.values("score") == {}
    stage.node(RUN.arms[300]).click()
    expect(stage.sentence).to_contain_text("✓ Right")
    expect(stage.root.locator(".score")).to_have_text("Score: 1 of 1 right")
    stage.node(RUN.arms[300]).hover(position={"x": 12, "y": 12})
    expect(stage.root.locator(".tooltip")).to_be_hidden()
    stage.check_against(RUN)
    page.keyboard.press("ArrowRight")
    stage.node((RUN.arms[301] + 3) % 9).click()
    expect(stage.root.locator(".score")).to_have_text("Score: 1 of 2 right")
    page.keyboard.press("ArrowLeft")
    stage.node(RUN.arms[300]).click()
    expect(stage.sentence).to_contain_text("✓ Right (not counted again)")
    page.get_by_role("button", name="New luck").click()
    expect(stage.sentence).to_contain_text("Which arm is next?")
    expect(stage.root.locator(".score")).to_have_text("Score: 1 of 2 right")


def test_present_fills_the_screen_steps_by_clicker_and_keeps_hidden_panels(page, server):
    stage = visit(page, server, step=50)
    page.keyboard.press("f")
    expect(page.locator(".stage:fullscreen")).to_be_visible()
    page.keyboard.press("PageDown")
    stage.expect_step(51)
    page.keyboard.press("PageUp")
    stage.expect_step(50)
    page.keyboard.press("4")
    expect(stage.panel("regret")).to_be_hidden()
    expect(page).to_have_url(re.compile("c.hide=regret"))
    page.reload()
    stage.expect_step(50)
    expect(stage.panel("regret")).to_be_hidden()
    expect(stage.panel("pulls")).to_be_visible()
    page.keyboard.press("5")
    expect(stage.button("Move the peak")).to_be_in_viewport(ratio=1)
    stage.button("Show Regret").click()
    expect(stage.panel("regret")).to_be_visible()
    expect(stage.root.get_by_role("group", name="Panels").get_by_role("button")).to_have_count(1)


@pytest.mark.extended
def test_any_step_of_a_million_on_a_hundred_arms_is_reached_with_little_sent(page, server):
    problem = generate("grid", 100)
    sizes = []
    page.on("response", lambda answer: sizes.append(int(answer.headers.get("content-length", 0))))
    stage = visit(page, server, problem=problem, horizon=10**6)
    sizes.clear()
    stage.seek(876_543)
    page.keyboard.press("ArrowLeft")
    stage.expect_step(876_542)
    stage.check_against(trace(problem, horizon=10**6))
    assert sum(sizes) < 20e6  # the table of steps × arms would take 800 MB a column


@pytest.mark.extended
def test_thousands_of_arms_show_an_overview_and_the_leaders_neighbourhood(page, server):
    problem = generate("grid", 2025)
    run = trace(problem, horizon=10_000)
    stage = visit(page, server, problem=problem, step=9000)
    expect(stage.root.locator(".dots").first).to_be_attached()
    assert set(run.at(9000).candidates) <= set(stage.values("pulls"))
    stage.check_against(run)


@pytest.mark.extended
def test_a_problem_that_is_not_unimodal_runs_with_a_warning_and_no_bound(page, server):
    stage = visit(page, server, problem=preset("trap"), step=2000)
    expect(stage.panel("regret")).to_contain_text("Arm 3 is a false peak")
    expect(stage.root.locator("path.bound")).to_have_count(0)
    stage.check_against(trace(preset("trap"), horizon=2000))


@pytest.mark.extended
def test_a_family_that_cannot_hold_the_means_names_the_arm_and_offers_a_way_out(page, server):
    stage = visit(page, server, problem=Problem([1, 5, 2], family="poisson"), horizon=100)
    page.get_by_role("combobox", name="Rewards").click()
    page.get_by_role("option", name="Bernoulli").click()
    expect(page.get_by_text("Arm “2” has mean 5")).to_be_visible()
    page.get_by_role("button", name="Rescale the means to fit").click()
    stage.expect_mean(1, "0.900")
    assert np.argsort([float(mean) for mean in stage.values("mean").values()]).tolist() == [0, 2, 1]


@pytest.mark.extended
def test_the_line_about_the_bound_leads_to_theory(page, server):
    visit(page, server).button("Why?").click()
    expect(page).to_have_url(re.compile(r"/theory\?.*c\.section=limit"))
