"""Numbers as people write them: 0.3, 0,3, 30 %, 1 234,5, −2e-3."""

import math
import re
import unicodedata
from collections.abc import Callable, Sequence

from bandits.errors import InputError, brief
from bandits.files.options import Question
from bandits.files.progress import reported


class Numeral(str):
    """The text of a value that its file stored as a number, so that no locale bears on it."""


class Percentage(Numeral):
    """A number that its workbook shows as a percentage: 0.3 for 30%."""


Locator = Callable[[int], str]  # gives the start of a message about a cell
UNCALCULATED = "#UNCALCULATED!"  # the text of a formula that has no stored value
_LONGEST = 400
SIMPLE = re.compile(r"-?\d{1,20}(?:\.\d{1,30})?(?:e[-+]?\d\d?)?", re.ASCII)
# Its mark cannot be one between thousands.
_DECIMAL = re.compile(r"-?\d{1,20}([.,])(?:\d\d?|\d{4,30})", re.ASCII)
_GROUPED = {
    "point": re.compile(r"[1-9]\d{0,2}(?:[, '’]\d{3})+(?:\.\d*)?"),
    "comma": re.compile(r"[1-9]\d{0,2}(?:[. '’]\d{3})+(?:,\d*)?"),
}
_PLAIN = {"point": re.compile(r"\d+\.?\d*|\.\d+"), "comma": re.compile(r"\d+,?\d*|,\d+")}
_PARTS = re.compile(r"([-+]?)([\d.,][\d.,'’ ]*?)(?:[eE]([-+]?\d{1,4}))? ?(%?)", re.ASCII)
_STAND_IN = re.compile(
    r"[-+−]?(nan|inf|infinity|∞)|n/?a|null|none|[-–—?]|#[\w/]+[!?]|#n/a|##+|[-+]?\d*[.,]\d\S{0,9}",
    re.IGNORECASE,
)


def readings(text: str) -> dict[str, float]:
    """The text's value under each decimal mark that gives it one."""
    if isinstance(text, Numeral):
        return dict.fromkeys(_PLAIN, float(text))
    if plain := _DECIMAL.fullmatch(text):
        return {"comma" if plain[1] == "," else "point": float(text.replace(",", "."))}
    if len(text) > _LONGEST:
        return {}
    if not text.isascii():
        if any(unicodedata.category(character) == "No" for character in text):
            return {}  # 10² is not 102
        text = unicodedata.normalize("NFKC", text).replace("−", "-").replace("–", "-")
    parts = _PARTS.fullmatch(text.strip().removeprefix("'"))
    if not parts:
        return {}
    sign, digits, exponent, percent = parts.groups()
    # Moving the exponent keeps 7% the very float that 0.07 is.
    power = int(exponent or 0) - 2 * len(percent)
    found = {}
    for decimal, mark in (("point", "."), ("comma", ",")):
        if _PLAIN[decimal].fullmatch(digits) or _GROUPED[decimal].fullmatch(digits):
            whole, _, fraction = digits.partition(mark)
            whole = "".join(filter(str.isdigit, whole))
            found[decimal] = float(f"{sign}{whole}.{fraction}e{power}")
    return found


def is_number(text: str) -> bool:
    return bool(SIMPLE.fullmatch(text) or readings(text))


def are_simple(texts: Sequence[str]) -> bool:
    """Whether all are numbers as a program writes them."""
    return all(map(SIMPLE.fullmatch, texts))


def is_whole(text: str) -> bool:
    return text.removeprefix("-").isdecimal()


def is_fractional(text: str) -> bool:
    return is_number(text) and not is_whole(text.strip())


def is_meant_as_number(text: str) -> bool:
    """Whether it is a number, or what stands in for a missing, broken or mistyped one."""
    return is_number(text) or bool(_STAND_IN.fullmatch(text))


def check_calculated(cells: Sequence[str], place: Locator) -> None:
    if UNCALCULATED in cells:
        cause = f"{place(cells.index(UNCALCULATED))} has a formula that was never calculated."
        raise InputError(f"{cause} Open the workbook in a spreadsheet and save it.")


def read_numbers(
    texts: Sequence[str], place: Locator, what: str, decimal: str | None, doubt: bool = False
) -> list[float]:
    """One column's numbers. Where 1,234 could be either, the others show the decimal mark.

    A lone 1.234 has a decimal point, unless there is cause to `doubt` it.
    """
    if decimal != "comma" and not doubt and are_simple(texts):
        return list(map(float, texts))  # a long log is mostly read here
    found = [readings(text) for text in reported(texts, 0)]
    shown = {next(iter(values)) for values in found if len(values) == 1}
    numbers = []
    for row, (text, values) in enumerate(zip(texts, found, strict=True)):
        if not text:
            raise InputError(f"{place(row)} has no {what}.")
        if decimal:
            number = values.get(decimal)
        elif isinstance(text, Numeral) or len(set(values.values())) < 2:  # NaN is unequal to itself
            number = next(iter(values.values()), None)
        elif len(shown) == 1:
            number = values[next(iter(shown))]
        elif "." in text and not shown and not doubt:
            number = values["point"]
        else:
            cause = f"{place(row)} has the {what} {brief(text)}, which can be read in two ways."
            raise Question(cause, "decimal", {m: f"it is {v:.12g}" for m, v in values.items()})
        if number is None or not math.isfinite(number):
            mark = f" with a decimal {decimal}" if values and number is None else ""
            cell = f"{place(row)} has the {what} {brief(text)}"
            raise InputError(f"{cell}, which is not a finite number{mark}.")
        numbers.append(number)
    return numbers
