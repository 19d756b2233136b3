"""A table as columns: what each one's heading and cells say of it, and the roles it can have."""

import math
import re
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from functools import cached_property
from itertools import compress, islice, pairwise

from bandits.errors import showable
from bandits.files import progress, words
from bandits.files.amounts import Amount, amount_in, is_money, value_in
from bandits.files.limits import check_cells
from bandits.files.numerals import is_meant_as_number, readings
from bandits.files.tables.headers import CellTable
from bandits.files.tables.reshaping import reshaped

CHOICES = ("names", "means", "trials", "weights", "payoffs")
ABOUT = {"family": "family", "variance": "variance", "problem": "name"}  # by their heading
_SAMPLE = 200
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_DATE = re.compile(
    r"(?i)(?:\d{4}-\d\d(?:-\d\d)?|\d{1,4}([-/])\d\d?\1\d{1,4}|\d\d?\.\d\d?\.\d{4}|\d{4}\.\d\d?\.\d\d?"
    rf"|\d{{4}}[年년].*|{_MONTH}[ -]\d+|\d\d?[ -]{_MONTH}(?:-\d+)?)(?:[ T,].*)?"
)
_TIME = re.compile(r"\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[ap]m)?", re.IGNORECASE)
_CODE = re.compile(r"[^\W\d][\w#@/-]*(?:\.[^\W\d]\w*)*|[\da-f-]{16,}|\d+(?:\.\d+){3}")
_ROUNDED = re.compile(r"[\d,]+|[\d.,]+ ?[kKM]")
_NO_HEADING = re.compile(r"Unnamed: \d+|\.\.\.\d+|")


class Kind(Enum):
    EMPTY = auto()
    NAMES = auto()  # any text that is not meant as numbers
    ROW_LABELS = auto()  # the nameless first column of pandas and R
    IDS = auto()
    DATES = auto()
    COUNTS = auto()  # of trials, such as n or visitors
    SPREADS = auto()  # such as a standard deviation
    NUMBERS = auto()  # any others
    ANSWERS = auto()  # yes and no, or True and False
    UNCLEAR = auto()  # digits that are not understood


@dataclass(eq=False)
class Column:
    heading: str  # made up if the file gives none
    cells: list[str]
    is_headed: bool = True
    is_row_labels: bool = False  # it is the first, and has no heading
    is_index: bool = False  # pandas printed it as row labels, with their name

    def __post_init__(self) -> None:
        heading = self.heading if self.is_headed else ""
        self.word, self.tokens = words.word(heading), set(words.tokens(heading))
        self.count_role = words.count_role(heading)
        self.is_outcome = self.has((*words.RESPONSES, *words.SUCCESSES))
        self.distinct = set(self.cells)
        # The first cells that are neither missing nor the name of a total.
        present = (cell for cell in self.cells if cell.lower() not in words.MISSING)
        self.sample = sample = [c for c in islice(present, _SAMPLE) if not words.is_margin(c)]
        filled = sample or [cell for cell in self.cells[:_SAMPLE] if cell]
        self.is_numeric = 2 * sum(map(is_meant_as_number, filled)) >= len(filled) > 0  # mostly bare
        self.has_words = any(c[0].isalpha() and not is_meant_as_number(c) for c in sample)
        self.has_times = any(_TIME.search(cell[:99]) for cell in sample[:9])
        blanks = self.cells.count("")
        self.is_sparse = 4 * blanks > len(self.cells) + 3
        # Names that repeat too much for a slip, however their accents are coded.
        names = {*map(words.folded, self.distinct)} if len(self.cells) < _SAMPLE else self.distinct
        self.is_grouped = 1 < len(names) <= len(self.cells) / 1.5
        self.repeats = self.is_grouped or len(self.distinct - {""}) + blanks < len(self.cells)
        is_marked = "%" in heading or re.search("[%±(/]", "".join(sample[:9]))
        self.is_average = bool(is_marked) or self.has(words.AVERAGES)  # and so no total
        self.kind = self._kind()
        self.is_price = self.kind is Kind.NUMBERS and words.is_price(heading)
        self.is_thing = self.kind is Kind.IDS and not self.has(words.SUBJECTS)  # as item_id is

    def has(self, tokens: tuple[str, ...]) -> bool:
        """Whether its heading has any of these words."""
        return not self.tokens.isdisjoint(tokens)

    def _kind(self) -> Kind:
        sample, half = self.sample, len(self.sample) / 2
        if not any(self.cells):
            return Kind.EMPTY
        if self.is_row_labels and (self.is_numeric or self.counts_rows):
            return Kind.ROW_LABELS
        if not sample:
            return Kind.NUMBERS if self.is_numeric else Kind.NAMES
        if self.word in words.DATES or sum(bool(_DATE.fullmatch(c[:99])) for c in sample) >= half:
            return Kind.DATES
        if words.is_id(self.heading) and (self.is_whole or not self.is_numeric):
            return Kind.IDS
        if self.outcomes and not self.is_numeric:
            return Kind.ANSWERS
        if words.is_spread(self.heading):
            return Kind.SPREADS
        if sum(bool(is_meant_as_number(c) or amount_in(c, self.heading)) for c in sample) >= half:
            is_binary = self.outcomes and len(set(self.outcomes.values())) > 1
            is_round = self.is_whole or all(map(_ROUNDED.fullmatch, sample))
            is_count = self.count_role == "trials" and is_round and not is_binary
            return Kind.COUNTS if is_count else Kind.NUMBERS
        odd = [cell for cell in sample if re.search(r"\d", cell) and not _CODE.fullmatch(cell[:99])]
        is_unclear = odd and (len(odd) >= half or any(not cell[0].isalpha() for cell in odd))
        return Kind.UNCLEAR if is_unclear else Kind.NAMES

    @cached_property
    def is_text(self) -> bool:
        if self.kind is Kind.UNCLEAR:  # "Ad 1" is a name, and "~0.5" or "about 0.5" is not
            are_words = all(c[0].isalpha() and not re.search(r"\d\.\d", c) for c in self.sample)
            return are_words and not self.has(words.RESPONSES)
        return self.kind in (Kind.NAMES, Kind.IDS, Kind.DATES) and not self.is_numeric

    @cached_property
    def is_whole(self) -> bool:
        """1,200 and 20.0 count as whole."""
        found = (readings(cell).values() if "%" not in cell else () for cell in self.sample)
        return self.is_numeric and all(any(map(float.is_integer, values)) for values in found)

    @cached_property
    def is_money(self) -> bool:
        units = (amount.unit for amount in map(amount_in, self.sample[:9]) if amount)
        return is_money(self.heading, " ".join(units).strip())

    @property
    def is_chance(self) -> bool:
        return not any(n < 0 or n > (100 if "%" in self.heading else 1) for n in self.numbers)

    @cached_property
    def outcomes(self) -> dict[str, int] | None:
        """What each cell stands for, if all are 0 or 1, or words for them."""
        if len(self.distinct) > 30:
            return None
        filled = {cell: cell.lower() for cell in self.distinct if cell.lower() not in words.MISSING}
        letters = set(filled.values()) & {"t", "f", "y", "n"}
        if letters not in (set(), {"t", "f"}, {"y", "n"}, {"y"}, {"n"}):
            return None
        spelt = sorted(set(filled.values()), key=len)
        if len(spelt) == 2 and re.fullmatch(rf"no[nt]?[ _-]{re.escape(spelt[0])}", spelt[1]):
            return {cell: int(word == spelt[0]) for cell, word in filled.items()}
        are_known = filled and all(word in words.OUTCOMES for word in filled.values())
        return {cell: words.OUTCOMES[word] for cell, word in filled.items()} if are_known else None

    @cached_property
    def order(self) -> int:
        """1 if its numbers rise all the way, -1 if they fall all the way, and otherwise 0."""
        values = [_leading_number(cell) for cell in self.sample]
        steps = {(a < b) - (a > b) for a, b in pairwise(values)}
        return steps.pop() if len(steps) == 1 else 0

    @cached_property
    def counts_rows(self) -> bool:
        numbers = [cell.removesuffix(":") for cell in self.sample] or [""]
        return any(numbers == [str(n + start) for n in range(len(numbers))] for start in (0, 1))

    @cached_property
    def labels(self) -> dict[str, str]:
        """What each cell comes to as an arm's name: 1.0 is 1, and é is é however it is coded."""
        found = {c: {*readings(c).values()} if self.is_numeric else () for c in self.distinct}
        return {c: repr(max(v) + 0) if len(v) == 1 else words.folded(c) for c, v in found.items()}

    @cached_property
    def numbers(self) -> list[float]:
        return list(map(self.number_in, self.cells[:_SAMPLE]))

    def number_in(self, cell: str) -> float:
        """A cell's likeliest value, or NaN. Among counts, 1.200 is over a thousand."""
        is_thousands = self.count_role and re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", cell)
        value = value_in(cell.replace(".", "") if is_thousands else cell, self.heading)
        return math.nan if value is None else value

    def count_in(self, cell: str) -> str:
        """The 2 of "2 (10%)", and any other cell as it is."""
        return (amount_in(cell, self.heading) or Amount("")).successes or cell

    def determines(self, other: "Column") -> bool:
        """Whether rows that agree here agree in the other column too."""
        if len(other.distinct) > 2 * len(self.distinct):
            return False
        pairs = set(zip(self.cells, other.cells, strict=True))
        return len({(own, other.labels[cell]) for own, cell in pairs}) == len(self.distinct)

    def excerpt(self) -> str:
        shown = [cell for cell in dict.fromkeys(self.cells[:99]) if cell]
        return showable(", ".join(shown[:3])[:40]) + ", …"


@dataclass
class Roles:
    """The part that each column plays, by its heading."""

    names: str | None = None
    means: str | None = None  # or the successes, a total, or a log's observations
    trials: str | None = None  # or the failures
    weights: str | None = None
    payoffs: str | None = None
    ids: str | None = None  # with these each row is an arm; without, rows of one name are pooled
    # "arm" in a log with a column an arm, "neighbours", "position", "unit", or a value of ABOUT
    others: dict[str, str] = field(default_factory=dict)

    def having(self, role: str) -> list[str]:
        return [heading for heading, other in self.others.items() if other == role]

    def of(self, heading: str) -> list[str]:
        """A column's roles. A price may name its arm too."""
        other = self.others.get(heading, "ids" if heading == self.ids else "")
        return [role for role in CHOICES if getattr(self, role) == heading] or [other] * bool(other)


@dataclass
class DataTable:
    source: CellTable
    columns: dict[str, Column]

    def get(self, heading: str | None) -> Column | None:
        return self.columns.get(heading or "")

    def place(self, row: int) -> str:
        return self.source.place(self.source.rows[row])

    def about(self, roles: Roles) -> dict[str, str]:
        """What its columns say of the whole problem."""
        stated = {h: role for h, role in roles.others.items() if role in (*ABOUT.values(), "unit")}
        return {role: max(self.columns[h].cells, key=bool) for h, role in stated.items()}

    def without(self, rows: set[int]) -> "DataTable":
        if not rows:
            return self
        kept = [row not in rows for row in range(len(self.source.rows))]
        columns = {h: replace(c, cells=[*compress(c.cells, kept)]) for h, c in self.columns.items()}
        return DataTable(replace(self.source, rows=[*compress(self.source.rows, kept)]), columns)


def first_headed(columns: list[Column], wanted: tuple[str, ...]) -> Column | None:
    return next((column for word in wanted for column in columns if column.word == word), None)


def _leading_number(cell: str) -> float:
    if (value := value_in(cell)) is not None:
        return value
    digits = re.search(r"\d{1,15}(?:\.\d{1,15})?", cell)
    # "<18" comes before "18–24".
    return float(digits[0]) - 1e-9 * cell.startswith("<") if digits else float("nan")


def table_of(cells: CellTable) -> DataTable:
    table = reshaped(cells)
    headings = [words.as_heading(cell) for cell in table.header.cells] if table.header else []
    width = max(len(headings), max(len(row.cells) for row in table.rows))
    check_cells(width * len(table.rows))
    # Neighbours in the last column may run on, where their commas were not quoted.
    runs_on = bool(headings) and words.word(headings[-1]) in words.NEIGHBOURS
    columns: dict[str, Column] = {}
    for index in range(width):
        progress.report(1)
        texts = [row.cells[index] if index < len(row.cells) else "" for row in table.rows]
        heading = headings[index] if index < len(headings) else headings[-1] if runs_on else ""
        name = f"{heading} ({index + 1})" if heading in columns else heading
        name, is_headed = name or f"column {index + 1}", not _NO_HEADING.fullmatch(heading)
        if heading or any(texts):
            columns[name] = Column(name, texts, is_headed)
    first, *others = columns.values()
    first.is_index = bool(table.header and table.header.levels)
    # A lone column is no label of others. With no header, only their numbers show row labels.
    is_nameless = not first.is_headed or first.heading == "#"
    if (others and is_nameless) if headings else (others[1:] and first.counts_rows):
        texts = [cell.removesuffix(":" * first.counts_rows) for cell in first.cells]
        columns[first.heading] = replace(first, cells=texts, is_row_labels=True)
    return DataTable(table, columns)
