"""What every figure can do: exports for a paper, and a finger's swipe."""

import io
from xml.etree import ElementTree

import pypdf
import pytest
from PIL import Image
from playwright.sync_api import expect

from bandits.files.links import write_link
from bandits.set_up import SetUp

COMPARE = f"compare?{write_link(SetUp(horizon=300, controls={'runs': '5'})).query}"


def export(page, kind, key="regret"):
    figure = page.locator(f"figure[data-key={key}]")
    if not figure.locator(".menu").is_visible():
        figure.get_by_role("button", name="Export").click()
    with page.expect_download() as download:
        figure.get_by_role("button", name=kind).click()
    return download.value.path().read_bytes()


def texts(svg):
    return " ".join(text.text or "" for text in ElementTree.fromstring(svg).findall(".//{*}text"))


def test_a_picture_for_a_column_has_letters_of_8_points_and_no_title_or_footer(page, server):
    page.goto(f"{server}/{COMPARE}")
    expect(page.locator("[data-work=done]")).to_be_visible(timeout=180_000)
    slide = texts(export(page, "SVG"))
    assert "Mean regret" in slide and "seed 0" in slide

    figure = page.locator("figure[data-key=regret]")
    figure.get_by_role("button", name="Export").click()
    figure.get_by_label("Sized for").select_option("column")
    for name in ("Title", "Footer"):
        figure.get_by_text(name, exact=True).click()
    column = export(page, "SVG")
    assert "IMED-UB" in texts(column)
    assert "Mean regret" not in texts(column) and "seed 0" not in texts(column)
    root = ElementTree.fromstring(column)
    assert "seed 0" in root.findtext("{*}desc")
    points_a_unit = float(root.get("width")) * 72 / 96 / float(root.get("viewBox").split()[2])
    assert 14 * points_a_unit == pytest.approx(8, abs=0.3)

    # The choice holds for the page's other figures.
    pdf = pypdf.PdfReader(io.BytesIO(export(page, "PDF", "pulls"))).pages[0]
    assert pdf.mediabox.width == pytest.approx(3.4 * 72, abs=0.5)
    image = Image.open(io.BytesIO(export(page, "PNG")))
    assert (image.width, round(image.info["dpi"][0])) == (2040, 600)


@pytest.mark.extended
def test_on_a_phone_a_swipe_scrolls_and_a_tap_points(new_page, server):
    page = new_page(viewport={"width": 390, "height": 844}, has_touch=True, is_mobile=True)
    page.goto(f"{server}/{COMPARE}")
    expect(page.locator("[data-work=done]")).to_be_visible(timeout=180_000)
    figure = page.locator("figure[data-key=regret]")
    for name in ("Present", "Export"):
        assert figure.get_by_role("button", name=name).bounding_box()["height"] >= 44
    area = page.locator("[data-figure=regret][data-drawn*='5 runs'] .nsewdrag")
    area.scroll_into_view_if_needed()
    box = area.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] * 0.7
    # The emulated phone also has a mouse, which soon takes the label away again.
    plot = page.locator("[data-figure=regret]")
    plot.evaluate("(p) => p.on('plotly_hover', (e) => { p.dataset.pointed = e.points.length; })")
    page.touchscreen.tap(x, y)
    expect(plot).to_have_attribute("data-pointed", "4")  # three algorithms and the bound

    touch = page.context.new_cdp_session(page)
    for step, kind in enumerate(["touchStart", *["touchMove"] * 6]):
        point = {"x": x + 4 * step, "y": y - 20 * step}
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [point]})
    touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    assert area.bounding_box()["y"] < box["y"] - 50
    expect(figure.get_by_role("button", name="Reset zoom")).to_be_hidden()
