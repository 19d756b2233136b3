"""Text to rows of cells, whatever parts them."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from bandits.errors import InputError, brief
from bandits.files import words
from bandits.files.limits import check_items
from bandits.files.numerals import is_fractional, is_meant_as_number, is_number
from bandits.files.options import DELIMITERS, Options, Question
from bandits.files.spreadsheet_escaping import unguard_cell
from bandits.problem import MAX_ARMS, MAX_NAME_LENGTH

_WIDE = 100  # the cells that show what kind of row it is
_LINES = 80  # the lines that show the delimiter
_SAMPLE = 200_000  # and the most characters of them
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[,;]*(?=[\r\n])', re.IGNORECASE)
COMMENT = re.compile(r"(#+|%+|//)(\s|$)")
_ARROW = re.compile(r" (?:--|->|<->|→|↔) (?=\S+$)")  # between an edge's ends
_RULE = re.compile(r":?-{3,}:?")  # under a Markdown table's header
_ENDS_IN_DECIMAL = re.compile(r"(?:[^,]*\s)?[-+−]?(\d+),(\d+)(?:[eE][-+]?\d+)?\s?%?")

# An arm's neighbours share one cell, which can pass the module's limit of 131,072 characters.
csv.field_size_limit(max(csv.field_size_limit(), 2 * MAX_ARMS * (MAX_NAME_LENGTH + 4)))


class CellRow(NamedTuple):
    number: int
    cells: list[str]  # tidied, and without the empty ones at the end

    @classmethod
    def of(cls, number: int, cells: list[str]) -> "CellRow":
        while cells and not cells[-1]:
            cells.pop()
        return cls(number, cells)

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> int:
        return len(self.cells) - self.cells.count("")

    @property
    def has_number(self) -> bool:
        return any(map(is_meant_as_number, self.cells[:_WIDE]))

    @property
    def known(self) -> int:
        """How many cells are headings that we know. Beside a number, one alone is just a name."""
        count = sum(words.word(cell) in words.KNOWN for cell in self.cells[:_WIDE])
        return 0 if count < 2 and self.has_number else count


def text_rows(text: str, options: Options) -> tuple[Iterator[CellRow], str]:
    """The rows that are not empty, and their delimiter."""
    if stated := _SEPARATOR_LINE.match(text):
        text = text[stated.end() :]
    if options.delimiter:
        delimiter = DELIMITERS[options.delimiter]
    elif stated and stated[1] in DELIMITERS.values():
        delimiter = stated[1]
    else:
        delimiter = _delimiter(text.lstrip()[:_SAMPLE], options)
    check_items(max(text.count("\n"), text.count("\r")), "rows")
    if delimiter != " ":
        check_items(text.count(delimiter), "cells")
    return _split(text, delimiter), delimiter


def _split(text: str, delimiter: str, strict: bool = True) -> Iterator[CellRow]:
    lines: Iterable[str] = io.StringIO(text, newline="")
    if delimiter == " ":
        lines = map(_single_spaced, lines)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    number = 0
    try:
        for number, raw in enumerate(reader, start=1):
            if not any(raw):
                continue
            if strict and reader.line_num > number:
                _check_quotes(raw, delimiter, number)
            cells = [words.tidy(cell) for cell in raw]
            while cells and not cells[-1]:
                cells.pop()
            if cells and not (delimiter == "|" and all(map(_RULE.fullmatch, filter(None, cells)))):
                yield CellRow(number, [unguard_cell(c) if c[:1] == "'" else c for c in cells])
    except csv.Error:
        if strict:
            raise InputError(f"Row {number + 1} has a cell that never ends.") from None


def _check_quotes(cells: list[str], delimiter: str, number: int) -> None:
    """A quote left open would swallow the rows below it."""
    for cell in cells:
        lines = cell.strip().splitlines()[1:3]
        if any(any(map(is_fractional, line.split(delimiter, 9)[1:])) for line in lines):
            raise InputError(f"Row {number} opens a quotation mark that it does not close.")


def _single_spaced(line: str) -> str:
    check_items(line.count(" ") + line.count("\t"), "cells")
    data = line.find(" {")  # NetworkX ends each edge with a dictionary
    spaced = " ".join(line[: data if data > 0 else None].split())
    return _ARROW.sub(" ", spaced, count=1).replace(" %", "%") + "\n"


def _delimiter(sample: str, options: Options) -> str:
    every = [line.strip() for line in sample.splitlines()[:_LINES]]
    lines = [line for line in every if line.strip(",;|") and not COMMENT.match(line)]
    sample = "\n".join(line for line in sample.splitlines()[:_LINES] if line.strip() in lines)

    def evidence(delimiter: str) -> tuple[int, ...]:
        rows = [row for row in _split(sample, delimiter, strict=False) if len(row.cells) > 1]
        return (
            max((row.known for row in rows), default=0),
            sum(any(map(is_fractional, row.cells[:20])) for row in rows),
            len(rows),
            sum(any(map(is_number, row.cells[:20])) for row in rows),
        )

    scores = {delimiter: evidence(delimiter) for delimiter in "\t;,|"}
    best = max(scores, key=scores.__getitem__)
    splits = scores[best][0] > 0 or 2 * scores[best][2] >= len(lines) > 0
    if sum(" {" in line for line in lines) * 2 > len(lines):
        return " "
    if splits and not (best == "," and _commas_are_decimal(lines, options)):
        return best
    # One column, or columns parted by spaces. Excel pads a short row with delimiters.
    alone = sum(is_meant_as_number(line.strip('",;')) for line in lines)
    if alone and alone >= sum(" " in line and any(map(str.isdigit, line)) for line in lines):
        return next((mark for mark in ";," if any(line.endswith(mark) for line in every)), "\t")
    return " "


def _commas_are_decimal(lines: list[str], options: Options) -> bool:
    found = [_ENDS_IN_DECIMAL.fullmatch(line[:400]) for line in lines if "," in line]
    matches = [match for match in found if match]
    if len(matches) < len(found) or options.format == "edges":
        return False
    if options.decimal:
        return options.decimal == "comma"
    is_star = [match[0] for match in matches] == [f"0,{n + 1}" for n in range(len(lines))]
    headed = any(words.word(line) in words.MEANS for line in lines)
    if headed or ({match[1] for match in matches} == {"0"} and not is_star):
        return True
    raise Question(
        f"The comma in {brief(matches[0][0])} may be a decimal mark, or may separate two cells.",
        "decimal",
        {"comma": "it is a decimal mark", "point": "it separates two cells"},
    )
