"""A figure as a file, with the record of what made it.

The visitor's browser draws the picture, as SVG text or a PNG in base 64.
"""

import base64
import csv
import io
from typing import NamedTuple
from xml.etree import ElementTree

import numpy as np

from bandits.charts import svg
from bandits.charts.chart import Columns
from bandits.charts.pdf import svg_to_pdf
from bandits.charts.record import Record, constructor
from bandits.charts.text import one_line
from bandits.errors import InputError, brief, whole_number
from bandits.files import guard_cell
from bandits.version import __version__

# In bytes. Streamlit's socket carries 25 MB a message, and the page's other values go with it.
MAX_PICTURE_SIZE = 20_000_000
TOO_LARGE = "This figure has too many points for a picture. Ask for fewer runs."
_MAX_PIXELS_A_SIDE = 8192
_LONGEST_CELL = 32_000  # a spreadsheet holds no more
_MEDIA_TYPES = {
    "svg": "image/svg+xml",
    "png": "image/png",
    "pdf": "application/pdf",
    "csv": "text/csv",
    "py": "text/x-python",
}


class File(NamedTuple):
    name: str
    type: str
    content: bytes
    message: str = ""  # what the user should know about it


def export(record: Record, kind: str, picture: str = "", dpi: int = 288) -> File:
    """`dpi` tells other programs how large to place a PNG."""
    if len(picture) > MAX_PICTURE_SIZE:
        raise InputError(TOO_LARGE)
    chart, message = record.chart, ""
    match kind:
        case "svg":
            content = _svg(record, picture)
        case "png":
            content = _png(record, picture, whole_number("The resolution", dpi, 1, 2400))
        case "pdf":
            script = {f"{chart.key}.py": record.script.encode()}
            content, message = svg_to_pdf(
                picture, title=chart.title, subject=record.caption, attachments=script
            )
        case "csv":
            content = csv_text(chart.numbers(), record).encode()
        case "py":
            content = record.script.encode()
        case _:
            kinds = ", ".join(_MEDIA_TYPES)
            raise InputError(f"Unknown export {brief(kind)}. Choose from {kinds}.")
    return File(f"{chart.key}.{kind}", _MEDIA_TYPES[kind], content, message)


def csv_text(numbers: Columns, record: Record) -> str:
    """A plain table. The record is in two last columns, where it upsets no reader."""
    columns = {name: np.asarray(c).tolist() for name, c in numbers.items()}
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
    return "\ufeff" + text.getvalue()  # without the mark, Excel misreads 北京 and ν


def _cell(value: object) -> object:
    if isinstance(value, str):
        return guard_cell(value)
    return "" if value != value else value


def _svg(record: Record, picture: str) -> bytes:
    root = svg.parse(picture)
    texts = {"metadata": record.script, "desc": record.caption, "title": record.chart.title}
    for tag, text in texts.items():
        element = ElementTree.Element(f"{{{svg.NAMESPACE}}}{tag}")
        element.text = text if tag == "metadata" else one_line(text)
        root.insert(0, element)
    content: bytes = ElementTree.tostring(root, encoding="utf-8", xml_declaration=True)
    return content


def _png(record: Record, picture: str, dpi: int) -> bytes:
    from PIL import Image, PngImagePlugin

    notes = PngImagePlugin.PngInfo()
    notes.add_itxt("Title", record.chart.title)
    notes.add_itxt("Description", record.caption)
    notes.add_itxt("Software", f"unimodal-bandits {__version__}")
    notes.add_itxt("Source", record.script, zip=True)
    content = io.BytesIO()
    try:
        with Image.open(io.BytesIO(base64.b64decode(picture)), formats=["PNG"]) as image:
            if max(image.size) > _MAX_PIXELS_A_SIDE:
                raise InputError(svg.DAMAGED)
            image.convert("RGB").save(content, "PNG", pnginfo=notes, dpi=(dpi, dpi))
    except (OSError, ValueError, Image.DecompressionBombError):
        raise InputError(svg.DAMAGED) from None
    return content.getvalue()
