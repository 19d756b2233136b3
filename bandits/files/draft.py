"""What every format is parsed into."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field

from bandits.errors import InputError, brief
from bandits.files import words
from bandits.files.numerals import Numeral
from bandits.files.options import NO_COLUMN, PAYOFFS, Options
from bandits.files.writing import PAYOFFS_VERSION

ListedEdge = tuple[str, str, str]  # the two ends, and its place in the file
About = dict[str, str]  # the name, family, variance and unit of the whole problem
Payoffs = tuple[str | None, str | None]
_WHOLE_AS_FLOAT = re.compile(r"\d{1,15}[.,]0+|\d(\.\d{1,14})?E\+\d\d", re.ASCII)


@dataclass
class ProblemDraft:
    """Arms and edges as a file gives them. Every value is text, and a missing one is empty."""

    ids: list[str]  # what edges call the arms
    places: list[str]  # where each arm is in the file, to start a message: "Row 4"
    columns: dict[str, list[str]]
    edges: list[ListedEdge] | None  # None makes a path
    labels: str | None = None  # the column of names
    means: str | None = None  # the column of means
    about: About = field(default_factory=dict)
    directed: bool = False
    y_down: bool = False
    doubt_points: bool = False  # 1.234 may be over a thousand
    is_ours: bool = False  # we wrote it, so its names are exactly as meant
    payoffs: str | None = None  # the column of payoffs; `means` then holds the chances
    observations: list[int] | None = None  # how many each mean rests on
    is_pooled: bool = False  # the arms come in the order of their first rows, which means nothing
    is_amount: bool = False  # the means are money or the like, and no chances even below 1
    kind: str = ""  # what it was read as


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


def heading_index(headings: Sequence[str]) -> NameIndex:
    """Finds "Price (€)" by "price" too."""
    return NameIndex(headings, list(map(words.word, headings)))


def column_named(columns: Iterable[str], wanted: str, option: str) -> str:
    """The column or attribute that an option names."""
    names = list(columns)
    found = heading_index(names)(wanted)
    if found is None:
        there = f"There are {words.listing(names, 12)}." if names else "There are none."
        raise InputError(f"No column or attribute {brief(wanted)} holds the {option}. {there}")
    return names[found]


def option_column(columns: Collection[str], options: Options, option: str) -> str | None:
    """The column that an option names, unless it is not given or says that there is none."""
    wanted = getattr(options, option)
    is_none = wanted is None or (wanted == NO_COLUMN and wanted not in columns)
    return None if is_none else column_named(columns, wanted, option)


def stated_payoffs(headings: Collection[str], about: About, options: Options) -> Payoffs:
    """The columns of payoffs and of chances, if the file or the user says that it has payoffs."""
    is_wanted = words.loose(options.family or "") == PAYOFFS or options.payoffs
    chance = next(iter(words.find(headings, ("chance", "chances"))), None)
    payoff = next(filter(words.is_price, [*words.find(headings, words.PAYOFFS), *headings]), None)
    payoff = option_column(headings, options, "payoffs") if options.payoffs else payoff
    if options.peak or (options.means and not is_wanted) or options.payoffs == NO_COLUMN:
        return None, None
    if is_wanted or words.loose(about.get("family", "")) == PAYOFFS:
        if payoff is None:
            raise InputError("A problem with payoffs needs a column headed “payoff” or “price”.")
        return payoff, None if options.means else chance
    is_meant = about.get("format") == str(PAYOFFS_VERSION) or not words.find(headings, words.MEANS)
    is_stated = chance and words.word(payoff or "") in words.PAYOFFS[:2] and is_meant
    return (payoff, chance) if is_stated else (None, None)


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
