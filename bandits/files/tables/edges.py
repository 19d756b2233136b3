"""Tables of edges: a pair of ends a row, or an adjacency matrix."""

from dataclasses import replace

from bandits.errors import InputError, brief
from bandits.files import words
from bandits.files.draft import NameIndex, ProblemDraft
from bandits.files.limits import check_listed
from bandits.files.numerals import check_calculated, is_fractional, is_number, is_whole, readings
from bandits.files.options import Options, Question
from bandits.files.tables.cells import CellRow, is_value
from bandits.files.tables.evidence import ASK, TAKE, strength
from bandits.files.tables.headers import CellTable, end_columns

Weights = list[tuple[float, ...]]


def shares_ends(rows: list[CellRow]) -> bool:
    """Whether the first two columns could be the ends of edges."""
    firsts, seconds = ([row.cell(column) for row in rows] for column in (0, 1))
    if not all(firsts) or not all(seconds) or any(map(is_fractional, seconds[:40])):
        return False
    return not set(firsts).isdisjoint(seconds) or len(set(firsts)) < len(firsts)


def holds_edges(table: CellTable, options: Options) -> bool:
    if options.format in ("table", "edges"):
        return options.format == "edges"
    header, rows, is_named = table.header, table.rows[:6000], options.names and not options.peak
    if end_columns(header) or not rows or options.means or is_named:
        return bool(end_columns(header)) and not (options.means and is_named)
    verdict = _as_edges(header or CellRow(0, []), rows, options.peak is None)
    if verdict != ASK:
        return bool(verdict)
    choices = {"table": "arms and their means", "edges": "an edge list"}
    if len({len(row.cells) for row in rows}) > 1:
        choices["adjacency"] = "each arm with its neighbours"
    first = f"{table.place(rows[0])}, {brief(' '.join(rows[0].cells[:9]))},"
    cause = f"{first} may be an arm with its mean, or the two ends of an edge."
    raise Question(cause, "format", choices)


def _as_edges(header: CellRow, rows: list[CellRow], wants_means: bool) -> int:
    """The evidence that each row is an edge. A table with no header has an empty one here."""
    width, (a, b) = len(header.cells), (rows[0].cell(0), rows[0].cell(1))
    has_values = any(row.has_value for row in rows[:100])
    has_means = width and has_values and wants_means
    is_measured = header.cell(1)[1:] and {*words.tokens(header.cell(1))} & {*words.RESPONSES}
    is_distinct = len({row.cell(0) for row in rows}) == len(rows)
    is_short = is_distinct and all(len(row.cells) == width + 1 for row in rows)
    is_unlike = width and wants_means and _unlike_edges(header, rows)
    is_pairs = not has_values and all(len(row.cells) == 2 for row in rows)
    seconds = [row.cell(1) for row in rows[:3] if row.cell(1).lower() not in words.ANSWERS]
    is_numbered, is_grouped = is_whole(a) and is_whole(b), is_unlike and width > 2 and has_values
    return strength(
        (0, "is headed as arms", width and (header.known or not header.cells[0])),
        (0, "is headed as data", has_means and (words.is_familiar(header.cell(0)) or is_measured)),
        (0, "has row labels, or is a log", (has_means and is_short) or _is_log(rows, 1)),
        (0, "is a log with its outcomes first", has_means and _is_log(rows, 0)),
        (TAKE * is_pairs, "has no end twice", not shares_ends(rows)),
        (0, "has names and values", not is_value(a) and any(map(is_value, seconds))),
        (0, "has a group, then its outcome", is_grouped and not is_numbered),
        (TAKE * (not is_number(b)), "joins names", not is_numbered),
        (0, "has fewer cells than headings", width > len(rows[0].cells)),
        (ASK, "may be arms and means", is_distinct or is_unlike or (wants_means and width > 3)),
        (TAKE, "joins numbers", True),
    )


def _unlike_edges(header: CellRow, rows: list[CellRow]) -> bool:
    """A graph's first ends are mostly second ends too, and its edges seldom repeat."""
    if "".join(header.cells[:2]).lower() in ("uv", "ij", "ab"):
        return False
    pairs = {(row.cell(0), row.cell(1)) for row in rows}
    firsts, seconds = map(set, zip(*pairs, strict=True))
    return 4 * len(firsts & seconds) < len(firsts) or len(pairs) < 0.75 * len(rows)


def _is_log(rows: list[CellRow], column: int) -> bool:
    """Outcomes are 0 or 1, or words for them, and no list of edges says the same few again."""
    pairs = [(row.cell(1 - column), row.cell(column)) for row in rows]
    if not all(b.lower() in words.OUTCOMES or b.lower() in words.MISSING for _, b in pairs):
        return False
    if len({a for a, _ in pairs}) == len(pairs) > 2:
        return False
    return len(set(pairs)) < len(pairs) or any(a == b or len(b) > 1 for a, b in pairs)


def read_edges(table: CellTable, notes: list[str], arms: ProblemDraft | None) -> ProblemDraft:
    """Add a table's edges to the draft of its arms. With no draft, the arms are the edges' ends."""
    check_listed(edges=len(table.rows))
    source, target = end_columns(table.header) or (0, 1)
    rows, draft = table.rows, arms
    if table.header and draft and not table.header.known:
        find = NameIndex(draft.ids)
        if all(find(table.header.cell(end)) is not None for end in (source, target)):
            rows = [table.header, *rows]
    edges = [(row.cell(source), row.cell(target), table.place(row)) for row in rows]
    check_calculated([edge[end] for edge in edges for end in (0, 1)], lambda n: edges[n // 2][2])
    if draft is None:
        places: dict[str, str] = {}
        for a, b, place in edges:
            places |= {end: place for end in (a, b) if end and end not in places}
        draft = ProblemDraft(list(places), list(places.values()), {}, None, kind="an edge list")
    headings = table.header.cells if table.header else []
    columns = headings or [f"column {n + 1}" for row in rows[:1] for n in range(len(row.cells))]
    if unused := [heading for n, heading in enumerate(columns) if n not in (source, target)]:
        notes.append(f"Columns of the edges not used: {words.listing(unused, 30)}.")
    kinds = map(headings.index, words.find(headings, ["type"]))
    directed = any(row.cell(kind).lower() == "directed" for kind in kinds for row in rows)
    return replace(draft, edges=[*(draft.edges or ()), *edges], directed=directed)


def read_matrix(table: CellTable, options: Options, notes: list[str]) -> ProblemDraft | None:
    """The graph, if the table is an adjacency matrix."""
    is_given = options.format == "matrix"
    is_open = not (options.format or options.means or (options.names and not options.peak))
    may_be = (is_given or is_open) and 0 < len(table.rows) < 6000
    names, weights = _matrix(table, is_given) if may_be else ([], [])
    if not names and is_given:
        raise InputError("An adjacency matrix has a row and a column of numbers for each arm.")
    if not names:
        return None
    places = [table.place(row) for row in table.rows[-len(names) :]]
    pairs = ((a, b) for a, row in enumerate(weights) for b, weight in enumerate(row) if weight)
    edges = [(names[a], names[b], places[a]) for a, b in pairs if a <= b or not weights[b][a]]
    check_listed(edges=len(edges))
    if any(weight not in (0, 1) for row in weights for weight in row):
        notes.append("The weights were dropped: any that is not 0 is an edge.")
    is_directed = weights != list(zip(*weights, strict=True))
    return ProblemDraft(names, places, {}, edges, directed=is_directed, kind="an adjacency matrix")


def _with_numbered_header(table: CellTable, width: int) -> tuple[CellRow | None, list[CellRow]]:
    """Numbers for names make a matrix's header look like a row."""
    top, *rest = table.rows
    if table.header or len(rest) < 2 or len(rest) - width not in (-1, 0):
        return table.header, table.rows
    is_named = len(rest) == width or top.cells[-len(rest) :] == [row.cell(0) for row in rest]
    return (top, rest) if is_named and len({*top.cells}) == len(top.cells) else (None, table.rows)


def _matrix(table: CellTable, is_given: bool) -> tuple[list[str], Weights]:
    width = max(len(row.cells) for row in table.rows)
    header, rows = _with_numbered_header(table, width)
    size = len(rows)
    headings = header.cells[-size:] if header else []
    labels = [row.cell(0) for row in rows]
    is_labelled = width == size + 1 or (headings == labels and width <= size + 1)
    if size < 2 or (not is_labelled and width != size) or (header and len(headings) != size):
        return [], []
    cells = [[row.cell(column + is_labelled) for column in range(size)] for row in rows]
    values = {cell: _weight(cell) for cell in {cell for row in cells for cell in row}}
    if None in values.values():
        return [], []
    weights = [tuple(values[cell] or 0.0 for cell in row) for row in cells]
    # R's read.csv puts an X before a heading that is a number.
    same_names = is_labelled and headings in (labels, [f"X{label}" for label in labels])
    verdict = TAKE if is_given else _as_matrix(weights, bool(header), is_labelled, same_names)
    if verdict == ASK:
        choices = {"matrix": "an adjacency matrix", "table": "a log, with a column an arm"}
        raise Question("The table of 0 and 1 is square, with a diagonal of 0.", "format", choices)
    # pandas and R number the rows where they have no names.
    is_named = is_labelled and (same_names or not header or not labels[0].isdecimal())
    names = labels if is_named else headings or [str(arm + 1) for arm in range(size)]
    return (names, weights) if verdict else ([], [])


def _as_matrix(weights: Weights, is_headed: bool, is_labelled: bool, same_names: bool) -> int:
    is_binary = all({*row} <= {0, 1} for row in weights)
    is_bare, columns = is_binary and not is_headed, list(zip(*weights, strict=True))
    no_loops = not any(row[arm] for arm, row in enumerate(weights))
    return strength(
        (TAKE, "names its rows as its columns", same_names and (is_binary or no_loops)),
        (0, "is too small to tell", len(weights) < 3),
        (TAKE, "is symmetric", weights == columns and (no_loops or is_bare)),
        (ASK, "may be a log", is_binary and no_loops and not (is_headed and is_labelled)),
    )


def _weight(cell: str) -> float | None:
    if cell.lower() in ("", "-", ".", "–", "—"):
        return 0.0
    return words.OUTCOMES.get(cell.lower(), next(iter(readings(cell).values()), None))
