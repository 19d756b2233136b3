"""Rows that are no arms: those that sum up the others, and remarks below the table."""

import math
from operator import mul

from bandits.errors import brief
from bandits.files import words
from bandits.files.numerals import UNCALCULATED
from bandits.files.options import Doubt, Guess, Question
from bandits.files.tables.columns import Column, DataTable, Kind, Roles
from bandits.files.words import NULLS

_SCALE = {"none", "some", "few", "half", "most", "any", "one", "partial"}  # beside which All stays
_ANYWHERE = ("total", "overall", "grand total", "subtotal", "(blank)")  # others stand first or last
_ORDINARY = ("average", "mean", "media")  # which an arm at the head of a table may be called
_STATISTICS = ("n", "count", "min", "max", "median")
_DROP = "it sums up the others"


class Totals:
    """A row is a total if both its name and its value say so. If only one does, that is a doubt."""

    def __init__(self, table: DataTable, roles: Roles, notes: list[str]) -> None:
        self.table, self.roles, self.notes, self.place = table, roles, notes, table.place
        first, *_ = columns = [*table.columns.values()]
        self.means, self.trials = table.get(roles.means) or first, table.get(roles.trials)
        self.groups = None if roles.ids else table.get(roles.names)
        self.sizes = [c for c in columns if c.kind is Kind.COUNTS and c is not self.means]
        joins = [table.columns[heading] for heading in roles.having("neighbours")]
        naming = [table.columns[heading] for heading in (roles.names, roles.ids) if heading]
        self.last = last = self._last_row([*naming, self.means, *joins] if naming else columns)
        rows = range(last + 1) if last < 6_000 else (0, *range(last - 8, last + 1))
        self.names = {}
        for row in (row for row in rows if not any(column.cells[row] for column in joins)):
            # A printout puts a total's name in its first cell.
            name = max((column.cells[row] for column in naming or [first]), key=bool)
            is_total = words.is_margin(first.cells[row]) and not name[:1].isalpha()
            self.names[row] = first.cells[row] if is_total else name

    def _last_row(self, telling: list[Column]) -> int:
        rows = self.table.source.rows
        last = len(rows) - 1
        while last and self.roles.means and not any(column.cells[last] for column in telling):
            note = f"Skipped {self.place(last).lower()}, {brief(max(rows[last].cells, key=bool))}."
            self.notes.append(Guess(note) if rows[last].has_value else note)
            last -= 1
        return last

    def dropped(self, option: str | None) -> DataTable:
        """The table without them."""
        rows = set(range(self.last + 1, len(self.means.cells)))
        below = [row for row, name in self.names.items() if words.is_margin(name)]
        if option in ("first", "last"):
            rows.add(0 if option == "first" else self.last)
        elif self.roles.means and option != "keep":
            rows |= self._totals(option == "drop")
        elif self.roles.having("arm") and below:
            self.notes.append(Guess(f"Skipped {', '.join(map(self.place, below)).lower()}."))
            rows.update(below)
        return self.table.without(rows)

    def _is_named(self, name: str) -> bool:
        if not words.may_be_margin(name) or not (name or self.roles.names):
            return False
        if words.word(name) == "all" and _SCALE & {*map(words.word, self.names.values())}:
            return False
        return bool(self.trials) or not self.groups or self.groups.cells.count(name) < 2

    def _totals(self, is_given: bool) -> set[int]:
        alike = set(filter(self._is_named, set(self.names.values())))
        named = {row: name for row, name in self.names.items() if name in alike}
        # Under a total there may be other statistics, such as SD.
        tail = range(max(named, default=self.last) + 1, self.last + 1)
        labels = (words.word(self.names.get(row, "")) for row in tail)
        tail = tail if all(n in _STATISTICS or words.is_spread(n) for n in labels) else range(0)
        filled = (row for row in range(self.last + 1) if self.means.cells[row])
        self.body = body = [row for row in filled if row not in named and row not in tail]
        dropped: set[int] = set()
        for name in list(dict.fromkeys(named.values()))[:20] if body[1:] else ():
            rows, word = [row for row in named if named[row] == name], words.word(name) or name
            is_placed = rows[-1] > body[-1] or (rows[0] < body[0] and word not in _ORDINARY)
            is_placed |= word.startswith(_ANYWHERE) and words.is_margin(name)
            is_placed |= word in NULLS and bool(self.trials)  # a database may not sort its total
            if is_placed and self._is_total(name, rows, is_given):
                what = brief(name) if name else "a total with no name"
                self.notes.append(Guess(f"Skipped {self.place(rows[-1]).lower()}, {what}."))
                dropped.update(rows)
        if tail and max(named) in dropped:
            self.notes.append(Guess(f"Skipped {words.listing(self.names[r] for r in tail)}."))
            dropped.update(tail)
        for end, row in {"first": 0, "last": self.last}.items():
            if row in self.names and row in self.body and not self.groups and self._stands_out(row):
                cause = f"{brief(self.names[row])} is an arm, but looks like a total of the others."
                self.notes.append(Doubt.of(cause, "totals", {end: _DROP}))
        return dropped

    def _is_total(self, name: str, rows: list[int], is_given: bool) -> bool:
        is_sure, place = words.is_margin(name), self.place(rows[-1])
        is_droppable = is_sure or name.lower() in NULLS
        fits = (is_given and is_droppable) or self._fits(rows, is_sure)
        if not fits and not name:
            raise Question(f"{place} has no name.", "totals", {"drop": _DROP})
        if fits is None and is_sure:
            cause = f"{place}, {brief(name)}, may be an average over the others, or an arm."
            raise Question(cause, "totals", {"drop": _DROP, "keep": "it is an arm"})
        if not fits:
            remedy = "drop" if is_droppable else "last" if rows[-1] == self.last else "first"
            cause = f"{brief(name)} fits no total or average, so it is kept as an arm."
            self.notes.append(Doubt.of(cause, "totals", {remedy: _DROP}))
        return bool(fits)

    def _fits(self, rows: list[int], is_sure: bool) -> bool | None:
        """Whether the rows' value is the total or the average of the others. None if it may be."""
        column = self.trials or self.means
        sums = [_is_sum(size, rows, self.body) for size in self.sizes]
        if column.cells[rows[0]] in ("", UNCALCULATED) or (is_sure and any(sums)):
            return True
        if self.trials and not is_sure:
            return _is_sum(column, rows, self.body) and _is_sum(self.means, rows, self.body)
        value, values = sum(_numbers(column, rows)), _numbers(column, self.body)
        above = sum(n for n in _numbers(column, list(range(rows[0]))) if n == n)  # with subtotals
        summaries = [sum(values), sum(values) / len(values), above]
        for counts in (_numbers(size, self.body) for size in self.sizes if size is not column):
            summaries += [sum(map(mul, values, counts)) / sum(counts)] if sum(counts) > 0 else []
        if any(math.isclose(value, each, rel_tol=0.02) for each in summaries if each or rows[0]):
            return is_sure or all(sums)
        # An average over groups of unknown sizes can lie anywhere between theirs.
        return None if not (sums or self.trials) and min(values) < value < max(values) else False

    def _stands_out(self, row: int) -> bool:
        """Whether a row that a word names has the sum of the others, or ends with their mean."""
        others = [other for other in self.body if other != row]
        if len(others) < 2 or not self.names[row][:1].isalpha():
            return False
        if self.sizes:
            return any(_is_sum(size, [row], others) for size in self.sizes)
        value, *values = _numbers(self.means, [row, *others])
        is_mean = len(values) > 2 and math.isclose(value * len(values), sum(values), rel_tol=0.005)
        return row > 0 and (is_mean or math.isclose(value, sum(values)))


def _numbers(column: Column, rows: list[int]) -> list[float]:
    return [column.number_in(column.cells[row]) for row in rows]


def _is_sum(column: Column, rows: list[int], body: list[int]) -> bool:
    return math.isclose(sum(_numbers(column, rows)), sum(_numbers(column, body)))
