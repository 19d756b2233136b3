"""The options of a reading, and how it asks when a file leaves something open."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Any

from bandits.errors import InputError, brief, whole_number

FORMATS: tuple[str, ...] = ("list", "table", "edges", "adjacency", "matrix")
FORMATS += ("json", "graphml", "gexf", "gml", "xlsx")
DELIMITERS = {"tab": "\t", "semicolon": ";", "comma": ",", "bar": "|", "space": " "}
DECIMALS = ("point", "comma")
ORDERS = ("rows", "names", "payoffs", "means")
NO_COLUMN = "none"  # a value of the options `names`, `weights` and `payoffs`
IGNORE_UNITS = "ignore"  # a value of the option `units`
EVERY_COLUMN = "every column"  # a value of the option `means`
PAYOFFS = "payoffs"  # a value of the option `family`, and the family that a CSV file names

Spelling = Callable[[str, Any], str]

_ALLOWED = {"format": FORMATS, "delimiter": tuple(DELIMITERS), "decimal": DECIMALS}
_ALLOWED |= {"totals": ("drop", "keep", "first", "last"), "order": ORDERS, "case": ("join", "keep")}


@dataclass(frozen=True)
class Options:
    """None leaves each to the file. `bandits.files.load` says what they mean."""

    family: str | None = None
    variance: float | None = None
    means: str | None = None
    names: str | None = None
    neighbours: str | None = None
    peak: str | None = None
    format: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    header: int | None = None
    sheet: str | None = None
    units: str | None = None
    totals: str | None = None
    weights: str | None = None
    payoffs: str | None = None
    order: str | None = None
    case: str | None = None

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> "Options":
        known = [field.name for field in fields(cls)]
        checked: dict[str, Any] = {}
        for name, value in given.items():
            if name not in known:
                raise InputError(f"Unknown option {brief(name)}. Choose from {', '.join(known)}.")
            if value is None or name == "variance":
                checked[name] = value
            elif name == "header":
                checked[name] = whole_number("The header's row", value, 0, 1_000_000)
            elif name in _ALLOWED and value not in _ALLOWED[name]:
                choices = ", ".join(_ALLOWED[name])
                raise InputError(f"Unknown {name} {brief(value)}. Choose from {choices}.")
            else:
                checked[name] = str(value)
        return cls(**checked)


class Guess(str):
    """A note of something assumed or dropped that could change a mean."""


class Question(InputError):
    """The file can be read in more than one way, and an option settles which.

    `choices` maps each value of the option to what it would mean.
    """

    def __init__(self, cause: str, option: str, choices: Mapping[Any, str]) -> None:
        super().__init__(cause, option, choices)
        self.cause, self.option, self.choices = cause, option, dict(choices)

    def __str__(self) -> str:
        return self.worded("{}={!r}".format)

    def worded(self, spell: Spelling, verb: str = "Give") -> str:
        """The cause and its remedies, with `spell` to write an option and its value."""
        return f"{self.cause} {verb} {' or '.join(self._remedies(spell))}."

    def _remedies(self, spell: Spelling, most: int = 8) -> list[str]:
        remedies = [
            spell(self.option, value) + ("" if meaning == value else f" ({meaning})")
            for value, meaning in self.choices.items()
        ]
        rest = [f"one of {len(remedies) - most} more"] if len(remedies) > most else []
        return remedies[:most] + rest


class Doubt(Guess):
    """A question that was not put, since one answer is likeliest. Its choices are the others."""

    VERB = "If that is wrong, give"
    question: Question

    @classmethod
    def of(cls, cause: str, option: str, choices: Mapping[Any, str]) -> "Doubt":
        question = Question(cause, option, choices)
        doubt = cls(question.worded("{}={!r}".format, cls.VERB))
        doubt.question = question
        return doubt


class NoMeans(Question):
    """The means may come from a numeric attribute, or be made round a peak among `arms`."""

    def __init__(self, cause: str, attributes: Sequence[str], arms: Sequence[str]) -> None:
        super().__init__(cause, "means", {name: name for name in attributes})
        self.args = (cause, attributes, arms)
        self.arms = tuple(arms)

    def _remedies(self, spell: Spelling, most: int = 8) -> list[str]:
        peak = spell("peak", self.arms[0])
        return [*super()._remedies(spell, most), f"{peak} (or any arm) for unimodal means round it"]
