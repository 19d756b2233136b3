"""Type an index, or bring a class, and watch it run."""

import re

import pytest
from playwright.sync_api import expect

from bandits import formula, preset, trace
from bandits.algorithms.policy_file import VARIABLE
from bandits.files.links import read_link, write_link
from bandits.set_up import FormulaSpec, SetUp
from tests.browser.harness import serve
from tests.browser.watching import COMPILING, Stage, visit

WEIGHTED = "N * kl(estimate, best) + w * log(N)"
PAPER = preset("paper")


def enter(field, text):
    field.fill(text)
    field.press("Enter")


def expect_field(page, text):
    expect(page).to_have_url(re.compile(rf"[?&]{re.escape(text)}(&|$)"))


def expect_run(stage, run):
    """The stage comes to show this run's pulls, and then every number of it."""
    for arm, pulls in enumerate(run.at(stage.step).pulls):
        shown = stage.root.locator(f"text[data-value=pulls][data-arm='{arm}']")
        expect(shown).to_have_text(str(pulls), timeout=COMPILING)
    stage.check_against(run)


def weighted_run(w, **choices):
    return trace(PAPER, formula(WEIGHTED, w=w, **choices), 400)


@pytest.mark.charts(False)
def test_the_index_is_edited_mended_and_tuned_with_the_stage_in_view(page, server):
    stage = visit(page, server, horizon=400, step=300)
    page.get_by_role("button", name="Edit the index").click()
    editor = page.locator("[data-formula=f1]")
    field = editor.get_by_role("textbox", name="Formula", exact=True)
    expect(field).to_be_focused()
    expect_run(stage, trace(PAPER, "imed-ub", 400))

    enter(field, "N * kl(estimate, best) + log(T)")
    expect(editor.locator("mark")).to_have_text("T")
    expect(editor.get_by_role("status")).to_contain_text("horizon")
    expect_run(stage, trace(PAPER, "imed-ub", 400))

    field.fill("N * kl(estimate, best) + w * ")
    editor.get_by_role("button", name="log()").click()
    editor.get_by_role("button", name="N", exact=True).click()
    expect(field).to_have_value(WEIGHTED)
    expect(editor.get_by_role("status")).to_have_text("Enter runs it, with a slider for w.")
    expect(editor.locator("math")).to_contain_text("w")
    field.press("Enter")
    slider = editor.get_by_role("slider", name="w")
    expect(slider).to_have_value("1")
    expect(stage.root).to_be_in_viewport(ratio=1)

    box = slider.bounding_box()
    page.mouse.move(box["x"] + 0.27 * box["width"], box["y"] + box["height"] / 2)
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] + 5, box["y"], steps=4)
    expect_run(stage, weighted_run(4))  # before it is let go
    page.mouse.up()
    expect_field(page, "s.f1.w=4.0")

    enter(editor.get_by_label("Highest w"), "2")
    expect_field(page, "c.range.f1.w=0:2")
    editor.get_by_label("Among which arms").select_option("all")
    enter(editor.get_by_label("Name of the formula"), "Bold")
    expect_field(page, "f1.name=Bold")
    assert read_link(page.url).formulas == {"f1": FormulaSpec(WEIGHTED, among="all", name="Bold")}
    page.reload()
    stage = Stage(page)
    stage.expect_step(300)
    expect_run(stage, weighted_run(2, among="all"))

    editor.get_by_role("button", name="Edit").click()
    enter(field, "N + 0 * inf")
    expect(editor.get_by_role("status")).to_contain_text("At step 9, the formula has no value")
    expect(editor.locator("mark")).to_have_text("0 * inf")
    enter(field, "sqrt(250 - t)")
    expect(stage.root).to_contain_text("At step 251, the formula has no value")
    expect_run(stage, weighted_run(2, among="all"))
    editor.get_by_role("button", name="Remove").click()
    expect(page).to_have_url(f"{server}/?{write_link(SetUp(horizon=400, step=300)).query}")


@pytest.mark.extended
def test_four_formulas_race_on_compare_and_a_fifth_is_refused(page, server):
    formulas = {f"f{n}": FormulaSpec(f"{n} * N") for n in (1, 2, 3)}
    controls = {"algorithms": "imed-ub,f1,f2,f3", "runs": "3"}
    set_up = SetUp(horizon=200, controls=controls, formulas=formulas)
    page.goto(f"{server}/compare?{write_link(set_up).query}")
    for example in (0, 1):
        page.get_by_role("button", name="Your formula").click()
        page.get_by_role("menuitem").nth(example).click()
        expect(page.locator("[data-formula=f4][data-open]")).to_be_visible()
    expect(page.get_by_text("room for four formulas")).to_be_visible()
    table = page.get_by_role("table")
    expect(table).to_contain_text("Weighted log N", timeout=COMPILING)

    page.get_by_role("button", name="Formula 2", exact=True).click()
    expect_field(page, "c.algorithms=imed-ub,f1,f3,f4")
    expect(page.locator("[data-formula]")).to_have_count(3)
    expect(table).not_to_contain_text("Formula 2")


POLICY = """class Stubborn:
    def __init__(self, n_arms):
        pass

    def select_arm(self):
        return {arm}

    def update(self, arm, reward):
        pass
"""


@pytest.fixture
def policy_server(tmp_path):
    (file := tmp_path / "mine.py").write_text(POLICY.format(arm=2))
    with serve(tmp_path / "log", env={VARIABLE: str(file)}) as address:
        yield address, file
    assert "Traceback" not in (tmp_path / "log").read_text()


@pytest.mark.extended
def test_the_page_follows_a_policy_file_through_a_slip(page, policy_server):
    server, file = policy_server
    stage = visit(page, server, horizon=50, step=20)
    menu = page.get_by_role("combobox", name="Algorithm")
    menu.select_option(label="Stubborn")

    def expect_only(arm):
        pulls = stage.root.locator(f"text[data-value=pulls][data-arm='{arm}']")
        expect(pulls).to_have_text("20", timeout=COMPILING)

    expect_only(2)
    file.write_text(POLICY.format(arm="1 / 0"))
    expect(stage.root).to_contain_text(re.compile(r"line 6.*last run that worked", re.DOTALL))
    expect_only(2)
    file.write_text(POLICY.format(arm="3 +"))
    expect(page.get_by_test_id("stAlert").first).to_contain_text(re.compile(r"mine\.py.*line 6"))
    file.write_text(POLICY.format(arm=4))
    expect_only(4)
    expect(menu).to_have_value("py:Stubborn")
    expect(page.get_by_test_id("stAlert")).to_have_count(0)


@pytest.mark.charts(False)
def test_a_link_to_a_class_that_the_server_lacks_says_so_and_keeps_the_rest(page, server):
    stage = visit(page, server, algorithm="py:Mine", horizon=400, seed=3, step=300)
    expect(page.get_by_text("This server has no class “Mine”")).to_be_visible()
    expect_run(stage, trace(PAPER, "imed-ub", 400, seed=3))
