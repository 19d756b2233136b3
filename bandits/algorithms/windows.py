"""Give an algorithm a sliding window. forgetting.py does the work, and no algorithm knows of it."""

from dataclasses import replace

from bandits.algorithms import algorithm_named
from bandits.algorithms.definition import Algorithm
from bandits.algorithms.etc import ETC
from bandits.errors import InputError, whole_number

MAX_WINDOW = 10**10
MAX_ACTING_WINDOW = 20_000_000  # one that is shorter than its run takes 20 bytes a pull


def windowed(algorithm: object, window: int) -> Algorithm:
    """One of our algorithms, or a formula, that learns from only the last `window` pulls.

    An arm with no pull among them keeps its latest reward alone. The clocks t and ℓ run on. This is
    an extension of the paper, and no bound is claimed for it.
    """
    definition = algorithm_named(algorithm)
    if refusal := window_refusal(definition):
        raise InputError(refusal)
    return replace(definition, window=whole_number("The window", window, 1, MAX_WINDOW))


def window_refusal(algorithm: Algorithm) -> str:
    """Why the algorithm takes no window, or "" if it does."""
    if algorithm.is_policy:
        return f"{algorithm.label} takes no window, because a class keeps its own counts."
    if algorithm.step is ETC.step:
        return f"{algorithm.label} takes no window, because it would never commit."
    return ""


def acting_window(algorithm: Algorithm, horizon: int) -> int | None:
    """The algorithm's window, if it forgets anything in a run of this length."""
    if algorithm.window is None or algorithm.window >= horizon:
        return None
    if algorithm.window > MAX_ACTING_WINDOW:
        raise InputError(
            f"A window of {algorithm.window:,} pulls would take too much memory. One that is "
            f"shorter than the horizon can be at most {MAX_ACTING_WINDOW:,}."
        )
    return algorithm.window
