"""The cells of an xlsx workbook.

Spreadsheet libraries load all of a workbook's strings and styles, or a dense grid, before a limit
can be checked. Only values are wanted here, and they take little to read.
"""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator
from datetime import date, timedelta

from bandits.errors import InputError
from bandits.files import words
from bandits.files.limits import MAX_UNPACKED, MEGABYTE, check_items, check_listed
from bandits.files.markup import count_elements, scan, scan_in_pieces
from bandits.files.numerals import Numeral
from bandits.files.rows import Row
from bandits.problem import MAX_ARMS

_MOST_SHEETS = 100
_DATE_FORMATS = {str(number) for number in (*range(14, 23), 45, 46, 47)}
_LITERAL = re.compile(r'"[^"]*"|\[[^\]]*\]|\\.')
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, OverflowError)


def sheets(content: bytes) -> dict[str, Iterator[Row]]:
    """The rows of each visible sheet, by its name. A sheet is read when its rows are asked for."""
    try:
        return _Workbook(content).sheets()
    except InputError:
        raise
    except (*_DAMAGE, ValueError, LookupError):
        raise _damaged() from None


def _damaged() -> InputError:
    return InputError("It is not an xlsx workbook, or it is damaged. Save it as xlsx or CSV.")


class _Workbook:
    def __init__(self, content: bytes) -> None:
        if content.count(b"PK\x01\x02") > 10_000:
            raise InputError("The workbook has over 10,000 parts, which is the limit.")
        self._archive = zipfile.ZipFile(io.BytesIO(content))
        self._unpacked = self._cells = self._elements_read = 0
        relations = self._elements("xl/_rels/workbook.xml.rels", "Relationship")
        self._paths = {
            relation["Id"]: posixpath.normpath(posixpath.join("/xl", relation["Target"]))[1:]
            for relation in relations
        }
        parts = {r["Type"].rpartition("/")[2]: self._paths[r["Id"]] for r in relations}
        self._strings = self._shared(parts["sharedStrings"]) if "sharedStrings" in parts else []
        self._dated = self._date_styles(parts["styles"]) if "styles" in parts else set()

    def sheets(self) -> dict[str, Iterator[Row]]:
        listed = self._elements("xl/workbook.xml", "sheet")
        if len(listed) > _MOST_SHEETS:
            raise InputError(f"The workbook has over {_MOST_SHEETS} sheets, which is the limit.")
        return {
            sheet["name"]: self._rows(self._paths[relation])
            for sheet in listed
            for key, relation in sheet.items()
            if key.endswith(":id") and sheet.get("state", "visible") == "visible"
        }

    def _part(self, path: str) -> bytes:
        entry = self._archive.getinfo(path)
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise _damaged()  # zipfile unpacks the other kinds with no bound
        self._unpacked += entry.file_size
        if self._unpacked > MAX_UNPACKED:
            limit = MAX_UNPACKED // MEGABYTE
            raise InputError(f"The workbook unpacks to over {limit} MB, which is the limit.")
        with self._archive.open(entry) as part:
            content = part.read(entry.file_size)
        self._elements_read += count_elements(content)
        check_items(self._elements_read, "XML elements")
        return content

    def _elements(self, path: str, wanted: str) -> list[dict[str, str]]:
        found: list[dict[str, str]] = []
        scan(self._part(path), lambda tag, values: found.append(values) if tag == wanted else None)
        return found

    def _shared(self, path: str) -> list[str]:
        strings: list[str] = []
        text = _Text()

        def end(tag: str) -> None:
            text.end(tag)
            if tag == "si":
                strings.append(text.take())

        scan(self._part(path), lambda tag, _: text.start(tag), end, text.add)
        return strings

    def _date_styles(self, path: str) -> set[str]:
        """A spreadsheet may turn 3.4 into the 3rd of April, which must not pass for 45,750."""
        formats, styles, section = set(_DATE_FORMATS), [], ""

        def start(tag: str, attributes: dict[str, str]) -> None:
            nonlocal section
            if tag in ("numFmts", "cellXfs", "cellStyleXfs", "dxfs"):
                section = tag
            elif tag == "numFmt" and section == "numFmts":
                if re.search("(?i)[dmyh]", _LITERAL.sub("", attributes["formatCode"][:255])):
                    formats.add(attributes["numFmtId"])
            elif tag == "xf" and section == "cellXfs":
                styles.append(attributes.get("numFmtId"))

        scan(self._part(path), start)
        return {str(index) for index, style in enumerate(styles) if style in formats}

    def _rows(self, path: str) -> Iterator[Row]:
        rows: list[Row] = []
        row, cell, column, text = Row(0, []), {}, 0, _Text()

        def start(tag: str, attributes: dict[str, str]) -> None:
            nonlocal row, cell, column
            if tag == "c":
                cell, column = attributes, _column(attributes.get("r", "")) or column + 1
            elif tag == "row":
                row, column = Row(int(attributes.get("r", row.number + 1)), []), 0
            else:
                text.start(tag)

        def end(tag: str) -> None:
            if tag == "c":
                if value := self._value(text.take(), cell):
                    self._cells += max(column - len(row.cells), 1)
                    check_items(self._cells, "cells")
                    row.cells.extend([""] * (column - len(row.cells)))
                    row.cells[column - 1] = value
            elif tag == "row" and row.cells:
                rows.append(row)
            else:
                text.end(tag)

        try:
            content = self._part(path)
            check_listed(edges=content.count(b"</row>") - MAX_ARMS)
            for _ in scan_in_pieces(content, start, end, text.add):
                yield from rows
                rows.clear()
        except InputError:
            raise
        except (*_DAMAGE, ValueError, LookupError):
            raise _damaged() from None

    def _value(self, text: str, cell: dict[str, str]) -> str:
        kind = cell.get("t", "n")
        if not text or kind not in ("s", "b", "n"):
            return text
        if kind == "s":
            return self._strings[int(text)]
        if kind == "b":
            return "TRUE" if text == "1" else "FALSE"
        number = float(text)
        if cell.get("s") in self._dated and 0 <= number < 2_900_000:
            return str(date(1899, 12, 30) + timedelta(number))
        return Numeral(repr(number).removesuffix(".0"))


class _Text:
    """Gathers a value's text, without the guides to pronunciation that may follow it."""

    def __init__(self) -> None:
        self._pieces: list[str] = []
        self._inside = self._phonetic = False

    def start(self, tag: str) -> None:
        self._phonetic |= tag == "rPh"
        self._inside = tag in ("t", "v") and not self._phonetic

    def end(self, tag: str) -> None:
        self._inside = False
        self._phonetic &= tag != "rPh"

    def add(self, piece: str) -> None:
        if self._inside:
            self._pieces.append(piece)

    def take(self) -> str:
        text = "".join(self._pieces)
        self._pieces.clear()
        if "_x" in text:
            text = _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text)
        return words.tidy(text)


def _column(reference: str) -> int:
    """3 for "C7"."""
    number = 0
    for letter in reference.rstrip("0123456789")[:3]:
        number = number * 26 + (ord(letter) - ord("A")) % 32 + 1
    return number
