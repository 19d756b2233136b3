"""The error that bad input raises, and the checks that many entry points share."""

import inspect
import math
import re
import warnings
from numbers import Real

# A terminal would obey some of these, and half a surrogate pair cannot be sent to a page.
_UNSHOWABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff]")


class InputError(ValueError):
    """Bad input. The message names the arm, field or line, and is fit to show to the user."""


class InputWarning(UserWarning):
    """Input that was read, with a guess or an omission that could change a number."""


def warn(message: str) -> None:
    """Issue an `InputWarning` at the line that called into the package."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] == "bandits":
        frame, level = frame.f_back, level + 1
    warnings.warn(message, InputWarning, stacklevel=level)


def showable(text: str) -> str:
    """Text with its control characters spelt out, as in `\\x1b`."""
    return _UNSHOWABLE.sub(lambda found: ascii(found[0])[1:-1], text)


def counted(count: int, thing: str) -> str:
    return f"{count:,} {thing}{'' if count == 1 else 's'}"


def brief(value: object, limit: int = 40) -> str:
    """Quote a value for a message, cut short so that a huge one cannot flood the page."""
    try:
        text = str(value)
    except (ValueError, RecursionError):  # an integer of thousands of digits, or deep nesting
        text = type(value).__name__
    return f"“{showable(text if len(text) <= limit else text[: limit - 1] + '…')}”"


def finite_number(field: str, value: object) -> float:
    """Return `value` as a float, or say why `field` cannot take it."""
    if isinstance(value, Real) and not isinstance(value, bool):
        try:
            if math.isfinite(value):
                return float(value)
        except OverflowError:
            pass
    raise InputError(f"{field} must be a finite number, not {brief(value)}.")


def whole_number(field: str, value: object, low: int, high: int) -> int:
    """Return `value` as an int from `low` to `high`. A float such as 1e6 is welcome."""
    if isinstance(value, Real) and not isinstance(value, bool):
        number: float = value  # type: ignore[assignment]
        if low <= number <= high and number == int(number):
            return int(number)
    raise InputError(
        f"{field} must be a whole number from {low:,} to {high:,}, not {brief(value)}."
    )
