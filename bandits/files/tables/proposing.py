"""Propose a table's roles from the evidence. A tie is a question, and a runner-up is a doubt."""

import re
from collections.abc import Callable, Sequence
from typing import Any

from bandits.errors import InputError, brief
from bandits.files import words
from bandits.files.draft import (
    NameIndex,
    column_named,
    heading_index,
    option_column,
    stated_payoffs,
)
from bandits.files.options import EVERY_COLUMN, NO_COLUMN, Doubt, Guess, Options, Question
from bandits.files.tables import counts, evidence
from bandits.files.tables.columns import ABOUT, Column, DataTable, Kind, Roles, first_headed
from bandits.files.tables.evidence import ASK, OFFER, TAKE, WARN, Context, as_arms
from bandits.files.tables.neighbours import lists_arms, neighbour_columns

Ranking = dict[Column, int]  # the strongest first
Measure = tuple[Column, Column | None]  # what is measured, and out of what


class Proposer:
    def __init__(self, table: DataTable, options: Options, notes: list[str]) -> None:
        self.table, self.options, self.notes = table, options, notes
        self.roles = roles = _given_roles(table, options)
        taken = (*roles.others, roles.weights)
        self.listed = [column for heading, column in table.columns.items() if heading not in taken]
        columns = [column for column in self.listed if column.kind is not Kind.EMPTY]
        self.headed = [c for c in self.listed if c.word in words.MEANS and not roles.means]
        self.is_open = not (roles.means or self.headed or options.peak is not None)
        countable = [column for column in columns if column.heading != roles.names]
        self.pairs = counts.count_pairs(countable) if self.is_open else []
        means = [table.columns[heading] for heading in (roles.means, roles.trials) if heading]
        means += [*self.headed, *(column for pair in self.pairs for column in pair)]
        has_counts = bool(self.pairs or roles.trials or roles.weights)
        free = [column for column in columns if column not in means]
        self.t = Context(columns, free, next(iter(means), None), has_counts)

    def propose(self, is_paired: bool) -> Roles:
        """The options' roles, and the likeliest for the rest. A table of nodes `is_paired`."""
        roles, arms = self.roles, evidence.arm_columns(self.t)
        is_open = self.is_open and not (self.pairs or is_paired or roles.names)
        if (is_open and as_arms(arms)) or (self.options.means == EVERY_COLUMN and not roles.means):
            arms = arms or [column for column in self.t.columns if column.kind is Kind.NUMBERS]
            arms = [column for column in arms if not words.is_margin(column.heading)] or arms
            roles.others |= {column.heading: "arm" for column in arms}
            return Roles(weights=roles.weights, others=roles.others)
        self._name_arms(is_paired)
        if self.options.peak is not None:
            return Roles(roles.names, ids=roles.ids, others=roles.others)
        if measure := self._measure(is_paired):
            roles.means, roles.trials = (c.heading if c else None for c in measure)
        if roles.means:
            self._weigh_and_price(self.table.columns[roles.means], self.table.get(roles.trials))
        if not (self.options.names or is_paired or roles.having("neighbours")):
            self._doubt_names()
        return roles

    def _unused(self) -> list[Column]:
        return [column for column in self.t.free if not self.roles.of(column.heading)]

    def _ranked(self, columns: list[Column], weigh: Callable[..., int], *given: Any) -> Ranking:
        found = [(c, each) for c in columns[:500] if (each := weigh(c, *given, self.t))]
        return dict(sorted(found, key=lambda pair: -pair[1]))

    def _doubt(self, cause: str, option: str, columns: list[Column]) -> None:
        """Tell of the runners-up, whose headings go in place of {} in the cause."""
        if choices := {column.heading: column.excerpt() for column in columns}:
            self.notes.append(Doubt.of(cause.format(words.listing(choices)), option, choices))

    def _name_arms(self, is_paired: bool) -> None:
        """Choose the names, and whether each row is an arm or rows of one name are pooled."""
        roles, t, options = self.roles, self.t, self.options
        ids, joins = first_headed(t.free, words.IDS), roles.having("neighbours")
        t.names = self.table.get(roles.names) or first_headed(t.free, words.LABELS) or ids
        ranking = {} if t.names else self._ranked(t.free, evidence.as_row_names)
        t.names = t.names or next(iter(ranking), self.table.get(roles.payoffs))
        is_graph = is_paired or any(any(self.table.columns[heading].cells) for heading in joins)
        if options.names and not roles.names:
            t.names = ids = None
        elif not (is_graph or options.peak):
            t.is_log = self._is_log() or bool(t.names and options.case == "join")
        roles.names = t.names.heading if t.names else None
        roles.ids = None if t.is_log else ids.heading if ids else roles.names
        spare = [] if t.is_log else self._unused()
        if all(axes := [first_headed(spare, (axis,)) for axis in "xy"]):
            roles.others |= {axis.heading: "position" for axis in axes if axis}
        if spare and t.names and not (joins or is_paired):
            find = NameIndex((ids or t.names).cells[:10_000], t.names.cells[:10_000])
            roles.others |= {c.heading: "neighbours" for c in spare[:20] if lists_arms(c, find)}

    def _is_log(self) -> bool:
        """Whether rows are pooled. If so, `t.names` becomes the column that groups them."""
        t = self.t
        if t.names and self.roles.names:
            is_stated = t.means and t.means.word in words.MEANS
            return t.may_pool(t.names) if is_stated else t.names.repeats
        groups = self._ranked(t.free, evidence.as_groups)
        equals = sorted(_strongest(groups), key=lambda column: column.is_price)
        verdict = evidence.as_log(equals[0], t) if equals else 0
        if verdict == ASK or (verdict and not all(map(equals[0].determines, equals[1:9]))):
            ranked = sorted(groups, key=lambda column: not column.is_price)
            choices = {column.heading: f"{len(column.distinct):,} arms" for column in ranked}
            if verdict == ASK and t.names and not t.names.repeats:
                choices[t.names.heading] = "each row is an arm"
            raise Question("The rows may be observations. What names the arms?", "names", choices)
        t.names = equals[0] if verdict else t.names
        return bool(verdict)

    def _doubt_names(self) -> None:
        spare = [c for c in self.t.free[:99] if self.roles.of(c.heading) in ([], ["payoffs"])]
        rivals = [column for column in spare if evidence.as_other_names(column, self.t)]
        self._doubt("{} could name the arms, but is not used for that.", "names", rivals)

    def _measure(self, is_paired: bool) -> Measure | None:
        """What is measured, and out of what, unless an option has said so."""
        if self.headed:
            best = words.find((column.heading for column in self.headed), words.MEANS)
            if self.headed[1:]:
                self.notes.append(Guess(f"The means are the column {brief(best[0])}."))
            return _the_one([(self.table.columns[heading], None) for heading in best])
        if is_paired or not self.is_open:
            return None
        ranking = self._ranked(self._unused(), evidence.as_means)
        if not self.pairs:
            return self._uncounted(ranking) if ranking else None
        prices = self._ranked(self.t.free, evidence.as_payoffs, True).values()
        is_priced = self.roles.payoffs or max(prices, default=0) >= TAKE
        rivals = [c for c in ranking if ranking[c] > 3 or c.kind is Kind.UNCLEAR]
        rivals = [c for c in rivals if not any(counts.is_ratio(c, *pair) for pair in self.pairs)]
        return _the_one([*self.pairs, *((column, None) for column in rivals if not is_priced)])

    def _uncounted(self, ranking: Ranking) -> Measure:
        t, found, rest = self.t, _strongest(ranking), self._unused()[: counts.MOST_PAIRS]
        found += [c for c in ranking if c not in found and evidence.as_rival(c, found[0], t)]
        ratios = {(a, b): evidence.as_trials(b, a, t) for a in found[:9] for b in rest}
        sure, asked, doubted, offered = (
            [pair for pair in ratios if ratios[pair] == each] for each in (TAKE, ASK, WARN, OFFER)
        )
        if found[1:] or (asked and not sure):
            arms = evidence.arm_columns(t)
            is_named = t.names and (t.names not in arms or t.names.word in words.NAMING)
            is_wide = bool(found[1:]) and (not is_named if arms else bool(as_arms(found)))
            _the_one([*sure, *asked, *((c, None) for c in found), *doubted, *offered], is_wide)
        for above, below in [] if sure else doubted[:1]:
            cause = f"{brief(above.heading)} may be a total out of {brief(below.heading)}."
            self.notes.append(Doubt.of(cause, "means", _choices(doubted)))
        self._doubt_means(found[0], is_plain=not (sure or t.is_log))
        return sure[0] if sure else (found[0], None)

    def _doubt_means(self, means: Column, is_plain: bool) -> None:
        """Say which column was taken for the means with no heading to show it, or ask."""
        t, names, is_weak = self.t, self.t.names, means.kind not in (Kind.NUMBERS, Kind.ANSWERS)
        empty = [c.heading for c in self.listed if c.kind is Kind.EMPTY and c.is_outcome]
        if empty and (is_weak or means.word in words.SETTINGS):  # a sheet not yet filled in
            cause = f"The column {brief(empty[0])} is empty, and may be meant for the means."
            raise Question(cause, "means", _choices([(means, None)]))
        others = [c for c in t.free if c is not means and c.word not in words.LABELS]
        had_rivals = is_weak or any(c.kind not in (Kind.NAMES, Kind.ROW_LABELS) for c in others)
        if is_plain and (had_rivals or means.is_headed):
            note = f"The means are the column {brief(means.heading)}."
            self.notes.append(Guess(note) if had_rivals else note)
        if names and names in others and evidence.as_swapped(names, means, t):
            self._doubt("{} names the arms, but could be what was measured.", "means", [names])

    def _weigh_and_price(self, means: Column, trials: Column | None) -> None:
        roles, t, options = self.roles, self.t, self.options
        if t.is_log and options.weights is None and not trials:
            ranking = self._ranked(self._unused(), evidence.as_weights, means)
            roles.weights = self._settled("weights", ranking, "{} counts like a weight")
        elif t.is_log and options.weights is None and trials and means.outcomes and self.pairs:
            self._doubt("No row has 2 successes, so {} may be a weight.", "weights", [trials])
        is_chance = not counts.excesses(means, trials) if trials else means.is_chance
        if (is_chance or self.pairs) and not (means.is_money or roles.payoffs or options.payoffs):
            t.has_counts = bool(self.pairs)
            spare = [c for c in t.free if c is t.names or not roles.of(c.heading)]
            ranking = self._ranked(spare, evidence.as_payoffs, bool(trials or means.outcomes))
            ranking = {c: ranking[c] for c in ranking if not t.names or t.names.determines(c)}
            roles.payoffs = self._settled("payoffs", ranking, "{} could be what a success pays")
            if (price := self.table.get(roles.payoffs)) and counts.are_multiples(means, price):
                cause = f"Each {brief(means.heading)} is a multiple of its price, so may be money."
                self.notes.append(Doubt.of(cause, "payoffs", {NO_COLUMN: "it is money"}))

    def _settled(self, option: str, ranking: Ranking, cause: str) -> str | None:
        """The column for a role that may stay empty."""
        best = [column for column in _strongest(ranking) if ranking[column] >= ASK]
        if best[1:] or (best and ranking[best[0]] == ASK):
            choices = {column.heading: column.excerpt() for column in best}
            asked = cause.format(words.listing(choices)) + "."
            raise Question(asked, option, choices | {NO_COLUMN: f"there are no {option}"})
        rivals = [c for c in ranking if c not in best and (c.is_price or not best)]
        self._doubt(cause + ", but is not used for that.", option, rivals)
        return best[0].heading if best else None


def _strongest(ranking: Ranking) -> list[Column]:
    return [column for column, each in ranking.items() if each == max(ranking.values())]


def _choices(measures: Sequence[Measure]) -> dict[str, str]:
    """Each as a value of the option `means`, with what it would mean."""
    texts = [counts.ratio_text(a, b) if b else a.excerpt() for a, b in measures]
    values = [f"{a.heading}/{b.heading}" if b else a.heading for a, b in measures]
    return dict(zip(values, texts, strict=True))


def _the_one(measures: list[Measure], is_wide: bool = False) -> Measure:
    if len(measures) == 1:
        return measures[0]
    choices = _choices(measures) | ({EVERY_COLUMN: "each is an arm"} if is_wide else {})
    cause = f"The means could be read in {len(choices)} ways."
    for column in [column for column, _ in measures if column.kind is Kind.UNCLEAR][:1]:
        cause += f" The cells of {brief(column.heading)} are not understood as numbers."
    raise Question(cause, "means", choices)


def _given_roles(table: DataTable, options: Options) -> Roles:
    """The roles that the options give, and those that only one heading can have."""
    columns = table.columns
    roles = Roles(option_column(columns, options, "names"))
    roles.means, roles.trials = _given_means(list(columns), options.means)
    roles.weights = option_column(columns, options, "weights")
    roles.others = dict.fromkeys(neighbour_columns(columns, options), "neighbours")
    for word, field in ABOUT.items():
        for column in [columns[h] for h in words.find(columns, [word])[:1] if not roles.of(h)]:
            spelt = {words.loose(column.labels[c]): row for row, c in enumerate(column.cells) if c}
            if len(spelt) < 2:
                roles.others[column.heading] = field
            elif word == "family" and options.family is None:
                place = table.place([*spelt.values()][1])
                raise InputError(f"{place} has another family, but all arms must share one.")
    roles.payoffs, chances = stated_payoffs(columns, table.about(roles), options)
    if roles.payoffs:
        roles.means = chances or roles.means
        roles.others |= dict.fromkeys(words.find(columns, ["unit"])[:1], "unit")
    return roles


def _given_means(headings: list[str], given: str | None) -> tuple[str | None, str | None]:
    """The column that the option `means` names, or the two in "successes/trials"."""
    find = heading_index(headings)
    if given is None or (given == EVERY_COLUMN and find(given) is None):
        return None, None
    for slash in re.finditer("/", given[:1000]) if find(given) is None else ():
        above, below = find(given[: slash.start()].strip()), find(given[slash.end() :].strip())
        if above is not None and below is not None:
            return headings[above], headings[below]
    return column_named(headings, given, "means"), None
