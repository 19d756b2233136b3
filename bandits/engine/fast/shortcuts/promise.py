"""What a shortcut promises, and the parts of a promise that all shortcuts share."""

import math
from typing import NamedTuple

from bandits.algorithms.state import Choice, State
from bandits.jit import jitable

# The share of any quantity that a promise leaves unspent. Rounding errors are 100 times smaller.
MARGIN = 1e-8
FOR_EVER = 1e15
UNSURE = -1  # in place of an arm: the algorithm must take this step itself


class Promise(NamedTuple):
    """The next `steps` steps choose the leader too, until its estimate is below the floor."""

    steps: int
    floor: float


@jitable
def no_promise(state: State, t: int, choice: Choice) -> Promise:
    return Promise(0, 0.0)


@jitable
def no_ceiling(state: State, t: int, choice: Choice) -> float:
    return -math.inf


@jitable
def no_following(
    state: State, t: int, last: Choice, scored_at: float, travel: float
) -> tuple[int, float]:
    return UNSURE, travel


@jitable
def same_rule(state: State, rule: int, led: int) -> int:
    return rule


@jitable
def room_to_fall(state: State, leader: int) -> float:
    """How far the leader's estimate may fall and stay clear of every other arm's."""
    return 0.9 * (state.estimates[leader] - state.runner_up[0])


@jitable
def promised(state: State, steps: float, floor: float) -> Promise:
    """The promise, or none if it is empty, is NaN, or would not keep the leader ahead."""
    if steps >= 1.0 and (floor > state.runner_up[0] or len(state.pulls) == 1):
        return Promise(int(min(steps, FOR_EVER)), floor)
    return Promise(0, 0.0)


@jitable
def unopposed(state: State, leader: int) -> Promise:
    """A leader that is the only candidate is chosen for as long as it leads."""
    return promised(state, FOR_EVER, state.estimates[leader] - room_to_fall(state, leader))
