"""The arrays that runs are played into."""

from typing import NamedTuple

import numpy as np

from bandits.algorithms.state import NO_ARM
from bandits.arrays import Floats, Ints
from bandits.processes import Progress

__all__ = ["Decisions", "Progress", "Results", "new_decisions", "new_results"]


class Results(NamedTuple):
    """One row a run: regret and the best arm's pulls at each time, and all pulls at the last.

    The last two fields have no columns unless they are needed.
    """

    times: Ints
    regret: Floats
    best_pulls: Ints
    pulls: Ints
    remembered: Ints  # under a window
    best_means: Floats  # in a user's environment; see `Batch.best_means`


def new_results(
    times: Ints, runs: int, arms: int, has_window: bool = False, has_environment: bool = False
) -> Results:
    return Results(
        times.astype(np.int64),
        regret=np.empty((runs, len(times))),
        best_pulls=np.empty((runs, len(times)), np.int64),
        pulls=np.zeros((runs, arms), np.int64),
        remembered=np.empty((runs, arms if has_window else 0), np.int64),
        best_means=np.empty((runs, len(times) if has_environment else 0)),
    )


class Decisions(NamedTuple):
    """What each step chose, and why. With empty arrays, nothing is recorded."""

    arms: Ints
    leaders: Ints
    rules: Ints


def new_decisions(steps: int) -> Decisions:
    return Decisions(
        np.zeros(steps, np.int32), np.full(steps, NO_ARM, np.int32), np.zeros(steps, np.int8)
    )
