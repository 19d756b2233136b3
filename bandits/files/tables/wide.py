"""A log with a column an arm, and a row a round."""

import re
from string import ascii_lowercase

from bandits.files import words
from bandits.files.tables.columns import Column, Kind


def arm_columns(columns: list[Column]) -> list[Column]:
    """The columns that could each be an arm, with a row a round."""
    serial = (Kind.ROW_LABELS, Kind.IDS, Kind.DATES)
    arms = [c for c in columns if c.kind not in serial and c.word not in words.SERIAL]
    if len(arms) < 2 or (columns[0].is_row_labels and not columns[0].is_whole):
        return []
    if len(arms) > 2 and arms[0].counts_rows and len(arms[0].cells) > 4:
        arms = arms[1:]
    are_values = all(column.kind in (Kind.NUMBERS, Kind.ANSWERS) for column in arms)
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
