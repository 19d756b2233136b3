"""Names of arms, units and formulas stay exactly their text on every page, chart and export."""

import csv
import io
import re
from xml.etree import ElementTree

import pypdf
import pytest
from playwright.sync_api import expect

from bandits import Problem
from bandits.files.links import write_link
from bandits.set_up import FormulaSpec, SetUp
from tests.browser.drawing import Drawing
from tests.browser.watching import COMPILING, Stage, visit
from tests.files.samples import read

# Each name has a § in it, so wherever one shows, whole or mangled, it can be found.
NAMES = [
    "<b>§</b>",
    "**§**",
    "$§$",
    "=1+§",
    "北京§",
    "&lt;§%{y}",
    ":red[§] :x:",
    "[§](a)",
    "§ -> `b`",
]
MEANS = [0.1, 0.2, 0.8, 0.6, 0.3, 0.2, 0.15, 0.1, 0.05]
PATH = Problem(MEANS, names=NAMES, name="<i>a</i> $b$")
WHEEL = PATH.replace(edges=[*PATH.edges, (2, 0), (2, 4), (2, 5), (2, 6), (2, 7)])
TRAP = PATH.replace(means=[0.5, 0.5, 0.2, 0.8, 0.1, 0.6, 0.1, 0.3, 0.8])
SHOP = PATH.replace(payoffs=range(1, 10), unit=NAMES[0])
FORMULAS = {
    key: FormulaSpec("N * kl(estimate, best) + w * log(N)", name=NAMES[place])
    for key, place in {"f1": 0, "f2": 1, "f3": 3, "f4": 6}.items()
}

_TEXTS = """() => {
    const texts = [];
    const walk = node => {
        if (node.nodeName === "P") return texts.push(node.textContent);
        if (node.nodeType === Node.TEXT_NODE) texts.push(node.data);
        if (["SCRIPT", "STYLE"].includes(node.nodeName)) return;
        for (const name of ["aria-label", "title"]) texts.push(node.getAttribute?.(name) ?? "");
        [...node.childNodes, ...(node.shadowRoot?.childNodes ?? [])].forEach(walk);
    };
    walk(document.body);
    return texts.filter(text => text.includes("§"));
}"""

_HOVERS = """plots => plots
    .filter(plot => JSON.stringify([plot.data, plot.layout]).includes("§"))
    .map(plot => [plot.dataset.figure, plot.data.map(({ type, xaxis, yaxis }, curveNumber) => {
        Plotly.Fx.unhover(plot);
        const point = { curveNumber, pointNumber: type === "heatmap" ? [0, 0] : 0 };
        Plotly.Fx.hover(plot, [point], (xaxis ?? "x") + (yaxis ?? "y"));
        return plot.querySelector(".hoverlayer").textContent;
    })])"""


def check_texts(texts):
    """Every § is in a whole name, or in one cut short with an ellipsis. Return the names seen."""
    cuts = [name[:end] for name in NAMES for end in range(len(name), 0, -1)]
    starts = [f"{start}…" for cut in cuts for start in (cut, cut.rstrip())]
    whole = re.compile(r"(?<!\\)(?:" + "|".join(map(re.escape, NAMES + starts)) + ")")
    assert [text for text in texts if "§" in whole.sub("", text)] == []
    return {name for name in NAMES if any(name in text for text in texts)}


def check_page(page):
    return check_texts(page.evaluate(_TEXTS))


def download(page, button):
    with page.expect_download(timeout=COMPILING) as made:
        button.click()
    return made.value.path().read_bytes()


def check_figures(page, least):
    """Point at each chart, and take each of its exports that has text."""
    expect(page.locator("[data-figure][data-drawn]").nth(least - 1)).to_be_attached(
        timeout=COMPILING
    )
    expect(page.locator("[data-test-script-state=notRunning]")).to_be_attached()
    expect(page.locator("[data-figure]:not([data-drawn])")).to_have_count(0)
    seen = check_page(page)
    for key, hovers in page.locator("[data-figure]").evaluate_all(_HOVERS):
        check_texts(hovers)
        figure, made = page.locator(f"figure[data-key={key}]"), {}
        for kind in ("SVG", "CSV"):
            figure.get_by_role("button", name="Export").click()
            made[kind] = download(page, figure.get_by_role("button", name=kind))
        root = ElementTree.fromstring(made["SVG"])
        check_texts([part for text in root.iterfind(".//{*}text") for part in text.itertext()])
        cells = [c for row in csv.reader(io.StringIO(made["CSV"].decode())) for c in row]
        check_texts(cells)
        assert not [cell for cell in cells if cell.startswith("=")]
    return seen


def open_page(page, server, name, problem=PATH, **controls):
    controls = {"runs": "10", "sweep-runs": "2", "leap-runs": "2"} | controls
    controls |= {"algorithms": "imed-ub,f1,f2,f3,f4", "sweep-algorithms": "f1,f2,f3"}
    set_up = SetUp(problem, horizon=300, controls=controls, formulas=FORMULAS)
    page.goto(f"{server}/{name}?{write_link(set_up).query}")


@pytest.mark.parametrize(
    ("problem", "algorithm"),
    [
        pytest.param(PATH, "imed-ub", id="path"),
        pytest.param(WHEEL, "f2", id="graph", marks=pytest.mark.extended),
        pytest.param(TRAP, "imed-ub", id="not unimodal", marks=pytest.mark.extended),
        pytest.param(SHOP, "f1", id="payoffs", marks=pytest.mark.extended),
    ],
)
def test_live(page, server, tmp_path, problem, algorithm):
    fields = {"problem": problem, "algorithm": algorithm, "horizon": 300, "formulas": FORMULAS}
    stage = visit(page, server, controls={"bounds": "1", "rival": "f3"}, **fields)
    for step in (1, 3, 9, 200):
        stage.seek(step)
        check_page(page)
    for arm in range(3):
        stage.node(arm).hover()
        expect(stage.root.locator(".tooltip")).to_contain_text(NAMES[arm])
    if problem in (PATH, SHOP):
        assert check_figures(page, 3) == set(NAMES)
    if problem is PATH:
        check_stage_exports(page, stage, tmp_path)


def check_stage_exports(page, stage, tmp_path):
    stage.button("Export").click()
    dialog = page.get_by_role("dialog", name="Export")
    root = ElementTree.fromstring(download(page, dialog.get_by_role("button", name="SVG")))
    texts = ["".join(text.itertext()) for text in root.iterfind(".//{*}text")]
    assert check_texts(texts) >= set(NAMES[1:5])
    (file := tmp_path / "run.html").write_bytes(
        download(page, dialog.get_by_role("button", name="HTML"))
    )
    page.goto(file.as_uri())
    Stage(page).expect_step(200)
    assert check_page(page) >= set(NAMES[1:5])


def test_draw_and_its_files(page, server):
    open_page(page, server, "draw", TRAP)
    drawing = Drawing(page)
    assert drawing.column("name") == NAMES
    assert check_page(page) == set(NAMES)
    drawing.tab("Open and save")
    for kind in ("JSON", "GraphML", "CSV"):
        content = download(page, page.get_by_role("button", name=f"Save as {kind}"))
        assert read(content).problem == TRAP
    page.get_by_label("Paste or type").fill(content.decode())
    expect(page.locator(".reading td:first-child")).to_have_text(NAMES)
    check_page(page)


@pytest.mark.extended
def test_the_side_bars_refusal(page, server):
    open_page(page, server, "draw", PATH.replace(family="gaussian", means=[0.1, 7, *MEANS[2:]]))
    page.get_by_role("combobox", name="Rewards").click()
    page.get_by_role("option", name="Bernoulli").click()
    expect(page.get_by_text(f"Arm “{NAMES[1]}” has mean 7")).to_be_visible()


def test_compare(page, server):
    open_page(page, server, "compare")
    expect(page.locator("[data-work=done]")).to_be_visible(timeout=COMPILING)
    assert check_figures(page, 3) == set(NAMES)
    figure = page.locator("figure[data-key=pulls]")
    figure.get_by_role("button", name="Export").click()
    pdf = pypdf.PdfReader(io.BytesIO(download(page, figure.get_by_role("button", name="PDF"))))
    assert all(name in pdf.pages[0].extract_text() for name in NAMES[:4])


@pytest.mark.extended
def test_sweep(page, server):
    open_page(page, server, "sweep", vary="mean")
    for arm in (2, 0):
        page.get_by_role("combobox", name="Arm", exact=True).click()
        options = page.get_by_role("listbox").get_by_role("option")
        expect(options.first).to_contain_text(NAMES[0])
        check_page(page)
        options.nth(arm).click()
        expect(page.locator("[data-figure]")).to_contain_text(f"arm {NAMES[arm]}")
        expect(page.locator("[data-work=done]")).to_be_visible(timeout=COMPILING)
        check_figures(page, 1)


@pytest.mark.extended
@pytest.mark.parametrize(
    ("problem", "section"),
    [(PATH, "constant"), (WHEEL, "limit"), (WHEEL, "proof"), (TRAP, "proof"), (SHOP, "constant")],
    ids=["constant", "limit", "proof", "not unimodal", "payoffs"],
)
def test_theory(page, server, problem, section):
    open_page(page, server, "theory", problem, section=section)
    assert check_figures(page, 1) == set(NAMES)
