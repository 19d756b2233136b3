"""Who leads, kept up to date without a scan of all arms.

The arms are the leaves K..2K-1 of a knockout tree. Node i holds in `winners[i]` an arm that leads
its subtree, and in `ties[i]` how many arms there share that lead. The usual pull, of a leader that
stays above `runner_up`, changes nothing in the tree; any other climbs at most log K nodes.
"""

import math

from bandits.algorithms.state import LEADER_TIES, State
from bandits.jit import jitable
from bandits.rng import uniform


@jitable
def find_leader(state: State, t: int) -> int:
    """The arm of the best estimate; on a tie the fewest pulls, then uniformly at random."""
    if state.ties[1] == 1:
        return state.winners[1]
    place = int(uniform(state.luck[LEADER_TIES], t) * state.ties[1])
    node = 1
    while node < len(state.pulls):
        node *= 2
        share = (
            state.ties[node] if _compare(state, state.winners[node], state.winners[1]) == 0 else 0
        )
        if place >= share:
            place -= share
            node += 1
    return state.winners[node]


@jitable
def rank_all(state: State) -> None:
    """Build the standings, once every arm has an estimate."""
    count = len(state.pulls)
    for arm in range(count):
        state.winners[count + arm] = arm
        state.ties[count + arm] = 1
    for node in range(count - 1, 0, -1):
        _play_off(state, node)
    _find_runner_up(state)


@jitable
def rank_again(state: State, arm: int) -> None:
    """Mend the standings after one arm's estimate has changed."""
    if arm == state.winners[1] and state.ties[1] == 1 and state.estimates[arm] > state.runner_up[0]:
        return
    node = (len(state.pulls) + arm) // 2
    while node >= 1:
        _play_off(state, node)
        node //= 2
    _find_runner_up(state)


@jitable
def _compare(state: State, a: int, b: int) -> int:
    """Above 0 if a has the better claim to lead, below 0 if b has, and 0 on a full tie."""
    if state.estimates[a] != state.estimates[b]:
        return 1 if state.estimates[a] > state.estimates[b] else -1
    return state.pulls[b] - state.pulls[a]


@jitable
def _play_off(state: State, node: int) -> None:
    left, right = 2 * node, 2 * node + 1
    outcome = _compare(state, state.winners[left], state.winners[right])
    side = left if outcome >= 0 else right
    state.winners[node] = state.winners[side]
    state.ties[node] = state.ties[side] + (state.ties[right] if outcome == 0 else 0)


@jitable
def _find_runner_up(state: State) -> None:
    """The best estimate but for the winner's is among those that it met on its way up."""
    best = -math.inf
    node = len(state.pulls) + state.winners[1]
    while node > 1:
        best = max(best, state.estimates[state.winners[node ^ 1]])
        node //= 2
    state.runner_up[0] = best
