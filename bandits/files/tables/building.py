"""Build a draft from a table and its roles. Nothing is guessed here."""

from bandits.errors import InputError, brief
from bandits.files import words
from bandits.files.draft import ProblemDraft
from bandits.files.limits import check_listed
from bandits.files.numerals import Numeral, check_calculated
from bandits.files.options import Guess, Options
from bandits.files.tables.columns import DataTable, Roles
from bandits.files.tables.counts import ratio_text
from bandits.files.tables.neighbours import neighbour_edges
from bandits.files.tables.observations import Estimates, Estimator, Groups

_WORKED_OUT = "estimate"  # the draft's column of means, where the file has none


def build(table: DataTable, roles: Roles, options: Options, notes: list[str]) -> ProblemDraft:
    for heading in filter(roles.of, table.columns):
        check_calculated(table.columns[heading].cells, table.place)
    names, means, trials = map(table.get, (roles.names, roles.means, roles.trials))
    if roles.payoffs and means and means.is_money:
        raise InputError(f"{brief(means.heading)} is money, and so no chance of being paid.")
    draft = ProblemDraft([], [], {}, None, about=table.about(roles), payoffs=roles.payoffs)
    draft.doubt_points, draft.is_ours = table.source.delimiter == ";", "name" in draft.about
    estimator = Estimator(table.place, options, notes, draft.doubt_points, table.get(roles.weights))
    if arms := [table.columns[heading] for heading in roles.having("arm")]:
        notes.append(Guess("Each column is an arm, and its mean is the average of its cells."))
        draft.ids = [c.heading if c.is_headed else str(n) for n, c in enumerate(arms, start=1)]
        draft.places = ["The column"] * len(arms)
        estimates: Estimates | None = estimator.from_columns(arms)
    elif names and not roles.ids:
        if not means:
            raise InputError("The rows are observations, but no column holds their outcomes.")
        groups = estimator.groups_of(names)
        _take_groups(draft, table, roles, groups)
        estimates = estimator.from_rows(means, trials, groups)
    else:
        _take_rows(draft, table, roles, notes)
        groups = [(name, [row]) for row, name in enumerate(draft.ids)]
        is_counted = trials or roles.weights
        estimates = estimator.from_rows(means, trials, groups) if means and is_counted else None
    notes += map(Guess, _method(table, roles, draft.is_pooled, options))
    draft.means, draft.kind = roles.means, "a table"
    if estimates:
        draft.means, draft.kind = _WORKED_OUT, "a table of counts" if trials else "a log"
        draft.columns[_WORKED_OUT] = [Numeral(repr(mean)) for mean in estimates.means]
        draft.observations, draft.is_amount = estimates.counts, estimates.is_amount
        family = words.loose(options.family or draft.about.get("family") or "")
        if options.variance is None and family in ("", estimates.about.get("family")):
            if "variance" in estimates.about and not draft.about.get("variance"):
                notes.append("The rewards are taken as Gaussian, with the arms' pooled variance.")
            draft.about = estimates.about | {key: text for key, text in draft.about.items() if text}
    if unused := [heading for heading in table.columns if not roles.of(heading)]:
        notes.append(f"Columns not used: {words.listing(unused, 30)}.")
    return draft


def _take_rows(draft: ProblemDraft, table: DataTable, roles: Roles, notes: list[str]) -> None:
    """A row an arm."""
    rows, joins = range(len(table.source.rows)), roles.having("neighbours")
    check_listed(arms=len(rows))
    draft.ids = table.columns[roles.ids].cells if roles.ids else [str(row + 1) for row in rows]
    draft.places, draft.labels = list(map(table.place, rows)), roles.names
    draft.columns = {h: c.cells for h, c in table.columns.items() if roles.of(h) != ["neighbours"]}
    draft.edges = neighbour_edges(draft, [table.columns[heading].cells for heading in joins])
    if joins and not words.find(joins, words.NEIGHBOURS):
        notes.append(f"The neighbours are in {words.listing(joins)}.")


def _take_groups(draft: ProblemDraft, table: DataTable, roles: Roles, groups: Groups) -> None:
    """The rows of one name are one arm."""
    draft.ids, draft.is_pooled = [name for name, _ in groups], True
    draft.places = [table.place(rows[0]) for _, rows in groups]
    if prices := table.get(roles.payoffs):
        for name, rows in groups:
            if len({prices.labels[prices.cells[row]] for row in rows}) > 1:
                raise InputError(f"The arm {brief(name)} has more than one {brief(roles.payoffs)}.")
        draft.columns[prices.heading] = [prices.cells[rows[0]] for _, rows in groups]


def _method(table: DataTable, roles: Roles, is_pooled: bool, options: Options) -> list[str]:
    """How the means were worked out."""
    means, trials, by = table.get(roles.means), table.get(roles.trials), brief(roles.names)
    if not (means and trials):
        each = f"counts {brief(roles.weights)} times" if roles.weights else "is an observation"
        what = f"{'chance' if roles.payoffs else 'mean'} is the average {brief(roles.means)}"
        return [f"Each row {each}: a {what} of one {by}."] * is_pooled
    notes, ratio = [f"The rows of each {by} were added up."] * is_pooled, ratio_text(means, trials)
    if roles.payoffs and not (options.means and options.payoffs):
        return [*notes, f"Each arm pays its {brief(roles.payoffs)}, with the chance {ratio}."]
    return notes if options.means else [*notes, f"The means are {ratio}."]
