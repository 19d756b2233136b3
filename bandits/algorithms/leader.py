"""Who leads, kept up to date without a scan of all arms.

The arms are the leaves K..2K-1 of a tournament tree. Node i holds in `leaders[i]` an arm that leads
its subtree, and in `ties[i]` how many arms there share that lead. The usual pull, of a leader that
stays above the runner-up, changes nothing in the tree; any other climbs at most log K nodes.
"""

import math

from bandits.algorithms.state import LEADER_TIES, NO_ARM, State
from bandits.jit import jitable
from bandits.rng import uniform


@jitable
def find_leader(state: State, t: int) -> int:
    """The arm of the best estimate; on a tie the fewest pulls, then uniformly at random."""
    leaders, ties = state.bookkeeping.leaders, state.bookkeeping.ties
    if ties[1] == 1:
        return leaders[1]
    place = int(uniform(state.bookkeeping.keys[LEADER_TIES], t) * ties[1])
    node = 1
    while node < len(state.pulls):
        node *= 2
        share = ties[node] if _compare(state, leaders[node], leaders[1]) == 0 else 0
        if place >= share:
            place -= share
            node += 1
    return leaders[node]


@jitable
def sole_leader(state: State) -> int:
    """The leader, or NO_ARM if it would be chosen at random."""
    return state.bookkeeping.leaders[1] if state.bookkeeping.ties[1] == 1 else NO_ARM


@jitable
def runner_up(state: State) -> float:
    """The best estimate but for the leader's."""
    return state.bookkeeping.runner_up[0]


@jitable
def reset_tree(state: State) -> None:
    """Before the first pull, all arms tie."""
    leaders, ties, count = state.bookkeeping.leaders, state.bookkeeping.ties, len(state.pulls)
    for arm in range(count):
        leaders[count + arm], ties[count + arm] = arm, 1
    for node in range(count - 1, 0, -1):
        leaders[node], ties[node] = leaders[2 * node], ties[2 * node] + ties[2 * node + 1]
    state.bookkeeping.runner_up[0] = -math.inf


@jitable
def update_tree(state: State, arm: int) -> None:
    """Call this once an arm's estimate has changed."""
    if arm == sole_leader(state) and state.estimates[arm] > runner_up(state):
        return
    leaders, ties, count = state.bookkeeping.leaders, state.bookkeeping.ties, len(state.pulls)
    node = (count + arm) // 2
    while node >= 1:
        left, right = 2 * node, 2 * node + 1
        outcome = _compare(state, leaders[left], leaders[right])
        side = left if outcome >= 0 else right
        leaders[node], ties[node] = leaders[side], ties[side] + (ties[right] if outcome == 0 else 0)
        node //= 2
    # The runner-up is among the arms that the leader beat on its way up.
    best, node = -math.inf, count + leaders[1]
    while node > 1:
        best = max(best, state.estimates[leaders[node ^ 1]])
        node //= 2
    state.bookkeeping.runner_up[0] = best


@jitable
def _compare(state: State, a: int, b: int) -> int:
    """Above 0 if a has the better claim to lead, below 0 if b has, and 0 on a full tie."""
    if state.estimates[a] != state.estimates[b]:
        return 1 if state.estimates[a] > state.estimates[b] else -1
    return state.pulls[b] - state.pulls[a]
