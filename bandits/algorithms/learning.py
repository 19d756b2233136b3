"""How a state is made, and how it learns from a reward. It is the same for every algorithm."""

import math
from itertools import chain

import numpy as np

from bandits.algorithms.leader import reset_tree, update_tree
from bandits.algorithms.state import NO_ARM, PURPOSES, Bookkeeping, State, payoff
from bandits.arrays import Floats, Ints
from bandits.caching import weak_cache
from bandits.jit import jitable
from bandits.problem import Problem
from bandits.rng import ALGORITHM_STREAMS, stream_key


def new_state(problem: Problem, settings: Floats) -> State:
    """A state for the problem's graph and family. It reads no mean, and needs a `reset`."""
    count = len(problem.names)
    neighbourhoods, starts = _neighbourhoods(problem)
    return State(
        family=problem.law.code,
        variance=problem.variance or 1.0,
        payoffs=np.array(() if problem.payoffs is None else problem.payoffs, np.float64),
        degree=problem.degree,
        neighbourhoods=neighbourhoods,
        starts=starts,
        arms=np.arange(count, dtype=np.int64),
        settings=settings,
        pulls=np.zeros(count, np.int64),
        sums=np.zeros(count),
        estimates=np.zeros(count),
        led=np.zeros(count, np.int64),
        scores=np.zeros(count),
        memory=np.zeros(count, np.int64),
        bookkeeping=Bookkeeping(
            keys=np.zeros(len(PURPOSES), np.uint64),
            leaders=np.zeros(2 * count, np.int64),
            ties=np.zeros(2 * count, np.int64),
            runner_up=np.zeros(1),
            firsts=np.zeros(count),
            squares=np.zeros(count),
        ),
    )


@jitable
def reset(state: State, seed: int, run: int) -> None:
    """Go back to before the first pull, with the random numbers of this run."""
    seed_state(state, seed, run)
    for arm in state.arms:
        state.pulls[arm] = state.led[arm] = state.memory[arm] = 0
        state.sums[arm] = state.bookkeeping.squares[arm] = 0.0
        state.estimates[arm] = -math.inf  # so that an unpulled arm never leads
    reset_tree(state)


@jitable
def seed_state(state: State, seed: int, run: int) -> None:
    for purpose in range(len(state.bookkeeping.keys)):
        state.bookkeeping.keys[purpose] = stream_key(seed, run, ALGORITHM_STREAMS, purpose)


@jitable
def observe(state: State, arm: int, leader: int, reward: float) -> None:
    """Learn from a pull that was made while `leader` led. With payoffs, `reward` is 0 or 1."""
    if state.pulls[arm] == 0:
        state.bookkeeping.firsts[arm] = reward
    distance = reward - state.bookkeeping.firsts[arm]
    state.bookkeeping.squares[arm] += distance * distance
    state.sums[arm] += reward
    state.pulls[arm] += 1
    state.estimates[arm] = estimate(state, arm)
    if leader != NO_ARM:
        state.led[leader] += 1
    update_tree(state, arm)


@jitable
def estimate(state: State, arm: int) -> float:
    """From the sum and the count, not a running average, so that equal estimates compare equal."""
    scale, total, pulls = payoff(state, arm), state.sums[arm], state.pulls[arm]
    return scale if total == pulls else scale * total / pulls  # scale × N / N might round


@weak_cache
def _neighbourhoods(problem: Problem) -> tuple[Ints, Ints]:
    listed = [sorted((arm, *others)) for arm, others in enumerate(problem.neighbours)]
    starts = np.cumsum([0, *map(len, listed)], dtype=np.int64)
    return np.fromiter(chain.from_iterable(listed), np.int64), starts
