"""IMED-UB's and IMED's next choice, from the last step's indices, while the same arm leads.

After an exploration, only the explored arm's index has moved. After pulls of the leader, its
estimate has gone from r to q, and in every family

    KL(p, q) = KL(p, r) + KL(r, q) + (r − p) (KL(r, q) + KL(q, r)) / (q − r),

so two divergences move all the indices. Their last digits then differ from the algorithm's own, so
a close call is left to the algorithm, and so is any step once rounding errors could have built up.
"""

import math

from bandits.algorithms.imed_ub import index
from bandits.algorithms.leader import sole_leader
from bandits.algorithms.state import NO_ARM, Choice, State
from bandits.engine.fast.shortcuts.safe_run import MARGIN
from bandits.families import kl
from bandits.jit import jitable

# A move errs by less than 1e-12 of its size, so all of them together stay far inside the margin.
_MOST_DRIFT = 500.0


@jitable
def imed_follow(
    state: State, t: int, last: Choice, scored_at: float, drift: float
) -> tuple[int, float]:
    leader = last.leader
    if leader == NO_ARM or sole_leader(state) != leader:
        return NO_ARM, drift
    estimate = state.estimates[leader]
    if estimate != scored_at:
        lift = kl(state.family, state.variance, scored_at, estimate)
        back = kl(state.family, state.variance, estimate, scored_at)
        tilt = (lift + back) / (estimate - scored_at)
        drift += 1.0
        for arm in last.candidates:
            if arm != leader:
                turn = (scored_at - state.estimates[arm]) * tilt
                state.scores[arm] += state.pulls[arm] * (lift + turn)
                drift += state.pulls[arm] * (lift + abs(turn))
    state.scores[last.arm] = index(state, t, last.arm, leader)

    chosen, least, second = NO_ARM, math.inf, math.inf
    for arm in last.candidates:
        score = state.scores[arm]
        chosen = arm if score < least else chosen
        least, second = min(least, score), min(second, max(least, score))
    is_clear = drift < _MOST_DRIFT and second - least > MARGIN * (1.0 + least)
    return chosen if is_clear else NO_ARM, drift
