"""A table's column of neighbours, as edges."""

import csv
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress

from bandits.files import words
from bandits.files.draft import NameIndex, ProblemDraft, column_named
from bandits.files.limits import check_listed
from bandits.files.numerals import is_number
from bandits.files.options import Options


def neighbour_columns(columns: Iterable[str], options: Options) -> list[str]:
    """The columns headed as neighbours. "Neighbour 1" and "Neighbour 2" both count."""
    if options.neighbours:
        return [column_named(columns, options.neighbours, "neighbours")]
    return [h for h in columns if words.word(h).rstrip("0123456789 ") in words.NEIGHBOURS]


def neighbour_edges(
    draft: ProblemDraft,
    headed: list[str],
    spare: list[str],
    notes: list[str],
) -> tuple[list[str], list[tuple[str, str, str]] | None]:
    """The columns of neighbours and their edges. With none `headed`, a `spare` one may be it."""
    columns = draft.columns
    find = NameIndex(draft.ids, columns[draft.labels] if draft.labels else ())
    if not headed:
        headed = [heading for heading in spare[:20] if lists_arms(columns[heading], find)]
        if not headed:
            return [], None
        notes.append(f"The neighbours are in {words.listing(headed)}.")
    elif not any(any(columns[heading]) for heading in headed):
        return headed, None
    edges = []
    seen: set[tuple[int, int | None]] = set()
    listed = 0
    for heading in headed:
        for arm, cell in enumerate(columns[heading]):
            for name in _names(cell, find):
                listed += 1
                other = find(name)
                # Each edge is listed at both its ends, and that is no repeat.
                if other is None or other == arm or (other, arm) not in seen:
                    edges.append((draft.ids[arm], name, draft.places[arm]))
                    seen.add((arm, other))
            check_listed(edges=listed)
    return headed, edges


def lists_arms(cells: list[str], find: NameIndex) -> bool:
    filled = [(arm, cell) for arm, cell in enumerate(cells[:50]) if cell]
    if all(is_number(cell) for _, cell in filled):
        return False
    hits = sum(
        any(find(name) not in (None, arm) for name in _names(cell, find)) for arm, cell in filled
    )
    return 2 * hits > len(filled)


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
