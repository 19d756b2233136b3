"""Stage 3: say what each column is, from its heading and its cells."""

import re
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property
from itertools import islice, pairwise

from bandits.errors import InputError, showable
from bandits.files import words
from bandits.files.amounts import amount_in, value_in
from bandits.files.limits import check_cells
from bandits.files.numerals import is_meant_as_number, is_number, readings
from bandits.files.tables.headers import CellTable
from bandits.files.tables.spaces import ROW_NUMBER

_SAMPLE = 200
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_DATE = re.compile(
    r"(?:\d{4}-\d\d(?:-\d\d)?|\d{1,4}([-/])\d\d?\1\d{1,4}|\d\d?\.\d\d?\.\d{4}|\d{4}\.\d\d?\.\d\d?"
    rf"|\d{{4}}[年년].*|{_MONTH}[ -]\d+|\d\d?[ -]{_MONTH}(?:-\d+)?)(?:[ T,].*)?",
    re.IGNORECASE,
)
_TIME = re.compile(r"\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[ap]m)?", re.IGNORECASE)
_CODE = re.compile(r"[^\W\d][\w#@/-]*(?:\.[^\W\d]\w*)*|[\da-f-]{16,}|\d+(?:\.\d+){3}")
_NO_HEADING = re.compile(r"Unnamed: \d+|\.\.\.\d+")


class Kind(Enum):
    EMPTY = auto()
    NAMES = auto()  # any text that is not meant as numbers
    ROW_LABELS = auto()  # the nameless first column of pandas and R
    IDS = auto()
    DATES = auto()
    COUNTS = auto()  # of trials, such as n or visitors
    SPREADS = auto()  # such as a standard deviation
    MEASUREMENTS = auto()
    ANSWERS = auto()  # yes and no, or True and False
    UNCLEAR = auto()  # digits that are not understood


MAY_BE_MEANS = (Kind.MEASUREMENTS, Kind.UNCLEAR)
BESIDE_MEANS = (Kind.COUNTS, Kind.SPREADS)


@dataclass(eq=False)
class Column:
    heading: str  # made up if the file gives none
    cells: list[str]
    is_headed: bool = True
    is_row_labels: bool = False  # it is the first, and has no heading
    is_index: bool = False  # pandas printed it as row labels, with their name

    @cached_property
    def word(self) -> str:
        return words.word(self.heading) if self.is_headed else ""

    @cached_property
    def tokens(self) -> set[str]:
        return set(words.tokens(self.heading)) if self.is_headed else set()

    @cached_property
    def sample(self) -> list[str]:
        """The first cells that are neither missing nor the name of a total."""
        filled = (cell for cell in self.cells if cell.lower() not in words.MISSING)
        return [cell for cell in islice(filled, _SAMPLE) if not words.is_margin(cell)]

    @cached_property
    def distinct(self) -> set[str]:
        return set(self.cells)

    @property
    def repeats(self) -> bool:
        return len(self.distinct - {""}) < len(self.cells) - self.cells.count("")

    @property
    def is_grouped(self) -> bool:
        """Whether its cells repeat too much for that to be a slip."""
        return 1 < len(self.distinct) <= len(self.cells) / 1.5

    @property
    def is_response(self) -> bool:
        """Whether its heading speaks of something measured."""
        return not self.tokens.isdisjoint((*words.RESPONSES, *words.MEANS))

    @property
    def is_outcome(self) -> bool:
        return self.is_response or not self.tokens.isdisjoint(words.SUCCESSES)

    @cached_property
    def is_text(self) -> bool:
        if self.kind is Kind.UNCLEAR:  # "Ad 1" is a name, and "~0.5" or "about 0.5" is not
            are_words = all(c[0].isalpha() and not re.search(r"\d\.\d", c) for c in self.sample)
            return are_words and not self.is_response
        return self.kind in (Kind.NAMES, Kind.IDS, Kind.DATES) and not self.is_numeric

    @cached_property
    def is_numeric(self) -> bool:
        """Whether it holds bare numbers, for the most part."""
        filled = self.sample or [cell for cell in self.cells[:_SAMPLE] if cell]
        return 2 * sum(map(is_meant_as_number, filled)) >= len(filled) > 0

    @cached_property
    def is_whole(self) -> bool:
        """1,200 and 20.0 count as whole."""
        return self.is_numeric and all(
            "%" not in cell and any(value.is_integer() for value in readings(cell).values())
            for cell in self.sample
        )

    @cached_property
    def outcomes(self) -> dict[str, int] | None:
        """What each cell stands for, if all are 0 or 1, or words for them."""
        if len(set(self.cells[:_SAMPLE])) > 30 or len(self.distinct) > 30:
            return None
        filled = {cell: cell.lower() for cell in self.distinct if cell.lower() not in words.MISSING}
        letters = set(filled.values()) & {"t", "f", "y", "n"}
        if letters not in (set(), {"t", "f"}, {"y", "n"}, {"y"}, {"n"}):
            return None
        spelt = sorted(set(filled.values()), key=len)
        if len(spelt) == 2 and re.fullmatch(rf"no[nt]?[ _-]{re.escape(spelt[0])}", spelt[1]):
            return {cell: int(word == spelt[0]) for cell, word in filled.items()}
        if not filled or not all(word in words.OUTCOMES for word in filled.values()):
            return None
        return {cell: words.OUTCOMES[word] for cell, word in filled.items()}

    @cached_property
    def order(self) -> int:
        """1 if its numbers rise all the way, -1 if they fall all the way, and otherwise 0."""
        values = [_leading_number(cell) for cell in self.sample]
        steps = {(a < b) - (a > b) for a, b in pairwise(values)}
        return steps.pop() if len(steps) == 1 else 0

    @cached_property
    def counts_rows(self) -> bool:
        if not self.sample or not all(map(ROW_NUMBER.fullmatch, self.sample)):
            return False
        numbers = [cell.removesuffix(":") for cell in self.sample]
        return any(numbers == [str(n + start) for n in range(len(numbers))] for start in (0, 1))

    @cached_property
    def kind(self) -> Kind:
        sample, word = self.sample, self.word

        def most(found: int) -> bool:
            return 2 * found >= len(sample)

        if not any(self.cells):
            return Kind.EMPTY
        if self.is_row_labels and (self.is_numeric or self.counts_rows):
            return Kind.ROW_LABELS
        if not sample:
            return Kind.MEASUREMENTS if self.is_numeric else Kind.NAMES
        if word in words.DATES or most(sum(bool(_DATE.fullmatch(c[:99])) for c in sample)):
            return Kind.DATES
        if words.is_id(self.heading) and (self.is_whole or not self.is_numeric):
            return Kind.IDS
        if self.outcomes and not self.is_numeric:
            return Kind.ANSWERS
        if most(sum(is_meant_as_number(c) or bool(amount_in(c, self.heading)) for c in sample)):
            is_binary = self.outcomes and len(set(self.outcomes.values())) > 1
            if (
                words.count_role(self.heading) == "trials"
                and not is_binary
                and (self.is_whole or self._is_rounded)
            ):
                return Kind.COUNTS
            return Kind.SPREADS if words.is_spread(self.heading) else Kind.MEASUREMENTS
        if words.is_spread(self.heading):
            return Kind.SPREADS
        odd = [cell for cell in sample if re.search(r"\d", cell) and not _CODE.fullmatch(cell[:99])]
        is_unclear = odd and (most(len(odd)) or any(not cell[0].isalpha() for cell in odd))
        return Kind.UNCLEAR if is_unclear else Kind.NAMES

    @property
    def has_times(self) -> bool:
        return any(_TIME.search(cell[:99]) for cell in self.sample[:9])

    @property
    def _is_rounded(self) -> bool:
        return all(re.fullmatch(r"[\d,]+|[\d.,]+ ?[kKM]", cell) for cell in self.sample)

    def drop(self, rows: set[int]) -> None:
        cells = [cell for row, cell in enumerate(self.cells) if row not in rows]
        # A fresh state, since what was found of the old cells may not hold.
        self.__dict__ = vars(replace(self, cells=cells))

    def excerpt(self) -> str:
        return showable(", ".join([cell for cell in self.cells[:99] if cell][:3])[:40]) + ", …"


def first_headed(columns: list[Column], wanted: tuple[str, ...]) -> Column | None:
    return next((column for word in wanted for column in columns if column.word == word), None)


def _leading_number(cell: str) -> float:
    if (value := value_in(cell)) is not None:
        return value
    digits = re.search(r"\d{1,15}(?:\.\d{1,15})?", cell)
    # "<18" comes before "18–24".
    return float(digits[0]) - 1e-9 * cell.startswith("<") if digits else float("nan")


def columns_of(table: CellTable) -> dict[str, Column]:
    headings = [words.as_heading(cell) for cell in table.header.cells] if table.header else []
    width = max(len(headings), max(len(row.cells) for row in table.rows))
    check_cells(width * len(table.rows))
    # Neighbours in the last column may run on, where their commas were not quoted.
    runs_on = bool(headings) and words.word(headings[-1]) in words.NEIGHBOURS
    if table.delimiter == "," and 1 < len(headings) < width and not runs_on:
        row = next(row for row in table.rows if len(row.cells) > len(headings))
        raise InputError(
            f"{table.place(row)} has {len(row.cells)} cells, but the header has "
            f"{len(headings)}. Put quotation marks round a cell that holds a comma."
        )
    columns: dict[str, Column] = {}
    for index in range(width):
        cells = [row.cells[index] if index < len(row.cells) else "" for row in table.rows]
        heading = headings[index] if index < len(headings) else headings[-1] if runs_on else ""
        if heading or any(cells):
            is_headed = bool(heading) and not _NO_HEADING.fullmatch(heading)
            is_labels = bool(headings) and not columns and (not is_headed or heading == "#")
            name = f"{heading} ({index + 1})" if heading in columns else heading
            column = Column(name or f"column {index + 1}", cells, is_headed, is_labels)
            columns[column.heading] = column
    first, *others = columns.values()
    first.is_index = bool(table.header and table.header.levels)
    # A lone column is no label of others. With no header, only their numbers show row labels.
    first.is_row_labels &= bool(others)
    if not headings and len(others) > 1 and first.counts_rows:
        first.is_row_labels = True
    if first.is_row_labels and first.counts_rows and not all(map(is_number, first.sample)):
        first.cells = [cell.removesuffix(":") for cell in first.cells]
    return columns
