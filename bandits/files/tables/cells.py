"""Text to rows of cells, whatever parts them."""

import csv
import io
import re
from collections.abc import Iterator
from typing import NamedTuple

from bandits.errors import InputError, brief
from bandits.files import words
from bandits.files.amounts import amount_in
from bandits.files.limits import check_cells
from bandits.files.numerals import is_fractional, is_meant_as_number, is_number
from bandits.files.options import DELIMITERS, Options, Question
from bandits.files.progress import reported
from bandits.files.spreadsheet_escaping import unguard_cell
from bandits.files.tables.spaces import JOINER, aligned_cells, joined_decorations
from bandits.problem import MAX_ARMS, MAX_NAME_LENGTH

_WIDE = 100  # the cells that show what kind of row it is
_LINES = 80  # the lines that show the delimiter
_SAMPLE = 200_000  # and the most characters of them
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[,;]*(?=[\r\n])', re.IGNORECASE)
COMMENT = re.compile(r"(#+|%+|//)(\s|$)")
_ARROW = re.compile(r" (?:--|->|<->|→|↔) (?=\S+$)")  # between an edge's ends
_RULE = re.compile(r"[-=_─]{3,}|[-=+]{5,}")  # under a header
_MARKDOWN_RULE = re.compile(r":?-+:?|[-+]{3,}")
# The row of types that tibbles, data.tables, Polars and databases print under the header.
TYPE = re.compile(
    r"(?i)<[a-z][\w+]{1,9}>|[iuf](8|16|32|64)|str(ing)?|bool(ean)?|cat(egory)?|enum.*|object|text"
    r"|date(time.*)?|timestamp.*|u?(tiny|small|big|huge)?int(eger|\d+)?|float\d*|double|real"
    r"|(varchar|decimal|numeric|number)(\(.*\))?"
)
ALIGNED = "  "  # in place of a delimiter, for text that is laid out in columns
_ENDS_IN_DECIMAL = re.compile(r"(?:[^,]*\s)?[-+−]?(\d+),(\d+)(?:[eE][-+]?\d+)?\s?%?")

# An arm's neighbours share one cell, which can pass the module's limit of 131,072 characters.
csv.field_size_limit(max(csv.field_size_limit(), 2 * MAX_ARMS * (MAX_NAME_LENGTH + 4)))


def is_value(cell: str) -> bool:
    """Whether a cell could be a mean or an observation."""
    return cell.lower() in words.ANSWERS or is_meant_as_number(cell) or amount_in(cell) is not None


class CellRow(NamedTuple):
    number: int
    cells: list[str]  # tidied, and without the empty ones at the end
    is_padded: bool = False  # there were such empty ones
    levels: int = 0  # in a header, how many of the first columns pandas printed as row labels

    @classmethod
    def of(cls, number: int, cells: list[str]) -> "CellRow":
        is_padded = bool(cells) and not cells[-1]
        while cells and not cells[-1]:
            cells.pop()
        return cls(number, cells, is_padded)

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> int:
        return len(self.cells) - self.cells.count("")

    @property
    def has_value(self) -> bool:
        first, *rest = self.cells[:_WIDE]
        return any(map(is_value, rest)) or (is_meant_as_number if rest else is_value)(first)

    @property
    def known(self) -> int:
        """How many cells are headings that we know. Beside a number, one alone is just a name."""
        count = words.count_headings(self.cells[:_WIDE])
        if count and self.has_value:
            # "control, click, 1" is a row of a log.
            is_data = count < 2 or any(map(is_meant_as_number, self.cells[:_WIDE]))
            sure = sum(words.word(cell) in words.KNOWN for cell in self.cells[:_WIDE])
            has_means = bool(words.find(self.cells[1:_WIDE], words.MEANS))
            return 0 if is_data and sure < 2 and count < (2 if has_means else 4) else count
        return count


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
    if delimiter != " ":
        check_cells(text.count(delimiter))
    # A printout's cells may hold commas, where its header has none.
    top = text[:_SAMPLE].strip("\r\n").splitlines()[:3] or [""]
    is_spaced = delimiter == "," and "," not in top[0] and any("  " in line for line in top)
    if (delimiter == " " or (is_spaced and not options.delimiter)) and options.format != "edges":
        joined = joined_decorations(text)
        if rows := _aligned_rows(joined):
            return iter(rows), ALIGNED
        text = joined if delimiter == " " else text
    return _split(text, delimiter), delimiter


def _aligned_rows(text: str) -> list[CellRow] | None:
    sample = text[:_SAMPLE].splitlines()[:_LINES]
    if not any("  " in line or line.startswith(" ") for line in sample):
        return None
    if any(re.search(r'["\t]|\}$', line) or _ARROW.search(line) for line in sample):
        return None
    lines, comments = {}, []
    for number, line in enumerate(re.split(r"\r\n?|\n", text), start=1):
        if COMMENT.match(line):
            comments.append(CellRow(number, line.split(None, 9)))
        elif line.strip() and not (number < _LINES and _is_ornament(line.split(), " ")):
            lines[number] = line
    found = aligned_cells(list(lines.values()))
    if not found:
        return None
    numbered = reported(zip(lines, found, strict=True), len(lines))
    rows = (CellRow.of(number, list(map(_cell, cells))) for number, cells in numbered)
    return sorted(row for row in (*rows, *comments) if row.cells)


def _cell(text: str) -> str:
    return words.tidy(re.sub(f"{JOINER}+", " ", text) if JOINER in text else text)


def _is_ornament(cells: list[str], delimiter: str) -> bool:
    """Whether the row is a rule, or gives the columns' types."""
    first = cells[0] or next(filter(None, cells))
    for pattern in (_MARKDOWN_RULE if delimiter == "|" else _RULE, TYPE):
        if pattern.fullmatch(first) and all(map(pattern.fullmatch, filter(None, cells))):
            return pattern is not TYPE or (delimiter in " |" and len(cells) > 1)
    return False


def _split(text: str, delimiter: str, strict: bool = True) -> Iterator[CellRow]:
    lines = reported(io.StringIO(text, newline=""), text.count("\n"))
    if delimiter == " ":
        lines = map(_single_spaced, lines)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    tidy = _cell if delimiter == " " else words.tidy
    has_guards, number = "'" in text, 0
    try:
        for number, raw in enumerate(reader, start=1):
            if strict and reader.line_num > number:
                _check_quotes(raw, delimiter, number)
            cells = list(map(tidy, raw))
            may_be_rule = number < _LINES or delimiter == "|"
            if not any(cells) or (may_be_rule and _is_ornament(cells, delimiter)):
                continue
            if has_guards:
                cells = [unguard_cell(cell) if cell[:1] == "'" else cell for cell in cells]
            if delimiter == "|" and raw[0] == "":
                del cells[0]  # before the bar that opens the line
            yield CellRow.of(number, cells)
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
    check_cells(line.count(" ") + line.count("\t"))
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
    if best == "," and _commas_are_inside_amounts(lines):
        return "\t"
    if splits and not (best == "," and _commas_are_decimal(lines, options)):
        return best
    # One column, or columns parted by spaces. Excel pads a short row with delimiters.
    alone = sum(is_meant_as_number(line.strip('",;')) for line in lines)
    if alone and alone >= sum(" " in line and any(map(str.isdigit, line)) for line in lines):
        return next((mark for mark in ";," if any(line.endswith(mark) for line in every)), "\t")
    return " "


def _commas_are_inside_amounts(lines: list[str]) -> bool:
    """Whether the text is one column, of cells such as $1,200 or 4,1 ± 1,2."""
    with_commas = [line for line in lines if "," in line]
    if not with_commas or not all(amount_in(line) and not is_number(line) for line in with_commas):
        return False
    are_marked = all(re.search(r"^\D+\d{1,3},\d{3}\b|[±€]", line) for line in with_commas)
    return "," not in lines[0] or are_marked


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
    cause = f"The comma in {brief(matches[0][0])} may be a decimal mark, or may separate two cells."
    choices = {"comma": "it is a decimal mark", "point": "it separates two cells"}
    raise Question(cause, "decimal", choices)
