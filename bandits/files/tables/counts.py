"""Columns of successes and of trials, and how other columns stand to them."""

import re

from bandits.files import words
from bandits.files.amounts import amount_in, value_in
from bandits.files.tables.columns import Column, Kind

Pair = tuple[Column, Column]  # successes, and trials or failures

_MOST_PAIRS = 20


def count_pairs(columns: list[Column]) -> list[Pair]:
    by_role: dict[str | None, list[Column]] = {}
    for column in columns:
        is_count = column.is_whole or column.word == "sum"
        if column.kind in (Kind.COUNTS, Kind.MEASUREMENTS) and is_count:
            by_role.setdefault(words.count_role(column.heading), []).append(column)
    successes, trials = by_role.get("successes", []), by_role.get("trials", [])
    trials = [column for column in trials if not words.is_margin(column.heading)] or trials
    # Clicks are the trials of conversions.
    trials = trials or by_role.get("failures") or [c for c in successes if "clicks" in c.tokens]
    pairs = [
        (above, below)
        for above in successes[:_MOST_PAIRS]
        for below in trials[:_MOST_PAIRS]
        if above is not below and not (above.outcomes and below.outcomes)  # as in a log
    ][:_MOST_PAIRS]
    sound = [pair for pair in pairs if counts_failures(pair[1]) or is_within(*pair)]
    # One row with more successes than trials is a slip, and many show that these are no counts.
    return sound or [pair for pair in pairs if sum(s > n for s, n in _numbers(*pair)) == 1]


def counts_failures(column: Column) -> bool:
    return words.count_role(column.heading) == "failures"


def ratio_choices(pairs: list[Pair]) -> dict[str, str]:
    """Each pair as a value of the option `means`, with what it would mean."""
    return {f"{above.heading}/{below.heading}": ratio_text(above, below) for above, below in pairs}


def ratio_text(successes: Column, trials: Column) -> str:
    both = f"“{successes.heading}” and " * counts_failures(trials)
    return f"“{successes.heading}” out of {both}“{trials.heading}”"


def is_within(successes: Column, trials: Column) -> bool:
    return all(0 <= count <= total for count, total in _numbers(successes, trials))


def is_ratio(column: Column, successes: Column, trials: Column) -> bool:
    """Whether the column only repeats the counts, as a rounded rate."""
    pairs = [
        (rate, count / total)
        for rate, count, other in _numbers(column, successes, trials)
        if (total := other + count * counts_failures(trials))
    ]
    return bool(pairs) and any(
        all(abs(rate / scale - ratio) <= 0.0051 for rate, ratio in pairs) for scale in (1, 100)
    )


def is_share_of(column: Column, trials: Column) -> bool:
    """Whether each cell, such as "2 (10%)", is a count out of these trials."""
    amounts = [amount_in(cell, column.heading) for cell in column.cells[:200]]
    counts = [amount.successes for amount in amounts if amount and amount.successes]
    return len(counts) == len(amounts) and is_ratio(column, Column("", counts), trials)


def _numbers(*columns: Column) -> list[list[float]]:
    """The first rows in which each of the columns has a number."""

    def number(cell: str, column: Column) -> float | None:
        is_thousands = column.is_whole and re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", cell)
        return value_in(cell.replace(".", "") if is_thousands else cell, column.heading)

    cells = zip(*(column.cells[:200] for column in columns), strict=True)
    rows = [[number(*pair) for pair in zip(row, columns, strict=True)] for row in cells]
    return [[value or 0.0 for value in row] for row in rows if None not in row]
