"""A safe run of pulls, and the parts of one that all shortcuts share."""

from typing import NamedTuple

from bandits.algorithms.leader import runner_up
from bandits.algorithms.state import State
from bandits.jit import jitable

# The share of any quantity that a shortcut leaves unused. Rounding errors are 100 times smaller.
MARGIN = 1e-8

_LONGEST = 1e15


class SafeRun(NamedTuple):
    """The next `steps` steps choose the leader too, until its estimate is below the floor."""

    steps: int
    floor: float


@jitable
def room_to_fall(state: State, leader: int) -> float:
    """How far the leader's estimate may fall and stay clear of every other arm's."""
    return 0.9 * (state.estimates[leader] - runner_up(state))


@jitable
def checked_run(state: State, steps: float, floor: float) -> SafeRun:
    """The safe run, or none if it is empty, is NaN, or would not keep the leader ahead."""
    if steps >= 1.0 and (floor > runner_up(state) or len(state.pulls) == 1):
        return SafeRun(int(min(steps, _LONGEST)), floor)
    return SafeRun(0, 0.0)


@jitable
def unopposed(state: State, leader: int) -> SafeRun:
    """A leader that is the only candidate is chosen for as long as it leads."""
    return checked_run(state, _LONGEST, state.estimates[leader] - room_to_fall(state, leader))
