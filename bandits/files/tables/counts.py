"""Columns of successes and of trials, and how other columns stand to them."""

import math
from itertools import product

from bandits.files import words
from bandits.files.tables.columns import Column, Kind

Pair = tuple[Column, Column]  # successes, and trials or failures

MOST_PAIRS = 20


def count_pairs(columns: list[Column]) -> list[Pair]:
    """The pairs that their headings show to be successes out of trials."""
    numbers = [c for c in columns if c.kind in (Kind.COUNTS, Kind.NUMBERS)]
    successes, trials, failures = (
        [c for c in numbers if c.count_role == role and (c.is_whole or c.word == "sum")]
        for role in ("successes", "trials", "failures")
    )
    trials = [column for column in trials if not words.is_margin(column.heading)] or trials
    # Clicks are the trials of conversions.
    trials = trials or failures or [c for c in successes if "clicks" in c.tokens]
    pairs = [(a, b) for a, b in product(successes[:MOST_PAIRS], trials[:MOST_PAIRS]) if a is not b]
    pairs = [(a, b) for a, b in pairs if not (a.outcomes and b.outcomes)][:MOST_PAIRS]  # a log
    # Outcomes beside how often each came, perhaps above a total.
    pairs = [p for p in pairs if not ({*p[0].numbers[:-1]} == {0, 1} and is_tally(*p, columns))]
    sound = [pair for pair in pairs if pair[1].count_role == "failures" or not excesses(*pair)]
    # One row with more successes than trials is a slip, and many show that these are no counts.
    return sound or [pair for pair in pairs if excesses(*pair) == 1]


def excesses(successes: Column, trials: Column) -> int:
    """How many of the first rows cannot be successes out of trials."""
    return sum(s < 0 or s > n for s, n in zip(successes.numbers, trials.numbers, strict=True))


def is_tally(outcomes: Column, counts: Column, columns: list[Column]) -> bool:
    """Whether the table has one row for each outcome of each arm, as `value_counts` makes it."""
    keys = [c.cells[:2000] for c in columns if c.repeats and c not in (outcomes, counts)]
    is_dated = any(c.kind in (Kind.DATES, Kind.IDS) and not c.repeats for c in columns)
    rows = list(zip(*keys, outcomes.cells, strict=False))
    is_each_once = len({row[:-1] for row in rows}) < len(rows) == len(set(rows))
    return bool(keys) and outcomes.repeats and is_each_once and not is_dated


def is_ratio(column: Column, successes: Column, trials: Column) -> bool:
    """Whether the column only repeats the counts, as a rounded rate."""
    rows = zip(column.numbers, successes.numbers, trials.numbers, strict=True)
    totals = ((rate, s, n + s * (trials.count_role == "failures")) for rate, s, n in rows)
    pairs = [(rate, count / total) for rate, count, total in totals if total > 0 <= rate + count]
    errors = ([abs(rate / scale - ratio) for rate, ratio in pairs] for scale in (1, 100))
    return any(max(each, default=1) <= 0.0051 for each in errors)


def are_multiples(sales: Column, prices: Column) -> bool:
    """Whether the sales are whole multiples of their prices, too often for chance."""
    pairs = [pair for pair in zip(sales.numbers, prices.numbers, strict=True) if min(pair) > 1]
    odds = math.prod(min(price, 99) for _, price in pairs)
    return odds > 200 and not any(sold % price for sold, price in pairs)


def is_share_of(column: Column, trials: Column) -> bool:
    """Whether each cell, such as "2 (10%)", is a count out of these trials."""
    counts = Column("", list(map(column.count_in, column.cells[:200])))
    return counts.distinct.isdisjoint(column.distinct) and is_ratio(column, counts, trials)


def ratio_text(successes: Column, trials: Column) -> str:
    both = f"“{successes.heading}” and " * (trials.count_role == "failures")
    return f"“{successes.heading}” out of {both}“{trials.heading}”"
