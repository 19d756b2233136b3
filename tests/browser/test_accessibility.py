"""On every whole page: axe-core in light and dark, the keyboard alone, and reduced motion."""

import re

import pytest
from playwright.sync_api import expect

from bandits import generate, preset
from bandits.files.links import write_link
from bandits.set_up import FormulaSpec, SetUp
from tests.browser.drawing import Drawing
from tests.browser.everywhere import PAGES, script
from tests.browser.harness import ROOT

AXE = ROOT / "node_modules" / "axe-core" / "axe.min.js"
COMPILING = 180_000  # milliseconds, for a server that has compiled nothing yet
LITTLE_WORK = {
    "runs": "5",
    "sweep-runs": "2",
    "leap-runs": "2",
    "algorithms": "imed-ub,imed,f1",
    "vary": "mean",
}
TALL = {"width": 1366, "height": 1800}  # axe skips what is scrolled out of view
READY = {
    "live": "[data-step]",
    "draw": ".editor[data-arms]",
    "compare": "[data-work=done]",
    "sweep": "[data-work=done]",
    "theory": "[data-drawn]",
    "learn": "[data-step] .lesson",
}

# Our own components are the shadow trees and the presenter's dialog. The rest is Streamlit's.
OURS = """[...document.querySelectorAll("*")].filter((element) =>
  element.shadowRoot || element.matches("dialog[open]"))"""

SERIOUS = script("""async () => {
  const { violations, passes } = await axe.run(document, { resultTypes: ["violations"] });
  if (!passes.length) return ["axe checked nothing"];
  return violations.filter(({ impact }) => ["serious", "critical"].includes(impact))
    .flatMap(({ id, nodes }) =>
      nodes.map((node) => `${id}: ${node.html.slice(0, 120)} ${node.failureSummary}`));
}""")

MOVING = script(f"""() => {OURS}.flatMap((host) => within(host.shadowRoot ?? host))
  .filter((element) => {{
    const style = getComputedStyle(element);
    const seconds = `${{style.transitionDuration}},${{style.animationDuration}}`.split(",");
    return seconds.some((time) => parseFloat(time) > 0.01);
  }}).map((element) => element.outerHTML.slice(0, 80))""")

IS_STILL = f"""() => [document, ...{OURS}.map((host) => host.shadowRoot ?? host)]
  .flatMap((root) => root.getAnimations())
  .every(({{ effect }}) => effect.getTiming().iterations === Infinity)"""

# Note each control as it takes the focus, if it then looks different.
WATCH_FOCUS = script(f"""() => {{
  const look = (element) => [element, ...element.children].map((part) => {{
    const {{ outline, boxShadow, stroke, border }} = getComputedStyle(part);
    return [outline, boxShadow, stroke, border];
  }}).join();
  document.activeElement.blur();
  const controls = {OURS}.flatMap((host) => within(host.shadowRoot ?? host)).filter((element) =>
    element.matches("button, input, textarea, select, a[href], summary, [tabindex='0']") &&
    !element.disabled && isShown(element));
  const waiting = new Map(controls.map((element) => [element, look(element)]));
  for (const element of controls) element.addEventListener("keyup", () => {{
    if (look(element) !== waiting.get(element)) waiting.delete(element);
  }});
  window.unreached = () => [...waiting.keys()].filter(isShown).map(nameOf);
  return controls.length;
}}""")


def visit(page, server, name, controls=None, ready=None, **fields):
    set_up = SetUp(**{"horizon": 500} | fields, controls=LITTLE_WORK | (controls or {}))
    page.goto(f"{server}/{name.replace('live', '')}?{write_link(set_up).query}")
    expect(page.locator(ready or READY[name]).first).to_be_visible(timeout=COMPILING)
    settle(page)
    page.evaluate(AXE.read_text(encoding="utf-8"))


def settle(page):
    expect(page.locator("[data-test-script-state=notRunning]")).to_be_attached(timeout=COMPILING)
    expect(page.locator("[data-figure]:not([data-drawn]):visible")).to_have_count(0)


def audit(page):
    """Nothing serious in either theme, and nothing in motion for those who ask for none."""
    found = []
    for scheme in ("dark", "light"):
        page.emulate_media(color_scheme=scheme, reduced_motion="reduce")
        expect(page.get_by_test_id("stApp")).to_have_css("color-scheme", scheme)
        page.wait_for_function(IS_STILL)
        found += [f"{scheme}, {fault}" for fault in page.evaluate(SERIOUS)]
    assert not found, "\n".join(found)
    assert page.evaluate(MOVING) == []


def tab_to(page, control):
    for _ in range(150):
        page.keyboard.press("Tab")
        if control.evaluate("element => element.matches(':focus')"):
            return
    pytest.fail(f"Tab never reaches {control}")


def press(page, scope, name):
    """Press a button with the keyboard alone."""
    tab_to(page, scope.get_by_role("button", name=name, exact=True))
    page.keyboard.press("Enter")


def unreached_by_tab(page):
    assert page.evaluate(WATCH_FOCUS) > 5
    for _ in range(30):
        for _ in range(10):
            page.keyboard.press("Tab")
        if not (unreached := page.evaluate("unreached()")):
            break
    return unreached


@pytest.mark.parametrize("name", PAGES)
def test_a_page_passes_axe_and_tab_visibly_reaches_each_control(page, server, name):
    page.set_viewport_size(TALL)
    visit(page, server, name, step=40, formulas={"f1": FormulaSpec("w * N")})
    audit(page)
    assert unreached_by_tab(page) == []


@pytest.mark.extended
def test_the_checks_catch_a_nameless_button_a_faint_caption_and_a_transition(page, server):
    page.set_viewport_size(TALL)
    visit(page, server, "draw", {"tab": "gallery"}, ready="button.card")
    audit(page)
    page.emulate_media(reduced_motion="no-preference")
    assert page.evaluate(MOVING)
    page.locator("button.card").first.evaluate("card => card.replaceChildren()")
    assert [fault.split(":")[0] for fault in page.evaluate(SERIOUS)] == ["button-name"]
    page.get_by_role("link", name="Sweep", exact=True).click()
    expect(page.locator(READY["sweep"]).first).to_be_visible(timeout=COMPILING)
    settle(page)
    caption = page.get_by_test_id("stCaptionContainer").first
    caption.evaluate("caption => caption.style.opacity = 0.6")  # as Streamlit has it
    assert "color-contrast" in [fault.split(":")[0] for fault in page.evaluate(SERIOUS)]


@pytest.mark.extended
def test_live_plays_predicts_exports_and_presents_from_the_keyboard(page, server):
    visit(page, server, "live", {"rival": "osub", "bounds": "1"}, problem=preset("grid"), step=40)
    stage = page.locator("[data-step]")
    press(page, stage, "Step forward")
    expect(stage).to_have_attribute("data-step", "41")
    press(page, stage, "Predict")
    tab_to(page, stage.locator('[data-panel="arms"] [data-arm][tabindex]').first)
    page.keyboard.press("Enter")
    expect(stage.locator(".score")).to_contain_text("of 1 right")
    audit(page)

    press(page, stage, "Export")
    expect(page.get_by_role("dialog", name="Export")).to_be_visible()
    audit(page)
    page.keyboard.press("Escape")
    expect(stage.get_by_role("button", name="Export")).to_be_focused()

    press(page, stage, "Present")
    expect(page.locator("[data-step]:fullscreen")).to_be_visible()
    audit(page)
    press(page, stage, "Leave")
    expect(page.locator("[data-step]:fullscreen")).to_have_count(0)


@pytest.mark.extended
def test_a_formula_is_edited_from_the_keyboard_on_payoffs_that_are_not_unimodal(page, server):
    problem = preset("prices").replace(chances=[0.9, 0.9, 0.1, 0.4, 0.25, 0.15, 0.08])
    visit(page, server, "live", problem=problem, step=40)
    tab_to(page, page.get_by_role("button", name="Edit the index"))
    page.keyboard.press("Enter")
    editor = page.locator("[data-formula]")
    expect(editor.get_by_role("textbox", name="Formula", exact=True)).to_be_focused()
    page.keyboard.type(" * w\n")
    tab_to(page, editor.get_by_role("slider", name="w"))
    page.keyboard.press("ArrowRight")
    expect(page).to_have_url(re.compile("s.f1.w=1.05"))
    expect(page.locator("[data-step]")).to_have_attribute("data-step", "40")
    editor.get_by_role("textbox", name="Formula", exact=True).fill("log(T)")
    expect(editor.locator("[aria-invalid]")).to_have_accessible_description(re.compile("horizon"))
    audit(page)
    assert unreached_by_tab(page) == []


@pytest.mark.extended
def test_a_lesson_is_turned_from_the_keyboard(page, server):
    visit(page, server, "learn")
    card = page.get_by_role("region", name="Lesson")
    press(page, card, "Next")
    expect(card).to_contain_text("2 of")
    page.keyboard.press("PageUp")
    expect(card).to_contain_text("1 of")


@pytest.mark.extended
def test_a_figure_is_exported_and_presented_from_the_keyboard(page, server):
    visit(page, server, "compare")
    figure = page.locator("figure[data-key=regret]")
    press(page, figure, "Present")
    screen = page.get_by_role("dialog", name="Figure, full screen")
    expect(screen.locator(".main-svg").first).to_be_visible()
    audit(page)
    press(page, screen, "Next figure")
    expect(screen).to_contain_text("2 of")
    press(page, screen, "Leave full screen")
    expect(screen).to_be_hidden()

    press(page, figure, "Export")
    audit(page)
    with page.expect_download() as saving:
        press(page, figure, "CSV the numbers")
    assert "imed" in saving.value.path().read_text(encoding="utf-8").lower()


@pytest.mark.extended
def test_theorys_other_sections_pass_axe(page, server):
    visit(page, server, "theory", {"section": "limit"}, "[data-work=done]")
    audit(page)
    page.get_by_role("radio", name="The proof on one run").click()
    expect(page.get_by_role("slider", name="Accuracy")).to_be_visible()
    settle(page)
    audit(page)


@pytest.mark.extended
def test_draw_passes_axe_while_it_explains_and_repairs(page, server):
    grid = generate("grid", 64)
    visit(page, server, "draw", problem=grid.replace(means=[0.85, *grid.means[1:]]))
    drawing = Drawing(page)
    drawing.type("Mean", "2", "high")
    expect(drawing.root.get_by_role("alert")).to_be_visible()
    audit(page)
    page.keyboard.press("Escape")
    drawing.press("Repair")
    audit(page)
    drawing.type("Mean", "2", "7")
    expect(drawing.verdict).to_contain_text("out of range")
    audit(page)

    drawing.tab("Generate")
    expect(page.locator(".preview")).to_be_visible()
    audit(page)
    drawing.tab("Open and save")
    page.get_by_role("textbox", name="Paste or type").fill("0.2, 0.7, 0.4")
    page.keyboard.press("Tab")
    expect(page.get_by_text(re.compile("3 arms")).first).to_be_visible()
    audit(page)
