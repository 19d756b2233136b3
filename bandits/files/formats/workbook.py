"""The cells of an xlsx workbook, read by openpyxl within our limits.

python-calamine is seven times as fast, but it tells neither a percent cell from a plain one, nor
#DIV/0! from an empty one.
"""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta
from functools import lru_cache
from itertools import islice
from typing import IO, Any

from bandits.errors import InputError
from bandits.files import words
from bandits.files.formats.markup import count_elements
from bandits.files.limits import MAX_UNPACKED, MEGABYTE, check_cells, check_items
from bandits.files.numerals import UNCALCULATED, Numeral, Percentage
from bandits.files.progress import report
from bandits.files.tables.cells import CellRow

_MOST_SHEETS = 100
_MOST_ROWS = 1 << 20  # that a sheet can have
_MOST_STYLE_ELEMENTS = 200_000  # openpyxl is slowest over these
# The built-in East Asian and Thai formats, which openpyxl takes for plain numbers.
_DATE_FORMATS = {*range(27, 37), *range(50, 59), *range(71, 82)}
_LITERAL = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].|general|e[-+]', re.IGNORECASE)
_FORMULA = re.compile(  # a cell with one, where "x" is any prefix of the tags
    rb'<(?P<x>(\w+:)?)c r="(?P<column>[A-Z]+)(?P<row>\d+)"(?P<rest>[^<>]*+)>\s*+<(?P=x)f\b[^<]*+'
    rb"(</(?P=x)f>\s*+)?(<(?P=x)v ?/>|<(?P=x)v>(?P<value>[^<]*+)</(?P=x)v>)?\s*+</(?P=x)c>"
)
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")


def sheets(content: bytes) -> dict[str, Iterator[CellRow]]:
    """The rows of each visible sheet, by its name. A sheet is read when its rows are asked for."""
    from openpyxl.reader.excel import ExcelReader

    check_items(content.count(b"PK\x01\x02"), "parts in the workbook", 10_000)
    with _library_faults():
        reader = ExcelReader(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
        reader.archive = archive = _LimitedArchive(content)
        reader.read()
    check_items(len(reader.wb.worksheets), "sheets", _MOST_SHEETS)
    visible = (sheet for sheet in reader.wb.worksheets if sheet.sheet_state == "visible")
    return {sheet.title: _rows(sheet, archive) for sheet in visible}


@contextmanager
def _library_faults() -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # of features that it leaves out
            yield
    except Exception as error:  # on a damaged file it raises errors of every kind
        ours = next((e for e in (error, error.__cause__) if isinstance(e, InputError)), None)
        fault = "It is not an xlsx workbook, or it is damaged. Save it as xlsx or CSV."
        raise ours or InputError(fault) from None


class _LimitedArchive(zipfile.ZipFile):
    """Holds each part to the limits before openpyxl sees it."""

    def __init__(self, content: bytes) -> None:
        super().__init__(io.BytesIO(content))
        self.cells = self.parsed = self._unpacked = self._elements = 0
        self.size = sum(entry.file_size for entry in self.infolist()) or 1
        self._parts: dict[str, bytes] = {}
        self._is_stale = False  # its writer asks for the formulas to be calculated on opening

    def open(self, name: Any, *args: Any, **kwargs: Any) -> IO[bytes]:
        if name not in self._parts:
            self._parts[name] = self._checked(name)
        return _Part(self._parts[name], self)

    def _checked(self, name: str) -> bytes:
        entry = self.getinfo(name)
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise zipfile.BadZipFile  # zipfile unpacks the other kinds with no bound
        self._unpacked += entry.file_size
        if self._unpacked > MAX_UNPACKED:
            limit = MAX_UNPACKED // MEGABYTE
            raise InputError(f"The workbook unpacks to over {limit} MB, which is the limit.")
        with super().open(name) as part:
            content = part.read(entry.file_size)
        if b"<!ENTITY" in content:
            raise InputError("It declares XML entities of its own, which are not read.")
        elements = count_elements(content)
        if "styles" in name and elements > _MOST_STYLE_ELEMENTS:
            raise InputError("The workbook has too many styles. Save its sheet as CSV.")
        # A cell is two or three elements, which are let go row by row.
        self._elements += elements // 3 if content.count(b"row>") > elements // 200 else elements
        check_items(self._elements, "XML elements")
        # With no stated size, openpyxl would go through a sheet twice.
        content = content.replace(b"<sheetData>", b'<dimension ref="A1"/><sheetData>', 1)
        self._is_stale |= bool(re.search(rb'fullCalcOnLoad="(1|true)"', content))
        return _marked(content, self._is_stale) if re.search(rb"[<:]f[ >]", content) else content


class _Part(io.BytesIO):
    """Reports how much of the workbook openpyxl has taken."""

    def __init__(self, content: bytes, archive: _LimitedArchive) -> None:
        super().__init__(content)
        self._archive = archive

    def read(self, size: int | None = -1) -> bytes:
        self._archive.parsed += len(piece := super().read(size))
        report(self._archive.parsed / self._archive.size)
        return piece


def _marked(sheet: bytes, is_stale: bool) -> bytes:
    """Make an error of each formula that was never calculated.

    openpyxl stores no value for one. XlsxWriter stores 0, unless it was given the column's values.
    """
    given = {f["column"] for f in _FORMULA.finditer(sheet) if f["value"] not in (None, b"", b"0")}

    def mark(cell: re.Match[bytes]) -> bytes:
        is_blank = not cell["value"] and b't="str"' not in cell["rest"]
        if not (is_blank or (cell["value"] == b"0" and is_stale and cell["column"] not in given)):
            return cell[0]
        tag, place = cell["x"].decode(), (cell["column"] + cell["row"]).decode()
        return f'<{tag}c r="{place}" t="e"><{tag}v>{UNCALCULATED}</{tag}v></{tag}c>'.encode()

    return _FORMULA.sub(mark, sheet)


def _rows(sheet: Any, archive: _LimitedArchive) -> Iterator[CellRow]:
    sheet.reset_dimensions()  # some programs state them wrongly, and rows would be lost
    numbered = enumerate(islice(sheet.iter_rows(), _MOST_ROWS), start=1)
    while True:
        rows = []
        with _library_faults():  # in batches, since its filter must not outlast a yield
            for number, row in islice(numbered, 1000):
                archive.cells += len(row)
                check_cells(archive.cells)
                rows.append(CellRow.of(number, [_text(cell) for cell in row]))
        if not rows:
            return
        yield from (row for row in rows if row.cells)


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, str):
        return words.tidy(_ESCAPE.sub(lambda code: chr(int(code[1], 16)), value))
    if isinstance(value, bool):
        return str(value).upper()
    if not isinstance(value, int | float):
        return str(value).removesuffix(" 00:00:00")
    text = repr(float(value)).removesuffix(".0")
    if not cell.has_style:
        return Numeral(text)
    code = _format_code(cell.number_format)
    # A spreadsheet may turn 3.4 into the 3rd of April, which must not pass for 45,750.
    if (cell.style_array.numFmtId in _DATE_FORMATS or "e" in code) and 0 <= value < 2_900_000:
        day = datetime(1899, 12, 30) + timedelta(value)
        return str(day).removesuffix(" 00:00:00")
    return Percentage(text) if "%" in code else Numeral(text)


@lru_cache(maxsize=256)
def _format_code(number_format: str) -> str:
    """A number format without its literal text. An e that is left is the year of an era."""
    return _LITERAL.sub("", number_format[:255])
