"""What an algorithm may read, and the few functions that all algorithms are written in.

The true means are not here: only the environment holds them.
"""

import math
from typing import NamedTuple

import numpy as np

from bandits.arrays import Floats, Ints
from bandits.families import kl
from bandits.families import posterior_draw as family_draw
from bandits.families import upper_bound as family_bound
from bandits.jit import jitable
from bandits.rng import Key, branch, uniform

NO_ARM = -1

# An algorithm has one stream of random numbers for each purpose.
PURPOSES = LEADER_TIES, SCORE_TIES, POSTERIOR_DRAWS, EXPLORATION = range(4)


class Bookkeeping(NamedTuple):
    """The engine's own. An algorithm reaches it only through the functions that need it."""

    keys: np.ndarray  # one for each purpose
    leaders: Ints  # these three are the tournament tree of leader.py
    ties: Ints
    runner_up: Floats
    firsts: Floats  # each arm's first reward
    squares: Floats  # the sum of (reward − first)², which keeps its digits under any shift


class State(NamedTuple):
    family: int
    variance: float
    payoffs: Floats  # empty unless the arms have payoffs
    degree: int  # d, the graph's largest degree
    neighbourhoods: Ints  # each arm with its neighbours, one after another; see `around`
    starts: Ints
    arms: Ints  # 0..K-1
    settings: Floats  # in the order of Algorithm.settings
    pulls: Ints
    sums: Floats  # of rewards; with payoffs, the whole count of successes
    estimates: Floats
    led: Ints  # steps that each arm has led, before this one
    scores: Floats  # where a step leaves its candidates' scores
    memory: Ints  # one cell an arm, for the algorithm's own use
    bookkeeping: Bookkeeping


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
def payoff(state: State, arm: int) -> float:
    return state.payoffs[arm] if len(state.payoffs) else 1.0


@jitable
def divergence(state: State, arm: int, mean: float) -> float:
    """KL(the arm's estimate, mean)."""
    return arm_kl(state, arm, state.estimates[arm], mean)


@jitable
def arm_kl(state: State, arm: int, p: float, q: float) -> float:
    """KL(p, q) between two means of this arm. It is infinite for a mean above the arm's payoff."""
    if len(state.payoffs):
        if max(p, q) > state.payoffs[arm]:
            return math.inf
        p, q = p / state.payoffs[arm], q / state.payoffs[arm]
    return kl(state.family, state.variance, p, q)


@jitable
def upper_bound(state: State, arm: int, level: float) -> float:
    """max{q : N·KL(the arm's estimate, q) ≤ level}."""
    pulls = state.pulls[arm]
    average = state.sums[arm] / pulls
    return payoff(state, arm) * family_bound(state.family, state.variance, average, level / pulls)


@jitable
def posterior_draw(state: State, t: int, arm: int) -> float:
    """A draw of the arm's mean from its posterior. It is the same whenever step t is asked."""
    key = branch(rng_at(state, POSTERIOR_DRAWS, t), arm)
    draw = family_draw(state.family, state.variance, state.sums[arm], state.pulls[arm], key)
    return payoff(state, arm) * draw


@jitable
def sample_variance(state: State, arm: int) -> float:
    """The mean squared distance of the arm's rewards from its estimate."""
    pulls, scale = float(state.pulls[arm]), payoff(state, arm)
    excess = state.sums[arm] - pulls * state.bookkeeping.firsts[arm]
    spread = max(pulls * state.bookkeeping.squares[arm] - excess * excess, 0.0)
    return scale * scale * spread / (pulls * pulls)


@jitable
def rng_at(state: State, purpose: int, t: int) -> Key:
    """The key of the algorithm's own random numbers at one step, for `bandits.rng.uniform`."""
    return branch(state.bookkeeping.keys[purpose], t)


luck_at = rng_at  # its released name


@jitable
def lowest(state: State, t: int, candidates: Ints) -> int:
    """The candidate of the lowest score, uniformly at random on a tie."""
    return extreme(state, t, candidates, 1.0)


@jitable
def highest(state: State, t: int, candidates: Ints) -> int:
    """The candidate of the highest score, uniformly at random on a tie."""
    return extreme(state, t, candidates, -1.0)


@jitable
def extreme(state: State, t: int, candidates: Ints, sign: float) -> int:
    """The candidate of the lowest sign × score."""
    best, tied = candidates[0], 1
    for place in range(1, len(candidates)):
        arm = candidates[place]
        if sign * state.scores[arm] < sign * state.scores[best]:
            best, tied = arm, 1
        elif state.scores[arm] == state.scores[best]:
            tied += 1
            if uniform(rng_at(state, SCORE_TIES, t), arm) * tied < 1.0:
                best = arm
    return best
