"""Arms that pay a known amount with an unknown chance: their checks, and their means."""

from typing import Any

import numpy as np

from bandits.arrays import Floats, frozen
from bandits.errors import InputError, brief, finite_number
from bandits.families import BERNOULLI, LARGEST, SMALLEST, Family
from bandits.problem.checks import checked_text, listed

MAX_UNIT_LENGTH = 20


def checked_payoff_arms(
    payoffs: Any, field: str, values: list[Any], names: tuple[str, ...], law: Family
) -> tuple[Floats, Floats, Floats]:
    """Payoffs, chances and means. `field` says whether `values` are "chances" or "means"."""
    if law.code != BERNOULLI:
        raise InputError(f"An arm with a payoff pays it or nothing, so it cannot be {law.label}.")
    given = listed("payoffs", payoffs)
    if len(given) != len(values):
        raise InputError(f"There are {len(given):,} payoffs but {len(values):,} {field}.")
    amounts = list(map(checked_payoff, names, given))
    if field == "means":
        values = list(map(_chance_for, names, amounts, values))
    chances = np.array(list(map(checked_chance, names, values)))
    return frozen(np.array(amounts)), frozen(chances), frozen(means_of(np.array(amounts), chances))


def checked_payoff(name: str, value: object) -> float:
    payoff = finite_number(f"The payoff of arm {brief(name)}", value)
    if not SMALLEST <= payoff <= LARGEST:
        raise InputError(
            f"Arm {brief(name)} has payoff {payoff:.10g}, "
            "but payoffs are above 0 (1e-100 to 1e100)."
        )
    return payoff


def checked_chance(name: str, value: object) -> float:
    chance = finite_number(f"The chance of arm {brief(name)}", value)
    if not 0 <= chance <= 1:
        raise InputError(
            f"Arm {brief(name)} has chance {chance:.10g}, but chances are from 0 to 1."
        )
    return chance + 0.0


def checked_unit(unit: object, has_payoffs: bool) -> str:
    text = checked_text(unit or "", "unit")
    if text and not has_payoffs:
        raise InputError("Only a problem with payoffs has a unit.")
    if len(text) > MAX_UNIT_LENGTH:
        raise InputError(f"The unit {brief(text)} is over {MAX_UNIT_LENGTH} characters long.")
    return text


def means_of(payoffs: Floats, chances: Floats) -> Floats:
    """Payoff × chance, rid of the rounding error that hides the tie of 4 × 0.6 and 6 × 0.4."""
    if (payoffs == 1).all():
        return chances.copy()
    return np.minimum([_rounded(mean) for mean in (payoffs * chances).tolist()], payoffs)


def _chance_for(name: str, payoff: float, value: object) -> float:
    mean = finite_number(f"The mean of arm {brief(name)}", value)
    if not 0 <= mean <= payoff:
        raise InputError(
            f"Arm {brief(name)} has mean {mean:.10g}, "
            f"but its mean is from 0 to its payoff, {payoff:.10g}."
        )
    short = _rounded(mean / payoff)  # 3.6 / 6 is 0.6, and nothing longer
    return short if payoff != 1 and _rounded(short * payoff) == mean else mean / payoff


def _rounded(value: float) -> float:
    return float(f"{value:.15g}")
