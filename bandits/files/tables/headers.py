"""Find where a table starts among rows, and whether it has a header."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from bandits.errors import InputError, brief, counted
from bandits.files import words
from bandits.files.limits import check_items, check_listed
from bandits.files.numerals import is_fractional, is_number
from bandits.files.options import Options, Question
from bandits.files.tables.cells import COMMENT, CellRow
from bandits.problem import MAX_ARMS

_HEAD = 40  # the rows among which a header is looked for
_MOST_COMMENTS = 20_000


@dataclass
class CellTable:
    header: CellRow | None
    rows: list[CellRow]
    delimiter: str = ""
    name: str = ""  # of its file or sheet, where there are several
    unit: str = "Row"

    def place(self, row: CellRow) -> str:
        return f"{self.unit} {row.number}" + (f" of {self.name}" if self.name else "")


def end_columns(header: CellRow | None) -> tuple[int, int] | None:
    """Where an edge table's header puts the two ends."""
    headings = [words.word(cell) for cell in header.cells[:100]] if header else []
    for source, target in words.ENDS:
        if source in headings and target in headings:
            return headings.index(source), headings.index(target)
    return None


def shares_ends(rows: list[CellRow]) -> bool:
    """Whether the first two columns could be the ends of edges."""
    firsts, seconds = ([row.cell(column) for row in rows] for column in (0, 1))
    if not all(firsts) or not all(seconds) or any(map(is_fractional, seconds[:_HEAD])):
        return False
    return not set(firsts).isdisjoint(seconds) or len(set(firsts)) < len(firsts)


def tables_of(
    rows: Iterator[CellRow], options: Options, notes: list[str], delimiter: str = "", name: str = ""
) -> list[CellTable]:
    """The table in the rows, and a second if a table of edges follows it."""
    kept = _collect(_uncommented(rows, delimiter, notes), options)
    starts = (
        index
        for index, row in enumerate(kept[: MAX_ARMS + _HEAD])
        if index > 1 and _opens_edges(row)
    )
    split = next(starts, 0)
    if not any(row.known and row.filled > 1 for row in kept[: min(split, _HEAD)]):
        split = 0
    parts = [kept[:split], kept[split:]] if split else [kept]
    tables: list[CellTable] = []
    for part in filter(None, parts):
        start, has_header = _start(part, options.header if not tables else None)
        if start:
            first, last = part[0].number, part[start - 1].number
            span = f"rows {first} to {last}" if start > 1 else f"row {first}"
            notes.append(f"Skipped {span} above the table: {brief(' '.join(part[0].cells[:9]))}.")
        header = part[start] if has_header else None
        body = part[start + has_header :]
        if header and len(body) > 1 and _gives_units(header, body[0], body[1]):
            notes.append(f"Skipped row {body.pop(0).number}, which seems to give units.")
        tables.append(CellTable(header, body, delimiter, name))
    return tables


def _gives_units(header: CellRow, row: CellRow, below: CellRow) -> bool:
    """Whether the row under a header has no number, and is in brackets or has no name."""
    if end_columns(header) or any(map(is_number, row.cells[:100])):
        return False
    if row.filled > 1 and all(cell[0] + cell[-1] in ("()", "[]") for cell in row.cells if cell):
        return True
    return not row.cell(0) and bool(below.cell(0)) and words.word(header.cell(0)) not in words.MEANS


def _opens_edges(row: CellRow) -> bool:
    return (words.word(row.cell(0)), words.word(row.cell(1))) in words.ENDS


def _uncommented(rows: Iterator[CellRow], delimiter: str, notes: list[str]) -> Iterator[CellRow]:
    count, first = 0, ""
    for row in rows:
        if COMMENT.match(row.cells[0]) and (
            delimiter == " " or not (row.known or any(map(is_number, row.cells[1:20])))
        ):
            count += 1
            first = first or f"row {row.number}: {brief(' '.join(row.cells[:9]))}"
            if count > _MOST_COMMENTS:
                raise InputError(f"There are over {_MOST_COMMENTS:,} comments, which is the limit.")
        else:
            yield row
    if count:
        notes.append(f"Skipped {counted(count, 'comment')}, from {first}.")


def _collect(rows: Iterator[CellRow], options: Options) -> list[CellRow]:
    """Only a table of edges may be longer than the limit on arms."""
    kept = list(islice(rows, MAX_ARMS + _HEAD))
    cells = sum(len(row.cells) for row in kept)
    if len(kept) == MAX_ARMS + _HEAD:
        ends = next(filter(None, map(end_columns, kept)), None)
        if not ends and options.format != "edges" and not shares_ends(kept[_HEAD:]):
            check_listed(arms=len(kept))
        source, target = ends or (0, 1)
        pairs: set[tuple[str, str]] = set()
        for row in rows:
            kept.append(row)
            cells += len(row.cells)
            a, b = row.cell(source), row.cell(target)
            if a != b:
                pairs.add((a, b) if a < b else (b, a))
            check_listed(edges=max(len(kept) - MAX_ARMS - _HEAD, 2 * len(pairs)))
            check_items(cells, "cells")
    check_items(cells, "cells")
    return kept


def _start(rows: list[CellRow], header: int | None) -> tuple[int, bool]:
    """The index of the table's first row, and whether that is a header."""
    if header == 0:
        return 0, False
    if header is not None:
        for index, row in enumerate(rows):
            if row.number == header:
                return index, True
        raise InputError(f"Row {header} is empty, so it cannot be the header.")
    head = rows[:_HEAD]
    full = min(2, Counter(row.filled for row in reversed(head)).most_common(1)[0][0])
    data = (i for i, r in enumerate(head) if r.filled >= full and r.has_number and not r.known)
    first = next(data, None)
    known = [row.known if row.filled >= full else 0 for row in head]
    best = known.index(max(known))
    # Below rows with numbers, one known word is more likely an arm's name than a header.
    is_means = any(words.word(cell) in words.MEANS for cell in head[best].cells[:100])
    if known[best] and (known[best] > 1 or is_means or best <= (first or 0)):
        return best, True
    if first is None:
        return next((index for index, row in enumerate(head) if row.filled >= full), 0), False
    if known[best]:
        raise _which_header([head[best]])
    above = [index for index in range(first) if head[index].filled >= full]
    # An empty row parts a title from the table.
    close = [i for i in above if head[above[-1]].number - head[i].number == above[-1] - i]
    if len(close) == 1:
        return close[0], True
    is_list = first == len(rows) - 1 and all(map(is_number, head[first].cells[:100]))
    if not close and (first == 0 or is_list or head[first].number > head[first - 1].number + 1):
        return first, False
    raise _which_header([head[index] for index in close or [first - 1]])


def _which_header(doubtful: list[CellRow]) -> Question:
    return Question(
        f"Row {doubtful[-1].number} may be a heading, or an arm that lacks its mean.",
        "header",
        {row.number: f"the header is {brief(', '.join(row.cells[:9]))}" for row in doubtful}
        | {0: "there is no header"},
    )
