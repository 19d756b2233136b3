"""The evidence that a column plays a role: one table for each, read from the top.

A line is a strength, a reason and whether it holds. The first line that holds is the evidence.
Throughout, `c` is the column that is weighed, and `t` is what is known of its table.
"""

import re
from dataclasses import dataclass
from string import ascii_lowercase
from typing import Any

from bandits.files import words
from bandits.files.numerals import UNCALCULATED
from bandits.files.tables.columns import Column, Kind
from bandits.files.tables.counts import excesses, is_share_of, is_tally
from bandits.files.words import ARMS, SERIAL, VARIED
from bandits.problem import MAX_ARMS

# Where a role may stay empty, the strength says what to do with the column.
OFFER, WARN, ASK, TAKE = 1, 2, 3, 4
_SERIALS = (Kind.ROW_LABELS, Kind.IDS, Kind.DATES)


def strength(*lines: tuple[int, str, Any]) -> int:
    return next((found for found, _, holds in lines if holds), 0)


@dataclass
class Context:
    columns: list[Column]
    free: list[Column]  # those that are not the means by their heading or by an option
    means: Column | None
    has_counts: bool
    names: Column | None = None
    is_log: bool = False

    def __post_init__(self) -> None:
        self.first = next((c for c in self.columns if c.kind is not Kind.ROW_LABELS), None)
        self.sizes = [c for c in self.free if c.kind in (Kind.COUNTS, Kind.SPREADS)]
        self.values = [c for c in self.free if c.kind in (Kind.NUMBERS, Kind.UNCLEAR, Kind.ANSWERS)]
        self.words = {column.word for column in self.free}
        self.measured = [c for c in self.values if c.kind is not Kind.UNCLEAR]
        self.measured.sort(key=lambda c: (c.word not in VARIED, c.is_outcome, bool(c.outcomes)))

    @property
    def outcome(self) -> Column | None:
        """The likeliest to be measured, before the means are chosen."""
        return self.means or next((c for c in self.measured[::-1] if c is not self.names), None)

    @property
    def is_binary(self) -> bool:
        return bool(self.outcome and self.outcome.outcomes) and not self.has_counts

    def may_pool(self, c: Column) -> bool:
        """Whether its names repeat too much for a slip. Rewards and counts need few repeats."""
        is_reward = self.outcome and self.outcome.word in ("reward", "outcome")
        return c.repeats and any((c.is_grouped, self.is_binary, self.has_counts, is_reward))


def as_row_names(c: Column, t: Context) -> int:
    """That it tells the rows apart, where none is headed as names. Of equals, the leftmost wins."""
    is_date, is_labels = c.kind is Kind.DATES, c.kind is Kind.ROW_LABELS
    leads = c is t.first and as_first_column(c, t)
    is_worded = not (c.is_numeric or is_labels or c.kind is Kind.SPREADS)
    is_text = c.is_text or (is_worded and (t.means or leads))
    is_spare = t.means or any(v.word not in VARIED and v is not c for v in t.values[:9])
    is_varied = c.word in words.GROUPS or (t.has_counts and c.is_price)
    has_dates = any(other.kind is Kind.DATES for other in t.free[:20])
    is_rising = leads and c.order == 1 and not (c.word in SERIAL or c.counts_rows or c in t.sizes)
    is_whole = c in t.columns[:2] and c.kind is Kind.NUMBERS and c.is_whole
    return strength(
        (12, "is pandas' index", c.is_index),
        (5, "is text that repeats", is_text and c.repeats and t.may_pool(c) and not c.is_sparse),
        (4, "comes first, and repeats", leads and c.repeats and c.is_grouped),
        (2, "has a slip", c.repeats and (is_text or leads or (c.word in VARIED and is_spare))),
        (0, "repeats", c.repeats and not is_labels),
        (11, "is text", is_text and (not is_date or (leads and not t.has_counts))),
        (10, "says more than a date", has_dates and ((is_varied and is_spare) or is_rising)),
        (9, "is a date", is_date),
        (8, "is all that can be spared", is_labels and len(t.free) == 1 + (not t.means)),
        (7, "was varied", is_varied and is_spare and not (c.is_price and t.columns[0].order)),
        (6, "comes first, and is no mean", leads and (t.means or c.word in VARIED or c.order == 1)),
        (4, "comes first", leads),
        (3, "is a setting or an id", (c.word in VARIED and is_spare) or c.is_thing),
        (1, "numbers the rows", (t.means and is_whole) or (is_labels and not c.counts_rows)),
    )


def as_first_column(c: Column, t: Context) -> int:
    """That a first column with digits in it names the arms, and is not their means."""
    others = [other for other in t.values if other is not c]
    is_x = c.word == "x" and "y" in t.words and (t.means or others[1:])
    is_count = c.kind is Kind.COUNTS
    is_rising = c.order == 1 and (is_count or (len(c.cells) > 2 and c.is_headed))
    is_scale = c.is_whole and not c.outcomes and any(c.order or o.is_outcome for o in others)
    return strength(
        (0, "is a position or a spread", is_x or c.kind is Kind.SPREADS),
        (1, "stands before the means", t.means and not (is_count and c.repeats)),
        (0, "is all there is", not others and t.sizes in ([], [c])),
        (1, "is headed as a setting", c.word in VARIED or c.kind in _SERIALS),
        (0, "is headed as an outcome", c.is_outcome and not is_scale),
        (1, "is in order", not others and c.order and (c.is_whole or not c.is_numeric)),
        (1, "rises beside one measurement", len(others) == 1 and is_rising),  # N may be nitrogen
        (0, "is a count, or stands beside counts alone", is_count or not others),
        (1, "has words", not c.is_numeric or c.has_words),
        (1, "is whole", c.is_whole and (len(others) == 1 or not c.repeats or c.is_grouped)),
        (1, "repeats beside one measurement", len(others) == 1 and c.is_grouped),
    )


def as_groups(c: Column, t: Context) -> int:
    """That it gives the arm of each row of a log. Equals are asked about."""
    is_spare = not c.outcomes or t.means or (t.outcome and t.outcome.is_outcome)
    is_number = c in t.measured and c.is_grouped and not c.is_outcome and is_spare
    is_first = c is t.names and c.kind not in _SERIALS
    return strength(
        (0, "cannot", c is t.outcome or len(c.distinct) < 2 or not t.may_pool(c) or c.is_sparse),
        (7, "is headed as arms", c.word in ARMS),
        (6, "is text or a price", c.is_price or (c.is_text and c.kind not in _SERIALS)),
        (2, "counts the rounds", c.word in SERIAL and (c is t.names or c.word in words.SETTINGS)),
        (3, "is a place or a thing", c.word in words.PLACES or c.is_thing),
        (5, "is a setting", c.word in words.SETTINGS),
        (2, "is a number beside a place", is_number and not t.words.isdisjoint(words.PLACES)),
        (5, "comes first", is_first and t.words.isdisjoint(words.SETTINGS)),
        (4, "is a number", is_number or is_first),
        (1, "is a date or a subject", c is t.names),
    )


def as_log(group: Column, t: Context) -> int:
    """That the rows are observations of the arms in `group`, and not arms that `t.names` names."""
    names, rows = t.names or group, len(group.cells)
    is_subject = names.kind is Kind.IDS and not names.is_thing
    is_moment = (names.kind is Kind.DATES and names.has_times) or names.word in words.ROUNDS
    is_index = names.kind is Kind.ROW_LABELS and names.counts_rows
    is_time = names.kind is Kind.DATES or names.word in words.STEPS
    is_numbered = names.kind is Kind.IDS or (names.counts_rows and names.word not in VARIED)
    is_serial, is_known = is_time or is_numbered, group.word in ARMS or (group.is_price and is_time)
    is_likely = is_known or t.is_binary or (is_serial and group.kind is not Kind.IDS)
    is_success = t.is_binary and t.outcome and t.outcome.has(words.SUCCESSES)
    has_means = t.means and t.means.word in words.MEANS
    return strength(
        (ASK, "has a mean a row, but its names repeat", has_means and t.names and names.is_grouped),
        (0, "has a mean a row", has_means),
        (TAKE, "has no name for a row", names.repeats or is_subject or is_moment or is_index),
        (0, "has counts for each name", t.has_counts and not is_serial),
        (TAKE, "has outcomes of known arms", t.is_binary and is_known),
        (TAKE, "only numbers its rows", is_serial and (is_known or t.is_binary)),
        (TAKE, "has too many rows for arms", rows > MAX_ARMS),
        (ASK, "has many rows a group", is_likely and rows >= 4 * len(group.distinct)),
        (ASK, "has a sale a row", is_success and (group.is_price or not group.is_numeric)),
    )


def as_other_names(c: Column, t: Context) -> int:
    """That a column which is not used for the names could have been."""
    return strength(
        (0, "says the same", t.names and t.names.determines(c) and c.determines(t.names)),
        (WARN, "repeats like an arm", c.is_grouped and not c.is_outcome and c not in t.sizes),
        (WARN, "differs within an arm", t.is_log and (c.is_price or c.is_thing)),
    )


def as_means(c: Column, t: Context) -> int:
    """That it is what was measured, where no heading says so. Equals are asked about."""
    is_value = c.kind is Kind.NUMBERS or (t.is_log and c.kind is Kind.ANSWERS)
    is_unclear, is_headed = c.kind is Kind.UNCLEAR, t.outcome and t.outcome.is_outcome
    is_round = t.is_log and (c.has_times or (c.word in SERIAL and (c.word != "time" or c.order)))
    is_setting = c.word in ARMS or (c.word in VARIED and (is_headed or not c.is_numeric))
    is_needed = not t.has_counts and (c.is_outcome or c.count_role or not is_headed)
    is_date = c.kind is Kind.DATES and not c.has((*words.DATES, *words.CALENDAR))
    return strength(
        (5 if is_needed else 0, "was never calculated", UNCALCULATED in c.sample),
        (0, "is the rest of the trials", t.has_counts and c.count_role == "failures"),
        (0, "is a remark", is_unclear and (is_round or (t.is_log and t.is_binary and is_headed))),
        (0, "is a name", is_unclear and (is_setting or (c.is_text and not (t.sizes or t.outcome)))),
        (3, "tells of the arm or the round", is_value and (is_setting or is_round)),
        (3, "rises all through a log", is_value and t.is_log and t.is_binary and c.order == 1),
        (4, "is a measurement", is_value),
        (2, "is not understood, or is a count or a spread", is_unclear or c in t.sizes),
        (2, "may be a number that a spreadsheet made a date", is_date and t.sizes),
        (1, "is an id", c.kind is Kind.IDS and c.is_numeric and not t.is_log),
    )


def as_rival(c: Column, best: Column, t: Context) -> int:
    """That a column with weaker evidence than the `best` could be the means all the same."""
    could_name = best.order or (best.is_whole and not best.has(words.RESPONSES))
    is_unnamed = not t.names and could_name and t.free.index(best) < t.free.index(c)
    is_varied = is_unnamed or (best.word in words.SETTINGS and not best.is_numeric)
    is_count = best.is_whole and best.count_role and not t.is_log
    return strength(
        (ASK, "has digits that are not understood", c.kind is Kind.UNCLEAR),
        (ASK, "is a count beside what was varied", c.kind is Kind.COUNTS and is_varied),
        (ASK, "is a setting beside a count", c.kind is Kind.NUMBERS and is_count),
    )


def as_trials(c: Column, means: Column, t: Context) -> int:
    """That the `means` are out of it, where their headings do not make them a pair of counts."""
    fits = means.is_whole and not excesses(means, c)
    is_size = c.kind is Kind.COUNTS and (means.kind is not Kind.COUNTS or fits)
    is_sum = means.has(("total", "sum", "cumulative", *words.SUCCESSES * means.is_whole))
    is_takings = means.has(words.TAKINGS) and any(value >= 100 for value in means.numbers)
    may_count = fits and (not means.has(words.RESPONSES) or means.word == "reward")
    return strength(
        (0, "counts each outcome", c is means or (t.is_log and is_tally(means, c, t.columns))),
        (TAKE, "is what each share is out of", is_size and is_share_of(means, c)),
        (ASK, "may be what a sum is out of", is_size and not t.is_log and (is_sum or may_count)),
        (0, "stands beside averages or outcomes", means.is_average or means.outcomes),
        (ASK, "stands beside large takings", is_size and is_takings),
        (WARN, "is headed as a count", is_size),
        (OFFER, "could be a count", c.is_whole and not any(value < 10 for value in c.numbers)),
    )


def as_weights(c: Column, means: Column, t: Context) -> int:
    """That it says how many observations a row of a log stands for."""
    is_count = c.kind in (Kind.COUNTS, Kind.NUMBERS) and c.is_whole and not c.outcomes
    is_each_once = is_count and means.is_grouped and is_tally(means, c, t.columns)
    return strength(
        (0, "is no count", not is_count or c.is_money or any(value < 0 for value in c.numbers)),
        (TAKE, "counts each outcome", is_each_once and c.kind is Kind.COUNTS),
        (0, "tells of the arm or the round", c.word in (*VARIED, *SERIAL) or c.counts_rows),
        (ASK, "may count each outcome", is_each_once and means.outcomes),
        (WARN, "is whole", True),
    )


def as_payoffs(c: Column, is_counted: bool, t: Context) -> int:
    """That it is what a success pays. The means are chances, from successes if `is_counted`."""
    is_rate = c.word == "rate" and any(unit in c.heading + c.cells[0] for unit in ("bps", "bit/s"))
    is_known = c.word in (*words.KNOWN, *VARIED, *SERIAL) or c.count_role or c.counts_rows
    is_amount = c.is_numeric and not c.outcomes and not any(value <= 0 for value in c.numbers)
    return strength(
        (0, "is no amount", c.kind is not Kind.NUMBERS),
        (TAKE + 1, "is headed as a price", t.has_counts and c.word in words.PAYOFFS),
        (TAKE, "is headed like a price", t.has_counts and (c.is_price or is_rate)),
        (WARN, "speaks of a price", c.is_price or is_rate or c.has(words.PAYOFFS)),
        (0, "is an outcome", c.is_outcome and c is not t.names),
        (WARN, "is money, or unknown", c.is_money or (is_counted and is_amount and not is_known)),
    )


def as_swapped(names: Column, means: Column, t: Context) -> int:
    """That the numbers which name the arms are what was measured, and the `means` their names."""
    is_number = names in t.values and names.is_numeric and not names.has_words
    return strength(
        (0, "headings tell", not is_number or means.is_outcome or words.is_familiar(names.heading)),
        (WARN, "both repeat", t.is_log and means.is_grouped and not means.outcomes),
        (WARN, "their order does not tell", not t.is_log and (means.order or not names.order)),
    )


def arm_columns(t: Context) -> list[Column]:
    """The columns that could each be an arm, with a row a round."""
    arms = [c for c in t.columns if c.kind not in _SERIALS and c.word not in SERIAL]
    if len(arms) < 2 or (t.columns[0].is_row_labels and not t.columns[0].is_whole):
        return []
    arms = arms[1:] if len(arms) > 2 and arms[0].counts_rows and arms[0].cells[4:] else arms
    are_values = all(column.kind in (Kind.NUMBERS, Kind.ANSWERS) for column in arms)
    return arms if arms[0].cells[1:] and are_values else []


def as_arms(columns: list[Column]) -> int:
    """That each of these columns is an arm."""
    arms = [column for column in columns if not words.is_margin(column.heading)]
    stems = {re.sub(r"[\d.]+|(?<![^\W_])[a-z]$", "", words.loose(c.heading)) for c in arms}
    is_lettered = "".join(column.word[-1:] for column in arms) == ascii_lowercase[: len(arms)]
    is_numbered = all(re.search(r"\d", column.heading) for column in arms)
    are_outcomes = all(column.outcomes for column in arms)
    return strength(
        (0, "are too few", len(arms) < 2),
        (0, "tell an arm and its outcome", are_outcomes and len({c.is_outcome for c in arms}) > 1),
        (TAKE, "all hold outcomes", are_outcomes),
        (0, "lack headings", not all(column.is_headed for column in arms)),
        (TAKE, "are a series", len(stems) == 1 and (is_lettered or is_numbered)),
        (TAKE, "start with a control", arms and arms[0].word in words.CONTROLS),
    )
