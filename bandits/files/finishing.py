"""Check a draft and make it a problem."""

import math
import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from operator import mul

from bandits.errors import InputError, brief, counted
from bandits.families import FAMILIES, Family, family_named
from bandits.files import words
from bandits.files.amounts import AmountReader, is_money
from bandits.files.draft import NameIndex, ProblemDraft
from bandits.files.limits import check_listed
from bandits.files.numerals import is_number, read_numbers, readings
from bandits.files.options import PAYOFFS, Guess, NoMeans, Options, Question
from bandits.files.ordering import numbers_in, order_by, reordered
from bandits.files.writing import PAYOFFS_VERSION
from bandits.problem import MAX_NAME_LENGTH, UNPRINTABLE, Edge, Problem, check_size
from bandits.problem.payoffs import MAX_UNIT_LENGTH
from bandits.shapes import with_hill

_NO_MEANS = ("x", "y", "z", *words.IDS)


class Finisher:
    def __init__(self, draft: ProblemDraft, options: Options, notes: list[str]) -> None:
        check_listed(len(draft.ids))
        if not draft.ids:
            raise InputError("There are no arms in it.")
        self.draft, self.options, self.notes = draft, options, notes
        self.names = _names(draft)
        self.edges = self._edges(NameIndex(draft.ids, self.names))
        self.places = [
            f"{place} ({brief(name)})" if name != str(arm + 1) else place
            for arm, (place, name) in enumerate(zip(draft.places, self.names, strict=True))
        ]
        self.amounts = AmountReader(self.places.__getitem__, options, notes, draft.doubt_points)

    def problem(self) -> Problem:
        draft, names, peak = self.draft, self.names, self.options.peak
        title = words.tidy(UNPRINTABLE.sub(" ", draft.about.get("name", "")[:MAX_NAME_LENGTH]))
        means, spots = self._means() if peak is None else [0.5] * len(names), self._positions()
        if draft.payoffs:
            payoffs, unit = self._payoffs(draft.payoffs, means)
            problem = Problem.from_payoffs(payoffs, means, self.edges, names, spots, title, unit)
            return self._in_given_family(self._sorted(problem))
        law, variance = self._family(means)
        for place, mean in zip(self.places, means, strict=True):
            if not law.allows(mean):
                allowed = f"{law.label} means are {law.range_text}"
                raise InputError(f"{place} has the mean {mean:.10g}, but {allowed}.")
        problem = self._sorted(Problem(means, self.edges, law.name, variance, names, spots, title))
        if peak is None:
            return problem
        arm = NameIndex(names, draft.ids)(peak)
        if arm is None:
            raise InputError(f"The peak {brief(peak)} is no arm. There are {words.listing(names)}.")
        top = brief(names[arm])
        self.notes.append(f"The means are made up: they fall from 0.9 at {top} to 0.1.")
        return with_hill(problem, problem.names.index(names[arm]))

    def _edges(self, find: NameIndex) -> list[Edge]:
        if self.draft.edges is None:
            return [(arm, arm + 1) for arm in range(len(self.names) - 1)]
        pairs = []
        for source, target, place in self.draft.edges:
            a, b = find(source), find(target)
            if a is None or b is None:
                end = source if a is None else target
                fault = end and f"names {brief(end)}, which is no arm"
                raise InputError(f"{place} {fault or 'lacks one end of its edge'}.")
            if a != b:
                pairs.append((a, b) if a < b else (b, a))
        edges = set(pairs)
        check_size(len(self.names), len(edges))
        if self.draft.directed:
            self.notes.append("The edges' direction was dropped.")
        if repeats := len(pairs) - len(edges):
            self.notes.append(f"Dropped {counted(repeats, 'repeated edge')}.")
        if loops := len(self.draft.edges) - len(pairs):
            self.notes.append(f"Dropped {counted(loops, 'edge')} from an arm to itself.")
        return list(edges)

    def _sorted(self, problem: Problem) -> Problem:
        """Sort a path that is only assumed. Unasked, only counts and logs that numbers name are."""
        draft, key, rows = self.draft, self.options.order, list(range(len(self.names)))
        decimal = self.options.decimal or ("comma" if draft.doubt_points else None)
        if draft.edges is not None or len(rows) < 2:
            return problem
        if not key and draft.observations and numbers_in(self.names, decimal):
            is_falling = order_by("names", problem, decimal) == rows[::-1]
            key = "rows" if is_falling and not draft.is_pooled else "names"
        order = order_by(key, problem, decimal) if key and key != "rows" else rows
        how = "their order" if order == rows else f"the order of their {key}"
        self.notes.append(f"No edges are given, so the arms form a path in {how}.")
        draft.observations = draft.observations and [draft.observations[arm] for arm in order]
        return problem if order == rows else reordered(problem, order)

    def _means(self) -> list[float]:
        draft = self.draft
        if draft.means is None:
            numeric = [h for h, cells in draft.columns.items() if all(map(is_number, cells))]
            numeric = [h for h in numeric if h != draft.labels and words.word(h) not in _NO_MEANS]
            size = f"{counted(len(self.names), 'arm')} and {counted(len(self.edges), 'edge')}"
            raise NoMeans(f"It has {size}, but no means.", numeric, self.names)
        what = "chance" if draft.payoffs else "mean"
        means, unit, trials = self.amounts.read(draft.columns[draft.means], what, draft.means)
        if unit or "per" in words.tokens(draft.means):
            draft.is_amount = is_money(draft.means, unit)
        if trials and all(0 <= mean <= 1 for mean in means) and not draft.observations:
            draft.observations = trials
        return means

    def _payoffs(self, heading: str, chances: list[float]) -> tuple[list[float], str]:
        """The payoffs and their unit, which is stated, or in their cells or their heading."""
        draft = self.draft
        texts = ["0" if text.lower() == "free" else text for text in draft.columns[heading]]
        payoffs, unit, _ = replace(self.amounts, notes=[]).read(texts, "payoff", heading)
        for place, name, payoff in zip(draft.places, self.names, payoffs, strict=True):
            if payoff <= 0:
                cause = f"{place} has the price {payoff:g} under {brief(heading)}."
                fault = f"Arm {brief(name)} has payoff {payoff:g}, but payoffs are above 0."
                raise InputError(f"{cause} {fault} Remove the row, or take no payoffs.")
        for column in {*words.find(draft.columns, words.MEANS)[:1]} - {draft.means}:
            given = [readings(text).get("point", math.nan) for text in draft.columns[column]]
            if not all(map(math.isclose, given, map(mul, payoffs, chances))):
                note = f"{brief(column)} is not used: a mean is payoff times chance."
                self.notes.append(Guess(note))
        unit = draft.about.get("unit") or unit or words.unit_in(heading)
        return payoffs, words.tidy(UNPRINTABLE.sub(" ", unit)[:MAX_UNIT_LENGTH])

    def _in_given_family(self, problem: Problem) -> Problem:
        variance = self.options.variance
        family = words.loose(self.options.family or (PAYOFFS if variance is None else "gaussian"))
        if family in (PAYOFFS, problem.family) and variance is None:
            return problem
        self.notes.append("In another family, the means are kept and the payoffs are dropped.")
        return problem.replace(family=family.replace(PAYOFFS, "bernoulli"), variance=variance)

    def _family(self, means: list[float]) -> tuple[Family, float | None]:
        about, options, note = self.draft.about, self.options, self.notes.append
        named, stated, law = about.get("family", ""), about.get("variance"), FAMILIES["gaussian"]
        # A file with payoffs, read for its means alone, has no family that fits them.
        has_payoffs = about.get("format") == str(PAYOFFS_VERSION) or words.loose(named) == PAYOFFS
        if options.family is not None or (named and not has_payoffs):
            law = family_named(words.loose(named if options.family is None else options.family))
        elif options.variance is not None:
            note("No family is named. A variance is given, so it is Gaussian.")
        elif self.draft.is_amount:
            assumed = "" if stated else " Their variance is unknown, and is assumed to be 1."
            note(Guess(f"The means are amounts, not chances, so rewards are Gaussian.{assumed}"))
        elif all(map(FAMILIES["bernoulli"].allows, means)):
            law = FAMILIES["bernoulli"]
            note("No family is named. Every mean is from 0 to 1, so it is Bernoulli.")
        else:
            note("No family is named. Not every mean is from 0 to 1, so it is Gaussian.")
        if options.variance is not None or not stated:
            return law, options.variance
        if not law.has_variance:
            note(f"Its variance is not used: a {law.label} arm's mean fixes that.")
            return law, None
        doubt = self.draft.doubt_points
        return law, read_numbers([stated], lambda _: "It", "variance", options.decimal, doubt)[0]

    def _positions(self) -> list[tuple[float, float]] | None:
        draft, decimal = self.draft, self.options.decimal
        others = [h for h in draft.columns if h not in (draft.means, draft.labels)]
        axes = [draft.columns[h] for axis in "xy" for h in words.find(others, [axis])[:1]]
        if len(axes) < 2:
            return None
        try:
            xs, ys = (read_numbers(a, draft.places.__getitem__, "position", decimal) for a in axes)
        except Question:
            raise
        except InputError as error:
            self.notes.append(f"Positions were dropped. {error}")
            return None
        return [(x, 0.0 - y if draft.y_down else y) for x, y in zip(xs, ys, strict=True)]


def _names(draft: ProblemDraft) -> list[str]:
    labels = draft.columns[draft.labels] if draft.labels else draft.ids
    names = [label or id_ for label, id_ in zip(labels, draft.ids, strict=True)]
    for place, name in zip(draft.places, names, strict=True):
        if not name:
            raise InputError(f"{place} has no name.")
        if len(name) > MAX_NAME_LENGTH:
            raise InputError(f"{place} has a name of over {MAX_NAME_LENGTH} characters.")
        if odd := UNPRINTABLE.search(name):
            raise InputError(f"{place} has a control character, U+{ord(odd[0]):04X}, in its name.")
    if repeat := _repeat(draft.ids, draft.places, "name" if names == draft.ids else "id"):
        raise InputError(repeat)
    if repeat := _repeat(names, draft.places, "name"):
        raise Question(repeat, "names", {"id": "name the arms by their ids"})
    # A Mac may save é as e and an accent.
    composed = [unicodedata.normalize("NFC", name) for name in names]
    return names if draft.is_ours or len(set(composed)) < len(names) else composed


def _repeat(names: Sequence[str], places: Sequence[str], what: str) -> str | None:
    first: dict[str, int] = {}
    for row, name in enumerate(names):
        if name and (before := first.setdefault(name, row)) != row:
            return f"{places[row]} repeats the {what} {brief(name)} of {places[before].lower()}."
    return None
