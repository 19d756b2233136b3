"""What every format is parsed into, and how that becomes a problem."""

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from bandits.errors import InputError, brief, counted
from bandits.families import FAMILIES, Family, family_named
from bandits.files import words
from bandits.files.amounts import read_amounts
from bandits.files.limits import check_listed
from bandits.files.numerals import Numeral, is_number, read_numbers, readings
from bandits.files.options import PAYOFFS, Guess, NoMeans, Options, Question
from bandits.files.words import listing
from bandits.files.writing import PAYOFFS_VERSION
from bandits.problem import MAX_NAME_LENGTH, UNPRINTABLE, Edge, Problem, check_size
from bandits.problem.payoffs import MAX_UNIT_LENGTH
from bandits.shapes import with_hill

_WHOLE_AS_FLOAT = re.compile(r"\d{1,15}[.,]0+|\d(\.\d{1,14})?E\+\d\d", re.ASCII)


@dataclass
class ProblemDraft:
    """Arms and edges as a file gives them. Every value is text, and a missing one is empty."""

    ids: list[str]  # what edges call the arms
    places: list[str]  # where each arm is in the file, to start a message: "Row 4"
    columns: dict[str, list[str]]
    edges: list[tuple[str, str, str]] | None  # the two ends and the place; None makes a path
    labels: str | None = None  # the column of names
    means: str | None = None  # the column of means
    about: dict[str, str] = field(default_factory=dict)  # name, family, variance, unit
    directed: bool = False
    y_down: bool = False
    doubt_points: bool = False  # 1.234 may be over a thousand
    is_ours: bool = False  # we wrote it, so its names are exactly as meant
    payoffs: str | None = None  # the column of payoffs; `means` then holds the chances
    observations: list[int] | None = None  # how many each mean rests on
    headings: tuple[str, ...] = ()  # the file's own, where `columns` were worked out from them


class NameIndex:
    """Finds an arm by its id or its name, and failing those, by another spelling of either."""

    def __init__(self, *namings: Sequence[str]) -> None:
        self.exact: dict[str, int] = {}
        self._loose: dict[str, set[int]] = {}
        for names in namings:
            for arm, name in enumerate(names):
                if name:
                    self.exact.setdefault(name, arm)
                    self._loose.setdefault(_spelling(name), set()).add(arm)

    def __call__(self, name: str) -> int | None:
        if name in self.exact:
            return self.exact[name]
        arms = self._loose.get(_spelling(name), ())
        return next(iter(arms)) if len(arms) == 1 else None


def _spelling(name: str) -> str:
    """pandas writes the id 3 as 3.0 once its column has an empty cell."""
    whole = _WHOLE_AS_FLOAT.fullmatch(name)
    return f"{float(name.replace(',', '.')):.15g}" if whole else words.loose(name)


def column_named(columns: Iterable[str], wanted: str, option: str) -> str:
    """The column or attribute that an option names."""
    names = list(columns)
    found = NameIndex(names)(wanted)
    if found is None:
        there = f"There are {listing(names, 12)}." if names else "There are none."
        raise InputError(f"No column or attribute {brief(wanted)} holds the {option}. {there}")
    return names[found]


def check_version(version: str) -> None:
    """Other tools may have a `format` of their own, but not a number."""
    if readings(version).get("point", 0) > PAYOFFS_VERSION:
        raise InputError(
            f"It is in format version {version[:20]}, from a later release. This one reads up to "
            f"version {PAYOFFS_VERSION}: update unimodal-bandits to open it."
        )


def stated_payoffs(
    headings: Iterable[str], about: dict[str, str], options: Options
) -> tuple[str, str | None] | None:
    """The columns of payoffs and of chances, if the file or the user says that it has payoffs."""
    headings = list(headings)
    told = words.loose(options.family or "") == PAYOFFS
    if options.peak is not None or (options.means is not None and not told):
        return None
    chance = next(iter(words.find(headings, ("chance", "chances"))), None)
    payoff = next(iter(words.find(headings, words.PAYOFFS)), None)
    if told or words.loose(about.get("family", "")) == PAYOFFS:
        if payoff is None:
            raise InputError("A problem with payoffs needs a column headed “payoff” or “price”.")
        return payoff, None if options.means else chance
    is_ours = about.get("format") == str(PAYOFFS_VERSION)
    if chance and payoff and words.word(payoff) in words.PAYOFFS[:2]:
        return (payoff, chance) if is_ours or not words.find(headings, words.MEANS) else None
    return None


def finish(draft: ProblemDraft, options: Options, notes: list[str]) -> Problem:
    check_listed(len(draft.ids))
    if not draft.ids:
        raise InputError("There are no arms in it.")
    names = _names(draft)
    find = NameIndex(draft.ids, names)
    edges = _edges(draft, find, notes)
    places = [
        f"{place} ({brief(name)})" if name != str(number) else place
        for number, (place, name) in enumerate(zip(draft.places, names, strict=True), start=1)
    ]
    title = words.tidy(UNPRINTABLE.sub(" ", draft.about.get("name", "")[:MAX_NAME_LENGTH]))
    if options.peak is None:
        means = _means(draft, names, len(edges), places, options, notes)
    else:
        means = [0.5] * len(names)
    if draft.payoffs:
        payoffs, unit = _payoffs(draft, means, places, options, notes)
        positions = _positions(draft, options, notes)
        problem = Problem.from_payoffs(payoffs, means, edges, names, positions, title, unit)
        return _in_told_family(problem, options, notes)
    law, variance = _family(draft, means, options, notes)
    for place, mean in zip(places, means, strict=True):
        if not law.allows(mean):
            raise InputError(
                f"{place} has the mean {mean:.10g}, but {law.label} means are {law.range_text}."
            )
    positions = _positions(draft, options, notes)
    problem = Problem(means, edges, law.name, variance, names, positions, title)
    if options.peak is None:
        return problem
    peak = NameIndex(names, draft.ids)(options.peak)
    if peak is None:
        raise InputError(f"The peak {brief(options.peak)} is no arm. There are {listing(names)}.")
    notes.append(f"The means are made up: they fall from 0.9 at {brief(names[peak])} to 0.1.")
    return with_hill(problem, peak)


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
    first: dict[str, str] = {}
    for name, place in zip(names, places, strict=True):
        if name in first:
            return f"{place} repeats the {what} {brief(name)} of {first[name].lower()}."
        if name:
            first[name] = place
    return None


def _edges(draft: ProblemDraft, find: NameIndex, notes: list[str]) -> list[Edge]:
    if draft.edges is None:
        if len(draft.ids) > 1:
            notes.append("No edges are given, so the arms form a path in their order.")
        return [(arm, arm + 1) for arm in range(len(draft.ids) - 1)]
    pairs: set[Edge] = set()
    loops = 0
    for source, target, place in draft.edges:
        a, b = find(source), find(target)
        if a is None or b is None:
            end = source if a is None else target
            fault = f"names {brief(end)}, which is no arm" if end else "lacks one end of its edge"
            raise InputError(f"{place} {fault}.")
        if a == b:
            loops += 1
        else:
            pairs.add((a, b) if a < b else (b, a))
    check_size(len(draft.ids), len(pairs))
    if draft.directed:
        notes.append("The edges' direction was dropped.")
    if repeats := len(draft.edges) - loops - len(pairs):
        notes.append(f"Dropped {counted(repeats, 'repeated edge')}.")
    if loops:
        notes.append(f"Dropped {counted(loops, 'edge')} from an arm to itself.")
    return list(pairs)


def _means(
    draft: ProblemDraft,
    names: list[str],
    edges: int,
    places: list[str],
    options: Options,
    notes: list[str],
) -> list[float]:
    if draft.means is None:
        numeric = [
            heading
            for heading, texts in draft.columns.items()
            if words.word(heading) not in ("x", "y", "z", *words.IDS)
            and heading != draft.labels
            and all(map(is_number, texts))
        ]
        size = f"{counted(len(names), 'arm')} and {counted(edges, 'edge')}"
        raise NoMeans(f"It has {size}, but no means.", numeric, names)
    what = "chance" if draft.payoffs else "mean"
    texts = draft.columns[draft.means]
    means, _, trials = read_amounts(
        texts, places.__getitem__, what, draft.means, options, notes, draft.doubt_points
    )
    if trials and all(0 <= mean <= 1 for mean in means) and not draft.observations:
        draft.observations = trials
    return means


def _payoffs(
    draft: ProblemDraft, chances: list[float], places: list[str], options: Options, notes: list[str]
) -> tuple[list[float], str]:
    """The payoffs and their unit, which is stated, or in their cells or their heading."""
    heading = draft.payoffs or ""
    payoffs, unit, _ = read_amounts(
        draft.columns[heading],
        places.__getitem__,
        "payoff",
        heading,
        options,
        [],
        draft.doubt_points,
    )
    for column in words.find(draft.columns, words.MEANS)[:1]:
        given = [readings(text).get("point", math.nan) for text in draft.columns[column]]
        products = zip(given, payoffs, chances, strict=True)
        if column != draft.means and not all(math.isclose(m, r * c) for m, r, c in products):
            notes.append(Guess(f"{brief(column)} is not used: a mean is payoff times chance."))
    unit = draft.about.get("unit") or unit or words.unit_in(heading)
    return payoffs, words.tidy(UNPRINTABLE.sub(" ", unit)[:MAX_UNIT_LENGTH])


def _in_told_family(problem: Problem, options: Options, notes: list[str]) -> Problem:
    family = words.loose(options.family or (PAYOFFS if options.variance is None else "gaussian"))
    if family in (PAYOFFS, problem.family) and options.variance is None:
        return problem
    notes.append("In another family, the means are kept and the payoffs are dropped.")
    return problem.replace(family=family.replace(PAYOFFS, "bernoulli"), variance=options.variance)


def _family(
    draft: ProblemDraft, means: list[float], options: Options, notes: list[str]
) -> tuple[Family, float | None]:
    named = draft.about.get("family") or None if options.family is None else options.family
    # A file with payoffs, read for its means alone, has no family that fits them.
    has_payoffs = draft.about.get("format") == str(PAYOFFS_VERSION)
    if options.family is None and (has_payoffs or words.loose(named or "") == PAYOFFS):
        named = None
    if named is not None:
        law = family_named(words.loose(named))
    elif options.variance is not None:
        law = FAMILIES["gaussian"]
        notes.append("No family is named. A variance is given, so it is Gaussian.")
    elif all(map(FAMILIES["bernoulli"].allows, means)):
        law = FAMILIES["bernoulli"]
        notes.append("No family is named. Every mean is from 0 to 1, so it is Bernoulli.")
    else:
        law = FAMILIES["gaussian"]
        notes.append("No family is named. Not every mean is from 0 to 1, so it is Gaussian.")
    stated = draft.about.get("variance")
    if options.variance is not None or not stated:
        return law, options.variance
    if not law.has_variance:
        notes.append(f"Its variance is not used: a {law.label} arm's mean fixes that.")
        return law, None
    return law, read_numbers(
        [stated], lambda _: "It", "variance", options.decimal, draft.doubt_points
    )[0]


def _positions(
    draft: ProblemDraft, options: Options, notes: list[str]
) -> list[tuple[float, float]] | None:
    others = [heading for heading in draft.columns if heading not in (draft.means, draft.labels)]
    axes = [words.find(others, [axis]) for axis in "xy"]
    if not all(axes):
        return None
    try:
        xs, ys = (
            read_numbers(
                draft.columns[axis[0]], draft.places.__getitem__, "position", options.decimal
            )
            for axis in axes
        )
    except Question:
        raise
    except InputError as error:
        notes.append(f"Positions were dropped. {error}")
        return None
    return [(x, 0.0 - y if draft.y_down else y) for x, y in zip(xs, ys, strict=True)]


def as_text(value: object) -> str:
    """A value that JSON or NetworkX has typed, as a draft holds it."""
    if isinstance(value, str):
        return words.tidy(value)
    if type(value) in (int, float):
        return Numeral(value)
    if isinstance(value, list | tuple) and all(isinstance(v, int | float | str) for v in value):
        return f"({', '.join(map(str, value))})"  # a node of NetworkX's grids
    if isinstance(value, list | tuple | dict):
        return "…"
    return "" if value is None else str(value).lower()
