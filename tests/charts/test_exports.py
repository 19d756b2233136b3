import base64
import io
import math
import sys
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pypdf
import pytest
from PIL import Image
from streamlit import config

from bandits import InputError, Problem, __version__, generate, preset
from bandits.charts.chart import Chart
from bandits.charts.exports import MAX_PICTURE_SIZE, export
from bandits.charts.record import Record, constructor
from bandits.presets import PRESETS

COLUMNS = {"=name": ["=1+1", "北京", "-x"], "value": [-1.5, float("nan"), float("inf")]}
CHART = Chart("demo", "c(ν) <b>x</b>", {}, lambda: COLUMNS, "numbers = {}", "T = 100")
RECORD = Record(CHART, preset("paper"), 7)


def drawing(inside="", width=1280):
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="720">'
        f'<text y="50" font-family="Arial, \'Liberation Sans\'">c(ν) σ² ε 10⁴</text>{inside}</svg>'
    )


def test_the_caption_records_the_problem_settings_seed_and_version():
    assert RECORD.caption == (
        "“paper”: path of 9, Bernoulli means 0.05, 0.1, 0.15, 0.2, 0.25, 0.2, 0.15, 0.1, 0.05"
        f" · T = 100 · seed 7 · unimodal-bandits {__version__}"
    )


def test_the_caption_of_a_payoff_problem_gives_payoffs_and_chances():
    shop = Problem.from_payoffs([2, 4], [0.9, 0.75], unit="€")
    assert Record(CHART, shop, 0).caption.startswith(
        "path of 2, payoffs in € 2, 4 with chances 0.9, 0.75 · "
    )


def test_the_script_rebuilds_any_problem():
    import bandits

    odd = Problem([1 / 3, 2, 1], [(0, 2)], "gaussian", 0.1, ["'", '"', "\\"])
    changed = preset("paper").replace(family="poisson")
    shop = Problem.from_payoffs([2, 1 / 3, 6], [0.9, 0.7, 0.1], [(0, 2)], unit="'£")
    for problem in [
        odd,
        changed,
        shop,
        generate("ring", 5),
        *(p.problem for p in PRESETS.values()),
    ]:
        rebuilt = eval(constructor(problem), {"bandits": bandits})
        assert rebuilt.replace(name="", positions=None) == problem.replace(name="", positions=None)


def test_no_spreadsheet_runs_a_name_and_numbers_stay_numbers():
    lines = export(RECORD, "csv").content.decode().splitlines()
    assert lines[0] == "\ufeff'=name,value,made_from,problem"
    assert lines[1].startswith("'=1+1,-1.5,")
    assert lines[2:] == ["北京,,,", "'-x,inf,,"]


def test_an_svg_carries_its_record():
    root = ElementTree.fromstring(export(RECORD, "svg", drawing()).content)
    assert root.findtext("{*}title") == CHART.title
    assert root.findtext("{*}desc") == RECORD.caption
    assert root.findtext("{*}metadata") == RECORD.script


def test_an_svg_keeps_nothing_that_runs_or_names_a_file():
    inside = '<g onclick="x"><script>x</script><image href="picture.png"/></g><foreignObject/>'
    content = export(RECORD, "svg", drawing(inside)).content.decode()
    for word in ("<script", "onclick", "picture.png", "foreignObject"):
        assert word not in content


def test_a_pdf_is_a_slide_of_real_text_with_the_script_attached():
    document = pypdf.PdfReader(io.BytesIO(export(RECORD, "pdf", drawing()).content))
    (page,) = document.pages
    assert (page.mediabox.width, page.mediabox.height) == pytest.approx((960, 540))
    assert "c(ν)σ2ε104" in "".join(page.extract_text().split()) and not page.images
    assert len(page["/Resources"]["/Font"]) == 1
    assert document.metadata.subject == RECORD.caption
    assert document.attachments["demo.py"] == [RECORD.script.encode()]


def test_a_pdf_is_as_wide_as_its_picture():
    content = export(RECORD, "pdf", drawing(width=3.4 * 96)).content
    page = pypdf.PdfReader(io.BytesIO(content)).pages[0]
    assert page.mediabox.width == pytest.approx(3.4 * 72, abs=0.5)


def test_a_missing_converter_costs_only_the_pdf(monkeypatch):
    monkeypatch.setitem(sys.modules, "vl_convert", None)
    with pytest.raises(InputError, match="PDF export needs the package vl-convert-python"):
        export(RECORD, "pdf", drawing())
    assert export(RECORD, "svg", drawing()).content.startswith(b"<?xml")


def test_the_limit_on_a_picture_fits_the_socket():
    assert config.get_option("server.maxWidgetStateSize") * 10**6 > MAX_PICTURE_SIZE + 10**6
    with pytest.raises(InputError, match="too many points"):
        export(RECORD, "svg", " " * (MAX_PICTURE_SIZE + 1))


def test_a_pdf_that_lacks_a_letter_says_so():
    assert not export(RECORD, "pdf", drawing()).message
    in_no_font = '<text y="99" font-family="Arial, \'Liberation Sans\'">a\U000effff</text>'
    assert "no font" in export(RECORD, "pdf", drawing(in_no_font)).message


def test_a_png_carries_its_record():
    picture = io.BytesIO()
    Image.new("RGB", (160, 90)).save(picture, "PNG")
    content = export(RECORD, "png", base64.b64encode(picture.getvalue()).decode()).content
    notes = Image.open(io.BytesIO(content)).text
    assert (notes["Description"], notes["Source"]) == (RECORD.caption, RECORD.script)


@pytest.mark.parametrize("kind", ["svg", "png", "pdf", "doc"])
@pytest.mark.parametrize("picture", ["", "<svg", "<a/>", "<!DOCTYPE svg>" + drawing()])
def test_a_damaged_picture_gets_a_message(kind, picture):
    with pytest.raises(InputError):
        export(RECORD, kind, picture)


def test_a_figure_reaches_the_browser_with_null_for_what_is_not_a_number():
    figure = {"x": [np.float32(1.5), np.float64("nan"), math.inf], "z": np.array([[1, -np.inf]])}
    assert replace(CHART, figure=figure).figure_json() == '{"x":[1.5,null,null],"z":[[1.0,null]]}'
