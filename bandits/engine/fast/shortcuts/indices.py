"""Safe runs for algorithms that pull the leader while every rival's N·KL (+ log N) is above a bar.

The bar is the log of a clock: the leader's pulls for IMED-UB and IMED, and t for DMED and OSSB.
While the leader is pulled, a rival's score moves only with the leader's estimate q, at the slope
N (q − its estimate) / V(q), and in n steps the bar rises by at most n / clock. So each rival's lead
over the bar is split between the two, with no logarithm taken but the bar's.
"""

import math

from bandits.algorithms.dmed import REFILLED
from bandits.algorithms.state import Choice, State
from bandits.engine.fast.shortcuts.safe_run import (
    MARGIN,
    SafeRun,
    checked_run,
    room_to_fall,
    unopposed,
)
from bandits.families import variance_at
from bandits.jit import jitable

_SHARE_FOR_THE_CLOCK = 0.25  # any share is right; this one gives the longest runs


@jitable
def imed_safe_run(state: State, t: int, choice: Choice) -> SafeRun:
    return _above_the_bar(state, choice, state.scores[choice.leader], state.pulls[choice.leader])


@jitable
def ossb_safe_run(state: State, t: int, choice: Choice) -> SafeRun:
    return _above_the_bar(state, choice, math.log(t), t)


@jitable
def dmed_safe_run(state: State, t: int, choice: Choice) -> SafeRun:
    if choice.rule != REFILLED:
        return SafeRun(0, 0.0)
    return _above_the_bar(state, choice, math.log(t), t)


@jitable
def imed_ceiling(state: State, t: int, choice: Choice) -> float:
    """The lowest of the other candidates' scores, none of which moves while one arm is explored."""
    ceiling = math.inf
    for arm in choice.candidates:
        if arm != choice.arm:
            ceiling = min(ceiling, state.scores[arm])
    return ceiling * (1.0 - MARGIN) - MARGIN


@jitable
def ossb_ceiling(state: State, t: int, choice: Choice) -> float:
    return min(imed_ceiling(state, t, choice), math.log(t))


@jitable
def _above_the_bar(state: State, choice: Choice, bar: float, clock: int) -> SafeRun:
    leader = choice.leader
    if len(choice.candidates) == 1:
        return unopposed(state, leader)
    estimate, drop = state.estimates[leader], room_to_fall(state, leader)
    bar += MARGIN * (1.0 + bar)
    least_lead = 8.0  # more would not be worth a higher floor
    for arm in choice.candidates:
        if arm != leader:
            least_lead = min(least_lead, state.scores[arm] - bar)
    rise = _SHARE_FOR_THE_CLOCK * least_lead
    if rise * clock < 1.0 or drop <= 0.0:
        return SafeRun(0, 0.0)

    drop_per_variance = math.inf
    for arm in choice.candidates:
        if arm != leader:
            spare = min(state.scores[arm], 1e250) * (1.0 - MARGIN) - bar - rise
            steepness = state.pulls[arm] * (estimate - state.estimates[arm])
            drop_per_variance = min(drop_per_variance, spare / steepness)
    # V is least at one end of the way down, and a shorter way has no lower a least.
    drop = min(drop, drop_per_variance * variance_at(state.family, state.variance, estimate)[0])
    at_the_floor = variance_at(state.family, state.variance, estimate - drop)[0]
    drop = min(drop, drop_per_variance * at_the_floor)
    return checked_run(state, rise * clock, estimate - max(0.0, drop - 1e-15 * abs(estimate)))
