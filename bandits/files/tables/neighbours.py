"""A table's column of neighbours, as edges."""

import csv
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress

from bandits.files import words
from bandits.files.draft import ListedEdge, NameIndex, ProblemDraft, column_named
from bandits.files.limits import check_listed
from bandits.files.numerals import is_number
from bandits.files.options import Options
from bandits.files.tables.columns import Column, Kind


def neighbour_columns(columns: Iterable[str], options: Options) -> list[str]:
    """The columns headed as neighbours. "Neighbour 1" and "Neighbour 2" both count."""
    if options.neighbours:
        return [column_named(columns, options.neighbours, "neighbours")]
    return [h for h in columns if words.word(h).rstrip("0123456789 ") in words.NEIGHBOURS]


def neighbour_edges(draft: ProblemDraft, columns: list[list[str]]) -> list[ListedEdge] | None:
    if not any(map(any, columns)):
        return None
    find = NameIndex(draft.ids, draft.columns.get(draft.labels or "", ()))
    edges = []
    seen: set[tuple[int, int | None]] = set()
    listed = 0
    for cells in columns:
        for arm, cell in enumerate(cells):
            for name in _names(cell, find):
                listed += 1
                other = find(name)
                # Each edge is listed at both its ends, and that is no repeat.
                if other is None or other == arm or (other, arm) not in seen:
                    edges.append((draft.ids[arm], name, draft.places[arm]))
                    seen.add((arm, other))
            check_listed(edges=listed)
    return edges


def lists_arms(column: Column, find: NameIndex) -> bool:
    filled = [(arm, cell) for arm, cell in enumerate(column.cells[:50]) if cell]
    # 1/3 is a fraction, and no pair of arms.
    is_amounts = column.kind is Kind.NUMBERS and not {*column.sample} <= find.exact.keys()
    if all(is_number(cell) for _, cell in filled) or (is_amounts and not column.is_numeric):
        return False
    hits = (any(find(name) not in (None, arm) for name in _names(c, find)) for arm, c in filled)
    return 2 * sum(hits) > len(filled)


def _names(cell: str, find: NameIndex) -> list[str]:
    """Split a cell in the way that leaves the fewest names that are no arm."""
    if not cell or (cell.lower() in words.NONE and cell not in find.exact):
        return []
    best: tuple[float, list[str]] = (2.0, [cell])
    for parts in _splits(cell):
        check_listed(edges=len(parts))
        names = [name for part in parts if (name := part.strip())]
        lost = sum(find(name) is None for name in names) / len(names) if names else 1.0
        if lost == 0:
            return names
        if lost < best[0] and names:
            best = lost, names
    return best[1]


def _splits(cell: str) -> Iterator[list[str]]:
    with suppress(csv.Error):
        yield next(csv.reader([cell], skipinitialspace=True))  # as our own files have it
    yield [cell]
    bare = cell.strip("[](){}")
    for separator in (";", r"\|", r"[,;|，、]", r"[,;|/\s]"):
        yield [part.strip().strip("\"'") for part in re.split(separator, bare)]
