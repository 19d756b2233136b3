"""How long a leaping run will take, from a model: it runs nothing and answers at once."""

import numpy as np

from bandits.engine.cost import rivals_of_the_best
from bandits.problem import Problem

_NANOSECONDS_A_PULL = 50.0
_NANOSECONDS_AN_APPROACH = 50_000.0  # the ever shorter leaps before a rival is pulled again
_NANOSECONDS_A_RIVAL = 10.0  # more for each approach, to look at one rival's margins


def expected_seconds_a_run(problem: Problem, algorithm: object, horizon: int) -> float:
    """About how long a typical run takes on one core, compilation aside.

    The cost follows the pulls of the best arm's rivals, which are drawn one by one. A rival that
    ties with it, or nearly, takes a share of the horizon, and then leaping gains nothing.
    """
    divergences, pulls = rivals_of_the_best(problem, algorithm, horizon)
    pulls *= min(1.0, horizon / max(pulls.sum(), 1.0))
    # A rival is pulled in bursts, which are longer the less each pull tells.
    approaches = pulls @ np.minimum(0.7 * np.sqrt(divergences), 1.0)
    approach = _NANOSECONDS_AN_APPROACH / (1 + len(pulls) / 40) + _NANOSECONDS_A_RIVAL * len(pulls)
    return 3e-4 + 1e-9 * float(pulls.sum() * _NANOSECONDS_A_PULL + approaches * approach)
