"""Numbers with something round them: $1.20, 5 Mbps, 4.1 ± 1.2, 4.1 (1.2), 2 (10%), 3/8."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from bandits.errors import InputError, brief
from bandits.files import numerals, words
from bandits.files.numerals import Numeral, Percentage, is_number, read_numbers, readings
from bandits.files.options import IGNORE_UNITS, Guess, Options, Question
from bandits.files.progress import reported

Texts = Sequence[str]
Values = list[float]
Amounts = tuple[Values, str, list[int] | None]  # with their unit, and any trials that all give

_LONGEST = 80
_NUMBER = r"[-+−–]?(?:\d(?:[\d.,'’]| (?=\d{3}\b))*+|[.,]\d++)(?:[eE][-+]?\d++)?(?: ?[%％])?"
CURRENCY = r"(?:[A-Z]{0,2}[$¢-¥₠-₿＄￡￥฿]|(?:USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|SEK|Rs\.?|kr\.?))"
_UNIT = rf"{CURRENCY}|(?:[^\W\d_]|[°‰/])(?:[^\W\d_]|[/°·.$€£]| (?=[^\W\d_]+\b)|(?<=\w)\d$)*+"
_AMOUNT = re.compile(rf"([-−]?)(?:({CURRENCY}) ?)?({_NUMBER})(?: ?({_UNIT}))?")
_SPREAD = re.compile(rf" ?(?:±|\+/?[-−]|\\pm) ?(?:{CURRENCY} ?)?{_NUMBER}")
_POWER = re.compile(r"(?<=\d) ?[×x·] ?10(?:\^([-−]?\d+)|(⁻?[⁰¹²³⁴-⁹]+))")
_ASIDE = re.compile(r"(.+?) ?[(\[]([^()\[\]]*\d[^()\[\]]*)[)\]](.*)")
_FRACTION = re.compile(r"(-?\d[\d,]{0,14})(?: ?/ ?| of | out of )([1-9][\d,]{0,14})")
_PERCENT = re.compile(r"(?<!\d)%(?! ?(?:CI|IC|KI)\b)")  # in a heading, but not as in "95% CI"
_COUNT_AND_SHARE = re.compile(r"\b(?:n|no\.?|count) ?[(\[]%", re.IGNORECASE)  # "n (%)"
_ORDINALS = ("st", "nd", "rd", "th", "am", "pm")
_CENTS = ("¢", "c", "ct", "cent", "cents", "p")
_POWERS = {"n": -9, "µ": -6, "μ": -6, "u": -6, "m": -3, "c": -2, "k": 3, "K": 3, "M": 6, "G": 9}


class Amount(NamedTuple):
    number: str
    unit: str = ""
    successes: str = ""  # the 2 of "2 (10%)"
    trials: int = 0  # the 8 of "3/8"


def amount_in(text: str, heading: str = "") -> Amount | None:
    """The number that a cell stands for, if it is understood."""
    if is_number(text):
        return Amount(text)
    if len(text) > _LONGEST:
        return None
    text = text.strip("*†‡ ")  # Markdown's bold, and marks of significance
    text = text[1:-1] if re.fullmatch(r"\$.+\$", text) else text  # LaTeX
    text = _POWER.sub(lambda power: "e" + unicodedata.normalize("NFKC", power[1] or power[2]), text)
    text = text.replace("e−", "e-")
    if re.fullmatch(rf"\({CURRENCY}[\d.,]+\)", text):  # an accountant's negative
        text = f"-{text[1:-1]}"
    if aside := _ASIDE.fullmatch(text):
        main, inner = amount_in(aside[1] + aside[3]), aside[2].strip()
        if main and not main.trials and not main.unit:
            if _FRACTION.fullmatch(inner) and main.number.endswith("%"):
                return amount_in(inner)
            share = inner + "%" if _COUNT_AND_SHARE.search(heading) else inner
            share = share.replace("%%", "%")
            is_count = re.fullmatch(r"\d+|\d{1,3}(,\d{3})+", main.number)
            is_mean = not set(words.tokens(heading)).isdisjoint(words.MEANS)
            if is_count and share.endswith("%") and is_number(share) and not is_mean:
                return Amount(share, successes=main.number.replace(",", ""))
        return main
    if fraction := _FRACTION.fullmatch(text):
        above, below = (int(part.replace(",", "")) for part in fraction.groups())
        return Amount(Numeral(above / below), trials=below)
    if spread := _SPREAD.search(text):
        # 41 ± 2% is 41%, but 0.41 ± 2% is 0.41 give or take a fiftieth of it.
        main = amount_in(text[: spread.start()])
        shared = spread[0].endswith("%") and main and (value_in(main.number) or 0) > 1
        percent = "%" if shared and main and not main.unit else ""
        return amount_in(text[: spread.start()] + percent + text[spread.end() :])
    parts = _AMOUNT.fullmatch(text)
    if not parts or not is_number(number := parts[1] + parts[3]) or parts[4] in _ORDINALS:
        return None
    if parts[2] in ("$", "US$", "£", "¥") and re.fullmatch(r"-?[1-9]\d{0,2},\d{3}", number):
        number = number.replace(",", "")  # these signs go with a decimal point
    unit = " ".join(filter(None, (parts[2], parts[4])))
    return Amount(number, unicodedata.normalize("NFC", unit))


def is_money(heading: str, unit: str) -> bool:
    """Whether a column's heading, or the unit in its cells, shows money and no share of it."""
    found = set(words.tokens(heading))
    if re.search(r"[$¢-¥₠-₿＄￡￥฿]", heading + unit) or re.match(rf"{CURRENCY}(?!\w)", unit):
        return True
    is_share = "%" in heading or not found.isdisjoint(("rate", "ratio", "share", "pct", "percent"))
    return not is_share and not found.isdisjoint((*words.MONEY, *words.CURRENCIES))


@dataclass
class AmountReader:
    place: numerals.Locator
    options: Options
    notes: list[str]
    doubt_points: bool = False  # 1.234 may be over a thousand

    def read(self, texts: Sequence[str], what: str, heading: str) -> Amounts:
        """One column's numbers, in one unit."""
        distinct = () if numerals.are_simple(texts) else reported(dict.fromkeys(texts), 0)
        amounts = {text: amount_in(text, heading) or Amount(text) for text in distinct}
        # Equal texts may differ in type, which tells a workbook's numbers from its text.
        numbers = {text: amount.number for text, amount in amounts.items() if amount.number != text}
        bare = [numbers.get(text, text) for text in texts]
        values = read_numbers(bare, self.place, what, self.options.decimal, self.doubt_points)
        unit, trials = "", None
        if dressed := next(iter(numbers), ""):
            values, unit = self._in_one_unit(values, [amounts[text].unit for text in texts], texts)
            value = values[texts.index(dressed)]
            self.notes.append(Guess(f"Cells such as {brief(dressed)} were read as {value:.10g}."))
            if all(amount.trials for amount in amounts.values()):
                trials = [amounts[text].trials for text in texts]
        return self._as_shares(values, bare, what, heading), unit, trials

    def _in_one_unit(self, values: Values, units: Texts, texts: Texts) -> tuple[Values, str]:
        first: dict[str, int] = {}  # the first cell in each unit; 0 needs none
        for row, (unit, value) in enumerate(zip(units, values, strict=True)):
            if unit or value:
                first.setdefault(_singular(unit), row)
        found = [units[row] for row in first.values()]
        wholes = (u for u in found if u not in _CENTS and re.fullmatch(f"{CURRENCY}|", u))
        if not set(found).isdisjoint(_CENTS) and (whole := next(wholes, None)) is not None:
            values = list(map(_shifted, values, (-2 * (unit in _CENTS) for unit in units)))
            return self._in_one_unit(values, [whole if u in _CENTS else u for u in units], texts)
        if len(found) < 2:
            return values, "".join(found)
        powers, wanted = _powers(found), self.options.units
        if wanted == IGNORE_UNITS:
            self.notes.append(Guess(f"The units differ, and were ignored: {words.listing(found)}."))
            return values, ""
        choices = {u or "none": f"convert them to {u or 'plain numbers'}" for u in powers}
        if wanted not in choices:
            one, other, *_ = (brief(texts[row]) for row in first.values())
            cause = f"{self.place([*first.values()][1])} has {other}, in another unit than {one}."
            ignore = {IGNORE_UNITS: "take the numbers as they stand"}
            raise Question(cause, "units", choices | ignore)
        unit = "" if wanted == "none" else wanted
        self.notes.append(f"The numbers were converted to {unit or 'plain numbers'}.")
        shifts = {_singular(each): power - powers[unit] for each, power in powers.items()}
        return list(map(_shifted, values, (shifts.get(_singular(u), 0) for u in units))), unit

    def _as_shares(self, values: Values, texts: Texts, what: str, heading: str) -> Values:
        """A percentage is divided by 100 once, whether its cell or its heading has the sign."""
        headed = _PERCENT.search(heading) or {"percent", "pct"} & {*words.tokens(heading)}
        if not headed and not re.search("[%％]", "".join(texts)):
            return values
        marked = [t.endswith(("%", "％")) or (headed and isinstance(t, Percentage)) for t in texts]
        large = [row for row, value in enumerate(values) if not marked[row] and abs(value) > 1]
        if any(marked) and large:
            cell = f"{self.place(large[0])} has the {what} {brief(texts[large[0]])}"
            raise InputError(f"{cell} with no %, unlike others.")
        if any(marked) or not headed:
            return values
        outcome = "so they were divided by 100" if large else "but none is above 1: they were kept"
        self.notes.append(Guess(f"The {what}s are headed {brief(heading)}, {outcome}."))
        return [_shifted(value, -2) for value in values] if large else values


def _singular(unit: str) -> str:
    return unit.removesuffix("s") if len(unit) > 3 else unit


def _powers(units: list[str]) -> dict[str, int]:
    """Each unit's power of ten, if they differ only by a prefix, as kbps and Mbps do."""
    currency, _, shortest = min(units, key=len).rpartition(" ")
    for base in (shortest, shortest[1:]):
        rests = (unit.removeprefix(currency).strip().removesuffix(base) for unit in units)
        prefixes = [rest.strip().removeprefix(base).strip() for rest in rests]  # "$ k"
        # With no base, as in 2m beside 900, m may be millions or thousandths.
        known = {"": 0} | (_POWERS if base.isalpha() or "/" in base else {"k": 3, "K": 3, "M": 6})
        if all(base in unit for unit in units) and all(prefix in known for prefix in prefixes):
            return {unit: known[prefix] for unit, prefix in zip(units, prefixes, strict=True)}
    return {}


def _shifted(value: float, power: int) -> float:
    """Moving the exponent keeps 7% the very float that 0.07 is."""
    return float(Decimal(repr(value)).scaleb(power))


def value_in(text: str, heading: str = "") -> float | None:
    """A cell's likeliest value, for judging what a column is. It never becomes a mean."""
    amount = amount_in(text, heading)
    return next(iter(readings(amount.number).values())) if amount else None
