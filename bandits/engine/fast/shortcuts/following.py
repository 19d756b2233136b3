"""IMED-UB's and IMED's next choice, from the last step's indices, while the same arm leads.

After an exploration, only the explored arm's index has moved. After pulls of the leader, its
estimate has gone from r to q, and in every family

    KL(p, q) = KL(p, r) + KL(r, q) + (r − p) (KL(r, q) + KL(q, r)) / (q − r),

so two divergences move all the indices. Their last digits then differ from the algorithm's own, so
a close call is left to the algorithm, and so is any step once rounding errors could have built up.
"""

import math

from bandits.algorithms.imed_ub import index
from bandits.algorithms.state import Choice, State
from bandits.engine.fast.shortcuts.promise import MARGIN, UNSURE
from bandits.families import kl
from bandits.jit import jitable

# A move errs by less than 1e-12 of its size, so all of them together stay far inside the margin.
_MOST_TRAVEL = 500.0


@jitable
def imed_follow(
    state: State, t: int, last: Choice, scored_at: float, travel: float
) -> tuple[int, float]:
    leader = last.leader
    if state.ties[1] != 1 or state.winners[1] != leader:
        return UNSURE, travel
    estimate = state.estimates[leader]
    if estimate != scored_at:
        lift = kl(state.family, state.variance, scored_at, estimate)
        back = kl(state.family, state.variance, estimate, scored_at)
        tilt = (lift + back) / (estimate - scored_at)
        travel += 1.0
        for arm in last.candidates:
            if arm != leader:
                turn = (scored_at - state.estimates[arm]) * tilt
                state.scores[arm] += state.pulls[arm] * (lift + turn)
                travel += state.pulls[arm] * (lift + abs(turn))
    state.scores[last.arm] = index(state, t, last.arm, leader)

    chosen, least, second = UNSURE, math.inf, math.inf
    for arm in last.candidates:
        score = state.scores[arm]
        chosen = arm if score < least else chosen
        least, second = min(least, score), min(second, max(least, score))
    is_clear = travel < _MOST_TRAVEL and second - least > MARGIN * (1.0 + least)
    return chosen if is_clear else UNSURE, travel
