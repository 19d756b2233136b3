"""Numbers in the commands' arguments and JSON."""

import math
from argparse import ArgumentTypeError
from decimal import Decimal, InvalidOperation

from bandits.errors import brief


def whole(text: str) -> int:
    """A whole number, however it is written: 1000000, 1_000_000 or 1e6."""
    try:
        number = Decimal(text)
        if number.adjusted() < 30 and number == int(number):
            return int(number)
    except (InvalidOperation, ValueError, OverflowError):
        pass
    raise ArgumentTypeError(f"{brief(text)} is not a whole number such as 500 or 1e6")


def finite(number: float | None) -> float | None:
    """JSON has neither ∞ nor NaN."""
    return number if number is not None and math.isfinite(number) else None
