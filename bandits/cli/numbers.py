"""Numbers for the commands' JSON."""

import math


def finite(number: float | None) -> float | None:
    """JSON has neither ∞ nor NaN."""
    return number if number is not None and math.isfinite(number) else None
