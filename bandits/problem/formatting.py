"""How c(ν) and amounts with a unit are written, on every page and in the terminal."""

import math
import re
import unicodedata

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def constant_text(value: float, digits: int = 4) -> str:
    """c(ν), or one arm's share of it: 14.28, 1,529, 4.2×10⁷, ∞."""
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    rounded = float(f"{value:.{digits}g}")
    is_whole = 10 ** (digits - 1) <= abs(rounded) < 1e7
    return with_power(f"{value:,.0f}" if is_whole else f"{value:z,.{digits}g}").replace("-", "−")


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


def with_power(number: str) -> str:
    """4e+10 as 4×10¹⁰."""
    return re.sub(r"e(.+)", lambda power: "×10" + str(int(power[1])).translate(_RAISED), number)
