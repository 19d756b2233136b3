"""Cells that only spaces part. Where the text is laid out in columns, those show the cells."""

import re
from dataclasses import dataclass
from itertools import pairwise

from bandits.files import words
from bandits.files.amounts import CURRENCY, amount_in
from bandits.files.limits import check_cells
from bandits.files.numerals import is_fractional, is_meant_as_number, is_number

JOINER = "\ue000"  # stands for a space inside a cell, until the line is split
ROW_NUMBER = re.compile(r"\d+:?")

UNITS = (
    r"(?:[kKMGmµμnc]?(?:g|m|s|l|L|Hz|W|V|A|B|M|J|bps|bit|b|mol|Pa|Wh)|h|min|sec|hrs?|dBm?|°[CF]?|IU"
    r"|rpm|mph|ppm|px|pts|lbs?|oz|ft|(?:second|minute|hour|day|week|month|year|point)s?)(?:/\w+)*"
)
_INSIDE = re.compile(
    rf"""(?<=\d)\ [%％] | (?<=\d)\ /\ (?=\d) | (?<!\S){CURRENCY}\ (?=\d)
    | (?<=\d{{4}}-\d\d-\d\d)\ (?=\d\d:\d\d)  # a date and its time
    | \ {{1,9}}(?:±|\+/-)\ {{1,9}}
    | (?<=[\w%])\ \ ?\([^(),\r\n]{{1,30}}\)  # 4.1 (1.2), Mean (SD)
    | (?<=[\d%])\ \ ?[(\[][^()\[\]\r\n]{{0,20}}\.\d[^()\[\]\r\n]{{0,20}}[)\]]  # an interval
    """,
    re.VERBOSE,
)
_BEFORE_UNIT = re.compile(
    rf"(?<=\d) (?=(?:{UNITS}|{CURRENCY}(?![ {JOINER}]-?\d))(?![^\s{JOINER}]))"
)
_INK = bytes(byte != 32 for byte in range(256))
_GAP = re.compile(r"\S \S")  # inside a heading
_MOST_TITLES = 4
_SAMPLE = 100_000  # characters


def joined_decorations(text: str) -> str:
    """Keep "4.1 ± 1.2" and "5 Mbps" from being split, if the text starts with such cells."""
    start = text[:_SAMPLE]
    sample = [line for line in start.splitlines()[:80] if re.search(r"\d", line)]
    if sum(bool(_BEFORE_UNIT.search(line)) for line in sample) > 0.65 * len(sample):
        text = _BEFORE_UNIT.sub(JOINER, text)
    if _INSIDE.search(start):
        text = _INSIDE.sub(lambda found: found[0].replace(" ", JOINER), text)
    return text


@dataclass
class _Span:
    """Character positions that some line fills, between positions that none does."""

    start: int
    end: int

    def cells(self, lines: list[str]) -> list[str]:
        return [cell for line in lines if (cell := line[self.start : self.end].strip())]


def aligned_cells(lines: list[str]) -> list[list[str]] | None:
    """Each line's cells, if the lines are laid out in columns, perhaps under a title."""
    for top in range(min(_MOST_TITLES, len(lines) - 1)):
        first, *rest = (line.rstrip() for line in lines[top:])
        # A paste often loses the first line's indent.
        layouts = [[first, *rest], [first.rjust(max(map(len, rest[:80]))), *rest]]
        if words.word(first) in words.NAMING or layouts[1][0] == first:
            del layouts[1]
        found = [(block, spans) for block in layouts if (spans := _columns(block))]
        flush = [(block, spans) for block, spans in found if _is_flush(block, spans)]
        if flush:
            block, spans = max(flush, key=lambda layout: len(layout[1]))
            check_cells(len(block) * len(spans))
            cells = [[line[span.start : span.end] for span in spans] for line in block]
            return [re.split(r"  +", line.strip()) for line in lines[:top]] + cells
        if _has_value(first):
            break
    return None


def _has_value(line: str) -> bool:
    cells = (word.replace(JOINER, " ") for word in line.split()[:100])
    return any(is_meant_as_number(cell) or amount_in(cell) for cell in cells)


def _head_and_body(block: list[str]) -> tuple[list[str], list[str]]:
    """A header has up to three lines, and an indent over the row labels even if it has numbers."""
    depth = next((i for i, line in enumerate(block[:4]) if _has_value(line)), 1)
    if depth == 0 and len(block) > 2 and not _has_value(block[1]):
        depth = 2  # over the name of the row labels
    elif depth == 0 and block[0].startswith(" ") and not block[-1].startswith(" "):
        depth = 1
    return block[:depth], block[depth : depth + 200]


def _columns(block: list[str]) -> list[_Span] | None:
    width = max(map(len, block))
    if width > 10_000:
        return None
    ink = 0
    for pattern in {line.encode("ascii", "replace").translate(_INK) for line in block}:
        ink |= int.from_bytes(pattern.ljust(width, b"\0"))
    spans = [_Span(*run.span()) for run in re.finditer(b"\1+", ink.to_bytes(width))]
    head, body = _head_and_body(block)
    index = 0
    while index < len(spans):
        other = _rest_of_cell(spans, index, head, body)
        if other is None:
            index += 1
        else:
            index = min(index, other)
            spans[index : index + 2] = [_Span(spans[index].start, spans[index + 1].end)]
    cells = [cell for span in spans for cell in span.cells(body)]
    headings = [cell for span in spans for cell in span.cells(head[-1:])]
    if any("  " in cell for cell in (*headings, *cells)) or any(map(_holds_two_cells, cells)):
        return None
    return spans if len(spans) > 1 else None


def _holds_two_cells(cell: str) -> bool:
    *before, last = cell.split()
    return bool(before) and is_fractional(last) and is_number(before[-1])


def _rest_of_cell(spans: list[_Span], index: int, head: list[str], body: list[str]) -> int | None:
    """The span that this one belongs with, where a space in "Ad 1" or a heading lines up."""
    span = spans[index]
    near = [other for other in (index - 1, index + 1) if 0 <= other < len(spans)]
    close = [n for n in near if max(spans[n].start - span.end, span.start - spans[n].end) == 1]
    cells = span.cells(body)
    if not cells:
        gaps = {other: min(spans[other].end, span.end) for other in close}
        inside = [n for n in close if any(_GAP.match(line, gaps[n] - 1) for line in head)]
        return inside[-1] if inside else None
    if index == 0 or span.cells(head):
        return None
    if not head and all(b.start - a.end == 1 for a, b in pairwise(spans)):
        return None
    for other in close:
        others = spans[other].cells(body)
        is_label = other == 0 and all(map(ROW_NUMBER.fullmatch, others)) and len(close) > 1
        are_numbers = all(map(is_number, cells)) and all(map(is_number, others))
        if not is_label and not are_numbers and not any(map(is_fractional, cells)):
            return other
    return None


def _is_flush(block: list[str], spans: list[_Span]) -> bool:
    """Whether each heading lines up with its cells, on the left, the right or the middle."""
    head, body = _head_and_body(block)

    def extent(lines: list[str], span: _Span) -> tuple[int, int] | None:
        pieces = [piece for line in lines if (piece := line[span.start : span.end]).strip()]
        if not pieces:
            return None
        left = min(len(piece) - len(piece.lstrip()) for piece in pieces)
        return left, max(len(piece.rstrip()) for piece in pieces)

    is_printed = True  # programs set every column flush right
    for index, span in enumerate(spans):
        above, below = extent(head, span), extent(body, span)
        if above and below:
            left, right = above[0] - below[0], above[1] - below[1]
            is_printed &= not right
            if left and right and abs(left + right) > 1:
                return False
        elif head and (above if index == 0 else not span.cells(head[-1:])):
            return False  # only the row labels have no heading
    if not head:
        is_spaced = all(b.start - a.end > 1 for a, b in pairwise(spans))
        return is_spaced or len(spans) <= min(len(line.split()) for line in body)
    # Where every line has as many words, those are the cells.
    counts = {len(line.split()) for line in (head[-1], *body)}
    return is_printed or len(counts) > 1 or counts == {len(spans)} or not spans[0].cells(head)
