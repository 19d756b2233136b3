"""The Theory page, against what `bandits.theory` gives in Python."""

import csv
import io
import re

import numpy as np
import pypdf
import pytest
from playwright.sync_api import expect

from bandits import Problem, preset, simulate, trace
from bandits.files.links import write_link
from bandits.set_up import FormulaSpec, SetUp
from bandits.theory import Cause, bound_table, look_alike, prove, ratio_table
from bandits.ui.theory.sections import SECTIONS
from tests.browser.test_compare import click_point, expect_large_letters, export, line
from tests.browser.watching import COMPILING, Stage

PAPER = preset("paper")
HORIZON = 2000


def visit(page, server, section, controls=None, **fields):
    controls = {"section": section, "leap-runs": "4"} | (controls or {})
    set_up = SetUp(**{"horizon": HORIZON} | fields, controls=controls)
    page.goto(f"{server}/theory?{write_link(set_up).query}")
    expect(page.locator(".st-key-theory h2").first).to_be_visible(timeout=COMPILING)
    return page.locator(".st-key-theory")


def plot(page, key, caption=""):
    """The plot, once drawn with these words in its caption. It may have several before it."""
    found = page.locator(f"[data-figure={key}]")
    drawn = re.compile(re.escape(caption) + ".*")
    expect(found).to_have_attribute("data-drawn", drawn, timeout=COMPILING)
    return found


def open_section(page, section):
    page.get_by_text(SECTIONS[section], exact=True).click()


def expect_work(page, state):
    expect(page.locator(f"[data-work={state}]")).to_be_visible(timeout=COMPILING)


def cells(page, table, row):
    return page.get_by_role("region", name=table).locator("tbody tr").nth(row).locator("th, td")


def test_the_shares_are_the_papers_and_follow_a_slider(page, server):
    theory = visit(page, server, "constant", horizon=10_000)
    values = theory.get_by_test_id("stMetricValue")
    expect(values).to_have_text(["14.28", "27.92", "49%"])
    first_row = cells(page, "Each neighbour’s share", 0)
    expect(first_row).to_have_text(["Arm 4", "0.05", "0.007002", "1,315", "7.141"])
    notes = plot(page, "shares").locator(".annotation")
    expect(notes).to_have_text(["best arm", "share 7.141", "share 7.141"])

    page.get_by_role("slider", name="Mean of arm 5").fill("0.4")
    # KL(0.2, 0.4) = 0.2 log(1/2) + 0.8 log(4/3)
    expect(first_row).to_have_text(["Arm 4", "0.2", "0.09152", "100.6", "2.185"])
    expect(values.first).to_have_text("4.371")


@pytest.mark.extended
def test_a_click_raises_an_arm_and_the_link_keeps_the_choice(page, server):
    visit(page, server, "constant")
    for arm, key, name in ((5, "raised-neighbour", "neighbour"), (8, "raised-far-arm", "far-arm")):
        dots = plot(page, key).locator(".scatterlayer .trace").last.locator(".point")
        click_point(page, dots.nth(arm))
        raised = plot(page, key, f"arm {arm + 1} raised")
        assert line(raised, "arms") == look_alike(PAPER, arm).means.tolist()
        expect(page).to_have_url(re.compile(rf"c\.{name}={arm}\b"))
    page.reload()
    plot(page, "raised-neighbour", "arm 6 raised")
    expect(plot(page, "raised-far-arm", "arm 9 raised")).to_contain_text("false peak")


@pytest.mark.extended
def test_the_curves_to_a_million_million_are_those_of_simulate(page, server):
    theory = visit(page, server, "limit", seed=3)
    expect_work(page, "done")
    runs = page.get_by_role("spinbutton", name="Runs")
    runs.fill("5")
    runs.press("Enter")
    expect(page).to_have_url(re.compile(r"c\.leap-runs=5\b"))

    ours, blind = (simulate(PAPER, name, 10**12, 5, 3, leap=True) for name in ("imed-ub", "imed"))
    ratio, columns = plot(page, "regret-over-log", "5 runs that leapt"), ratio_table(ours)
    for name, column in (("median", "median"), ("mean", "mean"), ("heuristic", "estimate")):
        assert line(ratio, name) == pytest.approx(columns[column].tolist())
    expect(ratio.locator(".line-labels")).to_contain_text("c(ν) = 14.28")
    expect(theory).to_contain_text(f"of 5 runs is {np.median(ours.regret[:, -1]):.1f}")
    expect(plot(page, "estimate-far-out")).to_contain_text("95.5%")

    growth = plot(page, "pulls-far-out", "10¹², 5 runs that leapt")
    ends = growth.evaluate("(p) => p.data.filter((t) => t.name === 'arm 3').map((t) => t.y.at(-1))")
    assert ends == [np.median(batch.pulls[:, 2]) for batch in (ours, blind)]


@pytest.mark.extended
def test_runs_whose_leaps_stay_short_wait_for_the_word_and_can_be_stopped(page, server):
    theory = visit(page, server, "limit", problem=Problem([0.3, 0.30000001]))
    expect_work(page, "held")
    expect(theory).to_contain_text("tie for the best, or nearly")
    theory.get_by_role("button", name="Run", exact=True).click()
    theory.get_by_role("button", name="Stop").click()
    expect_work(page, "held")


@pytest.mark.extended
def test_epsilon_sorts_the_pulls_as_prove_does_and_the_link_keeps_it(page, server):
    visit(page, server, "proof", seed=1)
    plot(page, "proof-timeline", "ε = 0.0125")
    page.get_by_role("slider", name=re.compile("Accuracy")).press("Home")
    expect(page).to_have_url(re.compile(r"c\.epsilon=1\b"))
    page.reload()

    proof = prove(trace(PAPER, horizon=HORIZON, seed=1), 0.00025)
    ticks = plot(page, "proof-timeline", "ε = 0.00025").evaluate("(p) => p.data.map((t) => t.x)")
    steps = [proof.mistakes.steps[proof.causes == cause].tolist() for cause in Cause]
    assert ticks == [*steps, steps[Cause.WRONG_LEADER]]
    for cause in Cause:
        expect(cells(page, "The proof’s sets", cause).nth(2)).to_have_text(f"{len(steps[cause]):,}")
    table = bound_table(proof)
    labels = plot(page, "proof-bounds", "ε = 0.00025").locator(".annotation").all_text_contents()
    pairs = zip(table["pulls"], table["bound"], strict=True)
    assert sorted(labels) == sorted(f"{pulls:,} ≤ {int(bound):,}" for pulls, bound in pairs)


@pytest.mark.extended
def test_epsilon_keeps_its_place_when_the_problem_changes(page, server):
    visit(page, server, "proof", {"epsilon": "20"}, problem=Problem([0.2, 0.4]))
    plot(page, "proof-timeline", "ε = 0.02")
    page.get_by_role("slider", name="Mean of arm 2").fill("0.6")
    plot(page, "proof-timeline", "ε = 0.04")
    page.get_by_role("slider", name=re.compile("Accuracy")).press("ArrowRight")
    plot(page, "proof-timeline", "ε = 0.042")


@pytest.mark.extended
def test_a_click_opens_that_step_of_imed_ub_on_live(page, server):
    formulas = {"f1": FormulaSpec("N", name="*Mine*")}
    theory = visit(page, server, "proof", algorithm="f1", formulas=formulas)
    expect(theory).to_contain_text("It says nothing of *Mine*, which is on Live")
    proof = prove(trace(PAPER, horizon=HORIZON), 0.0125)
    steps = proof.mistakes.steps[proof.causes == Cause.WRONG_LEADER]
    rows = plot(page, "proof-timeline").locator(".scatterlayer .trace")
    click_point(page, rows.last.locator(".point").last)
    Stage(page).expect_step(steps[-1])
    expect(page).not_to_have_url(re.compile("algorithm=f1"))

    page.get_by_role("link", name="Theory").click()
    cells(page, "The proof’s sets", Cause.WRONG_LEADER).nth(3).get_by_role("button").press("Enter")
    Stage(page).expect_step(steps[0])

    page.get_by_role("link", name="Theory").click()
    page.get_by_role("button", name="Watch them step by step").click()
    stage = Stage(page)
    stage.expect_step(9)
    expect(stage.root.locator(".bounds tr")).to_have_count(3)


@pytest.mark.extended
def test_a_problem_that_is_not_unimodal_is_told_why_and_gets_no_bound(page, server):
    theory = visit(page, server, "constant", problem=preset("trap"))
    expect(theory).to_contain_text("a path of rising means")
    expect(theory).to_contain_text("Arm 3 is a false peak")
    expect(plot(page, "not-unimodal").locator(".annotation")).to_have_text(
        ["false peak", "best arm"]
    )
    expect(page.locator("[data-figure]")).to_have_count(1)

    open_section(page, "limit")
    expect_work(page, "done")
    labels = plot(page, "regret-over-log", "4 runs").locator(".line-labels text")
    assert sorted(labels.all_text_contents()) == ["mean", "median"]

    open_section(page, "proof")
    plot(page, "bound-on-next")
    expect(page.locator("[data-figure]")).to_have_count(4)
    expect(page).to_have_url(re.compile(r"c\.section=proof"))


def test_payoffs_have_their_own_constant_no_leaps_and_the_proofs_first_step(page, server):
    theory = visit(page, server, "constant", problem=preset("prices"))
    expect(theory.get_by_test_id("stMetricValue")).to_have_text(["€85.03", "€178.08", "52%"])
    expect(theory).to_contain_text("Extension")
    plot(page, "raised-far-arm")
    open_section(page, "limit")
    expect(theory).to_contain_text("Runs cannot leap")
    plot(page, "estimate-far-out")
    open_section(page, "proof")
    expect(theory).to_contain_text("does not cover arms with payoffs")
    plot(page, "bound-on-next", "payoffs in €")
    expect(page.locator("[data-figure]")).to_have_count(3)
    expect_large_letters(page, "bound-on-next")
    theory.get_by_role("button", name="See the whole proof").click()
    plot(page, "proof-bounds", "“paper”")


@pytest.mark.extended
def test_names_stay_text_on_the_page_and_in_exports(page, server):
    names = ["=1+1", "<b>x</b>", "$x$", "*a*"]
    theory = visit(page, server, "constant", problem=Problem([0.1, 0.3, 0.6, 0.4], names=names))
    expect(theory).to_contain_text("here arm $x$, an algorithm")
    expect(theory).to_contain_text("in arm *a* alone")
    expect(cells(page, "Each neighbour’s share", 1).first).to_have_text("Arm <b>x</b>")
    expect(plot(page, "shares").locator(".xtick text")).to_have_text(names)

    rows = csv.DictReader(io.StringIO(export(page, "shares", "CSV").decode("utf-8-sig")))
    assert [row["arm"] for row in rows] == ["*a*", "<b>x</b>", "'=1+1"]
    open_section(page, "proof")
    plot(page, "proof-bounds")
    text = pypdf.PdfReader(io.BytesIO(export(page, "proof-bounds", "PDF"))).pages[0].extract_text()
    assert "arm <b>x</b>, neighbour" in text


@pytest.mark.extended
def test_each_section_fits_a_phone_and_a_tablet_and_typesets_its_formulas(page, server):
    parts = "[...document.querySelectorAll('.st-key-theory, .katex-display')]"
    theory = visit(page, server, "constant")
    lasts = {"constant": "raised-far-arm", "limit": "pulls-far-out", "proof": "proof-bounds"}
    for section, last in lasts.items():
        open_section(page, section)
        plot(page, last)
        expect(theory.locator(".katex-display").first).to_be_visible()
        expect(theory.locator(".katex-error")).to_have_count(0)
        for width, height in ((390, 844), (820, 1180)):
            page.set_viewport_size({"width": width, "height": height})
            page.wait_for_function(f"{parts}.every((p) => p.scrollWidth <= p.clientWidth + 2)")
