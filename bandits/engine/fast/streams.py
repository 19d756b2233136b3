"""The environment as compiled code takes it: the same rewards, from arrays."""

from typing import NamedTuple

import numpy as np

from bandits.algorithms.learning import reset
from bandits.algorithms.state import State
from bandits.arrays import Floats, Ints
from bandits.engine.changes import law_means
from bandits.engine.environment import landmarks_of
from bandits.families import fill_rewards, reward
from bandits.jit import jitable
from bandits.problem import Problem
from bandits.rng import REWARD_STREAMS, stream_key, uniform

_BLOCK = 128


class Streams(NamedTuple):
    family: int
    variance: float
    means: Floats
    gaps: Floats
    landmarks: Floats
    keys: np.ndarray  # of each arm's stream
    ahead: Floats  # a block of one arm's rewards, drawn before they are needed; see `draw_ahead`
    ahead_of: Ints  # that arm, and its pulls before the block
    scratch: Ints


def new_streams(problem: Problem, origin: float) -> Streams:
    """Rewards are measured from `origin`, and with payoffs they are 0 or 1."""
    return Streams(
        problem.law.code,
        problem.variance or 1.0,
        law_means(problem) - origin,
        problem.gaps.copy(),
        landmarks_of(problem).copy(),
        np.zeros(len(problem.means), np.uint64),
        np.zeros(_BLOCK),
        np.zeros(2, np.int64),
        np.zeros(_BLOCK, np.int64),
    )


@jitable
def seed_streams(streams: Streams, state: State, seed: int, run: int) -> None:
    """Start a run."""
    streams.ahead_of[0] = -1
    for arm in state.arms:
        streams.keys[arm] = stream_key(seed, run, REWARD_STREAMS, arm)
    reset(state, seed, run)


@jitable
def draw(streams: Streams, arm: int, n: int) -> float:
    """The reward of an arm that has been pulled n times before."""
    u = uniform(streams.keys[arm], n)
    return reward(streams.family, streams.variance, streams.means[arm], streams.landmarks[arm], u)


@jitable
def pull(streams: Streams, state: State, arm: int) -> None:
    """The part of `observe` that shortcuts and leaping need at every pull."""
    state.sums[arm] += draw(streams, arm, state.pulls[arm])
    state.pulls[arm] += 1
    state.estimates[arm] = state.sums[arm] / state.pulls[arm]


@jitable
def draw_ahead(streams: Streams, arm: int, n: int) -> int:
    """Where `streams.ahead` holds the reward that `draw` gives, with the next ones after it."""
    if streams.ahead_of[0] != arm or not 0 <= n - streams.ahead_of[1] < _BLOCK:
        streams.ahead_of[0], streams.ahead_of[1] = arm, n
        fill_stream(streams, arm, n, streams.ahead, streams.scratch)
    return n - streams.ahead_of[1]


@jitable
def fill_stream(streams: Streams, arm: int, n: int, out: Floats, scratch: Ints) -> None:
    mean, landmarks, key = streams.means[arm], streams.landmarks[arm], streams.keys[arm]
    fill_rewards(streams.family, streams.variance, mean, landmarks, key, n, out, scratch)
