"""Bring a table to its plain shape: a heading over each column, and a row an arm."""

import re
from dataclasses import replace

from bandits.errors import InputError, counted
from bandits.files import words
from bandits.files.limits import check_cells, check_listed
from bandits.files.numerals import is_fractional, is_number
from bandits.files.tables.cells import ALIGNED, CellRow, is_value
from bandits.files.tables.headers import CellTable
from bandits.files.tables.spaces import ROW_NUMBER

_UNLIKE = "They do not split alike: give each column one heading, or save the table as CSV."
_REMARKS = ("note", "notes", "comment", "comments", "remark", "remarks")


def reshaped(table: CellTable) -> CellTable:
    if not table.rows:
        raise InputError("There is a header, but no arms below it.")
    if _has_row_labels(table):
        assert table.header
        table = replace(table, header=CellRow(table.header.number, ["", *table.header.cells]))
    elif table.delimiter == " ":
        table = _names_rejoined(table)
    turned = _transposed(table)
    if turned is table and table.header and table.delimiter not in ("", ALIGNED):
        _check_split_alike(table, table.header)
    return turned


def _check_split_alike(table: CellTable, header: CellRow) -> None:
    """Refuse a table in which a heading may stand over another column's cells."""
    row = max(table.rows, key=lambda row: len(row.cells))
    headings, is_spaced = [words.word(cell) for cell in header.cells], table.delimiter == " "
    if len(row.cells) > len(headings):
        # A remark may follow a row, unless commas or spaces could be parting one cell.
        is_ragged = any(len(other.cells) <= len(headings) for other in table.rows[:200])
        is_remark = table.delimiter not in ", " and (is_ragged or not is_value(row.cells[-1]))
        is_sound = is_remark or header.is_padded or headings[-1] in (headings[0], *words.NEIGHBOURS)
    else:
        spare = [h for h in headings[len(row.cells) :] if h not in (*words.NEIGHBOURS, *_REMARKS)]
        is_needed = (is_spaced or words.is_familiar(heading) for heading in spare)
        is_sound = any(other.is_padded for other in table.rows[:200]) or not any(is_needed)
        is_sound = is_sound or bool(words.find(headings[: len(row.cells)], words.MEANS))
    if not is_sound:
        is_comma = table.delimiter == "," and len(row.cells) > len(headings)
        remedy = "Put quotation marks round a cell that holds a comma." if is_comma else _UNLIKE
        sizes = f"{counted(len(row.cells), 'cell')}, but the header has {len(headings)}"
        raise InputError(f"{table.place(row)} has {sizes}. {remedy}")


def _has_row_labels(table: CellTable) -> bool:
    """Whether the header is one cell short, as it is over the row labels of R and pandas."""
    header, rows = table.header, table.rows[:200]
    if not header or header.is_padded or not table.delimiter or not header.cells[0]:
        return False
    width = len(header.cells) + 1
    if words.word(header.cells[-1]) in words.NEIGHBOURS or len(rows[0].cells) != width:
        return False
    if any(len(r.cells) > width or (len(r.cells) < width and not r.is_padded) for r in rows):
        return False
    labels, seconds = ([row.cell(column) for row in rows] for column in (0, 1))
    if len(set(labels)) < len(labels):
        return False
    names_first = words.word(header.cells[0]) in words.NAMING
    if width == 2:
        return not names_first
    ends = (",".join(row.cells[-2:]) for row in rows)
    if table.delimiter == "," and all(re.fullmatch(r"-?\d+,\d+", end) for end in ends):
        return False  # these may be decimal commas
    if all(map(ROW_NUMBER.fullmatch, labels)):
        # Under "size mean", "1 cup 0.3" and "2 cups 0.4" start with a name.
        return table.delimiter != " " or is_value(seconds[0]) or labels[0].strip(":") in "01"
    if table.delimiter == " ":
        return not names_first and all(map(is_value, seconds))
    return all(is_value(row.cells[-1]) for row in rows)


def _names_rejoined(table: CellTable) -> CellTable:
    """Where only single spaces part the cells, "New York 0.3" is still one name and its mean."""
    header, rows = table.header, table.rows
    widths = {len(row.cells) for row in rows}
    if header and any(words.word(cell) in words.NEIGHBOURS for cell in header.cells):
        return table
    if not all(is_value(row.cells[-1]) for row in rows[:6000]):
        return table
    extra = 1 - len(header.cells) if header else -1  # where the name's words would end
    if header and any(is_fractional(cell) for row in rows[:200] for cell in row.cells[2:extra]):
        return table

    def joined(row: CellRow, after: int) -> CellRow:
        name = " ".join(row.cells[:-after]).rstrip(":= ")
        return CellRow(row.number, [name, *row.cells[-after:]]) if len(row.cells) > after else row

    if header and min(widths) >= len(header.cells) > 2:
        is_phrase = _is_phrase(header)
        if not is_phrase and all(is_value(row.cells[-2]) for row in rows[:200]):
            return replace(table, rows=[joined(row, len(header.cells) - 1) for row in rows])
        is_headed = sum(words.word(cell) in words.KNOWN for cell in header.cells) > 1
        if not is_phrase and (len(widths) == 1 or is_headed):
            return table
    firsts = {row.cells[0] for row in rows}
    middles = [row.cells[1:-1] for row in rows[:6000]]
    if all(all(map(is_number, r.cells)) or any(map(is_fractional, r.cells[1:-1])) for r in rows):
        return table
    is_even = len(widths) == 1 and len(firsts) == len(rows)
    if is_even and all(cells and is_value(cells[-1]) for cells in middles):
        return table
    if header and len(header.cells) > 2:
        # Two headings are one phrase only over a name and a single number.
        has_numbers = any(cells and is_number(cells[-1]) for cells in middles[:200])
        counts = {words.count_role(cell) for cell in header.cells[1:] if cell.lower() != "total"}
        if (has_numbers or len(counts - {None}) > 1) and not _is_phrase(header):
            return table
        header = CellRow(header.number, [header.cells[0], " ".join(header.cells[1:])])
    return replace(table, header=header, rows=[joined(row, 1) for row in rows])


def _is_phrase(header: CellRow) -> bool:
    """Whether it is such as "dose click rate", which is two columns over "Ad 1 0.3"."""
    *first, qualifier, response = map(words.word, header.cells)
    return len(first) == 1 and qualifier in words.QUALIFIERS and response in words.RESPONSES


def _transposed(table: CellTable) -> CellTable:
    """A table that runs across the page, with a column an arm, is turned."""
    rows = [table.header, *table.rows] if table.header else table.rows
    found = _headings_at_the_side(rows) or _means_under_names(rows, table.header is not None)
    if not found:
        return table
    headings, start = found
    width = max(len(row.cells) for row in rows)
    check_listed(arms=width - start - 1)
    check_cells(width * len(rows))
    turned = [CellRow.of(c + 1, [row.cell(c) for row in rows]) for c in range(start, width)]
    turned = [row for row in turned if row.cells] if start and len(rows) > 2 else turned
    return replace(table, header=CellRow(0, headings), rows=turned, unit="Column")


def _headings_at_the_side(rows: list[CellRow]) -> tuple[list[str], int] | None:
    """As in pandas' describe(), or rows of visitors and of conversions."""
    if not 2 < len(rows) < 20 or len(rows[0].cells) < 3 or words.count_headings(rows[0].cells[1:]):
        return None
    side = [row.cell(0) for row in rows]
    if len(set(side)) < len(side) or not all(is_value(row.cell(1)) for row in rows[1:]):
        return None
    stated = [heading for heading in side[1:] if not is_value(heading)]
    roles = set(map(words.count_role, stated))
    has_means = bool(words.find(side[1:], words.MEANS))
    is_stated = [words.word(heading) in (*words.MEANS, *words.PAYOFFS) for heading in stated]
    known = sum(is_stated) + sum(bool(words.count_role(h) or words.is_spread(h)) for h in stated)
    if known < min(len(side) - 1, 3) or not (has_means or "successes" in roles):
        return None
    return [side[0] if words.word(side[0]) in words.PAYOFFS else "arm", *side[1:]], 1


def _means_under_names(rows: list[CellRow], has_header: bool) -> tuple[list[str], int] | None:
    if not 1 <= len(rows) <= 2 or len(rows[-1].cells) < 2:
        return None
    means, names = rows[-1], rows[0]
    start = next(column for column, cell in enumerate(means.cells) if cell)
    is_labelled = not is_value(means.cells[start]) or (len(rows) == 2 and not names.cell(start))
    values = means.cells[start + is_labelled :]
    check_listed(arms=len(values))
    if len(values) < 2 or not all(is_value(cell) for cell in values if cell):
        return None
    label = means.cells[start]
    is_means = words.word(label) in words.MEANS
    if len(rows) == 2:
        above = CellRow(names.number, names.cells[start + is_labelled :])
        if above.known or (not has_header and len(values) < 3 and not is_means):
            return None
        if any(map(is_fractional, above.cells)) and not is_means:
            return None
    # Such a label says how to read a cell like "3 (15%)".
    tells = not is_value(label) and ("%" in label or words.count_role(label) == "successes")
    heading = label if is_means or tells else "mean"
    return ["arm", heading][-len(rows) :], start + is_labelled
