"""Tables of edges: a pair of ends a row, or an adjacency matrix."""

from dataclasses import replace

from bandits.errors import InputError, brief
from bandits.files import words
from bandits.files.draft import NameIndex, ProblemDraft
from bandits.files.limits import check_listed
from bandits.files.numerals import is_fractional, is_number, is_whole, readings
from bandits.files.options import Options, Question
from bandits.files.tables.cells import CellRow, is_value
from bandits.files.tables.headers import CellTable, end_columns


def shares_ends(rows: list[CellRow]) -> bool:
    """Whether the first two columns could be the ends of edges."""
    firsts, seconds = ([row.cell(column) for row in rows] for column in (0, 1))
    if not all(firsts) or not all(seconds) or any(map(is_fractional, seconds[:40])):
        return False
    return not set(firsts).isdisjoint(seconds) or len(set(firsts)) < len(firsts)


def holds_edges(table: CellTable, options: Options) -> bool:
    if options.format in ("table", "edges"):
        return options.format == "edges"
    if end_columns(table.header):
        return True
    header, rows = table.header, table.rows[:6000]
    if not rows or options.means:
        return False
    has_values = any(row.has_value for row in rows[:100])
    if header and (header.known or not header.cells[0]):
        return False
    if header and has_values and options.peak is None:
        is_measured = not set(words.tokens(header.cell(1))).isdisjoint(words.RESPONSES)
        if words.is_familiar(header.cells[0]) or (is_measured and len(header.cell(1)) > 1):
            return False
        is_short = all(len(row.cells) == len(header.cells) + 1 for row in rows)
        if is_short and len({row.cell(0) for row in rows}) == len(rows):
            return False  # over row labels
    if _is_log(rows):
        return False
    if not shares_ends(rows):
        return not has_values and all(len(row.cells) == 2 for row in rows)
    if not is_whole(rows[0].cell(0)) or not is_whole(rows[0].cell(1)):
        seconds = [row.cell(1) for row in rows[:3] if row.cell(1).lower() not in words.ANSWERS]
        if any(map(is_value, seconds)) and not is_value(rows[0].cell(0)):
            return False
        # A log's second column may be the group, and its outcome come later.
        is_log = (
            header
            and len(header.cells) > 2
            and _unlike_edges(header, rows)
            and options.peak is None
        )
        return not is_number(rows[0].cell(1)) and not (is_log and has_values)
    if header and len(header.cells) > len(rows[0].cells):
        return False
    is_doubtful = (
        header and options.peak is None and (_unlike_edges(header, rows) or len(header.cells) > 3)
    )
    if len({row.cell(0) for row in rows}) < len(rows) and not is_doubtful:
        return True
    choices = {"table": "arms and their means", "edges": "an edge list"}
    if len({len(row.cells) for row in rows}) > 1:
        choices["adjacency"] = "each arm with its neighbours"
    raise Question(
        f"{table.place(rows[0])}, {brief(' '.join(rows[0].cells[:9]))}, may be an arm with its "
        "mean, or the two ends of an edge.",
        "format",
        choices,
    )


def _unlike_edges(header: CellRow, rows: list[CellRow]) -> bool:
    """A graph's first ends are mostly second ends too, and its edges seldom repeat."""
    if "".join(header.cells[:2]).lower() in ("uv", "ij", "ab"):
        return False
    pairs = {(row.cell(0), row.cell(1)) for row in rows}
    firsts, seconds = map(set, zip(*pairs, strict=True))
    return 4 * len(firsts & seconds) < len(firsts) or len(pairs) < 0.75 * len(rows)


def _is_log(rows: list[CellRow]) -> bool:
    """Outcomes are 0 or 1, or words for them, and no list of edges says the same few again."""
    pairs = [(row.cell(0), row.cell(1)) for row in rows]
    if not all(b.lower() in words.OUTCOMES or b.lower() in words.MISSING for _, b in pairs):
        return False
    if len({a for a, _ in pairs}) == len(pairs) > 2:
        return False
    return len(set(pairs)) < len(pairs) or any(a == b or len(b) > 1 for a, b in pairs)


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


def read_matrix(table: CellTable, options: Options, notes: list[str]) -> ProblemDraft | None:
    """The graph, if the table is an adjacency matrix."""
    is_told = options.format == "matrix"
    if not is_told and (options.format or options.means):
        return None
    found = _matrix(table, is_told)
    if found is None:
        if is_told:
            raise InputError("An adjacency matrix has a row and a column of numbers for each arm.")
        return None
    names, rows, weights = found
    places = [table.place(row) for row in rows]
    edges = [
        (names[a], names[b], places[a])
        for a, row in enumerate(weights)
        for b, weight in enumerate(row)
        if weight and (a <= b or not weights[b][a])
    ]
    check_listed(edges=len(edges))
    if any(weight not in (0, 1) for row in weights for weight in row):
        notes.append("The weights were dropped: any that is not 0 is an edge.")
    return ProblemDraft(names, places, {}, edges, directed=not _is_symmetric(weights))


def _is_symmetric(weights: list[tuple[float, ...]]) -> bool:
    return weights == list(zip(*weights, strict=True))


def _matrix(
    table: CellTable, is_told: bool
) -> tuple[list[str], list[CellRow], list[tuple[float, ...]]] | None:
    header, rows = table.header, table.rows
    width = max((len(row.cells) for row in rows), default=0)
    if not header and len(rows) > 2 and len(rows) - width in (0, 1):
        # Numbers for names make a header look like a row.
        top, labels = rows[0].cells, [row.cell(0) for row in rows[1:]]
        is_named = len(set(top)) == len(top) and (
            len(rows) > width or top[-len(labels) :] == labels
        )
        header, rows = (rows[0], rows[1:]) if is_named else (None, rows)
    size = len(rows)
    headings = header.cells[-size:] if header else []
    labels = [row.cell(0) for row in rows]
    is_labelled = width == size + 1 or (headings == labels and width <= size + 1)
    if size < 2 or (not is_labelled and width != size) or (header and len(headings) != size):
        return None
    cells = [[row.cell(column + is_labelled) for column in range(size)] for row in rows]
    values = {cell: _weight(cell) for cell in {cell for row in cells for cell in row}}
    if None in values.values():
        return None
    weights = [tuple(values[cell] or 0.0 for cell in row) for row in cells]
    is_binary = {*values.values()} <= {0, 1}
    no_loops = not any(row[arm] for arm, row in enumerate(weights))
    # R's read.csv puts an X before a heading that is a number.
    same_names = is_labelled and headings in (labels, [f"X{label}" for label in labels])
    looks_so = size > 2 and _is_symmetric(weights) and (no_loops or (is_binary and not header))
    if is_told or looks_so or (same_names and (is_binary or no_loops)):
        # pandas and R number the rows where they have no names.
        is_named = is_labelled and (same_names or not header or not labels[0].isdecimal())
        numbers = [str(arm + 1) for arm in range(size)]
        return labels if is_named else headings or numbers, rows, weights
    if size > 2 and is_binary and no_loops and not (header and is_labelled):
        raise Question(
            "The table of 0 and 1 is square, with no 1 on its diagonal.",
            "format",
            {"matrix": "an adjacency matrix", "table": "a log, with a column an arm"},
        )
    return None


def _weight(cell: str) -> float | None:
    if cell.lower() in ("", "-", ".", "–", "—"):
        return 0.0
    return words.OUTCOMES.get(cell.lower(), next(iter(readings(cell).values()), None))
