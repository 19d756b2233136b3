"""An adjacency list: a line an arm, with its neighbours after its name."""

import re
from collections.abc import Iterable

from bandits.errors import InputError
from bandits.files import words
from bandits.files.draft import ProblemDraft
from bandits.files.limits import check_listed
from bandits.files.numerals import is_fractional
from bandits.files.tables.cells import COMMENT
from bandits.problem import MAX_ARMS

Entry = tuple[str, list[str], str]  # a name, its neighbours and its place

_MARKED = re.compile(r"""\{?\s*["']?([^:"'\t]{1,200}?)["']?\s*(?::(?!\d\d\b)|->|→)(.*)""")
_DICTIONARY = re.compile(r"(?:\w+ ?= ?)?\{")


def is_adjacency_list(text: str) -> bool:
    """Whether each neighbour has a line of its own, in lines that cannot be a table or edges."""
    if text.count("\n") > MAX_ARMS + 100 or len(text) > 5_000_000:
        return False
    entries, is_marked = _entries(text)
    names = {name for name, _, _ in entries}
    listed = [other for _, others, _ in entries for other in others]
    if len(entries) < 2 or len(names) < len(entries) or not listed:
        return False
    is_headed = words.count_headings([entries[0][0], *entries[0][1]])
    if is_headed or any(map(is_fractional, listed[:200])):
        return False
    sizes = {len(others) for _, others, _ in entries}
    if is_marked:
        return (sizes != {1} or "[" in text) and not names.isdisjoint(listed)
    if not names.issuperset(listed) or any(name in others for name, others, _ in entries):
        return False
    pairs = {(name, other) for name, others, _ in entries for other in others}
    return len(sizes) > 1 or (sizes != {1} and pairs == {(b, a) for a, b in pairs})


def read_adjacency(text: str) -> ProblemDraft:
    check_listed(arms=text.count("\n") // 3, edges=len(text) // 200)
    return adjacency_draft(_entries(text)[0])


def adjacency_draft(entries: Iterable[Entry]) -> ProblemDraft:
    entries = list(entries)
    check_listed(len(entries), sum(len(others) for _, others, _ in entries))
    ids, places = [name for name, _, _ in entries], [place for _, _, place in entries]
    known = set(ids)
    edges: dict[frozenset[str], tuple[str, str, str]] = {}
    for name, others, place in entries:
        for other in others:
            if other not in known:
                known.add(other)
                ids.append(other)
                places.append(place)
            # Each edge may be listed at both its ends, and that is no repeat.
            edges.setdefault(frozenset((name, other)), (name, other, place))
    if not ids:
        raise InputError("There are no arms in it.")
    return ProblemDraft(ids, places, {}, list(edges.values()), kind="an adjacency list")


def _entries(text: str) -> tuple[list[Entry], bool]:
    """The entries, and whether a colon or an arrow follows each name."""
    if opening := _DICTIONARY.match(text.strip()):
        inside = text.strip()[opening.end() :].removesuffix("}")
        text = re.sub(r"(?<=[\])}]), *(?=\S)", "\n", inside)
    lines = [
        (line.strip(), f"Row {number}")
        for number, line in enumerate(text.splitlines(), start=1)
        if line.strip() and not COMMENT.match(line) and not (number < 4 and line[0] == "#")
    ]
    marked = [_MARKED.fullmatch(line) for line, _ in lines]
    if all(marked):
        found = zip(filter(None, marked), (place for _, place in lines), strict=True)
        return [(words.tidy(m[1]), _items(m[2].strip(" [](){},")), at) for m, at in found], True
    separator = next((mark for mark in "\t;," if any(mark in line for line, _ in lines)), None)
    rows = [(_items(line, separator), place) for line, place in lines]
    return [(row[0], row[1:], place) for row, place in rows if row], False


def _items(text: str, separator: str | None = None) -> list[str]:
    parts = text.split(separator or ("," if "," in text or text[:1] in "\"'" else None))
    return [item for part in parts if (item := words.tidy(part).strip("\"'"))]
