"""The classes of a policy file on the pages."""

import re

import pytest
from playwright.sync_api import expect

from bandits import load_policies, preset, trace
from bandits.algorithms import policy_file
from tests.browser.harness import serve
from tests.browser.watching import COMPILING, visit

PAPER = preset("paper")
POLICIES = """\
import helper

class Counting:
    def __init__(self, arms):
        self.indices = [0.0] * arms
    def select_arm(self):
        return self.indices.index(max(self.indices))
    def update(self, arm, reward):
        self.indices[arm] += reward - 0.5

class Stubborn:
    def select_arm(self):
        return helper.ARM
    def update(self, arm, reward):
        pass

class Broken(Counting):
    def update(self, arm, reward):
        self.indices[arm] -= 1 / (1 - reward)

class Endless(Counting):
    def select_arm(self):
        while True: pass

two = Counting(2)
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("policies")


@pytest.fixture(scope="module")
def policy_server(folder):
    with serve(folder / "log", env={policy_file.VARIABLE: str(folder / "mine.py")}) as address:
        yield address
    assert "Traceback" not in (folder / "log").read_text()


@pytest.fixture
def file(folder):
    (folder / "helper.py").write_text("ARM = 2")
    (path := folder / "mine.py").write_text(POLICIES)
    return path


def expect_only(stage, arm):
    pulls = stage.root.locator(f"text[data-value=pulls][data-arm='{arm}']")
    expect(pulls).to_have_text("300", timeout=COMPILING)


@pytest.mark.charts(False)
def test_live_draws_classes_and_follows_their_file_through_slips(page, policy_server, file):
    stage = visit(page, policy_server, algorithm="py:Counting", horizon=500)
    expect(stage.sentence).to_contain_text("the class chooses arm 1", timeout=COMPILING)
    stage.seek(300)
    stage.check_against(trace(PAPER, load_policies(file)["Counting"], horizon=500))
    menu, alerts = page.get_by_role("combobox", name="Algorithm"), page.get_by_test_id("stAlert")
    menu.select_option("py:Stubborn")
    expect(stage.panel("scores")).to_contain_text("none to draw")
    expect_only(stage, 2)

    file.write_text(POLICIES.replace("helper.ARM", "1 / 0"))
    expect(stage.root.get_by_role("alert")).to_contain_text(
        re.compile(r"step 0, in mine\.py, line 13.*last run that worked", re.DOTALL)
    )
    for old, new, message in [
        ("helper.ARM", "3 +", r"mine\.py, line 13.*SyntaxError"),
        ("select_arm(self):\n        return h", "selectArm(self):\n        return h", "lacks"),
    ]:
        file.write_text(POLICIES.replace(old, new))
        expect(alerts).to_contain_text(re.compile(message))
        expect(menu).to_have_value("py:Stubborn")
        expect_only(stage, 2)
    file.write_text(POLICIES.replace("Stubborn", "Renamed"))
    expect(alerts).to_contain_text("no class “Stubborn”")
    file.write_text(POLICIES)
    expect(menu).to_have_value("py:Stubborn")
    expect(alerts).to_have_count(0)
    file.with_name("helper.py").write_text("ARM = 4")
    expect_only(stage, 4)


@pytest.mark.extended
@pytest.mark.charts(False)
def test_a_class_that_hangs_on_live_is_stopped_and_then_fixed(page, policy_server, file):
    stage = visit(page, policy_server, horizon=500, step=300)
    page.get_by_role("combobox", name="Algorithm").select_option("py:Endless")
    page.get_by_role("button", name="Stop").click()
    expect(page.get_by_text("This run was stopped.")).to_be_visible()
    file.write_text(POLICIES.replace("while True: pass", "return 4"))
    expect_only(stage, 4)


@pytest.mark.extended
def test_classes_race_fail_in_place_are_doubted_and_can_be_stopped(page, policy_server, file):
    chosen = "c.algorithms=py:Stubborn,py:Broken,py:Endless,py:two&c.runs=3"
    page.goto(f"{policy_server}/compare?v=2&problem=paper&horizon=90&{chosen}")
    alerts = page.get_by_role("alert")
    expect(alerts.filter(has_text="Broken")).to_contain_text("line 19", timeout=COMPILING)
    expect(alerts.filter(has_text="two seems made for 2 arms")).to_be_visible()
    plot = page.locator("[data-figure=regret]")
    expect(plot).to_have_attribute("data-drawn", re.compile("T = 90, 3 runs"))
    regret = plot.evaluate("(plot) => plot.data.find((line) => line.name === 'Stubborn').y")
    assert regret[-1] == pytest.approx(90 * PAPER.gaps[2])
    page.get_by_role("button", name="Stop").click()
    expect(page.locator("[data-work=held]")).to_contain_text("none of Endless")
