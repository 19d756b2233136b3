"""How long a batch will take, from a model: it runs nothing and answers at once."""

import math

import numpy as np

from bandits.algorithms import algorithm_named
from bandits.arrays import Floats
from bandits.cores import cores
from bandits.engine.fast.runner import has_shortcuts
from bandits.problem import Problem

# Nanoseconds for a step that is worked out, and more for each candidate's score. They were fitted
# to paths, grids and complete graphs, and four guesses in five were right within a factor of two.
_NANOSECONDS = {
    "imed-ub": (150, 6),
    "osub": (100, 180),
    "uts": (40, 40),
    "ossb": (250, 10),
    "imed": (200, 5),
    "kl-ucb": (200, 150),
    "ts": (80, 40),
    "dmed": (300, 4),
    "greedy": (15, 0),
    "eps-greedy": (25, 0),
    "etc": (15, 0),
    "ucb": (20, 6),
}
_OF_ANY_OTHER = (50, 40)
_WITHOUT_SHORTCUTS, _OF_A_WINDOW = 70, 25
_OF_A_CLASS = (3000, 500)


def rivals_of_the_best(problem: Problem, algorithm: object, horizon: int) -> tuple[Floats, Floats]:
    """The KL of each arm that is weighed against the best, and about how often it is pulled."""
    best = problem.best_arm
    if algorithm_named(algorithm).uses_graph:
        divergences = problem.divergences[list(problem.neighbours[best])]
    else:
        divergences = np.delete(problem.divergences, best)
    divergences = np.clip(divergences, 1e-30, 1e30)
    return divergences, np.log1p(horizon * divergences) / divergences


def expected_seconds(
    problem: Problem,
    algorithm: object = "imed-ub",
    horizon: int = 10_000,
    runs: int = 500,
    workers: int | None = None,
) -> float:
    """About how long `simulate` takes, compilation aside."""
    definition, best = algorithm_named(algorithm), problem.best_arm
    _, rivals = rivals_of_the_best(problem, algorithm, horizon)
    steps = float(horizon)
    step, score = _NANOSECONDS.get(definition.name, _OF_ANY_OTHER)
    if has_shortcuts(definition, problem):  # then only the steps near a rival's pulls cost much
        steps = min(steps, len(problem.names) + rivals.sum())
    elif has_shortcuts(definition.base):  # their figures include the search for a shortcut
        step = _WITHOUT_SHORTCUTS
    if definition.is_policy:
        step, score = _OF_A_CLASS
    step += _OF_A_WINDOW if definition.window else 0
    draw, weight = problem.law.costs(float(problem.means[best]))
    nanoseconds = horizon * draw + steps * (step + weight * score * (len(rivals) + 1))
    rounds = math.ceil(runs / min(workers or cores(), cores()))
    return float(rounds * nanoseconds * 1e-9)
