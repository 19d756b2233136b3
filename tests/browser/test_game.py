"""Play with the class: a projector and phones."""

import csv
import io
import re

import pytest
import zxingcpp
from PIL import Image
from playwright.sync_api import expect

from bandits import generate, preset, trace
from bandits.files.links import write_link
from bandits.set_up import SetUp
from tests.browser.harness import ROOT, free_port, serve
from tests.browser.playing import host, open_room, press, start

PRICES = preset("prices")
SERIOUS = ("serious", "critical")


@pytest.fixture
def new_phone(browser):
    contexts, errors = [], []

    def new_phone(address):
        size = {"width": 390, "height": 844}
        contexts.append(browser.new_context(viewport=size, has_touch=True, is_mobile=True))
        contexts[-1].on("weberror", lambda error: errors.append(str(error.error)))
        phone = contexts[-1].new_page()
        phone.goto(address)
        return phone

    yield new_phone
    for context in contexts:
        context.close()
    assert not errors


def tap(phone, *arms):
    for arm in arms:
        phone.locator(f"button[data-arm='{arm}']").tap()


def expect_left(phone, left):
    expect(phone.locator("[data-left]")).to_have_text(str(left))


def audit(page, part="html"):
    page.add_script_tag(path=ROOT / "node_modules/axe-core/axe.min.js")
    found = page.evaluate("async (part) => (await axe.run(part)).violations", part)
    assert [(v["id"], v["nodes"][0]["html"]) for v in found if v["impact"] in SERIOUS] == []


@pytest.mark.parametrize("which", ["server", "prefixed_server"])
def test_a_projector_and_three_phones(page, new_phone, webkit_tab, request, which):
    server = request.getfixturevalue(which)
    page.goto(f"{server}/?{write_link(SetUp(PRICES)).query}")
    page.get_by_role("button", name="Play with the class").click()
    address = open_room(page, 10, move_peak=False)
    code = re.fullmatch(rf"{server}/join\?code=(\d{{6}})", address)[1]
    scanned = zxingcpp.read_barcode(Image.open(io.BytesIO(page.locator(".qr").screenshot())))
    assert scanned.text == address
    expect(page.locator(".notice")).to_contain_text("--host 0.0.0.0")
    expect(page.get_by_role("slider")).to_have_count(0)  # the side bar would show the means

    wise, typist = new_phone(address), new_phone(f"{server}/join")
    expect_left(wise, 10)
    typist.get_by_label("Type the code").fill(f"{code[:3]} {code[3:]}")
    typist.get_by_role("button", name="Join").tap()
    expect_left(typist, 10)
    webkit_tab.goto(address)
    names = [phone.locator("h1").text_content() for phone in (wise, typist)]
    names.append(webkit_tab.wait("$('.game h1').textContent"))
    expect(page.locator(".players li")).to_have_text(names[::-1])
    expect(wise.locator("button[data-arm='0']")).to_be_disabled()

    start(page)
    expect(page.get_by_role("button", name="Reveal")).to_be_disabled()
    tap(wise, *[2] * 10)
    tap(typist, *[0] * 4)
    expect_left(typist, 6)
    for reloaded in (typist, page):
        reloaded.reload()
    expect(typist.locator("h1")).to_have_text(names[1])
    tap(typist, *[3] * 6)
    webkit_tab.wait("!$('button[data-arm]').disabled")
    for _ in range(5):
        webkit_tab.click("button[data-arm='6']")
    expect(page.locator(".projector h1")).to_have_text("2 of 3 players have finished")
    shares = ["16%", "0%", "40%", "24%", "0%", "0%", "20%"]
    expect(page.locator("[data-value=share]")).to_have_text(shares)
    assert wise.locator(".mean").count() == page.locator(".mean").count() == 0
    audit(wise)

    press(page, "Reveal")
    expect(page.locator(".podium b")).to_have_text(names[:2])
    expect(page.locator("[data-value=mean]").nth(2)).to_contain_text("3.6")
    expect(wise.locator(".result h2")).to_have_text("1st of 2")
    expect(typist.get_by_role("row", name="You")).to_contain_text("9.6")  # 4 × 1.8 + 6 × 0.4
    assert webkit_tab.wait("$('.result h2').textContent") == "Too few pulls for a rank"
    assert webkit_tab.errors() == []
    expect(page.locator("[data-figure=class-game] .point")).to_have_count(12)
    audit(page, ".st-key-projector")

    figure = page.locator("figure[data-key=class-game]")
    figure.get_by_role("button", name="Export").click()
    with page.expect_download() as download:
        figure.get_by_role("button", name="CSV").click()
    rows = list(csv.DictReader(io.StringIO(download.value.path().read_text("utf-8-sig"))))
    seed = int(re.search(r"seed (\d+)", rows[0]["made_from"])[1])
    assert [row["player"] for row in rows] == names
    assert [float(row["regret"]) for row in rows] == pytest.approx([0, 9.6, 5 * 2.48])
    assert float(rows[1]["imed-ub"]) == trace(PRICES, "imed-ub", 10, seed, run=1).regret[-1]

    press(page, "End the game")
    expect(page.get_by_role("button", name="Open the room")).to_be_visible()
    expect(page.locator(".message")).to_be_empty()
    wise.reload()
    expect(wise.get_by_role("alert")).to_have_text("This game has ended.")


def test_taps_outlast_a_lost_network_and_another_tab_is_no_teacher(page, server, new_phone):
    address = host(page, server, preset("ring"), 5)
    start(page)
    phone = new_phone(address)
    expect_left(phone, 5)
    assert all(min(b["width"], b["height"]) >= 44 for b in boxes(phone, "button"))
    phone.context.set_offline(True)
    tap(phone, 1, 1, 2)
    expect(phone.get_by_role("status")).to_contain_text("Trying again")
    phone.context.set_offline(False)
    expect(phone.locator("button[data-arm='1']")).to_contain_text("2 pulls")
    expect_left(phone, 2)

    other = page.context.new_page()
    other.goto(page.url)
    expect(other.get_by_role("button", name="Open the room")).to_be_visible()
    other.goto(f"{server}/game?{write_link(SetUp(generate('path', 21))).query}")
    expect(other.locator(".message")).to_contain_text("up to 20 arms")
    phone.goto(f"{server}/join?code=12")
    expect(phone.get_by_role("alert")).to_contain_text("No game has the code “12”")


def boxes(page, selector):
    return [each.bounding_box() for each in page.locator(selector).all()]


def test_a_restarted_server_says_so_on_both_sides(new_phone, tmp_path):
    port = free_port()
    with serve(tmp_path / "first", port=port) as server:
        teacher = new_phone("about:blank")
        phone = new_phone(host(teacher, server, PRICES, 5))
        expect_left(phone, 5)
    with serve(tmp_path / "second", port=port):
        expect(phone.get_by_role("alert")).to_contain_text("The server was restarted")
        expect(teacher.get_by_role("button", name="Open the room")).to_be_visible()
        expect(teacher.locator(".message")).to_contain_text("The server was restarted")
