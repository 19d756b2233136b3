"""A user's own formula on Live, checked against `trace`."""

import json
import re

import pytest
from playwright.sync_api import expect

from bandits import formula, preset, trace
from bandits.set_up import FormulaSpec
from tests.browser.watching import COMPILING, Stage, number, rounds_to, visit

pytestmark = pytest.mark.charts(False)

PAPER = preset("paper")
WEIGHTED = "N * kl(estimate, best) + w * log(N)"


def with_formula(page, server, spec, **fields):
    return visit(page, server, algorithm="f1", formulas={"f1": spec}, horizon=2000, **fields)


def test_a_formula_is_explained_follows_its_slider_and_is_exported(page, server, tmp_path):
    controls = {"rival": "imed-ub", "band": "1"}
    stage = with_formula(page, server, FormulaSpec(WEIGHTED), step=700, controls=controls)
    stage.check_against(trace(PAPER, horizon=2000))
    expect(stage.panel("code")).to_contain_text("index ← N")
    expect(stage.panel("regret")).to_contain_text("of 200 runs", timeout=COMPILING)

    halved = trace(PAPER, formula(WEIGHTED, w=0.5), horizon=2000)
    slider = page.locator("[data-formula=f1]").get_by_role("slider", name="w")
    slider.evaluate("input => { input.value = 0.5; input.dispatchEvent(new Event('input')) }")
    expect(stage.panel("code").locator("h2")).to_contain_text("w = 0.5")
    assert stage.step == 700 and "0.5" not in page.url
    stage.check_against(halved)
    slider.dispatch_event("change")
    expect(page).to_have_url(re.compile(r"0\.5"))

    stage.node(3).hover()
    working = stage.root.locator(".tooltip .working")
    pulls = halved.at(700).pulls[3]
    expect(working).to_contain_text(re.compile(rf"{pulls} . .* \+ 0\.5 . log.{pulls}"))
    assert rounds_to(working.text_content().rpartition("= ")[2], halved.at(700).indices[3])

    (tmp_path / "run.html").write_bytes(stage.export("HTML"))
    page.goto((tmp_path / "run.html").as_uri())
    Stage(page).check_against(halved)
    record = json.loads(page.locator("#record").text_content())
    assert WEIGHTED in record["python"] and record["settings"] == {"w": 0.5}


@pytest.mark.extended
def test_scores_below_zero_hang_from_it_and_a_late_fault_keeps_the_picture(page, server):
    text = "inf if N < 5 else -inf if estimate == 0 else estimate + variance - 0.45"
    run = trace(PAPER, formula(text, "highest", "all"), horizon=2000)
    step = 50
    assert {-1, 0, 1} == set(map(sign, run.at(step).indices))
    stage = with_formula(page, server, FormulaSpec(text, "highest", "all"), step=step)
    stage.check_against(run)
    zero = number(stage.panel("scores").locator(".axis").get_attribute("y1"))
    bars = stage.panel("scores").locator(".bar:not(.pale)")
    boxes = bars.evaluate_all("bars => bars.map(b => [b.y.baseVal.value, b.height.baseVal.value])")
    for (top, height), score in zip(boxes, run.at(step).indices, strict=True):
        assert height > 0 and abs(top + height * (score > 0) - zero) < 0.1
    stage.node(run.at(step).leader).hover()
    expect(stage.root.locator(".tooltip")).not_to_contain_text(re.compile("undefined|NaN|{"))

    row = page.locator("[data-formula=f1]")
    row.get_by_role("button", name="Edit").click()
    field = row.get_by_role("textbox", name="Formula", exact=True)
    field.fill("sqrt(1500 - t) + draw")
    page.keyboard.press("Enter")
    expect(stage.root.get_by_role("alert")).to_contain_text("At step 1,501")
    stage.check_against(run)
    field.fill("draw")
    page.keyboard.press("Enter")
    expect(stage.root.get_by_role("alert")).to_be_hidden()
    stage.check_against(trace(PAPER, "ts", horizon=2000))


def sign(score):
    return 0 if score == -float("inf") else 1 if score > 0 else -1
