"""How a state learns under a window: an arm's N and sums come from the run's last τ pulls.

A forgotten reward is never subtracted, since a large one would leave its rounding error in a small
sum. The pulls go round a ring of τ slots instead. An arm's sum is that of its rewards in this lap,
plus what is left of the last lap, which is added up backwards when the lap ends.
"""

from typing import NamedTuple

import numpy as np

from bandits.algorithms.leader import update_tree
from bandits.algorithms.learning import estimate
from bandits.algorithms.state import NO_ARM, State
from bandits.arrays import Floats, Ints
from bandits.jit import jitable


class Window(NamedTuple):
    """The last axis of each `Floats` holds a sum, and a sum of squares as in `Bookkeeping`."""

    size: int  # τ, or 0 for no window
    next_slot: Ints  # one cell, which spares a division at each pull
    slot_arms: Ints
    slot_totals: Floats  # its reward; once its lap has ended, its arm's later rewards in that lap
    all_pulls: Ints  # these four are by arm
    recent_pulls: Ints
    this_lap: Floats
    last_lap: Floats


def new_window(size: int, arms: int, slots: int) -> Window:
    """`slots` may be fewer than `size`, if `with_more_slots` is called before they run out."""
    counts, totals = np.zeros((2, arms), np.int64), np.zeros((2, arms, 2))
    ring = np.zeros(1, np.int64), np.zeros(slots, np.int32), np.zeros((slots, 2))
    return Window(size, *ring, *counts, *totals)


def with_more_slots(window: Window) -> Window:
    slots = min(2 * len(window.slot_arms), window.size)
    return window._replace(
        slot_arms=np.resize(window.slot_arms, slots),
        slot_totals=np.resize(window.slot_totals, (slots, 2)),
    )


@jitable
def reset_window(window: Window) -> None:
    window.next_slot[0] = 0
    for arm in range(len(window.all_pulls)):
        window.all_pulls[arm] = window.recent_pulls[arm] = 0
        for power in range(2):
            window.this_lap[arm, power] = window.last_lap[arm, power] = 0.0


@jitable
def observe_in_window(
    state: State, window: Window, t: int, arm: int, leader: int, reward: float
) -> None:
    """In place of `observe`, for pull t + 1: learn from it, and forget pull t + 1 − τ."""
    slot = window.next_slot[0]
    window.next_slot[0] = slot + 1 if slot + 1 < window.size else 0
    if t >= window.size:
        if slot == 0:
            _end_lap(window)
        oldest = window.slot_arms[slot]
        window.recent_pulls[oldest] -= 1
        for power in range(2):
            window.last_lap[oldest, power] = window.slot_totals[slot, power]
        # An arm with no pull left is not touched, and so it keeps its latest reward.
        if oldest != arm and window.recent_pulls[oldest] > 0:
            _update_state(state, window, oldest)
    if window.all_pulls[arm] == 0:
        state.bookkeeping.firsts[arm] = reward
    distance = reward - state.bookkeeping.firsts[arm]
    window.slot_arms[slot] = arm
    window.slot_totals[slot, 0], window.slot_totals[slot, 1] = reward, distance * distance
    for power in range(2):
        window.this_lap[arm, power] += window.slot_totals[slot, power]
    window.all_pulls[arm] += 1
    window.recent_pulls[arm] += 1
    _update_state(state, window, arm)
    if leader != NO_ARM:
        state.led[leader] += 1


@jitable
def _end_lap(window: Window) -> None:
    for slot in range(window.size - 1, -1, -1):
        arm = window.slot_arms[slot]
        for power in range(2):
            later = window.last_lap[arm, power]
            window.last_lap[arm, power] += window.slot_totals[slot, power]
            window.slot_totals[slot, power], window.this_lap[arm, power] = later, 0.0


@jitable
def _update_state(state: State, window: Window, arm: int) -> None:
    state.pulls[arm] = window.recent_pulls[arm]
    state.sums[arm] = window.last_lap[arm, 0] + window.this_lap[arm, 0]
    state.bookkeeping.squares[arm] = window.last_lap[arm, 1] + window.this_lap[arm, 1]
    state.estimates[arm] = estimate(state, arm)
    update_tree(state, arm)
