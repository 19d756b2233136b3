"""What the arms are: the rows, named by one column; groups of rows; or the columns."""

import re
from string import ascii_lowercase

from bandits.errors import brief
from bandits.files import words
from bandits.files.options import Question
from bandits.files.tables.columns import BESIDE_MEANS, MAY_BE_MEANS, Column, Kind, first_headed
from bandits.problem import MAX_ARMS

_VARIED = (*words.LABELS, *words.GROUPS, *words.SETTINGS)
_SERIAL = (*words.ROUNDS, *words.STEPS)


def names_column(free: list[Column], columns: list[Column], has_means: bool) -> Column | None:
    """Which of the `free` columns names the rows, where no heading says so."""
    if free and free[0].is_index:
        return free[0]
    labels = next((column for column in free if column.kind is Kind.ROW_LABELS), None)
    rest = [column for column in free if column is not labels]
    first = next((column for column in columns if column is not labels), None)
    is_first = first in rest and first is not None and _names_the_rows(first, rest, has_means)
    texts = [
        column
        for column in rest
        if column.is_text
        or (not column.is_numeric and column.kind is not Kind.SPREADS and has_means)
        or (not column.is_numeric and column is first and is_first)
    ]
    if distinct := [column for column in texts if not column.repeats]:
        return distinct[0]
    # The labels name the arms where no other column can be spared.
    is_needed = len(rest) == (not has_means)
    settings = [column for column in rest if column.word in _VARIED]
    if labels and is_needed:
        return labels
    can_spare = has_means or any(c.kind in MAY_BE_MEANS for c in rest if c not in settings)
    group = first_headed(rest, words.GROUPS)
    if group and can_spare and not group.repeats:
        return group
    if first and is_first:
        is_sure = has_means or first in settings or first.order == 1
        if not texts or (is_sure and not first.repeats):
            return first
    if texts or (settings and can_spare):
        return (texts or settings)[0]
    if has_means and rest and rest[0] in columns[:2] and rest[0].kind is Kind.MEASUREMENTS:
        return rest[0] if rest[0].is_whole and not rest[0].repeats else None
    return labels if labels and not labels.counts_rows else None


def _names_the_rows(first: Column, rest: list[Column], has_means: bool) -> bool:
    """Whether the first column, if it holds digits, names the arms and is not their means."""
    others = [column for column in rest if column is not first]
    values = [column for column in others if column.kind in (*MAY_BE_MEANS, Kind.ANSWERS)]
    if first.word == "x" and first_headed(rest, ("y",)) and (has_means or len(values) > 1):
        return False
    if has_means:
        return first.kind is not Kind.SPREADS and not (first.kind is Kind.COUNTS and first.repeats)
    if not values and not any(column.kind in BESIDE_MEANS for column in others):
        return False
    if first.word in _VARIED or first.kind in (Kind.IDS, Kind.DATES):
        return True
    if not values:  # the means would have to be a count
        has_order = first.order != 0 and (first.is_whole or not first.is_numeric)
        return has_order and not first.is_response
    if first.kind is Kind.COUNTS:  # N may be nitrogen
        return len(values) == 1 and first.order == 1
    if not first.is_numeric:
        return True
    if first.is_whole and not first.order and not all(column.is_numeric for column in values):
        return first.is_grouped
    if first.is_whole:
        return len(values) == 1 or not first.repeats or first.is_grouped
    is_rising = first.order == 1 and len(first.cells) > 2 and first.is_headed
    return len(values) == 1 and not first.is_response and (is_rising or first.is_grouped)


def group_column(
    free: list[Column], naming: Column | None, means: Column | None, has_counts: bool, is_told: bool
) -> Column | None:
    """The column that gives each row's arm, if the rows are observations.

    `naming` is the one that would name the rows, and `is_told` if the user chose it.
    """
    values = [c for c in free if c is not naming and c.kind in (Kind.MEASUREMENTS, Kind.ANSWERS)]
    values = [means] if means else [c for c in values if c.word not in _VARIED] or values
    # A number that repeats, before other numbers, is what was varied.
    varied = [c for c in values[:-1] if c.is_grouped and not c.outcomes][:1]
    is_binary = bool(values) and all(c.outcomes or c in varied for c in values) and not has_counts

    is_reward = any(column.word in ("reward", "outcome") for column in values)

    def groups(column: Column) -> bool:
        return column.is_grouped or ((is_binary or has_counts or is_reward) and column.repeats)

    if is_told:
        return naming if naming and groups(naming) else None
    found = [c for c in free if groups(c) and c not in values and len(c.distinct) > 1]
    known = [column for column in found if column.word in (*words.LABELS, *words.GROUPS)]
    found = (
        known
        or [c for c in found if c.is_text and c.kind in (Kind.NAMES, Kind.UNCLEAR)]
        or [c for c in found if c.word in words.SETTINGS and c.word not in words.STEPS]
        or [c for c in found if c is naming and c.kind not in (Kind.IDS, Kind.DATES)]
        or varied
        or [c for c in found if c.kind in (Kind.MEASUREMENTS, Kind.ANSWERS)]
        or [c for c in found if c is naming]
    )
    if not found:
        return None
    if naming and not naming.repeats and not _tells_observations_apart(naming):
        rows = len(naming.cells)
        is_serial = naming.kind in (Kind.IDS, Kind.DATES) or naming.word in words.STEPS
        is_serial = is_serial or (naming.counts_rows and naming.word not in _VARIED)
        if has_counts and not is_serial:
            return None
        is_outcome = is_binary and not varied and known
        if not (is_outcome or (is_serial and (known or is_binary)) or rows > MAX_ARMS):
            is_likely = (known or is_serial or is_binary) and rows >= 4 * len(found[0].distinct)
            if is_likely or (
                is_binary and not varied and not values[-1].tokens.isdisjoint(words.SUCCESSES)
            ):
                raise _which_names(found, naming)
            return None
    if not all(_split_alike(found[0], column) for column in found[1:9]):
        raise _which_names(found)
    return found[0]


def _tells_observations_apart(column: Column) -> bool:
    """As user_id and a timestamp do."""
    is_subject = column.kind is Kind.IDS and not column.tokens.isdisjoint(words.SUBJECTS)
    is_moment = column.kind is Kind.DATES and column.has_times
    is_number = column.kind is Kind.ROW_LABELS and column.counts_rows
    return is_subject or is_moment or is_number or column.word in words.ROUNDS


def _split_alike(one: Column, other: Column) -> bool:
    pairs = set(zip(one.cells, other.cells, strict=True))
    return len(pairs) == len(one.distinct) == len(other.distinct)


def _which_names(groups: list[Column], each_row: Column | None = None) -> Question:
    choices = {c.heading: f"{len(c.distinct):,} arms, by {brief(c.heading)}" for c in groups}
    if each_row:
        choices[each_row.heading] = f"each row is an arm, named by {brief(each_row.heading)}"
    return Question(
        "The rows may be observations, and can be grouped in several ways.", "names", choices
    )


def arm_columns(columns: list[Column]) -> list[Column]:
    """The columns that could each be an arm, with a row a round."""
    serial = (Kind.ROW_LABELS, Kind.IDS, Kind.DATES)
    arms = [c for c in columns if c.kind not in serial and c.word not in _SERIAL]
    if len(arms) < 2 or (columns[0].is_row_labels and not columns[0].is_whole):
        return []
    if len(arms) > 2 and arms[0].counts_rows and len(arms[0].cells) > 4:
        arms = arms[1:]
    are_values = all(column.kind in (Kind.MEASUREMENTS, Kind.ANSWERS) for column in arms)
    return arms if len(arms[0].cells) > 1 and are_values else []


def are_arms(columns: list[Column]) -> bool:
    """Whether their headings or their cells show that each of the columns is an arm."""
    arms = [column for column in columns if not words.is_margin(column.heading)]
    if len(arms) < 2:
        return False
    if all(column.outcomes for column in arms):
        # Beside an outcome, another column of 0 and 1 tells the arm.
        return len({column.is_outcome for column in arms}) == 1
    if not all(column.is_headed for column in arms):
        return False
    stems = {re.sub(r"[\d.]+|(?<![^\W_])[a-z]$", "", words.loose(c.heading)) for c in arms}
    is_lettered = "".join(column.word[-1:] for column in arms) == ascii_lowercase[: len(arms)]
    is_numbered = all(re.search(r"\d", column.heading) for column in arms)
    return (len(stems) == 1 and (is_lettered or is_numbered)) or arms[0].word in words.CONTROLS
