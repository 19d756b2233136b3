"""How long a batch will take, from a model: it runs nothing and answers at once."""

import math
import os

import numpy as np

from bandits.algorithms import algorithm_named
from bandits.problem import Problem

_NANOSECONDS_A_SCORE = 40.0


def cores() -> int:
    """The number of cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def expected_seconds(
    problem: Problem,
    algorithm: str = "imed-ub",
    horizon: int = 10_000,
    runs: int = 500,
    workers: int | None = None,
) -> float:
    """About how long `simulate` takes, compilation aside."""
    if algorithm_named(algorithm).uses_graph:
        width = len(problem.neighbours[problem.best_arm]) + 1
    else:
        width = len(problem.names)
    rounds = math.ceil(runs / min(workers or cores(), cores()))
    return float(np.float64(rounds) * horizon * width * _NANOSECONDS_A_SCORE * 1e-9)
