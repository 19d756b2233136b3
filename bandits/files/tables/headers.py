"""Find where a table starts among rows, and whether it has a header."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice, pairwise

from bandits.errors import InputError, brief, counted
from bandits.files import words
from bandits.files.amounts import CURRENCY, amount_in
from bandits.files.limits import check_items, check_listed
from bandits.files.numerals import SIMPLE, is_fractional, is_number, is_whole
from bandits.files.options import Guess, Options, Question
from bandits.files.tables.cells import ALIGNED, COMMENT, TYPE, CellRow, is_value
from bandits.files.tables.spaces import UNITS
from bandits.problem import MAX_ARMS

_DOUBT = "may be a heading, or an arm that lacks its mean."
_HEAD = 40  # the rows among which a header is looked for
_MOST_COMMENTS = 20_000
_UNIT = re.compile(rf"{CURRENCY}|{UNITS}|[%#]|count|[(\[]\D*[)\]]")


@dataclass(eq=False)
class CellTable:
    header: CellRow | None
    rows: list[CellRow]
    delimiter: str = ""  # a workbook has none
    name: str = ""  # of its file or sheet, where there are several
    unit: str = "Row"
    unread: Iterator[CellRow] | None = None  # the rest of a long table

    def place(self, row: CellRow) -> str:
        return f"{self.unit} {row.number}" + (f" of {self.name}" if self.name else "")


def end_columns(header: CellRow | None) -> tuple[int, int] | None:
    """Where an edge table's header puts the two ends."""
    headings = [words.word(cell) for cell in header.cells[:100]] if header else []
    found = (ends for ends in words.ENDS if {*ends} <= {*headings})
    return next(((headings.index(a), headings.index(b)) for a, b in found), None)


def tables_of(
    rows: Iterator[CellRow], options: Options, notes: list[str], delimiter: str = "", name: str = ""
) -> list[CellTable]:
    """The table in the rows, and a second if a table of edges follows it."""
    rows = _uncommented(rows, delimiter, notes)
    kept = list(islice(rows, MAX_ARMS + _HEAD))
    starts = ((words.word(row.cell(0)), words.word(row.cell(1))) for row in kept)
    split = next((i for i, ends in enumerate(starts) if i > 1 and ends in words.ENDS), 0)
    if not any(row.known and row.filled > 1 for row in kept[: min(split, _HEAD)]):
        split = 0
    tables: list[CellTable] = []
    for part in filter(None, [kept[:split], kept[split:]]):
        if split == 0 and len(kept) == MAX_ARMS + _HEAD and max(r.filled for r in kept) == 1:
            check_listed(arms=len(kept))
        tables.append(_table(part, None if tables else options.header, delimiter, notes))
        tables[-1].name = name
    if len(kept) == MAX_ARMS + _HEAD:
        tables[-1].unread = rows
    return [_with_one_index(table) for table in tables]


def read_on(table: CellTable, is_edges: bool) -> None:
    """Only edges and logs may be longer than the limit on arms."""
    if not is_edges:
        if table.unread and table.header and words.find(table.header.cells[:100], words.MEANS):
            check_listed(arms=len(table.rows))
        table.rows += table.unread or ()
        return
    source, target = end_columns(table.header) or (0, 1)
    pairs: set[tuple[str, str]] = set()
    for row in table.unread or ():
        table.rows.append(row)
        a, b = row.cell(source), row.cell(target)
        if a != b:
            pairs.add((a, b) if a < b else (b, a))
        check_listed(edges=max(len(table.rows), 2 * len(pairs)))


def _uncommented(rows: Iterator[CellRow], delimiter: str, notes: list[str]) -> Iterator[CellRow]:
    count, first, has_data = 0, "", False
    for row in rows:
        is_marked, is_spaced = COMMENT.match(row.cells[0]), delimiter in (" ", ALIGNED)
        if is_marked and (is_spaced or not (row.known or any(map(is_number, row.cells[1:20])))):
            count += 1
            first = first or f"row {row.number}: {brief(' '.join(row.cells[:9]))}"
            has_data = has_data or is_fractional(row.cells[-1])
            check_items(count, "comments", _MOST_COMMENTS)
        else:
            yield row
    if count:
        note = f"Skipped {counted(count, 'comment')}, from {first}."
        notes.append(Guess(note) if has_data else note)


def _table(rows: list[CellRow], given: int | None, delimiter: str, notes: list[str]) -> CellTable:
    two_lines = _over_index_names(rows[:6], delimiter) if given is None else None
    start, has_header = (two_lines, True) if two_lines is not None else _start(rows, given)
    if start:
        first, last = rows[0].number, rows[start - 1].number
        span = f"rows {first} to {last}" if start > 1 else f"row {first}"
        note = f"Skipped {span} above the table: {brief(' '.join(rows[0].cells[:9]))}."
        has_data = any(row.filled > 1 and is_value(row.cells[-1]) for row in rows[:start])
        notes.append(Guess(note) if has_data else note)
    header, body = rows[start] if has_header else None, rows[start + has_header :]
    if not header and body[0].cells[1:] == ["0"] and not is_value(body[0].cells[0]):
        name = brief(body[0].cells[0])
        notes.append(Guess(f"{name} was taken for an arm of mean 0, not a heading."))
    if header and two_lines is not None:
        names = body.pop(0)
        if words.word(names.cells[0]) not in (*words.NAMING, *words.SETTINGS):
            notes.append(Guess(f"{brief(names.cells[0])} was taken for a heading, not an arm."))
        cells = [*names.cells, *header.cells[len(names.cells) :]]
        header = header._replace(cells=cells, levels=len(names.cells))
    elif header and len(body) > 1 and _gives_units(header, body[0], body[1]):
        units = body.pop(0)
        notes.append(f"Skipped row {units.number}, which seems to give units or types.")
        # Percentages and money bear on what the numbers mean.
        found = [re.fullmatch(rf"[(\[]?(%|{CURRENCY})[)\]]?", cell) for cell in units.cells]
        for index, unit in enumerate(found[: len(header.cells)]):
            header.cells[index] += f" ({unit[1]})" if unit else ""
    return CellTable(header, body, delimiter)


def _over_index_names(head: list[CellRow], delimiter: str) -> int | None:
    """pandas prints the names of the row labels on a line of their own, under the header."""
    for index, (upper, lower) in enumerate(pairwise(head[:-1])):
        width = len(lower.cells)
        if lower.has_value or lower.filled < width or len(upper.cells) <= width:
            continue
        if any(row.cell(0) and row.filled > 1 and row.has_value for row in head[:index]):
            break
        # A crosstab has the name of its columns in the corner.
        is_corner = delimiter == ALIGNED and width == 1 and not any(map(is_fractional, upper.cells))
        is_corner = is_corner and words.word(upper.cells[0]) not in words.NAMING
        if (is_corner or not any(upper.cells[:width])) and head[index + 2].has_value:
            return index
    return None


def _with_one_index(table: CellTable) -> CellTable:
    """Row labels of several levels are joined. A label that is left out is the one above."""
    header = table.header
    if header and header.levels > 1:
        levels, above = header.levels, [""] * header.levels
        table.rows += table.unread or ()
        table.header = CellRow(header.number, ["arm", *header.cells[levels:]])
        for index, row in enumerate(table.rows):
            above = [row.cell(level) or label for level, label in enumerate(above)]
            name = row.cells[0] if words.is_margin(row.cells[0]) else " ".join(above)
            table.rows[index] = CellRow(row.number, [name, *row.cells[levels:]])
    return table


def _gives_units(header: CellRow, row: CellRow, below: CellRow) -> bool:
    """Whether the row under a header has no number, and gives units or types or has no name."""
    cells = [cell for cell in row.cells[:100] if cell]
    if end_columns(header) or any(map(is_number, cells)):
        return False
    if len(cells) > 1 and all(c[0] + c[-1] in ("()", "[]") or TYPE.fullmatch(c) for c in cells):
        return True
    if any(map(amount_in, cells)):
        return False
    over_numbers = [cell for n, cell in enumerate(row.cells[:100]) if is_number(below.cell(n))]
    if any(map(_UNIT.fullmatch, over_numbers)) and not re.search(r"\d\d", "".join(cells)):
        return True
    is_unnamed = row.cell(0) in ("", "-", "–", "—") and bool(below.cell(0))
    return is_unnamed and words.word(header.cell(0)) not in words.MEANS


def _start(rows: list[CellRow], given: int | None) -> tuple[int, bool]:
    """The index of the table's first row, and whether that is a header."""
    if given is not None:
        index = next((index for index, row in enumerate(rows) if given in (0, row.number)), None)
        if index is None:
            raise InputError(f"Row {given} is empty, so it cannot be the header.")
        return index, given > 0
    head = rows[:_HEAD]
    if len(head) > 1 and _heads_series(head[0], head[1]):
        return 0, True
    usual = Counter(row.filled for row in reversed(head)).most_common(1)[0][0]
    full = [index for index, row in enumerate(head) if row.filled >= min(2, usual)]
    first = _first_data(head, full)
    if (known := _known_header(head, full, first)) is not None:
        return known, True
    return (full[0], False) if first is None else _unknown_header(head, full, first)


def _first_data(head: list[CellRow], full: list[int]) -> int | None:
    data = [index for index in full if head[index].has_value and not head[index].known]
    # Among names, a stray "yes" is a name too.
    values = {i: {c.lower() for c in row.cells[:100] if is_value(c)} for i, row in enumerate(head)}
    answers = [i for i, row in enumerate(head) if row.has_value and values[i] <= words.ANSWERS]
    strays = answers if 2 * len(answers) < len(head) - 1 else []
    return next((index for index in data if index not in strays), None)


def _known_header(head: list[CellRow], full: list[int], first: int | None) -> int | None:
    """The row with the most headings that we know. Below the data, one may be an arm's name."""
    known = {index: head[index].known for index in full if not _is_edge(head[index], head)}
    best = max(known, key=known.__getitem__, default=0)
    if not known.get(best):
        return None
    if known[best] > 1 or best <= (first or 0) or words.find(head[best].cells[:100], words.MEANS):
        return best
    if first is not None:
        raise _which_header([head[best]])
    return None


def _unknown_header(head: list[CellRow], full: list[int], first: int) -> tuple[int, bool]:
    """Where the table starts, by the rows that stand just above the first with a value."""
    row, above = head[first], full[: full.index(first)]
    # An empty row parts a title from the table.
    close = [i for i in above if head[above[-1]].number - head[i].number == above[-1] - i]
    is_parted = first == 0 or row.number > head[first - 1].number + 1
    if (is_parted or not close) and _heads_with_numbers(row, head[first + 1 :]):
        return first, True
    if first == 0 and _may_head_series(head):
        raise _which_header([row], "may be the header of a pandas Series, or an arm.")
    if len(close) == 1:
        return close[0], True
    if close:
        raise _which_header([head[index] for index in close])
    if is_parted or (row is head[-1] and all(map(is_number, row.cells[:100]))):
        return first, False
    lone = words.word(head[first - 1].cells[0])
    # R calls a nameless column x, and pandas 0.
    if lone in ("x", *words.NAMING, *words.RESPONSES) or lone == row.cells[0] == "0":
        return (first - 1, True) if len(row.cells) == 2 else (first, False)
    raise _which_header([head[first - 1]])


def _is_edge(row: CellRow, head: list[CellRow]) -> bool:
    """Whether a row such as "time, price" joins two arms that other rows name too."""
    if not row.known or any(words.word(cell) in words.KNOWN for cell in row.cells[:100]):
        return False
    return any(not {*row.cells[:2]}.isdisjoint(other.cells[:2]) for other in head if other != row)


def _heads_series(row: CellRow, below: CellRow) -> bool:
    """pandas heads a Series with its name, or with 0, and its labels with nothing."""
    is_named = len(row.cells) == 2 and (row.cells[1] == "0" or not is_value(row.cells[1]))
    return is_named and not row.cells[0] and below.filled == 2 and is_value(below.cell(1))


def _may_head_series(head: list[CellRow]) -> bool:
    """Whether the first row is such as "speed,0", over rows that numbers name."""
    (name, *rest), *below = (row.cells for row in head)
    is_arm = is_value(name) or words.word(name) in (*words.CONTROLS, *words.NONE)
    return rest == ["0"] and not is_arm and bool(below) and all(is_value(row[0]) for row in below)


def _heads_with_numbers(row: CellRow, below: list[CellRow]) -> bool:
    """Whether a row with numbers is a header, since they are of another sort than those below."""
    valued = [column for column, cell in enumerate(row.cells[:100]) if is_value(cell)]
    cells = [row.cells[column] for column in valued]
    under = [cell for other in below for column in valued if (cell := other.cell(column))]
    if not under or len(set(cells)) < len(cells):
        return False
    first = words.word(row.cells[0])
    is_naming = first in words.NAMING or words.is_familiar(first)
    if is_naming and all(c.lower() in words.OUTCOMES or words.is_margin(c) for c in row.cells[1:]):
        # A crosstab, or a Series with no name whose labels have one.
        return len(cells) > 1 or (cells == ["0"] and first != "treatment")
    if len(cells) < 2:
        return False
    if not row.cells[0] and all(other.cells[0] for other in below):
        return True
    if all((amount := amount_in(cell)) and amount.unit for cell in cells):
        return all(is_number(cell) or cell.lower() in words.OUTCOMES for cell in under)
    if len(below) < 2 or not all(map(SIMPLE.fullmatch, cells)):
        return False
    rises = all(float(a) < float(b) for a, b in pairwise(cells))
    if all(cell.lower() in words.OUTCOMES for cell in under):
        return rises and not all(cell in words.OUTCOMES for cell in cells) and len(cells) > 2
    is_framed = len(cells) > 2 or is_naming
    return rises and is_framed and all(map(is_whole, cells)) and all(map(is_fractional, under))


def _which_header(rows: list[CellRow], doubt: str = _DOUBT) -> Question:
    choices = {row.number: f"the header is {brief(', '.join(row.cells[:9]))}" for row in rows}
    return Question(f"Row {rows[-1].number} {doubt}", "header", choices | {0: "there is no header"})
