"""Stage 4: choose the columns that name the arms and give their means, or ask.

A column is the means by its heading, or because no other could be. A count or an id could be the
means only if no other column could, and digits that are not understood always could.
"""

import re

from bandits.errors import brief
from bandits.files import words
from bandits.files.draft import NameIndex, column_named
from bandits.files.options import EVERY_COLUMN, Options, Question
from bandits.files.tables import counts
from bandits.files.tables.columns import BESIDE_MEANS, MAY_BE_MEANS, Column, Kind, first_headed
from bandits.files.tables.naming import are_arms, arm_columns, group_column, names_column
from bandits.files.tables.neighbours import lists_arms
from bandits.files.tables.roles import Roles


def choose(by_heading: dict[str, Column], options: Options, is_graph: bool) -> Roles:
    """`is_graph` if edges are given too: each row is then an arm, and the means may be absent."""
    columns = [column for column in by_heading.values() if column.kind is not Kind.EMPTY]
    roles = _told(by_heading, options)
    headed = [] if roles.means else [by_heading[h] for h in words.find(by_heading, words.MEANS)]
    is_open = not (roles.means or headed or options.peak is not None)
    pairs = counts.count_pairs(columns) if is_open else []
    arms = arm_columns(columns)
    if options.means == EVERY_COLUMN and not roles.means:
        return Roles(arms=arms or [c for c in columns if c.kind is Kind.MEASUREMENTS])
    if is_open and not (pairs or is_graph or options.names) and are_arms(arms):
        return Roles(arms=arms)

    taken = [roles.means, roles.trials, *headed, *(column for pair in pairs for column in pair)]
    free = [column for column in columns if column not in taken]
    roles.ids, roles.names = first_headed(free, words.IDS), first_headed(free, words.LABELS)
    if options.names:
        roles.names = by_heading[column_named(by_heading, options.names, "names")]
    elif not roles.naming:
        roles.names = names_column(free, columns, has_means=any(taken))
    if options.peak is not None:
        return Roles(roles.ids, roles.names)
    if not (is_graph or headed or (roles.means and roles.means.word in words.MEANS)):
        has_counts, is_told = bool(pairs or roles.trials), bool(options.names)
        if group := group_column(free, roles.names or roles.ids, roles.means, has_counts, is_told):
            roles.ids, roles.names, roles.is_log = None, group, True

    rest = [column for column in free if column not in (roles.ids, roles.names)]
    if headed:
        roles.means = _the_one(headed, {})
        roles.had_rivals = any(column.word in words.MEANS for column in rest)
    elif pairs:
        _take_counts(roles, pairs, free, _candidates(rest, roles, has_counts=True))
    elif is_open and not is_graph:
        _take_means(roles, rest, arms)
        _ask_if_outcomes_are_missing(roles, list(by_heading.values()))
    return roles


def _told(columns: dict[str, Column], options: Options) -> Roles:
    """The column that the option `means` names, or the two in "successes/trials"."""
    if options.means is None:
        return Roles()
    listed, find = list(columns.values()), NameIndex(list(columns))
    if find(options.means) is None:
        if options.means == EVERY_COLUMN:
            return Roles()
        for slash in re.finditer("/", options.means[:1000]):
            above = find(options.means[: slash.start()].strip())
            below = find(options.means[slash.end() :].strip())
            if above is not None and below is not None:
                return Roles(means=listed[above], trials=listed[below])
    return Roles(means=columns[column_named(columns, options.means, "means")])


def _candidates(rest: list[Column], roles: Roles, has_counts: bool = False) -> list[Column]:
    """The columns that could hold the means, but for counts and ids."""
    found = [c for c in rest if c.kind in MAY_BE_MEANS or (roles.is_log and c.kind is Kind.ANSWERS)]
    if first_headed(found, ("x",)) and first_headed(found, ("y",)):
        found = [column for column in found if column.word not in ("x", "y")]
    if roles.naming and not roles.is_log and not all(column.is_numeric for column in found):
        find = NameIndex(roles.naming.cells[:10_000])
        found = [column for column in found if not _holds_neighbours(column, find)]

    def is_circumstance(column: Column) -> bool:
        """Whether it tells of the arm or the round, and not of the reward."""
        if roles.is_log and (column.word in (*words.ROUNDS, *words.STEPS) or column.has_times):
            return column.word != "time" or column.order != 0 or column.has_times
        is_setting = column.word in words.SETTINGS and not column.is_numeric
        return is_setting or column.word in (*words.LABELS, *words.GROUPS)

    kept = [column for column in found if not is_circumstance(column)]
    # Orders are a count, so prices beside them may as well be the means.
    are_counts = not roles.is_log and all(c.is_whole and words.count_role(c.heading) for c in kept)
    found = kept if has_counts or (kept and not are_counts) else found
    if roles.is_log and any(column.outcomes and column.is_outcome for column in found):
        return [column for column in found if column.kind is not Kind.UNCLEAR]
    return found


def _holds_neighbours(column: Column, find: NameIndex) -> bool:
    # 1/3 is a fraction, and no pair of arms.
    is_whole_names = not column.is_numeric and all(cell in find.exact for cell in column.sample)
    return (column.kind is Kind.UNCLEAR or is_whole_names) and lists_arms(column.cells, find)


def _take_means(roles: Roles, rest: list[Column], arms: list[Column]) -> None:
    found, others = _candidates(rest, roles), {}
    sizes = [column for column in rest if column.kind is Kind.COUNTS]
    if not any(column.kind is Kind.MEASUREMENTS or column.outcomes for column in found):
        found = _with_last_resorts(
            found, [c for c in rest if not (roles.is_log and c.kind is Kind.IDS)]
        )
        if len(sizes) == 2:
            pairs = [(sizes[0], sizes[1]), (sizes[1], sizes[0])]
            others = counts.ratio_choices([pair for pair in pairs if counts.is_within(*pair)])
    elif len(found) == 1 and sizes:
        only = found[0]
        roles.trials = next((size for size in sizes if counts.is_share_of(only, size)), None)
        is_total = not only.tokens.isdisjoint(("total", "sum", "cumulative"))
        is_sum = is_total or not only.tokens.isdisjoint(words.SUCCESSES)
        may_count = only.is_whole and (not only.is_response or only.word == "reward")
        if not roles.is_log and (only.is_whole or is_total):
            totals = [n for n in sizes if is_sum or (may_count and counts.is_within(only, n))]
            others = counts.ratio_choices([(only, total) for total in totals])
        # It may name the arms, or be what was varied, and leave the count for their means.
        could_name = only.order != 0 or (only.is_whole and not only.is_response)
        is_unnamed = not roles.naming and rest.index(only) < rest.index(sizes[0])
        if (is_unnamed and could_name) or (only.word in words.SETTINGS and not only.is_numeric):
            found = [only, *sizes]
    is_named = roles.names and (roles.names not in arms or roles.names.word in words.NAMING)
    if len(found) > 1 and ((arms and not is_named) or (not arms and are_arms(found))):
        others[EVERY_COLUMN] = "each is an arm, with an observation a row"
    if found:
        roles.means = _the_one(found, others)
        roles.had_rivals = roles.means.kind not in (Kind.MEASUREMENTS, Kind.ANSWERS) or any(
            column.kind not in (Kind.NAMES, Kind.ROW_LABELS) and column.word not in words.LABELS
            for column in (*rest, roles.names)
            if column and column is not roles.means
        )


def _ask_if_outcomes_are_missing(roles: Roles, columns: list[Column]) -> None:
    """A sheet that is not filled in yet leaves only its prices or sizes to take for the means."""
    means = roles.means
    empty = [column for column in columns if column.kind is Kind.EMPTY and column.is_outcome]
    if empty and means and (means.kind is not Kind.MEASUREMENTS or means.word in words.SETTINGS):
        cause = f"The column {brief(empty[0].heading)} is empty, and may be meant for the means."
        raise Question(cause, "means", {means.heading: means.excerpt()})


def _with_last_resorts(unclear: list[Column], rest: list[Column]) -> list[Column]:
    resorts = [column for column in rest if column.kind in BESIDE_MEANS]
    resorts = resorts or [c for c in rest if c.kind is Kind.IDS and c.is_numeric]
    if not resorts:
        return [column for column in unclear if not column.is_text]
    # A spreadsheet may have turned the means into dates.
    dates = [
        c
        for c in rest
        if c.kind is Kind.DATES and c.tokens.isdisjoint((*words.DATES, *words.CALENDAR))
    ]
    return [column for column in rest if column in (*unclear, *resorts, *dates)]


def _take_counts(
    roles: Roles, pairs: list[counts.Pair], free: list[Column], found: list[Column]
) -> None:
    rates = (c for c in free if c.word == "rate" and re.search("bps|bit/s", c.heading + c.cells[0]))
    roles.payoffs = first_headed(free, words.PAYOFFS) or next(rates, None)
    rivals = [
        column
        for column in found
        if not (roles.payoffs or counts.counts_failures(column))
        and not any(counts.is_ratio(column, *pair) for pair in pairs)
    ]
    if len(pairs) > 1 or rivals:
        raise _which_means(rivals, counts.ratio_choices(pairs))
    roles.means, roles.trials = pairs[0]


def _the_one(columns: list[Column], others: dict[str, str]) -> Column:
    if len(columns) > 1 or others:
        raise _which_means(columns, others)
    return columns[0]


def _which_means(columns: list[Column], others: dict[str, str]) -> Question:
    choices = {column.heading: column.excerpt() for column in columns} | others
    cause = f"{len(columns)} columns could hold the means."
    if others:
        cause = f"The means could be read in {len(choices)} ways."
    for column in [column for column in columns if column.kind is Kind.UNCLEAR][:1]:
        cause += f" The cells of {brief(column.heading)} are not understood as numbers."
    return Question(cause, "means", choices)
