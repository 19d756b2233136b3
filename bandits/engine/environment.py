"""The side of a run that the algorithm cannot see: true means, and each arm's stream of rewards.

The n-th reward of an arm depends on (seed, run, arm, n) and on that arm's law alone. So two
algorithms, or two positions of a slider, meet the same luck.
"""

from collections.abc import Callable
from typing import NamedTuple, TypeVar
from weakref import WeakKeyDictionary

import numpy as np

from bandits.algorithms.state import State
from bandits.arrays import Floats, Ints
from bandits.families import fill_rewards, reward
from bandits.jit import Kernel, jitable
from bandits.problem import Problem
from bandits.rng import ROOT, branch, uniform

Value = TypeVar("Value")

MAX_SEED = 2**63 - 1

_REWARDS, _ALGORITHM = range(2)
_BLOCK = 128


class Environment(NamedTuple):
    family: int
    variance: float
    means: Floats
    gaps: Floats
    landmarks: Floats
    keys: np.ndarray  # of each arm's stream
    ahead: Floats  # a block of one arm's rewards, drawn before they are needed; see `draw_ahead`
    ahead_of: Ints  # that arm, and its pulls before the block
    scratch: Ints


def once_a_problem(function: Callable[[Problem], Value]) -> Callable[[Problem], Value]:
    """Keep the function's value for as long as its problem lives, since a batch asks many times."""
    values: WeakKeyDictionary[Problem, Value] = WeakKeyDictionary()

    def remembered(problem: Problem) -> Value:
        value = values.get(problem)
        return values.setdefault(problem, function(problem)) if value is None else value

    return remembered


@once_a_problem
def _landmarks(problem: Problem) -> Floats:
    return problem.law.landmarks(problem.means)


def new_environment(problem: Problem) -> Environment:
    """The problem as the loop sees it, with its means measured from the family's origin."""
    law = problem.law
    return Environment(
        law.code,
        problem.variance or 1.0,
        problem.means - law.origin(problem.means),
        problem.gaps.copy(),
        _landmarks(problem),
        np.zeros(len(problem.means), np.uint64),
        np.zeros(_BLOCK),
        np.zeros(2, np.int64),
        np.zeros(_BLOCK, np.int64),
    )


@jitable
def seed_streams(environment: Environment, state: State, seed: int, run: int) -> None:
    """Give each arm, and the algorithm, its streams for one run."""
    environment.ahead_of[0] = -1
    key = branch(branch(ROOT, seed), run)
    for arm in range(len(environment.keys)):
        environment.keys[arm] = branch(branch(key, _REWARDS), arm)
    for purpose in range(len(state.luck)):
        state.luck[purpose] = branch(branch(key, _ALGORITHM), purpose)


@jitable
def draw(environment: Environment, arm: int, n: int) -> float:
    """The reward of an arm that has been pulled n times before."""
    u = uniform(environment.keys[arm], n)
    return reward(
        environment.family,
        environment.variance,
        environment.means[arm],
        environment.landmarks[arm],
        u,
    )


@jitable
def draw_ahead(environment: Environment, arm: int, n: int) -> int:
    """Where `world.ahead` holds the same reward, with the arm's next ones after it."""
    if environment.ahead_of[0] != arm or not 0 <= n - environment.ahead_of[1] < _BLOCK:
        environment.ahead_of[0], environment.ahead_of[1] = arm, n
        mean, landmarks, key = (
            environment.means[arm],
            environment.landmarks[arm],
            environment.keys[arm],
        )
        fill_rewards(
            environment.family,
            environment.variance,
            mean,
            landmarks,
            key,
            n,
            environment.ahead,
            environment.scratch,
        )
    return n - environment.ahead_of[1]


def _draw_all(
    environment: Environment, counts: Ints, rewards: Floats, sums: Floats, scratch: Ints
) -> None:
    """Write each arm's first rewards, and their running sums, one arm after another."""
    start = 0
    for arm in range(len(counts)):
        mean, landmarks, key = (
            environment.means[arm],
            environment.landmarks[arm],
            environment.keys[arm],
        )
        for n in range(0, counts[arm], len(scratch)):
            block = rewards[start + n : start + min(n + len(scratch), counts[arm])]
            fill_rewards(
                environment.family, environment.variance, mean, landmarks, key, n, block, scratch
            )
        total = 0.0
        for place in range(start, start + counts[arm]):
            total += rewards[place]
            sums[place] = total
        start += counts[arm]


draw_all = Kernel(_draw_all, "draw_all")
