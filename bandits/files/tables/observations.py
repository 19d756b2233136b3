"""Means that are worked out: from successes and trials, or from a log of observations."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from operator import add, mul, truediv
from typing import NamedTuple

from bandits.errors import InputError, brief, counted
from bandits.files import words
from bandits.files.amounts import AmountReader
from bandits.files.limits import check_listed
from bandits.files.numerals import readings
from bandits.files.options import Doubt, Guess
from bandits.files.tables.columns import Column

Groups = list[tuple[str, list[int]]]  # each arm's name and rows


class Estimates(NamedTuple):
    means: list[float]
    counts: list[int]
    about: dict[str, str]  # the family and variance that they show
    is_amount: bool = False  # they are money or the like, and no chances


@dataclass
class Estimator(AmountReader):
    weights: Column | None = None

    def groups_of(self, names: Column) -> Groups:
        """The arms, in the order of their first rows and as those spell them."""
        check_listed(arms=len(names.distinct) // 2)  # a number may be spelt in two ways
        if "" in names.distinct:
            raise InputError(f"{self.place(names.cells.index(''))} has no name.")
        # Among words, NA may be a name.
        lost = sorted(n for n in names.distinct if names.is_numeric and n.lower() in words.MISSING)
        if lost:
            self.notes.append(Guess(f"Skipped the rows whose arm is {words.listing(lost)}."))
        fold = str.casefold if self.options.case == "join" else str
        keys = {name: fold(label) for name, label in names.labels.items()}
        groups: dict[str, tuple[str, list[int]]] = {}
        for row, name in enumerate(names.cells):
            if name not in lost:
                (groups.get(keys[name]) or groups.setdefault(keys[name], (name, [])))[1].append(row)
        cases = Counter(key.casefold() for key in groups)
        twins = [name for key, (name, _) in groups.items() if cases[key.casefold()] > 1]
        if twins and not self.options.case:
            cause = f"{words.listing(twins)} differ only in letter case, and are separate arms."
            self.notes.append(Doubt.of(cause, "case", {"join": "they are one arm"}))
        return list(groups.values())

    def from_rows(self, means: Column, trials: Column | None, groups: Groups) -> Estimates:
        weights = self._counts(self.weights) if self.weights else [1.0] * len(means.cells)
        if not trials:
            return self._from_log(means, weights, groups)
        above, below = self._successes_and_trials(means, trials)
        counts = [int(sum(below[row] * weights[row] for row in rows)) for _, rows in groups]
        if 0 in counts:
            place = self.place(groups[counts.index(0)][1][0])
            raise InputError(f"{place} has no trials, so it has no mean.")
        totals = [math.fsum(above[row] * weights[row] for row in rows) for _, rows in groups]
        # A bandit's rewards are from 0 to 1 by custom, so their total is no amount of anything.
        is_amount = not all(map(float.is_integer, above)) and "reward" not in means.word
        return Estimates([*map(truediv, totals, counts)], counts, {}, means.is_money or is_amount)

    def from_columns(self, arms: list[Column]) -> Estimates:
        """A column an arm. They are read as one, so that they share a unit and a decimal mark."""
        check_listed(arms=len(arms))
        size = len(arms[0].cells)
        heading = arms[0].heading if all("(%)" in column.heading for column in arms) else ""
        stacked = Column(heading, [cell for column in arms for cell in column.cells], False)
        groups = [(c.heading, list(range(n * size, (n + 1) * size))) for n, c in enumerate(arms)]
        weights = self._counts(self.weights) if self.weights else [1.0] * size
        estimator = replace(self, place=lambda row: self.place(row % size))
        return estimator._from_log(stacked, weights * len(arms), groups)

    def _successes_and_trials(self, means: Column, trials: Column) -> tuple[list[float], ...]:
        is_share = means.count_role == "successes" and means.word != "sum" and not means.is_money
        is_share = is_share and not self.options.means  # the user may mean clicks per visitor
        above, below = self._counts(means, must_count=is_share), self._counts(trials)
        if trials.count_role == "failures":
            below = list(map(add, above, below))
        for row in [row for row, count in enumerate(below) if is_share and above[row] > count][:1]:
            cells = (f"{brief(c.cells[row])} under {brief(c.heading)}" for c in (means, trials))
            raise InputError(f"{self.place(row)} has {' and '.join(cells)}: too many successes.")
        return above, below

    def _counts(self, column: Column, must_count: bool = True) -> list[float]:
        """A count is whole, which settles whether 1,200 and 1.200 are over a thousand."""
        marks = ("comma", "point") if self.doubt_points else ("point", "comma")
        found, fault = {cell: readings(column.count_in(cell)) for cell in column.distinct}, 0
        for mark in [self.options.decimal] if self.options.decimal else marks:
            values = [found[cell].get(mark, math.nan) for cell in column.cells]
            is_count = [value.is_integer() and 0 <= value < 1e18 for value in values]
            if all(is_count):
                return values
            if not must_count:
                return self._values(column, range(len(values)), "value")
            fault = max(fault, is_count.index(False))
        cell = f"{brief(column.cells[fault])} under {brief(column.heading)}"
        raise InputError(f"{self.place(fault)} has {cell}. Counts are whole numbers, from 0.")

    def _from_log(self, column: Column, weights: list[float], groups: Groups) -> Estimates:
        present = [row for row, c in enumerate(column.cells) if c.lower() not in words.MISSING]
        values = dict(zip(present, self._values(column, present, "observation"), strict=True))
        if column.is_headed and "" in column.distinct and set(values.values()) == {1}:
            cause = f"{brief(column.heading)} has only successes and empty cells."
            raise InputError(f"{cause} Write 0 for a failure, or NA for a missing observation.")
        if missing := len(column.cells) - len(present):
            self.notes.append(Guess(f"Skipped {counted(missing, 'missing observation')}."))
        samples, sizes = [], []
        for name, rows in groups:
            rows = [row for row in rows if row in values and weights[row]]
            samples.append([values[row] for row in rows])
            sizes.append([weights[row] for row in rows])
            if not rows or max(map(abs, samples[-1])) > 1e100:
                fault = "an observation beyond ±1e100" if rows else "no observations"
                raise InputError(f"The arm {brief(name)} has {fault}.")
        found = _summary(samples, sizes)
        # How averages vary says nothing of how their observations do.
        if self.weights and not column.outcomes and (column.is_average or not column.is_grouped):
            return found._replace(about={}, is_amount=column.is_money)
        return found

    def _values(self, column: Column, rows: Sequence[int], what: str) -> list[float]:
        texts = [column.cells[row] for row in rows]
        if column.outcomes and all(map(column.outcomes.__contains__, texts)):
            return [float(column.outcomes[text]) for text in texts]
        reader = replace(self, place=lambda index: self.place(rows[index]))
        return reader.read(texts, what, column.heading)[0]


def _summary(samples: list[list[float]], weights: list[list[float]]) -> Estimates:
    """Outcomes of 0 or 1 are Bernoulli. Others are Gaussian, with the pooled variance."""
    arms, counts = list(zip(samples, weights, strict=True)), [int(sum(each)) for each in weights]
    means = [math.fsum(map(mul, *arm)) / count for arm, count in zip(arms, counts, strict=True)]
    about = {"family": "bernoulli" if all({*each} <= {0, 1} for each in samples) else "gaussian"}
    if about["family"] == "gaussian" and any(min(each) < max(each) for each in samples):
        pairs = zip(arms, means, strict=True)
        squares = (w * (v - mean) ** 2 for arm, mean in pairs for v, w in zip(*arm, strict=True))
        about["variance"] = f"{math.fsum(squares) / (sum(counts) - len(counts)):.14e}"
    return Estimates(means, counts, about)
