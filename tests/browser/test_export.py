"""What a speaker takes away from Live."""

import io
import json
import re
from xml.etree import ElementTree

import numpy as np
import pypdf
import pytest
from PIL import Image, ImageSequence
from playwright.sync_api import expect

from bandits import Problem, __version__, cli, preset, trace
from tests.browser.test_learn import open_lesson
from tests.browser.watching import Stage, visit

pytestmark = pytest.mark.charts(False)

PAPER = preset("paper")
AWKWARD = ["<b>x</b>", "</script>", "$x$", "=1+1", "北京"]


def check_record(text, **expected):
    record = json.loads(text)
    assert record["version"] == __version__
    assert [node["mean"] for node in record["problem"]["nodes"]] == PAPER.means.tolist()
    assert {name: record[name] for name in expected} == expected


def test_the_player_from_the_page_needs_no_server(page, server, tmp_path):
    file = tmp_path / "run.html"
    file.write_bytes(visit(page, server, seed=3, step=250).export("HTML"))
    page.goto("about:blank")
    assert file.stat().st_size < 1_000_000
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    page.goto(file.as_uri())
    stage, run = Stage(page), trace(PAPER, horizon=10_000, seed=3)
    stage.expect_step(250)
    for step in (0, 5, 9, 251, 7777, 10_000):
        stage.seek(step)
        stage.check_against(run)
    page.keyboard.press("ArrowLeft")
    stage.expect_step(9999)
    stage.root.get_by_role("slider", name="Timeline").fill("1000")
    stage.expect_step(99)
    page.keyboard.press("Space")
    stage.expect_to_pass(99)
    page.keyboard.press("f")
    expect(page.locator(".stage:fullscreen")).to_be_visible()
    check_record(page.locator("#record").text_content(), seed=3, horizon=10_000)
    assert requests == [file.as_uri()]


@pytest.mark.parametrize(
    "problem",
    [
        Problem([0.1, 0.3, 0.6, 0.4, 0.2], names=AWKWARD),
        Problem(1e6 + PAPER.means, family="gaussian", variance=0.25),
    ],
)
def test_the_commands_file_plays_in_an_iframe(page, tmp_path, problem):
    problem.save(tmp_path / "problem.json")
    words = ["export", str(tmp_path / "problem.json"), "--to", str(tmp_path / "run.html")]
    assert cli.main([*words, "--horizon", "500", "--seed", "4"]) == 0
    (tmp_path / "slide.html").write_text('<iframe src="run.html" width="1280" height="720">')
    page.goto((tmp_path / "slide.html").as_uri())
    stage = Stage(page, page.frame_locator("iframe"))
    stage.seek(321)
    stage.check_against(trace(problem, horizon=500, seed=4))
    expect(stage.panel("pulls").locator(".name")).to_have_text(list(problem.names))


@pytest.mark.extended
def test_a_long_run_says_what_it_leaves_out(page, tmp_path):
    assert cli.main(["export", "paper", "--to", str(tmp_path / "a.html"), "--horizon", "1e6"]) == 0
    page.goto((tmp_path / "a.html").as_uri())
    stage = Stage(page)
    expect(stage.root.locator(".notice")).to_contain_text("Stepping skips the rest")
    page.keyboard.press("End")
    page.keyboard.press("ArrowLeft")
    assert 900_000 < stage.step < 1_000_000
    stage.check_against(trace(PAPER, horizon=10**6))


@pytest.mark.extended
def test_a_trace_shows_the_same_player_in_a_notebook(page):
    run = trace(PAPER, "osub", horizon=300)
    page.set_content(run._repr_html_())
    stage = Stage(page, page.frame_locator("iframe"))
    stage.seek(200)
    stage.check_against(run)


def test_the_stage_as_a_picture(page, server):
    stage = visit(page, server, algorithm="osub", settings={"osub": {"c": 3}}, step=400)
    drawing = ElementTree.fromstring(stage.export("SVG"))
    check_record(drawing.findtext("{*}metadata"), algorithm="osub", settings={"c": 3})
    texts = {text.text for text in drawing.findall(".//{*}text")}
    assert {"t = 400", "c(ν) log t: 85.6", *stage.values("pulls").values()} <= texts
    picture = Image.open(io.BytesIO(stage.export("PNG")))
    assert picture.size == (2560, 1440)
    check_record(picture.text["Description"], seed=0)
    assert (np.array(picture.convert("RGB")) == (0x00, 0x72, 0xB2)).all(axis=2).sum() > 5000
    document = pypdf.PdfReader(io.BytesIO(stage.export("PDF")))
    (sheet,) = document.pages
    assert (sheet.mediabox.width, sheet.mediabox.height) == (960, 540)
    assert all(words in sheet.extract_text() for words in ("t = 400", "leads", "seed 0"))
    check_record(document.attachments["run.json"][0], algorithm="osub")
    bare = ElementTree.fromstring(stage.export("SVG", Title=False, Footer=False))
    text = " ".join(text.text for text in bare.findall(".//{*}text"))
    assert "Regret" in text and not any(words in text for words in ("t = 400", "leads", "seed 0"))


def test_a_cards_picture_is_exported_and_predict_asks_only_in_a_still(page, server):
    stage = open_lesson(page, server, "the-index")
    stage.button("Predict").click()
    drawing = ElementTree.fromstring(stage.export("SVG"))
    text = " ".join(text.text for text in drawing.findall(".//{*}text"))
    assert all(words in text for words in ("KL against the leader", "leader: 0", "arm is next?"))
    assert not any(words in text for words in ("exploit", "Score", "Pick one", "How sure"))
    document = pypdf.PdfReader(io.BytesIO(stage.export("Pages", First=205, Last=207)))
    assert document.pdf_header == "%PDF-1.5"  # the latest that pdfTeX takes without a warning
    texts = [sheet.extract_text() for sheet in document.pages]
    assert [re.search(r"t = (\d+)", text)[1] for text in texts] == ["205", "206", "207"]
    assert ["explore" in text for text in texts] == [False, True, True]
    assert {(sheet.mediabox.width, sheet.mediabox.height) for sheet in document.pages} == {
        (960, 540)
    }
    assert json.loads(document.attachments["run.json"][0])["seed"] == 2


def test_a_span_as_an_animation_and_one_that_is_bad_or_is_stopped(page, server):
    stage = visit(page, server)
    animation = Image.open(io.BytesIO(stage.export("GIF", From=20, To=25, Seconds=3)))
    assert animation.size == (1280, 720)
    check_record(animation.info["comment"], horizon=10_000)
    frames = [
        (f.info["duration"], f.convert("RGB").tobytes()) for f in ImageSequence.Iterator(animation)
    ]
    assert [duration for duration, _ in frames] == [500] * 5 + [2500]
    assert len({pixels for _, pixels in frames}) == 6

    stage.button("Export").click()
    dialog = page.get_by_role("dialog", name="Export")
    dialog.get_by_label("Last").fill("100")
    dialog.get_by_role("button", name="Pages").click()
    expect(dialog).to_contain_text("That is 101 pages. The most is 100.")
    dialog.get_by_label("From").fill("20000")
    dialog.get_by_role("button", name="GIF").click()
    expect(dialog).to_contain_text("The span must run forward")
    dialog.get_by_label("From").fill("0")
    dialog.get_by_label("Seconds").fill("60")
    dialog.get_by_role("button", name="GIF").click()
    expect(dialog.locator("progress")).to_have_attribute("value", re.compile("0"))
    dialog.get_by_role("button", name="Stop").click()
    expect(dialog).to_contain_text("Stopped.")
