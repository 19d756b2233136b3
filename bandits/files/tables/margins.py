"""Rows that sum up the others, such as All, Overall or Total, are no arms."""

import math

from bandits.errors import brief
from bandits.files import words
from bandits.files.amounts import value_in
from bandits.files.options import Guess, Options, Question
from bandits.files.tables.columns import Column, Kind
from bandits.files.tables.roles import Roles

_SCALE = {"none", "some", "few", "half", "most", "any", "one", "partial"}  # beside which All stays
_ANYWHERE = (
    "total",
    "overall",
    "grand total",
    "subtotal",
    "(blank)",
)  # the others stand first or last
_ORDINARY = ("average", "mean", "media")  # which an arm at the head of a table may be called


def margin_rows(
    roles: Roles, columns: list[Column], places: dict[int, str], options: Options, notes: list[str]
) -> set[int]:
    """Which of the rows named like a margin are one. `places` has those rows."""
    naming, means = roles.names or roles.ids or columns[0], roles.means
    assert means
    # Under a margin there may be other statistics, such as SD.
    below = range(max(places) + 1, len(means.cells))
    tail = set(below) if all(_is_statistic(naming.cells[row]) for row in below) else set()
    outside = places.keys() | tail
    body = [row for row, cell in enumerate(means.cells) if cell and row not in outside]
    is_scale = not _SCALE.isdisjoint(words.word(naming.cells[row]) for row in body[:200])
    sums = [roles.trials] if roles.trials else []
    weights = [column for column in columns if column.kind is Kind.COUNTS and column is not means]
    dropped = set()
    for row, place in places.items():
        name = margin_name(roles, columns, row)
        word = words.word(name) or name
        if len(body) < 2 or options.totals == "keep" or (word == "all" and is_scale):
            continue
        is_placed = row > body[-1] or (row < body[0] and word not in _ORDINARY)
        if not is_placed and word not in _ANYWHERE:
            continue
        fits = options.totals == "drop" or _fits(sums[0] if sums else means, weights, row, body)
        if fits is None and not sums:
            raise Question(
                f"{place}, {brief(name)}, may be an average over the others, or an arm.",
                "totals",
                {"drop": "it sums up the others", "keep": "it is an arm"},
            )
        if fits:
            dropped.add(row)
            notes.append(Guess(f"Skipped {place.lower()}, {brief(name)}."))
        else:
            notes.append(Guess(f"{brief(name)} fits no total or average, so it is kept as an arm."))
    if tail and max(places) in dropped:
        notes.append(
            Guess(f"Skipped {words.listing(naming.cells[row] for row in below)} below it.")
        )
        return dropped | tail
    return dropped


def _is_statistic(name: str) -> bool:
    return words.is_spread(name) or words.word(name) in ("n", "count", "min", "max", "median")


def margin_name(roles: Roles, columns: list[Column], row: int) -> str:
    """The row's name, or failing that its first cell, where a printout puts a margin's."""
    cells = (column.cells[row] for column in (roles.names, roles.ids, columns[0]) if column)
    return next(filter(None, cells), "")


def _fits(column: Column, weights: list[Column], row: int, body: list[int]) -> bool | None:
    """Whether the row's value is the total or the average of the others. None if it may be."""

    def numbers(of: Column) -> list[float]:
        found = (value_in(of.cells[index], of.heading) for index in (row, *body))
        return [math.nan if value is None else value for value in found]

    value, *values = numbers(column)
    if not column.cells[row]:
        return True
    above = (value_in(cell, column.heading) or 0.0 for cell in column.cells[:row])
    summaries = [sum(values), sum(values) / len(values), sum(above)]  # the last, with subtotals
    for weight in weights:
        own, *counts = numbers(weight)
        if own == sum(counts) > 0:
            return True
        if sum(counts) > 0:
            summaries.append(sum(v * n for v, n in zip(values, counts, strict=True)) / sum(counts))
    if any(math.isclose(value, summary, rel_tol=0.02) for summary in summaries if summary or row):
        return True
    # An average over groups of unknown sizes can lie anywhere between theirs.
    return None if not weights and min(values) < value < max(values) else False
