"""Means that change in mid-run, and a window, checked against `trace`."""

import re

import pytest
from playwright.sync_api import expect

from bandits import preset, trace, windowed
from tests.browser.watching import COMPILING, Stage, number, visit

pytestmark = pytest.mark.charts(False)

PAPER = preset("paper")
SLOPE = (0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1)


def means_on(stage):
    return [number(text) for text in stage.values("mean").values()]


def test_a_change_leaves_the_past_is_marked_and_can_be_removed(page, server):
    stage, plain = visit(page, server, horizon=2000), trace(PAPER, horizon=2000)
    expect(stage.button("Change the means from here")).to_be_disabled()
    stage.seek(500)
    stage.button("Change the means from here").click()
    expect(stage.button("t = 500")).to_be_visible()
    stage.seek(900)
    page.get_by_role("slider", name="Mean of arm 6").fill("0.6")
    expect(page).to_have_url(re.compile(r"change\.500=[^&]*0\.6"))
    box = stage.node_box(3)
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] - 10)
    expect(stage.root.locator("text[data-value=mean][data-arm='3']")).not_to_have_text("0.200")
    later = means_on(stage)
    changed = trace(PAPER, horizon=2000, changes={500: later})
    stage.check_against(changed)
    page.mouse.up()
    expect(page).to_have_url(re.compile(rf"change\.500=[^&]*{later[3]}"))
    expect(stage.root.locator(".marks i, path.mark")).to_have_count(2)
    expect(stage.panel("regret")).to_contain_text("its line ends at the first change")
    line, mark = (stage.root.locator(part).first.get_attribute("d") for part in (".bound", ".mark"))
    assert line.rpartition("L")[2].split(",")[0] == mark[1:].split()[0]

    stage.seek(499)
    stage.check_against(plain)
    expect(page.get_by_role("slider", name="Mean of arm 6")).to_have_value("0.2")

    stage.seek(1200)
    stage.button("Move the peak").click()
    expect(stage.button("t = 1,200")).to_be_visible()
    assert abs(means_on(stage).index(max(means_on(stage))) - 5) > 1
    for step in ("500", "1,200"):
        stage.button(f"Remove the change at t = {step}").click()
    expect(page).not_to_have_url(re.compile("change"))
    expect(stage.root.locator(".marks i, path.mark")).to_have_count(0)
    stage.expect_step(1200)
    stage.check_against(plain)


def test_a_window_shows_what_it_remembers_on_live_and_in_a_file(page, server, tmp_path):
    world = {"horizon": 1500, "changes": {600: SLOPE}}
    run = trace(PAPER, windowed("imed-ub", 100), **world)
    controls = {"rival": "imed", "band": "1"}
    stage = visit(page, server, windows={"imed-ub": 100}, step=900, controls=controls, **world)
    done = re.compile("of 200 runs(?! so)")
    expect(stage.panel("regret")).to_contain_text(done, timeout=COMPILING)
    (tmp_path / "run.html").write_bytes(stage.export("HTML"))
    for address in (None, (tmp_path / "run.html").as_uri()):
        if address:
            page.goto(address)
            stage = Stage(page)
        stage.check_against(run)
        state = run.at(900)
        assert len(stage.values("remembered")) == 9 and state.remembered.sum() < 120
        expect(stage.sentence).to_contain_text(f"from {state.remembered[state.leader]} remembered")
        stage.node(state.leader).hover()
        expect(stage.root.locator(".working")).to_contain_text(
            f"{state.remembered[state.leader]} ×"
        )
    expect(stage.button("Move the peak")).to_be_hidden()
    stage.button("t = 600").click()
    stage.expect_step(600)
    stage.button("Hide truth").click()
    expect(stage.root.locator(".marks i, .change")).to_have_count(0)


class Tilting:
    def __init__(self, problem, rng):
        self.means, self.rng = problem.means.copy(), rng

    def pull(self, arm):
        reward = float(self.rng.random() < self.means[arm])
        self.means[0] += 0.004
        return reward


def test_a_notebook_shows_the_moving_means_of_a_users_environment(page):
    run = trace(PAPER, horizon=200, environment=Tilting)
    page.set_content(run._repr_html_())
    stage = Stage(page, page.frame_locator("iframe"))
    for step, mean in ((10, "0.090"), (200, "0.846")):
        stage.seek(step)
        stage.expect_mean(0, mean)
        stage.check_against(run)
    star, arm = stage.root.locator(".best").bounding_box(), stage.node(0).bounding_box()
    assert abs(star["x"] - arm["x"]) < 30
    expect(stage.panel("regret")).to_contain_text("there is no bound")
    expect(stage.root.locator("path.bound")).to_have_count(0)
