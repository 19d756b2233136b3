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
from bandits.luck import ROOT, branch, uniform
from bandits.problem import Problem

Value = TypeVar("Value")

MAX_SEED = 2**63 - 1

_REWARDS, _ALGORITHM = range(2)
_BLOCK = 128


class World(NamedTuple):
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


def new_world(problem: Problem) -> World:
    """The problem as the loop sees it, with its means measured from the family's origin."""
    law = problem.law
    return World(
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
def deal_luck(world: World, state: State, seed: int, run: int) -> None:
    """Give each arm, and the algorithm, its streams for one run."""
    world.ahead_of[0] = -1
    key = branch(branch(ROOT, seed), run)
    for arm in range(len(world.keys)):
        world.keys[arm] = branch(branch(key, _REWARDS), arm)
    for purpose in range(len(state.luck)):
        state.luck[purpose] = branch(branch(key, _ALGORITHM), purpose)


@jitable
def draw(world: World, arm: int, n: int) -> float:
    """The reward of an arm that has been pulled n times before."""
    u = uniform(world.keys[arm], n)
    return reward(world.family, world.variance, world.means[arm], world.landmarks[arm], u)


@jitable
def draw_ahead(world: World, arm: int, n: int) -> int:
    """Where `world.ahead` holds the same reward, with the arm's next ones after it."""
    if world.ahead_of[0] != arm or not 0 <= n - world.ahead_of[1] < _BLOCK:
        world.ahead_of[0], world.ahead_of[1] = arm, n
        mean, landmarks, key = world.means[arm], world.landmarks[arm], world.keys[arm]
        fill_rewards(
            world.family, world.variance, mean, landmarks, key, n, world.ahead, world.scratch
        )
    return n - world.ahead_of[1]


def _draw_all(world: World, counts: Ints, rewards: Floats, sums: Floats, scratch: Ints) -> None:
    """Write each arm's first rewards, and their running sums, one arm after another."""
    start = 0
    for arm in range(len(counts)):
        mean, landmarks, key = world.means[arm], world.landmarks[arm], world.keys[arm]
        for n in range(0, counts[arm], len(scratch)):
            block = rewards[start + n : start + min(n + len(scratch), counts[arm])]
            fill_rewards(world.family, world.variance, mean, landmarks, key, n, block, scratch)
        total = 0.0
        for place in range(start, start + counts[arm]):
            total += rewards[place]
            sums[place] = total
        start += counts[arm]


draw_all = Kernel(_draw_all, "draw_all")
