"""A figure as a file, with the record of what made it.

The visitor's browser draws the picture, as SVG text or a PNG in base 64.
"""

import base64
import csv
import io
import re
from collections.abc import Callable
from typing import NamedTuple
from xml.etree import ElementTree

import numpy as np

from bandits.charts.record import Record, constructor
from bandits.charts.text import one_line
from bandits.errors import InputError, brief
from bandits.files import guard_cell
from bandits.version import __version__

MAX_PICTURE_SIZE = 30_000_000
_LONGEST_CELL = 32_000  # a spreadsheet holds no more
_SVG = "http://www.w3.org/2000/svg"
_DRAWING = {"svg", "g", "defs", "clipPath", "path", "rect", "line", "circle", "text", "tspan"}
_PAINT = {"pattern", "linearGradient", "stop", "image"}
_DAMAGED = "The picture did not arrive whole. Try the export again."
_NO_FONT = (
    "The server has no font for some of these letters, so the PDF shows boxes in their place. "
    "SVG and PNG use your own fonts."
)
_SCRIPTS = {"super": "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "sub": "₀₁₂₃₄₅₆₇₈₉₊₋"}


class File(NamedTuple):
    name: str
    type: str
    content: bytes
    message: str = ""  # what the user should know about it


def export(record: Record, kind: str, picture: str = "") -> File:
    if kind not in _KINDS:
        raise InputError(f"Unknown export {brief(kind)}. Choose from {', '.join(_KINDS)}.")
    if len(picture) > MAX_PICTURE_SIZE:
        raise InputError("This figure has too many points for a picture. Ask for fewer runs.")
    media_type, write = _KINDS[kind]
    content = write(record, picture)
    message = _NO_FONT if kind == "pdf" and _lacks_letters(content) else ""
    return File(f"{record.chart.key}.{kind}", media_type, content, message)


def _csv(record: Record, _: str) -> bytes:
    """A plain table. The record is in two last columns, where it upsets no reader."""
    columns = {name: np.asarray(c).tolist() for name, c in record.chart.numbers().items()}
    problem = "".join(line.strip() for line in constructor(record.problem).split("\n"))
    if len(problem) > _LONGEST_CELL:
        problem = "too large for a cell: see the Python export"
    rows = [list(row) for row in zip(*columns.values(), strict=True)] or [[""] * len(columns)]
    for place, row in enumerate(rows):
        row += ["", ""] if place else [record.caption, problem]
    text = io.StringIO()
    csv.writer(text).writerows(
        [_cell(value) for value in row] for row in ([*columns, "made_from", "problem"], *rows)
    )
    return text.getvalue().encode("utf-8-sig")  # without the mark, Excel misreads 北京 and ν


def _cell(value: object) -> object:
    if isinstance(value, str):
        return guard_cell(value)
    return "" if value != value else value


def _python(record: Record, _: str) -> bytes:
    return record.script.encode()


def _svg(record: Record, picture: str) -> bytes:
    root = _sanitised(picture)
    texts = {"metadata": record.script, "desc": record.caption, "title": record.chart.title}
    for tag, text in texts.items():
        element = ElementTree.Element(f"{{{_SVG}}}{tag}")
        element.text = text if tag == "metadata" else one_line(text)
        root.insert(0, element)
    ElementTree.register_namespace("", _SVG)
    content: bytes = ElementTree.tostring(root, encoding="utf-8", xml_declaration=True)
    return content


def _sanitised(picture: str) -> ElementTree.Element:
    """The SVG's shapes and text. Whatever could name a file or an address is left out."""
    try:
        if "<!DOCTYPE" in picture:
            raise InputError(_DAMAGED)
        root = ElementTree.fromstring(picture)
    except (ElementTree.ParseError, UnicodeError):
        raise InputError(_DAMAGED) from None
    if root.tag != f"{{{_SVG}}}svg":
        raise InputError(_DAMAGED)
    allowed = {f"{{{_SVG}}}{tag}" for tag in _DRAWING | _PAINT}
    for element in root.iter():
        element[:] = [child for child in element if child.tag in allowed]
        for name, value in element.items():
            is_link = name.endswith("href") and not value.startswith("data:image/png;")
            if is_link or re.match("on|data-", name):
                del element.attrib[name]
    return root


def _png(record: Record, picture: str) -> bytes:
    from PIL import Image, PngImagePlugin

    notes = PngImagePlugin.PngInfo()
    notes.add_itxt("Title", record.chart.title)
    notes.add_itxt("Description", record.caption)
    notes.add_itxt("Software", f"unimodal-bandits {__version__}")
    notes.add_itxt("Source", record.script, zip=True)
    content = io.BytesIO()
    try:
        with Image.open(io.BytesIO(base64.b64decode(picture)), formats=["PNG"]) as image:
            if max(image.size) > 4096:
                raise InputError(_DAMAGED)
            inch = image.width * 3 / 40  # so that it fills a slide 13⅓ inches wide
            image.convert("RGB").save(content, "PNG", pnginfo=notes, dpi=(inch, inch))
    except (OSError, ValueError, Image.DecompressionBombError):
        raise InputError(_DAMAGED) from None
    return content.getvalue()


def _pdf(record: Record, picture: str) -> bytes:
    import pypdf
    import vl_convert

    ElementTree.register_namespace("", _SVG)
    try:
        page = vl_convert.svg_to_pdf(_with_plain_scripts(_sanitised(picture)))
    except ValueError:
        raise InputError(_DAMAGED) from None
    document = pypdf.PdfWriter(clone_from=io.BytesIO(page))
    document.pages[0].scale_to(960, 540)  # points
    document.add_metadata(
        {
            "/Title": record.chart.title,
            "/Subject": record.caption,
            "/Creator": f"unimodal-bandits {__version__}",
        }
    )
    document.add_attachment(f"{record.chart.key}.py", record.script.encode())
    content = io.BytesIO()
    document.write(content)
    return content.getvalue()


def _with_plain_scripts(root: ElementTree.Element) -> str:
    """The SVG with 10⁴ as a raised 4. For want of that letter, a whole line would change font."""

    def shift_scripts(line: re.Match[str]) -> str:
        text = line[0]
        for shift, letters in _SCRIPTS.items():
            span = rf'<tspan font-size="70%" baseline-shift="{shift}">\g<0></tspan>'
            text = re.sub(f"[{letters}]+", span, text)
            text = text.translate(str.maketrans(letters, "0123456789+−"))
        return text

    return re.sub(">[^<]+<", shift_scripts, ElementTree.tostring(root, encoding="unicode"))


def _lacks_letters(pdf: bytes) -> bool:
    """Whether any text is set in glyph 0, the box that stands for a missing letter."""
    import pypdf

    page = pypdf.PdfReader(io.BytesIO(pdf)).pages[0].get_contents()
    return page is not None and rb"(\000\000) Tj" in page.get_data()


_KINDS: dict[str, tuple[str, Callable[[Record, str], bytes]]] = {
    "svg": ("image/svg+xml", _svg),
    "png": ("image/png", _png),
    "pdf": ("application/pdf", _pdf),
    "csv": ("text/csv", _csv),
    "py": ("text/x-python", _python),
}
