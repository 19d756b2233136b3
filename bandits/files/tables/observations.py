"""Means that are worked out: from successes and trials, or from a log of observations."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from bandits.errors import InputError, brief, counted
from bandits.files import words
from bandits.files.amounts import amount_in, read_amounts
from bandits.files.limits import check_listed
from bandits.files.numerals import is_number, readings
from bandits.files.options import Guess, Options
from bandits.files.tables.columns import Column
from bandits.files.tables.counts import counts_failures

Place = Callable[[int], str]
Groups = dict[str, list[int]]  # each arm's rows


@dataclass
class Estimates:
    means: list[float]
    counts: list[int]
    about: dict[str, str] = field(default_factory=dict)  # the family and variance that they show


@dataclass
class Estimator:
    """Reads the observations in a table's columns."""

    place: Place
    options: Options
    notes: list[str]
    doubt_points: bool

    def from_counts(
        self, successes: Column, trials: Column, groups: Sequence[list[int]]
    ) -> Estimates:
        above, below = self._counts(successes, trials)
        means, counts = [], []
        for rows in groups:
            count = int(sum(below[row] for row in rows))
            if count == 0:
                raise InputError(f"{self.place(rows[0])} has no trials, so it has no mean.")
            means.append(math.fsum(above[row] for row in rows) / count)
            counts.append(count)
        return Estimates(means, counts)

    def _counts(self, successes: Column, trials: Column) -> tuple[list[float], list[float]]:
        """A count is whole, which settles whether 1,200 and 1.200 are over a thousand."""
        marks = ("comma", "point") if self.doubt_points else ("point", "comma")
        texts = [
            amount.successes
            if (amount := amount_in(cell, successes.heading)) and amount.successes
            else cell
            for cell in successes.cells
        ]
        is_share = words.count_role(successes.heading) == "successes" and successes.word != "sum"
        is_share = is_share and not self.options.means  # the user may mean clicks per visitor
        fault = None
        for mark in [self.options.decimal] if self.options.decimal else marks:
            above = [readings(text).get(mark, math.nan) for text in texts]
            if not is_share and not all(value.is_integer() for value in above):
                above = self._values(successes, range(len(texts)), "value")
            below = [readings(cell).get(mark, math.nan) for cell in trials.cells]
            if counts_failures(trials):
                below = [s + f if f >= 0 else f for s, f in zip(above, below, strict=True)]
            for row, (s, n) in enumerate(zip(above, below, strict=True)):
                if not (0 <= n < 1e18 and n.is_integer()) or (is_share and not 0 <= s <= n):
                    fault = row if fault is None else max(fault, row)
                    break
            else:
                return above, below
        assert fault is not None
        cells = (f"{brief(c.cells[fault])} under {brief(c.heading)}" for c in (successes, trials))
        raise InputError(
            f"{self.place(fault)} has {' and '.join(cells)}. Counts are whole numbers, "
            "with no more successes than trials."
        )

    def from_log(self, column: Column, groups: Groups) -> Estimates:
        """A row an observation."""
        present = self._present(column)
        values = dict(zip(present, self._values(column, present, "observation"), strict=True))
        if "" in column.distinct and set(values.values()) == {1}:
            raise InputError(
                f"{brief(column.heading)} has only successes and empty cells. "
                "Write 0 for a failure, or NA for a missing observation."
            )
        self._note_missing(len(column.cells) - len(present))
        samples = {name: [values[r] for r in rows if r in values] for name, rows in groups.items()}
        return _summary(samples)

    def from_columns(self, arms: list[Column]) -> Estimates:
        """A column an arm. They are read as one, so that they share a unit and a decimal mark."""
        present = [self._present(column) for column in arms]
        rows = [row for listed in present for row in listed]
        cells = [
            column.cells[row]
            for column, listed in zip(arms, present, strict=True)
            for row in listed
        ]
        heading = arms[0].heading if all("(%)" in column.heading for column in arms) else ""
        reader = Estimator(
            lambda i: self.place(rows[i]), self.options, self.notes, self.doubt_points
        )
        values = iter(reader._values(Column(heading, cells), range(len(cells)), "observation"))
        self._note_missing(sum(len(column.cells) for column in arms) - len(cells))
        return _summary(
            {
                c.heading: [next(values) for _ in listed]
                for c, listed in zip(arms, present, strict=True)
            }
        )

    @staticmethod
    def _present(column: Column) -> list[int]:
        return [row for row, cell in enumerate(column.cells) if cell.lower() not in words.MISSING]

    def _note_missing(self, count: int) -> None:
        if count:
            self.notes.append(Guess(f"Skipped {counted(count, 'missing observation')}."))

    def _values(self, column: Column, rows: Sequence[int], what: str) -> list[float]:
        if column.outcomes:
            return [float(column.outcomes.get(column.cells[row], math.nan)) for row in rows]
        texts = [column.cells[row] for row in rows]
        if not texts:
            return []
        return read_amounts(
            texts,
            lambda index: self.place(rows[index]),
            what,
            column.heading,
            self.options,
            self.notes,
            self.doubt_points,
        ).values


def _summary(samples: dict[str, list[float]]) -> Estimates:
    """Outcomes of 0 or 1 are Bernoulli. Others are Gaussian, with the pooled variance."""
    for name, sample in samples.items():
        if not sample:
            raise InputError(f"The arm {brief(name)} has no observations.")
        if max(map(abs, sample)) > 1e100:
            raise InputError(f"The arm {brief(name)} has an observation beyond ±1e100.")
    counts = [len(sample) for sample in samples.values()]
    means = [math.fsum(sample) / len(sample) for sample in samples.values()]
    if all({*sample} <= {0, 1} for sample in samples.values()):
        return Estimates(means, counts, {"family": "bernoulli"})
    pairs = zip(samples.values(), means, strict=True)
    squares = math.fsum((value - mean) ** 2 for sample, mean in pairs for value in sample)
    about = {"family": "gaussian"}
    if any(min(sample) < max(sample) for sample in samples.values()):
        about["variance"] = f"{squares / (sum(counts) - len(counts)):.14e}"
    return Estimates(means, counts, about)


def groups_of(names: Column, place: Place, notes: list[str]) -> Groups:
    """Arms that numbers name go in numeric order, and others in the order of their first row."""
    check_listed(arms=len(names.distinct) // 2)  # a number may be spelt in two ways
    if "" in names.distinct:
        raise InputError(f"{place(names.cells.index(''))} has no name.")
    # Among words, NA may be a name.
    lost = {name for name in names.distinct if names.is_numeric and name.lower() in words.MISSING}
    if lost:
        notes.append(Guess(f"Skipped the rows whose arm is {words.listing(sorted(lost))}."))
    spellings = [name for name in dict.fromkeys(names.cells) if name not in lost]
    amounts = [amount for name in spellings if (amount := amount_in(name))]
    values = [next(iter(readings(amount.number).values())) for amount in amounts]
    arm_of = {name: name for name in spellings}
    units = {amount.unit for amount, value in zip(amounts, values, strict=True) if value}
    if len(amounts) == len(spellings) and len(units) < 2:
        first: dict[float, str] = {}  # 1 and 1.0 are one arm
        ordered = sorted(zip(values, spellings, strict=True), key=lambda pair: pair[0])
        arm_of = {n: first.setdefault(value, n) if is_number(n) else n for value, n in ordered}
    groups: Groups = {name: [] for name in arm_of.values()}
    for row, name in enumerate(names.cells):
        if name not in lost:
            groups[arm_of[name]].append(row)
    return groups
