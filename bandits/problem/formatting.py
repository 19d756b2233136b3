"""How numbers are written, on every page and in the terminal.

player/shared/format.js does the same in the browser, and one table of cases tests both.
"""

import math
import re
import unicodedata

# A number outside these takes a power of ten, if that is shorter.
_SMALL, _LARGE = 1e-4, 1e7
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def constant_text(value: float, digits: int = 4) -> str:
    """To so many digits, without trailing zeros: 14.28, 1,529, 4.2×10⁷, ∞."""
    if not math.isfinite(value):
        return "–" if math.isnan(value) else "∞" if value > 0 else "−∞"
    front, exponent = f"{value:.{digits - 1}e}".split("e")
    size = abs(float(f"{front}e{exponent}"))
    text = f"{value:z,.0f}" if size >= 10 ** (digits - 1) else f"{value:z,.{digits}g}"
    power = f"{float(front):.15g}×10{str(int(exponent)).translate(_RAISED)}"
    if 0 < size < _SMALL or (size >= _LARGE and len(power) < len(text)):
        text = power
    return text.replace("-", "−")


def amount(value: float, *, signed: bool = False) -> str:
    """A measured number, with the decimals that suit its size: 0.0123, 4.50, 61.3, 12,345."""
    size = abs(value)
    if 1 <= size < 1000:
        text = f"{value:.{2 if size < 10 else 1}f}".replace("-", "−")
    else:
        text = constant_text(value, 3 if size < 1 else 4)
    return "+" + text if signed and value > 0 else text


def with_margin(
    value: float, margin: float, *, signed: bool = False, like: float | None = None
) -> tuple[str, str]:
    """A number, and "± margin" (nothing if it is NaN), to the places that `like` would get.

    A column of a table passes one `like`, and so lines up.
    """
    size = abs(value if like is None else like)
    if not (_SMALL <= size < _LARGE and abs(value) < _LARGE):
        return amount(value, signed=signed), f"± {amount(margin)}" if margin >= 0 else ""
    places = max(2 - math.floor(math.log10(size)), 0 if size >= 1000 else 1)
    text = format(value, f"{'+' * signed}z,.{places}f").replace("-", "−")
    return text, f"± {margin:,.{places}f}" if margin >= 0 else ""


def percent(share: float) -> str:
    """With more digits near all and near nothing, where they matter."""
    nearest = min(abs(share), abs(1 - share))
    if 0 < share < 1e-5:
        return "under 0.001%"
    return f"{share:,.{0 if nearest == 0 or nearest >= 0.05 else 1 if nearest >= 0.001 else 3}%}"


def amount_text(value: float, unit: str = "", digits: int = 4) -> str:
    """A payoff, a mean or a regret: €6, €3.60, 11.7 Mbit/s."""
    text = constant_text(value, digits)
    if is_currency(unit) and re.search(r"\.\d$", text):
        text = f"{value:,.2f}".replace("-", "−")
    return with_unit(text, unit)


def with_unit(number: str, unit: str) -> str:
    """A currency sign goes before a number that is already written, and any other unit after."""
    if not is_currency(unit):
        return f"{number} {unit}" if unit else number
    digits = number.lstrip("+-−")
    return number.removesuffix(digits) + unit + digits


def is_currency(unit: str) -> bool:
    """Whether the unit is a sign such as €, $ or R$."""
    return 0 < len(unit) <= 3 and unicodedata.category(unit[-1]) == "Sc"
