"""The address bar holds the set-up, on every page."""

import random
import re
import time
from dataclasses import replace
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from bandits import Problem, preset, trace
from bandits.files.links import read_link, write_link
from bandits.set_up import SetUp
from tests.browser.drawing import Drawing
from tests.browser.harness import free_port, serve
from tests.browser.watching import COMPILING, Stage, visit
from tests.files.samples import TOWN, read

DRAWN = TOWN.replace(positions=[(0, 0), (1, 1), (0, 2), (2, 1), (3, 0.5)], name="town")
FEW_RUNS = {"runs": "20", "sweep-runs": "4"}
START = SetUp(DRAWN, "osub", {"osub": {"c": 1.0}}, 600, seed=3, run=2, step=40, controls=FEW_RUNS)

_PICTURE = """parts => parts.filter(part => part.checkVisibility()).map(part => JSON.stringify(
    part.data ?? [...part.querySelectorAll("text, p, h2, figcaption, .picture path")].map(
        item => item.textContent || item.getAttribute("d"))
))"""


def picture(page):
    """The numbers of each chart, and the words and numbers of each stage and drawing."""
    parts = "[data-figure][data-drawn], .stage :is([data-panel], .lesson), .preview"
    return page.locator(parts).evaluate_all(_PICTURE)


def expect_same_picture(page, other):
    deadline = time.monotonic() + 90
    while picture(page) != picture(other) and time.monotonic() < deadline:
        page.wait_for_timeout(300)
    assert picture(page) == picture(other)
    assert len("".join(picture(page))) > 100


def expect_in_address(page, **fields):
    for name, value in fields.items():
        expect(page).to_have_url(re.compile(rf"[?&](c\.)?{name.replace('_', '-')}={value}(&|$)"))


def expect_figure(page, key, caption):
    drawn = re.compile(re.escape(caption))
    figure = page.locator(f"[data-figure={key}]")
    expect(figure).to_have_attribute("data-drawn", drawn, timeout=COMPILING)


def on_live(page):
    stage = Stage(page)
    stage.seek(123)
    stage.root.get_by_label("Speed").select_option("slow")
    page.keyboard.press("5")
    page.get_by_role("button", name="Options").click()
    page.get_by_role("combobox", name="Rival").select_option("imed")
    expect(stage.root.locator("[data-value=rival-regret]")).to_be_visible(timeout=COMPILING)
    expect(page.locator("[data-figure][data-drawn]")).to_have_count(3)
    stage.check_against(trace(DRAWN, "osub", 600, 3, 2, settings={"c": 1.0}))
    return {"step": 123}, {"speed": "slow", "hide": "code", "rival": "imed"}


def on_draw(page):
    drawing = Drawing(page)
    drawing.type("Mean", "quay", "0.25")
    drawing.settle()
    drawing.tab("Generate")
    page.get_by_role("radio", name="Ring").click()
    expect(page.locator(".preview")).to_contain_text("c(ν) = 11.81")
    changed = DRAWN.replace(means=[0.25, *DRAWN.means[1:]])
    return {"problem": changed}, {"tab": "generate", "shape": "ring"}


def on_compare(page):
    page.get_by_role("radio", name="Median").click()
    expect_in_address(page, average="median")
    page.get_by_text("Log time", exact=True).click()
    expect_in_address(page, compare_log=1)
    page.get_by_role("spinbutton", name="Runs").fill("25")
    page.keyboard.press("Enter")
    for key in ("regret", "final-regret", "pulls"):
        expect_figure(page, key, "25 runs")
    return {}, {"average": "median", "compare-log": "1", "runs": "25"}


def on_sweep(page):
    page.get_by_role("radio", name="One arm’s mean").click()
    page.get_by_role("combobox", name="Arm", exact=True).click()
    page.get_by_role("option", name="bridge").click()
    expect_in_address(page, vary_arm=2)
    expect(page.locator("[data-figure=sweep-mean]")).to_contain_text("bridge", timeout=COMPILING)
    expect(page.locator("[data-work=done]")).to_be_visible(timeout=COMPILING)
    expect_figure(page, "sweep-mean", "4 runs")
    return {}, {"vary": "mean", "vary-arm": "2"}


def on_theory(page):
    page.get_by_role("radio", name="The proof on one run").click()
    page.get_by_role("slider", name="Accuracy").press("ArrowRight")
    expect_in_address(page, epsilon=51)
    expect(page.locator("[data-figure][data-drawn]")).to_have_count(5)
    return {}, {"section": "proof", "epsilon": "51"}


def check_reload_and_elsewhere(page, prefixed_server):
    """The link on another server, under a path, and a reload, change nothing."""
    link = urlsplit(page.url)
    fresh = page.context.new_page()
    fresh.goto(f"{prefixed_server}{link.path}?{link.query}")
    expect_same_picture(page, fresh)
    page.reload()
    expect_same_picture(page, fresh)
    assert page.url == link.geturl()
    assert fresh.url == f"{prefixed_server}{link.path}?{link.query}"
    fresh.close()


PAGES = {
    "draw": on_draw,
    "": on_live,
    "compare": on_compare,
    "sweep": on_sweep,
    "theory": on_theory,
}


@pytest.mark.extended
@pytest.mark.parametrize("name", PAGES, ids=lambda name: name or "live")
def test_a_pages_link_gives_the_same_picture_anywhere(page, server, prefixed_server, name):
    page.goto(f"{server}/{name}?{write_link(START).query}")
    changes, controls = PAGES[name](page)
    wanted = replace(START, **changes, controls=FEW_RUNS | controls)
    expect(page).to_have_url(f"{server}/{name}?{write_link(wanted).query}")
    check_reload_and_elsewhere(page, prefixed_server)


@pytest.mark.extended
def test_a_lessons_link_holds_the_card_the_picks_and_ones_own_set_up(page, server, prefixed_server):
    page.goto(f"{server}/learn?{write_link(START).query}")
    stage = Stage(page)
    for step, arm in enumerate(("€6", "€2"), start=1):
        stage.root.get_by_role("button", name=arm).click()
        stage.expect_step(step)
    stage.button("Next").click()
    expect(stage.root.locator(".lesson .hint")).to_contain_text("2 of")
    expect_in_address(page, lesson="set-a-price", card=2, picks="2,0")
    check_reload_and_elsewhere(page, prefixed_server)
    page.get_by_role("link", name="Live").click()
    expect(page).to_have_url(f"{server}/?{write_link(START).query}")
    stage.expect_step(40)


@pytest.mark.extended
def test_the_set_up_and_the_path_stay_through_page_switches_and_back(page, prefixed_server):
    server, query = prefixed_server, write_link(START).query
    page.goto(f"{server}/?{query}")
    for name in ("Draw", "Theory"):
        page.get_by_role("link", name=name, exact=True).click()
        expect(page).to_have_url(f"{server}/{name.lower()}?{query}")
    page.get_by_role("spinbutton", name="Seed").fill("9")
    page.keyboard.press("Enter")
    expect_in_address(page, seed=9)
    page.go_back()
    expect(page.locator(".editor")).to_be_visible()
    expect(page).to_have_url(f"{server}/draw?{write_link(replace(START, seed=9, run=0)).query}")


@pytest.mark.extended
def test_share_copies_the_path_and_the_paused_step(page, prefixed_server):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    stage = visit(page, prefixed_server, problem=DRAWN)
    stage.button("Play").click()
    stage.expect_to_pass(1)
    stage.button("Pause").click()
    page.get_by_role("button", name="Share").click()
    expect(page.get_by_role("button", name="Copied")).to_be_visible()
    expect_in_address(page, step=stage.step)
    link = page.evaluate("navigator.clipboard.readText()")
    assert link.startswith(f"{prefixed_server}/?")
    assert read_link(link) == SetUp(DRAWN, step=stage.step)


def test_a_bad_link_opens_the_default_with_a_message(page, server):
    page.goto(f"{server}/draw?v=1&problem=**x**")
    expect(page.get_by_text("Unknown preset “**x**”")).to_be_visible()
    assert Drawing(page).means() == preset("paper").means.tolist()
    expect(page).to_have_url(f"{server}/draw?{write_link(SetUp()).query}")


@pytest.mark.extended
def test_a_problem_too_large_for_a_link_is_offered_as_a_file_and_survives_a_reload(page, server):
    rng = random.Random(0)
    problem = Problem(sorted(rng.random() for _ in range(1200)))
    drawing = Drawing(page, server)
    drawing.tab("Open and save")
    page.get_by_label("Paste or type").fill(str(problem.means.tolist()))
    page.get_by_role("button", name="Use this problem").click()
    expect(drawing.root).to_have_attribute("data-arms", "1200")
    page.get_by_role("spinbutton", name="Seed").fill("9")
    page.keyboard.press("Enter")
    expect(page).to_have_url(re.compile(r"large=\w+&seed=9"))
    page.wait_for_function("sessionStorage['unimodal-bandits-kept']?.includes('large')")

    page.reload()
    expect(drawing.root).to_have_attribute("data-arms", "1200")
    page.get_by_role("button", name="Share").click()
    expect(page.get_by_text("too large for a link")).to_be_visible()
    with page.expect_download() as download:
        page.get_by_role("button", name="Download the problem").click()
    assert read(download.value.path().read_bytes()).problem == problem

    colleague = page.context.new_page()
    colleague.goto(page.url)
    expect(colleague.get_by_text("Ask the sender for the file")).to_be_visible()
    expect(colleague.get_by_role("spinbutton", name="Seed")).to_have_value("9")


@pytest.mark.extended
def test_a_tab_keeps_its_set_up_when_the_server_restarts(browser, tmp_path):
    page, port = browser.new_page(), free_port()  # a lost connection is a console error
    with serve(tmp_path / "log", port=port) as server:
        drawing = Drawing(page, server)
        drawing.type("Mean", "5", "0.5")
        expect_in_address(page, means="5:0.5")
        page.get_by_role("link", name="Live").click()
        stage = Stage(page)
        stage.button("Play").click()
        stage.expect_to_pass(3)
        first = page.evaluate("banditsTab.visit")
    with serve(tmp_path / "log", port=port):
        page.wait_for_function("first => banditsTab.visit !== first", arg=first, timeout=90_000)
        page.wait_for_function("banditsTab.bar.query.includes('step=')")
        stage.expect_mean(4, "0.500")
        assert stage.step > 3
        expect_in_address(page, means="5:0.5")
        page.close()


@pytest.mark.charts(False)
def test_a_lessons_link_with_no_page_opens_the_lesson(page, server):
    page.goto(f"{server}/?v=1&problem=paper&c.lesson=the-index&c.card=2")
    expect(page).to_have_url(re.compile(r"/learn\?.*c\.card=2&c\.lesson=the-index"))
