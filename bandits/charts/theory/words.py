"""Numbers and names as the Theory page writes them, in its figures and its text alike."""

import re

from bandits.charts import text

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def amount(value: float) -> str:
    return _with_power(text.amount(value))


def price(value: float) -> str:
    """A constant or a share of one, to the side bar's four digits."""
    return _with_power(f"{value:.4g}") if 0 < value < 1000 else amount(value)


def percent(share: float) -> str:
    """With more digits near all and near nothing, where they matter."""
    nearest = min(abs(share), abs(1 - share))
    if 0 < share < 1e-5:
        return "under 0.001%"
    return f"{share:,.{0 if nearest == 0 or nearest >= 0.05 else 1 if nearest >= 0.001 else 3}%}"


def _with_power(number: str) -> str:
    """4e+10 as 4×10¹⁰."""
    return re.sub(r"e(.+)", lambda power: "×10" + str(int(power[1])).translate(_RAISED), number)
