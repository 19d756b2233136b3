"""The side of a run that the algorithm cannot see: true means, and each arm's stream of rewards.

The n-th reward of an arm depends on (seed, run, arm, n) and on that arm's law alone. So two
algorithms, or two positions of a slider, meet the same luck.
"""

from typing import NamedTuple

import numpy as np

from bandits.algorithms.state import State
from bandits.arrays import Floats, Ints
from bandits.families import reward
from bandits.jit import Kernel, jitable
from bandits.luck import ROOT, branch, uniform
from bandits.problem import Problem

MAX_SEED = 2**63 - 1

_REWARDS, _ALGORITHM = range(2)


class World(NamedTuple):
    family: int
    variance: float
    means: Floats
    gaps: Floats
    landmarks: Floats
    keys: np.ndarray  # of each arm's stream


def new_world(problem: Problem) -> World:
    """The problem as the loop sees it, with its means measured from the family's origin."""
    law = problem.law
    return World(
        law.code,
        problem.variance or 1.0,
        problem.means - law.origin(problem.means),
        problem.gaps.copy(),
        law.landmarks(problem.means),
        np.zeros(len(problem.means), np.uint64),
    )


@jitable
def deal_luck(world: World, state: State, seed: int, run: int) -> None:
    """Give each arm, and the algorithm, its streams for one run."""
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


def _draw_all(world: World, counts: Ints, rewards: Floats, sums: Floats) -> None:
    """Write each arm's first rewards, and their running sums, one arm after another."""
    place = 0
    for arm in range(len(counts)):
        total = 0.0
        for n in range(counts[arm]):
            rewards[place] = draw(world, arm, n)
            total += rewards[place]
            sums[place] = total
            place += 1


draw_all = Kernel(_draw_all, "draw_all")
