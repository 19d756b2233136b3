"""Compare and Sweep, and the figures on them."""

import csv
import io
import re

import numpy as np
import pypdf
import pytest
from PIL import Image
from playwright.sync_api import expect
from scipy.stats import ttest_rel

from bandits import Problem, formula, preset, simulate
from bandits.files.links import write_link
from bandits.problem.formatting import amount
from bandits.set_up import FormulaSpec, SetUp
from tests.browser.harness import ROOT
from tests.charts.checks import run_script

PAPER = preset("paper")
COMPILING = 180_000  # milliseconds, for a server that has compiled nothing yet


def visit(page, server, name="compare", controls=None, state="done", **fields):
    few = {"runs": "30", "sweep-runs": "5"}
    set_up = SetUp(**{"horizon": 1000} | fields, controls=few | (controls or {}))
    page.goto(f"{server}/{name}?{write_link(set_up).query}")
    expect(page.locator(f"[data-work={state}]")).to_be_visible(timeout=COMPILING)


def plot(page, key, caption=""):
    """The plot, once it has been drawn with these words in its caption."""
    found = page.locator(f"[data-figure={key}]")
    expect(found).to_have_attribute("data-drawn", re.compile(re.escape(caption) + ".*"))
    return found


def line(found, name):
    return found.evaluate("(plot, name) => plot.data.find((t) => t.name === name).y", name)


def click_point(page, point):
    point.scroll_into_view_if_needed()
    box = point.bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, steps=3)
    expect(page.locator(".hoverlayer > *").first).to_be_attached()
    page.mouse.down()
    page.mouse.up()


def export(page, key, kind):
    figure = page.locator(f"figure[data-key={key}]")
    figure.get_by_role("button", name="Export").click()
    with page.expect_download() as download:
        figure.get_by_role("button", name=kind).click()
    return download.value.path().read_bytes()


def test_a_slider_redraws_simulates_numbers_and_keeps_the_zoom(page, server):
    visit(page, server)
    regret = plot(page, "regret", "1,000, 30 runs")
    box = regret.locator(".nsewdrag").bounding_box()
    page.mouse.move(box["x"] + 60, box["y"] + 40)
    page.mouse.down()
    page.mouse.move(box["x"] + 260, box["y"] + 220, steps=4)
    page.mouse.up()
    expect(page.get_by_role("button", name="Reset zoom")).to_be_visible()
    ranges = "(plot) => [plot.layout.xaxis.range, plot.layout.yaxis.range]"
    zoom = regret.evaluate(ranges)

    page.get_by_role("slider", name="Mean of arm 5").fill("0.4")
    plot(page, "regret", "0.4, 0.2, 0.15, 0.1, 0.05 · T = 1,000, 30 runs")
    raised = PAPER.replace(means=np.where(PAPER.gaps == 0, 0.4, PAPER.means))
    assert line(regret, "OSUB") == simulate(raised, "osub", 1000, 30).regret.mean(axis=0).tolist()
    assert regret.evaluate(ranges) == zoom

    page.get_by_role("button", name="Reset zoom").click()
    expect(page.get_by_role("button", name="Reset zoom")).to_be_hidden()
    assert regret.evaluate(ranges)[0] == [0, 1000]


def test_the_curves_follow_a_drag_with_no_rerun_and_return_if_it_is_undone(page, server):
    visit(page, server, controls={"plot": "best-arm"})
    share = plot(page, "best-arm", "1,000, 30 runs")
    before, address = line(share, "OSUB"), page.url
    slider = page.get_by_role("slider", name="Mean of arm 5")
    drag = "(input, mean) => { input.value = mean; input.dispatchEvent(new Event('input')); }"
    slider.evaluate(drag, 0.45)
    plot(page, "best-arm", "0.45, 0.2, 0.15, 0.1, 0.05 · T = 1,000, 30 runs")
    batch = simulate(PAPER.replace(means=np.where(PAPER.gaps, PAPER.means, 0.45)), "osub", 1000, 30)
    assert line(share, "OSUB")[-1] == pytest.approx(batch.pulls[:, 4].mean() / 1000)
    expect(page.locator(".st-key-compare_details")).to_have_css("opacity", "0.35")
    assert page.url == address

    slider.evaluate(drag, 0.25)
    slider.dispatch_event("pointerup")
    expect(page.locator(".st-key-compare_details")).to_have_css("opacity", "1")
    assert (
        line(plot(page, "best-arm", "0.25, 0.2, 0.15, 0.1, 0.05 · T = 1,000, 30 runs"), "OSUB")
        == before
    )


@pytest.mark.extended
def test_a_formula_races_and_one_that_fails_leaves_the_rest(page, server):
    text = "N * kl(estimate, best) + 2 * log(N)"
    formulas = {"f1": FormulaSpec("0 * inf", name="Odd"), "f2": FormulaSpec(text, name="Mine")}
    visit(page, server, controls={"algorithms": "imed-ub,f1,f2"}, formulas=formulas)
    expect(page.get_by_role("alert").filter(has_text="Odd")).to_contain_text("arm")
    wanted = simulate(PAPER, formula(text), 1000, 30).regret
    assert line(plot(page, "regret", "1,000, 30 runs"), "Mine") == wanted.mean(axis=0).tolist()
    page.get_by_role("button", name=f"Replay run {wanted[:, -1].argmax()} of Mine").click()
    expect(page).to_have_url(re.compile(r"\balgorithm=f2\b"))


@pytest.mark.extended
def test_the_weight_on_log_n_is_swept_in_two_clicks_and_a_point_opens_with_it(page, server):
    visit(page, server, "sweep")
    page.get_by_text("A setting", exact=True).click()
    page.get_by_role("button", name="Try a weight").click()
    figure = plot(page, "sweep-setting", "1,000, 5 runs")
    expect(page.locator("[data-work=done]")).to_be_visible()
    plot(page, "sweep-setting", "w = 0 to 4")
    assert line(figure, "Weighted log N")[3] == line(figure, "IMED-UB")[3]  # at w = 1
    page.get_by_role("button", name="2 ▸: Open on Compare").click()
    plot(page, "regret", "w = 2")
    page.get_by_role("button", name="Back to the sweep").click()
    plot(page, "sweep-setting", "w = 0 to 4")


@pytest.mark.extended
def test_a_setting_changes_the_result_and_is_shown_with_it(page, server):
    visit(page, server)
    page.get_by_role("button", name="Settings").click()
    page.get_by_role("spinbutton", name="OSUB’s c").fill("3")
    page.keyboard.press("Enter")
    regret = plot(page, "regret", "1,000, 30 runs, OSUB c = 3")
    wanted = simulate(PAPER, "osub", 1000, 30, settings={"c": 3}).regret
    assert line(regret, "OSUB") == wanted.mean(axis=0).tolist()
    paired = ttest_rel(wanted[:, -1], simulate(PAPER, "imed-ub", 1000, 30).regret[:, -1])
    low, high = paired.confidence_interval()
    row = page.get_by_role("row", name="OSUB c = 3")
    expect(row).to_contain_text(f"{(low + high) / 2:+.1f} ± {(high - low) / 2:.1f}")
    expect(row).to_contain_text("Within noise" if paired.pvalue > 0.05 else "on average")


@pytest.mark.parametrize("way", ["table", "chart"])
@pytest.mark.extended
def test_the_worst_run_replays_on_live(page, server, way):
    visit(page, server)
    final = simulate(PAPER, "osub", 1000, 30).regret[:, -1]
    worst = int(final.argmax())
    if way == "table":
        button = page.get_by_role("button", name=f"Replay run {worst} of OSUB")
        expect(button).to_contain_text(amount(final[worst]))
        button.press("Enter")
    else:
        dots = plot(page, "final-regret", "1,000, 30 runs").locator(".scatterlayer .trace").nth(1)
        click_point(page, dots.locator(".point").nth(worst))
    expect(page.locator(".stage")).to_have_attribute("data-step", "1000")
    expect(page).to_have_url(re.compile(rf"(?=.*\brun={worst}\b)(?=.*\balgorithm=osub\b)"))


@pytest.mark.extended
def test_a_long_job_waits_for_the_word_and_can_be_stopped(page, server):
    visit(page, server, horizon=10**6, controls={"runs": "5000"}, state="held")
    progress = page.locator("[data-work]")
    expect(progress).to_contain_text(re.compile(r"of 15,000 runs are shown.*would take about"))
    assert line(plot(page, "regret", "run"), "IMED-UB")[-1] > 0
    progress.get_by_role("button", name="Go on").click()
    expect(progress).to_contain_text("to go")
    progress.get_by_role("button", name="Stop").click()
    expect(progress).to_have_attribute("data-work", "held")


@pytest.mark.extended
def test_each_published_experiment_is_one_click(page, server):
    visit(page, server, horizon=300, problem=preset("wifi"))
    page.get_by_text("Combes & Proutiere 2014").click()
    row = page.get_by_role("row", name="KL-UCB c = 3 1,000")
    expect(row).to_contain_text(
        re.compile(r"18\.8\s*14\.8 ± .*ours is 21% lower"), timeout=COMPILING
    )
    expect(page.get_by_text("Their OSUB has no first round")).to_be_visible()
    expect(page.get_by_text("ICML 2014, Table 1")).to_be_visible()
    page.set_viewport_size({"width": 1920, "height": 1080})  # the chart takes the spare height
    expect(page.locator("[data-figure] svg").first).to_have_attribute("height", "340")
    expect(page.get_by_text("ICML 2014, Table 1")).to_be_in_viewport(ratio=1)

    page.get_by_text("The paper’s experiment").click()
    figure = plot(page, "paper-experiment", "T = 300, 500 runs")
    expect(figure.locator(".line-labels text")).to_have_count(12)
    expect(figure.locator(".annotation")).to_have_text(
        ["Bernoulli", "Gaussian, σ² = 0.25", "Exponential"]
    )
    page.set_viewport_size({"width": 820, "height": 1180})  # a tablet, where the panels stack
    expect(figure.locator("svg").first).to_have_attribute("height", "810")
    assert all(panel.bounding_box()["width"] > 300 for panel in figure.locator(".nsewdrag").all())


def expect_large_letters(page, key):
    """At 1920 pixels, as large as Live's, in the prose, the tables and the charts."""
    parts = page.locator(".st-key-theory p, [data-testid=stCaptionContainer] p, td, figcaption")
    figure = page.locator(f"[data-figure={key}]")
    tick = "(plot) => plot.querySelector('.xtick text').getBoundingClientRect().height"
    sizes = "(parts) => parts.map((part) => Number.parseFloat(getComputedStyle(part).fontSize))"
    before = figure.evaluate(tick)
    page.set_viewport_size({"width": 1920, "height": 1080})
    expect(figure).to_have_css("transform", re.compile(r"\(1\.2,"))
    assert figure.evaluate(tick) > 1.15 * before
    assert min(parts.evaluate_all(sizes)) > 15


def test_however_you_return_from_a_point_of_a_sweep_your_problem_is_back(page, server):
    def open_point(place, arms):
        points = plot(page, "sweep-arms", "means 0.2, 0.6, 0.4, 0.1 · swept")
        expect(page.locator("[data-work=done]")).to_be_visible()
        click_point(page, points.locator(".scatterlayer .trace").last.locator(".point").nth(place))
        plot(page, "regret", f"path of {arms},")

    visit(page, server, "sweep", problem=Problem([0.2, 0.6, 0.4, 0.1]), horizon=200)
    plot(page, "sweep-arms", "200, 5 runs")
    expect_large_letters(page, "sweep-arms")
    open_point(3, 17)
    page.go_back()
    open_point(1, 5)
    page.get_by_role("link", name="Sweep").click()
    open_point(0, 3)
    page.reload()
    page.get_by_role("button", name="Back to the sweep").click()
    plot(page, "sweep-arms", "means 0.2, 0.6, 0.4, 0.1 · swept")


def test_the_table_takes_a_baseline_gives_its_files_and_suits_every_screen(page, server):
    visit(page, server, problem=preset("wifi-rates"), horizon=300)
    plot(page, "regret", "300, 30 runs")
    tools = page.locator(".st-key-table_compare")
    table = tools.get_by_role("region", name="Final regret")
    tools.get_by_label("Differences from").select_option("uts")
    expect(table).to_contain_text("Difference from UTS")
    expect(page).to_have_url(re.compile(r"baseline=uts"))
    for kind, words in (("CSV", "label,algorithm,runs,"), ("LaTeX", "Difference from UTS")):
        with page.expect_download() as download:
            tools.get_by_role("button", name=f"as {kind}").click()
        assert words in download.value.path().read_text(encoding="utf-8")
    page.wait_for_function("CSS.highlights.get('term')?.size")
    in_table = "(t) => [...CSS.highlights.get('term')].some((r) => t.contains(r.endContainer))"
    assert not table.evaluate(in_table)

    expect_large_letters(page, "regret")
    page.set_viewport_size({"width": 390, "height": 844})
    expect(table).to_contain_text("Mbit/s")
    expect(table).to_have_class(re.compile("cards"))
    assert table.evaluate("(table) => table.scrollWidth <= table.clientWidth")
    pills = page.locator(".st-key-algorithm_pills [data-testid=stButtonGroup] button")
    expect(pills).to_have_count(12)
    ends = "(all) => all.map((one) => one.getBoundingClientRect().right)"
    assert max(pills.evaluate_all(ends) + tools.locator("button").evaluate_all(ends)) <= 390


@pytest.mark.extended
def test_a_page_that_is_left_is_let_go(page, server):
    visit(page, server, horizon=100)
    plot(page, "pulls", "30 runs")
    page.locator("figure[data-key=regret]").get_by_role("button", name="Present").click()
    page.keyboard.press("f")
    parts = ".st-key-compare_results, [data-figure], .st-key-table_compare table, [data-work]"
    page.locator(parts).evaluate_all("(all) => { window.left = all.map((e) => new WeakRef(e)); }")
    # React keeps the page before the present one.
    for name, key in (("Theory", "shares"), ("Sweep", "sweep-arms")):
        page.get_by_role("link", name=name).click()
        plot(page, key)
    page.request_gc()
    assert page.evaluate("window.left.map((part) => Boolean(part.deref()))") == [False] * 6


@pytest.mark.extended
def test_exports_hold_the_figure_and_keep_names_as_text(page, server):
    names = ["<b>x</b>", "$x$", "=1+1", "a & b", "北京"]
    problem = Problem([0.1, 0.3, 0.6, 0.4, 0.2], names=names)
    visit(page, server, problem=problem, seed=4)
    shown = [*names[:2], "=1+1 (best)", *names[3:]]
    expect(plot(page, "pulls", "1,000, 30 runs").locator(".xtick text")).to_have_text(shown)

    assert "&lt;b&gt;x&lt;/b&gt;</text>" in export(page, "pulls", "SVG").decode()
    text = pypdf.PdfReader(io.BytesIO(export(page, "regret", "PDF"))).pages[0].extract_text()
    assert all(words in text for words in ("Mean regret", "c(ν) log t", "IMED-UB", "seed 4"))
    image = Image.open(io.BytesIO(export(page, "regret", "PNG")))
    assert image.size == (3840, 2160)
    assert (np.asarray(image) == (0x00, 0x72, 0xB2)).all(axis=2).sum() > 5000  # IMED-UB's line
    rows = list(csv.DictReader(io.StringIO(export(page, "pulls", "CSV").decode("utf-8-sig"))))
    assert rows[2]["arm"] == "'=1+1"
    pulls = simulate(problem, "imed-ub", 1000, 30, 4).pulls.mean(axis=0)
    assert [float(row["mean_pulls"]) for row in rows[:5]] == pulls.tolist()
    namespace, (figure,) = run_script(export(page, "pulls", "Python"))
    assert list(figure.data[0].y) == pulls.tolist()
    assert namespace["numbers"]["mean_pulls"][:5].tolist() == pulls.tolist()


@pytest.mark.extended
def test_figures_are_presented_with_a_clicker_follow_the_theme_and_pass_axe(page, server):
    visit(page, server)
    plot(page, "pulls", "30 runs")
    screen = page.get_by_role("dialog", name="Figure, full screen")
    page.get_by_role("spinbutton", name="Runs").press("f")
    expect(screen).to_be_hidden()
    page.evaluate("document.activeElement.blur()")
    page.keyboard.press("f")
    expect(screen).to_contain_text("1 of 3")
    expect(screen.locator(".line-labels text").first).to_be_visible()
    assert screen.locator(".line-labels text").first.bounding_box()["height"] > 24
    for key, title in (("PageDown", "Final regret"), ("PageDown", "Where"), ("PageUp", "Final")):
        page.keyboard.press(key)
        expect(screen).to_contain_text(title)
    page.keyboard.press("f")
    expect(screen).to_be_hidden()

    label = plot(page, "regret", "30 runs").locator(".line-labels text", has_text="IMED-UB")
    page.add_script_tag(path=ROOT / "node_modules/axe-core/axe.min.js")
    for scheme, colour in (("light", "#0072b2"), ("dark", "#3d9fe0")):
        page.emulate_media(color_scheme=scheme, reduced_motion="reduce")
        expect(label).to_have_attribute("fill", colour)
        ours = "[class*=st-key-figure_], [class*=st-key-table_], [class*=st-key-progress_]"
        found = page.evaluate("async (ours) => (await axe.run(ours)).violations", ours)
        assert [v["id"] for v in found if v["impact"] in ("serious", "critical")] == []
