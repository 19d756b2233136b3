"""Tables of arms and of edges, and what each column is."""

import math
from collections.abc import Iterable
from dataclasses import replace

from bandits.errors import InputError, brief, showable
from bandits.files import words
from bandits.files.draft import NameIndex, ProblemDraft, column_named, stated_payoffs
from bandits.files.limits import check_items, check_listed
from bandits.files.numerals import is_fractional, is_meant_as_number, is_number, is_whole, readings
from bandits.files.options import Options, Question
from bandits.files.tables.cells import CellRow
from bandits.files.tables.headers import CellTable, end_columns, shares_ends
from bandits.files.tables.neighbours import neighbour_columns, neighbour_edges

Columns = dict[str, list[str]]

_TOTALS = ("total", "grand total", "sum", "average", "mean", "somme", "moyenne", "summe")
_TRUE_OF_ALL = {"family": "family", "variance": "variance", "problem": "name"}


def holds_edges(table: CellTable, options: Options) -> bool:
    if options.format in ("table", "edges"):
        return options.format == "edges"
    if end_columns(table.header):
        return True
    rows = table.rows
    if not rows or (table.header and table.header.known) or options.means:
        return False
    if _is_adjacency_matrix(rows):
        raise InputError("It is an adjacency matrix. Give a list of edges, or of neighbours.")
    has_numbers = any(row.has_number for row in rows[:100])
    if not shares_ends(rows):
        return not has_numbers and all(len(row.cells) == 2 for row in rows)
    if not is_whole(rows[0].cell(0)) or not is_whole(rows[0].cell(1)):
        return not is_number(rows[0].cell(1))
    if len({row.cell(0) for row in rows}) < len(rows):
        return True
    raise Question(
        f"{table.place(rows[0])}, {brief(' '.join(rows[0].cells[:9]))}, may be an arm with its "
        "mean, or the two ends of an edge.",
        "format",
        {"table": "arms and their means", "edges": "an edge list"},
    )


def _is_adjacency_matrix(rows: list[CellRow]) -> bool:
    size = len(rows)
    if size < 3 or any(not 0 <= len(row.cells) - size <= 1 for row in rows):
        return False
    cells = [tuple(row.cells[-size:]) for row in rows]
    return all({*row} <= {"0", "1"} for row in cells) and cells == list(zip(*cells, strict=True))


def read_edges(table: CellTable, draft: ProblemDraft | None = None) -> ProblemDraft:
    """Add a table's edges to the draft of its arms. With no draft, the arms are the edges' ends."""
    check_listed(edges=len(table.rows))
    source, target = end_columns(table.header) or (0, 1)
    rows = table.rows
    if table.header and draft and not table.header.known:
        find = NameIndex(draft.ids)
        if all(find(table.header.cell(end)) is not None for end in (source, target)):
            rows = [table.header, *rows]
    edges = [(row.cell(source), row.cell(target), table.place(row)) for row in rows]
    if draft is None:
        places: dict[str, str] = {}
        for a, b, place in edges:
            places.setdefault(a, place)
            places.setdefault(b, place)
        places.pop("", None)
        draft = ProblemDraft(list(places), list(places.values()), {}, None)
    headings = [words.word(cell) for cell in table.header.cells] if table.header else []
    kinds = {row.cell(headings.index("type")) for row in rows} if "type" in headings else set()
    directed = "directed" in map(str.lower, kinds)
    return replace(draft, edges=[*(draft.edges or ()), *edges], directed=directed)


def read_arms(
    table: CellTable, options: Options, notes: list[str], paired: bool = False
) -> ProblemDraft:
    """A table of arms. If it is `paired` with one of edges, it is a graph and may have no means."""
    table = _transposed(_rejoined(table), notes)
    check_listed(arms=len(table.rows) - 1)  # the last may be a total
    if not table.rows:
        raise InputError("There is a header, but no arms below it.")
    columns = _columns(table)
    places = [table.place(row) for row in table.rows]
    free = dict(columns)
    about = _about(free, places, options)
    joins = neighbour_columns(free, options)
    payoffs, chances = stated_payoffs(free, about, options) or (None, None)
    if payoffs:
        options = replace(options, means=chances or options.means)
        about["unit"] = free.pop("unit", [""])[0]
    ids, labels, means = _roles({h: c for h, c in free.items() if h not in joins}, options, paired)
    _drop_footer(columns, places, [h for h in (labels, ids) if h], means, joins, notes)
    naming = ids or labels
    draft = ProblemDraft(
        columns[naming] if naming else [str(number + 1) for number in range(len(places))],
        places,
        {heading: cells for heading, cells in free.items() if heading not in joins},
        None,
        labels,
        means,
        about,
        doubt_points=table.delimiter == ";",
        is_ours="name" in about,
        payoffs=payoffs,
    )
    spare = [heading for heading in draft.columns if heading not in (ids, labels, means)]
    if words.find(spare, "x") and words.find(spare, "y"):
        spare = [heading for heading in spare if words.word(heading) not in ("x", "y")]
    if not paired or joins:
        joins, draft.edges = neighbour_edges(draft, columns, joins, spare, notes)
    if table.header and means and words.word(means) not in words.MEANS and not options.means:
        notes.append(f"The means are the column {brief(means)}.")
    if unused := [heading for heading in spare if heading not in joins and any(columns[heading])]:
        notes.append(f"Columns not used: {words.listing(unused)}.")
    return draft


def _rejoined(table: CellTable) -> CellTable:
    """Where only spaces part the cells, "10 mg 0.3" is still one name and its mean."""
    rows = table.rows
    if table.delimiter != " " or (
        table.header and len(table.header.cells) > 2 <= table.header.known
    ):
        return table
    if not all(is_meant_as_number(row.cells[-1]) for row in rows) or all(
        all(map(is_number, row.cells)) or any(map(is_fractional, row.cells[1:-1])) for row in rows
    ):
        return table

    def joined(row: CellRow, parting: int) -> CellRow:
        name = " ".join(row.cells[:parting]).rstrip(":= ")
        return CellRow(row.number, [name, " ".join(row.cells[parting:])])

    header = table.header and joined(table.header, 1)
    return replace(table, header=header, rows=[joined(row, -1) for row in rows])


def _transposed(table: CellTable, notes: list[str]) -> CellTable:
    """A table that runs across the page, with a row of means under one of names, is turned."""
    rows = [table.header, *table.rows] if table.header else table.rows
    if not 1 <= len(rows) <= 2 or len(rows[-1].cells) < 2:
        return table
    means, names = rows[-1], rows[0]
    start = next(column for column, cell in enumerate(means.cells) if cell)
    labelled = not is_meant_as_number(means.cells[start])
    start += labelled
    values = means.cells[start:]
    check_listed(arms=len(values))
    if len(values) < 2 or not all(is_meant_as_number(cell) for cell in values if cell):
        return table
    if len(rows) == 2:
        above = CellRow(names.number, names.cells[start:])
        if above.known or (not table.header and len(values) < 3):
            return table
        if any(map(is_fractional, above.cells)) and words.word(means.cells[0]) not in words.MEANS:
            return table
    notes.append("The table runs across the page, so each column is an arm.")
    header = CellRow(0, ["arm", "mean"][-len(rows) :])
    columns = range(start, max(len(row.cells) for row in rows))
    turned = [CellRow(column + 1, [row.cell(column) for row in rows]) for column in columns]
    return replace(table, header=header, rows=turned, unit="Column")


def _columns(table: CellTable) -> Columns:
    headings = [words.as_heading(cell) for cell in table.header.cells] if table.header else []
    width = max(len(headings), *(len(row.cells) for row in table.rows))
    check_items(width * len(table.rows), "cells")
    # Neighbours in the last column may run on, where their commas were not quoted.
    runs_on = bool(headings) and words.word(headings[-1]) in words.NEIGHBOURS
    if table.delimiter == "," and len(headings) > 1 and not runs_on:
        for row in table.rows:
            if len(row.cells) > len(headings):
                raise InputError(
                    f"{table.place(row)} has {len(row.cells)} cells, but the header has "
                    f"{len(headings)}. Put quotation marks round a cell that holds a comma."
                )
    columns: Columns = {}
    for column in range(width):
        cells = [row.cell(column) for row in table.rows]
        heading = headings[column] if column < len(headings) else headings[-1] if runs_on else ""
        if heading in columns:
            heading = f"{heading} ({column + 1})"
        if heading or any(cells):
            columns[heading or f"column {column + 1}"] = cells
    return columns


def _about(columns: Columns, places: list[str], options: Options) -> dict[str, str]:
    """Take out the columns that speak of the whole problem."""
    about = {}
    for word, field in _TRUE_OF_ALL.items():
        for heading in words.find(columns, [word])[:1]:
            if heading in (options.means, options.names):
                continue
            filled = [(c, place) for c, place in zip(columns[heading], places, strict=True) if c]
            other = next((pair for pair in filled if not _same(pair[0], filled[0][0])), None)
            if other is None:
                about[field] = filled[0][0] if filled else ""
                del columns[heading]
            elif word == "family" and options.family is None:
                raise InputError(f"{other[1]} has another family, but all arms must share one.")
    return about


def _same(one: str, other: str) -> bool:
    return words.loose(one) == words.loose(other) or readings(one) == readings(other) != {}


def _is_numeric(cells: list[str]) -> bool:
    filled = [cell for cell in cells[:200] if cell]
    return 2 * sum(map(is_meant_as_number, filled)) >= len(filled) > 0


def _roles(
    columns: Columns, options: Options, paired: bool
) -> tuple[str | None, str | None, str | None]:
    """The columns of ids, of names and of means."""
    asked = options.means and column_named(columns, options.means, "means")
    named = [asked] if asked else words.find(columns, words.MEANS)
    others = [heading for heading in columns if heading not in named]
    numeric = [heading for heading in others if _is_numeric(columns[heading])]
    ids = next(iter(words.find(others, words.IDS)), None)
    if options.names:
        labels: str | None = column_named(columns, options.names, "names")
    else:
        texts = [h for h in others if h not in numeric and h != ids and any(columns[h])]
        labels = next(iter(words.find(others, words.LABELS)), None)
        if not labels and not ids and texts:
            labels = texts[0]
        elif not labels and not ids and others and (named or len(others) > 1):
            labels = _numbered_by(columns, others, sure=bool(named))
    offered = named or [h for h in numeric if h not in (ids, labels) and not _is_index(h, columns)]
    if not named and words.find(offered, "x") and words.find(offered, "y"):
        offered = [heading for heading in offered if words.word(heading) not in ("x", "y")]
    if options.peak is not None or not offered or (paired and not named):
        return ids, labels, None
    if len(offered) > 1:
        choices = {h: showable(", ".join(columns[h][:3])[:40]) + ", …" for h in offered}
        raise Question(f"{len(offered)} columns could hold the means.", "means", choices)
    return ids, labels, offered[0]


def _is_index(heading: str, columns: Columns) -> bool:
    """Whether this is the nameless column of row numbers that pandas and R write first."""
    cells = columns[heading]
    counts = [[str(start + row) for row in range(len(cells))] for start in (0, 1)]
    return heading in ("column 1", "#", "Unnamed: 0") and len(columns) > 2 and cells in counts


def _numbered_by(columns: Columns, others: list[str], sure: bool) -> str | None:
    """Among columns of numbers, the first names the arms if it can, and cannot be the means."""
    first = next((heading for heading in others if not _is_index(heading, columns)), others[0])
    cells = columns[first]
    if words.word(first) == "x" and words.find(others, "y") and (sure or len(others) > 2):
        return None
    if sure and list(columns).index(first) > 1:
        return None
    if all(map(is_whole, cells)) and (len(others) == 2 or len(set(cells)) == len(cells)):
        return first
    return first if sure and first == next(iter(columns)) else None


def _drop_footer(
    columns: Columns,
    places: list[str],
    namings: list[str],
    means: str | None,
    joins: list[str],
    notes: list[str],
) -> None:
    """Below the arms there may be a total, and remarks in columns that are not used."""

    def last(headings: Iterable[str]) -> str:
        return next(filter(None, (columns[heading][-1] for heading in headings)), "")

    while means and namings and len(places) > 1 and not last(joins):
        if last([*namings, means]) and not _is_total(last(namings), columns[means]):
            return
        notes.append(f"Skipped {places.pop().lower()}, {brief(last([*namings, *columns]))}.")
        for cells in columns.values():
            cells.pop()


def _is_total(name: str, means: list[str]) -> bool:
    if len(means) < 3 or words.word(name) not in _TOTALS:
        return False
    *values, last = (next(iter(readings(mean).values()), math.nan) for mean in means)
    total = sum(values)
    return any(math.isclose(last, value, rel_tol=0.02) for value in (total, total / len(values)))
