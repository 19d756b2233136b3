"""The arrays that runs are played into."""

from typing import NamedTuple

import numpy as np

from bandits.algorithms.state import NO_ARM
from bandits.arrays import Floats, Ints
from bandits.processes import Progress

__all__ = ["Decisions", "Progress", "Results", "new_decisions", "new_results"]


class Results(NamedTuple):
    """One row a run: regret and the best arm's pulls at each time, and all pulls at the last."""

    times: Ints
    regret: Floats
    best_pulls: Ints
    pulls: Ints


def new_results(times: Ints, runs: int, arms: int) -> Results:
    shape = runs, len(times)
    pulls = np.empty((runs, arms), np.int64)
    return Results(times.astype(np.int64), np.empty(shape), np.empty(shape, np.int64), pulls)


class Decisions(NamedTuple):
    """What each step chose, and why. With empty arrays, nothing is recorded."""

    arms: Ints
    leaders: Ints
    rules: Ints


def new_decisions(steps: int) -> Decisions:
    return Decisions(
        np.zeros(steps, np.int32), np.full(steps, NO_ARM, np.int32), np.zeros(steps, np.int8)
    )
