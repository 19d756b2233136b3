"""What an algorithm knows, and the few moves that all algorithms are written in.

The true means are not here: only the engine holds them.
"""

from typing import NamedTuple

import numpy as np

from bandits.arrays import Floats, Ints
from bandits.families import kl, posterior_draw, upper_bound
from bandits.jit import jitable
from bandits.rng import Key, branch, uniform

# An algorithm's own luck has one stream for each purpose.
LEADER_TIES, SCORE_TIES, POSTERIOR_DRAWS = range(3)


class State(NamedTuple):
    family: int
    variance: float
    degree: int  # d, the graph's largest degree
    neighbourhoods: Ints  # each arm with its neighbours, one after another; see `around`
    starts: Ints
    arms: Ints  # 0..K-1
    settings: Floats  # in the order of Algorithm.settings
    luck: np.ndarray  # one key for each purpose above
    pulls: Ints
    sums: Floats
    estimates: Floats
    led: Ints  # steps that each arm has led, before this one
    scores: Floats  # where a step leaves its candidates' scores
    memory: Ints  # one cell an arm, for the algorithm's own use
    winners: Ints  # these three are the standings; see standings.py
    ties: Ints
    runner_up: Floats


class Choice(NamedTuple):
    """The next arm and the reasons for it. The candidates' scores are in `State.scores`."""

    arm: int
    leader: int
    candidates: Ints
    rule: int  # the place in Story.rules of the rule that decided


@jitable
def around(state: State, arm: int) -> slice:
    """Where `state.neighbourhoods` lists the arm and its neighbours."""
    return slice(state.starts[arm], state.starts[arm + 1])


@jitable
def divergence(state: State, arm: int, mean: float) -> float:
    """KL(the arm's estimate, mean)."""
    return kl(state.family, state.variance, state.estimates[arm], mean)


@jitable
def optimism(state: State, arm: int, level: float) -> float:
    """max{q : N·KL(the arm's estimate, q) ≤ level}."""
    return upper_bound(state.family, state.variance, state.estimates[arm], level / state.pulls[arm])


@jitable
def belief(state: State, t: int, arm: int) -> float:
    """A draw of the arm's mean from its posterior. It is the same whenever step t is asked."""
    key = branch(luck_at(state, POSTERIOR_DRAWS, t), arm)
    return posterior_draw(state.family, state.variance, state.sums[arm], state.pulls[arm], key)


@jitable
def luck_at(state: State, purpose: int, t: int) -> Key:
    """The key of the algorithm's own random numbers at one step."""
    return branch(state.luck[purpose], t)


@jitable
def lowest(state: State, t: int, candidates: Ints) -> int:
    """The candidate of the lowest score, uniformly at random on a tie."""
    return _extreme(state, t, candidates, 1.0)


@jitable
def highest(state: State, t: int, candidates: Ints) -> int:
    """The candidate of the highest score, uniformly at random on a tie."""
    return _extreme(state, t, candidates, -1.0)


@jitable
def _extreme(state: State, t: int, candidates: Ints, sign: float) -> int:
    best, tied = candidates[0], 1
    for place in range(1, len(candidates)):
        arm = candidates[place]
        if sign * state.scores[arm] < sign * state.scores[best]:
            best, tied = arm, 1
        elif state.scores[arm] == state.scores[best]:
            tied += 1
            if uniform(luck_at(state, SCORE_TIES, t), arm) * tied < 1.0:
                best = arm
    return best
