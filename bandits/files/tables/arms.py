"""A table of arms, or of observations on them, as a draft."""

from dataclasses import replace

from bandits.errors import InputError, brief
from bandits.files import words
from bandits.files.draft import ProblemDraft, stated_payoffs
from bandits.files.limits import check_listed
from bandits.files.numerals import Numeral, readings
from bandits.files.options import PAYOFFS, Guess, Options
from bandits.files.tables.choice import choose
from bandits.files.tables.columns import Column, Kind, columns_of
from bandits.files.tables.counts import ratio_text
from bandits.files.tables.headers import CellTable
from bandits.files.tables.margins import margin_name, margin_rows
from bandits.files.tables.neighbours import neighbour_columns, neighbour_edges
from bandits.files.tables.observations import Estimates, Estimator, groups_of
from bandits.files.tables.reshaping import reshaped
from bandits.files.tables.roles import Roles

_TRUE_OF_ALL = {"family": "family", "variance": "variance", "problem": "name"}
_WORKED_OUT = "estimate"  # the draft's column of means, where the file has none


def read_arms(
    table: CellTable, options: Options, notes: list[str], paired: bool = False
) -> tuple[ProblemDraft, str]:
    """The draft, and what it was read as. A table `paired` with one of edges may have no means."""
    table = reshaped(table, notes)
    if not table.rows:
        raise InputError("There is a header, but no arms below it.")
    columns = columns_of(table)
    about = _about(columns, table, options)
    joins = neighbour_columns(columns, options)
    free = {heading: column for heading, column in columns.items() if heading not in joins}
    payoffs, chances = stated_payoffs(free, about, options) or (None, None)
    roles = choose(
        {h: column for h, column in free.items() if h != payoffs or not chances},
        replace(options, means=chances or options.means),
        paired,
    )
    if payoffs:
        roles.payoffs = free[payoffs]
        roles.names = roles.names or (None if roles.ids else roles.payoffs)
        for heading in words.find(free, ["unit"])[:1]:
            about["unit"] = next(filter(None, columns.pop(heading).cells), "")
    table = _without_footers(table, columns, roles, joins, options, notes)
    draft = ProblemDraft([], [], {}, None, about=about, headings=tuple(free))
    draft.doubt_points, draft.is_ours = table.delimiter == ";", "name" in about
    used = [roles.ids, roles.names, roles.means, roles.trials, roles.payoffs, *roles.arms]
    spare = [h for h, column in columns.items() if column not in used and h not in joins]
    if roles.arms or roles.is_log:
        kind = _read_log(draft, table, roles, options, notes)
    else:
        kind = _read_rows(draft, table, columns, roles, options, notes)
        if words.find(spare, "x") and words.find(spare, "y"):
            spare = [heading for heading in spare if words.word(heading) not in ("x", "y")]
        if not paired or joins:
            joins, draft.edges = neighbour_edges(draft, joins, spare, notes)
        draft.columns = {h: cells for h, cells in draft.columns.items() if h not in joins}
    unused = [
        heading
        for heading in spare
        if heading not in joins
        and columns[heading].kind not in (Kind.EMPTY, Kind.ROW_LABELS)
        and not (chances and columns[heading].word in words.MEANS)
    ]
    if unused:
        notes.append(f"Columns not used: {words.listing(unused)}.")
    return draft, kind


def _about(columns: dict[str, Column], table: CellTable, options: Options) -> dict[str, str]:
    """Take out the columns that speak of the whole problem."""
    about = {}
    for word, field in _TRUE_OF_ALL.items():
        for heading in words.find(columns, [word])[:1]:
            if heading in (options.means, options.names):
                continue
            cells = columns[heading].cells
            first, *others = [cell for cell in dict.fromkeys(cells) if cell] or [""]
            other = next((cell for cell in others if not _same(cell, first)), None)
            if other is None:
                about[field] = first
                del columns[heading]
            elif word == "family" and options.family is None:
                place = table.place(table.rows[cells.index(other)])
                raise InputError(f"{place} has another family, but all arms must share one.")
    return about


def _same(one: str, other: str) -> bool:
    return words.loose(one) == words.loose(other) or readings(one) == readings(other) != {}


def _without_footers(
    table: CellTable,
    columns: dict[str, Column],
    roles: Roles,
    joins: list[str],
    options: Options,
    notes: list[str],
) -> CellTable:
    """Take margins, and remarks below the arms, out of the table and its columns."""
    listed, rows = list(columns.values()), table.rows
    if not (roles.means or roles.arms):
        return table
    dropped: set[int] = set()
    telling = [c for c in (roles.ids, roles.names, roles.means, *map(columns.get, joins)) if c]
    for row in range(len(rows) - 1, 0, -1) if roles.naming else ():
        if any(column.cells[row] for column in telling):
            break
        dropped.add(row)
        remark = next(filter(None, rows[row].cells))
        note = f"Skipped {table.place(rows[row]).lower()}, {brief(remark)}."
        notes.append(Guess(note) if rows[row].has_value else note)
    ends = range(len(rows)) if len(rows) < 6_000 else (0, *range(len(rows) - 9, len(rows)))
    named = {
        row: table.place(rows[row])
        for row in ends
        if words.is_margin(name := margin_name(roles, listed, row))
        and not any(columns[heading].cells[row] for heading in joins)
        and not (roles.is_log and roles.names and roles.names.cells.count(name) > 1)
    }
    if roles.arms and named:
        dropped |= set(named)
        notes.append(Guess(f"Skipped {', '.join(named.values()).lower()}, below the observations."))
    elif named:
        dropped |= margin_rows(roles, listed, named, options, notes)
    if not dropped:
        return table
    for column in listed:
        column.drop(dropped)
    return replace(table, rows=[row for index, row in enumerate(rows) if index not in dropped])


def _estimator(
    draft: ProblemDraft, table: CellTable, options: Options, notes: list[str]
) -> Estimator:
    return Estimator(lambda row: table.place(table.rows[row]), options, notes, draft.doubt_points)


def _read_rows(
    draft: ProblemDraft,
    table: CellTable,
    columns: dict[str, Column],
    roles: Roles,
    options: Options,
    notes: list[str],
) -> str:
    """A row an arm."""
    count = len(table.rows)
    check_listed(arms=count)
    draft.ids = roles.naming.cells if roles.naming else [str(row + 1) for row in range(count)]
    draft.places = [table.place(row) for row in table.rows]
    draft.columns = {heading: column.cells for heading, column in columns.items()}
    draft.labels = roles.names.heading if roles.names else None
    draft.payoffs = roles.payoffs.heading if roles.payoffs else None
    if roles.means and roles.trials:
        estimator, groups = _estimator(draft, table, options, notes), [[r] for r in range(count)]
        _take(draft, estimator.from_counts(roles.means, roles.trials, groups), options, notes)
        _note_counts(roles, options, notes)
        return "a table of counts"
    if roles.means:
        draft.means = roles.means.heading
        is_stated = options.means or roles.payoffs
        if roles.had_rivals or not (is_stated or roles.means.word in ("", *words.MEANS)):
            note = f"The means are the column {brief(draft.means)}."
            notes.append(Guess(note) if roles.had_rivals else note)
    return "a table"


def _read_log(
    draft: ProblemDraft, table: CellTable, roles: Roles, options: Options, notes: list[str]
) -> str:
    estimator = _estimator(draft, table, options, notes)
    if roles.arms:
        totals = [column.heading for column in roles.arms if words.is_margin(column.heading)]
        arms = [column for column in roles.arms if column.heading not in totals] or roles.arms
        check_listed(arms=len(arms))
        notes.append(Guess("Each column is an arm, and its mean is the average of its cells."))
        if len(arms) < len(roles.arms):
            notes.append(Guess(f"Skipped the column {words.listing(totals)}."))
        draft.ids = [c.heading if c.is_headed else str(n) for n, c in enumerate(arms, start=1)]
        draft.places = ["The column"] * len(arms)
        _take(draft, estimator.from_columns(arms), options, notes)
        return "a log"
    if not roles.means or not roles.names:
        raise InputError("The rows seem to be observations, but no column holds their outcomes.")
    groups = groups_of(roles.names, estimator.place, notes)
    draft.ids = list(groups)
    draft.places = [estimator.place(rows[0]) for rows in groups.values()]
    if roles.payoffs:
        prices = [{roles.payoffs.cells[row] for row in rows} for rows in groups.values()]
        if all(len(price) == 1 for price in prices):
            draft.payoffs = roles.payoffs.heading
            draft.columns[draft.payoffs] = [price.pop() for price in prices]
        elif words.loose(options.family or "") == PAYOFFS:
            raise InputError(f"An arm has more than one {brief(roles.payoffs.heading)}.")
        else:
            roles.payoffs = None
    by = brief(roles.names.heading)
    if roles.trials:
        estimates = estimator.from_counts(roles.means, roles.trials, list(groups.values()))
        notes.append(Guess(f"The rows of each {by} were added up."))
        _note_counts(roles, options, notes)
    else:
        estimates = estimator.from_log(roles.means, groups)
        note = f"Each row is an observation: a mean is the average {brief(roles.means.heading)}"
        notes.append(Guess(f"{note} of one {by}."))
    _take(draft, estimates, options, notes)
    return "a table of counts" if roles.trials else "a log"


def _take(draft: ProblemDraft, estimates: Estimates, options: Options, notes: list[str]) -> None:
    draft.means, draft.observations = _WORKED_OUT, estimates.counts
    draft.columns[_WORKED_OUT] = [Numeral(repr(mean)) for mean in estimates.means]
    family = words.loose(options.family or draft.about.get("family") or "")
    if options.variance is None and family in ("", estimates.about.get("family")):
        if "variance" in estimates.about and not draft.about.get("variance"):
            notes.append("The rewards are taken as Gaussian, with the arms' pooled variance.")
        draft.about = estimates.about | {key: text for key, text in draft.about.items() if text}


def _note_counts(roles: Roles, options: Options, notes: list[str]) -> None:
    assert roles.means and roles.trials
    ratio = ratio_text(roles.means, roles.trials)
    if roles.payoffs:
        payoff = brief(roles.payoffs.heading)
        notes.append(Guess(f"Each arm pays its {payoff}, with the chance {ratio}."))
    elif not options.means:
        notes.append(Guess(f"The means are {ratio}."))
