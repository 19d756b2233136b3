"""Arms that are named after their payoffs, as "€6" is. assets/text.js follows a typed payoff."""

import math
import re
from collections.abc import Sequence

from bandits.problem.formatting import is_currency, with_unit

_AMOUNT = re.compile(r"(?P<before>\D*?)(?P<number>[\d,]*\.?\d+)(?P<after>.*?)(?P<count> \(\d+\))?")


def in_unit(names: Sequence[str], payoffs: Sequence[float], old: str, new: str) -> tuple[str, ...]:
    """The names after a change of unit. One that another arm already has is left as it was."""
    amounts = [_AMOUNT.fullmatch(name) for name in names]
    # A bare number may be the arm's place, and equal its payoff by chance.
    are_payoffs = [
        amount is not None and math.isclose(_value(amount), payoff, rel_tol=1e-3)
        for amount, payoff in zip(amounts, payoffs, strict=True)
    ]
    are_meant = bool(old) or 2 * sum(are_payoffs) > len(names)
    renamed, taken = list(names), set(names)
    for arm, amount in enumerate(amounts):
        if amount and _unit(amount) == old and are_meant and (old or are_payoffs[arm]):
            name = with_unit(amount["number"], new) + (amount["count"] or "")
            renamed[arm] = names[arm] if name in taken else name
            taken.add(name)
    return tuple(renamed)


def prices_in(names: Sequence[str]) -> tuple[tuple[float, ...], str] | None:
    """The payoffs and their unit, if every name is a price in one currency."""
    amounts = [amount for name in names if (amount := _AMOUNT.fullmatch(name)) and _value(amount)]
    units = set(map(_unit, amounts))
    if len(amounts) == len(names) and len(units) == 1 and is_currency(unit := units.pop()):
        return tuple(map(_value, amounts)), unit
    return None


def _value(amount: re.Match[str]) -> float:
    return float(amount["number"].replace(",", ""))


def _unit(amount: re.Match[str]) -> str:
    return (amount["before"] + amount["after"]).strip()
